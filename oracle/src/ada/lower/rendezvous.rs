//! Entry calls, accept, select, requeue and delay (RM 9.5 to 9.7).
//!
//! A call's parcel is a record of all its parameters, there and back, so that a requeue can pass it on.

use std::rc::Rc;

use super::Lowerer;
use super::blocks::Construct;
use super::callable::{Callable, Entry, Parameter, Passing, Target};
use super::calls::Callee;
use super::code::{Code, code};
use super::routine::Label;
use super::scope::Entity;
use super::term::{Form, Term};
use super::types::{DURATION, UNIVERSAL_INTEGER};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Association, Expr, Node};
use crate::machine::Value;
use crate::machine::code::{Arm, ArmKind, Op, Tasking, Timeout, Variable};

/// An accept statement whose body is being written.
pub struct Accept {
    pub entry: Rc<Callable>,
    pub caller: Variable,
    /// Where the body ends normally.
    pub served: Label,
    /// Where the statement is over.
    end: Label,
    /// Pushes the parcel as it now stands.
    parcel: Code,
}

/// An entry of one task.
struct Address {
    number: u32,
    task: Form,
    /// Null unless it is in a family.
    member: Form,
}

impl Lowerer<'_> {
    fn address(&mut self, callee: &Callee, setup: &mut Code) -> Result<Address> {
        let name = &callee.callable.name;
        let Entry { number, owner, family, renamed } =
            callee.callable.entry().ok_or_else(|| self.span.error(format!("`{name}` is not an entry")))?;
        let (mut task, mut member) =
            renamed.clone().unwrap_or((Form::Variable(owner.own), Form::Value(code![Value::Null])));
        if let Some((prefix, ty)) = &callee.task {
            task = self.resolve(prefix, &(*ty).into()).map(|term| self.dereference(term))?.form;
        }
        if let Some((family, index)) = family.as_ref().zip(callee.member.as_ref()) {
            let count =
                self.scopes.region(owner.region).task.map_or(0, |ty| self.types[ty].discriminants.len());
            if count > 0 {
                task = self.keep(task, setup);
            }
            let discriminants: Vec<_> =
                (0..count).map(|position| Form::Value(code![task, Op::Field(position)])).collect();
            member = self.expect(index, family.bind(&discriminants))?.form;
        }
        Ok(Address { number: *number, task, member })
    }

    /// The callee for a renaming: an entry's task and index are evaluated once.
    pub(super) fn settle(&mut self, callee: &Callee, setup: &mut Code) -> Result<Callable> {
        let mut callable = Callable::clone(&callee.callable);
        if let Target::Entry(entry) = &mut callable.target {
            let Address { task, member, .. } = self.address(callee, setup)?;
            (entry.family, entry.renamed) = (None, Some((self.keep(task, setup), self.keep(member, setup))));
        }
        Ok(callable)
    }

    pub(super) fn entry_call(
        &mut self,
        callee: &Callee,
        arguments: &[Association],
        time: Option<(Term, Timeout)>,
        cancelled: Option<Label>,
    ) -> Result<()> {
        let mut setup = Code::default();
        let Address { number, task, member } = self.address(callee, &mut setup)?;
        let passed = self.pass(&callee.callable, arguments, self.span)?;
        let parcel = pack(passed.iter().map(|passed| passed.input.clone()).collect());
        let (time, timeout) =
            time.map_or((code![Value::Null], None), |(time, timeout)| (code![time], Some(timeout)));
        self.emit(code![
            setup,
            task,
            member,
            parcel,
            time,
            Op::Task(Tasking::Call { entry: number, timeout, cancelled })
        ])?;
        for (position, passed) in passed.iter().enumerate() {
            self.emit(
                passed.output.as_ref().map(|output| code![Op::Duplicate, Op::Field(position), output]),
            )?;
        }
        self.emit(Op::Pop)
    }

    pub(super) fn cancellable_call(&mut self, node: &Node) -> Result<()> {
        let (call, delay) = (node.part("entry_call_alternative")?, node.child("delay_alternative"));
        let (cancelled, end, statement) = (self.body.label(), self.body.label(), call.first()?);
        self.span = statement.span;
        let (callee, arguments) = self.called(&statement.cursor().expression()?)?;
        let time = delay.map(|delay| self.time(delay.first()?)).transpose()?;
        self.entry_call(&callee, &arguments, time, Some(cancelled))?;
        self.statements(call)?;
        self.emit(Op::Jump(end))?;
        self.body.mark(cancelled);
        match delay {
            Some(delay) => self.statements(delay)?,
            None => self.else_part(node)?,
        }
        self.body.mark(end);
        Ok(())
    }

    /// The operand of a delay statement, and how it is meant.
    fn time(&mut self, statement: &Node) -> Result<(Term, Timeout)> {
        let Some(expr) = statement.optional_after("until")? else {
            return Ok((self.expect(&statement.expression_after("delay")?, DURATION)?, Timeout::Relative));
        };
        let mut types = self.types_of(&expr)?;
        types.retain(|&ty| self.types[ty].epoch.is_some());
        let time = if let [ty] = types[..] { self.expect(&expr, ty)? } else { self.any_value(&expr)? };
        let epoch = self.types[time.subtype.ty].epoch;
        Ok((
            time,
            Timeout::Absolute(
                epoch.ok_or_else(|| expr.span.error("expected a Time of Ada.Calendar or Ada.Real_Time"))?,
            ),
        ))
    }

    pub(super) fn delay_statement(&mut self, node: &Node) -> Result<()> {
        let (time, timeout) = self.time(node)?;
        self.emit(code![time, Op::Task(Tasking::Delay(timeout))])
    }

    /// Whether this is the body of the entry's task, and no unit within it.
    fn owns(&self, callable: &Callable) -> bool {
        callable.entry().is_some_and(|entry| entry.owner.routine == self.body.id && entry.renamed.is_none())
    }

    pub(super) fn count(&mut self, name: &Rc<Expr>) -> Result<Term> {
        let mut callees = self.callees(name)?;
        callees.retain(|callee| callee.is_whole() && callee.task.is_none() && self.owns(&callee.callable));
        let [callee] = &callees[..] else {
            return Err(name.span.error("'Count needs one entry of the task whose body this is"));
        };
        let mut setup = Code::default();
        let Address { number, member, .. } = self.address(callee, &mut setup)?;
        Ok(Term::value(UNIVERSAL_INTEGER, code![setup, member, Op::Task(Tasking::Count(number))]))
    }

    /// The entry that an accept statement is for, its number, and the code that pushes its index.
    fn accepted(&mut self, node: &Node) -> Result<(Rc<Callable>, u32, Code)> {
        let (name, member) = (node.declared_name()?, node.optional_after("(")?);
        let parameters = self.parameters(node, self.body.id)?;
        let profile = Callable {
            name: name.clone(),
            parameters,
            result: None,
            target: Target::Literal(0),
            inherited: false,
        };
        let regions = self
            .scopes
            .open
            .iter()
            .map(|(region, _)| *region)
            .filter(|&region| self.scopes.region(region).task.is_some());
        let callee = regions.flat_map(|region| self.scopes.select(region, &name.key)).find_map(|entity| {
            let Entity::Callable(callable) = entity else { return None };
            let callee = Callee { callable, task: None, member: member.clone() };
            (self.owns(&callee.callable)
                && callee.is_whole()
                && callee.callable.conforms(&profile, &self.types))
            .then_some(callee)
        });
        let callee = callee.ok_or_else(|| {
            name.span.error(format!("this is not the body of a task with such an entry `{name}`"))
        })?;
        let serves = |construct: &Construct| match construct {
            Construct::Accept(outer) => Rc::ptr_eq(&outer.entry, &callee.callable),
            _ => false,
        };
        if self.body.constructs.iter().any(serves) {
            return Err(name.span.error(format!("this lies within another accept statement for `{name}`")));
        }
        let mut setup = Code::default();
        let Address { number, member, .. } = self.address(&callee, &mut setup)?;
        Ok((callee.callable, number, code![setup, member]))
    }

    pub(super) fn accept_statement(&mut self, node: &Node) -> Result<()> {
        let (entry, number, member) = self.accepted(node)?;
        self.emit(code![member, Op::Task(Tasking::Accept(number))])?;
        self.accept_body(node, entry)
    }

    /// What follows once a call is selected, with its parcel and its caller on the stack.
    fn accept_body(&mut self, node: &Node, entry: Rc<Callable>) -> Result<()> {
        self.span = node.span;
        node.check_end_name()?;
        let (served, failed, end) = (self.body.label(), self.body.label(), self.body.label());
        let caller = self.temporary();
        self.emit(Op::Initialise(caller))?;
        self.scopes.enter(Some(&entry.name));
        let (parcel, results) = if entry.parameters.is_empty() {
            // It may hold the parameters of a call that was requeued here.
            let kept = self.temporary();
            self.emit(Op::Initialise(kept))?;
            (code![Op::Load(kept)], code![Op::Load(kept)])
        } else {
            self.emit(Op::Unpack)?;
            let values = self.receive(&entry.parameters)?;
            let result = |(parameter, value): (&Parameter, &Form)| match parameter.passing(&self.types) {
                Passing::CopyBack => code![value],
                _ => code![Value::Unset],
            };
            let results = pack(entry.parameters.iter().zip(&values).map(result).collect());
            (code![values, Op::Pack(values.len())], results)
        };

        let outer = self.body.handler.replace(failed);
        self.body.constructs.push(Construct::Accept(Accept { entry, caller, served, end, parcel }.into()));
        self.handled_statements(node, None)?;
        self.body.constructs.pop();
        self.scopes.close();
        (self.body.handler, self.span) = (outer, node.end());
        self.body.mark(served);
        self.emit(code![results, Op::Task(Tasking::EndAccept { raised: false }), Op::Jump(end)])?;
        self.body.mark(failed);
        self.emit(code![
            Op::Duplicate,
            Op::Task(Tasking::EndAccept { raised: true }),
            self.forget(caller),
            Op::Raise
        ])?;
        self.body.mark(end);
        self.emit(self.forget(caller))
    }

    pub(super) fn selective_accept(&mut self, node: &Node) -> Result<()> {
        let (mut operands, mut arms, mut bodies, mut guard) = (Vec::new(), Vec::new(), Vec::new(), None);
        for child in &node.children {
            let (kind, operand, entry, alternative) = match child.kind {
                "guard" => {
                    guard = Some(self.condition(&child.expression_after("when")?)?);
                    continue;
                }
                "else" => (ArmKind::Else, code![Value::Null], None, node),
                "select_alternative" => match child.first()? {
                    accept if accept.kind == "accept_alternative" => {
                        let (entry, number, member) = self.accepted(accept.first()?)?;
                        (ArmKind::Accept(number), member, Some(entry), accept)
                    }
                    delay if delay.kind == "delay_alternative" => {
                        let (time, timeout) = self.time(delay.first()?)?;
                        (ArmKind::Delay(timeout), code![time], None, delay)
                    }
                    terminate => (ArmKind::Terminate, code![Value::Null], None, terminate),
                },
                _ => continue,
            };
            self.span = node.span;
            operands.push(match guard.take() {
                Some(guard) => code![guard, Code::choose(operand, code![Value::CLOSED])],
                None => operand,
            });
            let target = (kind != ArmKind::Terminate).then(|| self.body.label());
            arms.push(Arm { kind, target });
            bodies.extend(target.map(|target| (target, kind, entry, alternative)));
        }
        check_arms(&arms).map_err(|rule| node.span.error(rule))?;
        self.emit(code![operands, Op::Task(Tasking::Select(arms))])?;

        let end = self.body.label();
        for (target, kind, entry, alternative) in bodies {
            self.body.mark(target);
            if let Some(entry) = entry {
                self.accept_body(alternative.first()?, entry)?;
            }
            if kind == ArmKind::Else { self.else_part(node) } else { self.statements(alternative) }?;
            self.emit(Op::Jump(end))?;
        }
        self.body.mark(end);
        Ok(())
    }

    pub(super) fn requeue_statement(&mut self, node: &Node) -> Result<()> {
        let found = self.leave_to(|construct| {
            if let Construct::Accept(accept) = construct { Some(accept.clone()) } else { None }
        });
        let (accept, leave) =
            found.ok_or_else(|| node.span.error("a requeue needs an accept statement around it"))?;
        let name = node.expression_after("requeue")?;
        let mut callees = self.callees(&name)?;
        if callees.is_empty() {
            return Err(self.not_callable(&name));
        }
        let suits = |callable: &Callable| {
            callable.parameters.is_empty() || callable.conforms(&accept.entry, &self.types)
        };
        callees.retain(|callee| {
            callee.is_whole() && callee.callable.entry().is_some() && suits(&callee.callable)
        });
        let [callee] = &callees[..] else {
            return Err(name
                .span
                .error("expected one entry with the same parameters as the one accepted, or with none"));
        };
        let mut setup = Code::default();
        let Address { number, task, member } = self.address(callee, &mut setup)?;
        let requeue = Op::Task(Tasking::Requeue { entry: number, with_abort: node.has("abort") });
        self.emit(code![setup, task, member, leave, accept.parcel, requeue, Op::Jump(accept.end)])
    }
}

fn pack(values: Vec<Code>) -> Code {
    if values.is_empty() { code![Value::Unset] } else { code![values, Op::Pack(values.len())] }
}

/// The rules of RM 9.7.1(8-13).
fn check_arms(arms: &[Arm]) -> Result<(), &'static str> {
    let others: Vec<_> =
        arms.iter().map(|arm| arm.kind).filter(|kind| !matches!(kind, ArmKind::Accept(_))).collect();
    match others[..] {
        _ if others.len() == arms.len() => Err("a selective accept needs an accept alternative"),
        [] | [_] => Ok(()),
        [first @ ArmKind::Delay(_), ..] if others.iter().all(|kind| *kind == first) => Ok(()),
        _ => {
            Err("a select may have one terminate, or one else, or delays of one kind, but no mixture of them")
        }
    }
}
