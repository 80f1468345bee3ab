//! The results of slow work that a view shows, and its progress until they are there.

use std::task::Poll;

use bitbench_catalog::trace::Role;
use bitbench_job::Cancelled;
use ratatui_core::layout::Rect;

use crate::scene::Scene;
use crate::work::{Running, Work};

/// The columns of a progress bar.
const BAR_WIDTH: usize = 20;

/// Writes what is being done on the first line of `area`, with a bar once there is `progress`.
pub(super) fn draw_progress(scene: &mut Scene, area: Rect, doing: &str, progress: f64) {
    if progress <= 0.0 {
        scene.text(area, doing, Role::Faint);
        return;
    }
    let filled = ((progress * BAR_WIDTH as f64) as usize).min(BAR_WIDTH);
    let bar = "█".repeat(filled) + &"░".repeat(BAR_WIDTH - filled);
    let percent = (100.0 * progress).floor();
    scene.text(area, &format!("{doing} {bar} {percent}%"), Role::Faint);
}

/// The result of the latest work.
///
/// Only one runs at a time: work that is overtaken is cancelled, and the next starts at its end.
pub(super) struct Background<K, V> {
    ready: Option<(K, V)>,
    running: Option<(K, Running<V>)>,
}

impl<K, V> Default for Background<K, V> {
    fn default() -> Self {
        Self { ready: None, running: None }
    }
}

impl<K: Clone + PartialEq, V> Background<K, V> {
    /// Sees to it that the `work` for `key` is done, and returns whether it is.
    pub(super) fn refresh(
        &mut self,
        scene: &mut Scene,
        key: &K,
        work: impl FnOnce(K) -> Work<V>,
    ) -> bool {
        self.collect();
        match &self.running {
            Some((running_key, running)) if running_key == key => scene.renew(running),
            Some(_) => {}
            None if self.of(key).is_some() => {}
            None => {
                self.running = Some((key.clone(), scene.start(work(key.clone()))));
                self.collect();
            }
        }
        let is_ready = self.of(key).is_some();
        scene.is_busy |= !is_ready;
        is_ready
    }

    /// Keeps the running work going through this drawing, even if it has been overtaken.
    pub(super) fn let_finish(&self, scene: &mut Scene) {
        if let Some((_, running)) = &self.running {
            scene.renew(running);
        }
    }

    fn collect(&mut self) {
        let Some((key, running)) = self.running.take() else { return };
        match running.poll() {
            Poll::Ready(Ok(value)) => self.ready = Some((key, value)),
            Poll::Ready(Err(Cancelled)) => {}
            Poll::Pending => self.running = Some((key, running)),
        }
    }

    /// Writes what is being done on the first line of `area`, and how far the work has come.
    pub(super) fn draw_progress(&self, scene: &mut Scene, area: Rect, doing: &str) {
        draw_progress(scene, area, doing, self.progress());
    }

    /// The share of the running work that is done; 0 if there is none.
    pub(super) fn progress(&self) -> f64 {
        self.running.as_ref().map_or(0.0, |(_, running)| running.progress())
    }

    /// The result for `key`, if it is there.
    pub(super) fn of(&self, key: &K) -> Option<&V> {
        self.ready.as_ref().filter(|(ready, _)| ready == key).map(|(_, value)| value)
    }

    /// The latest result, which may be for an earlier key.
    pub(super) fn latest(&self) -> Option<&V> {
        self.ready.as_ref().map(|(_, value)| value)
    }
}
