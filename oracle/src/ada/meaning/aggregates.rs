//! Aggregates and string literals (RM 4.2, 4.3).

use super::Analyser;
use super::names::last_name;
use super::program::*;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, Association, ExprKind as Syntax};

pub fn is_others(choices: &[syntax::Expr]) -> bool {
    matches!(choices, [syntax::Expr { kind: Syntax::Others, .. }])
}

/// The associations of a record aggregate that no component has taken yet.
struct Supply<'s> {
    parts: &'s [Association],
    positional: usize,
    unused: Vec<&'s syntax::Expr>,
}

impl<'s> Supply<'s> {
    fn new(parts: &'s [Association]) -> Self {
        let unused = parts.iter().filter(|part| !is_others(&part.choices)).flat_map(|part| &part.choices);
        Self { parts, positional: 0, unused: unused.collect() }
    }

    fn take(&mut self, name: &str, span: Span) -> Result<&'s syntax::Expr> {
        if let Some(part) = self.parts.get(self.positional).filter(|part| part.choices.is_empty()) {
            self.positional += 1;
            return Ok(&part.value);
        }
        let key = name.to_lowercase();
        let names_it = |choice: &syntax::Expr| last_name(choice).is_some_and(|name| name.key == key);
        self.unused.retain(|choice| !names_it(choice));
        let part =
            self.parts.iter().find(|part| is_others(&part.choices) || part.choices.iter().any(names_it));
        Ok(&part.ok_or_else(|| span.error(format!("there is no value for `{name}` here")))?.value)
    }

    fn finish(self) -> Result<()> {
        let extra = self.parts.get(self.positional).filter(|part| part.choices.is_empty());
        match extra.map(|part| &part.value).or(self.unused.first().copied()) {
            Some(extra) => Err(extra.span.error("the record has no component for this")),
            None => Ok(()),
        }
    }
}

impl<'s> Analyser<'s> {
    pub(super) fn aggregate(
        &mut self,
        ancestor: Option<&'s syntax::Expr>,
        parts: &'s [Association],
        wanted: &Subtype,
        span: Span,
    ) -> Result<Expr> {
        let kind = match self.array(wanted.ty) {
            Some(array) => ExprKind::Array(self.row(parts, &array, wanted, 0)?),
            None => ExprKind::Record(self.record_aggregate(ancestor, parts, self.seen(wanted.ty), span)?),
        };
        Ok(Expr::of(kind, wanted.ty))
    }

    pub(super) fn string(&mut self, characters: &[u8], wanted: &Subtype, span: Span) -> Result<Expr> {
        let array = self.array(wanted.ty).ok_or_else(|| span.error("expected a string type"))?;
        let first = self.program.bounds(wanted).map_or(Some(1), |bounds| bounds[0].low.integer());
        if self.program.real(wanted.ty) == STRING && first == Some(1) {
            return Ok(Expr::of(ExprKind::Text(characters.to_vec()), wanted.ty));
        }
        Ok(Expr::of(ExprKind::Array(self.string_row(characters, &array, wanted, 0, span)?), wanted.ty))
    }

    fn empty_row(&self, wanted: &Subtype, dimension: usize) -> ArrayAggregate {
        let context = self.program.bounds(wanted).map(|bounds| bounds[dimension].clone());
        let (positional, named, indices) = (Vec::new(), Vec::new(), Vec::new());
        ArrayAggregate { dimension, context, positional, named, others: None, indices }
    }

    fn string_row(
        &mut self,
        characters: &[u8],
        array: &Array,
        wanted: &Subtype,
        dimension: usize,
        span: Span,
    ) -> Result<ArrayAggregate> {
        self.spend(characters.len(), span)?;
        let mut row = self.empty_row(wanted, dimension);
        for character in characters.iter().copied().map(char::from) {
            let position = self.character(array.component.ty, character);
            let position =
                position.ok_or_else(|| span.error(format!("the component type has no '{character}'")))?;
            let value = Expr::whole(position, array.component.ty);
            row.positional.push(Element::Value(self.convert(value, &array.component)));
        }
        Ok(row)
    }

    fn row(
        &mut self,
        parts: &'s [Association],
        array: &Array,
        wanted: &Subtype,
        dimension: usize,
    ) -> Result<ArrayAggregate> {
        let (mut row, index) = (self.empty_row(wanted, dimension), array.indices[dimension].ty);
        for Association { choices, index: parameter, value } in parts {
            let mut ranges = Vec::new();
            for choice in choices.iter().filter(|_| !is_others(choices)) {
                ranges.extend(self.choice_ranges(choice, index)?);
            }
            if let Some(name) = parameter {
                self.scopes.enter("");
                let object = self.new_object(&name.text, Subtype::base(index), ObjectKind::Constant);
                self.declare(name, Entity::Value(self.name_of(object)))?;
                row.indices.push(object);
            }
            let element = self.element(value, array, wanted, dimension + 1);
            parameter.iter().for_each(|_| self.scopes.close());
            match &choices[..] {
                [] => row.positional.push(element?),
                [others] if is_others(choices) && row.context.is_none() => {
                    return Err(others.span.error("`others` needs bounds from its context"));
                }
                _ if is_others(choices) => row.others = Some(element?),
                _ => row.named.push((ranges, element?)),
            }
        }
        let ranges = || row.named.iter().flat_map(|(ranges, _)| ranges);
        let several = ranges().count() > 1 || row.others.is_some();
        match parts.first() {
            Some(first) if several && ranges().any(|range| range.integers().is_none()) => {
                Err(first.value.span.error("these choices must be static"))
            }
            _ => Ok(row),
        }
    }

