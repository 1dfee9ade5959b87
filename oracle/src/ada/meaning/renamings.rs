//! Other names for objects and subprograms (RM 8.5), and subprograms as values.

use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Parameter, Target};
use super::callees::{Callee, callables};
use super::names::last_name;
use super::operators::Operator;
use super::program::*;
use super::resolve::prefer;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, ExprKind as Syntax, Name};

impl<'s> Analyser<'s> {
    pub(super) fn object_renaming(
        &mut self,
        name: &Name,
        mark: Option<&'s syntax::Expr>,
        object: &'s syntax::Expr,
    ) -> Result<()> {
        let ty = match mark {
            Some(mark) => self.profile_subtype(mark)?.ty,
            None => self.complete(|this| this.sole_type(object, "an object", |_, _| true))?,
        };
        let mut object = self.resolve_variable(object, &Subtype::base(ty))?;
        if self.is_wide(ty) != self.is_wide(object.ty()) || object.ty() <= UNIVERSAL_FIXED {
            object = self.convert(object, &Subtype::base(ty));
        }
        let view = self.rename(&name.text, object);
        self.declare(name, Entity::Value(view))
    }

    /// The subprograms and entries with this profile that a name can denote.
    pub(super) fn conforming(
        &mut self,
        name: &'s syntax::Expr,
        profile: &Callable,
    ) -> Result<Vec<Callee<'s>>> {
        let symbol = match &name.kind {
            Syntax::String(text, _) => Some(Name::new(text, name.span)),
            _ => last_name(name).cloned(),
        };
        let callees = self.callees(name)?;
        Ok(self.with_profile(callees, symbol.as_ref(), profile))
    }

    fn with_profile(
        &self,
        mut callees: Vec<Callee<'s>>,
        symbol: Option<&Name>,
        profile: &Callable,
    ) -> Vec<Callee<'s>> {
        let suits = |callee: &Callee<'_>| {
            let types =
                callee.parameters().iter().map(|it| it.subtype.ty).chain([callee.callable.result_type()]);
            let meets = |(own, wanted)| {
                self.same(own, wanted)
                    || callee.callable.dispatching.is_some()
                        && self.same(own, self.program.specific(self.seen(wanted)))
            };
            self.is_family(&callee.callable) == callee.member.is_some()
                && callee.parameters().len() == profile.parameters.len()
                && types.zip(profile.types()).all(meets)
        };
        callees.retain(suits);
        prefer(&mut callees, |callee| self.conforms(&callee.callable, profile));
        let Some(symbol) = symbol.filter(|_| callees.is_empty()) else { return callees };
        let (types, result) = (profile.types().collect::<Vec<_>>(), profile.result_type());
        let character =
            symbol.key.strip_prefix('\'').and_then(|rest| self.character(result, rest.chars().next()?));
        let literal = character.map(|at| {
            Callable::new(symbol.clone(), Vec::new(), Some(Subtype::base(result)), Target::Literal(at))
        });
        let implicit = self.predefined(symbol, &types, &vec![Vec::new(); profile.parameters.len()]);
        implicit.into_iter().chain(literal.map(Rc::new)).map(Callee::plain).filter(suits).collect()
    }

    /// The one with this profile that a name denotes. `hold` says how its prefix and index are kept.
    pub(super) fn denoted(
        &mut self,
        name: &'s syntax::Expr,
        profile: &Callable,
        hold: fn(&mut Self, Expr) -> Expr,
    ) -> Result<Rc<Callable>> {
        let callee = self.complete(|this| only(this.conforming(name, profile)?, name.span))?;
        self.bind_callee(&callee, hold)
    }

    /// The one that is directly visible under the profile's own name.
    pub(super) fn namesake(&mut self, profile: &Callable, span: Span) -> Result<Rc<Callable>> {
        let callee = self.complete(|this| {
            let visible = this.visible(&profile.name.key);
            if visible.iter().any(|entity| matches!(entity, Entity::Refused)) {
                return Err(super::already_reported());
            }
            only(
                this.with_profile(
                    callables(visible).map(Callee::plain).collect(),
                    Some(&profile.name),
                    profile,
                ),
                span,
            )
        })?;
        self.bind_callee(&callee, Self::hold)
    }

    /// A view of a callable with the names, defaults and types of another profile, but its own constraints.
    pub(super) fn renamed(&self, callable: &Callable, profile: &Callable) -> Callable {
        let parameter = |(own, new): (&Parameter, &Parameter)| Parameter {
            subtype: self.retyped(&own.subtype, new.subtype.ty),
            object: own.object,
            ..new.clone()
        };
        let parameters: Vec<_> = callable.parameters.iter().zip(&profile.parameters).map(parameter).collect();
        let result = callable.result.as_ref().map(|result| self.retyped(result, profile.result_type()));
        let dispatching = callable.dispatching.clone().map(|(ty, methods)| {
            let mut views =
                parameters.iter().map(|it| &it.subtype).chain(&result).map(|it| self.controlled_type(it));
            (
                views
                    .find(|&view| self.program.real(self.program.specific(view)) == self.program.real(ty))
                    .unwrap_or(ty),
                methods,
            )
        });
        Callable {
            dispatching,
            ..Callable::new(profile.name.clone(), parameters, result, callable.target.clone())
        }
    }

    /// A subprogram whose body is a call of `callable`. `finish` makes its result from that of the call.
    pub(super) fn wrapper(
        &mut self,
        profile: &Callable,
        callable: &Callable,
        finish: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Result<SubprogramId> {
        let id = self.new_subprogram(&profile.name);
        let mut own = profile.clone();
        for parameter in &mut own.parameters {
            let aliased = matches!(
                self.program.objects.get(parameter.object.0),
                Some(Object { kind: ObjectKind::Parameter { aliased: true, .. }, .. })
            );
            parameter.object =
                self.new_parameter(&parameter.name.text, &parameter.subtype, parameter.mode, aliased);
        }
        self.give_profile(id, &own);
        self.forward(id, callable, finish)?;
        Ok(id)
    }

    /// Gives a subprogram the body that passes its parameters on.
    pub(super) fn forward(
        &mut self,
        id: SubprogramId,
        callable: &Callable,
        finish: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Result<()> {
        let values = self.program[id].parameters.iter().map(|&object| self.name_of(object)).collect();
        let call = self.apply(callable, values, self.span)?;
        let kind = match callable.result {
            Some(_) => StatementKind::Return(Some(finish(self, call))),
            None => StatementKind::Evaluate(call),
        };
        let (statements, begin) = (vec![Statement { kind, span: self.span }], self.span);
        self.program[id].body = Some(Body { statements, begin, end: begin, ..Body::default() });
        Ok(())
    }

    /// `Subprogram'Access`
    pub(super) fn closure(&mut self, callable: &Callable, ty: TypeId, span: Span) -> Result<Expr> {
        let id = match (&callable.target, &callable.dispatching) {
            (Target::Pointer(pointer), _) => return Ok(self.convert(pointer.clone(), &Subtype::base(ty))),
            (Target::Member(_) | Target::Prefixed(..), _) => {
                return Err(span.unsupported("'Access of an entry or a prefixed view"));
            }
            (Target::Subprogram(id), Some((tagged, methods))) => {
                self.want_method(methods[0]);
                let table = &self.program[self.program.real(*tagged)].methods;
                table.iter().find(|(method, _)| *method == methods[0]).map_or(*id, |(_, id)| *id)
            }
            (Target::Subprogram(id), None) => *id,
            _ => self.wrapper(callable, callable, |_, result| result)?,
        };
        self.program[id].checks_elaboration |= self.may_be_early(id);
        Ok(Expr::of(ExprKind::Closure(id), ty))
    }

    /// A renaming of a record's predefined `=` is not changed by a later one that overrides it (RM 8.5.4(8)).
    pub(super) fn before_overriding(&self, mut renaming: Callable) -> Callable {
        if let Target::Operator(Operator::Compare(Comparison::Equal), types) = &renaming.target
            && self.program[types[0]].equality.is_none()
            && self.program[types[0]].actual.is_none()
            && self.facts(types[0]).region == self.scopes.current().region
        {
            renaming.target = Target::Primitive("predefined_equal".into());
        }
        renaming
    }
}

fn only(mut callees: Vec<Callee<'_>>, span: Span) -> Result<Callee<'_>> {
    match callees.len() {
        1 => Ok(callees.remove(0)),
        0 => Err(span.error("nothing of this name has the profile that is needed here")),
        _ => Err(span.error("this is ambiguous")),
    }
}
