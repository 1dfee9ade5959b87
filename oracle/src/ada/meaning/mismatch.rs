//! Says why an expression has no meaning in its context.

use super::Analyser;
use super::program::*;
use super::readings::{branches, character_literal};
use crate::ada::diagnostic::{Error, Result};
use crate::ada::syntax::{self, Association, ExprKind as Syntax};

impl<'s> Analyser<'s> {
    /// The error for an expression that is not `what` was expected.
    pub(super) fn mismatch(&mut self, expr: &'s syntax::Expr, what: &str) -> Error {
        let found = self.culprit(expr).and_then(|()| self.describe(expr));
        found.map_or_else(|error| error, |found| expr.span.error(format!("expected {what}, found {found}")))
    }

    fn describe(&mut self, expr: &'s syntax::Expr) -> Result<String> {
        let types = self.types_of(expr)?;
        let names: Vec<_> = types.iter().map(|&ty| self.type_name(ty)).collect();
        Ok(match &expr.kind {
            _ if !names.is_empty() => names.join(" or "),
            _ if character_literal(expr).is_some() => "Character".to_owned(),
            _ if self.accepts(expr, STRING)? && !matches!(expr.kind, Syntax::Aggregate(..)) => {
                "String".to_owned()
            }
            Syntax::Null => "null".to_owned(),
            Syntax::Aggregate(..) => "an aggregate".to_owned(),
            Syntax::Allocator(_) | Syntax::Attribute(..) => "an access value of another type".to_owned(),
            _ => "something else".to_owned(),
        })
    }

    /// Fails with the innermost part that has no meaning in any context, if there is one.
    fn culprit(&mut self, expr: &'s syntax::Expr) -> Result<()> {
        if let Some(branches) = branches(expr) {
            return branches.into_iter().try_for_each(|branch| self.culprit(branch));
        } else if !self.types_of(expr)?.is_empty() || self.accepts(expr, STRING)? {
            return Ok(());
        }
        match &expr.kind {
            Syntax::Operator(symbol, operands) => {
                let types = self.argument_types(operands)?.join(" and ");
                Err(symbol.span.error(format!("no operator `{symbol}` for {types}")))
            }
            Syntax::Selected(prefix, name)
                if self.region(prefix)?.is_none() && self.callees(expr)?.is_empty() =>
            {
                self.culprit(prefix)?;
                let types = self.types_of(prefix)?;
                let is_task =
                    types.iter().any(|&ty| matches!(self.view(self.designated(ty)), Class::Task(_)));
                let lacking = types.iter().find_map(|&ty| {
                    let region = self.facts(self.program.specific(self.seen(self.designated(ty)))).region;
                    self.lacking(region, name)
                });
                Err(lacking.unwrap_or_else(|| match is_task {
                    true => name.span.error(format!("the task has no such entry: `{name}`")),
                    false => name.span.error(format!("there is no component `{name}` here")),
                }))
            }
            Syntax::Apply(prefix, arguments) => self.bad_call(expr, prefix, arguments),
            Syntax::Name(_) | Syntax::Selected(..) => self.bad_call(expr, expr, &[]),
            _ => Ok(()),
        }
    }

    fn bad_call(
        &mut self,
        whole: &'s syntax::Expr,
        name: &'s syntax::Expr,
        arguments: &'s [Association],
    ) -> Result<()> {
        let mut callees = self.callees(name)?;
        if callees.is_empty() && arguments.is_empty() {
            return Ok(());
        } else if callees.is_empty() {
            self.culprit(name)?;
        } else if callees.len() == 1 {
            self.call(callees.remove(0), arguments, false, whole.span)?;
        }
        let types = self.argument_types(arguments)?.join(", ");
        Err(whole.span.error(format!("nothing of this name takes ({types})")))
    }

    fn argument_types(&mut self, arguments: &'s [Association]) -> Result<Vec<String>> {
        let described =
            arguments.iter().map(|it| self.culprit(&it.value).and_then(|()| self.describe(&it.value)));
        described.collect()
    }
}
