//! What direct and expanded names denote (RM 4.1.3, 8.3, 8.4).

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::callable::{Callable, Target};
use super::callees::callables;
use super::program::*;
use super::scopes::{Entity, RegionId, Use};
use super::{Analyser, already_reported};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::syntax::{self, ExprKind as Syntax, Name};

/// The identifier that ends a direct or an expanded name.
pub fn last_name(expr: &syntax::Expr) -> Option<&Name> {
    match &expr.kind {
        Syntax::Name(name) | Syntax::Selected(_, name) => Some(name),
        _ => None,
    }
}

impl<'s> Analyser<'s> {
    /// The visible declarations of a direct name: one, or several that overload each other.
    pub(super) fn visible(&self, key: &str) -> Vec<Entity> {
        let mut found = Vec::new();
        for open in self.scopes.place.open.iter().rev() {
            let declared = self.scopes.select(open.region, key);
            match declared.first() {
                None => {}
                Some(Entity::Callable(_)) => self.overload(&mut found, declared),
                Some(_) if found.is_empty() => return declared[..1].to_vec(),
                Some(_) => return found,
            }
        }
        let used = self.use_visible(key);
        if used.iter().all(|entity| matches!(entity, Entity::Callable(_))) {
            self.overload(&mut found, used);
        } else if found.is_empty() {
            return used;
        }
        found
    }

    fn use_visible(&self, key: &str) -> Vec<Entity> {
        let packages = self.scopes.used_packages(Some(key));
        let mut found: Vec<_> = packages.iter().flat_map(|&region| self.members(region, key)).collect();
        for used in self.scopes.uses() {
            if let Use::Type { ty, region, all } = used
                && (all || super::operators::is_operator(key))
            {
                let is_operand = |it| it == ty || self.same(self.program.specific(self.designated(it)), ty);
                let operations = callables(self.members(region, key)).filter(|it| it.types().any(is_operand));
                found.extend(operations.map(Entity::Callable));
            }
        }
        let mut seen = HashSet::new();
        found.retain(|entity| !matches!(entity, Entity::Callable(it) if !seen.insert(Rc::as_ptr(it)) || self.yields(it)));
        if found.is_empty() {
            found.extend(packages.iter().flat_map(|&region| self.scopes.formals(region, key)));
        }
        found
    }

    /// What `Region.Name` may denote.
    pub(super) fn members(&self, region: RegionId, key: &str) -> Vec<Entity> {
        let mut declared = self.scopes.select(region, key);
        if let Some(Entity::Callable(_)) = declared.first() {
            let mut found = Vec::new();
            self.overload(&mut found, declared);
            return found;
        }
        declared.truncate(1);
        declared
    }

    /// Adds the callables of one region that neither an inner one nor an overriding one hides.
    fn overload(&self, found: &mut Vec<Entity>, declared: Vec<Entity>) {
        let (mut inherited, explicit): (Vec<_>, Vec<_>) = callables(declared).partition(|it| it.inherited);
        // Outside an instance, what comes from the actual type hides what comes from the formal.
        inherited.sort_by_key(|callable| callable.of_actual.is_none());
        let inner = found.len();
        if (inner == 0 || explicit.is_empty()) && inherited.is_empty() {
            return found.extend(explicit.into_iter().map(Entity::Callable));
        }
        // Homographs have one first type, so only those need be compared.
        let first =
            |it: &Callable| it.types().next().map(|ty| self.seen(ty)).filter(|&ty| !self.facts(ty).anonymous);
        let mut rivals = HashMap::<_, Vec<(Rc<Callable>, bool)>>::new();
        callables(found.clone()).for_each(|it| rivals.entry(first(&it)).or_default().push((it, true)));
        for callable in explicit.into_iter().chain(inherited) {
            let rivals = rivals.entry(first(&callable)).or_default();
            self.scopes.visit(rivals.len());
            let hides = |(rival, is_inner): &(Rc<Callable>, bool)| {
                (*is_inner || callable.inherited) && self.is_homograph(rival, &callable)
            };
            let secret = callable.private.is_some_and(|(region, stamp)| !self.scopes.sees(region, stamp));
            let foreign = callable.inherited
                && !self.sees_actuals
                && callable.of_actual.is_some_and(|it| self.scopes.opening(it).is_some());
            if !secret && !foreign && !rivals.iter().any(hides) {
                rivals.push((callable.clone(), false));
                found.push(Entity::Callable(callable));
            }
        }
    }

