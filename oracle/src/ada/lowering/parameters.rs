//! Handing arguments over, receiving them, and taking back what a call has changed (RM 6.4.1).

use super::Lowering;
use super::mechanism::{Passing, Route};
use super::writer::{Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
use crate::machine::code::{Op, Variable};

/// What is left to do for an argument when its call has returned.
pub enum Return<'a> {
    Nothing,
    /// Its value comes back to this variable, which has this name once any view conversion is peeled off.
    CopyBack(&'a Argument, Slot, &'a Expr),
    /// The callee may have changed the variable at this place, or a copy of it that goes back there.
    Changed {
        argument: &'a Argument,
        place: Variable,
        copy: Option<Variable>,
    },
}

impl Lowering<'_> {
    /// `→ argument`
    pub(super) fn pass<'a>(
        &mut self,
        argument @ Argument { formal, subtype, value, .. }: &'a Argument,
        route: Route,
    ) -> Return<'a> {
        let ObjectKind::Parameter { mode, .. } = self.program[*formal].kind else { return Return::Nothing };
        match self.passing(*formal, route) {
            Passing::Either if !self.is_copied(argument, route) => self.place_or_value(value),
            Passing::Copy | Passing::Either => emit!(self, value),
            Passing::Reference if mode == Mode::In => self.place(self.unconverted(value)),
            Passing::Reference => return self.pass_variable(argument, mode, route),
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

    /// `→ place`, of the actual or of a copy.
    fn pass_variable<'a>(
        &mut self,
        argument @ Argument { subtype, value, .. }: &'a Argument,
        mode: Mode,
        route: Route,
    ) -> Return<'a> {
        self.place(value);
        let limits = self.program.limits(subtype);
        if !self.class(subtype.ty).is_elementary() {
            let predicates = if mode == Mode::Out { Vec::new() } else { limits.predicates.clone() };
            let on_entry = Subtype::limited(subtype.ty, Limits { predicates, ..Limits::clone(limits) });
            self.convert(&value.subtype, &on_entry, true);
        }
        // Only a copy can show the callee that an unconstrained object is constrained there (RM 3.7.2(3)).
        let settles = self.is_mutable(&viewed(value).subtype)
            && (!self.is_mutable(subtype) || self.is_constrained_view(value))
            && !self.layout(subtype.ty).by_reference;
        let is_copied = self.is_copied(argument, route);
        let has_predicates =
            [subtype, &value.subtype].iter().any(|it| !self.program.limits(it).predicates.is_empty());
        if !settles && !is_copied && !has_predicates {
            return Return::Nothing;
        }
        let place = self.stash();
        let copy = (settles || is_copied).then(|| self.variable("a copy of an argument"));
        let pass_copy = |this: &mut Self, copy: Variable| {
            emit!(this, place, Op::Read);
            if settles {
                this.mould(subtype, true);
            }
            emit!(this, Op::Initialise(copy), Op::Address(copy));
        };
        match copy {
            None => emit!(self, place),
            Some(copy) if is_copied => pass_copy(self, copy),
            Some(copy) => {
                emit!(self, Value::Unset, Op::Initialise(copy), place, Op::Constrained);
                self.choose(|this| emit!(this, place), |this| pass_copy(this, copy));
            }
        }
        Return::Changed { argument, place, copy }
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
            Return::Changed { argument, place, copy } => {
                if let Some(copy) = copy {
                    emit!(self, copy, Op::IsSet);
                    self.when(true, |this| emit!(this, place, copy, Op::Write, Op::Forget([copy].into())));
                }
                emit!(self, place);
                self.check_predicates(&argument.subtype, true);
                self.check_predicates(&argument.value.subtype, true);
                emit!(self, Op::Pop);
            }
        }
    }

    /// `argument… →`. Gives the variables that hold the arguments as they came, to be passed on or back.
    pub(super) fn receive(&mut self, parameters: &[ObjectId], route: Route) -> Vec<Variable> {
        let mut received: Vec<_> = parameters.iter().rev().map(|&it| self.receive_one(it, route)).collect();
        received.reverse();
        received
    }

    fn receive_one(&mut self, parameter: ObjectId, route: Route) -> Variable {
        let passing = self.passing(parameter, route);
        if passing != Passing::Either {
            self.bind(parameter, passing == Passing::Reference);
            return self.slot(parameter).variable();
        }
        let (argument, is_built_in) = (self.stash(), self.is_built_in(parameter));
        emit!(self, argument, argument, Op::IsPlace);
        if is_built_in {
            self.when(true, |this| emit!(this, Op::Read));
        } else {
            let copy = self.variable(&self.program[parameter].name);
            self.when(false, |this| emit!(this, Op::Initialise(copy), Op::Address(copy)));
        }
        self.bind(parameter, !is_built_in);
        argument
    }
}

/// The object of which an argument is a view.
fn viewed(argument: &Expr) -> &Expr {
    if let ExprKind::Convert(inner) = &*argument.kind { viewed(inner) } else { argument }
}
