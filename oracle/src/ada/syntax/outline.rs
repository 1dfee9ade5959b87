//! Which compilation units a text holds, even if it does not parse.

use super::lexer::{Lexeme, Lexer};
use super::token::Token as T;
use super::{DeclarationKind as Kind, Implementation, Name, Unit, parse};
use crate::ada::source::Source;

/// What a compilation unit is to its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Declaration,
    Body,
    Subunit,
}

/// What tells a compilation unit from every other in a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Heading {
    /// The full name in lower case, as `parent.child`.
    pub key: String,
    pub role: Role,
}

impl Unit {
    /// `Parent.Child`
    pub fn full_name(&self) -> Name {
        Name::join(&[&self.parent[..], &self.item.names].concat())
    }

    pub fn role(&self) -> Role {
        match self.item.kind {
            _ if self.is_subunit => Role::Subunit,
            Kind::PackageBody(_) | Kind::Subprogram(_, Implementation::Body(_)) => Role::Body,
            _ => Role::Declaration,
        }
    }

    pub fn heading(&self) -> Heading {
        Heading { key: self.full_name().key, role: self.role() }
    }
}

/// The headings of the units in a source.
pub fn outline(source: &Source) -> Vec<Heading> {
    match parse(source, 0) {
        Ok(file) => file.units.iter().map(Unit::heading).collect(),
        Err(_) => likely_headings(&source.text),
    }
}

/// Nesting is lost in a broken text. The first heading is taken to be a unit's, and any that is not indented.
fn likely_headings(text: &str) -> Vec<Heading> {
    let lexemes: Vec<_> = Lexer::new(text, 0).flatten().collect();
    let (mut headings, mut parent) = (Vec::new(), None);
    for (at, Lexeme { token, span }) in lexemes.iter().enumerate() {
        let rest = &lexemes[at + 1..];
        let previous = at.checked_sub(1).map(|previous| lexemes[previous].token);
        match (token, rest) {
            (T::Separate, [Lexeme { token: T::Open, .. }, rest @ ..]) => parent = Some(dotted(text, rest)),
            (T::Package | T::Procedure | T::Function | T::Task | T::Protected, [next, after @ ..])
                if !matches!(previous, Some(T::With | T::Access | T::Protected)) =>
            {
                let name = dotted(text, if next.token == T::Body { after } else { rest });
                let is_body = next.token == T::Body || *token != T::Package && has_body(rest);
                if let Some(parent) = parent.take() {
                    headings.push(Heading { key: format!("{parent}.{name}"), role: Role::Subunit });
                } else if headings.is_empty() || text[..span.start].ends_with('\n') {
                    headings.push(Heading {
                        key: name,
                        role: if is_body { Role::Body } else { Role::Declaration },
                    });
                }
            }
            _ => {}
        }
    }
    headings
}

/// The key of the name that these lexemes start with.
fn dotted(text: &str, lexemes: &[Lexeme]) -> String {
    let parts = lexemes.iter().zip([T::Identifier, T::Dot].into_iter().cycle());
    let parts = parts.take_while(|(lexeme, wanted)| lexeme.token == *wanted);
    parts.map(|(Lexeme { span, .. }, _)| text[span.start..span.end].to_lowercase()).collect()
}

/// Whether a body follows the subprogram specification that these lexemes start with.
fn has_body(lexemes: &[Lexeme]) -> bool {
    let mut depth = 0;
    for pair in lexemes.windows(2) {
        match pair[0].token {
            T::Open => depth += 1,
            T::Close => depth -= 1,
            T::Is => return pair[1].token != T::New,
            T::Semicolon if depth <= 0 => break,
            T::Procedure | T::Function | T::Task | T::Protected => break,
            _ => {}
        }
    }
    false
}
