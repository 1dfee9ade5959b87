//! Subtype indications, constraints and ranges (RM 3.2.2, 3.5, 3.6.1, 3.7.1).

use super::Analyser;
use super::attributes::range_attribute;
use super::fold;
use super::names::last_name;
use super::program::*;
use super::resolve::prefer;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, Association, ExprKind as Syntax};

impl<'s> Analyser<'s> {
    /// Elaborates a subtype indication, or the definition of an anonymous type.
    pub(super) fn subtype_indication(&mut self, expr: &'s syntax::Expr) -> Result<Subtype> {
        let (mark, mut limits) = match &expr.kind {
            Syntax::Access(_) | Syntax::Array { .. } => return self.anonymous_type(expr, true),
            Syntax::NotNull(mark)
            | Syntax::Ranged(mark, _)
            | Syntax::Accuracy { mark, .. }
            | Syntax::Apply(mark, _) => {
                let mark = self.subtype_indication(mark)?;
                let limits = Limits::clone(self.program.limits(&mark));
                (mark, limits)
            }
            _ => return self.subtype_mark(expr),
        };
        match &expr.kind {
            Syntax::Ranged(_, range) => {
                limits.constraint = Constraint::Range(self.range_constraint(range, &mark)?)
            }
            Syntax::Accuracy { value, digits, .. } => {
                let (asked, class) = (self.static_number(value)?, &self.program[mark.ty].class);
                let is_compatible = match (class, digits, &limits.accuracy) {
                    (Class::Fixed(_), true, _) => {
                        return Err(value.span.unsupported("a digits constraint on a decimal type"));
                    }
                    (Class::Fixed(fixed), _, own) => asked >= *own.as_ref().unwrap_or(&fixed.delta),
                    (_, _, own) => own.as_ref().is_none_or(|own| asked <= *own),
                };
                self.emit(StatementKind::Check(Expr::truth(is_compatible), "range check failed"));
                limits.accuracy = Some(asked);
            }
            Syntax::Apply(_, parts) => {
                let constrained = self.designated(mark.ty);
                limits.constraint = match self.array(constrained) {
                    Some(array) => self.index_constraint(parts, &array, expr.span)?,
                    None => self.discriminant_constraint(parts, constrained, expr.span)?,
                };
            }
            _ => limits.not_null = true,
        }
        Ok(Subtype::limited(mark.ty, limits))
    }

    pub(super) fn static_number(&mut self, expr: &'s syntax::Expr) -> Result<Exact> {
        self.static_value(expr, Class::is_numeric)
    }

    pub(super) fn static_value(
        &mut self,
        expr: &'s syntax::Expr,
        suits: fn(&Class) -> bool,
    ) -> Result<Exact> {
        let value = self.alone(expr, "a number of the right kind", suits)?;
        value.exact().cloned().ok_or_else(|| expr.span.error("expected a static value"))
    }

    pub(super) fn range_constraint(&mut self, range: &'s syntax::Expr, parent: &Subtype) -> Result<Range> {
        let (_, range) = self.kept_range(range, Some(parent.ty))?;
        self.check_compatible(&range, parent, self.is_per_object(&Constraint::Range(range.clone())));
        Ok(range)
    }

    /// A range that is not null must lie within the subtype (RM 3.5(8)).
    fn check_compatible(&mut self, range: &Range, parent: &Subtype, waits: bool) {
        let Constraint::Range(outer) = self.program.limits(parent).constraint.clone() else { return };
        if !outer.covers(range) {
            let [low, high] =
                [&range.low, &range.high].map(|bound| fold::within(bound.clone(), outer.clone()));
            let is_null = fold::compare(Comparison::Greater, range.low.clone(), range.high.clone());
            let compatible = fold::any([is_null, fold::short_circuit(false, low, high)]);

            self.emit_check(StatementKind::Check(compatible, "range check failed"), waits);
        }
    }

