//! A comparison of codes: their error rates, a table of them, and resending against correcting.
//!
//! The curves take shape at once, and sharpen for as long as someone watches.

mod schedule;

use std::panic::resume_unwind;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use bitbench_analysis::{Counts, Effort, Errors, Simulation, Study, contenders};
use bitbench_bits::sorting;
use bitbench_channel::Sweep;
use bitbench_job::Job;
use bitbench_link::Costs;
use bitbench_registry::{Coder, Error, Family, codes};
use serde::{Deserialize, Serialize};

use self::schedule::{QUICK_ROUNDS, ROUNDS, Round, Wanted};
use crate::curves::{Curve, Curves};
use crate::numbers::{self, percent};

const SEED: u64 = 1;

/// The bit error rates at which resending and correcting are compared.
pub const RATES: [f64; 10] = [1e-4, 2e-4, 5e-4, 1e-3, 2e-3, 5e-3, 1e-2, 2e-2, 5e-2, 1e-1];

/// The columns of the table of codes.
pub const FACTS: [&str; 6] = ["(n,k)", "k/n", "distance", "2 flips", "4 flips", "burst 8"];

/// How far the points are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// To a million bits each: enough for the shape of a curve.
    Sketch,
    /// To four thousand million bits each, where that may show errors.
    Full,
}

/// What has been measured so far.
#[derive(Clone)]
#[non_exhaustive]
pub struct Findings {
    /// The error rates.
    pub curves: Curves,
    /// For each code so far, a cell for each of [`FACTS`].
    pub facts: Vec<Vec<String>>,
    /// Each way to get data across, with its run at each of [`RATES`] so far.
    pub contenders: Vec<(String, Vec<Costs>)>,
    /// Whether a run has come to its end without being cancelled.
    pub is_done: bool,
    /// Why the run ended early, if it did.
    pub failure: Option<String>,
}

/// The measured part of [`Findings`], which can be serialised and sent to another process.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Snapshot {
    /// For each curve, the counts at each point.
    counts: Vec<Vec<Counts>>,
    facts: Vec<Vec<String>>,
    contenders: Vec<(String, Vec<Costs>)>,
    is_done: bool,
    failure: Option<String>,
}

/// A comparison of codes, which one thread runs while others read its findings.
pub struct Survey {
    findings: Mutex<Findings>,
}

impl Survey {
    /// Compares `codes`, each with the data bits of its frames, at each point of `sweep`.
    pub fn new(codes: &[(Coder, usize)], sweep: Sweep) -> Self {
        let baseline = baseline(codes, &sweep);
        let findings = Findings {
            curves: Curves::new(codes.iter().cloned().chain(baseline), sweep),
            facts: Vec::new(),
            contenders: Vec::new(),
            is_done: false,
            failure: None,
        };
        Self { findings: findings.into() }
    }

    /// What has been measured so far.
    pub fn findings(&self) -> Findings {
        self.lock().clone()
    }

    /// What has been measured so far, for [`restore`](Self::restore).
    pub fn snapshot(&self) -> Snapshot {
        let Findings { curves, facts, contenders, is_done, failure } = self.findings();
        let counts = curves.curves.into_iter().map(|curve| curve.counts).collect();
        Snapshot { counts, facts, contenders, is_done, failure }
    }

    /// Takes over what a survey of the same codes and sweep has measured, to go on from there.
    pub fn restore(&self, snapshot: Snapshot) {
        let mut findings = self.lock();
        for (curve, counts) in findings.curves.curves.iter_mut().zip(snapshot.counts) {
            for (own, restored) in curve.counts.iter_mut().zip(counts) {
                *own = restored;
            }
        }
        findings.facts = snapshot.facts;
        findings.contenders = snapshot.contenders;
        findings.is_done = snapshot.is_done;
        findings.failure = snapshot.failure;
    }

    /// Whether there is nothing left to measure.
    pub fn is_done(&self) -> bool {
        self.lock().is_done
    }

    /// Goes on from what has been found, to `depth` or until `job` is cancelled.
    pub fn run(&self, depth: Depth, job: &Job) {
        let outcome = self.measure(depth, job);
        let mut findings = self.lock();
        findings.is_done = outcome.is_err() || !job.is_cancelled();
        findings.failure = outcome.err().map(|error| error.to_string());
    }

