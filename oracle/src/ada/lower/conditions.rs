//! Expressions that choose: short circuits, membership tests, and if, case and quantified expressions.

use std::rc::Rc;

use super::Lowerer;
use super::code::{Code, EQUAL, NOT, code};
use super::term::{Form, Range, Term};
use super::types::{BOOLEAN, Class, STRING, Subtype, TypeId, UNIVERSAL_INTEGER, Variant};
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{Association, Expr, ExprKind, Iteration};
use crate::machine::Value;
use crate::machine::code::Op;

/// Tests whether a value, which may be pushed again and again, is in one of the ranges.
pub fn among(value: &Form, ranges: &[(i128, i128)]) -> Code {
    let test = |&(low, high): &(i128, i128)| code![value, Range::of(low, high), Op::Within];
    match ranges {
        [only] => test(only),
        _ => Code::short_circuit(true, ranges.iter().map(test).collect()),
    }
}

impl Variant {
    pub fn test(&self, discriminant: &Form) -> Code {
        code![among(discriminant, &self.ranges), self.others.then_some(NOT)]
    }

    pub fn holds(&self, discriminant: i128) -> bool {
        self.ranges.iter().any(|&(low, high)| (low..=high).contains(&discriminant)) != self.others
    }
}

/// What a case does with a value that no choice covers, as only an illegal program's can be.
pub const NO_CHOICE: [Op; 2] = [Op::Push(Value::Int(0)), Op::Require("no choice covers this value")];

