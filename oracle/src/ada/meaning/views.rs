//! How a type looks from the present place, and which types go with which (RM 7.3, 8.6, 12.5).
//!
//! Within an instance, a generic formal type is a type of its own, so names resolve there as they did in the
//! generic unit. From outside, it is its actual type.

use std::rc::Rc;

use super::Analyser;
use super::callable::Callable;
use super::program::*;
use super::scopes::{RegionId, Stamp};
use crate::ada::syntax::{self, Name};

/// What only the resolution of names needs to know of a type.
#[derive(Clone, Default)]
pub struct Facts<'s> {
    /// The region that declares it.
    pub region: RegionId,
    pub privacy: Privacy,
    /// Whether its parent was private where it was derived.
    pub opaque_parent: bool,
    /// Whether its partial view is limited.
    pub limited_view: bool,
    /// What an instance calls its discriminants, if it is or descends from a formal type of that instance.
    pub formal_discriminants: Option<(RegionId, Vec<ObjectId>)>,
    pub anonymous: bool,
    /// How many bodies and blocks enclose it; none if that is not known until the program runs.
    pub level: Option<usize>,
    pub wide: Option<TypeId>,
    pub primitives: Vec<Rc<Callable>>,
    /// What an access-to-subprogram type designates.
    pub profile: Option<Rc<Callable>>,
    /// The region that declares a task's entries.
    pub entries: Option<RegionId>,
    /// Where the clock starts on the scale of a time type.
    pub epoch: Option<i64>,
    /// The range of a fixed point type, as it is written.
    pub fixed_bounds: Option<(Exact, Exact)>,
    /// Whether its objects hold tasks, once that is known.
    pub holds_tasks: Option<bool>,
    pub size: Option<Expr>,
    pub storage_size: Option<Expr>,
    /// The aspects that make it a container or a reference, which its descendants inherit.
    pub aspects: Vec<&'s syntax::Aspect>,
}

#[derive(Clone, Copy, Default)]
pub enum Privacy {
    #[default]
    Public,
    /// An incomplete type, or a private one whose full declaration is yet to come.
    Pending { private: bool },
    /// Its full view was declared with this stamp.
    Private(Stamp),
    /// A generic formal private type.
    Formal,
}

