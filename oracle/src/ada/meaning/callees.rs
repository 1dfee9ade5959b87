//! What a name can call: subprograms, entries, prefixed views and what pointers designate (RM 4.1.3, 4.1.6, 9.5).

use super::Analyser;
use super::callable::{Callable, Parameter, Target};
use super::program::*;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, ExprKind as Syntax, Name};
use std::rc::Rc;

/// One thing that a name could call. Its own expressions are not yet resolved.
#[derive(Clone)]
pub struct Callee<'s> {
    pub callable: Rc<Callable>,
    /// What the prefix is for, and its type.
    pub prefix: Option<(Prefix, &'s syntax::Expr, TypeId)>,
    /// The index into an entry family.
    pub member: Option<&'s syntax::Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Prefix {
    Task,
    Pointer,
    /// The first argument, in a prefixed view.
    Object,
    /// The first argument, in the indexing of a container.
    Container,
}

impl<'s> Callee<'s> {
    pub fn plain(callable: Rc<Callable>) -> Self {
        Self { callable, prefix: None, member: None }
    }

    pub fn of(callable: Rc<Callable>, role: Prefix, prefix: &'s syntax::Expr, ty: TypeId) -> Self {
        Self { callable, prefix: Some((role, prefix, ty)), member: None }
    }

    /// The parameters that still need arguments.
    pub fn parameters(&self) -> &[Parameter] {
        let given = matches!(self.prefix, Some((Prefix::Object | Prefix::Container, ..)));
        &self.callable.parameters[usize::from(given)..]
    }
}

pub fn callables(entities: Vec<Entity>) -> impl Iterator<Item = Rc<Callable>> {
    entities
        .into_iter()
        .filter_map(|entity| if let Entity::Callable(callable) = entity { Some(callable) } else { None })
}

