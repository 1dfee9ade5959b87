//! Generic units and their instances (RM 12).
//!
//! An instance is the generic's text, read again at the place of the generic's declaration with the formals bound.
//! A generic that has no instance is never read.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Target};
use super::program::*;
use super::scopes::{Entity, Open, Part, Place, RegionId};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Association, Declaration, DeclarationKind as Kind, Name, Unit};

/// How many instances one program may have, those within other instances included.
const MAX_INSTANCES: usize = 2_000;
/// How deep instances may nest.
const MAX_DEPTH: usize = 50;

#[derive(Clone, Copy)]
pub struct GenericId {
    pub unit: usize,
    /// For a child of a generic unit, the instance of its parent that it is named through (RM 10.1.1(19)).
    parent: Option<RegionId>,
}

#[derive(Default)]
pub struct Generics<'s> {
    units: Vec<Generic<'s>>,
    /// The generic library units, by their full names in lower case.
    pub library: HashMap<String, GenericId>,
    /// The units that `pragma No_Return` names.
    pub never_return: HashSet<usize>,
    instances: usize,
    depth: usize,
}

struct Generic<'s> {
    formals: &'s [Declaration],
    unit: &'s Declaration,
    place: Place,
    body: Option<(&'s Declaration, Place)>,
    /// Stands for its body in checks of elaboration.
    elaboration: SubprogramId,
    /// The instances that were made before the body came.
    waiting: Vec<Instance>,
}

struct Instance {
    generic: GenericId,
    region: RegionId,
    /// Where it is instantiated.
    place: Place,
    /// Where the elaboration of its body goes.
    body: InstanceId,
    subprogram: Option<Rc<Callable>>,
}

impl<'s> Analyser<'s> {
    pub(super) fn is_in_instance(&self) -> bool {
        self.scopes.place.open.iter().any(|open| self.scopes[open.region].instance.is_some())
    }

    fn new_generic(&mut self, formals: &'s [Declaration], unit: &'s Declaration) -> GenericId {
        let elaboration = self.new_subprogram(&unit.names[0]);
        self.emit(StatementKind::Elaborated { id: elaboration, done: false, watched: false });
        let place = self.scopes.freeze();
        self.generics.units.push(Generic {
            formals,
            unit,
            place,
            body: None,
            elaboration,
            waiting: Vec::new(),
        });
        GenericId { unit: self.generics.units.len() - 1, parent: None }
    }

    pub(super) fn generic_declaration(
        &mut self,
        formals: &'s [Declaration],
        unit: &'s Declaration,
    ) -> Result<()> {
        self.check_aspects(unit)?;
        self.declare(
            &unit.names[0],
            Entity::Generic(GenericId { unit: self.generics.units.len(), parent: None }),
        )?;
        self.new_generic(formals, unit);
        Ok(())
    }

    /// The declaration or the body of a child of a generic unit.
    pub(super) fn generic_child(&mut self, unit: &'s Unit, key: &str) -> Result<()> {
        match (&unit.item.kind, self.generics.library.get(key)) {
            (Kind::Generic(formals, item), _) => {
                let generic = self.new_generic(formals, item);
                self.generics.library.insert(key.to_owned(), generic);
                Ok(())
            }
            (_, Some(&generic)) => self.generic_body(generic, &unit.item),
            _ => Err(unit.item.span.unsupported("this kind of child of a generic unit")),
        }
    }

    /// The generic child that an instance has because its generic unit has.
    pub(super) fn child_generic(&self, region: RegionId, name: &Name) -> Option<Entity> {
        let (parent, _) = self.scopes[region].instance.as_ref()?;
        let key = format!("{}.{}", self.generics.units[parent.unit].place.unit, name.key);
        let child = self.generics.library.get(&key).filter(|_| self.scopes.place.withed.contains(&key))?;
        Some(Entity::Generic(GenericId { parent: Some(region), ..*child }))
    }

    pub(super) fn generic_body(&mut self, id: GenericId, body: &'s Declaration) -> Result<()> {
        let generic = &mut self.generics.units[id.unit];
        generic.body = Some((body, self.scopes.freeze()));
        let (waiting, elaboration) = (std::mem::take(&mut generic.waiting), generic.elaboration);
        self.emit(StatementKind::Elaborated { id: elaboration, done: true, watched: self.tasks.may_run });
        for instance in waiting {
            // The order of library units is ours to choose, so no instance is blamed for it.
            let is_checked = instance.place.unit == self.scopes.place.unit || self.scopes.place.level > 0;
            let slot = instance.body;
            self.attempt(|this| this.nested_instance(|this| this.instance_body(instance)));
            if is_checked {
                let check = Statement { kind: StatementKind::NeedsBody(elaboration), span: self.span };
                self.program[slot].insert(0, check);
            }
        }
        Ok(())
    }

