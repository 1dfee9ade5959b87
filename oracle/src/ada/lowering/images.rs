//! `'Image`, in the forms that GNAT prints (RM 4.10).

use num_traits::ToPrimitive;

use super::Lowering;
use super::routines::{Job, Operation};
use super::writer::{EQUAL, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::{Op, Variable};
use crate::machine::{Format, Value};

/// How the values of a scalar subtype's type are written.
pub fn format(program: &Program, subtype: &Subtype) -> Format {
    let ty = &program[program.real(subtype.ty)];
    let accuracy = ty.limits.accuracy.as_ref();
    match &ty.class {
        Class::Enumeration(literals) => Format::Enumeration(literals.clone()),
        Class::Character => Format::Character,
        Class::Float { digits } => Format::Float(accuracy.and_then(ToPrimitive::to_usize).unwrap_or(*digits)),
        Class::Fixed(fixed) => Format::Fixed { small: fixed.small.clone(), aft: Fixed::aft(&fixed.delta) },
        _ => Format::Integer,
    }
}

impl Lowering<'_> {
    /// `→ string`
    pub(super) fn image(&mut self, value: &Expr) {
        if self.class(value.ty()).is_scalar() {
            return emit!(self, value, Op::Image(format(self.program, &value.subtype)));
        }
        let object = self.hold(value);
        emit!(self, "\n");
        let margin = self.stash();
        self.image_of(object, &value.subtype, margin);
    }

    /// `→ string`. The `margin` is what starts a new line.
    fn image_of(&mut self, object: Slot, subtype: &Subtype, margin: Variable) {
        match self.class(subtype.ty) {
            class if class.is_scalar() => {
                self.value_of(object);
                emit!(self, Op::Image(format(self.program, subtype)));
            }
            class if class.is_access() => {
                self.value_of(object);
                emit!(self, Value::Null, EQUAL);
                self.when(false, |this| {
                    emit!(
                        this,
                        "the image of an access value is an address, which is not modelled",
                        Op::GiveUp
                    )
                });
                emit!(self, "null");
            }
            Class::Wide(_) => {
                self.peek(object, 0);
                emit!(self, Op::Image(Format::Tag));
                self.add("'");
                self.place_of(object);
                emit!(self, margin);
                self.peek(object, 0);
                self.dispatch(Operation::Image, 2, 1);
                self.join();
            }
            _ => {
                self.place_of(object);
                emit!(self, margin);
                self.call_job(Job::Image, subtype.ty);
            }
        }
    }

    /// `string → string`
    fn add(&mut self, text: &str) {
        emit!(self, text);
        self.join();
    }

    /// `→ string`: starts a new line with a bracket, and gives the margin for what is within it.
    fn open_bracket(&mut self, bracket: &str, margin: Variable) -> Variable {
        emit!(self, margin);
        self.add(" ");
        let inner = self.stash();
        emit!(self, margin);
        self.add(bracket);
        inner
    }

    pub(super) fn image_routine(&mut self, ty: TypeId) {
        let ([place, margin], declared) = (self.stash_all(), &self.program[ty]);
        let object = Slot::Place(place);
        match &declared.class {
            Class::Array(array) => self.row_image(object, array, 0, margin),
            Class::Record if !declared.full_name.starts_with("Ada.") => {
                self.record_image(object, declared, margin)
            }
            _ => emit!(
                self,
                &*format!("the image of a value of type {} is not modelled", declared.name),
                Op::GiveUp
            ),
        }
    }

    fn row_image(&mut self, row: Slot, array: &Array, dimension: usize, margin: Variable) {
        let is_last = dimension + 1 == array.indices.len();
        if self.is_string(array) {
            return self.string_image(row);
        }
        let inner = self.open_bracket("[", margin);
        let is_simple = is_last && self.class(array.component.ty).is_scalar();
        // A line with nothing on it has no margin.
        let starts_a_line = !is_last
            || match self.class(array.component.ty) {
                Class::Array(inner) => !self.is_string(inner),
                class => matches!(class, Class::Record) && !self.ty(array.component.ty).components.is_empty(),
            };
        self.each_element(row, 1, false, &mut |this, item, indices| {
            emit!(this, indices[0], row.variable(), Op::Bounds(0), Op::Pop, EQUAL);
            this.when(false, |this| {
                this.add(if is_simple { ", " } else { "," });
                if starts_a_line {
                    this.add("\n");
                } else if !is_simple {
                    emit!(this, inner);
                    this.join();
                }
            });
            if is_last {
                this.image_of(item, &array.component, inner)
            } else {
                this.row_image(item, array, dimension + 1, inner)
            }
            this.join();
        });
        self.add("]");
    }

    fn string_image(&mut self, string: Slot) {
        emit!(self, "\"");
        self.each_element(string, 1, false, &mut |this, character, _| {
            this.value_of(character);
            emit!(this, i64::from(b'"'), EQUAL);
            this.when(true, |this| this.add("\""));
            this.value_of(character);
            this.add_item();
        });
        self.add("\"");
    }

    fn record_image(&mut self, object: Slot, declared: &Type, margin: Variable) {
        let shown = || declared.components.iter().enumerate().filter(|(_, it)| !matches!(it.role, Role::Tag));
        if shown().next().is_none() {
            return emit!(self, "(NULL RECORD)");
        }
        let inner = self.open_bracket("(", margin);
        for (count, (position, component)) in shown().enumerate() {
            self.if_present(object, component, |this| {
                if count > 0 {
                    this.add(",");
                    emit!(this, inner);
                    this.join();
                }
                this.add(&format!("{} => ", component.name.to_uppercase()));
                let part = this.part(object, position);
                this.image_of(part, &component.subtype, inner);
                this.join();
            });
        }
        self.add(")");
    }

    fn is_string(&self, array: &Array) -> bool {
        array.indices.len() == 1 && matches!(self.class(array.component.ty), Class::Character)
    }
}
