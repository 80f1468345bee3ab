//! The Link view: the two windows, the wire, and the run as a timeline or a ladder; its costs; and
//! the worked solution.

mod form;
mod keys;
mod labels;
mod ladder;
mod legend;
mod moments;
mod moves;
mod paper;
mod run;
mod timeline;
mod transmissions;
mod windows;
mod wire;

use std::sync::Arc;

use bitbench_link::{Link, Moment, Setup};
use bitbench_report::{Page, costs};
use bitbench_session::{Action, Lab, Screen, State};
use moments::{Moments, Position, SharedPlayback};
use ratatui_core::layout::Rect;
use run::Run;
use transmissions::Pick;

use super::View;
use crate::background::Background;
use crate::effect::Effect;
use crate::keys::{Hint, hints, press};
use crate::scene::{Scene, Target};
use crate::timer::Timer;

#[derive(Default)]
pub(super) struct LinkView {
    playback: Arc<SharedPlayback>,
    moments: Background<Position, Moments>,
    /// The whole run under each protocol.
    finished: Background<Setup, Vec<Link>>,
    /// The ticks that the run is scrolled back.
    back: u64,
    /// The first line that is shown of the costs or the working.
    top: usize,
    picked: Option<Pick>,
    /// When the next tick is due, while it runs.
    next_tick: Option<Timer>,
    /// The speed, in doublings from the usual one.
    speed: i32,
    screen: Screen,
}

impl LinkView {
    fn present(&self) -> Option<&Moment> {
        self.moments.latest().map(|moments| &moments.present)
    }

    /// Whether the screen is a page of text, and not the run at some tick.
    fn shows_a_page(&self, lab: &Lab) -> bool {
        matches!(self.screen, Screen::Costs | Screen::Working) || !lab.setup.is_runnable()
    }

    fn draw_costs(&mut self, scene: &mut Scene, area: Rect, setup: &Setup) {
        self.finished.refresh(scene, setup, moments::under_each_protocol);
        let inner = scene.panel(area, "Costs of the whole run, under each protocol");
        let Some(links) = self.finished.of(setup) else {
            return self.finished.draw_progress(scene, inner, "Running…");
        };
        let page = costs_page(setup, links);
        scene.scrolled(inner, &page.lines(inner.width.into()), &mut self.top);
    }

    fn draw_working(&mut self, scene: &mut Scene, area: Rect, setup: &Setup) {
        let inner = scene.panel(area, &format!("Worked solution · {}", name(setup)));
        let page = working_page(setup, inner.width.into());
        scene.scrolled(inner, &page.lines(inner.width.into()), &mut self.top);
    }

    fn draw_run(&mut self, scene: &mut Scene, area: Rect, lab: &Lab) {
        let back = if scene.is_showing { 0 } else { self.back };
        let position = Position { setup: lab.setup.clone(), tick: lab.tick, back };
        let playback = self.playback.clone();
        let is_current = self.moments.refresh(scene, &position, |position| playback.seek(position));
        let Some(moments) = self.moments.latest() else {
            let inner = scene.panel(area, "Link");
            return self.moments.draw_progress(scene, inner, "Running…");
        };

        let mut status = String::new();
        if !is_current {
            status += &format!("running, {:.0}% · ", (100.0 * self.moments.progress()).floor());
        }
        if moments.scrolled.is_some() {
            status += "scrolled back · ";
        }
        if self.next_tick.is_some() || self.speed != 0 {
            status += &format!("{} ticks/s · ", self.pace());
        }
        let picked = transmissions::picked(&moments.present, self.picked);
        let run = Run { moments, picked: picked.filter(|_| !scene.is_showing), status };
        if self.screen == Screen::Ladder {
            run.draw_ladder(scene, area);
        } else {
            run.draw_overview(scene, area);
        }
    }
}

/// The costs of `links` side by side, and the details of the one under the protocol of `setup`.
fn costs_page(setup: &Setup, links: &[Link]) -> Page {
    let mut pages = vec![costs::side_by_side(links)];
    if let Some(own) = links.iter().find(|link| name(link.setup()) == name(setup)) {
        pages.push(costs::details(own));
    }
    pages.into_iter().collect()
}

/// The worked solution of `setup`, with its formulas set in `width` columns.
fn working_page(setup: &Setup, width: usize) -> Page {
    let mut page = costs::working_page(setup, width);
    if setup.physical().is_none() {
        page.gap().prose(
            "For a problem in physical units, press o and give a rate, frame-bits, and a \
                 propagation time or a distance.",
        );
    }
    if !setup.is_runnable() {
        page.notes(Link::new(setup.clone()).conclusion());
    }
    page.notes(setup.warnings());
    page
}

/// The protocol's name, without its parameters.
fn name(setup: &Setup) -> &'static str {
    setup.protocol_args().descriptor().name
}

impl View for LinkView {
    fn name(&self) -> &'static str {
        "Link view"
    }

    fn draw(&mut self, scene: &mut Scene, area: Rect, state: &State) {
        let Ok(lab) = state.lab() else { return };
        if self.screen != state.screen() {
            self.screen = state.screen();
            self.top = 0;
        }
        if self.screen == Screen::Costs {
            self.draw_costs(scene, area, &lab.setup);
        } else if self.shows_a_page(lab) {
            self.draw_working(scene, area, &lab.setup);
        } else {
            self.draw_run(scene, area, lab);
        }
    }

    fn key(&mut self, name: &str, state: &State) -> Option<Effect> {
        press(keys::KEYS, name, self, state.lab().ok()?)
    }

    fn hints(&self, state: &State) -> Vec<Hint> {
        let mut hints = hints(keys::KEYS);
        if state.lab().is_ok_and(|lab| self.shows_a_page(lab)) {
            for hint in &mut hints {
                hint.bar = match hint.first_key() {
                    "down" => Some(("↑↓", "scroll")),
                    "v" | "w" | "o" | "/" => hint.bar,
                    _ => None,
                };
            }
        }
        hints
    }

    fn click(&mut self, target: Target, _state: &State) -> Effect {
        if let Target::Item(code) = target {
            self.picked = Some(Pick::from_code(code));
        }
        Effect::Nothing
    }

    fn timer(&self) -> Option<&Timer> {
        self.next_tick.as_ref()
    }

    fn wake(&mut self, state: &State) -> Option<Action> {
        self.run_on(state.lab().ok()?)
    }
}
