//! Task types, their entries and bodies, and which tasks are activated where (RM 9.1, 9.2, 9.5.2).

use std::collections::HashSet;
use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Target};
use super::program::*;
use super::scopes::{Entity, Part, RegionId};
use super::views::Privacy;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Concurrent, Declaration, Name};

#[derive(Default)]
pub struct Activations {
    /// Whether any declaration so far may have set a task running.
    pub may_run: bool,
    /// The groups that have tasks.
    peopled: HashSet<GroupId>,
    /// Those of packages whose bodies are yet to come, each with the regions around it and its own.
    waiting: Vec<(GroupId, Vec<RegionId>)>,
}

impl<'s> Analyser<'s> {
    pub(super) fn task_declaration(
        &mut self,
        declaration: &'s Declaration,
        task: &'s Concurrent,
    ) -> Result<()> {
        let name = &declaration.names[0];
        let ty =
            if task.single { self.new_type(&name.text, Class::Opaque) } else { self.declare_type(name)? };
        let body = self.new_subprogram(name);
        let own = self.new_object(&name.text, Subtype::base(ty), ObjectKind::Variable);
        (self.program[own].owner, self.program[own].level) = (Some(body), self.scopes.place.level + 1);
        (self.program[body].task, self.program[body].parameters) = (Some(ty), vec![own]);
        self.program[ty].class = Class::Task(Rc::new(Task { body, own, priority: None, has_entries: false }));
        self.program[ty].limited = true;

        let (outer, entries) = (self.scopes.place.open.len(), self.program.entries.len());
        self.root_record(ty, &task.discriminants, !task.interfaces.is_empty())?;
        let region = self.scopes.place.open[outer].region;
        (self.scopes[region].task, self.facts[ty.0].entries) = (Some(ty), Some(region));
        for (part, items) in [(Part::Visible, &task.items.visible), (Part::Private, &task.items.private)] {
            self.scopes.go_on_to(part);
            self.declarations(items);
        }
        let priority = self.priority(declaration, &[&task.items.visible, &task.items.private])?;
        let has_entries = self.program.entries.len() > entries;
        self.program[ty].class = Class::Task(Rc::new(Task { body, own, priority, has_entries }));
        let is_plain = self.program[ty].discriminants.is_empty();
        self.leave_record();

        self.span = declaration.span;
        if is_plain {
            self.type_aspects(ty, declaration)?;
        }
        self.implement_interfaces(ty, &task.interfaces)?;
        self.implement_by_entries(ty)?;
        self.await_body(body, name);
        if task.single {
            let object = self.new_object(&name.text, Subtype::first(ty), ObjectKind::Variable);
            self.note_tasks(ty);
            self.initialise(object, None);
            self.declare(name, Entity::Value(self.name_of(object)))?;
        }
        Ok(())
    }

    /// An inherited procedure that matches an entry calls it (RM 9.1(9.2)).
    fn implement_by_entries(&mut self, ty: TypeId) -> Result<()> {
        for operation in self.facts(ty).primitives.clone() {
            let (Some((_, methods)), Some((first, others))) =
                (&operation.dispatching, operation.parameters.split_first())
            else {
                continue;
            };
            let rest = Callable { parameters: others.to_vec(), ..Callable::clone(&operation) };
            let mut entries = self.entries_named(ty, &operation.name.key).into_iter();
            let Some((number, entry)) =
                entries.find(|entry| self.conforms(entry, &rest)).and_then(|it| Some((it.entry()?, it)))
            else {
                continue;
            };

            let id = self.new_subprogram(&operation.name);
            let mut own = Callable {
                target: Target::Subprogram(id),
                is_abstract: false,
                ..Callable::clone(&operation)
            };
            own.parameters
                .iter_mut()
                .for_each(|it| it.object = self.new_parameter(&it.name.text, &it.subtype, it.mode, false));
            self.give_profile(id, &own);
            let task = self.name_of(own.parameters[0].object);
            let task = if self.facts(first.subtype.ty).anonymous { self.dereference(task) } else { task };
            let target = Target::Member(EntryName { entry: number, task, member: None });
            let values = own.parameters[1..].iter().map(|it| self.name_of(it.object)).collect();
            let call = self.apply(&Callable { target, ..Callable::clone(&entry) }, values, self.span)?;
            let statements = vec![Statement { kind: StatementKind::Evaluate(call), span: self.span }];
            self.program[id].body =
                Some(Body { statements, begin: self.span, end: self.span, ..Body::default() });
            self.add_primitive(ty, own, methods.clone());
        }
        Ok(())
    }

