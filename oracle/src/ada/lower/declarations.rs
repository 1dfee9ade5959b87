//! Declarative parts (RM 3.11).

use super::Lowerer;
use super::scope::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::Node;
use crate::ada::units::Role;
use crate::machine::Exception;

impl Lowerer<'_> {
    /// Elaborates the declarations of a body or a block, and leaves their tasks ready to be activated.
    pub(super) fn declarative_part(&mut self, owner: &Node) -> Result<()> {
        for part in owner.all("non_empty_declarative_part") {
            part.children.iter().try_for_each(|item| self.declaration(item))?;
        }
        self.activate_bodiless_packages()
    }

    pub(super) fn declaration(&mut self, node: &Node) -> Result<()> {
        self.span = node.span;
        self.spend(1, node.span)?;
        self.check_aspects(node)?;
        node.check_end_name()?;
        match node.kind {
            "object_declaration" => match node.child("single_task_declaration") {
                Some(task) => self.declaration(task),
                None => self.object_declaration(node),
            },
            "full_type_declaration" => match node.child("task_type_declaration") {
                Some(task) => self.declaration(task),
                None => self.type_declaration(node),
            },
            "incomplete_type_declaration" | "private_type_declaration" => self.partial_type(node),
            "subtype_declaration" => {
                let subtype = self.elaborate(&node.expression_after("is")?)?;
                self.declare(&node.declared_name()?, Entity::Subtype(subtype))
            }
            "number_declaration" => self.number_declaration(node),
            "object_renaming_declaration" => self.object_renaming(node),
            "exception_declaration" => self.exception_declaration(node),
            "exception_renaming_declaration" => {
                let exception = self.exception(&*node.expression_after("renames")?)?;
                self.declare(&node.declared_name()?, Entity::Exception(exception))
            }
            "subprogram_declaration" => self.subprogram_declaration(node),
            "subprogram_body" | "expression_function_declaration" | "null_procedure_declaration" => {
                self.subprogram_body(node)
            }
            "subprogram_renaming_declaration" => self.subprogram_renaming(node),
            "single_task_declaration" | "task_type_declaration" => self.task_declaration(node),
            "task_body" => self.task_body(node),
            "package_declaration" => self.package_declaration(node),
            "package_body" => self.package_body(node),
            "package_renaming_declaration" => {
                let name = node.expression_after("renames")?;
                let package = match self.entity(&name)? {
                    Some(template @ Entity::Template(_)) if self.is_built_in(node) => template,
                    _ => Entity::Package(self.package(&name)?),
                };
                self.declare(&node.declared_name()?, package)
            }
            "generic_instantiation" => self.instantiation(node),
            "body_stub" => node.children.iter().try_for_each(|stub| self.subunit(stub)),
            "use_clause" => self.use_clause(node),
            "pragma_g" => self.pragma(node),
            "attribute_definition_clause" => self.attribute_definition(node),
            _ => Err(node.refusal()),
        }
    }

    fn exception_declaration(&mut self, node: &Node) -> Result<()> {
        for name in node.defining_names() {
            let full = self.scopes.full_name(&name);
            self.spend(full.len(), name.span)?;
            let assertion = Exception::Assertion as usize;
            let number =
                if full == Exception::NAMES[assertion] { assertion } else { self.draft.exceptions.len() };
            if number != assertion {
                self.draft.exceptions.push(full);
            }
            self.declare(&name, Entity::Exception(number as i64))?;
        }
        Ok(())
    }

    /// Elaborates a subunit in the place of its stub (RM 10.1.3).
    fn subunit(&mut self, stub: &Node) -> Result<()> {
        let (name, library) = (stub.declared_name()?, self.library);
        let key = format!("{}.{}", self.unit, name.key);
        let unit = library.find(&key, Role::Subunit).map(|unit| &library.units[unit]);
        let unit = unit.ok_or_else(|| name.span.error(format!("cannot find the subunit `{name}`")))?;
        let (outer, withed) = (std::mem::replace(&mut self.unit, key), self.scopes.withed.clone());
        self.open_context(&[unit])?;
        self.declaration(&unit.item)?;
        self.close_context();
        (self.unit, self.scopes.withed) = (outer, withed);
        Ok(())
    }
}
