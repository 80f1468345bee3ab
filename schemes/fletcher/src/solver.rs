//! Finding bytes that cancel the sums. They show as a stretch of each frame whose sums are zero.

use std::cmp::Reverse;

use bitbench_bits::{Bits, sorting};
use bitbench_registry::Solution;

use crate::Fletcher;

/// The most bytes at either end that are tried as not covered.
const MAX_UNCOVERED: usize = 16;

/// The last offset that is offered for the check.
const MAX_OFFSET: usize = 64;

/// How many offsets are offered, besides the end.
const OFFERED: usize = 3;

const VARIANTS: [(Fletcher, &str, f64); 2] =
    [(Fletcher::Fletcher16, "fletcher-16", 0.5), (Fletcher::Modulo256, "modulo-256", 2.0)];

/// The schemes with cancelling bytes that most of the `frames` pass.
pub(crate) fn solve(frames: &[Bits]) -> Vec<Solution> {
    let frames: Vec<&[u8]> =
        frames.iter().filter(|frame| frame.len().is_multiple_of(8)).map(Bits::as_bytes).collect();
    let mut solutions = Vec::new();
    for (variant, name, variant_cost) in VARIANTS {
        let Some(Uncovered { skip, trailer }) = uncovered(variant, &frames) else { continue };
        let mut scheme = format!("fletcher:{name},cancel=true");
        for (key, bytes) in [("skip", skip), ("trailer", trailer)] {
            if bytes > 0 {
                scheme += &format!(",{key}={bytes}");
            }
        }
        let cost = variant_cost + count_cost(skip) + count_cost(trailer) + 1.0;
        for offset in likeliest_offsets(&frames, skip, trailer) {
            let place_cost = ((MAX_OFFSET + 1) as f64).log2();
            solutions.push(Solution::new(
                format!("{scheme},at={offset}"),
                cost + place_cost,
                Vec::new(),
            ));
        }
        solutions.push(Solution::new(scheme, cost, Vec::new()));
    }
    solutions
}

/// The bits that describe a small count. The priors 1/((n + 1)(n + 2)) add up to 1.
fn count_cost(count: usize) -> f64 {
    (((count + 1) * (count + 2)) as f64).log2()
}

/// The bytes at the two ends of a frame that the sums leave out.
#[derive(Clone, Copy)]
struct Uncovered {
    skip: usize,
    trailer: usize,
}

/// The fewest uncovered bytes with which the most frames have zero sums, if that is most frames.
fn uncovered(variant: Fletcher, frames: &[&[u8]]) -> Option<Uncovered> {
    let mut votes = [[0; MAX_UNCOVERED + 1]; MAX_UNCOVERED + 1];
    let modulus = variant.modulus();
    for frame in frames {
        let shortest_end = frame.len().saturating_sub(MAX_UNCOVERED);
        let common = variant.feed((0, 0), &frame[..shortest_end]);
        for end in (shortest_end..=frame.len()).rev() {
            let trailer = frame.len() - end;
            let (mut a, mut b) = variant.feed(common, &frame[shortest_end..end]);
            // A stretch needs the two bytes of the check and one of data.
            for skip in 0..(MAX_UNCOVERED + 1).min(end.saturating_sub(2)) {
                votes[skip][trailer] += usize::from((a, b) == (0, 0));
                // The first byte is in A once, and in B once for each byte of the stretch.
                let byte = u64::from(frame[skip]);
                a = (a + modulus - byte) % modulus;
                b = (b + modulus - (end - skip) as u64 * byte % modulus) % modulus;
            }
        }
    }
    let ends = 0..=MAX_UNCOVERED;
    let all =
        ends.clone().flat_map(|skip| ends.clone().map(move |trailer| Uncovered { skip, trailer }));
    let best = all.min_by_key(|it| (Reverse(votes[it.skip][it.trailer]), it.skip + it.trailer))?;
    Some(best).filter(|best| 2 * votes[best.skip][best.trailer] > frames.len())
}

/// Any two covered bytes cancel the others. The likeliest to be the check are those that vary most.
fn likeliest_offsets(frames: &[&[u8]], skip: usize, trailer: usize) -> Vec<usize> {
    let shortest = frames.iter().map(|frame| frame.len()).min().unwrap_or(0);
    let variety = |offset: usize| {
        let mut values: Vec<u8> = frames.iter().map(|frame| frame[offset]).collect();
        sorting::sort(&mut values);
        values.dedup();
        values.len()
    };
    let end = shortest.saturating_sub(trailer + 2).min(MAX_OFFSET + 1);
    let mut offsets: Vec<usize> = (skip..end).collect();
    sorting::sort_by_key(&mut offsets, |&offset| Reverse(variety(offset) + variety(offset + 1)));
    offsets.truncate(OFFERED);
    offsets
}
