//! The second layer of the reader: from syntax to what it means.
//!
//! It declares names, resolves overloads, evaluates static expressions and expands generic units. The result is a
//! [`Program`], which has no names left to look up. It assumes legal Ada, and checks only what would mislead it.
//! After an error it goes on with the next declaration or statement, so that one run reports all that it refuses.

mod aggregates;
mod aspects;
mod attributes;
mod callable;
mod callees;
mod calls;
mod choices;
mod contracts;
mod conversions;
mod declarations;
mod derivation;
mod fold;
mod formals;
mod generics;
mod loops;
mod mismatch;
mod names;
mod objects;
mod operators;
mod packages;
mod primitives;
pub mod program;
mod readings;
mod records;
mod renamings;
mod rendezvous;
mod resolve;
mod salvage;
mod scopes;
mod standard;
mod statements;
mod subprograms;
mod subtypes;
mod tasks;
mod type_attributes;
mod type_declarations;
mod views;

use std::collections::{HashMap, HashSet};
use std::mem;

pub use program::Program;
use program::{Expr, GroupId, LabelId, Statement, StatementKind, TypeId};
use scopes::{Place, RegionId, Scopes};

use super::diagnostic::{Error, Result};
use super::source::Span;
use super::units::Plan;

/// How many steps the analysis of one program may take. A megabyte of ordinary text needs a tenth of this.
const MAX_WORK: usize = 5_000_000;

/// How many declarations a search for a name can look at in the time of one step.
const VISITS_IN_A_STEP: usize = 4;

struct Analyser<'s> {
    plan: &'s Plan<'s>,
    program: Program,
    /// By the position of each type.
    facts: Vec<views::Facts<'s>>,
    scopes: Scopes,
    generics: generics::Generics<'s>,
    bodies: subprograms::Bodies<'s>,
    /// The library packages, by their full names in lower case.
    packages: HashMap<String, RegionId>,
    private_units: HashSet<String>,
    /// The types of attributes' values, where the packages that declare them are not in the program.
    stand_ins: HashMap<&'static str, TypeId>,
    tasks: tasks::Activations,
    /// The constants whose values are yet to come.
    deferred: HashMap<program::ObjectId, &'s super::syntax::Name>,
    /// The aspects that wait for the end of a list of declarations (RM 13.1.1(11)).
    postponed: Vec<contracts::Postponed<'s>>,

    /// The declaration or statement at hand.
    span: Span,
    /// Where its meaning goes.
    out: Vec<Statement>,
    /// What encloses it within its body, outermost first.
    constructs: Vec<statements::Construct>,
    /// The record or task type whose declaration it is in.
    record: Option<records::Enclosing>,

    in_expression: bool,
    memo: readings::Memo<'s>,
    /// Whether generic formal types count as their actual types, even within their instances.
    sees_actuals: bool,
    /// Whether the next expression to be resolved is one that may be assigned to.
    wants_variable: bool,
    /// What `@` denotes.
    assigned: Option<Expr>,

    errors: Vec<Error>,
    work: usize,
    /// How many labels, groups and methods have been numbered.
    numbers: usize,
}

pub fn analyse<'s>(plan: &'s Plan<'s>) -> Result<Program, Vec<Error>> {
    let mut analyser = Analyser {
        plan,
        program: Program::default(),
        facts: Vec::new(),
        scopes: Scopes::default(),
        generics: Default::default(),
        bodies: Default::default(),
        packages: HashMap::new(),
        private_units: HashSet::new(),
        stand_ins: HashMap::new(),
        tasks: Default::default(),
        deferred: HashMap::new(),
        postponed: Vec::new(),
        span: plan.main.item.span,
        out: Vec::new(),
        constructs: Vec::new(),
        record: None,
        in_expression: false,
        memo: Default::default(),
        sees_actuals: false,
        wants_variable: false,
        assigned: None,
        errors: plan.refused.clone(),
        work: 0,
        numbers: 0,
    };
    analyser.attempt(Analyser::environment);
    let Analyser { program, mut errors, .. } = analyser;
    if errors.is_empty() {
        return Ok(program);
    }
    // What looks wrong after one error may only follow from it.
    errors.retain(|error| *error != already_reported());
    if errors.is_empty() {
        errors.push(plan.main.item.span.error("the main procedure cannot be read"));
    }
    let others = errors.split_off(errors.len().min(1));
    errors.extend(others.into_iter().filter(Error::is_unsupported));
    Err(errors)
}

/// The error for a use of something whose declaration has had one.
fn already_reported() -> Error {
    Error::general("")
}

impl<'s> Analyser<'s> {
    /// Does some work, and if it fails, notes why and returns to the present place.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Option<T> {
        if self.work > MAX_WORK {
            return None;
        }
        let Place { open, subprogram, group, level, .. } = &self.scopes.place;
        let (open, around, constructs) = (open.len(), (*subprogram, *group, *level), self.constructs.len());
        let in_record = self.record.is_some();
        let error = match work(self) {
            Ok(result) => return Some(result),
            Err(error) => error,
        };
        self.errors.push(error);
        let place = &mut self.scopes.place;
        place.open.truncate(open);
        (place.subprogram, place.group, place.level) = around;
        self.constructs.truncate(constructs);
        self.record.take_if(|_| !in_record);
        None
    }

    /// Does some work at another place in the text, which is left as the work leaves it.
    fn at<T>(&mut self, place: &mut Place, work: impl FnOnce(&mut Self) -> T) -> T {
        mem::swap(&mut self.scopes.place, place);
        let (constructs, span) = (mem::take(&mut self.constructs), self.span);
        let result = work(self);
        (self.constructs, self.span) = (constructs, span);
        mem::swap(&mut self.scopes.place, place);
        result
    }

    fn emit(&mut self, kind: StatementKind) {
        self.out.push(Statement { kind, span: self.span });
    }

    fn emit_if(&mut self, condition: Expr, then: Vec<Statement>) {
        self.emit(StatementKind::If(vec![(self.span, condition, then)], Vec::new()));
    }

    /// What some work emits, and its result.
    fn collect<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<(Vec<Statement>, T)> {
        let (outer, span) = (mem::take(&mut self.out), self.span);
        let result = work(self);
        self.span = span;
        let statements = mem::replace(&mut self.out, outer);
        Ok((statements, result?))
    }

    fn new_number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers
    }

    fn new_label(&mut self) -> LabelId {
        LabelId(self.new_number())
    }

    fn new_group(&mut self) -> GroupId {
        GroupId(self.new_number())
    }

    fn is_built_in(&self, span: Span) -> bool {
        self.plan.sources[span.file].built_in
    }

    /// Counts work against the limit, so that no input can take long.
    fn spend(&mut self, work: usize, span: Span) -> Result<()> {
        self.work = self.work.saturating_add(work + self.scopes.visits.get() / VISITS_IN_A_STEP);
        self.scopes.visits.set(self.scopes.visits.get() % VISITS_IN_A_STEP);
        match self.work > MAX_WORK {
            true => Err(span.error(format!(
                "the program is too complex: reading it takes more than {MAX_WORK} steps, the limit"
            ))),
            false => Ok(()),
        }
    }

    /// Reports a limit, and gives up on the rest of the program.
    fn halt(&mut self, error: Error) -> Error {
        self.work = usize::MAX;
        error
    }
}
