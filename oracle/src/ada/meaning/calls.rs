//! Calls: what a name can call, how arguments meet parameters, and which calls dispatch (RM 3.9.2, 6.4).

use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Parameter, Target};
use super::names::last_name;
use super::program::{self, *};
use super::readings::{Form, Reading};
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, Association, ExprKind as Syntax, Name};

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

/// The argument for each parameter, or none where the default applies.
fn arrange<'s>(
    parameters: &[Parameter],
    arguments: &'s [Association],
) -> Option<Vec<Option<&'s syntax::Expr>>> {
    let mut given = vec![None; parameters.len()];
    for (position, Association { choices, value, .. }) in arguments.iter().enumerate() {
        let position = match &choices[..] {
            [] => position,
            [name] => parameters
                .iter()
                .position(|it| last_name(name).is_some_and(|name| name.key == it.name.key))?,
            _ => return None,
        };
        if given.get_mut(position)?.replace(value).is_some() {
            return None;
        }
    }
    given.iter().zip(parameters).all(|(given, it)| given.is_some() || it.default.is_some()).then_some(given)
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

    /// The type of a parameter, or for an access parameter the type that it designates.
    pub(super) fn controlled_type(&self, subtype: &Subtype) -> TypeId {
        match &self.program[subtype.ty].class {
            Class::Access(access) if self.facts(subtype.ty).anonymous => access.target.ty,
            _ => subtype.ty,
        }
    }

    fn controls(&self, callable: &Callable, subtype: &Subtype) -> bool {
        callable.dispatching.as_ref().is_some_and(|(ty, _)| self.same(*ty, self.controlled_type(subtype)))
    }

    /// The type that an argument has, if it is class-wide where its parameter is a controlling one.
    fn dispatching_type(
        &mut self,
        callable: &Callable,
        formal: &Subtype,
        actual: &'s syntax::Expr,
    ) -> Result<Option<TypeId>> {
        if !self.controls(callable, formal) {
            return Ok(None);
        }
        let (specific, by_access) = (self.controlled_type(formal), self.facts(formal.ty).anonymous);
        Ok(self.types_of(actual)?.into_iter().find(|&ty| {
            let object = if by_access { self.target(ty).map(|target| target.ty) } else { Some(ty) };
            object.is_some_and(|it| {
                self.is_wide(it) && self.same(self.program.specific(self.seen(it)), specific)
            })
        }))
    }

    pub(super) fn calls_of(
        &mut self,
        name: &'s syntax::Expr,
        arguments: &'s [Association],
    ) -> Result<Vec<Reading<'s>>> {
        let callees = self.callees(name)?;
        self.matching_calls(callees, arguments)
    }

    /// Whether it names one subprogram or entry, not a family and not an abstract subprogram that cannot dispatch.
    pub(super) fn is_whole(&self, callee: &Callee<'_>) -> bool {
        self.is_family(&callee.callable) == callee.member.is_some()
            && (!callee.callable.is_abstract || callee.callable.dispatching.is_some())
    }

    pub(super) fn matching_calls(
        &mut self,
        callees: Vec<Callee<'s>>,
        arguments: &'s [Association],
    ) -> Result<Vec<Reading<'s>>> {
        let mut readings = Vec::new();
        'callees: for callee in callees {
            let Some(given) = arrange(callee.parameters(), arguments).filter(|_| self.is_whole(&callee))
            else {
                continue;
            };
            for (parameter, actual) in callee.parameters().iter().zip(given) {
                if let Some(actual) = actual
                    && !self.takes(&callee.callable, &parameter.subtype, actual)?
                {
                    continue 'callees;
                }
            }
            readings.push(Reading { ty: callee.callable.result_type(), form: Form::Call(callee, arguments) });
        }
        Ok(readings)
    }

    fn takes(&mut self, callable: &Callable, formal: &Subtype, actual: &'s syntax::Expr) -> Result<bool> {
        Ok(self.accepts(actual, formal.ty)?
            || self.dispatching_type(callable, formal, actual)?.is_some()
            || callable.takes_any_integer(formal)
                && self.types_of(actual)?.iter().any(|&ty| self.view(ty).is_integer()))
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

    pub(super) fn call(
        &mut self,
        mut callee: Callee<'s>,
        arguments: &'s [Association],
        variable: bool,
        span: Span,
    ) -> Result<Expr> {
        if let Some((Prefix::Container, container, ty)) = callee.prefix
            && variable
        {
            self.wants_variable = true;
            let object = self.resolve(container, &Subtype::base(ty))?;
            let mut writers = self.indexers(container, ty, self.is_variable(&self.dereference(object)));
            writers.retain(|writer| self.element_type(writer) == self.element_type(&callee));
            if let Some(Reading { form: Form::Call(writer, _), .. }) =
                self.matching_calls(writers, arguments)?.pop()
            {
                callee = writer;
            }
        }
        let name = &callee.callable.name;
        let given = arrange(callee.parameters(), arguments).filter(|_| self.is_whole(&callee));
        let given = given.ok_or_else(|| span.error(format!("these are not the parameters of `{name}`")))?;
        let callable = self.bind_callee(&callee, |_, value| value)?;
        let mut values = Vec::new();
        for (parameter, actual) in callable.parameters.iter().zip(given) {
            values.extend(match actual {
                Some(actual) => Some(self.argument(&callee.callable, parameter, actual)?),
                None => parameter.default.clone(),
            });
        }
        self.apply(&callable, values, span)
    }

    fn argument(
        &mut self,
        callable: &Callable,
        parameter: &Parameter,
        actual: &'s syntax::Expr,
    ) -> Result<Expr> {
        if callable.takes_any_integer(&parameter.subtype) {
            return self.alone(actual, "an integer", Class::is_integer);
        }
        let wide = self.dispatching_type(callable, &parameter.subtype, actual)?;
        self.wants_variable = parameter.mode != Mode::In;
        let value = self.resolve(actual, &wide.map_or(parameter.subtype.clone(), Subtype::base))?;
        match parameter.mode == Mode::In || self.is_variable(&value) {
            true => Ok(value),
            false => {
                Err(actual.span.error(format!("this is not a variable, and `{}` needs one", parameter.name)))
            }
        }
    }

    /// A call, given a resolved value for each parameter.
    pub(super) fn apply(&mut self, callable: &Callable, mut values: Vec<Expr>, span: Span) -> Result<Expr> {
        let mut result = callable.result.clone().unwrap_or(Subtype::base(NOTHING));
        let mut callee = match &callable.target {
            &Target::Subprogram(id) => program::Callee::Subprogram { id, check: self.may_be_early(id) },
            Target::Member(name) => program::Callee::Entry(name.clone()),
            Target::Pointer(pointer) => program::Callee::Pointer(pointer.clone()),
            Target::Primitive(name) => program::Callee::Primitive(name.clone()),
            Target::Entry(_) => return Err(span.error("this entry needs its task")),
            Target::Literal(position) => return Ok(Expr::whole(*position, result.ty)),
            Target::Operator(operator, types) => {
                return self.operate(*operator, types, values, result.ty, span);
            }
            Target::Attribute(function, prefix) => {
                return self.attribute_call(*function, prefix, values, result.ty);
            }
            Target::Negation(equality) => return Ok(super::fold::not(self.apply(equality, values, span)?)),
            Target::Prefixed(operation, object) => {
                values.insert(0, object.clone());
                return self.apply(operation, values, span);
            }
        };
        let (mut arguments, mut dynamic) = (Vec::new(), false);
        for (Parameter { mode, subtype, object, .. }, value) in callable.parameters.iter().zip(values) {
            let controls = self.controls(callable, subtype) && self.is_dynamic(&value);
            dynamic |= controls;
            let follows = self.controls(callable, subtype) && is_indeterminate(&value);
            let value = if *mode == Mode::In { self.convert(value, subtype) } else { value };
            arguments.push(Argument { formal: *object, subtype: subtype.clone(), value, controls, follows });
        }
        if let (Some((ty, methods)), Target::Subprogram(_)) = (&callable.dispatching, &callable.target) {
            let makes = self.controls(callable, &result);
            let settled = callable.parameters.iter().zip(&arguments).any(|(parameter, argument)| {
                self.controls(callable, &parameter.subtype) && !argument.follows
            });
            let dispatch = match (dynamic, makes && !settled) {
                (true, _) => Dispatch::Arguments,
                (false, true) => Dispatch::Context,
                (false, false) => Dispatch::Static,
            };
            self.want_method(methods[0]);
            callee = program::Callee::Method { ty: *ty, method: methods[0], dispatch };
            if dynamic && makes && self.same(result.ty, *ty) {
                result = Subtype::base(self.wide(*ty));
            }
        }
        Ok(Expr::new(ExprKind::Call(Call { callee, arguments }), result))
    }

    /// Whether a controlling operand's tag is known only when the program runs.
    pub(super) fn is_dynamic(&self, operand: &Expr) -> bool {
        match &*operand.kind {
            ExprKind::Reference(object) => self.is_wide(object.ty()),
            ExprKind::Allocate(subtype, _) => self.is_wide(subtype.ty),
            _ => self.is_wide(self.designated(operand.ty())),
        }
    }
}

/// Whether an operand takes its tag from the call around it (RM 3.9.2(6)).
pub fn is_indeterminate(operand: &Expr) -> bool {
    match &*operand.kind {
        ExprKind::Call(Call { callee: program::Callee::Method { dispatch, .. }, .. }) => {
            *dispatch == Dispatch::Context
        }
        ExprKind::Qualify(inner) | ExprKind::Let(_, inner) => is_indeterminate(inner),
        _ => false,
    }
}

pub fn callables(entities: Vec<Entity>) -> impl Iterator<Item = Rc<Callable>> {
    entities
        .into_iter()
        .filter_map(|entity| if let Entity::Callable(callable) = entity { Some(callable) } else { None })
}
