//! What was found out about one program. These types are also the JSON report.

use rendez_spec::Rule;
use serde::{Serialize, Serializer};

use super::implementation::Ending;
use crate::outcome::Outcome;

/// The result of trying one program.
#[derive(Debug, Serialize)]
pub struct Finding {
    pub(super) name: String,
    /// What it comes to.
    pub verdict: Verdict,
    /// Why there is no verdict, or what else to know about it.
    pub(super) message: Option<String>,
    pub(super) runs: u64,
    pub(super) seconds: f64,
    /// Each different thing that the runs did, the commonest first.
    pub(super) seen: Vec<Seen>,
    /// Whether every run needed a late task.
    pub(super) only_late: bool,
    pub(super) never_seen: Vec<Unseen>,
    /// False if the program has more outcomes than could be listed.
    pub(super) never_seen_is_complete: bool,
    pub(super) shrunk: Option<Shrunk>,
}

/// What a program's runs come to. The worst comes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    /// The model allows every run.
    Pass,
    /// It failed, but only as the list of known failures says.
    Known,
    /// A limit was reached first.
    Undecided,
    /// It could not be read or built.
    Error,
    /// The model forbids some run.
    Fail,
}

/// Something that runs did.
#[derive(Debug, Serialize)]
pub struct Seen {
    pub end: Ending,
    pub output: Vec<String>,
    pub count: u64,
    pub standing: Standing,
    /// Whether it is forbidden and in the list of known failures.
    pub known: bool,
    /// For what is not allowed: why.
    pub cause: Option<Cause>,
}

/// What the model says of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    /// It is possible.
    Allowed,
    /// It is possible, but only if some task is slow or late.
    Late,
    /// It is impossible.
    Forbidden,
    /// The model did not find it, but did not look everywhere.
    Undecided,
}

/// Why a run is not allowed.
#[derive(Debug, Serialize)]
pub struct Cause {
    /// The rule that it breaks, if the program's expectation says.
    pub rule: Option<Citation>,
    /// Otherwise, the rules at work where it goes wrong.
    pub suspects: Vec<Citation>,
    /// How many of its lines some allowed run begins with too.
    pub possible_lines: usize,
    /// Lines that allowed runs print next; `None` for one that ends there.
    pub instead: Vec<Option<String>>,
    /// How the first such run ended, and the start of its standard error.
    pub detail: String,
}

/// An outcome that the model allows and no run had.
#[derive(Debug, Serialize)]
pub struct Unseen {
    #[serde(flatten)]
    pub outcome: Outcome,
    pub late: bool,
}

/// The smallest program found that fails as a generated one did.
#[derive(Debug, Serialize)]
pub struct Shrunk {
    pub source: String,
    pub runs: u64,
    pub seen: Seen,
}

#[derive(Clone, Copy, Debug)]
pub struct Citation(pub Rule);

impl Serialize for Citation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(rule) = self;
        serde_json::json!({"number": rule.number(), "clause": rule.clause(), "summary": rule.summary()})
            .serialize(serializer)
    }
}

impl Finding {
    /// Whether it is anything but a plain pass.
    pub fn is_remarkable(&self) -> bool {
        self.verdict != Verdict::Pass || self.only_late || self.message.is_some()
    }

    /// A finding about a program that has not been run.
    pub(super) fn new(name: &str, verdict: Verdict, message: Option<String>) -> Self {
        Self {
            name: name.to_owned(),
            verdict,
            message,
            runs: 0,
            seconds: 0.0,
            seen: Vec::new(),
            only_late: false,
            never_seen: Vec::new(),
            never_seen_is_complete: false,
            shrunk: None,
        }
    }
}

impl Seen {
    pub fn is_new_failure(&self) -> bool {
        self.standing == Standing::Forbidden && !self.known
    }
}
