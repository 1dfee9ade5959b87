//! Attributes (RM K.2).

use std::rc::Rc;

use super::Lowerer;
use super::blocks::Construct;
use super::code::{Code, code};
use super::operators::{binary, unary};
use super::scope::Entity;
use super::term::{Form, Number, Range, Term};
use super::types::{BOOLEAN, Class, STRING, Subtype, TypeId, UNIVERSAL_INTEGER, UNIVERSAL_REAL};
use crate::ada::diagnostic::Result;
use crate::ada::syntax::{Expr, Name};
use crate::machine::code::{Op, Tasking};
use crate::machine::number::{Domain, Operator, SECOND, Unary};

const WIDE: Domain = Domain::Signed(64);

impl Lowerer<'_> {
    pub(super) fn attribute(
        &mut self,
        prefix: &Rc<Expr>,
        name: &Name,
        arguments: &[Rc<Expr>],
    ) -> Result<Term> {
        let mut setup = Code::default();
        let term = match (&*name.key, arguments) {
            ("first" | "last" | "length", _) => {
                let extent = self.extent(prefix, arguments, &mut setup)?;
                let range = self.types.range(&extent);
                match &*name.key {
                    "first" => Term::new(extent.ty, range.low),
                    "last" => Term::new(extent.ty, range.high),
                    _ => Term::new(UNIVERSAL_INTEGER, length(&range)),
                }
            }
            ("range" | "base", _) => return Err(name.span.error("expected a value")),
            ("image" | "img", []) => {
                let value = self.alone(prefix, "a scalar value", Class::is_scalar)?;
                self.image(&value)
            }
            ("callable", []) => {
                Term::value(BOOLEAN, code![self.task_named(prefix)?, Op::Task(Tasking::Callable)])
            }
            ("terminated", []) => {
                Term::value(BOOLEAN, code![self.task_named(prefix)?, Op::Task(Tasking::Terminated)])
            }
            ("count", []) => self.count(prefix)?,
            ("identity", []) => match self.entity(prefix)? {
                Some(Entity::Exception(number)) => {
                    Term::value(self.library_type("ada.exceptions", "exception_id"), code![number])
                }
                _ => self.identity(prefix)?,
            },
            ("caller", []) => {
                let named = prefix.last_name().map(|name| &name.key);
                let caller = self.body.constructs.iter().rev().find_map(|construct| match construct {
                    Construct::Accept(accept) if Some(&accept.entry.name.key) == named => Some(accept.caller),
                    _ => None,
                });
                let caller =
                    caller.ok_or_else(|| name.span.error("'Caller needs an accept statement around it"))?;
                Term::new(self.library_type("ada.task_identification", "task_id"), Form::Variable(caller))
            }
            _ => match self.named_subtype(prefix)? {
                Some(subtype) if self.view(subtype.ty).is_scalar() => {
                    self.scalar_attribute(&subtype, name, arguments)?
                }
                _ => return Err(name.span.unsupported(format_args!("the attribute '{name}"))),
            },
        };
        Ok(Term::new(term.subtype, term.form.after(setup)))
    }

    fn identity(&mut self, prefix: &Rc<Expr>) -> Result<Term> {
        let task = self.task_named(prefix)?;
        let count = self.types[task.subtype.ty].discriminants.len();
        let handle = code![task, (count > 0).then_some(Op::Field(count))];
        Ok(Term::value(self.library_type("ada.task_identification", "task_id"), handle))
    }

    fn image(&self, value: &Term) -> Term {
        Term::value(STRING, code![value, Op::Image(self.types[value.subtype.ty].class.format())])
    }

    fn scalar_attribute(&mut self, subtype: &Subtype, name: &Name, arguments: &[Rc<Expr>]) -> Result<Term> {
        let (ty, class) = (subtype.ty, self.view(subtype.ty));
        let domain = class.domain();
        let form = match (&*name.key, arguments, &class) {
            ("image", [value], _) => return self.expect(value, ty).map(|value| self.image(&value)),
            ("pos", [value], _) if class.is_discrete() => {
                return Ok(Term::new(UNIVERSAL_INTEGER, self.expect(value, ty)?.form));
            }
            ("val", [position], _) if class.is_discrete() => {
                let position =
                    self.alone(position, "an integer", |class| matches!(class, Class::Integer(_)))?;
                self.in_base_range(position.form, ty)
            }
            ("mod", [value], Class::Integer(Domain::Modular(_))) => {
                let value = self.alone(value, "an integer", |class| matches!(class, Class::Integer(_)))?;
                binary(Operator::Add, domain, &value.form, &Form::int(0))
            }
            (step @ ("succ" | "pred"), [value], _) if !domain.is_float() => {
                let operator = if step == "succ" { Operator::Add } else { Operator::Subtract };
                let next = binary(operator, domain, &self.expect(value, ty)?.form, &Form::int(1));
                if class.is_numeric() { next } else { self.in_base_range(next, ty) }
            }
            (which @ ("min" | "max"), [left, right], _) => {
                let operator = if which == "min" { Operator::Min } else { Operator::Max };
                binary(operator, domain, &self.expect(left, ty)?.form, &self.expect(right, ty)?.form)
            }
            ("floor", [value], Class::Float(_)) => unary(Unary::Floor, domain, &self.expect(value, ty)?.form),
            ("ceiling", [value], Class::Float(_)) => {
                unary(Unary::Ceiling, domain, &self.expect(value, ty)?.form)
            }
            ("rounding", [value], Class::Float(_)) => {
                unary(Unary::Round, domain, &self.expect(value, ty)?.form)
            }
            ("truncation", [value], Class::Float(_)) => {
                unary(Unary::Truncate, domain, &self.expect(value, ty)?.form)
            }
            ("small" | "delta", [], Class::Fixed) => {
                return Ok(Term::new(UNIVERSAL_REAL, Form::Static(Number::Real(1.0 / SECOND as f64))));
            }
            ("digits", [], Class::Float(digits)) => {
                return Ok(Term::new(UNIVERSAL_INTEGER, Form::int(*digits as u64)));
            }
            ("modulus", [], Class::Integer(Domain::Modular(last))) => {
                return Ok(Term::new(UNIVERSAL_INTEGER, Form::int(i128::from(*last) + 1)));
            }
            ("width", [], Class::Integer(_) | Class::Enumeration(_)) | ("fore", [], Class::Fixed)
                if let Some(width) = self.width(subtype) =>
            {
                return Ok(Term::new(UNIVERSAL_INTEGER, Form::int(width as u64)));
            }
            _ => return Err(name.span.unsupported(format_args!("this use of the attribute '{name}"))),
        };
        Ok(Term::new(ty, form))
    }

    fn in_base_range(&self, position: Form, ty: TypeId) -> Form {
        let range = self.types[ty].class.base_range();
        if range.covers(&Range { low: position.clone(), high: position.clone() }) {
            return position;
        }
        Form::Value(code![position, range, Op::CheckRange])
    }

    /// The length of a static subtype's longest image, up to the point if it has one.
    fn width(&self, subtype: &Subtype) -> Option<usize> {
        let (low, high) = self.types.range(subtype).integers()?;
        match &self.types[subtype.ty].class {
            _ if low > high => Some(0),
            Class::Integer(_) => Some(low.unsigned_abs().max(high.unsigned_abs()).to_string().len() + 1),
            Class::Fixed => Some((low.abs().max(high.abs()) / i128::from(SECOND)).to_string().len() + 1),
            Class::Enumeration(literals) => literals
                .get(low as usize..=high as usize)?
                .iter()
                .map(|literal| literal.chars().count())
                .max(),
            _ => None,
        }
    }

    /// The range of a scalar subtype, or of one dimension of an array or its subtype.
    pub(super) fn extent(
        &mut self,
        prefix: &Rc<Expr>,
        dimension: &[Rc<Expr>],
        setup: &mut Code,
    ) -> Result<Subtype> {
        let (subtype, object) = match self.named_subtype(prefix)? {
            Some(subtype) if self.view(subtype.ty).is_scalar() => return Ok(subtype),
            Some(subtype) => (subtype, None),
            None => {
                let object = self.any_value(prefix).map(|value| self.dereference(value))?;
                (object.subtype.clone(), Some(object))
            }
        };
        let Class::Array(array) = self.view(subtype.ty) else {
            return Err(prefix.span.error("expected an array or a scalar subtype"));
        };
        let number = dimension.first().map_or(Ok(1), |number| self.static_integer(number))?;
        let position = (0..array.indices.len()).find(|&position| position as i128 + 1 == number);
        let position =
            position.ok_or_else(|| prefix.span.error(format!("the array has no dimension {number}")))?;
        let range = match (object, self.types.bounds(&subtype)) {
            (Some(object), _) => self.bounds_of(&object, position, setup),
            (None, Some(bounds)) => bounds[position].clone(),
            (None, None) => return Err(prefix.span.error("this array type has no bounds")),
        };
        Ok(Subtype::ranging(array.indices[position].ty, range))
    }

    /// A built-in type that the program may get values of without naming its package.
    pub(super) fn library_type(&mut self, package: &str, name: &str) -> TypeId {
        match self.packages.get(package).map(|&region| self.scopes.select(region, name)).as_deref() {
            Some([Entity::Subtype(subtype)]) => subtype.ty,
            _ => self.new_type(name, Class::Opaque),
        }
    }
}

fn length(range: &Range) -> Form {
    let difference = binary(Operator::Subtract, WIDE, &range.high, &range.low);
    binary(Operator::Max, WIDE, &binary(Operator::Add, WIDE, &difference, &Form::int(1)), &Form::int(0))
}
