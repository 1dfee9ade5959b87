//! Masters, exception handlers, and the ways of leaving a construct (RM 7.6.1, 9.3, 11.2).

use std::collections::HashMap;
use std::rc::Rc;

use super::Lowerer;
use super::code::{Code, EQUAL, code};
use super::rendezvous::Accept;
use super::routine::Label;
use super::scope::{Entity, Part};
use super::tasks::Activation;
use super::term::{Form, Term};
use super::types::{Subtype, TypeId};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Expr, ExprKind, Name, Node};
use crate::machine::code::{Op, Tasking, Variable};

/// Something around a statement that a transfer of control may leave, or may look for.
pub enum Construct {
    Subprogram {
        result: Option<Subtype>,
        exit: Code,
    },
    Accept(Rc<Accept>),
    Master(Master),
    Loop {
        name: Option<Name>,
        end: Label,
    },
    /// The labels of a sequence of statements.
    Labels(HashMap<String, Label>),
    Handler {
        occurrence: Variable,
    },
}

pub struct Master {
    depth: u32,
    /// The types of its objects and collections, which may turn out to hold tasks.
    types: Vec<TypeId>,
    /// What leaving it takes. That is known once its declarations are.
    leave: Code,
}

impl Lowerer<'_> {
    pub(super) fn new_master(&mut self) -> Master {
        let depth = self.innermost_master().map_or(0, |outer| outer.depth + 1);
        self.routine().masters = self.routine().masters.max(depth + 1);
        Master { depth, types: Vec::new(), leave: Code::default() }
    }

    fn innermost_master(&mut self) -> Option<&mut Master> {
        self.body.constructs.iter_mut().rev().find_map(|construct| match construct {
            Construct::Master(master) => Some(master),
            _ => None,
        })
    }

    /// Pushes the master of the present declaration, on which the tasks in objects of this type will depend.
    pub(super) fn master_for(&mut self, ty: TypeId) -> Op {
        Op::Master(self.innermost_master().map_or(0, |master| {
            master.types.push(ty);
            master.depth
        }))
    }

    /// Keeps the master of an access type's declaration for its allocators.
    pub(super) fn collection_master(&mut self, target: TypeId, setup: &mut Code) -> Variable {
        let master = self.temporary();
        setup.add(&code![self.master_for(target), Op::Initialise(master)]);
        master
    }

    /// The declarations and statements of a subprogram, or of a block, whose variables are then forgotten.
    pub(super) fn master(&mut self, node: &Node, is_block: bool) -> Result<()> {
        if !node.has("non_empty_declarative_part") {
            return self.handled_statements(node, None);
        }
        let (failed, end, first) = (self.body.label(), self.body.label(), self.draft.next_variable());
        let (outer, master) = (self.body.handler.replace(failed), self.new_master());
        let depth = master.depth;
        self.body.constructs.push(Construct::Master(master));
        let activation = self.collect_tasks(None, |lowerer| lowerer.declarative_part(node))?;

        let types = self.innermost_master().map(|master| std::mem::take(&mut master.types));
        let waits = types.into_iter().flatten().any(|ty| self.types.has_tasks(ty));
        let leave = code![
            waits.then_some(Op::Task(Tasking::LeaveMaster(depth))),
            is_block.then_some(self.forget(first))
        ];
        if let Some(master) = self.innermost_master() {
            master.leave = leave.clone();
        }
        self.handled_statements(node, Some(activation))?;

        self.body.constructs.pop();
        (self.body.handler, self.span) = (outer, node.end());
        self.emit(code![leave, Op::Jump(end)])?;
        self.body.mark(failed);
        self.emit(code![leave, Op::Raise])?;
        self.body.mark(end);
        Ok(())
    }

    /// The innermost construct that `pick` takes, and the code that leaves those inside it.
    pub(super) fn leave_to<T>(&self, pick: impl Fn(&Construct) -> Option<T>) -> Option<(T, Code)> {
        let mut leave = Code::default();
        for construct in self.body.constructs.iter().rev() {
            match (pick(construct), construct) {
                (Some(found), _) => return Some((found, leave)),
                (_, Construct::Master(master)) => leave.add(&master.leave),
                (_, Construct::Accept(_)) => break,
                _ => {}
            }
        }
        None
    }

    /// The statements and handlers of a body, after the activation of the tasks that it declares.
    pub(super) fn handled_statements(&mut self, owner: &Node, activation: Option<Activation>) -> Result<()> {
        let handled = owner.child("handled_sequence_of_statements");
        let handlers: Vec<_> = handled.iter().flat_map(|handled| handled.all("exception_handler")).collect();
        let (outer, dispatch, end) = (self.body.handler, self.body.label(), self.body.label());
        if !handlers.is_empty() {
            self.body.handler = Some(dispatch);
        }
        self.span = owner.child("begin").map_or(owner.end(), |begin| begin.span);
        let activate = activation.map(|activation| self.activate(&activation));
        self.emit(activate)?;
        handled.map_or(Ok(()), |handled| self.statements(handled))?;
        self.body.handler = outer;
        if handlers.is_empty() {
            return Ok(());
        }

        self.emit(Op::Jump(end))?;
        self.body.mark(dispatch);
        let occurrence = self.temporary();
        self.emit(Op::Initialise(occurrence))?;
        for handler in handlers {
            let next = self.body.label();
            self.span = handler.span;
            let choices = handler.part("exception_choice_list")?.choices()?;
            if let Some(test) = self.handles(&choices, occurrence)? {
                self.emit(code![test, Op::JumpIf(false, next)])?;
            }
            self.handler(handler, occurrence)?;
            self.emit(Op::Jump(end))?;
            self.body.mark(next);
        }
        self.emit(code![Op::Load(occurrence), Op::Raise])?;
        self.body.mark(end);
        Ok(())
    }

    /// The test for a handler's choices. `others` needs none.
    fn handles(&mut self, choices: &[Rc<Expr>], occurrence: Variable) -> Result<Option<Code>> {
        let mut tests = Vec::new();
        for choice in choices {
            if matches!(choice.kind, ExprKind::Others) {
                return Ok(None);
            }
            tests.push(code![Op::Load(occurrence), Op::Field(0), self.exception(choice)?, EQUAL]);
        }
        Ok(Some(Code::short_circuit(true, tests)))
    }

    fn handler(&mut self, handler: &Node, occurrence: Variable) -> Result<()> {
        self.scopes.enter(None);
        if let Some(parameter) = handler.child("choice_parameter_specification") {
            let ty = self.library_type("ada.exceptions", "exception_occurrence");
            self.declare(
                &parameter.declared_name()?,
                Entity::Object(Term::new(ty, Form::Variable(occurrence))),
            )?;
        }
        self.body.constructs.push(Construct::Handler { occurrence });
        self.emit(Op::Task(Tasking::AbortPoint))?;
        self.statements(handler)?;
        self.body.constructs.pop();
        self.scopes.close();
        Ok(())
    }

    /// Opens the region of a block or a loop, and returns its name.
    pub(super) fn enter_statement(&mut self, node: &Node) -> Result<Option<Name>> {
        let name = node.child("loop_label").map(Node::declared_name).transpose()?;
        let region = self.scopes.create(name.as_ref());
        self.scopes.enter(None);
        if let Some(name) = &name {
            self.declare(name, Entity::Package(region))?;
        }
        self.scopes.open.push((region, Part::Visible));
        Ok(name)
    }

    pub(super) fn close_statement(&mut self) {
        self.scopes.close();
        self.scopes.close();
    }
}
