//! Decides where each variable is kept.
//!
//! A variable stays in its frame if no other routine names it, and its place is only ever used on the spot. That
//! keeps it out of every other task's reach, and lets it be dropped as soon as it is dead.

use super::liveness::Slots;
use super::operands::{Datum, Operands, Source};
use super::{Declaration, Steps, instructions};
use crate::machine::code::{Routine, Variable};
use crate::machine::effect::{Gives, Memory, Touch};

/// Where a variable is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    /// No instruction reads it.
    Nowhere,
    /// In this slot of its routine's frame.
    Local(usize),
    /// In the store, in the cell of the enclosing routine at this level.
    Stored { level: usize, slot: usize },
    /// In a cell of its own, whose place is kept as a stored variable would be. Something may refer to it after
    /// its scope has ended, and must not find the variable of the next time round.
    Boxed { level: usize, slot: usize },
}

/// How the instructions mention a variable.
#[derive(Clone, Copy, Default)]
pub struct Mentions {
    pub addressed: bool,
    pub forgotten: bool,
    loaded: bool,
    by_other_routine: bool,
    /// Whether its place goes anywhere but straight to an access.
    escapes: bool,
}

pub fn mentions(routines: &[Routine], operands: &[Operands], variables: &[Declaration]) -> Vec<Mentions> {
    let mut all = vec![Mentions::default(); variables.len()];
    for (id, pc, effect) in instructions(routines, operands) {
        let operands = &operands[id.index()];
        if let Gives::Place(variable) = effect.gives {
            all[variable.index()].addressed = true;
            all[variable.index()].by_other_routine |= variables[variable.index()].owner != id;
        }
        if let Some((Memory::Variables(named), touch)) = effect.touches {
            for variable in named {
                let mentions = &mut all[variable.index()];
                mentions.loaded |= touch == Touch::Read;
                mentions.forgotten |= touch == Touch::Forget;
                mentions.by_other_routine |= variables[variable.index()].owner != id;
            }
        }
        let given_away = match (effect.gives, effect.touches) {
            (Gives::Operands(_), _) => &[],
            (Gives::Part(_), _) | (_, Some((Memory::Place, _))) => &operands.at(pc)[1..],
            _ => operands.at(pc),
        };
        escape(&mut all, operands, given_away);
    }
    for operands in operands {
        for source in &operands.sources {
            if let Source::Merge(inputs) = source {
                escape(&mut all, operands, inputs);
            }
        }
    }
    all
}

fn escape(all: &mut [Mentions], operands: &Operands, data: &[Datum]) {
    data.iter()
        .filter_map(|&datum| operands.root(datum))
        .for_each(|variable| all[variable.index()].escapes = true);
}

/// Gives each variable its home, and each routine its list of those in the store.
pub fn assign(
    routines: &mut [Routine],
    variables: &[Declaration],
    mentions: &[Mentions],
    steps: Steps,
) -> Vec<Home> {
    routines.iter_mut().for_each(|routine| routine.stored.clear());
    let mut locals = vec![0; routines.len()];
    let home = |((declaration, mentions), variable): ((&Declaration, &Mentions), Variable)| {
        let (owner, used) =
            (&mut routines[declaration.owner.index()], &mut locals[declaration.owner.index()]);
        let escapes = if steps == Steps::EveryAccess { mentions.addressed } else { mentions.escapes };
        if !mentions.loaded && !mentions.addressed {
            Home::Nowhere
        } else if escapes || mentions.by_other_routine || *used == Slots::CAPACITY {
            owner.stored.push(variable);
            Home::Stored { level: owner.level, slot: owner.stored.len() - 1 }
        } else {
            *used += 1;
            Home::Local(*used - 1)
        }
    };
    variables.iter().zip(mentions).zip((0..).map(Variable)).map(home).collect()
}
