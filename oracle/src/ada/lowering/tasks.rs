//! Task bodies, and the creation and activation of tasks (RM 9.1, 9.2).

use std::collections::{BTreeSet, HashSet};

use super::Lowering;
use super::images::format;
use super::mechanism::Route;
use super::routines::Job;
use super::writer::{Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::Value;
use crate::machine::code::{Op, Tasking, Variable};

/// What becomes of the tasks within an object that is being made.
#[derive(Clone, Copy)]
pub struct Creation {
    pub master: Variable,
    /// An array of the pieces of the name that reports give to the part at hand.
    pub name: Variable,
    /// An array of the tasks that are to be activated together.
    pub tasks: Variable,
}

impl Lowering<'_> {
    pub(super) fn task_body(&mut self, id: SubprogramId) {
        let subprogram = &self.program[id];
        (self.code.subprogram, self.span) = (Some(id), subprogram.span);
        let Some(body) = &subprogram.body else { return };
        let declare = |this: &mut Self| {
            // The handle has all that comes before it on the stack.
            this.receive(&subprogram.parameters, Route::Subprogram);
            subprogram
                .task
                .iter()
                .flat_map(|&ty| this.program[ty].components.iter())
                .for_each(|_| emit!(this, Op::Pop));
            this.statements(&body.declarations);
        };
        self.task_frame(declare, |this| {
            this.span = body.begin;
            if let Some(Class::Task(task)) = subprogram.task.map(|ty| this.class(ty)) {
                match (this.owns_anything(), task.has_entries) {
                    (true, true) => {
                        this.refuse("controlled objects declared directly in a task that has entries")
                    }
                    (true, false) => this.hazards.last_words = Some(body.begin),
                    (false, _) => {}
                }
                emit!(this, Tasking::Activated);
            }
            this.handled_statements(body);
        });
    }

    fn name_pieces(&mut self, name: &str) -> Variable {
        emit!(self, "", name);
        self.add_item();
        self.stash()
    }

    fn no_tasks(&mut self) -> Variable {
        emit!(self, "");
        self.stash()
    }

    pub(super) fn declared_tasks(&mut self, name: &str, ty: TypeId, group: GroupId) -> Creation {
        if !self.code.groups.contains_key(&group) {
            let tasks = self.no_tasks();
            self.code.groups.insert(group, (tasks, Vec::new()));
        }
        let tasks = self.code.groups[&group].0;
        self.code.groups.entry(group).and_modify(|(_, types)| types.push(ty));
        self.master_of_tasks();
        Creation { master: self.stash(), name: self.name_pieces(name), tasks }
    }

    pub(super) fn allocated_tasks(&mut self, ty: TypeId, master: Variable) -> Creation {
        Creation { master, name: self.name_pieces(&self.ty(ty).name), tasks: self.no_tasks() }
    }

    pub(super) fn element_creation(
        &mut self,
        whole: Creation,
        array: &Array,
        indices: &[Variable],
    ) -> Creation {
        emit!(self, whole.name);
        for (&index, subtype) in indices.iter().zip(&array.indices) {
            emit!(self, "(");
            self.add_item();
            emit!(self, index, Op::Image(format(self.program, subtype)));
            self.add_item();
            emit!(self, ")");
            self.add_item();
        }
        Creation { name: self.stash(), ..whole }
    }

    pub(super) fn component_creation(&mut self, whole: Creation, name: &str) -> Creation {
        emit!(self, whole.name, &*format!(".{name}"));
        self.add_item();
        Creation { name: self.stash(), ..whole }
    }

    /// Creates a task in an object that so far has only its tag and discriminants.
    pub(super) fn create(
        &mut self,
        object: Slot,
        ty: &Type,
        task: &Task,
        Creation { master, name, tasks }: Creation,
    ) {
        (0..ty.components.len()).for_each(|position| self.peek(object, position));
        emit!(self, name, master);
        match &task.priority {
            Some(priority) => {
                self.read_discriminants(object, ty);
                emit!(self, priority);
            }
            None => emit!(self, Value::Null),
        }
        let body = self.routine(Job::Subprogram(task.body));
        emit!(self, Tasking::Create(body));
        let handle = self.stash();
        match object {
            Slot::Value(variable) => emit!(self, handle, Op::Initialise(variable)),
            Slot::Place(place) => emit!(self, place, handle, Op::Install),
        }
        emit!(self, tasks, handle);
        self.add_item();
        emit!(self, Op::Initialise(tasks));
    }

    pub(super) fn activate_group(&mut self, group: GroupId) {
        if let Some((tasks, types)) = self.code.groups.remove(&group) {
            self.activate(tasks, &types);
        }
    }

    /// Activates the tasks in objects of these types.
    pub(super) fn activate(&mut self, tasks: Variable, types: &[TypeId]) {
        let (mut pending, mut seen, mut bodies) = (types.to_vec(), HashSet::new(), BTreeSet::new());
        while let Some(ty) = pending.pop() {
            match self.class(ty) {
                Class::Task(task) => drop(bodies.insert(task.body)),
                _ if self.layout(ty).has_tasks && seen.insert(ty) => pending.extend(self.program.parts(ty)),
                _ => {}
            }
        }
        for body in bodies {
            let done = self.elaboration.get(&body).and_then(|(_, done)| *done);
            let is_here = self.code.subprogram == Some(self.program[body].parent);
            let is_past = done
                .is_some_and(|done| is_here || done.file != self.span.file || done.start <= self.span.start);
            if self.program[body].declared_ahead && !is_past {
                self.check_elaborated(body);
            }
        }
        emit!(self, tasks, Tasking::Activate);
    }
}
