//! Derived types, and the operations that they inherit (RM 3.4, 3.9).

use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Target};
use super::program::*;
use super::views::Facts;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Discriminants, Extension};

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
}
