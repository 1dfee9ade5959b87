//! Whether an argument goes by copy or by reference (RM 6.2, C.6).
//!
//! For most arrays and records the manual leaves that open. The choice here is GNAT's on x86-64, since a task that
//! races for the object can tell the two apart.

use std::rc::Rc;

use super::Lowering;
use crate::ada::meaning::program::*;

/// The most bytes that GNAT passes in registers.
const REGISTERS: u64 = 16;
/// A type with more parts than this is not measured, so that nested records cost no time.
const MAX_PARTS: usize = 256;

/// What a parameter receives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    Copy,
    CopyBack,
    Reference,
    /// The place of its actual, or the value of one that has no place or must be copied.
    Either,
}

/// What a parameter belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Subprogram,
    Entry,
}

#[derive(Clone, Copy)]
struct Size {
    bytes: u64,
    alignment: u64,
}

impl Lowering<'_> {
    pub(super) fn passing(&mut self, formal: ObjectId, route: Route) -> Passing {
        let Object { subtype, kind, .. } = &self.program[formal];
        let &ObjectKind::Parameter { mode, aliased } = kind else { return Passing::Copy };
        match self.class(subtype.ty) {
            _ if aliased => Passing::Reference,
            class if class.is_elementary() && mode != Mode::In => Passing::CopyBack,
            class if class.is_elementary() => Passing::Copy,
            // A task's handle never changes, so a copy of it is the task.
            Class::Task(_) if mode == Mode::In && !self.ty(subtype.ty).tagged => Passing::Copy,
            _ if mode != Mode::In || self.layout(subtype.ty).by_reference => Passing::Reference,
            _ if route == Route::Subprogram && self.fits_registers(subtype) => Passing::Copy,
            _ => Passing::Either,
        }
    }

    /// Whether the callee must work on a copy of a composite actual, although it could take a place.
    pub(super) fn is_copied(
        &mut self,
        Argument { formal, subtype, value, .. }: &Argument,
        route: Route,
    ) -> bool {
        let ObjectKind::Parameter { mode, aliased: false } = self.program[*formal].kind else { return false };
        let layout = self.layout(subtype.ty);
        if layout.by_reference {
            return false;
        } else if self.program.is_volatile(value) {
            return true;
        } else if self.is_built_in(*formal) {
            return mode == Mode::In;
        }
        // A pointer to an aliased part may outlive the call.
        route == Route::Subprogram && !layout.has_aliased_parts && self.fits_registers(subtype)
    }

    /// The built-in packages take copies of what they only read, so no argument changes under them.
    pub(super) fn is_built_in(&self, formal: ObjectId) -> bool {
        self.program[formal].owner.is_some_and(|id| self.sources[self.program[id].span.file].built_in)
    }

    fn fits_registers(&self, subtype: &Subtype) -> bool {
        self.size(subtype, &mut { MAX_PARTS }).is_some_and(|size| size.bytes <= 8 * size.alignment)
    }

    /// That of an unpacked object, if it is static and no more than [`REGISTERS`].
    fn size(&self, subtype: &Subtype, parts: &mut usize) -> Option<Size> {
        *parts = parts.checked_sub(1)?;
        let scalar = |bits: u32| {
            let bytes = u64::from(bits).div_ceil(8).next_power_of_two();
            Size { bytes, alignment: bytes }
        };
        let counting_to = |last: u64| scalar(u64::BITS - last.leading_zeros());
        let size = match self.class(subtype.ty) {
            Class::Enumeration(literals) => counting_to(literals.len().saturating_sub(1) as u64),
            Class::Character => scalar(8),
            Class::Integer { bits } => scalar(*bits),
            Class::Modular { last } => counting_to(*last),
            Class::Float { digits } => scalar(if *digits <= 6 { 32 } else { 64 }),
            Class::Fixed(fixed) => scalar(fixed.bits),
            // Such a pointer has the bounds beside it.
            Class::Access(access)
                if matches!(self.class(access.target.ty), Class::Array(_))
                    && !self.program.is_definite(&access.target) =>
            {
                Size { bytes: 16, alignment: 8 }
            }
            Class::Access(_) | Class::AccessToSubprogram => scalar(64),
            Class::Array(array) => {
                let mut size = self.size(&array.component, parts)?;
                for range in self.program.bounds(subtype)? {
                    let (low, high) = range.integers()?;
                    size.bytes = size.bytes.checked_mul(u64::try_from((high - low + 1).max(0)).ok()?)?;
                }
                size
            }
            Class::Record => self.record_size(&self.ty(subtype.ty).components, parts)?,
            Class::Opaque | Class::Task(_) | Class::Wide(_) => return None,
        };
        (size.bytes <= REGISTERS).then_some(size)
    }

    /// Components lie in order, each at its alignment, and variants lie over each other.
    fn record_size(&self, components: &[Component], parts: &mut usize) -> Option<Size> {
        let sizes: Vec<_> =
            components.iter().map(|it| self.size(&it.subtype, parts)).collect::<Option<_>>()?;
        let alignment = sizes.iter().map(|size| size.alignment).max().unwrap_or(1);
        let size_with = |one: &Component| {
            let same = |(a, b): (&Variant, &Variant)| Rc::ptr_eq(&a.values, &b.values);
            let is_there = |other: &Component| {
                other.variants.len() <= one.variants.len()
                    && one.variants.iter().zip(&other.variants).all(same)
            };
            let there = components.iter().zip(&sizes).filter(|(other, _)| is_there(other));
            there.fold(0_u64, |end, (_, size)| end.next_multiple_of(size.alignment) + size.bytes)
        };
        let bytes = components.iter().map(size_with).max().unwrap_or(0);
        Some(Size { bytes: bytes.next_multiple_of(alignment), alignment })
    }
}
