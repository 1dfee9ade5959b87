//! Overload resolution (RM 8.6). The readings of an expression are collected from its leaves up; then its
//! context picks one, and that settles the readings of its parts.

use std::collections::HashMap;
use std::rc::Rc;

use super::Lowerer;
use super::callable::Callable;
use super::code::code;
use super::operators::Operation;
use super::term::{Form, Number, Term};
use super::types::{Class, STRING, Subtype, TypeId, UNIVERSAL_FIXED, UNIVERSAL_INTEGER, UNIVERSAL_REAL};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::syntax::{Association, Expr, ExprKind};
use crate::machine::Value;
use crate::machine::code::Op;

/// The readings found since the last instruction. An entry keeps its expression, and so its address.
pub type Memo = HashMap<(*const Expr, Option<TypeId>), (Rc<Expr>, Rc<[Reading]>)>;

/// One thing that an expression may mean.
#[derive(Clone)]
pub struct Reading {
    pub ty: TypeId,
    pub meaning: Meaning,
}

#[derive(Clone)]
pub enum Meaning {
    /// Needs no context.
    Settled(Rc<Term>),
    Call(Rc<Callable>, Vec<Association>),
    Operation(Rc<Operation>),
    /// A component, a slice or the object designated, where the prefix has this type.
    Part(TypeId),
    /// Takes its type from its context, as an aggregate does.
    Contextual,
}

impl From<Term> for Reading {
    fn from(term: Term) -> Self {
        Self { ty: term.subtype.ty, meaning: Meaning::Settled(term.into()) }
    }
}

pub fn is_universal(ty: TypeId) -> bool {
    matches!(ty, UNIVERSAL_INTEGER | UNIVERSAL_REAL)
}

