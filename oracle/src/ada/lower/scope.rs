//! Declarative regions, and what a name denotes in them (RM 8).

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use super::Lowerer;
use super::callable::{Callable, Target};
use super::operators::is_symbol;
use super::term::Term;
use super::types::{Class, Subtype, TypeId};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::library;
use crate::ada::syntax::{Expr, ExprKind, Name, Node};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegionId(usize);

#[derive(Clone)]
pub enum Entity {
    Object(Term),
    Subtype(Subtype),
    Callable(Rc<Callable>),
    /// A package, or a named block or loop.
    Package(RegionId),
    Exception(i64),
    /// A built-in generic package, by its name in Ada.Text_IO.
    Template(String),
}

/// The parts of a package, in the order in which they are seen less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Visible,
    Private,
    Body,
}

struct Binding {
    entity: Entity,
    part: Part,
    /// For a library unit: what a with clause must name.
    unit: Option<String>,
}

#[derive(Default)]
pub struct Region {
    pub name: Option<Name>,
    /// The task type whose declaration or body it is.
    pub task: Option<TypeId>,
    pub is_package: bool,
    /// What the manual declares here and the built-in package lacks.
    pub lacks: Vec<String>,
    names: BTreeMap<String, Vec<Binding>>,
    /// The packages in use clauses.
    used: Vec<RegionId>,
    /// The types in use type clauses.
    used_types: Vec<TypeId>,
}

#[derive(Default)]
pub struct Scopes {
    regions: Vec<Region>,
    /// The regions around the present place, outermost first, and how much is seen of each.
    pub open: Vec<(RegionId, Part)>,
    /// The library units that may be named here.
    pub withed: HashSet<String>,
    /// The library unit that the next declaration makes.
    pub unit: Option<String>,
}

impl Scopes {
    pub const STANDARD: RegionId = RegionId(0);

    pub fn create(&mut self, name: Option<&Name>) -> RegionId {
        self.regions.push(Region { name: name.cloned(), ..Region::default() });
        RegionId(self.regions.len() - 1)
    }

    /// Opens a new region, to be closed with `close`.
    pub fn enter(&mut self, name: Option<&Name>) -> RegionId {
        let region = self.create(name);
        self.open.push((region, Part::Visible));
        region
    }

    pub fn close(&mut self) {
        self.open.pop();
    }

    pub fn current(&self) -> RegionId {
        self.open.last().map_or(Self::STANDARD, |(region, _)| *region)
    }

    pub fn region(&self, region: RegionId) -> &Region {
        &self.regions[region.0]
    }

    pub fn region_mut(&mut self, region: RegionId) -> &mut Region {
        &mut self.regions[region.0]
    }

    /// How much of a region is seen from here.
    pub fn sight(&self, region: RegionId) -> Part {
        self.open.iter().rfind(|(open, _)| *open == region).map_or(Part::Visible, |(_, part)| *part)
    }

    /// What a region declares under a name, as far as it is seen from here.
    pub fn select(&self, region: RegionId, key: &str) -> Vec<Entity> {
        let seen = |binding: &&Binding| {
            binding.part <= self.sight(region)
                && binding.unit.as_ref().is_none_or(|unit| self.withed.contains(unit))
        };
        let bindings = self.region(region).names.get(key).into_iter().flatten();
        bindings.filter(seen).map(|binding| binding.entity.clone()).collect()
    }

    /// All that a region declares and is seen from here.
    pub fn contents(&self, region: RegionId) -> Vec<Entity> {
        self.region(region).names.keys().flat_map(|key| self.select(region, key)).collect()
    }

    /// A name with those of the constructs around it.
    pub fn full_name(&self, name: &Name) -> String {
        let around = self.open.iter().filter(|(region, _)| *region != Self::STANDARD);
        let mut names: Vec<_> = around.filter_map(|(region, _)| self.region(*region).name.as_ref()).collect();
        names.dedup_by_key(|name| name.span);
        names.into_iter().chain([name]).map(|name| name.text.as_str()).collect::<Vec<_>>().join(".")
    }
}

