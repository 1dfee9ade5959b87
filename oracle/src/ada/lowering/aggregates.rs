//! Aggregates (RM 4.3).

use super::Lowering;
use super::writer::{AT_MOST, EQUAL, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
use crate::machine::code::Op;

/// A discrete value and so many more, whether or not its type has that.
fn plus(value: &Expr, count: i128) -> Expr {
    let sum = ExprKind::Binary(Binary::Add, value.clone(), Expr::whole(count, UNIVERSAL_INTEGER));
    value
        .integer()
        .map_or(Expr::of(sum, UNIVERSAL_INTEGER), |known| Expr::whole(known + count, UNIVERSAL_INTEGER))
}

fn choices(row: &ArrayAggregate) -> impl Iterator<Item = &Range> {
    row.named.iter().flat_map(|(ranges, _)| ranges)
}

/// From the least choice to the greatest.
fn named_bounds(row: &ArrayAggregate) -> Option<Range> {
    let low = choices(row).map(|range| &range.low).min_by_key(|low| low.integer())?;
    let high = choices(row).map(|range| &range.high).max_by_key(|high| high.integer())?;
    Some(Range { low: low.clone(), high: high.clone() })
}

impl Lowering<'_> {
    pub(super) fn array_aggregate(&mut self, aggregate: &ArrayAggregate, ty: TypeId) {
        let Class::Array(array) = self.class(ty) else { return };
        let mut shape = Vec::new();
        self.check_row(aggregate, array, &mut shape);
        self.row(aggregate, ty, array);
        // It may have no rows to show the bounds of its inner dimensions.
        if array.indices.len() > 1 && shape.len() == array.indices.len() {
            shape.iter().for_each(|range| emit!(self, range));
            emit!(self, Op::Slide(shape.len()));
        }
    }

    /// RM 4.3.3(24-27).
    fn row_bounds(&self, row: &ArrayAggregate, array: &Array) -> Range {
        if let Some(bounds) =
            row.context.clone().filter(|_| row.others.is_some()).or_else(|| named_bounds(row))
        {
            return bounds;
        }
        let low =
            row.context.clone().unwrap_or_else(|| self.program.range(&array.indices[row.dimension])).low;
        Range { high: plus(&low, row.positional.len() as i128 - 1), low }
    }

    /// Checks the bounds of a row against its index subtype, and against those of the other rows.
    fn check_row(&mut self, row: &ArrayAggregate, array: &Array, shape: &mut Vec<Range>) {
        let (bounds, index) = (self.row_bounds(row, array), &array.indices[row.dimension]);
        if let Some(named) = named_bounds(row).filter(|named| row.others.is_some() && !bounds.covers(named)) {
            let reason = Op::Require("index check failed");
            emit!(
                self,
                &bounds.low,
                &named.low,
                AT_MOST,
                reason.clone(),
                &named.high,
                &bounds.high,
                AT_MOST,
                reason
            );
        }
        match shape.get(row.dimension) {
            Some(first) if first.covers(&bounds) && bounds.covers(first) => {}
            Some(first) => {
                let reason = Op::Require("length check failed");
                emit!(
                    self,
                    &first.low,
                    &bounds.low,
                    EQUAL,
                    reason.clone(),
                    &first.high,
                    &bounds.high,
                    EQUAL,
                    reason
                );
            }
            None => {
                if row.others.is_none() && !self.program.range(index).covers(&bounds) {
                    emit!(self, &bounds);
                    self.check_bounds(index);
                }
                // A null string needs a bound below its first (RM 4.2(11)).
                if row.others.is_none() && row.named.is_empty() && row.positional.is_empty() {
                    emit!(
                        self,
                        &bounds.high,
                        &self.program.range(&Subtype::base(index.ty)),
                        Op::CheckRange,
                        Op::Pop
                    );
                }
                shape.push(bounds);
            }
        }
        for element in
            row.positional.iter().chain(row.named.iter().map(|(_, element)| element)).chain(&row.others)
        {
            if let Element::Row(inner) = element {
                self.check_row(inner, array, shape);
            }
        }
    }

    fn row(&mut self, row: &ArrayAggregate, ty: TypeId, array: &Array) {
        let bounds = self.row_bounds(row, array);
        emit!(self, &bounds, Op::NewArray);
        for element in &row.positional {
            self.element(element, ty, array);
            emit!(self, Op::Append);
        }
        let rest: Vec<_> = row
            .named
            .iter()
            .map(|(ranges, element)| (&ranges[..], element))
            .chain(row.others.iter().map(|it| (&[][..], it)))
            .collect();
        let Some(((_, last), tested)) = rest.split_last() else { return };
        if let (Element::Value(value), []) = (last, tested)
            && value.exact().is_some()
        {
            return emit!(self, value, Op::Fill);
        }
        emit!(self, &plus(&bounds.low, row.positional.len() as i128), &bounds.high);
        self.each_index(false, |this, index| {
            this.slots.extend(row.indices.iter().map(|&object| (object, Slot::Value(index))));
            let done = this.label();
            for (ranges, element) in tested {
                let (chosen, next) = (this.label(), this.label());
                ranges
                    .iter()
                    .for_each(|range| emit!(this, index, range, Op::Within, Op::JumpIf(true, chosen)));
                emit!(this, Op::Jump(next));
                this.mark(chosen);
                this.element(element, ty, array);
                emit!(this, Op::Jump(done));
                this.mark(next);
            }
            this.element(last, ty, array);
            this.mark(done);
            emit!(this, Op::Append);
        });
    }

    fn element(&mut self, element: &Element, ty: TypeId, array: &Array) {
        match (element, &self.ty(ty).default) {
            (Element::Row(row), _) => self.row(row, ty, array),
            (Element::Value(value), _) | (Element::Default, Some(value)) => {
                self.owned(value, &array.component)
            }
            (Element::Default, None) => self.movable_default(&array.component),
        }
    }

    pub(super) fn record_aggregate(&mut self, aggregate: &RecordAggregate, ty: TypeId) {
        let record = self.ty(ty);
        aggregate.discriminants.iter().flatten().for_each(|value| emit!(self, value));
        self.with_discriminants(ty, |this| {
            if aggregate.discriminants.is_some() {
                this.receive_discriminants(record);
            }
            let inherited = aggregate
                .ancestor
                .as_ref()
                .map(|(subtype, value)| this.ancestor_part(subtype, value.as_ref(), aggregate, record));
            if inherited.is_some() {
                this.tag(ty);
                emit!(this, Op::Retag(record.components.len()));
            }
            for (position, (component, given)) in
                record.components.iter().zip(&aggregate.components).enumerate().skip(inherited.unwrap_or(0))
            {
                this.given(component, given, ty);
                emit!(this, inherited.map(|_| Op::Replace(position)));
            }
            emit!(this, inherited.is_none().then_some(Op::Pack(record.components.len())));
        });
        self.mould(&Subtype::base(ty), true);
    }

    /// `→ value`. Gives the number of its components.
    fn ancestor_part(
        &mut self,
        subtype: &Subtype,
        value: Option<&Expr>,
        aggregate: &RecordAggregate,
        record: &Type,
    ) -> usize {
        let ancestor = self.ty(subtype.ty);
        let named = |object| Expr::new(ExprKind::Object(object), self.program[object].subtype.clone());
        let values = ancestor.discriminants.iter().map(|discriminant| named(discriminant.object)).collect();
        let constrained = Subtype::limited(
            subtype.ty,
            Limits { constraint: Constraint::Discriminants(values), ..Limits::default() },
        );
        let has_them = aggregate.discriminants.is_some() && !ancestor.discriminants.is_empty();
        match (value, &self.program.limits(subtype).constraint) {
            (Some(value), _) => self.owned(value, subtype),
            (None, Constraint::None) if has_them => self.movable_default(&constrained),
            (None, _) => self.movable_default(subtype),
        }
        if has_them {
            self.require(subtype, &constrained, false);
        } else if aggregate.discriminants.is_none() {
            let part = self.stash();
            self.read_discriminants(Slot::Value(part), record);
            emit!(self, part);
        }
        ancestor.components.len()
    }

    fn given(&mut self, component: &Component, given: &Given, ty: TypeId) {
        match (&component.role, given) {
            (Role::Tag, _) => self.tag(ty),
            (Role::Discriminant(object), _) => {
                let slot = self.slot(*object);
                self.value_of(slot);
            }
            (Role::Data { .. }, Given::Elsewhere) => emit!(self, Value::Null),
            (Role::Data { names_whole: true, .. }, _) => {
                self.refuse("aggregates for a type whose components name their own record")
            }
            (Role::Data { checks, default, .. }, _) => {
                self.nested_statements(checks);
                match (given, default) {
                    (Given::Value(value), _) | (_, Some(value)) => self.owned(value, &component.subtype),
                    _ => self.movable_default(&component.subtype),
                }
            }
        }
    }
}
