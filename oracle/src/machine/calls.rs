//! Calls, direct or through a closure or a tag, and the two ways in which they end.

use std::sync::Arc;

use super::code::{Arity, Method, RoutineId, TagId};
use super::step::{Flow, Run};
use super::store::{Cell, Origin};
use super::value::{ILLEGAL, Scoped, Trap};
use super::{Frame, MAX_CALL_DEPTH, Machine, StuckKind, Value};

impl Run<'_> {
    pub fn call(&mut self, id: RoutineId) -> Result<Flow, Trap> {
        self.enter(id, self.display(self.program.routine(id).level)?.to_vec())
    }

    pub fn closure(&self, id: RoutineId) -> Result<Value, Trap> {
        let display = self.display(self.program.routine(id).level)?.into();
        Ok(Value::Closure(Arc::new(Scoped { id, display })))
    }

    pub fn tag(&self, id: TagId) -> Result<Value, Trap> {
        let display = self.display(self.program.tag(id).level)?.into();
        Ok(Value::Tag(Arc::new(Scoped { id, display })))
    }

    pub fn call_closure(&mut self, arity: Arity) -> Result<Flow, Trap> {
        match self.pop()? {
            Value::Closure(closure) => self.call_within(closure.id, &closure.display, arity),
            Value::Null => Err(Trap::Check("access check failed")),
            other => Err(other.unfit()),
        }
    }

    pub fn dispatch(&mut self, method: Method, arity: Arity) -> Result<Flow, Trap> {
        let operand = self.pop()?;
        let tag = operand.tag()?;
        let methods = &self.program.tag(tag.id).methods;
        let &(_, id) = methods.iter().find(|&&(other, _)| other == method).ok_or(ILLEGAL)?;
        self.call_within(id, &tag.display, arity)
    }

    /// The cells of the outermost routines around the running one.
    fn display(&self, levels: usize) -> Result<&[Option<Cell>], Trap> {
        self.machine.frame.display.get(..levels).ok_or(ILLEGAL)
    }

    fn call_within(&mut self, id: RoutineId, display: &[Option<Cell>], arity: Arity) -> Result<Flow, Trap> {
        let routine = self.program.routine(id);
        let display = display.get(..routine.level).filter(|_| routine.arity() == arity).ok_or(ILLEGAL)?;
        display.iter().flatten().try_for_each(|&cell| self.store.get(cell).map(drop))?;
        self.enter(id, display.to_vec())
    }

    fn enter(&mut self, id: RoutineId, display: Vec<Option<Cell>>) -> Result<Flow, Trap> {
        let Self { machine, program, .. } = self;
        let routine = program.routine(id);
        if machine.callers.len() >= MAX_CALL_DEPTH {
            return Err(Trap::Stuck(StuckKind::EndlessRecursion));
        } else if routine.code.is_empty() {
            return Err(ILLEGAL);
        }
        let base = machine.stack.len().checked_sub(routine.parameters).ok_or(ILLEGAL)? as u32;
        machine.frame.forget_dead(program);
        let callee = Frame { routine: id, pc: 0, base, locals: Vec::new(), display };
        machine.callers.push(std::mem::replace(&mut machine.frame, callee));
        self.open_frame()
    }

    pub fn open_frame(&mut self) -> Result<Flow, Trap> {
        let (task, id) = (self.machine.task, self.machine.frame.routine);
        let stored = self.program.routine(id).stored.len();
        self.burn(stored);
        let variables = (stored > 0).then(|| Value::new_record(vec![Value::Unset; stored]));
        let cell = variables.map(|value| self.store.allocate(task, Origin::Frame(id), value)).transpose()?;
        self.machine.frame.display.push(cell);
        Ok(Flow::Jump(0))
    }

    /// Returns. The analyses count on there being as many results as the routine declares.
    pub fn finish_call(&mut self) -> Result<(), Trap> {
        let Machine { frame, stack, .. } = &self.machine;
        if stack.len() != frame.base as usize + self.program.routine(frame.routine).results {
            return Err(Trap::Stuck(StuckKind::Undefined("a routine returns the wrong number of results")));
        }
        self.close_frame().ok_or(ILLEGAL)
    }

    fn close_frame(&mut self) -> Option<()> {
        let caller = self.machine.callers.pop()?;
        std::mem::replace(&mut self.machine.frame, caller).release(self.program, self.store);
        Some(())
    }

    /// Goes to the nearest handler. A task's own routine has one that takes everything.
    pub fn unwind(&mut self, occurrence: Value) {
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
}
