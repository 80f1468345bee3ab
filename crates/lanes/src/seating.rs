//! Which frame is in which lane, for decoders whose frames need different numbers of iterations.

use crate::LANES;
use crate::slices::members;

/// A frame that is being decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occupant {
    /// The lane that it is in.
    pub lane: usize,
    /// Its place in the batch.
    pub frame: usize,
}

impl Occupant {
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
    /// A bit for each lane that they have.
    pub lanes: u64,
    /// The frame for each of those lanes. The others repeat one, so that all can be read alike.
    pub frames: [usize; L],
}

/// A lane whose frame is done takes the next, so that a slow frame holds up no other.
///
/// There are `L` lanes, at most 64.
#[derive(Clone, Debug)]
pub struct Seating<const L: usize = LANES> {
    /// A bit for each lane that has a frame.
    taken: u64,
    frames: [usize; L],
    /// The iterations that all have run, and how many they had when each lane was last taken.
    clock: usize,
    since: [usize; L],
}

impl<const L: usize> Default for Seating<L> {
    fn default() -> Self {
        const { assert!(L <= 64) };
        Self { taken: 0, frames: [0; L], clock: 0, since: [0; L] }
    }
}

impl<const L: usize> Seating<L> {
    /// Gives each free lane one of the `waiting` frames, from the end, for as long as they last.
    pub fn admit(&mut self, waiting: &mut Vec<usize>) -> Option<Arrivals<L>> {
        let mut arrivals = Arrivals { lanes: 0, frames: [*waiting.last()?; L] };
        for lane in members(!self.taken, 0..L) {
            let Some(frame) = waiting.pop() else { break };
            self.frames[lane] = frame;
            self.since[lane] = self.clock;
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
    pub fn having_had(&self, iterations: usize) -> u64 {
        let mut lanes = 0;
        for (lane, since) in self.since.iter().enumerate() {
            lanes |= u64::from(self.clock - since >= iterations) << lane;
        }
        lanes & self.taken
    }

    /// Frees those of `lanes` that are taken, and gives the frames that were in them.
    #[inline]
    pub fn release(&mut self, lanes: u64) -> impl Iterator<Item = Occupant> + '_ {
        let leaving = lanes & self.taken;
        self.taken &= !lanes;
        members(leaving, 0..L).map(|lane| Occupant { lane, frame: self.frames[lane] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_freed_lane_takes_the_next_frame_and_counts_from_zero() {
        let mut seating = Seating::<4>::default();
        let mut waiting = vec![9, 3, 2, 1, 0];
        assert_eq!(
            seating.admit(&mut waiting),
            Some(Arrivals { lanes: 0b1111, frames: [0, 1, 2, 3] })
        );
        assert_eq!(seating.admit(&mut waiting), None);

        seating.count_iteration();
        assert!(seating.release(0b0100).eq([Occupant { lane: 2, frame: 2 }]));
        assert_eq!(seating.release(0b0100).count(), 0);
        assert_eq!(seating.admit(&mut waiting), Some(Arrivals { lanes: 0b0100, frames: [9; 4] }));
        assert_eq!(seating.having_had(1), 0b1011);
    }
}
