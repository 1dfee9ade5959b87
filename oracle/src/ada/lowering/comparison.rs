//! Predefined equality and order (RM 4.5.2).

use super::Lowering;
use super::routines::{Job, Operation};
use super::writer::{ADD, EQUAL, SUBTRACT, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::Op;
use crate::machine::number;

impl Lowering<'_> {
    pub(super) fn compare(&mut self, comparison: Comparison, left: &Expr, right: &Expr) {
        let comparison = match comparison {
            Comparison::Equal => number::Comparison::Equal,
            Comparison::Unequal => number::Comparison::Unequal,
            Comparison::Less => number::Comparison::Less,
            Comparison::LessOrEqual => number::Comparison::LessOrEqual,
            Comparison::Greater => number::Comparison::Greater,
            Comparison::GreaterOrEqual => number::Comparison::GreaterOrEqual,
        };
        if !self.layout(left.ty()).has_own_equality {
            return emit!(self, left, right, Op::Compare(comparison));
        }
        let ty = if self.is_wide(right.ty()) { right.ty() } else { left.ty() };
        let one = self.hold(left);
        // An operand with no tag of its own takes the other's.
        self.code.context_tag = self.is_wide(left.ty()).then(|| {
            self.peek(one, 0);
            (self.program.root(ty), self.stash())
        });
        let other = self.hold(right);
        self.code.context_tag = None;
        self.equal(ty, one, other);
        emit!(self, true, Op::Compare(comparison));
    }

    /// `→ boolean`, by the primitive equality of a record type and the predefined one of any other.
    pub(super) fn equal(&mut self, ty: TypeId, one: Slot, other: Slot) {
        let places = |this: &mut Self| [one, other].into_iter().for_each(|slot| this.place_of(slot));
        match (self.class(ty), self.ty(ty).equality) {
            (Class::Wide(_), _) => {
                [one, other].into_iter().for_each(|slot| self.peek(slot, 0));
                emit!(self, EQUAL);
                let dispatch = |this: &mut Self| {
                    places(this);
                    this.peek(one, 0);
                    this.dispatch(Operation::Primitive(Method::EQUALITY), 2, 1);
                };
                self.choose(dispatch, |this| emit!(this, false));
            }
            (Class::Record, Some(own)) => self.call_on(own, &[one, other]),
            _ => self.predefined_equal(ty, one, other),
        }
    }

    pub(super) fn predefined_equal(&mut self, ty: TypeId, one: Slot, other: Slot) {
        if self.layout(ty).has_own_equality {
            [one, other].into_iter().for_each(|slot| self.place_of(slot));
            return self.call_job(Job::Equal, ty);
        }
        [one, other].into_iter().for_each(|slot| self.value_of(slot));
        emit!(self, EQUAL);
    }

    pub(super) fn equality_routine(&mut self, ty: TypeId) {
        let ([one, other], differ, declared) =
            (self.stash_all().map(Slot::Place), self.label(), &self.program[ty]);
        if let Class::Array(array) = &declared.class {
            for dimension in 0..array.indices.len() {
                for slot in [one, other] {
                    emit!(self, slot.variable(), Op::Bounds(dimension));
                    self.length();
                }
                emit!(self, EQUAL, Op::JumpIf(false, differ));
            }
            self.each_element(one, array.indices.len(), false, &mut |this, item, indices| {
                emit!(this, other.variable());
                for (dimension, &index) in indices.iter().enumerate() {
                    emit!(this, index, one.variable(), Op::Bounds(dimension), Op::Pop, SUBTRACT);
                    emit!(this, other.variable(), Op::Bounds(dimension), Op::Pop, ADD, Op::Index);
                }
                let twin = Slot::Place(this.stash());
                this.equal(array.component.ty, item, twin);
                emit!(this, Op::JumpIf(false, differ));
            });
        }
        // An extension is equal if its parent part is, by the parent's own equality.
        let parent = declared.parent.filter(|_| declared.tagged);
        if let Some(parent) = parent {
            self.equal(parent, one, other);
            emit!(self, Op::JumpIf(false, differ));
        }
        let first = parent.map_or(usize::from(declared.tagged), |parent| self.ty(parent).components.len());
        for (position, component) in declared.components.iter().enumerate().skip(first) {
            self.if_present(one, component, |this| {
                let (one, other) = (this.part(one, position), this.part(other, position));
                this.equal(component.subtype.ty, one, other);
                emit!(this, Op::JumpIf(false, differ));
            });
        }
        emit!(self, true, Op::Return);
        self.mark(differ);
        emit!(self, false);
    }
}
