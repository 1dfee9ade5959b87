//! What a type's parts imply for its objects, and how its values are represented.

use std::collections::HashMap;

use super::Lowering;
use super::writer::{Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::{Mould, Op, Variable};
use crate::machine::number::Domain;

/// Each holds for a type if it holds for any of its parts.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    /// RM 6.2(4-9), and C.6(18) for a composite type.
    pub by_reference: bool,
    pub has_aliased_parts: bool,
    pub has_tasks: bool,
    pub is_controlled: bool,
    /// Whether finalizing it runs any of the user's code. The built-in packages' only checks.
    pub has_finalizer: bool,
    /// Whether a part names the object that it is in, which then cannot be moved.
    pub names_whole: bool,
    pub has_invariant: bool,
    /// Whether comparing its values bit for bit is not its equality.
    pub has_own_equality: bool,
}

impl Layout {
    /// Whether an object with no initial value needs more done once it has its place.
    pub fn needs_setup(self) -> bool {
        self.has_tasks || self.is_controlled || self.names_whole || self.has_invariant
    }

    fn with(self, part: Self) -> Self {
        Self {
            by_reference: self.by_reference | part.by_reference,
            has_aliased_parts: self.has_aliased_parts | part.has_aliased_parts,
            has_tasks: self.has_tasks | part.has_tasks,
            is_controlled: self.is_controlled | part.is_controlled,
            has_finalizer: self.has_finalizer | part.has_finalizer,
            names_whole: self.names_whole | part.names_whole,
            has_invariant: self.has_invariant | part.has_invariant,
            has_own_equality: self.has_own_equality | part.has_own_equality,
        }
    }
}

pub struct Layouts {
    known: Vec<Option<Layout>>,
    /// The types in the class of each tagged type.
    classes: HashMap<TypeId, Vec<TypeId>>,
}

impl Layouts {
    pub fn new(program: &Program) -> Self {
        let mut classes = HashMap::<_, Vec<_>>::new();
        for (ty, declared) in (0..).map(TypeId).zip(&program.types) {
            if declared.tagged && declared.actual.is_none() && program.specific(ty) == ty {
                program
                    .ancestry(ty)
                    .into_iter()
                    .for_each(|ancestor| classes.entry(ancestor).or_default().push(ty));
            }
        }
        Self { known: vec![None; program.types.len()], classes }
    }
}

pub fn domain(class: &Class) -> Domain {
    match class {
        Class::Integer { bits } => Domain::Signed(*bits),
        Class::Fixed(fixed) => Domain::Signed(fixed.bits),
        Class::Modular { last } => Domain::Modular(*last),
        Class::Float { digits: ..=6 } => Domain::Single,
        Class::Float { .. } => Domain::Double,
        _ => Domain::Signed(64),
    }
}

