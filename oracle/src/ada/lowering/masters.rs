//! Masters, and what it takes to leave a construct (RM 7.6.1, 9.3).

use super::Lowering;
use super::rendezvous::Serving;
use super::writer::{AT_MOST, Label, OR, Slot, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::{Op, Tasking, Variable};

/// Something around the present place that a transfer of control may leave, or may look for.
#[derive(Clone)]
pub enum Scope {
    Master(Master),
    Accept(Serving),
    /// An extended return statement, with the label at which its object is given back.
    Return(Label),
}

#[derive(Clone)]
pub struct Master {
    depth: u32,
    /// Where exceptions go once it is being left.
    outer: Option<Label>,
    /// Whether its declarations are still being written.
    is_open: bool,
    has_dependents: bool,
    /// Whether the task ends with it, so that the model waits for its dependents without being asked.
    is_last: bool,
    /// What it must finalize, and how many of those have been made.
    owned: Vec<Owned>,
    made: Variable,
    forgotten: Vec<Variable>,
}

#[derive(Clone, Copy)]
enum Owned {
    Object(Variable, TypeId),
    /// An array of pointers to objects of this type.
    Collection(Variable, TypeId),
}

/// What an access type's allocators need of the master that declares it.
#[derive(Clone, Copy)]
pub struct Collection {
    pub master: Option<Variable>,
    /// The controlled objects that have not been freed.
    pub objects: Option<Variable>,
    target: TypeId,
}

impl Lowering<'_> {
    fn innermost_master(&mut self) -> Option<&mut Master> {
        self.code
            .scopes
            .iter_mut()
            .rev()
            .find_map(|scope| if let Scope::Master(master) = scope { Some(master) } else { None })
    }

    /// Whether any master around this place has an object that the user's code finalizes.
    pub(super) fn owns_anything(&mut self) -> bool {
        let masters = self
            .code
            .scopes
            .iter()
            .filter_map(|scope| if let Scope::Master(it) = scope { Some(it) } else { None });
        let owned: Vec<_> = masters.flat_map(|master| master.owned.clone()).collect();
        owned
            .into_iter()
            .any(|(Owned::Object(_, ty) | Owned::Collection(_, ty))| self.layout(ty).has_finalizer)
    }

    /// `→ master`: that of the declaration at hand, which now has tasks to wait for.
    pub(super) fn master_of_tasks(&mut self) {
        let depth = self.innermost_master().map_or(0, |master| {
            master.has_dependents = true;
            master.depth
        });
        emit!(self, Op::Master(depth));
    }

    fn own(&mut self, owned: Owned) {
        if let Some(master) = self.innermost_master() {
            master.owned.push(owned);
            let (count, made) = (master.owned.len(), master.made);
            emit!(self, count as i64, Op::Initialise(made));
        }
    }

    /// Has a new object finalized with its master. Outside a declarative part, that is the statement at hand.
    pub(super) fn own_object(&mut self, variable: Variable, ty: TypeId, is_declared: bool) {
        match is_declared && self.innermost_master().is_some_and(|master| master.is_open) {
            _ if !self.layout(ty).is_controlled => {}
            true => self.own(Owned::Object(variable, ty)),
            false => self.code.temporaries.push((variable, ty)),
        }
    }

    pub(super) fn collection(&mut self, ty: TypeId) {
        let Class::Access(access) = self.class(ty) else { return };
        let (target, layout) = (access.target.ty, self.layout(access.target.ty));
        if !self.innermost_master().is_some_and(|master| master.is_open) {
            return;
        }
        let master = layout.has_tasks.then(|| {
            self.master_of_tasks();
            self.stash()
        });
        let objects = layout.is_controlled.then(|| {
            let objects = self.variable(&format!("the objects of {}", self.program[ty].name));
            emit!(self, "", Op::Initialise(objects));
            self.own(Owned::Collection(objects, target));
            objects
        });
        self.collections.insert(ty, Collection { master, objects, target });
    }

    /// Takes an object that is being freed out of its collection. A general access type may not be the one that
    /// allocated it, so each that can be seen from here is tried.
    pub(super) fn withdraw(&mut self, pointer: Variable, ty: TypeId) {
        let around: Vec<_> = std::iter::successors(self.code.subprogram, |&id| {
            (id != SubprogramId::ENVIRONMENT).then(|| self.program[id].parent)
        })
        .collect();
        let is_related = |target| {
            self.program.descends(self.program.real(ty), self.program.real(target))
                || self.program.descends(self.program.real(target), self.program.real(ty))
        };
        let visible = self
            .collections
            .iter()
            .filter(|(access, it)| around.contains(&self.program[**access].owner) && is_related(it.target));
        let mut lists: Vec<_> = visible.filter_map(|(_, collection)| collection.objects).collect();
        lists.sort_unstable();
        for objects in lists {
            emit!(self, objects, Op::IsSet);
            self.when(true, |this| emit!(this, pointer, Op::Delist(objects)));
        }
    }

    /// Some declarations, and what `inside` writes within their master. That of a block `forgets` its variables.
    pub(super) fn master(
        &mut self,
        declarations: &[Statement],
        forgets: bool,
        inside: impl FnOnce(&mut Self),
    ) {
        if declarations.is_empty() {
            return inside(self);
        }
        self.master_with(forgets, false, |this| this.statements(declarations), inside);
    }

    pub(super) fn master_with(
        &mut self,
        forgets: bool,
        is_last: bool,
        declare: impl FnOnce(&mut Self),
        inside: impl FnOnce(&mut Self),
    ) {
        let (failed, end, first) = (self.label(), self.label(), self.code.variables.len());
        let depth = self.innermost_master().map_or(0, |outer| outer.depth + 1);
        let routine = &mut self.draft.routines[self.code.routine().index()];
        routine.masters = routine.masters.max(depth + 1);
        emit!(self, 0);
        let (made, outer) = (self.stash(), self.code.handler.replace(failed));
        let master = Master {
            depth,
            outer,
            is_open: true,
            has_dependents: false,
            is_last,
            owned: Vec::new(),
            made,
            forgotten: Vec::new(),
        };
        self.code.scopes.push(Scope::Master(master));
        declare(self);
        let declared = if forgets { self.code.variables[first..].to_vec() } else { Vec::new() };
        if let Some(master) = self.innermost_master() {
            (master.is_open, master.forgotten) = (false, declared);
        }
        inside(self);

        let Some(Scope::Master(mut master)) = self.code.scopes.pop() else { return };
        if forgets {
            master.forgotten = self.code.variables.split_off(first);
        }
        self.leave(&master);
        emit!(self, Op::Jump(end));
        self.mark(failed);
        self.leave(&master);
        emit!(self, Op::Raise);
        self.mark(end);
    }

    /// Waits for a master's tasks, and finalizes its objects. Exceptions then go to the handler outside it.
    fn leave(&mut self, master: &Master) {
        self.code.handler = master.outer;
        let matters =
            |&(Owned::Object(_, ty) | Owned::Collection(_, ty)): &Owned| self.layout(ty).has_finalizer;
        let is_last = master.is_last && !master.owned.iter().any(matters);
        if master.has_dependents && !is_last {
            emit!(self, Tasking::LeaveMaster(master.depth));
        }
        let finalizes = !master.owned.is_empty();
        emit!(self, finalizes.then_some(false));
        for (position, owned) in master.owned.iter().enumerate().rev() {
            emit!(self, position as i64 + 1, master.made, AT_MOST);
            self.when(true, |this| match *owned {
                Owned::Object(variable, ty) => {
                    this.finalize(Slot::Value(variable), ty);
                    emit!(this, OR);
                }
                Owned::Collection(objects, ty) => this.finalize_collection(objects, ty),
            });
        }
        if !master.forgotten.is_empty() {
            emit!(self, Op::Forget(master.forgotten[..].into()));
        }
        if finalizes {
            self.raise_if_failed();
        }
    }

    /// `failed → failed`. One object's `Finalize` may free others, so the list is read anew each time.
    fn finalize_collection(&mut self, objects: Variable, ty: TypeId) {
        let (top, end) = (self.label(), self.label());
        self.mark(top);
        emit!(self, objects, Op::Bounds(0), AT_MOST, Op::JumpIf(false, end));
        emit!(self, objects, Op::Duplicate, Op::Bounds(0), Op::Swap, Op::Pop, Op::Index);
        let pointer = self.stash();
        emit!(self, pointer, Op::Delist(objects));
        self.finalize(Slot::Place(pointer), ty);
        emit!(self, OR, Op::Jump(top));
        self.mark(end);
    }

    /// Leaves all but the outermost so many scopes, and then does what `last` writes, which does not come back.
    pub(super) fn leave_to(&mut self, kept: usize, last: impl FnOnce(&mut Self)) {
        let handler = self.code.handler;
        for scope in self.code.scopes[kept..].to_vec().iter().rev() {
            if let Scope::Master(master) = scope {
                self.leave(master);
            }
        }
        last(self);
        self.code.handler = handler;
    }

    /// An extended return statement is the master of its object, unless it returns that.
    pub(super) fn extended_return(&mut self, object: ObjectId, value: Option<&Expr>, body: &Body) {
        let (subtype, span) = (&self.program[object].subtype, self.span);
        let layout = self.layout(subtype.ty);
        if !self.is_wide(subtype.ty) && (layout.has_tasks || layout.names_whole) {
            return self.refuse("functions that return tasks, or records that name themselves");
        }
        let declare = |this: &mut Self| this.declaration(object, value, GroupId::default());
        self.master_with(true, false, declare, |this| {
            let done = this.label();
            this.code.scopes.push(Scope::Return(done));
            this.body(body, true);
            this.code.scopes.pop();
            this.mark(done);
            this.span = span;
            let slot = this.slot(object);
            this.value_of(slot);
            this.give_result(Some(subtype));
            let made = this.innermost_master().map(|master| master.made);
            emit!(this, made.map(|_| 0), made.map(Op::Initialise));
            this.return_from_subprogram();
        });
    }
}
