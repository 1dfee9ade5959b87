//! Packages, use clauses, library units and subunits (RM 7, 8.4, 10).

use std::rc::Rc;

use super::Analyser;
use super::program::*;
use super::scopes::{Entity, Open, Part, Place, RegionId, Use};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Declaration, DeclarationKind as Kind, Name, Package, Unit, UseKind};

/// `a`, `a.b` and `a.b.c`, for `a.b.c`.
fn ancestry(key: &str) -> impl Iterator<Item = &str> {
    key.match_indices('.').map(|(at, _)| &key[..at]).chain([key])
}

impl<'s> Analyser<'s> {
    /// Elaborates a library unit, and returns what its name denotes.
    pub(super) fn library_unit(&mut self, unit: &'s Unit) -> Vec<Entity> {
        let (key, name) = (unit.full_name().key, &unit.item.names[0]);
        if let (Kind::Package(standard), "standard", true) =
            (&unit.item.kind, &*key, self.is_built_in(name.span))
        {
            self.declarations(&standard.visible);
            return Vec::new();
        }
        let standard = vec![Open::new(RegionId::STANDARD, Part::Visible)];
        let mut place = Place { open: standard, unit: key.as_str().into(), ..Place::default() };
        let is_related = |other: &&Unit| {
            let name = other.full_name();
            ancestry(&key).any(|ancestor| ancestor == name.key)
        };
        let is_declaration = |other: &&Unit| !matches!(other.item.kind, Kind::PackageBody(_));
        let earlier = self.plan.order.iter().copied().take_while(|other| !std::ptr::eq(*other, unit));
        let related: Vec<_> = earlier.filter(is_declaration).filter(is_related).collect();
        let is_new = !related.iter().any(|other| other.full_name().key == key);

        self.at(&mut place, |this| {
            this.open_context(related.into_iter().chain([unit]), &key);
            if this.attempt(|this| this.open_parents(unit, &key)) != Some(true) {
                return Vec::new();
            }
            let earlier = this.postponed.len();
            this.declare_or_refuse(&unit.item);
            this.resolve_postponed(earlier);
            if is_new {
                this.scopes.make_library_unit(&name.key, &key);
            }
            let declared = this.scopes.local(&name.key);
            match declared.first() {
                Some(&Entity::Package(region)) if is_new => this.library_package(&key, region),
                Some(&Entity::Generic(generic)) => {
                    this.generics.library.insert(key.clone(), generic).map_or((), drop)
                }
                _ => {}
            }
            declared
        })
    }

    fn library_package(&mut self, key: &str, region: RegionId) {
        self.packages.insert(key.to_owned(), region);
        let is_its_body =
            |unit: &&Unit| matches!(unit.item.kind, Kind::PackageBody(_)) && unit.full_name().key == key;
        if !self.plan.order.iter().any(is_its_body) {
            self.scopes.open(region, Part::Body);
            self.activate_bodiless_packages();
            self.scopes.close();
        }
        if key == "ada.finalization" {
            self.mark_controlled(region);
        }
    }

    /// Finds the operations of the two root controlled types (RM 7.6).
    fn mark_controlled(&mut self, region: RegionId) {
        for entity in self.scopes.visible_part(region) {
            let Entity::Subtype(Subtype { ty, .. }) = entity else { continue };
            let method = |key: &str| {
                Some(
                    self.facts(ty).primitives.iter().find(|it| it.name.key == key)?.dispatching.as_ref()?.1
                        [0],
                )
            };
            let (Some(initialize), adjust, Some(finalize)) =
                (method("initialize"), method("adjust"), method("finalize"))
            else {
                continue;
            };
            self.program[ty].controlled = Some(Controlled { initialize, adjust, finalize });
            [initialize, finalize].into_iter().chain(adjust).for_each(|method| self.want_method(method));
        }
    }

    /// Opens the regions of a child unit's ancestors. If one is generic, the unit waits for its instances instead.
    fn open_parents(&mut self, unit: &'s Unit, key: &str) -> Result<bool> {
        if unit.is_private {
            self.private_units.insert(key.to_owned());
        }
        for parent in ancestry(key).filter(|parent| *parent != key) {
            let mut between = ancestry(key).filter(|unit| unit.len() > parent.len());
            let is_public = matches!(unit.item.kind, Kind::Package(_))
                && !between.any(|unit| self.private_units.contains(unit));
            match self.packages.get(parent) {
                Some(&region) => {
                    self.scopes.open(region, if is_public { Part::Visible } else { Part::Private })
                }
                None if self.generics.library.contains_key(parent) => {
                    return self.generic_child(unit, key).map(|()| false);
                }
                None => {
                    return Err(if self.errors.is_empty() {
                        unit.item.span.error("a parent unit must be a package")
                    } else {
                        super::already_reported()
                    });
                }
            }
        }
        Ok(true)
    }

