//! The third layer of the reader: from what a program means to the machine's instructions.
//!
//! It writes control flow and checks, and the cleanup that leaving a master takes. It knows nothing of how names
//! were found, and claims nothing about which memory tasks share: the machine works that out from the instructions.
//! Only the routines that the environment task can reach are written.

mod aggregates;
mod arithmetic;
mod assignment;
mod calls;
mod checks;
mod comparison;
mod defaults;
mod expressions;
mod finalization;
mod handlers;
mod images;
mod layout;
mod masters;
mod mechanism;
mod objects;
mod parameters;
mod primitives;
mod rendezvous;
mod routines;
mod statements;
mod tasks;
mod writer;

use std::collections::HashMap;

use rendez_spec::Queuing;

use super::diagnostic::{Error, Result};
use super::meaning::program::{
    ASSERTION_ERROR, CONSTRAINT_ERROR, ObjectId, PROGRAM_ERROR, Program, SubprogramId, TypeId,
};
use super::source::{Source, Span};
use crate::machine::code::Variable;
use crate::machine::{self, Draft, EntryName, Exception, Format, Location};

// An exception keeps its number, so the two layers must agree on those that both raise.
const _: () = assert!(
    CONSTRAINT_ERROR == Exception::Constraint as usize
        && PROGRAM_ERROR == Exception::Program as usize
        && ASSERTION_ERROR == Exception::Assertion as usize
);

struct Lowering<'p> {
    program: &'p Program,
    sources: &'p [Source],
    /// The program's command line and standard input.
    arguments: &'p [String],
    input: Option<&'p [u8]>,

    draft: Draft,
    routines: routines::Routines,
    layouts: layout::Layouts,
    /// The routine that is being written.
    code: writer::Writer,
    slots: HashMap<ObjectId, writer::Slot>,
    /// For each body that is declared ahead, whether it has been elaborated, and where that happens.
    elaboration: HashMap<SubprogramId, (Variable, Option<Span>)>,
    collections: HashMap<TypeId, masters::Collection>,
    hazards: finalization::Hazards,

    /// The declaration or statement at hand.
    span: Span,
    locations: HashMap<(usize, usize), Location>,
    instructions: usize,
    errors: Vec<Error>,
}

pub fn lower(
    program: &Program,
    sources: &[Source],
    arguments: &[String],
    input: Option<&[u8]>,
) -> Result<machine::Program, Vec<Error>> {
    let main = &program[SubprogramId::ENVIRONMENT];
    let mut draft = Draft::default();
    (draft.main, draft.exceptions, draft.remarks) =
        (main.name.clone(), program.exceptions.clone(), program.remarks.clone());
    draft.queuing = if program.priority_queuing { Queuing::Priority } else { Queuing::Fifo };
    for entry in &program.entries {
        let index = entry.family.as_ref().map_or(Format::Integer, |family| images::format(program, family));
        draft.entries.push(EntryName { name: entry.name.clone(), index });
    }
    let mut lowering = Lowering {
        program,
        sources,
        arguments,
        input,
        draft,
        routines: Default::default(),
        layouts: layout::Layouts::new(program),
        code: Default::default(),
        slots: HashMap::new(),
        elaboration: HashMap::new(),
        collections: HashMap::new(),
        hazards: Default::default(),
        span: main.span,
        locations: HashMap::new(),
        instructions: 0,
        errors: Vec::new(),
    };
    // The first location stands for any place that has none.
    lowering.location();
    lowering.write_all();
    lowering.refuse_hazards();
    if lowering.errors.is_empty() { Ok(lowering.draft.link()) } else { Err(lowering.errors) }
}

impl Lowering<'_> {
    fn refuse(&mut self, what: &str) {
        self.errors.push(self.span.unsupported(what));
    }
}
