//! The layouts that are tried, and what each costs.
//!
//! A layout is a few choices, each with prior probabilities that add up to 1. The priors are
//! judgements of what devices do: leaving out a constant marker is common, and leaving out seven
//! varying bytes is not. They decide which of two explanations is the simpler. The stated chance
//! holds for any priors.

use bitbench_bits::{Bits, sorting};
use bitbench_registry::layout::{Framing, Layout, Position, Written};
use bitbench_registry::{CheckOrder, Sample};

use crate::capture::Capture;

/// The most bytes at either end that are tried as not covered.
pub(crate) const MAX_UNCOVERED: usize = 16;

/// The last offset that is tried for a check within the data.
pub(crate) const MAX_OFFSET: usize = 64;

/// An uncovered `*` or the like may stand between the covered bytes and the check.
const MAX_SEPARATOR_BYTES: usize = 4;

/// No layout is tried that costs more bits than this.
const MAX_COST: f64 = 20.0;

/// The priors of the usual order of a check's bytes, and of the other one.
const ORDER_PRIORS: [f64; 2] = [0.75, 0.25];

const SWAPS: [(Option<usize>, f64); 4] =
    [(None, 0.96), (Some(4), 0.025), (Some(2), 0.012), (Some(8), 0.003)];

const SPELLINGS: [(Written, f64); 3] =
    [(Written::Bytes, 0.8), (Written::Hex, 0.12), (Written::LowerHex, 0.08)];

/// The prior of the frames being characters in one case, beside their being what they seem.
const CHARACTERS_PRIOR: f64 = 0.025;

/// Among characters, no layout is tried that costs more bits than this.
const MAX_CHARACTERS_COST: f64 = 15.0;

/// A layout for checks of one width, which it reads high byte first.
#[derive(Clone)]
pub(crate) struct Placement {
    pub(crate) framing: Framing,
    pub(crate) cost: f64,
}

/// The cost of a choice that has this prior.
pub(crate) fn cost_of(prior: f64) -> f64 {
    -prior.log2()
}

/// The orders that a check of `width` bits may be written in, with their costs.
pub(crate) fn orders(width: usize, usual: CheckOrder) -> Vec<(CheckOrder, f64)> {
    if width <= 8 || !width.is_multiple_of(8) {
        return vec![(usual, 0.0)];
    }
    let other = match usual {
        CheckOrder::HighByteFirst => CheckOrder::LowByteFirst,
        _ => CheckOrder::HighByteFirst,
    };
    vec![(usual, cost_of(ORDER_PRIORS[0])), (other, cost_of(ORDER_PRIORS[1]))]
}

/// The bits of `frame` that enter the check and the check that it has, if the framing fits it.
pub(crate) fn split_frame(framing: &Framing, frame: &Bits) -> Option<Sample> {
    let regions = framing.word_regions(frame.len())?;
    if regions.covered_data().is_empty() {
        return None;
    }
    let check = framing.read(frame, regions.check().start)?;
    let mut input = Bits::new();
    framing.layout.gather(frame, &regions.covered(), &mut input);
    Some(Sample::new(input, check))
}

impl Placement {
    /// The check that `frame` has under this placement.
    pub(crate) fn field(&self, frame: &Bits) -> Option<u128> {
        self.framing.read(frame, self.framing.word_regions(frame.len())?.check().start)
    }

    /// Whether the field is the same all through the sample, and so counts only once.
    pub(crate) fn is_constant(&self, capture: &Capture) -> bool {
        let first = self.field(capture.sample[0]);
        capture.sample.iter().all(|frame| self.field(frame) == first)
    }

    /// An upper bound on the surprisal of the field.
    pub(crate) fn max_surprisal(&self, capture: &Capture) -> f64 {
        let width = self.framing.width;
        if !self.is_constant(capture) {
            return (width * capture.distinct) as f64;
        }
        match self.field(capture.sample[0]) {
            Some(check) if check != 0 && check.count_ones() as usize != width => width as f64,
            _ => 0.0,
        }
    }
}

/// Every placement of a check of `width` bits that the frames have room for, cheapest first.
pub(crate) fn placements(capture: &Capture, width: usize) -> Vec<Placement> {
    let mut all = Vec::new();
    let spellings = match capture.characters {
        Some(case) => vec![(case.written(), CHARACTERS_PRIOR)],
        None => SPELLINGS.to_vec(),
    };
    for (written, prior) in spellings {
        let field_len = written.field_len(width);
        let Some(data_len) = capture.typical_len.checked_sub(field_len) else { continue };
        let field = Field { capture, width, written, bytes: field_len / 8 };
        for (at, place_prior) in positions(data_len, field_len) {
            field.place(at, prior * place_prior, &mut all);
        }
    }
    sorting::sort_by(&mut all, |one, other| one.cost.total_cmp(&other.cost));
    all
}

/// The places for a check, with their priors. One that is not whole bytes is sought only at the end.
fn positions(data_len: usize, field_len: usize) -> Vec<(Position, f64)> {
    let mut positions = vec![(Position::BeforeTrailer, 0.8)];
    if field_len.is_multiple_of(8) {
        positions.push((Position::End, 0.05));
        let offsets = 0..=MAX_OFFSET.min(data_len / 8);
        let priors = normalised(offsets.map(|offset| (offset, 1.0 / (offset + 1) as f64)));
        positions.extend(priors.iter().map(|&(at, prior)| (Position::Byte(at), 0.15 * prior)));
    }
    positions
}

