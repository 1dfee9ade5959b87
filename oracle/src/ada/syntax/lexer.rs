//! Divides a text into lexical elements (RM 2), with the replacement characters of RM J.2.

use super::token::Token as T;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;

/// How many bytes an identifier may have.
const MAX_IDENTIFIER: usize = 1_000;

const BRACKETS: &str = "characters in brackets notation";

/// A token and its place.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub token: T,
    pub span: Span,
}

/// Yields each lexeme of a text, and goes on after an error.
pub struct Lexer<'a> {
    text: &'a str,
    /// What has been taken of the current lexeme.
    span: Span,
    previous: Option<T>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, file: usize) -> Self {
        Self { text, span: Span { file, start: 0, end: 0 }, previous: None }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.span.end..]
    }

    fn taken(&self) -> &'a str {
        &self.text[self.span.start..self.span.end]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) {
        let rest = self.rest();
        self.span.end += rest.find(|character| !wanted(character)).unwrap_or(rest.len());
    }

    fn take(&mut self, wanted: char) -> bool {
        let found = self.rest().starts_with(wanted);
        self.span.end += if found { wanted.len_utf8() } else { 0 };
        found
    }

    fn skip_separators(&mut self) {
        loop {
            self.take_while(|character| matches!(character, ' ' | '\t' | '\n'));
            if !self.rest().starts_with("--") {
                return;
            }
            self.take_while(|character| character != '\n');
        }
    }

    fn token(&mut self, first: char) -> Result<T> {
        match first {
            '0'..='9' => Ok(self.number()),
            '"' | '%' => self.string(first),
            '\'' if self.rest()[1..].strip_prefix("[\"").is_some_and(ends_bracketed_code)
                && self.previous != Some(T::Identifier) =>
            {
                self.take(first);
                Err(self.span.unsupported(BRACKETS))
            }
            '\'' if let Some(length) = self.character_literal() => {
                self.span.end += length;
                Ok(T::Character)
            }
            _ if first.is_alphabetic() => self.word(),
            _ if let Some((delimiter, length)) = T::delimiter(self.rest()) => {
                self.span.end += length;
                Ok(delimiter)
            }
            _ => {
                self.take(first);
                match first {
                    '!' => Ok(T::Bar),
                    '$' | '#' => Err(self.span.unsupported("preprocessor symbols and directives")),
                    ' '..='~' => Err(self.span.error(format!("syntax error: unexpected `{first}`"))),
                    _ => Err(self.span.error(format!(
                        "syntax error: the character U+{:04X} is not allowed here",
                        u32::from(first)
                    ))),
                }
            }
        }
    }

    fn word(&mut self) -> Result<T> {
        self.take_while(|character| character.is_alphanumeric() || character == '_');
        if self.taken().len() > MAX_IDENTIFIER {
            return Err(self
                .span
                .error(format!("this name is longer than {MAX_IDENTIFIER} bytes, the limit")));
        }
        Ok(match T::reserved(self.taken()) {
            Some(T::Access | T::Delta | T::Digits | T::Mod | T::Range) if self.previous == Some(T::Tick) => {
                T::Identifier
            }
            reserved => reserved.unwrap_or(T::Identifier),
        })
    }

    /// Finds where a numeric literal ends. Whether it is well formed is for `literals` to say.
    fn number(&mut self) -> T {
        let decimal = |character: char| character.is_ascii_digit() || character == '_';
        let based = |character: char| character.is_ascii_alphanumeric() || matches!(character, '_' | '.');
        self.take_while(decimal);
        match self.rest().as_bytes() {
            [b'.', b'0'..=b'9', ..] => {
                self.take('.');
                self.take_while(decimal);
            }
            &[mark @ (b'#' | b':'), digit, ..] if digit.is_ascii_hexdigit() => {
                self.take(mark.into());
                self.take_while(based);
                self.take(mark.into());
            }
            _ => {}
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            self.rest().as_bytes()
        {
            self.span.end += 2;
            self.take_while(decimal);
        }
        T::Number
    }

    fn string(&mut self, quote: char) -> Result<T> {
        // A doubled quote reads as one string that ends where the next begins.
        while self.take(quote) {
            self.take_while(|character| character != quote && character != '\n');
            if !self.take(quote) {
                return Err(self.span.error("syntax error: this string does not end on its line"));
            }
        }
        if self.taken().ends_with("[\"") && ends_bracketed_code(self.rest()) {
            return Err(self.span.unsupported(BRACKETS));
        }
        Ok(T::String)
    }

    /// The length of the character literal here. After a name there is none: `Character'('a')`.
    fn character_literal(&self) -> Option<usize> {
        if matches!(self.previous, Some(T::Identifier | T::Close | T::CloseBracket | T::All | T::Target)) {
            return None;
        }
        let mut characters = self.rest().chars().skip(1);
        let character = characters.next().filter(|&character| character != '\n')?;
        (characters.next() == Some('\'')).then_some(character.len_utf8() + 2)
    }
}

/// Whether a text starts with the rest of one of GNAT's characters in brackets, such as `03C0"]`.
fn ends_bracketed_code(text: &str) -> bool {
    let digits = text.bytes().take(8).take_while(u8::is_ascii_hexdigit).count();
    digits > 0 && text[digits..].starts_with("\"]")
}

impl Iterator for Lexer<'_> {
    type Item = Result<Lexeme>;

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_separators();
        self.span.start = self.span.end;
        let first = self.rest().chars().next()?;
        let token = self.token(first);
        self.previous = token.as_ref().ok().copied();
        Some(token.map(|token| Lexeme { token, span: self.span }))
    }
}
