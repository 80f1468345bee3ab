//! A sum modulo any number, in binary or in decimal digits.
//!
//! If check = sum + init modulo M, then sum − check leaves the same remainder in every frame. So M
//! divides the differences of those values, and is their greatest common divisor or a part of it.

use bitbench_bits::sorting;
use bitbench_registry::layout::{ReducedSum, Reduction};

use super::{Fitted, Frames, Totals, constant_cost, unreflected_check};
use crate::Sent;
use crate::check::MAX_WIDTH;
use crate::reduced::MAX_MODULUS;

/// The frames that give one greatest common divisor.
const GROUP: usize = 4;

/// The divisor of a group is taken to be at most this many times the modulus.
const MAX_COFACTOR: u64 = 8;

/// How the number is written in the check.
#[derive(Clone, Copy)]
enum Spelling {
    Binary,
    Bcd,
    /// In binary, under high bits that are always these, as in a printable character.
    Under(u64),
}

impl Spelling {
    /// The number that `check` spells, if it spells one.
    fn number(self, check: u64) -> Option<u64> {
        match self {
            Self::Binary => Some(check),
            Self::Under(high) => Some(check ^ high),
            Self::Bcd => {
                let mut number = 0;
                for shift in (0..MAX_WIDTH).step_by(4).rev() {
                    let digit = check >> shift & 0xf;
                    if digit > 9 {
                        return None;
                    }
                    number = 10 * number + digit;
                }
                Some(number)
            }
        }
    }
}

/// All that is guessed before the modulus and init are solved for.
#[derive(Clone, Copy)]
struct Guess {
    /// Has the width of the sum and what is sent.
    model: ReducedSum,
    spelling: Spelling,
    cost: f64,
}

/// The sums with a modulus that fit.
pub(super) fn fit(frames: &Frames) -> Vec<Fitted> {
    if frames.shape.word > MAX_WIDTH / 2 || frames.shape.width > MAX_WIDTH / 2 {
        return Vec::new();
    }
    // The sum may be kept whole, or may first wrap in a variable as wide as the check.
    let sum_widths = [(MAX_WIDTH, 0.3), (frames.shape.width.max(8), 2.5)];
    let mut fits = Vec::new();
    for (spelling, spelling_cost) in spellings(frames) {
        for (sum_width, sum_cost) in sum_widths {
            for (sent, sent_cost) in [(Sent::Sum, 0.5), (Sent::Negation, 2.4)] {
                let mut model = frames.model();
                model.sum.width = sum_width;
                model.sum.sent = sent;
                let guess = Guess { model, spelling, cost: spelling_cost + sum_cost + sent_cost };
                for modulus in guess.moduli(frames) {
                    fits.extend(guess.with_modulus(frames, modulus));
                }
            }
        }
    }
    fits
}

/// The spellings that the checks may have, with their costs.
fn spellings(frames: &Frames) -> Vec<(Spelling, f64)> {
    let mut spellings = vec![(Spelling::Binary, 1.0)];
    let is_bcd = |frame: &Totals| u64::from(Spelling::Bcd.number(frame.check).is_some());
    if frames.shape.width > 4 && frames.constant(is_bcd) == Some(1) {
        spellings.push((Spelling::Bcd, 1.5));
    }
    let first = frames.totals[0].check;
    let changing = frames.totals.iter().fold(1, |bits, frame| bits | (frame.check ^ first));
    let low_bits = changing.ilog2() as usize + 1;
    let high = first >> low_bits << low_bits;
    if high != 0 && frames.shape.width == 8 {
        spellings.push((Spelling::Under(high), 3.0 + 8.0));
    }
    spellings
}

fn gcd(mut one: u64, mut other: u64) -> u64 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one
}

impl Guess {
    /// The number that is congruent to init, if this guess is right about `frame`.
    fn init_term(&self, frame: &Totals) -> Option<i64> {
        let number = self.spelling.number(frame.check)? as i64;
        let sum = (frame.sum as u64 & u64::MAX >> (MAX_WIDTH - self.model.sum.width)) as i64;
        Some(if self.model.sum.sent == Sent::Sum { number - sum } else { -number - sum })
    }

    /// The values that the check has room for.
    fn range(&self) -> u64 {
        match self.spelling {
            Spelling::Bcd => 10u64.pow(self.model.width as u32 / 4),
            _ => 1 << self.model.width,
        }
    }

    /// The moduli that some group of frames allows. A damaged frame spoils only its own group.
    fn moduli(&self, frames: &Frames) -> Vec<u64> {
        let mut moduli = Vec::new();
        if let Spelling::Bcd = self.spelling {
            // Short frames may never reach it.
            moduli.push(self.range());
        }
        for group in frames.totals.chunks(GROUP) {
            let Some(first) = self.init_term(&group[0]) else { continue };
            let mut divisor = 0;
            let mut largest = 1;
            for frame in group {
                divisor =
                    gcd(divisor, self.init_term(frame).map_or(1, |term| term.abs_diff(first)));
                largest = largest.max(self.spelling.number(frame.check).unwrap_or(0));
            }
            let cofactors = (1..=MAX_COFACTOR).take_while(|cofactor| cofactor * largest < divisor);
            for cofactor in cofactors.filter(|&cofactor| divisor.is_multiple_of(cofactor)) {
                moduli.push(divisor / cofactor);
            }
        }
        // A modulus that fills the check in binary is the plain sum.
        let limit = self.range().min(MAX_MODULUS);
        moduli.retain(|&modulus| modulus <= limit && modulus != 1 << self.model.width);
        sorting::sort_by(&mut moduli, |one, other| other.cmp(one));
        moduli.dedup();
        moduli
    }

    /// The model with this `modulus`, if the frames agree on its init.
    fn with_modulus(&self, frames: &Frames, modulus: u64) -> Option<Fitted> {
        let init_of = |frame: &Totals| {
            self.init_term(frame).map_or(modulus, |term| term.rem_euclid(modulus as i64) as u64)
        };
        let mut init = frames.constant(init_of).filter(|&init| init < modulus)?;
        let mut model = self.model;
        if model.sum.sent == Sent::Negation && init == 1 {
            // −(sum + 1) is the complement of the sum.
            model.sum.sent = Sent::Complement;
            init = 0;
        }
        if init != 0 && model.sum.width != MAX_WIDTH {
            return None;
        }
        model.sum.init = init;
        model.reduction = Reduction::Modulo(modulus);
        match self.spelling {
            Spelling::Binary => {}
            Spelling::Bcd => model.is_bcd = true,
            Spelling::Under(high) => model.xorout = high,
        }
        if frames.constant(|frame| unreflected_check(model, frame) ^ frame.check) != Some(0) {
            return None;
        }
        let is_round = model.is_bcd && modulus == self.range();
        let modulus_cost = 1.0 + if is_round { 0.0 } else { (self.range() as f64).log2() };
        let cost = self.cost + modulus_cost + constant_cost(init, modulus as f64);
        let complement_cost = if model.sum.sent == Sent::Complement { 1.0 } else { 0.0 };
        Some(Fitted { model, cost: cost + complement_cost })
    }
}
