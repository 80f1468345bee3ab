//! Belief propagation in `f32`, with a frame in each lane. It has the arithmetic and the stopping
//! rule of [`crate::decoder`], so each frame gets the bits that it would get alone.

use std::sync::Arc;

use bitbench_bits::Received;
use bitbench_lanes::slices::Sheet;
use bitbench_lanes::{ActiveFrame, Arrivals, LANES, LaneDecoder, Progress, Row, dispatch};
use fearless_simd::Level;

use crate::decoder::Decoder;
use crate::propagation::{Propagation, Vectors};
use crate::structure::Structure;

pub(crate) struct FloatDecoder {
    code: Arc<Structure>,
    iterations: usize,
    level: Level,
    pub(crate) propagation: Propagation<Row>,
}

impl FloatDecoder {
    /// Gives `None` if `decoder` passes no messages.
    pub(crate) fn new(code: &Arc<Structure>, decoder: Decoder, level: Level) -> Option<Self> {
        let propagation = Propagation::new(&code.graph, decoder.rule()?, decoder.schedule);
        Some(Self { code: code.clone(), iterations: decoder.iterations, level, propagation })
    }
}

impl LaneDecoder<LANES> for FloatDecoder {
    fn max_passes(&self) -> usize {
        self.iterations
    }

    fn load(&mut self, words: &Received, arrivals: &Arrivals) -> u64 {
        dispatch!(self.level, simd => self.propagation.admit(simd, &self.code, words, arrivals));
        0
    }

    fn pass(&mut self, _index: usize, _last: u64) -> Progress {
        let graph = &self.code.graph;
        dispatch!(self.level, simd => self.propagation.iterate(Vectors(simd), graph, |_, _, _| {}));
        Progress::decoded(self.propagation.solved())
    }

    fn write_data(&self, active: ActiveFrame, answers: &mut Sheet) {
        let beliefs = self.propagation.beliefs();
        let data = self.code.data_columns.iter().map(|&bit| beliefs[bit].0[active.lane] < 0.0);
        answers.set(active.frame, data);
    }
}
