//! The two sweeps of the BCJR algorithm through a frame, with a frame in each lane.
//!
//! The forward metrics (α) of a long frame would not fit the cache. So a first sweep keeps only a
//! checkpoint at the start of each window of steps. The α within a window are computed again just
//! before the backward metrics (β) pass through it, which costs one more forward recursion.

use std::ops::Range;

use bitbench_trellis::Trellis;
use fearless_simd::prelude::*;

use super::precision::{Precision, Rule};
use super::recursions::{Backward, Forward, Recursion};
use super::table::View;

/// A frame with at most this many forward metrics, which take 256 KiB in AVX2, is a single window.
const MAX_WHOLE_ROWS: usize = 1 << 13;

/// The steps in each window of a longer frame. With eight states, their α take 16 KiB in AVX2.
const WINDOW: usize = 64;

/// The decoder of one trellis at one length.
pub(super) struct Sweeps<S: Simd, P: Precision> {
    simd: S,
    /// The outputs that a [`Section`](super::section::Section) takes.
    outputs: Vec<u8>,
    steps: usize,
    window: usize,
    /// The metrics at either end of a frame, where the state is zero.
    terminal: Vec<P::Vector<S>>,
    alpha: Vec<P::Vector<S>>,
    beta: Vec<P::Vector<S>>,
    /// A column of α for the start of each window.
    checkpoints: Vec<P::Vector<S>>,
    /// For each step of the window in hand: a column of α, the data bit's LLR, and its extrinsic
    /// value.
    trail: Vec<P::Vector<S>>,
    data: Vec<P::Vector<S>>,
    extrinsic: Vec<P::Vector<S>>,
}

fn outputs_of(trellis: &Trellis) -> Vec<u8> {
    let mut outputs = vec![0; 2 * trellis.states()];
    for transition in trellis.transitions() {
        outputs[trellis.window(transition, 0)] = trellis.outputs()[transition];
    }
    outputs
}

impl<S: Simd, P: Precision> Sweeps<S, P> {
    pub(super) fn new(simd: S, trellis: &Trellis, steps: usize) -> Self {
        let states = trellis.states();
        let window = if steps * states <= MAX_WHOLE_ROWS { steps } else { WINDOW };
        let zero = SimdBase::splat(simd, P::Number::default());
        let zeros = |len: usize| vec![zero; len];
        let mut terminal = vec![SimdBase::splat(simd, P::UNREACHABLE); states];
        terminal[0] = zero;
        Self {
            simd,
            outputs: outputs_of(trellis),
            steps,
            window,
            terminal,
            alpha: zeros(states),
            beta: zeros(states),
            checkpoints: zeros(steps.div_ceil(window) * states),
            trail: zeros(window * states),
            data: zeros(window),
            extrinsic: zeros(window),
        }
    }

    fn steps_in(&self, window: usize) -> Range<usize> {
        window * self.window..self.steps.min((window + 1) * self.window)
    }

    /// Works out the extrinsic value of every step of `view`, merging paths by the rule `R`.
    ///
    /// `learn` gets the values of one window at a time, with its steps, which are not read again.
    pub(super) fn run<R: Rule<P>>(
        &mut self,
        view: &mut View<P::Vector<S>>,
        mut learn: impl FnMut(&mut View<P::Vector<S>>, Range<usize>, &[P::Vector<S>]),
    ) {
        let states = self.terminal.len();
        let windows = self.steps.div_ceil(self.window);
        self.alpha.copy_from_slice(&self.terminal);
        for window in 0..windows {
            self.checkpoints[window * states..][..states].copy_from_slice(&self.alpha);
            if window + 1 < windows {
                let stretch = view.observe(self.simd, self.steps_in(window), &mut self.data);
                let forward = Forward { stretch, alpha: &mut self.alpha, trail: &mut [] };
                Recursion::<S, P>::run::<R>(forward, self.simd, &self.outputs);
            }
        }
        self.beta.copy_from_slice(&self.terminal);
        for window in (0..windows).rev() {
            let steps = self.steps_in(window);
            let stretch = view.observe(self.simd, steps.clone(), &mut self.data);
            let alpha = &mut self.checkpoints[window * states..][..states];
            let trail = &mut self.trail[..steps.len() * states];
            let extrinsic = &mut self.extrinsic[..steps.len()];
            let forward = Forward { stretch, alpha, trail };
            Recursion::<S, P>::run::<R>(forward, self.simd, &self.outputs);
            let backward = Backward { stretch, beta: &mut self.beta, trail, extrinsic };
            Recursion::<S, P>::run::<R>(backward, self.simd, &self.outputs);
            learn(view, steps, extrinsic);
        }
    }
}
