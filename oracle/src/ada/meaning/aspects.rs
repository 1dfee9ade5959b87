//! Pragmas, aspects and representation items. Each is obeyed, known to change nothing here, or refused.

use super::Analyser;
use super::callable::Target;
use super::names::last_name;
use super::program::*;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Declaration, DeclarationKind as Kind, ExprKind as Syntax, Name, Pragma};

/// They speak to a compiler, a linker or a prover, or ask for what the machine does anyway.
const HARMLESS: &str = "ada_83 ada_95 ada_05 ada_2005 ada_12 ada_2012 ada_2022 alignment annotate bit_order \
    component_size controlled convention depends elaborate elaborate_all elaborate_body export external_name global \
    ident independent independent_components initialize_scalars inline inline_always inspection_point link_name \
    linker_options list no_inline normalize_scalars object_size obsolescent optimize pack page \
    preelaborable_initialization preelaborate pure pure_function reviewable secondary_stack_size spark_mode \
    style_checks task_name unmodified unreferenced unreferenced_objects unsuppress unused warnings";

/// They narrow which schedules a real run has. The search takes every schedule all the same.
const SCHEDULING: &str = "cpu dispatching_domain locking_policy priority_specific_dispatching profile ravenscar \
    relative_deadline restrictions task_dispatching_policy time_slice";

const VOLATILE: &str =
    "atomic atomic_components full_access_only shared volatile volatile_components volatile_full_access";

const OF_TYPES: &str = "constant_indexing default_component_value default_iterator default_value dynamic_predicate \
    implicit_dereference invariant iterator_element predicate size small static_predicate storage_size \
    type_invariant variable_indexing";

const COLUMN_MAJOR: &str = "the convention Fortran";

fn is_among(words: &str, name: &Name) -> bool {
    words.split(' ').any(|word| word == name.key)
}

pub fn is_volatile(declaration: &Declaration) -> bool {
    let is_denied = |value: &syntax::Expr| last_name(value).is_some_and(|name| name.key == "false");
    declaration
        .aspects
        .iter()
        .any(|it| is_among(VOLATILE, &it.name) && !it.value.as_ref().is_some_and(is_denied))
}

/// What a pragma makes atomic or volatile.
pub fn made_volatile(item: &Declaration) -> Option<&Name> {
    let Kind::Pragma(Pragma { name, arguments, .. }) = &item.kind else { return None };
    last_name(&arguments.first()?.value).filter(|_| is_among(VOLATILE, name))
}

pub fn is_priority(name: &Name) -> bool {
    is_among("priority interrupt_priority", name)
}

pub fn aspect<'s>(declaration: &'s Declaration, key: &str) -> Option<&'s syntax::Expr> {
    declaration.aspects.iter().find(|aspect| aspect.name.key == key)?.value.as_ref()
}

impl<'s> Analyser<'s> {
    /// Whether it can be passed over.
    fn is_idle(&mut self, name: &Name) -> bool {
        let remark = if is_among(SCHEDULING, name) {
            format!("`{name}` was not used to rule out any schedule: all of them are searched")
        } else if is_among("suppress suppress_all", name) {
            format!("`{name}` was not obeyed: every check is made, and one that fails raises its exception")
        } else {
            return is_among(HARMLESS, name);
        };
        if !self.program.remarks.iter().any(|known| known.eq_ignore_ascii_case(&remark)) {
            self.program.remarks.push(remark);
        }
        true
    }

    pub(super) fn check_aspects(&mut self, declaration: &Declaration) -> Result<()> {
        for syntax::Aspect { name, class, value } in &declaration.aspects {
            if name.key == "convention"
                && value.as_ref().and_then(last_name).is_some_and(|it| it.key == "fortran")
            {
                self.errors.push(name.span.unsupported(COLUMN_MAJOR));
            }
            let known = match declaration.kind {
                Kind::Subprogram(
                    _,
                    syntax::Implementation::Separate | syntax::Implementation::Renames(_),
                ) => false,
                Kind::Subprogram(..) => {
                    is_among("no_return pre post precondition postcondition", name) || is_priority(name)
                }
                Kind::Task(_) => is_priority(name) || name.key == "storage_size",
                Kind::Type(..) | Kind::Subtype(_) => is_among(OF_TYPES, name),
                _ => name.key == "size",
            };
            if *class {
                self.errors.push(name.span.unsupported(format_args!("the aspect {name}'Class")));
            } else if !(known
                || is_among(VOLATILE, name)
                || self.is_idle(name)
                || self.is_built_in(name.span))
            {
                self.errors.push(name.span.unsupported(format_args!("the aspect {name}")));
            }
        }
        Ok(())
    }

