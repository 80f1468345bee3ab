//! Numbers as people read them.
//!
//! Every function here keeps three rules: only zero is written as zero, zero has no sign, and a
//! value that would need a long run of zeros gets an exponent.
//!
//! | To write | Use |
//! |---|---|
//! | one value | [`significant`], [`fixed`] or [`scientific`] |
//! | a quantity with a unit, or a share | [`si`], [`percent`] |
//! | soft values, log-likelihood ratios or metrics that stand together | [`Precision`] |
//! | the labels of an axis | [`distinct`] |
//! | the operands of an equation that a reader will check | [`digits_for`] |

mod precision;
#[cfg(test)]
mod tests;

pub use precision::Precision;

use crate::sorting;

/// The significant digits that tell any two values of `f64` apart.
const ALL_DIGITS: usize = 17;

/// The magnitudes that are written without an exponent.
const POSITIONAL: std::ops::Range<f64> = 1e-5..1e15;

/// The SI prefixes from 10⁻¹⁵ to 10¹⁵, a factor of 1000 apart.
const PREFIXES: [&str; 11] = ["f", "p", "n", "µ", "m", "", "k", "M", "G", "T", "P"];
const LOWEST_PREFIX_EXPONENT: i32 = -15;

/// `value` rounded to `digits` significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    // Decimal text rounds correctly, where scaling by a power of ten would add an error of its own.
    let decimals = digits.clamp(1, ALL_DIGITS) - 1;
    match format!("{value:.decimals$e}").parse::<f64>() {
        Ok(rounded) if rounded.is_finite() => rounded,
        _ => value,
    }
}

/// `value` to `digits` significant digits, with no zeros at the end of its decimals.
/// Digits before the point are never rounded away, unless the value needs an exponent.
///
/// ```
/// use bitbench_bits::number::significant;
///
/// let written = [2.3400166, 0.0004, 100001.2, 6.4e-10].map(|value| significant(value, 3));
/// assert_eq!(written, ["2.34", "0.0004", "100001", "6.4e-10"]);
/// ```
pub fn significant(value: f64, digits: usize) -> String {
    if let Some(text) = special(value) {
        return text.into();
    }
    let near = rounded(value, digits);
    if !POSITIONAL.contains(&near.abs()) {
        return format!("{near:e}");
    }
    if exponent(value) >= digits as i32 { format!("{value:.0}") } else { near.to_string() }
}

/// `value` with exactly `decimals` decimals, for a column. A value that those would show as zero
/// is written to two significant digits instead.
///
/// ```
/// use bitbench_bits::number::fixed;
///
/// assert_eq!([0.5, 0.0, 0.0004].map(|value| fixed(value, 2)), ["0.50", "0.00", "0.0004"]);
/// ```
pub fn fixed(value: f64, decimals: usize) -> String {
    if value == 0.0 {
        return format!("{:.decimals$}", 0.0);
    }
    let text = format!("{value:.decimals$}");
    if reads_as_zero(&text) || !value.is_finite() || value.abs() >= POSITIONAL.end {
        return significant(value, 2);
    }
    text
}

/// `value` with an exponent and exactly `digits` significant digits: `2.03e-3`.
pub fn scientific(value: f64, digits: usize) -> String {
    match special(value) {
        Some(text) => text.into(),
        None => format!("{value:.*e}", digits.max(1) - 1),
    }
}

/// A quantity to `digits` significant digits, with the SI prefix that suits it.
///
/// ```
/// use bitbench_bits::number::si;
///
/// assert_eq!(si(256.0 / 400e9, "s", 4), "640 ps");
/// assert_eq!(si(952.38, "bit/s", 4), "952.4 bit/s");
/// ```
pub fn si(value: f64, unit: &str, digits: usize) -> String {
    // Rounding comes first, so that 999.96 ms becomes 1 s and not 1000 ms.
    let near = rounded(value, digits);
    let power = exponent(near).div_euclid(3) * 3;
    let index = usize::try_from((power - LOWEST_PREFIX_EXPONENT) / 3).ok();
    match index.and_then(|index| PREFIXES.get(index)) {
        Some(prefix) => format!("{} {prefix}{unit}", significant(shifted(near, -power), digits)),
        None => format!("{} {unit}", significant(near, digits)),
    }
}

