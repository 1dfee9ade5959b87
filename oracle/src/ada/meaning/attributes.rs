//! The attributes that are functions, and those of arrays and other objects (RM K.2).

use std::rc::Rc;

use super::Analyser;
use super::callable::{Callable, Parameter, Target};
use super::fold;
use super::program::*;
use super::readings::is_access_attribute;
use super::scopes::Entity;
use crate::ada::diagnostic::Result;
use crate::ada::source::Span;
use crate::ada::syntax::{self, ExprKind as Syntax, Name};

/// An attribute that is a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Image,
    Value,
    Pos,
    Val,
    Mod,
    /// `'Succ`, or with -1 `'Pred`.
    Step(i8),
    Unary(Unary),
    Binary(Binary),
}

fn function(key: &str) -> Option<Function> {
    Some(match key {
        "image" => Function::Image,
        "value" => Function::Value,
        "pos" => Function::Pos,
        "val" => Function::Val,
        "mod" => Function::Mod,
        "succ" => Function::Step(1),
        "pred" => Function::Step(-1),
        "floor" => Function::Unary(Unary::Floor),
        "ceiling" => Function::Unary(Unary::Ceiling),
        "rounding" | "machine_rounding" => Function::Unary(Unary::Round),
        "unbiased_rounding" => Function::Unary(Unary::RoundEven),
        "truncation" => Function::Unary(Unary::Truncate),
        "min" => Function::Binary(Binary::Min),
        "max" => Function::Binary(Binary::Max),
        "remainder" => Function::Binary(Binary::Remainder),
        _ => return None,
    })
}

pub fn takes_dimension(name: &Name) -> bool {
    matches!(&*name.key, "first" | "last" | "length" | "range")
}

impl Callable {
    /// Whether this parameter is of universal_integer, as that of `'Val` is.
    pub fn takes_any_integer(&self, formal: &Subtype) -> bool {
        formal.ty == UNIVERSAL_INTEGER && matches!(self.target, Target::Attribute(..))
    }
}

impl<'s> Analyser<'s> {
    pub(super) fn attribute_function(
        &mut self,
        prefix: &'s syntax::Expr,
        name: &Name,
    ) -> Result<Option<Rc<Callable>>> {
        let Some((function, subtype)) = function(&name.key).zip(self.as_subtype(prefix)?) else {
            return Ok(None);
        };
        let ty = subtype.ty;
        let (operands, result): (&[_], _) = match function {
            Function::Image => (&[ty], STRING),
            Function::Value => (&[STRING], ty),
            Function::Pos => (&[ty], UNIVERSAL_INTEGER),
            Function::Val | Function::Mod => (&[UNIVERSAL_INTEGER], ty),
            Function::Step(_) if matches!(self.program[ty].class, Class::Float { .. }) => {
                return Err(name.span.unsupported(format_args!("'{name} of a floating point type")));
            }
            Function::Step(_) | Function::Unary(_) => (&[ty], ty),
            Function::Binary(_) => (&[ty, ty], ty),
        };
        let parameters = operands.iter().map(|&ty| Parameter::operand("Arg", ty)).collect();
        let target = Target::Attribute(function, Subtype::base(ty));
        Ok(Some(Rc::new(Callable::new(name.clone(), parameters, Some(Subtype::base(result)), target))))
    }

