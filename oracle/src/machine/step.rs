//! The interpreter's loop: control flow, exceptions, and operations on values.

use rendez_spec::Reply;

use super::code::{Instruction, Op};
use super::value::{Bounds, ILLEGAL, Trap};
use super::{Answer, Exception, FUEL, Machine, Pause, Program, Room, Store, StuckKind, Value};

/// A machine between two pauses.
pub(super) struct Run<'a> {
    pub machine: &'a mut Machine,
    pub program: &'a Program,
    pub store: &'a mut Store,
    pub fuel: usize,
    room: Option<Room<'a>>,
    /// The fuel at which its memory is next held against its room.
    next_weighing: usize,
}

/// Where control goes after an instruction.
pub(super) enum Flow {
    Next,
    Jump(u32),
    Pause(Pause),
}

impl<'a> Run<'a> {
    pub fn new(
        machine: &'a mut Machine,
        program: &'a Program,
        store: &'a mut Store,
        room: Option<Room<'a>>,
    ) -> Self {
        Self { machine, program, store, fuel: FUEL, room, next_weighing: next_weighing(FUEL, room) }
    }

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
            if self.fuel < self.next_weighing {
                self.weigh()?;
            }
            outcome = self.begin(self.machine.frame.instruction(self.program));
        }
    }

    /// Checks that it is still within its room, and says when to look again.
    fn weigh(&mut self) -> Result<(), StuckKind> {
        self.next_weighing = next_weighing(self.fuel, self.room);
        let fits = self.room.is_none_or(|room| room.holds(self.machine, self.store));
        if fits { Ok(()) } else { Err(StuckKind::OutOfRoom) }
    }

    fn begin(&mut self, instruction: &Instruction) -> Result<Flow, Trap> {
        if let Some(footprint) = &instruction.footprint
            && let Some(access) = self.access(&instruction.op, footprint)?
        {
            return Ok(Flow::Pause(Pause::Shared(access.into())));
        }
        self.execute(&instruction.op)
    }

    /// Finishes the instruction that the machine is paused at.
    fn take_answer(&mut self, answer: Answer) -> Result<Flow, Trap> {
        if answer.reply == Reply::Start {
            return self.open_frame();
        }
        match &self.machine.frame.instruction(self.program).op {
            Op::Task(operation) => self.take_reply(operation, answer),
            Op::Print => self.printed().map(|()| Flow::Next),
            Op::Fault => self.pop().map(|_| Flow::Next),
            Op::Column => {
                self.machine.stack.push(Value::Int(self.store.column as i64));
                Ok(Flow::Next)
            }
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
            Op::CallClosure(arity) => return self.call_closure(*arity),
            Op::Dispatch(method, arity) => return self.dispatch(*method, *arity),
            Op::Return => self.finish_call()?,
            Op::Raise => return Err(Trap::Raise(self.pop()?)),
            Op::GiveUp => return Err(Trap::Stuck(StuckKind::GaveUp(self.top()?.text()?))),
            Op::Print => return Ok(Flow::Pause(Pause::Print(self.top()?.text()?))),
            Op::Column => return Ok(Flow::Pause(Pause::Column)),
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
                let Bounds { low, high } = self.bounds(*dimension)?;
                self.machine.stack.extend([Value::Int(low), Value::Int(high)]);
            }
            Op::Require(reason) => {
                if self.pop_int()? == 0 {
                    return Err(Trap::Check(reason));
                }
            }
            Op::Initialise(variable) | Op::Store(variable) => {
                let value = self.pop()?;
                self.set(*variable, value)?;
            }
            Op::Write => self.write(Value::assign)?,
            Op::Install => self.write(|part, new| {
                *part = new;
                Ok(())
            })?,
            Op::Forget(variables) => variables.iter().try_for_each(|&variable| self.forget(variable))?,
            Op::Free => self.free()?,
            Op::Enlist(variable) => self.change_list(*variable, Vec::push)?,
            Op::Delist(variable) => self.change_list(*variable, |items, item| {
                if let Some(position) = items.iter().rposition(|other| *other == item) {
                    items.remove(position);
                }
            })?,
            _ => {
                let result = self.evaluate(op)?;
                self.machine.stack.push(result);
            }
        }
        Ok(Flow::Next)
    }

    /// Runs an operation that has one result.
    fn evaluate(&mut self, op: &Op) -> Result<Value, Trap> {
        match op {
            Op::Push(value) => Ok(value.clone()),
            Op::Duplicate => self.top().cloned(),
            Op::Load(variable) => self.get(*variable),
            Op::Address(variable) => self.address(*variable),
            Op::Read | Op::Peek => self.read(),
            Op::Allocate => self.allocate(),
            Op::NotNull => match self.pop()? {
                Value::Null => Err(Trap::Check("access check failed")),
                pointer => Ok(pointer),
            },
            Op::IsSet => Ok((self.pop()? != Value::Unset).into()),
            Op::IsPlace => Ok(matches!(self.pop()?, Value::Reference(_)).into()),
            Op::Field(position) => self.field(*position),
            Op::Index => self.index(),
            Op::Slice => self.slice(),
            Op::Slide(dimensions) => self.slide(*dimensions),
            Op::Constrained => self.constrained(),
            Op::Rebase => self.rebase(),
            Op::NewArray => Ok(Value::new_array(self.pop_bounds()?, Vec::new())),
            Op::Append => self.append(false),
            Op::Fill => self.append(true),
            Op::Concatenate => self.concatenate(),
            Op::Pack(count) => self.pack(*count),
            Op::Mould(mould) => self.mould(*mould),
            Op::Retag(count) => self.retag(*count),
            Op::Replace(position) => self.replace(*position),
            Op::Closure(routine) => self.closure(*routine),
            Op::Tag(tag) => self.tag(*tag),
            Op::Descends(ancestor) => {
                Ok(self.program.tag(self.pop()?.tag()?.id).ancestors.contains(ancestor).into())
            }
            Op::Position => Ok(Value::string(self.position().as_bytes())),
            Op::Occurrence => {
                let [exception, message] = self.operands()?;
                let position = || Value::string(self.position().as_bytes());
                Ok(self.occurrence(exception, if message == Value::Null { position() } else { message }))
            }
            Op::CurrentTask => Ok(Value::Task(self.machine.task)),
            Op::Master(depth) => Ok(self.master(*depth)),
            _ => self.calculate(op),
        }
    }

    /// Takes what has been printed off the stack.
    fn printed(&mut self) -> Result<(), Trap> {
        let text = self.pop()?;
        if self.program.counts_columns {
            let last_line = text.parts().iter().rev().position(|item| *item == Value::Int(b'\n'.into()));
            self.store.column = last_line.unwrap_or(self.store.column + text.parts().len());
        }
        Ok(())
    }

    fn position(&self) -> String {
        self.program.position(self.machine.location(self.program))
    }

    pub fn occurrence(&self, exception: Value, message: Value) -> Value {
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

    pub fn pop_many(&mut self, count: usize) -> Result<Vec<Value>, Trap> {
        let start = self.machine.stack.len().checked_sub(count).ok_or(ILLEGAL)?;
        Ok(self.machine.stack.split_off(start))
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

/// A unit of fuel pays for about one component, so half the room can fill between two weighings.
fn next_weighing(fuel: usize, room: Option<Room<'_>>) -> usize {
    const LEAST_INTERVAL: usize = 1 << 16;
    room.map_or(0, |room| fuel.saturating_sub((room.bytes / 2 / size_of::<Value>()).max(LEAST_INTERVAL)))
}
