//! Pragmas, aspects and representation items. Each is obeyed, known to change nothing here, or refused.

use std::rc::Rc;

use rendez_spec::Queuing;

use super::Lowerer;
use super::code::{Code, code};
use super::types::STRING;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Expr, Name, Node};
use crate::machine::code::Op;
use crate::machine::{Exception, Value};

/// They speak to a compiler or a linker, or ask for what the machine does anyway.
const HARMLESS: &str = "ada_83 ada_95 ada_05 ada_2005 ada_12 ada_2012 ada_2022 alignment annotate atomic \
    atomic_components elaborate elaborate_all elaborate_body independent independent_components inline \
    inline_always list no_return optimize pack page preelaborate pure shared spark_mode storage_size style_checks \
    time_slice unmodified unreferenced volatile volatile_components warnings";

fn is_harmless(name: &Name) -> bool {
    HARMLESS.split(' ').any(|word| word == name.key)
}

impl Lowerer<'_> {
    pub(super) fn pragma(&mut self, node: &Node) -> Result<()> {
        let (name, arguments) = (node.declared_name()?, node.pragma_arguments()?);
        let words: Vec<_> =
            arguments.iter().map(|argument| argument.last_name().map_or("", |word| &word.key)).collect();
        match (&*name.key, &words[..]) {
            ("assert", [_] | [_, _]) => return self.assertion(&arguments[0], arguments.get(1)),
            ("queuing_policy", ["fifo_queuing"]) => self.draft.queuing = Queuing::Fifo,
            ("queuing_policy", ["priority_queuing"]) => self.draft.queuing = Queuing::Priority,
            ("assertion_policy", _) if words.iter().all(|word| *word == "check") => {}
            // The task or the main procedure that it is in has seen to it.
            ("priority", [_]) => {}
            ("lacks", _) if self.is_built_in(node) => {
                let here = self.scopes.current();
                self.scopes.region_mut(here).lacks.extend(words.into_iter().map(String::from));
            }
            _ if is_harmless(&name) => {}
            _ => return Err(node.span.unsupported(format_args!("pragma {name}"))),
        }
        Ok(())
    }

    /// A failed assertion is reported, and then raises `Assertion_Error` (RM 11.4.2).
    fn assertion(&mut self, condition: &Rc<Expr>, message: Option<&Rc<Expr>>) -> Result<()> {
        let (holds, source) = (self.condition(condition)?, &self.library.sources[condition.span.file]);
        let report = match message {
            Some(message) => code![self.expect(message, STRING)?, Op::Duplicate, Op::Fault],
            None => {
                let written = source.text[condition.span.start..condition.span.end].split_whitespace();
                code![Value::string(written.collect::<Vec<_>>().join(" ").as_bytes()), Op::Fault, Value::Null]
            }
        };
        let failure = code![Exception::Assertion as i64, report, Op::Occurrence, Op::Raise];
        self.emit(code![holds, Code::when(false, failure)])
    }

    /// The value of one of a declaration's aspects. One without a value has its own name for it.
    pub(super) fn aspect(&self, node: &Node, key: &str) -> Result<Option<Rc<Expr>>> {
        Ok(node.aspects()?.into_iter().find(|(name, _)| name.key == key).map(|(_, value)| value))
    }

    pub(super) fn check_aspects(&self, node: &Node) -> Result<()> {
        let known = |name: &Name| is_harmless(name) || name.key == "priority" || self.is_built_in(node);
        match node.aspects()?.iter().find(|(name, _)| !known(name)) {
            Some((name, _)) => Err(name.span.unsupported(format_args!("the aspect {name}"))),
            None => Ok(()),
        }
    }

    /// The priority that a task's declaration or a subprogram's body asks for.
    pub(super) fn priority(&self, node: &Node) -> Result<Option<Rc<Expr>>> {
        let items = node.child("task_definition").or(node.child("non_empty_declarative_part"));
        for pragma in items.into_iter().flat_map(|items| items.all("pragma_g")) {
            if pragma.declared_name()?.key == "priority" {
                return Ok(pragma.pragma_arguments()?.pop());
            }
        }
        self.aspect(node, "priority")
    }

    pub(super) fn attribute_definition(&self, node: &Node) -> Result<()> {
        let name = node.part("attribute_designator")?.declared_name()?;
        if is_harmless(&name) { Ok(()) } else { Err(node.span.unsupported("representation clauses")) }
    }
}
