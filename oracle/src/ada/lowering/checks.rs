//! Conversions and their checks, membership, and assertions (RM 3.2.4, 4.5.2, 4.6, 11.4.2).

use super::Lowering;
use super::layout::domain;
use super::writer::{AND, AT_MOST, EQUAL, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::Op;
use crate::machine::{Exception, Value};

impl Lowering<'_> {
    /// `operand → operand`, as one of another subtype. It is a value, or `as_place` the place of a composite object.
    pub(super) fn convert(&mut self, from: &Subtype, to: &Subtype, as_place: bool) {
        match (self.class(to.ty), self.program.bounds(to)) {
            (class, _) if class.is_scalar() => {
                self.represent(from.ty, to.ty);
                let is_exact = !class.is_real() && !self.class(from.ty).is_real()
                    || self.program.real(from.ty) == self.program.real(to.ty);
                self.check_range(is_exact.then_some(from), to);
            }
            (_, Some(bounds)) => {
                bounds.iter().for_each(|range| emit!(self, range));
                emit!(self, Op::Slide(bounds.len()));
            }
            (Class::Array(array), None) if self.program.real(from.ty) != self.program.real(to.ty) => {
                for (dimension, index) in array.indices.iter().enumerate() {
                    emit!(self, Op::Duplicate, Op::Bounds(dimension));
                    self.check_bounds(index);
                }
            }
            _ => return self.require(from, to, as_place),
        }
        self.check_predicates(to, as_place);
    }

    /// `value → value`, unless it is out of the subtype's range. It is known to belong to `from`.
    pub(super) fn check_range(&mut self, from: Option<&Subtype>, to: &Subtype) {
        let (range, is_free) =
            (self.program.range(to), matches!(self.program.limits(to).constraint, Constraint::None));
        let is_endless = is_free && (domain(self.class(to.ty)).is_float() || to.ty == UNIVERSAL_INTEGER);
        if !is_endless && !from.is_some_and(|from| range.covers(&self.program.range(from))) {
            emit!(self, &range, Op::CheckRange);
        }
    }

    /// `low high →`: a range that is not null must lie within the index subtype.
    pub(super) fn check_bounds(&mut self, index: &Subtype) {
        let ([low, high], range) = (self.stash_all(), self.program.range(index));
        emit!(self, low, high, AT_MOST);
        self.when(true, |this| {
            emit!(this, low, &range, Op::CheckRange, Op::Pop, high, &range, Op::CheckRange, Op::Pop)
        });
    }

    /// `operand → operand`, unless it does not belong to the subtype as it is.
    pub(super) fn require(&mut self, from: &Subtype, to: &Subtype, as_place: bool) {
        let limits = self.program.limits(to);
        if limits.not_null {
            emit!(self, Op::NotNull);
        }
        let reason = match &limits.constraint {
            _ if self.narrows(from.ty, to.ty) => Some("tag check failed"),
            Constraint::Discriminants(_) => Some("discriminant check failed"),
            Constraint::Index(_) => Some("index check failed"),
            Constraint::Range(_) => Some("range check failed"),
            Constraint::None if self.has_stricter_target(from.ty, to.ty) => Some("discriminant check failed"),
            Constraint::None => None,
        };
        if let Some(reason) = reason {
            let variable = self.stash();
            self.satisfies(if as_place { Slot::Place(variable) } else { Slot::Value(variable) }, from.ty, to);
            emit!(self, Op::Require(reason), variable);
        }
        self.check_predicates(to, as_place);
    }

    fn target(&self, ty: TypeId) -> Option<&Subtype> {
        if let Class::Access(access) = self.class(ty) { Some(&access.target) } else { None }
    }

    /// Whether the tag of a value, or of what it designates, must be checked to take it as one of the other type.
    fn narrows(&self, from: TypeId, to: TypeId) -> bool {
        let [from, to] = [from, to].map(|ty| self.target(ty).map_or(ty, |target| target.ty));
        self.is_wide(from)
            && self.ty(to).tagged
            && !self.program.descends(self.program.real(from), self.program.real(to))
    }

    fn has_stricter_target(&self, from: TypeId, to: TypeId) -> bool {
        let is_loose = |target: &Subtype| matches!(self.program.limits(target).constraint, Constraint::None);
        self.target(from)
            .zip(self.target(to))
            .is_some_and(|(from, to)| is_loose(from) && !is_loose(to) && !self.class(to.ty).is_scalar())
    }

    /// `→ boolean`: whether the object, which is of the type `from`, has the subtype's tag and meets its constraint.
    fn satisfies(&mut self, object: Slot, from: TypeId, to: &Subtype) {
        let limits = self.program.limits(to);
        if let Some(target) = self.target(to.ty).cloned() {
            let own = (!matches!(limits.constraint, Constraint::None)).then(|| limits.constraint.clone());
            let constraint = own.or_else(|| {
                self.has_stricter_target(from, to.ty).then(|| self.program.limits(&target).constraint.clone())
            });
            let target = Subtype::limited(
                target.ty,
                Limits { constraint: constraint.unwrap_or_default(), ..Limits::default() },
            );
            let from = self.target(from).map_or(target.ty, |from| from.ty);
            self.value_of(object);
            let pointer = self.stash();
            emit!(self, pointer, Value::Null, EQUAL);
            return self.choose(
                |this| emit!(this, !limits.not_null),
                |this| this.satisfies(Slot::Place(pointer), from, &target),
            );
        } else if self.narrows(from, to.ty) {
            self.peek(object, 0);
            let ancestor = self.tag_number(to.ty);
            emit!(self, Op::Descends(ancestor));
            return self.choose(|this| this.satisfies(object, to.ty, to), |this| emit!(this, false));
        }
        emit!(self, true);
        match &limits.constraint {
            Constraint::None if limits.not_null => {
                emit!(self, object.variable(), Value::Null, EQUAL, false, EQUAL, AND)
            }
            Constraint::None => {}
            Constraint::Range(range) => {
                self.value_of(object);
                emit!(self, range, Op::Within, AND);
            }
            Constraint::Index(ranges) => {
                for (dimension, Range { low, high }) in ranges.iter().enumerate() {
                    emit!(
                        self,
                        object.variable(),
                        Op::Bounds(dimension),
                        high,
                        EQUAL,
                        Op::Swap,
                        low,
                        EQUAL,
                        AND,
                        AND
                    );
                }
            }
            Constraint::Discriminants(values) => {
                let record = self.ty(self.program.root(to.ty));
                for (discriminant, value) in record.discriminants.iter().zip(values) {
                    self.peek(object, discriminant.position);
                    emit!(self, value, EQUAL, AND);
                }
            }
        }
    }

    pub(super) fn belongs(&mut self, value: &Expr, subtype: &Subtype) {
        let object = match self.class(value.ty()).is_elementary() {
            true => Slot::Value(self.temporary(value)),
            false => self.hold(value),
        };
        self.satisfies(object, value.ty(), subtype);
        // A specific type takes only its own tag (RM 4.5.2(30)).
        if self.is_wide(value.ty()) && !self.is_wide(subtype.ty) {
            self.peek(object, 0);
            self.tag(subtype.ty);
            emit!(self, EQUAL, AND);
        }
        for predicate in &self.program.limits(subtype).predicates {
            self.choose(|this| this.call_on(predicate.test, &[object]), |this| emit!(this, false));
        }
    }

    /// `operand → operand`
    pub(super) fn check_predicates(&mut self, subtype: &Subtype, as_place: bool) {
        for predicate in &self.program.limits(subtype).predicates {
            let variable = self.stash();
            self.call_on(
                predicate.test,
                &[if as_place { Slot::Place(variable) } else { Slot::Value(variable) }],
            );
            self.check_contract(&format!("predicate of {}", self.program[predicate.test].name));
            emit!(self, variable);
        }
    }

    /// `boolean →`. A program that handles `Assertion_Error` by name expects contracts to fail, so there the
    /// failure is reported only if the exception gets to another handler, or to none.
    pub(super) fn check_contract(&mut self, text: &str) {
        let reports = !self.program.expects_failed_contracts;
        self.when(false, |this| {
            emit!(this, reports.then_some(text), reports.then_some(Op::Fault));
            emit!(this, Exception::Assertion as i64, &*format!("failed {text}"), Op::Occurrence, Op::Raise);
        });
    }

    /// `occurrence → occurrence`, where no handler has named the exception.
    pub(super) fn report_failed_contract(&mut self) {
        if self.program.expects_failed_contracts {
            emit!(self, Op::Duplicate, Op::Field(0), Exception::Assertion as i64, EQUAL);
            self.when(true, |this| emit!(this, Op::Duplicate, Op::Field(1), Op::Fault));
        }
    }

    /// A failed assertion is reported, and then raises `Assertion_Error`.
    pub(super) fn assertion(&mut self, Assertion { condition, message, text, is_contract }: &Assertion) {
        emit!(self, condition);
        if *is_contract {
            return self.check_contract(text);
        }
        self.when(false, |this| {
            emit!(this, Exception::Assertion as i64);
            match message {
                Some(message) => emit!(this, message, Op::Duplicate, Op::Fault),
                None => emit!(this, &**text, Op::Fault, Value::Null),
            }
            emit!(this, Op::Occurrence, Op::Raise);
        });
    }

    /// `value → value`: a class-wide one must not be of a type that is declared deeper than this (RM 4.8(10.1), 6.5(8)).
    pub(super) fn check_level(&mut self, ty: TypeId, level: usize) {
        let deeper: Vec<_> =
            self.types_in(ty).into_iter().filter(|&it| self.program[it].level > level).collect();
        for ty in deeper {
            let tag = self.tag_number(ty);
            emit!(self, Op::Duplicate, Op::Field(0), Op::Descends(tag));
            self.when(true, |this| this.raise(Exception::Program, "accessibility check failed"));
        }
    }
}