    pub(super) fn entry_declaration(
        &mut self,
        name: &Name,
        family: Option<&'s syntax::Expr>,
        parameters: &'s [syntax::Parameter],
    ) -> Result<()> {
        let task = self
            .record
            .as_ref()
            .map(|record| record.ty)
            .ok_or_else(|| name.span.error("an entry belongs in a task"))?;
        let family = family.map(|range| self.discrete_range(range, None)).transpose()?;
        let parameters = self.parameters(parameters, true)?;
        self.program.entries.push(Entry { name: name.text.clone(), task, family });
        let target = Target::Entry(EntryId(self.program.entries.len() - 1));
        self.declare_callable(Callable::new(name.clone(), parameters, None, target)).map(drop)
    }

    pub(super) fn task_body(&mut self, name: &Name, body: &'s syntax::Body) -> Result<()> {
        let missing = || name.span.error(format!("there is no task `{name}` here that needs a body"));
        let ty = match self.scopes.local(&name.key).first() {
            Some(Entity::Subtype(subtype)) => subtype.ty,
            Some(Entity::Value(object)) => object.ty(),
            Some(Entity::Refused) => return Err(super::already_reported()),
            _ => return Err(missing()),
        };
        let (Class::Task(task), Some(region)) = (self.program[ty].class.clone(), self.facts(ty).entries)
        else {
            return Err(missing());
        };
        if !self.body_arrives(task.body) {
            return Err(missing());
        }
        let mut place = self.scopes.place.clone();
        place.subprogram = task.body;
        let analyse = |this: &mut Self| {
            this.scopes.open(region, Part::Body);
            let (mut declarations, ()) = this.collect(|this| {
                for (position, discriminant) in this.program[ty].discriminants.clone().iter().enumerate() {
                    let Object { name, subtype, .. } = &this.program[discriminant.object];
                    let (name, subtype) = (name.clone(), subtype.clone());
                    let constant = this.new_object(&name, subtype.clone(), ObjectKind::Constant);
                    this.initialise(
                        constant,
                        Some(Expr::new(ExprKind::Discriminant(this.name_of(task.own), position), subtype)),
                    );
                    this.scopes.declare(&name.to_lowercase(), Entity::Value(this.name_of(constant)));
                }
                Ok(())
            })?;
            let mut body = this.master(body)?;
            declarations.append(&mut body.declarations);
            Ok(Body { declarations, ..body })
        };
        self.program[task.body].body = self.at(&mut place, |this| this.attempt(analyse));
        Ok(())
    }

    /// Whether objects of a type hold tasks, or might once it is complete or extended.
    pub(super) fn may_hold_tasks(&mut self, ty: TypeId) -> bool {
        let ty = self.program.real(ty);
        match (&self.program[ty].class, self.facts(ty)) {
            (Class::Task(_), _) => return true,
            (Class::Wide(root), _) => {
                return self.program[*root].limited || self.program[*root].components.len() == 1;
            }
            (_, facts) if matches!(facts.privacy, Privacy::Pending { .. }) => return true,
            (_, facts) if let Some(known) = facts.holds_tasks => return known,
            _ => {}
        }
        self.facts[ty.0].holds_tasks = Some(false);
        let holds = self.program.parts(ty).into_iter().any(|part| self.may_hold_tasks(part));
        self.facts[ty.0].holds_tasks = Some(holds);
        holds
    }

    /// Notes that an object of this type is declared here.
    pub(super) fn note_tasks(&mut self, ty: TypeId) {
        if self.may_hold_tasks(ty) {
            self.tasks.peopled.insert(self.scopes.place.group);
        }
    }

    pub(super) fn note_activation(&mut self, group: GroupId) {
        self.tasks.may_run |= self.tasks.peopled.contains(&group);
    }

    pub(super) fn await_package_body(&mut self, group: GroupId) {
        if self.tasks.peopled.contains(&group) {
            self.tasks.waiting.push((group, self.scopes.place.open.iter().map(|open| open.region).collect()));
        }
    }

    pub(super) fn package_body_arrives(&mut self, group: GroupId) {
        self.tasks.waiting.retain(|(waiting, _)| *waiting != group);
    }

    /// A package without a body has an implicit one at the end of the declarative part (RM 7.2(5)).
    pub(super) fn activate_bodiless_packages(&mut self) {
        let here = self.scopes.current().region;
        let due: Vec<_> = self.tasks.waiting.extract_if(.., |(_, regions)| regions.contains(&here)).collect();
        for (group, _) in due {
            self.note_activation(group);
            self.emit(StatementKind::Activate(group));
        }
    }

    /// The task that a name denotes, through an access value if need be.
    pub(super) fn task_named(&mut self, name: &'s syntax::Expr) -> Result<Expr> {
        self.complete(|this| {
            let is_task =
                |this: &Self, ty| matches!(this.view(this.designated(ty)), Class::Task(_) | Class::Wide(_));
            let ty = this.sole_type(name, "a task", is_task)?;
            let task = this.resolve(name, &Subtype::base(ty))?;
            Ok(this.dereference(task))
        })
    }
}
