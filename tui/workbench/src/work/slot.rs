//! The way for one result from a task to the workbench.
//!
//! A channel would do, but thousands of lines of it are compiled for each type of result.

use std::sync::{Arc, Mutex, PoisonError};
use std::task::Poll;

use bitbench_job::Cancelled;

/// Both ends of an empty slot.
pub(super) fn slot<T>() -> (Sender<T>, Receiver<T>) {
    let shared = Arc::new(Mutex::new(None));
    (Sender(shared.clone()), Receiver(shared))
}

/// The task's end. If it is dropped before it has sent, the work counts as cancelled.
pub(super) struct Sender<T>(Arc<Mutex<Option<T>>>);

impl<T> Sender<T> {
    pub(super) fn send(&self, result: T) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    }
}

/// The workbench's end.
pub(super) struct Receiver<T>(Arc<Mutex<Option<T>>>);

impl<T> Receiver<T> {
    /// How the work has ended, if it has. A result is given only once.
    pub(super) fn poll(&self) -> Poll<Result<T, Cancelled>> {
        // While the lock is held, the sender cannot send and then go.
        let mut content = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        match content.take() {
            Some(result) => Poll::Ready(Ok(result)),
            None if Arc::strong_count(&self.0) == 1 => Poll::Ready(Err(Cancelled)),
            None => Poll::Pending,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_outlives_its_sender_and_is_given_once() {
        let (sender, receiver) = slot();
        assert_eq!(receiver.poll(), Poll::Pending);
        sender.send(7);
        drop(sender);
        assert_eq!(receiver.poll(), Poll::Ready(Ok(7)));
        assert_eq!(receiver.poll(), Poll::Ready(Err(Cancelled)));
    }
}
