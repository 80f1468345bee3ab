//! Reading a product of polynomials, as an answer is typed.

use bitbench_algebra::Poly;
use bitbench_bits::sorting;
use bitbench_bits::text::SUPERSCRIPTS;

/// The most factors, and the highest degree of one, that an answer can mean.
const MAX_FACTORS: usize = 64;
const MAX_DEGREE: usize = 64;

/// The factors in `(x+1)^2(x^3+x+1)`, `(x + 1)²·(x³ + x + 1)` or `11, 11, 1011`, in ascending order.
pub(crate) fn factors(text: &str) -> Option<Vec<Poly>> {
    let mut factors: Vec<Poly> = Vec::new();
    if !text.contains('(') {
        let is_algebra = text.contains(char::is_alphabetic);
        let is_separator = |next: char| ",;·×*".contains(next) || next == ' ' && !is_algebra;
        for piece in text.split(is_separator).filter(|piece| !piece.trim().is_empty()) {
            factors.push(piece.parse().ok()?);
        }
    } else {
        for piece in text.strip_prefix('(')?.split('(') {
            let (inside, after) = piece.split_once(')')?;
            factors.extend(vec![inside.parse().ok()?; exponent(after)?]);
        }
    }
    let is_sensible = (1..=MAX_FACTORS).contains(&factors.len())
        && factors.iter().all(|factor| factor.degree() <= Some(MAX_DEGREE));
    sorting::sort_by_key(&mut factors, Poly::to_u128);
    if is_sensible { Some(factors) } else { None }
}

/// The power in what stands between two brackets: 1 if that is only a sign for "times".
fn exponent(text: &str) -> Option<usize> {
    let mut digits = String::new();
    for next in text.trim_matches(|next| " ^*·×,".contains(next)).chars() {
        match SUPERSCRIPTS.iter().position(|&raised| raised == next) {
            Some(digit) => digits += &digit.to_string(),
            None => digits.push(next),
        }
    }
    if digits.is_empty() { Some(1) } else { digits.parse().ok().filter(|&it| it <= MAX_FACTORS) }
}

/// Why `typed` is not the `right` factorisation.
pub(crate) fn diagnose(typed: &str, right: &[Poly]) -> Option<String> {
    let product = |all: &[Poly]| all.iter().fold(Poly::from(1), |product, next| &product * next);
    let typed = factors(typed)?;
    if product(&typed) != product(right) {
        return Some(format!("Those factors multiply to {}.", product(&typed)));
    }
    let stray = typed.iter().find(|factor| !right.contains(factor))?;
    Some(format!("The product is right, but {stray} is not irreducible."))
}
