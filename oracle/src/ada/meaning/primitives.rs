//! The primitive operations of types, and overriding (RM 3.2.3, 3.9.2, 8.3).

use super::Analyser;
use super::callable::{Callable, Target};
use super::program::*;
use super::scopes::{Entity, Part};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::Name;
use std::rc::Rc;

impl<'s> Analyser<'s> {
    /// Declares it, and with a Boolean `=` its opposite (RM 6.6(6)).
    pub(super) fn enter_callable(&mut self, callable: Rc<Callable>) {
        if callable.name.key == "=" && callable.result_type() == BOOLEAN {
            let (name, target) = (Name::new("/=", callable.name.span), Target::Negation(callable.clone()));
            self.enter_callable(Rc::new(Callable { name, target, ..Callable::clone(&callable) }));
        }
        self.scopes.declare(&callable.name.key.clone(), Entity::Callable(callable));
    }

    /// The position among a type's primitive operations of the one that `callable` would override.
    pub(super) fn homograph(&self, ty: TypeId, callable: &Callable) -> Option<usize> {
        let is_in_reach =
            |it: &Callable| it.private.is_none_or(|(region, _)| self.scopes.opening(region).is_some());
        let primitives = &self.facts(ty).primitives;
        self.scopes.visit(primitives.len() / 16);
        primitives.iter().rposition(|it| {
            it.name.key == callable.name.key
                && self.conforms(it, callable)
                && is_in_reach(it)
                && is_in_reach(callable)
        })
    }

    pub(super) fn add_primitive(
        &mut self,
        ty: TypeId,
        mut callable: Callable,
        mut methods: Vec<Method>,
    ) -> Rc<Callable> {
        methods.dedup();
        if let Target::Subprogram(id) = callable.target {
            let table = &mut self.program[ty].methods;
            table.retain(|(method, _)| !methods.contains(method));
            table.extend(methods.iter().filter(|_| !callable.is_abstract).map(|&method| (method, id)));
        }
        if !methods.is_empty() {
            callable.dispatching = Some((ty, methods));
        }
        let callable = Rc::new(callable);
        self.facts[ty.0].primitives.push(callable.clone());
        callable
    }

    /// Declares a subprogram, an entry or a literal, which may be a primitive operation of some types.
    pub(super) fn declare_callable(&mut self, mut callable: Callable) -> Result<Rc<Callable>> {
        let (here, name) = (self.scopes.current(), callable.name.clone());
        if let Some(Entity::Value(_) | Entity::Subtype(_) | Entity::Package(_) | Entity::Exception(_)) =
            self.scopes.local(&name.key).first()
        {
            return Err(name.span.error(format!("`{name}` is already declared here")));
        }
        let mut owners: Vec<_> = callable
            .parameters
            .iter()
            .map(|it| &it.subtype)
            .chain(&callable.result)
            .map(|it| self.seen(self.controlled_type(it)))
            .collect();
        owners.retain(|&ty| {
            self.facts(ty).region == here.region && !self.is_wide(ty) && self.program[ty].actual.is_none()
        });
        owners.sort_unstable();
        owners.dedup();
        let is_unit = self.scopes.full_name(&name.text).to_lowercase() == *self.scopes.place.unit;
        let in_specification = self.scopes[here.region].is_package && here.part != Part::Body && !is_unit;
        for ty in owners {
            let overridden = self.homograph(ty, &callable).filter(|&at| {
                let old = &self.facts(ty).primitives[at];
                old.inherited && !(old.of_actual.is_some() && here.part > Part::Visible)
            });
            let is_predefined = || {
                self.predefined(&name, &[ty], &vec![Vec::new(); callable.parameters.len()])
                    .iter()
                    .any(|it| self.conforms(it, &callable))
            };
            if in_specification
                || overridden.is_some()
                || matches!(callable.target, Target::Literal(_))
                || is_predefined()
            {
                callable = self.make_primitive(ty, callable, overridden)?;
            }
        }
        let callable = Rc::new(callable);
        self.enter_callable(callable.clone());
        Ok(callable)
    }

    fn make_primitive(
        &mut self,
        ty: TypeId,
        mut callable: Callable,
        overridden: Option<usize>,
    ) -> Result<Callable> {
        let (here, dispatches) = (self.scopes.current(), self.program[ty].tagged);
        let is_secret = here.part > Part::Visible && self.scopes[here.region].is_package;
        // Those who cannot see it still derive what it overrides, unless that dispatches.
        let overridden =
            overridden.filter(|_| dispatches || !is_secret).map(|at| self.facts[ty.0].primitives.remove(at));
        let private = overridden
            .as_ref()
            .map_or(is_secret.then(|| (here.region, self.scopes.stamp())), |it| it.private);
        let is_equality = callable.name.key == "=" && callable.types().eq([ty, ty, BOOLEAN]);
        let mut methods =
            overridden.and_then(|it| it.dispatching.clone()).map_or(Vec::new(), |(_, methods)| methods);
        // A renaming of the predefined equality overrides nothing.
        let is_plain = is_equality && matches!(callable.target, Target::Operator(..) | Target::Primitive(_));
        if (dispatches || is_equality) && !is_plain && !matches!(callable.target, Target::Subprogram(_)) {
            let id = self.wrapper(&callable, &callable, |_, result| result)?;
            callable.target = Target::Subprogram(id);
            callable
                .parameters
                .iter_mut()
                .zip(&self.program[id].parameters)
                .for_each(|(it, object)| it.object = *object);
        }
        for subtype in callable.parameters.iter_mut().map(|it| &mut it.subtype).filter(|_| dispatches) {
            // A controlling access parameter excludes null (RM 3.10(13.1)).
            if subtype.ty != ty && self.controlled_type(subtype) == ty {
                *subtype = Subtype::limited(subtype.ty, Limits { not_null: true, ..Limits::default() });
            }
        }
        if let Target::Subprogram(id) = callable.target {
            if is_equality && !callable.is_abstract {
                self.program[ty].equality = Some(id);
            }
            if dispatches && methods.is_empty() {
                methods.push(if is_equality { Method::EQUALITY } else { Method(self.new_number()) });
            }
            self.program[id].checks_elaboration |= dispatches;
        }
        let added = self.add_primitive(ty, Callable { private, ..callable }, methods);
        Ok(Callable { private: None, ..Callable::clone(&added) })
    }
}
