//! The interpreter's loop: control flow, exceptions, and operations on values.

use std::sync::Arc;

use rendez_spec::Reply;

use super::code::{Op, RoutineId};
use super::value::{Bounds, ILLEGAL, TOO_BIG, Trap};
use super::{
    Answer, Exception, Frame, MAX_CALL_DEPTH, MAX_COMPONENTS, Machine, Pause, Program, Store, StuckKind,
    Value, image,
};

/// A machine between two pauses.
pub(super) struct Run<'a> {
    pub machine: &'a mut Machine,
    pub program: &'a Program,
    pub store: &'a mut Store,
    pub fuel: usize,
}

/// Where control goes after an instruction.
pub(super) enum Flow {
    Next,
    Jump(u32),
    Pause(Pause),
}

impl Run<'_> {
    pub fn resume(mut self, answer: Answer) -> Result<Pause, StuckKind> {
        let mut outcome = self.take_answer(answer);
        loop {
            match outcome {
                Ok(Flow::Next) => self.machine.frame.pc += 1,
                Ok(Flow::Jump(target)) => self.machine.frame.pc = target,
                Ok(Flow::Pause(pause)) => {
                    self.machine.frame.forget_dead(self.program);
                    return Ok(pause);
                }
                Err(Trap::Check(reason)) => self.unwind(self.failure(Exception::Constraint, reason)),
                Err(Trap::Raise(occurrence)) => self.unwind(occurrence),
                Err(Trap::Stuck(kind)) => return Err(kind),
            }
            self.fuel = self.fuel.checked_sub(1).ok_or(StuckKind::EndlessLoop)?;
            let instruction = self.machine.frame.instruction(self.program);
            outcome = match (instruction.shared, instruction.op.access()) {
                (Some(variable), Some((_, write))) => Ok(Flow::Pause(Pause::Shared { variable, write })),
                _ => self.execute(&instruction.op),
            };
        }
    }

    /// Finishes the instruction that the machine is paused at.
    fn take_answer(&mut self, answer: Answer) -> Result<Flow, Trap> {
        if answer.reply == Reply::Start {
            return self.open_frame();
        }
        match &self.machine.frame.instruction(self.program).op {
            Op::Task(operation) => self.take_reply(operation, answer),
            Op::Print | Op::Fault => self.pop().map(|_| Flow::Next),
            access => self.execute(access),
        }
    }

    fn execute(&mut self, op: &Op) -> Result<Flow, Trap> {
        match op {
            Op::Jump(target) => return Ok(Flow::Jump(*target)),
            Op::JumpIf(truth, target) => {
                return Ok(if (self.pop_int()? != 0) == *truth { Flow::Jump(*target) } else { Flow::Next });
            }
            Op::Call(routine) => return self.call(*routine),
            Op::Return => self.close_frame().ok_or(ILLEGAL)?,
            Op::Raise => return Err(Trap::Raise(self.pop()?)),
            Op::Print => return Ok(Flow::Pause(Pause::Print(self.top()?.text()?))),
            Op::Fault => return Ok(Flow::Pause(Pause::Fault(self.top()?.text()?))),
            Op::Task(operation) => return self.request(operation),

            Op::Pass => {}
            Op::Pop => drop(self.pop()?),
            Op::Swap => {
                let [under, top] = self.operands()?;
                self.machine.stack.extend([top, under]);
            }
            Op::Unpack => {
                let record = self.pop()?;
                self.machine.stack.extend_from_slice(record.parts());
            }
            Op::Bounds(dimension) => {
                let Bounds { low, high } = *self.pop()?.shape().get(*dimension).ok_or(ILLEGAL)?;
                self.machine.stack.extend([Value::Int(low), Value::Int(high)]);
            }
            Op::Require(reason) => {
                if self.pop_int()? == 0 {
                    return Err(Trap::Check(reason));
                }
            }
            Op::Initialise(variable) | Op::Store(variable) => self.set(*variable)?,
            Op::Write(_) => self.write()?,
            Op::Forget(first) => self.forget(*first)?,
            _ => {
                let result = self.evaluate(op)?;
                self.machine.stack.push(result);
            }
        }
        Ok(Flow::Next)
    }

    /// Runs an operation that has one result.
    fn evaluate(&mut self, op: &Op) -> Result<Value, Trap> {
        Ok(match op {
            Op::Push(value) => value.clone(),
            Op::Duplicate => self.top()?.clone(),
            Op::Load(variable) => self.get(*variable)?,
            Op::Address(variable) => self.address(*variable)?,
            Op::Read(_) | Op::Peek(_) => self.read()?,
            Op::Allocate => self.allocate()?,
            Op::NotNull => match self.pop()? {
                Value::Null => return Err(Trap::Check("access check failed")),
                pointer => pointer,
            },
            Op::Field(position) => self.field(*position)?,
            Op::Index => self.index()?,
            Op::Slice => self.slice()?,
            Op::Slide(dimensions) => self.slide(*dimensions)?,
            Op::Binary(operator, domain) => {
                let [left, right] = self.operands()?;
                operator.apply(*domain, &left, &right)?
            }
            Op::Unary(operator, domain) => operator.apply(*domain, &self.pop()?)?,
            Op::Convert(from, to) => to.convert(*from, &self.pop()?)?,
            Op::Compare(comparison) => {
                let [left, right] = self.operands()?;
                self.burn(left.size()?);
                comparison.apply(&left, &right)?.into()
            }
            Op::Within => {
                let [value, low, high] = self.operands()?;
                within(&value, &low, &high)?.into()
            }
            Op::CheckRange => {
                let [value, low, high] = self.operands()?;
                if value != Value::Unset && !within(&value, &low, &high)? {
                    return Err(Trap::Check("range check failed"));
                }
                value
            }
            Op::Image(format) => Value::string(&format.image(&self.pop()?, self.program)?),
            Op::Decimal => {
                let [number, aft, exp] = self.operands()?;
                let width = |field: Value| field.int().map(|width| width.clamp(0, 255) as usize);
                self.burn(1000);
                Value::string(image::decimal(&number, width(aft)?, width(exp)?)?.as_bytes())
            }
            Op::Position => Value::string(self.position().as_bytes()),
            Op::Occurrence => {
                let [exception, message] = self.operands()?;
                let position = || Value::string(self.position().as_bytes());
                self.occurrence(exception, if message == Value::Null { position() } else { message })
            }
            Op::CurrentTask => Value::Task(self.machine.task),
            Op::Master(depth) => self.master(*depth),
            _ => self.compose(op)?,
        })
    }

    /// Runs an operation that builds an array or a record.
    fn compose(&mut self, op: &Op) -> Result<Value, Trap> {
        let value = match op {
            Op::NewArray => Value::new_array(self.pop_bounds()?, Vec::new()),
            Op::Append | Op::Fill => return self.append(*op == Op::Fill),
            Op::Rebase => {
                let [mut array, low] = self.operands()?;
                array.slide(&[Bounds::starting_at(low.int()?, array.parts().len())?])?;
                array
            }
            Op::Concatenate => {
                let [left, right, limit] = self.operands()?;
                concatenate(left, right, limit.int()?)?
            }
            Op::Pack(count) => {
                let start = self.machine.stack.len().checked_sub(*count).ok_or(ILLEGAL)?;
                Value::new_record(self.machine.stack.split_off(start))
            }
            Op::Fix(count) => {
                let Value::Record(mut record) = self.pop()? else { return Err(ILLEGAL) };
                Arc::make_mut(&mut record).fixed = *count;
                Value::Record(record)
            }
            _ => return Err(ILLEGAL),
        };
        self.burn(value.size()?);
        Ok(value)
    }

    fn append(&mut self, fill: bool) -> Result<Value, Trap> {
        let [mut value, item] = self.operands()?;
        let array = value.array_mut()?;
        let (present, full) = (array.items.len(), array.bounds.length());
        let length = if fill { full } else { present + 1 };
        let size = item.size()?;
        if length > full {
            return Err(Trap::Check("length check failed"));
        } else if length.saturating_mul(size) > MAX_COMPONENTS {
            return Err(TOO_BIG);
        }
        array.items.resize(length, item);
        self.burn(size + length - present);
        Ok(value)
    }

    fn call(&mut self, id: RoutineId) -> Result<Flow, Trap> {
        let Self { machine, program, .. } = self;
        if machine.callers.len() >= MAX_CALL_DEPTH {
            return Err(Trap::Stuck(StuckKind::EndlessRecursion));
        }
        let routine = program.routine(id);
        let display = machine.frame.display.get(..routine.level).ok_or(ILLEGAL)?.to_vec();
        let base = machine.stack.len().checked_sub(routine.parameters).ok_or(ILLEGAL)? as u32;
        machine.frame.forget_dead(program);
        let callee = Frame { routine: id, pc: 0, base, locals: Vec::new(), display };
        machine.callers.push(std::mem::replace(&mut machine.frame, callee));
        self.open_frame()
    }

    fn open_frame(&mut self) -> Result<Flow, Trap> {
        let stored = self.program.routine(self.machine.frame.routine).stored.len();
        self.burn(stored);
        let variables = (stored > 0).then(|| Value::new_record(vec![Value::Unset; stored]));
        let cell = variables.map(|value| self.store.allocate(self.machine.task, value)).transpose()?;
        self.machine.frame.display.push(cell);
        Ok(Flow::Jump(0))
    }

    fn close_frame(&mut self) -> Option<()> {
        let caller = self.machine.callers.pop()?;
        std::mem::replace(&mut self.machine.frame, caller).release(self.machine.task, self.store);
        Some(())
    }

    /// Goes to the nearest handler. A task's own routine has one that takes everything.
    fn unwind(&mut self, occurrence: Value) {
        loop {
            let Machine { frame, stack, .. } = self.machine;
            if let Some(handler) = frame.instruction(self.program).handler {
                stack.truncate(frame.base as usize);
                stack.push(occurrence);
                frame.pc = handler;
                return;
            }
            self.close_frame().expect("a task's routine handles every exception");
        }
    }

    fn position(&self) -> String {
        self.program.position(self.machine.location(self.program))
    }

    fn occurrence(&self, exception: Value, message: Value) -> Value {
        Value::new_record(vec![exception, message, Value::Int(self.machine.location(self.program).0.into())])
    }

    /// An occurrence of an exception that the language raises.
    pub fn failure(&self, exception: Exception, reason: &str) -> Value {
        let message = format!("{} {reason}", self.position());
        self.occurrence(Value::Int(exception as i64), Value::string(message.as_bytes()))
    }

    /// Charges for work that grows with the size of a value.
    pub fn burn(&mut self, work: usize) {
        self.fuel = self.fuel.saturating_sub(work);
    }

    pub fn top(&self) -> Result<&Value, Trap> {
        self.machine.stack.last().ok_or(ILLEGAL)
    }

    pub fn pop(&mut self) -> Result<Value, Trap> {
        self.machine.stack.pop().ok_or(ILLEGAL)
    }

    pub fn pop_int(&mut self) -> Result<i64, Trap> {
        self.pop()?.int()
    }

    pub fn pop_bounds(&mut self) -> Result<Bounds, Trap> {
        let [low, high] = self.operands()?;
        Ok(Bounds { low: low.int()?, high: high.int()? })
    }

    /// Pops several values, in the order in which they were pushed.
    pub fn operands<const N: usize>(&mut self) -> Result<[Value; N], Trap> {
        let mut operands = [const { Value::Unset }; N];
        for operand in operands.iter_mut().rev() {
            *operand = self.pop()?;
        }
        Ok(operands)
    }
}

fn within(value: &Value, low: &Value, high: &Value) -> Result<bool, Trap> {
    Ok(value.order(low)?.is_ge() && value.order(high)?.is_le())
}

fn concatenate(mut left: Value, right: Value, limit: i64) -> Result<Value, Trap> {
    if left.parts().is_empty() {
        return Ok(right);
    }
    let array = left.array_mut()?;
    array.items.extend_from_slice(right.parts());
    array.bounds = Bounds::starting_at(array.bounds.low, array.items.len())?;
    if array.bounds.high > limit { Err(Trap::Check("range check failed")) } else { Ok(left) }
}
