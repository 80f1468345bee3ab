//! The capture that a session holds, under the checks that fit it.

use std::sync::Arc;

use bitbench_bits::Bits;
use bitbench_bits::text::count;
use bitbench_identify::Findings;
use bitbench_report::drawing::Illustration;
use bitbench_report::packets::Packets;
use bitbench_report::{Page, matches};
use bitbench_session::State;
use ratatui_core::layout::Rect;

use super::identify;
use crate::background::Background;
use crate::effect::Effect;
use crate::keys::{Binding, Hint, bind, hints, press};
use crate::scene::Scene;
use crate::views::View;
use crate::views::orders::Identify;
use crate::views::paper::PAGE_COLUMNS;
use crate::work::Work;

const KEYS: &[Binding<CaptureView, Arc<[Bits]>>] = &[
    bind("enter", "choose a frame and a check to open", |_, frames: &Arc<[Bits]>| {
        identify::start(frames.clone(), identify::typed(frames).join("; ").into())
    })
    .under("Capture")
    .brief("enter", "open a frame")
    .shown("enter", "open a frame"),
    bind("e I", "edit the frames", |_, frames: &Arc<[Bits]>| {
        identify::ask(&identify::typed(frames).join("; "))
    })
    .brief("e", "edit frames")
    .shown("e", "edit frames"),
    bind("down j wheel-down", "scroll down", |view: &mut CaptureView, _| view.scroll(1))
        .brief("up down", "scroll")
        .shown("↑↓", "scroll"),
    bind("up k wheel-up", "scroll up", |view: &mut CaptureView, _| view.scroll(-1)),
];

#[derive(Default)]
pub(in crate::views) struct CaptureView {
    findings: Background<Arc<[Bits]>, Findings>,
    top: usize,
}

/// The `findings` on `frames`, with the table of the frames set in `width` columns.
fn page(frames: &[Bits], findings: &Findings, width: usize) -> Page {
    let reading = count(frames.len(), "frame");
    match Packets::among(frames) {
        Some(packets) => packets.page(&reading, findings),
        None => matches::page(&reading, frames, findings, width),
    }
}

impl CaptureView {
    pub(in crate::views) fn illustration(&self, state: &State) -> Option<Illustration> {
        let frames = state.capture().ok()?;
        let mut illustration = Illustration::default();
        illustration.heading("Capture");
        page(frames, self.findings.of(frames)?, PAGE_COLUMNS).add_to(&mut illustration);
        Some(illustration)
    }

    fn scroll(&mut self, down: isize) -> Effect {
        self.top = self.top.saturating_add_signed(down);
        Effect::Nothing
    }
}

impl View for CaptureView {
    fn name(&self) -> &'static str {
        "Capture"
    }

    fn draw(&mut self, scene: &mut Scene, area: Rect, state: &State) {
        let Ok(frames) = state.capture() else { return };
        self.findings.refresh(scene, frames, |frames| Work::portable(Identify(frames)));
        let inner = scene.panel(area, "Capture");
        let Some(findings) = self.findings.of(frames) else {
            return self.findings.draw_progress(scene, inner, "Trying every check…");
        };
        let width = inner.width.into();
        let page = page(frames, findings, width);
        scene.scrolled(inner, &page.lines(width), &mut self.top);
    }

    fn key(&mut self, name: &str, state: &State) -> Option<Effect> {
        press(KEYS, name, self, state.capture().ok()?)
    }

    fn hints(&self, _state: &State) -> Vec<Hint> {
        hints(KEYS)
    }

    fn paste(&mut self, text: &str, _state: &State) -> Effect {
        identify::ask(text.replace('\r', "\n").trim_end())
    }
}
