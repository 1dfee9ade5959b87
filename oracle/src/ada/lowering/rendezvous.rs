//! Entry calls, accept, select, requeue and delay (RM 9.5 to 9.7).
//!
//! A call's parcel is a record of all its parameters, there and back, so that a requeue can pass it on.

use super::Lowering;
use super::masters::Scope;
use super::mechanism::{Passing, Route};
use super::parameters::Return;
use super::writer::{Label, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
use crate::machine::code::{Arm, ArmKind, Op, Tasking, Timeout, Variable};

/// An accept statement whose body is being written.
#[derive(Clone)]
pub struct Serving {
    /// Where the body ends normally.
    pub served: Label,
    /// Where the statement is over.
    end: Label,
    /// Where an exception goes from the body, but not from its own handlers.
    failed: Label,
    /// The parameters. An entry without any keeps the parcel whole, which may be that of a requeued call.
    parcel: Result<Vec<Variable>, Variable>,
}

fn timeout(delay: &Delay) -> Timeout {
    delay.epoch.map_or(Timeout::Relative, Timeout::Absolute)
}

impl Lowering<'_> {
    pub(super) fn delay(&mut self, delay: &Delay) {
        emit!(self, &delay.time, Tasking::Delay(timeout(delay)));
    }

    /// `→ member`, checked against the family as it is in this task.
    fn member(&mut self, entry: EntryId, member: Option<&Expr>, task: impl FnOnce(&mut Self) -> Slot) {
        let Entry { task: ty, family, .. } = &self.program[entry];
        let Some((member, family)) = member.zip(family.as_ref()) else { return emit!(self, Value::Null) };
        emit!(self, member);
        if !self.program[*ty].discriminants.is_empty() {
            let task = task(self);
            self.read_discriminants(task, &self.program[*ty]);
        }
        self.convert(&member.subtype, family, false);
    }

    /// `→ member`, for an entry of the running task.
    fn own_member(&mut self, entry: EntryId, member: Option<&Expr>) {
        let Class::Task(task) = self.class(self.program[entry].task) else { return };
        self.completely(|this| this.member(entry, member, |this| this.slot(task.own)));
    }

    /// `→ task member`
    fn address(&mut self, EntryName { entry, task, member }: &EntryName) {
        emit!(self, task);
        let handle = member.as_ref().map(|_| {
            emit!(self, Op::Duplicate);
            self.stash()
        });
        self.member(*entry, member.as_ref(), |this| Slot::Value(handle.unwrap_or_else(|| this.stash())));
    }

    /// `component… → parcel`
    fn pack(&mut self, count: usize) {
        if count == 0 { emit!(self, Value::Unset) } else { emit!(self, Op::Pack(count)) }
    }

    pub(super) fn entry_call(
        &mut self,
        name: &EntryName,
        arguments: &[Argument],
        delay: Option<&Delay>,
        cancelled: Option<Label>,
    ) {
        self.address(name);
        let returns: Vec<_> = arguments.iter().map(|argument| self.pass(argument, Route::Entry)).collect();
        self.pack(arguments.len());
        emit!(self, delay.map(|delay| &delay.time), delay.is_none().then_some(Value::Null));
        emit!(self, Tasking::Call { entry: name.entry.0 as u32, timeout: delay.map(timeout), cancelled });
        for (position, afterwards) in returns.into_iter().enumerate() {
            if let Return::CopyBack(..) = afterwards {
                emit!(self, Op::Duplicate, Op::Field(position));
            }
            self.take_back(afterwards);
        }
        emit!(self, Op::Pop);
    }

    pub(super) fn cancellable_call(
        &mut self,
        call: &Call,
        delay: Option<&Delay>,
        served: &[Statement],
        cancelled: &[Statement],
    ) {
        let Callee::Entry(name) = &call.callee else { return };
        self.completely(|this| {
            let (given_up, end) = (this.label(), this.label());
            this.entry_call(name, &call.arguments, delay, Some(given_up));
            emit!(this, true, Op::Jump(end));
            this.mark(given_up);
            emit!(this, false);
            this.mark(end);
        });
        self.choose(|this| this.statements(served), |this| this.statements(cancelled));
    }

    pub(super) fn entry_count(&mut self, entry: EntryId, member: Option<&Expr>) {
        self.own_member(entry, member);
        emit!(self, Tasking::Count(entry.0 as u32));
    }

    pub(super) fn accept_statement(&mut self, accept: &Accept) {
        self.own_member(accept.entry, accept.member.as_ref());
        emit!(self, Tasking::Accept(accept.entry.0 as u32));
        self.accept_body(accept);
    }

    /// `parcel caller →`: what follows once a call is selected.
    fn accept_body(&mut self, Accept { parameters, caller, body, span, .. }: &Accept) {
        self.span = *span;
        let (served, failed, end, first) =
            (self.label(), self.label(), self.label(), self.code.variables.len());
        self.bind(*caller, false);
        let parcel = if parameters.is_empty() {
            Err(self.stash())
        } else {
            emit!(self, Op::Unpack);
            Ok(self.receive(parameters, Route::Entry))
        };
        let outer = self.code.handler.replace(failed);
        self.code.scopes.push(Scope::Accept(Serving { served, end, failed, parcel: parcel.clone() }));
        self.body(body, true);
        self.code.scopes.pop();
        (self.code.handler, self.span) = (outer, body.end);

        self.mark(served);
        match parcel {
            Err(whole) => emit!(self, whole),
            Ok(variables) => {
                for (&parameter, variable) in parameters.iter().zip(variables) {
                    if self.passing(parameter, Route::Entry) == Passing::CopyBack {
                        emit!(self, variable)
                    } else {
                        emit!(self, Value::Unset)
                    }
                }
                self.pack(parameters.len());
            }
        }
        let forget = Op::Forget(self.code.variables.split_off(first).into());
        emit!(self, Tasking::EndAccept { raised: false }, Op::Jump(end));
        self.mark(failed);
        emit!(self, Op::Duplicate, Tasking::EndAccept { raised: true }, forget.clone(), Op::Raise);
        self.mark(end);
        emit!(self, forget);
    }

    pub(super) fn selective_accept(&mut self, alternatives: &[Alternative]) {
        let mut arms = Vec::new();
        self.completely(|this| {
            for Alternative { guard, kind, .. } in alternatives {
                let operand = |this: &mut Self| match kind {
                    AlternativeKind::Accept(accept) => this.own_member(accept.entry, accept.member.as_ref()),
                    AlternativeKind::Delay(delay) => emit!(this, &delay.time),
                    AlternativeKind::Terminate | AlternativeKind::Else => emit!(this, Value::Null),
                };
                emit!(this, guard.as_ref());
                if guard.is_some() {
                    this.choose(operand, |this| emit!(this, Value::CLOSED))
                } else {
                    operand(this)
                }
                let kind = match kind {
                    AlternativeKind::Accept(accept) => ArmKind::Accept(accept.entry.0 as u32),
                    AlternativeKind::Delay(delay) => ArmKind::Delay(timeout(delay)),
                    AlternativeKind::Terminate => ArmKind::Terminate,
                    AlternativeKind::Else => ArmKind::Else,
                };
                arms.push(Arm { kind, target: (kind != ArmKind::Terminate).then(|| this.label()) });
            }
        });
        if self.owns_anything() && arms.iter().any(|arm| arm.target.is_none()) {
            self.refuse("a terminate alternative in the scope of a controlled object");
        }
        emit!(self, Tasking::Select(arms.clone()));
        let end = self.label();
        for (Alternative { kind, statements, .. }, arm) in alternatives.iter().zip(arms) {
            let Some(target) = arm.target else { continue };
            self.mark(target);
            if let AlternativeKind::Accept(accept) = kind {
                self.accept_body(accept);
            }
            self.statements(statements);
            emit!(self, Op::Jump(end));
        }
        self.mark(end);
    }

    pub(super) fn requeue(&mut self, target: &EntryName, with_abort: bool) {
        let serving = |(depth, scope): (usize, &Scope)| {
            if let Scope::Accept(it) = scope { Some((depth, it.clone())) } else { None }
        };
        let Some((depth, serving)) = self.code.scopes.iter().enumerate().rev().find_map(serving) else {
            return;
        };
        self.completely(|this| this.address(target));
        self.leave_to(depth + 1, |this| {
            match &serving.parcel {
                Err(whole) => emit!(this, *whole),
                Ok(variables) => {
                    variables.iter().for_each(|&variable| emit!(this, variable));
                    this.pack(variables.len());
                }
            }
            this.code.handler = Some(serving.failed);
            emit!(this, Tasking::Requeue { entry: target.entry.0 as u32, with_abort }, Op::Jump(serving.end));
        });
    }
}