    fn element(
        &mut self,
        expr: &'s syntax::Expr,
        array: &Array,
        wanted: &Subtype,
        dimension: usize,
    ) -> Result<Element> {
        let row = match &expr.kind {
            Syntax::Box if dimension == array.indices.len() => return Ok(Element::Default),
            _ if dimension == array.indices.len() => {
                return Ok(Element::Value(self.expect(expr, &array.component)?));
            }
            Syntax::Aggregate(None, parts) => self.row(parts, array, wanted, dimension)?,
            Syntax::String(_, characters) if dimension + 1 == array.indices.len() => {
                self.string_row(characters, array, wanted, dimension, expr.span)?
            }
            _ => return Err(expr.span.error("expected an aggregate for the next dimension")),
        };
        Ok(Element::Row(Box::new(row)))
    }

    fn record_aggregate(
        &mut self,
        ancestor: Option<&'s syntax::Expr>,
        parts: &'s [Association],
        ty: TypeId,
        span: Span,
    ) -> Result<RecordAggregate> {
        let Type { components, discriminants, .. } = self.program[ty].clone();
        self.spend(components.len() * parts.len() / 16, span)?;
        let ancestor = ancestor.map(|ancestor| self.ancestor_part(ancestor)).transpose()?;
        let inherited =
            ancestor.as_ref().map_or(0, |(it, _)| self.program[self.program.real(it.ty)].components.len());
        let mut supply = Supply::new(parts);

        let ancestor_has_them = ancestor.as_ref().is_some_and(|(subtype, value)| {
            let constrained = !matches!(self.program.limits(subtype).constraint, Constraint::None);
            discriminants.first().is_some_and(|it| it.position < inherited)
                && (value.is_some() || constrained)
        });
        let mut values = Vec::new();
        for (discriminant, object) in
            discriminants.iter().zip(self.discriminants(ty)).filter(|_| !ancestor_has_them)
        {
            let Object { name, subtype, .. } = &self.program[object];
            let (given, subtype) = (supply.take(name, span)?, subtype.clone());
            values.push(match (&given.kind, &discriminant.default) {
                (Syntax::Box, Some(default)) => default.clone(),
                _ => self.expect(given, &subtype)?,
            });
        }

        let mut given = Vec::new();
        for (position, component) in components.iter().enumerate() {
            let own = position >= inherited && matches!(component.role, Role::Data { .. });
            if !own || !self.is_present(component, ty, &values, span)? {
                given.push(Given::Elsewhere);
                continue;
            }
            given.push(match supply.take(&component.name, span)? {
                syntax::Expr { kind: Syntax::Box, .. } => Given::Default,
                value => Given::Value(self.expect(value, &component.subtype)?),
            });
        }
        supply.finish()?;
        Ok(RecordAggregate {
            ancestor,
            discriminants: (!ancestor_has_them).then_some(values),
            components: given,
        })
    }

    fn ancestor_part(&mut self, ancestor: &'s syntax::Expr) -> Result<(Subtype, Option<Expr>)> {
        if let Some(subtype) = self.as_subtype(ancestor)? {
            return Ok((subtype, None));
        }
        let ty = self.sole_type(ancestor, "a tagged value", |this, ty| this.program[ty].tagged)?;
        let value = self.expect_type(ancestor, ty)?;
        Ok((value.subtype.clone(), Some(value)))
    }

    /// Whether a component is in the variants that these values of the type's discriminants choose.
    fn is_present(&self, component: &Component, ty: TypeId, values: &[Expr], span: Span) -> Result<bool> {
        let record = &self.program[ty];
        for Variant { governor, values: chosen } in &component.variants {
            let value = match record.components[*governor].role {
                Role::Discriminant(object) => discriminant_value(record, object, values),
                _ => None,
            };
            let value = value.ok_or_else(|| span.error("a variant's discriminant must be static here"))?;
            if !chosen.iter().any(|(low, high)| (*low..=*high).contains(&value)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn discriminant_value(record: &Type, object: ObjectId, values: &[Expr]) -> Option<i128> {
    let mut value = match record.discriminants.iter().position(|it| it.object == object) {
        Some(position) => values.get(position)?,
        None => &record.replaced.iter().find(|(replaced, _)| *replaced == object)?.1,
    };
    // A static value that fails its check still chooses a variant.
    while let ExprKind::Convert(inner) = &*value.kind {
        value = inner;
    }
    match *value.kind {
        ExprKind::Object(other) if other != object => discriminant_value(record, other, values),
        _ => value.integer(),
    }
}
