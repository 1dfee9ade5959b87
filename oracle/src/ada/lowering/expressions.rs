//! The values of expressions, and the places of names (RM 4.1, 4.4).

use super::Lowering;
use super::routines::Job;
use super::writer::{ADD, SUBTRACT, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
use crate::machine::code::Op;
use crate::machine::number::{Domain, Operator};

impl Lowering<'_> {
    /// Whether an expression names an object that is somewhere.
    pub(super) fn is_place(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Object(_) | ExprKind::Dereference(_) => true,
            ExprKind::Component(whole, _)
            | ExprKind::Discriminant(whole, _)
            | ExprKind::Index(whole, _)
            | ExprKind::Slice(whole, _)
            | ExprKind::Let(_, whole) => self.is_place(whole),
            ExprKind::Convert(whole) | ExprKind::Qualify(whole) => {
                !self.class(expr.ty()).is_elementary() && self.is_place(whole)
            }
            _ => false,
        }
    }

    /// Whether an expression makes a new object, which can be moved to where it is wanted (RM 7.6(17.1)).
    pub(super) fn is_fresh(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            ExprKind::Call(_) | ExprKind::Record(_) | ExprKind::Array(_) | ExprKind::Raise(..) => true,
            ExprKind::Let(_, inner) | ExprKind::Qualify(inner) => self.is_fresh(inner),
            ExprKind::Convert(inner) => {
                let keeps_all =
                    self.is_wide(expr.ty()) || self.program.real(inner.ty()) == self.program.real(expr.ty());
                (keeps_all || !self.ty(expr.ty()).tagged) && self.is_fresh(inner)
            }
            ExprKind::If(arms, otherwise) => {
                arms.iter().all(|(_, value)| self.is_fresh(value)) && self.is_fresh(otherwise)
            }
            _ => false,
        }
    }

    /// `→ place`. A value that is nowhere is given a place.
    pub(super) fn place(&mut self, expr: &Expr) {
        match &*expr.kind {
            ExprKind::Object(object) => {
                let slot = self.slot(*object);
                self.place_of(slot);
            }
            ExprKind::Dereference(pointer) => emit!(self, pointer, Op::NotNull),
            _ if self.is_place(expr) => self.derive(expr, true, false),
            _ => {
                let variable = self.temporary(expr);
                emit!(self, Op::Address(variable));
            }
        }
    }

    /// Evaluates an expression once, without copying an object that it names.
    pub(super) fn hold(&mut self, expr: &Expr) -> Slot {
        if self.is_place(expr) {
            self.place(expr);
            return Slot::Place(self.stash());
        }
        Slot::Value(self.temporary(expr))
    }

    /// `→ place` for a name, and `→ value` for anything else.
    pub(super) fn place_or_value(&mut self, expr: &Expr) {
        if self.is_place(expr) { self.place(expr) } else { self.value(expr) }
    }

    /// `→ value`
    pub(super) fn value(&mut self, expr: &Expr) {
        if self.is_fresh(expr) && self.layout(expr.ty()).is_controlled {
            let variable = self.temporary(expr);
            return emit!(self, variable);
        }
        self.evaluate(expr, false);
    }

    /// `→ value`. If it is to be `moved`, it is fresh, and nothing here finalizes it.
    pub(super) fn evaluate(&mut self, expr: &Expr, moved: bool) {
        if self.is_full() {
            return;
        }
        let ty = expr.ty();
        let is_steady =
            matches!(*expr.kind, ExprKind::Discriminant(..)) || matches!(self.class(ty), Class::Task(_));
        let read = if is_steady { Op::Peek } else { Op::Read };
        match &*expr.kind {
            ExprKind::Static(value) => self.constant(value, ty),
            ExprKind::Null => emit!(self, Value::Null),
            ExprKind::Text(characters) => emit!(self, Value::string(characters)),
            ExprKind::Object(object) => match self.slot(*object) {
                Slot::Value(variable) => emit!(self, variable),
                Slot::Place(variable) => emit!(self, variable, read),
            },
            ExprKind::Dereference(pointer) => emit!(self, pointer, Op::NotNull, read),
            ExprKind::Component(..)
            | ExprKind::Discriminant(..)
            | ExprKind::Index(..)
            | ExprKind::Slice(..) => {
                let is_place = self.is_place(expr);
                self.derive(expr, is_place, false);
                emit!(self, is_place.then_some(read));
            }
            ExprKind::Convert(_) | ExprKind::Qualify(_) | ExprKind::Let(..) => {
                self.derive(expr, false, moved)
            }
            ExprKind::Bound(array, dimension, bound) => {
                self.place_or_value(array);
                emit!(self, Op::Bounds(*dimension));
                match bound {
                    Bound::First => emit!(self, Op::Pop),
                    Bound::Last => emit!(self, Op::Swap, Op::Pop),
                    Bound::Length => self.length(),
                }
            }
            ExprKind::Call(call) => self.call(call, &expr.subtype),
            ExprKind::Unary(operator, operand) => self.unary(*operator, operand),
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, ty),
            ExprKind::Compare(comparison, left, right) => self.compare(*comparison, left, right),
            ExprKind::Concatenate(operands) => self.concatenate(operands, ty),
            ExprKind::Within(value, range) => emit!(self, value, range, Op::Within),
            ExprKind::Belongs(value, subtype) => self.belongs(value, subtype),
            ExprKind::If(arms, otherwise) => self.conditional(arms, otherwise, moved),
            ExprKind::Record(aggregate) => self.record_aggregate(aggregate, ty),
            ExprKind::Array(aggregate) => self.array_aggregate(aggregate, ty),
            ExprKind::Allocate(subtype, value) => self.allocate(subtype, value.as_ref(), ty),
            ExprKind::Reference(object) => self.place(object),
            ExprKind::Closure(id) => {
                let routine = self.routine(Job::Subprogram(*id));
                emit!(self, Op::Closure(routine));
            }
            // The program holds a tag in an array of one, lest a record that starts with it be taken as tagged.
            ExprKind::Tag(ty) => {
                emit!(self, "");
                self.tag(*ty);
                self.add_item();
            }
            ExprKind::TagOf(object) => {
                let slot = self.hold(object);
                emit!(self, "");
                self.peek(slot, 0);
                self.add_item();
            }
            ExprKind::Exception(number) => emit!(self, *number as i64),
            ExprKind::Raise(identity, message) => {
                emit!(
                    self,
                    identity,
                    message.as_ref(),
                    message.is_none().then_some(Value::Null),
                    Op::Occurrence,
                    Op::Raise
                );
            }
            ExprKind::Attribute(attribute, subtype, operands) => {
                self.attribute(*attribute, subtype, operands)
            }
            ExprKind::Count(entry, member) => self.entry_count(*entry, member.as_ref()),
        }
    }

    /// `low high → length`
    pub(super) fn length(&mut self) {
        emit!(self, Op::Swap, SUBTRACT, 1, ADD, 0, Op::Binary(Operator::Max, Domain::Signed(64)));
    }

    /// What is made of another expression in the same way whether that gives a place or a value.
    fn derive(&mut self, expr: &Expr, as_place: bool, moved: bool) {
        let whole = |this: &mut Self, whole: &Expr| match (as_place, moved) {
            (true, _) => this.place(whole),
            (false, true) => this.evaluate(whole, true),
            (false, false) => this.value(whole),
        };
        let record = |this: &Self, ty| this.ty(this.program.root(ty));
        match &*expr.kind {
            ExprKind::Component(prefix, position) => {
                whole(self, prefix);
                let component = &record(self, prefix.ty()).components[*position];
                if !component.variants.is_empty() {
                    let variable = self.stash();
                    let slot = if as_place { Slot::Place(variable) } else { Slot::Value(variable) };
                    self.is_present(component, |this, governor| this.peek(slot, governor));
                    emit!(self, Op::Require("discriminant check failed"), variable);
                }
                emit!(self, Op::Field(*position));
            }
            ExprKind::Discriminant(prefix, position) => {
                whole(self, prefix);
                emit!(self, Op::Field(record(self, prefix.ty()).discriminants[*position].position));
            }
            ExprKind::Index(array, indices) => {
                whole(self, array);
                indices.iter().for_each(|index| emit!(self, index, Op::Index));
            }
            ExprKind::Slice(array, range) => {
                whole(self, array);
                emit!(self, range, Op::Slice);
            }
            ExprKind::Convert(operand) if operand.ty() == UNIVERSAL_FIXED && operand.exact().is_none() => {
                self.scaled(operand, &expr.subtype);
            }
            ExprKind::Convert(operand) => {
                whole(self, operand);
                let known = operand.exact().map(|_| Range { low: operand.clone(), high: operand.clone() });
                let from =
                    known.map_or(operand.subtype.clone(), |range| Subtype::ranging(operand.ty(), range));
                self.convert(&from, &expr.subtype, as_place);
            }
            ExprKind::Qualify(operand) => {
                whole(self, operand);
                self.require(&operand.subtype, &expr.subtype, as_place);
            }
            ExprKind::Let(statements, inner) => {
                let (span, tag) = (self.span, self.code.context_tag.take());
                self.statements(statements);
                (self.span, self.code.context_tag) = (span, tag);
                whole(self, inner);
            }
            _ => whole(self, expr),
        }
    }

    fn conditional(&mut self, arms: &[(Expr, Expr)], otherwise: &Expr, moved: bool) {
        let (end, tag) = (self.label(), self.code.context_tag.take());
        let branch = |this: &mut Self, value: &Expr| {
            this.code.context_tag = tag;
            if moved {
                this.evaluate(value, true)
            } else {
                this.value(value)
            }
            this.code.context_tag = None;
        };
        for (condition, value) in arms {
            emit!(self, condition);
            self.when(true, |this| {
                branch(this, value);
                emit!(this, Op::Jump(end));
            });
        }
        branch(self, otherwise);
        self.mark(end);
    }

    /// RM 4.5.3.
    fn concatenate(&mut self, operands: &[(Expr, bool); 2], ty: TypeId) {
        let Class::Array(array) = self.class(ty) else { return };
        let index = self.program.range(&array.indices[0]);
        for (position, (operand, is_component)) in operands.iter().enumerate() {
            if *is_component {
                emit!(self, &index.low, &index.low, &index, Op::CheckRange, Op::NewArray, operand);
                self.reshape(&array.component, false);
                emit!(self, Op::Append);
            } else if position == 0 && array.bounded {
                emit!(self, operand, &index.low, Op::Rebase);
            } else {
                emit!(self, operand);
            }
        }
        emit!(self, &index.high, Op::Concatenate);
    }
}
