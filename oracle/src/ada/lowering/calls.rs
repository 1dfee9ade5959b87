//! Calls, and how one finds its body (RM 3.9.2, 6.4).

use super::Lowering;
use super::mechanism::{Passing, Route};
use super::parameters::Return;
use super::routines::{Job, Operation};
use super::writer::{EQUAL, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::Exception;
use crate::machine::code::{Arity, Op, Variable};

impl Lowering<'_> {
    /// `→ result`, if it has one.
    pub(super) fn call(&mut self, call @ Call { callee, arguments }: &Call, result: &Subtype) {
        let context = self.code.context_tag.take();
        let (mut held, mut tag) = (Vec::new(), None);
        match callee {
            Callee::Entry(name) => return self.entry_call(name, arguments, None, None),
            Callee::Primitive(name) => return self.primitive(name, call),
            &Callee::Method { ty, method: Method::EQUALITY, dispatch: Dispatch::Arguments } => {
                let [one, other] = [0, 1].map(|position| self.hold(&arguments[position].value));
                let wide = arguments.iter().filter_map(|it| self.wide_origin(&it.value)).next();
                return self.equal(wide.unwrap_or(ty), one, other);
            }
            &Callee::Method { ty, dispatch: Dispatch::Arguments, .. } => {
                let variable = self.controlling_tag(arguments, &mut held);
                tag = variable.map(|variable| (self.program.real(ty), variable));
            }
            &Callee::Method { ty, dispatch: Dispatch::Context, .. } => {
                tag = context.filter(|(of, _)| self.program.descends(*of, ty));
            }
            Callee::Method { .. } | Callee::Subprogram { .. } | Callee::Pointer(_) => {}
        }

        if let (&Callee::Method { ty, .. }, None) = (callee, tag)
            && arguments.iter().any(|argument| argument.follows)
        {
            // An inherited default expression names the ancestor's function.
            self.tag(ty);
            tag = Some((ty, self.stash()));
        }
        let (mut returns, mut held) = (Vec::new(), held.into_iter());
        for argument in arguments {
            self.code.context_tag = tag.filter(|_| argument.follows);
            returns.push(match argument.controls.then(|| held.next()).flatten() {
                Some((variable, afterwards)) => {
                    emit!(self, variable);
                    afterwards
                }
                None => self.pass(argument, Route::Subprogram),
            });
            self.code.context_tag = None;
        }
        let copied_back = returns.iter().filter(|it| matches!(it, Return::CopyBack(..))).count();
        let (parameters, results) = (arguments.len(), copied_back + usize::from(result.ty != NOTHING));
        match (callee, tag) {
            (&Callee::Method { method, .. }, Some((_, tag))) => {
                emit!(self, tag);
                self.dispatch(Operation::Primitive(method), parameters, results);
            }
            (&Callee::Method { ty, method, .. }, None) => match self.method(ty, method) {
                Some(id) => self.call_subprogram(id),
                None if method == Method::EQUALITY => self.call_job(Job::Equal, ty),
                None => self.raise(Exception::Program, "call of an abstract subprogram"),
            },
            (&Callee::Subprogram { id, check }, _) => {
                if check {
                    self.check_elaborated(id);
                }
                self.call_subprogram(id);
            }
            (Callee::Pointer(pointer), _) => {
                emit!(self, pointer, Op::NotNull, Op::CallClosure(Arity { parameters, results }))
            }
            (Callee::Entry(_) | Callee::Primitive(_), _) => {}
        }
        returns.into_iter().for_each(|afterwards| self.take_back(afterwards));
    }

    /// The class-wide type that a controlling operand had before it was converted to its parameter's.
    fn wide_origin(&self, operand: &Expr) -> Option<TypeId> {
        match &*operand.kind {
            _ if self.is_wide(operand.ty()) => Some(operand.ty()),
            ExprKind::Convert(inner) => self.wide_origin(inner),
            _ => None,
        }
    }

    /// Evaluates the operands whose tags choose the body, and checks that they agree.
    fn controlling_tag<'a>(
        &mut self,
        arguments: &'a [Argument],
        held: &mut Vec<(Variable, Return<'a>)>,
    ) -> Option<Variable> {
        let mut tag = None;
        for argument in arguments.iter().filter(|argument| argument.controls) {
            let afterwards = self.pass(argument, Route::Subprogram);
            let operand = self.stash();
            held.push((operand, afterwards));
            emit!(self, operand, Op::NotNull, Op::Field(0), Op::Peek);
            match tag {
                Some(first) => emit!(self, first, EQUAL, Op::Require("tag check failed")),
                None => tag = Some(self.stash()),
            }
        }
        tag
    }

    pub(super) fn call_subprogram(&mut self, id: SubprogramId) {
        let routine = self.routine(Job::Subprogram(id));
        emit!(self, Op::Call(routine));
    }

    /// A call whose arguments are objects that need no conversion and no copying back.
    pub(super) fn call_on(&mut self, id: SubprogramId, objects: &[Slot]) {
        for (&parameter, &object) in self.program[id].parameters.iter().zip(objects) {
            match self.passing(parameter, Route::Subprogram) {
                Passing::Reference => self.place_of(object),
                Passing::Either => emit!(self, object.variable()),
                Passing::Copy | Passing::CopyBack => self.value_of(object),
            }
        }
        self.call_subprogram(id);
    }
}
