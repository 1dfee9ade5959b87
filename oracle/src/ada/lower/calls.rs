//! Calls: finding what is called, and passing parameters (RM 6.4).

use std::rc::Rc;

use super::Lowerer;
use super::callable::{Callable, Mode, Parameter, Passing, Target};
use super::code::{Code, code};
use super::scope::Entity;
use super::term::{Form, Term};
use super::types::{Class, Subtype, TypeId};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::source::Span;
use crate::ada::syntax::{Association, Expr, ExprKind, Name};
use crate::machine::Value;
use crate::machine::code::Op;

/// One thing that a name may call.
#[derive(Clone)]
pub struct Callee {
    pub callable: Rc<Callable>,
    /// For an entry: the prefix that names its task, and the prefix's type.
    pub task: Option<(Rc<Expr>, TypeId)>,
    /// For an entry family: the index.
    pub member: Option<Rc<Expr>>,
}

/// The code on the caller's side of one parameter.
pub struct Passed {
    pub input: Code,
    /// Takes the value that comes back off the stack.
    pub output: Option<Code>,
}

impl Callee {
    /// Whether it is not a family without an index.
    pub fn is_whole(&self) -> bool {
        self.callable.entry().is_some_and(|entry| entry.family.is_some()) == self.member.is_some()
    }
}

/// The value given for each name, by position or by name. There is none if the associations do not suit.
pub fn arrange(names: &[&Name], associations: &[Association]) -> Option<Vec<Option<Rc<Expr>>>> {
    let mut values = vec![None; names.len()];
    for (position, Association { choices, value }) in associations.iter().enumerate() {
        let named = |choice: &Rc<Expr>| {
            names.iter().position(|name| choice.last_name().is_some_and(|own| own.key == name.key))
        };
        let positions = choices.iter().map(named).chain(choices.is_empty().then_some(Some(position)));
        for position in positions {
            if values.get_mut(position?)?.replace(value.clone()).is_some() {
                return None;
            }
        }
    }
    Some(values)
}

fn actuals(callable: &Callable, arguments: &[Association]) -> Option<Vec<Option<Rc<Expr>>>> {
    let names: Vec<_> = callable.parameters.iter().map(|parameter| &parameter.name).collect();
    let given = |(value, parameter): (&Option<_>, &Parameter)| value.is_some() || parameter.default.is_some();
    arrange(&names, arguments).filter(|values| values.iter().zip(&callable.parameters).all(given))
}

