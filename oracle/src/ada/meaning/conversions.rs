//! Conversions, qualification, allocators and access attributes (RM 3.10.2, 4.6 to 4.8).

use std::rc::Rc;

use super::Analyser;
use super::program::*;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, ExprKind as Syntax, Name};

impl<'s> Analyser<'s> {
    /// A value as one of this subtype. What cannot fail and changes nothing leaves no trace.
    pub(super) fn convert(&self, value: Expr, to: &Subtype) -> Expr {
        let (program, limits) = (&self.program, self.program.limits(to));
        if let Some(number) = value.exact() {
            let number = if program[to.ty].class.is_integer() { number.round() } else { number.clone() };
            let value = Expr::number(number, to.ty);
            let fits = match &limits.constraint {
                Constraint::Range(range) => range.covers(&Range { low: value.clone(), high: value.clone() }),
                _ => true,
            };
            let meets = |predicate: &Predicate| {
                let held = |values: &Rc<[(i128, i128)]>, it| {
                    values.iter().any(|(low, high)| (low..=high).contains(&&it))
                };
                predicate.values.as_ref().zip(value.integer()).is_some_and(|(values, it)| held(values, it))
            };
            return match fits && limits.predicates.iter().all(meets) {
                true => Expr { subtype: to.clone(), ..value },
                false => Expr::new(ExprKind::Convert(value), to.clone()),
            };
        }
        let free = matches!(limits.constraint, Constraint::None) && !limits.not_null && to.limits.is_some();
        let known = free || Rc::ptr_eq(limits, program.limits(&value.subtype));
        if program.real(value.ty()) == program.real(to.ty) && known && limits.predicates.is_empty() {
            return Expr { subtype: self.retyped(&value.subtype, to.ty), kind: value.kind };
        }
        Expr::new(ExprKind::Convert(value), to.clone())
    }

    pub(super) fn conversion(&mut self, operand: &'s syntax::Expr, to: &Subtype) -> Result<Expr> {
        let value = self.any_value(operand)?;
        let (from, wanted) = (self.view(value.ty()), self.view(to.ty));
        if from.is_numeric() != wanted.is_numeric()
            && !self.program.descends(value.ty(), to.ty)
            && !self.program.descends(to.ty, value.ty())
        {
            let (from, to) = (self.type_name(value.ty()), self.type_name(to.ty));
            return Err(operand.span.error(format!("a value of type {from} cannot be converted to {to}")));
        }
        if let (Class::Access(_), Class::Access(_)) = (from, wanted) {
            match (
                self.facts(self.program.real(value.ty())).level,
                self.facts(self.program.real(to.ty)).level,
            ) {
                (None, Some(_)) => {
                    return Err(operand
                        .span
                        .unsupported("turning an access parameter into a value of a named access type"));
                }
                // Such an object has the level of whatever was last assigned to it (RM 3.10.2(13.1)).
                (Some(from), Some(into))
                    if from > into
                        && self.facts(value.ty()).anonymous
                        && matches!(*value.kind, ExprKind::Object(_)) =>
                {
                    return Err(operand.span.unsupported(
                        "turning an object of an anonymous access type into a value of a type that outlives it",
                    ));
                }
                (Some(from), Some(into))
                    if from > into && self.is_in_instance() && !self.program.descends(value.ty(), to.ty) =>
                {
                    return Ok(too_deep(to.ty));
                }
                _ => {}
            }
        }
        let converted = self.convert(value, to);
        Ok(match *converted.kind {
            // The conversion settles the tag, and may be that of an `out` parameter.
            ExprKind::Static(_) | ExprKind::Convert(_) => converted,
            _ => Expr::new(ExprKind::Convert(converted), to.clone()),
        })
    }

    pub(super) fn qualified(&mut self, mark: &'s syntax::Expr, operand: &'s syntax::Expr) -> Result<Expr> {
        let subtype = self.subtype_mark(mark)?;
        let value = self.resolve(operand, &subtype)?;
        if self.program[subtype.ty].class.is_scalar() {
            return Ok(self.convert(value, &subtype));
        }
        let value = self.convert(value, &Subtype::base(subtype.ty));
        Ok(Expr::new(ExprKind::Qualify(value), subtype))
    }

