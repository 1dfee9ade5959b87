//! Operators: which ones a type has, and the folding of static operands (RM 4.5, 4.9).

use std::rc::Rc;

use super::Lowerer;
use super::callable::Callable;
use super::code::{NOT, code};
use super::resolve::{Meaning, Reading, is_universal};
use super::scope::Entity;
use super::term::{Form, Number, Term};
use super::types::{
    BOOLEAN, Class, DURATION, INTEGER, TypeId, UNIVERSAL_FIXED, UNIVERSAL_INTEGER, UNIVERSAL_REAL,
};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{Association, Expr, ExprKind, Name};
use crate::machine::code::Op;
use crate::machine::number::{Comparison, Domain, Operator, Unary};

/// One reading of an operator and its operands.
pub struct Operation {
    symbol: String,
    operands: Vec<(Rc<Expr>, TypeId)>,
    result: TypeId,
    /// The function, unless the operator is predefined. For `/=` it may be an `"="`.
    function: Option<Rc<Callable>>,
}

#[derive(Clone, Copy)]
enum Kind {
    Relation(Comparison),
    Binary(Operator),
    Unary(Option<Unary>),
    Concatenation,
}

fn kind(symbol: &str, operands: usize) -> Option<Kind> {
    Some(match (symbol, operands) {
        ("=", 2) => Kind::Relation(Comparison::Equal),
        ("/=", 2) => Kind::Relation(Comparison::Unequal),
        ("<", 2) => Kind::Relation(Comparison::Less),
        ("<=", 2) => Kind::Relation(Comparison::LessOrEqual),
        (">", 2) => Kind::Relation(Comparison::Greater),
        (">=", 2) => Kind::Relation(Comparison::GreaterOrEqual),
        ("+", 2) => Kind::Binary(Operator::Add),
        ("-", 2) => Kind::Binary(Operator::Subtract),
        ("*", 2) => Kind::Binary(Operator::Multiply),
        ("/", 2) => Kind::Binary(Operator::Divide),
        ("mod", 2) => Kind::Binary(Operator::Mod),
        ("rem", 2) => Kind::Binary(Operator::Rem),
        ("**", 2) => Kind::Binary(Operator::Power),
        ("and", 2) => Kind::Binary(Operator::And),
        ("or", 2) => Kind::Binary(Operator::Or),
        ("xor", 2) => Kind::Binary(Operator::Xor),
        ("&", 2) => Kind::Concatenation,
        ("+", 1) => Kind::Unary(None),
        ("-", 1) => Kind::Unary(Some(Unary::Negate)),
        ("abs", 1) => Kind::Unary(Some(Unary::Abs)),
        ("not", 1) => Kind::Unary(Some(Unary::Not)),
        _ => return None,
    })
}

pub fn is_symbol(key: &str) -> bool {
    kind(key, 1).or(kind(key, 2)).is_some()
}

