//! Looks inside a construct whose heading was refused, for whatever else must be refused there.

use super::Analyser;
use super::scopes::Use;
use crate::ada::syntax::{
    Body, Declaration, DeclarationKind, Implementation, Package, Statement, StatementKind,
};

impl<'s> Analyser<'s> {
    pub(super) fn salvage_declaration(&mut self, declaration: &'s Declaration) {
        match &declaration.kind {
            DeclarationKind::Subprogram(_, Implementation::Body(body))
            | DeclarationKind::PackageBody(body)
            | DeclarationKind::TaskBody(body)
            | DeclarationKind::EntryBody { body, .. } => self.salvage_body(body),
            DeclarationKind::ProtectedBody(items) => self.salvage(|this| this.declarations(items)),
            DeclarationKind::Protected(unit) => {
                let Package { visible, private } = &unit.items;
                self.salvage(|this| {
                    [visible, private].into_iter().for_each(|items| this.declarations(items))
                });
            }
            _ => {}
        }
    }

    pub(super) fn salvage_statement(&mut self, statement: &'s Statement) {
        let lists = match &statement.kind {
            StatementKind::Accept(accept) => return self.salvage_body(&accept.body),
            StatementKind::ExtendedReturn(_, body) => return self.salvage_body(body),
            StatementKind::Loop { statements, .. } => vec![statements],
            StatementKind::Case(_, arms) => arms.iter().map(|(_, statements)| statements).collect(),
            StatementKind::AsynchronousSelect { triggering, abortable } => vec![triggering, abortable],
            _ => Vec::new(),
        };
        self.salvage(|this| lists.into_iter().for_each(|list| drop(this.statements(list))));
    }

    pub(super) fn salvage_body(&mut self, body: &'s Body) {
        self.salvage(|this| drop(this.attempt(|this| this.master(body))));
    }

    /// The heading might have declared any name, so none is reported as unknown.
    fn salvage(&mut self, look: impl FnOnce(&mut Self)) {
        self.scopes.enter("");
        self.scopes.add_use(Use::Refused);
        look(self);
        self.scopes.close();
    }
}
