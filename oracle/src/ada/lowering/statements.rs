//! Statements, and the elaboration of declarations (RM 3.11, 5, 6.5).

use super::Lowering;
use super::masters::Scope;
use super::writer::{EQUAL, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
use crate::machine::code::{Op, Tasking};
use crate::machine::number::Domain;

impl Lowering<'_> {
    pub(super) fn statements(&mut self, list: &[Statement]) {
        for statement in list {
            if let StatementKind::Label(name) = statement.kind {
                let target = (self.label(), self.code.scopes.len());
                self.code.targets.insert(name, target);
            }
        }
        for Statement { kind, span } in list {
            // What lies within an expression belongs to the line of its statement.
            if !self.code.in_statement {
                self.span = *span;
            }
            if !self.is_full() {
                self.statement(kind);
            }
        }
    }

    /// Statements that are written elsewhere in the text, and run as a part of the expression at hand.
    pub(super) fn nested_statements(&mut self, list: &[Statement]) {
        self.completely(|this| this.statements(list));
    }

    fn statement(&mut self, kind: &StatementKind) {
        match kind {
            StatementKind::Declare(object, value, group) => self.declaration(*object, value.as_ref(), *group),
            StatementKind::Rename(object, name) if self.is_place(name) => self.completely(|this| {
                this.place(name);
                this.bind(*object, true);
            }),
            StatementKind::Rename(object, value) => {
                self.declaration(*object, Some(value), GroupId::default())
            }
            StatementKind::Collection(ty) => self.collection(*ty),
            &StatementKind::Elaborated { id, done, watched } => {
                let flag = self.elaboration_flag(id);
                self.elaboration.insert(id, (flag, done.then_some(self.span)));
                let set = if watched { Op::Store(flag) } else { Op::Initialise(flag) };
                emit!(self, if done { Value::Null } else { Value::Unset }, set);
            }
            StatementKind::NeedsBody(id) => self.check_elaborated(*id),
            StatementKind::Instance(id) => self.statements(&self.program[*id]),
            StatementKind::Package(body) => {
                self.statements(&body.declarations);
                self.handled_statements(body);
            }
            StatementKind::Activate(group) => self.activate_group(*group),
            StatementKind::Check(condition, reason) => {
                self.completely(|this| emit!(this, condition, Op::Require(reason)))
            }
            StatementKind::Assert(assertion) => self.completely(|this| this.assertion(assertion)),
            StatementKind::SetPriority(priority) => {
                emit!(self, priority, Op::CurrentTask, Tasking::SetPriority)
            }

            StatementKind::Evaluate(expr) => self.completely(|this| this.discard(expr)),
            StatementKind::Assign(target, value) => self.completely(|this| this.assign(target, value)),
            StatementKind::If(arms, otherwise) => {
                let end = self.label();
                for (span, condition, statements) in arms {
                    if !self.code.in_statement {
                        self.span = *span;
                    }
                    self.completely(|this| emit!(this, condition));
                    self.when(true, |this| {
                        this.statements(statements);
                        emit!(this, Op::Jump(end));
                    });
                }
                self.statements(otherwise);
                self.mark(end);
            }
            StatementKind::Loop(scheme, statements) => self.repeat(scheme, statements),
            StatementKind::Block(body) => self.body(body, true),
            StatementKind::Label(name) => self.mark(self.code.targets[name].0),
            StatementKind::Goto(name) => match self.code.targets.get(name) {
                Some(&(label, kept)) => self.leave_to(kept, |this| emit!(this, Op::Jump(label))),
                None => self.refuse("this transfer of control"),
            },
            StatementKind::Return(value) => self.return_statement(value.as_ref()),
            StatementKind::ExtendedReturn(object, value, body) => {
                self.extended_return(*object, value.as_ref(), body)
            }
            StatementKind::Reraise(occurrence) => {
                let occurrence = self.slot(*occurrence).variable();
                emit!(self, occurrence, Op::Raise);
            }

            StatementKind::Delay(delay) => self.completely(|this| this.delay(delay)),
            StatementKind::Abort(tasks) => self.completely(|this| {
                tasks.iter().for_each(|task| emit!(this, task));
                this.abort(tasks.len());
            }),
            StatementKind::Accept(accept) => self.accept_statement(accept),
            StatementKind::Requeue { target, with_abort } => self.requeue(target, *with_abort),
            StatementKind::Select(alternatives) => self.selective_accept(alternatives),
            StatementKind::CancellableCall { call, delay, served, cancelled } => {
                self.cancellable_call(call, delay.as_ref(), served, cancelled)
            }
        }
    }

    pub(super) fn declaration(&mut self, object: ObjectId, value: Option<&Expr>, group: GroupId) {
        let is_declared = !self.code.in_statement;
        self.completely(|this| {
            let variable = this.make(object, value, group);
            this.own_object(variable, this.program[object].subtype.ty, is_declared);
        });
    }

    fn discard(&mut self, expr: &Expr) {
        match &*expr.kind {
            ExprKind::Let(statements, inner) => {
                self.statements(statements);
                self.discard(inner);
            }
            ExprKind::Null => {}
            _ => emit!(self, expr, (expr.ty() != NOTHING).then_some(Op::Pop)),
        }
    }

    fn repeat(&mut self, scheme: &Scheme, statements: &[Statement]) {
        let span = self.span;
        let round = |this: &mut Self| {
            this.statements(statements);
            this.span = span;
        };
        if let Scheme::For { parameter, range, reverse } = scheme {
            let is_modular = matches!(self.class(range.low.ty()), Class::Modular { .. });
            let index = self.home(*parameter);
            emit!(self, range);
            return self.count(
                index,
                *reverse,
                if is_modular { Domain::Modular(u64::MAX) } else { Domain::Signed(64) },
                round,
            );
        }
        let (top, end) = (self.label(), self.label());
        self.mark(top);
        if let Scheme::While(condition) = scheme {
            self.completely(|this| emit!(this, condition));
            emit!(self, Op::JumpIf(false, end));
        }
        round(self);
        emit!(self, Op::Jump(top));
        self.mark(end);
    }

    fn return_statement(&mut self, value: Option<&Expr>) {
        let end_of = |(depth, scope): (usize, &Scope)| match scope {
            Scope::Master(_) => None,
            Scope::Accept(serving) => Some((serving.served, depth + 1)),
            Scope::Return(done) => Some((*done, depth + 1)),
        };
        if let Some((label, kept)) = self.code.scopes.iter().enumerate().rev().find_map(end_of) {
            return self.leave_to(kept, |this| emit!(this, Op::Jump(label)));
        } else if let Some(value) = value {
            self.completely(|this| {
                this.owned(value, &value.subtype);
                this.give_result(None);
            });
        }
        self.return_from_subprogram();
    }

    /// `value →`. It still has to be converted `from` the subtype of a return object.
    pub(super) fn give_result(&mut self, from: Option<&Subtype>) {
        let Some(result) = self.code.subprogram.and_then(|id| self.program[id].result) else { return };
        from.into_iter().for_each(|from| self.convert(from, &self.program[result].subtype, false));
        let Object { subtype, level, .. } = &self.program[result];
        self.check_level(subtype.ty, *level);
        if let Class::Access(access) = self.class(subtype.ty)
            && access.collection.is_none()
            && self.ty(access.target.ty).tagged
            && !self.is_wide(access.target.ty)
        {
            // An access result designates an object of just its type (RM 6.5(8.2)).
            emit!(self, Op::Duplicate, Value::Null, EQUAL);
            self.when(false, |this| {
                emit!(this, Op::Duplicate, Op::Field(0), Op::Peek);
                this.tag(access.target.ty);
                emit!(this, EQUAL, Op::Require("tag check failed"));
            });
        }
        // The result outlives every block that a return statement is in.
        let variables = std::mem::take(&mut self.code.variables);
        let variable = self.slot(result).variable();
        self.code.variables = variables;
        emit!(self, Op::Initialise(variable));
    }

    pub(super) fn return_from_subprogram(&mut self) {
        let (exit, kept) = self.code.exit;
        self.leave_to(kept, |this| emit!(this, Op::Jump(exit)));
    }
}
