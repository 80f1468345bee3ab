//! One trellis section of the BCJR algorithm, in vectors.
//!
//! It makes the sums of [`Bcjr`](bitbench_trellis::Bcjr) in the same order, so in floats it gives
//! the same bits. A register's *content* is a state with the entering bit below it. It is also the
//! next state with the leaving bit above it, so it names a transition from either end.

use std::marker::PhantomData;

use fearless_simd::prelude::*;

use super::precision::{Precision, Rule};

/// The log-likelihood ratios (LLRs) of one step's bits.
pub(super) struct Observation<V> {
    pub(super) data: V,
    pub(super) parity: V,
}

pub(super) struct Section<'a, S, P, R> {
    simd: S,
    /// For each content, the data bit and then the parity bit.
    outputs: &'a [u8],
    arithmetic: PhantomData<(P, R)>,
}

impl<'a, S: Simd, P: Precision, R: Rule<P>> Section<'a, S, P, R> {
    #[inline(always)]
    pub(super) fn new(simd: S, outputs: &'a [u8]) -> Self {
        Self { simd, outputs, arithmetic: PhantomData }
    }

    #[inline(always)]
    pub(super) fn states(&self) -> usize {
        self.outputs.len() / 2
    }

    /// Subtracts one of the `metrics` at `time` from all, once in a `period`, to keep them small.
    #[inline(always)]
    pub(super) fn renormalise(&self, time: usize, period: usize, metrics: &mut [P::Vector<S>]) {
        if !time.is_multiple_of(period) {
            return;
        }
        let reference = P::reference(metrics);
        for metric in metrics {
            *metric -= reference;
        }
    }

    /// Computes the forward metrics (α) `after` a step.
    #[inline(always)]
    pub(super) fn advance(
        &self,
        observed: Observation<P::Vector<S>>,
        before: &[P::Vector<S>],
        after: &mut [P::Vector<S>],
    ) {
        let data = P::penalties(observed.data);
        let parity = P::penalties(observed.parity);
        let branch_metrics =
            [data[0] + parity[0], data[0] + parity[1], data[1] + parity[0], data[1] + parity[1]];
        for (low, metric) in after.iter_mut().enumerate() {
            let high = low + self.states();
            let by_low = before[low / 2] + branch_metrics[usize::from(self.outputs[low] & 3)];
            let by_high = before[high / 2] + branch_metrics[usize::from(self.outputs[high] & 3)];
            *metric = R::merged(by_low, by_high);
        }
    }

    /// Computes the backward metrics (β) `before` a step. Returns its data bit's extrinsic value.
    #[inline(always)]
    pub(super) fn retreat(
        &self,
        observed: Observation<P::Vector<S>>,
        alphas: &[P::Vector<S>],
        after: &[P::Vector<S>],
        before: &mut [P::Vector<S>],
    ) -> P::Vector<S> {
        let data = P::penalties(observed.data);
        let parity = P::penalties(observed.parity);
        let last_state = self.states() - 1;
        let mut with_zero = SimdBase::splat(self.simd, P::HIGHEST);
        let mut with_one = with_zero;
        // Over zipped slices, this loop would not unroll where overflows are checked.
        for state in 0..self.states() {
            let zero = 2 * state + usize::from(self.outputs[2 * state] >> 1);
            let one = zero ^ 1;
            let on_zero = parity[usize::from(self.outputs[zero] & 1)] + after[zero & last_state];
            let on_one = parity[usize::from(self.outputs[one] & 1)] + after[one & last_state];
            before[state] = R::merged(on_zero + data[0], on_one + data[1]);
            with_zero = R::merged(with_zero, alphas[state] + on_zero);
            with_one = R::merged(with_one, alphas[state] + on_one);
        }
        with_one - with_zero
    }
}
