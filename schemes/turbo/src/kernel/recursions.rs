//! The forward and the backward recursion through a stretch of steps.
//!
//! Each runs as a function of its own, so that its metrics have all the registers.

use bitbench_lanes::is_worth_unrolling;
use fearless_simd::prelude::*;

use super::precision::{Precision, Rule};
use super::section::{Observation, Section};

/// The outputs that a [`Section`] takes, for a register with these taps.
const fn outputs<const CONTENTS: usize>(feedback: usize, generator: usize) -> [u8; CONTENTS] {
    let mut outputs = [0; CONTENTS];
    let mut content = 0;
    while content < CONTENTS {
        let data = (content & feedback).count_ones() % 2;
        let parity = (content & generator).count_ones() % 2;
        outputs[content] = (data << 1 | parity) as u8;
        content += 1;
    }
    outputs
}

/// The encoders in common use. With their tables known when compiling, all metrics stay in
/// registers.
const TEXTBOOK: [u8; 8] = outputs(0b111, 0b101);
const LTE: [u8; 16] = outputs(0b1101, 0b1011);

/// A metric for each state: an array if their number is known when compiling, and else a `Vec`.
pub(super) trait Column<V>: AsRef<[V]> + AsMut<[V]> + Clone {}

impl<V: Clone, const STATES: usize> Column<V> for [V; STATES] {}
impl<V: Clone> Column<V> for Vec<V> {}

/// Steps that follow each other, with the LLRs of their data bits and of their parity bits.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a, V> {
    pub(super) first_step: usize,
    pub(super) data: &'a [V],
    pub(super) parities: &'a [V],
}

impl<V: Copy> Stretch<'_, V> {
    /// Each step, and what is observed at it.
    #[inline(always)]
    fn steps(self) -> impl DoubleEndedIterator<Item = (usize, Observation<V>)> + ExactSizeIterator {
        self.data.iter().zip(self.parities).enumerate().map(
            #[inline(always)]
            move |(offset, (&data, &parity))| {
                (self.first_step + offset, Observation { data, parity })
            },
        )
    }
}

pub(super) trait Recursion<S: Simd, P: Precision>: Sized {
    /// Runs through the stretch. `blank` gives only the type and the length of a column.
    fn through(self, section: Section<S, P, impl Rule<P>>, blank: impl Column<P::Vector<S>>);

    /// Runs through the stretch, on the trellis with these `outputs`.
    fn run<R: Rule<P>>(self, simd: S, outputs: &[u8]) {
        P::vectorize(
            simd,
            #[inline(always)]
            || {
                let zero = SimdBase::splat(simd, P::Number::default());
                if const { R::IS_WORTH_UNROLLING && is_worth_unrolling::<S>() } {
                    if outputs == LTE {
                        return self.through(Section::<S, P, R>::new(simd, &LTE), [zero; 8]);
                    }
                    if outputs == TEXTBOOK {
                        return self.through(Section::<S, P, R>::new(simd, &TEXTBOOK), [zero; 4]);
                    }
                }
                let section = Section::<S, P, R>::new(simd, outputs);
                let blank = vec![zero; section.states()];
                self.through(section, blank);
            },
        );
    }
}

/// Takes the forward metrics (α) from the start of a stretch to its end.
pub(super) struct Forward<'a, V> {
    pub(super) stretch: Stretch<'a, V>,
    pub(super) alpha: &'a mut [V],
    /// It gets a column before each step, while there is room.
    pub(super) trail: &'a mut [V],
}

impl<S: Simd, P: Precision> Recursion<S, P> for Forward<'_, P::Vector<S>> {
    #[inline(always)]
    fn through(self, section: Section<S, P, impl Rule<P>>, blank: impl Column<P::Vector<S>>) {
        let mut before = blank.clone();
        let mut after = blank;
        before.as_mut().copy_from_slice(self.alpha);
        let mut columns = self.trail.chunks_exact_mut(section.states());
        for (step, observed) in self.stretch.steps() {
            if let Some(column) = columns.next() {
                column.copy_from_slice(before.as_ref());
            }
            section.advance(observed, before.as_ref(), after.as_mut());
            section.renormalise(step + 1, P::FORWARD_PERIOD, after.as_mut());
            std::mem::swap(&mut before, &mut after);
        }
        self.alpha.copy_from_slice(before.as_ref());
    }
}

/// Takes the backward metrics (β) from the end of a stretch to its start.
pub(super) struct Backward<'a, V> {
    pub(super) stretch: Stretch<'a, V>,
    pub(super) beta: &'a mut [V],
    /// The column of α before each step.
    pub(super) trail: &'a [V],
    /// It gets the extrinsic value of each step.
    pub(super) extrinsic: &'a mut [V],
}

impl<S: Simd, P: Precision> Recursion<S, P> for Backward<'_, P::Vector<S>> {
    #[inline(always)]
    fn through(self, section: Section<S, P, impl Rule<P>>, blank: impl Column<P::Vector<S>>) {
        let mut before = blank.clone();
        let mut after = blank;
        after.as_mut().copy_from_slice(self.beta);
        let results = self.trail.chunks_exact(section.states()).zip(self.extrinsic);
        for ((step, observed), (alphas, extrinsic)) in self.stretch.steps().zip(results).rev() {
            *extrinsic = section.retreat(observed, alphas, after.as_ref(), before.as_mut());
            section.renormalise(step, P::BACKWARD_PERIOD, before.as_mut());
            std::mem::swap(&mut before, &mut after);
        }
        self.beta.copy_from_slice(after.as_ref());
    }
}
