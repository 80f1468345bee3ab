//! What a check tells each of its bits, from what the others told it.
//!
//! The sign is the one that makes the check hold. The rules differ in the size.

use super::exponential::{exp_of_minus, minus_ln};
use super::{Lanes, SIGN};

/// Min-sum's largest value. A belief can add up 65,536 of them and stay finite.
const MIN_SUM_LIMIT: f32 = 1e30;

/// Sum-product's largest value. The product of two odds of e^−40 is still a normal `f32`.
const SUM_PRODUCT_LIMIT: f32 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Rule {
    MinSum { scale: f32 },
    SumProduct,
}

impl Rule {
    /// The largest size that the rule works with.
    #[inline(always)]
    pub(super) fn limit(self) -> f32 {
        match self {
            Self::MinSum { .. } => MIN_SUM_LIMIT,
            Self::SumProduct => SUM_PRODUCT_LIMIT,
        }
    }

    /// `value`, held to that size. NaN says nothing, so it is 0.
    #[inline(always)]
    pub(crate) fn limited(self, value: f32) -> f32 {
        if value.is_nan() { 0.0 } else { value.clamp(-self.limit(), self.limit()) }
    }

    /// Sets the message for each of `inputs`. The `scratch` is at least as long as they are.
    #[inline(always)]
    pub(super) fn answer<const L: usize>(
        self,
        inputs: &[Lanes<L>],
        scratch: &mut [Lanes<L>],
        messages: &mut [Lanes<L>],
    ) {
        match self {
            Self::MinSum { scale } => min_sum(scale, inputs, messages),
            Self::SumProduct => sum_product(inputs, &mut scratch[..inputs.len()], messages),
        }
    }
}

// `f32::min` and `max` take care over NaN, which costs them their single instruction.
#[inline(always)]
pub(super) fn smaller(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}

#[inline(always)]
fn larger(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

/// `size` with the sign of the product of all inputs but `input`, given the XOR of all their bits.
#[inline(always)]
fn signed(size: f32, signs: u32, input: f32) -> f32 {
    f32::from_bits(size.to_bits() & !SIGN | (signs ^ input.to_bits()) & SIGN)
}

/// The least of the other sizes is the least of all, except for the bit that has that one. So one
/// pass finds the two least, and a second gives every message.
#[inline(always)]
fn min_sum<const L: usize>(scale: f32, inputs: &[Lanes<L>], messages: &mut [Lanes<L>]) {
    let mut least = [MIN_SUM_LIMIT; L];
    let mut second = [MIN_SUM_LIMIT; L];
    let mut signs = [0; L];
    for input in inputs {
        for lane in 0..L {
            let size = input[lane].abs();
            second[lane] = smaller(second[lane], larger(least[lane], size));
            least[lane] = smaller(least[lane], size);
            signs[lane] ^= input[lane].to_bits();
        }
    }
    for (message, &input) in messages.iter_mut().zip(inputs) {
        let mut answer = [0.0; L];
        for lane in 0..L {
            let size = if input[lane].abs() == least[lane] { second[lane] } else { least[lane] };
            answer[lane] = signed(scale * size, signs[lane], input[lane]);
        }
        *message = answer;
    }
}

/// The odds that the sum of two bits is wrong, from the odds that each one is.
#[inline(always)]
fn combined(one: f32, other: f32) -> f32 {
    (one + other) / (1.0 + one * other)
}

/// The tanh rule, worked in the odds e^−|x| that a sign is wrong, which keep their precision where
/// tanh rounds to 1. A pass from each end combines the bits before and after each one.
#[inline(always)]
fn sum_product<const L: usize>(
    inputs: &[Lanes<L>],
    odds: &mut [Lanes<L>],
    messages: &mut [Lanes<L>],
) {
    let mut signs = [0; L];
    let mut before = [0.0; L];
    for ((message, odds), &input) in messages.iter_mut().zip(&mut *odds).zip(inputs) {
        *message = before;
        let mut own = [0.0; L];
        for lane in 0..L {
            own[lane] = exp_of_minus(smaller(input[lane].abs(), SUM_PRODUCT_LIMIT));
            before[lane] = combined(before[lane], own[lane]);
            signs[lane] ^= input[lane].to_bits();
        }
        *odds = own;
    }
    let least_odds = exp_of_minus(SUM_PRODUCT_LIMIT);
    let mut after = [0.0; L];
    for ((message, &own), &input) in messages.iter_mut().zip(&*odds).zip(inputs).rev() {
        let mut answer = *message;
        for lane in 0..L {
            let others = larger(combined(answer[lane], after[lane]), least_odds);
            answer[lane] = signed(minus_ln(others), signs[lane], input[lane]);
            after[lane] = combined(after[lane], own[lane]);
        }
        *message = answer;
    }
}
