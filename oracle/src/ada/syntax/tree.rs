//! The typed tree of an Ada text. It says how a construct is written, and nothing of what its names denote.

#![allow(dead_code, reason = "the tree holds all that is written, whether or not a later layer needs it")]

mod declarations;
mod expressions;
mod statements;

use std::fmt;

pub use declarations::*;
pub use expressions::*;
pub use statements::*;

use crate::ada::source::Span;

/// An identifier, an operator symbol or a character literal.
#[derive(Clone, Debug)]
pub struct Name {
    /// As written, but an operator symbol has no quotes.
    pub text: String,
    /// What names are compared by: `total`, `+`, `and`, or `'A'` in its own case.
    pub key: String,
    pub span: Span,
}

impl Name {
    pub fn new(text: &str, span: Span) -> Self {
        let key = if text.starts_with('\'') { text.to_owned() } else { text.to_lowercase() };
        Self { text: text.to_owned(), key, span }
    }

    /// `A.B.C` as one name.
    pub fn join(path: &[Self]) -> Self {
        let text = path.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(".");
        Self::new(&text, path.iter().map(|name| name.span).reduce(Span::to).unwrap_or_default())
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A library unit's declaration, its body, or a subunit.
#[derive(Debug)]
pub struct Unit {
    /// The with clauses, use clauses and pragmas that come before it.
    pub context: Vec<Declaration>,
    /// The full name of its parent unit, or of a subunit's parent body.
    pub parent: Vec<Name>,
    pub is_private: bool,
    pub is_subunit: bool,
    pub item: Declaration,
}

/// All that one file holds.
#[derive(Debug)]
pub struct File {
    pub units: Vec<Unit>,
    /// The pragmas after its last unit.
    pub pragmas: Vec<Pragma>,
}
