//! Declarative regions, and which declarations are visible where (RM 8).

use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use super::callable::Callable;
use super::generics::GenericId;
use super::program::{Expr, GroupId, SubprogramId, Subtype, TypeId};

/// What a name can denote.
#[derive(Clone)]
pub enum Entity {
    /// An object, or a static value.
    Value(Expr),
    Subtype(Subtype),
    Callable(Rc<Callable>),
    Package(RegionId),
    Generic(GenericId),
    Exception(usize),
    /// Its declaration was refused, so its uses need no message of their own.
    Refused,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RegionId(usize);

impl RegionId {
    pub const STANDARD: Self = Self(0);
}

/// The parts of a region. Each sees those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Formal,
    Visible,
    Private,
    Body,
}

/// When something was declared, and where in its region.
#[derive(Clone, Copy)]
pub struct Stamp {
    order: usize,
    pub part: Part,
}

struct Declared {
    entity: Entity,
    stamp: Stamp,
    /// The library unit that a with clause must name for it to be visible.
    unit: Option<String>,
}

#[derive(Clone, Copy)]
pub enum Use {
    /// The operators of a type, or with `all` each of its operations, from the region that declares them.
    Type { ty: TypeId, region: RegionId, all: bool },
    /// A package that was refused, which might have declared anything.
    Refused,
}

#[derive(Default)]
pub struct Region {
    /// The name of the construct, in lower case.
    pub key: String,
    pub full_name: String,
    pub is_package: bool,
    /// The generic unit of which it is an instance, and what that unit's name denotes within it.
    pub instance: Option<(GenericId, Entity)>,
    pub subprogram: Option<SubprogramId>,
    pub task: Option<TypeId>,
    /// The tasks that a package declares.
    pub group: GroupId,
    /// The names of a built-in package that are not supported.
    pub lacks: Vec<String>,
    declared: HashMap<String, Vec<Declared>>,
    /// The packages that its use clauses name.
    used: BTreeMap<RegionId, Stamp>,
    /// Its other use clauses.
    uses: Vec<(Use, Stamp)>,
}

/// A region around the present place.
#[derive(Clone, Copy)]
pub struct Open {
    pub region: RegionId,
    pub part: Part,
    /// Declarations from this one on come after the present place.
    horizon: usize,
}

/// A place in the program's text. It can be kept, and returned to.
#[derive(Clone, Default)]
pub struct Place {
    /// Outermost first.
    pub open: Vec<Open>,
    pub withed: Rc<HashSet<String>>,
    /// The full name of the compilation unit, in lower case.
    pub unit: Rc<str>,
    pub subprogram: SubprogramId,
    pub group: GroupId,
    /// How many bodies and blocks enclose it.
    pub level: usize,
}

#[derive(Default)]
pub struct Scopes {
    pub place: Place,
    regions: Vec<Region>,
    /// The regions that declare each name, so that a search need not try every package that is used.
    homes: HashMap<String, Vec<RegionId>>,
    declarations: usize,
    /// How many declarations and use clauses have been looked at, and not yet counted as work.
    pub visits: Cell<usize>,
}

impl Index<RegionId> for Scopes {
    type Output = Region;

    fn index(&self, id: RegionId) -> &Region {
        &self.regions[id.0]
    }
}

impl IndexMut<RegionId> for Scopes {
    fn index_mut(&mut self, id: RegionId) -> &mut Region {
        &mut self.regions[id.0]
    }
}

impl Open {
    pub fn new(region: RegionId, part: Part) -> Self {
        Self { region, part, horizon: usize::MAX }
    }

    fn sees(&self, stamp: Stamp) -> bool {
        stamp.order < self.horizon && stamp.part <= self.part
    }
}

impl Scopes {
    /// A new region within the present one. Blocks and loops may have an empty name.
    pub fn create(&mut self, name: &str) -> RegionId {
        let full_name = self.full_name(name);
        self.regions.push(Region { key: name.to_lowercase(), full_name, ..Region::default() });
        RegionId(self.regions.len() - 1)
    }

    pub fn full_name(&self, name: &str) -> String {
        let outer = self.place.open.last().filter(|open| open.region != RegionId::STANDARD);
        match outer.map_or("", |open| &self[open.region].full_name) {
            "" => name.to_owned(),
            outer if name.is_empty() => outer.to_owned(),
            outer => format!("{outer}.{name}"),
        }
    }

    pub fn open(&mut self, region: RegionId, part: Part) {
        self.place.open.push(Open::new(region, part));
    }

    pub fn enter(&mut self, name: &str) -> RegionId {
        let region = self.create(name);
        self.open(region, Part::Body);
        region
    }

    pub fn close(&mut self) {
        self.place.open.pop();
    }

    pub fn current(&self) -> Open {
        self.place.open.last().copied().unwrap_or(Open::new(RegionId::STANDARD, Part::Visible))
    }

    pub fn go_on_to(&mut self, part: Part) {
        if let Some(open) = self.place.open.last_mut() {
            open.part = part;
        }
    }

    pub fn opening(&self, region: RegionId) -> Option<&Open> {
        self.place.open.iter().rfind(|open| open.region == region)
    }

