//! Sequential statements, bodies and handlers (RM 5, 6.5, 11).

use super::declarations::Head;
use super::parser::Parser;
use super::token::Token as T;
use super::{Body, Expr, ExprKind, Handler, Name, Scheme, Statement, StatementKind as Kind};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;

impl Parser<'_> {
    /// Declarations, and the block that follows them.
    pub fn body(&mut self, name: Option<&Name>) -> Result<Body> {
        let declarations = self.declarations()?;
        Ok(Body { declarations, ..self.block(name)? })
    }

    /// `begin … end Name`
    pub fn block(&mut self, name: Option<&Name>) -> Result<Body> {
        self.handled(T::Begin, |p| p.closing_name(name))
    }

    /// Statements and handlers from the word `opening` to `end`, and then whatever `close` takes.
    pub fn handled(&mut self, opening: T, close: impl FnOnce(&mut Self) -> Result<()>) -> Result<Body> {
        let begin = self.expect(opening)?;
        let statements = self.statements()?;
        let handlers = self.after(T::Exception, |p| p.alternatives(Self::handler))?.unwrap_or_default();
        self.expect(T::End)?;
        close(self)?;
        Ok(Body { begin, statements, handlers, ..self.empty_body() })
    }

    /// A body with nothing in it, for a construct whose semicolon comes next.
    pub fn empty_body(&self) -> Body {
        let (declarations, statements, handlers) = Default::default();
        Body { declarations, begin: self.here(), statements, handlers, end: self.here() }
    }

    fn handler(&mut self) -> Result<Handler> {
        let start = self.expect(T::When)?;
        let parameter = self.name_before_colon();
        let choices = self.choices()?;
        self.expect(T::Arrow)?;
        let statements = self.statements()?;
        Ok(Handler { parameter, choices, statements, span: start.to(self.last()) })
    }

    /// One or more items that start with `when`.
    fn alternatives<V>(&mut self, parse: impl Fn(&mut Self) -> Result<V>) -> Result<Vec<V>> {
        self.skip_pragmas()?;
        let mut alternatives = vec![parse(self)?];
        while self.at(T::When) {
            alternatives.push(parse(self)?);
        }
        Ok(alternatives)
    }

    /// `is when … end case`, of a case statement or a variant part.
    pub fn case_alternatives<V>(&mut self, parse: fn(&mut Self) -> Result<V>) -> Result<Vec<(Vec<Expr>, V)>> {
        self.expect(T::Is)?;
        let alternatives = self.alternatives(|p| p.alternative(parse))?;
        self.expect_all(&[T::End, T::Case])?;
        Ok(alternatives)
    }

    fn name_before_colon(&mut self) -> Option<Name> {
        let name = self.at_all(&[T::Identifier, T::Colon]).then(|| self.take_name())?;
        self.advance();
        Some(name)
    }

    pub fn statements(&mut self) -> Result<Vec<Statement>> {
        let statements = self.optional_statements()?;
        if statements.is_empty() { Err(self.unexpected("a statement")) } else { Ok(statements) }
    }

    pub fn optional_statements(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while !matches!(
            self.peek(),
            T::End | T::Exception | T::When | T::Elsif | T::Else | T::Or | T::Then | T::And | T::EndOfFile
        ) {
            statements.push(self.nested(Self::statement)?);
        }
        Ok(statements)
    }

    fn statement(&mut self) -> Result<Statement> {
        let start = self.here();
        if let Some(label) = self.after(T::OpenLabel, Self::identifier)? {
            return Ok(Statement { kind: Kind::Label(label), span: start.to(self.expect(T::CloseLabel)?) });
        }
        let name = self.name_before_colon();
        let kind = match self.peek() {
            T::Loop | T::While | T::For => self.loop_statement(name)?,
            T::Declare | T::Begin => {
                let declarations = self.after(T::Declare, Self::declarations)?.unwrap_or_default();
                let block = self.block(name.as_ref())?;
                Kind::Block(name, Body { declarations, ..block })
            }
            T::Identifier if self.at_parallel() => self.parallel_statement(name)?,
            _ if name.is_some() => return Err(self.unexpected("a loop or a block")),
            T::Identifier | T::String => self.assignment_or_call()?,
            T::Pragma => Kind::Pragma(self.pragma()?),
            T::Delay => Kind::Delay(self.delay()?),
            T::Accept => Kind::Accept(self.accept()?),
            T::Select => self.select()?,
            _ => self.statement_after_word()?,
        };
        Ok(Statement { kind, span: start.to(self.expect(T::Semicolon)?) })
    }

    fn assignment_or_call(&mut self) -> Result<Kind> {
        let name = self.name()?;
        Ok(match self.after(T::Becomes, Self::expression)? {
            Some(value) => Kind::Assign(name, value),
            None => Kind::Call(name),
        })
    }

    fn statement_after_word(&mut self) -> Result<Kind> {
        Ok(if self.eat(T::Null) {
            Kind::Null
        } else if self.eat(T::If) {
            let branches = self.branches(Self::statements)?;
            let otherwise = self.after(T::Else, Self::statements)?.unwrap_or_default();
            self.expect_all(&[T::End, T::If])?;
            Kind::If(branches, otherwise)
        } else if self.eat(T::Case) {
            Kind::Case(self.expression()?, self.case_alternatives(Self::statements)?)
        } else if self.eat(T::Exit) {
            Kind::Exit { name: self.optional_name()?, condition: self.after(T::When, Self::expression)? }
        } else if self.eat(T::Goto) {
            Kind::Goto(self.name()?)
        } else if self.eat(T::Return) {
            self.return_statement()?
        } else if self.eat(T::Raise) {
            let exception = self.optional_name()?;
            let message = if exception.is_some() { self.after(T::With, Self::expression)? } else { None };
            Kind::Raise { exception, message }
        } else if self.eat(T::Abort) {
            Kind::Abort(self.list(T::Comma, Self::name)?)
        } else if self.eat(T::Requeue) {
            Kind::Requeue { target: self.name()?, with_abort: self.eat_all(&[T::With, T::Abort]) }
        } else {
            return Err(self.unexpected("a statement"));
        })
    }

    fn optional_name(&mut self) -> Result<Option<Expr>> {
        self.at(T::Identifier).then(|| self.name()).transpose()
    }

    fn return_statement(&mut self) -> Result<Kind> {
        let start = self.here();
        let Some(name) = self.name_before_colon() else {
            return Ok(Kind::Return((!self.at(T::Semicolon)).then(|| self.expression()).transpose()?));
        };
        let kind = self.object_definition()?;
        let head = Head { names: vec![name], aspects: self.aspects()? };
        let object = head.complete(kind, start.to(self.last()));
        let body = match self.peek() {
            T::Do => self.handled(T::Do, |p| p.expect_all(&[T::Return]))?,
            _ => self.empty_body(),
        };
        Ok(Kind::ExtendedReturn(object.into(), body))
    }

    fn loop_statement(&mut self, name: Option<Name>) -> Result<Kind> {
        let start = self.here();
        if self.at_all(&[T::For, T::Open]) {
            while !matches!(self.peek(), T::Loop | T::EndOfFile) {
                self.advance();
            }
            self.loop_body(name.as_ref())?;
            return self.unsupported_statement(start, "procedural iterators");
        }
        let scheme = if self.eat(T::While) {
            Scheme::While(self.expression()?)
        } else if self.eat(T::For) {
            Scheme::For(self.iteration()?.into())
        } else {
            Scheme::Forever
        };
        let statements = self.loop_body(name.as_ref())?;
        Ok(Kind::Loop { name, scheme, statements })
    }

    fn loop_body(&mut self, name: Option<&Name>) -> Result<Vec<Statement>> {
        self.expect(T::Loop)?;
        let statements = self.statements()?;
        self.expect_all(&[T::End, T::Loop])?;
        self.closing_name(name)?;
        Ok(statements)
    }

    /// Whether `parallel` comes next as a reserved word, and not as the name of a procedure or an array.
    pub fn at_parallel(&self) -> bool {
        if !self.word_ahead(0, "parallel") {
            return false;
        }
        let (mut distance, mut depth) = (1, 0_usize);
        loop {
            match self.ahead(distance) {
                T::Open => depth += 1,
                T::Close if depth > 0 => depth -= 1,
                T::Semicolon | T::EndOfFile => return false,
                token if depth == 0 => return matches!(token, T::For | T::Do | T::With),
                _ => {}
            }
            distance += 1;
        }
    }

    /// `parallel (Chunks) with Aspects`
    pub fn parallel_prefix(&mut self) -> Result<()> {
        self.advance();
        if self.at(T::Open) {
            self.arguments()?;
        }
        self.aspects().map(drop)
    }

    fn parallel_statement(&mut self, name: Option<Name>) -> Result<Kind> {
        let start = self.here();
        self.parallel_prefix()?;
        if self.eat(T::Do) {
            self.list(T::And, Self::statements)?;
            self.expect_all(&[T::End, T::Do])?;
        } else {
            self.loop_statement(name)?;
        }
        self.unsupported_statement(start, "parallel constructs")
    }

    /// A statement that is parsed only to be refused stands in the tree as a call.
    fn unsupported_statement(&mut self, start: Span, what: &'static str) -> Result<Kind> {
        self.finish(start, ExprKind::Unsupported(what)).map(Kind::Call)
    }
}
