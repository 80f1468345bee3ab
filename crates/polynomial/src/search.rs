//! What the searches for a BCH and for a Reed-Solomon code share.
//!
//! The XOR of two stored pages cancels their padding and any constant, and leaves a codeword. Two
//! such codewords have the generator's roots in common, and hardly any others. Those roots are
//! consecutive powers of one element, and that run names the code.

use bitbench_bits::{Bits, sorting};
use bitbench_registry::{Coder, Solution, Spec};

use crate::stored::{ERASED, MAX_PAD, erased_constant, in_hex, inverted};
use crate::{PAD, REVERSE, Reversal, XOROUT};

/// Each reversal, with its setting and the bits that it costs to choose it.
const REVERSALS: [(Reversal, Option<&str>, f64); 4] = [
    (Reversal::None, None, 0.6),
    (Reversal::Bits, Some("bits"), 2.1),
    (Reversal::Nibbles, Some("nibbles"), 4.0),
    (Reversal::Both, Some("both"), 5.0),
];

/// The most groups of three frames that are tried, in case one is damaged.
const MAX_GROUPS: usize = 3;

/// Frames of more bits than this get one group, since the time is quadratic in their length.
const LONG_FRAME: usize = 20_000;

/// The longest frame: 65535 bits of a binary code, and padding.
const MAX_FRAME: usize = 65_535 + MAX_PAD;

/// Two words that are codewords with zeros after them, if the frames have a code and this guess at
/// their stored form is right.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pair {
    /// The words, with the reversal undone.
    pub words: [Bits; 2],
    /// The zeros that end both words. The padding is at most this long.
    pub zeros: usize,
    reverse: Option<&'static str>,
    cost: f64,
}

/// The pairs that are worth trying for these different `frames`.
pub fn pairs(frames: &[Bits]) -> Vec<Pair> {
    let mut frames: Vec<&Bits> = frames.iter().filter(|frame| frame.len() <= MAX_FRAME).collect();
    sorting::sort_by_key(&mut frames, |frame| frame.len());
    let by_length = frames.chunk_by(|one, other| one.len() == other.len());
    let Some(alike) = by_length.max_by_key(|group| group.len()) else { return Vec::new() };

    let mut stored = Vec::new();
    if alike.len() >= 3 {
        let groups = if alike[0].len() > LONG_FRAME { 1 } else { MAX_GROUPS.min(alike.len() - 2) };
        for group in 0..groups {
            let [first, second, third] =
                [0, 1, 2].map(|place| alike[(3 * group + place) % alike.len()]);
            stored.push([first ^ second, first ^ third]);
        }
    } else {
        // No constant can cancel, so it is taken to be none, or the one that makes all 1s valid.
        for ends in [[0, frames.len() - 1], [1, 2]] {
            let (Some(&one), Some(&other)) = (frames.get(ends[0]), frames.get(ends[1])) else {
                continue;
            };
            stored.push([one.clone(), other.clone()]);
            stored.push([inverted(one), inverted(other)]);
        }
    }

    let mut pairs = Vec::new();
    for stored in stored.iter().filter(|words| words.iter().all(|word| word.weight() > 0)) {
        let is_bytes = stored.iter().all(|word| word.len().is_multiple_of(8));
        for (reversal, reverse, cost) in
            REVERSALS.into_iter().take(if is_bytes { REVERSALS.len() } else { 1 })
        {
            let words = stored.each_ref().map(|word| reversal.apply(word));
            let zeros = trailing_zeros(&words[0]).min(trailing_zeros(&words[1])).min(MAX_PAD);
            pairs.push(Pair { words, zeros, reverse, cost });
        }
    }
    pairs
}

fn trailing_zeros(word: &Bits) -> usize {
    word.iter().rev().take_while(|&bit| !bit).count()
}

/// The bits that describe a count from 0 that is usually small. The priors 1/((n + 1)(n + 2)) add up to 1.
pub fn count_cost(count: usize) -> f64 {
    ((count as f64 + 1.0) * (count as f64 + 2.0)).log2()
}

/// The bits that pick a field's polynomial of degree `bits`: a usual one, or any primitive one.
pub fn field_cost(bits: usize, is_usual: bool) -> f64 {
    // Each has m roots among the 2^m elements.
    if is_usual { 2.0 } else { 1.0 + bits as f64 - (bits as f64).log2() }
}

impl Pair {
    /// The most padding, within the [zeros](Self::zeros), that leaves `len` bits a multiple of `unit`.
    pub fn padding(&self, len: usize, unit: usize) -> Option<usize> {
        let least = len % unit;
        Some(least + self.zeros.checked_sub(least)? / unit * unit)
    }

