//! Names as values: objects, components, slices, dereferences, conversions and function calls (RM 4.1).

use std::rc::Rc;

use super::Lowerer;
use super::checks::ACCESSIBILITY;
use super::code::{Code, code};
use super::resolve::{Meaning, Reading};
use super::scope::Entity;
use super::term::{Form, Range, Term};
use super::types::{CHARACTER, Class, Component, Constraint, Subtype, TypeId};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Association, Expr, ExprKind, Name};
use crate::machine::code::Op;

impl Lowerer<'_> {
    pub(super) fn name_readings(
        &mut self,
        expr: &Rc<Expr>,
        expected: Option<TypeId>,
    ) -> Result<Vec<Reading>> {
        if let Some(entities) = self.denoted(expr)? {
            let mut readings = self.function_readings(expr, &[])?;
            match entities.first() {
                Some(Entity::Object(object)) => readings.push(object.clone().into()),
                Some(Entity::Subtype(subtype)) => {
                    readings.extend(self.current_instance(subtype.ty).map(Into::into))
                }
                _ => {}
            }
            if let Some(name) = expr.last_name().filter(|name| name.key.starts_with('\'')) {
                let literal = self.character(name, expected)?;
                readings.retain(|reading| reading.ty != literal.subtype.ty);
                readings.push(literal.into());
            }
            return Ok(readings);
        }
        match &expr.kind {
            ExprKind::Selected(prefix, name) => self.selected_readings(prefix, name),
            ExprKind::Apply(prefix, arguments) => self.applied_readings(prefix, arguments),
            _ => Ok(Vec::new()),
        }
    }

    /// A character literal needs no visible declaration where its type is expected (RM 4.2).
    fn character(&mut self, name: &Name, expected: Option<TypeId>) -> Result<Term> {
        let class = expected.map(|ty| self.view(ty));
        if let (Some(ty), Some(Class::Enumeration(literals))) = (expected, &class) {
            self.work += literals.len() / 16;
            if let Some(position) = literals.iter().position(|literal| *literal == name.key) {
                return Ok(Term::new(ty, Form::int(position as u64)));
            }
        }
        let ty = expected.filter(|_| matches!(class, Some(Class::Character))).unwrap_or(CHARACTER);
        let code = name.key.chars().nth(1).and_then(|character| u8::try_from(character).ok());
        Ok(Term::new(ty, Form::int(code.ok_or_else(|| name.span.unsupported("characters beyond Latin-1"))?)))
    }

    /// Inside a task's body, the name of its type stands for the task itself.
    fn current_instance(&self, ty: TypeId) -> Option<Term> {
        let inside = self.scopes.open.iter().any(|(region, _)| self.scopes.region(*region).task == Some(ty));
        self.types.task(ty).filter(|_| inside).map(|task| Term::new(ty, Form::Variable(task.own)))
    }

    fn function_readings(&mut self, name: &Rc<Expr>, arguments: &[Association]) -> Result<Vec<Reading>> {
        let mut readings = Vec::new();
        for entity in self.denoted(name)?.unwrap_or_default() {
            if let Entity::Callable(function) = entity
                && let Some(ty) = function.result_type()
                && self.takes(&function, arguments)?
            {
                readings.push(Reading { ty, meaning: Meaning::Call(function, arguments.to_vec()) });
            }
        }
        Ok(readings)
    }

    /// The type whose parts a prefix of this type has: an access value stands for what it designates.
    pub(super) fn designated(&self, ty: TypeId) -> TypeId {
        if let Class::Access(access) = self.view(ty) { access.target.ty } else { ty }
    }

    fn selected_readings(&mut self, prefix: &Rc<Expr>, name: &Name) -> Result<Vec<Reading>> {
        let mut readings = Vec::new();
        for prefix in self.types_of(prefix)? {
            let whole = self.designated(prefix);
            let ty = match &*name.key {
                "all" => matches!(self.view(prefix), Class::Access(_)).then_some(whole),
                _ => self.component(whole, name).map(|(_, component)| component.subtype.ty),
            };
            readings.extend(ty.map(|ty| Reading { ty, meaning: Meaning::Part(prefix) }));
        }
        Ok(readings)
    }

    fn component(&mut self, whole: TypeId, name: &Name) -> Option<(usize, Component)> {
        let class = self.view(whole);
        let components = if let Class::Record(record) = &class {
            &record.components[..]
        } else {
            &self.types[whole].discriminants
        };
        self.work += components.len() / 16;
        let position = components.iter().position(|component| component.name.key == name.key)?;
        Some((position, components[position].clone()))
    }

    fn applied_readings(&mut self, prefix: &Rc<Expr>, arguments: &[Association]) -> Result<Vec<Reading>> {
        let values: Vec<_> = arguments.iter().map(|argument| argument.value.clone()).collect();
        if let (Some(target), [operand]) = (self.named_subtype(prefix)?, &values[..]) {
            let operand =
                self.any_value(operand).and_then(|term| self.conversion(term, &target, operand.span));
            return Ok(vec![operand?.into()]);
        } else if let ExprKind::Attribute(prefix, name) = &prefix.kind
            // What follows the image of an object is a slice of it or an index.
            && (!matches!(&*name.key, "image" | "img") || self.named_subtype(prefix)?.is_some())
        {
            return Ok(vec![self.attribute(prefix, name, &values)?.into()]);
        }
        let mut readings = self.function_readings(prefix, arguments)?;
        if arguments.iter().any(|argument| !argument.choices.is_empty()) {
            return Ok(readings);
        }
        for prefix in self.types_of(prefix)? {
            let whole = self.designated(prefix);
            let Class::Array(array) = self.view(whole) else { continue };
            let indices = values.iter().zip(array.indices.iter().map(|index| index.ty));
            if array.indices.len() != values.len() {
                continue;
            }
            if let ([range], [index]) = (&values[..], &array.indices[..])
                && self.is_range(range)?
            {
                let fits = match &range.kind {
                    ExprKind::Range(low, high) => self.all_fit([(low, index.ty), (high, index.ty)])?,
                    _ => true,
                };
                if fits {
                    readings.push(Reading { ty: whole, meaning: Meaning::Part(prefix) });
                }
            } else if self.all_fit(indices)? {
                readings.push(Reading { ty: array.component.ty, meaning: Meaning::Part(prefix) });
            }
        }
        Ok(readings)
    }

    /// A selected or indexed component or a slice, whose prefix has this type.
    pub(super) fn part(&mut self, expr: &Expr, prefix_type: TypeId) -> Result<Term> {
        let (ExprKind::Selected(prefix, _) | ExprKind::Apply(prefix, _)) = &expr.kind else {
            return Err(expr.span.error("expected a name"));
        };
        let whole = self.resolve(prefix, &prefix_type.into())?;
        let whole = self.dereference(whole);
        match (&expr.kind, self.view(whole.subtype.ty)) {
            (ExprKind::Selected(_, name), _) => Ok(match self.component(whole.subtype.ty, name) {
                Some((position, component)) => self.field(whole, position, &component),
                None => whole,
            }),
            (ExprKind::Apply(_, arguments), Class::Array(array)) => {
                let mut steps = Code::default();
                for (Association { value, .. }, index) in arguments.iter().zip(&array.indices) {
                    if self.is_range(value)? {
                        let range = self.discrete_range(value, Some(index.ty), &mut steps)?;
                        let form = whole.form.part(code![steps, self.types.range(&range), Op::Slice]);
                        return Ok(Term { subtype: whole.subtype.ty.into(), form, ..whole });
                    }
                    steps.add(&code![self.expect(value, index.ty)?, Op::Index]);
                }
                Ok(self.inner(&whole, steps, array.component.clone()))
            }
            _ => Err(expr.span.error("expected an array")),
        }
    }

    /// The part of a whole that these steps lead to.
    pub(super) fn inner(&self, whole: &Term, steps: Code, subtype: Subtype) -> Term {
        let form = whole.form.part(steps);
        if self.types.task(subtype.ty).is_some() {
            return Term::value(subtype, form.peek());
        }
        // The machine knows the bounds and discriminants that an object has.
        let subtype = if subtype.depends_on_discriminant() { subtype.ty.into() } else { subtype };
        Term { subtype, form, assignable: whole.assignable }
    }

    fn field(&mut self, whole: Term, position: usize, component: &Component) -> Term {
        let ty = whole.subtype.ty;
        let mut steps = Code::default();
        for variant in &component.variants {
            let peek = whole.form.place().map(|_| Op::Peek);
            let value = Form::Value(code![Op::Duplicate, Op::Field(variant.discriminant), peek]);
            let value = self.keep(value, &mut steps);
            steps.add(&code![variant.test(&value), Op::Require("discriminant check failed")]);
        }
        let term = self.inner(&whole, code![steps, Op::Field(position)], component.subtype.clone());
        match position < self.types[ty].discriminants.len() {
            true if self.types.is_mutable(ty) => Term { assignable: false, ..term },
            true => Term::value(term.subtype, term.form.peek()),
            false => term,
        }
    }

    /// What an access value designates; any other value itself.
    pub(super) fn dereference(&self, term: Term) -> Term {
        let Class::Access(access) = self.view(term.subtype.ty) else { return term };
        let (pointer, target) = (code![term, Op::NotNull], access.target.clone());
        if self.types.task(target.ty).is_some() {
            return Term::value(target, pointer);
        }
        let pool = self.types[self.types[target.ty].root].pool;
        Term { subtype: target, form: Form::Place(pointer, pool), assignable: !access.constant }
    }

    /// `X'Access`, as a value of this access type.
    pub(super) fn access_to(&mut self, prefix: &Rc<Expr>, attribute: &Name, ty: TypeId) -> Result<Code> {
        let mut whole = prefix;
        while let ExprKind::Selected(inner, _) | ExprKind::Apply(inner, _) = &whole.kind
            && attribute.key == "access"
            && !self.types.is_formal_access(ty)
            && self.denoted(whole)?.is_none()
        {
            if self.types_of(inner)?.into_iter().any(|ty| self.types.is_formal_access(ty)) {
                return Err(prefix.span.unsupported(ACCESSIBILITY));
            }
            whole = inner;
        }
        let target = self.designated(ty);
        let object = self.resolve(prefix, &target.into())?;
        if self.types.task(target).is_some() {
            return Ok(code![object]);
        }
        let (address, _) =
            object.form.place().ok_or_else(|| prefix.span.error("expected an aliased object"))?;
        Ok(address)
    }

    /// The bounds of one dimension of an array object or value.
    pub(super) fn bounds_of(&mut self, array: &Term, dimension: usize, setup: &mut Code) -> Range {
        if let Some(bounds) = self.types.bounds(&array.subtype) {
            if array.size() > 1 {
                setup.add(&code![array.form.peek(), Op::Pop]);
            }
            return bounds[dimension].clone();
        }
        let (low, high) = (self.temporary(), self.temporary());
        setup.add(&code![
            array.form.peek(),
            Op::Bounds(dimension),
            Op::Initialise(high),
            Op::Initialise(low)
        ]);
        Range { low: Form::Variable(low), high: Form::Variable(high) }
    }

    /// The subtype that an array object has, with the bounds that it has.
    pub(super) fn actual_subtype(&mut self, object: &Term, setup: &mut Code) -> Subtype {
        let Class::Array(array) = self.view(object.subtype.ty) else { return object.subtype.clone() };
        let bounds = (0..array.indices.len()).map(|dimension| self.bounds_of(object, dimension, setup));
        Subtype { constraint: Constraint::Indices(bounds.collect()), ..object.subtype }
    }
}
