//! Calls, and the passing of parameters (RM 3.9.2, 6.4.1).

use super::Lowering;
use super::layout::Passing;
use super::routines::{Job, Operation};
use super::writer::{EQUAL, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::{Arity, Op, Variable};
use crate::machine::{Exception, Value};

/// What is left to do for an argument when its call has returned.
pub enum Return<'a> {
    Nothing,
    /// Its value comes back to this variable, which has this name once any view conversion is peeled off.
    CopyBack(&'a Argument, Slot, &'a Expr),
    /// The callee may have broken the predicates of the formal's subtype, or of the actual's.
    Recheck(Variable, [&'a Subtype; 2]),
    /// It may have been given this copy, which goes back to this place.
    WriteBack(Variable, Variable),
}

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
                None => self.pass(argument),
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
            let afterwards = self.pass(argument);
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
            if self.passing(parameter) == Passing::Reference {
                self.place_of(object)
            } else {
                self.value_of(object)
            }
        }
        self.call_subprogram(id);
    }

    /// `→ argument`
    pub(super) fn pass<'a>(
        &mut self,
        argument @ Argument { formal, subtype, value, .. }: &'a Argument,
    ) -> Return<'a> {
        let ObjectKind::Parameter { mode, .. } = self.program[*formal].kind else { return Return::Nothing };
        match self.passing(*formal) {
            Passing::Copy => emit!(self, value),
            Passing::Reference if mode == Mode::In => self.place(self.unconverted(value)),
            Passing::Reference => {
                self.place(value);
                let limits = self.program.limits(subtype);
                if !self.class(subtype.ty).is_elementary() {
                    let predicates = if mode == Mode::Out { Vec::new() } else { limits.predicates.clone() };
                    self.convert(
                        &value.subtype,
                        &Subtype::limited(subtype.ty, Limits { predicates, ..Limits::clone(limits) }),
                        true,
                    );
                }
                if [subtype, &value.subtype].iter().any(|it| !self.program.limits(it).predicates.is_empty()) {
                    emit!(self, Op::Duplicate);
                    return Return::Recheck(self.stash(), [subtype, &value.subtype]);
                } else if self.is_mutable(&self.viewed(value).subtype)
                    && (!self.is_mutable(subtype) || self.is_constrained_view(value))
                    && !self.layout(subtype.ty).by_reference
                {
                    // Only a copy can show the callee that an unconstrained object is constrained there (RM 3.7.2(3)).
                    emit!(self, Value::Unset);
                    let [place, copy] = self.stash_all();
                    emit!(self, place, Op::Constrained);
                    self.choose(
                        |this| emit!(this, place),
                        |this| {
                            emit!(this, place, Op::Read);
                            this.mould(subtype, true);
                            emit!(this, Op::Initialise(copy), Op::Address(copy));
                        },
                    );
                    return Return::WriteBack(copy, place);
                }
            }
            Passing::CopyBack => {
                let name = self.unconverted(value);
                let variable = match *name.kind {
                    ExprKind::Object(object) => self.slot(object),
                    _ => self.hold(name),
                };
                if mode == Mode::InOut {
                    self.value_of(variable);
                    if !std::ptr::eq(name, value) {
                        self.convert(&name.subtype, &value.subtype, false);
                    }
                    self.convert(&value.subtype, subtype, false);
                } else if self.class(subtype.ty).is_access() || self.ty(subtype.ty).default.is_some() {
                    self.value_of(variable);
                } else {
                    emit!(self, Value::Unset);
                }
                return Return::CopyBack(argument, variable, name);
            }
        }
        Return::Nothing
    }

    /// The object within the conversions of an elementary argument.
    fn unconverted<'a>(&self, argument: &'a Expr) -> &'a Expr {
        match &*argument.kind {
            ExprKind::Convert(inner) if self.class(argument.ty()).is_elementary() => self.unconverted(inner),
            _ => argument,
        }
    }

    /// `value →` for what is copied back, and `→` otherwise.
    pub(super) fn take_back(&mut self, afterwards: Return<'_>) {
        match afterwards {
            Return::Nothing => {}
            Return::CopyBack(argument, variable, name) => {
                // An `out` pointer goes in unchecked, so nothing is known of what comes back.
                let known = if self.class(name.ty()).is_access() {
                    Subtype::base(argument.subtype.ty)
                } else {
                    argument.subtype.clone()
                };
                self.convert(&known, &name.subtype, false);
                match variable {
                    Slot::Value(variable) => emit!(self, Op::Store(variable)),
                    Slot::Place(place) => emit!(self, place, Op::Swap, Op::Write),
                }
            }
            Return::WriteBack(copy, place) => {
                emit!(self, copy, Op::IsSet);
                self.when(true, |this| emit!(this, place, copy, Op::Write));
            }
            Return::Recheck(place, subtypes) => {
                emit!(self, place);
                subtypes.into_iter().for_each(|subtype| self.check_predicates(subtype, true));
                emit!(self, Op::Pop);
            }
        }
    }

    /// The object of which an argument is a view.
    fn viewed<'a>(&self, argument: &'a Expr) -> &'a Expr {
        if let ExprKind::Convert(inner) = &*argument.kind { self.viewed(inner) } else { argument }
    }
}
