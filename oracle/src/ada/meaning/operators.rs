//! The predefined operators (RM 4.5). They are declared nowhere, but made when an operand's type suggests them.

use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Parameter, Target};
use super::callees::{Callee, callables};
use super::fold;
use super::program::*;
use super::readings::{Form, Reading};
use super::resolve::prefer;
use super::views::Privacy;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, Association, ExprKind as Syntax, Name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Unary(Unary),
    Binary(Binary),
    Compare(Comparison),
    Concatenate,
}

/// An operator's name, and the whole name if it is written as a function's.
pub type Symbol<'s> = (Name, Option<&'s syntax::Expr>);

fn operator(key: &str, operands: usize) -> Option<Operator> {
    Some(match (key, operands) {
        ("+", 1) => Operator::Unary(Unary::Identity),
        ("-", 1) => Operator::Unary(Unary::Negate),
        ("abs", 1) => Operator::Unary(Unary::Abs),
        ("not", 1) => Operator::Unary(Unary::Not),
        ("+", 2) => Operator::Binary(Binary::Add),
        ("-", 2) => Operator::Binary(Binary::Subtract),
        ("*", 2) => Operator::Binary(Binary::Multiply),
        ("/", 2) => Operator::Binary(Binary::Divide),
        ("mod", 2) => Operator::Binary(Binary::Mod),
        ("rem", 2) => Operator::Binary(Binary::Rem),
        ("**", 2) => Operator::Binary(Binary::Power),
        ("and", 2) => Operator::Binary(Binary::And),
        ("or", 2) => Operator::Binary(Binary::Or),
        ("xor", 2) => Operator::Binary(Binary::Xor),
        ("=", 2) => Operator::Compare(Comparison::Equal),
        ("/=", 2) => Operator::Compare(Comparison::Unequal),
        ("<", 2) => Operator::Compare(Comparison::Less),
        ("<=", 2) => Operator::Compare(Comparison::LessOrEqual),
        (">", 2) => Operator::Compare(Comparison::Greater),
        (">=", 2) => Operator::Compare(Comparison::GreaterOrEqual),
        ("&", 2) => Operator::Concatenate,
        _ => return None,
    })
}

pub fn is_operator(key: &str) -> bool {
    operator(key, 1).or(operator(key, 2)).is_some()
}

impl Callable {
    /// Whether it is an operator of the root numeric types, which overload resolution prefers (RM 8.6(29)).
    pub fn is_root_operator(&self) -> bool {
        matches!(&self.target, Target::Operator(_, types) if types[0] <= UNIVERSAL_REAL && types.last() != Some(&UNIVERSAL_FIXED))
    }
}

impl<'s> Analyser<'s> {
    /// The symbol and operands of an operator, whether it is written between them or called as a function.
    pub(super) fn operation(&self, expr: &'s syntax::Expr) -> Option<(Symbol<'s>, &'s [Association])> {
        let (name, operands) = match &expr.kind {
            Syntax::Operator(symbol, operands) => return Some(((symbol.clone(), None), operands)),
            Syntax::Apply(name, operands) => (&**name, operands),
            _ => return None,
        };
        let symbol = match &name.kind {
            Syntax::String(text, _) => Name::new(text, name.span),
            Syntax::Selected(prefix, symbol)
                if is_operator(&symbol.key) && matches!(self.region(prefix), Ok(Some(_))) =>
            {
                symbol.clone()
            }
            _ => return None,
        };
        operator(&symbol.key, operands.len()).map(|_| ((symbol, Some(name)), &operands[..]))
    }

    pub(super) fn operator_readings(
        &mut self,
        (symbol, name): Symbol<'s>,
        operands: &'s [Association],
        wanted: Option<TypeId>,
    ) -> Result<Vec<Reading<'s>>> {
        let entities = match name {
            Some(name) => self.entities(name)?.unwrap_or_default(),
            None => self.visible(&symbol.key),
        };
        let declared: Vec<_> = callables(entities).collect();
        let mut hints = Vec::new();
        for operand in operands {
            hints.push(self.types_of(&operand.value)?);
        }
        let relation = matches!(operator(&symbol.key, operands.len()), Some(Operator::Compare(_)));
        let mut types: Vec<_> = hints.iter().flatten().copied().chain(wanted.filter(|_| !relation)).collect();
        if relation && types.is_empty() {
            types.extend(self.common_type(operands, symbol.span)?);
        }
        let mut predefined = self.predefined(&symbol, &types, &hints);
        predefined.retain(|it| !declared.iter().any(|declared| self.conforms(declared, it)));