    fn lock(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn measure(&self, depth: Depth, job: &Job) -> Result<(), Error> {
        let curves = self.lock().curves.curves.clone();
        let side_work = || {
            self.tabulate(&curves, job)?;
            self.trade_off(&curves, job)
        };
        let sketch = || {
            self.simulate(&curves, &ROUNDS[..QUICK_ROUNDS], job)?;
            side_work()
        };
        if depth == Depth::Sketch {
            return sketch();
        }
        // For a long code the other work takes many seconds, and the curves must not wait for it.
        thread::scope(|scope| {
            let Ok(beside) = thread::Builder::new().spawn_scoped(scope, side_work) else {
                // With no second thread, as in a browser, the other work follows the first rounds.
                sketch()?;
                return self.simulate(&curves, &ROUNDS[QUICK_ROUNDS..], job);
            };
            let simulated = self.simulate(&curves, &ROUNDS, job);
            simulated.and(beside.join().unwrap_or_else(|panic| resume_unwind(panic)))
        })
    }

    /// Takes all `curves` through the `rounds`. In each, the points that show errors go first.
    fn simulate(&self, curves: &[Curve], rounds: &[u64], job: &Job) -> Result<(), Error> {
        let mut simulations = Vec::new();
        for curve in curves {
            simulations.push(Simulation::new(curve.coder.clone(), curve.data_len, SEED)?);
        }
        for &bits in rounds {
            for wanted in [Wanted::WithErrors, Wanted::All] {
                for (index, simulation) in simulations.iter().enumerate() {
                    let (_, word_len) = simulation.frame_bits();
                    self.deepen(index, simulation, Round { bits, word_len, wanted }, job)?;
                }
            }
        }
        Ok(())
    }

    /// Takes the points of one curve through a `round`, from the noisiest, until one shows no
    /// error.
    fn deepen(
        &self,
        index: usize,
        simulation: &Simulation,
        round: Round,
        job: &Job,
    ) -> Result<(), Error> {
        let sweep = self.lock().curves.sweep.clone();
        let noise = |point: usize| sweep.points[point].1.flip_chance(1.0);
        let mut points: Vec<usize> = (0..sweep.points.len()).collect();
        sorting::sort_by(&mut points, |&one, &other| {
            noise(other).unwrap_or(0.0).total_cmp(&noise(one).unwrap_or(0.0))
        });
        let mut counts = self.lock().curves.curves[index].counts.clone();
        for point in points.into_iter().take_while(|_| !job.is_cancelled()) {
            let (_, channel) = &sweep.points[point];
            let stop = round.stop(&counts, point);
            counts[point] = simulation.run_with(channel, counts[point], stop, job, |counted| {
                self.lock().curves.curves[index].counts[point] = *counted;
            })?;
            if counts[point].frame_errors == 0 && noise(point).is_some() {
                break;
            }
        }
        Ok(())
    }

    fn tabulate(&self, curves: &[Curve], job: &Job) -> Result<(), Error> {
        let known = self.lock().facts.len();
        for curve in curves.iter().skip(known) {
            let facts = facts(curve, job)?;
            if job.is_cancelled() {
                break;
            }
            self.lock().facts.push(facts);
        }
        Ok(())
    }

    fn trade_off(&self, curves: &[Curve], job: &Job) -> Result<(), Error> {
        let coders: Vec<Coder> = curves.iter().map(|curve| curve.coder.clone()).collect();
        let all = contenders(&coders);
        if self.lock().contenders.is_empty() {
            self.lock().contenders =
                all.iter().map(|contender| (contender.name(), Vec::new())).collect();
        }
        for (index, contender) in all.iter().enumerate() {
            let done = self.lock().contenders[index].1.len();
            for &rate in RATES.iter().skip(done) {
                let Some(costs) = contender.run_with(rate, SEED, job)? else { return Ok(()) };
                self.lock().contenders[index].1.push(costs);
            }
        }
        Ok(())
    }
}

/// The registry's plain baseline, where no formula gives the line without a code.
fn baseline(chosen: &[(Coder, usize)], sweep: &Sweep) -> Option<(Coder, usize)> {
    let (_, channel) = sweep.points.first()?;
    if channel.flip_chance(1.0).is_some() {
        return None;
    }
    let mut descriptors = codes().iter().map(|entry| entry.descriptor());
    let plain =
        descriptors.find(|code| code.family == Family::Combine && code.params.is_empty())?;
    let plain = Coder::named(plain.name).ok()?;
    if chosen.iter().any(|(coder, _)| *coder == plain) {
        return None;
    }
    let &(_, data_len) = chosen.first()?;
    let simulation = Simulation::new(plain.clone(), data_len, SEED).ok()?;
    for (_, channel) in &sweep.points {
        simulation.admits(channel).ok()?;
    }
    Some((plain, data_len))
}

/// A cell for each of [`FACTS`].
fn facts(curve: &Curve, job: &Job) -> Result<Vec<String>, Error> {
    let study = Study::new(curve.coder.clone(), curve.data_len)?;
    let protection = study.protection(Effort::MODEST, job);
    let distance = match protection.min_distance() {
        Some(distance) => distance.to_string(),
        None => protection.distance.to_string(),
    };
    let mut cells =
        vec![format!("({},{})", study.n(), study.k()), percent(study.efficiency()), distance];
    for errors in [Errors::Weight(2), Errors::Weight(4), Errors::Burst(8)] {
        cells.push(match study.outcomes_with(errors, Effort::MODEST, job) {
            Ok(Some(outcomes)) => numbers::missed(&outcomes),
            Ok(None) | Err(_) => "-".into(),
        });
    }
    Ok(cells)
}
