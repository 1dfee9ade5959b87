//! Why a program was not read, and where.

use std::fmt;

use super::source::{Source, Span};

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 70;

pub(super) type Result<T, E = Error> = std::result::Result<T, E>;

/// A diagnostic before its source line is looked up.
#[derive(Debug)]
pub(super) struct Error {
    span: Option<Span>,
    message: String,
}

impl Error {
    pub fn general(message: impl Into<String>) -> Self {
        Self { span: None, message: message.into() }
    }
}

impl Span {
    pub(super) fn error(self, message: impl Into<String>) -> Error {
        Error { span: Some(self), message: message.into() }
    }

    /// Refuses legal Ada that the oracle does not read.
    pub(super) fn unsupported(self, what: impl fmt::Display) -> Error {
        self.error(format!("not supported: {what}"))
    }
}

/// Bad or unsupported input. It displays as `file:line:column: cause`, and then the line with the place marked.
#[derive(Debug)]
pub struct Diagnostic(String);

impl Diagnostic {
    pub(super) fn new(Error { span, message }: Error, sources: &[Source]) -> Self {
        let message = printable(message.chars());
        let Some(span) = span else { return Self(message) };
        let source = &sources[span.file];
        let (number, line) = source.line_at(span.start);
        let before = &source.text[line.start..span.start.min(line.end)];
        let after = source.text[span.start.min(line.end)..line.end].trim_end();
        let column = before.chars().count();
        let shown = printable(before.chars().skip(column.saturating_sub(CONTEXT)));
        let marked = after.char_indices().take_while(|(at, _)| *at < span.end - span.start).take(CONTEXT);
        let margin = " ".repeat(number.to_string().len());
        Self(format!(
            "{}:{number}:{}: {message}\n {number} | {shown}{}\n {margin} | {}{}",
            source.name,
            column + 1,
            printable(after.chars().take(CONTEXT)),
            " ".repeat(shown.chars().count()),
            "^".repeat(marked.count().max(1)),
        ))
    }
}

/// Keeps a file's control characters away from the terminal.
fn printable(text: impl Iterator<Item = char>) -> String {
    text.map(|character| if character.is_control() { ' ' } else { character }).collect()
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Diagnostic {}
