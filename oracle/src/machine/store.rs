//! The memory outside any one machine: allocated objects, and variables that other calls can reach.

use rendez_spec::TaskId;

use super::value::{ILLEGAL, TOO_BIG, Trap};
use super::{MAX_CELLS, Value};

/// Names one value in the store. Each task numbers its own, so the allocations of two tasks commute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Cell {
    pub creator: TaskId,
    number: u32,
}

/// Everything that more than one task might reach.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Store {
    /// In rising order of their names.
    cells: Vec<(Cell, Value)>,
}

impl Store {
    /// Puts a value in the creator's lowest free cell.
    pub(super) fn allocate(&mut self, creator: TaskId, value: Value) -> Result<Cell, Trap> {
        let start = self.cells.partition_point(|(cell, _)| cell.creator < creator);
        // The creator's numbers equal their positions up to the first gap, and never again.
        let (mut taken, mut limit) = (0, self.cells.len() - start);
        while taken < limit {
            let middle = taken.midpoint(limit);
            if self.cells[start + middle].0 == (Cell { creator, number: middle as u32 }) {
                taken = middle + 1;
            } else {
                limit = middle;
            }
        }
        if taken >= MAX_CELLS {
            return Err(TOO_BIG);
        }
        let cell = Cell { creator, number: taken as u32 };
        self.cells.insert(start + taken, (cell, value));
        Ok(cell)
    }

    pub(super) fn free(&mut self, cell: Cell) {
        if let Ok(position) = self.position(cell) {
            self.cells.remove(position);
        }
    }

    pub(super) fn get(&self, cell: Cell) -> Result<&Value, Trap> {
        Ok(&self.cells[self.position(cell)?].1)
    }

    pub(super) fn get_mut(&mut self, cell: Cell) -> Result<&mut Value, Trap> {
        let position = self.position(cell)?;
        Ok(&mut self.cells[position].1)
    }

    fn position(&self, cell: Cell) -> Result<usize, Trap> {
        self.cells.binary_search_by_key(&cell, |(cell, _)| *cell).or(Err(ILLEGAL))
    }
}
