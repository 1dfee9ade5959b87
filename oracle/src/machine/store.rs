//! The memory outside any one machine: allocated objects, and variables that other calls can reach.
//!
//! A cell's name is not given out again while anything refers to it, so a dangling place finds nothing.

mod names;

use rendez_spec::TaskId;
use rustc_hash::FxHashSet;

use super::code::{RoutineId, Variable};
use super::value::{DANGLING, TOO_BIG, Trap};
use super::{MAX_CELLS, Value};
use names::Names;

/// Names one value in the store. Each task numbers its own, so the allocations of two tasks commute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    pub(super) creator: TaskId,
    number: u32,
}

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Origin {
    /// The stored variables of one call of this routine, as a record.
    Frame(RoutineId),
    /// One variable, which has a cell to itself.
    Variable(Variable),
    /// An allocated object, with its number if it is shared.
    Heap(Option<u32>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Occupant {
    cell: Cell,
    origin: Origin,
    value: Value,
}

/// Everything that more than one task might reach.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Store {
    /// In rising order of their cells.
    occupants: Vec<Occupant>,
    taken: Names,
    /// How many characters the last line of output has so far, if the program can ask.
    pub(super) column: usize,
}

impl Store {
    /// Puts a value in the creator's lowest free cell.
    pub(super) fn allocate(&mut self, creator: TaskId, origin: Origin, value: Value) -> Result<Cell, Trap> {
        let start = self.occupants.partition_point(|it| it.cell.creator < creator);
        if self.occupants.get(start + MAX_CELLS - 1).is_some_and(|it| it.cell.creator == creator) {
            return Err(TOO_BIG);
        }
        let cell = self.taken.take_lowest(creator);
        let position = self.occupants.partition_point(|it| it.cell < cell);
        self.occupants.insert(position, Occupant { cell, origin, value });
        Ok(cell)
    }

    /// Empties a cell to which nothing can refer any more.
    pub(super) fn free(&mut self, cell: Cell) {
        self.retire(cell);
        self.taken.remove(cell);
    }

    /// Empties a cell, and keeps its name out of use until a collection finds nothing that refers to it.
    pub(super) fn retire(&mut self, cell: Cell) {
        if let Ok(position) = self.position(cell) {
            self.occupants.remove(position);
        }
    }

    pub(super) fn origin(&self, cell: Cell) -> Result<Origin, Trap> {
        Ok(self.occupants[self.position(cell)?].origin)
    }

    pub(super) fn get(&self, cell: Cell) -> Result<&Value, Trap> {
        Ok(&self.occupants[self.position(cell)?].value)
    }

    pub(super) fn get_mut(&mut self, cell: Cell) -> Result<&mut Value, Trap> {
        let position = self.position(cell)?;
        Ok(&mut self.occupants[position].value)
    }

    fn position(&self, cell: Cell) -> Result<usize, Trap> {
        self.occupants.binary_search_by_key(&cell, |it| it.cell).or(Err(DANGLING))
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &Value> {
        self.occupants.iter().map(|it| &it.value)
    }

    /// The memory that it takes, without the components of its values.
    pub(super) fn table_bytes(&self) -> usize {
        self.occupants.capacity() * size_of::<Occupant>() + self.taken.bytes()
    }

    /// How many names are in use, or retired.
    pub fn names(&self) -> usize {
        self.taken.len()
    }

    /// Whether a collection might change it.
    pub fn may_hold_garbage(&self) -> bool {
        self.names() > self.occupants.len()
            || self.occupants.iter().any(|it| matches!(it.origin, Origin::Heap(_)))
    }

    /// Drops the objects and the retired names that cannot be reached from `roots`, which must be all the cells
    /// that any machine or parcel refers to.
    pub fn collect(&mut self, mut roots: Vec<Cell>) {
        let mut reached = FxHashSet::default();
        while let Some(cell) = roots.pop() {
            if reached.insert(cell)
                && let Ok(value) = self.get(cell)
            {
                value.visit_cells(&mut |next| roots.push(next));
            }
        }
        self.occupants.retain(|it| reached.contains(&it.cell));
        let mut names = Vec::from_iter(reached);
        names.sort_unstable();
        self.taken = Names::of(names);
    }
}
