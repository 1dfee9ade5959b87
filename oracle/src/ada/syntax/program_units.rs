//! Subprograms, packages, generics, and the compilation units that hold them (RM 6, 7, 10, 12).

use std::mem;

use super::declarations::Head;
use super::parser::Parser;
use super::token::Token as T;
use super::{
    Body, Declaration, DeclarationKind as Kind, ExprKind, File, Implementation, Name, Package, Unit,
};
use crate::ada::diagnostic::Result;

impl Parser<'_> {
    pub fn file(&mut self) -> Result<File> {
        let mut units = Vec::new();
        loop {
            let context = self.context()?;
            if self.at(T::EndOfFile) {
                let pragmas = context.into_iter().map(|item| match item.kind {
                    Kind::Pragma(pragma) => Ok(pragma),
                    _ => Err(self.unexpected("a procedure, a function or a package")),
                });
                return Ok(File { units, pragmas: pragmas.collect::<Result<_>>()? });
            }
            units.push(self.unit(context)?);
        }
    }

    fn unit(&mut self, context: Vec<Declaration>) -> Result<Unit> {
        let is_private = self.eat(T::Private);
        let is_subunit = self.eat(T::Separate);
        if is_subunit {
            let parent = self.in_parentheses(|p| p.list(T::Dot, Self::designator))?;
            let item = self.nested(Self::declaration)?;
            return match item.kind {
                Kind::Subprogram(_, Implementation::Body(_))
                | Kind::PackageBody(_)
                | Kind::TaskBody(_)
                | Kind::ProtectedBody(_) => Ok(Unit { context, parent, is_private, is_subunit, item }),
                _ => Err(item.span.error("syntax error: a subunit must be a body")),
            };
        } else if !matches!(self.peek(), T::Procedure | T::Function | T::Package | T::Generic) {
            return Err(self.unexpected("a procedure, a function or a package"));
        }
        let item = self.declaration()?;
        if matches!(item.kind, Kind::Stub | Kind::Subprogram(_, Implementation::Separate)) {
            return Err(item.span.error("syntax error: a stub must be inside a body"));
        }
        Ok(Unit { context, parent: mem::take(&mut self.parent), is_private, is_subunit, item })
    }

    /// Reads the name of a program unit into its head, and returns the full name that may follow `end`.
    fn unit_name(&mut self, head: &mut Head) -> Result<Name> {
        let mut name = self.designator()?;
        let mut full = vec![name.clone()];
        while self.at_library_level() && self.eat(T::Dot) {
            let child = self.designator()?;
            full.push(child.clone());
            self.parent.push(mem::replace(&mut name, child));
        }
        head.names.push(name);
        Ok(Name::join(&full))
    }

    pub fn subprogram(&mut self, head: &mut Head) -> Result<Kind> {
        let is_function = self.subprogram_word()?;
        let name = self.unit_name(head)?;
        if self.eat_all(&[T::Is, T::New]) {
            return self.instance();
        }
        // `generic function F renames G;` has no profile.
        let is_function = is_function && !self.at(T::Renames);
        let profile = self.profile(is_function)?;
        head.aspects = self.aspects()?;
        let implementation = if self.eat(T::Renames) {
            Implementation::Renames(self.name()?)
        } else if !self.eat(T::Is) {
            Implementation::Later
        } else if self.eat(T::Abstract) {
            Implementation::Abstract
        } else if self.eat(T::Separate) {
            Implementation::Separate
        } else if !is_function && self.eat(T::Null) {
            Implementation::Null
        } else if is_function && matches!(self.peek(), T::Open | T::OpenBracket) {
            Implementation::Expression(self.operand()?)
        } else {
            Implementation::Body(self.body(Some(&name))?)
        };
        Ok(Kind::Subprogram(profile, implementation))
    }

    pub fn package(&mut self, head: &mut Head) -> Result<Kind> {
        self.expect(T::Package)?;
        let is_body = self.eat(T::Body);
        let name = self.unit_name(head)?;
        if !is_body && self.eat(T::Renames) {
            return self.name().map(Kind::Renaming);
        }
        head.aspects = self.aspects()?;
        self.expect(T::Is)?;
        match is_body {
            true if self.eat(T::Separate) => Ok(Kind::Stub),
            true => self.package_body(&name).map(Kind::PackageBody),
            false if self.eat(T::New) => self.instance(),
            false => self.items(&name).map(Kind::Package),
        }
    }

    /// The visible and private parts of a package, a task or a protected unit, and its `end`.
    pub fn items(&mut self, name: &Name) -> Result<Package> {
        let visible = self.declarations()?;
        let private = self.after(T::Private, Self::declarations)?.unwrap_or_default();
        self.expect(T::End)?;
        self.closing_name(Some(name))?;
        Ok(Package { visible, private })
    }

    fn package_body(&mut self, name: &Name) -> Result<Body> {
        let declarations = self.declarations()?;
        if self.at(T::Begin) {
            return Ok(Body { declarations, ..self.block(Some(name))? });
        }
        self.expect(T::End)?;
        self.closing_name(Some(name))?;
        Ok(Body { declarations, ..self.empty_body() })
    }

    /// What follows `is new`.
    fn instance(&mut self) -> Result<Kind> {
        let generic = self.name()?;
        Ok(match generic.kind {
            ExprKind::Apply(generic, actuals) => Kind::Instance { generic: *generic, actuals },
            _ => Kind::Instance { generic, actuals: Vec::new() },
        })
    }

    pub fn generic(&mut self) -> Result<Declaration> {
        let start = self.expect(T::Generic)?;
        let mut formals = Vec::new();
        while !matches!(self.peek(), T::Package | T::Procedure | T::Function) {
            formals.push(self.nested(Self::formal)?);
        }
        let unit = self.declaration()?;
        let span = start.to(unit.span);
        match unit.kind {
            Kind::Renaming(renamed) | Kind::Subprogram(_, Implementation::Renames(renamed)) => {
                Ok(Declaration { kind: Kind::Renaming(renamed), span, ..unit })
            }
            Kind::Package(_) | Kind::Subprogram(_, Implementation::Later) => {
                let head = Head { names: unit.names.clone(), aspects: Vec::new() };
                Ok(head.complete(Kind::Generic(formals, unit.into()), span))
            }
            _ => Err(unit.span.error("syntax error: a generic unit must be declared apart from its body")),
        }
    }

    fn formal(&mut self) -> Result<Declaration> {
        match self.peek() {
            T::Use | T::Pragma => self.declaration(),
            T::Type => self.declare(|p, head| p.named_type(head, true)),
            T::With if self.ahead(1) == T::Package => self.declare(Self::formal_package),
            T::With => self.declare(Self::formal_subprogram),
            T::Identifier => self.declare(|p, head| {
                let object = p.parameter()?;
                head.names.clone_from(&object.names);
                Ok(Kind::FormalObject(object))
            }),
            _ => Err(self.unexpected("a generic formal parameter")),
        }
    }

    fn formal_package(&mut self, head: &mut Head) -> Result<Kind> {
        self.expect_all(&[T::With, T::Package])?;
        head.names.push(self.identifier()?);
        self.expect_all(&[T::Is, T::New])?;
        self.instance()
    }

    fn formal_subprogram(&mut self, head: &mut Head) -> Result<Kind> {
        self.expect(T::With)?;
        let is_function = self.subprogram_word()?;
        head.names.push(self.designator()?);
        let profile = self.profile(is_function)?;
        let has_more = self.eat(T::Is);
        let is_abstract = has_more && self.eat(T::Abstract);
        let default = match self.peek() {
            _ if !has_more => None,
            T::Semicolon | T::With if is_abstract => None,
            T::Box => Some(self.leaf(ExprKind::Box)?),
            T::Null => Some(self.leaf(ExprKind::Null)?),
            _ => Some(self.name()?),
        };
        Ok(Kind::FormalSubprogram { profile, is_abstract, default })
    }
}
