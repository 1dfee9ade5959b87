//! Expressions, with names, ranges and subtype indications among them.
//!
//! Without knowing what the names mean, the grammar cannot tell `A (B)` the call from `A (B)` the constraint,
//! slice or conversion, and it labels them at whim. Here each of them has one form.

use std::rc::Rc;

use super::{Cursor, Name, Node, literal};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;

/// How many operators and suffixes one expression may chain.
const MAX_CHAIN: usize = 500;

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// The length of the chain of left operands and prefixes under it.
    chain: usize,
}

#[derive(Debug)]
pub enum ExprKind {
    Integer(i128),
    Real(f64),
    /// A string literal, and the operator that it may name.
    String(Vec<u8>, Name),
    Null,
    Name(Name),
    Selected(Rc<Expr>, Name),
    /// A call, an indexing, a slice, a conversion, or a composite constraint.
    Apply(Rc<Expr>, Vec<Association>),
    Attribute(Rc<Expr>, Name),
    Qualified(Rc<Expr>, Rc<Expr>),
    Range(Rc<Expr>, Rc<Expr>),
    /// A subtype mark with a range constraint.
    Constrained(Rc<Expr>, Rc<Expr>),
    NotNull(Rc<Expr>),
    /// An anonymous access type.
    Access(Rc<Expr>),
    Operator(Name, Vec<Rc<Expr>>),
    /// `or else` if the value that settles it is true, and `and then` if that is false.
    ShortCircuit {
        settled_by: bool,
        left: Rc<Expr>,
        right: Rc<Expr>,
    },
    Membership {
        operand: Rc<Expr>,
        negated: bool,
        choices: Vec<Rc<Expr>>,
    },
    Aggregate(Vec<Association>),
    Allocator(Rc<Expr>),
    /// Each branch's one choice is its condition. The else part has none.
    If(Vec<Association>),
    Case(Rc<Expr>, Vec<Association>),
    Quantified {
        all: bool,
        iteration: Iteration,
        predicate: Rc<Expr>,
    },
    Raise(Rc<Expr>, Option<Rc<Expr>>),
    Others,
    /// `<>`
    Box,
}

/// `choice | choice => value`, or just a value.
#[derive(Clone, Debug)]
pub struct Association {
    pub choices: Vec<Rc<Expr>>,
    pub value: Rc<Expr>,
}

/// `I in reverse Range`, or `Item of Array`.
#[derive(Debug)]
pub struct Iteration {
    pub name: Name,
    pub of: bool,
    pub reverse: bool,
    pub over: Rc<Expr>,
}

impl Expr {
    pub fn leaf(kind: ExprKind, span: Span) -> Rc<Self> {
        Rc::new(Self { kind, span, chain: 0 })
    }

    /// The name of the operator and its operands, whether it is written between them or called.
    pub fn operation(&self) -> Option<(Rc<Self>, Vec<Rc<Self>>)> {
        match &self.kind {
            ExprKind::Operator(name, operands) => {
                Some((Self::leaf(ExprKind::Name(name.clone()), name.span), operands.clone()))
            }
            ExprKind::Apply(prefix, arguments)
                if prefix.last_name().is_some_and(|name| name.text.starts_with('"')) =>
            {
                let mut arguments = arguments.clone();
                arguments.sort_by_key(|argument| {
                    argument.choices.first().and_then(|name| name.last_name()).map(|name| name.key.clone())
                });
                let conventional = |name: &Rc<Self>| {
                    name.last_name().is_some_and(|name| matches!(&*name.key, "left" | "right"))
                };
                let plain = arguments.iter().flat_map(|argument| &argument.choices).all(conventional);
                plain
                    .then(|| (prefix.clone(), arguments.into_iter().map(|argument| argument.value).collect()))
            }
            _ => None,
        }
    }

    pub fn is_access_attribute(&self) -> bool {
        let ExprKind::Attribute(_, name) = &self.kind else { return false };
        matches!(&*name.key, "access" | "unchecked_access")
    }

    /// The prefix and the dimension of `A'Range` or `A'Range (N)`.
    pub fn range_attribute(&self) -> Option<(&Rc<Self>, Option<Rc<Self>>)> {
        let (attribute, dimension) = match &self.kind {
            ExprKind::Apply(prefix, arguments) => {
                (&**prefix, arguments.first().map(|argument| argument.value.clone()))
            }
            _ => (self, None),
        };
        match &attribute.kind {
            ExprKind::Attribute(prefix, name) if name.key == "range" => Some((prefix, dimension)),
            _ => None,
        }
    }

    /// The identifiers of a name like `A.B.C`.
    pub fn path(&self) -> Option<Vec<Name>> {
        match &self.kind {
            ExprKind::Name(name) => Some(vec![name.clone()]),
            ExprKind::Selected(prefix, name) => Some([prefix.path()?, vec![name.clone()]].concat()),
            _ => None,
        }
    }

