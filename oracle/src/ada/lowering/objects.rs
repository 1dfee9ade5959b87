//! Making objects: declarations and allocators (RM 3.3.1, 4.8).

use super::Lowering;
use super::writer::{Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::{Op, Variable};

impl Lowering<'_> {
    /// `value → value`: a copy of a view of an object is of the specific type, and has the mould of its own subtype.
    pub(super) fn reshape(&mut self, subtype: &Subtype, settled: bool) {
        let ty = self.ty(subtype.ty);
        if ty.tagged && matches!(ty.class, Class::Record) {
            self.tag(subtype.ty);
            emit!(self, Op::Retag(ty.components.len()));
        }
        self.mould(subtype, settled);
    }

    /// `→ value`, for a new object. Says whether that must still be adjusted.
    fn first_value(&mut self, value: &Expr, subtype: &Subtype, settled: bool) -> bool {
        let is_fresh = self.is_fresh(value);
        self.evaluate(value, is_fresh);
        self.reshape(subtype, settled);
        !is_fresh && self.layout(subtype.ty).is_controlled
    }

    /// `→ value`, ready to be moved into a component or a result.
    pub(super) fn owned(&mut self, value: &Expr, subtype: &Subtype) {
        if self.first_value(value, subtype, false) {
            let copy = self.stash();
            self.adjust(Slot::Value(copy), subtype.ty);
            emit!(self, copy);
        }
    }

    /// `→ value`, as `owned`, where none is given.
    pub(super) fn movable_default(&mut self, subtype: &Subtype) {
        self.default_value(subtype, false);
        let layout = self.layout(subtype.ty);
        if layout.has_tasks || layout.names_whole {
            self.refuse("aggregates that hold tasks, or parts that name their own record");
        } else if layout.needs_setup() {
            let object = self.stash();
            self.set_up(Slot::Value(object), subtype.ty, None);
            emit!(self, object);
        }
    }

    /// Gives an object its variable and its first value.
    pub(super) fn make(&mut self, object: ObjectId, value: Option<&Expr>, group: GroupId) -> Variable {
        let Object { name, subtype, kind, .. } = &self.program[object];
        let needs_adjusting =
            value.map(|value| self.first_value(value, subtype, *kind == ObjectKind::Constant));
        if value.is_none() {
            self.default_value(subtype, false);
        }
        let variable = self.home(object);
        emit!(self, Op::Initialise(variable));
        match needs_adjusting {
            Some(true) => self.adjust(Slot::Value(variable), subtype.ty),
            Some(false) => {}
            None => {
                let creation =
                    self.layout(subtype.ty).has_tasks.then(|| self.declared_tasks(name, subtype.ty, group));
                self.set_up(Slot::Value(variable), subtype.ty, creation);
                self.check_default(Slot::Value(variable), subtype);
            }
        }
        variable
    }

    /// The predicates of a subtype hold from the start if the type has defaults (RM 3.2.4(31)).
    fn check_default(&mut self, object: Slot, subtype: &Subtype) {
        let has_default = |it: &Component| matches!(it.role, Role::Data { default: Some(_), .. });
        if !self.program.limits(subtype).predicates.is_empty()
            && self.ty(subtype.ty).components.iter().any(has_default)
        {
            self.place_of(object);
            self.check_predicates(subtype, true);
            emit!(self, Op::Pop);
        }
    }

    pub(super) fn allocate(&mut self, subtype: &Subtype, value: Option<&Expr>, ty: TypeId) {
        let Class::Access(access) = self.class(ty) else { return };
        let settled = !self.ty(subtype.ty).hides_discriminants;
        let needs_adjusting = value.map(|value| self.first_value(value, subtype, settled));
        match value {
            Some(_) => self.convert(subtype, &access.target, false),
            None => self.default_value(subtype, settled),
        }
        if value.is_none() && !self.class(subtype.ty).is_elementary() {
            let constraint = self.program.limits(&access.target).constraint.clone();
            self.require(
                subtype,
                &Subtype::limited(access.target.ty, Limits { constraint, ..Limits::default() }),
                false,
            );
        }
        if let Some(owner) = access.collection {
            self.check_level(access.target.ty, self.program[owner].level);
        }
        emit!(self, Op::Allocate);
        let layout = self.layout(subtype.ty);
        if !layout.needs_setup() {
            return;
        }
        let pointer = self.stash();
        let collection = access.collection.and_then(|owner| self.collections.get(&owner)).copied();
        if collection.is_none() && (layout.has_tasks || layout.is_controlled) {
            self.refuse(
                "allocating a task or a controlled object for an access parameter, result or discriminant",
            );
        }
        let master = collection
            .and_then(|collection| collection.master)
            .filter(|_| layout.has_tasks && value.is_none());
        let creation = master.map(|master| self.allocated_tasks(subtype.ty, master));
        match needs_adjusting {
            Some(true) => self.adjust(Slot::Place(pointer), subtype.ty),
            Some(false) => {}
            None => self.set_up(Slot::Place(pointer), subtype.ty, creation),
        }
        if let Some(objects) =
            collection.and_then(|collection| collection.objects).filter(|_| layout.is_controlled)
        {
            emit!(self, pointer, Op::Enlist(objects));
        }
        creation.into_iter().for_each(|creation| self.activate(creation.tasks, &[subtype.ty]));
        emit!(self, pointer);
    }

    /// Whatever `write` makes the type's discriminants stand for lasts only as long as it does.
    pub(super) fn with_discriminants(&mut self, ty: TypeId, write: impl FnOnce(&mut Self)) {
        let record = self.ty(ty);
        let objects = record
            .discriminants
            .iter()
            .map(|it| it.object)
            .chain(record.replaced.iter().map(|(object, _)| *object));
        let outer: Vec<_> = objects.filter_map(|object| Some((object, *self.slots.get(&object)?))).collect();
        write(self);
        self.slots.extend(outer);
    }

    /// `discriminant… →`
    pub(super) fn receive_discriminants(&mut self, record: &Type) {
        record.discriminants.iter().rev().for_each(|discriminant| self.bind(discriminant.object, false));
        for (object, value) in &record.replaced {
            emit!(self, value);
            self.bind(*object, false);
        }
    }

    pub(super) fn read_discriminants(&mut self, object: Slot, record: &Type) {
        record.discriminants.iter().for_each(|discriminant| self.peek(object, discriminant.position));
        self.receive_discriminants(record);
    }
}
