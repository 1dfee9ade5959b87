//! Statements (RM 5).

use std::collections::HashMap;
use std::rc::Rc;

use super::Lowerer;
use super::blocks::Construct;
use super::code::{Code, code};
use super::conditions::NO_CHOICE;
use super::term::{Form, Term};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Expr, ExprKind, Node};
use crate::machine::code::Op;

impl Lowerer<'_> {
    /// The sequence of statements among a node's children, if it has one.
    pub(super) fn statements(&mut self, owner: &Node) -> Result<()> {
        owner.child("sequence_of_statements").map_or(Ok(()), |sequence| self.sequence(sequence))
    }

    pub(super) fn sequence(&mut self, sequence: &Node) -> Result<()> {
        let mut labels = HashMap::new();
        for name in sequence.all("label").map(Node::declared_name) {
            let name = name?;
            if labels.insert(name.key.clone(), self.body.label()).is_some() {
                return Err(name.span.error(format!("`{name}` is already declared here")));
            }
        }
        self.body.constructs.push(Construct::Labels(labels.clone()));
        for node in &sequence.children {
            match node.kind {
                "label" => self.body.mark(labels[&node.declared_name()?.key]),
                _ => self.statement(node)?,
            }
        }
        self.body.constructs.pop();
        Ok(())
    }

    fn statement(&mut self, node: &Node) -> Result<()> {
        self.span = node.span;
        node.check_end_name()?;
        match node.kind {
            "null_statement" => Ok(()),
            "assignment_statement" => self.assignment(node),
            "procedure_call_statement" => self.call_statement(&node.cursor().expression()?),
            "if_statement" => self.if_statement(node),
            "case_statement" => self.case_statement(node),
            "loop_statement" => self.loop_statement(node),
            "exit_statement" => self.exit_statement(node),
            "goto_statement" => self.goto_statement(node),
            "block_statement" => {
                self.enter_statement(node)?;
                self.master(node, true)?;
                self.close_statement();
                Ok(())
            }
            "simple_return_statement" => self.return_with(node.operand_after("return")?.as_ref()),
            "raise_statement" => self.raise_statement(node),
            "pragma_g" => self.pragma(node),
            "delay_relative_statement" | "delay_until_statement" => self.delay_statement(node),
            "accept_statement" => self.accept_statement(node),
            "selective_accept" => self.selective_accept(node),
            "timed_entry_call" | "conditional_entry_call" => self.cancellable_call(node),
            "requeue_statement" => self.requeue_statement(node),
            "abort_statement" => self.abort_statement(node),
            _ => Err(node.refusal()),
        }
    }

    fn assignment(&mut self, node: &Node) -> Result<()> {
        let (name, expr) = (node.cursor().expression()?, node.expression_after(":=")?);
        let mut target = match self.types_of(&name)?[..] {
            [_, _, ..] => {
                let ty = self.common_type(
                    &[name.clone(), expr.clone()],
                    "a value of the variable's type",
                    |_| true,
                )?;
                self.resolve(&name, &ty.into())?
            }
            _ => self.any_value(&name)?,
        };
        if !target.assignable || self.types.has_tasks(target.subtype.ty) {
            return Err(name.span.error("this is not a variable that can be assigned to"));
        }
        let (mut setup, mut subtype) = (Code::default(), target.subtype.clone());
        if matches!(expr.kind, ExprKind::Aggregate(_) | ExprKind::If(_) | ExprKind::Case(..)) {
            target = Term { form: self.pin(target.form, &mut setup), ..target };
            subtype = self.actual_subtype(&target, &mut setup);
        }
        let value = self.expect(&expr, subtype)?;
        let store = match (&target.form, target.form.place()) {
            (Form::Variable(variable), _) if !self.types[target.subtype.ty].class.is_composite() => {
                code![value, Op::Store(*variable)]
            }
            (_, Some((address, _))) => code![address, value, Op::Write],
            (_, None) => return Err(name.span.error("this is not a variable that can be assigned to")),
        };
        self.emit(code![setup, store])
    }

    fn if_statement(&mut self, node: &Node) -> Result<()> {
        let end = self.body.label();
        for (branch, word) in
            [(node, "if")].into_iter().chain(node.all("elsif_statement_item").map(|item| (item, "elsif")))
        {
            let next = self.body.label();
            self.span = branch.span;
            let condition = self.condition(&branch.expression_after(word)?)?;
            self.emit(code![condition, Op::JumpIf(false, next)])?;
            self.statements(branch)?;
            self.emit(Op::Jump(end))?;
            self.body.mark(next);
        }
        self.else_part(node)?;
        self.body.mark(end);
        Ok(())
    }

    pub(super) fn else_part(&mut self, node: &Node) -> Result<()> {
        let sequence = node.after("else").and_then(|mut rest| rest.take("sequence_of_statements"));
        sequence.map_or(Ok(()), |sequence| self.sequence(sequence))
    }

    fn case_statement(&mut self, node: &Node) -> Result<()> {
        let alternatives: Vec<_> = node.all("case_statement_alternative").collect();
        let lists =
            alternatives.iter().map(|alternative| alternative.part("discrete_choice_list")?.choices());
        let (mut dispatch, lists) = (Code::default(), lists.collect::<Result<Vec<_>>>()?);
        let tests = self.case_tests(&node.expression_after("case")?, &lists, &mut dispatch)?;
        let (end, labels) = (self.body.label(), tests.iter().map(|_| self.body.label()).collect::<Vec<_>>());
        for (test, &label) in tests.iter().zip(&labels) {
            dispatch.add(&code![test, Op::JumpIf(true, label)]);
        }
        self.emit(code![dispatch, &NO_CHOICE[..]])?;
        for (alternative, label) in alternatives.into_iter().zip(labels) {
            self.body.mark(label);
            self.statements(alternative)?;
            self.emit(Op::Jump(end))?;
        }
        self.body.mark(end);
        Ok(())
    }

    fn goto_statement(&mut self, node: &Node) -> Result<()> {
        let name = node.declared_name()?;
        let found = self.leave_to(|construct| match construct {
            Construct::Labels(labels) => labels.get(&name.key).copied(),
            _ => None,
        });
        let (label, leave) =
            found.ok_or_else(|| name.span.error(format!("there is no label `{name}` within reach")))?;
        self.emit(code![leave, Op::Jump(label)])
    }

    pub(super) fn return_with(&mut self, value: Option<&Rc<Expr>>) -> Result<()> {
        let found = self.leave_to(|construct| match construct {
            Construct::Subprogram { result, exit } => Some((result.clone(), exit.clone())),
            Construct::Accept(accept) => Some((None, code![Op::Jump(accept.served)])),
            _ => None,
        });
        let ((result, exit), leave) =
            found.ok_or_else(|| self.span.error("there is nothing here to return from"))?;
        let value = match (value, result) {
            (Some(value), Some(result)) => Some(self.expect(value, result)?),
            (None, None) => None,
            _ => return Err(self.span.error("a function returns a value, and nothing else does")),
        };
        self.emit(code![value, leave, exit])
    }

    fn raise_statement(&mut self, node: &Node) -> Result<()> {
        if let Some(exception) = node.operand_after("raise")? {
            let raise = self.raise(&exception, node.optional_after("with")?.as_ref())?;
            return self.emit(raise);
        }
        let occurrence = self.body.constructs.iter().rev().find_map(|construct| match construct {
            Construct::Handler { occurrence } => Some(*occurrence),
            _ => None,
        });
        let occurrence =
            occurrence.ok_or_else(|| node.span.error("`raise` needs a name outside a handler"))?;
        self.emit(code![Op::Load(occurrence), Op::Raise])
    }
}
