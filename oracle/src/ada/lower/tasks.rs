//! Task types, their bodies, and the creation, activation and abort of tasks (RM 9.1, 9.2, 9.8).

use std::rc::Rc;

use super::Lowerer;
use super::callable::{Callable, Entry, Target};
use super::code::{Code, code};
use super::scope::{Entity, Part};
use super::term::{Form, Range, Term};
use super::types::{Class, INTEGER, Subtype, Task, TypeId};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Expr, Name, Node};
use crate::machine::code::{Op, Tasking, Variable};
use crate::machine::{EntryName, Format, Value};

/// Tasks that are activated together.
#[derive(Clone)]
pub struct Activation {
    /// An array of those created so far.
    pending: Variable,
    /// The types of the objects that hold them.
    types: Vec<TypeId>,
}

/// What becomes of the tasks within an object that is being made.
#[derive(Clone)]
pub struct Creation {
    pub activation: Activation,
    master: Op,
    /// The pieces of the name that reports give to the part at hand.
    name: Vec<Code>,
}

impl Creation {
    pub fn element(&self, image: Code) -> Self {
        Self { name: [&self.name[..], &[text("("), image, text(")")]].concat(), ..self.clone() }
    }

    pub fn component(&self, name: &Name) -> Self {
        Self { name: [&self.name[..], &[text(&format!(".{name}"))]].concat(), ..self.clone() }
    }
}

fn text(text: &str) -> Code {
    code![Value::string(text.as_bytes())]
}

pub fn any_priority() -> Subtype {
    Subtype::ranging(INTEGER, Range::of(0, 98))
}

