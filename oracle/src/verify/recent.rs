//! The last events of a history, kept only to explain a verdict.

use std::collections::VecDeque;

use super::event::{Action, Fate};
use super::mark::Mark;

const MOST_EVENTS: usize = 4096;
const MOST_BYTES: usize = 8 << 20;

#[derive(Default)]
pub struct Recent {
    marks: VecDeque<Mark>,
    bytes: usize,
}

impl Recent {
    /// Adds an event, and hands those that it pushes out to `forget`.
    pub fn push(&mut self, mark: Mark, mut forget: impl FnMut(Mark)) {
        self.bytes += mark.text.len();
        self.marks.push_back(mark);
        while (self.marks.len() > MOST_EVENTS || self.bytes > MOST_BYTES)
            && let Some(oldest) = self.marks.pop_front()
        {
            self.bytes -= oldest.text.len();
            forget(oldest);
        }
    }

    /// Oldest first.
    pub fn marks(&self) -> impl DoubleEndedIterator<Item = &Mark> {
        self.marks.iter()
    }

    /// The last `call` event with this id.
    pub fn call(&self, wanted: u64) -> Option<&Mark> {
        self.marks.iter().rfind(|mark| matches!(mark.event().action, Action::Call { id, .. } if id == wanted))
    }

    /// The last `return` event with this id, and its result.
    pub fn result(&self, wanted: u64) -> Option<(&Mark, Fate)> {
        self.marks.iter().rev().find_map(|mark| match mark.event().action {
            Action::Return { id, result } if id == wanted => Some((mark, result)),
            _ => None,
        })
    }
}
