//! Resolves names, types and overloading, and writes the machine's code, in one pass over the syntax.
//!
//! An expression becomes a [`Term`](term::Term), which holds its code without placing it. Declarations and
//! statements emit theirs at once. Tasking statements become the model's requests, as in the paper's
//! translation scheme.

mod aggregates;
mod attributes;
mod blocks;
mod callable;
mod calls;
mod checks;
mod code;
mod conditions;
mod declarations;
mod loops;
mod names;
mod objects;
mod operators;
mod packages;
mod pragmas;
mod records;
mod rendezvous;
mod resolve;
mod routine;
mod scope;
mod standard;
mod statements;
mod subprograms;
mod subtypes;
mod tasks;
mod term;
mod type_declarations;
mod types;

use std::collections::{BTreeMap, HashMap};

use super::diagnostic::Result;
use super::source::Span;
use super::syntax::Name;
use super::units::{Library, Plan};
use crate::machine::code::{Op, Routine, RoutineId, Tasking, Variable};
use crate::machine::{Draft, Location, Program, Value};
use blocks::Construct;
use code::code;
use routine::Body;
use scope::{Entity, RegionId, Scopes};
use types::Types;

/// How many steps resolving one program may take.
const MAX_WORK: usize = 20_000_000;
/// How deep the operands of an expression, or the components of a type, may nest.
const MAX_NESTING: usize = 1_000;

struct Lowerer<'a> {
    library: &'a Library,
    draft: Draft,
    types: Types,
    scopes: Scopes,
    body: Body,
    /// The main procedure's body.
    main: Span,
    /// The declaration or statement at hand.
    span: Span,
    /// The full name of the compilation unit at hand.
    unit: String,
    /// The library packages, by their full names.
    packages: BTreeMap<String, RegionId>,
    /// The tasks that the declarations at hand have created.
    activation: Option<tasks::Activation>,
    /// Those of packages whose bodies are yet to come.
    waiting: Vec<packages::Waiting>,
    /// Whether any code so far activates tasks.
    activates: bool,
    /// The subprograms and tasks whose bodies are yet to come, with a variable that is true once they have.
    unelaborated: BTreeMap<RoutineId, (Name, Variable)>,
    /// The constants whose values are yet to come.
    deferred_constants: BTreeMap<Variable, Name>,
    readings: resolve::Memo,
    locations: HashMap<(usize, usize), Location>,
    instructions: usize,
    work: usize,
    nesting: usize,
}

pub fn lower(library: &Library, plan: &Plan) -> Result<Program> {
    let main = library.units[plan.main].item.declared_name()?;
    let mut environment = Routine::default();
    environment.task = true;
    let mut draft = Draft::default();
    (draft.main, draft.routines) = (main.text.clone(), vec![environment]);
    let mut lowerer = Lowerer {
        library,
        draft,
        types: Types::default(),
        scopes: Scopes::default(),
        body: Body::new(RoutineId::ENVIRONMENT),
        main: library.units[plan.main].item.span,
        span: main.span,
        unit: String::new(),
        packages: BTreeMap::new(),
        activation: None,
        waiting: Vec::new(),
        activates: false,
        unelaborated: BTreeMap::new(),
        deferred_constants: BTreeMap::new(),
        readings: resolve::Memo::default(),
        locations: HashMap::new(),
        instructions: 0,
        work: 0,
        nesting: 0,
    };
    // The first location stands for any place that has none.
    lowerer.location(main.span);
    lowerer
        .define(RoutineId::ENVIRONMENT, |lowerer| lowerer.task_frame(|lowerer| lowerer.environment(plan)))?;
    if let Some((name, _)) = lowerer.unelaborated.values().next() {
        return Err(name.span.error(format!("cannot find the body of `{name}`")));
    }
    if let Some(name) = lowerer.deferred_constants.values().next() {
        return Err(name.span.error(format!("the constant `{name}` is never given a value")));
    }
    Ok(lowerer.draft.link())
}

impl Lowerer<'_> {
    /// Elaborates the library units, and calls the main procedure (RM 10.2).
    fn environment(&mut self, plan: &Plan) -> Result<()> {
        self.declare_standard()?;
        let mut main = None;
        for &unit in &plan.order {
            let declared = self.library_unit(unit)?;
            if unit == plan.main {
                main = declared;
            }
        }
        self.library.pragmas.iter().try_for_each(|pragma| self.pragma(pragma))?;
        let item = &self.library.units[plan.main].item;
        self.span = item.declared_name()?.span;
        let Some(Entity::Callable(main)) = main else { return Err(item.refusal()) };
        let call = self.call(&main, &[], self.span)?;
        self.emit(call)?;
        self.span = item.end();
        Ok(())
    }

    /// Writes a whole task: it is a master, and it completes however its body ends.
    fn task_frame(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let failed = self.body.label();
        self.body.handler = Some(failed);
        let master = self.new_master();
        self.body.constructs.push(Construct::Master(master));
        write(self)?;
        self.body.handler = None;
        self.emit(code![Value::Unset, Op::Task(Tasking::Complete { raised: false })])?;
        self.body.mark(failed);
        self.emit(Op::Task(Tasking::Complete { raised: true }))
    }

    /// Goes one level into an expression or a type, within what the stack has room for.
    fn nested<T>(&mut self, descend: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.nesting == MAX_NESTING {
            return Err(self
                .span
                .error(format!("this nests more than {MAX_NESTING} levels deep, the limit")));
        }
        self.nesting += 1;
        let result = descend(self);
        self.nesting -= 1;
        result
    }

    /// Counts work against the limit, so that no input can take long.
    fn spend(&mut self, work: usize, span: Span) -> Result<()> {
        self.work += work;
        if self.work + self.types.visits.get() > MAX_WORK {
            return Err(span.error(format!(
                "the program is too complex: reading it takes more than {MAX_WORK} steps, the limit"
            )));
        }
        Ok(())
    }
}
