//! Bodies and their exception handlers (RM 11.2).

use super::Lowering;
use super::writer::{EQUAL, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
use crate::machine::code::{Op, Tasking};

impl Lowering<'_> {
    pub(super) fn body(&mut self, body: &Body, forgets: bool) {
        self.master(&body.declarations, forgets, |this| this.handled_statements(body));
    }

    /// The statements and handlers of a body, after the activation of the tasks that it declares.
    pub(super) fn handled_statements(&mut self, body: &Body) {
        let (outer, dispatch, end) = (self.code.handler, self.label(), self.label());
        if !body.handlers.is_empty() {
            self.code.handler = Some(dispatch);
        }
        self.span = body.begin;
        body.group.into_iter().for_each(|group| self.activate_group(group));
        self.statements(&body.statements);
        (self.code.handler, self.span) = (outer, body.end);
        if body.handlers.is_empty() {
            return;
        }
        emit!(self, Op::Jump(end));
        self.mark(dispatch);
        let occurrence = self.stash();
        for handler in &body.handlers {
            let (chosen, next) = (self.label(), self.label());
            self.span = handler.span;
            for &exception in handler.choices.iter().flatten() {
                emit!(self, occurrence, Op::Field(0), exception as i64, EQUAL, Op::JumpIf(true, chosen));
            }
            emit!(self, handler.choices.as_ref().map(|_| Op::Jump(next)));
            self.mark(chosen);
            emit!(self, occurrence);
            if handler.choices.is_none() {
                self.report_failed_contract();
            }
            self.bind(handler.occurrence, false);
            emit!(self, Tasking::AbortPoint);
            self.statements(&handler.statements);
            emit!(self, Op::Jump(end));
            self.mark(next);
        }
        self.span = body.end;
        emit!(self, occurrence, Op::Raise);
        self.mark(end);
    }

    /// A whole task: it is a master, and it completes however its body ends.
    pub(super) fn task_frame(&mut self, declare: impl FnOnce(&mut Self), inside: impl FnOnce(&mut Self)) {
        let failed = self.label();
        self.code.handler = Some(failed);
        self.master_with(false, true, declare, inside);
        self.code.handler = None;
        emit!(self, Value::Unset, Tasking::Complete { raised: false });
        self.mark(failed);
        self.report_failed_contract();
        emit!(self, Tasking::Complete { raised: true });
    }
}
