//! The first pass of overload resolution: all that an expression could mean, from its leaves up (RM 8.6).

use std::collections::HashMap;
use std::rc::Rc;

use super::Analyser;
use super::callees::{Callee, Prefix};
use super::program::*;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Association, ExprKind as Syntax, Name};

/// One thing that an expression could mean.
#[derive(Clone)]
pub struct Reading<'s> {
    pub ty: TypeId,
    pub form: Form<'s>,
}

/// Each `TypeId` is the type that the prefix has in this reading.
#[derive(Clone)]
pub enum Form<'s> {
    /// No context could change it, so it is already resolved.
    Settled(Expr),
    Call(Callee<'s>, &'s [Association]),
    Dereference(&'s syntax::Expr, TypeId),
    Select(&'s syntax::Expr, TypeId, Selector),
    Index(&'s syntax::Expr, TypeId, &'s [Association]),
    Slice(&'s syntax::Expr, TypeId, &'s syntax::Expr),
    /// What a reference object designates (RM 4.1.5).
    Referenced(Box<Reading<'s>>),
}

#[derive(Clone, Copy)]
pub enum Selector {
    Component(usize),
    Discriminant(usize),
}

/// What has been worked out within one complete context. Expressions are known by their addresses.
#[derive(Default)]
pub struct Memo<'s> {
    readings: HashMap<*const syntax::Expr, Rc<[Reading<'s>]>>,
    accepts: HashMap<(*const syntax::Expr, TypeId), bool>,
}

/// The expressions that give a parenthesized or conditional one its value.
pub fn branches(expr: &syntax::Expr) -> Option<Vec<&syntax::Expr>> {
    Some(match &expr.kind {
        Syntax::Parenthesized(inner) => vec![inner],
        Syntax::If(arms, otherwise) => {
            arms.iter().map(|(_, value)| value).chain(otherwise.as_deref()).collect()
        }
        Syntax::Case(_, arms) => arms.iter().map(|(_, value)| value).collect(),
        Syntax::AndThen(left, right) | Syntax::OrElse(left, right) => vec![left, right],
        _ => return None,
    })
}

pub fn character_literal(expr: &syntax::Expr) -> Option<char> {
    super::names::last_name(expr)?.key.strip_prefix('\'')?.chars().next()
}

pub fn is_access_attribute(name: &Name) -> bool {
    matches!(&*name.key, "access" | "unchecked_access" | "unrestricted_access")
}

impl<'s> Analyser<'s> {
    /// The types that an expression can have whatever its context. Literals and aggregates add none.
    pub(super) fn types_of(&mut self, expr: &'s syntax::Expr) -> Result<Vec<TypeId>> {
        let mut types = Vec::new();
        let Some(branches) = branches(expr) else {
            for reading in self.readings(expr)?.iter() {
                if !types.contains(&self.seen(reading.ty)) {
                    types.push(self.seen(reading.ty));
                }
            }
            return Ok(types);
        };
        for branch in branches {
            for ty in self.types_of(branch)? {
                if !types.contains(&ty) && self.accepts(expr, ty)? {
                    types.push(ty);
                }
            }
        }
        Ok(types)
    }

    /// Whether the expression can stand where this type is expected.
    pub(super) fn accepts(&mut self, expr: &'s syntax::Expr, ty: TypeId) -> Result<bool> {
        if let Some(&known) = self.memo.accepts.get(&(std::ptr::from_ref(expr), ty)) {
            return Ok(known);
        }
        self.spend(1, expr.span)?;
        let answer = self.judge(expr, ty)?;
        self.memo.accepts.insert((expr, ty), answer);
        Ok(answer)
    }

    fn judge(&mut self, expr: &'s syntax::Expr, ty: TypeId) -> Result<bool> {
        if let Some(character) = character_literal(expr)
            && self.character(ty, character).is_some()
        {
            return Ok(true);
        } else if let Some(branches) = branches(expr) {
            for branch in branches {
                if !self.accepts(branch, ty)? {
                    return Ok(false);
                }
            }
            return Ok(self.is_boolean(ty) || !matches!(expr.kind, Syntax::AndThen(..) | Syntax::OrElse(..)));
        }
        Ok(match &expr.kind {
            Syntax::Null => self.view(ty).is_access(),
            Syntax::Raise(..) => ty != NOTHING,
            Syntax::String(..) => {
                self.array(ty).is_some_and(|it| it.indices.len() == 1 && self.is_character(it.component.ty))
            }
            Syntax::Aggregate(..) => matches!(self.view(ty), Class::Array(_) | Class::Record),
            Syntax::Allocator(operand) => {
                let made = self.allocated_type(operand)?;
                // A class-wide one may be a controlling operand.
                let made = if self.facts(ty).anonymous { self.program.specific(made) } else { made };
                self.target(ty).is_some_and(|target| self.includes(target.ty, made))
            }
            Syntax::Attribute(prefix, name) if is_access_attribute(name) => self.can_designate(ty, prefix)?,
            _ => !self.fitting(expr, ty)?.is_empty(),
        })
    }

    /// The readings that can stand where this type is expected.
    pub(super) fn fitting(&mut self, expr: &'s syntax::Expr, ty: TypeId) -> Result<Vec<Reading<'s>>> {
        let mut readings = match self.operation(expr) {
            Some((symbol, operands)) => self.operator_readings(symbol, operands, Some(self.seen(ty)))?,
            None => Vec::new(),
        };
        let is_new = |it: &&Reading<'_>| readings.is_empty() || !matches!(it.form, Form::Call(..));
        let others: Vec<_> = self.readings(expr)?.iter().filter(is_new).cloned().collect();
        readings.extend(others);
        readings.retain(|reading| self.covers(ty, reading.ty));
        Ok(readings)
    }

    pub(super) fn readings(&mut self, expr: &'s syntax::Expr) -> Result<Rc<[Reading<'s>]>> {
        if let Some(known) = self.memo.readings.get(&std::ptr::from_ref(expr)) {
            return Ok(known.clone());
        }
        self.spend(1, expr.span)?;
        let mut readings = self.read(expr)?;
        for reading in readings.clone() {
            readings.extend(self.referenced(reading));
        }
        let readings: Rc<[_]> = readings.into();
        self.memo.readings.insert(expr, readings.clone());
        Ok(readings)
    }

    fn read(&mut self, expr: &'s syntax::Expr) -> Result<Vec<Reading<'s>>> {
        if let Some(value) = self.settled(expr)? {
            return Ok(vec![Reading { ty: value.ty(), form: Form::Settled(value) }]);
        }
        let mut readings = match self.operation(expr) {
            Some((symbol, operands)) => self.operator_readings(symbol, operands, None)?,
            None => Vec::new(),
        };
        match &expr.kind {
            Syntax::Name(_) | Syntax::Selected(..) | Syntax::All(_) => {
                readings.extend(self.calls_of(expr, &[])?);
                readings.extend(self.parts_named(expr)?);
            }
            Syntax::Apply(prefix, arguments) => {
                if readings.is_empty() {
                    readings.extend(self.calls_of(prefix, arguments)?);
                }
                readings.extend(self.calls_of(expr, &[])?);
                let mut types = self.types_of(prefix)?;
                if types.is_empty() && self.operation(prefix).is_some() && self.accepts(prefix, STRING)? {
                    types.push(STRING);
                }
                for ty in types {
                    readings.extend(self.applied(prefix, ty, arguments)?);
                }
            }
            _ => {}
        }
        Ok(readings)
    }

    /// The meaning of an expression that can have only one.
    fn settled(&mut self, expr: &'s syntax::Expr) -> Result<Option<Expr>> {
        Ok(Some(match &expr.kind {
            Syntax::Number(number) => super::fold::literal(number, expr.span)?,
            Syntax::Target => {
                self.assigned.clone().ok_or_else(|| expr.span.error("`@` needs an assignment"))?
            }
            Syntax::Unsupported(what) => return Err(expr.span.unsupported(what)),
            Syntax::Membership { value, negated, choices } => {
                self.within(|this| this.membership(value, *negated, choices))?
            }
            Syntax::Quantified { all, iterator, predicate } => {
                self.within(|this| this.quantified(*all, iterator, predicate))?
            }
            Syntax::Qualified(mark, operand) => self.qualified(mark, operand)?,
            Syntax::Attribute(prefix, name) => return self.attribute(prefix, name, None),
            Syntax::Apply(prefix, arguments) => {
                match (&prefix.kind, self.as_subtype(prefix)?, &arguments[..]) {
                    (_, Some(subtype), [operand]) => self.conversion(&operand.value, &subtype)?,
                    (Syntax::Attribute(array, name), _, [dimension])
                        if super::attributes::takes_dimension(name) =>
                    {
                        return self.attribute(array, name, Some(&dimension.value));
                    }
                    _ => return Ok(None),
                }
            }
            Syntax::Name(_) | Syntax::Selected(..) => match self.entity(expr)? {
                Some(Entity::Value(value)) => self.noting_dependence(value),
                Some(Entity::Subtype(subtype)) => return Ok(self.current_instance(subtype.ty)),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    /// The readings of `Prefix.all` and `Prefix.Component`.
    fn parts_named(&mut self, expr: &'s syntax::Expr) -> Result<Vec<Reading<'s>>> {
        let (prefix, selector) = match &expr.kind {
            Syntax::All(prefix) => (prefix, None),
            Syntax::Selected(prefix, name) if self.region(prefix)?.is_none() => (prefix, Some(name)),
            _ => return Ok(Vec::new()),
        };
        let part = |ty: TypeId, this: &Self| match selector {
            None => Some(Reading { ty: this.target(ty)?.ty, form: Form::Dereference(prefix, ty) }),
            Some(name) => {
                let (selector, subtype) = this.selector(this.designated(ty), &name.key)?;
                Some(Reading { ty: subtype.ty, form: Form::Select(prefix, ty, selector) })
            }
        };
        Ok(self.types_of(prefix)?.into_iter().filter_map(|ty| part(ty, self)).collect())
    }

    /// The discriminant or component that a name selects.
    pub(super) fn selector(&self, ty: TypeId, key: &str) -> Option<(Selector, Subtype)> {
        let ty = self.seen(self.program.specific(self.seen(ty)));
        let record = &self.program[ty];
        let mut discriminants =
            self.discriminants(ty).into_iter().map(|object| &self.program[object]).enumerate();
        if let Some((position, object)) = discriminants.find(|(_, it)| it.name.to_lowercase() == key) {
            return Some((Selector::Discriminant(position), object.subtype.clone()));
        }
        let visible = |component: &Component| match record.tagged {
            true => self.shows_components(component.declared_by),
            false => self.shows_full_view(ty),
        };
        let position = record.components.iter().rposition(|it| {
            // A formal derived type shows its ancestor's discriminants, which the actual may have replaced.
            (matches!(it.role, Role::Data { .. }) || record.actual.is_some()) && it.key == key && visible(it)
        })?;
        Some((Selector::Component(position), record.components[position].subtype.clone()))
    }

    fn shows_components(&self, ty: TypeId) -> bool {
        self.shows_full_view(ty) || self.sees_actuals
    }

    /// The readings of `Prefix (…)` in which the prefix is a value of this type.
    fn applied(
        &mut self,
        prefix: &'s syntax::Expr,
        ty: TypeId,
        arguments: &'s [Association],
    ) -> Result<Vec<Reading<'s>>> {
        let Some(array) = self.array(self.designated(ty)) else {
            let mut callees = self.indexers(prefix, ty, false);
            // The functions for a variable may give elements of other types too.
            let mut writers = self.indexers(prefix, ty, true);
            writers.retain(|writer| {
                !callees.iter().any(|reader| self.element_type(reader) == self.element_type(writer))
            });
            callees.extend(writers.into_iter().chain(self.pointed_to(prefix, ty)));
            return self.matching_calls(callees, arguments);
        };
        if arguments.len() != array.indices.len() || arguments.iter().any(|it| !it.choices.is_empty()) {
            return Ok(Vec::new());
        } else if let [range] = arguments
            && self.is_range(&range.value)?
        {
            let fits = self.range_accepts(&range.value, array.indices[0].ty)?;
            let slice = Reading { ty: self.designated(ty), form: Form::Slice(prefix, ty, &range.value) };
            return Ok(fits.then_some(slice).into_iter().collect());
        }
        for (argument, index) in arguments.iter().zip(&array.indices) {
            if !self.accepts(&argument.value, index.ty)? {
                return Ok(Vec::new());
            }
        }
        Ok(vec![Reading { ty: array.component.ty, form: Form::Index(prefix, ty, arguments) }])
    }

    /// The functions that index a container (RM 4.1.6).
    pub(super) fn indexers(&self, prefix: &'s syntax::Expr, ty: TypeId, variable: bool) -> Vec<Callee<'s>> {
        let functions = self.indexing_functions(self.designated(ty), variable).into_iter();
        functions.map(|callable| Callee::of(callable, Prefix::Container, prefix, ty)).collect()
    }

    fn referenced(&self, reading: Reading<'s>) -> Option<Reading<'s>> {
        let (_, pointer) = self.reference_discriminant(reading.ty)?;
        Some(Reading { ty: self.designated(pointer.ty), form: Form::Referenced(Box::new(reading)) })
    }

    pub(super) fn reference_discriminant(&self, ty: TypeId) -> Option<(Selector, Subtype)> {
        if self.program[ty].discriminants.is_empty() {
            return None;
        }
        self.selector(ty, &self.type_aspect(ty, "implicit_dereference")?.0.key)
    }

    /// The type of what an indexing function gives, or gives a reference to.
    pub(super) fn element_type(&self, indexer: &Callee<'_>) -> TypeId {
        let result = indexer.callable.result_type();
        self.seen(
            self.reference_discriminant(result).map_or(result, |(_, pointer)| self.designated(pointer.ty)),
        )
    }
}