    /// The present place, from which nothing that is declared later can be seen.
    pub fn freeze(&self) -> Place {
        let mut place = self.place.clone();
        place.open.iter_mut().for_each(|open| open.horizon = open.horizon.min(self.declarations));
        place
    }

    pub fn stamp(&mut self) -> Stamp {
        self.declarations += 1;
        Stamp { order: self.declarations - 1, part: self.current().part }
    }

    /// Whether what was declared in the region with that stamp can be seen from here.
    pub fn sees(&self, region: RegionId, stamp: Stamp) -> bool {
        self.opening(region).map_or(stamp.part == Part::Visible, |open| open.sees(stamp))
    }

    pub fn declare(&mut self, key: &str, entity: Entity) {
        let (region, stamp) = (self.current().region, self.stamp());
        if !self[region].declared.contains_key(key) {
            self.homes.entry(key.to_owned()).or_default().push(region);
        }
        self[region].declared.entry(key.to_owned()).or_default().push(Declared { entity, stamp, unit: None });
    }

    /// Makes the last declaration of this name a library unit, which with clauses make visible.
    pub fn make_library_unit(&mut self, key: &str, unit: &str) {
        let region = self.current().region;
        if let Some(last) = self[region].declared.get_mut(key).and_then(|all| all.last_mut()) {
            last.unit = Some(unit.to_owned());
            last.stamp = Stamp { order: 0, part: Part::Visible };
        }
    }

    pub fn use_package(&mut self, package: RegionId) {
        let (region, stamp) = (self.current().region, self.stamp());
        self[region].used.entry(package).or_insert(stamp);
    }

    /// The packages that use clauses name here. With a `key`, those that do not declare it may be left out.
    pub fn used_packages(&self, key: Option<&str>) -> Vec<RegionId> {
        let homes = key.map(|key| self.homes.get(key).map_or(&[][..], Vec::as_slice));
        let mut packages = Vec::new();
        for open in &self.place.open {
            let used = &self[open.region].used;
            let clauses: Vec<_> = match homes.filter(|homes| homes.len() < used.len()) {
                Some(homes) => homes.iter().filter_map(|home| used.get_key_value(home)).collect(),
                None => used.iter().collect(),
            };
            self.visit(homes.map_or(used.len(), |homes| homes.len().min(used.len())));
            packages.extend(
                clauses.into_iter().filter(|(_, stamp)| open.sees(**stamp)).map(|(package, _)| *package),
            );
        }
        packages.sort_unstable();
        packages.dedup();
        packages
    }

    pub fn visit(&self, count: usize) {
        self.visits.set(self.visits.get() + count);
    }

    pub fn add_use(&mut self, used: Use) {
        let (region, stamp) = (self.current().region, self.stamp());
        self[region].uses.push((used, stamp));
    }

    /// The declarations of a name in one region that can be seen from here, the latest first.
    pub fn select(&self, region: RegionId, key: &str) -> Vec<Entity> {
        self.matching(region, key, |stamp| self.sees(region, stamp))
    }

    /// Those in the formal part of an instance, which a formal package shows (RM 12.7(10)).
    pub fn formals(&self, region: RegionId, key: &str) -> Vec<Entity> {
        self.matching(region, key, |stamp| stamp.part == Part::Formal)
    }

    /// All of them in the present region.
    pub fn local(&self, key: &str) -> Vec<Entity> {
        self.matching(self.current().region, key, |_| true)
    }

    /// Everything in the visible part of a region, in the order of the text.
    pub fn visible_part(&self, region: RegionId) -> Vec<Entity> {
        let mut all: Vec<_> = self[region].declared.values().flatten().collect();
        all.sort_unstable_by_key(|it| it.stamp.order);
        all.into_iter().filter(|it| it.stamp.part == Part::Visible).map(|it| it.entity.clone()).collect()
    }

    /// The latest of them in any region, visible or not.
    pub fn any(&self, region: RegionId, key: &str) -> Option<&Entity> {
        Some(&self[region].declared.get(key)?.last()?.entity)
    }

    fn matching(&self, region: RegionId, key: &str, wanted: impl Fn(Stamp) -> bool) -> Vec<Entity> {
        let withed = |it: &&Declared| it.unit.as_ref().is_none_or(|unit| self.place.withed.contains(unit));
        let all = self[region].declared.get(key).map_or(&[][..], Vec::as_slice).iter().rev();
        self.visit(all.len());
        all.filter(withed).filter(|it| wanted(it.stamp)).map(|it| self.as_seen(&it.entity)).collect()
    }

    /// Within a generic unit, its name denotes the instance at hand (RM 8.6(18)).
    fn as_seen(&self, entity: &Entity) -> Entity {
        let Entity::Generic(generic) = entity else { return entity.clone() };
        let mut instances =
            self.place.open.iter().rev().filter_map(|open| self[open.region].instance.as_ref());
        instances.find(|(of, _)| of.unit == generic.unit).map_or(entity, |(_, instance)| instance).clone()
    }

    /// The other use clauses that apply here.
    pub fn uses(&self) -> impl Iterator<Item = Use> {
        self.place.open.iter().flat_map(|open| {
            self.visit(self[open.region].uses.len());
            self[open.region].uses.iter().filter(|(_, stamp)| open.sees(*stamp)).map(|(used, _)| *used)
        })
    }
}
