//! From text to a typed tree: a lexer, and a recursive-descent parser for Ada 83 to 2012 and most of 2022.
//!
//! The parser never backs up, so it takes linear time, and it stops at the first error. It bounds the depth of
//! the tree, so later layers may recurse over it.

mod aggregates;
mod clauses;
mod declarations;
mod expressions;
mod lexer;
mod literals;
mod outline;
mod parser;
mod program_units;
pub mod project;
mod statements;
mod tasking;
#[cfg(test)]
mod tests;
mod token;
mod tree;
mod types;

pub use outline::{Heading, Role, outline};
pub use tree::*;

use super::diagnostic::Result;
use super::source::Source;

/// The tree of a whole source, whose spans will bear the number `file`.
pub fn parse(source: &Source, file: usize) -> Result<File> {
    parser::Parser::new(source, file)?.file()
}
