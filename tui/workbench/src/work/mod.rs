//! Work that may be slow, which the host runs so that no key waits for it.
//!
//! A browser has no threads that share memory. So all [`Work`] is of one of two kinds: it can be
//! interrupted and resumed, or it is an [`Order`], whose question and answer are plain data.
//!
//! Work goes on only while someone holds its [`Lease`]. A dialog holds it until it closes. A view
//! renews it in each drawing, so work that is no longer on the screen is cancelled by the next one.

pub(crate) mod as_text;
mod order;
mod slot;
mod task;

use std::rc::Rc;
use std::sync::{Arc, Weak};
use std::task::Poll;

use bitbench_job::{Cancelled, Job};
pub(crate) use order::{Order, Outbox, fill};
pub use task::{PortableTask, ResumableTask, Task};

use self::slot::{Receiver, slot};
use crate::host::Host;

/// Work that has not started, and that will give a `T`.
pub(crate) struct Work<T> {
    task: Task,
    result: Receiver<T>,
}

impl<T: Send + 'static> Work<T> {
    /// Work that can run in slices.
    ///
    /// `resume` reports to its job after each small step, and returns the error once the job is
    /// cancelled. It may then be called again with a new job, and must go on from where it was.
    pub(crate) fn resumable(
        mut resume: impl FnMut(&Job) -> Result<T, Cancelled> + Send + 'static,
    ) -> Self {
        let (sender, result) = slot();
        let task = ResumableTask::new(move |job| {
            sender.send(resume(job)?);
            Ok(())
        });
        Self { task: Task::Resumable(task), result }
    }

    /// Work that can go to a worker. Each kind of order must be listed in `worker.rs`.
    pub(crate) fn portable(order: impl Order<Answer = T>) -> Self {
        let (sender, result) = slot();
        Self { task: Task::Portable(PortableTask::new(order, sender)), result }
    }
}

/// Who runs the work.
#[derive(Clone)]
pub(crate) enum Scheduler {
    /// The host does, while the workbench goes on.
    Host(Rc<dyn Host>),
    /// Whoever asks for it does, to its end, so that exports and tests always show the same.
    Inline,
}

impl Scheduler {
    /// Starts `work`, which is cancelled as soon as nobody holds the lease.
    pub(crate) fn start<T>(&self, work: Work<T>) -> (Running<T>, Arc<Lease>) {
        let job = work.task.job().clone();
        let lease = Arc::new(Lease(job.clone()));
        match self {
            Self::Host(host) => host.start(work.task),
            Self::Inline => work.task.run(),
        }
        (Running { job, lease: Arc::downgrade(&lease), result: work.result }, lease)
    }
}

/// Cancels its job when it is dropped.
pub(crate) struct Lease(Job);

impl Drop for Lease {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Work that has started.
pub(crate) struct Running<T> {
    job: Job,
    lease: Weak<Lease>,
    result: Receiver<T>,
}

impl<T> Running<T> {
    /// The lease, unless it has been dropped and the work is cancelled.
    pub(crate) fn lease(&self) -> Option<Arc<Lease>> {
        self.lease.upgrade()
    }

    /// How the work has ended, if it has. A result is given only once.
    pub(crate) fn poll(&self) -> Poll<Result<T, Cancelled>> {
        self.result.poll()
    }

    /// The share of the work that is done, or 0 once it is cancelled.
    pub(crate) fn progress(&self) -> f64 {
        if self.job.is_cancelled() { 0.0 } else { self.job.progress() }
    }
}