    /// The code `spec`, which costs so many bits, in the stored form of this pair with `pad` bits
    /// of padding. `None` unless one constant makes most of the `frames` its codewords.
    pub fn solution(
        &self,
        mut spec: Spec,
        cost: f64,
        pad: usize,
        frames: &[Bits],
    ) -> Option<Solution> {
        if pad > 0 {
            spec = spec.with(PAD.key, pad);
        }
        if let Some(reverse) = self.reverse {
            spec = spec.with(REVERSE.key, reverse);
        }
        let coder = Coder::from_specs(std::slice::from_ref(&spec)).ok()?;
        let constants: Vec<Bits> =
            frames.iter().filter_map(|frame| constant(&coder, frame)).collect();
        let votes = |constant: &Bits| constants.iter().filter(|&other| other == constant).count();
        let commonest = constants.iter().max_by_key(|&constant| votes(constant))?;
        if 2 * votes(commonest) <= frames.len() {
            return None;
        }

        let erased = coder.block_len().and_then(|len| erased_constant(&*coder, len).ok());
        let mut notes = Vec::new();
        let constant_cost = if commonest.weight() == 0 {
            1.0
        } else if erased.as_ref() == Some(commonest) {
            spec = spec.with(XOROUT.key, ERASED);
            2.0
        } else {
            spec = spec.with(XOROUT.key, in_hex(commonest));
            notes.push(
                "The constant may also stand for bytes that never change in these frames, or for \
                 a pattern that is XORed onto the data too."
                    .into(),
            );
            3.0 + constant_bits(commonest)
        };
        let fitted_bits = cost + self.cost + count_cost(pad / 8) + constant_cost;
        Some(Solution::new(spec.to_string(), fitted_bits, notes))
    }
}

/// The bits that spell `constant`: as it is, or by bytes, where spare bytes of 00 or ff are cheap.
fn constant_bits(constant: &Bits) -> f64 {
    let byte_cost = |&byte: &u8| if byte == 0 || byte == 0xff { 2.0 } else { 9.0 };
    constant.as_bytes().iter().map(byte_cost).sum::<f64>().min(constant.len() as f64)
}

/// How the end of `frame` differs from the check bits and padding that its data should have.
fn constant(coder: &Coder, frame: &Bits) -> Option<Bits> {
    let data_len = coder.data_len(frame.len()).ok()?;
    if coder.block_len().is_some_and(|block_len| block_len != data_len) {
        return None;
    }
    let expected = coder.encode(&frame.slice(0..data_len)).ok()?;
    Some((&expected ^ frame).slice(data_len..frame.len()))
}

/// The roots β^first, β^(first + 1), … of a generator, where β = α^step is primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// The power of β that is the first root.
    pub first: usize,
    /// The power of α that is β.
    pub step: usize,
    /// The number of roots.
    pub len: usize,
}

/// The longest runs of two or more among the `roots`, which are powers of an α of this `order`.
///
/// Each run is there forwards and backwards. It takes about the square of the roots in steps.
pub fn longest_runs(roots: &[usize], order: usize) -> Vec<Run> {
    let mut is_root = vec![false; order];
    for &root in roots {
        is_root[root] = true;
    }
    let mut runs = Vec::new();
    let mut longest = 2;
    for &start in roots {
        for &second in roots {
            let step = (second + order - start) % order;
            // This also leaves out a step of 0, and roots that go all the way round.
            if is_root[(start + order - step) % order] {
                continue;
            }
            let len = (0..).take_while(|index| is_root[(start + index * step) % order]).count();
            if len < longest {
                continue;
            }
            let Some(inverse) = inverse(step, order) else { continue };
            if len > longest {
                runs.clear();
                longest = len;
            }
            runs.push(Run { first: start * inverse % order, step, len });
        }
    }
    runs
}

/// The inverse of `value` modulo `modulus`, by the extended algorithm of Euclid, if it has one.
fn inverse(value: usize, modulus: usize) -> Option<usize> {
    let mut remainders = [modulus as i64, value as i64];
    let mut factors = [0, 1];
    while remainders[1] != 0 {
        let quotient = remainders[0] / remainders[1];
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        factors = [factors[1], factors[0] - quotient * factors[1]];
    }
    if remainders[0] == 1 { Some(factors[0].rem_euclid(modulus as i64) as usize) } else { None }
}

/// Adds `found` to `solutions`, unless it is none or is there already.
pub fn add_new(solutions: &mut Vec<Solution>, found: Option<Solution>) {
    if let Some(found) = found
        && solutions.iter().all(|known| known.scheme != found.scheme)
    {
        solutions.push(found);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_roots_of_ccsds_are_a_run_in_steps_of_eleven() {
        let mut roots: Vec<usize> = (112..144).map(|power| 11 * power % 255).collect();
        roots.push(7);
        let runs = longest_runs(&roots, 255);
        assert!(runs.contains(&Run { first: 112, step: 11, len: 32 }), "{runs:?}");
        assert_eq!(runs.len(), 2);
    }
}
