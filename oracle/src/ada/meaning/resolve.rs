//! The second pass of overload resolution: the context picks one reading, from the root down (RM 8.6).

use std::mem;
use std::rc::Rc;

use super::Analyser;
use super::callees::Callee;
use super::program::*;
use super::readings::{Form, Reading, Selector, character_literal, is_access_attribute};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, ExprKind as Syntax};

impl<'s> Analyser<'s> {
    /// Resolves within one complete context.
    ///
    /// An instance can hold one type in two views, as a formal type and through a formal package. So what does
    /// not resolve with formal types kept apart gets a second try with their actual types.
    pub(super) fn complete<T>(&mut self, work: impl Fn(&mut Self) -> Result<T>) -> Result<T> {
        if self.in_expression {
            return work(self);
        }
        self.in_expression = true;
        let mut result = work(self);
        if result.is_err() && self.is_in_instance() {
            (self.memo, self.sees_actuals) = (Default::default(), true);
            result = work(self).or(result);
        }
        (self.memo, self.sees_actuals, self.in_expression) = (Default::default(), false, false);
        result
    }

    /// An expression, with whatever had to be declared to evaluate it.
    pub(super) fn within(&mut self, build: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let (setup, value) = self.collect(build)?;
        let subtype = value.subtype.clone();
        Ok(if setup.is_empty() { value } else { Expr::new(ExprKind::Let(setup, value), subtype) })
    }

    /// The value of an expression, converted to the subtype that its context expects.
    pub(super) fn expect(&mut self, expr: &'s syntax::Expr, wanted: &Subtype) -> Result<Expr> {
        let value = self.resolve(expr, wanted)?;
        Ok(self.convert(value, wanted))
    }

    pub(super) fn expect_type(&mut self, expr: &'s syntax::Expr, ty: TypeId) -> Result<Expr> {
        self.expect(expr, &Subtype::base(ty))
    }

    /// An expression whose context says only what class of type it must have.
    pub(super) fn alone(
        &mut self,
        expr: &'s syntax::Expr,
        what: &str,
        suits: fn(&Class) -> bool,
    ) -> Result<Expr> {
        self.complete(|this| {
            let ty = this.sole_type(expr, what, |this, ty| suits(this.view(ty)))?;
            this.resolve(expr, &Subtype::base(ty))
        })
    }

    pub(super) fn any_value(&mut self, expr: &'s syntax::Expr) -> Result<Expr> {
        self.alone(expr, "a value", |_| true)
    }

    pub(super) fn sole_type(
        &mut self,
        expr: &'s syntax::Expr,
        what: &str,
        suits: impl Fn(&Self, TypeId) -> bool,
    ) -> Result<TypeId> {
        let mut types = self.types_of(expr)?;
        for fallback in [CHARACTER, STRING] {
            if types.is_empty() && self.accepts(expr, fallback)? {
                types.push(fallback);
            }
        }
        types.retain(|&ty| ty != NOTHING && suits(self, ty));
        if types.len() > 1 {
            // A reference object stands for what it designates.
            types.retain(|&ty| self.reference_discriminant(ty).is_none());
        }
        match (types.iter().min(), types.len()) {
            (Some(&ty), count) if count == 1 || ty <= UNIVERSAL_FIXED => Ok(ty),
            (Some(_), _) => Err(expr.span.error("this is ambiguous")),
            (None, _) => Err(self.mismatch(expr, what)),
        }
    }

    pub(super) fn condition(&mut self, expr: &'s syntax::Expr) -> Result<Expr> {
        self.complete(|this| match this.accepts(expr, BOOLEAN)? {
            true => this.expect_type(expr, BOOLEAN),
            false => {
                let ty = this.sole_type(expr, "a value of type Boolean", Self::is_boolean)?;
                this.expect_type(expr, ty)
            }
        })
    }

    /// A name that is to be assigned to, or may be.
    pub(super) fn resolve_variable(&mut self, expr: &'s syntax::Expr, wanted: &Subtype) -> Result<Expr> {
        self.complete(|this| {
            this.wants_variable = true;
            this.resolve(expr, wanted)
        })
    }

