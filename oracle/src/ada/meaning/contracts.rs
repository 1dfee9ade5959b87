//! Assertions: the pragma, preconditions and postconditions, predicates and invariants (RM 3.2.4, 6.1.1, 7.3.2).

use std::collections::HashSet;

use super::Analyser;
use super::callable::{Callable, Target};
use super::choices::{EVERYTHING, Values, complement, intersection};
use super::program::*;
use super::scopes::{Entity, Place, RegionId};
use super::statements::Construct;
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{self, Declaration, Name};

/// A static predicate with more choices than this is taken as a dynamic one.
const MAX_CHOICES: usize = 500;

/// An aspect that may name what is declared after it.
pub struct Postponed<'s> {
    place: Place,
    /// The subprogram that it guards, or the function that evaluates it.
    id: SubprogramId,
    condition: &'s syntax::Expr,
    kind: Contract<'s>,
}

enum Contract<'s> {
    Pre(Callable),
    Post(Callable),
    /// A predicate or an invariant of the subtype with this name.
    Test(&'s Name),
}

fn conditions<'s>(
    declaration: &'s Declaration,
    keys: &'static [&str],
) -> impl Iterator<Item = (&'s Name, &'s syntax::Expr)> {
    let wanted =
        declaration.aspects.iter().filter(|aspect| keys.contains(&&*aspect.name.key) && !aspect.class);
    wanted.filter_map(|aspect| Some((&aspect.name, aspect.value.as_ref()?)))
}

impl<'s> Analyser<'s> {
    pub(super) fn assertion(
        &mut self,
        condition: &'s syntax::Expr,
        message: Option<&'s syntax::Expr>,
    ) -> Result<Assertion> {
        let written = &self.plan.sources[condition.span.file].text[condition.span.start..condition.span.end];
        Ok(Assertion {
            condition: self.condition(condition)?,
            message: message.map(|message| self.expect_type(message, STRING)).transpose()?,
            text: written.split_whitespace().collect::<Vec<_>>().join(" "),
            is_contract: false,
        })
    }

    pub(super) fn postpone_contracts(
        &mut self,
        declaration: &'s Declaration,
        callable: &Callable,
        id: SubprogramId,
    ) {
        for (name, condition) in conditions(declaration, &["pre", "precondition", "post", "postcondition"]) {
            let kind = if name.key.starts_with("pre") {
                Contract::Pre(callable.clone())
            } else {
                Contract::Post(callable.clone())
            };
            self.postponed.push(Postponed { place: self.scopes.place.clone(), id, condition, kind });
        }
    }

    /// A function of one value of the subtype that the declaration names.
    fn postpone_test(
        &mut self,
        declaration: &'s Declaration,
        subtype: &Subtype,
        condition: &'s syntax::Expr,
    ) -> SubprogramId {
        let name = &declaration.names[0];
        let id = self.new_subprogram(name);
        let value = self.new_parameter(&name.text, subtype, Mode::In, false);
        let result = self.new_object("the result", Subtype::base(BOOLEAN), ObjectKind::Constant);
        (self.program[value].owner, self.program[result].owner) = (Some(id), Some(id));
        (self.program[id].parameters, self.program[id].result) = (vec![value], Some(result));
        self.postponed.push(Postponed {
            place: self.scopes.place.clone(),
            id,
            condition,
            kind: Contract::Test(name),
        });
        id
    }

    pub(super) fn with_predicates(
        &mut self,
        mut subtype: Subtype,
        declaration: &'s Declaration,
    ) -> Result<Subtype> {
        for (name, condition) in
            conditions(declaration, &["predicate", "static_predicate", "dynamic_predicate"])
        {
            let test = self.postpone_test(declaration, &Subtype::base(subtype.ty), condition);
            let mut values = None;
            if name.key == "static_predicate" && self.program[subtype.ty].class.is_discrete() {
                self.resolve_postponed(self.postponed.len() - 1);
                values = self.static_values(test).map(Into::into);
            }
            let mut limits = Limits::clone(self.program.limits(&subtype));
            limits.predicates.push(Predicate { test, values });
            subtype = Subtype::limited(subtype.ty, limits);
        }
        Ok(subtype)
    }

    pub(super) fn postpone_invariant(&mut self, ty: TypeId, declaration: &'s Declaration) {
        for (_, condition) in conditions(declaration, &["type_invariant", "invariant"]) {
            self.program[ty].invariant = Some(self.postpone_test(declaration, &Subtype::base(ty), condition));
        }
    }

