//! Slow work as a host sees it.

use std::ops::ControlFlow;

use bitbench_job::{Cancelled, Job};

use super::order::{self, Message, Order};
use super::slot::Sender;
use crate::failure::Failure;

/// Progress passes from one job to another in this many steps.
const PROGRESS_STEPS: u64 = 1 << 20;

/// Work that a host is asked to run. It hands its result to the workbench by itself.
///
/// A host with threads calls [`run`](Self::run) on one of them. A host without them treats each
/// variant in its own way.
pub enum Task {
    /// It can run in short slices, between the keys.
    Resumable(ResumableTask),
    /// It can be sent as text to a worker that shares no memory.
    Portable(PortableTask),
}

impl Task {
    /// Runs it until it is done, or the workbench no longer wants it. That may take minutes.
    pub fn run(self) {
        match self {
            Self::Resumable(mut task) => _ = (task.resume)(&task.job),
            Self::Portable(task) => task.errand.run(&task.job),
        }
    }

    pub(super) fn job(&self) -> &Job {
        match self {
            Self::Resumable(task) => &task.job,
            Self::Portable(task) => &task.job,
        }
    }
}

fn report_share(job: &Job, share: f64) {
    job.report((share * PROGRESS_STEPS as f64) as u64, PROGRESS_STEPS);
}

type Resume = dyn FnMut(&Job) -> Result<(), Cancelled> + Send;

/// A [`Task`] that can stop, and later go on from where it was.
pub struct ResumableTask {
    job: Job,
    resume: Box<Resume>,
}

impl ResumableTask {
    pub(super) fn new(resume: impl FnMut(&Job) -> Result<(), Cancelled> + Send + 'static) -> Self {
        Self { job: Job::new(), resume: Box::new(resume) }
    }

    /// Runs one step, and then more until `is_time_up`. Returns what is left of the task, unless it
    /// is done or the workbench no longer wants it.
    #[must_use]
    pub fn run_slice(
        mut self,
        is_time_up: impl Fn() -> bool + Send + Sync + 'static,
    ) -> Option<Self> {
        if self.job.is_cancelled() {
            return None;
        }
        let whole = self.job.clone();
        let slice = Job::observed(move |share| {
            report_share(&whole, share);
            if is_time_up() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        match (self.resume)(&slice) {
            Ok(()) => None,
            Err(Cancelled) => Some(self),
        }
    }
}

/// A [`Task`] whose question and answer are text.
///
/// The host sends the [`order`](Self::order) to a worker, which passes it to
/// [`serve`](crate::serve). Each message from there goes to [`receive`](Self::receive).
pub struct PortableTask {
    job: Job,
    errand: Box<dyn Errand>,
}

impl PortableTask {
    pub(super) fn new<O: Order>(order: O, result: Sender<O::Answer>) -> Self {
        Self { job: Job::new(), errand: Box::new(Placed { order, result }) }
    }

    /// The text for a worker that runs the same build of bitbench. Its form may change with any
    /// release.
    pub fn order(&self) -> String {
        self.errand.order()
    }

    /// Takes a message from the worker, and returns `Break` if it was the last one.
    ///
    /// # Errors
    /// If it is no message about this order. The task can still be [run](Task::run).
    pub fn receive(&self, message: &str) -> Result<ControlFlow<()>, Failure> {
        let received = self.errand.receive(message, &self.job);
        received.map_err(|error| Failure::new(format!("cannot read the worker's message: {error}")))
    }

    /// Whether the workbench no longer wants it. The host then ends the worker, and drops the task.
    pub fn is_cancelled(&self) -> bool {
        self.job.is_cancelled()
    }
}

/// An order of any kind, with the way back for its answer.
trait Errand: Send {
    fn run(&self, job: &Job);

    fn order(&self) -> String;

    fn receive(&self, message: &str, job: &Job) -> serde_json::Result<ControlFlow<()>>;
}

struct Placed<O: Order> {
    order: O,
    result: Sender<O::Answer>,
}

impl<O: Order> Errand for Placed<O> {
    fn run(&self, job: &Job) {
        if let Ok(answer) = self.order.run(job) {
            self.result.send(answer);
        }
    }

    fn order(&self) -> String {
        order::to_text(&self.order)
    }

    fn receive(&self, message: &str, job: &Job) -> serde_json::Result<ControlFlow<()>> {
        match serde_json::from_str(message)? {
            Message::Progress { share, partial_answer } => {
                report_share(job, share);
                if let Some(answer) = partial_answer {
                    self.order.take_partial_answer(answer);
                }
                Ok(ControlFlow::Continue(()))
            }
            Message::Done(answer) => {
                self.result.send(answer);
                Ok(ControlFlow::Break(()))
            }
        }
    }
}