    pub(super) fn type_aspects(&mut self, ty: TypeId, declaration: &'s Declaration) -> Result<()> {
        self.program[ty].volatile |= is_volatile(declaration);
        for aspect @ syntax::Aspect { name, value, .. } in &declaration.aspects {
            self.facts[ty.0].aspects.push(aspect);
            if let Some(value) = value {
                if self.complete(|this| this.types_of(value)).is_err()
                    && is_among("size small storage_size", name)
                {
                    return Err(value
                        .span
                        .unsupported(format_args!("an aspect {name} that names what is declared after it")));
                }
                self.specify(ty, name, value)?;
            }
        }
        let first = self.with_predicates(Subtype::first(ty), declaration)?;
        self.program[ty].limits = self.program.limits(&first).clone();
        self.postpone_invariant(ty, declaration);
        Ok(())
    }

    /// Obeys an aspect of a type, and says whether it was one of those that take a value here.
    fn specify(&mut self, ty: TypeId, name: &Name, value: &'s syntax::Expr) -> Result<bool> {
        match (&*name.key, self.program[ty].class.clone()) {
            ("size", _) => {
                self.facts[ty.0].size = Some(self.alone(value, "an integer", Class::is_integer)?)
            }
            ("storage_size", _) => {
                let size = self.alone(value, "an integer", Class::is_integer)?;
                self.facts[ty.0].storage_size = Some(self.keep(size));
            }
            ("small", Class::Fixed(fixed)) => {
                let small = self.static_number(value)?;
                self.set_small(ty, Fixed { small, delta: fixed.delta.clone(), ..*fixed }, value.span)?;
            }
            ("default_value", _) => self.program[ty].default = Some(self.expect_type(value, ty)?),
            ("default_component_value", Class::Array(array)) => {
                self.program[ty].default = Some(self.expect(value, &array.component)?);
            }
            ("epoch", _) if self.is_built_in(name.span) => {
                let seconds = self.static_number(value)?;
                self.facts[ty.0].epoch = i64::try_from((seconds * exact(1_000_000_000)).to_integer()).ok();
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// `for Name use Value;`. Without unchecked conversion, an enumeration's codes cannot be seen.
    pub(super) fn representation(&mut self, item: &'s syntax::Expr, value: &'s syntax::Expr) -> Result<()> {
        let Syntax::Attribute(prefix, name) = &item.kind else { return Ok(()) };
        let obeyed = match self.as_subtype(prefix)? {
            Some(subtype) => self.specify(subtype.ty, name, value)?,
            None => name.key == "size",
        };
        match obeyed || self.is_idle(name) {
            true => Ok(()),
            false => Err(name.span.unsupported(format_args!("specifying '{name}"))),
        }
    }

    pub(super) fn pragma(&mut self, Pragma { name, arguments, span }: &'s Pragma) -> Result<()> {
        let words: Vec<_> =
            arguments.iter().map(|it| last_name(&it.value).map_or("", |word| &word.key)).collect();
        match (&*name.key, &words[..]) {
            ("assert" | "assume" | "assert_and_cut" | "loop_invariant", [_] | [_, _]) => {
                let assertion = self.assertion(&arguments[0].value, arguments.get(1).map(|it| &it.value))?;
                self.emit(StatementKind::Assert(assertion));
            }
            ("queuing_policy", [policy @ ("fifo_queuing" | "priority_queuing")]) => {
                self.program.priority_queuing = *policy == "priority_queuing";
            }
            ("assertion_policy", _) if words.iter().all(|word| *word == "check") => {}
            ("convention", ["fortran", ..]) => return Err(span.unsupported(COLUMN_MAJOR)),
            ("no_return", _) => {
                for entity in words.iter().flat_map(|word| self.scopes.local(word)).collect::<Vec<_>>() {
                    match entity {
                        Entity::Callable(callable) if let Target::Subprogram(id) = callable.target => {
                            self.program[id].never_returns = true
                        }
                        Entity::Generic(generic) => drop(self.generics.never_return.insert(generic.unit)),
                        _ => {}
                    }
                }
            }
            ("lacks", _) if self.is_built_in(*span) => {
                let here = self.scopes.current().region;
                self.scopes[here].lacks.extend(words.into_iter().map(String::from));
            }
            ("storage_size", [_]) => {
                let task = self
                    .record
                    .as_ref()
                    .map(|record| record.ty)
                    .filter(|&ty| self.program[ty].discriminants.is_empty());
                task.map(|task| self.specify(task, name, &arguments[0].value)).transpose()?;
            }
            // The list of components that it is in sees to it.
            (_, [_]) if is_among(VOLATILE, name) && self.record.is_some() => {}
            (_, [_]) if is_among(VOLATILE, name) => self.make_volatile(&arguments[0].value)?,
            // The task or the main procedure that it is in sees to it.
            _ if is_priority(name) || self.is_idle(name) => {}
            _ => return Err(span.unsupported(format_args!("pragma {name}"))),
        }
        Ok(())
    }

    /// Every access is as good as atomic here. What this changes is how a parameter is passed.
    fn make_volatile(&mut self, name: &'s syntax::Expr) -> Result<()> {
        match self.entity(name)? {
            Some(Entity::Subtype(subtype)) => self.program[subtype.ty].volatile = true,
            Some(Entity::Value(value)) if let ExprKind::Object(object) = *value.kind => {
                self.program[object].volatile = true
            }
            _ => {}
        }
        Ok(())
    }

    /// The expression of a priority that these aspects or items ask for.
    pub(super) fn priority(
        &mut self,
        declaration: &'s Declaration,
        items: &[&'s [Declaration]],
    ) -> Result<Option<Expr>> {
        let pragmas = items.iter().copied().flatten().filter_map(|item| match &item.kind {
            Kind::Pragma(pragma) => Some((&pragma.name, pragma.arguments.first().map(|it| &it.value))),
            _ => None,
        });
        let aspects = declaration.aspects.iter().map(|aspect| (&aspect.name, aspect.value.as_ref()));
        let any_priority = Subtype::ranging(INTEGER, Range::between(0, 98, INTEGER));
        match aspects.chain(pragmas).find(|(name, _)| is_priority(name)) {
            Some((_, Some(value))) => self.expect(value, &any_priority).map(Some),
            Some((_, None)) => Ok(Some(self.program.range(&any_priority).high)),
            None => Ok(None),
        }
    }

    /// Makes the main procedure's priority, which is static, the first thing that it sees to.
    pub(super) fn main_priority(&mut self, text: &'s syntax::Body, body: &mut Body) -> Result<()> {
        let main = &self.plan.main.item;
        if matches!(&main.kind, Kind::Subprogram(_, syntax::Implementation::Body(own)) if std::ptr::eq(own, text))
            && let Some(priority) = self.priority(main, &[&text.declarations])?
        {
            let position = if priority.exact().is_some() { 0 } else { body.declarations.len() };
            body.declarations.insert(
                position,
                Statement { kind: StatementKind::SetPriority(priority), span: main.names[0].span },
            );
        }
        Ok(())
    }

    /// Within a predicate or an invariant, the subtype's name denotes the value at hand.
    pub(super) fn declare_current_value(&mut self, name: &Name, object: ObjectId) {
        self.scopes.enter("");
        let (value, ty) = (self.name_of(object), self.program[object].subtype.ty);
        // So do the names of a type's own components, to those of that value (RM 13.1.1(12)).
        let is_type = self.program[ty].name.to_lowercase() == name.key;
        for component in self.program[ty].components.clone().iter().filter(|_| is_type) {
            if let Some((selector, _)) = self.selector(ty, &component.key) {
                self.scopes.declare(&component.key, Entity::Value(self.select(value.clone(), selector)));
            }
        }
        self.scopes.declare(&name.key, Entity::Value(value));
    }
}
