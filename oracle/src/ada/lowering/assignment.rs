//! Assignment (RM 5.2, 7.6).

use super::Lowering;
use super::writer::{EQUAL, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::Op;

impl Lowering<'_> {
    pub(super) fn assign(&mut self, target: &Expr, value: &Expr) {
        let ty = target.ty();
        if let ExprKind::Object(object) = *target.kind
            && let Slot::Value(variable) = self.slot(object)
            && self.class(ty).is_elementary()
        {
            return emit!(self, value, Op::Store(variable));
        }
        self.place(target);
        let (is_controlled, is_constrained) =
            (self.layout(ty).is_controlled, self.is_constrained_view(target));
        if !is_controlled && !is_constrained && !self.ty(ty).tagged {
            return emit!(self, value, Op::Write);
        }
        let place = self.stash();
        let (source, tag) =
            (self.assigned_object(Slot::Place(place), target, value), self.code.context_tag.take());
        if let Some((_, tag)) = tag {
            self.peek(source, 0);
            emit!(self, tag, EQUAL, Op::Require("tag check failed"));
        }
        for discriminant in self
            .ty(ty)
            .discriminants
            .iter()
            .filter(|_| is_constrained || is_controlled && !self.is_mutable(&target.subtype))
            .collect::<Vec<_>>()
        {
            [Slot::Place(place), source]
                .into_iter()
                .for_each(|object| self.peek(object, discriminant.position));
            emit!(self, EQUAL, Op::Require("discriminant check failed"));
        }
        let end = self.label();
        if let (Slot::Place(source), true) = (source, is_controlled) {
            emit!(self, place, source, EQUAL, Op::JumpIf(true, end));
        }
        emit!(self, place);
        self.value_of(source);
        self.reshape(&target.subtype, true);
        if is_controlled {
            // A length that does not match must leave the target as it is.
            if let Class::Array(array) = self.class(ty) {
                (0..array.indices.len()).for_each(|dimension| emit!(self, place, Op::Bounds(dimension)));
                emit!(self, Op::Slide(array.indices.len()));
            }
            self.finalize(Slot::Place(place), ty);
            self.raise_if_failed();
        }
        emit!(self, Op::Write);
        if is_controlled {
            self.adjust(Slot::Place(place), ty);
        }
        self.mark(end);
    }

    /// The object whose value is assigned. For a class-wide target, leaves its tag as the context's.
    fn assigned_object(&mut self, place: Slot, target: &Expr, value: &Expr) -> Slot {
        let tag = self.is_wide(target.ty()).then(|| {
            self.peek(place, 0);
            (self.program.root(target.ty()), self.stash())
        });
        self.code.context_tag = tag;
        let source = match self.class(target.ty()) {
            // Slices may overlap, so the source is copied first.
            Class::Array(_) if is_slice(value) => {
                self.owned(value, &value.subtype);
                Slot::Value(self.adopt(value.ty()))
            }
            _ => self.hold(value),
        };
        self.code.context_tag = tag;
        source
    }
}

fn is_slice(value: &Expr) -> bool {
    match &*value.kind {
        ExprKind::Convert(inner) | ExprKind::Qualify(inner) | ExprKind::Let(_, inner) => is_slice(inner),
        kind => matches!(kind, ExprKind::Slice(..) | ExprKind::Concatenate(_)),
    }
}
