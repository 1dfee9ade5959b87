//! Aggregates and string literals (RM 4.2, 4.3).

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Lowerer;
use super::code::{ADD, AT_MOST, Code, EQUAL, code};
use super::conditions::among;
use super::loops::Counter;
use super::operators::binary;
use super::term::{Form, Range, Term};
use super::types::{Array, Class, Component, Subtype};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{Association, Expr, ExprKind};
use crate::machine::Value;
use crate::machine::code::Op;
use crate::machine::number::{Domain, Operator};

/// One dimension of an array that is being built.
#[derive(Clone, Copy)]
struct Row<'a> {
    array: &'a Array,
    /// The bounds that the context gives.
    bounds: Option<&'a [Range]>,
    dimension: usize,
    span: Span,
}

/// The bounds of an array aggregate, which are all evaluated before any component is.
#[derive(Default)]
struct Shape {
    setup: Code,
    /// Those of each dimension's first subaggregate.
    bounds: BTreeMap<usize, Range>,
}

impl Row<'_> {
    fn index(&self) -> &Subtype {
        &self.array.indices[self.dimension]
    }

    fn given(&self) -> Option<&Range> {
        self.bounds.map(|bounds| &bounds[self.dimension])
    }
}

impl Lowerer<'_> {
    pub(super) fn aggregate(&mut self, parts: &[Association], context: &Subtype, span: Span) -> Result<Code> {
        if self.types.has_tasks(context.ty) {
            return Err(span.unsupported("aggregates that hold tasks"));
        }
        match self.view(context.ty) {
            Class::Array(array) => {
                let bounds = self.types.bounds(context);
                let (row, mut shape) =
                    (Row { array: &array, bounds: bounds.as_deref(), dimension: 0, span }, Shape::default());
                let value = self.row(parts, row, &mut shape)?;
                Ok(code![shape.setup, value, all_bounds(&shape.bounds.into_values().collect::<Vec<_>>())])
            }
            Class::Record(record) => self.record_aggregate(
                parts,
                &record.components,
                self.types[context.ty].discriminants.len(),
                span,
            ),
            _ => Err(span.error("expected an array or a record type")),
        }
    }

    pub(super) fn string(&mut self, characters: &[u8], context: &Subtype, span: Span) -> Result<Code> {
        let Class::Array(array) = self.view(context.ty) else {
            return Err(span.error("expected a string type"));
        };
        let bounds = self.types.bounds(context);
        let (row, mut shape) =
            (Row { array: &array, bounds: bounds.as_deref(), dimension: 0, span }, Shape::default());
        let value = self.string_row(characters, row, &mut shape)?;
        Ok(code![shape.setup, value])
    }

    fn string_row(&mut self, characters: &[u8], row: Row<'_>, shape: &mut Shape) -> Result<Code> {
        self.spend(4 * characters.len(), row.span)?;
        let range = self.positional_bounds(characters.len(), row, shape);
        self.note_bounds(&range, row, shape);
        let (component, class) = (&row.array.component, self.view(row.array.component.ty));
        if matches!(class, Class::Character) && self.types.range(component).covers(&class.base_range()) {
            let moved = (range.low.integer() != Some(1)).then(|| code![range.low, Op::Rebase]);
            return Ok(code![Value::string(characters), moved]);
        }
        let mut value = code![range, Op::NewArray];
        for &character in characters {
            self.spend(class.base_range().high.integer().map_or(0, |last| last as usize / 16), row.span)?;
            let literal = format!("'{}'", char::from(character));
            let position = match &class {
                Class::Enumeration(literals) => literals.iter().position(|known| *known == literal),
                _ => Some(character.into()),
            };
            let position =
                position.ok_or_else(|| row.span.error(format!("the component type has no {literal}")))?;
            let item = self.check(Term::new(component.ty, Form::int(position as u64)), component);
            value.add(&code![item, Op::Append]);
        }
        Ok(value)
    }

    fn positional_bounds(&mut self, length: usize, row: Row<'_>, shape: &mut Shape) -> Range {
        let low = row.given().map_or_else(|| self.types.range(row.index()).low, |range| range.low.clone());
        let high = binary(Operator::Add, Domain::Signed(64), &low, &Form::int(length as i128 - 1));
        Range { low, high: self.keep(high, &mut shape.setup) }
    }

    /// Checks the bounds of a row against its index subtype, and against those of the other rows.
    fn note_bounds(&self, range: &Range, row: Row<'_>, shape: &mut Shape) {
        match shape.bounds.get(&row.dimension) {
            None => {
                shape.setup.add(&self.check_bounds(range, row.index()));
                shape.bounds.insert(row.dimension, range.clone());
            }
            Some(first) if first.integers().is_some() && first.integers() == range.integers() => {}
            Some(first) => {
                let same = |one, other| code![one, other, EQUAL, Op::Require("length check failed")];
                shape.setup.add(&code![same(&first.low, &range.low), same(&first.high, &range.high)]);
            }
        }
    }

    /// One component of a row, which is itself a row in all but the last dimension.
    fn item(&mut self, expr: &Rc<Expr>, row: Row<'_>, shape: &mut Shape) -> Result<Code> {
        let inner = Row { dimension: row.dimension + 1, span: expr.span, ..row };
        match &expr.kind {
            ExprKind::Box if inner.dimension == row.array.indices.len() => {
                self.default_value(&row.array.component, None)
            }
            _ if inner.dimension == row.array.indices.len() => {
                Ok(code![self.expect(expr, row.array.component.clone())?])
            }
            ExprKind::Aggregate(parts) => self.row(parts, inner, shape),
            ExprKind::String(characters, _) if inner.dimension + 1 == row.array.indices.len() => {
                self.string_row(characters, inner, shape)
            }
            _ => Err(expr.span.error("expected an aggregate for the next dimension")),
        }
    }

    fn row(&mut self, parts: &[Association], row: Row<'_>, shape: &mut Shape) -> Result<Code> {
        let (others, parts) = match parts.split_last() {
            Some((last, before)) if last.is_others() => (Some(self.item(&last.value, row, shape)?), before),
            _ => (None, parts),
        };
        let given = match (&others, row.given()) {
            (Some(_), None) => return Err(row.span.error("`others` needs bounds from its context")),
            (others, given) => given.filter(|_| others.is_some()).cloned(),
        };
        if parts.iter().any(|part| !part.choices.is_empty()) {
            return self.named_row(parts, others.zip(given), row, shape);
        }
        let range = given.unwrap_or_else(|| self.positional_bounds(parts.len(), row, shape));
        self.note_bounds(&range, row, shape);
        let mut value = code![range, Op::NewArray];
        for part in parts {
            value.add(&code![self.item(&part.value, row, shape)?, Op::Append]);
        }
        if let Some(others) = others {
            let low = self.keep(Form::Value(code![range.low, parts.len() as i64, ADD]), &mut value);
            value.add(&self.fill(&Range { low, ..range }, |_, _| Ok(others))?);
        }
        Ok(value)
    }

    fn named_row(
        &mut self,
        parts: &[Association],
        others: Option<(Code, Range)>,
        row: Row<'_>,
        shape: &mut Shape,
    ) -> Result<Code> {
        let ty = row.index().ty;
        if let ([Association { choices, value }], None) = (parts, &others)
            && let [choice] = &choices[..]
        {
            let range = self.choice(choice, ty, &mut shape.setup)?;
            self.note_bounds(&range, row, shape);
            let item = self.item(value, row, shape)?;
            return Ok(code![range, Op::NewArray, self.fill(&range, |_, _| Ok(item))?]);
        }
        let (mut cases, mut all) = (Vec::new(), Vec::new());
        for part in parts {
            let ranges = self.static_choices(&part.choices, ty)?;
            all.extend(ranges.iter().copied().filter(|(low, high)| low <= high));
            cases.push((ranges, self.item(&part.value, row, shape)?));
        }
        all.sort_unstable();
        let follows =
            |pair: &[(i128, i128)]| pair[0].1 < pair[1].0 && (others.is_some() || pair[0].1 + 1 == pair[1].0);
        let sound = all.windows(2).all(follows) && cases.iter().all(|(ranges, _)| !ranges.is_empty());
        let (Some(first), Some(last), true) = (all.first(), all.last(), sound) else {
            return Err(row.span.error("these choices must name each index once"));
        };
        let named = Range::of(first.0, last.1);
        let (otherwise, range) = others.unwrap_or_else(|| (code![Value::Unset], named.clone()));
        if !range.covers(&named) {
            shape.setup.add(&code![range.low, named.low, AT_MOST, Op::Require("index check failed")]);
            shape.setup.add(&code![named.high, range.high, AT_MOST, Op::Require("index check failed")]);
        }
        let items = self.fill(&range, |_, index| {
            let cases = cases.into_iter().map(|(ranges, item)| (among(index, &ranges), item));
            Ok(Code::first_of(cases.collect(), otherwise))
        })?;
        self.note_bounds(&range, row, shape);
        Ok(code![range, Op::NewArray, items])
    }

    /// Completes the array on the stack with a component for each index in the range.
    pub(super) fn fill(
        &mut self,
        range: &Range,
        item: impl FnOnce(&mut Self, &Form) -> Result<Code>,
    ) -> Result<Code> {
        let index = self.temporary();
        let item = item(self, &Form::Variable(index))?;
        if item.is_constant() {
            return Ok(code![item, Op::Fill]);
        }
        let counter = Counter::new(index, range, false);
        Ok(code![counter.start, Code::repeat(code![item, Op::Append, counter.advance])])
    }

    fn record_aggregate(
        &mut self,
        parts: &[Association],
        components: &[Component],
        discriminants: usize,
        span: Span,
    ) -> Result<Code> {
        self.spend(components.len() * parts.len() / 16, span)?;
        let mut positional = parts.iter().filter(|part| part.choices.is_empty());
        let mut unused: Vec<_> =
            parts.iter().filter(|part| !part.is_others()).flat_map(|part| &part.choices).collect();
        let (mut value, mut known) = (Code::default(), Vec::<Form>::new());
        for component in components {
            let mut present = true;
            for variant in &component.variants {
                let governor = known[variant.discriminant].integer();
                present = present
                    && variant.holds(
                        governor.ok_or_else(|| span.error("a variant's discriminant must be static here"))?,
                    );
            }
            if !present {
                value.add(&Value::Null);
                continue;
            }
            let names_it =
                |choice: &Rc<Expr>| choice.last_name().is_some_and(|name| name.key == component.name.key);
            let part = positional.next().or_else(|| {
                unused.retain(|choice| !names_it(choice));
                parts.iter().find(|part| part.is_others() || part.choices.iter().any(names_it))
            });
            let part = part
                .ok_or_else(|| span.error(format!("this aggregate has no value for `{}`", component.name)))?;
            let form = match part.value.kind {
                ExprKind::Box => self.component_default(component, &known, None)?,
                _ => {
                    let checks = self.dependent_checks(&component.subtype, &known);
                    self.expect(&part.value, component.subtype.bind(&known))?.form.after(checks)
                }
            };
            if known.len() < discriminants {
                known.push(self.keep(form, &mut value));
                value.add(&known.last());
            } else {
                value.add(&form);
            }
        }
        match positional.next().map(|part| &part.value).or(unused.first().copied()) {
            Some(extra) => Err(extra.span.error("the record has no component for this")),
            None => Ok(code![value, Op::Pack(components.len())]),
        }
    }
}

/// Gives the array on the stack the bounds of its inner dimensions, which it may have no rows to show.
pub fn all_bounds(bounds: &[Range]) -> Option<Code> {
    (bounds.len() > 1).then(|| code![bounds, Op::Slide(bounds.len())])
}
