//! Derived types, and the primitive operations that they inherit and override (RM 3.2.3, 3.4, 3.9).

use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Target};
use super::program::*;
use super::scopes::{Entity, Part};
use super::views::Facts;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Discriminants, Extension, Name};

/// How many types one may descend from.
const MAX_ANCESTORS: usize = 100;

impl<'s> Analyser<'s> {
    pub(super) fn derived_type(
        &mut self,
        ty: TypeId,
        discriminants: &'s Discriminants,
        parent: &'s syntax::Expr,
        interfaces: &'s [syntax::Expr],
        extension: &'s Extension,
    ) -> Result<()> {
        let has_own = matches!(discriminants, Discriminants::Known(list) if !list.is_empty());
        let own = self.enter_record(ty, discriminants)?;
        let (place, parent) = (parent.span, self.subtype_indication(parent)?);
        let old = self.program[self.seen(parent.ty)].clone();
        if self.program.descends(parent.ty, ty) {
            return Err(place.error("this type is derived from itself"));
        } else if self.program.ancestry(parent.ty).len() >= MAX_ANCESTORS {
            return Err(self
                .halt(place.error(format!("this type has more than {MAX_ANCESTORS} ancestors, the limit"))));
        } else if old.invariant.is_some() {
            return Err(place.unsupported("deriving from a type with an invariant"));
        }
        let (mut components, limits) = (old.components.to_vec(), self.program.limits(&parent).clone());
        let earlier = std::mem::take(&mut self.program[ty]);
        self.program[ty] = Type {
            name: earlier.name,
            full_name: earlier.full_name,
            owner: earlier.owner,
            methods: earlier.methods,
            equality: earlier.equality.or(old.equality.filter(|_| !old.tagged || old.limited)),
            invariant: earlier.invariant,
            has_unknown_discriminants: earlier.has_unknown_discriminants,
            level: earlier.level,
            hides_discriminants: earlier.hides_discriminants || old.hides_discriminants,
            instances: [earlier.instances, old.instances.clone()].concat(),
            parent: Some(parent.ty),
            progenitors: Vec::new(),
            actual: None,
            limits: limits.clone(),
            ..old.clone()
        };
        if has_own {
            self.replace_discriminants(ty, own, &old, &limits, &mut components);
        }
        let Facts { profile, entries, epoch, level, size, storage_size, formal_discriminants, .. } =
            self.facts(self.seen(parent.ty)).clone();
        let opaque_parent = !self.shows_full_view(self.seen(parent.ty));
        let facts = &mut self.facts[ty.0];
        (facts.profile, facts.entries, facts.epoch, facts.opaque_parent) =
            (profile, entries, epoch, opaque_parent);
        facts.formal_discriminants = formal_discriminants.filter(|_| !has_own);
        facts.storage_size = storage_size;
        facts.size = size.filter(|_| parent.limits.is_none());
        if old.class.is_access() {
            facts.level = level;
        }
        if let Extension::Record(list) = extension {
            self.components(list, &mut components, &[])?;
        }
        self.program[ty].components = components.into();
        self.leave_record();

        self.inherit(ty, parent.ty)?;
        self.implement_interfaces(ty, interfaces)
    }

    /// New discriminants constrain the parent's. Those of an untagged type are kept in the parent's places.
    fn replace_discriminants(
        &mut self,
        ty: TypeId,
        mut own: Vec<Discriminant>,
        old: &Type,
        limits: &Limits,
        components: &mut Vec<Component>,
    ) {
        let values =
            if let Constraint::Discriminants(values) = &limits.constraint { &values[..] } else { &[] };
        if old.tagged {
            self.store_discriminants(ty, &mut own, components);
        }
        let mut replaced = Vec::new();
        for (inherited, value) in old.discriminants.iter().zip(values) {
            let source = own
                .iter_mut()
                .find(|it| matches!(*value.kind, ExprKind::Object(object) if object == it.object));
            if let Some(source) = source.filter(|_| !old.tagged) {
                source.position = inherited.position;
            }
            replaced.push((
                inherited.object,
                self.convert(value.clone(), &self.program[inherited.object].subtype),
            ));
        }
        let new = &mut self.program[ty];
        new.replaced.splice(..0, replaced);
        (new.discriminants, new.limits) =
            (own.into(), Rc::new(Limits { constraint: Constraint::None, ..limits.clone() }));
    }

