//! What can be seen of a run from outside. The explorer, the runner and the expectations all speak of this.

use std::fmt;

use serde::{Deserialize, Serialize};

/// How a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum End {
    /// The main program ended normally, and every task has terminated.
    Finished,
    /// Some task has not terminated, and none can ever go on.
    Deadlock,
    /// An exception left the main program, and every task has terminated.
    Exception,
}

/// How a run ends, and what it has printed.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Outcome {
    /// How it ends.
    pub end: End,
    /// The lines printed, without their terminators.
    pub output: Vec<String>,
}

impl Outcome {
    /// The outcome of a run that printed `text`. A last line counts even if it is not terminated.
    pub fn new(end: End, text: &str) -> Self {
        Self { end, output: text.split_terminator('\n').map(str::to_owned).collect() }
    }

    /// About how much memory an outcome needs for this part of its text.
    pub(crate) fn bytes_for(text: &str) -> usize {
        const PER_LINE: usize = 64;
        text.len() + PER_LINE * text.lines().count()
    }
}

impl fmt::Display for End {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Finished => "finished",
            Self::Deadlock => "deadlock",
            Self::Exception => "exception",
        })
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?}", self.end, self.output)
    }
}
