//! Conversions, and the checks that a value belongs to a subtype (RM 4.6, 4.7).

use std::rc::Rc;

use super::Lowerer;
use super::code::{AT_MOST, Code, EQUAL, UNEQUAL, code};
use super::resolve::is_universal;
use super::term::{Form, Number, Range, Term};
use super::types::{Class, Constraint, Subtype};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::Expr;
use crate::machine::Value;
use crate::machine::code::Op;
use crate::machine::number::{Domain, Operator, SECOND};

/// What is refused because the machine makes no accessibility checks (RM 3.10.2).
pub const ACCESSIBILITY: &str =
    "turning an access parameter or discriminant into a value of a named access type";

impl Lowerer<'_> {
    /// A value of the subtype's type, as a value of the subtype. Its own code comes first, and only once.
    pub(super) fn check(&mut self, term: Term, subtype: &Subtype) -> Term {
        let (ty, class) = (subtype.ty, self.types[subtype.ty].class.clone());
        let steps = match &class {
            _ if is_universal(ty) || matches!(term.form, Form::Discriminant(_)) => code![],
            _ if class.is_scalar() => {
                let range = self.types.range(subtype);
                let exact = Range { low: term.form.clone(), high: term.form.clone() };
                let known = if exact.numbers().is_some() { exact } else { class.base_range() };
                if range.covers(&known) { code![] } else { code![range, Op::CheckRange] }
            }
            Class::Array(_) => {
                self.types.bounds(subtype).map_or(code![], |all| code![&all[..], Op::Slide(all.len())])
            }
            Class::Record(_) if !self.types[ty].discriminants.is_empty() => {
                let free =
                    self.types.is_mutable(ty) && matches!(self.types.constraint(subtype), Constraint::None);
                let fixed = if free { 0 } else { self.types[ty].discriminants.len() };
                code![self.require(subtype, None), super::code::fix(fixed)]
            }
            _ => self.require(subtype, None),
        };
        let form = if steps.is_empty() { term.form } else { Form::Value(code![term, steps]) };
        Term::new(subtype.clone(), form)
    }

    /// Checks that what is on the stack belongs to the subtype. With `peek`, it is a place.
    pub(super) fn require(&mut self, subtype: &Subtype, peek: Option<Op>) -> Code {
        if !self.types.excludes_null(subtype) && matches!(self.types.constraint(subtype), Constraint::None) {
            return code![];
        }
        let mut steps = Code::default();
        let value = self.keep(Form::Value(code![Op::Duplicate, peek]), &mut steps);
        let reason = match self.types[subtype.ty].class {
            Class::Array(_) => "index check failed",
            Class::Access(_) => "access check failed",
            Class::Record(_) | Class::Task(_) => "discriminant check failed",
            _ => "range check failed",
        };
        code![steps, self.belongs(&value, subtype), Op::Require(reason)]
    }

    /// Tests whether a value, which may be pushed again and again, belongs to the subtype.
    pub(super) fn belongs(&mut self, value: &Form, subtype: &Subtype) -> Code {
        let pointer = self.types.access(subtype.ty).is_some();
        let object = self.dereference(Term::new(subtype.ty, value.clone()));
        let (object, mut setup) = (Term::new(object.subtype.ty, object.form), Code::default());
        let mut tests = Vec::new();
        match self.types.constraint(subtype).clone() {
            Constraint::None | Constraint::First => {}
            Constraint::Range(range) => return code![value, *range, Op::Within],
            Constraint::Indices(all) => {
                for (dimension, range) in all.iter().enumerate() {
                    let own = self.bounds_of(&object, dimension, &mut setup);
                    tests.extend([code![own.low, range.low, EQUAL], code![own.high, range.high, EQUAL]]);
                }
            }
            Constraint::Discriminants(all) => {
                let test = |(position, form)| code![object.form.peek(), Op::Field(position), form, EQUAL];
                tests.extend(all.iter().enumerate().map(test));
            }
        }
        let test = code![setup, Code::short_circuit(false, tests)];
        if pointer {
            code![value, Value::Null, UNEQUAL, Code::choose(test, code![!self.types.excludes_null(subtype)])]
        } else {
            test
        }
    }

    /// Raises `Constraint_Error` unless the range is null or lies within the subtype.
    pub(super) fn check_bounds(&self, range: &Range, subtype: &Subtype) -> Code {
        let limits = self.types.range(subtype);
        let depends = [&range.low, &range.high].iter().any(|form| matches!(form, Form::Discriminant(_)));
        if depends || limits.covers(range) || limits.covers(&self.types[subtype.ty].class.base_range()) {
            return code![];
        }
        within(range, &limits)
    }

    /// For an array of another type on the stack: checks that an unconstrained subtype allows its bounds.
    /// With `peek`, it is a place.
    pub(super) fn check_indices(&mut self, target: &Subtype, peek: Option<Op>) -> Code {
        let (Class::Array(array), None) = (self.types[target.ty].class.clone(), self.types.bounds(target))
        else {
            return code![];
        };
        let (mut steps, operand) = (Code::default(), Term::value(target.ty, code![Op::Duplicate, peek]));
        for (dimension, index) in array.indices.iter().enumerate() {
            let bounds = self.bounds_of(&operand, dimension, &mut steps);
            steps.add(&within(&bounds, &self.types.range(index)));
        }
        steps
    }

    /// A type conversion as the program writes it.
    pub(super) fn conversion(&mut self, operand: Term, target: &Subtype, span: Span) -> Result<Term> {
        let (from, to) = (&self.types[operand.subtype.ty], &self.types[target.ty]);
        let legal = match (&from.class, &to.class) {
            _ if from.root == to.root => true,
            (Class::Array(from), Class::Array(to)) => {
                from.indices.len() == to.indices.len() && from.component.ty == to.component.ty
            }
            (Class::Access(from), Class::Access(to)) => from.target.ty == to.target.ty,
            (from, to) => from.is_numeric() && to.is_numeric(),
        };
        if !legal {
            return Err(span.error(format!("cannot convert {} to {}", from.name, to.name)));
        }
        if self.types.is_formal_access(operand.subtype.ty) && !self.types.is_formal_access(target.ty) {
            return Err(span.unsupported(ACCESSIBILITY));
        }
        Ok(self.convert(operand, target))
    }

    /// A value of another type, as a value of the subtype. Its own code comes first, and only once.
    pub(super) fn convert(&mut self, term: Term, target: &Subtype) -> Term {
        let (source, class) = (&self.types[term.subtype.ty].class, self.types[target.ty].class.clone());
        let (from, to) = (source.domain(), class.domain());
        let unit = |class: &Class| i128::from(if matches!(class, Class::Fixed) { SECOND } else { 1 });
        let units = (unit(source), unit(&class));
        let scale =
            |operator, unit: i128| code![Value::real(unit as f64), Op::Binary(operator, Domain::Double)];
        let form = match (&class, term.form.number().and_then(|number| convert_number(number, units, to))) {
            // A static value may be out of range on its way to one that is not.
            (Class::Integer(_), Some(number)) if matches!(target.constraint, Constraint::None) => {
                return Term::new(target.ty, Form::Static(number));
            }
            (_, Some(number)) => Form::Static(number),
            (Class::Array(_), _) if term.subtype.ty != target.ty => {
                Form::Value(code![term, self.check_indices(target, None)])
            }
            _ if units.0 != units.1 && from.is_float() => {
                Form::Value(code![term, scale(Operator::Multiply, units.1), Op::Convert(from, to)])
            }
            _ if units.0 != units.1 && to.is_float() => Form::Value(code![
                term,
                Op::Convert(from, Domain::Double),
                scale(Operator::Divide, units.0),
                Op::Convert(Domain::Double, to)
            ]),
            _ if units.0 != units.1 => {
                Form::Value(code![term, rescale(None, units.1, units.0, true), Op::Convert(from, to)])
            }
            _ if from == to => term.form,
            _ => Form::Value(code![term, Op::Convert(from, to)]),
        };
        self.check(Term::new(target.ty, form), target)
    }

    pub(super) fn qualified(&mut self, mark: &Rc<Expr>, operand: &Rc<Expr>) -> Result<Term> {
        let subtype = self.subtype_mark(mark)?;
        let term = self.resolve(operand, &subtype)?;
        if let Class::Array(_) = self.types[subtype.ty].class {
            // Unlike a conversion, it does not slide.
            return Ok(Term::value(subtype.clone(), code![term, self.require(&subtype, None)]));
        }
        Ok(self.check(term, &subtype))
    }
}

