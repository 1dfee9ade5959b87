//! The long way: a plan in which every access to the store is a step, to hold the analysis of sharing against.
//!
//! It follows no value. An instruction that names a variable touches all of it, and one that takes a place may
//! touch any allocated object, and any variable whose place is ever taken.

use super::homes::{Home, Mentions};
use super::operands::Operands;
use super::{Plan, instructions};
use crate::machine::Program;
use crate::machine::access::{AccessKind, Footprint, Hazards, Reach, SharedObject};
use crate::machine::code::{RoutineId, Variable};
use crate::machine::effect::{Gives, Memory, Touch};

const ONLY_CLASS: usize = 0;

pub fn plan(program: &Program, operands: &[Operands], mentions: &[Mentions]) -> Plan {
    let mut plan = Plan { has_like_tasks: true, ..Plan::default() };
    let hazards = |mortal| Hazards { reads: true, writes: true, freed: true, mortal };
    for ((home, mentions), variable) in program.homes.iter().zip(mentions).zip((0..).map(Variable)) {
        let class = mentions.addressed.then_some(ONLY_CLASS);
        let object = SharedObject { variable: Some(variable), class, hazards: hazards(true) };
        let number = matches!(home, Home::Stored { .. }).then(|| plan.add_object(object));
        plan.variables.push(number);
        plan.dangling_variables.extend(mentions.addressed.then_some(variable));
    }
    plan.dangling_routines.extend((0..program.routines().len() as u32).map(RoutineId));
    let heap =
        plan.add_object(SharedObject { variable: None, class: Some(ONLY_CLASS), hazards: hazards(false) });
    for (id, pc, effect) in instructions(program.routines(), operands) {
        plan.sites.extend(matches!(effect.gives, Gives::Allocation).then_some((id, pc, heap)));
        let Some((memory, touch)) = effect.touches else { continue };
        let kind = match touch {
            Touch::Shape | Touch::Read => AccessKind::Read,
            Touch::Make | Touch::Replace | Touch::Change | Touch::Free => AccessKind::Write,
            // As with a return, the accesses that it may race with see to that, by being mortal.
            Touch::Forget => continue,
        };
        let reach = match memory {
            Memory::Variables(named) => plan.variables[named[0].index()].map(|object| Reach::Variable {
                object,
                path: Box::default(),
                strays: true,
            }),
            Memory::Place => Some(Reach::Class(ONLY_CLASS)),
        };
        plan.footprints.extend(reach.map(|reach| (id, pc, Footprint { kind, reach })));
    }
    plan
}
