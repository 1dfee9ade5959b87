//! Objects with no initial value (RM 3.3.1).
//!
//! One is made in two steps. First comes a value. Once that has its place, it is *set up*: its tasks are created,
//! its parts that name the whole are made, and `Initialize` is called.

use super::Lowering;
use super::routines::Job;
use super::tasks::Creation;
use super::writer::{Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
use crate::machine::code::Op;

impl Lowering<'_> {
    /// `→ value`, which may still need to be set up.
    pub(super) fn default_value(&mut self, subtype: &Subtype, settled: bool) {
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
