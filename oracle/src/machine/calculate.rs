//! The instructions that compute with scalars, compare values, and convert to and from text.

use super::code::Op;
use super::step::Run;
use super::value::{ILLEGAL, Trap};
use super::{Exception, Format, Value};

/// What it costs to convert a number to or from text, in instructions.
const TEXT_WORK: usize = 100;

impl Run<'_> {
    pub fn calculate(&mut self, op: &Op) -> Result<Value, Trap> {
        Ok(match op {
            Op::Binary(operator, domain) => {
                let [left, right] = self.operands()?;
                operator.apply(*domain, &left, &right)?
            }
            Op::Unary(operator, domain) => operator.apply(*domain, &self.pop()?)?,
            Op::Convert(from, to) => to.convert(*from, &self.pop()?)?,
            Op::Rescale(rescale) => {
                rescale.apply(&self.pop_many(1 + usize::from(rescale.operator.is_some()))?)?
            }
            Op::Elementary(function) => function.apply(&self.pop_many(function.arity())?)?,
            Op::Compare(comparison) => {
                let [left, right] = self.operands()?;
                self.burn(left.size()?);
                comparison.apply(&left, &right)?.into()
            }
            Op::Within => {
                let [value, low, high] = self.operands()?;
                within(&value, &low, &high)?.into()
            }
            Op::CheckRange => {
                let [value, low, high] = self.operands()?;
                if value != Value::Unset && !within(&value, &low, &high)? {
                    return Err(Trap::Check("range check failed"));
                }
                value
            }
            Op::Image(format) => {
                let value = self.pop()?;
                self.burn(if matches!(format, Format::Fixed { .. } | Format::Float(_)) {
                    TEXT_WORK
                } else {
                    0
                });
                Value::string(&format.image(&value, self.program)?)
            }
            Op::Parse(format) => self.parse(format)?,
            Op::Width(format) => {
                let [low, high] = self.operands()?;
                self.burn(TEXT_WORK);
                Value::Int(format.width(low.wide()?, high.wide()?, self.program)? as i64)
            }
            Op::Decimal(format) => {
                let [number, aft, exp] = self.operands()?;
                let width = |field: Value| field.int().map(|width| width.clamp(0, 255) as usize);
                self.burn(TEXT_WORK);
                Value::string(format.decimal(&number, width(aft)?, width(exp)?)?.as_bytes())
            }
            _ => return Err(ILLEGAL),
        })
    }

    fn parse(&mut self, format: &Format) -> Result<Value, Trap> {
        let text = self.pop()?.bytes()?;
        self.burn(TEXT_WORK + text.len());
        format.parse(&text).ok_or_else(|| {
            let message = Value::string(&[b"bad input for 'Value: \"", &text[..], b"\""].concat());
            Trap::Raise(self.occurrence(Value::Int(Exception::Constraint as i64), message))
        })
    }
}

fn within(value: &Value, low: &Value, high: &Value) -> Result<bool, Trap> {
    Ok(value.order(low)?.is_ge() && value.order(high)?.is_le())
}
