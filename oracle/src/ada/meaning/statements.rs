//! The sequential statements, and exception handlers (RM 5, 6.5, 11).

use std::collections::HashMap;
use std::rc::Rc;

use super::Analyser;
use super::aggregates::is_others;
use super::callable::Callable;
use super::choices::no_alternative;
use super::names::last_name;
use super::program::*;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, ExprKind as Syntax, Name, StatementKind as Kind};

/// Something around a statement that it may refer to.
pub enum Construct {
    /// With the subtype of its result.
    Subprogram(Option<Subtype>),
    ExtendedReturn,
    Accept {
        entry: Rc<Callable>,
        caller: ObjectId,
    },
    Loop {
        key: String,
        end: LabelId,
    },
    Labels(HashMap<String, LabelId>),
    Handler(ObjectId),
    Postcondition(SubprogramId),
}

impl<'s> Analyser<'s> {
    pub(super) fn statements(&mut self, list: &'s [syntax::Statement]) -> Vec<Statement> {
        let names =
            list.iter().filter_map(|it| if let Kind::Label(name) = &it.kind { Some(name) } else { None });
        let labels = names.map(|name| (name.key.clone(), self.new_label())).collect();
        self.constructs.push(Construct::Labels(labels));
        let all = self.collect(|this| {
            for statement in list {
                if this.attempt(|this| this.statement(statement)).is_none() {
                    this.salvage_statement(statement);
                }
            }
            Ok(())
        });
        self.constructs.pop();
        all.map_or(Vec::new(), |(statements, ())| statements)
    }

    /// What `pick` makes of the innermost construct that it takes.
    pub(super) fn enclosing<T>(&self, pick: impl FnMut(&Construct) -> Option<T>) -> Option<T> {
        self.constructs.iter().rev().find_map(pick)
    }

    fn label(&self, name: &Name) -> Result<LabelId> {
        let found = self.enclosing(|it| {
            if let Construct::Labels(labels) = it { labels.get(&name.key).copied() } else { None }
        });
        found.ok_or_else(|| name.span.error(format!("there is no label `{name}` that this can reach")))
    }

    fn statement(&mut self, syntax::Statement { kind, span }: &'s syntax::Statement) -> Result<()> {
        self.span = *span;
        self.spend(5, *span)?;
        let kind = match kind {
            Kind::Null => return Ok(()),
            Kind::Pragma(pragma) => return self.pragma(pragma),
            Kind::Loop { name, scheme, statements } => {
                return self.loop_statement(name.as_ref(), scheme, statements);
            }
            Kind::Exit { name, condition } => return self.exit(name.as_ref(), condition.as_ref()),
            Kind::Label(name) => StatementKind::Label(self.label(name)?),
            Kind::Goto(label) => StatementKind::Goto(
                self.label(last_name(label).ok_or_else(|| span.error("expected a label"))?)?,
            ),
            Kind::Assign(target, value) => StatementKind::Evaluate(
                self.complete(|this| this.within(|this| this.assignment(target, value)))?,
            ),
            Kind::Call(call) => StatementKind::Evaluate(self.procedure_call(call)?),
            Kind::If(arms, otherwise) => {
                let mut resolved = Vec::new();
                for (condition, statements) in arms {
                    let holds = self.attempt(|this| this.condition(condition)).unwrap_or(Expr::truth(false));
                    resolved.push((condition.span, holds, self.statements(statements)));
                }
                StatementKind::If(resolved, self.statements(otherwise))
            }
            Kind::Case(selector, arms) => {
                let conditions = self.case_conditions(selector, arms.iter().map(|(choices, _)| choices))?;
                let arms = conditions
                    .into_iter()
                    .zip(arms)
                    .map(|(holds, (_, list))| (*span, holds, self.statements(list)));
                StatementKind::If(
                    arms.collect(),
                    vec![Statement { kind: StatementKind::Evaluate(no_alternative(NOTHING)), span: *span }],
                )
            }
            Kind::Block(name, body) => {
                self.scopes.enter(name.as_ref().map_or("", |name| &name.text));
                let body = self.master(body)?;
                self.scopes.close();
                StatementKind::Block(body)
            }
            Kind::Return(value) => self.return_statement(value.as_ref(), *span)?,
            Kind::ExtendedReturn(declaration, body) => self.extended_return(declaration, body)?,
            Kind::Raise { exception: Some(name), message } => {
                StatementKind::Evaluate(self.raise(name, message.as_ref(), NOTHING)?)
            }
            Kind::Raise { exception: None, .. } => {
                let occurrence = self.enclosing(|it| {
                    if let Construct::Handler(occurrence) = it { Some(*occurrence) } else { None }
                });
                StatementKind::Reraise(
                    occurrence.ok_or_else(|| span.error("`raise;` needs a handler around it"))?,
                )
            }
            Kind::Delay(delay) => StatementKind::Delay(self.delay(delay)?),
            Kind::Abort(names) => {
                StatementKind::Abort(names.iter().map(|name| self.task_named(name)).collect::<Result<_>>()?)
            }
            Kind::Accept(accept) => StatementKind::Accept(self.accept(accept)?),
            Kind::Requeue { target, with_abort } => {
                StatementKind::Requeue { target: self.requeue_target(target)?, with_abort: *with_abort }
            }
            Kind::Select(alternatives) => self.selective_accept(alternatives, *span)?,
            Kind::CancellableCall { call, served, delay, cancelled } => {
                let (served, cancelled) = (self.statements(served), self.statements(cancelled));
                self.cancellable_call(call, delay.as_ref(), served, cancelled)?
            }
            Kind::AsynchronousSelect { .. } => return Err(span.unsupported("asynchronous select")),
        };
        self.emit(kind);
        Ok(())
    }

