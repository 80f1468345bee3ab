//! How far each point is measured: all again and again, ten times deeper each time.

use bitbench_analysis::{Counts, Stop};

use crate::curves::USUAL_GAIN_BER;

/// The codeword bits that a point has had after each round.
pub(super) const ROUNDS: [u64; 6] =
    [100_000, 1_000_000, 10_000_000, 100_000_000, 1_000_000_000, 4_000_000_000];

/// The rounds of a sketch.
pub(super) const QUICK_ROUNDS: usize = 2;

/// A point with this many frame errors is good enough.
const ENOUGH_ERRORS: u64 = 200;

/// Every point gets this many bits, with errors or not. They take about a second at most.
const CHEAP_BITS: u64 = 100_000_000;

/// A point without errors is given up once it is surely this many times below the rest of its
/// curve.
const CLIFF: f64 = 1000.0;

/// With no error in n frames, the 95% interval ends below this over n: −ln 0.025 = 3.69.
const ERRORS_NOT_RULED_OUT: f64 = 4.0;

/// Which points a pass over the curves takes further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    /// Not those that have been tried and show none. They would take the whole round's bits.
    WithErrors,
    All,
}

/// One pass of one round, for one code.
#[derive(Clone, Copy, Debug)]
pub(super) struct Round {
    pub(super) bits: u64,
    pub(super) word_len: usize,
    pub(super) wanted: Wanted,
}

impl Round {
    /// When to stop at a `point` of a curve that has these `counts` so far.
    pub(super) fn stop(self, counts: &[Counts], point: usize) -> Stop {
        let so_far = counts[point];
        let planned = self.frames_in(self.bits);
        let frames = if so_far.frames == 0 || so_far.frame_errors > 0 {
            planned
        } else if self.wanted == Wanted::WithErrors {
            so_far.frames
        } else {
            planned.min(self.frames_in(CHEAP_BITS).max(frames_to_give_up(counts)))
        };
        Stop { frames, errors: ENOUGH_ERRORS }
    }

    fn frames_in(self, bits: u64) -> u64 {
        bits.div_ceil(self.word_len as u64)
    }
}

/// The frames without an error that show a cliff below the curve with these `counts`, and that also
/// give its coding gain a bound. With no errors anywhere there is nothing to be below, and no
/// limit.
fn frames_to_give_up(counts: &[Counts]) -> u64 {
    let with_errors = counts.iter().filter(|counts| counts.frame_errors > 0);
    let rates = with_errors.map(|counts| counts.frame_errors as f64 / counts.frames as f64);
    let Some(lowest) = rates.reduce(f64::min) else { return u64::MAX };
    (ERRORS_NOT_RULED_OUT / USUAL_GAIN_BER.min(lowest / CLIFF)).round() as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counted(frame_errors: u64, frames: u64) -> Counts {
        let mut counts = Counts::default();
        counts.frames = frames;
        counts.bits = frames;
        counts.frame_errors = frame_errors;
        counts
    }

    fn last_round(word_len: usize, wanted: Wanted) -> Round {
        Round { bits: ROUNDS[ROUNDS.len() - 1], word_len, wanted }
    }

    #[test]
    fn points_with_errors_and_new_ones_go_first() {
        let curve = [counted(5, 1000), counted(0, 1000), counted(0, 0)];
        let frames =
            [0, 1, 2].map(|point| last_round(4000, Wanted::WithErrors).stop(&curve, point).frames);
        assert_eq!(frames, [1_000_000, 1000, 1_000_000]);
    }

    #[test]
    fn the_point_past_a_cliff_is_given_up_once_it_bounds_the_gain() {
        let cliff = [counted(200, 400), counted(0, 4000)];
        let frames = last_round(25_344, Wanted::All).stop(&cliff, 1).frames;
        assert_eq!(frames, 40_000);
        assert!(counted(0, frames).ber().high <= USUAL_GAIN_BER);
    }

    #[test]
    fn a_point_that_is_cheap_or_may_yet_show_errors_is_not() {
        let frames = |word_len, before| {
            last_round(word_len, Wanted::All).stop(&[before, counted(0, 9)], 1).frames
        };
        assert_eq!(frames(10, counted(200, 400)), CHEAP_BITS / 10);
        assert_eq!(frames(1000, counted(20, 100_000)), 4_000_000);
        assert_eq!(frames(1000, counted(0, 100_000)), 4_000_000);
    }
}
