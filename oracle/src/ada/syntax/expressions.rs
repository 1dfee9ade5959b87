//! Names, operators and ranges (RM 4.1, 4.4).

use super::parser::Parser;
use super::token::Token as T;
use super::{Association, Expr, ExprKind, Name, literals};
use crate::ada::diagnostic::Result;

/// How many operators or suffixes one expression may chain.
const MAX_CHAIN: usize = 500;

fn operation<const N: usize>(operator: Name, operands: [Expr; N]) -> ExprKind {
    ExprKind::Operator(operator, operands.map(Association::positional).into())
}

impl Association {
    pub(super) fn positional(value: Expr) -> Self {
        Self { choices: Vec::new(), index: None, value }
    }
}

impl Parser<'_> {
    /// Extends an expression to the right for as long as `goes_on`. Each link makes it a left operand or a prefix.
    fn chain(
        &mut self,
        mut left: Expr,
        goes_on: impl Fn(&Self) -> bool,
        link: impl Fn(&mut Self, Expr) -> Result<ExprKind>,
    ) -> Result<Expr> {
        let (start, mut length) = (left.span, 0);
        while goes_on(self) {
            length += 1;
            if length > MAX_CHAIN {
                let message = format!("this expression chains more than {MAX_CHAIN} operations, the limit");
                return Err(self.here().error(message));
            }
            let kind = link(self, left)?;
            left = self.finish(start, kind)?;
        }
        Ok(left)
    }

    /// Takes an operator and its right operand.
    fn binary(&mut self, left: Expr, operand: fn(&mut Self) -> Result<Expr>) -> Result<ExprKind> {
        Ok(operation(self.take_name(), [left, operand(self)?]))
    }

    fn unary(&mut self, operand: fn(&mut Self) -> Result<Expr>) -> Result<Expr> {
        let start = self.here();
        let kind = operation(self.take_name(), [operand(self)?]);
        self.finish(start, kind)
    }

    /// The logical operator that comes next, and whether it is a short-circuit form.
    fn logical_operator(&self) -> Option<(T, bool)> {
        match (self.peek(), self.ahead(1)) {
            (operator @ T::And, T::Then) | (operator @ T::Or, T::Else) => Some((operator, true)),
            (operator @ (T::And | T::Or | T::Xor), _) => Some((operator, false)),
            _ => None,
        }
    }

    pub fn expression(&mut self) -> Result<Expr> {
        let first = self.relation()?;
        let operator = self.logical_operator();
        self.chain(
            first,
            |p| p.logical_operator().is_some(),
            |p, left| {
                if p.logical_operator() != operator {
                    Err(p.here().error("syntax error: different logical operators need parentheses"))
                } else if p.eat_all(&[T::And, T::Then]) {
                    Ok(ExprKind::AndThen(left.into(), p.relation()?.into()))
                } else if p.eat_all(&[T::Or, T::Else]) {
                    Ok(ExprKind::OrElse(left.into(), p.relation()?.into()))
                } else {
                    p.binary(left, Self::relation)
                }
            },
        )
    }

    fn relation(&mut self) -> Result<Expr> {
        let start = self.here();
        if self.eat(T::Raise) {
            let exception = self.name()?.into();
            let message = self.after(T::With, Self::simple_expression)?.map(Box::new);
            return self.finish(start, ExprKind::Raise(exception, message));
        }
        let left = self.simple_expression()?;
        let kind = match (self.peek(), self.ahead(1)) {
            (T::Equal | T::Unequal | T::Less | T::AtMost | T::Greater | T::AtLeast, _) => {
                self.binary(left, Self::simple_expression)?
            }
            (T::In, _) | (T::Not, T::In) => {
                let negated = self.eat(T::Not);
                self.advance();
                ExprKind::Membership { value: left.into(), negated, choices: self.list(T::Bar, Self::range)? }
            }
            _ => return Ok(left),
        };
        self.finish(start, kind)
    }

    pub fn simple_expression(&mut self) -> Result<Expr> {
        let signed = matches!(self.peek(), T::Plus | T::Minus);
        let first = if signed { self.unary(Self::term)? } else { self.term()? };
        let adding = |p: &Self| matches!(p.peek(), T::Plus | T::Minus | T::Ampersand);
        self.chain(first, adding, |p, left| p.binary(left, Self::term))
    }

    fn term(&mut self) -> Result<Expr> {
        let first = self.factor()?;
        let multiplying = |p: &Self| matches!(p.peek(), T::Star | T::Slash | T::Mod | T::Rem);
        self.chain(first, multiplying, |p, left| p.binary(left, Self::factor))
    }

    fn factor(&mut self) -> Result<Expr> {
        if matches!(self.peek(), T::Abs | T::Not) {
            return self.unary(Self::primary);
        }
        let (start, base) = (self.here(), self.primary()?);
        if !self.at(T::Power) {
            return Ok(base);
        }
        let kind = self.binary(base, Self::primary)?;
        self.finish(start, kind)
    }

    fn primary(&mut self) -> Result<Expr> {
        let start = self.here();
        match self.peek() {
            T::Number => self.leaf(ExprKind::Number(literals::number(self.text(start), start)?)),
            T::Null => self.leaf(ExprKind::Null),
            T::New => self.nested(Self::allocator),
            T::Open => self.parenthesized(),
            T::OpenBracket => {
                let aggregate = self.parenthesized()?;
                self.suffixes(aggregate)
            }
            T::Identifier | T::Character | T::String | T::Target => self.name(),
            _ => Err(self.unexpected("an expression")),
        }
    }

    fn allocator(&mut self) -> Result<Expr> {
        let start = self.expect(T::New)?;
        let subpool = self.at(T::Open).then(|| self.in_parentheses(Self::name)).transpose()?;
        let operand = self.subtype_indication()?;
        let kind = match subpool {
            Some(_) => ExprKind::Unsupported("subpools"),
            None => ExprKind::Allocator(operand.into()),
        };
        self.finish(start, kind)
    }

    pub fn name(&mut self) -> Result<Expr> {
        let (start, text) = (self.here(), self.text(self.here()));
        let prefix = self.leaf(match self.peek() {
            T::Identifier | T::Character => ExprKind::Name(Name::new(text, start)),
            T::String => {
                let text = literals::string(text);
                let characters = self.source.characters(&text);
                ExprKind::String(text, characters)
            }
            T::Target => ExprKind::Target,
            _ => return Err(self.unexpected("a name")),
        })?;
        self.suffixes(prefix)
    }

    fn suffixes(&mut self, prefix: Expr) -> Result<Expr> {
        self.chain(prefix, |p| matches!(p.peek(), T::Dot | T::Tick | T::Open), Self::suffix)
    }

    fn suffix(&mut self, prefix: Expr) -> Result<ExprKind> {
        let prefix = Box::new(prefix);
        if self.eat_all(&[T::Dot, T::All]) {
            Ok(ExprKind::All(prefix))
        } else if self.eat(T::Dot) {
            let selector = if self.at(T::Character) { self.take_name() } else { self.designator()? };
            Ok(ExprKind::Selected(prefix, selector))
        } else if !self.eat(T::Tick) {
            Ok(ExprKind::Apply(prefix, self.arguments()?))
        } else if matches!(self.peek(), T::Open | T::OpenBracket) {
            Ok(ExprKind::Qualified(prefix, self.operand()?.into()))
        } else if self.eat_word("reduce") || self.eat_word("parallel_reduce") {
            self.arguments()?;
            Ok(ExprKind::Unsupported("reduction expressions"))
        } else {
            Ok(ExprKind::Attribute(prefix, self.identifier()?))
        }
    }

    /// `Low .. High`, or a simple expression alone, which may be a subtype mark or a range attribute.
    pub fn range(&mut self) -> Result<Expr> {
        let low = self.simple_expression()?;
        self.range_from(low)
    }

    fn range_from(&mut self, low: Expr) -> Result<Expr> {
        match self.after(T::DoubleDot, Self::simple_expression)? {
            Some(high) => self.finish(low.span, ExprKind::Range(low.into(), high.into())),
            None => Ok(low),
        }
    }

    /// An expression or a discrete range.
    pub fn expression_or_range(&mut self) -> Result<Expr> {
        let first = self.expression()?;
        if self.at(T::DoubleDot) { self.range_from(first) } else { self.constrained(first) }
    }

    /// A subtype mark with the scalar constraints that follow it, if any.
    pub fn constrained(&mut self, mut mark: Expr) -> Result<Expr> {
        let start = mark.span;
        let digits = self.eat(T::Digits);
        if digits || self.eat(T::Delta) {
            let value = self.simple_expression()?.into();
            mark = self.finish(start, ExprKind::Accuracy { mark: mark.into(), digits, value })?;
        }
        if !self.eat(T::Range) {
            return Ok(mark);
        }
        let range = if self.at(T::Box) { self.leaf(ExprKind::Box)? } else { self.range()? };
        self.finish(start, ExprKind::Ranged(mark.into(), range.into()))
    }
}