impl Lowerer<'_> {
    pub(super) fn declare(&mut self, name: &Name, entity: Entity) -> Result<()> {
        let (region, unit) = (self.scopes.current(), self.scopes.unit.take());
        // A child unit is seen by whoever names it, whatever its parent shows.
        let part = if unit.is_some() { Part::Visible } else { self.scopes.sight(region) };
        let bindings = self.scopes.regions[region.0].names.entry(name.key.clone()).or_default();
        self.work += bindings.len();
        let homograph = |binding: &&mut Binding| match (&binding.entity, &entity) {
            (Entity::Callable(old), Entity::Callable(new)) => old.conforms(new, &self.types),
            _ => true,
        };
        match bindings.iter_mut().find(homograph) {
            None => bindings.push(Binding { entity, part, unit }),
            Some(old) if matches!(&old.entity, Entity::Callable(old) if old.inherited) => old.entity = entity,
            Some(_) if matches!(&entity, Entity::Callable(new) if new.inherited) => {}
            Some(_) => return Err(name.span.error(format!("`{name}` is already declared here"))),
        }
        Ok(())
    }

    /// What the innermost region declares under a name.
    pub(super) fn local(&self, name: &Name) -> Vec<Entity> {
        self.scopes.select(self.scopes.current(), &name.key)
    }

    /// What is directly visible under a name: one entity, or any number of callable ones.
    pub(super) fn visible(&mut self, name: &Name) -> Result<Vec<Entity>> {
        let mut found: Vec<Entity> = Vec::new();
        for &(region, _) in self.scopes.open.iter().rev() {
            for entity in self.scopes.select(region, &name.key) {
                self.work += 1 + found.len();
                match &entity {
                    Entity::Callable(callable) if self.hidden(callable, &found) => {}
                    Entity::Callable(_) => found.push(entity),
                    _ if found.is_empty() => return Ok(vec![entity]),
                    _ => return Ok(found),
                }
            }
        }
        let mut used = self.use_visible(name);
        self.spend(used.len() * found.len(), name.span)?;
        used.retain(
            |entity| !matches!(entity, Entity::Callable(operator) if self.hidden_by_predefined(operator)),
        );
        if found.is_empty()
            && used.len() > 1
            && used.iter().any(|entity| !matches!(entity, Entity::Callable(_)))
        {
            return Err(name
                .span
                .error(format!("`{name}` is ambiguous: more than one used package declares it")));
        } else if !found.is_empty() {
            used.retain(
                |entity| matches!(entity, Entity::Callable(callable) if !self.hidden(callable, &found)),
            );
        }
        found.extend(used);
        Ok(found)
    }

    fn hidden(&self, callable: &Callable, by: &[Entity]) -> bool {
        by.iter()
            .any(|inner| matches!(inner, Entity::Callable(inner) if inner.conforms(callable, &self.types)))
    }

    fn use_visible(&mut self, name: &Name) -> Vec<Entity> {
        let open = || self.scopes.open.iter().map(|(region, _)| self.scopes.region(*region));
        let mut seen = HashSet::new();
        let packages = open().flat_map(|region| &region.used).filter(|&&package| seen.insert(package));
        let mut found: Vec<_> =
            packages.flat_map(|&package| self.scopes.select(package, &name.key)).collect();
        let is_operator = is_symbol(&name.key);
        for &ty in open().flat_map(|region| &region.used_types).filter(|_| is_operator) {
            for entity in self.scopes.select(self.types[ty].home, &name.key) {
                if let Entity::Callable(operator) = &entity
                    && operator.types().any(|operand| operand == ty)
                    && !self.hidden(operator, &found)
                {
                    found.push(entity);
                }
            }
        }
        self.work += open().map(|region| 1 + region.used.len() + region.used_types.len()).sum::<usize>();
        found
    }

    /// What a direct or expanded name denotes. Other expressions denote nothing.
    pub(super) fn denoted(&mut self, expr: &Expr) -> Result<Option<Vec<Entity>>> {
        let (name, found, regions) = match &expr.kind {
            ExprKind::String(_, name) if !is_symbol(&name.key) => return Ok(None),
            ExprKind::Name(name) | ExprKind::String(_, name) => {
                let used = self.scopes.open.iter().flat_map(|(region, _)| &self.scopes.region(*region).used);
                let regions = used.copied().chain([Scopes::STANDARD]).collect();
                (name, self.visible(name)?, regions)
            }
            ExprKind::Selected(prefix, name) => {
                let regions = self.regions_named(prefix)?;
                if regions.is_empty() {
                    return Ok(None);
                }
                let mut found = regions.iter().map(|&region| self.scopes.select(region, &name.key));
                (name, found.find(|entities| !entities.is_empty()).unwrap_or_default(), regions)
            }
            _ => return Ok(None),
        };
        // Character literals and predefined operators are declared nowhere.
        if found.is_empty() && !name.text.starts_with(['\'', '"']) {
            return Err(self.unknown(name, &regions));
        }
        Ok(Some(found))
    }

    fn unknown(&self, name: &Name, searched: &[RegionId]) -> Error {
        let mut regions = searched.iter().map(|&region| self.scopes.region(region));
        match regions.find(|region| region.lacks.contains(&name.key)).and_then(|region| region.name.as_ref())
        {
            Some(package) => name.span.unsupported(format_args!("{package}.{name}")),
            None => name.span.error(format!("unknown name `{name}`{}", self.hint(name, searched))),
        }
    }

    /// The clause that a program may have forgotten.
    fn hint(&self, name: &Name, searched: &[RegionId]) -> String {
        if let [region] = searched
            && let Some(package) =
                self.scopes.region(*region).name.as_ref().filter(|_| *region != Scopes::STANDARD)
            && self.library.sources[package.span.file].built_in
        {
            return format!(": the built-in {package} does not have it, or it needs a with clause");
        }
        let mut unsearched = self.packages.values().filter(|region| !searched.contains(region));
        let declarer = unsearched.find(|&&region| !self.scopes.select(region, &name.key).is_empty());
        let is_unit = |key: &str| library::text(key).is_some() || self.library.declaration(key).is_some();
        match declarer.and_then(|&region| self.scopes.region(region).name.as_ref()) {
            _ if is_unit(&name.key) || is_unit(&format!("ada.{}", name.key)) => {
                ": is a with clause missing?".to_owned()
            }
            Some(package) => format!(": {package} declares it, but no use clause names that package"),
            None => String::new(),
        }
    }

    /// The regions that the prefix of an expanded name stands for, innermost first (RM 4.1.3).
    fn regions_named(&mut self, prefix: &Expr) -> Result<Vec<RegionId>> {
        let (Some(entities), Some(name)) = (self.denoted(prefix)?, prefix.last_name()) else {
            return Ok(Vec::new());
        };
        let task = match entities.first() {
            Some(Entity::Package(region)) => return Ok(vec![*region]),
            Some(Entity::Object(Term { subtype, .. }) | Entity::Subtype(subtype)) => Some(subtype.ty),
            _ => None,
        };
        let encloses = |id: &RegionId| {
            let region = self.scopes.region(*id);
            region.task == task
                && !region.is_package
                && region.name.as_ref().is_some_and(|own| own.key == name.key)
        };
        Ok(self.scopes.open.iter().rev().map(|(region, _)| *region).filter(encloses).collect())
    }

    /// The one entity that a name denotes, if it is such a name.
    pub(super) fn entity(&mut self, expr: &Expr) -> Result<Option<Entity>> {
        Ok(self.denoted(expr)?.and_then(|entities| entities.into_iter().next()))
    }

    pub(super) fn package(&mut self, expr: &Expr) -> Result<RegionId> {
        match self.entity(expr)? {
            Some(Entity::Package(region)) => Ok(region),
            _ => Err(expr.span.error("expected the name of a package")),
        }
    }

    pub(super) fn exception(&mut self, expr: &Expr) -> Result<i64> {
        match self.entity(expr)? {
            Some(Entity::Exception(number)) => Ok(number),
            _ => Err(expr.span.error("expected the name of an exception")),
        }
    }

    pub(super) fn use_clause(&mut self, node: &Node) -> Result<()> {
        if node.has("all") {
            return Err(node.span.unsupported("use all type"));
        }
        let (here, of_types) = (self.scopes.current(), node.has("type"));
        for name in node.rest(if of_types { "type" } else { "use" })?.list(",")? {
            if of_types {
                let ty = self.subtype_mark(&name)?.ty;
                self.scopes.region_mut(here).used_types.push(ty);
            } else {
                let package = self.package(&name)?;
                self.scopes.region_mut(here).used.push(package);
            }
        }
        Ok(())
    }

    /// A type's class as it is seen from here.
    pub(super) fn view(&self, ty: TypeId) -> Class {
        match self.types[ty].private_to {
            Some(package) if self.scopes.sight(package) == Part::Visible => Class::Opaque,
            _ => self.types[ty].class.clone(),
        }
    }

    /// Gives a derived type its parent's literals and primitive subprograms (RM 3.4).
    pub(super) fn inherit(&mut self, parent: TypeId, derived: TypeId) -> Result<()> {
        let home = self.types[parent].home;
        for entity in self.scopes.contents(home) {
            self.spend(1, self.span)?;
            let Entity::Callable(callable) = entity else { continue };
            let primitive =
                self.scopes.region(home).is_package || matches!(callable.target, Target::Literal(_));
            if primitive && callable.types().any(|ty| ty == parent) {
                let mut copy = Callable { inherited: true, ..Callable::clone(&callable) };
                let parameters = copy.parameters.iter_mut().map(|parameter| &mut parameter.subtype);
                for subtype in parameters.chain(&mut copy.result).filter(|subtype| subtype.ty == parent) {
                    *subtype = Subtype {
                        ty: derived,
                        constraint: self.types.constraint(subtype).clone(),
                        ..*subtype
                    };
                }
                self.declare(&callable.name, Entity::Callable(copy.into()))?;
            }
        }
        Ok(())
    }
}
