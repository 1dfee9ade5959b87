//! A whole program, ready to run, and the names that reports need.

use std::path::Path;
use std::sync::Arc;

use rendez_spec::{Entry, Queuing};
use rustc_hash::FxHashMap;

use super::access::SharedObject;
use super::code::{Op, Routine, RoutineId, Tag, TagId, Tasking};
use super::effect::{Callee, Concern};
use super::link::{Declaration, Home, Steps};
use super::{Format, Parcel, Value};

/// The code of every task and subprogram. It never changes once it is linked.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(super) main: String,
    pub(super) queuing: Queuing,
    pub(super) routines: Vec<Routine>,
    pub(super) entries: Vec<EntryName>,
    pub(super) exceptions: Vec<String>,
    pub(super) lines: Vec<Line>,
    pub(super) tags: Vec<Tag>,
    pub(super) remarks: Vec<String>,
    pub(super) variables: Vec<Declaration>,
    pub(super) homes: Vec<Home>,
    pub(super) steps: Steps,
    pub(super) shared_objects: Vec<SharedObject>,
    /// For each variable, its position in `shared_objects`.
    pub(super) shared_variables: Vec<Option<u32>>,
    pub(super) indirect_callees: FxHashMap<Callee, Vec<RoutineId>>,
    pub(super) has_like_tasks: bool,
    /// Whether it has an [`Op::Column`].
    pub(super) counts_columns: bool,
}

/// Names a source line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location(pub u32);

/// What a [`Location`] stands for.
#[derive(Clone, Debug)]
pub struct Line {
    /// The file's name as it was given.
    pub file: Arc<str>,
    /// Counted from 1.
    pub number: u32,
    /// Without its indentation.
    pub text: String,
}

/// A source line, for a report.
#[derive(Clone, Copy, Debug)]
pub struct Place<'a> {
    /// The file's name as it was given.
    pub file: &'a str,
    /// Counted from 1.
    pub line: u32,
    /// Without its indentation.
    pub text: &'a str,
}

/// How an entry is written.
#[derive(Clone, Debug)]
pub struct EntryName {
    /// As declared.
    pub name: String,
    /// How its index is written, if it is a family.
    pub index: Format,
}

/// The exceptions that the machine knows by number. A program's own come after them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Exception {
    None,
    Constraint,
    Program,
    Storage,
    Tasking,
    Assertion,
}

impl Program {
    /// The queuing policy of its entries.
    pub fn queuing(&self) -> Queuing {
        self.queuing
    }

    /// Whether any task may read the clock.
    pub fn reads_clock(&self) -> bool {
        self.ops().any(|op| *op == Op::Task(Tasking::Clock))
    }

    /// Whether any task may read the clock, or wait for a date.
    pub fn uses_clock(&self) -> bool {
        self.ops().any(|op| op.effect().uses_clock)
    }

    /// Whether any instruction concerns other tasks in this way.
    pub fn has(&self, concern: Concern) -> bool {
        self.ops().any(|op| op.effect().concern == Some(concern))
    }

    /// Whether two tasks may have one body.
    pub fn has_like_tasks(&self) -> bool {
        self.has_like_tasks
    }

    /// Whether it came from [`Self::with_every_access`].
    pub fn pauses_at_every_access(&self) -> bool {
        self.steps == Steps::EveryAccess
    }

    /// Every routine, in the order of their numbers.
    pub fn routines(&self) -> &[Routine] {
        &self.routines
    }

    /// One routine.
    pub fn routine(&self, id: RoutineId) -> &Routine {
        &self.routines[id.index()]
    }

    pub(super) fn tag(&self, id: TagId) -> &Tag {
        &self.tags[id.0 as usize]
    }

    /// What its reader should know beside a result, as sentences.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The routines that a call may run.
    pub fn callees<'a>(&'a self, callee: &'a Callee) -> &'a [RoutineId] {
        match callee {
            Callee::Routine(id) => std::slice::from_ref(id),
            Callee::Closure(_) | Callee::Method(..) => {
                self.indirect_callees.get(callee).map_or(&[], Vec::as_slice)
            }
        }
    }

    pub(super) fn ops(&self) -> impl Iterator<Item = &Op> {
        self.routines.iter().flat_map(|routine| &routine.code).map(|instruction| &instruction.op)
    }

    /// An entry as a program would write it: `Put`, or `Paint (Red)`.
    pub fn entry_name(&self, entry: Entry) -> String {
        let EntryName { name, index } = &self.entries[entry.name as usize];
        let Some(member) = entry.member else { return name.clone() };
        let image = match index {
            Format::Enumeration(literals) => literals.get(member as usize).cloned(),
            _ => index.image(&Value::Int(member), self).and_then(|image| Value::string(&image).text()).ok(),
        };
        format!("{name} ({})", image.unwrap_or_default().trim_start())
    }

    /// The source line of a location.
    pub fn place(&self, location: Location) -> Place<'_> {
        let line = &self.lines[location.0 as usize];
        Place { file: &line.file, line: line.number, text: &line.text }
    }

    /// A location as GNAT puts it in an exception's message: `main.adb:12`.
    pub(super) fn position(&self, location: Location) -> String {
        let Place { file, line, .. } = self.place(location);
        format!("{}:{line}", Path::new(file).file_name().unwrap_or_default().display())
    }

    /// How many numbers [`Access::object`](super::Access::object) uses. They start from zero.
    pub fn shared_variables(&self) -> usize {
        self.shared_objects.len()
    }

    /// The name of a shared object.
    pub fn variable_name(&self, object: u32) -> &str {
        let variable = self.shared_objects[object as usize].variable;
        variable.map_or("an allocated object", |variable| &self.variables[variable.index()].name)
    }

    /// The exception in a parcel, with its message and where it was raised.
    pub fn exception_text(&self, parcel: &Parcel) -> String {
        let [Value::Int(exception), message, Value::Int(location)] = parcel.0.parts() else {
            return "an exception".to_owned();
        };
        let name = self.exceptions.get(*exception as usize).and_then(|name| name.rsplit('.').next());
        let name = name.unwrap_or("an exception");
        let position = self.position(Location(*location as u32));
        let message = message.text().unwrap_or_default();
        match message.strip_prefix(&position).unwrap_or(&message).trim() {
            "" => format!("{name}, raised at {position}"),
            message => format!("{name} ({message}), raised at {position}"),
        }
    }
}
