//! Accept, select, requeue and delay (RM 9.5 to 9.7).

use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Target};
use super::callees::{Callee, callables};
use super::program::{self, *};
use super::scopes::Entity;
use super::statements::Construct;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, AlternativeKind as Kind};

impl<'s> Analyser<'s> {
    pub(super) fn delay(&mut self, syntax::Delay { until, time }: &'s syntax::Delay) -> Result<Delay> {
        if !until {
            return Ok(Delay { time: self.expect_type(time, DURATION)?, epoch: None });
        }
        let epoch = |this: &Self, ty| this.facts(this.program.real(ty)).epoch;
        self.complete(|this| {
            let ty = this.sole_type(time, "a Time of Ada.Calendar or Ada.Real_Time", |this, ty| {
                epoch(this, ty).is_some()
            })?;
            Ok(Delay { time: this.expect_type(time, ty)?, epoch: epoch(this, ty) })
        })
    }

    /// Whether this is the body of the entry's task, and no unit within it.
    fn owns(&self, callable: &Callable) -> bool {
        let task = self.program[self.scopes.place.subprogram].task;
        matches!(callable.target, Target::Entry(entry) if Some(self.program[entry].task) == task)
    }

    /// The entry of this task that `'Count` or `'Caller` is applied to.
    fn own_entry(&mut self, name: &'s syntax::Expr, whole: bool) -> Result<Option<Callee<'s>>> {
        let mut callees = self.callees(name)?;
        callees.retain(|it| it.prefix.is_none() && self.owns(&it.callable) && (!whole || self.is_whole(it)));
        Ok(callees.pop().filter(|_| callees.is_empty() || !whole))
    }

    pub(super) fn count(&mut self, name: &'s syntax::Expr) -> Result<Expr> {
        let misplaced = || name.span.error("'Count needs one entry of the task whose body this is");
        let callee = self.own_entry(name, true)?.ok_or_else(misplaced)?;
        match &self.bind_callee(&callee, |_, value| value)?.target {
            Target::Member(name) => {
                Ok(Expr::of(ExprKind::Count(name.entry, name.member.clone()), UNIVERSAL_INTEGER))
            }
            _ => Err(misplaced()),
        }
    }

    pub(super) fn caller(&mut self, name: &'s syntax::Expr) -> Result<Expr> {
        let key = super::names::last_name(name).map(|name| &name.key);
        let caller = self.enclosing(|construct| match construct {
            Construct::Accept { entry, caller } if Some(&entry.name.key) == key => Some(*caller),
            _ => None,
        });
        Ok(self.name_of(
            caller.ok_or_else(|| name.span.error("'Caller needs an accept statement for this entry"))?,
        ))
    }

    pub(super) fn accept(
        &mut self,
        syntax::Accept { name, member, parameters, body, span }: &'s syntax::Accept,
    ) -> Result<Accept> {
        let profile =
            Callable::new(name.clone(), self.parameters(parameters, false)?, None, Target::Literal(0));
        let task = self.program[self.scopes.place.subprogram].task;
        let declared = task
            .and_then(|task| self.facts(task).entries)
            .map_or(Vec::new(), |region| self.scopes.select(region, &name.key));
        let suits = |it: &Rc<Callable>| {
            self.owns(it) && self.is_family(it) == member.is_some() && self.conforms(it, &profile)
        };
        let found = callables(declared).find(suits).and_then(|callable| Some((callable.entry()?, callable)));
        let (entry, callable) = found.ok_or_else(|| {
            name.span.error(format!("this is not the body of a task with such an entry `{name}`"))
        })?;
        if self
            .enclosing(|it| {
                matches!(it, Construct::Accept { entry, .. } if Rc::ptr_eq(entry, &callable)).then_some(())
            })
            .is_some()
        {
            return Err(name.span.error(format!("this lies within another accept statement for `{name}`")));
        }
        let family = self.program[entry].family.as_ref().map(|family| family.ty);
        let member =
            member.as_ref().zip(family).map(|(index, ty)| self.expect_type(index, ty)).transpose()?;

        let task_id = self.library_type("ada.task_identification", "task_id");
        let caller = self.new_object("the caller", Subtype::base(task_id), ObjectKind::Constant);
        self.scopes.enter(&name.text);
        for parameter in &profile.parameters {
            self.declare(&parameter.name, Entity::Value(self.name_of(parameter.object)))?;
        }
        self.constructs.push(Construct::Accept { entry: callable, caller });
        let body = self.master(body)?;
        self.constructs.pop();
        self.scopes.close();
        let parameters = profile.parameters.iter().map(|parameter| parameter.object).collect();
        Ok(Accept { entry, member, parameters, caller, body, span: *span })
    }

    pub(super) fn selective_accept(
        &mut self,
        list: &'s [syntax::Alternative],
        span: Span,
    ) -> Result<StatementKind> {
        let mut alternatives = Vec::new();
        for syntax::Alternative { guard, kind, statements } in list {
            let head = self.attempt(|this| {
                let guard = guard.as_ref().map(|guard| this.condition(guard)).transpose()?;
                Ok((guard, this.alternative(kind)?))
            });
            if let (None, Kind::Accept(accept)) = (&head, kind) {
                self.salvage_body(&accept.body);
            }
            let statements = self.statements(statements);
            alternatives.extend(head.map(|(guard, kind)| Alternative { guard, kind, statements }));
        }
        check_alternatives(list).map_err(|rule| span.error(rule))?;
        Ok(StatementKind::Select(alternatives))
    }

    fn alternative(&mut self, kind: &'s Kind) -> Result<AlternativeKind> {
        Ok(match kind {
            Kind::Accept(accept) => AlternativeKind::Accept(self.accept(accept)?),
            Kind::Delay(delay) => AlternativeKind::Delay(self.delay(delay)?),
            Kind::Terminate => AlternativeKind::Terminate,
            Kind::Else => AlternativeKind::Else,
        })
    }

    pub(super) fn cancellable_call(
        &mut self,
        text: &'s syntax::Expr,
        delay: Option<&'s syntax::Delay>,
        served: Vec<Statement>,
        cancelled: Vec<Statement>,
    ) -> Result<StatementKind> {
        let (call, delay) = (self.procedure_call(text)?, delay.map(|delay| self.delay(delay)).transpose()?);
        self.span = text.span;
        match Rc::try_unwrap(call.kind) {
            Ok(ExprKind::Call(call @ Call { callee: program::Callee::Entry(_), .. })) => {
                Ok(StatementKind::CancellableCall { call, delay, served, cancelled })
            }
            _ => Err(text.span.unsupported("a timed or conditional call of anything but an entry")),
        }
    }

    pub(super) fn requeue_target(&mut self, name: &'s syntax::Expr) -> Result<EntryName> {
        let accepted =
            self.enclosing(
                |it| if let Construct::Accept { entry, .. } = it { Some(entry.clone()) } else { None },
            );
        let accepted =
            accepted.ok_or_else(|| self.span.error("a requeue needs an accept statement around it"))?;
        self.complete(|this| {
            let mut callees = this.callees(name)?;
            if callees.is_empty() {
                return Err(this.mismatch(name, "an entry"));
            } else if callees.iter().all(|callee| callee.callable.entry().is_none()) {
                return Err(name.span.unsupported("a requeue on anything but an entry"));
            }
            callees.retain(|it| {
                this.is_whole(it) && (it.parameters().is_empty() || this.conforms(&it.callable, &accepted))
            });
            if let [callee] = &callees[..]
                && let Target::Member(target) = &this.bind_callee(callee, |_, value| value)?.target
            {
                return Ok(target.clone());
            }
            Err(name
                .span
                .error("expected one entry with the same parameters as the one accepted, or with none"))
        })
    }
}

/// The rules of RM 9.7.1(8-13).
fn check_alternatives(list: &[syntax::Alternative]) -> Result<(), &'static str> {
    let others: Vec<_> =
        list.iter().map(|it| &it.kind).filter(|kind| !matches!(kind, Kind::Accept(_))).collect();
    match others[..] {
        _ if others.len() == list.len() => Err("a selective accept needs an accept alternative"),
        [] | [_] => Ok(()),
        [Kind::Delay(first), ..]
            if others.iter().all(|it| matches!(it, Kind::Delay(delay) if delay.until == first.until)) =>
        {
            Ok(())
        }
        _ => {
            Err("a select may have one terminate, or one else, or delays of one kind, but no mixture of them")
        }
    }
}