    /// A check on a constraint is made where it is written, unless it `waits` for each object's discriminants.
    fn emit_check(&mut self, kind: StatementKind, waits: bool) {
        match &mut self.record {
            Some(record) if waits && !self.in_expression => {
                record.checks.push(Statement { kind, span: self.span })
            }
            _ => self.emit(kind),
        }
    }

    /// Whether a component's constraint depends on the object that the component is in (RM 3.8(18)).
    pub(super) fn is_per_object(&self, constraint: &Constraint) -> bool {
        let varies = |value: &Expr| match *value.kind {
            ExprKind::Static(_) => false,
            ExprKind::Object(object) => self.program[object].owner.is_none(),
            _ => true,
        };
        match constraint {
            Constraint::None => false,
            Constraint::Range(range) => varies(&range.low) || varies(&range.high),
            Constraint::Index(ranges) => ranges.iter().any(|range| varies(&range.low) || varies(&range.high)),
            Constraint::Discriminants(values) => values.iter().any(varies),
        }
    }

    fn index_constraint(
        &mut self,
        parts: &'s [Association],
        array: &Array,
        span: Span,
    ) -> Result<Constraint> {
        if parts.len() != array.indices.len() {
            return Err(span.error("expected a range for each dimension"));
        }
        let mut ranges = Vec::new();
        for (part, index) in parts.iter().zip(&array.indices) {
            let subtype = self.discrete_range(&part.value, Some(index.ty))?;
            ranges.push(self.program.range(&subtype));
        }
        let waits = self.is_per_object(&Constraint::Index(ranges.clone()));
        ranges
            .iter()
            .zip(&array.indices)
            .for_each(|(range, index)| self.check_compatible(range, index, waits));
        Ok(Constraint::Index(ranges))
    }

    fn discriminant_constraint(
        &mut self,
        parts: &'s [Association],
        ty: TypeId,
        span: Span,
    ) -> Result<Constraint> {
        let discriminants = self.discriminants(self.seen(self.program.specific(ty)));
        if discriminants.is_empty() {
            return Err(span.error("this type has neither indices nor discriminants"));
        }
        let (mut values, mut checks, first) = (Vec::new(), Vec::new(), self.dependence());
        for (position, &discriminant) in discriminants.iter().enumerate() {
            let Object { name, subtype, .. } = &self.program[discriminant];
            let names_it = |choice| last_name(choice).is_some_and(|it| it.key == name.to_lowercase());
            let positional = parts.get(position).filter(|part| part.choices.is_empty());
            let part = positional.or_else(|| parts.iter().find(|part| part.choices.iter().any(names_it)));
            let part = part.ok_or_else(|| span.error(format!("the discriminant `{name}` needs a value")))?;

            let (subtype, before) = (subtype.clone(), self.dependence());
            let value = self.expect_type(&part.value, subtype.ty)?;
            let value = if self.dependence() == before { self.keep(value) } else { value };
            let checked = self.convert(value.clone(), &subtype);
            checks.extend(
                matches!(*checked.kind, ExprKind::Convert(_)).then_some(StatementKind::Evaluate(checked)),
            );
            values.push(value);
        }
        let waits = self.dependence() != first;
        checks.into_iter().for_each(|check| self.emit_check(check, waits));
        Ok(Constraint::Discriminants(values))
    }

    /// Whether it is a range or a subtype, as opposed to a value.
    pub(super) fn is_range(&mut self, expr: &'s syntax::Expr) -> Result<bool> {
        Ok(matches!(expr.kind, Syntax::Range(..) | Syntax::Ranged(..))
            || range_attribute(expr).is_some()
            || self.as_subtype(expr)?.is_some())
    }