    pub(super) fn is_family(&self, callable: &Callable) -> bool {
        matches!(callable.target, Target::Entry(entry) if self.program[entry].family.is_some())
    }

    fn is_homograph(&self, one: &Callable, other: &Callable) -> bool {
        self.conforms(one, other) && self.is_family(one) == self.is_family(other)
    }

    pub(super) fn unknown(&self, name: &Name) -> Error {
        let mut regions: Vec<_> = self.scopes.place.open.iter().map(|open| open.region).collect();
        // A package that was refused may have its own `Reset`, so that of another is not blamed.
        let is_excused = self.scopes.uses().any(|used| matches!(used, Use::Refused));
        regions.extend(self.scopes.used_packages(None).into_iter().filter(|_| !is_excused));
        let lacking = regions.iter().find_map(|&region| self.lacking(region, name));
        lacking.or_else(|| is_excused.then(already_reported)).unwrap_or_else(|| {
            let is_unit = self.scopes.any(RegionId::STANDARD, &name.key).is_some()
                || crate::ada::library::text(&name.key).is_some();
            let hint = if is_unit { ": is a with clause missing?" } else { "" };
            name.span.error(format!("unknown name `{name}`{hint}"))
        })
    }

    pub(super) fn lacking(&self, region: RegionId, name: &Name) -> Option<Error> {
        let package = &self.scopes[region];
        package.lacks.contains(&name.key).then(|| match region {
            RegionId::STANDARD => name.span.unsupported(name),
            _ => name.span.unsupported(format_args!("{}.{name}", package.full_name)),
        })
    }

    /// The region that the prefix of an expanded name denotes, if this is one.
    pub(super) fn region(&self, prefix: &syntax::Expr) -> Result<Option<RegionId>> {
        let key = match &prefix.kind {
            Syntax::Name(name) | Syntax::Selected(_, name) => name.key.clone(),
            Syntax::String(text, _) => text.to_lowercase(),
            _ => return Ok(None),
        };
        let denoted = self.entities(prefix);
        let mut around = self.scopes.place.open.iter().rev().map(|open| open.region);
        let is_denoted = |region: RegionId| {
            let is_it = |it: &Entity| matches!(it, Entity::Callable(it) if matches!(it.target, Target::Subprogram(id) if Some(id) == self.scopes[region].subprogram));
            denoted.iter().flatten().flatten().any(is_it)
        };
        let enclosing = around
            .clone()
            .find(|&region| is_denoted(region))
            .or_else(|| around.find(|&region| self.scopes[region].key == key));
        let task = enclosing.and_then(|region| self.scopes[region].task);
        Ok(match denoted.as_ref().map(|found| found.as_deref()) {
            Ok(Some([Entity::Package(region)])) => Some(*region),
            Ok(Some([Entity::Value(value)])) => enclosing.filter(|_| task == Some(value.ty())),
            Ok(Some(_)) => enclosing,
            Ok(None) => None,
            // The name of a block or a loop is declared nowhere else.
            Err(_) if enclosing.is_some() => enclosing,
            Err(error) => return Err(error.clone()),
        })
    }

