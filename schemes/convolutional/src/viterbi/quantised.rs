//! The fast forward pass, on path metrics of one byte that saturate at 255.
//!
//! Only paths far behind the best get there. On hard bits none does, and the pass then decides
//! exactly as the plain one. Soft values are [quantised](super::scale) first.

use std::array::from_fn;
use std::ops::Range;
use std::sync::LazyLock;

use bitbench_bits::{Bits, Received};
use bitbench_trellis::{Start, fill_branch_metrics};
use fearless_simd::Level;

use super::decisions::{Decisions, record};
use super::scale::{self, Fit};
use super::{ForwardPass, best_path, intra_frame};
use crate::machine::Machine;

/// The steps between two renormalisations, which subtract the lowest path metric from all.
pub(super) const RENORMALISE_EVERY: usize = 16;

pub(crate) struct Quantised {
    /// The quantised soft value of each bit of the unpunctured stream.
    pub(super) values: Vec<i8>,
    pub(super) metrics: Vec<u8>,
    /// The sum of what renormalisation has subtracted from the metrics.
    pub(super) offset: u64,
    pub(super) decisions: Decisions,
    /// How many soft values were rounded to zero.
    pub(super) zeroed: usize,
    /// The place in the stream of each bit of a punctured word.
    sent_places: Vec<usize>,
    spare_values: Vec<i8>,
    spare_metrics: Vec<u8>,
    level: Level,
}

/// Fills `table` with the branch metric of each combination of outputs, given one step's `values`.
///
/// All 0s contradict the negative values. Turning an output to 1 then adds its value, whatever the
/// sign.
fn branch_metrics(values: &[i8], table: &mut [u8; 256]) {
    table[0] = values.iter().map(|&value| value.min(0).unsigned_abs()).sum();
    fill_branch_metrics(table, values, |metric, &value| {
        [metric, metric.wrapping_add_signed(value)]
    });
}

/// Subtracts the lowest of `metrics` from all of them, and returns it.
fn renormalise(metrics: &mut [u8]) -> u8 {
    let least = metrics.iter().copied().min().unwrap_or(0);
    for metric in metrics {
        *metric -= least;
    }
    least
}

/// For each byte, +1 for each of its 0s and −1 for each of its 1s.
static SIGNS: LazyLock<[[i8; 8]; 256]> =
    LazyLock::new(|| from_fn(|byte| from_fn(|bit| if byte << bit & 0x80 == 0 { 1 } else { -1 })));

/// Replaces `values` with the [confidence](Received::confidence) of each hard bit in `range`.
fn hard_values(words: &Received, range: Range<usize>, values: &mut Vec<i8>) {
    let signs = &*SIGNS;
    let bits = words.bits().slice(range.clone());
    values.resize(8 * bits.as_bytes().len(), 0);
    for (eight, &byte) in values.as_chunks_mut().0.iter_mut().zip(bits.as_bytes()) {
        *eight = signs[usize::from(byte)];
    }
    values.truncate(range.len());
    if let Some(erased) = words.erasures() {
        for index in erased.slice(range).ones() {
            values[index] = 0;
        }
    }
}

impl Quantised {
    /// A pass with no word yet, which uses the vector instructions of `level`.
    pub(crate) fn new(level: Level) -> Self {
        Self {
            values: Vec::new(),
            metrics: Vec::new(),
            offset: 0,
            decisions: Decisions::default(),
            zeroed: 0,
            sent_places: Vec::new(),
            spare_values: Vec::new(),
            spare_metrics: Vec::new(),
            level,
        }
    }

    /// Takes the word in this range of `words`. After a poor fit, the pass is of no use for it.
    pub(crate) fn load(&mut self, machine: &Machine, words: &Received, range: Range<usize>) -> Fit {
        self.values.resize(range.len(), 0);
        self.zeroed = 0;
        if let Some(soft) = words.soft() {
            let unit = scale::unit(machine);
            let (fit, zeroed) = scale::quantise(self.level, &soft[range], unit, &mut self.values);
            if fit == Fit::Poor {
                return Fit::Poor;
            }
            self.zeroed = zeroed;
        } else {
            hard_values(words, range, &mut self.values);
        }
        if machine.is_punctured() {
            self.depuncture(machine);
        }
        Fit::Close
    }

