//! Generic formal parameters, and the actuals that an instance binds them to (RM 12.3 to 12.7).

use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Target};
use super::names::last_name;
use super::program::*;
use super::scopes::{Entity, Place};
use super::views::Privacy;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{
    self, Association, Declaration, DeclarationKind as Kind, ExprKind as Syntax, Name, Profile,
    TypeDefinition,
};

fn named<'s>(actuals: &'s [Association], name: &Name) -> Option<&'s syntax::Expr> {
    let names_it = |choice: &syntax::Expr| match &choice.kind {
        Syntax::String(text, _) => text.to_lowercase() == name.key,
        _ => last_name(choice).is_some_and(|it| it.key == name.key),
    };
    actuals.iter().find(|actual| actual.choices.iter().any(names_it)).map(|actual| &actual.value)
}

impl<'s> Analyser<'s> {
    /// Formals are declared `inside` the instance. Actuals are resolved at the present place.
    pub(super) fn bind_formals(
        &mut self,
        formals: &'s [Declaration],
        actuals: &'s [Association],
        inside: &mut Place,
    ) -> Result<()> {
        let mut positional =
            actuals.iter().filter(|actual| actual.choices.is_empty()).map(|actual| &actual.value);
        for formal in formals {
            self.spend(10, formal.span)?;
            if formal.names.is_empty() {
                self.at(inside, |this| this.declare_or_refuse(formal));
            }
            for name in &formal.names {
                let actual = positional.next().or_else(|| named(actuals, name));
                let missing = self.span.error(format!("the generic unit needs an actual for `{name}`"));
                let entity = match &formal.kind {
                    Kind::FormalObject(object) if actual.is_some() || object.default.is_some() => {
                        Entity::Value(self.formal_object(name, object, actual, inside)?)
                    }
                    Kind::FormalSubprogram { profile, default, .. }
                        if actual.is_some() || default.is_some() =>
                    {
                        self.formal_subprogram(name, profile, actual, default.as_ref(), inside)?;
                        continue;
                    }
                    Kind::Type(discriminants, definition) => {
                        let actual = self.subtype_mark(actual.ok_or(missing)?)?;
                        self.at(inside, |this| this.formal_type(name, discriminants, definition, &actual))?;
                        continue;
                    }
                    Kind::Instance { .. } => self.entity(actual.ok_or(missing.clone())?)?.ok_or(missing)?,
                    _ => return Err(missing),
                };
                self.at(inside, |this| this.declare(name, entity))?;
            }
        }
        positional
            .next()
            .map_or(Ok(()), |extra| Err(extra.span.error("the generic unit has no formal for this")))
    }

    fn formal_object(
        &mut self,
        name: &Name,
        formal: &'s syntax::Parameter,
        actual: Option<&'s syntax::Expr>,
        inside: &mut Place,
    ) -> Result<Expr> {
        let subtype = self.at(inside, |this| this.profile_subtype(&formal.subtype))?;
        let value = match (actual, &formal.default) {
            (Some(actual), _) if formal.mode != Mode::In => {
                let object = self.resolve_variable(actual, &Subtype::base(subtype.ty))?;
                let view = self.rename(&name.text, object);
                return Ok(Expr { subtype: self.retyped(&view.subtype, subtype.ty), ..view });
            }
            (Some(actual), _) => self.expect(actual, &subtype)?,
            (None, Some(default)) => self.at(inside, |this| this.expect(default, &subtype))?,
            (None, None) => return Err(super::already_reported()),
        };
        // It is not static in the generic unit, which shows only in the exact arithmetic of reals.
        Ok(self
            .static_constant(&value)
            .filter(|_| self.program[subtype.ty].class.is_discrete())
            .unwrap_or_else(|| {
                let object = self.new_object(&name.text, subtype, ObjectKind::Constant);
                self.initialise(object, Some(value));
                self.name_of(object)
            }))
    }

    fn formal_subprogram(
        &mut self,
        name: &Name,
        profile: &'s Profile,
        actual: Option<&'s syntax::Expr>,
        default: Option<&'s syntax::Expr>,
        inside: &mut Place,
    ) -> Result<()> {
        let profile = self.at(inside, |this| this.profile(name, profile, true))?;
        let actual = match (actual, default.map(|default| (default, &default.kind))) {
            (Some(actual), _) => self.denoted(actual, &profile, Self::hold)?,
            (None, Some((_, Syntax::Null))) => {
                let id = self.new_subprogram(name);
                self.give_profile(id, &profile);
                self.program[id].body = Some(Body { begin: self.span, end: self.span, ..Body::default() });
                Rc::new(Callable { target: Target::Subprogram(id), ..profile.clone() })
            }
            (None, Some((_, Syntax::Box)) | None) => self.namesake(&profile, self.span)?,
            (None, Some((default, _))) => {
                self.at(inside, |this| this.denoted(default, &profile, Self::hold))?
            }
        };
        let formal = self.renamed(&actual, &profile);
        self.at(inside, |this| this.declare_callable(formal)).map(drop)
    }

    /// A formal type is a copy of its actual that shows only what the generic unit may rely on.
    fn formal_type(
        &mut self,
        name: &Name,
        discriminants: &'s syntax::Discriminants,
        definition: &'s TypeDefinition,
        actual: &Subtype,
    ) -> Result<()> {
        let ty = self.new_type(&name.text, Class::Opaque);
        let limits = self.program.limits(actual).clone();
        let own = Type {
            name: name.text.clone(),
            actual: Some(actual.ty),
            limits,
            ..self.program[self.program.real(actual.ty)].clone()
        };
        self.program[ty] = own;
        self.declare(name, Entity::Subtype(Subtype::first(ty)))?;
        self.name_discriminants(ty, discriminants)?;
        match definition {
            TypeDefinition::Constructed(definition) => {
                let real = self.program[ty].class.clone();
                self.construct(ty, definition, false)?;
                if let (Class::Access(own), Class::Access(real)) = (&mut self.program[ty].class, real) {
                    Rc::make_mut(own).collection = real.collection;
                }
            }
            TypeDefinition::Derived { parent, interfaces, .. } => {
                let ancestor = self.subtype_mark(parent)?.ty;
                match self.view(ancestor).clone() {
                    Class::Opaque => self.facts[ty.0].privacy = Privacy::Formal,
                    class if !self.program[ty].tagged => self.program[ty].class = class,
                    _ => {}
                }
                let facts = self.facts(self.seen(ancestor));
                (self.facts[ty.0].profile, self.facts[ty.0].entries) = (facts.profile.clone(), facts.entries);
                self.inherit(ty, ancestor)?;
                self.implement_interfaces(ty, interfaces)?;
            }
            TypeDefinition::Interface(_, interfaces) => self.implement_interfaces(ty, interfaces)?,
            TypeDefinition::FormalScalar => {}
            _ => self.facts[ty.0].privacy = Privacy::Formal,
        }
        Ok(())
    }

    /// A formal type's discriminants go by the names that the generic unit gives them.
    fn name_discriminants(&mut self, ty: TypeId, part: &'s syntax::Discriminants) -> Result<()> {
        let instances = self.program[ty].instances.clone();
        let own = self.enter_record(ty, part)?;
        self.leave_record();
        self.program[ty].instances = instances;
        if !own.is_empty() && own.len() == self.program[ty].discriminants.len() {
            let names = own.into_iter().map(|discriminant| discriminant.object).collect();
            self.facts[ty.0].formal_discriminants = Some((self.scopes.current().region, names));
        }
        Ok(())
    }
}
