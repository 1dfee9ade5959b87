//! What stands in parentheses: aggregates, arguments, and conditional and quantified expressions (RM 4.3, 4.5).

use super::parser::Parser;
use super::token::Token as T;
use super::{Association, Expr, ExprKind, Iteration};
use crate::ada::diagnostic::Result;

impl Parser<'_> {
    /// A primary that starts with a parenthesis or a square bracket.
    pub fn parenthesized(&mut self) -> Result<Expr> {
        let start = self.here();
        let kind = match self.peek() {
            T::OpenBracket => self.between(T::OpenBracket, T::CloseBracket, Self::within_brackets)?,
            _ => self.in_parentheses(Self::within_parentheses)?,
        };
        self.finish(start, kind)
    }

    /// The operand of a qualified expression, or an expression function's result.
    pub fn operand(&mut self) -> Result<Expr> {
        Ok(match self.parenthesized()? {
            Expr { kind: ExprKind::Parenthesized(inner), .. } => *inner,
            aggregate => aggregate,
        })
    }

    fn within_brackets(&mut self) -> Result<ExprKind> {
        if self.at(T::CloseBracket) {
            return Ok(ExprKind::Aggregate(None, Vec::new()));
        } else if self.at_parallel() {
            self.parallel_prefix()?;
            self.association()?;
            return Ok(ExprKind::Unsupported("parallel constructs"));
        }
        let first = self.association()?;
        self.aggregate(first)
    }

    fn within_parentheses(&mut self) -> Result<ExprKind> {
        if self.eat_all(&[T::Null, T::Record]) {
            return Ok(ExprKind::Aggregate(None, Vec::new()));
        } else if let Some(kind) = self.compound_expression()? {
            return Ok(kind);
        }
        let first = self.association()?;
        if !first.choices.is_empty() || !self.at(T::Close) {
            return self.aggregate(first);
        }
        Ok(match first.value.kind {
            raise @ ExprKind::Raise(..) => raise,
            ExprKind::Box | ExprKind::Range(..) | ExprKind::Ranged(..) => Err(self.unexpected(T::Arrow))?,
            _ => ExprKind::Parenthesized(first.value.into()),
        })
    }

    /// The rest of an aggregate, after what is either its first association or its ancestor.
    fn aggregate(&mut self, first: Association) -> Result<ExprKind> {
        if !first.choices.is_empty() || !self.eat(T::With) {
            let rest = self.after(T::Comma, Self::associations)?.unwrap_or_default();
            Ok(ExprKind::Aggregate(None, [first].into_iter().chain(rest).collect()))
        } else if self.after(T::Delta, Self::associations)?.is_some() {
            Ok(ExprKind::Unsupported("delta aggregates"))
        } else if self.eat_all(&[T::Null, T::Record]) {
            Ok(ExprKind::Aggregate(Some(first.value.into()), Vec::new()))
        } else {
            Ok(ExprKind::Aggregate(Some(first.value.into()), self.associations()?))
        }
    }

    /// What follows a name or a pragma in parentheses. A lone conditional expression needs no second pair.
    pub fn arguments(&mut self) -> Result<Vec<Association>> {
        self.in_parentheses(|p| {
            let start = p.here();
            match p.compound_expression()? {
                Some(kind) => Ok(vec![Association::positional(p.finish(start, kind)?)]),
                None => p.associations(),
            }
        })
    }

    fn associations(&mut self) -> Result<Vec<Association>> {
        self.list(T::Comma, Self::association)
    }

    fn association(&mut self) -> Result<Association> {
        match self.peek() {
            T::For => return self.iterated_association(),
            T::Box => return self.leaf(ExprKind::Box).map(Association::positional),
            _ => {}
        }
        let first = self.choice()?;
        if !matches!(self.peek(), T::Bar | T::Arrow) && !matches!(first.kind, ExprKind::Others) {
            return Ok(Association::positional(first));
        }
        let rest = self.after(T::Bar, Self::choices)?.unwrap_or_default();
        let choices = [first].into_iter().chain(rest).collect();
        Ok(Association { choices, index: None, value: self.associated_value()? })
    }

    fn associated_value(&mut self) -> Result<Expr> {
        self.expect(T::Arrow)?;
        if self.at(T::Box) { self.leaf(ExprKind::Box) } else { self.expression_or_range() }
    }

    fn iterated_association(&mut self) -> Result<Association> {
        let start = self.expect(T::For)?;
        let Iteration { name, subtype, of, reverse, domain, filter } = self.iteration()?;
        let rest = self.after(T::Bar, Self::choices)?.unwrap_or_default();
        let key = self.after(T::Use, Self::expression)?;
        let value = self.associated_value()?;
        if of || reverse || subtype.is_some() || filter.is_some() || key.is_some() {
            let refusal = ExprKind::Unsupported("iterators, filters and keys in aggregates");
            return self.finish(start, refusal).map(Association::positional);
        }
        Ok(Association { choices: [domain].into_iter().chain(rest).collect(), index: Some(name), value })
    }

    pub fn choices(&mut self) -> Result<Vec<Expr>> {
        self.list(T::Bar, Self::choice)
    }

    fn choice(&mut self) -> Result<Expr> {
        if self.at(T::Others) { self.leaf(ExprKind::Others) } else { self.expression_or_range() }
    }

    /// `when Choices =>`, and what they select.
    pub fn alternative<V>(&mut self, parse: fn(&mut Self) -> Result<V>) -> Result<(Vec<Expr>, V)> {
        self.expect(T::When)?;
        let choices = self.choices()?;
        self.expect(T::Arrow)?;
        Ok((choices, parse(self)?))
    }

    /// What follows `if`: each condition, and what it selects.
    pub fn branches<V>(&mut self, parse: fn(&mut Self) -> Result<V>) -> Result<Vec<(Expr, V)>> {
        self.list(T::Elsif, |p| {
            let condition = p.expression()?;
            p.expect(T::Then)?;
            Ok((condition, parse(p)?))
        })
    }

    /// What follows `for` in a loop, a quantified expression or an aggregate.
    pub fn iteration(&mut self) -> Result<Iteration> {
        let name = self.identifier()?;
        let subtype = self.after(T::Colon, Self::subtype_indication)?;
        let of = self.eat(T::Of);
        if !of {
            self.expect(T::In)?;
        }
        let reverse = self.eat(T::Reverse);
        let domain = self.expression_or_range()?;
        Ok(Iteration { name, subtype, of, reverse, domain, filter: self.after(T::When, Self::expression)? })
    }

    /// An expression of one of the forms that must stand in parentheses, if one comes next.
    fn compound_expression(&mut self) -> Result<Option<ExprKind>> {
        let quantified =
            self.ahead(1) == T::All || self.word_ahead(1, "some") && self.ahead(2) == T::Identifier;
        Ok(Some(if self.eat(T::If) {
            let branches = self.branches(Self::expression)?;
            ExprKind::If(branches, self.after(T::Else, Self::expression)?.map(Box::new))
        } else if self.eat(T::Case) {
            let selector = self.expression()?.into();
            self.expect(T::Is)?;
            ExprKind::Case(selector, self.list(T::Comma, |p| p.alternative(Self::expression))?)
        } else if quantified && self.eat(T::For) {
            let all = self.at(T::All);
            self.advance();
            let iterator = self.iteration()?.into();
            self.expect(T::Arrow)?;
            ExprKind::Quantified { all, iterator, predicate: self.expression()?.into() }
        } else if self.eat(T::Declare) {
            self.declarations()?;
            self.expect(T::Begin)?;
            self.expression()?;
            ExprKind::Unsupported("declare expressions")
        } else {
            return Ok(None);
        }))
    }
}
