//! A notice that stands while a key's work goes on.

use std::sync::Arc;
use std::task::Poll;

use bitbench_job::Cancelled;
use ratatui_core::layout::Rect;

use super::{CANCEL, Dialog, Stroke, frame};
use crate::background::draw_progress;
use crate::effect::Effect;
use crate::keys::Hint;
use crate::scene::Scene;
use crate::work::{Lease, Running, Work};

/// It takes no key but Esc, so the result meets the state that it was worked out for.
pub(crate) struct Wait<T> {
    doing: &'static str,
    running: Running<T>,
    /// Closing the dialog drops this, which cancels the work.
    _lease: Arc<Lease>,
    finish: Box<dyn Fn(T) -> Effect>,
}

impl<T: 'static> Wait<T> {
    /// Starts `work`, and has `finish` make an effect of its result. Quick work shows no dialog.
    pub(crate) fn on(
        doing: &'static str,
        work: Work<T>,
        finish: impl Fn(T) -> Effect + 'static,
    ) -> Effect {
        Effect::in_context(move |context| {
            let (running, lease) = context.scheduler().start(work);
            let mut wait = Self { doing, running, _lease: lease, finish: Box::new(finish) };
            wait.wake().unwrap_or_else(|| Effect::open(wait))
        })
    }
}

impl<T> Dialog for Wait<T> {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        let inner = frame(scene, area, "Working", 1);
        draw_progress(scene, inner, self.doing, self.running.progress());
        scene.is_busy = true;
    }

    fn stroke(&mut self, _stroke: Stroke) -> Option<Effect> {
        None
    }

    fn wake(&mut self) -> Option<Effect> {
        match self.running.poll() {
            Poll::Pending => None,
            Poll::Ready(Ok(result)) => Some((self.finish)(result)),
            Poll::Ready(Err(Cancelled)) => Some(Effect::say("The work ended without a result.")),
        }
    }

    fn hints(&self) -> Vec<Hint> {
        vec![CANCEL]
    }
}
