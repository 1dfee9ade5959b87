//! The interpreter: runs one task up to its next tasking request, print or shared access.
#![allow(missing_docs)]

mod pause;

pub use pause::{Answer, FUEL, MAX_CALL_DEPTH, MAX_CELLS, MAX_COMPONENTS, Pause, Stuck, StuckKind};
use rendez_spec::{Entry, Queuing, TaskId};

#[derive(Debug)]
pub struct Program(());
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location(u32);
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    pub file: &'a str,
    pub line: u32,
    pub text: &'a str,
}
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Machine(());
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Store(());
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Parcel(());

impl Program {
    pub fn queuing(&self) -> Queuing {
        unimplemented!()
    }
    pub fn reads_clock(&self) -> bool {
        unimplemented!()
    }
    pub fn entry_name(&self, _: Entry) -> String {
        unimplemented!()
    }
    pub fn place(&self, _: Location) -> Place<'_> {
        unimplemented!()
    }
    pub fn variable_name(&self, _: u32) -> &str {
        unimplemented!()
    }
    pub fn exception_text(&self, _: &Parcel) -> String {
        unimplemented!()
    }
}

impl Machine {
    pub fn main(_: &Program) -> Self {
        unimplemented!()
    }
    pub fn resume(&mut self, _: &Program, _: &mut Store, _: Answer) -> Result<Pause, Stuck> {
        unimplemented!()
    }
    pub fn spawn(&mut self, _: &Program, _: TaskId) -> Self {
        unimplemented!()
    }
    pub fn location(&self, _: &Program) -> Location {
        unimplemented!()
    }
    pub fn name(&self, _: &Program) -> String {
        unimplemented!()
    }
    pub fn discard(&mut self, _: &mut Store) {
        unimplemented!()
    }
}
