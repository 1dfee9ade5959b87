//! Subprograms: their profiles, declarations and bodies (RM 6.1, 6.3).

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use super::Analyser;
use super::aspects::aspect;
use super::callable::{Callable, Parameter, Target};
use super::callees::callables;
use super::names::last_name;
use super::program::*;
use super::scopes::{Entity, Place};
use super::statements::Construct;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Declaration, ExprKind as Syntax, Implementation, Name, Profile};

/// The bodies that are yet to come, or yet to be analysed.
#[derive(Default)]
pub struct Bodies<'s> {
    awaited: BTreeMap<SubprogramId, Name>,
    /// A built-in body is analysed only if the program names it, since most of a package goes unused.
    unread: HashMap<SubprogramId, (Place, Rc<Callable>, &'s Implementation)>,
    wanted: Vec<SubprogramId>,
    wanted_methods: HashSet<Method>,
}

impl<'s> Analyser<'s> {
    pub(super) fn new_subprogram(&mut self, name: &Name) -> SubprogramId {
        let parent = self.scopes.place.subprogram;
        self.program.subprograms.push(Subprogram {
            name: name.text.clone(),
            span: name.span,
            parent,
            ..Subprogram::default()
        });
        SubprogramId(self.program.subprograms.len() - 1)
    }

    pub(super) fn new_parameter(
        &mut self,
        name: &str,
        subtype: &Subtype,
        mode: Mode,
        aliased: bool,
    ) -> ObjectId {
        let object = self.new_object(name, subtype.clone(), ObjectKind::Parameter { mode, aliased });
        self.program[object].level += 1;
        object
    }

    /// The subtype of a parameter, a result or a discriminant.
    pub(super) fn profile_subtype(&mut self, expr: &'s syntax::Expr) -> Result<Subtype> {
        match &expr.kind {
            Syntax::Access(_) => self.anonymous_type(expr, false),
            Syntax::NotNull(inner) => {
                let subtype = self.profile_subtype(inner)?;
                Ok(Subtype::limited(
                    subtype.ty,
                    Limits { not_null: true, ..Limits::clone(self.program.limits(&subtype)) },
                ))
            }
            _ => self.subtype_mark(expr),
        }
    }

    /// A completion repeats its declaration's defaults, which then need not be read again.
    pub(super) fn parameters(
        &mut self,
        list: &'s [syntax::Parameter],
        with_defaults: bool,
    ) -> Result<Vec<Parameter>> {
        let mut parameters = Vec::new();
        for syntax::Parameter { names, aliased, mode, subtype, default } in list {
            let subtype = self.profile_subtype(subtype)?;
            if self.facts(subtype.ty).anonymous {
                self.facts[subtype.ty.0].level = None;
            }
            let default = default
                .as_ref()
                .filter(|_| with_defaults)
                .map(|it| self.resolve(it, &subtype))
                .transpose()?;
            for name in names {
                let object = self.new_parameter(&name.text, &subtype, *mode, *aliased);
                parameters.push(Parameter {
                    name: name.clone(),
                    mode: *mode,
                    subtype: subtype.clone(),
                    default: default.clone(),
                    object,
                });
            }
        }
        Ok(parameters)
    }

    /// A callable with this profile, and no target yet.
    pub(super) fn profile(
        &mut self,
        name: &Name,
        profile: &'s Profile,
        with_defaults: bool,
    ) -> Result<Callable> {
        let parameters = self.parameters(&profile.parameters, with_defaults)?;
        let result = profile.result.as_ref().map(|result| self.profile_subtype(result)).transpose()?;
        Ok(Callable::new(name.clone(), parameters, result, Target::Literal(0)))
    }

    /// Makes the profile's parameters those of the subprogram.
    pub(super) fn give_profile(&mut self, id: SubprogramId, profile: &Callable) {
        let result =
            profile.result.clone().map(|result| self.new_object("the result", result, ObjectKind::Constant));
        let parameters: Vec<_> = profile.parameters.iter().map(|parameter| parameter.object).collect();
        parameters.iter().chain(&result).for_each(|&object| self.program[object].owner = Some(id));
        (self.program[id].parameters, self.program[id].result) = (parameters, result);
    }