impl Lowerer<'_> {
    /// What an expression may mean. Some readings only come up when their type is the one expected.
    fn readings(&mut self, expr: &Rc<Expr>, expected: Option<TypeId>) -> Result<Rc<[Reading]>> {
        self.spend(10, expr.span)?;
        let expected = expected.filter(|_| heeds_context(expr));
        let key = (Rc::as_ptr(expr), expected);
        if let Some((_, readings)) = self.readings.get(&key) {
            return Ok(readings.clone());
        }
        let readings: Rc<[Reading]> = self.nested(|lowerer| lowerer.find_readings(expr, expected))?.into();
        self.readings.insert(key, (expr.clone(), readings.clone()));
        Ok(readings)
    }

    fn find_readings(&mut self, expr: &Rc<Expr>, expected: Option<TypeId>) -> Result<Vec<Reading>> {
        if let Some((symbol, operands)) = expr.operation() {
            return self.operator_readings(&symbol, &operands, expected);
        }
        let settled = match &expr.kind {
            ExprKind::Integer(value) => Term::new(UNIVERSAL_INTEGER, Form::int(*value)),
            ExprKind::Real(value) => Term::new(UNIVERSAL_REAL, Form::Static(Number::Real(*value))),
            ExprKind::Attribute(prefix, name) if !expr.is_access_attribute() => {
                self.attribute(prefix, name, &[])?
            }
            ExprKind::Qualified(mark, operand) => self.qualified(mark, operand)?,
            ExprKind::ShortCircuit { settled_by, left, right } => {
                self.short_circuit(*settled_by, left, right)?
            }
            ExprKind::Membership { operand, negated, choices } => {
                self.membership(operand, *negated, choices)?
            }
            ExprKind::Quantified { all, iteration, predicate } => {
                self.quantified(*all, iteration, predicate)?
            }
            ExprKind::Name(_) | ExprKind::Selected(..) | ExprKind::Apply(..) => {
                return self.name_readings(expr, expected);
            }
            _ => {
                let mut readings = Vec::new();
                for ty in expected.map_or_else(|| self.likely_types(expr), |ty| Ok(vec![ty]))? {
                    if self.suits(expr, ty)? {
                        readings.push(Reading { ty, meaning: Meaning::Contextual });
                    }
                }
                return Ok(readings);
            }
        };
        Ok(vec![settled.into()])
    }

    /// The types to try for an expression that needs a context and has none.
    fn likely_types(&mut self, expr: &Expr) -> Result<Vec<TypeId>> {
        match &expr.kind {
            ExprKind::String(..) => Ok(vec![STRING]),
            ExprKind::If(branches) | ExprKind::Case(_, branches) => {
                self.types_of_any(branches.iter().map(|branch| &branch.value))
            }
            _ => Ok(Vec::new()),
        }
    }

    /// Whether an expression that takes its type from its context can have this one.
    fn suits(&mut self, expr: &Expr, ty: TypeId) -> Result<bool> {
        Ok(match (&expr.kind, self.view(ty)) {
            (ExprKind::Null, Class::Access(_)) | (ExprKind::Raise(..), _) => true,
            (ExprKind::String(..), class) => {
                class.vector().is_some_and(|array| self.holds_characters(array.component.ty))
            }
            (ExprKind::Aggregate(_), class) => class.is_composite(),
            (ExprKind::Allocator(operand), Class::Access(access)) => {
                self.allocated_type(operand)? == access.target.ty
            }
            (ExprKind::Attribute(prefix, _), Class::Access(access)) => self.fits(prefix, access.target.ty)?,
            (ExprKind::If(branches) | ExprKind::Case(_, branches), _) => {
                self.all_fit(branches.iter().map(|branch| (&branch.value, ty)))?
            }
            _ => false,
        })
    }

    fn holds_characters(&mut self, ty: TypeId) -> bool {
        match self.view(ty) {
            Class::Enumeration(literals) => {
                self.work += literals.len() / 16;
                literals.iter().any(|literal| literal.starts_with('\''))
            }
            class => matches!(class, Class::Character),
        }
    }

    /// The types that an expression may have, when its context does not say.
    pub(super) fn types_of(&mut self, expr: &Rc<Expr>) -> Result<Vec<TypeId>> {
        self.types_of_any([expr])
    }

    pub(super) fn types_of_any<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e Rc<Expr>>,
    ) -> Result<Vec<TypeId>> {
        let mut types = Vec::new();
        for expr in all {
            types.extend(self.readings(expr, None)?.iter().map(|reading| reading.ty));
        }
        types.sort_unstable();
        types.dedup();
        Ok(types)
    }

    /// Whether a value of one type may stand where the other is expected.
    fn compatible(&self, actual: TypeId, expected: TypeId) -> bool {
        match (actual, self.view(actual), self.view(expected)) {
            _ if actual == expected => true,
            (UNIVERSAL_INTEGER, _, Class::Integer(_))
            | (UNIVERSAL_REAL, _, Class::Fixed | Class::Float(_)) => true,
            (_, Class::Fixed, Class::Fixed) => actual == UNIVERSAL_FIXED || expected == UNIVERSAL_FIXED,
            (_, Class::Access(one), Class::Access(other)) => {
                (one.anonymous || other.anonymous) && one.target.ty == other.target.ty
            }
            _ => false,
        }
    }

    pub(super) fn fits(&mut self, expr: &Rc<Expr>, ty: TypeId) -> Result<bool> {
        Ok(self.readings(expr, Some(ty))?.iter().any(|reading| self.compatible(reading.ty, ty)))
    }

    pub(super) fn all_fit<'e>(
        &mut self,
        pairs: impl IntoIterator<Item = (&'e Rc<Expr>, TypeId)>,
    ) -> Result<bool> {
        for (expr, ty) in pairs {
            if !self.fits(expr, ty)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The expression as a value of the subtype, with the checks that this takes.
    pub(super) fn expect(&mut self, expr: &Rc<Expr>, subtype: impl Into<Subtype>) -> Result<Term> {
        let subtype = subtype.into();
        let term = self.resolve(expr, &subtype)?;
        Ok(self.check(term, &subtype))
    }

    /// The expression with the context's type. An aggregate takes its bounds from the context too.
    pub(super) fn resolve(&mut self, expr: &Rc<Expr>, context: &Subtype) -> Result<Term> {
        let (ty, readings) = (context.ty, self.readings(expr, Some(context.ty))?);
        let mut fitting: Vec<_> = readings.iter().filter(|reading| self.compatible(reading.ty, ty)).collect();
        let best = fitting.iter().map(|reading| reading.rank(ty)).min();
        fitting.retain(|reading| Some(reading.rank(ty)) == best);
        let reading = match fitting[..] {
            [reading] => reading,
            [] => return Err(self.mismatch(expr, &format!("a value of type {}", self.types[ty].name))),
            _ => return Err(ambiguous(expr)),
        };
        let term = self.nested(|lowerer| match &reading.meaning {
            Meaning::Settled(term) => Ok(Term::clone(term)),
            Meaning::Call(function, arguments) => lowerer.function_call(function, arguments, expr.span),
            Meaning::Operation(operation) => lowerer.operate(operation, expr.span),
            Meaning::Part(prefix) => lowerer.part(expr, *prefix),
            Meaning::Contextual => lowerer.contextual(expr, context),
        })?;
        self.spend(term.size(), expr.span)?;
        let converts = term.subtype.ty != ty && self.types[ty].class.is_numeric();
        Ok(if converts { self.convert(term, &ty.into()) } else { term })
    }

    fn contextual(&mut self, expr: &Expr, context: &Subtype) -> Result<Term> {
        let value = match &expr.kind {
            ExprKind::If(branches) => return self.if_expression(branches, context, expr.span),
            ExprKind::Case(selector, branches) => return self.case_expression(selector, branches, context),
            ExprKind::String(characters, _) => self.string(characters, context, expr.span)?,
            ExprKind::Aggregate(parts) => self.aggregate(parts, context, expr.span)?,
            ExprKind::Allocator(operand) => self.allocator(operand, context.ty)?,
            ExprKind::Attribute(prefix, name) => self.access_to(prefix, name, context.ty)?,
            ExprKind::Raise(exception, message) => self.raise(exception, message.as_ref())?,
            _ => code![Op::Push(Value::Null)],
        };
        Ok(Term::value(context.ty, value))
    }

    /// The one type that these expressions share and that the context takes. A universal one is preferred.
    pub(super) fn common_type(
        &mut self,
        all: &[Rc<Expr>],
        what: &str,
        takes: fn(&Class) -> bool,
    ) -> Result<TypeId> {
        let mut types = Vec::new();
        for ty in self.types_of_any(all)? {
            if takes(&self.view(ty)) && self.all_fit(all.iter().map(|expr| (expr, ty)))? {
                types.push(ty);
            }
        }
        match types[..] {
            [ty] => Ok(ty),
            [ty, ..] if is_universal(ty) => Ok(ty),
            [] => Err(self.mismatch(&all[all.len() - 1], what)),
            _ => Err(ambiguous(&all[0])),
        }
    }

    /// An expression whose context names a class of types at most.
    pub(super) fn alone(&mut self, expr: &Rc<Expr>, what: &str, takes: fn(&Class) -> bool) -> Result<Term> {
        let ty = self.common_type(std::slice::from_ref(expr), what, takes)?;
        self.resolve(expr, &ty.into())
    }

    pub(super) fn any_value(&mut self, expr: &Rc<Expr>) -> Result<Term> {
        self.alone(expr, "a value", |_| true)
    }

    pub(super) fn static_integer(&mut self, expr: &Rc<Expr>) -> Result<i128> {
        let term = self.alone(expr, "an integer", |class| matches!(class, Class::Integer(_)))?;
        term.form.integer().ok_or_else(|| expr.span.error("expected a static value"))
    }

    /// Says why an expression has no reading that fits, as far in as that can be told.
    fn mismatch(&mut self, expr: &Rc<Expr>, wanted: &str) -> Error {
        let found = match self.types_of(expr) {
            Ok(types) => self.type_names(&types),
            Err(error) => return error,
        };
        self.inner_fault(expr).unwrap_or_else(|| match &*found {
            "" => expr.span.error(format!("expected {wanted}")),
            _ => expr.span.error(format!("expected {wanted}, found {found}")),
        })
    }

    /// Fails with the reason why an expression has no reading at all, if one is found.
    fn cause(&mut self, expr: &Rc<Expr>) -> Result<()> {
        if let Some((symbol, operands)) = expr.operation() {
            let mut found = Vec::new();
            for operand in &operands {
                let types = self.types_of(operand)?;
                if types.is_empty() {
                    self.cause(operand)?;
                }
                found.push(if types.is_empty() {
                    "this operand".to_owned()
                } else {
                    self.type_names(&types)
                });
            }
            let name = symbol.last_name().map_or("", |name| &name.key);
            return Err(symbol
                .span
                .error(format!("there is no operator `{name}` for {}", found.join(" and "))));
        }
        match &expr.kind {
            ExprKind::Selected(prefix, name) if self.denoted(expr)?.is_none() => {
                let whole = self.any_value(prefix)?.subtype.ty;
                Err(name.span.error(format!("the type {} has no component `{name}`", self.types[whole].name)))
            }
            ExprKind::Apply(prefix, arguments) => match &self.callees(prefix)?[..] {
                [] if self.types_of(prefix)?.is_empty() => self.cause(prefix),
                [] => Err(expr.span.error("this is no call, and these indices do not suit an array")),
                callees => Err(self.no_match(callees, arguments, expr.span)),
            },
            _ => Ok(()),
        }
    }

    /// The fault within an expression that has no reading.
    pub(super) fn inner_fault(&mut self, expr: &Rc<Expr>) -> Option<Error> {
        self.types_of(expr).and_then(|types| if types.is_empty() { self.cause(expr) } else { Ok(()) }).err()
    }

    fn type_names(&self, types: &[TypeId]) -> String {
        types.iter().map(|&ty| self.types[ty].name.as_str()).collect::<Vec<_>>().join(" or ")
    }
}

impl Reading {
    /// Among readings that fit, the least is taken. Only those of operators differ.
    fn rank(&self, expected: TypeId) -> u8 {
        if let Meaning::Operation(operation) = &self.meaning { operation.rank(expected) } else { 0 }
    }
}

fn heeds_context(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Name(name) => name.key.starts_with('\''),
        ExprKind::Apply(..) => expr.operation().is_some(),
        ExprKind::Attribute(..) => expr.is_access_attribute(),
        ExprKind::Integer(_)
        | ExprKind::Real(_)
        | ExprKind::Selected(..)
        | ExprKind::Qualified(..)
        | ExprKind::ShortCircuit { .. }
        | ExprKind::Membership { .. }
        | ExprKind::Quantified { .. } => false,
        _ => true,
    }
}

fn ambiguous(expr: &Expr) -> Error {
    expr.span.error("this is ambiguous: it has more than one meaning that fits")
}
