//! Numbers: their representations, their operators, and conversions between them (RM 4.5, 4.6).
//!
//! A fixed point value is a count of its type's smalls.

use num_traits::{One, ToPrimitive};

use super::Lowering;
use super::layout::domain;
use super::writer::{EQUAL, emit};
use crate::ada::meaning::program::*;
use crate::machine::code::{Op, Rescale};
use crate::machine::number::{self, Domain, Operator};
use crate::machine::{Exception, Value};

fn operator(operator: Binary) -> Operator {
    match operator {
        Binary::Add => Operator::Add,
        Binary::Subtract => Operator::Subtract,
        Binary::Multiply => Operator::Multiply,
        Binary::Divide => Operator::Divide,
        Binary::Mod => Operator::Mod,
        Binary::Rem => Operator::Rem,
        Binary::Power => Operator::Power,
        Binary::And => Operator::And,
        Binary::Or => Operator::Or,
        Binary::Xor => Operator::Xor,
        Binary::Min => Operator::Min,
        Binary::Max => Operator::Max,
        Binary::Remainder => Operator::Remainder,
    }
}

/// What one unit of a discrete or fixed point representation is worth.
fn unit(class: &Class) -> Exact {
    if let Class::Fixed(fixed) = class { fixed.small.clone() } else { exact(1) }
}

fn rescale(operator: Option<Operator>, ratio: Exact, round: bool) -> Op {
    Op::Rescale(Box::new(Rescale { operator, ratio, round }))
}

const NOT: Op = Op::Unary(number::Unary::Not, Domain::Modular(1));

