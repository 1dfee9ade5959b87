//! Finds which of a frame's slots may still be read at each instruction, so that a paused machine can drop
//! the others and compare equal to more of its kind.

use super::code::{Instruction, Op};
use super::program::Home;

/// A set of local slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slots([u128; 2]);

impl Slots {
    /// How many slots a frame can have. A routine's further variables go to the store.
    pub const CAPACITY: usize = 256;

    pub fn contains(self, slot: usize) -> bool {
        self.0[slot / 128] >> (slot % 128) & 1 == 1
    }

    fn set(&mut self, slot: usize, present: bool) {
        let word = &mut self.0[slot / 128];
        *word = *word & !(1 << (slot % 128)) | u128::from(present) << (slot % 128);
    }

    fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

pub fn mark(code: &mut [Instruction], homes: &[Home]) {
    let successors: Vec<_> =
        code.iter().zip(0..).map(|(instruction, pc)| instruction.successors(pc)).collect();
    let mut predecessors = vec![Vec::new(); code.len()];
    for (pc, targets) in successors.iter().enumerate() {
        targets.iter().for_each(|&target| predecessors[target as usize].push(pc));
    }
    let mut pending: Vec<_> = (0..code.len()).collect();
    while let Some(pc) = pending.pop() {
        let after = successors[pc].iter().map(|&target| code[target as usize].live);
        let mut live = after.fold(Slots::default(), Slots::union);
        // Writing a part needs the rest of the value, so only whole assignments end a life.
        let (variable, needed) = match code[pc].op {
            Op::Initialise(variable) | Op::Store(variable) => (Some(variable), false),
            Op::Load(variable) | Op::Enlist(variable) | Op::Delist(variable) => (Some(variable), true),
            _ => (None, false),
        };
        if let Some(Home::Local(slot)) = variable.map(|variable| homes[variable.index()]) {
            live.set(slot, needed);
        }
        if live != code[pc].live {
            code[pc].live = live;
            pending.extend(&predecessors[pc]);
        }
    }
}
