//! Ada's syntax: a tree of the grammar's nodes, and a cursor that takes a node apart.
//!
//! The grammar has already accepted whatever a cursor walks over, so code that uses one reads like a
//! recursive descent without the error handling.

mod expression;
mod literal;
mod parser;

use std::rc::Rc;

pub use expression::{Association, Expr, ExprKind, Iteration};
pub use parser::parse;

use super::diagnostic::Result;
use super::source::Span;

/// A node of tree-sitter-ada's grammar. Comments are left out.
#[derive(Debug)]
pub struct Node {
    /// The grammar's name for it; for a reserved word or a delimiter, its text in lower case.
    pub kind: &'static str,
    pub span: Span,
    /// The text of an identifier or a literal.
    text: String,
    /// The value of a string literal.
    characters: Vec<u8>,
    pub children: Vec<Node>,
}

/// An identifier, an operator symbol or a character literal.
#[derive(Clone, Debug)]
pub struct Name {
    /// As written.
    pub text: String,
    /// The same for all spellings of it.
    pub key: String,
    pub span: Span,
}

impl Name {
    pub fn new(text: &str, span: Span) -> Self {
        let key =
            if text.starts_with('\'') { text.to_owned() } else { text.trim_matches('"').to_lowercase() };
        Self { text: text.to_owned(), key, span }
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

impl Node {
    pub fn cursor(&self) -> Cursor<'_> {
        Cursor { rest: &self.children, last: self.span }
    }

    pub fn child(&self, kind: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.kind == kind)
    }

    pub fn has(&self, kind: &str) -> bool {
        self.child(kind).is_some()
    }

