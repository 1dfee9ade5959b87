//! The routines to be written: subprograms, task bodies, and those that serve a type.

use std::collections::{BTreeSet, HashMap};

use super::Lowering;
use super::mechanism::{Passing, Route};
use super::writer::{Slot, Writer, emit};
use crate::ada::meaning::program::*;
use crate::machine::Exception;
use crate::machine::code::{self, Op, Routine, RoutineId, Tag, TagId, Variable};

/// What a routine does. Those for a type save writing its parts out at each use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Job {
    Subprogram(SubprogramId),
    /// `discriminant… → value`
    Default(TypeId),
    /// `place master name tasks → tasks`
    Setup(TypeId),
    /// `place → failed`
    Finalize(TypeId),
    /// `place → failed`
    Adjust(TypeId),
    /// `place place → boolean`: the predefined equality.
    Equal(TypeId),
    /// `place margin → string`
    Image(TypeId),
}

/// What a call can dispatch to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    Finalize,
    Adjust,
    Image,
    Primitive(Method),
}

impl Operation {
    fn number(self) -> code::Method {
        code::Method(match self {
            Self::Finalize => 0,
            Self::Adjust => 1,
            Self::Image => 2,
            Self::Primitive(Method(number)) => 3 + number as u32,
        })
    }
}

#[derive(Default)]
pub struct Routines {
    numbers: HashMap<Job, RoutineId>,
    unwritten: Vec<(Job, RoutineId)>,
    tags: HashMap<TypeId, TagId>,
    /// The tagged types that have objects, and the operations that are dispatched to.
    made: BTreeSet<TypeId>,
    dispatched: BTreeSet<Operation>,
}

