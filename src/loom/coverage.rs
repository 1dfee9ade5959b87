//! What a check that passed has left out.

use std::fmt;
use std::vec::Vec;

/// The result of a check that found no failure. It is a proof only if it has no gaps.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// How often the program was run.
    pub executions: u64,
    /// What it could do on threads that the check may not have shown.
    pub gaps: Vec<Gap>,
}

/// One way in which a check falls short of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gap {
    /// The [`preemption_bound`](super::Checker::preemption_bound) was set to this.
    Preemptions(usize),
    /// The search reached its [`execution_bound`](super::Checker::execution_bound).
    Executions,
    /// A thread yielded more often than the [`yield_bound`](super::Checker::yield_bound), which is this.
    Polling(usize),
    /// The program reads the clock, whose values are only sampled: see
    /// [`late_readings`](super::Checker::late_readings).
    Clock,
    /// The program uses loom's own types, where loom misses some schedules.
    LoomTypes,
    /// A task ran while another unwound, and the two share `std::thread::panicking`.
    Unwinding,
}

impl Coverage {
    pub(super) fn add(&mut self, gap: Gap) {
        if !self.gaps.contains(&gap) {
            self.gaps.push(gap);
        }
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Preemptions(bound) => write!(f, "a bounded search: no schedule had over {bound} preemptions"),
            Self::Executions => f.write_str("the search was cut off at its bound on executions"),
            Self::Polling(bound) => {
                write!(f, "a bounded search: after a task's first {bound} yields, its schedules were only sampled")
            }
            Self::Clock => f.write_str("readings of the clock were only sampled: on time, or a year late"),
            Self::LoomTypes => f.write_str(
                "the program uses loom's own types, and loom can miss a race with an atomic's load that is followed by a store",
            ),
            Self::Unwinding => f.write_str("while one task unwound, `std::thread::panicking` was true in the others too"),
        }
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verdict =
            if self.gaps.is_empty() { "which are all that there are" } else { "which is no proof:" };
        write!(f, "{} executions passed, {verdict}", self.executions)?;
        self.gaps.iter().try_for_each(|gap| write!(f, "\n  {gap}"))
    }
}