    /// What a direct or an expanded name may denote. Any other expression gives `None`.
    pub(super) fn entities(&self, expr: &syntax::Expr) -> Result<Option<Vec<Entity>>> {
        let (found, name, region) = match &expr.kind {
            Syntax::Name(name) => (self.visible(&name.key), name, None),
            Syntax::String(text, _) => {
                let key = text.to_lowercase();
                return Ok(super::operators::is_operator(&key).then(|| self.visible(&key)));
            }
            Syntax::Selected(prefix, name) => {
                let Some(region) = self.region(prefix)? else { return Ok(None) };
                let mut found = self.members(region, &name.key);
                if found.is_empty() {
                    found = self.scopes.formals(self.formal_region(region), &name.key);
                }
                (found, name, Some(region))
            }
            _ => return Ok(None),
        };
        let is_implicit = name.key.starts_with('\'') || super::operators::is_operator(&name.key);
        match (&found[..], region) {
            _ if found.iter().any(|entity| matches!(entity, Entity::Refused)) => Err(already_reported()),
            ([], _) if is_implicit => Ok(Some(found)),
            ([], None) => {
                let child =
                    self.scopes.place.open.iter().find_map(|open| self.child_generic(open.region, name));
                child.map(|child| Some(vec![child])).ok_or_else(|| self.unknown(name))
            }
            ([], Some(region)) => match self.child_generic(region, name) {
                Some(child) => Ok(Some(vec![child])),
                None => Err(self.lacking(region, name).unwrap_or_else(|| {
                    let package = &self.scopes[region].full_name;
                    name.span.error(format!("`{package}` has no `{name}`: is a with clause missing?"))
                })),
            },
            ([_, _, ..], _) if !found.iter().all(|entity| matches!(entity, Entity::Callable(_))) => {
                Err(name.span.error(format!("`{name}` is ambiguous: several use clauses make it visible")))
            }
            _ => Ok(Some(found)),
        }
    }

    /// What a name denotes, if it cannot be overloaded.
    pub(super) fn entity(&self, expr: &syntax::Expr) -> Result<Option<Entity>> {
        Ok(self.entities(expr)?.and_then(|mut found| found.pop()))
    }

    pub(super) fn exception(&self, name: &syntax::Expr) -> Result<usize> {
        match self.entity(name)? {
            Some(Entity::Exception(number)) => Ok(number),
            _ => Err(name.span.error("expected the name of an exception")),
        }
    }

    /// The subtype that a name denotes, if it denotes one.
    pub(super) fn as_subtype(&mut self, expr: &syntax::Expr) -> Result<Option<Subtype>> {
        Ok(match &expr.kind {
            Syntax::Attribute(prefix, name) if name.key == "base" => {
                self.as_subtype(prefix)?.map(|subtype| Subtype::base(subtype.ty))
            }
            Syntax::Attribute(prefix, name) if name.key == "class" => {
                self.as_subtype(prefix)?.map(|subtype| {
                    let wide = self.wide(subtype.ty);
                    self.retyped(&subtype, wide)
                })
            }
            _ => match self.entity(expr)? {
                Some(Entity::Subtype(subtype)) => Some(subtype),
                _ => None,
            },
        })
    }

    pub(super) fn subtype_mark(&mut self, expr: &syntax::Expr) -> Result<Subtype> {
        self.as_subtype(expr)?.ok_or_else(|| expr.span.error("expected the name of a type"))
    }

    /// A type that a built-in package declares. Without a with clause for it, nothing can tell it from another.
    pub(super) fn library_type(&mut self, unit: &'static str, key: &'static str) -> TypeId {
        let declared = self.packages.get(unit).and_then(|&region| self.scopes.any(region, key));
        if let Some(Entity::Subtype(subtype)) = declared {
            return subtype.ty;
        } else if let Some(&ty) = self.stand_ins.get(key) {
            return ty;
        }
        let ty = self.new_type(key, Class::AccessToSubprogram);
        self.stand_ins.insert(key, ty);
        ty
    }

    /// Declares a name that cannot be overloaded.
    pub(super) fn declare(&mut self, name: &Name, entity: Entity) -> Result<()> {
        let clashes = |other: &Entity| match other {
            Entity::Callable(callable) => !callable.inherited,
            other => !matches!(other, Entity::Refused),
        };
        if self.scopes.local(&name.key).iter().any(clashes) {
            return Err(name.span.error(format!("`{name}` is already declared here")));
        }
        self.scopes.declare(&name.key, entity);
        Ok(())
    }

    /// The region that has a unit's generic formals. For a subprogram, it is the one around its own.
    fn formal_region(&self, region: RegionId) -> RegionId {
        let pair = self.scopes.place.open.windows(2).find(|pair| pair[1].region == region);
        pair.filter(|_| self.scopes[region].subprogram.is_some()).map_or(region, |pair| pair[0].region)
    }
}