impl Lowering<'_> {
    pub(super) fn constant(&mut self, value: &Exact, ty: TypeId) {
        let represented = match self.class(ty) {
            class @ Class::Float { .. } => {
                class.machine_number(value).to_f64().filter(|it| it.is_finite()).map(Value::real)
            }
            class => (value / unit(class)).to_integer().to_i128().and_then(Value::integer),
        };
        match represented {
            Some(value) => emit!(self, value),
            None => self.raise(Exception::Constraint, "range check failed"),
        }
    }

    pub(super) fn unary(&mut self, operator: Unary, operand: &Expr) {
        emit!(self, operand);
        let class = self.class(operand.ty());
        let operator = match (operator, class) {
            (Unary::Identity, _) => return,
            (Unary::Not, Class::Array(_)) => {
                let array = self.stash();
                emit!(self, array, Op::Bounds(0), Op::NewArray, array, Op::Bounds(0));
                return self.each_index(false, |this, index| {
                    emit!(this, array, index, Op::Index, NOT);
                    this.append_logical(operand.ty());
                });
            }
            (Unary::Not, Class::Enumeration(_)) => return emit!(self, NOT),
            (Unary::Not, _) => number::Unary::Not,
            (Unary::Negate, _) => number::Unary::Negate,
            (Unary::Abs, _) => number::Unary::Abs,
            (Unary::Floor, _) => number::Unary::Floor,
            (Unary::Ceiling, _) => number::Unary::Ceiling,
            (Unary::Round, _) => number::Unary::Round,
            (Unary::RoundEven, _) => number::Unary::RoundEven,
            (Unary::Truncate, _) => number::Unary::Truncate,
        };
        emit!(self, Op::Unary(operator, domain(class)));
    }

    pub(super) fn binary(&mut self, binary: Binary, left: &Expr, right: &Expr, ty: TypeId) {
        let (class, operator) = (self.class(ty), operator(binary));
        if ty == UNIVERSAL_FIXED {
            return self.refuse("a product or quotient of fixed point values that is not converted");
        }
        for operand in [left, right] {
            emit!(self, operand);
            if ty == UNIVERSAL_REAL && operand.ty() == UNIVERSAL_INTEGER {
                emit!(self, Op::Convert(Domain::Signed(64), Domain::Double));
            }
        }
        if binary == Binary::Power && class.is_integer() {
            emit!(self, 0, i64::from(i32::MAX), Op::CheckRange);
        }
        let Class::Array(_) = class else { return emit!(self, Op::Binary(operator, domain(class))) };

        let [left, right] = self.stash_all();
        for array in [left, right] {
            emit!(self, array, Op::Bounds(0));
            self.length();
        }
        emit!(
            self,
            EQUAL,
            Op::Require("length check failed"),
            right,
            left,
            Op::Bounds(0),
            Op::Slide(1),
            Op::Initialise(right)
        );
        emit!(self, left, Op::Bounds(0), Op::NewArray, left, Op::Bounds(0));
        self.each_index(false, |this, index| {
            emit!(
                this,
                left,
                index,
                Op::Index,
                right,
                index,
                Op::Index,
                Op::Binary(operator, Domain::Modular(1))
            );
            this.append_logical(ty);
        });
    }

    /// `array boolean → array`
    fn append_logical(&mut self, ty: TypeId) {
        if let Class::Array(array) = self.class(ty) {
            self.convert(&Subtype::base(array.component.ty), &array.component, false);
        }
        emit!(self, Op::Append);
    }

    /// A product or a quotient of fixed point values, which is exact until it is converted (RM 4.5.5(18)).
    pub(super) fn scaled(&mut self, expr: &Expr, to: &Subtype) {
        let (binary, operands) = match &*expr.kind {
            ExprKind::Binary(binary, left, right) => (*binary, [left, right]),
            ExprKind::Let(statements, inner) => {
                self.statements(statements);
                return self.scaled(inner, to);
            }
            ExprKind::Convert(inner) => return self.scaled(inner, to),
            _ => return self.refuse("this use of a product or quotient of fixed point values"),
        };
        let class = self.class(to.ty);
        if matches!(class, Class::Float { .. })
            || operands.iter().any(|it| it.ty() == UNIVERSAL_REAL && it.exact().is_none())
        {
            for operand in operands {
                emit!(self, operand);
                self.represent(operand.ty(), UNIVERSAL_REAL);
            }
            emit!(self, Op::Binary(operator(binary), Domain::Double));
            return self.convert(&Subtype::base(UNIVERSAL_REAL), to, false);
        }
        let [left, right] =
            operands.map(|operand| match operand.exact().filter(|_| operand.ty() == UNIVERSAL_REAL) {
                Some(value) => {
                    let is_zero = *value == exact(0);
                    emit!(self, i64::from(!is_zero));
                    if is_zero { exact(1) } else { value.clone() }
                }
                None => {
                    emit!(self, operand);
                    unit(self.class(operand.ty()))
                }
            });
        let ratio = if binary == Binary::Multiply { left * right } else { left / right };
        emit!(self, rescale(Some(operator(binary)), ratio / unit(class), class.is_integer()));
        self.check_range(None, to);
        self.check_predicates(to, false);
    }

    /// `value → value`, from one scalar type's representation to another's.
    pub(super) fn represent(&mut self, from: TypeId, to: TypeId) {
        let (from, to) = (self.class(from), self.class(to));
        let scale = |this: &mut Self, unit: Exact, operator| {
            let factor = unit.recip().to_f64().filter(|_| !unit.is_one());
            emit!(this, factor.map(Value::real), factor.map(|_| Op::Binary(operator, Domain::Double)));
        };
        match (domain(from), domain(to)) {
            (one, other) if one.is_float() && one == other => {}
            (one, other) if one.is_float() && other.is_float() => emit!(self, Op::Convert(one, other)),
            (one, other) if one.is_float() => {
                scale(self, unit(to), Operator::Multiply);
                let wide = if let Domain::Modular(_) = other {
                    Domain::Modular(u64::MAX)
                } else {
                    Domain::Signed(64)
                };
                emit!(self, Op::Convert(Domain::Double, wide));
            }
            (one, other) if other.is_float() => {
                emit!(self, Op::Convert(one, Domain::Double));
                scale(self, unit(from), Operator::Divide);
                emit!(self, (other != Domain::Double).then_some(Op::Convert(Domain::Double, other)));
            }
            _ if unit(from) == unit(to) => {}
            _ => emit!(self, rescale(None, unit(from) / unit(to), to.is_integer())),
        }
    }
}