    /// Applies the context clauses of these units, in a region outside all the others.
    fn open_context(&mut self, units: impl Iterator<Item = &'s Unit>, key: &str) {
        let region = self.scopes.create("");
        let around = vec![Open::new(RegionId::STANDARD, Part::Visible), Open::new(region, Part::Visible)];
        let inside = std::mem::replace(&mut self.scopes.place.open, around);
        Rc::make_mut(&mut self.scopes.place.withed).extend(ancestry(key).map(String::from));
        for clause in units.flat_map(|unit| &unit.context) {
            match &clause.kind {
                Kind::With { limited, units } => {
                    units.iter().for_each(|path| self.with_clause(path, *limited))
                }
                _ => self.declare_or_refuse(clause),
            }
        }
        self.scopes.place.open = inside;
        self.scopes.place.open.insert(0, Open::new(region, Part::Visible));
    }

    fn with_clause(&mut self, path: &[Name], limited: bool) {
        let name = Name::join(path);
        if limited {
            self.errors.push(name.span.unsupported("limited with clauses"));
        }
        Rc::make_mut(&mut self.scopes.place.withed).extend(ancestry(&name.key).map(String::from));
        if self.errors.is_empty() {
            return;
        }
        // A unit that was refused has no declaration, and its uses need no message.
        let mut region = RegionId::STANDARD;
        for part in path {
            match self.scopes.any(region, &part.key) {
                Some(Entity::Package(inner)) => region = *inner,
                Some(_) => return,
                None => {
                    self.scopes.open(region, Part::Visible);
                    self.scopes.declare(&part.key, Entity::Refused);
                    return self.scopes.close();
                }
            }
        }
    }

    /// Reads the proper body in the place of its stub (RM 10.1.3).
    pub(super) fn subunit(&mut self, name: &Name) -> Result<()> {
        let key = format!("{}.{}", self.scopes.place.unit, name.key);
        let unit = *self
            .plan
            .subunits
            .get(&key)
            .ok_or_else(|| name.span.error(format!("cannot find the subunit `{name}`")))?;
        let mut place = Place { unit: key.as_str().into(), ..self.scopes.place.clone() };
        self.at(&mut place, |this| {
            this.open_context([unit].into_iter(), &key);
            this.declare_or_refuse(&unit.item);
        });
        Ok(())
    }

    pub(super) fn use_clause(&mut self, kind: UseKind, name: &'s syntax::Expr) -> Result<()> {
        let used = match kind {
            UseKind::Package => match self.entity(name) {
                Ok(Some(Entity::Package(region))) => {
                    self.scopes.use_package(region);
                    return Ok(());
                }
                Ok(_) => return Err(name.span.error("expected the name of a package")),
                Err(error) => {
                    self.scopes.add_use(Use::Refused);
                    return Err(error);
                }
            },
            UseKind::Type | UseKind::AllType => {
                let ty = self.subtype_mark(name)?.ty;
                let ty = self.seen(self.program.specific(self.seen(ty)));
                let all = kind == UseKind::AllType;
                // The class-wide operations of its ancestors come too (RM 8.4(8.1)).
                for ancestor in self.program.ancestry(ty).into_iter().skip(1).filter(|_| all) {
                    let (wide, region) = (self.facts(ancestor).wide, self.facts(ancestor).region);
                    wide.into_iter().for_each(|ty| self.scopes.add_use(Use::Type { ty, region, all }));
                }
                Use::Type { ty, region: self.facts(ty).region, all }
            }
        };
        self.scopes.add_use(used);
        Ok(())
    }

    pub(super) fn package_declaration(&mut self, name: &Name, package: &'s Package) -> Result<()> {
        let region = self.scopes.create(&name.text);
        self.declare(name, Entity::Package(region))?;
        self.scopes.open(region, Part::Visible);
        self.package_specification(package);
        self.scopes.close();
        Ok(())
    }

    /// The visible and private parts of the package whose region is open.
    pub(super) fn package_specification(&mut self, package: &'s Package) {
        let (region, group) = (self.scopes.current().region, self.new_group());
        (self.scopes[region].is_package, self.scopes[region].group) = (true, group);
        let outer = std::mem::replace(&mut self.scopes.place.group, group);
        self.declarations(&package.visible);
        // The private part of a child unit sees those of its ancestors.
        if self.scopes[region].full_name.to_lowercase() == *self.scopes.place.unit {
            self.scopes.place.open.iter_mut().skip(2).for_each(|open| open.part = Part::Private);
        }
        self.scopes.go_on_to(Part::Private);
        self.declarations(&package.private);
        self.attempt(|this| this.guard_invariants(region));
        self.await_package_body(group);
        self.scopes.place.group = outer;
    }

    pub(super) fn package_body(
        &mut self,
        declaration: &'s Declaration,
        body: &'s syntax::Body,
    ) -> Result<()> {
        let name = &declaration.names[0];
        match self.scopes.local(&name.key).first() {
            Some(&Entity::Package(region)) => self.complete_package(region, body),
            Some(&Entity::Generic(generic)) => self.generic_body(generic, declaration),
            Some(Entity::Refused) => Err(super::already_reported()),
            _ => Err(name.span.error(format!("cannot find the declaration of the package `{name}`"))),
        }
    }

    pub(super) fn complete_package(&mut self, region: RegionId, body: &'s syntax::Body) -> Result<()> {
        let group = self.scopes[region].group;
        self.package_body_arrives(group);
        self.scopes.open(region, Part::Body);
        let body = self.body(body, group)?;
        self.scopes.close();
        self.note_activation(group);
        self.emit(StatementKind::Package(body));
        Ok(())
    }
}