    pub(super) fn implement_interfaces(&mut self, ty: TypeId, interfaces: &'s [syntax::Expr]) -> Result<()> {
        for interface in interfaces {
            let interface = self.subtype_mark(interface)?.ty;
            self.program[ty].progenitors.push(interface);
            self.inherit(ty, interface)?;
        }
        Ok(())
    }

    /// A type that is derived from a generic formal one also has the operations of the actual (RM 12.3(16)).
    pub(super) fn inherit(&mut self, ty: TypeId, parent: TypeId) -> Result<()> {
        let mut sources = vec![parent];
        while let Some(actual) = self.program[sources[0]].actual.filter(|_| self.program[ty].actual.is_none())
        {
            sources.insert(0, actual);
        }
        for source in sources {
            for operation in self.facts(source).primitives.clone() {
                self.spend(10, self.span)?;
                // An extension has an equality of its own, unless it is limited (RM 3.4(17)).
                let is_equality = matches!(&operation.dispatching, Some((_, methods)) if methods.contains(&Method::EQUALITY));
                if !is_equality || self.program[ty].limited {
                    let within =
                        (source != parent).then(|| self.facts(parent).region).or(operation.of_actual);
                    let of_actual = within.filter(|&instance| self.scopes.opening(instance).is_some());
                    self.inherit_operation(
                        ty,
                        source,
                        &Callable { of_actual, ..Callable::clone(&operation) },
                    )?;
                }
            }
        }
        Ok(())
    }

    fn inherit_operation(&mut self, ty: TypeId, parent: TypeId, operation: &Callable) -> Result<()> {
        let mut new = Callable { inherited: true, ..operation.clone() };
        for subtype in new.parameters.iter_mut().map(|it| &mut it.subtype).chain(&mut new.result) {
            *subtype = self.corresponding(subtype, parent, ty);
        }
        let mut methods = new
            .dispatching
            .take()
            .filter(|_| self.program[ty].tagged)
            .map_or(Vec::new(), |(_, methods)| methods);
        if let Some(position) = self.homograph(ty, &new) {
            let earlier = self.facts[ty.0].primitives.remove(position);
            methods.splice(..0, earlier.dispatching.iter().flat_map(|(_, methods)| methods.clone()));
            // An explicit operation stands, and so does a parent's against an interface's.
            let is_interface = self.program[ty].progenitors.contains(&parent);
            if !earlier.inherited || is_interface && !earlier.is_abstract {
                self.add_primitive(ty, Callable::clone(&earlier), methods);
                return Ok(());
            }
        }
        let makes = self.program[ty].tagged && new.result_type() == ty && self.program[ty].actual.is_none();
        if makes
            && !new.is_abstract
            && self.program[ty].components.len() == self.program[parent].components.len()
        {
            new.target =
                Target::Subprogram(self.wrapper(&new, operation, |this, value| this.extended(value, ty))?);
        } else if let Some((_, id)) = self.program[self.program.real(parent)]
            .methods
            .iter()
            .find(|(method, _)| Some(method) == methods.last())
        {
            // The actual of a formal type may have a body that the generic unit does not know of.
            (new.target, new.is_abstract) = (Target::Subprogram(*id), false);
        }
        let new = self.add_primitive(ty, new, methods);
        self.enter_callable(new);
        Ok(())
    }

