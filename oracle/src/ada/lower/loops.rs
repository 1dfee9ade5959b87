//! Loops (RM 5.5, 5.7).

use super::Lowerer;
use super::blocks::Construct;
use super::code::{ADD, AT_MOST, Code, SUBTRACT, UNEQUAL, code};
use super::scope::Entity;
use super::term::{Form, Range, Term};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Iteration, Node};
use crate::machine::code::{Op, Variable};

/// Takes a variable through a range. Both pieces leave a boolean: whether there is a round to do.
pub struct Counter {
    pub start: Code,
    pub advance: Code,
}

impl Counter {
    pub fn new(index: Variable, range: &Range, reverse: bool) -> Self {
        let (first, last, step) =
            if reverse { (&range.high, &range.low, SUBTRACT) } else { (&range.low, &range.high, ADD) };
        let next = code![Op::Load(index), 1, step, Op::Initialise(index)];
        Self {
            start: code![first, Op::Initialise(index), range, AT_MOST],
            advance: code![Op::Load(index), last, UNEQUAL, Op::Duplicate, Code::when(true, next)],
        }
    }
}

impl Lowerer<'_> {
    /// Declares the parameter of a for loop or a quantified expression.
    pub(super) fn loop_parameter(&mut self, iteration: &Iteration) -> Result<Counter> {
        let Iteration { name, of, reverse, over } = iteration;
        let (index, mut setup) = (self.variable(&name.text), Code::default());
        let (range, parameter) = if *of {
            let array = self.any_value(over).map(|value| self.dereference(value))?;
            let class = self.view(array.subtype.ty);
            let vector = class
                .vector()
                .ok_or_else(|| over.span.unsupported("`of` loops over other than arrays of one dimension"))?;
            let array = Term { form: self.pin(array.form, &mut setup), ..array };
            let element = self.inner(&array, code![Op::Load(index), Op::Index], vector.component.clone());
            (self.bounds_of(&array, 0, &mut setup), element)
        } else {
            let subtype = self.discrete_range(over, None, &mut setup)?;
            (self.types.range(&subtype), Term::new(subtype, Form::Variable(index)))
        };
        self.declare(name, Entity::Object(parameter))?;
        let counter = Counter::new(index, &range, *reverse);
        Ok(Counter { start: code![setup, counter.start], ..counter })
    }

    pub(super) fn loop_statement(&mut self, node: &Node) -> Result<()> {
        let (name, first) = (self.enter_statement(node)?, self.draft.next_variable());
        let (top, end) = (self.body.label(), self.body.label());
        let scheme = node.child("iteration_scheme");
        let mut again = code![Op::Jump(top)];
        if let Some(scheme) = scheme.filter(|scheme| scheme.has("for")) {
            let counter = self.loop_parameter(&scheme.iteration()?)?;
            self.emit(code![counter.start, Op::JumpIf(false, end)])?;
            again = code![counter.advance, Op::JumpIf(true, top)];
        }
        self.body.mark(top);
        if let Some(scheme) = scheme.filter(|scheme| scheme.has("while")) {
            let condition = self.condition(&scheme.expression_after("while")?)?;
            self.emit(code![condition, Op::JumpIf(false, end)])?;
        }
        self.body.constructs.push(Construct::Loop { name, end });
        self.statements(node)?;
        self.body.constructs.pop();
        self.span = node.span;
        self.emit(again)?;
        self.body.mark(end);
        self.close_statement();
        self.emit(self.forget(first))
    }

    pub(super) fn exit_statement(&mut self, node: &Node) -> Result<()> {
        let named = node.full_name().ok().and_then(|mut path| path.pop()).map(|name| name.key);
        let found = self.leave_to(|construct| match construct {
            Construct::Loop { name, end }
                if named.is_none() || name.as_ref().map(|name| &name.key) == named.as_ref() =>
            {
                Some(*end)
            }
            _ => None,
        });
        let (end, leave) = found.ok_or_else(|| node.span.error("there is no such loop here to leave"))?;
        let exit = code![leave, Op::Jump(end)];
        match node.optional_after("when")? {
            Some(condition) => self
                .condition(&condition)
                .and_then(|condition| self.emit(code![condition, Code::when(true, exit)])),
            None => self.emit(exit),
        }
    }
}
