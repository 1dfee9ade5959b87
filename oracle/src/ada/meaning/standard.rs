//! The part of package Standard that Ada cannot express, and the environment task (RM 10.2, A.1).

use std::rc::Rc;

use super::Analyser;
use super::callees::callables;
use super::program::*;
use super::scopes::{Entity, Part};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{DeclarationKind, Implementation, Name};

impl Analyser<'_> {
    /// Elaborates the library units, and calls the main procedure.
    pub(super) fn environment(&mut self) -> Result<()> {
        let main = &self.plan.main.item;
        let name = &main.names[0];
        self.program.subprograms.push(Subprogram {
            name: name.text.clone(),
            span: name.span,
            ..Subprogram::default()
        });
        self.declare_standard()?;
        let mut called = None;
        for &unit in &self.plan.order {
            let declared = self.library_unit(unit);
            if std::ptr::eq(unit, self.plan.main) {
                called = callables(declared).next();
            }
        }
        for pragma in &self.plan.pragmas {
            self.attempt(|this| this.pragma(pragma));
        }
        let declarations = std::mem::take(&mut self.out);
        self.span = name.span;
        let called = called.ok_or_else(super::already_reported)?;
        let call = self.apply(&called, Vec::new(), name.span)?;
        self.emit(StatementKind::Evaluate(call));
        let end = match &main.kind {
            DeclarationKind::Subprogram(_, Implementation::Body(body)) => body.end,
            _ => name.span,
        };
        let statements = std::mem::take(&mut self.out);
        self.program[SubprogramId::ENVIRONMENT].body =
            Some(Body { declarations, statements, begin: name.span, end, ..Body::default() });

        self.analyse_wanted_bodies();
        self.check_completions()?;
        match self.deferred.values().min_by_key(|name| (name.span.file, name.span.start)) {
            Some(name) => Err(name.span.error(format!("the constant `{name}` is never given a value"))),
            None => Ok(()),
        }
    }

    fn declare_standard(&mut self) -> Result<()> {
        let name = |text| Name::new(text, Span::default());
        let region = self.scopes.create("Standard");
        self.scopes.open(region, Part::Visible);
        self.declare(&name("Standard"), Entity::Package(region))?;

        let nanosecond = exact(10).pow(-9);
        let duration =
            Rc::new(Fixed { small: nanosecond.clone(), delta: nanosecond, bits: 64, digits: None });
        let indices = vec![Subtype::ranging(INTEGER, Range::between(1, i32::MAX, INTEGER))];
        let string = Array { indices, component: Subtype::first(CHARACTER), bounded: false };
        for (text, class) in [
            ("universal integer", Class::Integer { bits: 64 }),
            ("universal real", Class::Float { digits: 15 }),
            ("universal fixed", Class::Fixed(duration.clone())),
            ("a procedure call", Class::Opaque),
            ("Boolean", Class::Opaque),
            ("Character", Class::Character),
            ("Integer", Class::Integer { bits: 32 }),
            ("Duration", Class::Fixed(duration)),
            ("String", Class::Array(Rc::new(string))),
        ] {
            let ty = self.new_type(text, class);
            if ty > NOTHING {
                self.declare(&name(text), Entity::Subtype(Subtype::first(ty)))?;
            }
        }
        self.enumeration(BOOLEAN, &[name("False"), name("True")])?;
        for ty in [CHARACTER, INTEGER, DURATION] {
            self.constrain(ty, Constraint::Range(self.program.range(&Subtype::base(ty))));
        }

        self.program.exceptions = PREDEFINED_EXCEPTIONS.map(String::from).into();
        for (number, text) in PREDEFINED_EXCEPTIONS.iter().enumerate().take(ASSERTION_ERROR).skip(1) {
            self.declare(&name(text), Entity::Exception(number))?;
        }
        Ok(())
    }
}
