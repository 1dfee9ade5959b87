//! Draws runs as one self-contained HTML page: a lane for each task, and a row for each step.
//!
//! A [`Report`] is plain data, and every string in it is shown as text. The page has no script and
//! fetches nothing.

mod history;
mod page;
mod scene;
mod schedule;

use std::path::Path;

use rendez_spec::Rule;

pub(crate) use self::history::Window;
use crate::explore::Phase;

/// One page.
#[derive(Debug, Default)]
pub struct Report {
    /// What was judged, such as `rendez explore main.adb`.
    pub title: String,
    /// The verdict, in a sentence.
    pub verdict: String,
    /// Whether that is good news.
    pub tone: Tone,
    /// Further lines under the verdict.
    pub details: Vec<String>,
    /// The runs that are drawn.
    pub traces: Vec<Trace>,
    /// Titled lists that follow them.
    pub lists: Vec<(String, Vec<String>)>,
}

/// The kind of a verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tone {
    /// Nothing is wrong.
    #[default]
    Fine,
    /// Something is.
    Wrong,
    /// A limit was reached first, or something is legal but deserves a look.
    Doubtful,
}

/// One run, or a part of one.
#[derive(Debug, Default)]
pub struct Trace {
    /// Where it leads.
    pub title: String,
    /// Whether that is a fault.
    pub tone: Tone,
    /// A remark under the title.
    pub note: String,
    /// What the steps' numbers count.
    pub unit: &'static str,
    /// The lanes' names. Steps name a lane by its position here.
    pub tasks: Vec<String>,
    /// The rows.
    pub steps: Vec<Step>,
}

/// One row.
#[derive(Debug, Default)]
pub struct Step {
    /// How many steps just before it are left out.
    pub omitted: u64,
    /// Its number, or its line in a history.
    pub number: Option<u64>,
    /// That line as it was recorded.
    pub record: String,
    /// The lane that takes it; none for the clock.
    pub task: Option<usize>,
    /// One word, drawn on that lane.
    pub tag: String,
    /// What that task does.
    pub words: String,
    /// The place in the program, and the text there.
    pub source: Option<(String, String)>,
    /// The rule that it follows, or breaks.
    pub rule: Option<Rule>,
    /// Its part in a fault.
    pub role: Role,
    /// The calls and replies that it makes.
    pub arrows: Vec<Arrow>,
    /// What each lane is doing afterwards. Empty if that is not known.
    pub phases: Vec<Phase>,
    /// The queues that have calls afterwards.
    pub queues: Vec<Queue>,
}

/// A step's part in a fault.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// None.
    #[default]
    Plain,
    /// It leads to the fault, as this says.
    Cause(String),
    /// It is the fault, as this says: a refused event, a failure, or a task blocked for ever.
    Fault(String),
    /// It comes after the fault.
    Unjudged,
}

/// An arrow between two lanes.
#[derive(Debug)]
pub struct Arrow {
    /// The lane at its tail.
    pub from: usize,
    /// The lane at its head.
    pub to: usize,
    /// What it stands for.
    pub kind: ArrowKind,
    /// A word or two above it.
    pub label: String,
}

/// What an arrow stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ArrowKind {
    /// A call or a requeue.
    Call,
    /// An acceptor takes a call that was made earlier.
    Taken,
    /// The end of a rendezvous.
    Reply,
    /// An exception, an abort, or a wait that never ends.
    Trouble,
}

/// The calls waiting at one entry.
#[derive(Debug, PartialEq, Eq)]
pub struct Queue {
    /// The owner and the entry, as in `Buffer.Put`.
    pub name: String,
    /// Each caller's name, first come first, and whether its call is known to have arrived.
    pub callers: Vec<(String, bool)>,
}

impl Report {
    /// Writes the page to a file.
    pub fn save(&self, path: &Path) -> Result<(), String> {
        std::fs::write(path, self.to_string())
            .map_err(|error| format!("cannot write {}: {error}", path.display()))
    }
}

/// Guards against a slip of the hand that would put the page in place of what it reports on.
pub fn refuse_to_overwrite(
    page: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), String> {
    let Ok(target) = page.canonicalize() else { return Ok(()) };
    match inputs.into_iter().any(|input| input.as_ref().canonicalize().is_ok_and(|input| input == target)) {
        true => Err(format!("--html would overwrite the input {}", page.display())),
        false => Ok(()),
    }
}
