//! Discriminants, components and variants (RM 3.7, 3.8).

use super::Analyser;
use super::aspects::{is_volatile, made_volatile};
use super::program::*;
use super::scopes::{Entity, Part};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Components, DeclarationKind, Discriminants, ExprKind as Syntax};

/// How many components may come before a discriminant.
const MAX_DISCRIMINANT_POSITION: usize = 64;

/// A record or task type whose declaration is being read.
pub struct Enclosing {
    pub ty: TypeId,
    /// What the type's name denotes within an expression.
    whole: ObjectId,
    /// The checks of the component at hand that wait for each object's discriminants.
    pub checks: Vec<Statement>,
    discriminants_named: usize,
    whole_named: usize,
}

impl<'s> Analyser<'s> {
    /// Opens a type's region, and declares its discriminants. They have no positions yet.
    pub(super) fn enter_record(&mut self, ty: TypeId, part: &'s Discriminants) -> Result<Vec<Discriminant>> {
        let name = self.program[ty].name.clone();
        self.scopes.enter(&name);
        self.scopes.go_on_to(Part::Visible);
        let whole = self.new_object(&name, Subtype::base(ty), ObjectKind::View { variable: true });
        (self.program[whole].owner, self.program[ty].instances) = (None, vec![whole]);
        self.record =
            Some(Enclosing { ty, whole, checks: Vec::new(), discriminants_named: 0, whole_named: 0 });
        let list = if let Discriminants::Known(list) = part { &list[..] } else { &[] };
        let mut discriminants = Vec::new();
        for syntax::Parameter { names, subtype, default, .. } in list {
            let subtype = self.profile_subtype(subtype)?;
            let default = default.as_ref().map(|default| self.expect(default, &subtype)).transpose()?;
            for name in names {
                let object = self.new_object(&name.text, subtype.clone(), ObjectKind::Constant);
                self.program[object].owner = None;
                discriminants.push((name, Discriminant { object, default: default.clone(), position: 0 }));
            }
        }
        for (name, discriminant) in &discriminants {
            self.declare(name, Entity::Value(self.name_of(discriminant.object)))?;
        }
        Ok(discriminants.into_iter().map(|(_, discriminant)| discriminant).collect())
    }

    pub(super) fn leave_record(&mut self) {
        self.record = None;
        self.scopes.close();
    }

    /// Gives the discriminants the next places among the components.
    pub(super) fn store_discriminants(
        &mut self,
        ty: TypeId,
        discriminants: &mut [Discriminant],
        components: &mut Vec<Component>,
    ) {
        for discriminant in discriminants {
            let Object { name, subtype, .. } = &self.program[discriminant.object];
            discriminant.position = components.len();
            let (name, subtype, role) =
                (name.clone(), subtype.clone(), Role::Discriminant(discriminant.object));
            components.push(Component {
                key: name.to_lowercase(),
                name,
                subtype,
                role,
                volatile: false,
                declared_by: ty,
                variants: Vec::new(),
            });
        }
        if components
            .iter()
            .skip(MAX_DISCRIMINANT_POSITION)
            .any(|it| matches!(it.role, Role::Discriminant(_)))
        {
            self.errors
                .push(self.span.unsupported(format_args!(
                    "a discriminant after {MAX_DISCRIMINANT_POSITION} components"
                )));
        }
    }

    /// Opens the region of a type that has no parent, and gives it its tag and discriminants.
    pub(super) fn root_record(
        &mut self,
        ty: TypeId,
        part: &'s Discriminants,
        tagged: bool,
    ) -> Result<Vec<Component>> {
        let mut discriminants = self.enter_record(ty, part)?;
        let tag = Component {
            name: String::new(),
            key: String::new(),
            subtype: Subtype::base(NOTHING),
            role: Role::Tag,
            volatile: false,
            declared_by: ty,
            variants: Vec::new(),
        };
        let mut components: Vec<_> = tagged.then_some(tag).into_iter().collect();
        self.store_discriminants(ty, &mut discriminants, &mut components);
        let record = &mut self.program[ty];
        (record.discriminants, record.components, record.tagged) =
            (discriminants.into(), components[..].into(), tagged);
        Ok(components)
    }

