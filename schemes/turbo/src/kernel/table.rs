//! The channel LLRs and the a priori values of the frame in each lane.
//!
//! The LLRs are sorted by what they belong to: the inputs, and each encoder's parity bits. So a
//! decoder's turn brings into the cache only those that it reads.

use std::ops::{Add, IndexMut, Range};

use bitbench_lanes::vectorize;
use fearless_simd::Simd;

use super::recursions::Stretch;
use crate::frame::{Frame, Half};

/// The rows that all new lanes fill in turn, while those rows are in the cache.
const TILE: usize = 16;

/// Where the values of a frame are kept. The *inputs* are the data bits, and then the two tails.
pub(super) struct Layout {
    k: usize,
    inputs: usize,
    /// For each half, the input at each step.
    orders: [Vec<u32>; 2],
    /// For each row of the channel LLRs, its position in the word.
    positions: Vec<u32>,
}

impl Layout {
    pub(super) fn of(frame: &Frame) -> Self {
        let tail_len = frame.trellis.tail_len();
        let inputs = frame.k() + 2 * tail_len;
        let mut positions = vec![0; inputs];
        let mut orders = [Vec::new(), Vec::new()];
        for (half, order) in Half::BOTH.into_iter().zip(&mut orders) {
            for step in 0..frame.steps() {
                let in_tail = step + half.index() * tail_len;
                let input = frame.order(half).get(step).map_or(in_tail, |&bit| bit as usize);
                order.push(input as u32);
                positions[input] = frame.input_index(half, step) as u32;
                positions.push(frame.parity_index(half, step) as u32);
            }
        }
        Self { k: frame.k(), inputs, orders, positions }
    }
}

/// The values of all lanes, in vectors of type `V`.
pub(super) struct Table<V> {
    layout: Layout,
    /// The channel LLRs of the inputs, of the first encoder's parity bits, and of the second's.
    channel: Vec<V>,
    /// For each input, its channel LLR plus the a priori value from the last turn.
    with_priors: Vec<V>,
}

impl<V: Copy> Table<V> {
    pub(super) fn new(layout: Layout, zero: V) -> Self {
        let channel = vec![zero; layout.positions.len()];
        let with_priors = vec![zero; layout.inputs];
        Self { layout, channel, with_priors }
    }

    /// The bits in a word.
    pub(super) fn word_len(&self) -> usize {
        self.channel.len()
    }

    /// Gives each of `lanes` the channel LLRs of one of `words`, which stand end to end.
    pub(super) fn fill_lanes<T: Copy>(&mut self, lanes: &[usize], words: &[T])
    where
        V: IndexMut<usize, Output = T>,
    {
        let n = self.word_len();
        let (tiles, last_rows) = self.channel.as_chunks_mut::<TILE>();
        let (positions, last_positions) = self.layout.positions.as_chunks::<TILE>();
        let fill = |rows: &mut [V], positions: &[u32]| {
            for (index, &lane) in lanes.iter().enumerate() {
                let word = &words[index * n..][..n];
                for (row, &position) in rows.iter_mut().zip(positions) {
                    row[lane] = word[position as usize];
                }
            }
        };
        for (rows, positions) in tiles.iter_mut().zip(positions) {
            fill(rows, positions);
        }
        fill(last_rows, last_positions);
    }

    /// For each input, its channel LLR, and the sum of that and its a priori value.
    #[inline(always)]
    pub(super) fn inputs(&mut self) -> impl Iterator<Item = (&V, &mut V)> {
        self.channel.iter().zip(&mut self.with_priors)
    }

    pub(super) fn view(&mut self, half: Half) -> View<'_, V> {
        let order = &self.layout.orders[half.index()];
        let (inputs, parities) = self.channel.split_at(self.layout.inputs);
        let parities = &parities[half.index() * order.len()..][..order.len()];
        View { half, k: self.layout.k, order, inputs, parities, with_priors: &mut self.with_priors }
    }
}

/// The table in the order of one decoder's steps.
pub(super) struct View<'a, V> {
    half: Half,
    k: usize,
    order: &'a [u32],
    inputs: &'a [V],
    parities: &'a [V],
    with_priors: &'a mut [V],
}

impl<V: Copy + Add<Output = V>> View<'_, V> {
    /// The LLRs at these `steps`. Those of the data bits are gathered in `room`, where need be.
    pub(super) fn observe<'a>(
        &'a self,
        simd: impl Simd,
        steps: Range<usize>,
        room: &'a mut [V],
    ) -> Stretch<'a, V> {
        let data = match self.half {
            Half::First => &self.with_priors[steps.clone()],
            Half::Second => {
                let room = &mut room[..steps.len()];
                let order = &self.order[steps.clone()];
                let with_priors = &*self.with_priors;
                vectorize!(simd, {
                    for (llr, &input) in room.iter_mut().zip(order) {
                        *llr = with_priors[input as usize];
                    }
                });
                room
            }
        };
        Stretch { first_step: steps.start, data, parities: &self.parities[steps] }
    }

    /// The data bits at these `steps`, and their LLRs. A tail is only one decoder's, so nothing is
    /// passed on about it.
    #[inline(always)]
    pub(super) fn data_bits(&mut self, steps: Range<usize>) -> (&[u32], DataBits<'_, V>) {
        let order = &self.order[steps.start.min(self.k)..steps.end.min(self.k)];
        let channel = &self.inputs[..self.k];
        (order, DataBits { channel, with_priors: &mut self.with_priors[..self.k] })
    }
}

/// The LLRs of the data bits, in their own order.
pub(super) struct DataBits<'a, V> {
    channel: &'a [V],
    with_priors: &'a mut [V],
}

impl<V: Copy + Add<Output = V>> DataBits<'_, V> {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.channel.len()
    }

    /// Gives a `bit` a new `prior`, and returns its LLR with the old one.
    #[inline(always)]
    pub(super) fn replace_prior(&mut self, bit: usize, prior: V) -> V {
        std::mem::replace(&mut self.with_priors[bit], self.channel[bit] + prior)
    }
}
