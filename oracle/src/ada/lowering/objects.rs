//! Making objects: declarations, default values and allocators (RM 3.3.1, 4.8).
//!
//! An object with no initial value is made in two steps. First comes a value. Once that has its place, it is *set
//! up*: its tasks are created, its parts that name the whole are made, and `Initialize` is called.

use super::Lowering;
use super::routines::Job;
use super::tasks::Creation;
use super::writer::{Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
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

    /// `→ value`, which may still need to be set up.
    fn default_value(&mut self, subtype: &Subtype, settled: bool) {
        let (ty, limits) = (self.ty(subtype.ty), self.program.limits(subtype));
        match (&ty.class, &ty.default) {
            _ if !self.program.is_definite(subtype) || self.is_full() => emit!(self, Value::Unset),
            (Class::Array(array), _) => {
                let bounds = self.program.bounds(subtype).unwrap_or_default();
                self.default_rows(ty, array, &bounds);
                if bounds.len() > 1 {
                    bounds.iter().for_each(|range| emit!(self, range));
                    emit!(self, Op::Slide(bounds.len()));
                }
            }
            (Class::Task(_), _) if ty.components.is_empty() => emit!(self, Value::Unset),
            (Class::Record | Class::Task(_), _) => {
                match &limits.constraint {
                    Constraint::Discriminants(values) => values.iter().for_each(|value| emit!(self, value)),
                    _ => ty
                        .discriminants
                        .iter()
                        .for_each(|discriminant| emit!(self, discriminant.default.as_ref())),
                }
                self.call_job(Job::Default, subtype.ty);
                self.mould(subtype, settled);
            }
            (class, _) if class.is_access() => {
                emit!(self, Value::Null, limits.not_null.then_some(Op::NotNull))
            }
            (_, Some(default)) => {
                emit!(self, default);
                self.convert(&default.subtype, subtype, false);
            }
            (_, None) => emit!(self, Value::Unset),
        }
    }

    /// An array's last dimensions, which have these bounds.
    fn default_rows(&mut self, ty: &Type, array: &Array, bounds: &[Range]) {
        let Some((range, inner)) = bounds.split_first() else {
            return match &ty.default {
                Some(default) => emit!(self, default),
                None => self.default_value(&array.component, false),
            };
        };
        emit!(self, range, Op::NewArray);
        let component = self.ty(array.component.ty);
        let is_blank = component.class.is_elementary()
            && component.default.is_none()
            && !self.program.limits(&array.component).not_null;
        if inner.is_empty() && is_blank {
            self.default_rows(ty, array, inner);
            return emit!(self, Op::Fill);
        }
        emit!(self, range);
        self.each_index(false, |this, _| {
            this.default_rows(ty, array, inner);
            emit!(this, Op::Append);
        });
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

    pub(super) fn default_routine(&mut self, ty: TypeId) {
        let record = &self.program[ty];
        self.receive_discriminants(record);
        let discriminant = |this: &mut Self, position: usize| {
            if let Role::Discriminant(object) = record.components[position].role {
                let slot = this.slot(object);
                this.value_of(slot);
            }
        };
        for (position, component) in record.components.iter().enumerate() {
            match component.role {
                Role::Tag => self.tag(ty),
                Role::Discriminant(_) => discriminant(self, position),
                Role::Data { names_whole: true, .. } => emit!(self, Value::Unset),
                Role::Data { .. } if component.variants.is_empty() => self.component_default(component),
                Role::Data { .. } => {
                    self.is_present(component, discriminant);
                    self.choose(|this| this.component_default(component), |this| emit!(this, Value::Null));
                }
            }
        }
        emit!(self, Op::Pack(record.components.len()));
    }

    /// `→ value`
    fn component_default(&mut self, component: &Component) {
        let Role::Data { default, checks, .. } = &component.role else { return };
        self.nested_statements(checks);
        self.completely(|this| match default {
            Some(default) => this.owned(default, &component.subtype),
            None => this.default_value(&component.subtype, false),
        });
    }

    pub(super) fn set_up(&mut self, object: Slot, ty: TypeId, creation: Option<Creation>) {
        match (self.class(ty), creation) {
            (Class::Task(task), Some(creation)) => self.create(object, self.ty(ty), task, creation),
            _ if !self.layout(ty).needs_setup() || self.is_wide(ty) => {}
            (_, Some(Creation { master, name, tasks })) => {
                self.place_of(object);
                emit!(self, master, name, tasks);
                self.call_job(Job::Setup, ty);
                emit!(self, Op::Initialise(tasks));
            }
            (_, None) => {
                self.place_of(object);
                emit!(self, Value::Null, Value::Null, Value::Null);
                self.call_job(Job::Setup, ty);
                emit!(self, Op::Pop);
            }
        }
    }

    pub(super) fn setup_routine(&mut self, ty: TypeId) {
        let ([place, master, name, tasks], declared) = (self.stash_all(), &self.program[ty]);
        let (object, creation) = (Slot::Place(place), Creation { master, name, tasks });
        let broken = self
            .program
            .parts(ty)
            .into_iter()
            .any(|part| self.layout(part).is_controlled)
            .then(|| self.label());
        self.code.handler = broken;
        if let Class::Array(array) = &declared.class {
            self.each_element(object, array.indices.len(), false, &mut |this, item, indices| {
                let creation =
                    this.layout(ty).has_tasks.then(|| this.element_creation(creation, array, indices));
                this.set_up(item, array.component.ty, creation);
            });
        } else if self.program.parts(ty).into_iter().any(|part| self.layout(part).needs_setup())
            || self.layout(ty).names_whole
        {
            self.read_discriminants(object, declared);
            self.slots.extend(declared.instances.iter().map(|&whole| (whole, object)));
            // The parts that name the whole come last (RM 3.3.1(20)).
            for late in [false, true] {
                declared
                    .components
                    .iter()
                    .enumerate()
                    .for_each(|(position, it)| self.set_up_component(object, position, it, late, creation));
            }
        }
        if let Some(initialize) =
            declared.controlled.and_then(|controlled| self.method(ty, controlled.initialize))
        {
            self.call_on(initialize, &[object]);
        }
        if let Some(invariant) = declared.invariant.filter(|_| !declared.has_unknown_discriminants) {
            self.call_on(invariant, &[object]);
            self.check_contract(&format!("invariant of {}", declared.name));
        }
        self.code.handler = None;
        emit!(self, tasks);
        if let Some(broken) = broken {
            emit!(self, Op::Return);
            self.mark(broken);
            emit!(
                self,
                "not supported: an exception while an object with controlled parts is half made",
                Op::GiveUp
            );
        }
    }

    fn set_up_component(
        &mut self,
        object: Slot,
        position: usize,
        component: &Component,
        late: bool,
        creation: Creation,
    ) {
        let Role::Data { default, names_whole, .. } = &component.role else { return };
        let (ty, is_blank) =
            (component.subtype.ty, default.is_none() && self.program.is_definite(&component.subtype));
        let layout = self.layout(ty);
        if *names_whole != late || !(late || is_blank && layout.needs_setup()) {
            return;
        }
        self.if_present(object, component, |this| {
            let part = this.part(object, position);
            if late {
                emit!(this, part.variable());
                this.component_default(component);
                emit!(this, Op::Install);
            }
            if is_blank {
                let creation = layout.has_tasks.then(|| this.component_creation(creation, &component.name));
                this.set_up(part, ty, creation);
            }
        });
    }
}