    /// Declares it, and with a Boolean `=` its opposite (RM 6.6(6)).
    fn enter_callable(&mut self, callable: Rc<Callable>) {
        if callable.name.key == "=" && callable.result_type() == BOOLEAN {
            let (name, target) = (Name::new("/=", callable.name.span), Target::Negation(callable.clone()));
            self.enter_callable(Rc::new(Callable { name, target, ..Callable::clone(&callable) }));
        }
        self.scopes.declare(&callable.name.key.clone(), Entity::Callable(callable));
    }

    /// A value of the parent type, as one of an extension that adds nothing (RM 3.4(27)).
    fn extended(&self, value: Expr, ty: TypeId) -> Expr {
        let components = self.program[ty].components.iter().map(|_| Given::Elsewhere).collect();
        let ancestor = Some((value.subtype.clone(), Some(value)));
        Expr::of(ExprKind::Record(RecordAggregate { ancestor, discriminants: None, components }), ty)
    }

    /// A subtype in a parent's operation, as it is in the inherited one (RM 3.4(18)).
    fn corresponding(&mut self, subtype: &Subtype, parent: TypeId, ty: TypeId) -> Subtype {
        let is_parent = |other: TypeId| {
            self.seen(other) == self.seen(parent)
                || other == parent
                || self.program[parent].tagged && self.program.real(other) == self.program.real(parent)
        };
        if is_parent(subtype.ty) {
            let same_discriminants =
                Rc::ptr_eq(&self.program[ty].discriminants, &self.program[parent].discriminants);
            let keeps = same_discriminants
                || self.program[parent].discriminants.is_empty()
                || !self.program[ty].tagged && self.program[ty].replaced.is_empty();
            return if keeps { self.retyped(subtype, ty) } else { Subtype::base(ty) };
        }
        let Class::Access(access) = self.program[subtype.ty].class.clone() else { return subtype.clone() };
        if !self.facts(subtype.ty).anonymous || !is_parent(access.target.ty) {
            return subtype.clone();
        }
        let class = Class::Access(Rc::new(Access { target: Subtype::base(ty), ..Access::clone(&access) }));
        let pointer = self.new_type(&format!("access {}", self.program[ty].name), class);
        (self.facts[pointer.0].anonymous, self.facts[pointer.0].level) = (true, None);
        self.retyped(subtype, pointer)
    }

    /// The position among a type's primitive operations of the one that `callable` would override.
    fn homograph(&self, ty: TypeId, callable: &Callable) -> Option<usize> {
        let is_in_reach =
            |it: &Callable| it.private.is_none_or(|(region, _)| self.scopes.opening(region).is_some());
        let primitives = &self.facts(ty).primitives;
        self.scopes.visit(primitives.len() / 16);
        primitives.iter().rposition(|it| {
            it.name.key == callable.name.key
                && self.conforms(it, callable)
                && is_in_reach(it)
                && is_in_reach(callable)
        })
    }

    pub(super) fn add_primitive(
        &mut self,
        ty: TypeId,
        mut callable: Callable,
        mut methods: Vec<Method>,
    ) -> Rc<Callable> {
        methods.dedup();
        if let Target::Subprogram(id) = callable.target {
            let table = &mut self.program[ty].methods;
            table.retain(|(method, _)| !methods.contains(method));
            table.extend(methods.iter().filter(|_| !callable.is_abstract).map(|&method| (method, id)));
        }
        if !methods.is_empty() {
            callable.dispatching = Some((ty, methods));
        }
        let callable = Rc::new(callable);
        self.facts[ty.0].primitives.push(callable.clone());
        callable
    }

