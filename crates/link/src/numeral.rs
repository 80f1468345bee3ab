//! Reading numbers as problems print them: `1,000`, `1.5e6`, `10^6`, `2 × 10⁸`, `2/3`, `1.5 million`.

use bitbench_bits::substring;
use bitbench_bits::text::{SUPERSCRIPTS, folded};

const WORDS: [(&str, f64); 3] = [("thousand", 1e3), ("million", 1e6), ("billion", 1e9)];

/// The number that `typed` starts with, and its unit without spaces. It is finite and not negative.
pub(crate) fn with_unit(typed: &str) -> Option<(f64, String)> {
    let text = tidied(typed);
    let (mut value, mut rest) = term(&text)?;
    if let Some(factor) = rest.strip_prefix(['x', 'X', '×', '*', '·', '⋅']) {
        // Only a power may follow, so that 0x100 is never a product.
        let (power, after) = power(factor)?;
        value *= power;
        rest = after;
    } else if let Some((divisor, after)) = rest.strip_prefix('/').and_then(term) {
        value /= divisor;
        rest = after;
    }
    // As in "a 64-kbps channel".
    let mut unit = rest.strip_prefix('-').unwrap_or(rest);
    for (word, scale) in WORDS {
        if unit.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)) {
            value *= scale;
            unit = &unit[word.len()..];
        }
    }
    if value.is_finite() && value >= 0.0 { Some((value, unit.into())) } else { None }
}

/// The text `typed` without spaces or brackets, and with `^` before each exponent.
fn tidied(typed: &str) -> String {
    let mut text = String::new();
    let mut is_raised = false;
    for character in substring::replace(&folded(typed), "**", "^").chars() {
        let plain = match SUPERSCRIPTS.iter().position(|&raised| raised == character) {
            Some(digit) => char::from_digit(digit as u32, 10),
            None if character == '⁻' => Some('-'),
            None => None,
        };
        match plain {
            Some(plain) if is_raised => text.push(plain),
            Some(plain) => text.extend(['^', plain]),
            None if character.is_whitespace() || substring::is_one_of(character, "_(){}") => {}
            None => text.push(character),
        }
        is_raised = plain.is_some();
    }
    text
}

fn term(text: &str) -> Option<(f64, &str)> {
    power(text).or_else(|| decimal(text))
}

/// A power of 10 or 2. Any other base is more likely two numbers that have run together.
fn power(text: &str) -> Option<(f64, &str)> {
    let (base, exponent) = text.split_once('^')?;
    let (exponent, rest) = decimal(exponent)?;
    match base {
        "10" => Some((10f64.powf(exponent), rest)),
        "2" => Some((exponent.exp2(), rest)),
        _ => None,
    }
}

/// Digits with an optional sign, point and exponent, and commas between thousands.
fn decimal(text: &str) -> Option<(f64, &str)> {
    let mut end =
        signed_run(text, |next| next.is_ascii_digit() || substring::is_one_of(next, ".,"));
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        end += 1 + signed_run(exponent, |next| next.is_ascii_digit());
    }
    let (number, rest) = text.split_at(end);
    if number.contains(',') && !has_commas_between_thousands(number) {
        return None;
    }
    Some((substring::replace_any(number, ",", "").parse().ok()?, rest))
}

/// The length of an optional sign and the characters after it that are `wanted`.
fn signed_run(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    text.len() - unsigned.trim_start_matches(wanted).len()
}

/// True of `12,500.5`, and false of the decimal commas in `1,5` and `0,500`.
fn has_commas_between_thousands(number: &str) -> bool {
    let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
    let mut groups = whole.split(',');
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3)
        && !fraction.contains(',')
}
