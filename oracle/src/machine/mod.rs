//! The interpreter: runs one task up to its next tasking request, print or shared access.
//!
//! It knows no Ada syntax and schedules nothing. The explorer answers its pauses from the model, and the
//! runner from the reference. Machines and stores are canonical: two that can only behave alike from here
//! on should compare equal, so a paused machine holds no variable that it will not read again.

mod access;
mod calculate;
mod calls;
pub mod code;
mod compose;
pub mod effect;
mod image;
mod link;
mod memory;
pub mod number;
mod pause;
mod program;
mod scales;
mod step;
mod store;
mod tasking;
mod value;
mod watch;

use std::sync::Arc;

use rendez_spec::TaskId;

pub use access::{Access, Footprint};
use code::{Instruction, RoutineId};
pub use image::Format;
pub use link::Draft;
use link::Home;
pub use pause::{Answer, FUEL, MAX_CALL_DEPTH, MAX_CELLS, MAX_COMPONENTS, Pause, Stuck, StuckKind};
pub use program::{EntryName, Exception, Line, Location, Place, Program};
pub use scales::{Room, Scales};
pub use store::{Cell, Store};
pub use value::Value;

/// One task's calls in progress and operand stack.
///
/// The operands of a pause stay on the stack until it is answered, so equal machines are at equal pauses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Machine {
    task: TaskId,
    name: Arc<str>,
    /// The innermost call.
    frame: Frame,
    /// The calls that wait for it, outermost first.
    callers: Vec<Frame>,
    stack: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Frame {
    routine: RoutineId,
    pc: u32,
    /// How much of the operand stack belongs to callers.
    base: u32,
    /// Variables that only this call can reach. Trailing unset ones are left off.
    locals: Vec<Value>,
    /// For each enclosing routine and then this one, the cell that holds its other variables, if it has any.
    display: Vec<Option<Cell>>,
}

/// What crosses a rendezvous: the parameters going in or coming back, or an exception occurrence.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parcel(Value);

impl Parcel {
    /// Whether it is a list of no parameters.
    pub fn is_empty(&self) -> bool {
        self.0.parts().is_empty()
    }

    /// The cells that it refers to.
    pub fn cells(&self) -> Vec<Cell> {
        let mut cells = Vec::new();
        self.0.visit_cells(&mut |cell| cells.push(cell));
        cells
    }
}

impl Machine {
    /// The environment task. Resume it first with [`Reply::Start`](rendez_spec::Reply::Start).
    pub fn main(program: &Program) -> Self {
        Self::new(TaskId::MAIN, program.main.as_str().into(), RoutineId::ENVIRONMENT, Vec::new(), Vec::new())
    }

    fn new(
        task: TaskId,
        name: Arc<str>,
        routine: RoutineId,
        display: Vec<Option<Cell>>,
        arguments: Vec<Value>,
    ) -> Self {
        let frame = Frame { routine, pc: 0, base: 0, locals: Vec::new(), display };
        Self { task, name, frame, callers: Vec::new(), stack: arguments }
    }

    /// Takes the answer to the last pause, and runs to the next one.
    pub fn resume(
        &mut self,
        program: &Program,
        store: &mut Store,
        answer: Answer,
        room: Option<Room<'_>>,
    ) -> Result<Pause, Stuck> {
        let result = step::Run::new(self, program, store, room).resume(answer);
        result.map_err(|kind| Stuck { location: self.location(program), kind })
    }

    /// The statement that it is paused at. Inside a built-in package, that is the user's call.
    pub fn location(&self, program: &Program) -> Location {
        self.frames().rev().find_map(|frame| frame.instruction(program).location).unwrap_or_default()
    }

    /// The instruction that it is paused at.
    pub fn instruction<'p>(&self, program: &'p Program) -> &'p Instruction {
        self.frame.instruction(program)
    }

    /// The task's name as declared; for an allocated task, its type's.
    pub fn name(&self, _: &Program) -> String {
        self.name.to_string()
    }

    /// The routine and instruction of each call in progress, outermost first. All but the last are at
    /// their calls.
    pub fn positions(&self) -> impl DoubleEndedIterator<Item = (RoutineId, u32)> {
        self.frames().map(|frame| (frame.routine, frame.pc))
    }

    /// Frees what the task's calls hold in the store. Call it once the task has terminated.
    pub fn discard(&mut self, program: &Program, store: &mut Store) {
        for frame in self.callers.iter_mut().chain([&mut self.frame]) {
            frame.release(program, store);
        }
    }

    /// The cells that it refers to, some more than once.
    pub fn cells(&self) -> Vec<Cell> {
        let mut cells: Vec<Cell> =
            self.frames().flat_map(|frame| &frame.display).flatten().copied().collect();
        let values = self.frames().flat_map(|frame| &frame.locals).chain(&self.stack);
        values.for_each(|value| value.visit_cells(&mut |cell| cells.push(cell)));
        cells
    }

    fn frames(&self) -> impl DoubleEndedIterator<Item = &Frame> {
        self.callers.iter().chain([&self.frame])
    }
}

impl Frame {
    fn instruction<'p>(&self, program: &'p Program) -> &'p Instruction {
        &program.routine(self.routine).code[self.pc as usize]
    }

    /// Frees this call's own cell. A task that never started has none: its display ends with its parent's.
    fn release(&mut self, program: &Program, store: &mut Store) {
        let routine = program.routine(self.routine);
        let Some(cell) = self.display.get_mut(routine.level).and_then(Option::take) else { return };
        if !routine.may_dangle {
            return store.free(cell);
        }
        let slots = routine.stored.iter().zip(store.get(cell).map_or(&[][..], Value::parts));
        let boxed =
            slots.filter(|(variable, _)| matches!(program.homes[variable.index()], Home::Boxed { .. }));
        let cells: Vec<Cell> = boxed.filter_map(|(_, place)| place.cell()).chain([cell]).collect();
        cells.into_iter().for_each(|cell| store.retire(cell));
    }

    fn forget_dead(&mut self, program: &Program) {
        let live = self.instruction(program).live;
        for (slot, value) in self.locals.iter_mut().enumerate() {
            if !live.contains(slot) {
                *value = Value::Unset;
            }
        }
        while self.locals.pop_if(|value| *value == Value::Unset).is_some() {}
    }
}
