//! Type declarations, formal or not, subtype indications and profiles (RM 3, 6.1, 12.5).

use super::parser::Parser;
use super::token::Token as T;
use super::{
    Access, Components, DeclarationKind, Discriminants, Expr, ExprKind, Extension, Mode, Parameter, Profile,
    Traits, TypeDefinition,
};
use crate::ada::diagnostic::Result;

impl Parser<'_> {
    /// A subtype indication, or the definition of an access or array type.
    pub fn subtype_indication(&mut self) -> Result<Expr> {
        let start = self.here();
        let kind = if self.eat_all(&[T::Not, T::Null]) {
            ExprKind::NotNull(self.nested(Self::subtype_indication)?.into())
        } else if self.eat(T::Access) {
            ExprKind::Access(self.nested(Self::access)?.into())
        } else if self.eat(T::Array) {
            let indices = self.in_parentheses(|p| p.list(T::Comma, Self::expression_or_range))?;
            self.expect(T::Of)?;
            let aliased = self.eat(T::Aliased);
            ExprKind::Array { indices, aliased, component: self.nested(Self::subtype_indication)?.into() }
        } else if self.at(T::Identifier) {
            let mark = self.name()?;
            return self.constrained(mark);
        } else {
            return Err(self.unexpected("a subtype"));
        };
        self.finish(start, kind)
    }

    fn access(&mut self) -> Result<Access> {
        let protected = self.eat(T::Protected);
        if protected || matches!(self.peek(), T::Procedure | T::Function) {
            let is_function = self.subprogram_word()?;
            return Ok(Access::Subprogram { protected, profile: self.profile(is_function)? });
        }
        let constant = !self.eat(T::All) && self.eat(T::Constant);
        Ok(Access::Object { constant, target: self.subtype_indication()? })
    }

    /// Takes `procedure` or `function`, and says whether it was the latter.
    pub fn subprogram_word(&mut self) -> Result<bool> {
        Ok(!self.eat(T::Procedure) && self.expect(T::Function).map(|_| true)?)
    }

    pub fn profile(&mut self, is_function: bool) -> Result<Profile> {
        let parameters = self.parameters()?;
        if !is_function {
            return Ok(Profile { parameters, result: None });
        }
        self.expect(T::Return)?;
        Ok(Profile { parameters, result: Some(self.subtype_indication()?) })
    }

    /// A formal part, if there is one.
    pub fn parameters(&mut self) -> Result<Vec<Parameter>> {
        if !self.at(T::Open) {
            return Ok(Vec::new());
        }
        self.in_parentheses(|p| {
            p.list(T::Semicolon, |p| {
                let parameter = p.parameter()?;
                // Those that a parameter may have, such as Unreferenced, only silence warnings.
                p.aspects()?;
                Ok(parameter)
            })
        })
    }

    pub fn parameter(&mut self) -> Result<Parameter> {
        let names = self.list(T::Comma, Self::identifier)?;
        self.expect(T::Colon)?;
        let aliased = self.eat(T::Aliased);
        let mode = match (self.eat(T::In), self.eat(T::Out)) {
            (_, false) => Mode::In,
            (true, true) => Mode::InOut,
            (false, true) => Mode::Out,
        };
        let subtype = self.subtype_indication()?;
        Ok(Parameter { names, aliased, mode, subtype, default: self.after(T::Becomes, Self::expression)? })
    }

    pub fn discriminants(&mut self) -> Result<Discriminants> {
        if self.eat_all(&[T::Open, T::Box, T::Close]) {
            return Ok(Discriminants::Unknown);
        }
        self.parameters().map(Discriminants::Known)
    }

    /// What follows the name in a type's declaration, up to its aspects.
    pub fn type_declaration(&mut self, formal: bool) -> Result<DeclarationKind> {
        let discriminants = self.discriminants()?;
        let definition = if !self.eat(T::Is) {
            TypeDefinition::Incomplete
        } else if formal && self.formal_scalar() {
            TypeDefinition::FormalScalar
        } else {
            self.type_definition()?
        };
        if formal && self.at_all(&[T::Or, T::Use]) {
            return Err(self.here().unsupported("defaults for formal types"));
        }
        Ok(DeclarationKind::Type(discriminants, definition))
    }

    fn formal_scalar(&mut self) -> bool {
        self.eat_all(&[T::Open, T::Box, T::Close])
            || self.eat_all(&[T::Delta, T::Box, T::Digits, T::Box])
            || [T::Range, T::Mod, T::Digits, T::Delta].into_iter().any(|word| self.eat_all(&[word, T::Box]))
    }

    fn type_definition(&mut self) -> Result<TypeDefinition> {
        Ok(if self.at(T::Open) {
            let literal = |p: &mut Self| if p.at(T::Character) { Ok(p.take_name()) } else { p.identifier() };
            TypeDefinition::Enumeration(self.in_parentheses(|p| p.list(T::Comma, literal))?)
        } else if self.eat(T::Range) {
            TypeDefinition::Integer(self.bounds()?)
        } else if self.eat(T::Mod) {
            TypeDefinition::Modular(self.expression()?)
        } else if self.eat(T::Digits) {
            TypeDefinition::Float { digits: self.expression()?, range: self.after(T::Range, Self::bounds)? }
        } else if self.eat(T::Delta) {
            let (delta, digits) = (self.expression()?, self.after(T::Digits, Self::expression)?);
            TypeDefinition::Fixed { delta, digits, range: self.after(T::Range, Self::bounds)? }
        } else if matches!(self.peek(), T::Array | T::Access | T::Not) {
            TypeDefinition::Constructed(self.subtype_indication()?)
        } else {
            self.definition_with_traits()?
        })
    }

    /// A range whose bounds are written out.
    fn bounds(&mut self) -> Result<Expr> {
        let range = self.range()?;
        if matches!(range.kind, ExprKind::Range(..)) { Ok(range) } else { Err(self.unexpected(T::DoubleDot)) }
    }

    fn definition_with_traits(&mut self) -> Result<TypeDefinition> {
        let (is_abstract, tagged) = (self.eat(T::Abstract), self.eat(T::Tagged));
        let limited = [T::Limited, T::Task, T::Protected].into_iter().any(|word| self.eat(word))
            || self.eat_word("synchronized");
        let traits = Traits { is_abstract, tagged, limited };
        Ok(if self.eat(T::Private) {
            TypeDefinition::Private(traits)
        } else if self.eat_word("interface") {
            TypeDefinition::Interface(traits, self.progenitors()?)
        } else if self.eat(T::New) {
            let (parent, interfaces) = (self.subtype_indication()?, self.progenitors()?);
            TypeDefinition::Derived { traits, parent, interfaces, extension: self.extension()? }
        } else if matches!(self.peek(), T::Record | T::Null) {
            TypeDefinition::Record(traits, self.record()?)
        } else if tagged && self.at(T::Semicolon) {
            TypeDefinition::Incomplete
        } else {
            return Err(self.unexpected("a type definition"));
        })
    }

    fn progenitors(&mut self) -> Result<Vec<Expr>> {
        Ok(self.after(T::And, |p| p.list(T::And, Self::name))?.unwrap_or_default())
    }

    fn extension(&mut self) -> Result<Extension> {
        Ok(if self.eat_all(&[T::With, T::Private]) {
            Extension::Private
        } else if matches!(self.ahead(1), T::Record | T::Null) && self.eat(T::With) {
            Extension::Record(self.record()?)
        } else {
            Extension::None
        })
    }

    fn record(&mut self) -> Result<Components> {
        if self.eat_all(&[T::Null, T::Record]) {
            return Ok(Components::default());
        }
        self.expect(T::Record)?;
        let components = self.components()?;
        self.end_record()?;
        Ok(components)
    }

    pub fn end_record(&mut self) -> Result<()> {
        self.expect_all(&[T::End, T::Record])?;
        // Ada 2022 lets the type's name be repeated.
        if matches!(self.ahead(1), T::Semicolon | T::With) {
            self.eat(T::Identifier);
        }
        Ok(())
    }

    fn components(&mut self) -> Result<Components> {
        let mut components = Components::default();
        loop {
            match self.peek() {
                T::Pragma | T::For => components.items.push(self.declaration()?),
                T::Identifier if components.variants.is_none() => components.items.push(self.component()?),
                T::Null => self.expect_all(&[T::Null, T::Semicolon])?,
                T::Case if components.variants.is_none() => {
                    self.advance();
                    let discriminant = self.identifier()?;
                    let variants = self.nested(|p| p.case_alternatives(Self::components))?;
                    self.expect(T::Semicolon)?;
                    components.variants = Some((discriminant, variants));
                }
                _ => return Ok(components),
            }
        }
    }
}