    pub fn all<'a>(&'a self, kind: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.kind == kind)
    }

    /// A child that the grammar promises.
    pub fn part(&self, kind: &str) -> Result<&Self> {
        self.child(kind).ok_or_else(|| self.refusal())
    }

    /// A cursor just after the first child of this kind.
    pub fn after(&self, kind: &str) -> Option<Cursor<'_>> {
        let position = self.children.iter().position(|child| child.kind == kind)?;
        Some(Cursor { rest: &self.children[position + 1..], last: self.children[position].span })
    }

    /// The expression or subtype indication after a child of this kind, if there is such a child.
    pub fn optional_after(&self, kind: &str) -> Result<Option<Rc<Expr>>> {
        self.after(kind).map(|mut cursor| cursor.expression()).transpose()
    }

    /// The expression or subtype indication after a child that the grammar promises.
    pub fn expression_after(&self, kind: &str) -> Result<Rc<Expr>> {
        self.optional_after(kind)?.ok_or_else(|| self.refusal())
    }

    /// A cursor just after a child that the grammar promises.
    pub fn rest(&self, kind: &str) -> Result<Cursor<'_>> {
        self.after(kind).ok_or_else(|| self.refusal())
    }

    pub fn first(&self) -> Result<&Self> {
        self.children.first().ok_or_else(|| self.refusal())
    }

    /// The expression after a statement's reserved word, unless the statement ends there.
    pub fn operand_after(&self, kind: &str) -> Result<Option<Rc<Expr>>> {
        let mut rest = self.rest(kind)?;
        if rest.eat(";") { Ok(None) } else { rest.expression().map(Some) }
    }

    /// A pragma's arguments, without their names.
    pub fn pragma_arguments(&self) -> Result<Vec<Rc<Expr>>> {
        Ok(self.rest("identifier")?.associations()?.into_iter().map(|argument| argument.value).collect())
    }

    /// A declaration's aspects. One without a value has its own name for it.
    pub fn aspects(&self) -> Result<Vec<(Name, Rc<Expr>)>> {
        let lists = self.all("aspect_specification").flat_map(|aspects| aspects.all("aspect_mark_list"));
        let aspect = |node: &Self| {
            let value = node.optional_after("=>")?.map_or_else(|| node.first()?.expression(), Ok)?;
            Ok((node.declared_name()?, value))
        };
        lists.flat_map(|list| list.all("aspect_association")).map(aspect).collect()
    }

    /// The grammar lets any name follow `end`.
    pub fn check_end_name(&self) -> Result<()> {
        let inner = self.child("task_definition").unwrap_or(self);
        let mut after = inner.children.iter().skip_while(|child| child.kind != "end");
        let Some(closing) =
            after.find(|child| matches!(child.kind, "identifier" | "string_literal" | "selected_component"))
        else {
            return Ok(());
        };
        let closing = closing.expression()?.last_name().cloned().ok_or_else(|| closing.refusal())?;
        let opening = match self.kind {
            "loop_statement" | "block_statement" => {
                self.child("loop_label").map(Self::declared_name).transpose()?
            }
            _ => Some(self.declared_name()?),
        };
        match opening {
            Some(opening) if opening.key == closing.key => Ok(()),
            Some(opening) => Err(closing
                .span
                .error(format!("syntax error: expected `{opening}`, the name that this ends"))),
            None => Err(closing.span.error(format!("syntax error: unexpected `{closing}`"))),
        }
    }

    /// The node as a whole, read as an expression.
    pub fn expression(&self) -> Result<Rc<Expr>> {
        Cursor { rest: std::slice::from_ref(self), last: self.span }.expression()
    }

    pub fn name(&self) -> Name {
        Name::new(&self.text, self.span)
    }

    /// The identifiers before a declaration's colon.
    pub fn defining_names(&self) -> Vec<Name> {
        let before = self.children.iter().take_while(|child| child.kind != ":");
        before.filter(|child| child.kind == "identifier").map(Self::name).collect()
    }

    /// The name that a declaration or a body declares, with a child unit's parents before it.
    pub fn full_name(&self) -> Result<Vec<Name>> {
        for child in &self.children {
            match child.kind {
                "identifier" | "string_literal" => return Ok(vec![child.name()]),
                "selected_component" => return child.expression()?.path().ok_or_else(|| self.refusal()),
                "procedure_specification" | "function_specification" => return child.full_name(),
                _ => {}
            }
        }
        Err(self.refusal())
    }

    /// The name that a declaration or a body declares.
    pub fn declared_name(&self) -> Result<Name> {
        self.full_name()?.pop().ok_or_else(|| self.refusal())
    }

    /// Where it ends: its `end`, or else its last token.
    pub fn end(&self) -> Span {
        self.child("end").or(self.children.last()).map_or(self.span, |child| child.span)
    }

    /// Refuses the construct by the grammar's name for it.
    pub fn refusal(&self) -> super::diagnostic::Error {
        self.span.unsupported(format_args!("this {}", self.kind.replace('_', " ")))
    }
}

/// The children of a node that are yet to be read.
pub struct Cursor<'a> {
    rest: &'a [Node],
    /// The last one read.
    last: Span,
}

impl<'a> Cursor<'a> {
    fn peek(&self) -> &'static str {
        self.rest.first().map_or("", |node| node.kind)
    }

    fn advance(&mut self) -> Result<&'a Node> {
        let node = self.rest.split_off_first().ok_or_else(|| self.last.error("syntax error"))?;
        self.last = node.span;
        Ok(node)
    }

    /// Reads the next child if it is of this kind.
    pub fn take(&mut self, kind: &str) -> Option<&'a Node> {
        (self.peek() == kind).then(|| self.advance().ok())?
    }

    pub fn eat(&mut self, kind: &str) -> bool {
        self.take(kind).is_some()
    }

    /// Reads expressions with this delimiter between them.
    pub fn list(&mut self, separator: &str) -> Result<Vec<Rc<Expr>>> {
        let mut items = vec![self.expression()?];
        while self.eat(separator) {
            items.push(self.expression()?);
        }
        Ok(items)
    }
}
