//! Tasks, protected units and entries, and the statements that use them (RM 9).

use super::declarations::Head;
use super::parser::Parser;
use super::token::Token as T;
use super::{
    Accept, Alternative, AlternativeKind, Concurrent, DeclarationKind, Delay, Discriminants, Expr, Name,
    Package, Statement, StatementKind,
};
use crate::ada::diagnostic::Result;

impl Parser<'_> {
    /// The declaration, body or stub of a task or a protected unit.
    pub fn concurrent(&mut self, head: &mut Head) -> Result<DeclarationKind> {
        let is_task = self.at(T::Task);
        self.advance();
        let is_body = self.eat(T::Body);
        let single = is_body || !self.eat(T::Type);
        let name = self.identifier()?;
        head.names.push(name.clone());
        let discriminants = if single { Discriminants::Known(Vec::new()) } else { self.discriminants()? };
        head.aspects = self.aspects()?;
        if is_body {
            return self.concurrent_body(&name, is_task);
        }
        let mut interfaces = Vec::new();
        let mut items = Package { visible: Vec::new(), private: Vec::new() };
        if self.eat(T::Is) {
            if self.eat(T::New) {
                interfaces = self.list(T::And, Self::name)?;
                self.expect(T::With)?;
            }
            items = self.items(&name)?;
        } else if !is_task {
            return Err(self.unexpected(T::Is));
        }
        let unit = Concurrent { single, discriminants, interfaces, items };
        Ok(if is_task { DeclarationKind::Task(unit) } else { DeclarationKind::Protected(unit) })
    }

    fn concurrent_body(&mut self, name: &Name, is_task: bool) -> Result<DeclarationKind> {
        self.expect(T::Is)?;
        if self.eat(T::Separate) {
            return Ok(DeclarationKind::Stub);
        } else if is_task {
            return self.body(Some(name)).map(DeclarationKind::TaskBody);
        }
        let operations = self.declarations()?;
        self.expect(T::End)?;
        self.closing_name(Some(name))?;
        Ok(DeclarationKind::ProtectedBody(operations))
    }

    /// An entry's declaration or its body.
    pub fn entry(&mut self, head: &mut Head) -> Result<DeclarationKind> {
        self.expect(T::Entry)?;
        let name = self.identifier()?;
        head.names.push(name.clone());
        let index = self.at_all(&[T::Open, T::For]).then(|| self.entry_index()).transpose()?;
        let family = if index.is_none() { self.family_or_member()? } else { None };
        let parameters = self.parameters()?;
        head.aspects = self.aspects()?;
        if family.is_some() || index.is_none() && !self.at(T::When) {
            return Ok(DeclarationKind::Entry { family, parameters });
        }
        self.expect(T::When)?;
        let barrier = self.expression()?;
        self.expect(T::Is)?;
        Ok(DeclarationKind::EntryBody { family: index, parameters, barrier, body: self.body(Some(&name))? })
    }

    /// `(for Index in Range)`
    fn entry_index(&mut self) -> Result<(Name, Expr)> {
        self.in_parentheses(|p| {
            p.expect(T::For)?;
            let index = p.identifier()?;
            p.expect(T::In)?;
            Ok((index, p.expression_or_range()?))
        })
    }

    /// What stands in parentheses after an entry's name, unless that is its formal part.
    fn family_or_member(&mut self) -> Result<Option<Expr>> {
        let is_formal_part = self.ahead(1) == T::Identifier && matches!(self.ahead(2), T::Colon | T::Comma);
        if !self.at(T::Open) || is_formal_part {
            Ok(None)
        } else if matches!(self.ahead(1), T::If | T::Case) {
            self.parenthesized().map(Some)
        } else {
            self.in_parentheses(Self::expression_or_range).map(Some)
        }
    }

    /// An accept statement, without its semicolon. Its span includes that.
    pub fn accept(&mut self) -> Result<Box<Accept>> {
        let start = self.expect(T::Accept)?;
        let name = self.identifier()?;
        let (member, parameters) = (self.family_or_member()?, self.parameters()?);
        let body = match self.peek() {
            T::Do => self.handled(T::Do, |p| p.closing_name(Some(&name)))?,
            _ => self.empty_body(),
        };
        Ok(Box::new(Accept { name, member, parameters, span: start.to(body.end), body }))
    }

    pub fn delay(&mut self) -> Result<Delay> {
        self.expect(T::Delay)?;
        Ok(Delay { until: self.eat(T::Until), time: self.expression()? })
    }

    /// Any of the four forms of select statement.
    pub fn select(&mut self) -> Result<StatementKind> {
        self.expect(T::Select)?;
        self.skip_pragmas()?;
        let kind = if matches!(self.peek(), T::When | T::Accept | T::Terminate) {
            let first = self.select_alternative()?;
            self.selective_accept(first)?
        } else {
            let statements = self.statements()?;
            self.select_after(statements)?
        };
        self.expect_all(&[T::End, T::Select])?;
        Ok(kind)
    }

    /// The rest of a select statement that starts with a call or a delay. Only what follows tells its form.
    fn select_after(&mut self, mut statements: Vec<Statement>) -> Result<StatementKind> {
        let triggers = matches!(statements[0].kind, StatementKind::Call(_) | StatementKind::Delay(_));
        if triggers && self.eat_all(&[T::Then, T::Abort]) {
            let abortable = self.statements()?;
            return Ok(StatementKind::AsynchronousSelect { triggering: statements, abortable });
        }
        let first = statements.remove(0);
        match first.kind {
            StatementKind::Call(call) => self.cancellable_call(call, statements),
            StatementKind::Delay(delay) => self.selective_accept(Alternative {
                guard: None,
                kind: AlternativeKind::Delay(delay),
                statements,
            }),
            _ => Err(first.span.error("syntax error: expected an accept, a delay or an entry call")),
        }
    }

    fn cancellable_call(&mut self, call: Expr, served: Vec<Statement>) -> Result<StatementKind> {
        if let Some(cancelled) = self.after(T::Else, Self::statements)? {
            return Ok(StatementKind::CancellableCall { call, served, delay: None, cancelled });
        } else if !self.eat(T::Or) {
            return Err(self.unexpected("`or`, `else` or `then abort`"));
        }
        self.skip_pragmas()?;
        let delay = Some(self.delay()?);
        self.expect(T::Semicolon)?;
        Ok(StatementKind::CancellableCall { call, served, delay, cancelled: self.optional_statements()? })
    }

    fn selective_accept(&mut self, first: Alternative) -> Result<StatementKind> {
        let mut alternatives = vec![first];
        while self.eat(T::Or) {
            alternatives.push(self.select_alternative()?);
        }
        if let Some(statements) = self.after(T::Else, Self::statements)? {
            alternatives.push(Alternative { guard: None, kind: AlternativeKind::Else, statements });
        }
        Ok(StatementKind::Select(alternatives))
    }

    fn select_alternative(&mut self) -> Result<Alternative> {
        self.skip_pragmas()?;
        let guard = self.after(T::When, Self::expression)?;
        if guard.is_some() {
            self.expect(T::Arrow)?;
            self.skip_pragmas()?;
        }
        if self.eat(T::Terminate) {
            self.expect(T::Semicolon)?;
            self.skip_pragmas()?;
            return Ok(Alternative { guard, kind: AlternativeKind::Terminate, statements: Vec::new() });
        }
        let kind = match self.peek() {
            T::Accept => AlternativeKind::Accept(self.nested(Self::accept)?),
            T::Delay => AlternativeKind::Delay(self.delay()?),
            _ => return Err(self.unexpected("`accept`, `delay` or `terminate`")),
        };
        self.expect(T::Semicolon)?;
        Ok(Alternative { guard, kind, statements: self.optional_statements()? })
    }
}
