//! The operations that built-in packages are written over, and the attributes that need the running program.

use super::Lowering;
use super::images::format;
use super::mechanism::Route;
use super::writer::{EQUAL, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::{Op, Tasking};
use crate::machine::number::{Domain, Elementary, Operator};
use crate::machine::{Format, Value};

fn elementary(name: &str) -> Option<Elementary> {
    Some(match name {
        "sqrt" => Elementary::Sqrt,
        "log" => Elementary::Log,
        "exp" => Elementary::Exp,
        "sin" => Elementary::Sin,
        "cos" => Elementary::Cos,
        "tan" => Elementary::Tan,
        "arcsin" => Elementary::Arcsin,
        "arccos" => Elementary::Arccos,
        "arctan" => Elementary::Arctan,
        "sinh" => Elementary::Sinh,
        "cosh" => Elementary::Cosh,
        "tanh" => Elementary::Tanh,
        "arcsinh" => Elementary::Arcsinh,
        "arccosh" => Elementary::Arccosh,
        "arctanh" => Elementary::Arctanh,
        "power" => Elementary::Power,
        _ => return None,
    })
}

impl Lowering<'_> {
    pub(super) fn primitive(&mut self, name: &str, Call { arguments, .. }: &Call) {
        if let ("free", [pointer]) = (name, &arguments[..]) {
            return self.free(pointer);
        } else if let ("predefined_equal", [one, other]) = (name, &arguments[..]) {
            let [left, right] = [one, other].map(|argument| self.hold(&argument.value));
            return self.predefined_equal(one.subtype.ty, left, right);
        }
        arguments.iter().for_each(|argument| emit!(self, &argument.value));
        match name {
            "same" => {}
            "print" => emit!(self, Op::Print),
            "column" => emit!(self, Op::Column),
            "fault" => emit!(self, Op::Fault),
            "give_up" => emit!(self, Op::GiveUp),
            "decimal" => emit!(self, Op::Decimal(format(self.program, &arguments[0].subtype))),
            "exception_image" => emit!(self, Op::Image(Format::Exception)),
            "tag_image" => emit!(self, 1, Op::Index, Op::Image(Format::Tag)),
            "task_image" => emit!(self, Op::Image(Format::Task)),
            "raise_new" => emit!(self, Op::Occurrence, Op::Raise),
            "raise_again" => emit!(self, Op::Raise),
            "clock" => emit!(self, Tasking::Clock),
            "current_task" => emit!(self, Op::CurrentTask),
            "environment_task" => emit!(self, Value::Task(rendez_spec::TaskId::MAIN)),
            "callable" => self.ask_callable(),
            "terminated" => emit!(self, Tasking::Terminated),
            "abort_task" => self.abort(1),
            "set_priority" => emit!(self, Tasking::SetPriority),
            "get_priority" => emit!(self, Tasking::GetPriority),
            "has_input" => emit!(self, self.input.is_some()),
            "input" => emit!(self, Value::string(self.input.unwrap_or_default())),
            "command_name" => emit!(self, &*self.draft.main.to_lowercase()),
            "argument_count" => emit!(self, self.arguments.len() as i64),
            "argument" => {
                emit!(self, 1, self.arguments.len() as i64, Op::NewArray);
                self.arguments.iter().for_each(|argument| emit!(self, &**argument, Op::Append));
                emit!(self, Op::Swap, Op::Index);
            }
            _ => match elementary(name) {
                Some(function) => emit!(self, Op::Elementary(function)),
                None => self.refuse(&format!("the primitive {name}")),
            },
        }
    }

    pub(super) fn attribute(&mut self, attribute: Attribute, subtype: &Subtype, operands: &[Expr]) {
        let (class, operand) = (self.class(subtype.ty), operands.first());
        match attribute {
            Attribute::Image => operands.iter().for_each(|operand| self.image(operand)),
            Attribute::Width => {
                emit!(self, &self.program.range(subtype), Op::Width(format(self.program, subtype)))
            }
            Attribute::Value => {
                emit!(self, operand, Op::Parse(format(self.program, subtype)));
                if let Class::Float { .. } = class {
                    self.represent(UNIVERSAL_REAL, subtype.ty);
                }
                self.check_range(None, subtype);
            }
            Attribute::Mod => {
                let last = if let Class::Modular { last } = class { *last } else { u64::MAX };
                emit!(self, operand, 0, Op::Binary(Operator::Add, Domain::Modular(last)));
            }
            Attribute::InvalidValue => emit!(self, Value::Unset),
            Attribute::Valid => {
                emit!(self, operand, Op::Duplicate, Op::IsSet);
                self.when(false, |this| {
                    emit!(this, "not supported: 'Valid of a variable that has no value", Op::GiveUp)
                });
                let value = Slot::Value(self.stash());
                emit!(self, true);
                for predicate in &self.program.limits(subtype).predicates {
                    self.choose(|this| this.call_on(predicate.test, &[value]), |this| emit!(this, false));
                }
            }
            Attribute::Constrained => match (operand, &self.program.limits(subtype).constraint) {
                (Some(object), Constraint::None)
                    if self.is_mutable(subtype)
                        && matches!(class, Class::Record)
                        && !self.is_constrained_view(object) =>
                {
                    self.place_or_value(object);
                    emit!(self, Op::Constrained);
                }
                _ => emit!(self, true),
            },
            Attribute::Callable => {
                emit!(self, operand);
                self.ask_callable();
            }
            Attribute::Terminated => emit!(self, operand, Tasking::Terminated),
            Attribute::Identity => {
                let before = self.ty(subtype.ty).components.len();
                emit!(self, operand, (before > 0).then_some(Op::Field(before)));
            }
        }
    }

    /// RM 13.11.2.
    fn free(&mut self, argument: &Argument) {
        let afterwards = self.pass(argument, Route::Subprogram);
        let (pointer, ty) = (self.stash(), argument.subtype.ty);
        emit!(self, pointer, Value::Null, EQUAL);
        self.when(false, |this| {
            if let Class::Access(access) = this.class(ty)
                && this.layout(access.target.ty).is_controlled
            {
                this.withdraw(pointer, access.target.ty);
                this.finalize(Slot::Place(pointer), access.target.ty);
                this.raise_if_failed();
            }
            emit!(this, pointer, Op::Free);
        });
        emit!(self, Value::Null);
        self.take_back(afterwards);
    }
}