    /// The types that a range, a subtype or a value can have, whatever its context.
    pub(super) fn range_types(&mut self, expr: &'s syntax::Expr) -> Result<Vec<TypeId>> {
        if let Some((prefix, dimension)) = range_attribute(expr) {
            let (whole, dimension) = (self.measured(prefix)?, self.dimension(dimension)?);
            return Ok(vec![self.seen(self.bound(&whole, dimension, Bound::First, expr.span)?.ty())]);
        }
        Ok(match (&expr.kind, self.as_subtype(expr)?) {
            (_, Some(subtype)) => vec![self.seen(subtype.ty)],
            (Syntax::Ranged(mark, _), _) => self.range_types(mark)?,
            (Syntax::Range(low, high), _) => [self.types_of(low)?, self.types_of(high)?].concat(),
            _ => self.types_of(expr)?,
        })
    }

    pub(super) fn range_accepts(&mut self, expr: &'s syntax::Expr, ty: TypeId) -> Result<bool> {
        match &expr.kind {
            Syntax::Range(low, high) => Ok(self.accepts(low, ty)? && self.accepts(high, ty)?),
            _ if self.is_range(expr)? => Ok(self.range_types(expr)?.iter().any(|&own| self.same(own, ty))),
            _ => self.accepts(expr, ty),
        }
    }

    /// The type of a range that has no context.
    pub(super) fn range_type(&mut self, expr: &'s syntax::Expr, place: &syntax::Expr) -> Result<TypeId> {
        let mut types = Vec::new();
        let candidates = self.range_types(expr)?;
        for ty in if candidates.is_empty() { vec![CHARACTER] } else { candidates } {
            if !types.contains(&ty) && self.view(ty).is_scalar() && self.range_accepts(expr, ty)? {
                types.push(ty);
            }
        }
        prefer(&mut types, |&ty| self.view(ty).is_discrete());
        prefer(&mut types, |&ty| ty == UNIVERSAL_INTEGER);
        match types[..] {
            [ty] => Ok(ty),
            [] => Err(place.span.error("expected a range whose bounds have one scalar type")),
            _ => Err(place.span.error("this range is ambiguous")),
        }
    }

    /// The type and bounds of `Low .. High` or `Prefix'Range`. The low bound is to be evaluated first.
    pub(super) fn range(&mut self, expr: &'s syntax::Expr, ty: Option<TypeId>) -> Result<(TypeId, Range)> {
        if let Some((prefix, dimension)) = range_attribute(expr) {
            let (subtype, array) = self.complete(|this| this.measured(prefix))?;
            let whole = (subtype, array.map(|array| self.hold(array)));
            let dimension = self.dimension(dimension)?;
            let [low, high] =
                [Bound::First, Bound::Last].map(|bound| self.bound(&whole, dimension, bound, expr.span));
            let range = Range { low: low?, high: high? };
            return Ok((ty.unwrap_or(range.low.ty()), range));
        }
        let Syntax::Range(low, high) = &expr.kind else { return Err(expr.span.error("expected a range")) };
        self.complete(|this| {
            let ty = match ty {
                Some(ty) => ty,
                None => Some(this.range_type(expr, expr)?)
                    .filter(|&ty| ty != UNIVERSAL_INTEGER)
                    .unwrap_or(INTEGER),
            };
            Ok((ty, Range { low: this.expect_type(low, ty)?, high: this.expect_type(high, ty)? }))
        })
    }

    fn kept_range(&mut self, expr: &'s syntax::Expr, ty: Option<TypeId>) -> Result<(TypeId, Range)> {
        let (ty, Range { low, high }) = self.range(expr, ty)?;
        Ok((ty, Range { low: self.keep(low), high: self.keep(high) }))
    }

    pub(super) fn discrete_range(&mut self, expr: &'s syntax::Expr, ty: Option<TypeId>) -> Result<Subtype> {
        if matches!(expr.kind, Syntax::Range(..)) || range_attribute(expr).is_some() {
            let (ty, range) = self.kept_range(expr, ty)?;
            return Ok(Subtype::ranging(ty, range));
        }
        let subtype = self.subtype_indication(expr)?;
        match self.program[subtype.ty].class.is_discrete() {
            true => Ok(subtype),
            false => Err(expr.span.error("expected a discrete range")),
        }
    }
}
