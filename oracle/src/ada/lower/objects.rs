//! Making objects: declarations, default values and allocators (RM 3.3, 4.8).

use std::rc::Rc;

use super::Lowerer;
use super::aggregates::all_bounds;
use super::code::{Code, code};
use super::scope::Entity;
use super::tasks::Creation;
use super::term::{Form, Range, Term};
use super::types::{Array, Class, Component, Constraint, Subtype, TypeId, UNIVERSAL_INTEGER, UNIVERSAL_REAL};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Expr, ExprKind, Name, Node};
use crate::machine::Value;
use crate::machine::code::{Op, Variable};

impl Lowerer<'_> {
    pub(super) fn object_declaration(&mut self, node: &Node) -> Result<()> {
        for name in node.defining_names() {
            let mut parts = node.rest(":")?;
            let (aliased, constant) = (parts.eat("aliased"), parts.eat("constant"));
            let subtype = match parts.take("array_type_definition") {
                Some(definition) => {
                    let ty = self.new_type(&format!("that of {name}"), Class::Opaque);
                    self.array_type(ty, definition)?;
                    Subtype::first(ty)
                }
                None => self.elaborate(&parts.expression()?)?,
            };
            match node.optional_after(":=")? {
                Some(initial) if self.types.has_tasks(subtype.ty) => {
                    return Err(initial.span.unsupported("initial values for objects that hold tasks"));
                }
                Some(initial) => {
                    let value = self.expect(&initial, subtype.clone())?;
                    if constant && !aliased && self.deferred(&name).is_none() && code![value].is_constant() {
                        self.declare(&name, Entity::Object(value))?;
                    } else {
                        self.new_object(&name, subtype, code![value], !constant)?;
                    }
                }
                None if constant => {
                    let variable = self.variable(&name.text);
                    self.deferred_constants.insert(variable, name.clone());
                    self.declare(&name, Entity::Object(Term::new(subtype, Form::Variable(variable))))?;
                }
                None => self.default_object(&name, subtype)?,
            }
        }
        Ok(())
    }

    /// The variable of the deferred constant that this name completes.
    fn deferred(&self, name: &Name) -> Option<Variable> {
        let Some(Entity::Object(Term { form: Form::Variable(variable), .. })) = self.local(name).pop() else {
            return None;
        };
        self.deferred_constants.contains_key(&variable).then_some(variable)
    }

    fn new_object(&mut self, name: &Name, subtype: Subtype, value: Code, assignable: bool) -> Result<()> {
        if let Some(variable) = self.deferred(name) {
            self.deferred_constants.remove(&variable);
            return self.emit(code![value, Op::Initialise(variable)]);
        }
        let variable = self.variable(&name.text);
        self.emit(code![value, Op::Initialise(variable)])?;
        self.declare(name, Entity::Object(Term { subtype, form: Form::Variable(variable), assignable }))
    }

    /// Declares a variable that has no initial value.
    pub(super) fn default_object(&mut self, name: &Name, subtype: Subtype) -> Result<()> {
        let creation =
            self.types.has_tasks(subtype.ty).then(|| self.declared_tasks(name, subtype.ty)).transpose()?;
        let value = self.default_value(&subtype, creation.as_ref())?;
        self.new_object(name, subtype, value, true)
    }

    pub(super) fn number_declaration(&mut self, node: &Node) -> Result<()> {
        let expr = node.expression_after(":=")?;
        let value = self.alone(&expr, "a number", Class::is_numeric)?;
        let ty = if self.view(value.subtype.ty).is_discrete() { UNIVERSAL_INTEGER } else { UNIVERSAL_REAL };
        let value = self.convert(value, &ty.into());
        if value.form.number().is_none() {
            return Err(expr.span.error("expected a static value"));
        }
        node.defining_names().iter().try_for_each(|name| self.declare(name, Entity::Object(value.clone())))
    }

    pub(super) fn object_renaming(&mut self, node: &Node) -> Result<()> {
        let name = node.expression_after("renames")?;
        let object = match node.optional_after(":")? {
            Some(mark) => {
                self.formal_subtype(&mark).and_then(|subtype| self.resolve(&name, &subtype.ty.into()))?
            }
            None => self.any_value(&name)?,
        };
        let mut setup = Code::default();
        let form = self.pin(object.form, &mut setup);
        self.emit(setup)?;
        self.declare(&node.declared_name()?, Entity::Object(Term { form, ..object }))
    }

    /// The value that an object has when none is given. `creation` says what becomes of its tasks.
    pub(super) fn default_value(&mut self, subtype: &Subtype, creation: Option<&Creation>) -> Result<Code> {
        let value = self.nested(|lowerer| match lowerer.types[subtype.ty].class.clone() {
            Class::Opaque => Err(lowerer
                .span
                .error(format!("the type {} is not complete here", lowerer.types[subtype.ty].name))),
            Class::Access(_) => Ok(code![Value::Null, lowerer.require(subtype, None)]),
            Class::Array(array) => match lowerer.types.bounds(subtype) {
                Some(bounds) => {
                    Ok(code![lowerer.default_rows(&array, &bounds, creation)?, all_bounds(&bounds)])
                }
                None => Err(lowerer.span.error("an array needs bounds or an initial value")),
            },
            Class::Record(record) => lowerer.default_record(subtype, &record.components, creation),
            Class::Task(task) => {
                let mut setup = Code::default();
                let discriminants = lowerer.discriminant_values(subtype, &mut setup)?;
                let creation = creation.ok_or_else(|| lowerer.span.unsupported("tasks in this place"))?;
                Ok(code![setup, lowerer.create(&task, &discriminants, creation)])
            }
            _ => Ok(code![Value::Unset]),
        })?;
        self.spend(10 * value.0.len(), self.span)?;
        Ok(value)
    }

    /// An array's last dimensions, which have these bounds.
    fn default_rows(&mut self, array: &Array, bounds: &[Range], creation: Option<&Creation>) -> Result<Code> {
        let Some((range, inner)) = bounds.split_first() else {
            return self.default_value(&array.component, creation);
        };
        let index = &array.indices[array.indices.len() - bounds.len()];
        let items = self.fill(range, |lowerer, position| {
            let image = code![position, Op::Image(lowerer.types[index.ty].class.format())];
            let creation = creation.map(|creation| creation.element(image));
            lowerer.nested(|lowerer| lowerer.default_rows(array, inner, creation.as_ref()))
        })?;
        Ok(code![range, Op::NewArray, items])
    }

    fn default_record(
        &mut self,
        subtype: &Subtype,
        components: &[Component],
        creation: Option<&Creation>,
    ) -> Result<Code> {
        let mut value = Code::default();
        let discriminants = self.discriminant_values(subtype, &mut value)?;
        value.add(&discriminants);
        for component in &components[discriminants.len()..] {
            let creation = creation.map(|creation| creation.component(&component.name));
            let mut field = code![self.component_default(component, &discriminants, creation.as_ref())?];
            for variant in &component.variants {
                let test = variant.test(&discriminants[variant.discriminant]);
                field = code![test, Code::choose(field, code![Value::Null])];
            }
            value.add(&field);
        }
        let constrained = matches!(self.types.constraint(subtype), Constraint::Discriminants(_));
        Ok(code![
            value,
            Op::Pack(components.len()),
            (!discriminants.is_empty()).then(|| super::code::fix(if constrained {
                discriminants.len()
            } else {
                0
            }))
        ])
    }

    pub(super) fn component_default(
        &mut self,
        component: &Component,
        discriminants: &[Form],
        creation: Option<&Creation>,
    ) -> Result<Form> {
        let value = match &component.default {
            Some(default) => default.evaluate(discriminants),
            None => Form::Value(self.default_value(&component.subtype.bind(discriminants), creation)?),
        };
        Ok(value.after(self.dependent_checks(&component.subtype, discriminants)))
    }

    /// Those of the subtype's constraint, or else the defaults.
    fn discriminant_values(&mut self, subtype: &Subtype, setup: &mut Code) -> Result<Vec<Form>> {
        let given = if let Constraint::Discriminants(values) = self.types.constraint(subtype) {
            Some(values.clone())
        } else {
            None
        };
        let mut values = Vec::new();
        for (position, discriminant) in self.types[subtype.ty].discriminants.clone().iter().enumerate() {
            let value = given.as_ref().and_then(|values| values.get(position).cloned());
            let value = value.or(discriminant.default.as_ref().map(|default| default.evaluate(&[])));
            let value = value.ok_or_else(|| {
                self.span.error(format!("the discriminant `{}` needs a value", discriminant.name))
            })?;
            values.push(self.keep(value, setup));
        }
        Ok(values)
    }

    /// The type of what follows `new`.
    pub(super) fn allocated_type(&mut self, operand: &Expr) -> Result<TypeId> {
        match &operand.kind {
            ExprKind::Qualified(mark, _) | ExprKind::Apply(mark, _) => Ok(self.subtype_mark(mark)?.ty),
            _ => Ok(self.subtype_mark(operand)?.ty),
        }
    }

    pub(super) fn allocator(&mut self, operand: &Rc<Expr>, ty: TypeId) -> Result<Code> {
        let access =
            self.types.access(ty).cloned().ok_or_else(|| operand.span.error("expected an access type"))?;
        let (target, mut setup) = (access.target.ty, Code::default());
        let creation = match (self.types.has_tasks(target), access.master) {
            (false, _) => None,
            (true, Some(master)) => Some(self.allocated_tasks(target, master, &mut setup)),
            (true, None) => {
                return Err(operand.span.unsupported("allocating tasks for an access parameter or result"));
            }
        };
        let value = match &operand.kind {
            ExprKind::Qualified(..) if creation.is_some() => {
                return Err(operand.span.unsupported("initial values for objects that hold tasks"));
            }
            ExprKind::Qualified(mark, value) => {
                let value = self.qualified(mark, value)?;
                code![self.check(value, &access.target)]
            }
            _ => {
                let subtype = self.subtype_indication(operand, &mut setup)?;
                let fits =
                    (!self.types[target].class.is_scalar()).then(|| self.require(&access.target, None));
                code![self.default_value(&subtype, creation.as_ref())?, fits]
            }
        };
        let fixed = self.types[target].discriminants.len();
        let store = match self.types[target].class {
            Class::Task(_) => code![],
            Class::Record(_) if fixed > 0 => code![super::code::fix(fixed), Op::Allocate],
            _ => code![Op::Allocate],
        };
        let activation = creation.map(|creation| self.activate(&creation.activation));
        Ok(code![setup, value, store, activation])
    }
}