fn normalised(weights: impl Iterator<Item = (usize, f64)>) -> Vec<(usize, f64)> {
    let weights: Vec<_> = weights.collect();
    let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
    weights.into_iter().map(|(choice, weight)| (choice, weight / total)).collect()
}

/// A check of one width and spelling, which is yet to be placed.
struct Field<'a> {
    capture: &'a Capture<'a>,
    width: usize,
    written: Written,
    /// The whole bytes that it takes up.
    bytes: usize,
}

impl Field<'_> {
    /// Adds the placements that have the check `at` one position, which has this `prior`.
    fn place(&self, at: Position, prior: f64, all: &mut Vec<Placement>) {
        let max_cost =
            if self.capture.characters.is_some() { MAX_CHARACTERS_COST } else { MAX_COST };
        let least_prior = (-max_cost).exp2();
        if prior < least_prior {
            return;
        }
        let skips = self.skips(at);
        for (trailer, trailer_prior) in self.trailers(at) {
            let mut placement = self.placement(at, trailer);
            if !self.is_worth_trying(&placement) {
                continue;
            }
            for &(skip, skip_prior) in &skips {
                for (swap, swap_prior) in SWAPS {
                    let prior = prior * trailer_prior * skip_prior * swap_prior;
                    if prior < least_prior {
                        break;
                    }
                    placement.framing.layout.skip = skip;
                    placement.framing.layout.swap = swap;
                    placement.cost = cost_of(prior);
                    let regions = placement.framing.word_regions(self.capture.typical_len);
                    if regions.is_some_and(|regions| !regions.covered_data().is_empty()) {
                        all.push(placement.clone());
                    }
                }
            }
        }
    }

    fn placement(&self, at: Position, trailer: usize) -> Placement {
        let mut layout = Layout::default();
        layout.at = at;
        layout.trailer = trailer;
        layout.written = self.written;
        let mut framing = Framing::plain(self.width, CheckOrder::HighByteFirst);
        framing.layout = layout;
        Placement { framing, cost: 0.0 }
    }

    /// False if the frames have no digits there, or another position says the same.
    fn is_worth_trying(&self, placement: &Placement) -> bool {
        let layout = &placement.framing.layout;
        if let Position::Byte(offset) = layout.at {
            let end = 8 * offset + placement.framing.field_len();
            let is_at_the_end =
                |frame: &Bits| [end, end + 8 * layout.trailer].contains(&frame.len());
            if self.capture.mostly(is_at_the_end) {
                return false;
            }
        }
        self.written == Written::Bytes
            || self.capture.mostly(|frame| placement.field(frame).is_some())
    }

    fn skips(&self, at: Position) -> Vec<(usize, f64)> {
        let before_check = match at {
            Position::Byte(offset) => Some(offset),
            _ => None,
        };
        let is_constant = |offset: usize| match before_check {
            Some(before) if offset >= before => {
                self.capture.is_constant_from_start(offset + self.bytes)
            }
            _ => self.capture.is_constant_from_start(offset),
        };
        let constant = (0..MAX_UNCOVERED).take_while(|&offset| is_constant(offset)).count();
        let weight = |skip: usize| match skip {
            0 => 1.0,
            // A header that ends in the check of what follows it.
            _ if Some(skip) == before_check => 0.5,
            _ if skip <= constant => 0.3 / skip as f64,
            _ => 0.15 / (skip * skip) as f64,
        };
        let long_header = before_check.filter(|&before| before > MAX_UNCOVERED);
        normalised((0..=MAX_UNCOVERED).chain(long_header).map(|skip| (skip, weight(skip))))
    }

    fn trailers(&self, at: Position) -> Vec<(usize, f64)> {
        // At the end, the check comes after the trailer, and without one it is not a new position.
        let (after, sizes) = if at == Position::End {
            (self.bytes, 1..=MAX_SEPARATOR_BYTES)
        } else {
            (0, 0..=MAX_UNCOVERED)
        };
        let is_constant = |offset: &usize| self.capture.is_constant_from_end(after + offset);
        let constant = (0..MAX_UNCOVERED).take_while(is_constant).count();
        let weight = |trailer: usize| match trailer {
            0 => 1.0,
            _ if trailer <= constant => 0.3 / trailer as f64,
            _ => 0.06 / (trailer * trailer) as f64,
        };
        normalised(sizes.map(|trailer| (trailer, weight(trailer))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The stated chance rests on this.
    #[test]
    fn the_priors_add_up_to_at_most_one() {
        let frames = ["$$10AF0", "$$20AF0", "$$31BC0"].map(|text| Bits::from_bytes(text.repeat(4)));
        let capture = Capture::new(&frames).unwrap();
        for width in [5, 8, 16] {
            let all = placements(&capture, width);
            let total: f64 = all.iter().map(|placement| (-placement.cost).exp2()).sum();
            assert!((0.5..=1.0).contains(&total), "{total} for {width} bits");
        }
    }
}
