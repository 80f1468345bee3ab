//! Monte Carlo error rates, with the real encoder, channel and decoder on every frame.
//!
//! Frames run in chunks of a fixed size, each with its own random streams, and chunks are counted
//! in their order. So a seed gives the same counts on any number of threads.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use bitbench_bits::{Bits, Received};
use bitbench_channel::{Channel, Framing, Random};
use bitbench_job::Job;
use bitbench_registry::{Batch, Coder, Error};

use crate::memory::Memory;
use crate::{Counts, parallel};

/// About this many codeword bits make a chunk, unless the decoder prefers more frames.
const CHUNK_BITS: usize = 1 << 16;

/// The most chunks for each thread between two reports.
const MAX_WAVE: u64 = 256;

/// Waves grow until one takes this long.
const REPORT_EVERY: Duration = Duration::from_millis(20);

/// In a browser, `Instant::now` panics. Each wave is then one chunk.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// The steps in which the progress of a point is reported.
const PROGRESS_STEPS: u64 = 1000;

/// When one point is done: at whichever comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    /// After exactly this many frames.
    pub frames: u64,
    /// At the end of the chunk that brings the frame errors to this many.
    pub errors: u64,
}

impl Stop {
    /// How much of a point is done, from 0 to 1.
    pub fn progress(&self, counts: &Counts) -> f64 {
        let by_frames = counts.frames as f64 / self.frames as f64;
        let by_errors = counts.frame_errors as f64 / self.errors as f64;
        by_frames.max(by_errors).min(1.0)
    }

    fn is_reached(&self, counts: &Counts) -> bool {
        counts.frames >= self.frames || counts.frame_errors >= self.errors
    }
}

/// One thread's kernel and buffers.
struct Worker {
    batch: Batch,
    data: Bits,
    words: Bits,
    received: Received,
    decoded: Bits,
    flagged: Bits,
}

impl Worker {
    fn new(batch: Batch) -> Self {
        Self {
            batch,
            data: Bits::new(),
            words: Bits::new(),
            received: Received::default(),
            decoded: Bits::new(),
            flagged: Bits::new(),
        }
    }
}

/// One code at one length, ready to run on any channel.
pub struct Simulation {
    coder: Coder,
    framing: Framing,
    k: usize,
    n: usize,
    seed: u64,
    /// The frames in a chunk, once they have been asked for.
    chunk_frames: OnceLock<u64>,
    /// By the index of its thread, so that a worker's tables stay in one core's cache.
    idle: Mutex<HashMap<Option<usize>, Worker>>,
}

impl Simulation {
    /// Frames of `data_len` bits under `coder`, with all chance drawn from `seed`.
    ///
    /// # Errors
    /// If `data_len` is 0, or the code does not take that many bits.
    pub fn new(coder: Coder, data_len: usize, seed: u64) -> Result<Self, Error> {
        Error::unless_at_least("the data", data_len, 1)?;
        Ok(Self {
            framing: Framing::of(&coder, data_len)?,
            n: coder.codeword_len(data_len)?,
            k: data_len,
            coder,
            seed,
            chunk_frames: OnceLock::new(),
            idle: Mutex::default(),
        })
    }

    /// The code.
    pub fn coder(&self) -> &Coder {
        &self.coder
    }

    /// The data bits and the codeword bits of a frame.
    pub fn frame_bits(&self) -> (usize, usize) {
        (self.k, self.n)
    }

    /// Refuses a channel that does not fit the frames.
    ///
    /// # Errors
    /// If they are too short for its burst or its stuck position.
    pub fn admits(&self, channel: &Channel) -> Result<(), Error> {
        channel.open(self.framing.clone(), Random::new(0, 0)).map(drop)
    }

    /// Runs one point on the current rayon pool, going on from `counts` of an earlier call.
    ///
    /// `report` gets the counts now and then, and stops the run early by returning false.
    ///
    /// # Errors
    /// If the channel is not [admitted](Self::admits).
    pub fn run(
        &self,
        channel: &Channel,
        counts: Counts,
        stop: Stop,
        mut report: impl FnMut(&Counts) -> bool,
    ) -> Result<Counts, Error> {
        let job = Job::new();
        self.run_with(channel, counts, stop, &job, |counts| {
            if !report(counts) {
                job.cancel();
            }
        })
    }