    /// Resolves the aspects that were postponed since there were so many.
    pub(super) fn resolve_postponed(&mut self, earlier: usize) {
        for Postponed { mut place, id, condition, kind } in
            self.postponed.split_off(earlier.min(self.postponed.len()))
        {
            self.at(&mut place, |this| this.attempt(|this| this.contract(id, condition, kind)));
        }
    }

    fn contract(&mut self, id: SubprogramId, condition: &'s syntax::Expr, kind: Contract<'s>) -> Result<()> {
        let (span, is_pre) = (condition.span, matches!(kind, Contract::Pre(_)));
        self.span = span;
        let (Contract::Pre(callable) | Contract::Post(callable)) = kind else {
            if let Contract::Test(name) = kind {
                self.scopes.place.subprogram = id;
                self.declare_current_value(name, self.program[id].parameters[0]);
            }
            let statements =
                vec![Statement { kind: StatementKind::Return(Some(self.condition(condition)?)), span }];
            self.program[id].body = Some(Body { statements, begin: span, end: span, ..Body::default() });
            return Ok(());
        };
        self.enter_subprogram(id, &callable)?;
        self.constructs.push(Construct::Postcondition(id));
        let Assertion { condition, text, .. } = self.assertion(condition, None)?;
        let text =
            format!("{} of {}: {text}", if is_pre { "precondition" } else { "postcondition" }, callable.name);
        let check = Statement {
            kind: StatementKind::Assert(Assertion { condition, message: None, text, is_contract: true }),
            span,
        };
        if is_pre {
            self.program[id].on_entry.insert(0, check)
        } else {
            self.program[id].on_return.push(check)
        }
        Ok(())
    }

    /// `'Old` and `'Result`.
    pub(super) fn contract_attribute(&mut self, prefix: &'s syntax::Expr, name: &Name) -> Result<Expr> {
        let Some(&Construct::Postcondition(id)) = self.constructs.last() else {
            return Err(name.span.error(format!("'{name} belongs in a postcondition")));
        };
        if name.key == "result" {
            let result =
                self.program[id].result.ok_or_else(|| name.span.error("a procedure has no result"))?;
            return Ok(self.name_of(result));
        }
        let value = self.any_value(prefix)?;
        let subtype = value.subtype.clone();
        // The copy of a view keeps the tag of the object behind it (RM 6.1.1(26.2)).
        let keeps_tag = self.program[self.program.real(subtype.ty)].tagged && !self.is_wide(subtype.ty);
        let kept = if keeps_tag { Subtype::base(self.wide(subtype.ty)) } else { subtype.clone() };
        let old = self.new_object("an old value", kept.clone(), ObjectKind::Constant);
        self.program[old].owner = Some(id);
        let kind = StatementKind::Declare(old, Some(self.convert(value, &kept)), GroupId::default());
        self.program[id].on_entry.push(Statement { kind, span: prefix.span });
        Ok(self.convert(self.name_of(old), &subtype))
    }

