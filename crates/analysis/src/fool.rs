//! A smallest error that gets through: wrong data, and no flag.

use bitbench_bits::{Bits, sorting};
use bitbench_channel::Random;
use bitbench_job::Job;
use bitbench_registry::Verdict;

use crate::budget::Budget;
use crate::columns::Order;
use crate::statistics::choose_roughly;
use crate::study::Sample;
use crate::trials::{Fate, subsets};
use crate::{Effort, Errors, Study};

/// Errors are tried up to this many flips above the least that might get through.
const EXTRA_WEIGHTS: usize = 2;

/// Each weight gets one part in this many of the effort.
const WEIGHT_SHARE: usize = 8;

/// An error that a code lets through.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fooling {
    /// A 1 for each bit to flip.
    pub pattern: Bits,
    /// Whether it is certain that no error of lower weight gets through.
    pub is_smallest: bool,
}

impl Study {
    /// The lightest error found within `effort` that gives wrong data with no flag.
    pub fn fool(&self, effort: Effort) -> Option<Fooling> {
        self.fool_with(effort, &Job::new())
    }

    /// Searches for the [lightest undetected error](Self::fool), as part of a `job`. If that is
    /// cancelled, the result is the lightest that was found so far.
    pub fn fool_with(&self, effort: Effort, job: &Job) -> Option<Fooling> {
        // The way to the nearest codeword gives a first answer. Then lighter errors are tried.
        let lightest = self.lightest(Order::Line, Budget::new(effort, &job.part(0, 2)));
        let mut best = lightest.found.and_then(|difference| self.towards(&difference, job));
        let mut least = if self.claim.bounded {
            lightest.least - self.claim.corrects
        } else {
            self.claim.detects + 1
        };
        let affordable = self.affordable(Budget::new(effort, job)) / WEIGHT_SHARE + 1;
        let first = least;
        for weight in first..=self.n {
            let is_beaten = best.as_ref().is_some_and(|best| best.weight() <= weight);
            if is_beaten || weight > least + EXTRA_WEIGHTS || job.is_cancelled() {
                break;
            }
            let is_complete = choose_roughly(self.n, weight) <= affordable as f64;
            let patterns = if is_complete {
                Box::new(subsets(self.n, weight))
            } else {
                Errors::Weight(weight).drawn(self.n, affordable, Random::new(5, 0))
            };
            match self.first_with(patterns, job, |fate| fate == Fate::Silent).ok()? {
                Some(times) => {
                    let indices = times.into_iter().map(|time| self.index_at(time));
                    best = Some(Bits::with_ones(self.n, indices));
                }
                None if is_complete && weight == least && !job.is_cancelled() => least += 1,
                None => {}
            }
        }
        best.map(|pattern| Fooling { is_smallest: pattern.weight() <= least, pattern })
    }

    /// The least part of the `difference` to another codeword that makes the decoder go wrong.
    ///
    /// The symbols are taken from the lightest up, and their number is found by bisection.
    fn towards(&self, difference: &Bits, job: &Job) -> Option<Bits> {
        let Sample { data, codeword } = self.sample.as_ref()?;
        let unit = self.claim.unit;
        let mut symbols: Vec<(usize, u64)> =
            difference.values(unit).enumerate().filter(|(_, value)| *value != 0).collect();
        sorting::sort_by_key(&mut symbols, |(_, value)| value.count_ones());

        let mut best = None;
        let mut untried = 1..symbols.len() + 1;
        while !untried.is_empty() && !job.is_cancelled() {
            let taken = untried.start.midpoint(untried.end);
            let bits = symbols[..taken].iter().flat_map(|(at, _)| at * unit..(at + 1) * unit);
            let part = Bits::with_ones(self.n, bits.filter(|&index| difference.get(index)));
            let decoded = self.coder.decode(&(codeword ^ &part)).ok()?;
            if Verdict::of(data, &decoded).is_silent() {
                best = Some(part);
                untried.end = taken;
            } else {
                untried.start = taken + 1;
            }
        }
        best
    }
}
