//! The progress bar and Ctrl-C, for every command that may be slow.

use std::io::Write;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use bitbench_bits::text::printable;
use bitbench_job::Job;
use bitbench_report::Page;
use signal_hook::consts::SIGINT;

use super::bar::Bar;
use crate::failure::Failure;

/// Work that ends sooner than this shows no bar.
const QUIET_TIME: Duration = Duration::from_millis(400);

const REDRAW_EVERY: Duration = Duration::from_millis(100);

/// Where there is no bar, what is known is written once, after this long.
const KNOWN_AFTER: Duration = Duration::from_millis(1500);

/// What is known is wrapped to fit any terminal.
const KNOWN_WIDTH: usize = 79;

/// The words that go with the bar.
#[derive(Clone, Default)]
struct Words {
    /// What is known so far, in whole lines.
    known: String,
    doing: String,
}

fn lock(words: &Mutex<Words>) -> MutexGuard<'_, Words> {
    words.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A job that Ctrl-C cancels, and whose progress is shown on standard error if that is a terminal.
///
/// A second Ctrl-C ends the program. Dropping it clears the bar, so do that before printing.
pub(crate) struct Progress {
    job: Job,
    words: Arc<Mutex<Words>>,
    /// The thread that redraws the bar, and the channel that it watches for the end.
    ticker: Option<(JoinHandle<()>, Sender<()>)>,
}

impl Progress {
    /// Starts watching for Ctrl-C. `doing` stands beside the bar.
    pub(crate) fn start(doing: &str) -> Result<Self, Failure> {
        let interrupted = Arc::new(AtomicBool::new(false));
        // In this order, the default action finds the flag set only at the second signal.
        signal_hook::flag::register_conditional_default(SIGINT, interrupted.clone())?;
        signal_hook::flag::register(SIGINT, interrupted.clone())?;
        let job = Job::cancelled_by(interrupted);

        let words = Arc::default();
        let (sender, end) = channel();
        let thread = std::thread::spawn({
            let words = Arc::clone(&words);
            let job = job.clone();
            move || redraw(&words, &job, &end)
        });
        let progress = Self { job, words, ticker: Some((thread, sender)) };
        progress.describe(doing);
        Ok(progress)
    }

    /// What the work is to check and report to.
    pub(crate) fn job(&self) -> &Job {
        &self.job
    }

    /// Sets what is known so far. It stands above the bar, and goes with it.
    pub(crate) fn show(&self, known: &Page) {
        let mut text = String::from("Known so far:\n");
        for line in known.lines(KNOWN_WIDTH) {
            text += &printable(&line.text);
            text.push('\n');
        }
        lock(&self.words).known = text;
    }

    /// Changes the words beside the bar.
    pub(crate) fn describe(&self, doing: &str) {
        lock(&self.words).doing = format!("{} (Ctrl-C stops)", printable(doing));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((thread, sender)) = self.ticker.take() {
            drop(sender);
            _ = thread.join();
        }
    }
}

/// Shows the progress of `job` until the sender of `end` is dropped.
fn redraw(words: &Mutex<Words>, job: &Job, end: &Receiver<()>) {
    let goes_on_after = |time| end.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
    let began = Instant::now();
    if !goes_on_after(QUIET_TIME) {
        return;
    }
    let mut bar = Bar::new();
    while goes_on_after(REDRAW_EVERY) {
        let Words { known, doing } = lock(words).clone();
        if let Some(bar) = &mut bar {
            _ = bar.draw(&known, job.progress(), &doing);
        } else if began.elapsed() >= KNOWN_AFTER {
            _ = std::io::stderr().write_all(known.as_bytes());
            return;
        }
    }
}
