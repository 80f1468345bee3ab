//! The loop that every iterative decoder with a frame in each lane runs.

use bitbench_bits::Received;

use crate::slices::Sheet;
use crate::{ActiveFrame, Arrivals, LaneScheduler};

/// The lanes that a pass has finished, as masks with a bit for each lane.
///
/// The bits of idle lanes are ignored.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    decoded: u64,
    abandoned: u64,
}

impl Progress {
    /// The frames in these `lanes` meet the decoder's stopping rule.
    pub fn decoded(lanes: u64) -> Self {
        Self { decoded: lanes, abandoned: 0 }
    }

    /// The frames in these `lanes`, unless they are decoded, fail before their passes run out.
    #[must_use]
    pub fn abandoning(self, lanes: u64) -> Self {
        Self { abandoned: lanes, ..self }
    }
}

/// An iterative decoder that works on up to `L` frames at once, for [`decode_in_lanes`].
///
/// A *pass* is the work between two tests of the stopping rule: an iteration of an LDPC decoder, or
/// half an iteration of a turbo decoder.
pub trait LaneDecoder<const L: usize> {
    /// The frames that it works on at once, from 1 to `L`. That may depend on the processor, so no
    /// frame's answer may depend on it.
    fn lanes(&self) -> usize {
        L
    }

    /// The passes in one iteration. New frames come in only between iterations.
    fn passes_per_iteration(&self) -> usize {
        1
    }

    /// The number of passes after which a frame has failed. Every frame gets at least one.
    fn max_passes(&self) -> usize;

    /// Starts the lanes of `arrivals` on their frames of `words`, and leaves the others as they
    /// are. Returns the new lanes whose frames this decoder cannot take.
    fn load(&mut self, words: &Received, arrivals: &Arrivals<L>) -> u64;

    /// Runs the pass with this `index` within an iteration, in every lane. For the frames in the
    /// lanes of `last`, no pass follows.
    fn pass(&mut self, index: usize, last: u64) -> Progress;

    /// Writes the current decisions on the data of an `active` frame to `answers`.
    fn write_data(&self, active: ActiveFrame, answers: &mut Sheet);
}

/// Decodes the `waiting` frames of `words`, and refills each lane as soon as its frame is finished.
///
/// Every frame that the decoder takes gets its last decisions in `answers`. Returns the frames that
/// were not decoded: those that it refused or abandoned, and those that ran out of passes.
pub fn decode_in_lanes<const L: usize>(
    decoder: &mut dyn LaneDecoder<L>,
    words: &Received,
    mut waiting: Vec<usize>,
    answers: &mut Sheet,
) -> Vec<usize> {
    // The scheduler takes from the end. In rising order, the processor can fetch the frames ahead.
    waiting.reverse();
    let mut failed = Vec::new();
    let mut scheduler = LaneScheduler::with_lanes(decoder.lanes());
    let passes_before_last = decoder.max_passes().saturating_sub(1);
    while !waiting.is_empty() || !scheduler.is_empty() {
        if let Some(arrivals) = scheduler.admit(&mut waiting) {
            let refused = decoder.load(words, &arrivals);
            failed.extend(scheduler.release(refused).map(|active| active.frame));
        }
        for index in 0..decoder.passes_per_iteration() {
            if scheduler.is_empty() {
                break;
            }
            let last = scheduler.lanes_that_ran(passes_before_last);
            let Progress { decoded, abandoned } = decoder.pass(index, last);
            // The scheduler's clock counts passes here.
            scheduler.count_iteration();
            for active in scheduler.release(decoded | abandoned | last) {
                decoder.write_data(active, answers);
                if !active.is_in(decoded) {
                    failed.push(active.frame);
                }
            }
        }
    }
    failed
}

#[cfg(test)]
mod tests {
    use bitbench_bits::Bits;

    use super::*;
    use crate::slices::members;

    /// Frame f is decoded by f passes. Frame 0 is refused, and frame 6 is abandoned at once.
    #[derive(Default)]
    struct Countdown {
        frames: [usize; 2],
        passes: [usize; 2],
    }

    impl Countdown {
        fn lanes(is_chosen: impl Fn(usize) -> bool) -> u64 {
            u64::from(is_chosen(0)) | u64::from(is_chosen(1)) << 1
        }
    }

    impl LaneDecoder<2> for Countdown {
        fn passes_per_iteration(&self) -> usize {
            2
        }

        fn max_passes(&self) -> usize {
            3
        }

        fn load(&mut self, _words: &Received, arrivals: &Arrivals<2>) -> u64 {
            for lane in members(arrivals.lanes, 0..2) {
                self.frames[lane] = arrivals.frames[lane];
                self.passes[lane] = 0;
            }
            arrivals.lanes & Self::lanes(|lane| self.frames[lane] == 0)
        }

        fn pass(&mut self, _index: usize, _last: u64) -> Progress {
            self.passes = self.passes.map(|passes| passes + 1);
            Progress::decoded(Self::lanes(|lane| self.passes[lane] == self.frames[lane]))
                .abandoning(Self::lanes(|lane| self.frames[lane] == 6))
        }

        /// The data is the number of passes that the frame had, in binary.
        fn write_data(&self, active: ActiveFrame, answers: &mut Sheet) {
            let passes = self.passes[active.lane];
            answers.set(active.frame, [passes & 2 != 0, passes & 1 != 0].into_iter());
        }
    }

    #[test]
    fn each_frame_has_its_own_passes_and_the_failures_are_returned() {
        let mut answers = Sheet::default();
        answers.reset(7, 2);
        let words = Received::default();
        let mut failed =
            decode_in_lanes(&mut Countdown::default(), &words, (0..7).collect(), &mut answers);
        failed.sort_unstable();
        assert_eq!(failed, [0, 4, 5, 6]);
        let mut passes = Bits::new();
        answers.append_to(&mut passes);
        assert_eq!(passes, "00 01 10 11 11 11 01".parse().unwrap());
    }
}
