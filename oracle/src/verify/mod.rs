//! Judges a recorded history: is there a legal run that could have left this record?
//!
//! The history is read once, and judged event by event. `docs/histories.md` defines the format.

mod check;
mod clock;
pub(crate) mod event;
mod fields;
mod judge;
mod lines;
pub(crate) mod mark;
pub(crate) mod recent;
mod spelling;
mod value;
mod verdict;

use std::io::BufRead;

use rendez_spec::{Profile, Queuing};

pub use self::check::Check;
use self::clock::Clock;
use self::event::Line;
use self::judge::{Judge, Refusal};
pub(crate) use self::lines::Lines;
use self::mark::Mark;
pub use self::verdict::{BadInput, Citation, Remark, Verdict, Violation};

/// How many lines after a violation are kept, for a report to show.
const LINES_AFTER: u64 = 6;

/// How to judge a history.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Overrides the profile in the history's header.
    pub profile: Option<Profile>,
    /// How many tasks it may name. Memory grows with them, and not with the number of events.
    pub max_tasks: usize,
    /// The run is over, so a caller that is left waiting is a violation.
    pub is_finished: bool,
}

impl Options {
    /// The command line's defaults.
    pub const DEFAULT: Self = Self { profile: None, max_tasks: 1_000_000, is_finished: false };
}

/// Where a history comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    File,
    /// It may never end, and may never have more to say.
    Pipe,
}

/// Judges a history up to its end, its first violation, or the limit on tasks.
pub fn verify(history: impl BufRead, options: Options) -> Result<Verdict, BadInput> {
    verify_watching(history, Source::File, options, |_| {})
}

/// The same, showing `watch` each event that is judged.
pub(crate) fn verify_watching(
    history: impl BufRead,
    source: Source,
    options: Options,
    watch: impl FnMut(&Mark),
) -> Result<Verdict, BadInput> {
    let mut reader = Reader { lines: Lines::new(history)?, clock: Some(Clock::default()), options };
    let (judge, end) = reader.judge(watch)?;
    let mut verdict = match end {
        End::OfInput => judge.verdict(None, options.is_finished),
        End::TooManyTasks(line) => {
            return Ok(Verdict { is_finished: options.is_finished, ..judge.no_verdict(line) });
        }
        End::Refused(line, refusal) => {
            let unjudged = reader.read_on(line, source);
            match refusal {
                Refusal::Illegal(violation) => {
                    Verdict { unjudged, ..judge.verdict(Some(*violation), options.is_finished) }
                }
                Refusal::Malformed(problem) => {
                    return reader.check_order(false).and(Err(BadInput { line, problem }));
                }
            }
        }
    };
    verdict.warnings.extend(reader.check_order(verdict.is_legal())?);
    Ok(verdict)
}

struct Reader<R> {
    lines: Lines<R>,
    /// There is none if the header vouches for the order of the lines.
    clock: Option<Clock>,
    options: Options,
}

/// Why judging has stopped, and at which line.
enum End {
    OfInput,
    TooManyTasks(u64),
    Refused(u64, Refusal),
}

impl<R: BufRead> Reader<R> {
    fn judge(&mut self, mut watch: impl FnMut(&Mark)) -> Result<(Judge, End), BadInput> {
        let Options { profile, max_tasks, .. } = self.options;
        let mut judge = Judge::new(profile.unwrap_or_default(), Queuing::default());
        let mut is_first = true;
        while let Some((line, text)) = self.lines.read()? {
            if text.is_empty() {
                continue;
            }
            let heard = match event::parse(text).map_err(|problem| BadInput { line, problem })? {
                Line::Header { profile: declared, queuing, is_ordered } if is_first => {
                    self.clock.take_if(|_| is_ordered);
                    judge = Judge::new(profile.unwrap_or(declared), queuing);
                    Ok(())
                }
                Line::Header { .. } => Err(Refusal::Malformed(
                    "a header must be the first line; give each history a file, and one header".into(),
                )),
                Line::Event(event) => {
                    self.clock.iter_mut().for_each(|clock| clock.hear(&event, line));
                    let mark = Mark { line, time: event.time, text: text.into() };
                    watch(&mark);
                    judge.hear(&event, mark)
                }
            };
            match heard {
                Err(refusal) => return Ok((judge, End::Refused(line, refusal))),
                Ok(()) if judge.task_count() > max_tasks => return Ok((judge, End::TooManyTasks(line))),
                Ok(()) => is_first = false,
            }
        }
        Ok((judge, End::OfInput))
    }

    fn check_order(self, is_legal: bool) -> Result<Option<Remark>, BadInput> {
        self.clock.map_or(Ok(None), |clock| clock.finish(is_legal))
    }

    /// Looks past a refused line, since the clock may yet show that the fault is in the order of the lines.
    /// Gives the first few events.
    fn read_on(&mut self, refused: u64, source: Source) -> Vec<Mark> {
        let (mut unjudged, mut line) = (Vec::new(), refused);
        loop {
            let clock =
                self.clock.as_ref().filter(|it| (1..=self.options.max_tasks).contains(&it.task_count()));
            let goes_on = match source {
                Source::File => clock.is_some() || line < refused + LINES_AFTER,
                Source::Pipe => clock.is_some_and(Clock::is_grouped),
            };
            let Some(Ok(Some((next, text)))) = goes_on.then(|| self.lines.read()) else {
                return unjudged;
            };
            line = next;
            if let Ok(Line::Event(event)) = event::parse(text) {
                self.clock.iter_mut().for_each(|clock| clock.hear(&event, line));
                if line <= refused + LINES_AFTER {
                    unjudged.push(Mark { line, time: event.time, text: text.into() });
                }
            }
        }
    }
}