    pub(super) fn procedure_call(&mut self, call: &'s syntax::Expr) -> Result<Expr> {
        self.complete(|this| {
            if !this.accepts(call, NOTHING)? {
                // A name alone may be a pointer to a procedure without parameters.
                for ty in this.types_of(call)? {
                    if let Some(callee) = this.pointed_to(call, ty) {
                        return this.call(callee, &[], false, call.span);
                    }
                }
            }
            this.resolve(call, &Subtype::base(NOTHING))
        })
    }

    /// Emits the assignment. It is an expression only so that its target can be given a name.
    fn assignment(&mut self, name: &'s syntax::Expr, source: &'s syntax::Expr) -> Result<Expr> {
        let mut types = self.types_of(name)?;
        if types.len() > 1 {
            let mut fitting = Vec::new();
            for ty in types {
                fitting.extend(self.accepts(source, ty)?.then_some(ty));
            }
            types = fitting;
        }
        let ty = self.sole_type(name, "a variable", |_, ty| types.contains(&ty))?;
        let mut target = self.resolve_variable(name, &Subtype::base(ty))?;
        if !self.is_variable(&target) {
            return Err(name.span.error("this is not a variable"));
        }
        let text = &self.plan.sources[source.span.file].text[source.span.start..source.span.end];
        let is_name = matches!(
            source.kind,
            Syntax::Name(_) | Syntax::Selected(..) | Syntax::Apply(..) | Syntax::Operator(..)
        );
        let array = self.array(ty).filter(|_| !is_name && self.program.bounds(&target.subtype).is_none());
        if array.is_some() || text.contains('@') {
            target = self.rename("the target", target);
        }
        let mut context = target.subtype.clone();
        if let Some(array) = array {
            let bound = |dimension, bound, index: &Subtype| {
                Expr::of(ExprKind::Bound(target.clone(), dimension, bound), index.ty)
            };
            let range = |(at, index)| Range {
                low: bound(at, Bound::First, index),
                high: bound(at, Bound::Last, index),
            };
            let constraint = Constraint::Index(array.indices.iter().enumerate().map(range).collect());
            context = Subtype::limited(ty, Limits { constraint, ..Limits::default() });
        }
        self.assigned = Some(target.clone());
        let value = self.resolve(source, &context);
        self.assigned = None;
        let value = match value? {
            value if self.is_wide(ty) && super::calls::is_indeterminate(&value) => value,
            value => self.convert(value, &target.subtype),
        };
        self.emit(StatementKind::Assign(target, value));
        Ok(Expr::of(ExprKind::Null, NOTHING))
    }

    fn return_statement(&mut self, value: Option<&'s syntax::Expr>, span: Span) -> Result<StatementKind> {
        let result = self.enclosing(|construct| match construct {
            Construct::Subprogram(result) => Some(result.clone()),
            Construct::Accept { .. } | Construct::ExtendedReturn => Some(None),
            _ => None,
        });
        match (result, value) {
            (Some(Some(result)), Some(value)) => {
                Ok(StatementKind::Return(Some(self.expect(value, &result)?)))
            }
            (Some(None), None) => Ok(StatementKind::Return(None)),
            _ => Err(span.error("this return statement does not suit what it returns from")),
        }
    }

    fn extended_return(
        &mut self,
        declaration: &'s syntax::Declaration,
        body: &'s syntax::Body,
    ) -> Result<StatementKind> {
        let name = &declaration.names[0];
        self.scopes.enter("");
        let (object, value) = self.described_object(name, declaration)?;
        self.declare(name, Entity::Value(self.name_of(object)))?;
        self.constructs.push(Construct::ExtendedReturn);
        let body = self.master(body)?;
        self.constructs.pop();
        self.scopes.close();
        Ok(StatementKind::ExtendedReturn(object, value, body))
    }

    pub(super) fn handler(&mut self, handler: &'s syntax::Handler) -> Result<Handler> {
        let names = (!is_others(&handler.choices)).then_some(&handler.choices);
        let choices = names
            .map(|names| names.iter().map(|name| self.exception(name)).collect::<Result<Vec<_>>>())
            .transpose()?;
        self.program.expects_failed_contracts |=
            choices.as_ref().is_some_and(|it| it.contains(&ASSERTION_ERROR));
        self.scopes.enter("");
        let ty = self.library_type("ada.exceptions", "exception_occurrence");
        let occurrence = self.new_object("an exception occurrence", Subtype::base(ty), ObjectKind::Constant);
        if let Some(name) = &handler.parameter {
            self.declare(name, Entity::Value(self.name_of(occurrence)))?;
        }
        self.constructs.push(Construct::Handler(occurrence));
        let statements = self.statements(&handler.statements);
        self.constructs.pop();
        self.scopes.close();
        Ok(Handler { choices, occurrence, statements, span: handler.span })
    }
}
