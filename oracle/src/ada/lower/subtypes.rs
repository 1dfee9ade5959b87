//! Subtype indications and ranges (RM 3.2.2).
//!
//! A bound that is not static is evaluated once, by code that is added to `setup`.

use std::rc::Rc;

use super::Lowerer;
use super::calls::arrange;
use super::code::Code;
use super::scope::Entity;
use super::term::{Form, Range};
use super::types::{Access, Class, Constraint, INTEGER, Subtype, TypeId, UNIVERSAL_INTEGER};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{Association, Expr, ExprKind};

impl Lowerer<'_> {
    /// The subtype that an expression names, if it names one.
    pub(super) fn named_subtype(&mut self, expr: &Expr) -> Result<Option<Subtype>> {
        Ok(match (&expr.kind, self.entity(expr)?) {
            (_, Some(Entity::Subtype(subtype))) => Some(subtype),
            (ExprKind::Attribute(prefix, name), _) if name.key == "base" => {
                Some(self.subtype_mark(prefix)?.ty.into())
            }
            (ExprKind::Attribute(_, name), _) if name.key == "class" => {
                return Err(expr.span.unsupported("tagged types"));
            }
            _ => None,
        })
    }

    pub(super) fn subtype_mark(&mut self, expr: &Expr) -> Result<Subtype> {
        self.named_subtype(expr)?.ok_or_else(|| expr.span.error("expected the name of a type"))
    }

    /// A subtype indication in a declaration, elaborated on the spot.
    pub(super) fn elaborate(&mut self, expr: &Rc<Expr>) -> Result<Subtype> {
        let mut setup = Code::default();
        let subtype = self.subtype_indication(expr, &mut setup)?;
        self.emit(setup)?;
        Ok(subtype)
    }

    /// The subtype of a parameter, a result or a discriminant. An access type there has no master.
    pub(super) fn formal_subtype(&mut self, expr: &Expr) -> Result<Subtype> {
        match &expr.kind {
            ExprKind::NotNull(inner) => Ok(Subtype { not_null: true, ..self.formal_subtype(inner)? }),
            ExprKind::Access(mark) => {
                let access = Access {
                    target: self.subtype_mark(mark)?,
                    constant: false,
                    anonymous: true,
                    master: None,
                };
                Ok(self.anonymous_access(access))
            }
            _ => self.subtype_mark(expr),
        }
    }

    fn anonymous_access(&mut self, access: Access) -> Subtype {
        let name = format!("access {}", self.types[access.target.ty].name);
        self.new_type(&name, Class::Access(access.into())).into()
    }

    pub(super) fn subtype_indication(&mut self, expr: &Rc<Expr>, setup: &mut Code) -> Result<Subtype> {
        match &expr.kind {
            ExprKind::NotNull(inner) => {
                Ok(Subtype { not_null: true, ..self.subtype_indication(inner, setup)? })
            }
            ExprKind::Access(mark) => {
                let target = self.subtype_mark(mark)?;
                let master = Some(self.collection_master(target.ty, setup));
                Ok(self.anonymous_access(Access { target, constant: false, anonymous: true, master }))
            }
            ExprKind::Constrained(mark, range) => {
                let parent = self.subtype_mark(mark)?;
                if !self.view(parent.ty).is_scalar() {
                    return Err(mark.span.error("expected a scalar type"));
                }
                Ok(Subtype::ranging(parent.ty, self.range_within(range, &parent, setup)?))
            }
            ExprKind::Apply(mark, parts) => {
                let parent = self.subtype_mark(mark)?;
                let constraint =
                    self.composite_constraint(self.designated(parent.ty), parts, setup, expr.span)?;
                Ok(Subtype { constraint, ..parent })
            }
            _ => self.subtype_mark(expr),
        }
    }

    fn composite_constraint(
        &mut self,
        ty: TypeId,
        parts: &[Association],
        setup: &mut Code,
        span: Span,
    ) -> Result<Constraint> {
        if let Class::Array(array) = self.view(ty) {
            if parts.len() != array.indices.len() {
                return Err(
                    span.error(format!("expected a range for each of {} dimensions", array.indices.len()))
                );
            }
            let ranges = parts
                .iter()
                .zip(&array.indices)
                .map(|(part, index)| self.range_within(&part.value, index, setup));
            return Ok(Constraint::Indices(ranges.collect::<Result<_>>()?));
        }
        let discriminants = self.types[ty].discriminants.clone();
        let names: Vec<_> = discriminants.iter().map(|discriminant| &discriminant.name).collect();
        let values = arrange(&names, parts).and_then(|values| values.into_iter().collect::<Option<Vec<_>>>());
        let values = values.ok_or_else(|| {
            span.error(format!("these are not the discriminants of {}", self.types[ty].name))
        })?;
        let forms = values
            .iter()
            .zip(&*discriminants)
            .map(|(value, discriminant)| self.bound(value, &discriminant.subtype, setup));
        Ok(Constraint::Discriminants(forms.collect::<Result<_>>()?))
    }

    /// One value in a constraint. A discriminant there is checked when an object gives it a value.
    fn bound(&mut self, expr: &Rc<Expr>, subtype: &Subtype, setup: &mut Code) -> Result<Form> {
        let term = self.resolve(expr, subtype)?;
        let form =
            if let Form::Discriminant(_) = term.form { term.form } else { self.check(term, subtype).form };
        Ok(self.keep(form, setup))
    }

    fn range_within(&mut self, expr: &Rc<Expr>, parent: &Subtype, setup: &mut Code) -> Result<Range> {
        let range = self.discrete_range(expr, Some(parent.ty), setup)?;
        let range = self.types.range(&range);
        setup.add(&self.check_bounds(&range, parent));
        Ok(range)
    }

    /// Whether an expression is a range or a subtype, as opposed to a value.
    pub(super) fn is_range(&mut self, expr: &Expr) -> Result<bool> {
        Ok(matches!(expr.kind, ExprKind::Range(..) | ExprKind::Constrained(..))
            || expr.range_attribute().is_some()
            || self.named_subtype(expr)?.is_some())
    }

    /// A range in any of its forms, as a subtype. Without an expected type it must be discrete.
    pub(super) fn discrete_range(
        &mut self,
        expr: &Rc<Expr>,
        expected: Option<TypeId>,
        setup: &mut Code,
    ) -> Result<Subtype> {
        let subtype = if let ExprKind::Range(low, high) = &expr.kind {
            let ty = match expected {
                Some(ty) => ty,
                None => match self.common_type(
                    &[low.clone(), high.clone()],
                    "a discrete value",
                    Class::is_discrete,
                )? {
                    UNIVERSAL_INTEGER => INTEGER,
                    ty => ty,
                },
            };
            let range = Range {
                low: self.bound(low, &ty.into(), setup)?,
                high: self.bound(high, &ty.into(), setup)?,
            };
            Subtype::ranging(ty, range)
        } else if let Some((prefix, dimension)) = expr.range_attribute() {
            self.extent(prefix, dimension.as_slice(), setup)?
        } else {
            self.subtype_indication(expr, setup)?
        };
        let class = self.view(subtype.ty);
        match expected {
            None if class.is_discrete() => Ok(subtype),
            None => Err(expr.span.error("expected a discrete range")),
            Some(ty) if ty == subtype.ty || ty == UNIVERSAL_INTEGER && class.is_discrete() => Ok(subtype),
            Some(ty) => Err(expr.span.error(format!("expected a range of type {}", self.types[ty].name))),
        }
    }

    /// A choice in a case, a variant or an array aggregate, as a range.
    pub(super) fn choice(&mut self, expr: &Rc<Expr>, ty: TypeId, setup: &mut Code) -> Result<Range> {
        if self.is_range(expr)? {
            return self.discrete_range(expr, Some(ty), setup).map(|range| self.types.range(&range));
        }
        let value = self.bound(expr, &ty.into(), setup)?;
        Ok(Range { low: value.clone(), high: value })
    }

    /// The ranges of a list of static choices, leaving out `others`.
    pub(super) fn static_choices(&mut self, choices: &[Rc<Expr>], ty: TypeId) -> Result<Vec<(i128, i128)>> {
        let named = choices.iter().filter(|choice| !matches!(choice.kind, ExprKind::Others));
        let range = |choice: &Rc<Expr>| {
            let range = self.choice(choice, ty, &mut Code::default())?;
            range.integers().ok_or_else(|| choice.span.error("expected a static choice"))
        };
        named.map(range).collect()
    }
}
