//! Letting each scheme solve for a check that is in no list, under the likelier layouts.

use bitbench_bits::sorting;
use bitbench_job::{Cancelled, Job};
use bitbench_registry::layout::{Framing, Position};
use bitbench_registry::{CheckOrder, Depth, Fitter, Sample, Samples, Solution, Spec, codes};

use crate::capture::Capture;
use crate::evidence::{Hypothesis, Scored};
use crate::layouts::{MAX_UNCOVERED, Placement, cost_of, orders, placements, split_frame};
use crate::listed::{self, Listed};
use crate::unsent;

/// The widest check that is solved for.
pub(crate) const MAX_WIDTH: usize = 64;

/// The prior probabilities of the common widths. All the others together have [`OTHER_WIDTHS`].
const WIDTHS: [(usize, f64); 6] =
    [(8, 0.3), (16, 0.3), (32, 0.14), (4, 0.05), (24, 0.04), (64, 0.02)];
const OTHER_WIDTHS: f64 = 0.15;

/// The lengths of an unsent suffix, with their priors. Zeros stand in for its value, which only
/// changes a constant that is solved for anyway.
const SUFFIXES: [(usize, f64); 4] = [(0, 0.94), (1, 0.025), (2, 0.03), (4, 0.005)];

/// Nothing is solved for under a layout and a width that cost more than this together.
const MAX_COST: f64 = 20.0;

/// Up to this cost, rare variants of a check are sought too.
const THOROUGH_COST: f64 = 13.0;

/// Among characters, where every layout costs more, rare variants are sought this much further.
const CHARACTERS_MARGIN: f64 = 2.0;

/// Once there is a convincing match, a wider check is sought only up to this much more cost.
const WIDER_MARGIN: f64 = 6.0;

/// The steps of Euclid's algorithm that one search may take, which is about a third of a second.
const BUDGET: usize = 150_000_000;

/// The steps that may be taken for each case in which the frames are tried as characters.
const CHARACTERS_BUDGET: usize = BUDGET / 10;

/// Frames of more bits than this are too long for that algorithm, whose time is quadratic.
pub(crate) const MAX_EUCLID_BITS: usize = 1 << 15;

/// What a solver that chooses its own layout is charged for that: one of about 64.
const OWN_LAYOUT_COST: f64 = 6.0;

/// The matches that were solved for, and how far the search went.
#[derive(Default)]
pub(crate) struct Solved {
    pub(crate) matches: Vec<Scored>,
    /// The placements that were tried, counting those of each width apart.
    pub(crate) placements: usize,
    /// Whether some were left out because the frames are long.
    pub(crate) is_cut_short: bool,
}

/// Solves under each placement, cheapest first, unless a match that is `known` or found is simpler.
pub(crate) fn solve(capture: &Capture, known: &[Scored], job: &Job) -> Result<Solved, Cancelled> {
    let fitters: Vec<Fitter> =
        codes().iter().filter_map(|entry| entry.descriptor().fitter).collect();
    let queue = queue(capture);
    let budget = if capture.characters.is_some() { CHARACTERS_BUDGET } else { BUDGET };
    let affordable = budget / work_for_each(capture);
    let mut solved = Solved::default();
    let mut siblings_tried: Vec<Framing> = Vec::new();
    for (index, placement) in queue.iter().enumerate() {
        job.check()?;
        job.report(
            index.max(solved.placements * queue.len() / affordable.max(1)) as u64,
            queue.len() as u64,
        );
        if known.iter().chain(&solved.matches).any(|found| dominates(found, placement)) {
            continue;
        }
        if siblings_tried.contains(&placement.framing) {
            continue;
        }
        if solved.placements > affordable {
            solved.is_cut_short = true;
            break;
        }
        solved.placements += 1;
        let mut hypotheses = fit(capture, &fitters, placement);
        if hypotheses.is_empty() {
            continue;
        }
        for sibling in past_constant_bytes(capture, placement) {
            job.check()?;
            if !siblings_tried.contains(&sibling.framing) {
                hypotheses.extend(fit(capture, &fitters, &sibling));
                siblings_tried.push(sibling.framing);
            }
        }
        for hypothesis in hypotheses {
            let Some(found) = hypothesis.score(capture) else { continue };
            let renamed =
                unsent::listed_equivalents(capture, &found, placement.cost - width_cost(placement));
            solved
                .matches
                .extend(renamed.into_iter().filter_map(|equivalent| equivalent.score(capture)));
            solved.matches.push(found);
        }
    }
    Ok(solved)
}

/// What a placement costs beyond its layout: for its width, and for being solved at all.
fn width_cost(placement: &Placement) -> f64 {
    let common = WIDTHS.iter().find(|(width, _)| *width == placement.framing.width);
    let prior = match common {
        Some((_, prior)) => *prior,
        None => OTHER_WIDTHS / (MAX_WIDTH - WIDTHS.len()) as f64,
    };
    cost_of(prior * (1.0 - listed::PRIOR))
}

/// Every width, layout, order and length of suffix that is worth solving under, cheapest first.
fn queue(capture: &Capture) -> Vec<Placement> {
    let mut queue = Vec::new();
    for width in 1..=MAX_WIDTH {
        let orders = orders(width, CheckOrder::HighByteFirst);
        // Either order is as likely, since the check that would have a usual one is not known.
        let order_cost = cost_of(1.0 / orders.len() as f64);
        for placement in placements(capture, width) {
            let cost = placement.cost + width_cost(&placement) + order_cost;
            if cost > MAX_COST {
                break;
            }
            // A rare variant may have no constant that could stand for the byte.
            let is_redundant = cost > THOROUGH_COST && skips_constant_byte(capture, &placement);
            if is_redundant || !is_promising(capture, &placement, cost) {
                continue;
            }
            for (order, _) in &orders {
                for (suffix, prior) in SUFFIXES {
                    let mut variant =
                        Placement { cost: cost + cost_of(prior), ..placement.clone() };
                    variant.framing.order = *order;
                    variant.framing.layout.suffix = vec![0; suffix];
                    if variant.cost <= MAX_COST {
                        queue.push(variant);
                    }
                }
            }
        }
    }
    sorting::sort_by(&mut queue, |one, other| one.cost.total_cmp(&other.cost));
    queue
}

