//! Subprograms: their declarations, bodies and renamings (RM 6.1, 6.3, 8.5.4).
//!
//! A routine finds its parameters on the stack. It leaves its result there, and then the parameters that are
//! copied back, the first on top.

use std::rc::Rc;

use super::Lowerer;
use super::blocks::Construct;
use super::callable::{Callable, Mode, Parameter, Passing, Target};
use super::code::{Code, code};
use super::scope::Entity;
use super::tasks::any_priority;
use super::term::{Form, Term};
use super::types::Subtype;
use crate::ada::diagnostic::Result;
use crate::ada::library;
use crate::ada::syntax::{Association, Expr, ExprKind, Name, Node};
use crate::machine::code::{Op, RoutineId, Tasking};
use crate::machine::{Exception, Value};

impl Lowerer<'_> {
    /// The parameters in a node's formal part. What is passed by reference counts as `owner`'s.
    pub(super) fn parameters(&mut self, node: &Node, owner: RoutineId) -> Result<Vec<Parameter>> {
        let mut parameters = Vec::new();
        for specification in node.all("formal_part").flat_map(|part| part.all("parameter_specification")) {
            let mut parts = specification.rest(":")?;
            if parts.eat("aliased") {
                return Err(specification.span.unsupported("aliased parameters"));
            }
            let mode = match parts.take("non_empty_mode").map(|mode| (mode.has("in"), mode.has("out"))) {
                Some((true, true)) => Mode::InOut,
                Some((false, true)) => Mode::Out,
                _ => Mode::In,
            };
            let subtype = self.formal_subtype(&*parts.expression()?)?;
            let default = self.default_expression(specification, &subtype, &[])?;
            for name in specification.defining_names() {
                let formal = self.draft.declare(&name.text, owner);
                parameters.push(Parameter {
                    name,
                    mode,
                    subtype: subtype.clone(),
                    default: default.clone(),
                    formal,
                });
            }
        }
        Ok(parameters)
    }

    /// The subprogram that a node's specification describes, with a new routine.
    fn profile(&mut self, node: &Node) -> Result<(Callable, RoutineId)> {
        let specification =
            node.child("procedure_specification").map_or_else(|| node.part("function_specification"), Ok)?;
        let (id, unit) = (self.new_routine(0), self.scopes.unit.take());
        let parameters = self.parameters(specification, id)?;
        self.scopes.unit = unit;
        self.draft.routines[id.index()].parameters = parameters.len();
        let result = specification
            .child("result_profile")
            .map(|result| result.expression_after("return"))
            .transpose()?;
        let result = result.map(|mark| self.formal_subtype(&mark)).transpose()?;
        let name = node.declared_name()?;
        if let ("=", [left, right]) = (&*name.key, &parameters[..]) {
            self.types[left.subtype.ty].own_equality |= left.subtype.ty == right.subtype.ty;
        }
        Ok((Callable { name, parameters, result, target: Target::Routine(id), inherited: false }, id))
    }

    pub(super) fn subprogram_declaration(&mut self, node: &Node) -> Result<()> {
        let (mut subprogram, id) = self.profile(node)?;
        match self.aspect(node, "primitive")?.and_then(|name| library::primitive(&name.last_name()?.key)) {
            Some(ops) => subprogram.target = Target::Primitive(ops),
            None => self.expect_body(id, &subprogram.name)?,
        }
        self.declare(&subprogram.name.clone(), Entity::Callable(subprogram.into()))
    }

    /// Notes that a routine cannot run until its body is elaborated (RM 3.11).
    pub(super) fn expect_body(&mut self, id: RoutineId, name: &Name) -> Result<()> {
        let elaborated = self.variable(&format!("the elaboration of {name}"));
        self.unelaborated.insert(id, (name.clone(), elaborated));
        self.emit(code![false, Op::Initialise(elaborated)])
    }

    /// Whether the routine's body was yet to come. From here on it is elaborated.
    pub(super) fn body_arrives(&mut self, id: RoutineId) -> Result<bool> {
        let Some((_, elaborated)) = self.unelaborated.remove(&id) else { return Ok(false) };
        // Tasks that are already running may race with this.
        let set = if self.activates { Op::Store(elaborated) } else { Op::Initialise(elaborated) };
        self.emit(code![true, set]).map(|()| true)
    }

    /// Raises `Program_Error` unless the routine's body has been elaborated.
    pub(super) fn elaboration_check(&self, id: RoutineId) -> Code {
        let unsure =
            self.unelaborated.get(&id).filter(|(name, _)| !self.library.sources[name.span.file].built_in);
        unsure.map_or(code![], |(_, elaborated)| {
            code![Op::Load(*elaborated), Code::when(false, program_error("access before elaboration"))]
        })
    }

    /// The declaration that this profile completes, if there is one.
    fn completed(&mut self, profile: &Callable) -> Result<Option<(Rc<Callable>, RoutineId)>> {
        for entity in self.local(&profile.name) {
            if let Entity::Callable(earlier) = entity
                && let Target::Routine(id) = earlier.target
                && !earlier.inherited
                && earlier.conforms(profile, &self.types)
                && self.body_arrives(id)?
            {
                if earlier
                    .parameters
                    .iter()
                    .zip(&profile.parameters)
                    .any(|(one, other)| one.mode != other.mode)
                {
                    return Err(profile
                        .name
                        .span
                        .error("these parameter modes are not those of the declaration"));
                }
                return Ok(Some((earlier, id)));
            }
        }
        Ok(None)
    }

    pub(super) fn subprogram_body(&mut self, node: &Node) -> Result<()> {
        let (profile, id) = self.profile(node)?;
        let (subprogram, id) = match self.completed(&profile)? {
            Some(declared) => declared,
            None => {
                let subprogram = Rc::new(profile);
                self.declare(&subprogram.name, Entity::Callable(subprogram.clone()))?;
                (subprogram, id)
            }
        };
        if subprogram.result_type().is_some_and(|ty| self.types.has_tasks(ty)) {
            return Err(subprogram.name.span.unsupported("functions that return tasks"));
        }
        self.routine_body(&subprogram, id, |lowerer| match node.kind {
            "null_procedure_declaration" => Ok(()),
            "expression_function_declaration" => lowerer.return_with(Some(&node.expression_after("is")?)),
            _ => {
                if let Some(priority) = lowerer.priority(node)?.filter(|_| node.span == lowerer.main) {
                    let priority = lowerer.expect(&priority, any_priority())?;
                    lowerer.emit(code![priority, Op::CurrentTask, Op::Task(Tasking::SetPriority)])?;
                }
                lowerer.master(node, false)
            }
        })
    }

    fn routine_body(
        &mut self,
        subprogram: &Callable,
        id: RoutineId,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.define(id, |lowerer| {
            lowerer.scopes.enter(Some(&subprogram.name));
            let values = lowerer.receive(&subprogram.parameters)?;
            let returns =
                |(parameter, _): &(&Parameter, Form)| parameter.passing(&lowerer.types) == Passing::CopyBack;
            let outputs: Vec<_> = subprogram
                .parameters
                .iter()
                .zip(values)
                .rev()
                .filter(returns)
                .map(|(_, value)| value)
                .collect();
            lowerer.routine().results = outputs.len() + usize::from(subprogram.result.is_some());
            let exit = code![outputs, Op::Return];
            lowerer
                .body
                .constructs
                .push(Construct::Subprogram { result: subprogram.result.clone(), exit: exit.clone() });
            write(lowerer)?;
            lowerer.scopes.close();
            lowerer.emit(if subprogram.result.is_some() { program_error("missing return") } else { exit })
        })
    }

    /// Takes the parameters off the stack and declares them. Returns what holds each as it was passed.
    pub(super) fn receive(&mut self, parameters: &[Parameter]) -> Result<Vec<Form>> {
        let variables: Vec<_> =
            parameters.iter().map(|parameter| self.variable(&parameter.name.text)).collect();
        self.emit(variables.iter().rev().copied().map(Op::Initialise).collect::<Vec<_>>())?;
        for (parameter, &variable) in parameters.iter().zip(&variables) {
            let form = match parameter.passing(&self.types) {
                Passing::Reference => Form::Place(code![Op::Load(variable)], parameter.formal),
                _ => Form::Variable(variable),
            };
            let object =
                Term { subtype: parameter.subtype.clone(), form, assignable: parameter.mode != Mode::In };
            self.declare(&parameter.name, Entity::Object(object))?;
        }
        Ok(variables.into_iter().map(Form::Variable).collect())
    }

    pub(super) fn subprogram_renaming(&mut self, node: &Node) -> Result<()> {
        let (mut profile, id) = self.profile(node)?;
        let name = node.expression_after("renames")?;
        if let Some((declared, id)) = self.completed(&profile)? {
            return self.forward(&declared, id, name);
        }
        let mut callees = self.callees(&name)?;
        callees.retain(|callee| callee.is_whole() && callee.callable.conforms(&profile, &self.types));
        if let Some(callee) = callees.first() {
            // The names and defaults are new, and all else is as it was.
            let mut setup = Code::default();
            let renamed = self.settle(callee, &mut setup)?;
            self.emit(setup)?;
            for (new, old) in profile.parameters.iter_mut().zip(&renamed.parameters) {
                (new.subtype, new.mode, new.formal) = (old.subtype.clone(), old.mode, old.formal);
            }
            (profile.result, profile.target) = (renamed.result, renamed.target);
        } else {
            // A predefined operator or an attribute takes any value of its types.
            let subtypes = profile.parameters.iter_mut().map(|parameter| &mut parameter.subtype);
            subtypes.chain(&mut profile.result).for_each(|subtype| *subtype = Subtype::from(subtype.ty));
            self.forward(&profile, id, name)?;
        }
        self.declare(&profile.name.clone(), Entity::Callable(profile.into()))
    }

    /// Gives a subprogram a body that calls whatever the name denotes.
    fn forward(&mut self, subprogram: &Callable, id: RoutineId, name: Rc<Expr>) -> Result<()> {
        let argument = |parameter: &Parameter| {
            Association::positional(&Expr::leaf(ExprKind::Name(parameter.name.clone()), name.span))
        };
        let arguments: Vec<_> = subprogram.parameters.iter().map(argument).collect();
        let call = if arguments.is_empty() {
            name
        } else {
            Expr::leaf(ExprKind::Apply(name.clone(), arguments), name.span)
        };
        self.routine_body(subprogram, id, |lowerer| match subprogram.result {
            Some(_) => lowerer.return_with(Some(&call)),
            None => lowerer.call_statement(&call),
        })
    }
}

fn program_error(reason: &str) -> Code {
    let message =
        code![Op::Position, Value::string(format!(" {reason}").as_bytes()), i64::MAX, Op::Concatenate];
    code![Exception::Program as i64, message, Op::Occurrence, Op::Raise]
}