    /// Declares a subprogram, an entry or a literal, which may be a primitive operation of some types.
    pub(super) fn declare_callable(&mut self, mut callable: Callable) -> Result<Rc<Callable>> {
        let (here, name) = (self.scopes.current(), callable.name.clone());
        if let Some(Entity::Value(_) | Entity::Subtype(_) | Entity::Package(_) | Entity::Exception(_)) =
            self.scopes.local(&name.key).first()
        {
            return Err(name.span.error(format!("`{name}` is already declared here")));
        }
        let mut owners: Vec<_> = callable
            .parameters
            .iter()
            .map(|it| &it.subtype)
            .chain(&callable.result)
            .map(|it| self.seen(self.controlled_type(it)))
            .collect();
        owners.retain(|&ty| {
            self.facts(ty).region == here.region && !self.is_wide(ty) && self.program[ty].actual.is_none()
        });
        owners.sort_unstable();
        owners.dedup();
        let is_unit = self.scopes.full_name(&name.text).to_lowercase() == *self.scopes.place.unit;
        let in_specification = self.scopes[here.region].is_package && here.part != Part::Body && !is_unit;
        for ty in owners {
            let overridden = self.homograph(ty, &callable).filter(|&at| {
                let old = &self.facts(ty).primitives[at];
                old.inherited && !(old.of_actual.is_some() && here.part > Part::Visible)
            });
            let is_predefined = || {
                self.predefined(&name, &[ty], &vec![Vec::new(); callable.parameters.len()])
                    .iter()
                    .any(|it| self.conforms(it, &callable))
            };
            if in_specification
                || overridden.is_some()
                || matches!(callable.target, Target::Literal(_))
                || is_predefined()
            {
                callable = self.make_primitive(ty, callable, overridden)?;
            }
        }
        let callable = Rc::new(callable);
        self.enter_callable(callable.clone());
        Ok(callable)
    }

    fn make_primitive(
        &mut self,
        ty: TypeId,
        mut callable: Callable,
        overridden: Option<usize>,
    ) -> Result<Callable> {
        let (here, dispatches) = (self.scopes.current(), self.program[ty].tagged);
        let is_secret = here.part > Part::Visible && self.scopes[here.region].is_package;
        // Those who cannot see it still derive what it overrides, unless that dispatches.
        let overridden =
            overridden.filter(|_| dispatches || !is_secret).map(|at| self.facts[ty.0].primitives.remove(at));
        let private = overridden
            .as_ref()
            .map_or(is_secret.then(|| (here.region, self.scopes.stamp())), |it| it.private);
        let is_equality = callable.name.key == "=" && callable.types().eq([ty, ty, BOOLEAN]);
        let mut methods =
            overridden.and_then(|it| it.dispatching.clone()).map_or(Vec::new(), |(_, methods)| methods);
        // A renaming of the predefined equality overrides nothing.
        let is_plain = is_equality && matches!(callable.target, Target::Operator(..) | Target::Primitive(_));
        if (dispatches || is_equality) && !is_plain && !matches!(callable.target, Target::Subprogram(_)) {
            let id = self.wrapper(&callable, &callable, |_, result| result)?;
            callable.target = Target::Subprogram(id);
            callable
                .parameters
                .iter_mut()
                .zip(&self.program[id].parameters)
                .for_each(|(it, object)| it.object = *object);
        }
        for subtype in callable.parameters.iter_mut().map(|it| &mut it.subtype).filter(|_| dispatches) {
            // A controlling access parameter excludes null (RM 3.10(13.1)).
            if subtype.ty != ty && self.controlled_type(subtype) == ty {
                *subtype = Subtype::limited(subtype.ty, Limits { not_null: true, ..Limits::default() });
            }
        }
        if let Target::Subprogram(id) = callable.target {
            if is_equality && !callable.is_abstract {
                self.program[ty].equality = Some(id);
            }
            if dispatches && methods.is_empty() {
                methods.push(if is_equality { Method::EQUALITY } else { Method(self.new_number()) });
            }
            self.program[id].checks_elaboration |= dispatches;
        }
        let added = self.add_primitive(ty, Callable { private, ..callable }, methods);
        Ok(Callable { private: None, ..Callable::clone(&added) })
    }
}
