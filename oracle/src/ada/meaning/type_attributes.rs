//! The attributes that describe a subtype, with the values that GNAT gives them on 64-bit Linux.

use super::Analyser;
use super::program::*;
use num_traits::Signed;

impl<'s> Analyser<'s> {
    /// In bits, as GNAT has it for an elementary subtype, or with `stored` for an object of it.
    pub(super) fn size(&self, subtype: &Subtype, stored: bool) -> Option<u64> {
        let ty = self.program.real(subtype.ty);
        let given = self.facts(ty).size.as_ref().filter(|_| subtype.limits.is_none()).and_then(Expr::integer);
        let unit = match &self.program[ty].class {
            Class::Float { digits } => return Some(if *digits <= 6 { 32 } else { 64 }),
            Class::Access(access) if self.program.is_definite(&access.target) => return Some(64),
            Class::Fixed(fixed) => fixed.small.clone(),
            class if class.is_discrete() => exact(1),
            _ => return given.and_then(|bits| bits.try_into().ok()),
        };
        let Range { low, high } =
            self.program.range(&if stored { Subtype::base(ty) } else { subtype.clone() });
        let (low, high) = ((low.exact()? / &unit).to_integer(), (high.exact()? / &unit).to_integer());
        let least = match low.is_negative() {
            _ if low > high => 0,
            true => 1 + (!low).bits().max(if high.is_negative() { 0 } else { high.bits() }),
            false => high.bits(),
        };
        let bits = given.and_then(|bits| bits.try_into().ok()).unwrap_or(least);
        Some(if stored { bits.next_power_of_two().max(8) } else { bits })
    }

    pub(super) fn subtype_attribute(&mut self, subtype: &Subtype, key: &str) -> Option<Expr> {
        /// GNAT's default on Linux.
        const STACK_SIZE: usize = 2 << 20;
        let whole = |number: i128| Expr::whole(number, UNIVERSAL_INTEGER);
        let real = |number: Exact| Expr::number(number, UNIVERSAL_REAL);
        let ty = self.program.real(subtype.ty);
        let accuracy = self.program.limits(subtype).accuracy.clone();
        Some(match (key, self.program[ty].class.clone()) {
            ("size", _) => whole(self.size(subtype, false)?.into()),
            ("invalid_value", class) if class.is_scalar() => Expr::of(
                ExprKind::Attribute(Attribute::InvalidValue, subtype.clone(), Vec::new()),
                subtype.ty,
            ),
            ("definite", _) => Expr::truth(self.program.is_definite(subtype)),
            ("tag", _) => Expr::of(ExprKind::Tag(ty), self.library_type("ada.tags", "tag")),
            ("storage_size", class) => match (&self.facts(ty).storage_size, class) {
                (Some(size), _) => self.convert(size.clone(), &Subtype::base(UNIVERSAL_INTEGER)),
                (None, Class::Task(_)) => whole(STACK_SIZE as i128),
                (None, _) => whole(0),
            },
            ("width", class) if let Some(width) = self.static_width(subtype, &class) => whole(width as i128),
            ("width", class) if class.is_discrete() => Expr::of(
                ExprKind::Attribute(Attribute::Width, subtype.clone(), Vec::new()),
                UNIVERSAL_INTEGER,
            ),
            ("first_valid", _) => {
                Expr::whole(self.values(subtype)?.iter().map(|range| range.0).min()?, subtype.ty)
            }
            ("last_valid", _) => {
                Expr::whole(self.values(subtype)?.iter().map(|range| range.1).max()?, subtype.ty)
            }
            ("modulus", Class::Modular { last }) => whole(i128::from(last) + 1),
            ("machine_radix", class) if class.is_real() => whole(2),
            ("machine_rounds", class) => Expr::truth(matches!(class, Class::Float { .. })),
            ("machine_overflows", class) => Expr::truth(matches!(class, Class::Fixed(_))),
            (_, Class::Float { digits }) => {
                let (mantissa, exponent, base) = if digits <= 6 { (24, 128, 6) } else { (53, 1024, 15) };
                match key {
                    "digits" => {
                        accuracy.map_or(whole(base), |digits| Expr::number(digits, UNIVERSAL_INTEGER))
                    }
                    "machine_mantissa" | "model_mantissa" => whole(mantissa.into()),
                    "machine_emax" => whole(exponent.into()),
                    "machine_emin" | "model_emin" => whole((3 - exponent).into()),
                    "model_epsilon" => real(exact(2).pow(1 - mantissa)),
                    "model_small" => real(exact(2).pow(2 - exponent)),
                    "safe_first" => real(self.program[ty].class.base_range().0),
                    "safe_last" => real(self.program[ty].class.base_range().1),
                    _ => return None,
                }
            }
            (_, Class::Fixed(fixed)) => {
                let delta = accuracy.unwrap_or(fixed.delta.clone());
                let fore = || {
                    let Range { low, high } = self.program.range(subtype);
                    Some(
                        low.exact()?.abs().max(high.exact()?.abs()).to_integer().to_string().len() as i128
                            + 1,
                    )
                };
                match key {
                    "small" => real(fixed.small.clone()),
                    "delta" => real(delta),
                    "aft" => whole(Fixed::aft(&delta) as i128),
                    "fore" => whole(fore()?),
                    "width" => whole(fore()? + 1 + Fixed::aft(&delta) as i128),
                    "digits" => whole(fixed.digits? as i128),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    fn static_width(&self, subtype: &Subtype, class: &Class) -> Option<usize> {
        let (low, high) = self.program.range(subtype).integers().filter(|_| class.is_discrete())?;
        match class {
            _ if low > high => Some(0),
            Class::Enumeration(literals) => {
                literals.get(low as usize..=high as usize)?.iter().map(|it| it.chars().count()).max()
            }
            Class::Character => None,
            _ => Some(low.unsigned_abs().max(high.unsigned_abs()).to_string().len() + 1),
        }
    }
}