impl<'s> Analyser<'s> {
    pub(super) fn facts(&self, ty: TypeId) -> &Facts<'s> {
        &self.facts[ty.0]
    }

    pub(super) fn new_type(&mut self, name: &str, class: Class) -> TypeId {
        let (place, region) = (&self.scopes.place, self.scopes.current().region);
        self.facts.push(Facts { region, level: Some(place.level), ..Facts::default() });
        let (full_name, owner, level) = (self.scopes.full_name(name), place.subprogram, place.level);
        self.program.types.push(Type {
            name: name.to_owned(),
            full_name,
            class,
            owner,
            level,
            ..Type::default()
        });
        TypeId(self.facts.len() - 1)
    }

    /// The type as it is seen from here.
    pub(super) fn seen(&self, mut ty: TypeId) -> TypeId {
        while let Some(actual) = self.program[ty].actual {
            if !self.sees_actuals && self.scopes.opening(self.facts(ty).region).is_some() {
                break;
            }
            ty = actual;
        }
        ty
    }

    pub(super) fn shows_full_view(&self, ty: TypeId) -> bool {
        let facts = self.facts(ty);
        match facts.privacy {
            Privacy::Pending { .. } | Privacy::Formal => false,
            Privacy::Private(stamp) if !self.scopes.sees(facts.region, stamp) => false,
            _ => self.program[ty].parent.is_none_or(|parent| {
                !facts.opaque_parent || self.program[ty].tagged || self.shows_full_view(self.seen(parent))
            }),
        }
    }

    pub(super) fn view(&self, ty: TypeId) -> &Class {
        let ty = self.seen(ty);
        match &self.program[ty].class {
            class @ Class::Wide(_) => class,
            class if self.shows_full_view(ty) => class,
            _ => &Class::Opaque,
        }
    }

    pub(super) fn array(&self, ty: TypeId) -> Option<Rc<Array>> {
        if let Class::Array(array) = self.view(ty) { Some(array.clone()) } else { None }
    }

    /// The subtype that an access type's values designate.
    pub(super) fn target(&self, ty: TypeId) -> Option<Subtype> {
        let Class::Access(access) = self.view(ty) else { return None };
        Some(access.target.clone())
    }

    /// What a prefix of this type stands for, after any implicit dereference.
    pub(super) fn designated(&self, ty: TypeId) -> TypeId {
        self.target(ty).map_or(ty, |target| target.ty)
    }

    pub(super) fn is_boolean(&self, ty: TypeId) -> bool {
        matches!(self.view(ty), Class::Enumeration(_)) && self.program.descends(ty, BOOLEAN)
    }

    pub(super) fn is_wide(&self, ty: TypeId) -> bool {
        matches!(self.program[ty].class, Class::Wide(_))
    }

    /// The position of a character literal in a type, if it has it.
    pub(super) fn character(&self, ty: TypeId, character: char) -> Option<usize> {
        match self.view(ty) {
            Class::Character => Some(character as usize).filter(|&code| code < 256),
            Class::Enumeration(literals) => {
                let literal = format!("'{character}'");
                literals.iter().position(|known| *known == literal)
            }
            _ => None,
        }
    }

    pub(super) fn is_character(&self, ty: TypeId) -> bool {
        match self.view(ty) {
            Class::Enumeration(literals) => literals.iter().any(|literal| literal.starts_with('\'')),
            class => matches!(class, Class::Character),
        }
    }

    pub(super) fn wide(&mut self, ty: TypeId) -> TypeId {
        if self.is_wide(ty) {
            return ty;
        } else if let Some(wide) = self.facts(ty).wide {
            return wide;
        }
        let wide = self.new_type(&format!("{}'Class", self.program[ty].name), Class::Wide(ty));
        self.program[wide].actual = self.program[ty].actual.map(|actual| self.wide(actual));
        (self.program[wide].tagged, self.program[wide].owner) = (true, self.program[ty].owner);
        (self.facts[wide.0].region, self.facts[ty.0].wide) = (self.facts(ty).region, Some(wide));
        wide
    }

    /// Whether they are one type, or anonymous access types that designate the same (RM 6.3.1(15)).
    pub(super) fn same(&self, one: TypeId, other: TypeId) -> bool {
        let (one, other) = (self.seen(one), self.seen(other));
        one == other
            || self.facts(one).anonymous
                && self.facts(other).anonymous
                && match (self.target(one), self.target(other)) {
                    (Some(one), Some(other)) => self.same(one.ty, other.ty),
                    _ => self.same_designated_profile(one, other),
                }
    }

    fn same_designated_profile(&self, one: TypeId, other: TypeId) -> bool {
        let profiles = self.facts(one).profile.as_ref().zip(self.facts(other).profile.as_ref());
        profiles.is_some_and(|(one, other)| self.conforms(one, other))
    }

    pub(super) fn conforms(&self, one: &Callable, other: &Callable) -> bool {
        one.parameters.len() == other.parameters.len()
            && one.types().zip(other.types()).all(|(one, other)| self.same(one, other))
    }

    /// Whether `wanted` is that type, or a class that holds it.
    pub(super) fn includes(&self, wanted: TypeId, found: TypeId) -> bool {
        let wanted = self.seen(wanted);
        self.same(wanted, found) || self.is_wide(wanted) && self.program.descends(found, wanted)
    }

    /// Whether a value of the type `found` can stand where `wanted` is expected (RM 8.6(20-25)).
    pub(super) fn covers(&self, wanted: TypeId, found: TypeId) -> bool {
        let (wanted, found) = (self.seen(wanted), self.seen(found));
        match (wanted, found) {
            _ if self.includes(wanted, found) => true,
            (_, UNIVERSAL_INTEGER) => self.view(wanted).is_integer(),
            (_, UNIVERSAL_REAL) => self.view(wanted).is_real(),
            (_, UNIVERSAL_FIXED) => self.view(wanted).is_real(),
            _ if self.facts(wanted).anonymous || self.facts(found).anonymous => {
                match (self.target(wanted), self.target(found)) {
                    (Some(wanted), Some(found)) => self.includes(wanted.ty, found.ty),
                    _ => self.facts(wanted).anonymous && self.same_designated_profile(wanted, found),
                }
            }
            _ => false,
        }
    }

    /// The same limits, on another view of the type or on a type derived from it.
    pub(super) fn retyped(&self, subtype: &Subtype, ty: TypeId) -> Subtype {
        match subtype.ty == ty {
            true => subtype.clone(),
            false => Subtype { ty, limits: Some(self.program.limits(subtype).clone()) },
        }
    }

    /// The value of an aspect that the type has or inherits.
    pub(super) fn type_aspect(&self, ty: TypeId, key: &str) -> Option<(&'s Name, TypeId)> {
        self.program.ancestry(ty).into_iter().find_map(|ancestor| {
            let aspect = self.facts(ancestor).aspects.iter().find(|aspect| aspect.name.key == key)?;
            Some((super::names::last_name(aspect.value.as_ref()?)?, ancestor))
        })
    }

    pub(super) fn type_name(&self, ty: TypeId) -> &str {
        &self.program[self.seen(ty)].name
    }

    /// The constants that give a type's discriminants the names and subtypes that they have here.
    pub(super) fn discriminants(&self, ty: TypeId) -> Vec<ObjectId> {
        match &self.facts(ty).formal_discriminants {
            Some((instance, formals)) if self.scopes.opening(*instance).is_some() => formals.clone(),
            _ => self.program[ty].discriminants.iter().map(|discriminant| discriminant.object).collect(),
        }
    }
}
