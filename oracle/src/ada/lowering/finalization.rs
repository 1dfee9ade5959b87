//! Adjusting and finalizing controlled objects, anonymous ones too (RM 7.6, 7.6.1).

use super::Lowering;
use super::routines::{Job, Operation};
use super::writer::{OR, Slot, emit};
use crate::ada::meaning::program::*;
use crate::ada::source::Span;
use crate::machine::code::{Op, Tasking, Variable};
use crate::machine::{Exception, Value};

/// In the model, a task that is aborted or has completed does nothing more, so it could not finalize its objects.
/// These are the first places of what must therefore not meet in one program.
#[derive(Default)]
pub struct Hazards {
    finalizes: bool,
    abort: Option<Span>,
    /// A task body with controlled objects of its own.
    pub last_words: Option<Span>,
    asks_callable: bool,
}

impl Lowering<'_> {
    pub(super) fn refuse_hazards(&mut self) {
        let Hazards { finalizes, abort, last_words, asks_callable } = self.hazards;
        let abort = abort
            .filter(|_| finalizes)
            .map(|span| span.unsupported("abort in a program with controlled objects"));
        let callable = last_words
            .filter(|_| asks_callable)
            .map(|span| span.unsupported("controlled objects in a task body, where 'Callable is used"));
        self.errors.extend(abort.into_iter().chain(callable));
    }

    /// `task… →`
    pub(super) fn abort(&mut self, count: usize) {
        self.hazards.abort.get_or_insert(self.span);
        emit!(self, Op::Pack(count), Tasking::Abort);
    }

    /// `task → boolean`
    pub(super) fn ask_callable(&mut self) {
        self.hazards.asks_callable = true;
        emit!(self, Tasking::Callable);
    }

    /// `→ failed`
    fn control(&mut self, object: Slot, ty: TypeId, operation: Operation) {
        self.place_of(object);
        if self.is_wide(ty) {
            self.peek(object, 0);
            return self.dispatch(operation, 1, 1);
        }
        self.call_job(if operation == Operation::Adjust { Job::Adjust } else { Job::Finalize }, ty);
    }

    /// `→ failed`
    pub(super) fn finalize(&mut self, object: Slot, ty: TypeId) {
        self.control(object, ty, Operation::Finalize);
    }

    pub(super) fn adjust(&mut self, object: Slot, ty: TypeId) {
        self.control(object, ty, Operation::Adjust);
        self.raise_if_failed();
    }

    /// `failed →`. An exception in `Adjust` or `Finalize` waits for the other calls that are due (RM 7.6.1(14-20)).
    pub(super) fn raise_if_failed(&mut self) {
        self.when(true, |this| this.raise(Exception::Program, "finalize/adjust raised exception"));
    }

    /// Components are adjusted before the whole, and finalized after it in reverse order.
    pub(super) fn control_routine(&mut self, ty: TypeId, operation: Operation) {
        let (object, declared, reverse) =
            (Slot::Place(self.stash()), &self.program[ty], operation == Operation::Finalize);
        emit!(self, false);
        let failed = self.stash();
        let own = declared
            .controlled
            .and_then(|it| self.method(ty, if reverse { it.finalize } else { it.adjust? }));
        self.hazards.finalizes |= self.layout(ty).has_finalizer;
        let whole = |this: &mut Self| {
            let Some(own) = own else { return };
            let (raised, end) = (this.label(), this.label());
            this.code.handler = Some(raised);
            this.call_on(own, &[object]);
            this.code.handler = None;
            emit!(this, Op::Jump(end));
            this.mark(raised);
            emit!(this, Op::Pop, true, Op::Initialise(failed));
            this.mark(end);
        };
        let part = |this: &mut Self, part: Slot, ty: TypeId| {
            this.control(part, ty, operation);
            emit!(this, failed, OR, Op::Initialise(failed));
        };
        if reverse {
            whole(self);
        }
        if let Class::Array(array) = &declared.class {
            self.each_element(object, array.indices.len(), reverse, &mut |this, item, _| {
                part(this, item, array.component.ty)
            });
        }
        let mut components: Vec<_> = declared.components.iter().enumerate().collect();
        components.retain(|(_, it)| self.layout(it.subtype.ty).is_controlled);
        components.sort_by_key(|(_, it)| matches!(it.role, Role::Data { names_whole: true, .. }));
        if reverse {
            components.reverse();
        }
        for (position, component) in components {
            self.if_present(object, component, |this| {
                let place = this.part(object, position);
                // A component that takes any length may have no value at all.
                if this.program.is_definite(&component.subtype) {
                    return part(this, place, component.subtype.ty);
                }
                emit!(this, place.variable(), Op::Read, Op::IsSet);
                this.when(true, |this| part(this, place, component.subtype.ty));
            });
        }
        if !reverse {
            whole(self);
        }
        emit!(self, failed);
    }

    /// A variable with the value of an expression. If that makes an object, the statement at hand finalizes it.
    pub(super) fn temporary(&mut self, expr: &Expr) -> Variable {
        let is_fresh = self.is_fresh(expr);
        self.evaluate(expr, is_fresh);
        if is_fresh { self.adopt(expr.ty()) } else { self.stash() }
    }

    /// `value →`, into an anonymous object.
    pub(super) fn adopt(&mut self, ty: TypeId) -> Variable {
        let variable = self.variable("an anonymous object");
        if self.layout(ty).is_controlled {
            // A loop within an expression may have been here before.
            self.release(&[(variable, ty)]);
            self.code.temporaries.push((variable, ty));
        }
        emit!(self, Op::Initialise(variable));
        variable
    }

    /// Finalizes those of the anonymous objects that were made.
    fn release(&mut self, objects: &[(Variable, TypeId)]) {
        emit!(self, false);
        for &(variable, ty) in objects.iter().rev() {
            emit!(self, variable, Op::IsSet);
            self.when(true, |this| {
                this.finalize(Slot::Value(variable), ty);
                emit!(this, OR, Value::Unset, Op::Initialise(variable));
            });
        }
        self.raise_if_failed();
    }

    /// Writes a simple statement or a whole expression, which is the master of its anonymous objects.
    pub(super) fn completely(&mut self, write: impl FnOnce(&mut Self)) {
        if std::mem::replace(&mut self.code.in_statement, true) {
            return write(self);
        }
        let start = self.code.code.len();
        write(self);
        self.code.in_statement = false;
        let made = std::mem::take(&mut self.code.temporaries);
        if made.is_empty() {
            return;
        }
        let (failed, end, outer) = (self.label(), self.label(), self.code.handler);
        self.code.code[start..]
            .iter_mut()
            .filter(|it| it.handler == outer)
            .for_each(|it| it.handler = Some(failed));
        self.release(&made);
        emit!(self, Op::Jump(end));
        self.mark(failed);
        self.release(&made);
        emit!(self, Op::Raise);
        self.mark(end);
    }
}
