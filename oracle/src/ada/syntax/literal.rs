//! The values of numeric literals (RM 2.4).

use super::ExprKind;

/// The value, unless the literal is malformed or too large.
pub fn number(text: &str) -> Option<ExprKind> {
    let text = text.replace('_', "").to_lowercase();
    let (base, digits, exponent) = match text.split('#').collect::<Vec<_>>()[..] {
        [base, digits, exponent] => (base.parse().ok()?, digits, exponent.strip_prefix('e')),
        _ if text.contains('.') => return real(text.parse().ok()?),
        _ => {
            text.split_once('e').map_or((10, &*text, None), |(digits, exponent)| (10, digits, Some(exponent)))
        }
    };
    if !(2..=16).contains(&base) || digits.contains('-') {
        return None;
    }
    let exponent: i32 = exponent.map_or(Some(0), |exponent| exponent.parse().ok())?;
    let mantissa = i128::from_str_radix(&digits.replacen('.', "", 1), base).ok()?;
    match digits.split_once('.') {
        Some((_, fraction)) => {
            let exponent = exponent.checked_sub(fraction.len() as i32)?;
            let power = f64::from(base).powi(exponent.saturating_abs());
            real(if exponent < 0 { mantissa as f64 / power } else { mantissa as f64 * power })
        }
        None => mantissa
            .checked_mul(i128::from(base).checked_pow(exponent.try_into().ok()?)?)
            .map(ExprKind::Integer),
    }
}

fn real(value: f64) -> Option<ExprKind> {
    value.is_finite().then_some(ExprKind::Real(value))
}