    /// Puts a zero, which favours neither bit, in the place of each output that was not sent.
    fn depuncture(&mut self, machine: &Machine) {
        let steps = machine.steps_within(self.values.len());
        if self.sent_places.len() != self.values.len() {
            self.sent_places = machine.sent_places(steps);
        }
        std::mem::swap(&mut self.values, &mut self.spare_values);
        self.values.clear();
        self.values.resize(steps * machine.width(), 0);
        let stream = &mut self.values[..];
        for (&place, &value) in self.sent_places.iter().zip(&self.spare_values) {
            stream[place] = value;
        }
    }

    /// Decodes again if `inputs` may have won only because values were quantised to zero.
    ///
    /// A path that contradicts nothing can tie with others that differ from it only in such values,
    /// however faint the noise. Giving those their signs back makes a noiseless word come out right.
    pub(crate) fn break_ties(
        &mut self,
        machine: &Machine,
        words: &Received,
        range: Range<usize>,
        inputs: &mut Bits,
    ) {
        // A pass ends by renormalising, so the offset is the metric of the best path.
        if self.zeroed == 0 || self.offset > 0 {
            return;
        }
        let Some(soft) = words.soft() else { return };
        let places = self.values.iter_mut().zip(machine.pattern()).filter(|(_, is_kept)| *is_kept);
        for ((value, _), &soft) in places.zip(&soft[range]) {
            if *value == 0 && soft != 0.0 {
                *value = if soft < 0.0 { -1 } else { 1 };
            }
        }
        best_path(machine, self, inputs);
    }

    fn prepare(&mut self, machine: &Machine, start: Start) {
        self.metrics.resize(machine.states(), 0);
        start.initialise(&mut self.metrics, 0, u8::MAX);
        self.offset = 0;
        self.decisions.resize(machine.states(), self.values.len() / machine.width());
    }

    /// Add, compare and select, for each state at each step.
    fn run_scalar(&mut self, machine: &Machine) {
        let states = machine.states();
        let outputs = machine.trellis.outputs();
        let steps = self.decisions.steps();
        let mut table = [0; 256];
        self.spare_metrics.resize(states, 0);
        let values_by_step = self.values.chunks_exact(machine.width());
        for (step, (row, values)) in self.decisions.rows().zip(values_by_step).enumerate() {
            branch_metrics(values, &mut table);
            let through = |register: usize| {
                let branch_metric = table[usize::from(outputs[register])];
                self.metrics[register >> 1].saturating_add(branch_metric)
            };
            row.fill(0);
            for (state, next) in self.spare_metrics.iter_mut().enumerate() {
                let low = through(state);
                let high = through(state + states);
                *next = low.min(high);
                record(row, state, states, u32::from(high < low));
            }
            std::mem::swap(&mut self.metrics, &mut self.spare_metrics);
            if (step + 1).is_multiple_of(RENORMALISE_EVERY) || step + 1 == steps {
                self.offset += u64::from(renormalise(&mut self.metrics));
            }
        }
    }

    /// Runs the passes over several words of one length.
    pub(crate) fn run_together(passes: &mut [Self], machine: &Machine, start: Start) {
        for pass in passes.iter_mut() {
            pass.prepare(machine, start);
        }
        if intra_frame::suits(machine) {
            return intra_frame::run(passes[0].level, machine, passes);
        }
        for pass in passes.iter_mut() {
            pass.run_scalar(machine);
        }
    }
}

impl ForwardPass for Quantised {
    fn run(&mut self, machine: &Machine, start: Start) {
        Self::run_together(std::slice::from_mut(self), machine, start);
    }

    fn path_metric(&self, state: usize) -> f64 {
        (self.offset + u64::from(self.metrics[state])) as f64
    }

    fn steps(&self) -> usize {
        self.decisions.steps()
    }

    fn trace_back(&self, state: usize, inputs: &mut Bits) -> usize {
        self.decisions.trace_back(state, inputs)
    }
}