    /// Adds the components of a list that lies within these variants.
    pub(super) fn components(
        &mut self,
        list: &'s Components,
        all: &mut Vec<Component>,
        variants: &[Variant],
    ) -> Result<()> {
        let ty = self.record.as_ref().map_or(NOTHING, |record| record.ty);
        for item in &list.items {
            let DeclarationKind::Object { subtype, initial, aliased, .. } = &item.kind else {
                if let Some(name) = made_volatile(item) {
                    all.iter_mut().filter(|it| it.key == name.key).for_each(|it| it.volatile = true);
                }
                self.declare_or_refuse(item);
                continue;
            };
            self.span = item.span;
            self.attempt(|this| this.check_aspects(item));
            self.program[ty].has_aliased_components |= aliased;
            for name in &item.names {
                self.spend(10, name.span)?;
                let (subtype, role) = self.component(subtype, initial.as_ref())?;
                if subtype.ty == ty {
                    return Err(name.span.error(format!("the type {} contains itself", self.type_name(ty))));
                }
                all.push(Component {
                    name: name.text.clone(),
                    key: name.key.clone(),
                    subtype,
                    role,
                    volatile: is_volatile(item),
                    declared_by: ty,
                    variants: variants.to_vec(),
                });
            }
        }
        let Some((name, arms)) = &list.variants else { return Ok(()) };
        let governs = |it: &Component| matches!(it.role, Role::Discriminant(_)) && it.key == name.key;
        let governor =
            all.iter().rposition(governs).ok_or_else(|| name.span.error("expected a discriminant"))?;
        let sets = self.alternatives(
            arms.iter().map(|(choices, _)| choices),
            &all[governor].subtype.clone(),
            name.span,
        )?;
        for (values, (_, list)) in sets.into_iter().zip(arms) {
            self.components(list, all, &[variants, &[Variant { governor, values: values.into() }]].concat())?;
        }
        Ok(())
    }

    fn component(
        &mut self,
        definition: &'s syntax::Expr,
        initial: Option<&'s syntax::Expr>,
    ) -> Result<(Subtype, Role)> {
        let whole_named = |this: &Self| this.record.as_ref().map_or(0, |record| record.whole_named);
        let before = whole_named(self);
        let subtype = self.subtype_indication(definition)?;
        if !self.program.is_definite(&subtype)
            && matches!(definition.kind, Syntax::Name(_))
            && !self.is_built_in(definition.span)
            && !self.is_in_instance()
        {
            return Err(definition.span.error("a component needs a constraint"));
        }
        let default = initial.map(|initial| self.expect(initial, &subtype)).transpose()?;
        let checks =
            self.record.as_mut().map(|record| std::mem::take(&mut record.checks)).unwrap_or_default();
        Ok((subtype, Role::Data { default, checks: checks.into(), names_whole: whole_named(self) != before }))
    }

    /// A count that grows whenever an expression names a discriminant of the type at hand, or its object.
    pub(super) fn dependence(&self) -> usize {
        self.record.as_ref().map_or(0, |record| record.discriminants_named + record.whole_named)
    }

    pub(super) fn noting_dependence(&mut self, value: Expr) -> Expr {
        if let (ExprKind::Object(object), Some(record)) = (&*value.kind, &mut self.record) {
            record.discriminants_named += usize::from(self.program[*object].owner.is_none());
        }
        value
    }

    /// The object that a type's name denotes within its own declaration or body (RM 8.6(17)).
    pub(super) fn current_instance(&mut self, ty: TypeId) -> Option<Expr> {
        if let Some(record) = self.record.as_mut().filter(|record| record.ty == ty) {
            record.whole_named += 1;
            let whole = record.whole;
            return Some(self.name_of(whole));
        }
        let Class::Task(task) = &self.program[ty].class else { return None };
        let is_inside = self.scopes.place.open.iter().any(|open| self.scopes[open.region].task == Some(ty));
        is_inside.then(|| self.name_of(task.own))
    }
}