    /// The meaning of an expression, not yet converted. The subtype also gives an aggregate its bounds.
    pub(super) fn resolve(&mut self, expr: &'s syntax::Expr, wanted: &Subtype) -> Result<Expr> {
        self.complete(|this| {
            let variable = mem::take(&mut this.wants_variable);
            this.spend(1, expr.span)?;
            if !this.accepts(expr, wanted.ty)? {
                let what = match wanted.ty {
                    NOTHING => "a procedure or an entry".to_owned(),
                    ty => format!("a value of type {}", this.type_name(ty)),
                };
                return Err(this.mismatch(expr, &what));
            }
            this.within(|this| this.build(expr, wanted, variable))
        })
    }

    fn build(&mut self, expr: &'s syntax::Expr, wanted: &Subtype, variable: bool) -> Result<Expr> {
        let ty = wanted.ty;
        if let Some(position) = character_literal(expr).and_then(|character| self.character(ty, character)) {
            return Ok(Expr::whole(position, ty));
        }
        match &expr.kind {
            Syntax::Null => Ok(Expr::of(ExprKind::Null, ty)),
            Syntax::String(_, characters) => self.string(characters, wanted, expr.span),
            Syntax::Aggregate(ancestor, parts) => {
                self.aggregate(ancestor.as_deref(), parts, wanted, expr.span)
            }
            Syntax::Allocator(operand) => self.allocator(operand, ty),
            Syntax::Attribute(prefix, name) if is_access_attribute(name) => self.access(prefix, name, ty),
            Syntax::Parenthesized(inner) => self.resolve(inner, wanted),
            Syntax::If(arms, otherwise) => self.if_expression(arms, otherwise.as_deref(), wanted),
            Syntax::Case(selector, arms) => self.case_expression(selector, arms, wanted),
            Syntax::AndThen(left, right) | Syntax::OrElse(left, right) => {
                let (left, right) = (self.expect_type(left, ty)?, self.expect_type(right, ty)?);
                Ok(super::fold::short_circuit(matches!(expr.kind, Syntax::OrElse(..)), left, right))
            }
            Syntax::Raise(exception, message) => self.raise(exception, message.as_deref(), ty),
            _ => {
                let reading = self.choose(expr, ty)?;
                self.realise(reading, variable, expr)
            }
        }
    }

    pub(super) fn raise(
        &mut self,
        exception: &'s syntax::Expr,
        message: Option<&'s syntax::Expr>,
        ty: TypeId,
    ) -> Result<Expr> {
        let identity = Expr::of(ExprKind::Exception(self.exception(exception)?), INTEGER);
        let message = message.map(|message| self.expect_type(message, STRING)).transpose()?;
        Ok(Expr::of(ExprKind::Raise(identity, message), ty))
    }