    /// A new subprogram, or one of the operations that built-in packages are written over.
    pub(super) fn specification(
        &mut self,
        name: &Name,
        declaration: &'s Declaration,
        profile: &'s Profile,
    ) -> Result<Callable> {
        let mut callable = self.profile(name, profile, true)?;
        if let Some(primitive) = aspect(declaration, "primitive").and_then(last_name) {
            callable.target = Target::Primitive(primitive.key.as_str().into());
            return Ok(callable);
        }
        let id = self.new_subprogram(name);
        self.give_profile(id, &callable);
        callable.target = Target::Subprogram(id);
        if let Some(aspect) = declaration.aspects.iter().find(|aspect| aspect.name.key == "no_return") {
            let value = aspect.value.as_ref().map(|value| self.condition(value)).transpose()?;
            self.program[id].never_returns = value.is_none_or(|value| value.integer() == Some(1));
        }
        self.postpone_contracts(declaration, &callable, id);
        Ok(callable)
    }

    pub(super) fn subprogram(
        &mut self,
        declaration: &'s Declaration,
        profile: &'s Profile,
        implementation: &'s Implementation,
    ) -> Result<()> {
        let name = &declaration.names[0];
        let earlier = self.scopes.local(&name.key);
        match (earlier.first(), implementation) {
            (_, Implementation::Separate) => return self.subunit(name),
            (Some(&Entity::Generic(generic)), _) => return self.generic_body(generic, declaration),
            (_, Implementation::Later | Implementation::Abstract) => {}
            _ => {
                if let Some((completed, id)) = self.completed(earlier, name, profile)? {
                    self.postpone_contracts(declaration, &completed, id);
                    return self.implement(id, completed, implementation);
                }
            }
        }
        if let Implementation::Renames(old) = implementation {
            let profile = self.profile(name, profile, true)?;
            let old = self.denoted(old, &profile, Self::hold)?;
            let renamed = self.renamed(&old, &profile);
            return self.declare_callable(self.before_overriding(renamed)).map(drop);
        }
        let mut callable = self.specification(name, declaration, profile)?;
        callable.is_abstract = matches!(implementation, Implementation::Abstract);
        match (callable.target.clone(), implementation) {
            (Target::Subprogram(id), Implementation::Later) => self.await_body(id, name),
            (Target::Subprogram(id), _) if !callable.is_abstract => {
                let callable = self.declare_callable(callable)?;
                return self.implement(id, callable, implementation);
            }
            _ => {}
        }
        self.declare_callable(callable).map(drop)
    }

    /// The declaration that a body with this profile completes, if there is one.
    fn completed(
        &mut self,
        earlier: Vec<Entity>,
        name: &Name,
        profile: &'s Profile,
    ) -> Result<Option<(Rc<Callable>, SubprogramId)>> {
        let awaits = |callable: Rc<Callable>| match callable.target {
            Target::Subprogram(id)
                if !callable.inherited
                    && self.bodies.awaited.get(&id).is_some_and(|it| it.span == callable.name.span) =>
            {
                Some((callable, id))
            }
            _ => None,
        };
        let mut candidates: Vec<_> = callables(earlier).filter_map(awaits).collect();
        if !candidates.is_empty() {
            let profile = self.profile(name, profile, false)?;
            candidates.retain(|(callable, _)| self.conforms(callable, &profile));
        }
        Ok(candidates.pop())
    }

    /// Notes that a subprogram or a task cannot run until its body is elaborated (RM 3.11).
    pub(super) fn await_body(&mut self, id: SubprogramId, name: &Name) {
        self.bodies.awaited.insert(id, name.clone());
        if !self.is_built_in(name.span) {
            self.program[id].declared_ahead = true;
            self.emit(StatementKind::Elaborated { id, done: false, watched: false });
        }
    }

