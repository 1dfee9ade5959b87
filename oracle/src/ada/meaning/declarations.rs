//! Lists of declarations, and which file each kind of declaration is for.

use super::Analyser;
use super::program::*;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Declaration, DeclarationKind as Kind};

impl<'s> Analyser<'s> {
    pub(super) fn declarations(&mut self, list: &'s [Declaration]) {
        let earlier = self.postponed.len();
        list.iter().for_each(|declaration| self.declare_or_refuse(declaration));
        self.resolve_postponed(earlier);
    }

    pub(super) fn declare_or_refuse(&mut self, declaration: &'s Declaration) {
        if self.attempt(|this| this.declaration(declaration)).is_none() {
            declaration.names.iter().for_each(|name| self.scopes.declare(&name.key, Entity::Refused));
            self.salvage_declaration(declaration);
        }
    }

    fn declaration(&mut self, declaration: &'s Declaration) -> Result<()> {
        let Declaration { kind, names, span, .. } = declaration;
        self.span = *span;
        self.spend(10, *span)?;
        self.attempt(|this| this.check_aspects(declaration));
        match kind {
            Kind::Object { .. } => {
                names.iter().try_for_each(|name| self.object_declaration(name, declaration))
            }
            Kind::Number(value) => self.number_declaration(names, value),
            Kind::Exception => names.iter().try_for_each(|name| self.exception_declaration(name)),
            Kind::Type(discriminants, definition) => {
                self.type_declaration(declaration, discriminants, definition)
            }
            Kind::Subtype(indication) => {
                let subtype = self.subtype_indication(indication)?;
                let subtype = self.with_predicates(subtype, declaration)?;
                self.declare(&names[0], Entity::Subtype(subtype))
            }
            Kind::Subprogram(profile, implementation) => {
                self.subprogram(declaration, profile, implementation)
            }
            Kind::Package(package) => self.package_declaration(&names[0], package),
            Kind::PackageBody(body) => self.package_body(declaration, body),
            Kind::Task(task) => self.task_declaration(declaration, task),
            Kind::TaskBody(body) => self.task_body(&names[0], body),
            Kind::Entry { family, parameters } => {
                self.entry_declaration(&names[0], family.as_ref(), parameters)
            }
            Kind::Protected(_) | Kind::ProtectedBody(_) | Kind::EntryBody { .. } => {
                Err(span.unsupported("protected objects"))
            }
            Kind::Stub => self.subunit(&names[0]),
            Kind::Generic(formals, unit) => self.generic_declaration(formals, unit),
            Kind::Instance { generic, actuals } => self.instantiation(declaration, generic, actuals),
            Kind::ObjectRenaming { subtype, object } => {
                self.object_renaming(&names[0], subtype.as_ref(), object)
            }
            Kind::Renaming(name) => {
                let entity = self.entity(name)?.ok_or_else(|| name.span.error("expected a name"))?;
                self.declare(&names[0], entity)
            }
            Kind::Use(kind, names) => names.iter().try_for_each(|name| self.use_clause(*kind, name)),
            Kind::Pragma(pragma) => self.pragma(pragma),
            Kind::Representation { name, value } => self.representation(name, value),
            Kind::Layout { address: false, .. } => Ok(()),
            Kind::Layout { address: true, name } => Err(name.span.unsupported("address clauses")),
            Kind::With { .. } | Kind::FormalObject(_) | Kind::FormalSubprogram { .. } => {
                Err(span.error("this does not belong here"))
            }
        }
    }

    fn exception_declaration(&mut self, name: &syntax::Name) -> Result<()> {
        let full_name = self.scopes.full_name(&name.text);
        if self.is_built_in(name.span) && full_name == PREDEFINED_EXCEPTIONS[ASSERTION_ERROR] {
            return self.declare(name, Entity::Exception(ASSERTION_ERROR));
        }
        self.program.exceptions.push(full_name);
        self.declare(name, Entity::Exception(self.program.exceptions.len() - 1))
    }

    /// The declarations, statements and handlers of a body whose region is open.
    pub(super) fn body(&mut self, body: &'s syntax::Body, group: GroupId) -> Result<Body> {
        let outer = std::mem::replace(&mut self.scopes.place.group, group);
        let (declarations, ()) = self.collect(|this| {
            this.declarations(&body.declarations);
            this.span = body.begin;
            this.activate_bodiless_packages();
            Ok(())
        })?;
        self.scopes.place.group = outer;
        let statements = self.statements(&body.statements);
        let handlers =
            body.handlers.iter().filter_map(|handler| self.attempt(|this| this.handler(handler))).collect();
        Ok(Body { declarations, group: Some(group), statements, handlers, begin: body.begin, end: body.end })
    }

    /// A body that is a master.
    pub(super) fn master(&mut self, body: &'s syntax::Body) -> Result<Body> {
        let group = self.new_group();
        self.scopes.place.level += 1;
        let body = self.body(body, group)?;
        self.scopes.place.level -= 1;
        Ok(body)
    }
}
