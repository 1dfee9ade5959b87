//! Choices and conditions: membership tests, case and if expressions (RM 3.8.1, 4.5.2, 4.5.7, 5.4).

use std::collections::HashSet;
use std::rc::Rc;

use super::Analyser;
use super::aggregates::is_others;
use super::fold;
use super::program::*;
use super::resolve::prefer;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax;

/// A set of discrete values, as ranges.
pub type Values = Vec<(i128, i128)>;

/// The values of `range` that are not among `taken`.
pub fn complement(range: (i128, i128), taken: &[(i128, i128)]) -> Values {
    let mut taken: Vec<_> = taken.iter().filter(|(low, high)| low <= high).collect();
    taken.sort_unstable();
    let (mut gaps, mut next) = (Vec::new(), range.0);
    for &(low, high) in taken {
        gaps.push((next, range.1.min(low - 1)));
        next = next.max(high + 1);
    }
    gaps.push((next, range.1));
    gaps.retain(|(low, high)| low <= high);
    gaps
}

pub fn intersection(one: &[(i128, i128)], other: &[(i128, i128)]) -> Values {
    let outside = complement(EVERYTHING, other);
    one.iter().flat_map(|&range| complement(range, &outside)).collect()
}

/// More than any discrete type has.
pub const EVERYTHING: (i128, i128) = (i128::MIN / 2, i128::MAX / 2);

pub fn among(value: &Expr, values: &[(i128, i128)]) -> Expr {
    fold::any(
        values.iter().map(|&(low, high)| fold::within(value.clone(), Range::between(low, high, value.ty()))),
    )
}

impl<'s> Analyser<'s> {
    /// The values of a discrete subtype, if its range and predicates are static.
    pub(super) fn values(&self, subtype: &Subtype) -> Option<Values> {
        let mut predicates = self.program.limits(subtype).predicates.iter();
        let all = vec![self.program.range(subtype).integers()?];
        predicates.try_fold(all, |values, predicate| Some(intersection(&values, predicate.values.as_ref()?)))
    }

    pub(super) fn choice_ranges(&mut self, choice: &'s syntax::Expr, ty: TypeId) -> Result<Vec<Range>> {
        if !self.is_range(choice)? {
            let value = self.expect_type(choice, ty)?;
            let value = self.keep(value);
            return Ok(vec![Range { low: value.clone(), high: value }]);
        }
        let subtype = self.discrete_range(choice, Some(ty))?;
        Ok(match self.values(&subtype).filter(|_| !self.program.limits(&subtype).predicates.is_empty()) {
            Some(values) => values.into_iter().map(|(low, high)| Range::between(low, high, ty)).collect(),
            None => vec![self.program.range(&subtype)],
        })
    }

    /// The values that each list of choices stands for, given the subtype that they are to cover.
    pub(super) fn alternatives(
        &mut self,
        lists: impl Iterator<Item = &'s Vec<syntax::Expr>>,
        subtype: &Subtype,
        span: Span,
    ) -> Result<Vec<Values>> {
        let mut sets: Vec<Values> = Vec::new();
        for choices in lists {
            if is_others(choices) {
                let range = self.program.range(&Subtype::base(subtype.ty)).integers().unwrap_or(EVERYTHING);
                sets.push(complement(range, &sets.concat()));
                return Ok(sets);
            }
            let mut values = Vec::new();
            for choice in choices {
                for range in self.choice_ranges(choice, subtype.ty)? {
                    values
                        .push(range.integers().ok_or_else(|| choice.span.error("a choice must be static"))?);
                }
            }
            sets.push(values);
        }
        let taken = sets.concat();
        let missed = |values: Values| values.into_iter().any(|range| !complement(range, &taken).is_empty());
        match subtype.limits.as_ref().is_some_and(|it| matches!(it.constraint, Constraint::None)) {
            false if !self.is_in_instance() && self.values(subtype).is_some_and(missed) => {
                Err(span.error("the choices do not cover every value"))
            }
            _ => Ok(sets),
        }
    }

    /// For each list of choices, whether the selector is among them.
    pub(super) fn case_conditions(
        &mut self,
        selector: &'s syntax::Expr,
        lists: impl Iterator<Item = &'s Vec<syntax::Expr>>,
    ) -> Result<Vec<Expr>> {
        let mut value = self.alone(selector, "a discrete value", Class::is_discrete)?;
        let lists: Vec<_> = lists.collect();
        if value.ty() == UNIVERSAL_INTEGER {
            // Its choices may be of any integer type.
            for choice in lists.iter().copied().flatten() {
                if let Ok(ty) = self.complete(|this| this.range_type(choice, choice))
                    && ty != UNIVERSAL_INTEGER
                {
                    value = self.convert(value, &Subtype::base(ty));
                    break;
                }
            }
        }
        let subtype = if value.exact().is_some() { Subtype::base(value.ty()) } else { value.subtype.clone() };
        let sets = self.alternatives(lists.into_iter(), &subtype, selector.span)?;
        let value = self.keep(value);
        Ok(sets.iter().map(|values| among(&value, values)).collect())
    }

    pub(super) fn case_expression(
        &mut self,
        selector: &'s syntax::Expr,
        arms: &'s [(Vec<syntax::Expr>, syntax::Expr)],
        wanted: &Subtype,
    ) -> Result<Expr> {
        let conditions = self.case_conditions(selector, arms.iter().map(|(choices, _)| choices))?;
        let values = arms.iter().map(|(_, value)| self.branch(value, wanted)).collect::<Result<Vec<_>>>()?;
        Ok(fold::choice(conditions.into_iter().zip(values).collect(), no_alternative(wanted.ty), wanted.ty))
    }

