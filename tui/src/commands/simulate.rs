//! `bitbench simulate`.

use std::path::PathBuf;

use bitbench_analysis::{Counts, Simulation, Stop};
use bitbench_catalog::{Coder, Param};
use bitbench_channel::Sweep;
use bitbench_report::curves::Curves;
use bitbench_report::export;
use serde_json::{Value, json};

use super::{Answer, Outcome, Output, Progress, retry};
use crate::destination::Destinations;
use crate::failure::Failure;

/// Without `--frames`, a point ends after this many codeword bits at the latest.
const USUAL_BITS: u64 = 1_000_000_000;
const USUAL_ERRORS: u64 = 100;
const MAX_THREADS: i64 = 1024;

/// A count, which may be written `1e6`.
fn count(text: &str) -> Result<u64, String> {
    let checked = Param::integer("count", 1, 1 << 50, "")
        .validate(text)
        .map_err(|error| error.to_string())?;
    checked.parse().map_err(|_| checked)
}

/// A rate that BPSK has at some Eb/N0.
fn bit_error_rate(text: &str) -> Result<f64, String> {
    match text.parse() {
        Ok(rate) if (1e-15..=0.4).contains(&rate) => Ok(rate),
        _ => Err("it must be a number from 1e-15 to 0.4".into()),
    }
}

#[derive(Debug, clap::Args)]
pub(crate) struct Simulate {
    /// The codes or chains to compare
    #[arg(required = true, value_name = "SCHEME")]
    schemes: Vec<String>,
    /// The channel. One value may be a list or a range: bsc:p=0.01,0.001 or awgn:ebn0=0..8,step=0.5
    #[arg(long)]
    channel: String,
    /// The data bits in a frame [default: one block, or 64]
    #[arg(long, value_name = "K")]
    data_bits: Option<usize>,
    /// Stop a point after this many frames; alone, it runs exactly so many [default: 10^9 bits]
    #[arg(long, value_name = "N", value_parser = count)]
    frames: Option<u64>,
    /// Stop a point after this many frame errors [default: 100, unless --frames is given]
    #[arg(long, value_name = "N", value_parser = count)]
    errors: Option<u64>,
    /// On awgn, the bit error rate at which to give the coding gain [default: 1e-4]
    #[arg(long, value_name = "BER", value_parser = bit_error_rate)]
    gain_at: Option<f64>,
    /// The seed of all chance
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// The threads to use; the counts do not depend on it [default: all cores]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
    /// Also write the results as CSV
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Also write a plot as SVG
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
}

impl Simulate {
    fn prepare(&self, scheme: &str, sweep: &Sweep) -> Result<Simulation, Failure> {
        let coder = Coder::named(scheme)?;
        let data_len = self.data_bits.map_or_else(|| coder.default_len(), Ok)?;
        let simulation = Simulation::new(coder.clone(), data_len, self.seed)
            .map_err(|error| Failure::new(format!("{}: {error}", coder.brief())))?;
        for (_, channel) in &sweep.points {
            simulation.admits(channel)?;
        }
        Ok(simulation)
    }

    /// A curve for each of `simulations`, with nothing measured yet.
    fn curves(&self, simulations: &[Simulation], sweep: Sweep) -> Result<Curves, Failure> {
        let codes = simulations.iter().map(|each| (each.coder().clone(), each.frame_bits().0));
        let mut curves = Curves::new(codes, sweep);
        if let Some(ber) = self.gain_at {
            if !curves.is_gaussian() {
                let reason = "--gain-at needs a sweep over Eb/N0, such as --channel awgn:ebn0=0..8";
                return Err(Failure::new(reason));
            }
            curves.gain_ber = ber;
        }
        Ok(curves)
    }

    /// The commands that follow the notes on how the names were read.
    fn retries(&self, simulations: &[Simulation], sweep: &Sweep) -> Vec<String> {
        let mut retries = Vec::new();
        for (scheme, simulation) in self.schemes.iter().zip(simulations) {
            let others = simulation.coder().other_readings();
            let names = others.iter().map(Coder::to_string);
            let usable = names.filter(|name| self.prepare(name, sweep).is_ok());
            retries.extend(retry::with_schemes(scheme, usable));
        }
        retries.truncate(retry::MAX_LINES);
        retries
    }

    /// When each point of `simulation` ends.
    fn stop(&self, simulation: &Simulation) -> Stop {
        let (_, word_len) = simulation.frame_bits();
        let usual_errors = if self.frames.is_some() { u64::MAX } else { USUAL_ERRORS };
        Stop {
            frames: self.frames.unwrap_or(USUAL_BITS.div_ceil(word_len as u64)),
            errors: self.errors.unwrap_or(usual_errors),
        }
    }

    /// Runs every point, until the user interrupts.
    fn measure(
        &self,
        simulations: &[Simulation],
        curves: &mut Curves,
        progress: &Progress,
    ) -> Result<(), Failure> {
        let points = &curves.sweep.points;
        for (row, (simulation, curve)) in simulations.iter().zip(&mut curves.curves).enumerate() {
            let stop = self.stop(simulation);
            for (point, (_, channel)) in points.iter().enumerate() {
                let job = progress.job().part(row, simulations.len()).part(point, points.len());
                if job.is_cancelled() {
                    return Ok(());
                }
                progress.describe(&format!("{} on {channel}", curve.coder));
                curve.counts[point] =
                    simulation.run_with(channel, Counts::default(), stop, &job, |_| {})?;
            }
        }
        Ok(())
    }

    pub(crate) fn run(self, output: &mut Output) -> Outcome {
        let mut destinations = Destinations::default();
        let csv = destinations.admit_any(self.csv.as_deref())?;
        let svg = destinations.admit_any(self.svg.as_deref())?;
        let sweep = Sweep::named(&self.channel)?;
        let simulations = self
            .schemes
            .iter()
            .map(|scheme| self.prepare(scheme, &sweep))
            .collect::<Result<Vec<_>, _>>()?;
        let retries = self.retries(&simulations, &sweep);
        let mut curves = self.curves(&simulations, sweep)?;

        let pool = rayon_core::ThreadPoolBuilder::new()
            .num_threads(self.threads.unwrap_or(0).into())
            .build()
            .map_err(Failure::new)?;
        let progress = Progress::start("Simulating")?;
        pool.install(|| self.measure(&simulations, &mut curves, &progress))?;
        let was_interrupted = progress.job().is_cancelled();
        drop(progress);

        let mut json = json!({
            "seed": self.seed,
            "interrupted": was_interrupted,
            "results": curves.records().collect::<Value>(),
        });
        if curves.is_gaussian() {
            json["gains"] = curves.gain_records().collect();
        }
        retry::add_to(&mut json, &retries);
        let mut page = curves.page();
        if was_interrupted {
            page.notes(["The run was interrupted. These are the counts so far.".into()]);
        }
        // The files are written even if nobody reads the output, and the output even if they fail.
        let printed = if output.is_json {
            output.json(&json)
        } else {
            output.page(&page).and_then(|()| output.offer(&retries))
        };
        let mut outcomes = vec![printed, output.flush()];
        if let Some(destination) = csv {
            outcomes.push(destination.write(&export::csv(&curves)));
        }
        if let Some(destination) = svg {
            let plot = export::svg(&curves).map_err(Failure::new);
            outcomes.push(plot.and_then(|plot| destination.write(&plot)));
        }
        // A closed pipe is no error, so it must not hide one.
        outcomes.retain(|outcome| *outcome != Err(Failure::ClosedPipe));
        for outcome in outcomes {
            outcome?;
        }
        Ok(Answer::Yes)
    }
}