        let mut found = self.matching_calls(predefined.into_iter().map(Callee::plain).collect(), operands)?;
        let operand_type = |reading: &Reading<'_>| match &reading.form {
            Form::Call(callee, _) => callee.callable.parameters[0].subtype.ty,
            _ => NOTHING,
        };
        if let Some(Syntax::Selected(prefix, _)) = name.map(|name| &name.kind) {
            let region = self.region(prefix)?;
            prefer(&mut found, |it| Some(self.facts(operand_type(it)).region) == region);
        }
        let mut readings =
            self.matching_calls(declared.into_iter().map(Callee::plain).collect(), operands)?;
        if found.iter().all(|it| self.view(operand_type(it)).is_access()) {
            // Access values of different types meet in the equality of universal_access (RM 4.5.2(7.1)).
            prefer(&mut found, |it| self.facts(operand_type(it)).anonymous);
            found.truncate(usize::from(!readings.iter().any(|it| it.ty == BOOLEAN)));
        }
        readings.extend(found);
        Ok(readings)
    }

    /// The predefined operators of these types. `hints` has the types that each operand might have.
    pub(super) fn predefined(
        &self,
        symbol: &Name,
        types: &[TypeId],
        hints: &[Vec<TypeId>],
    ) -> Vec<Rc<Callable>> {
        let Some(operator) = operator(&symbol.key, hints.len()) else { return Vec::new() };
        let mut types: Vec<_> = types.iter().map(|&ty| self.operand_type(ty)).collect();
        types.sort_unstable();
        types.dedup();
        let mut profiles: Vec<_> = types.into_iter().flat_map(|ty| self.profiles(operator, ty)).collect();
        if let (Operator::Binary(Binary::Multiply | Binary::Divide), [left, right]) = (operator, hints) {
            let is_fixed = |ty: TypeId| ty != UNIVERSAL_FIXED && matches!(self.view(ty), Class::Fixed(_));
            let pairs = left.iter().flat_map(|&left| right.iter().map(move |&right| [left, right]));
            let suits = |pair: &[TypeId; 2]| {
                pair.iter().any(|&ty| is_fixed(ty))
                    && pair.iter().all(|&ty| is_fixed(ty) || ty == UNIVERSAL_REAL)
            };
            profiles.extend(pairs.filter(suits).map(|[left, right]| vec![left, right, UNIVERSAL_FIXED]));
        }
        let callable = |profile: Vec<TypeId>| {
            let (&result, operands) = profile.split_last()?;
            let names = &["Left", "Right"][2 - operands.len()..];
            let parameters =
                names.iter().zip(operands).map(|(name, &ty)| Parameter::operand(name, ty)).collect();
            let target = Target::Operator(operator, profile[..].into());
            let mut callable = Callable::new(symbol.clone(), parameters, Some(Subtype::base(result)), target);
            callable.dispatching =
                self.program[operands[0]].tagged.then(|| (operands[0], vec![Method::EQUALITY]));
            Some(Rc::new(callable))
        };
        profiles.into_iter().filter_map(callable).collect()
    }

    /// The types of the operands and the result, for each operator with this symbol that a type has.
    fn profiles(&self, operator: Operator, ty: TypeId) -> Vec<Vec<TypeId>> {
        use Binary::*;
        if matches!(ty, NOTHING | UNIVERSAL_FIXED) {
            return Vec::new();
        }
        let class = self.view(ty);
        let component =
            self.array(ty).filter(|array| array.indices.len() == 1).map(|array| array.component.ty);
        let logical = self.is_boolean(component.unwrap_or(ty)) || matches!(class, Class::Modular { .. });
        let (fixed, closed) = (matches!(class, Class::Fixed(_)), vec![ty, ty, ty]);
        match operator {
            Operator::Unary(Unary::Not) if logical => vec![vec![ty, ty]],
            Operator::Unary(Unary::Identity | Unary::Negate | Unary::Abs) if class.is_numeric() => {
                vec![vec![ty, ty]]
            }
            Operator::Binary(And | Or | Xor) if logical => vec![closed],
            Operator::Binary(Add | Subtract) if class.is_numeric() => vec![closed],
            Operator::Binary(Multiply) if fixed => vec![vec![ty, INTEGER, ty], vec![INTEGER, ty, ty]],
            Operator::Binary(Divide) if fixed => vec![vec![ty, INTEGER, ty]],
            Operator::Binary(Multiply) if ty == UNIVERSAL_REAL => {
                vec![closed, vec![ty, UNIVERSAL_INTEGER, ty], vec![UNIVERSAL_INTEGER, ty, ty]]
            }
            Operator::Binary(Divide) if ty == UNIVERSAL_REAL => vec![closed, vec![ty, UNIVERSAL_INTEGER, ty]],
            Operator::Binary(Multiply | Divide) if class.is_numeric() => vec![closed],
            Operator::Binary(Mod | Rem) if class.is_integer() => vec![closed],
            Operator::Binary(Power) if class.is_numeric() && !fixed => vec![vec![ty, INTEGER, ty]],
            Operator::Compare(Comparison::Equal | Comparison::Unequal) => vec![vec![ty, ty, BOOLEAN]],
            Operator::Compare(_)
                if class.is_scalar() || component.is_some_and(|it| self.view(it).is_discrete()) =>
            {
                vec![vec![ty, ty, BOOLEAN]]
            }
            Operator::Concatenate => component.map_or(Vec::new(), |item| {
                vec![closed, vec![ty, item, ty], vec![item, ty, ty], vec![item, item, ty]]
            }),
            _ => Vec::new(),
        }
    }

    /// Whether a predefined operator that is directly visible hides this use-visible one (RM 8.4(10)).
    pub(super) fn yields(&self, callable: &Callable) -> bool {
        let Some(operator) = operator(&callable.name.key, callable.parameters.len()) else { return false };
        let types: Vec<_> = callable.types().map(|ty| self.seen(ty)).collect();
        let is_here = |ty: &&TypeId| self.scopes.opening(self.facts(**ty).region).is_some();
        types
            .iter()
            .filter(is_here)
            .any(|&ty| self.profiles(operator, ty).contains(&types) && !self.program[ty].limited)
    }

    /// Applies a predefined operator whose own profile has these types.
    pub(super) fn operate(
        &mut self,
        operator: Operator,
        types: &[TypeId],
        operands: Vec<Expr>,
        seen_as: TypeId,
        span: Span,
    ) -> Result<Expr> {
        let ty = types[types.len() - 1];
        let mut operands =
            operands.into_iter().zip(types).map(|(value, &wanted)| match &self.program[ty].class {
                _ if self.is_wide(value.ty()) => value,
                Class::Array(array) if wanted != ty => self.convert(value, &array.component),
                _ => self.convert(value, &Subtype::base(wanted)),
            });
        let (Some(left), right) = (operands.next(), operands.next()) else {
            return Err(span.error("an operator needs an operand"));
        };
        let kind = match (operator, right) {
            (Operator::Unary(operator), _) => ExprKind::Unary(operator, left),
            (Operator::Binary(operator), Some(right)) => ExprKind::Binary(operator, left, right),
            (Operator::Compare(comparison), Some(right)) => ExprKind::Compare(comparison, left, right),
            (Operator::Concatenate, Some(right)) => {
                ExprKind::Concatenate([(left, types[0] != ty), (right, types[1] != ty)])
            }
            (_, None) => return Err(span.error("this operator needs two operands")),
        };
        let value = fold::operation(&self.program, kind, ty, span)?;
        self.spend(value.exact().map_or(0, fold::weight), span)?;
        Ok(self.convert(value, &Subtype::base(seen_as)))
    }

    /// The first type that suits operands which suggest none, such as an allocator and `null`.
    fn common_type(&mut self, operands: &'s [Association], span: Span) -> Result<Option<TypeId>> {
        for ty in (CHARACTER.0..self.program.types.len()).map(TypeId) {
            self.spend(1, span)?;
            if self.accepts(&operands[0].value, ty)? && self.accepts(&operands[1].value, ty)? {
                return Ok(Some(ty));
            }
        }
        Ok(None)
    }

    /// A class-wide type has its root's operators. A formal private type has its own, whatever its actual is.
    fn operand_type(&self, ty: TypeId) -> TypeId {
        let ty = self.seen(ty);
        if matches!(self.facts(ty).privacy, Privacy::Formal) {
            ty
        } else {
            self.seen(self.program.specific(ty))
        }
    }
}