impl Operation {
    /// Of the readings that fit, the least is taken. A declared operator overrides a predefined one, and
    /// static reals are exact for as long as they can be.
    pub fn rank(&self, expected: TypeId) -> u8 {
        let universal = self.operands.iter().all(|(_, ty)| is_universal(*ty));
        match self.result {
            _ if self.function.is_some() => 1,
            BOOLEAN if universal => 0,
            UNIVERSAL_REAL => 2,
            _ if self.operands[0].1 == UNIVERSAL_FIXED || self.result != expected => 4,
            _ => 3,
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn operator_readings(
        &mut self,
        symbol: &Expr,
        operands: &[Rc<Expr>],
        expected: Option<TypeId>,
    ) -> Result<Vec<Reading>> {
        let key = symbol.last_name().map_or("", |name| &name.key);
        let mut entities = self.denoted(symbol)?.unwrap_or_default();
        if key == "/=" {
            let equal = Name::new("\"=\"", symbol.span);
            let twin = match &symbol.kind {
                ExprKind::Selected(prefix, _) => ExprKind::Selected(prefix.clone(), equal),
                _ => ExprKind::Name(equal),
            };
            entities.extend(self.denoted(&Expr::leaf(twin, symbol.span))?.unwrap_or_default());
        }
        let mut profiles = Vec::new();
        for entity in entities {
            if let Entity::Callable(function) = entity {
                profiles.push((function.types().collect::<Vec<_>>(), Some(function)));
            }
        }
        if let Some(kind) = kind(key, operands.len()) {
            let mut types = self.types_of_any(operands)?;
            types.extend(expected.filter(|_| !matches!(kind, Kind::Relation(_))));
            if types.iter().any(|&ty| ty == UNIVERSAL_REAL || matches!(self.view(ty), Class::Fixed)) {
                let scales = matches!(kind, Kind::Binary(Operator::Multiply | Operator::Divide));
                types.extend([UNIVERSAL_FIXED, DURATION].into_iter().filter(|_| scales));
            }
            types.sort_unstable();
            types.dedup();
            profiles.extend(
                types.into_iter().flat_map(|ty| self.predefined(kind, ty)).map(|profile| (profile, None)),
            );
        }

        let mut readings = Vec::new();
        for (mut types, function) in profiles {
            let Some(result) = types.pop() else { continue };
            if types.len() == operands.len() && self.all_fit(operands.iter().zip(types.iter().copied()))? {
                let compares_pointers = function.is_none() && self.types.access(types[0]).is_some();
                let operands = operands.iter().cloned().zip(types).collect();
                let operation = Operation { symbol: key.to_owned(), operands, result, function };
                readings.push(Reading { ty: result, meaning: Meaning::Operation(operation.into()) });
                // A named access type and an anonymous one compare alike.
                if compares_pointers {
                    break;
                }
            }
        }
        Ok(readings)
    }

    /// The profiles of a type's predefined operator: the operands' types, and then the result's.
    fn predefined(&self, kind: Kind, ty: TypeId) -> Vec<Vec<TypeId>> {
        use Operator::{Add, And, Divide, Mod, Multiply, Or, Power, Rem, Subtract, Xor};
        let class = self.view(ty);
        let element = class.vector().map(|array| array.component.ty);
        let logical =
            matches!(class, Class::Integer(Domain::Modular(_))) || self.is_boolean(element.unwrap_or(ty));
        let ordered = class.is_scalar() || element.is_some_and(|element| self.view(element).is_discrete());
        let plain = vec![ty; 3];
        match (kind, &class) {
            (Kind::Binary(Multiply | Divide), _) if ty == UNIVERSAL_FIXED => vec![plain],
            _ if ty == UNIVERSAL_FIXED => Vec::new(),
            (Kind::Relation(Comparison::Equal | Comparison::Unequal), _) if !self.types.is_limited(ty) => {
                vec![vec![ty, ty, BOOLEAN]]
            }
            (Kind::Relation(_), _) if ordered => vec![vec![ty, ty, BOOLEAN]],
            (Kind::Binary(And | Or | Xor), _) if logical => vec![plain],
            (Kind::Unary(Some(Unary::Not)), _) => {
                if logical {
                    vec![vec![ty; 2]]
                } else {
                    Vec::new()
                }
            }
            (Kind::Unary(_), _) if class.is_numeric() => vec![vec![ty; 2]],
            (Kind::Binary(Add | Subtract), _) if class.is_numeric() => vec![plain],
            (Kind::Binary(Multiply), Class::Fixed) => vec![vec![ty, INTEGER, ty], vec![INTEGER, ty, ty]],
            (Kind::Binary(Divide), Class::Fixed)
            | (Kind::Binary(Power), Class::Integer(_) | Class::Float(_)) => {
                vec![vec![ty, INTEGER, ty]]
            }
            (Kind::Binary(Multiply), _) if ty == UNIVERSAL_REAL => {
                vec![plain, vec![ty, UNIVERSAL_INTEGER, ty], vec![UNIVERSAL_INTEGER, ty, ty]]
            }
            (Kind::Binary(Divide), _) if ty == UNIVERSAL_REAL => vec![plain, vec![ty, UNIVERSAL_INTEGER, ty]],
            (Kind::Binary(Multiply | Divide), Class::Integer(_) | Class::Float(_))
            | (Kind::Binary(Mod | Rem), Class::Integer(_)) => vec![plain],
            (Kind::Concatenation, _) => element.map_or_else(Vec::new, |element| {
                vec![plain, vec![ty, element, ty], vec![element, ty, ty], vec![element, element, ty]]
            }),
            _ => Vec::new(),
        }
    }

    /// Whether a predefined operator with this one's profile is directly visible, so that no use clause can
    /// bring this one in (RM 8.4).
    pub(super) fn hidden_by_predefined(&self, operator: &Callable) -> bool {
        let Some(kind) = kind(&operator.name.key, operator.parameters.len()) else { return false };
        let profile: Vec<_> = operator.types().collect();
        let is_open = |ty: TypeId| self.scopes.open.iter().any(|(region, _)| *region == self.types[ty].home);
        profile.iter().any(|&ty| is_open(ty) && self.predefined(kind, ty).contains(&profile))
    }

    pub(super) fn is_boolean(&self, ty: TypeId) -> bool {
        self.types[ty].root == BOOLEAN && self.view(ty).is_scalar()
    }

    pub(super) fn operate(&mut self, operation: &Operation, span: Span) -> Result<Term> {
        let Operation { symbol, operands, result, function } = operation;
        if let Some(function) = function {
            let arguments: Vec<_> =
                operands.iter().map(|(value, _)| Association::positional(value)).collect();
            let term = self.function_call(function, &arguments, span)?;
            return Ok(if function.name.key == *symbol {
                term
            } else {
                Term::value(BOOLEAN, code![term, NOT])
            });
        }
        let mut terms = Vec::new();
        for (operand, ty) in operands {
            let term = self.resolve(operand, &(*ty).into())?;
            let mixed = *result == UNIVERSAL_REAL && *ty == UNIVERSAL_INTEGER;
            terms.push(if mixed { self.convert(term, &UNIVERSAL_REAL.into()) } else { term });
        }
        let (class, left, right) =
            (self.types[*result].class.clone(), &terms[0].form, &terms[terms.len() - 1].form);
        let domain = if self.is_boolean(*result) { Domain::Modular(1) } else { class.domain() };
        let form = match (kind(symbol, terms.len()), &class) {
            (Some(Kind::Concatenation), _) => return Ok(self.concatenate(&terms, *result)),
            (_, Class::Array(_)) => return Err(span.unsupported("logical operators on arrays")),
            (Some(Kind::Relation(comparison)), _) => {
                self.check_equality(operands[0].1, span)?;
                if operands[0].1 == UNIVERSAL_REAL && nearly_equal(left, right) {
                    return Err(
                        span.unsupported("comparing static reals that only exact arithmetic tells apart")
                    );
                }
                match left.number().zip(right.number()).and_then(|(left, right)| left.partial_cmp(&right)) {
                    Some(order) => Form::int(comparison.holds(order)),
                    None => Form::Value(code![left, right, Op::Compare(comparison)]),
                }
            }
            (Some(Kind::Binary(operator)), _) => match (operator, *result) {
                (Operator::Multiply, UNIVERSAL_FIXED) => fixed(operator, left, right),
                (Operator::Divide, UNIVERSAL_FIXED) => fixed(operator, left, right),
                _ => binary(operator, domain, left, right),
            },
            (Some(Kind::Unary(Some(operator))), _) => unary(operator, domain, left),
            _ => left.number().map_or_else(|| Form::Value(code![left]), Form::Static),
        };
        Ok(Term::new(*result, form))
    }

    /// Predefined equality would have to call the program's own for a record within (RM 4.5.2).
    pub(super) fn check_equality(&self, ty: TypeId, span: Span) -> Result<()> {
        let own =
            |ty: TypeId| self.types[ty].own_equality && matches!(self.types[ty].class, Class::Record(_));
        if self.types.any_part(ty, own) {
            return Err(
                span.unsupported("comparing values with components whose record type has its own \"=\"")
            );
        }
        Ok(())
    }

    fn concatenate(&mut self, operands: &[Term], ty: TypeId) -> Term {
        let mut value = code![];
        let Some(array) = self.types[ty].class.vector().cloned() else { return Term::value(ty, value) };
        let index = self.types.range(&array.indices[0]);
        for (position, operand) in operands.iter().enumerate() {
            if operand.subtype.ty == ty {
                value.add(&code![
                    operand,
                    (array.bounded && position == 0).then(|| code![index.low, Op::Rebase])
                ]);
            } else {
                let component = self.check(operand.clone(), &array.component);
                value.add(&code![index.low, index.low, Op::NewArray, component, Op::Append]);
            }
        }
        Term::value(ty, code![value, index.high, Op::Concatenate])
    }
}

/// The operation's result. One that fails is left to fail when it runs.
pub fn binary(operator: Operator, domain: Domain, left: &Form, right: &Form) -> Form {
    let real = |left, right| operator.on_reals(left, right).filter(|exact| exact.is_finite());
    let folded = match left.number().zip(right.number()) {
        Some((Number::Int(left), Number::Int(right))) => {
            operator.on_integers(domain, left, right).map(Number::Int)
        }
        Some((Number::Real(left), Number::Real(right))) => real(left, right).map(Number::Real),
        Some((Number::Real(left), Number::Int(right))) => real(left, right as f64).map(Number::Real),
        _ => None,
    };
    folded.map_or_else(
        || Form::Value(code![left, right, Op::Binary(operator, domain)]),
        |exact| rounded(exact, domain),
    )
}

pub fn unary(operator: Unary, domain: Domain, operand: &Form) -> Form {
    let folded = operand.number().and_then(|number| match number {
        Number::Int(value) => operator.on_integer(domain, value).map(Number::Int),
        Number::Real(value) => Some(Number::Real(operator.on_real(value))),
    });
    folded.map_or_else(|| Form::Value(code![operand, Op::Unary(operator, domain)]), Form::Static)
}

/// The language computes static reals exactly, and the reader only in double precision.
fn nearly_equal(left: &Form, right: &Form) -> bool {
    let Some((Number::Real(left), Number::Real(right))) = left.number().zip(right.number()) else {
        return false;
    };
    (left - right).abs() <= left.abs() * 1e-12
}

fn rounded(exact: Number, domain: Domain) -> Form {
    Form::Static(if let Number::Real(value) = exact { Number::Real(domain.round(value)) } else { exact })
}

/// The product or quotient of two durations.
fn fixed(operator: Operator, left: &Form, right: &Form) -> Form {
    let second = i128::from(crate::machine::number::SECOND);
    let (over, under) = if operator == Operator::Multiply { (1, second) } else { (second, 1) };
    let folded = left.integer().zip(right.integer()).and_then(|(left, right)| {
        operator.on_integers(Domain::Signed(64), left.checked_mul(over)?, right).map(|exact| exact / under)
    });
    let op = super::checks::rescale(Some(operator), over, under, false);
    folded.map_or_else(|| Form::Value(code![left, right, op]), Form::int)
}