impl Lowerer<'_> {
    pub(super) fn condition(&mut self, expr: &Rc<Expr>) -> Result<Term> {
        let derived = self.types_of(expr)?.into_iter().find(|&ty| self.is_boolean(ty));
        self.expect(expr, derived.unwrap_or(BOOLEAN))
    }

    pub(super) fn short_circuit(
        &mut self,
        settled_by: bool,
        left: &Rc<Expr>,
        right: &Rc<Expr>,
    ) -> Result<Term> {
        let left = self.condition(left)?;
        let right = self.expect(right, left.subtype.ty)?;
        let form = match left.form.integer().zip(right.form.integer()) {
            Some((left, right)) => Form::int(if (left == 1) == settled_by { left } else { right }),
            None => Form::Value(code![left, Op::Duplicate, Code::when(!settled_by, code![Op::Pop, right])]),
        };
        Ok(Term::new(left.subtype.ty, form))
    }

    pub(super) fn membership(
        &mut self,
        operand: &Rc<Expr>,
        negated: bool,
        choices: &[Rc<Expr>],
    ) -> Result<Term> {
        let ty = self.tested_type(operand, choices)?;
        let mut setup = Code::default();
        // An integer that is only universal is tested as it is, not converted.
        let value = match self.types_of(operand)?[..] {
            [own] if own == UNIVERSAL_INTEGER => self.resolve(operand, &own.into())?,
            _ => self.resolve(operand, &ty.into())?,
        };
        let value = self.keep(value.form, &mut setup);
        let mut tests = Vec::new();
        for choice in choices {
            let mut test = Code::default();
            let outcome = if let Some(subtype) = self.named_subtype(choice)? {
                self.belongs(&value, &subtype)
            } else if self.view(ty).is_scalar() {
                code![value, self.choice(choice, ty, &mut test)?, Op::Within]
            } else if self.types[ty].own_equality {
                return Err(choice.span.unsupported("membership tests of a type that has its own \"=\""));
            } else {
                self.check_equality(ty, choice.span)?;
                code![value, self.expect(choice, ty)?, EQUAL]
            };
            tests.push(code![test, outcome]);
        }
        Ok(Term::value(BOOLEAN, code![setup, Code::short_circuit(true, tests), negated.then_some(NOT)]))
    }

    fn tested_type(&mut self, operand: &Rc<Expr>, choices: &[Rc<Expr>]) -> Result<TypeId> {
        let mut values = vec![operand.clone()];
        for choice in choices {
            if let ExprKind::Range(low, high) = &choice.kind {
                values.extend([low.clone(), high.clone()]);
            } else if let Some(subtype) = self.named_subtype(choice)? {
                return Ok(subtype.ty);
            } else if self.is_range(choice)? {
                return Ok(self.discrete_range(choice, None, &mut Code::default())?.ty);
            } else {
                values.push(choice.clone());
            }
        }
        self.common_type(&values, "a value of the type that is tested", |_| true)
    }

    pub(super) fn if_expression(
        &mut self,
        branches: &[Association],
        context: &Subtype,
        span: Span,
    ) -> Result<Term> {
        let mut otherwise = self.is_boolean(context.ty).then(|| Form::int(true));
        let mut tested = Vec::new();
        for Association { choices, value } in branches {
            let test = choices.first().map(|condition| self.condition(condition)).transpose()?;
            let value = self.resolve(value, context)?.form;
            match test {
                Some(test) => tested.push((test.form, value)),
                None => otherwise = Some(value),
            }
        }
        let otherwise = otherwise.ok_or_else(|| span.error("this if expression needs an else part"))?;
        if tested.iter().all(|(test, _)| test.number().is_some()) {
            let taken = tested.into_iter().find(|(test, _)| test.integer() == Some(1));
            return Ok(Term::new(context.ty, taken.map_or(otherwise, |(_, value)| value)));
        }
        let tested = tested.iter().map(|(test, value)| (code![test], code![value])).collect();
        Ok(Term::value(context.ty, Code::first_of(tested, code![otherwise])))
    }

    /// Evaluates the selector of a case, and returns the test for each list of choices.
    pub(super) fn case_tests(
        &mut self,
        selector: &Rc<Expr>,
        lists: &[Vec<Rc<Expr>>],
        setup: &mut Code,
    ) -> Result<Vec<Code>> {
        let Term { subtype, form, .. } = self.alone(selector, "a discrete value", Class::is_discrete)?;
        let value = self.keep(form, setup);
        let (mut tests, mut covered) = (Vec::new(), Vec::new());
        for choices in lists {
            if choices.iter().any(|choice| matches!(choice.kind, ExprKind::Others)) {
                tests.push(code![true]);
                return Ok(tests);
            }
            let ty = if subtype.ty == UNIVERSAL_INTEGER {
                self.tested_type(selector, choices)?
            } else {
                subtype.ty
            };
            let ranges = self.static_choices(choices, ty)?;
            tests.push(among(&value, &ranges));
            covered.extend(ranges);
        }
        covered.sort_unstable();
        let (first, last) = self.types.range(&subtype).integers().unwrap_or((1, 0));
        let next = |gap: i128, &(low, high): &(i128, i128)| {
            if low <= gap { gap.max(high.saturating_add(1)) } else { gap }
        };
        if covered.iter().fold(first, next) <= last {
            return Err(selector
                .span
                .error("the choices do not cover every value of this: add `when others`"));
        }
        Ok(tests)
    }

    pub(super) fn case_expression(
        &mut self,
        selector: &Rc<Expr>,
        branches: &[Association],
        context: &Subtype,
    ) -> Result<Term> {
        let mut setup = Code::default();
        let lists: Vec<_> = branches.iter().map(|branch| branch.choices.clone()).collect();
        let tests = self.case_tests(selector, &lists, &mut setup)?;
        let branch =
            |(test, branch): (Code, &Association)| Ok((test, code![self.resolve(&branch.value, context)?]));
        let branches = tests.into_iter().zip(branches).map(branch).collect::<Result<_>>()?;
        Ok(Term::value(context.ty, code![setup, Code::first_of(branches, code![&NO_CHOICE[..]])]))
    }

    pub(super) fn quantified(
        &mut self,
        all: bool,
        iteration: &Iteration,
        predicate: &Rc<Expr>,
    ) -> Result<Term> {
        self.scopes.enter(None);
        let counter = self.loop_parameter(iteration)?;
        let predicate = self.condition(predicate)?;
        self.scopes.close();
        // The answer so far lies under the boolean that says whether to go on.
        let next = Code::choose(counter.advance, code![false]);
        let round = code![Op::Pop, predicate, Op::Duplicate, (!all).then_some(NOT), next];
        Ok(Term::value(BOOLEAN, code![all, counter.start, Code::repeat(round)]))
    }

    pub(super) fn raise(&mut self, exception: &Expr, message: Option<&Rc<Expr>>) -> Result<Code> {
        let exception = self.exception(exception)?;
        let message = message.map(|message| self.expect(message, STRING)).transpose()?;
        Ok(code![
            exception,
            message.map_or(code![Value::Null], |text| code![text]),
            Op::Occurrence,
            Op::Raise
        ])
    }
}