    fn nested_instance(&mut self, expand: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.generics.depth == MAX_DEPTH {
            return Err(
                self.halt(self.span.error(format!("instances nest more than {MAX_DEPTH} deep, the limit")))
            );
        }
        self.generics.depth += 1;
        let result = expand(self);
        self.generics.depth -= 1;
        result
    }

    /// The place in a generic unit's text at which an instance's region is to be opened.
    fn place_within(&self, generic: GenericId, text: &Place, instantiation: &Place) -> Place {
        let Place { subprogram, group, level, .. } = *instantiation;
        let mut place = Place { subprogram, group, level, ..text.clone() };
        let (outer, mut parent) = (place.open.len(), generic.parent);
        while let Some(region) = parent {
            place.open.insert(outer, Open::new(region, Part::Private));
            parent = self.scopes[region].instance.as_ref().and_then(|(generic, _)| generic.parent);
        }
        place
    }

    pub(super) fn instantiation(
        &mut self,
        declaration: &'s Declaration,
        generic: &'s syntax::Expr,
        actuals: &'s [Association],
    ) -> Result<()> {
        let Some(Entity::Generic(id)) = self.entity(generic)? else {
            return Err(generic.span.error("expected the name of a generic unit"));
        };
        self.generics.instances += 1;
        if self.generics.instances > MAX_INSTANCES {
            let message =
                format!("the program has more than {MAX_INSTANCES} instances of generic units, the limit");
            return Err(self.halt(declaration.span.error(message)));
        }
        self.nested_instance(|this| this.instance(&declaration.names[0], id, actuals))
    }

    fn instance(&mut self, name: &Name, id: GenericId, actuals: &'s [Association]) -> Result<()> {
        let Generic { formals, unit, ref place, .. } = self.generics.units[id.unit];
        let mut inside = self.place_within(id, place, &self.scopes.place);
        let region = self.scopes.create(&name.text);
        self.scopes[region].key.clone_from(&unit.names[0].key);
        self.scopes[region].instance = Some((id, Entity::Package(region)));
        inside.open.push(Open::new(region, Part::Formal));
        self.bind_formals(formals, actuals, &mut inside)?;

        let mut subprogram = None;
        match &unit.kind {
            Kind::Package(package) => {
                self.at(&mut inside, |this| {
                    this.scopes.go_on_to(Part::Visible);
                    this.package_specification(package);
                });
                self.declare(name, Entity::Package(region))?;
            }
            Kind::Subprogram(profile, _) => {
                let own =
                    Rc::new(self.at(&mut inside, |this| this.specification(&unit.names[0], unit, profile))?);
                self.scopes[region].instance = Some((id, Entity::Callable(own.clone())));
                self.declare_callable(Callable { name: name.clone(), ..Callable::clone(&own) })?;
                let Target::Subprogram(body) = own.target else { return Ok(()) };
                self.await_body(body, &unit.names[0]);
                self.program[body].never_returns |= self.generics.never_return.contains(&id.unit);
                subprogram = Some(own);
            }
            _ => return Err(unit.span.error("expected a package or a subprogram")),
        }

        self.program.instances.push(Vec::new());
        let body = InstanceId(self.program.instances.len() - 1);
        self.emit(StatementKind::Instance(body));
        let instance = Instance { generic: id, region, place: self.scopes.place.clone(), body, subprogram };
        if self.generics.units[id.unit].body.is_some() {
            return self.instance_body(instance);
        }
        let group = self.scopes[region].group;
        let (activation, ()) = self.collect(|this| {
            this.scopes.open(region, Part::Body);
            this.activate_bodiless_packages();
            this.scopes.close();
            Ok(())
        })?;
        self.program[body] = activation;
        self.note_activation(group);
        self.generics.units[id.unit].waiting.push(instance);
        Ok(())
    }

    fn instance_body(
        &mut self,
        Instance { generic, region, place, body, subprogram }: Instance,
    ) -> Result<()> {
        let Some((declaration, text)) = &self.generics.units[generic.unit].body else { return Ok(()) };
        let (declaration, mut inside) = (*declaration, self.place_within(generic, text, &place));
        let expand = |this: &mut Self| {
            this.span = declaration.span;
            match (&declaration.kind, subprogram) {
                (Kind::PackageBody(body), None) => this.complete_package(region, body),
                (Kind::Subprogram(_, implementation), Some(callable))
                    if let Target::Subprogram(id) = callable.target =>
                {
                    this.scopes.open(region, Part::Body);
                    this.implement(id, callable, implementation)
                }
                _ => Err(declaration.span.error("this is not the body of that generic unit")),
            }
        };
        self.program[body] = self.at(&mut inside, |this| this.collect(expand))?.0;
        Ok(())
    }
}