    /// The last identifier or operator symbol of a name.
    pub fn last_name(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Name(name) | ExprKind::Selected(_, name) | ExprKind::String(_, name) => Some(name),
            _ => None,
        }
    }
}

impl Association {
    pub fn positional(value: &Rc<Expr>) -> Self {
        Self { choices: Vec::new(), value: value.clone() }
    }

    pub fn is_others(&self) -> bool {
        self.choices.iter().any(|choice| matches!(choice.kind, ExprKind::Others))
    }
}

impl Node {
    /// The associations in an aggregate, a constraint, or a list of parameters or aspects.
    pub fn associations(&self) -> Result<Vec<Association>> {
        self.cursor().associations()
    }

    /// The loop parameter among this node's children.
    pub fn iteration(&self) -> Result<Iteration> {
        let node = self
            .child("loop_parameter_specification")
            .map_or_else(|| self.part("iterator_specification"), Ok)?;
        let of = node.has("of");
        let mut rest = node.after(if of { "of" } else { "in" }).ok_or_else(|| node.refusal())?;
        Ok(Iteration {
            name: node.declared_name()?,
            of,
            reverse: rest.eat("reverse"),
            over: rest.expression()?,
        })
    }

    /// The choices in a node that lists them.
    pub fn choices(&self) -> Result<Vec<Rc<Expr>>> {
        self.cursor().list("|")
    }

    /// What a node that stands for a whole operand means.
    fn operand(&self) -> Result<Rc<Expr>> {
        let kind = match self.kind {
            "identifier" | "character_literal" => ExprKind::Name(self.name()),
            "string_literal" => ExprKind::String(self.characters.clone(), self.name()),
            "numeric_literal" => literal::number(&self.text)
                .ok_or_else(|| self.span.error("this number is malformed, or needs more than 128 bits"))?,
            "primary_null" => ExprKind::Null,
            "others" => ExprKind::Others,
            "<>" => ExprKind::Box,
            "allocator" => ExprKind::Allocator(self.expression_after("new")?),
            "record_aggregate"
            | "positional_array_aggregate"
            | "named_array_aggregate"
            | "null_array_aggregate" => ExprKind::Aggregate(self.associations()?),
            "raise_expression" => {
                ExprKind::Raise(self.expression_after("raise")?, self.optional_after("with")?)
            }
            "factor_abs" | "factor_not" => {
                let mut parts = self.cursor();
                ExprKind::Operator(parts.operator()?, vec![parts.primary()?])
            }
            "access_definition" => {
                let mut parts = self.after("access").ok_or_else(|| self.refusal())?;
                parts.eat("constant");
                if self.has("procedure") || self.has("function") {
                    return Err(self.span.unsupported("access to subprograms"));
                }
                let access = Expr::leaf(ExprKind::Access(parts.expression()?), self.span);
                if !self.has("null_exclusion") {
                    return Ok(access);
                }
                ExprKind::NotNull(access)
            }
            "if_expression" => {
                let branch = |node: &Node, word| {
                    Ok(Association {
                        choices: vec![node.expression_after(word)?],
                        value: node.expression_after("then")?,
                    })
                };
                let elsifs = self.all("elsif_expression_item").map(|node| branch(node, "elsif"));
                let mut branches =
                    [branch(self, "if")].into_iter().chain(elsifs).collect::<Result<Vec<_>>>()?;
                branches.extend(
                    self.optional_after("else")?.map(|value| Association { choices: Vec::new(), value }),
                );
                ExprKind::If(branches)
            }
            "case_expression" => {
                let branches = self.all("case_expression_alternative").map(|node| {
                    let choices = node.part("discrete_choice_list")?.choices()?;
                    Ok(Association { choices, value: node.expression_after("=>")? })
                });
                ExprKind::Case(self.expression_after("case")?, branches.collect::<Result<_>>()?)
            }
            "quantified_expression" => ExprKind::Quantified {
                all: self.part("quantifier")?.has("all"),
                iteration: self.iteration()?,
                predicate: self.expression_after("=>")?,
            },
            "expression"
            | "term"
            | "factor_power"
            | "relation_membership"
            | "range_g"
            | "selected_component"
            | "slice"
            | "function_call"
            | "qualified_expression"
            | "discrete_choice"
            | "exception_choice"
            | "index_subtype_definition" => return self.cursor().expression(),
            _ => return Err(self.refusal()),
        };
        Ok(Expr::leaf(kind, self.span))
    }
}

