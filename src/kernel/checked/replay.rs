//! Repeats one execution.
//!
//! A *turn* is what a thread does from one place where the checker may switch to the next. An execution leaves a
//! trail of whose turns they were, and of the answers to its choices. In a replay, each thread waits for its turn.

use std::collections::VecDeque;
use std::fmt::{self, Write};
use std::string::String;
use std::task::Waker;
use std::vec::Vec;
use std::{env, iter};

use super::{Backend, Failure, searching, world};

pub const VARIABLE: &str = "RENDEZ_REPLAY";

/// More turns than any execution is given.
const LONGEST: usize = 10_000_000;

/// As text, a turn is a thread's letter, with a count if it has several in a row, and an answer follows a dot:
/// `a5b2a.1.0`. From the 27th on, a thread has a `Z` before its letter for each 26.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trail {
    pub turns: Vec<usize>,
    pub answers: Vec<usize>,
}

impl fmt::Display for Trail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for run in self.turns.chunk_by(usize::eq) {
            f.write_str(&"Z".repeat(run[0] / 26))?;
            f.write_char(char::from(b'a' + (run[0] % 26) as u8))?;
            if run.len() > 1 {
                write!(f, "{}", run.len())?;
            }
        }
        self.answers.iter().try_for_each(|answer| write!(f, ".{answer}"))
    }
}

impl Trail {
    fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split('.');
        let (mut rest, mut turns) = (parts.next()?, Vec::new());
        while !rest.is_empty() {
            let from_letter = rest.trim_start_matches('Z');
            let letter = from_letter.bytes().next().filter(u8::is_ascii_lowercase)?;
            let thread = 26 * (rest.len() - from_letter.len()) + usize::from(letter - b'a');
            rest = from_letter[1..].trim_start_matches(|it: char| it.is_ascii_digit());
            let digits = &from_letter[1..from_letter.len() - rest.len()];
            let count = if digits.is_empty() { 1 } else { digits.parse().ok()? };
            turns.extend(iter::repeat_n(thread, Some(count).filter(|&it| it <= LONGEST - turns.len())?));
        }
        Some(Self { turns, answers: parts.map(|answer| answer.parse().ok()).collect::<Option<_>>()? })
    }
}

/// What is left of a trail that is being followed. When it is used up, the threads run freely.
#[derive(Clone)]
pub struct Guide {
    turns: VecDeque<usize>,
    answers: VecDeque<usize>,
    waiting: Vec<(usize, Waker)>,
}

impl Guide {
    /// The replay that the user has asked for.
    ///
    /// # Panics
    ///
    /// If that is not one that a report has printed.
    pub fn from_environment() -> Option<Self> {
        let text = env::var_os(VARIABLE).filter(|text| !text.is_empty())?;
        let Some(Trail { turns, answers }) = text.to_str().and_then(|text| Trail::parse(text.trim())) else {
            panic!(
                "{VARIABLE} is {text:?}, which is not a schedule: copy it from the last line of a failure"
            );
        };
        Some(Self { turns: turns.into(), answers: answers.into(), waiting: Vec::new() })
    }

    pub(super) fn answer(&mut self, count: usize) -> Option<usize> {
        Some(self.answers.pop_front().filter(|&answer| answer < count).unwrap_or(0))
    }

    fn is_due(&self, thread: usize) -> bool {
        self.turns.front().is_none_or(|&next| next == thread)
    }

    /// Whether the guide itself brought `failure` about, by holding back a thread for a turn that never came.
    pub(super) fn caused(&self, failure: &Failure) -> bool {
        matches!(failure, Failure::Deadlock) && !self.waiting.is_empty()
    }

    /// What a check says when the replay does not fail.
    pub fn excuse(checker: &str) -> String {
        std::format!("rendez::{checker}: {VARIABLE} leads to no failure here, so the whole check is run")
    }
}

/// Wakes the thread whose turn is next. To be called before `me` blocks or ends.
pub(super) fn pass_turn(me: usize) {
    let due: Vec<_> = world(|world| {
        let Some(guide) = &mut world.guide else { return Vec::new() };
        let waiting = core::mem::take(&mut guide.waiting).into_iter().filter(|(thread, _)| *thread != me);
        let (due, waiting) = waiting.partition(|(thread, _)| guide.is_due(*thread));
        guide.waiting = waiting;
        due
    });
    due.into_iter().for_each(|(_, waker)| waker.wake());
}

fn await_turn<B: Backend>(me: usize) {
    let is_due = || world(|world| world.guide.as_ref().is_none_or(|guide| guide.is_due(me)));
    if !is_due() {
        B::block(|waker| {
            pass_turn(me);
            is_due() || {
                world(|world| {
                    world.guide.iter_mut().for_each(|guide| guide.waiting.push((me, waker.clone())))
                });
                false
            }
        });
    }
}

/// Starts a turn. To be called wherever the checker may have switched threads.
pub(super) fn resumed<B: Backend>(me: usize) {
    if searching::<B>() {
        await_turn::<B>(me);
        world(|world| {
            world.guide.as_mut().map(|guide| guide.turns.pop_front());
            world.trail.turns.push(me);
        });
    }
}

/// Starts a turn with `switch`, whose effect belongs to that turn.
pub(super) fn in_turn<B: Backend>(me: usize, switch: impl FnOnce()) {
    await_turn::<B>(me);
    switch();
    resumed::<B>(me);
}

#[cfg(test)]
mod tests {
    use std::string::ToString;
    use std::vec;

    use super::Trail;

    #[test]
    fn a_trail_is_read_as_it_was_written() {
        let trail = Trail { turns: vec![0, 0, 0, 1, 25, 26, 26, 53], answers: vec![1, 0, 12] };
        assert_eq!(trail.to_string(), "a3bzZa2ZZb.1.0.12");
        assert_eq!(Trail::parse("a3bzZa2ZZb.1.0.12"), Some(trail));
    }

    #[test]
    fn what_is_no_trail_is_refused() {
        for text in ["3a", "aZ", "A", "a.x", "a.", "é", "a b", "a99999999999999999999", "a9000000b9000000"] {
            assert_eq!(Trail::parse(text), None, "{text}");
        }
    }
}