    pub(super) fn attribute_call(
        &mut self,
        function: Function,
        prefix: &Subtype,
        mut values: Vec<Expr>,
        seen_as: TypeId,
    ) -> Result<Expr> {
        let (ty, span, last) = (prefix.ty, self.span, values.pop());
        let last = last.ok_or_else(|| span.error("this attribute needs an argument"))?;
        let own = |value: Expr| self.convert(value, prefix);
        let at_run_time = |attribute, operand, ty| {
            Expr::of(ExprKind::Attribute(attribute, prefix.clone(), vec![operand]), ty)
        };
        let in_base_range = Subtype::ranging(ty, self.program.range(prefix));
        let value = match (function, &self.program[ty].class) {
            (Function::Image, _) => at_run_time(Attribute::Image, own(last), STRING),
            (Function::Value, _) => at_run_time(Attribute::Value, last, ty),
            (Function::Pos, _) => self.convert(own(last), &Subtype::base(UNIVERSAL_INTEGER)),
            (Function::Val, _) => self.convert(last, &in_base_range),
            (Function::Mod, class) => match last.exact() {
                Some(value) => Expr::number(fold::modulo(value, &(class.base_range().1 + exact(1))), ty),
                None => at_run_time(Attribute::Mod, last, ty),
            },
            (Function::Step(step), Class::Enumeration(_) | Class::Character) => {
                let position = self.convert(own(last), &Subtype::base(UNIVERSAL_INTEGER));
                let next = ExprKind::Binary(Binary::Add, position, Expr::whole(step, UNIVERSAL_INTEGER));
                self.convert(fold::operation(&self.program, next, UNIVERSAL_INTEGER, span)?, &in_base_range)
            }
            (Function::Step(step), class) => {
                let unit = if let Class::Fixed(fixed) = class { fixed.small.clone() } else { exact(1) };
                let operator = if step > 0 { Binary::Add } else { Binary::Subtract };
                fold::operation(
                    &self.program,
                    ExprKind::Binary(operator, own(last), Expr::number(unit, ty)),
                    ty,
                    span,
                )?
            }
            (Function::Unary(operator), _) => {
                fold::operation(&self.program, ExprKind::Unary(operator, own(last)), ty, span)?
            }
            (Function::Binary(operator), _) => {
                let first = values.pop().ok_or_else(|| span.error("this attribute needs two arguments"))?;
                fold::operation(&self.program, ExprKind::Binary(operator, own(first), own(last)), ty, span)?
            }
        };
        Ok(self.convert(value, &Subtype::base(seen_as)))
    }

    /// The value of an attribute. One that is a function, or that needs its context, has none.
    pub(super) fn attribute(
        &mut self,
        prefix: &'s syntax::Expr,
        name: &Name,
        dimension: Option<&'s syntax::Expr>,
    ) -> Result<Option<Expr>> {
        let value = match &*name.key {
            _ if is_access_attribute(name) => return Ok(None),
            "range" | "base" | "class" => return Ok(None),
            "first" | "last" | "length" => {
                let bound = match &*name.key {
                    "first" => Bound::First,
                    "last" => Bound::Last,
                    _ => Bound::Length,
                };
                let (whole, dimension) = (self.measured(prefix)?, self.dimension(dimension)?);
                Some(self.bound(&whole, dimension, bound, prefix.span)?)
            }
            "count" => Some(self.count(prefix)?),
            "caller" => Some(self.caller(prefix)?),
            "old" | "result" => Some(self.contract_attribute(prefix, name)?),
            _ => match (self.entity(prefix)?, self.as_subtype(prefix)?) {
                (Some(Entity::Exception(number)), _) if name.key == "identity" => Some(Expr::of(
                    ExprKind::Exception(number),
                    self.library_type("ada.exceptions", "exception_id"),
                )),
                (_, Some(_)) if function(&name.key).is_some() => return Ok(None),
                (_, Some(subtype))
                    if name.key == "storage_size" || self.current_instance(subtype.ty).is_none() =>
                {
                    self.subtype_attribute(&subtype, &name.key)
                }
                _ if self.types_of(prefix)?.iter().all(|&ty| ty == NOTHING)
                    && self.names_an_entity(prefix) =>
                {
                    None
                }
                _ => {
                    let value = self.any_value(prefix)?;
                    self.value_attribute(value, &name.key)
                }
            },
        };
        value
            .map(Some)
            .ok_or_else(|| name.span.unsupported(format_args!("this use of the attribute '{name}")))
    }

    /// Whether a prefix is the name of a unit or a label, and so was never meant to be a value.
    fn names_an_entity(&self, prefix: &syntax::Expr) -> bool {
        matches!(self.entity(prefix), Ok(Some(_)))
    }

    pub(super) fn dimension(&mut self, dimension: Option<&'s syntax::Expr>) -> Result<usize> {
        let Some(expr) = dimension else { return Ok(0) };
        let number = self.alone(expr, "an integer", Class::is_integer)?.integer();
        let position = number.and_then(|number| usize::try_from(number - 1).ok());
        position.ok_or_else(|| expr.span.error("expected the static number of a dimension"))
    }

    /// The prefix of `'First` or `'Range`: a subtype, and an array of it unless the prefix names the subtype.
    pub(super) fn measured(&mut self, prefix: &'s syntax::Expr) -> Result<(Subtype, Option<Expr>)> {
        if let Some(subtype) = self.as_subtype(prefix)? {
            return Ok((subtype, None));
        }
        let ty = self.sole_type(prefix, "an array", |this, ty| {
            this.array(this.designated(ty)).is_some() || this.view(ty).is_scalar()
        })?;
        let array = self.resolve(prefix, &Subtype::base(ty))?;
        let array = self.dereference(array);
        Ok((array.subtype.clone(), Some(array)))
    }

