//! What the code catches and misses: its distance for the title, the panel, and fooling it.

use bitbench_analysis::Bounds;
use bitbench_bits::text::count;
use bitbench_catalog::trace::Role;
use bitbench_report::Page;
use bitbench_session::{Action, Bench, Cursor};
use ratatui_core::layout::Rect;

use super::damage;
use super::results::Results;
use crate::background::Background;
use crate::dialogs::Wait;
use crate::effect::Effect;
use crate::failure::Failure;
use crate::scene::Scene;
use crate::views::orders::{FindDistance, Fool, FoolingError, Overview, Studied};
use crate::work::Work;

#[derive(Default)]
pub(super) struct Analysis {
    distance: Background<FindDistance, Option<Bounds>>,
    page: Background<Studied, Result<Page, String>>,
}

impl Analysis {
    /// What is known of the distance at this length, once the search for it has ended.
    pub(super) fn distance(&mut self, scene: &mut Scene, results: &Results) -> Option<Bounds> {
        let coder = results.word.coder.clone();
        let order = FindDistance { coder, data_len: results.geometry.data.len };
        self.distance.refresh(scene, &order, Work::portable);
        self.distance.of(&order).copied().flatten()
    }

    /// The distance that was last found.
    pub(super) fn latest_distance(&self) -> Option<Bounds> {
        self.distance.latest().copied().flatten()
    }

    /// The analysis that was last made.
    pub(super) fn latest_page(&self) -> Option<&Page> {
        self.page.latest()?.as_ref().ok()
    }

    /// Draws the panel from line `top` on, and returns the line that it really starts at.
    pub(super) fn draw(
        &mut self,
        scene: &mut Scene,
        area: Rect,
        bench: &Bench,
        top: isize,
    ) -> isize {
        let studied = Studied::of(&bench.word);
        self.page.refresh(scene, &studied, |studied| Work::portable(Overview(studied)));
        let inner = scene.panel(area, "Analysis");
        let mut top = top.max(0) as usize;
        match self.page.of(&studied) {
            Some(Ok(page)) => scene.scrolled(inner, &page.lines(inner.width.into()), &mut top),
            Some(Err(error)) => _ = scene.footnote(inner, error, Role::Error, 4),
            None => self.page.draw_progress(scene, inner, "Counting…"),
        }
        top as isize
    }
}

/// Looks for a smallest error that gets through, and puts it on the word.
pub(super) fn fool(bench: &Bench) -> Effect {
    let bench = bench.clone();
    let search = Work::portable(Fool(Studied::of(&bench.word)));
    Wait::on("Looking for an error that gets through…", search, move |found| match found {
        Ok(Some(fooling)) => inject(&bench, &fooling),
        Ok(None) => Effect::say("A short search found no error that gets through."),
        Err(error) => Effect::Fail(Failure::new(error)),
    })
}

fn inject(bench: &Bench, fooling: &FoolingError) -> Effect {
    let flips = count(fooling.pattern.weight(), "flipped bit");
    let first = fooling.pattern.ones().next().unwrap_or(0);
    let notice = if fooling.is_smallest {
        format!("With {flips}, wrong data gets through. Fewer cannot do that.")
    } else {
        format!("With {flips}, wrong data gets through. A longer search might find fewer.")
    };
    let actions = vec![
        Action::Clear,
        Action::Flip(bench.word.coder.positions(&fooling.pattern)),
        Action::Cursor(Cursor::Word(first + 1)),
    ];
    damage::on_decoding(bench, actions).then(Effect::Say(notice))
}
