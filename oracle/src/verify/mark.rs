//! Bounds on the instants at which things took effect.
//!
//! A history never shows such an instant. It shows a record made before it, and perhaps one made after.

use std::rc::Rc;

use super::event::{self, Event, Line};

/// A line of the history. As a bound, it stands for "before this was recorded".
#[derive(Clone, Debug)]
pub struct Mark {
    pub line: u64,
    pub time: Option<u64>,
    pub text: Rc<str>,
}

impl Mark {
    /// Only the text is kept, as few events are ever looked at again.
    pub fn event(&self) -> Event<'_> {
        match event::parse(&self.text) {
            Ok(Line::Event(event)) => event,
            _ => unreachable!("a mark is made of a line that was parsed as an event"),
        }
    }

    /// Of this bound and one that may be known already, the one that says more.
    pub fn or_earlier<'a>(&'a self, other: Option<&'a Self>) -> &'a Self {
        other.filter(|other| other.line < self.line).unwrap_or(self)
    }
}

/// A lower bound: after a line was recorded, and not before the clock read `time`.
#[derive(Clone)]
pub struct After {
    pub mark: Mark,
    /// Zero unless an expiry has to pass first.
    pub time: u64,
}

impl After {
    pub fn new(mark: &Mark) -> Self {
        Self { mark: mark.clone(), time: 0 }
    }

    /// When a delay that starts after `mark` can have expired.
    pub fn expiry(mark: &Mark, timeout: Option<u64>) -> Self {
        let time = mark.time.zip(timeout).map_or(0, |(start, timeout)| start.saturating_add(timeout));
        Self { mark: mark.clone(), time }
    }

    /// Whether some instant lies after this bound and before that record.
    pub fn precedes(&self, record: &Mark) -> bool {
        self.mark.line < record.line && record.time.is_none_or(|time| self.time <= time)
    }

    /// Takes in another bound, and says whether that moved this one.
    pub fn raise(&mut self, other: &Self) -> bool {
        let moves = other.mark.line > self.mark.line || other.time > self.time;
        if other.mark.line > self.mark.line {
            self.mark = other.mark.clone();
        }
        self.time = self.time.max(other.time);
        moves
    }
}