    pub(super) fn if_expression(
        &mut self,
        arms: &'s [(syntax::Expr, syntax::Expr)],
        otherwise: Option<&'s syntax::Expr>,
        wanted: &Subtype,
    ) -> Result<Expr> {
        let mut resolved = Vec::new();
        for (condition, value) in arms {
            resolved.push((self.condition(condition)?, self.branch(value, wanted)?));
        }
        let otherwise = otherwise.map(|value| self.branch(value, wanted)).transpose()?;
        Ok(fold::choice(resolved, otherwise.unwrap_or(Expr::whole(1, wanted.ty)), wanted.ty))
    }

    fn branch(&mut self, value: &'s syntax::Expr, wanted: &Subtype) -> Result<Expr> {
        let value = self.resolve(value, wanted)?;
        Ok(self.convert(value, &Subtype::base(wanted.ty)))
    }

    pub(super) fn membership(
        &mut self,
        tested: &'s syntax::Expr,
        negated: bool,
        choices: &'s [syntax::Expr],
    ) -> Result<Expr> {
        let mut types = self.types_of(tested)?;
        for choice in choices {
            types.extend(self.range_types(choice)?);
        }
        types.extend([CHARACTER, STRING].into_iter().filter(|_| types.is_empty()).collect::<Vec<_>>());
        let mut fitting = Vec::new();
        for ty in types {
            let mut fits = !fitting.contains(&ty) && self.accepts(tested, ty)?;
            for choice in choices {
                let converts =
                    (self.program[ty].tagged || self.view(ty).is_access()) && self.is_range(choice)?;
                fits = fits && (converts || self.range_accepts(choice, ty)?);
            }
            fitting.extend(fits.then_some(ty));
        }
        prefer(&mut fitting, |&ty| ty <= UNIVERSAL_REAL);
        let value = match fitting.first() {
            Some(&ty) => self.expect_type(tested, ty)?,
            None => self.any_value(tested)?,
        };
        let value = if choices.len() > 1 { self.hold(value) } else { value };
        let mut tests = Vec::new();
        for choice in choices {
            tests.push(self.within(|this| this.member_of(value.clone(), choice))?);
        }
        let found = fold::any(tests);
        Ok(if negated { fold::not(found) } else { found })
    }

    fn member_of(&mut self, value: Expr, choice: &'s syntax::Expr) -> Result<Expr> {
        let ty = value.ty();
        if let Some(subtype) = self.as_subtype(choice)? {
            let class = &self.program[subtype.ty].class;
            if class.is_access() && self.facts(ty).level.is_none() {
                return Err(choice.span.unsupported("testing the accessibility of an access parameter"));
            }
            return Ok(match (self.values(&subtype).filter(|_| class.is_discrete()), value.exact()) {
                (Some(values), Some(_)) => among(&value, &values),
                _ if class.is_scalar() && self.program.limits(&subtype).predicates.is_empty() => {
                    fold::within(value, self.program.range(&subtype))
                }
                _ => Expr::of(ExprKind::Belongs(value, subtype), BOOLEAN),
            });
        } else if self.is_range(choice)? {
            let (_, range) = self.range(choice, Some(ty))?;
            return Ok(fold::within(value, range));
        }
        let other = self.expect_type(choice, ty)?;
        let is_limited = self.is_limited(ty, &mut HashSet::new());
        let equality = self
            .facts(ty)
            .primitives
            .iter()
            .rfind(|it| it.name.key == "=" && is_limited && it.types().eq([ty, ty, BOOLEAN]));
        match equality.map(Rc::clone) {
            Some(equality) => self.apply(&equality, vec![value, other], choice.span),
            None => Ok(fold::compare(Comparison::Equal, value, other)),
        }
    }

    pub(super) fn quantified(
        &mut self,
        all: bool,
        iterator: &'s syntax::Iteration,
        predicate: &'s syntax::Expr,
    ) -> Result<Expr> {
        let answer = self.new_object("a quantified expression", Subtype::base(BOOLEAN), ObjectKind::Variable);
        self.initialise(answer, Some(Expr::truth(all)));
        let (answer, end) = (self.name_of(answer), self.new_label());
        self.iterate(iterator, "", end, &mut |this| {
            let holds = this.condition(predicate)?;
            let (settle, ()) = this.collect(|this| {
                this.emit(StatementKind::Assign(answer.clone(), Expr::truth(!all)));
                this.emit(StatementKind::Goto(end));
                Ok(())
            })?;
            this.emit_if(if all { fold::not(holds) } else { holds }, settle);
            Ok(())
        })?;
        Ok(answer)
    }

    fn is_limited(&self, ty: TypeId, seen: &mut HashSet<TypeId>) -> bool {
        self.program[ty].limited
            || self.facts(ty).limited_view && !self.shows_full_view(ty)
            || seen.insert(ty) && self.program.parts(ty).into_iter().any(|part| self.is_limited(part, seen))
    }
}

/// What a case does with a value that no choice covers (RM 5.4(13)).
pub fn no_alternative(ty: TypeId) -> Expr {
    Expr::of(ExprKind::Raise(Expr::of(ExprKind::Exception(CONSTRAINT_ERROR), INTEGER), None), ty)
}
