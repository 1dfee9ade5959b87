//! Judges a recorded history: is there a legal run that could have left this record?
//!
//! The history is read once, and judged event by event. `docs/histories.md` defines the format.

pub(crate) mod event;
mod fields;
mod judge;
mod lines;
pub(crate) mod mark;
pub(crate) mod recent;
mod verdict;

use std::io::BufRead;

use rendez_spec::{Profile, Queuing};

use self::event::Line;
use self::judge::{Judge, Refusal};
pub(crate) use self::lines::Lines;
use self::mark::Mark;
pub use self::verdict::{BadInput, Check, Citation, Verdict, Violation};

/// How to judge a history.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Overrides the profile in the history's header.
    pub profile: Option<Profile>,
    /// How many tasks it may name. Memory grows with them, and not with the number of events.
    pub max_tasks: usize,
}

impl Options {
    /// The command line's defaults.
    pub const DEFAULT: Self = Self { profile: None, max_tasks: 1_000_000 };
}

/// Reads a history up to its end, its first violation, or the limit on tasks.
pub fn verify(history: impl BufRead, options: Options) -> Result<Verdict, BadInput> {
    verify_watching(&mut Lines::new(history), options, |_| {})
}

/// The same, showing `watch` each event that is read.
pub(crate) fn verify_watching(
    lines: &mut Lines<impl BufRead>,
    Options { profile, max_tasks }: Options,
    mut watch: impl FnMut(&Mark),
) -> Result<Verdict, BadInput> {
    let mut judge = Judge::new(profile.unwrap_or_default(), Queuing::default());
    let mut is_first = true;
    while let Some((line, text)) = lines.read()? {
        if text.is_empty() {
            continue;
        }
        let refuse = |problem| BadInput { line, problem };
        match event::parse(text).map_err(refuse)? {
            Line::Header { profile: declared, queuing } if is_first => {
                judge = Judge::new(profile.unwrap_or(declared), queuing);
            }
            Line::Header { .. } => {
                return Err(refuse("a header must be the first line; give each history a file".into()));
            }
            Line::Event(event) => {
                let mark = Mark { line, time: event.time, text: text.into() };
                watch(&mark);
                match judge.hear(&event, mark) {
                    Ok(()) if judge.task_count() > max_tasks => {
                        return Ok(Verdict { cut_off: Some(line), ..judge.verdict(None) });
                    }
                    Ok(()) => {}
                    Err(Refusal::Illegal(violation)) => return Ok(judge.verdict(Some(*violation))),
                    Err(Refusal::Malformed(problem)) => return Err(refuse(problem)),
                }
            }
        }
        is_first = false;
    }
    Ok(judge.verdict(None))
}