impl Cursor<'_> {
    /// Reads an expression, a range or a subtype indication.
    pub fn expression(&mut self) -> Result<Rc<Expr>> {
        let mut left = self.relation()?;
        while matches!(self.peek(), "and" | "or" | "xor") {
            let operator = self.operator()?;
            let kind = if self.eat("then") || self.eat("else") {
                let settled_by = operator.key == "or";
                ExprKind::ShortCircuit { settled_by, left: left.clone(), right: self.relation()? }
            } else {
                ExprKind::Operator(operator, vec![left.clone(), self.relation()?])
            };
            left = self.extend(&left, kind)?;
        }
        Ok(left)
    }

    fn relation(&mut self) -> Result<Rc<Expr>> {
        let left = self.sum()?;
        let kind = match self.peek() {
            "relational_operator" => ExprKind::Operator(self.operator()?, vec![left.clone(), self.sum()?]),
            ".." => ExprKind::Range(left.clone(), self.advance().and_then(|_| self.sum())?),
            "in" | "not" => {
                let negated = self.eat("not");
                self.eat("in");
                ExprKind::Membership { operand: left.clone(), negated, choices: self.advance()?.choices()? }
            }
            _ => return Ok(left),
        };
        self.extend(&left, kind)
    }

    /// The grammar's nodes have already settled the precedence of these operators.
    fn sum(&mut self) -> Result<Rc<Expr>> {
        let mut left = if self.peek() == "unary_adding_operator" {
            let (operator, operand) = (self.operator()?, self.primary()?);
            let span = operator.span.to(operand.span);
            Expr::leaf(ExprKind::Operator(operator, vec![operand]), span)
        } else {
            self.primary()?
        };
        while matches!(self.peek(), "binary_adding_operator" | "multiplying_operator" | "**") {
            let kind = ExprKind::Operator(self.operator()?, vec![left.clone(), self.primary()?]);
            left = self.extend(&left, kind)?;
        }
        Ok(left)
    }

    fn operator(&mut self) -> Result<Name> {
        let node = self.advance()?;
        Ok(Name::new(&format!("\"{}\"", node.children.first().unwrap_or(node).kind), node.span))
    }

    fn primary(&mut self) -> Result<Rc<Expr>> {
        if let Some(exclusion) = self.take("null_exclusion") {
            return Ok(Expr::leaf(ExprKind::NotNull(self.primary()?), exclusion.span.to(self.last)));
        }
        let mut prefix = self.atom()?;
        loop {
            let inner = prefix.clone();
            let kind = match self.peek() {
                "." => ExprKind::Selected(inner, self.advance().and_then(|_| self.advance())?.name()),
                "(" => ExprKind::Apply(inner, vec![Association { choices: Vec::new(), value: self.atom()? }]),
                "actual_parameter_part" | "index_constraint" | "discriminant_constraint" => {
                    ExprKind::Apply(inner, self.advance()?.associations()?)
                }
                "range_constraint" => {
                    ExprKind::Constrained(inner, self.advance()?.expression_after("range")?)
                }
                "tick" => {
                    self.advance()?;
                    if !self.peek().ends_with("attribute_designator") {
                        ExprKind::Qualified(inner, self.atom()?)
                    } else {
                        let designator = self.advance()?;
                        let mut parts = designator.cursor();
                        let word = parts.advance()?;
                        let text = if word.kind == "identifier" { &word.text } else { word.kind };
                        let attribute = ExprKind::Attribute(inner, Name::new(text, word.span));
                        match parts.associations()? {
                            none if none.is_empty() => attribute,
                            dimension => ExprKind::Apply(self.extend(&prefix, attribute)?, dimension),
                        }
                    }
                }
                _ => return Ok(prefix),
            };
            prefix = self.extend(&prefix, kind)?;
        }
    }

    fn atom(&mut self) -> Result<Rc<Expr>> {
        let node = self.advance()?;
        if node.kind != "(" {
            return node.operand();
        }
        let inner = self.expression()?;
        self.eat(")");
        Ok(inner)
    }

    fn extend(&self, first: &Expr, kind: ExprKind) -> Result<Rc<Expr>> {
        if first.chain == MAX_CHAIN {
            return Err(self
                .last
                .error(format!("this expression chains more than {MAX_CHAIN} operations, the limit")));
        }
        Ok(Rc::new(Expr { kind, span: first.span.to(self.last), chain: first.chain + 1 }))
    }

    /// Reads associations up to the end of the node.
    pub fn associations(&mut self) -> Result<Vec<Association>> {
        let mut list = Vec::new();
        loop {
            match self.peek() {
                "" => return Ok(list),
                "(" | ")" | "[" | "]" | "," | ";" | "with" | "null" | "record" => drop(self.advance()?),
                kind if kind.contains("association") || kind == "aspect_mark_list" => {
                    list.extend(self.advance()?.associations()?);
                }
                kind => {
                    let listed = kind.ends_with("choice_list");
                    let mut choices = if listed { self.advance()?.choices()? } else { self.list("|")? };
                    let value = if self.eat("=>") { Some(self.expression()?) } else { choices.pop() };
                    list.extend(value.map(|value| Association { choices, value }));
                }
            }
        }
    }
}