#[cfg(test)]
mod tests {
    use bitbench_channel::Random;
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::super::exact;
    use super::*;
    use crate::machine::{Input, MAX_LENGTH};
    use crate::{Tail, Taps};

    fn loaded(level: Level, machine: &Machine, word: &Received) -> Quantised {
        let mut pass = Quantised::new(level);
        assert_eq!(pass.load(machine, word, 0..word.len()), Fit::Close);
        pass
    }

    fn decode(level: Level, machine: &Machine, word: &Received) -> Bits {
        let mut inputs = Bits::new();
        best_path(machine, &mut loaded(level, machine, word), &mut inputs);
        inputs
    }

    /// Holds the passes over `words`, at once and singly, equal to the scalar one on every level.
    fn assert_same_as_scalar(machine: &Machine, words: &[Received; 2]) {
        let scalar = words.each_ref().map(|word| {
            let mut pass = loaded(Level::baseline(), machine, word);
            pass.prepare(machine, Start::At(0));
            pass.run_scalar(machine);
            pass
        });
        for level in bitbench_lanes::levels() {
            let mut pair = words.each_ref().map(|word| loaded(level, machine, word));
            Quantised::run_together(&mut pair, machine, Start::At(0));
            let mut alone = loaded(level, machine, &words[0]);
            alone.run(machine, Start::At(0));
            for (pass, scalar) in pair.iter().chain([&alone]).zip(scalar.iter().cycle()) {
                let case = format!("{} states, {level:?}", machine.states());
                assert!(pass.decisions.words == scalar.decisions.words, "{case}");
                assert!(pass.metrics == scalar.metrics, "{case}");
                assert_eq!(pass.offset, scalar.offset, "{case}");
            }
        }
    }

    #[test]
    fn vectors_make_every_decision_of_the_scalar_pass_up_to_the_longest_register() {
        // Two renormalisations, and a part of a third run.
        const STEPS: usize = 2 * RENORMALISE_EVERY + 7;
        let mut random = Random::new(15, 0);
        for length in 7..=MAX_LENGTH {
            for (width, tail) in [(2, Tail::Zero), (3, Tail::None)] {
                let ends = 1 | 1 << (length - 1);
                let generators: Vec<u32> = (0..width)
                    .map(|_| random.bits(length).value(0, length) as u32 | ends)
                    .collect();
                let inputs = [Input::new(&generators, length)];
                let machine = Machine::new(&inputs, Taps::MsbNewest, tail, None).unwrap();
                let values = (0..STEPS * width).map(|_| random.unit() as f32 - 0.5);
                let soft = Received::from_soft(values.collect());
                let hard = Received::from(random.bits(STEPS * width));

                let mut plain = Bits::new();
                best_path(&machine, &mut exact(&machine, &hard), &mut plain);
                assert_eq!(decode(Level::new(), &machine, &hard), plain, "K = {length}");
                assert_same_as_scalar(&machine, &[soft, hard]);
            }
        }
    }

    proptest! {
        #![proptest_config(bitbench_seeded::cases(100))]

        #[test]
        fn all_levels_agree_and_on_hard_bits_equal_the_plain_pass(
            length in 3..=9usize,
            middles in vec(any::<u32>(), 2..5),
            tail in 0..3usize,
            soft in vec(-9.0..9.0f32, 240..=240),
        ) {
            let generators: Vec<u32> = middles
                .iter()
                .map(|middle| (middle >> (32 - length)) | 1 | (1 << (length - 1)))
                .collect();
            let machine = Machine::new(
                &[Input::new(&generators, length)],
                Taps::MsbNewest,
                [Tail::Zero, Tail::None, Tail::Biting][tail],
                None,
            )
            .unwrap();
            let word = Received::from_soft(soft);
            let hard = word.bits().clone().into();
            let mut plain = Bits::new();
            best_path(&machine, &mut exact(&machine, &hard), &mut plain);
            prop_assert_eq!(&decode(Level::new(), &machine, &hard), &plain);
            assert_same_as_scalar(&machine, &[word, hard]);
        }
    }
}