    pub(super) fn bound(
        &self,
        (subtype, array): &(Subtype, Option<Expr>),
        dimension: usize,
        bound: Bound,
        span: Span,
    ) -> Result<Expr> {
        let (range, index) = match self.array(subtype.ty) {
            None if self.view(subtype.ty).is_scalar() => (Some(self.program.range(subtype)), subtype.ty),
            None => return Err(span.error("expected a scalar subtype or an array")),
            Some(class) => {
                let index = class
                    .indices
                    .get(dimension)
                    .ok_or_else(|| span.error("the array has no such dimension"))?;
                (self.program.bounds(subtype).map(|bounds| bounds[dimension].clone()), index.ty)
            }
        };
        let ty = if bound == Bound::Length { UNIVERSAL_INTEGER } else { index };
        let is_plain = array.as_ref().is_none_or(|array| matches!(*array.kind, ExprKind::Object(_)));
        match (range.filter(|_| is_plain), array, bound) {
            (Some(Range { low: limit, .. }), _, Bound::First)
            | (Some(Range { high: limit, .. }), _, Bound::Last) => {
                Ok(Expr { kind: limit.kind, subtype: Subtype::base(ty) })
            }
            (Some(range), _, Bound::Length) => {
                let [low, high] =
                    [range.low, range.high].map(|limit| self.convert(limit, &Subtype::base(ty)));
                let apply = |operator, left, right| {
                    fold::operation(&self.program, ExprKind::Binary(operator, left, right), ty, span)
                };
                let count = apply(Binary::Add, apply(Binary::Subtract, high, low)?, Expr::whole(1, ty))?;
                apply(Binary::Max, count, Expr::whole(0, ty))
            }
            (None, Some(array), _) => Ok(Expr::of(ExprKind::Bound(array.clone(), dimension, bound), ty)),
            (None, None, _) => Err(span.error("this array subtype has no bounds")),
        }
    }

    fn value_attribute(&mut self, value: Expr, key: &str) -> Option<Expr> {
        let at_run_time = |attribute, value: Expr, ty| {
            Expr::of(ExprKind::Attribute(attribute, value.subtype.clone(), vec![value]), ty)
        };
        let object = self.dereference(value.clone());
        let is_task = matches!(self.view(object.ty()), Class::Task(_));
        Some(match key {
            // A named number may be larger than any variable.
            "image" | "img" if let (Some(number), UNIVERSAL_INTEGER) = (value.exact(), value.ty()) => {
                let sign = if *number < exact(0) { "" } else { " " };
                Expr::of(ExprKind::Text(format!("{sign}{number}").into()), STRING)
            }
            "image" | "img" => at_run_time(Attribute::Image, value, STRING),
            "valid" => at_run_time(Attribute::Valid, object, BOOLEAN),
            "constrained" if !self.is_variable(&object) => Expr::truth(true),
            "constrained" => at_run_time(Attribute::Constrained, object, BOOLEAN),
            "callable" if is_task => at_run_time(Attribute::Callable, object, BOOLEAN),
            "terminated" if is_task => at_run_time(Attribute::Terminated, object, BOOLEAN),
            "identity" if is_task => at_run_time(
                Attribute::Identity,
                object,
                self.library_type("ada.task_identification", "task_id"),
            ),
            "tag" => Expr::of(ExprKind::TagOf(object), self.library_type("ada.tags", "tag")),
            "address" => Expr::of(ExprKind::Reference(value), self.library_type("system", "address")),
            "storage_size" => return self.subtype_attribute(&object.subtype, key),
            "size" => Expr::whole(self.size(&Subtype::first(value.ty()), true)?, UNIVERSAL_INTEGER),
            _ => return None,
        })
    }
}

/// The prefix, the dimension and the name of `Prefix'Range (N)`.
pub fn range_attribute(expr: &syntax::Expr) -> Option<(&syntax::Expr, Option<&syntax::Expr>)> {
    match &expr.kind {
        Syntax::Attribute(prefix, name) if name.key == "range" => Some((prefix, None)),
        Syntax::Apply(attribute, dimension) if dimension.len() == 1 => {
            range_attribute(attribute).map(|(prefix, _)| (prefix, Some(&dimension[0].value)))
        }
        _ => None,
    }
}
