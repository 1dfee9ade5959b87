//! Pieces of code that can be built before it is known where they go, and be placed more than once.

use crate::machine::Value;
use crate::machine::code::{Mould, Op};
use crate::machine::number::{Comparison, Domain, Operator, Unary};

#[derive(Clone, Debug)]
pub enum Step {
    Op(Op),
    /// Passes over this many steps: always, or if the boolean that it pops has this value.
    Skip(Option<bool>, isize),
    /// Stands for something that is only refused if its value is ever needed.
    Refuse(&'static str),
}

#[derive(Clone, Debug, Default)]
pub struct Code(pub Vec<Step>);

/// Whatever has code. For a value, that is the code that pushes it.
pub trait Fragment {
    fn append_to(&self, code: &mut Code);
}

/// The fragments, one after another.
macro_rules! code {
    () => { $crate::ada::lower::code::Code::default() };
    ($($fragment:expr),+ $(,)?) => {{
        let mut code = $crate::ada::lower::code::Code::default();
        $(code.add(&$fragment);)+
        code
    }};
}
pub(super) use code;

pub const EQUAL: Op = Op::Compare(Comparison::Equal);
pub const UNEQUAL: Op = Op::Compare(Comparison::Unequal);
pub const AT_MOST: Op = Op::Compare(Comparison::LessOrEqual);
pub const ADD: Op = Op::Binary(Operator::Add, Domain::Signed(64));
pub const SUBTRACT: Op = Op::Binary(Operator::Subtract, Domain::Signed(64));
pub const NOT: Op = Op::Unary(Unary::Not, Domain::Modular(1));

impl Code {
    pub fn add(&mut self, fragment: &impl Fragment) {
        fragment.append_to(self);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether all that it does is push a constant.
    pub fn is_constant(&self) -> bool {
        matches!(self.0[..], [Step::Op(Op::Push(_))])
    }

    fn length(&self) -> isize {
        self.0.len().cast_signed()
    }

    /// Runs `body` if the boolean on the stack has this value.
    pub fn when(truth: bool, body: Self) -> Self {
        code![Step::Skip(Some(!truth), body.length()), body]
    }

    /// Runs one or the other, by the boolean on the stack.
    pub fn choose(then: Self, otherwise: Self) -> Self {
        code![Self::when(true, code![then, Step::Skip(None, otherwise.length())]), otherwise]
    }

    /// Runs `body` for as long as there is a true boolean on the stack. The body leaves the next one.
    pub fn repeat(body: Self) -> Self {
        Self::when(true, code![body, Step::Skip(Some(true), -body.length() - 1)])
    }

    /// Runs tests up to the first that gives `settled_by`: `or else` for true, `and then` for false.
    pub fn short_circuit(settled_by: bool, tests: Vec<Self>) -> Self {
        let branches =
            tests.into_iter().map(|test| (code![test, (!settled_by).then_some(NOT)], code![settled_by]));
        Self::first_of(branches.collect(), code![!settled_by])
    }

    /// Runs the code that goes with the first true test.
    pub fn first_of(branches: Vec<(Self, Self)>, otherwise: Self) -> Self {
        let size = |(test, then): &(Self, Self)| test.length() + then.length() + 2;
        let mut rest = branches.iter().map(size).sum::<isize>() + otherwise.length();
        let mut code = Self::default();
        for branch in &branches {
            rest -= size(branch);
            code.add(&code![branch.0, Self::when(true, code![branch.1, Step::Skip(None, rest)])]);
        }
        code![code, otherwise]
    }
}

impl Fragment for Step {
    fn append_to(&self, code: &mut Code) {
        code.0.push(self.clone());
    }
}

impl Fragment for Code {
    fn append_to(&self, code: &mut Code) {
        code.0.extend_from_slice(&self.0);
    }
}

impl Fragment for Op {
    fn append_to(&self, code: &mut Code) {
        code.0.push(Step::Op(self.clone()));
    }
}

impl Fragment for Value {
    fn append_to(&self, code: &mut Code) {
        code.add(&Op::Push(self.clone()));
    }
}

impl Fragment for i64 {
    fn append_to(&self, code: &mut Code) {
        code.add(&Value::Int(*self));
    }
}

impl Fragment for bool {
    fn append_to(&self, code: &mut Code) {
        code.add(&Value::from(*self));
    }
}

impl<T: Fragment + ?Sized> Fragment for &T {
    fn append_to(&self, code: &mut Code) {
        T::append_to(self, code);
    }
}

impl<T: Fragment> Fragment for Option<T> {
    fn append_to(&self, code: &mut Code) {
        self.as_slice().append_to(code);
    }
}

impl<T: Fragment> Fragment for Vec<T> {
    fn append_to(&self, code: &mut Code) {
        self.as_slice().append_to(code);
    }
}

impl<T: Fragment> Fragment for [T] {
    fn append_to(&self, code: &mut Code) {
        self.iter().for_each(|fragment| code.add(fragment));
    }
}

/// Moulds a record so that this many leading components cannot change.
pub fn fix(count: usize) -> Op {
    Op::Mould(if count == 0 { Mould::Mutable } else { Mould::Fixed((1 << count.min(63)) - 1) })
}
