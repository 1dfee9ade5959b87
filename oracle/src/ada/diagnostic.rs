//! Why a program was not read, and where.

use std::collections::HashMap;
use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::source::{Source, Span};

/// How many errors one diagnostic shows.
const MAX_SHOWN: usize = 50;
/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 70;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// One cause, before its source line is looked up. Errors sort by place.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Error {
    span: Option<Span>,
    message: String,
    unsupported: bool,
}

impl Error {
    pub fn general(message: impl Into<String>) -> Self {
        Self { span: None, message: message.into(), unsupported: false }
    }

    /// Whether it refuses Ada that may well be legal.
    pub fn is_unsupported(&self) -> bool {
        self.unsupported
    }

    fn render(&self, other_places: usize, sources: &[Source]) -> String {
        let message = printable(self.message.chars());
        let Some(span) = self.span else { return message };
        let source = &sources[span.file];
        let (number, line) = source.line_at(span.start);
        let column = source.text[line.start..span.start].chars().count() + 1;
        let others = match other_places {
            0 => String::new(),
            1 => " (and in 1 more place)".into(),
            _ => format!(" (and in {other_places} more places)"),
        };
        let name = printable(source.name.chars());
        format!("{name}:{number}:{column}: {message}{others}{}", excerpt(source, span))
    }
}

impl Span {
    pub(super) fn error(self, message: impl Into<String>) -> Error {
        Error { span: Some(self), ..Error::general(message) }
    }

    /// Refuses legal Ada that the oracle does not read.
    pub(super) fn unsupported(self, what: impl fmt::Display) -> Error {
        Error { unsupported: true, ..self.error(format!("not supported: {what}")) }
    }
}

/// Bad or unsupported input. Each of its causes displays as `file:line:column: cause`, and then the line with
/// the place marked.
#[derive(Debug)]
pub struct Diagnostic(String);

impl Diagnostic {
    pub(super) fn new(mut errors: Vec<Error>, sources: &[Source]) -> Self {
        errors.sort();
        errors.dedup();
        // Each error to show, and in how many other places the same thing is refused.
        let mut distinct: Vec<(&Error, usize)> = Vec::new();
        let mut refusals = HashMap::new();
        for error in &errors {
            let next = distinct.len();
            let first =
                if error.is_unsupported() { *refusals.entry(&error.message).or_insert(next) } else { next };
            match distinct.get_mut(first) {
                Some((_, other_places)) => *other_places += 1,
                None => distinct.push((error, 0)),
            }
        }
        let shown = distinct.iter().take(MAX_SHOWN).map(|(error, others)| error.render(*others, sources));
        let hidden = distinct.len().saturating_sub(MAX_SHOWN);
        let rest = (hidden > 0).then(|| format!("and {hidden} more, not shown"));
        Self(shown.chain(rest).collect::<Vec<_>>().join("\n"))
    }
}

/// The line on which a span starts, and a line that marks it. Each begins with a line break.
fn excerpt(source: &Source, span: Span) -> String {
    let (number, line) = source.line_at(span.start);
    let before = &source.text[line.start..span.start];
    let before = printable(before.chars().skip(before.chars().count().saturating_sub(CONTEXT)));
    let after = source.text[span.start..line.end].trim_end();
    let marked = after.char_indices().take(CONTEXT).take_while(|(at, _)| span.start + at < span.end);
    let marked = before.len()..before.len() + printable(marked.map(|(_, character)| character)).len();
    // The blank gives a place at the end of the line something to point at.
    let text = format!("{before}{} ", printable(after.chars().take(CONTEXT)));
    let snippet = Snippet::source(text).line_start(number).annotation(AnnotationKind::Primary.span(marked));
    let report = [Group::with_level(Level::ERROR).element(snippet)];
    // The line has been cut already, and the renderer need not cut it again.
    let rendered = Renderer::plain().term_width(8 * CONTEXT).render(&report);
    let is_padding = |line: &&str| line.trim() == "|";
    rendered.lines().filter(|line| !is_padding(line)).flat_map(|line| ["\n ", line.trim_end()]).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str, errors: Vec<Error>) -> String {
        Diagnostic::new(errors, &[Source::decode("t", text.as_bytes()).unwrap()]).to_string()
    }

    fn at(start: usize) -> Span {
        Span { file: 0, start, end: start + 1 }
    }

    #[test]
    fn errors_are_sorted_and_a_refusal_is_shown_once() {
        let refusal = |start| at(start).unsupported("x");
        let errors =
            vec![refusal(4), at(2).error("bad"), refusal(0), at(2).error("bad"), refusal(6), refusal(4)];
        assert_eq!(
            shown("a\nb\nc\nd", errors),
            "t:1:1: not supported: x (and in 2 more places)\n 1 | a\n   | ^\nt:2:1: bad\n 2 | b\n   | ^"
        );
    }

    #[test]
    fn no_input_floods_the_terminal_or_controls_it() {
        let text = "\x1B[2J".repeat(100_000);
        let shown = shown(&text, (0..1_000).map(|n| at(n * 100).error("\x07")).collect());
        assert!(shown.ends_with("and 950 more, not shown"));
        assert!(shown.lines().all(|line| line.len() < 3 * CONTEXT && !line.contains(char::is_control)));
    }
}