/// Whether the field can have enough surprisal to pay for the placement.
fn is_promising(capture: &Capture, placement: &Placement, cost: f64) -> bool {
    let never_changes = capture.distinct > 1 && placement.is_constant(capture);
    !never_changes && placement.max_surprisal(capture) > cost
}

/// The offset in the frame of the data's byte at `offset`.
fn frame_offset(framing: &Framing, offset: usize) -> usize {
    match framing.layout.at {
        Position::Byte(check) if offset >= check => offset + framing.field_len() / 8,
        _ => offset,
    }
}

/// To cover a constant byte or not only changes a constant, so one of the two is enough to try.
fn skips_constant_byte(capture: &Capture, placement: &Placement) -> bool {
    let layout = &placement.framing.layout;
    let Some(last_skipped) = layout.skip.checked_sub(1) else { return false };
    layout.swap.is_none()
        && capture.is_constant_from_start(frame_offset(&placement.framing, last_skipped))
}

/// The placements that were left out for skipping constant bytes. One may have plainer constants.
fn past_constant_bytes(capture: &Capture, placement: &Placement) -> Vec<Placement> {
    let framing = &placement.framing;
    let is_constant =
        |offset: &usize| capture.is_constant_from_start(frame_offset(framing, *offset));
    let mut siblings = Vec::new();
    let others = placements(capture, framing.width);
    let layout_cost = |skip: usize| {
        let mut layout = framing.layout.clone();
        layout.skip = skip;
        layout.suffix.clear();
        others.iter().find(|other| other.framing.layout == layout).map(|other| other.cost)
    };
    let Some(own_cost) = layout_cost(framing.layout.skip) else { return siblings };
    for offset in (framing.layout.skip..MAX_UNCOVERED).take_while(is_constant) {
        let Some(cost) = layout_cost(offset + 1) else { continue };
        let mut sibling = Placement { cost: placement.cost - own_cost + cost, ..placement.clone() };
        sibling.framing.layout.skip = offset + 1;
        siblings.push(sibling);
    }
    siblings
}

/// About the steps that one placement takes: a greatest common divisor for each attempt to get
/// past the bad frames, or for frames too long for that, a pass over each.
fn work_for_each(capture: &Capture) -> usize {
    let bits = capture.typical_len;
    let passes = capture.sample.len() * (bits + 256) / 4;
    if bits > MAX_EUCLID_BITS {
        return 8 * passes;
    }
    let attempts = match capture.sample_misfits() {
        0 => 1,
        misfits => (misfits + 2).min(7),
    };
    passes + attempts * bits * (16 + bits / 256)
}

/// Whether a match is so good that nothing under `placement` would be preferred to it.
fn dominates(found: &Scored, placement: &Placement) -> bool {
    let margin = if placement.framing.width > found.framing.width { WIDER_MARGIN } else { 0.0 };
    found.is_convincing() && placement.cost > found.cost + margin
}

fn fit(capture: &Capture, fitters: &[Fitter], placement: &Placement) -> Vec<Hypothesis> {
    let framing = &placement.framing;
    let taken: Vec<Sample> =
        capture.sample.iter().filter_map(|frame| split_frame(framing, frame)).collect();
    let unfit = capture.sample.len() - taken.len();
    let Some(misfits) = capture.sample_misfits().checked_sub(unfit) else { return Vec::new() };
    let margin = if capture.characters.is_some() { CHARACTERS_MARGIN } else { 0.0 };
    let depth =
        if placement.cost <= THOROUGH_COST + margin { Depth::Thorough } else { Depth::Usual };
    let samples = Samples::new(framing.width, &taken).with_misfits(misfits).with_depth(depth);
    let cost = placement.cost + cost_of(1.0 / fitters.len() as f64);
    let solutions = fitters.iter().flat_map(|fitter| fitter(&samples));
    solutions.filter_map(|solution| under_layout(solution, framing, cost)).collect()
}

fn under_layout(solution: Solution, framing: &Framing, cost: f64) -> Option<Hypothesis> {
    let bare = Listed::named(solution.scheme.parse().ok()?)?;
    Some(Hypothesis::solved(bare.spec_under(framing), cost + solution.fitted_bits, solution.notes))
}

/// The matches of the schemes that have no fitter, but a solver for whole frames.
pub(crate) fn by_whole_frames(capture: &Capture, job: &Job) -> Result<Vec<Scored>, Cancelled> {
    let frames: Vec<_> = capture.sample.iter().map(|&frame| frame.clone()).collect();
    let descriptors = codes().iter().map(|entry| entry.descriptor());
    let mut matches = Vec::new();
    for descriptor in descriptors.filter(|descriptor| descriptor.fitter.is_none()) {
        job.check()?;
        for solution in (descriptor.solver)(&frames) {
            let Ok(spec) = solution.scheme.parse::<Spec>() else { continue };
            let cost = cost_of(1.0 - listed::PRIOR) + OWN_LAYOUT_COST + solution.fitted_bits;
            matches.extend(Hypothesis::solved(spec, cost, solution.notes).score(capture));
        }
    }
    Ok(matches)
}
