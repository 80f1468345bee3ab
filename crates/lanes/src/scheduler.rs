//! The lane scheduler: which frame is in which lane, when frames need different numbers of
//! iterations.

use crate::LANES;
use crate::slices::members;

/// A frame that is being decoded, with its lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ActiveFrame {
    /// The lane that it is in.
    pub lane: usize,
    /// Its index in the batch.
    pub frame: usize,
}

impl ActiveFrame {
    /// Whether its lane is one of `lanes`.
    #[inline(always)]
    pub fn is_in(&self, lanes: impl Into<u64>) -> bool {
        lanes.into() >> self.lane & 1 == 1
    }
}

/// Frames that have just been given lanes, and must be loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arrivals<const L: usize = LANES> {
    /// A bit for each lane that has a new frame.
    pub lanes: u64,
    /// The new frame of each lane. Lanes without one repeat a valid index, so that all can be read.
    pub frames: [usize; L],
}

/// Assigns frames to `L` lanes, at most 64. A lane whose frame is done takes the next one, so that
/// a slow frame holds up no other.
///
/// [`decode_in_lanes`](crate::decode_in_lanes) runs a whole batch with it.
#[derive(Clone, Debug)]
pub struct LaneScheduler<const L: usize = LANES> {
    /// The lanes that may be given frames are the first so many.
    lanes: usize,
    /// A bit for each lane that has a frame.
    taken: u64,
    frames: [usize; L],
    /// The iterations that have been counted.
    clock: usize,
    /// For each lane, the value of `clock` when its frame came in.
    admitted_at: [usize; L],
}

impl<const L: usize> Default for LaneScheduler<L> {
    fn default() -> Self {
        Self::with_lanes(L)
    }
}

impl<const L: usize> LaneScheduler<L> {
    /// A scheduler that uses only the first so many `lanes`.
    pub(crate) fn with_lanes(lanes: usize) -> Self {
        const { assert!(L <= 64) };
        assert!((1..=L).contains(&lanes), "{lanes} of {L} lanes");
        Self { lanes, taken: 0, frames: [0; L], clock: 0, admitted_at: [0; L] }
    }

    /// Gives each free lane one of the `waiting` frames, from the end, for as long as they last.
    pub fn admit(&mut self, waiting: &mut Vec<usize>) -> Option<Arrivals<L>> {
        let mut arrivals = Arrivals { lanes: 0, frames: [*waiting.last()?; L] };
        for lane in members(!self.taken, 0..self.lanes) {
            let Some(frame) = waiting.pop() else { break };
            self.frames[lane] = frame;
            self.admitted_at[lane] = self.clock;
            arrivals.lanes |= 1 << lane;
            arrivals.frames[lane] = frame;
        }
        self.taken |= arrivals.lanes;
        if arrivals.lanes == 0 { None } else { Some(arrivals) }
    }

    /// Whether no lane has a frame.
    pub fn is_empty(&self) -> bool {
        self.taken == 0
    }

    /// Notes that every lane has had one more iteration.
    pub fn count_iteration(&mut self) {
        self.clock += 1;
    }

    /// A bit for each lane whose frame has had at least so many `iterations`.
    #[inline]
    pub fn lanes_that_ran(&self, iterations: usize) -> u64 {
        let mut lanes = 0;
        for (lane, admitted_at) in self.admitted_at.iter().enumerate() {
            lanes |= u64::from(self.clock - admitted_at >= iterations) << lane;
        }
        lanes & self.taken
    }

    /// A bit for each lane whose frame has had at least so many `iterations`.
    #[deprecated = "renamed to `lanes_that_ran`"]
    pub fn having_had(&self, iterations: usize) -> u64 {
        self.lanes_that_ran(iterations)
    }

    /// Frees those of `lanes` that are taken, and gives the frames that were in them.
    #[inline]
    pub fn release(&mut self, lanes: u64) -> impl Iterator<Item = ActiveFrame> + '_ {
        let leaving = lanes & self.taken;
        self.taken &= !lanes;
        members(leaving, 0..L).map(|lane| ActiveFrame { lane, frame: self.frames[lane] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_freed_lane_takes_the_next_frame_and_counts_from_zero() {
        let mut scheduler = LaneScheduler::<4>::default();
        let mut waiting = vec![9, 3, 2, 1, 0];
        assert_eq!(
            scheduler.admit(&mut waiting),
            Some(Arrivals { lanes: 0b1111, frames: [0, 1, 2, 3] })
        );
        assert_eq!(scheduler.admit(&mut waiting), None);

        scheduler.count_iteration();
        assert!(scheduler.release(0b0100).eq([ActiveFrame { lane: 2, frame: 2 }]));
        assert_eq!(scheduler.release(0b0100).count(), 0);
        assert_eq!(scheduler.admit(&mut waiting), Some(Arrivals { lanes: 0b0100, frames: [9; 4] }));
        assert_eq!(scheduler.lanes_that_ran(1), 0b1011);
    }
}
