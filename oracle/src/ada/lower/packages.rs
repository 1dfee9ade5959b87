//! Packages and library units (RM 7, 10).

use super::Lowerer;
use super::scope::{Entity, Part, RegionId, Scopes};
use super::tasks::Activation;
use crate::ada::diagnostic::Result;
use crate::ada::library::suits;
use crate::ada::syntax::{ExprKind, Name, Node};
use crate::ada::units::{Role, Unit, withed};

/// The tasks of a package whose body is yet to come, if it has one.
pub struct Waiting {
    /// The regions around the package, and then its own.
    regions: Vec<RegionId>,
    activation: Activation,
}

impl Lowerer<'_> {
    /// Elaborates a library unit, and returns what its name denotes.
    pub(super) fn library_unit(&mut self, position: usize) -> Result<Option<Entity>> {
        let library = self.library;
        let unit @ Unit { key, item, .. } = &library.units[position];
        if key == "standard" && self.is_built_in(item) {
            return self.package_items(item).map(|()| None);
        }
        let declarations =
            ancestry(key).filter_map(|key| library.declaration(key)).filter(|&at| at != position);
        let units: Vec<_> = declarations.map(|at| &library.units[at]).chain([unit]).collect();
        self.unit.clone_from(key);
        self.scopes.withed = ancestry(key).map(String::from).collect();
        self.open_context(&units)?;
        let depth = self.scopes.open.len();
        for parent in ancestry(key).filter(|parent| parent != key) {
            let region = self
                .packages
                .get(parent)
                .ok_or_else(|| item.span.error("a parent unit must be a package"))?;
            self.scopes.open.push((*region, Part::Private));
        }

        self.scopes.unit = (library.declaration(key) == Some(position)).then(|| key.clone());
        self.declaration(item)?;
        let declared = self.local(&item.declared_name()?).pop();
        if let Some(Entity::Package(region)) = declared {
            self.packages.insert(key.clone(), region);
            if library.find(key, Role::Body).is_none() {
                self.scopes.open.push((region, Part::Body));
                self.activate_bodiless_packages()?;
            }
        }
        self.scopes.open.truncate(depth);
        self.close_context();
        Ok(declared)
    }

    pub(super) fn is_built_in(&self, node: &Node) -> bool {
        self.library.sources[node.span.file].built_in
    }

    /// Applies the context clauses of these units, until `close_context`.
    pub(super) fn open_context(&mut self, units: &[&Unit]) -> Result<()> {
        let region = self.scopes.create(None);
        let inside = std::mem::replace(
            &mut self.scopes.open,
            vec![(Scopes::STANDARD, Part::Visible), (region, Part::Visible)],
        );
        for clause in units.iter().flat_map(|unit| &unit.context) {
            if clause.kind == "with_clause" {
                for name in withed(clause)? {
                    self.scopes.withed.extend(ancestry(&name.key).map(String::from));
                }
            } else {
                self.declaration(clause)?;
            }
        }
        self.scopes.open = inside;
        self.scopes.open.insert(0, (region, Part::Visible));
        Ok(())
    }

    pub(super) fn close_context(&mut self) {
        self.scopes.open.remove(0);
    }

    pub(super) fn package_declaration(&mut self, node: &Node) -> Result<()> {
        let name = node.declared_name()?;
        if self.aspect(node, "template")?.is_some() {
            return self.declare(&name, Entity::Template(name.key.clone()));
        }
        let region = self.scopes.create(Some(&name));
        self.declare(&name, Entity::Package(region))?;
        self.package_specification(node, region)
    }

    fn package_specification(&mut self, node: &Node, region: RegionId) -> Result<()> {
        self.scopes.region_mut(region).is_package = true;
        self.scopes.open.push((region, Part::Visible));
        let activation = self.collect_tasks(None, |lowerer| lowerer.package_items(node))?;
        let regions = self.scopes.open.iter().map(|(region, _)| *region).collect();
        self.waiting.push(Waiting { regions, activation });
        self.scopes.close();
        Ok(())
    }

    fn package_items(&mut self, node: &Node) -> Result<()> {
        for item in node.children.iter().skip_while(|child| child.kind != "is").skip(1) {
            match (item.kind, self.scopes.open.last_mut()) {
                ("end", _) => break,
                ("private", Some((_, part))) => *part = Part::Private,
                _ => self.declaration(item)?,
            }
        }
        Ok(())
    }

    pub(super) fn package_body(&mut self, node: &Node) -> Result<()> {
        let name = node.declared_name()?;
        match self.local(&name).pop() {
            Some(Entity::Package(region)) if self.scopes.region(region).is_package => {
                self.complete_package(node, region)
            }
            Some(Entity::Template(_)) => Ok(()),
            _ => Err(name.span.error(format!("cannot find the declaration of the package `{name}`"))),
        }
    }

    fn complete_package(&mut self, body: &Node, region: RegionId) -> Result<()> {
        let position = self.waiting.iter().position(|waiting| waiting.regions.last() == Some(&region));
        let earlier = position.map(|position| self.waiting.remove(position).activation);
        self.scopes.open.push((region, Part::Body));
        let activation = self.collect_tasks(earlier, |lowerer| lowerer.declarative_part(body))?;
        self.handled_statements(body, Some(activation))?;
        self.scopes.close();
        Ok(())
    }

    /// A package without a body has an implicit one at the end of the declarative part (RM 7.2).
    pub(super) fn activate_bodiless_packages(&mut self) -> Result<()> {
        let here = self.scopes.current();
        self.spend(self.waiting.len(), self.span)?;
        let due: Vec<_> = self.waiting.extract_if(.., |waiting| waiting.regions.contains(&here)).collect();
        let activations: Vec<_> = due.iter().map(|waiting| self.activate(&waiting.activation)).collect();
        self.emit(activations)
    }

    /// An instance of one of Ada.Text_IO's generic packages. Their texts call the actual type `Num`.
    pub(super) fn instantiation(&mut self, node: &Node) -> Result<()> {
        let (name, generic, library) = (node.declared_name()?, node.expression_after("new")?, self.library);
        let refusal = || node.span.unsupported("generics, other than instances of those in Ada.Text_IO");
        let ExprKind::Apply(generic, arguments) = &generic.kind else { return Err(refusal()) };
        let (Some(Entity::Template(key)), [actual]) = (self.entity(generic)?, &arguments[..]) else {
            return Err(refusal());
        };
        let text = |role| {
            let item = &library.units[library.find("ada.text_io", role)?].item;
            let items = item.child("non_empty_declarative_part").unwrap_or(item).children.iter();
            items
                .filter(|item| item.kind.starts_with("package_"))
                .find(|item| item.declared_name().is_ok_and(|name| name.key == key))
        };
        let (specification, body) = text(Role::Declaration).zip(text(Role::Body)).ok_or_else(refusal)?;
        let subtype = self.subtype_mark(&actual.value)?;
        if !suits(&key, &self.view(subtype.ty).format()) || !self.view(subtype.ty).is_scalar() {
            return Err(actual
                .value
                .span
                .error("this type is not of the kind that the generic package takes"));
        }

        let region = self.scopes.create(Some(&name));
        self.declare(&name, Entity::Package(region))?;
        let scope = vec![(Scopes::STANDARD, Part::Visible), (self.packages["ada.text_io"], Part::Body)];
        let outside = std::mem::replace(&mut self.scopes.open, scope);
        self.scopes.enter(None);
        self.declare(&Name::new("Num", name.span), Entity::Subtype(subtype))?;
        self.package_specification(specification, region)?;
        self.complete_package(body, region)?;
        self.scopes.open = outside;
        Ok(())
    }
}

/// `a`, `a.b` and `a.b.c`, for `a.b.c`.
fn ancestry(key: &str) -> impl Iterator<Item = &str> {
    key.match_indices('.').map(|(at, _)| &key[..at]).chain([key])
}