/// A share from 0 to 1 as a percentage: `67%`, `99.61%`. It is never 0% or 100% unless it is
/// exactly that.
pub fn percent(share: f64) -> String {
    /// With more decimals than these, the error of a 64-bit number would show.
    const MOST_DECIMALS: i32 = 12;

    let percent = 100.0 * share;
    let to_nearest_end = 100.0 * share.min(1.0 - share);
    if share.is_nan() || to_nearest_end <= 0.0 || to_nearest_end >= 9.5 {
        return format!("{}%", fixed(percent, 0));
    }
    if percent < 1e-3 {
        return format!("{}%", scientific(percent, 2));
    }
    // Enough decimals to show two digits of the distance from 0% or 100%.
    let decimals = (1 - exponent(rounded(to_nearest_end, 6))).clamp(1, MOST_DECIMALS);
    let text = fixed(percent, decimals as usize);
    if text.starts_with("100") { ">99.999999999999%".into() } else { format!("{text}%") }
}

/// Labels for `values`, with the fewest significant digits at which unequal values get unequal
/// labels, and at least three.
///
/// ```
/// use bitbench_bits::number::distinct;
///
/// assert_eq!(distinct(&[0.00001, 0.00002]), ["0.00001", "0.00002"]);
/// assert_eq!(distinct(&[1.0, 1.0001, 1.0002]), ["1", "1.0001", "1.0002"]);
/// ```
pub fn distinct(values: &[f64]) -> Vec<String> {
    let mut sorted = values.to_vec();
    sorting::sort_by(&mut sorted, f64::total_cmp);
    sorted.dedup();
    let all_differ = |&digits: &usize| {
        sorted.windows(2).all(|pair| significant(pair[0], digits) != significant(pair[1], digits))
    };
    let digits = (3..ALL_DIGITS).find(all_differ).unwrap_or(ALL_DIGITS);
    values.iter().map(|&value| significant(value, digits)).collect()
}

/// The fewest significant digits, and at least `least`, with which an equation holds as printed.
///
/// `holds` is given the operands as a reader would see them. It works out the equation from
/// those, and says whether that gives the printed result.
///
/// ```
/// use bitbench_bits::number::{digits_for, significant};
///
/// // "100001, so a window of 100002" would be false.
/// let round_trip = 100_001.000_4;
/// let digits = digits_for([round_trip], 6, |[seen]| seen.ceil() == 100_002.0);
/// assert_eq!(significant(round_trip, digits), "100001.0004");
/// ```
pub fn digits_for<const N: usize>(
    operands: [f64; N],
    least: usize,
    holds: impl Fn([f64; N]) -> bool,
) -> usize {
    let suffice = |&digits: &usize| holds(operands.map(|operand| rounded(operand, digits)));
    (least..ALL_DIGITS).find(suffice).unwrap_or(ALL_DIGITS)
}

/// The text of a value that has no significant digits.
fn special(value: f64) -> Option<&'static str> {
    match value {
        0.0 => Some("0"),
        f64::INFINITY => Some("∞"),
        f64::NEG_INFINITY => Some("-∞"),
        _ if value.is_nan() => Some("undefined"),
        _ => None,
    }
}

fn reads_as_zero(text: &str) -> bool {
    text.bytes().all(|character| b"-0.".contains(&character))
}

/// The power of ten of the first digit of `value`, and 0 if it has none.
fn exponent(value: f64) -> i32 {
    let text = format!("{value:e}");
    text.split_once('e').and_then(|(_, exponent)| exponent.parse().ok()).unwrap_or(0)
}

/// `value` × 10^`power`, with the same decimal digits.
fn shifted(value: f64, power: i32) -> f64 {
    format!("{value}e{power}").parse().unwrap_or(value)
}