    /// The type of what follows `new`.
    pub(super) fn allocated_type(&mut self, operand: &'s syntax::Expr) -> Result<TypeId> {
        match &operand.kind {
            Syntax::Qualified(mark, _)
            | Syntax::Apply(mark, _)
            | Syntax::Ranged(mark, _)
            | Syntax::NotNull(mark) => self.allocated_type(mark),
            _ => Ok(self.subtype_mark(operand)?.ty),
        }
    }

    pub(super) fn allocator(&mut self, operand: &'s syntax::Expr, ty: TypeId) -> Result<Expr> {
        let (subtype, value) = match &operand.kind {
            Syntax::Qualified(mark, value) => {
                let value = self.qualified(mark, value)?;
                (value.subtype.clone(), Some(value))
            }
            _ => (self.subtype_indication(operand)?, None),
        };
        self.tasks.may_run |= self.may_hold_tasks(subtype.ty);
        Ok(Expr::of(ExprKind::Allocate(subtype, value), ty))
    }

    /// Whether `Prefix'Access` can be of this type.
    pub(super) fn can_designate(&mut self, ty: TypeId, prefix: &'s syntax::Expr) -> Result<bool> {
        match (self.view(ty), self.facts(self.seen(ty)).profile.clone()) {
            (Class::Access(_), _) => Ok(self.designable(ty, prefix)?.is_some()),
            (Class::AccessToSubprogram, Some(profile)) => Ok(!self.conforming(prefix, &profile)?.is_empty()),
            _ => Ok(false),
        }
    }

    fn designable(&mut self, ty: TypeId, prefix: &'s syntax::Expr) -> Result<Option<TypeId>> {
        let target = self.designated(ty);
        let types = self.types_of(prefix)?;
        Ok(types
            .into_iter()
            .find(|&it| self.includes(target, it) || self.includes(target, self.program.specific(it))))
    }

    pub(super) fn access(&mut self, prefix: &'s syntax::Expr, attribute: &Name, ty: TypeId) -> Result<Expr> {
        if let Some(profile) = self.facts(self.seen(ty)).profile.clone() {
            let callable = self.denoted(prefix, &profile, |_, value| value)?;
            return self.closure(&callable, ty, prefix.span);
        }
        let found = self.designable(ty, prefix)?.unwrap_or(NOTHING);
        let object = self.resolve_variable(prefix, &Subtype::base(found))?;
        if attribute.key == "access" {
            match (self.level(&object), self.facts(self.program.real(ty))) {
                (_, facts) if facts.anonymous => {}
                (None, _) => {
                    return Err(prefix.span.unsupported("'Access of what an access parameter designates"));
                }
                (Some(level), facts) if facts.level.is_some_and(|it| level > it) && self.is_in_instance() => {
                    return Ok(too_deep(ty));
                }
                _ => {}
            }
        }
        Ok(Expr::of(ExprKind::Reference(object), ty))
    }

    /// An object's accessibility level, if that is known before the program runs.
    pub(super) fn level(&self, object: &Expr) -> Option<usize> {
        match &*object.kind {
            ExprKind::Object(object) => Some(self.program[*object].level),
            ExprKind::Dereference(pointer) => self.facts(self.program.real(pointer.ty())).level,
            ExprKind::Component(whole, _)
            | ExprKind::Index(whole, _)
            | ExprKind::Slice(whole, _)
            | ExprKind::Convert(whole)
            | ExprKind::Let(_, whole) => self.level(whole),
            _ => Some(self.scopes.place.level),
        }
    }
}

/// What a failed accessibility check does. Outside an instance, a compiler would have rejected it.
fn too_deep(ty: TypeId) -> Expr {
    let message = Expr::of(ExprKind::Text(b"accessibility check failed".into()), STRING);
    Expr::of(ExprKind::Raise(Expr::of(ExprKind::Exception(PROGRAM_ERROR), INTEGER), Some(message)), ty)
}