    /// Has each subprogram in a package's visible part check the invariants of what it gives back.
    pub(super) fn guard_invariants(&mut self, package: RegionId) -> Result<()> {
        let visible = self.scopes.visible_part(package);
        let has_invariant = |entity: &Entity| match entity {
            Entity::Subtype(it) if self.facts(it.ty).region == package => {
                Some((it.ty, self.program[it.ty].invariant?))
            }
            _ => None,
        };
        for (ty, test) in visible.iter().filter_map(has_invariant).collect::<Vec<_>>() {
            // Whoever can see the parent could change its components behind the package's back (RM 7.3.2(12-13)).
            let has_data = |parent: TypeId| self.program[self.program.real(parent)].components.len() > 1;
            if self.program[ty].tagged && self.program[ty].parent.is_some_and(has_data) {
                return Err(self.program[test]
                    .span
                    .unsupported("an invariant on a type that inherits components"));
            }
            for entity in &visible {
                match entity {
                    Entity::Callable(callable) if !callable.inherited => self.guard(callable, ty, test)?,
                    Entity::Package(_) | Entity::Generic(_) => {
                        return Err(self.program[test]
                            .span
                            .unsupported("an invariant in a package with nested units"));
                    }
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn guard(&mut self, callable: &Callable, ty: TypeId, test: SubprogramId) -> Result<()> {
        let Target::Subprogram(id) = callable.target else { return Ok(()) };
        let Subprogram { parameters, result, .. } = &self.program[id];
        let is_checked = |&object: &ObjectId| result.is_none() || self.is_variable(&self.name_of(object));
        let objects: Vec<_> = parameters.iter().copied().filter(is_checked).chain(*result).collect();
        for value in objects.into_iter().map(|object| self.name_of(object)).collect::<Vec<_>>() {
            if value.ty() != ty && self.reaches(value.ty(), ty, &mut HashSet::new()) {
                return Err(callable
                    .name
                    .span
                    .unsupported("an invariant on a part of a parameter, or through an access value"));
            } else if value.ty() == ty {
                let formal = self.program[test].parameters[0];
                let arguments = vec![Argument {
                    formal,
                    subtype: value.subtype.clone(),
                    value,
                    controls: false,
                    follows: false,
                }];
                let call = Call { callee: Callee::Subprogram { id: test, check: false }, arguments };
                let text = format!("invariant of {}", self.type_name(ty));
                let assertion = Assertion {
                    condition: Expr::of(ExprKind::Call(call), BOOLEAN),
                    message: None,
                    text,
                    is_contract: true,
                };
                self.program[id]
                    .on_return
                    .push(Statement { kind: StatementKind::Assert(assertion), span: callable.name.span });
            }
        }
        Ok(())
    }

    fn reaches(&self, from: TypeId, ty: TypeId, seen: &mut HashSet<TypeId>) -> bool {
        let inner =
            self.program.parts(from).into_iter().chain([self.program.specific(self.designated(from))]);
        from == ty || seen.insert(from) && inner.into_iter().any(|part| self.reaches(part, ty, seen))
    }

    /// The values for which a static predicate's function is true.
    fn static_values(&self, test: SubprogramId) -> Option<Values> {
        match &self.program[test].body.as_ref()?.statements.first()?.kind {
            StatementKind::Return(Some(condition)) => self.truth_set(condition),
            _ => None,
        }
    }

    /// Whatever is not static in a static predicate is the value at hand.
    fn truth_set(&self, condition: &Expr) -> Option<Values> {
        let (least, most) = EVERYTHING;
        let not = |values: Values| complement(EVERYTHING, &values);
        Some(match &*condition.kind {
            ExprKind::Static(_) if condition.integer() == Some(0) => Vec::new(),
            ExprKind::Static(_) => vec![EVERYTHING],
            ExprKind::Raise(..) => Vec::new(),
            ExprKind::Object(_) => vec![(1, 1)],
            ExprKind::Let(_, inner) | ExprKind::Convert(inner) => self.truth_set(inner)?,
            ExprKind::Within(_, range) => vec![range.integers()?],
            ExprKind::Belongs(_, subtype) => self.values(subtype)?,
            ExprKind::Unary(Unary::Not, inner) => not(self.truth_set(inner)?),
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.truth_set(left)?, self.truth_set(right)?);
                let both = intersection(&left, &right);
                match operator {
                    Binary::And => both,
                    Binary::Or => not(not([left, right].concat())),
                    _ => intersection(&not(not([left, right].concat())), &not(both)),
                }
            }
            ExprKind::Compare(comparison, left, right) => {
                let (limit, flipped) =
                    right.integer().map(|it| (it, false)).or(left.integer().map(|it| (it, true)))?;
                match (comparison, flipped) {
                    (Comparison::Equal, _) => vec![(limit, limit)],
                    (Comparison::Unequal, _) => not(vec![(limit, limit)]),
                    (Comparison::Less, false) | (Comparison::Greater, true) => vec![(least, limit - 1)],
                    (Comparison::LessOrEqual, false) | (Comparison::GreaterOrEqual, true) => {
                        vec![(least, limit)]
                    }
                    (Comparison::Greater, false) | (Comparison::Less, true) => vec![(limit + 1, most)],
                    (Comparison::GreaterOrEqual, false) | (Comparison::LessOrEqual, true) => {
                        vec![(limit, most)]
                    }
                }
            }
            ExprKind::If(arms, otherwise) if arms.len() <= MAX_CHOICES => {
                let (mut found, mut left) = (Vec::new(), vec![EVERYTHING]);
                for (condition, value) in arms {
                    let taken = self.truth_set(condition)?;
                    found.extend(intersection(&intersection(&left, &taken), &self.truth_set(value)?));
                    left = intersection(&left, &not(taken));
                }
                not(not([found, intersection(&left, &self.truth_set(otherwise)?)].concat()))
            }
            _ => return None,
        })
    }
}