    fn choose(&mut self, expr: &'s syntax::Expr, ty: TypeId) -> Result<Reading<'s>> {
        let mut readings = self.fitting(expr, ty)?;
        let is_root = |it: &Reading<'_>| matches!(&it.form, Form::Call(Callee { callable, .. }, _) if callable.is_root_operator());
        prefer(&mut readings, |reading| self.same(reading.ty, ty));
        prefer(&mut readings, is_root);
        match readings.len() {
            1 => Ok(readings.remove(0)),
            _ => Err(expr.span.error("this is ambiguous")),
        }
    }

    fn realise(&mut self, reading: Reading<'s>, variable: bool, expr: &'s syntax::Expr) -> Result<Expr> {
        let whole = |this: &mut Self, prefix, ty| {
            this.wants_variable = variable;
            let value = this.resolve(prefix, &Subtype::base(ty))?;
            Ok(this.dereference(value))
        };
        Ok(match reading.form {
            Form::Settled(value) => value,
            Form::Call(callee, arguments) => {
                let result = self.call(callee, arguments, variable, expr.span)?;
                // A container may give a reference for a variable where it gives a value for a constant.
                if self.reference_discriminant(reading.ty).is_some() {
                    result
                } else {
                    self.through_reference(result)
                }
            }
            Form::Dereference(prefix, ty) => whole(self, prefix, ty)?,
            Form::Select(prefix, ty, selector) => {
                let record = whole(self, prefix, ty)?;
                self.select(record, selector)
            }
            Form::Index(prefix, ty, arguments) => {
                let array = whole(self, prefix, ty)?;
                let class = self.array(array.ty()).ok_or_else(|| expr.span.error("expected an array"))?;
                let indices = arguments.iter().zip(&class.indices);
                let indices = indices.map(|(it, index)| self.expect_type(&it.value, index.ty));
                let indices = indices.collect::<Result<_>>()?;
                Expr::new(ExprKind::Index(array, indices), class.component.clone())
            }
            Form::Slice(prefix, ty, range) => {
                let array = whole(self, prefix, ty)?;
                let class = self.array(array.ty()).ok_or_else(|| expr.span.error("expected an array"))?;
                let (range, ty) = (self.discrete_range(range, Some(class.indices[0].ty))?, array.ty());
                Expr::of(ExprKind::Slice(array, self.program.range(&range)), ty)
            }
            Form::Referenced(reference) => {
                let reference = self.realise(*reference, variable, expr)?;
                self.through_reference(reference)
            }
        })
    }

    /// What a reference object designates; any other value itself.
    pub(super) fn through_reference(&self, value: Expr) -> Expr {
        match self.reference_discriminant(value.ty()) {
            Some((selector, _)) => self.dereference(self.select(value, selector)),
            None => value,
        }
    }

    /// What an access value designates; any other value itself.
    pub(super) fn dereference(&self, value: Expr) -> Expr {
        match self.target(value.ty()) {
            Some(target) => Expr::new(ExprKind::Dereference(value), target),
            None => value,
        }
    }

    pub(super) fn select(&self, record: Expr, selector: Selector) -> Expr {
        let ty = self.seen(self.program.specific(self.seen(record.ty())));
        match selector {
            Selector::Discriminant(position) => {
                let subtype = self.program[self.discriminants(ty)[position]].subtype.clone();
                Expr::new(ExprKind::Discriminant(record, position), subtype)
            }
            Selector::Component(position) => {
                let subtype = self.component_subtype(&record, &self.program[ty].components, position);
                Expr::new(ExprKind::Component(record, position), subtype)
            }
        }
    }

    /// An object knows its own bounds and discriminants, so only an access value needs those of the record.
    fn component_subtype(&self, record: &Expr, components: &[Component], position: usize) -> Subtype {
        let subtype = &components[position].subtype;
        let Some(limits) = subtype.limits.as_ref().filter(|it| self.is_per_object(&it.constraint)) else {
            return subtype.clone();
        };
        let bind = |bound: &Expr| {
            let ExprKind::Object(object) = *bound.kind else { return bound.clone() };
            let place =
                components.iter().position(|it| matches!(it.role, Role::Discriminant(it) if it == object));
            place.map_or(bound.clone(), |at| Expr::of(ExprKind::Component(record.clone(), at), bound.ty()))
        };
        let constraint = match &limits.constraint {
            _ if !self.program[subtype.ty].class.is_access() => Constraint::None,
            Constraint::Index(ranges) => Constraint::Index(
                ranges.iter().map(|it| Range { low: bind(&it.low), high: bind(&it.high) }).collect(),
            ),
            Constraint::Discriminants(values) => Constraint::Discriminants(values.iter().map(bind).collect()),
            other => other.clone(),
        };
        Subtype { ty: subtype.ty, limits: Some(Rc::new(Limits { constraint, ..Limits::clone(limits) })) }
    }

    pub(super) fn is_variable(&self, name: &Expr) -> bool {
        match &*name.kind {
            ExprKind::Object(object) => match self.program[*object].kind {
                ObjectKind::Variable => true,
                ObjectKind::Constant => false,
                ObjectKind::Parameter { mode, .. } => mode != Mode::In,
                ObjectKind::View { variable } => variable,
            },
            ExprKind::Dereference(pointer) => {
                !matches!(&self.program[pointer.ty()].class, Class::Access(access) if access.constant)
            }
            ExprKind::Component(whole, _)
            | ExprKind::Index(whole, _)
            | ExprKind::Slice(whole, _)
            | ExprKind::Convert(whole)
            | ExprKind::Let(_, whole) => self.is_variable(whole),
            _ => false,
        }
    }
}

/// Keeps those that are `better`, if there are any.
pub fn prefer<T>(all: &mut Vec<T>, better: impl Fn(&T) -> bool) {
    if all.iter().any(&better) {
        all.retain(better);
    }
}
