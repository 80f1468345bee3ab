//! Init and the final XOR, once the generator is known.
//!
//! A frame of k data bits leaves the remainder init·x^k + xorout. Adding the remainders of two
//! lengths cancels xorout, and leaves an equation for init that is linear in its bits.

use bitbench_algebra::Basis;
use bitbench_bits::sorting;

use super::Frames;
use crate::Model;

/// At most 2 to this power of the inits that fit are searched for one of all 0s or all 1s.
const MAX_FREE_BITS: usize = 8;

/// A CRC that fits the frames, and what they leave open about it.
pub(super) struct Fitted {
    pub(super) model: Model,
    pub(super) notes: Vec<String>,
}

/// What the frames of one length leave when they are divided.
struct Length {
    /// x to the power of the length, modulo the generator.
    shift: u128,
    remainder: u128,
    /// How many frames leave that remainder.
    votes: usize,
}

/// The inits that are still possible: one of them, plus any sum of the `free` values.
#[derive(Clone)]
struct Inits {
    particular: u128,
    free: Vec<u128>,
}

/// The `division` with each pair of constants that is worth offering.
///
/// Any frame of a second length can be made to fit, even a damaged one, by some strange init. So
/// where a plain init fits all but the misfits, it is offered too, and the evidence decides.
pub(super) fn fit(frames: &Frames, division: Model) -> Vec<Fitted> {
    let Some(mut lengths) = lengths(frames, &division) else { return Vec::new() };
    let needed = frames.samples.len().saturating_sub(frames.misfits);
    let mut fits: Vec<Fitted> = Vec::new();
    // A length whose only frame is bad misleads the others if it comes early, so each may go last.
    for _ in 0..lengths.len().min(2 * frames.misfits + 1) {
        fits.extend(narrow(&division, Inits::all(division.width), &lengths, needed));
        if !fits.is_empty() {
            break;
        }
        lengths.rotate_left(1);
    }
    if !fits.iter().any(|fitted| is_usual(&division, fitted.model.init)) {
        for init in [0, division.mask()] {
            let only = Inits { particular: init, free: Vec::new() };
            fits.extend(narrow(&division, only, &lengths, needed));
        }
    }
    fits
}

/// Narrows `inits` by each length that agrees with those before it. The fit needs so many votes.
fn narrow(division: &Model, mut inits: Inits, lengths: &[Length], needed: usize) -> Option<Fitted> {
    let anchor = lengths.first()?;
    let mut agreeing = Vec::new();
    for length in lengths {
        let factor = anchor.shift ^ length.shift;
        if let Some(fewer) = inits.given(division, factor, anchor.remainder ^ length.remainder) {
            inits = fewer;
            agreeing.push(length.votes);
        }
    }
    if agreeing.iter().sum::<usize>() < needed {
        return None;
    }
    let model = plainest(division, &inits, anchor)?;
    let mut notes = Vec::from_iter(ambiguity(&model, &inits, &agreeing));
    // With no final XOR, init·shift is the whole remainder.
    if model.xorout != 0
        && let Some(without) = inits.given(division, anchor.shift, anchor.remainder)
    {
        let init = without.particular;
        notes.push(format!("The form with no final XOR fits as well: init={init:#x},xorout=0x0."));
    }
    Some(Fitted { model, notes })
}

fn is_usual(division: &Model, constant: u128) -> bool {
    constant == 0 || constant == division.mask()
}

/// The bits that it takes to describe a model's init and xorout: all 0s, all 1s, or spelled out.
pub(super) fn cost(model: &Model) -> f64 {
    let each = |value: u128| {
        let spelled = if is_usual(model, value) { 0 } else { model.width };
        3f64.log2() + spelled as f64
    };
    each(model.init) + each(model.xorout)
}

/// The commonest remainder at each length, best attested first.
fn lengths(frames: &Frames, division: &Model) -> Option<Vec<Length>> {
    let generator = division.generator();
    let mut lengths = Vec::new();
    for group in frames.samples.chunk_by(|one, other| one.input.len() == other.input.len()) {
        let mut remainders = Vec::new();
        for sample in group {
            remainders
                .push((&frames.polynomial(&sample.input, sample.check) % &generator).to_u128()?);
        }
        sorting::sort(&mut remainders);
        let commonest =
            remainders.chunk_by(|one, other| one == other).max_by_key(|run| run.len())?;
        lengths.push(Length {
            shift: generator.power_of_x(group[0].input.len() as u128).to_u128()?,
            remainder: commonest[0],
            votes: commonest.len(),
        });
    }
    sorting::sort_by_key(&mut lengths, |length| std::cmp::Reverse(length.votes));
    Some(lengths)
}