    /// Whether the body was awaited. From here on it is elaborated.
    pub(super) fn body_arrives(&mut self, id: SubprogramId) -> bool {
        let awaited = self.bodies.awaited.remove(&id).is_some();
        if awaited && self.program[id].declared_ahead {
            self.emit(StatementKind::Elaborated { id, done: true, watched: self.tasks.may_run });
        }
        awaited
    }

    /// Notes that the program names a subprogram, and says whether its body may not yet be elaborated then.
    pub(super) fn may_be_early(&mut self, id: SubprogramId) -> bool {
        self.bodies.wanted.push(id);
        self.program[id].declared_ahead && self.bodies.awaited.contains_key(&id)
    }

    pub(super) fn want_method(&mut self, method: Method) {
        self.bodies.wanted_methods.insert(method);
    }

    pub(super) fn implement(
        &mut self,
        id: SubprogramId,
        callable: Rc<Callable>,
        implementation: &'s Implementation,
    ) -> Result<()> {
        if let Implementation::Renames(old) = implementation {
            let old = self.denoted(old, &callable, Self::hold)?;
            self.body_arrives(id);
            return self.forward(id, &old, |_, result| result);
        }
        self.body_arrives(id);
        if self.is_built_in(self.span) {
            self.bodies.unread.insert(id, (self.scopes.freeze(), callable, implementation));
        } else {
            self.analyse_body(id, self.scopes.place.clone(), &callable, implementation);
        }
        Ok(())
    }

    /// Opens the region of a subprogram, with its parameters.
    pub(super) fn enter_subprogram(&mut self, id: SubprogramId, callable: &Callable) -> Result<()> {
        self.scopes.place.subprogram = id;
        let region = self.scopes.enter(&callable.name.text);
        self.scopes[region].subprogram = Some(id);
        callable
            .parameters
            .iter()
            .try_for_each(|it| self.declare(&it.name, Entity::Value(self.name_of(it.object))))
    }

    fn analyse_body(
        &mut self,
        id: SubprogramId,
        mut place: Place,
        callable: &Callable,
        implementation: &'s Implementation,
    ) {
        let analyse = |this: &mut Self| {
            this.enter_subprogram(id, callable)?;
            this.constructs.push(Construct::Subprogram(callable.result.clone()));
            let (mut body, span) = (Body::default(), callable.name.span);
            (body.begin, body.end) = (span, span);
            match (implementation, &callable.result) {
                (Implementation::Body(text), _) => {
                    body = this.master(text)?;
                    this.main_priority(text, &mut body)?;
                }
                (Implementation::Expression(value), Some(result)) => {
                    let kind = StatementKind::Return(Some(this.expect(value, result)?));
                    body.statements.push(Statement { kind, span: value.span });
                }
                _ => {}
            }
            Ok(body)
        };
        self.program[id].body = self.at(&mut place, |this| this.attempt(analyse));
    }

    pub(super) fn analyse_wanted_bodies(&mut self) {
        loop {
            let Bodies { wanted, unread, wanted_methods, .. } = &mut self.bodies;
            for ty in &self.program.types {
                let methods = ty.methods.iter().filter(|(method, _)| wanted_methods.contains(method));
                wanted.extend(methods.map(|(_, id)| *id).chain(ty.equality));
            }
            wanted.retain(|id| unread.contains_key(id));
            if wanted.is_empty() {
                return;
            }
            while let Some(id) = self.bodies.wanted.pop() {
                if let Some((place, callable, implementation)) = self.bodies.unread.remove(&id) {
                    self.analyse_body(id, place, &callable, implementation);
                }
            }
        }
    }

    pub(super) fn check_completions(&self) -> Result<()> {
        match self.bodies.awaited.values().next() {
            Some(name) => Err(name.span.error(format!("cannot find the body of `{name}`"))),
            None => Ok(()),
        }
    }
}
