//! Declarative parts, and the declarations of objects (RM 3.1, 3.3, 3.11).

use super::parser::Parser;
use super::token::Token as T;
use super::{Aspect, Declaration, DeclarationKind as Kind, Name};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;

/// The parts that any declaration may have, gathered while its kind is being read.
#[derive(Default)]
pub struct Head {
    pub names: Vec<Name>,
    pub aspects: Vec<Aspect>,
}

impl Head {
    pub fn complete(self, kind: Kind, span: Span) -> Declaration {
        Declaration { kind, names: self.names, aspects: self.aspects, span }
    }
}

impl Parser<'_> {
    /// Declarations, up to the word that ends them.
    pub fn declarations(&mut self) -> Result<Vec<Declaration>> {
        let mut declarations = Vec::new();
        while !matches!(self.peek(), T::Begin | T::End | T::Private) {
            declarations.push(self.nested(Self::declaration)?);
        }
        Ok(declarations)
    }

    /// Reads one kind of declaration, and then the aspects and the semicolon that end them all.
    pub fn declare(
        &mut self,
        parse: impl FnOnce(&mut Self, &mut Head) -> Result<Kind>,
    ) -> Result<Declaration> {
        let (start, mut head) = (self.here(), Head::default());
        let kind = parse(self, &mut head)?;
        head.aspects.extend(self.aspects()?);
        let end = self.expect(T::Semicolon)?;
        Ok(head.complete(kind, start.to(end)))
    }

    pub fn declaration(&mut self) -> Result<Declaration> {
        self.skip_overriding_indicator();
        match self.peek() {
            T::Identifier => self.declare(Self::object),
            T::Type => self.declare(|p, head| p.named_type(head, false)),
            T::Subtype => self.declare(Self::subtype),
            T::Procedure | T::Function => self.declare(Self::subprogram),
            T::Package => self.declare(Self::package),
            T::Generic => self.generic(),
            T::Task | T::Protected => self.declare(Self::concurrent),
            T::Entry => self.declare(Self::entry),
            T::Use => self.declare(|p, _| p.use_clause()),
            T::For => self.declare(|p, _| p.representation_clause()),
            T::Pragma => self.pragma_declaration(),
            _ => Err(self.unexpected("a declaration")),
        }
    }

    fn skip_overriding_indicator(&mut self) {
        let negated = usize::from(self.at(T::Not));
        let operation = matches!(self.ahead(negated + 1), T::Procedure | T::Function | T::Entry);
        if operation && self.word_ahead(negated, "overriding") {
            self.eat(T::Not);
            self.advance();
        }
    }

    pub fn named_type(&mut self, head: &mut Head, formal: bool) -> Result<Kind> {
        self.expect(T::Type)?;
        head.names.push(self.identifier()?);
        self.type_declaration(formal)
    }

    fn subtype(&mut self, head: &mut Head) -> Result<Kind> {
        self.expect(T::Subtype)?;
        head.names.push(self.identifier()?);
        self.expect(T::Is)?;
        self.subtype_indication().map(Kind::Subtype)
    }

    /// A declaration that starts with its names: of objects, numbers or exceptions.
    fn object(&mut self, head: &mut Head) -> Result<Kind> {
        head.names = self.list(T::Comma, Self::identifier)?;
        if let Some(object) = self.after(T::Renames, Self::name)? {
            return Ok(Kind::ObjectRenaming { subtype: None, object });
        }
        self.expect(T::Colon)?;
        if self.eat(T::Exception) {
            return Ok(self.after(T::Renames, Self::name)?.map_or(Kind::Exception, Kind::Renaming));
        } else if self.eat_all(&[T::Constant, T::Becomes]) {
            return self.expression().map(Kind::Number);
        }
        match self.object_definition()? {
            Kind::Object { aliased: false, constant: false, subtype, initial: None }
                if self.eat(T::Renames) =>
            {
                Ok(Kind::ObjectRenaming { subtype: Some(subtype), object: self.name()? })
            }
            object => Ok(object),
        }
    }

    /// What follows the colon in the declaration of an object.
    pub fn object_definition(&mut self) -> Result<Kind> {
        let (aliased, constant) = (self.eat(T::Aliased), self.eat(T::Constant));
        let subtype = self.subtype_indication()?;
        Ok(Kind::Object { aliased, constant, subtype, initial: self.after(T::Becomes, Self::expression)? })
    }

    pub fn component(&mut self) -> Result<Declaration> {
        self.declare(|p, head| {
            head.names = p.list(T::Comma, Self::identifier)?;
            p.expect(T::Colon)?;
            p.object_definition()
        })
    }
}
