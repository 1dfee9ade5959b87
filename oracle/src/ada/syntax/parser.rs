//! The parser's place among the tokens, its errors, and its limits. The grammar is in the files beside this.

use std::fmt::Display;

use super::lexer::{Lexeme, Lexer};
use super::token::Token as T;
use super::{Expr, ExprKind, Name, literals};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::source::{Source, Span};

/// How deep parentheses may nest.
const MAX_PARENTHESES: usize = 100;
/// How deep declarations and statements may nest.
const MAX_NESTING: usize = 300;
/// How many levels the tree of one expression may have.
const MAX_HEIGHT: usize = 1_000;
/// How many characters of an unexpected token are quoted.
const MAX_QUOTED: usize = 40;

pub struct Parser<'a> {
    pub source: &'a Source,
    /// The last is the end of the file, which is never passed.
    lexemes: Vec<Lexeme>,
    position: usize,
    parentheses: usize,
    nesting: usize,
    /// The start and the height of each expression that is not yet part of another.
    heights: Vec<(usize, usize)>,
    /// The parent that the current compilation unit's name has given it.
    pub parent: Vec<Name>,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a Source, file: usize) -> Result<Self> {
        let mut lexemes = Lexer::new(&source.text, file).collect::<Result<Vec<_>>>()?;
        let end = lexemes.last().map_or(0, |last| last.span.end);
        lexemes.push(Lexeme { token: T::EndOfFile, span: Span { file, start: end, end } });
        let (heights, parent) = Default::default();
        Ok(Self { source, lexemes, position: 0, parentheses: 0, nesting: 0, heights, parent })
    }

    fn lexeme(&self, distance: usize) -> Lexeme {
        self.lexemes[(self.position + distance).min(self.lexemes.len() - 1)]
    }

    pub fn peek(&self) -> T {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> T {
        self.lexeme(distance).token
    }

    /// The place of the next token.
    pub fn here(&self) -> Span {
        self.lexeme(0).span
    }

    /// The place of the token that was last taken.
    pub fn last(&self) -> Span {
        self.lexemes[self.position.saturating_sub(1)].span
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.source.text[span.start..span.end]
    }

    pub fn at(&self, token: T) -> bool {
        self.peek() == token
    }

    pub fn at_all(&self, tokens: &[T]) -> bool {
        tokens.iter().enumerate().all(|(distance, &token)| self.ahead(distance) == token)
    }

    /// Whether a token ahead is this word, which only later versions of Ada reserve.
    pub fn word_ahead(&self, distance: usize, word: &str) -> bool {
        self.text(self.lexeme(distance).span).eq_ignore_ascii_case(word)
    }

    pub fn advance(&mut self) -> Span {
        let span = self.here();
        self.position += usize::from(!self.at(T::EndOfFile));
        span
    }

    pub fn eat(&mut self, token: T) -> bool {
        self.eat_all(&[token])
    }

    /// Takes all of these tokens, or none.
    pub fn eat_all(&mut self, tokens: &[T]) -> bool {
        let found = self.at_all(tokens);
        self.position += if found { tokens.len() } else { 0 };
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.word_ahead(0, word) && self.eat(T::Identifier)
    }

    pub fn expect(&mut self, token: T) -> Result<Span> {
        if self.at(token) {
            return Ok(self.advance());
        }
        let end = Span { start: self.last().end, ..self.last() };
        let ends_line = || self.at(T::EndOfFile) || self.text(end.to(self.here())).contains('\n');
        if token == T::Semicolon && ends_line() {
            return Err(end.error("syntax error: missing `;`"));
        }
        Err(self.unexpected(token))
    }

    pub fn expect_all(&mut self, tokens: &[T]) -> Result<()> {
        tokens.iter().try_for_each(|&token| self.expect(token).map(drop))
    }

    pub fn unexpected(&self, wanted: impl Display) -> Error {
        let span = self.here();
        if self.at(T::EndOfFile) {
            return span.error(format!("syntax error: the file ends too soon; expected {wanted}"));
        }
        let found: String = self.text(span).chars().take(MAX_QUOTED).collect();
        span.error(format!("syntax error: unexpected `{found}`; expected {wanted}"))
    }

    /// What follows a token, if that token comes next.
    pub fn after<V>(&mut self, token: T, parse: impl FnOnce(&mut Self) -> Result<V>) -> Result<Option<V>> {
        self.eat(token).then(|| parse(self)).transpose()
    }

    /// One or more items with a separator between them.
    pub fn list<V>(&mut self, separator: T, mut parse: impl FnMut(&mut Self) -> Result<V>) -> Result<Vec<V>> {
        let mut items = vec![parse(self)?];
        while self.eat(separator) {
            items.push(parse(self)?);
        }
        Ok(items)
    }

    pub fn in_parentheses<V>(&mut self, parse: impl FnOnce(&mut Self) -> Result<V>) -> Result<V> {
        self.between(T::Open, T::Close, parse)
    }

    pub fn between<V>(&mut self, open: T, close: T, parse: impl FnOnce(&mut Self) -> Result<V>) -> Result<V> {
        let start = self.expect(open)?;
        if self.parentheses == MAX_PARENTHESES {
            return Err(start.error(format!("parentheses nest more than {MAX_PARENTHESES} deep, the limit")));
        }
        self.parentheses += 1;
        let inner = parse(self)?;
        self.parentheses -= 1;
        self.expect(close)?;
        Ok(inner)
    }

    /// Goes one level in. Every cycle in the grammar passes through this or through [`Self::between`].
    pub fn nested<V>(&mut self, parse: impl FnOnce(&mut Self) -> Result<V>) -> Result<V> {
        if self.nesting == MAX_NESTING {
            let message = format!("constructs nest too deep: the limit is {MAX_NESTING} levels");
            return Err(self.here().error(message));
        }
        self.nesting += 1;
        let inner = parse(self)?;
        self.nesting -= 1;
        Ok(inner)
    }

    pub fn at_library_level(&self) -> bool {
        self.nesting == 0
    }

    /// The expression that runs from `start` to the last token taken.
    pub fn finish(&mut self, start: Span, kind: ExprKind) -> Result<Expr> {
        let span = start.to(self.last());
        let mut height = 1;
        // Its parts are the expressions that were finished since it began.
        while let Some((_, part)) = self.heights.pop_if(|(from, _)| *from >= span.start) {
            height = height.max(part + 1);
        }
        if height > MAX_HEIGHT {
            return Err(span.error(format!("this nests more than {MAX_HEIGHT} levels deep, the limit")));
        }
        self.heights.push((span.start, height));
        Ok(Expr { kind, span })
    }

    /// The expression that is just the next token.
    pub fn leaf(&mut self, kind: ExprKind) -> Result<Expr> {
        let span = self.advance();
        self.finish(span, kind)
    }

    /// Takes the next token as a name.
    pub fn take_name(&mut self) -> Name {
        let (token, span) = (self.peek(), self.advance());
        match token {
            T::String => Name::new(&literals::string(self.text(span)), span),
            _ => Name::new(self.text(span), span),
        }
    }

    pub fn identifier(&mut self) -> Result<Name> {
        if self.at(T::Identifier) { Ok(self.take_name()) } else { Err(self.unexpected(T::Identifier)) }
    }

    /// An identifier or an operator symbol.
    pub fn designator(&mut self) -> Result<Name> {
        if self.at(T::String) { Ok(self.take_name()) } else { self.identifier() }
    }

    /// The name that may be repeated after `end`.
    pub fn closing_name(&mut self, opening: Option<&Name>) -> Result<()> {
        let Some(opening) = opening.filter(|_| matches!(self.peek(), T::Identifier | T::String)) else {
            return Ok(());
        };
        let closing = Name::join(&self.list(T::Dot, Self::designator)?);
        if closing.key != opening.key {
            return Err(closing.span.error(format!("syntax error: expected `{opening}` after `end`")));
        }
        Ok(())
    }
}
