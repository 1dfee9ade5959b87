//! GNAT project files, whose tokens are Ada's. Only the values that are written out are kept.

use super::parser::Parser;
use super::token::Token as T;
use super::{Name, literals};
use crate::ada::diagnostic::Result;
use crate::ada::source::{Source, Span};

pub struct Project {
    pub name: Name,
    /// The other project files that its with clauses name.
    pub imports: Vec<Literal>,
    /// From all its packages and case alternatives, in order.
    pub attributes: Vec<Attribute>,
}

#[derive(Clone)]
pub struct Literal {
    pub text: String,
    pub span: Span,
}

/// `for Name use Value;`
pub struct Attribute {
    pub package: Option<Name>,
    pub name: Name,
    /// Whether it is within a case construction.
    pub is_conditional: bool,
    /// Whether the value is just a string literal or a list of them.
    pub is_plain: bool,
    /// The string literals in the value.
    pub literals: Vec<Literal>,
}

/// The project in a source, whose spans will bear the number `file`.
pub fn parse(source: &Source, file: usize) -> Result<Project> {
    Parser::new(source, file)?.project()
}

impl Parser<'_> {
    fn project(&mut self) -> Result<Project> {
        let mut imports = Vec::new();
        while self.eat(T::With) || self.eat_all(&[T::Limited, T::With]) {
            imports.extend(self.list(T::Comma, Self::literal)?);
            self.expect(T::Semicolon)?;
        }
        if self.eat_word("aggregate") {
            return Err(self.last().unsupported("aggregate projects"));
        }
        let _qualified = self.eat(T::Abstract) || self.eat_word("library") || self.eat_word("standard");
        if !self.eat_word("project") {
            return Err(self.unexpected("`project`"));
        }
        let name = Name::join(&self.list(T::Dot, Self::identifier)?);
        if self.eat_word("extends") {
            return Err(self.last().unsupported("a project that extends another"));
        }
        self.expect(T::Is)?;
        let attributes = self.project_items(None)?;
        self.expect(T::End)?;
        self.closing_name(Some(&name))?;
        self.expect_all(&[T::Semicolon, T::EndOfFile])?;
        Ok(Project { name, imports, attributes })
    }

    fn literal(&mut self) -> Result<Literal> {
        let span = self.expect(T::String)?;
        Ok(Literal { text: literals::string(self.text(span)), span })
    }

    /// The attributes among some declarations.
    fn project_items(&mut self, package: Option<&Name>) -> Result<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while !matches!(self.peek(), T::End | T::When) {
            match self.peek() {
                T::For => attributes.push(self.project_attribute(package)?),
                T::Package => attributes.extend(self.nested(Self::project_package)?),
                T::Case => attributes.extend(self.nested(|p| p.project_case(package))?),
                T::Type | T::Identifier | T::Null => self.skip_to(T::Semicolon)?,
                _ => return Err(self.unexpected("a declaration")),
            }
            self.expect(T::Semicolon)?;
        }
        Ok(attributes)
    }

    /// Passes over the rest of a declaration, or over its part before this token.
    fn skip_to(&mut self, token: T) -> Result<()> {
        while !self.at(token) {
            if self.at_next_item() {
                return self.expect(token).map(drop);
            }
            self.advance();
        }
        Ok(())
    }

    fn at_next_item(&self) -> bool {
        matches!(self.peek(), T::Semicolon | T::For | T::Package | T::Case | T::When | T::End | T::EndOfFile)
    }

    fn project_attribute(&mut self, package: Option<&Name>) -> Result<Attribute> {
        self.expect(T::For)?;
        // Naming has an attribute Body, which is a reserved word.
        let name = if self.at(T::Body) { self.take_name() } else { self.identifier()? };
        self.skip_to(T::Use)?;
        self.advance();
        let (mut is_plain, mut literals) = (true, Vec::new());
        while !self.at_next_item() {
            if self.at(T::String) {
                literals.push(self.literal()?);
            } else {
                is_plain &= matches!(self.peek(), T::Open | T::Comma | T::Close);
                self.advance();
            }
        }
        Ok(Attribute { package: package.cloned(), name, is_conditional: false, is_plain, literals })
    }

    fn project_package(&mut self) -> Result<Vec<Attribute>> {
        self.expect(T::Package)?;
        let name = self.identifier()?;
        if name.key == "naming" && !self.at(T::Is) {
            return Err(name.span.unsupported("a package Naming that comes from another project"));
        } else if self.eat(T::Renames) {
            return self.skip_to(T::Semicolon).map(|()| Vec::new());
        }
        self.skip_to(T::Is)?;
        self.advance();
        let attributes = self.project_items(Some(&name))?;
        self.expect(T::End)?;
        self.closing_name(Some(&name))?;
        Ok(attributes)
    }

    fn project_case(&mut self, package: Option<&Name>) -> Result<Vec<Attribute>> {
        self.expect(T::Case)?;
        self.skip_to(T::Is)?;
        self.advance();
        let mut attributes = Vec::new();
        while self.eat(T::When) {
            self.skip_to(T::Arrow)?;
            self.advance();
            attributes.extend(self.project_items(package)?);
        }
        self.expect_all(&[T::End, T::Case])?;
        Ok(attributes.into_iter().map(|attribute| Attribute { is_conditional: true, ..attribute }).collect())
    }
}