impl Lowerer<'_> {
    /// The subprograms and entries that a name may stand for.
    pub(super) fn callees(&mut self, name: &Rc<Expr>) -> Result<Vec<Callee>> {
        let callee = |entity, task| match entity {
            Entity::Callable(callable) => Some(Callee { callable, task, member: None }),
            _ => None,
        };
        if let Some(entities) = self.denoted(name)? {
            return Ok(entities.into_iter().filter_map(|entity| callee(entity, None)).collect());
        }
        let mut found = Vec::new();
        match &name.kind {
            ExprKind::Selected(prefix, selector) => {
                for ty in self.types_of(prefix)? {
                    let Class::Task(task) = self.view(self.designated(ty)) else { continue };
                    let entries = self.scopes.select(task.region, &selector.key).into_iter();
                    found.extend(entries.filter_map(|entity| callee(entity, Some((prefix.clone(), ty)))));
                }
            }
            ExprKind::Apply(family, indices) if let [index] = &indices[..] => {
                let families = self.callees(family)?.into_iter().filter(|callee| !callee.is_whole());
                found.extend(families.map(|callee| Callee { member: Some(index.value.clone()), ..callee }));
            }
            _ => {}
        }
        Ok(found)
    }

    /// Whether the arguments suit the parameters in number, names and types.
    pub(super) fn takes(&mut self, callable: &Callable, arguments: &[Association]) -> Result<bool> {
        self.spend(1 + callable.parameters.len() * arguments.len(), self.span)?;
        let Some(values) = actuals(callable, arguments) else { return Ok(false) };
        let pairs = values.iter().zip(callable.types());
        self.all_fit(pairs.filter_map(|(value, ty)| Some((value.as_ref()?, ty))))
    }

    /// The procedure or entry that a statement calls, and its arguments.
    pub(super) fn called(&mut self, call: &Rc<Expr>) -> Result<(Callee, Vec<Association>)> {
        let mut options = vec![(self.callees(call)?, Vec::new())];
        if let ExprKind::Apply(name, arguments) = &call.kind {
            options.push((self.callees(name)?, arguments.clone()));
        }
        let mut found = Vec::new();
        for (callees, arguments) in &mut options {
            callees.retain(|callee| callee.is_whole() && callee.callable.result.is_none());
            for callee in callees {
                if self.takes(&callee.callable, arguments)? {
                    found.push((callee.clone(), arguments.clone()));
                }
            }
        }
        match (found.pop(), options.iter().rfind(|(callees, _)| !callees.is_empty())) {
            (Some(only), _) if found.is_empty() => Ok(only),
            (Some(_), _) => Err(call.span.error("this call is ambiguous: more than one declaration fits it")),
            (None, Some((callees, arguments))) => Err(self.no_match(callees, arguments, call.span)),
            (None, None) => Err(self.not_callable(call)),
        }
    }

    pub(super) fn not_callable(&mut self, call: &Expr) -> Error {
        match &call.kind {
            ExprKind::Apply(name, _) => self.not_callable(name),
            ExprKind::Selected(prefix, name)
                if self.denoted(call).is_ok_and(|entities| entities.is_none()) =>
            {
                match self.task_named(prefix) {
                    Ok(task)
                        if self
                            .types
                            .task(task.subtype.ty)
                            .is_some_and(|task| self.scopes.select(task.region, &name.key).is_empty()) =>
                    {
                        name.span.error(format!("unknown name `{name}`: the task has no such entry"))
                    }
                    Ok(_) => name.span.error(format!("`{name}` is an entry family, and needs an index")),
                    Err(error) => error,
                }
            }
            _ => call.span.error("expected a procedure or an entry"),
        }
    }

    /// Says why no callee takes the arguments: by the argument at fault, if only one callee comes close.
    pub(super) fn no_match(&mut self, callees: &[Callee], arguments: &[Association], span: Span) -> Error {
        let close: Vec<_> =
            callees.iter().filter(|callee| actuals(&callee.callable, arguments).is_some()).collect();
        let cause = match close[..] {
            [callee] => self.pass(&callee.callable, arguments, span).err(),
            _ => arguments.iter().find_map(|argument| self.inner_fault(&argument.value)),
        };
        let name = &callees[0].callable.name;
        cause
            .unwrap_or_else(|| span.error(format!("no `{name}` that is visible here takes these parameters")))
    }

    pub(super) fn call_statement(&mut self, call: &Rc<Expr>) -> Result<()> {
        let (callee, arguments) = self.called(call)?;
        if callee.callable.entry().is_some() {
            return self.entry_call(&callee, &arguments, None, None);
        }
        let call = self.call(&callee.callable, &arguments, call.span)?;
        self.emit(call)
    }

    pub(super) fn function_call(
        &mut self,
        function: &Callable,
        arguments: &[Association],
        span: Span,
    ) -> Result<Term> {
        let result = function.result.clone().ok_or_else(|| span.error("expected a function"))?;
        match function.target {
            Target::Literal(position) => Ok(Term::new(result, Form::int(position as u64))),
            _ => Ok(Term::value(result, self.call(function, arguments, span)?)),
        }
    }

    pub(super) fn call(
        &mut self,
        subprogram: &Callable,
        arguments: &[Association],
        span: Span,
    ) -> Result<Code> {
        let (inputs, outputs): (Vec<_>, Vec<_>) = self
            .pass(subprogram, arguments, span)?
            .into_iter()
            .map(|passed| (passed.input, passed.output))
            .unzip();
        let action = match &subprogram.target {
            Target::Routine(id) => code![self.elaboration_check(*id), Op::Call(*id)],
            Target::Primitive(ops) => code![ops],
            _ => return Err(span.error("expected a subprogram")),
        };
        Ok(code![inputs, action, outputs])
    }

    pub(super) fn pass(
        &mut self,
        callable: &Callable,
        arguments: &[Association],
        span: Span,
    ) -> Result<Vec<Passed>> {
        let values = actuals(callable, arguments)
            .ok_or_else(|| span.error("these parameters do not suit the call"))?;
        callable
            .parameters
            .iter()
            .zip(values)
            .map(|(parameter, value)| self.pass_one(parameter, value))
            .collect()
    }

    fn pass_one(&mut self, parameter: &Parameter, value: Option<Rc<Expr>>) -> Result<Passed> {
        let (subtype, passing) = (&parameter.subtype, parameter.passing(&self.types));
        let (actual, view) = match (&value, &parameter.default) {
            (Some(value), _) if parameter.mode != Mode::In && passing != Passing::Copy => {
                self.variable_named(value, subtype.ty)?
            }
            (Some(value), _) => (self.resolve(value, subtype)?, None),
            (None, Some(default)) => (Term::new(subtype.ty, default.evaluate(&[])), None),
            (None, None) => return Err(self.span.error(format!("`{}` needs a value", parameter.name))),
        };
        Ok(match passing {
            Passing::Copy => Passed { input: code![self.check(actual, subtype)], output: None },
            Passing::CopyBack => self.copy_back(actual, view, parameter),
            Passing::Reference => Passed { input: self.lend(&actual, view, parameter), output: None },
        })
    }

    /// The variable given for an `out` or `in out` parameter, and the subtype of a conversion around it.
    fn variable_named(&mut self, expr: &Rc<Expr>, ty: TypeId) -> Result<(Term, Option<Subtype>)> {
        let (mut actual, mut view) = (self.resolve(expr, &ty.into())?, None);
        if let ExprKind::Apply(mark, operands) = &expr.kind
            && let (Some(target), [operand]) = (self.named_subtype(mark)?, &operands[..])
        {
            (actual, view) = (self.any_value(&operand.value)?, Some(target));
        }
        if actual.assignable {
            Ok((actual, view))
        } else {
            Err(expr.span.error("this parameter must be a variable"))
        }
    }

    fn copy_back(&mut self, actual: Term, view: Option<Subtype>, parameter: &Parameter) -> Passed {
        let mut input = Code::default();
        let actual = Term { form: self.pin(actual.form, &mut input), ..actual };
        match (parameter.mode, &self.types[parameter.subtype.ty].class) {
            (Mode::Out, Class::Access(_)) => input.add(&actual),
            (Mode::Out, _) => input.add(&Value::Unset),
            _ => {
                let subtypes = view.iter().chain([&parameter.subtype]);
                input.add(&subtypes.fold(actual.clone(), |value, subtype| self.convert(value, subtype)));
            }
        }
        let back = self.convert(Term::value(parameter.subtype.ty, code![]), &actual.subtype);
        let store = match actual.form {
            Form::Variable(variable) => code![Op::Store(variable)],
            form => code![form.place().map(|(address, _)| code![address, Op::Swap, Op::Write])],
        };
        Passed { input, output: Some(code![back, store]) }
    }

    fn lend(&mut self, actual: &Term, view: Option<Subtype>, parameter: &Parameter) -> Code {
        let (mut address, _) = actual.form.place().unwrap_or_else(|| {
            let copy = self.temporary();
            (code![actual, Op::Initialise(copy), Op::Address(copy)], copy)
        });
        if let Some(view) = &view {
            address.add(&self.check_indices(view, Some(Op::Peek)));
        }
        for subtype in view.iter().chain([&parameter.subtype]) {
            match self.types.bounds(subtype) {
                Some(bounds) => address.add(&code![&bounds[..], Op::Slide(bounds.len())]),
                None => address.add(&self.require(subtype, Some(Op::Peek))),
            }
        }
        address
    }
}
