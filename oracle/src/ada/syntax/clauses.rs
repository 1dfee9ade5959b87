//! What declares no name: with and use clauses, pragmas, aspects and representation clauses.

use super::declarations::Head;
use super::parser::Parser;
use super::token::Token as T;
use super::{Aspect, Declaration, DeclarationKind as Kind, Pragma, UseKind};
use crate::ada::diagnostic::Result;

/// The pragmas that do something when they are reached.
const EXECUTED: [&str; 5] = ["assert", "assert_and_cut", "assume", "check", "debug"];

impl Parser<'_> {
    /// The clauses and pragmas before a compilation unit.
    pub fn context(&mut self) -> Result<Vec<Declaration>> {
        let mut context = Vec::new();
        loop {
            context.push(match (self.peek(), self.ahead(1)) {
                (T::With | T::Limited, _) | (T::Private, T::With) => self.declare(|p, _| p.with_clause())?,
                (T::Use | T::Pragma, _) => self.declaration()?,
                _ => return Ok(context),
            });
        }
    }

    fn with_clause(&mut self) -> Result<Kind> {
        let limited = self.eat(T::Limited);
        self.eat(T::Private);
        self.expect(T::With)?;
        Ok(Kind::With { limited, units: self.list(T::Comma, |p| p.list(T::Dot, Self::identifier))? })
    }

    pub fn use_clause(&mut self) -> Result<Kind> {
        self.expect(T::Use)?;
        let kind = if self.eat_all(&[T::All, T::Type]) {
            UseKind::AllType
        } else if self.eat(T::Type) {
            UseKind::Type
        } else {
            UseKind::Package
        };
        Ok(Kind::Use(kind, self.list(T::Comma, Self::name)?))
    }

    /// A pragma, without its semicolon. Its span includes that.
    pub fn pragma(&mut self) -> Result<Pragma> {
        let start = self.expect(T::Pragma)?;
        let name = self.identifier()?;
        let arguments = if self.at(T::Open) { self.arguments()? } else { Vec::new() };
        Ok(Pragma { name, arguments, span: start.to(self.here()) })
    }

    pub fn pragma_declaration(&mut self) -> Result<Declaration> {
        let pragma = self.pragma()?;
        let span = pragma.span.to(self.expect(T::Semicolon)?);
        Ok(Head::default().complete(Kind::Pragma(pragma), span))
    }

    /// Passes over pragmas where an alternative is due (RM 2.8(7)). The tree has no place for them.
    pub fn skip_pragmas(&mut self) -> Result<()> {
        while self.at(T::Pragma) {
            let Pragma { name, span, .. } = self.pragma()?;
            self.expect(T::Semicolon)?;
            if EXECUTED.contains(&name.key.as_str()) {
                return Err(span.unsupported(format_args!("pragma {name} in place of an alternative")));
            }
        }
        Ok(())
    }

    /// An aspect specification, if there is one.
    pub fn aspects(&mut self) -> Result<Vec<Aspect>> {
        // Anything else after `with` is a clause or a formal, and shows that a semicolon is missing.
        if !self.at_all(&[T::With, T::Identifier]) {
            return Ok(Vec::new());
        }
        self.advance();
        self.list(T::Comma, |p| {
            let name = p.identifier()?;
            let class = p.eat(T::Tick);
            if class && !p.eat_word("class") {
                return Err(p.unexpected("`Class`"));
            }
            Ok(Aspect { name, class, value: p.after(T::Arrow, Self::expression)? })
        })
    }

    pub fn representation_clause(&mut self) -> Result<Kind> {
        self.expect(T::For)?;
        let name = self.name()?;
        self.expect(T::Use)?;
        if self.after(T::At, Self::expression)?.is_some() {
            Ok(Kind::Layout { name, address: true })
        } else if self.after(T::Record, Self::record_layout)?.is_some() {
            Ok(Kind::Layout { name, address: false })
        } else {
            Ok(Kind::Representation { name, value: self.expression()? })
        }
    }

    fn record_layout(&mut self) -> Result<()> {
        self.skip_pragmas()?;
        if self.eat_all(&[T::At, T::Mod]) {
            self.expression()?;
            self.expect(T::Semicolon)?;
        }
        loop {
            self.skip_pragmas()?;
            if self.at(T::End) {
                return self.end_record();
            }
            self.name()?;
            self.expect(T::At)?;
            self.expression()?;
            self.expect(T::Range)?;
            self.range()?;
            self.expect(T::Semicolon)?;
        }
    }
}