    /// [Runs](Self::run) one point as part of a `job`. If that is cancelled, the run ends within a
    /// chunk, and returns the counts so far.
    ///
    /// # Errors
    /// If the channel is not [admitted](Self::admits).
    pub fn run_with(
        &self,
        channel: &Channel,
        mut counts: Counts,
        stop: Stop,
        job: &Job,
        mut observe: impl FnMut(&Counts),
    ) -> Result<Counts, Error> {
        let threads = rayon_core::current_num_threads() as u64;
        let mut chunks_per_thread = 1;
        while !stop.is_reached(&counts) && !job.is_cancelled() {
            let began = HAS_CLOCK.then(Instant::now);
            let frames = (stop.frames - counts.frames)
                .min(chunks_per_thread * threads * self.chunk_frames());
            for chunk in self.wave(channel, counts.frames, frames, job) {
                // What comes after a chunk that was skipped is dropped, so the run can go on later.
                let Some(chunk) = chunk? else { break };
                counts += chunk;
                if stop.is_reached(&counts) {
                    break;
                }
            }
            job.report((stop.progress(&counts) * PROGRESS_STEPS as f64) as u64, PROGRESS_STEPS);
            observe(&counts);
            // The clock sets only how often there is a report, never what is counted.
            if began.is_some_and(|began| began.elapsed() < REPORT_EVERY) {
                chunks_per_thread = MAX_WAVE.min(2 * chunks_per_thread);
            }
        }
        Ok(counts)
    }

    fn chunk_frames(&self) -> u64 {
        *self.chunk_frames.get_or_init(|| {
            let by_size = CHUNK_BITS.div_ceil(self.n);
            let Ok(batch) = self.coder.batch(self.k) else { return by_size as u64 };
            let frames = by_size.next_multiple_of(batch.preferred_frames().max(1));
            // Tables are slow to build, so the first thread to need a worker gets this one.
            self.idle().insert(None, Worker::new(batch));
            frames as u64
        })
    }

    /// Runs the chunks of the next `frames` after those that are `done`, in parallel.
    fn wave(
        &self,
        channel: &Channel,
        done: u64,
        frames: u64,
        job: &Job,
    ) -> Vec<Result<Option<Counts>, Error>> {
        let size = self.chunk_frames();
        let run = |at: usize| {
            if job.is_cancelled() {
                return Ok(None);
            }
            let before = at as u64 * size;
            self.chunk(channel, done + before, size.min(frames - before) as usize).map(Some)
        };
        parallel::map(0..frames.div_ceil(size) as usize, &run)
    }

    fn idle(&self) -> MutexGuard<'_, HashMap<Option<usize>, Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs so many `frames` from the `first`. Its number chooses the streams, so a run that goes
    /// on after a short chunk never meets the same ones again.
    fn chunk(&self, channel: &Channel, first: u64, frames: usize) -> Result<Counts, Error> {
        let thread = rayon_core::current_thread_index();
        let own = self.idle().remove(&thread);
        let mut worker = match own.or_else(|| self.idle().remove(&None)) {
            Some(worker) => worker,
            None => Worker::new(self.coder.batch(self.k)?),
        };
        let Worker { batch, data, words, received, decoded, flagged } = &mut worker;
        Random::new(self.seed, 2 * first).fill(data, frames * self.k);
        batch.encode(data, words);
        let line = channel.open(self.framing.clone(), Random::new(self.seed, 2 * first + 1))?;
        line.for_simulation().carry(words, received);
        batch.decode(received, decoded, flagged);
        *decoded ^= data;
        let memory = Memory::of(channel, self.n, frames, self.chunk_frames());
        let counts = Counts::of_chunk(decoded, flagged, memory);
        self.idle().insert(thread, worker);
        Ok(counts)
    }
}