fn within(range: &Range, limits: &Range) -> Code {
    let bound = |form| code![form, limits, Op::CheckRange, Op::Pop];
    code![range, AT_MOST, Code::when(true, code![bound(&range.low), bound(&range.high)])]
}

pub fn rescale(operator: Option<Operator>, over: i128, under: i128, round: bool) -> Op {
    let ratio = num_rational::BigRational::new(over.into(), under.into());
    Op::Rescale(Box::new(crate::machine::code::Rescale { operator, ratio, round }))
}

fn convert_number(number: Number, units: (i128, i128), to: Domain) -> Option<Number> {
    Some(match number {
        Number::Real(value) if to.is_float() => {
            Number::Real(Some(to.round(value)).filter(|fit| fit.is_finite())?)
        }
        // The two parts are scaled apart, so that a large value keeps its nanoseconds.
        Number::Real(value) => {
            let fraction = (value.fract() * units.1 as f64).round() as i128;
            Number::Int((value.trunc() as i128).checked_mul(units.1)?.checked_add(fraction)?)
        }
        Number::Int(value) if to.is_float() => Number::Real(to.round(value as f64 / units.0 as f64)),
        Number::Int(value) => {
            let scaled = value.checked_mul(units.1)?;
            Number::Int(scaled.checked_add(scaled.signum() * (units.0 / 2))? / units.0)
        }
    })
}