impl<'s> Analyser<'s> {
    pub(super) fn callees(&mut self, name: &'s syntax::Expr) -> Result<Vec<Callee<'s>>> {
        if let Some(entities) = self.entities(name)? {
            return Ok(callables(entities).map(Callee::plain).collect());
        }
        let mut callees = Vec::new();
        match &name.kind {
            Syntax::Attribute(prefix, name) => {
                callees.extend(self.attribute_function(prefix, name)?.map(Callee::plain))
            }
            Syntax::All(prefix) => {
                callees
                    .extend(self.types_of(prefix)?.into_iter().filter_map(|ty| self.pointed_to(prefix, ty)));
            }
            Syntax::Selected(prefix, selector) => {
                for ty in self.types_of(prefix)? {
                    let whole = self.seen(self.designated(ty));
                    let entries = self.entries_named(whole, &selector.key);
                    let operations = self.prefixed_operations(whole, selector);
                    let role = if entries.is_empty() { Prefix::Object } else { Prefix::Task };
                    let found = if entries.is_empty() { operations } else { entries };
                    callees.extend(found.into_iter().map(|callable| Callee::of(callable, role, prefix, ty)));
                }
            }
            Syntax::Apply(family, index) if index.len() == 1 && !matches!(family.kind, Syntax::Apply(..)) => {
                for callee in self.callees(family)? {
                    let Target::Entry(entry) = callee.callable.target else { continue };
                    if let Some(family) = self.program[entry].family.clone()
                        && self.accepts(&index[0].value, family.ty)?
                    {
                        callees.push(Callee { member: Some(&index[0].value), ..callee });
                    }
                }
            }
            _ => {}
        }
        Ok(callees)
    }

    pub(super) fn entries_named(&self, task: TypeId, key: &str) -> Vec<Rc<Callable>> {
        let region = self.facts(task).entries.filter(|_| matches!(self.view(task), Class::Task(_)));
        let members = region.map_or(Vec::new(), |region| self.members(region, key));
        callables(members).filter(|callable| matches!(callable.target, Target::Entry(_))).collect()
    }

    pub(super) fn pointed_to(&self, pointer: &'s syntax::Expr, ty: TypeId) -> Option<Callee<'s>> {
        let profile = self.facts(self.seen(ty)).profile.clone().filter(|_| self.view(ty).is_access())?;
        Some(Callee::of(profile, Prefix::Pointer, pointer, ty))
    }

    /// The subprograms that `Object.Name` can denote (RM 4.1.3(9.2)).
    pub(super) fn prefixed_operations(&self, ty: TypeId, name: &Name) -> Vec<Rc<Callable>> {
        let specific = self.seen(self.program.specific(ty));
        if !self.program[specific].tagged || self.selector(ty, &name.key).is_some() {
            return Vec::new();
        }
        let takes_it = |callable: &Rc<Callable>| {
            callable
                .parameters
                .first()
                .is_some_and(|it| self.includes(self.controlled_type(&it.subtype), specific))
        };
        let (mut regions, mut found) = (Vec::new(), Vec::new());
        for ancestor in [specific].into_iter().chain(self.program.ancestry(specific)) {
            let region = self.facts(ancestor).region;
            if !regions.contains(&region) {
                regions.push(region);
                let mut members = self.members(region, &name.key);
                members
                    .extend(self.scopes.formals(region, &name.key).into_iter().filter(|_| found.is_empty()));
                found.extend(callables(members).filter(takes_it));
            }
        }
        found.dedup_by(|one, other| Rc::ptr_eq(one, other));
        found
    }

    pub(super) fn indexing_functions(&self, container: TypeId, variable: bool) -> Vec<Rc<Callable>> {
        let aspects = ["constant_indexing", "variable_indexing"];
        let aspect = |second: bool| self.type_aspect(container, aspects[usize::from(second)]);
        let name = aspect(variable).or_else(|| aspect(!variable));
        name.map_or(Vec::new(), |(name, _)| self.prefixed_operations(container, name))
    }

    /// Whether it names one subprogram or entry, not a family and not an abstract subprogram that cannot dispatch.
    pub(super) fn is_whole(&self, callee: &Callee<'_>) -> bool {
        self.is_family(&callee.callable) == callee.member.is_some()
            && (!callee.callable.is_abstract || callee.callable.dispatching.is_some())
    }

    /// What a callee comes to once its prefix and index are resolved. `hold` says how each is kept.
    pub(super) fn bind_callee(
        &mut self,
        callee: &Callee<'s>,
        hold: fn(&mut Self, Expr) -> Expr,
    ) -> Result<Rc<Callable>> {
        let mut callable = Callable::clone(&callee.callable);
        let mut prefix = None;
        if let Some((role, name, ty)) = callee.prefix {
            self.wants_variable =
                role != Prefix::Pointer && callable.parameters.first().is_some_and(|it| it.mode != Mode::In);
            let value = self.resolve(name, &Subtype::base(ty))?;
            let value = if role == Prefix::Pointer { value } else { self.dereference(value) };
            prefix = Some((role, hold(self, value)));
        }
        match (prefix, &callable.target) {
            (Some((Prefix::Pointer, pointer)), _) => callable.target = Target::Pointer(pointer),
            (Some((Prefix::Object | Prefix::Container, object)), _) => {
                let first = callable.parameters.remove(0).subtype;
                let object = match self.controlled_type(&first) == first.ty {
                    true => object,
                    false => Expr::of(ExprKind::Reference(object), first.ty),
                };
                (callable.target, callable.dispatching) =
                    (Target::Prefixed(callee.callable.clone(), object), None);
            }
            (task, &Target::Entry(entry)) => {
                let Entry { task: owner, family, .. } = &self.program[entry];
                let (owner, family) = (*owner, family.as_ref().map(|family| family.ty));
                let task = task.map(|(_, task)| task).or_else(|| self.current_instance(owner));
                let task = task.ok_or_else(|| callable.name.span.error("this entry needs its task"))?;
                let member =
                    callee.member.zip(family).map(|(index, ty)| self.expect_type(index, ty)).transpose()?;
                let member = member.map(|member| hold(self, member));
                callable.target = Target::Member(EntryName { entry, task, member });
            }
            _ => return Ok(callee.callable.clone()),
        }
        Ok(Rc::new(callable))
    }
}
