//! Subtype indications and ranges (RM 3.2.2).
//!
//! A bound that is not static is evaluated once, by code that is added to `setup`.

use std::rc::Rc;

use super::Lowerer;
use super::calls::arrange;
use super::code::{Code, code};
use super::scope::Entity;
use super::term::{Form, Range, Term};
use super::types::{Access, Class, Constraint, INTEGER, Subtype, TypeId, UNIVERSAL_INTEGER};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{Association, Expr, ExprKind};
use crate::machine::code::Op;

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
                let range = self.discrete_range(range, Some(parent.ty), setup)?;
                setup.add(&self.check_bounds(&self.types.range(&range), &parent));
                Ok(Subtype::ranging(parent.ty, self.types.range(&range)))
            }
            ExprKind::Apply(mark, parts) => {
                let parent = self.subtype_mark(mark)?;
                let constraint =
                    self.composite_constraint(self.designated(parent.ty), parts, setup, expr.span)?;
                let subtype = Subtype { constraint, ..parent };
                if !subtype.depends_on_discriminant() {
                    setup.add(&self.compatibility(&subtype));
                }
                Ok(subtype)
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
            let range = |(part, index): (&Association, &Subtype)| {
                self.discrete_range(&part.value, Some(index.ty), setup).map(|range| self.types.range(&range))
            };
            return Ok(Constraint::Indices(
                parts.iter().zip(&array.indices).map(range).collect::<Result<_>>()?,
            ));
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
            .map(|(value, discriminant)| self.bound(value, discriminant.subtype.ty, setup));
        Ok(Constraint::Discriminants(forms.collect::<Result<_>>()?))
    }

    /// One value in a constraint.
    fn bound(&mut self, expr: &Rc<Expr>, ty: TypeId, setup: &mut Code) -> Result<Form> {
        let value = self.expect(expr, ty)?;
        Ok(self.keep(value.form, setup))
    }

    /// Raises `Constraint_Error` unless a composite constraint suits its type (RM 3.6.1, 3.7.1).
    fn compatibility(&mut self, subtype: &Subtype) -> Code {
        let ty = self.designated(subtype.ty);
        match (&subtype.constraint, &self.types[ty].class) {
            (Constraint::Indices(all), Class::Array(array)) => {
                code![
                    all.iter()
                        .zip(&array.indices)
                        .map(|(range, index)| self.check_bounds(range, index))
                        .collect::<Vec<_>>()
                ]
            }
            (Constraint::Discriminants(all), _) => {
                let mut checks = Code::default();
                for (value, discriminant) in all.iter().zip(&*self.types[ty].discriminants.clone()) {
                    let checked =
                        self.check(Term::new(discriminant.subtype.ty, value.clone()), &discriminant.subtype);
                    checks.add(&(checked.size() > 1).then(|| code![checked, Op::Pop]));
                }
                checks
            }
            _ => Code::default(),
        }
    }

    /// The checks of a component's constraint that had to wait for the values of the discriminants.
    pub(super) fn dependent_checks(&mut self, subtype: &Subtype, discriminants: &[Form]) -> Code {
        if subtype.depends_on_discriminant() {
            self.compatibility(&subtype.bind(discriminants))
        } else {
            Code::default()
        }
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
            let range = Range { low: self.bound(low, ty, setup)?, high: self.bound(high, ty, setup)? };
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
        let value = self.bound(expr, ty, setup)?;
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