impl Lowerer<'_> {
    pub(super) fn task_declaration(&mut self, node: &Node) -> Result<()> {
        let (name, single) = (node.declared_name()?, node.kind == "single_task_declaration");
        let ty = if single { self.new_type(&name.text, Class::Opaque) } else { self.declare_type(&name)? };
        if node.has("new") {
            return Err(node.span.unsupported("tagged types"));
        }
        let (routine, region) = (self.new_routine(0), self.scopes.enter(Some(&name)));
        self.discriminant_part(node, ty)?;
        let discriminants = self.types[ty].discriminants.clone();
        let record = &mut self.draft.routines[routine.index()];
        (record.task, record.parameters) = (true, discriminants.len() + 1);
        let priority = self
            .priority(node)?
            .map(|expr| self.defer(&expr, &any_priority(), &discriminants))
            .transpose()?;
        let task = Rc::new(Task { routine, region, own: self.draft.declare(&name.text, routine), priority });
        self.types[ty].class = Class::Task(task.clone());
        for item in node.all("task_definition").flat_map(|definition| &definition.children) {
            match (item.kind, self.scopes.open.last_mut()) {
                ("end", _) => break,
                ("private", Some((_, part))) => *part = Part::Private,
                ("entry_declaration", _) => self.entry_declaration(item, &task)?,
                _ => self.declaration(item)?,
            }
        }
        self.scopes.close();
        self.scopes.region_mut(region).task = Some(ty);
        self.span = node.span;
        self.expect_body(routine, &name)?;
        if single { self.default_object(&name, ty.into()) } else { Ok(()) }
    }

    fn entry_declaration(&mut self, node: &Node, owner: &Rc<Task>) -> Result<()> {
        self.span = node.span;
        self.check_aspects(node)?;
        let (name, mut setup) = (node.declared_name()?, Code::default());
        let family = node
            .optional_after("(")?
            .map(|range| self.discrete_range(&range, None, &mut setup))
            .transpose()?;
        self.emit(setup)?;
        let index = family.as_ref().map_or(Format::Integer, |family| self.types[family.ty].class.format());
        let entry =
            Entry { number: self.draft.entries.len() as u32, owner: owner.clone(), family, renamed: None };
        self.draft.entries.push(EntryName { name: name.text.clone(), index });
        let parameters = self.parameters(node, owner.routine)?;
        let entry = Callable {
            name: name.clone(),
            parameters,
            result: None,
            target: Target::Entry(entry),
            inherited: false,
        };
        self.declare(&name, Entity::Callable(entry.into()))
    }

    pub(super) fn task_body(&mut self, node: &Node) -> Result<()> {
        let name = node.declared_name()?;
        let missing = || name.span.error(format!("there is no task `{name}` here that needs a body"));
        let Some(
            Entity::Subtype(Subtype { ty, .. }) | Entity::Object(Term { subtype: Subtype { ty, .. }, .. }),
        ) = self.local(&name).pop()
        else {
            return Err(missing());
        };
        let task = self.types.task(ty).cloned().ok_or_else(missing)?;
        if self.draft.routines[task.routine.index()].parent != Some(self.body.id)
            || !self.body_arrives(task.routine)?
        {
            return Err(missing());
        }
        self.scopes.open.push((task.region, Part::Body));
        let region = self.scopes.enter(Some(&name));
        self.scopes.region_mut(region).task = Some(ty);
        self.define(task.routine, |lowerer| {
            lowerer.task_frame(|lowerer| {
                lowerer.emit(Op::Initialise(task.own))?;
                lowerer.receive_discriminants(&lowerer.types[ty].discriminants.clone())?;
                let activation = lowerer.collect_tasks(None, |lowerer| lowerer.declarative_part(node))?;
                lowerer.span = node.part("begin")?.span;
                lowerer.emit(Op::Task(Tasking::Activated))?;
                lowerer.handled_statements(node, Some(activation))?;
                lowerer.span = node.end();
                Ok(())
            })
        })?;
        self.scopes.close();
        self.scopes.close();
        Ok(())
    }

    fn new_activation(&mut self, setup: &mut Code) -> Activation {
        let pending = self.temporary();
        setup.add(&code![Value::string(b""), Op::Initialise(pending)]);
        Activation { pending, types: Vec::new() }
    }

    /// The tasks that some declarations create, along with the `earlier` ones.
    pub(super) fn collect_tasks(
        &mut self,
        earlier: Option<Activation>,
        declare: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Activation> {
        let mut setup = Code::default();
        let fresh = earlier.unwrap_or_else(|| self.new_activation(&mut setup));
        self.emit(setup)?;
        let outer = self.activation.replace(fresh.clone());
        declare(self)?;
        Ok(std::mem::replace(&mut self.activation, outer).unwrap_or(fresh))
    }

    pub(super) fn declared_tasks(&mut self, name: &Name, ty: TypeId) -> Result<Creation> {
        let master = self.master_for(ty);
        let activation =
            self.activation.as_mut().ok_or_else(|| name.span.error("a task cannot be a library unit"))?;
        activation.types.push(ty);
        let activation = Activation { pending: activation.pending, types: Vec::new() };
        Ok(Creation { activation, master, name: vec![text(&name.text)] })
    }

    pub(super) fn allocated_tasks(&mut self, ty: TypeId, master: Variable, setup: &mut Code) -> Creation {
        let activation = Activation { types: vec![ty], ..self.new_activation(setup) };
        Creation { activation, master: Op::Load(master), name: vec![text(&self.types[ty].name)] }
    }

    /// Creates one task, and leaves it on the stack.
    pub(super) fn create(&mut self, task: &Task, discriminants: &[Form], creation: &Creation) -> Code {
        let Creation { activation: Activation { pending, .. }, master, name } = creation;
        let priority = task
            .priority
            .as_ref()
            .map_or(code![Value::Null], |priority| code![priority.evaluate(discriminants)]);
        let created = code![
            discriminants,
            name,
            Op::Pack(name.len()),
            master,
            priority,
            Op::Task(Tasking::Create(task.routine))
        ];
        let listed = code![Op::Duplicate, 1, 1, Op::NewArray, Op::Swap, Op::Append];
        code![
            created,
            listed,
            Op::Load(*pending),
            Op::Swap,
            i64::MAX,
            Op::Concatenate,
            Op::Initialise(*pending)
        ]
    }

    pub(super) fn activate(&mut self, activation: &Activation) -> Code {
        if activation.types.is_empty() {
            return code![];
        }
        self.activates = true;
        let types = activation.types.iter().flat_map(|&ty| self.types.parts(ty).into_iter().chain([ty]));
        let checks: Vec<_> = types
            .filter_map(|ty| self.types.task(ty))
            .map(|task| self.elaboration_check(task.routine))
            .collect();
        code![checks, Op::Load(activation.pending), Op::Task(Tasking::Activate)]
    }

    /// The task that a name denotes, through an access value if need be.
    pub(super) fn task_named(&mut self, name: &Rc<Expr>) -> Result<Term> {
        let mut types = self.types_of(name)?;
        types.retain(|&ty| matches!(self.view(self.designated(ty)), Class::Task(_)));
        let task = match types[..] {
            [ty] => self.resolve(name, &ty.into())?,
            _ => self.alone(name, "a task", |class| matches!(class, Class::Task(_)))?,
        };
        Ok(self.dereference(task))
    }

    pub(super) fn abort_statement(&mut self, node: &Node) -> Result<()> {
        let names = node.rest("abort")?.list(",")?;
        let tasks = names.iter().map(|name| self.task_named(name)).collect::<Result<Vec<_>>>()?;
        self.emit(code![tasks, Op::Pack(tasks.len()), Op::Task(Tasking::Abort)])
    }
}
