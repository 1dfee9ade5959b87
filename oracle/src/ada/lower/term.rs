//! What an expression comes to once it is resolved: a subtype, and a way to get the value.

use super::code::{Code, Fragment, Step, code};
use super::types::Subtype;
use crate::machine::Value;
use crate::machine::code::{Op, Variable};

/// A static scalar. A fixed point value is a count of nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Number {
    Int(i128),
    Real(f64),
}

#[derive(Clone, Debug)]
pub enum Form {
    Static(Number),
    Variable(Variable),
    /// The code pushes a place that lies within the variable, or within what the variable stands for.
    Place(Code, Variable),
    Value(Code),
    /// The discriminant at this position, of whichever object the constraint that holds it is applied to.
    Discriminant(usize),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub subtype: Subtype,
    pub form: Form,
    /// Whether it may be assigned to.
    pub assignable: bool,
}

/// Two bounds, which may be pushed any number of times.
#[derive(Clone, Debug)]
pub struct Range {
    pub low: Form,
    pub high: Form,
}

impl Form {
    pub fn int(value: impl Into<i128>) -> Self {
        Self::Static(Number::Int(value.into()))
    }

    pub fn number(&self) -> Option<Number> {
        if let Self::Static(number) = self { Some(*number) } else { None }
    }

    pub fn integer(&self) -> Option<i128> {
        if let Self::Static(Number::Int(value)) = self { Some(*value) } else { None }
    }

    /// The code that pushes its place, and the variable that the place counts as.
    pub fn place(&self) -> Option<(Code, Variable)> {
        match self {
            Self::Variable(variable) => Some((code![Op::Address(*variable)], *variable)),
            Self::Place(address, within) => Some((address.clone(), *within)),
            _ => None,
        }
    }

    /// Pushes the value for the sake of what never changes in it, which cannot race.
    pub fn peek(&self) -> Code {
        self.place().map_or_else(|| code![self], |(address, _)| code![address, Op::Peek])
    }

    /// The same, with `setup` run first.
    pub fn after(self, setup: Code) -> Self {
        match self {
            form if setup.is_empty() => form,
            Self::Place(address, within) => Self::Place(code![setup, address], within),
            form => Self::Value(code![setup, form]),
        }
    }

    /// What these steps, which work on values and on places alike, make of it.
    pub fn part(&self, steps: Code) -> Self {
        match self.place() {
            Some((address, within)) => Self::Place(code![address, steps], within),
            None => Self::Value(code![self, steps]),
        }
    }

    pub fn bind(&self, discriminants: &[Self]) -> Self {
        match self {
            Self::Discriminant(position) => discriminants.get(*position).unwrap_or(self).clone(),
            _ => self.clone(),
        }
    }
}

impl Term {
    pub fn new(subtype: impl Into<Subtype>, form: Form) -> Self {
        Self { subtype: subtype.into(), form, assignable: false }
    }

    pub fn value(subtype: impl Into<Subtype>, code: Code) -> Self {
        Self::new(subtype, Form::Value(code))
    }

    /// How many steps its code has.
    pub fn size(&self) -> usize {
        if let Form::Place(code, _) | Form::Value(code) = &self.form { code.0.len() } else { 1 }
    }
}

impl Range {
    pub fn of(low: impl Into<i128>, high: impl Into<i128>) -> Self {
        Self { low: Form::int(low), high: Form::int(high) }
    }

    pub fn numbers(&self) -> Option<(Number, Number)> {
        self.low.number().zip(self.high.number())
    }

    pub fn integers(&self) -> Option<(i128, i128)> {
        self.low.integer().zip(self.high.integer())
    }

    /// Whether it is known to hold all of the other.
    pub fn covers(&self, other: &Self) -> bool {
        let ranges = self.numbers().zip(other.numbers());
        ranges.is_some_and(|((low, high), (first, last))| last < first || low <= first && last <= high)
    }

    pub fn bind(&self, discriminants: &[Form]) -> Self {
        Self { low: self.low.bind(discriminants), high: self.high.bind(discriminants) }
    }
}

impl Fragment for Form {
    fn append_to(&self, code: &mut Code) {
        match self {
            Self::Static(Number::Int(value)) => match i64::try_from(*value) {
                Ok(value) => code.add(&value),
                Err(_) => code.add(&Step::Refuse("values of more than 64 bits")),
            },
            Self::Static(Number::Real(value)) => code.add(&Value::real(*value)),
            Self::Variable(variable) => code.add(&Op::Load(*variable)),
            Self::Place(address, _) => code.add(&code![address, Op::Read]),
            Self::Value(value) => code.add(value),
            Self::Discriminant(_) => code.add(&Step::Refuse("this use of a discriminant")),
        }
    }
}

impl Fragment for Term {
    fn append_to(&self, code: &mut Code) {
        code.add(&self.form);
    }
}

impl Fragment for Range {
    fn append_to(&self, code: &mut Code) {
        code.add(&self.low);
        code.add(&self.high);
    }
}