impl Lowering<'_> {
    pub(super) fn write_all(&mut self) {
        self.routine(Job::Subprogram(SubprogramId::ENVIRONMENT));
        while !self.routines.unwritten.is_empty() && !self.is_full() {
            while let Some((job, id)) = self.routines.unwritten.pop() {
                self.code = Writer::new(id);
                self.write(job);
                self.draft.routines[id.index()].code = std::mem::take(&mut self.code).finish();
            }
            self.fill_tags();
        }
    }

    fn write(&mut self, job: Job) {
        // What a type's routine raises is blamed on its caller's line.
        self.span = self.program[SubprogramId::ENVIRONMENT].span;
        self.span.file = self.sources.iter().position(|source| source.built_in).unwrap_or(self.span.file);
        (self.span.start, self.span.end) = (0, 0);
        match job {
            Job::Subprogram(id) if self.draft.routines[self.code.routine().index()].task => {
                return self.task_body(id);
            }
            Job::Subprogram(id) => self.subprogram(id),
            Job::Default(ty) => self.default_routine(ty),
            Job::Setup(ty) => self.setup_routine(ty),
            Job::Finalize(ty) => self.control_routine(ty, Operation::Finalize),
            Job::Adjust(ty) => self.control_routine(ty, Operation::Adjust),
            Job::Equal(ty) => self.equality_routine(ty),
            Job::Image(ty) => self.image_routine(ty),
        }
        emit!(self, Op::Return);
    }

    /// The routine for a job. It is written after the one at hand, and so after the one that encloses it.
    pub(super) fn routine(&mut self, job: Job) -> RoutineId {
        if let Some(&id) = self.routines.numbers.get(&job) {
            return id;
        }
        let mut routine = Routine::default();
        let parent = match job {
            Job::Subprogram(id) => {
                let Subprogram { parent, parameters, result, task, .. } = &self.program[id];
                let copied_back = self.copied_back(parameters).len();
                (routine.parameters, routine.results) =
                    (parameters.len(), copied_back + usize::from(result.is_some()));
                routine.parameters += task.map_or(0, |ty| self.program[ty].components.len());
                routine.task = task.is_some() || id == SubprogramId::ENVIRONMENT;
                (id != SubprogramId::ENVIRONMENT).then_some(*parent)
            }
            Job::Default(ty)
            | Job::Setup(ty)
            | Job::Finalize(ty)
            | Job::Adjust(ty)
            | Job::Equal(ty)
            | Job::Image(ty) => {
                routine.results = 1;
                routine.parameters = match job {
                    Job::Default(_) => self.program[ty].discriminants.len(),
                    Job::Setup(_) => 4,
                    Job::Equal(_) | Job::Image(_) => 2,
                    _ => 1,
                };
                Some(self.program[ty].owner)
            }
        };
        routine.parent = parent.map(|parent| self.routine(Job::Subprogram(parent)));
        routine.level = routine.parent.map_or(0, |parent| self.draft.routines[parent.index()].level + 1);
        let id = RoutineId(self.draft.routines.len() as u32);
        self.draft.routines.push(routine);
        self.routines.numbers.insert(job, id);
        self.routines.unwritten.push((job, id));
        id
    }

    pub(super) fn call_job(&mut self, job: impl FnOnce(TypeId) -> Job, ty: TypeId) {
        let routine = self.routine(job(self.program.real(ty)));
        emit!(self, Op::Call(routine));
    }

    pub(super) fn tag_number(&mut self, ty: TypeId) -> TagId {
        let ty = self.program.root(ty);
        *self.routines.tags.entry(ty).or_insert_with(|| {
            self.draft.tags.push(Tag { name: self.program[ty].full_name.to_uppercase(), ..Tag::default() });
            TagId(self.draft.tags.len() as u32 - 1)
        })
    }

    /// `→ tag`
    pub(super) fn tag(&mut self, ty: TypeId) {
        let ty = self.program.root(ty);
        let number = self.tag_number(ty);
        if self.routines.made.insert(ty) {
            let owner = self.routine(Job::Subprogram(self.program[ty].owner));
            let ancestors =
                self.program.ancestry(ty).into_iter().map(|ancestor| self.tag_number(ancestor)).collect();
            let tag = &mut self.draft.tags[number.0 as usize];
            (tag.level, tag.ancestors) = (self.draft.routines[owner.index()].level + 1, ancestors);
        }
        emit!(self, Op::Tag(number));
    }

    /// `argument… tag → result…`
    pub(super) fn dispatch(&mut self, operation: Operation, parameters: usize, results: usize) {
        self.routines.dispatched.insert(operation);
        emit!(self, Op::Dispatch(operation.number(), code::Arity { parameters, results }));
    }

    /// The subprogram that is a type's body for a primitive operation.
    pub(super) fn method(&self, ty: TypeId, method: Method) -> Option<SubprogramId> {
        let ty = self.ty(self.program.root(ty));
        ty.methods.iter().find(|(other, _)| *other == method).map(|(_, id)| *id)
    }

    fn fill_tags(&mut self) {
        for ty in self.routines.made.clone() {
            let declared = &self.program[ty];
            let equality = declared.equality.map_or(Job::Equal(ty), Job::Subprogram);
            let implicit = [
                (Operation::Finalize, Job::Finalize(ty)),
                (Operation::Adjust, Job::Adjust(ty)),
                (Operation::Image, Job::Image(ty)),
                (Operation::Primitive(Method::EQUALITY), equality),
            ];
            let explicit = declared.methods.iter().filter(|(method, _)| *method != Method::EQUALITY);
            let all = implicit
                .into_iter()
                .chain(explicit.map(|&(method, id)| (Operation::Primitive(method), Job::Subprogram(id))));
            let wanted: Vec<_> =
                all.filter(|(operation, _)| self.routines.dispatched.contains(operation)).collect();
            let methods =
                wanted.into_iter().map(|(operation, job)| (operation.number(), self.routine(job))).collect();
            let number = self.tag_number(ty);
            self.draft.tags[number.0 as usize].methods = methods;
        }
    }

    /// Where an object is. One whose declaration has not been written yet gets its variable now.
    pub(super) fn slot(&mut self, object: ObjectId) -> Slot {
        if let Some(&slot) = self.slots.get(&object) {
            return slot;
        }
        let owner = self.program[object]
            .owner
            .map_or(self.code.routine(), |owner| self.routine(Job::Subprogram(owner)));
        let variable = self.draft.declare(&self.program[object].name, owner);
        if owner == self.code.routine() {
            self.code.variables.push(variable);
        }
        *self.slots.entry(object).or_insert(Slot::Value(variable))
    }

    /// The variable for an object that is being declared.
    pub(super) fn home(&mut self, object: ObjectId) -> Variable {
        if self.program[object].owner.is_none() {
            self.slots.remove(&object);
        }
        self.slot(object).variable()
    }

    /// `value →`, or for one that is passed `by_reference`, `place →`.
    pub(super) fn bind(&mut self, object: ObjectId, by_reference: bool) {
        let variable = self.home(object);
        if by_reference {
            self.slots.insert(object, Slot::Place(variable));
        }
        emit!(self, Op::Initialise(variable));
    }

    /// A routine finds its arguments on the stack. It leaves its result there, and then the parameters that are
    /// copied back, the first on top.
    fn subprogram(&mut self, id: SubprogramId) {
        let subprogram = &self.program[id];
        (self.code.subprogram, self.span) = (Some(id), subprogram.span);
        self.receive(&subprogram.parameters, Route::Subprogram);
        if subprogram.checks_elaboration && subprogram.declared_ahead {
            self.check_elaborated(id);
        }
        let Some(body) = &subprogram.body else {
            return self.raise(Exception::Program, "call of an abstract subprogram");
        };
        self.master(&subprogram.on_entry, false, |this| {
            this.code.exit = (this.label(), this.code.scopes.len());
            this.body(body, false);
            this.span = body.end;
            if subprogram.result.is_some() || subprogram.never_returns {
                this.raise(Exception::Program, "missing return");
            }
            this.mark(this.code.exit.0);
            this.statements(&subprogram.on_return);
            this.span = body.end;
        });
        let copied_back = self.copied_back(&subprogram.parameters);
        for &object in subprogram.result.iter().chain(copied_back.iter().rev()) {
            let slot = self.slot(object);
            self.value_of(slot);
        }
    }

    fn copied_back(&mut self, parameters: &[ObjectId]) -> Vec<ObjectId> {
        parameters
            .iter()
            .copied()
            .filter(|&it| self.passing(it, Route::Subprogram) == Passing::CopyBack)
            .collect()
    }

    /// The variable that says whether a body has been elaborated.
    pub(super) fn elaboration_flag(&mut self, id: SubprogramId) -> Variable {
        let owner = self.routine(Job::Subprogram(self.program[id].parent));
        let name = || format!("the elaboration of {}", self.program[id].name);
        self.elaboration.entry(id).or_insert_with(|| (self.draft.declare(&name(), owner), None)).0
    }

    /// RM 3.11(9-13).
    pub(super) fn check_elaborated(&mut self, id: SubprogramId) {
        let flag = self.elaboration_flag(id);
        emit!(self, flag, Op::IsSet);
        self.when(false, |this| this.raise(Exception::Program, "access before elaboration"));
    }
}