impl<'p> Lowering<'p> {
    pub(super) fn ty(&self, ty: TypeId) -> &'p Type {
        &self.program[self.program.real(ty)]
    }

    pub(super) fn class(&self, ty: TypeId) -> &'p Class {
        &self.ty(ty).class
    }

    pub(super) fn is_wide(&self, ty: TypeId) -> bool {
        matches!(self.class(ty), Class::Wide(_))
    }

    pub(super) fn layout(&mut self, ty: TypeId) -> Layout {
        let ty = self.program.real(ty);
        if let Some(known) = self.layouts.known[ty.0] {
            return known;
        }
        let declared = &self.program[ty];
        let names_whole =
            |component: &Component| matches!(component.role, Role::Data { names_whole: true, .. });
        let finalize = declared.controlled.and_then(|controlled| self.method(ty, controlled.finalize));
        let own = Layout {
            by_reference: declared.tagged
                || declared.limited
                || declared.volatile
                || declared.components.iter().any(|it| it.volatile),
            has_aliased_parts: declared.has_aliased_components,
            has_tasks: matches!(declared.class, Class::Task(_)),
            is_controlled: declared.controlled.is_some(),
            has_finalizer: finalize.is_some_and(|id| !self.sources[self.program[id].span.file].built_in),
            names_whole: declared.components.iter().any(names_whole),
            has_invariant: declared.invariant.is_some(),
            has_own_equality: declared.tagged
                || declared.equality.is_some() && matches!(declared.class, Class::Record),
        };
        self.layouts.known[ty.0] = Some(own);
        let parts = match declared.class {
            Class::Wide(_) => self.types_in(ty),
            _ => self.program.parts(ty),
        };
        let layout = parts.into_iter().fold(own, |layout, part| layout.with(self.layout(part)));
        self.layouts.known[ty.0] = Some(layout);
        layout
    }

    /// `record → record`: says what assignments may change in a new object. A `settled` one keeps its discriminants.
    pub(super) fn mould(&mut self, subtype: &Subtype, settled: bool) {
        let (program, ty) = (self.program, self.ty(subtype.ty));
        let is_discriminant = |&(_, it): &(usize, &Component)| matches!(it.role, Role::Discriminant(_));
        let fixed =
            ty.components.iter().enumerate().filter(is_discriminant).fold(0, |set, (at, _)| set | 1 << at);
        // Only a built-in package has a component that takes any length.
        let is_elastic = ty.components.iter().any(|component| !program.is_definite(&component.subtype));

        match &ty.class {
            Class::Record if is_elastic || !settled && self.is_mutable(subtype) => {
                emit!(self, Op::Mould(Mould::Mutable))
            }
            Class::Record if fixed != 0 => emit!(self, Op::Mould(Mould::Fixed(fixed))),
            _ => {}
        }
    }

    /// `→ boolean`: whether a component is in the variants that the discriminants choose.
    pub(super) fn is_present(&mut self, component: &Component, governor: impl Fn(&mut Self, usize)) {
        let (absent, end) = (self.label(), self.label());
        for variant in &component.variants {
            let present = self.label();
            governor(self, variant.governor);
            let value = self.stash();
            for &(low, high) in variant.values.iter() {
                emit!(
                    self,
                    value,
                    &Range::between(low, high, UNIVERSAL_INTEGER),
                    Op::Within,
                    Op::JumpIf(true, present)
                );
            }
            emit!(self, Op::Jump(absent));
            self.mark(present);
        }
        emit!(self, true, Op::Jump(end));
        self.mark(absent);
        emit!(self, false);
        self.mark(end);
    }

    /// What `then` writes is run only if the record has the component.
    pub(super) fn if_present(&mut self, record: Slot, component: &Component, then: impl FnOnce(&mut Self)) {
        if component.variants.is_empty() {
            return then(self);
        }
        self.is_present(component, |this, governor| this.peek(record, governor));
        self.when(true, then);
    }

    /// The place of a record's component.
    pub(super) fn part(&mut self, record: Slot, position: usize) -> Slot {
        self.place_of(record);
        emit!(self, Op::Field(position));
        Slot::Place(self.stash())
    }

    /// Visits the place of each component of an array, given its indices.
    pub(super) fn each_element(
        &mut self,
        array: Slot,
        dimensions: usize,
        reverse: bool,
        visit: &mut dyn FnMut(&mut Self, Slot, &[Variable]),
    ) {
        self.each_element_within(array, &mut Vec::new(), dimensions, reverse, visit);
    }

    fn each_element_within(
        &mut self,
        row: Slot,
        indices: &mut Vec<Variable>,
        dimensions: usize,
        reverse: bool,
        visit: &mut dyn FnMut(&mut Self, Slot, &[Variable]),
    ) {
        if indices.len() == dimensions {
            return visit(self, row, indices);
        }
        emit!(self, row.variable(), Op::Bounds(0));
        self.each_index(reverse, |this, index| {
            this.place_of(row);
            emit!(this, index, Op::Index);
            let item = Slot::Place(this.stash());
            indices.push(index);
            this.each_element_within(item, indices, dimensions, reverse, visit);
        });
    }

    /// Whether an assignment to a variable of the subtype can change its discriminants.
    pub(super) fn is_mutable(&self, subtype: &Subtype) -> bool {
        let (ty, constraint) = (self.ty(subtype.ty), &self.program.limits(subtype).constraint);
        !ty.discriminants.is_empty()
            && !ty.tagged
            && matches!(constraint, Constraint::None)
            && self.program.is_definite(subtype)
    }

    /// The specific types that a class-wide one covers.
    pub(super) fn types_in(&self, ty: TypeId) -> Vec<TypeId> {
        let Class::Wide(root) = self.class(ty) else { return Vec::new() };
        self.layouts.classes.get(&self.program.real(*root)).cloned().unwrap_or_default()
    }

    /// Whether a name is a constrained view, of an object that need not be constrained itself (RM 4.1(9)).
    pub(super) fn is_constrained_view(&self, name: &Expr) -> bool {
        matches!(*name.kind, ExprKind::Dereference(_))
            && self.is_mutable(&name.subtype)
            && !self.ty(name.ty()).hides_discriminants
    }
}
