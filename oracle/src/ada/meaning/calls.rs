//! Calls: how arguments meet parameters, and which calls dispatch (RM 3.9.2, 6.4).

use super::Analyser;
use super::callable::{Callable, Parameter, Target};
use super::callees::{Callee, Prefix};
use super::names::last_name;
use super::program::{self, *};
use super::readings::{Form, Reading};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, Association};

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
