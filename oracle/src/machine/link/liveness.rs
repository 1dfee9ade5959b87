//! Finds which of a frame's slots may still be read at each instruction, so that a paused machine can drop
//! the others and compare equal to more of its kind.

use super::homes::Home;
use super::operands::Operands;
use crate::machine::code::Instruction;
use crate::machine::effect::{Memory, Touch};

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

    pub fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

/// The slots that may be read after the instruction at `pc`.
pub fn after(code: &[Instruction], pc: u32) -> Slots {
    code[pc as usize].successors(pc).map(|next| code[next as usize].live).fold(Slots::default(), Slots::union)
}

pub fn mark(code: &mut [Instruction], operands: &Operands, homes: &[Home]) {
    code.iter_mut().for_each(|instruction| instruction.live = Slots::default());
    // Going backwards, a sweep settles everything but what goes round one more loop.
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &pc in operands.order.visits.iter().rev() {
            let mut live = after(code, pc);
            let instruction = &mut code[pc as usize];
            if let Some((memory, touch)) = instruction.op.effect().touches {
                // Writing through a place needs the rest of the value, so only whole assignments end a life.
                let ends = matches!(
                    (memory, touch),
                    (Memory::Variables(_), Touch::Make | Touch::Replace | Touch::Forget)
                );
                for variable in operands.named(pc, memory) {
                    if let Home::Local(slot) = homes[variable.index()] {
                        live.set(slot, !ends);
                    }
                }
            }
            changed |= std::mem::replace(&mut instruction.live, live) != live;
        }
    }
}
