//! Record types, discriminants, and default expressions (RM 3.7, 3.8).

use std::rc::Rc;

use super::Lowerer;
use super::code::code;
use super::scope::Entity;
use super::term::{Form, Term};
use super::types::{Class, Component, Deferred, Record, Subtype, TypeId, Variant};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Expr, ExprKind, Node};
use crate::machine::code::Op;

impl Lowerer<'_> {
    /// Gives a type its discriminants, and declares them in the present region.
    pub(super) fn discriminant_part(&mut self, node: &Node, ty: TypeId) -> Result<()> {
        let lists =
            node.all("known_discriminant_part").flat_map(|part| part.all("discriminant_specification_list"));
        let mut discriminants = Vec::new();
        for specification in lists.flat_map(|list| list.all("discriminant_specification")) {
            let subtype = self.formal_subtype(&*specification.expression_after(":")?)?;
            let default = self.default_expression(specification, &subtype, &[])?;
            for name in specification.defining_names() {
                let (subtype, default) = (subtype.clone(), default.clone());
                discriminants.push(Component { name, subtype, default, variants: Vec::new() });
            }
        }
        let placeholders: Vec<_> = (0..discriminants.len()).map(Form::Discriminant).collect();
        self.declare_discriminants(&discriminants, &placeholders)?;
        self.types[ty].discriminants = discriminants.into();
        Ok(())
    }

    fn declare_discriminants(&mut self, discriminants: &[Component], values: &[Form]) -> Result<()> {
        discriminants.iter().zip(values).try_for_each(|(Component { name, subtype, .. }, value)| {
            self.declare(name, Entity::Object(Term::new(subtype.clone(), value.clone())))
        })
    }

    /// Takes the values of discriminants off the stack, and declares them.
    pub(super) fn receive_discriminants(&mut self, discriminants: &[Component]) -> Result<Vec<Form>> {
        let variables: Vec<_> = discriminants.iter().map(|each| self.variable(&each.name.text)).collect();
        self.emit(variables.iter().rev().copied().map(Op::Initialise).collect::<Vec<_>>())?;
        let values: Vec<_> = variables.into_iter().map(Form::Variable).collect();
        self.declare_discriminants(discriminants, &values)?;
        Ok(values)
    }

    pub(super) fn record_type(&mut self, ty: TypeId, declaration: &Node, definition: &Node) -> Result<()> {
        self.scopes.enter(None);
        self.discriminant_part(declaration, ty)?;
        let mut components = self.types[ty].discriminants.to_vec();
        for list in definition.part("record_definition")?.all("component_list") {
            self.component_list(list, ty, &[], &mut components)?;
        }
        self.scopes.close();
        self.types[ty].class =
            Class::Record(Record { components, limited: definition.has("limited") }.into());
        Ok(())
    }

    fn component_list(
        &mut self,
        list: &Node,
        ty: TypeId,
        variants: &[Rc<Variant>],
        components: &mut Vec<Component>,
    ) -> Result<()> {
        for item in &list.children {
            match item.kind {
                "component_declaration" => {
                    self.check_aspects(item)?;
                    for name in item.defining_names() {
                        let subtype = self.component_subtype(item)?;
                        let default =
                            self.default_expression(item, &subtype, &self.types[ty].discriminants.clone())?;
                        components.push(Component { name, subtype, default, variants: variants.to_vec() });
                    }
                }
                "variant_part" => self.variant_part(item, ty, variants, components)?,
                "null" | ";" => {}
                _ => self.declaration(item)?,
            }
        }
        Ok(())
    }

    fn variant_part(
        &mut self,
        part: &Node,
        ty: TypeId,
        outer: &[Rc<Variant>],
        components: &mut Vec<Component>,
    ) -> Result<()> {
        let name = part.declared_name()?;
        let discriminant = self.types[ty].discriminants.iter().position(|each| each.name.key == name.key);
        let discriminant =
            discriminant.ok_or_else(|| name.span.error(format!("`{name}` is no discriminant")))?;
        let mut earlier = Vec::new();
        for variant in part.part("variant_list")?.all("variant") {
            let choices = variant.part("discrete_choice_list")?.choices()?;
            let others = choices.iter().any(|choice| matches!(choice.kind, ExprKind::Others));
            let named = self.static_choices(&choices, components[discriminant].subtype.ty)?;
            earlier.extend(&named);
            let ranges = if others { std::mem::take(&mut earlier) } else { named };
            let variants = [outer, &[Variant { discriminant, ranges, others }.into()]].concat();
            self.component_list(variant.part("component_list")?, ty, &variants, components)?;
        }
        Ok(())
    }

    /// What follows `:=` in the declaration of a component, a discriminant or a parameter.
    pub(super) fn default_expression(
        &mut self,
        node: &Node,
        subtype: &Subtype,
        discriminants: &[Component],
    ) -> Result<Option<Deferred>> {
        node.optional_after(":=")?.map(|expr| self.defer(&expr, subtype, discriminants)).transpose()
    }

    /// Resolves an expression here, to be evaluated elsewhere.
    pub(super) fn defer(
        &mut self,
        expr: &Rc<Expr>,
        subtype: &Subtype,
        discriminants: &[Component],
    ) -> Result<Deferred> {
        let id = self.new_routine(discriminants.len());
        self.define(id, |lowerer| {
            lowerer.span = expr.span;
            lowerer.scopes.enter(None);
            let values = lowerer.receive_discriminants(discriminants)?;
            let value = lowerer.expect(expr, subtype.bind(&values))?;
            lowerer.scopes.close();
            lowerer.routine().results = 1;
            lowerer.emit(code![value, Op::Return])?;
            Ok(if code![value].is_constant() {
                Deferred::Constant(value.form)
            } else {
                Deferred::Routine(id, discriminants.len())
            })
        })
    }
}