/// The product modulo the generator, by Horner's rule: a clock with no input multiplies by x.
fn multiply(division: &Model, one: u128, other: u128) -> u128 {
    let mut product = 0;
    for power in (0..division.width).rev() {
        product = division.clock(product, false);
        if other >> power & 1 == 1 {
            product ^= one;
        }
    }
    product
}

impl Inits {
    fn all(width: usize) -> Self {
        Self { particular: 0, free: (0..width).map(|power| 1 << power).collect() }
    }

    /// The inits among these for which init·`factor` = `target`, if there are any.
    ///
    /// This is Gaussian elimination on the products of the free values with `factor`. The sums of
    /// free values whose product is zero stay free. It takes the square of the width in steps.
    fn given(&self, division: &Model, factor: u128, target: u128) -> Option<Self> {
        let mut products = Basis::new(u128::BITS as usize);
        let mut free = Vec::new();
        for &value in &self.free {
            let mut row = Row::new(multiply(division, value, factor), value);
            if !products.insert(&mut row.limbs) {
                free.push(row.value());
            }
        }
        let error = multiply(division, self.particular, factor) ^ target;
        let mut row = Row::new(error, self.particular);
        if !products.reduce_to_zero(&mut row.limbs) {
            return None;
        }
        Some(Self { particular: row.value(), free })
    }

    fn contains(&self, division: &Model, init: u128) -> bool {
        self.given(division, 1, init).is_some()
    }

    /// The init that has the free values which the bits of `selection` pick.
    fn pick(&self, selection: usize) -> u128 {
        let picked =
            (0..self.free.len().min(MAX_FREE_BITS)).filter(|bit| selection >> bit & 1 == 1);
        picked.fold(self.particular, |init, bit| init ^ self.free[bit])
    }
}

/// A row of the augmented matrix: a product, and then the value of init that gives it.
struct Row {
    limbs: [u64; 4],
}

impl Row {
    fn new(product: u128, value: u128) -> Self {
        Self { limbs: [product as u64, (product >> 64) as u64, value as u64, (value >> 64) as u64] }
    }

    fn value(&self) -> u128 {
        u128::from(self.limbs[3]) << 64 | u128::from(self.limbs[2])
    }
}

/// The simplest pair of init and xorout that fits. A designer would choose all 0s or all 1s.
fn plainest(division: &Model, inits: &Inits, anchor: &Length) -> Option<Model> {
    let usual = [0, division.mask()].into_iter().filter(|&init| inits.contains(division, init));
    let others =
        (0..1 << inits.free.len().min(MAX_FREE_BITS)).map(|selection| inits.pick(selection));
    let model = |init| {
        let register = anchor.remainder ^ multiply(division, init, anchor.shift);
        Model { init, xorout: division.finish(register), ..*division }
    };
    usual.chain(others).map(model).min_by(|one, other| cost(one).total_cmp(&cost(other)))
}

/// What the frames leave open about init and xorout, given the `votes` of each length that fits.
fn ambiguity(division: &Model, inits: &Inits, votes: &[usize]) -> Option<String> {
    if votes.len() == 2 && votes.contains(&1) && !is_usual(division, division.init) {
        return Some(
            "Init rests on the one frame that has another length, and a damaged frame would fit \
             as well. A second such frame would confirm it."
                .into(),
        );
    }
    if votes.len() == 1 {
        return Some(
            "The frames that fit have one length, so init and the final XOR cannot be told apart, and \
             this pair may fail at other lengths. A frame of another length would settle it."
                .into(),
        );
    }
    if inits.free.is_empty() {
        return None;
    }
    // An init that x⁸ leaves as it is acts like a final XOR on every message of whole bytes.
    let by_a_byte = division.generator().power_of_x(8).to_u128()? ^ 1;
    let always_free = Inits::all(division.width).given(division, by_a_byte, 0)?.free.len();
    Some(if inits.free.len() > always_free {
        "At these lengths init and the final XOR cannot be told apart fully. A frame one byte \
         longer or shorter than another would settle it."
            .into()
    } else {
        format!(
            "{} pairs of init and final XOR give the same check on every message of whole bytes. \
             No frame can tell them apart, and any of them works.",
            1u128 << inits.free.len()
        )
    })
}
