//! The Compare view: curves that fill in while the user watches, and a table of the codes.

mod ask;
mod display;
mod paper;
mod plot;
mod rates;
mod runner;
mod table;
mod tradeoff;

use std::sync::Arc;

use bitbench_bits::number::scientific;
use bitbench_catalog::trace::Role;
use bitbench_report::curves::Curves;
use bitbench_report::survey::Findings;
use bitbench_session::{Comparison, Screen, State};
use display::Display;
use ratatui_core::layout::Rect;
use runner::Runner;

use super::{View, next_screen};
use crate::effect::Effect;
use crate::keys::{self, Binding, Hint, bind};
use crate::scene::Scene;

#[derive(Default)]
pub(super) struct CompareView {
    runner: Option<Runner>,
    is_paused: bool,
    display: Display,
}

const KEYS: &[Binding<CompareView, Arc<Comparison>>] = &[
    bind(
        "v",
        "bit error rate, frame error rate, or ARQ against FEC",
        |view: &mut CompareView, _| next_screen(view.display.screen),
    )
    .brief("v", "next plot")
    .shown("v", "plot"),
    bind("o", "choose the codes and the channel", |_, comparison: &Arc<Comparison>| {
        ask::options(comparison)
    })
    .brief("o", "codes, channel")
    .shown("o", "options"),
    bind("/", "add a code from the list", |_, comparison: &Arc<Comparison>| {
        ask::add(comparison.clone())
    })
    .brief("/", "add a code")
    .shown("/", "add"),
    bind("x delete", "remove a code", |view: &mut CompareView, comparison: &Arc<Comparison>| {
        // The curves of the last plot are protocols as well as codes.
        let selected = view.display.selected.filter(|_| view.display.screen != Screen::Tradeoff);
        ask::remove(comparison.clone(), selected)
    })
    .brief("x", "remove a code")
    .shown("x", "remove"),
    bind("down j", "bring the next curve to the front", |view: &mut CompareView, _| {
        view.display.select_next();
        Effect::Nothing
    })
    .brief("up down", "curve to front"),
    bind("up k", "bring the curve before to the front", |view: &mut CompareView, _| {
        view.display.select_previous();
        Effect::Nothing
    }),
    bind("m", "one plot on the whole screen", |view: &mut CompareView, _| {
        view.display.toggle_zoom();
        Effect::Nothing
    })
    .brief("m", "plot only")
    .shown("m", "large"),
    bind("G", "give the coding gain at another bit error rate", |view: &mut CompareView, _| {
        view.display.next_gain_ber();
        Effect::say(format!("On awgn, gains are now at a BER of {:e}.", view.display.gain_ber))
    })
    .brief("G", "BER of the gain"),
    bind("space", "pause or resume the simulation", |view: &mut CompareView, _| {
        view.is_paused = !view.is_paused;
        Effect::Nothing
    })
    .brief("space", "pause, resume")
    .shown("space", "pause"),
];

/// These come first while one plot has the whole screen.
const ZOOMED: &[Binding<CompareView, State>] =
    &[bind("esc", "go back", |view: &mut CompareView, _| {
        view.display.toggle_zoom();
        Effect::Nothing
    })
    .shown("esc", "back")];

impl CompareView {
    pub(super) fn measured(&self, comparison: &Arc<Comparison>) -> Option<Curves> {
        let runner = self.runner.as_ref().filter(|runner| runner.is_for(comparison))?;
        let mut curves = runner.findings().curves;
        curves.gain_ber = self.display.gain_ber;
        let has_points = curves.records().next().is_some();
        if has_points { Some(curves) } else { None }
    }
}

/// The foot of the table: its keys, how much has been measured, and whether more will be.
fn status(findings: &Findings, state: &str) -> String {
    let counts = findings.curves.curves.iter().flat_map(|curve| &curve.counts);
    let bits: u64 = counts.map(|counts| counts.bits).sum();
    format!("↑↓ curve · {} bits · {state}", scientific(bits as f64, 2))
}

impl View for CompareView {
    fn name(&self) -> &'static str {
        "Compare view"
    }

    fn draw(&mut self, scene: &mut Scene, area: Rect, state: &State) {
        let Ok(comparison) = state.comparison() else { return };
        if self.runner.as_ref().is_some_and(|runner| !runner.is_for(comparison)) {
            self.runner = None;
            self.is_paused = false;
        }
        let runner = self.runner.get_or_insert_with(|| Runner::new(comparison.clone()));
        if !self.is_paused {
            runner.keep_going(scene);
        }
        let mut findings = runner.findings();
        findings.curves.gain_ber = self.display.gain_ber;
        let status = if findings.is_done {
            status(&findings, "done")
        } else if self.is_paused {
            status(&findings, "paused")
        } else {
            scene.is_busy = true;
            status(&findings, "measuring…")
        };
        if state.screen() == Screen::Tradeoff {
            self.display.show(state.screen(), findings.contenders.len());
            tradeoff::draw(scene, area, &self.display, &findings, &status);
        } else {
            self.display.show(state.screen(), findings.curves.curves.len());
            rates::draw(scene, area, &self.display, &findings, &status);
        }
        if let Some(failure) = &findings.failure {
            scene.footnote(area, failure, Role::Error, 3);
        }
    }

    fn key(&mut self, name: &str, state: &State) -> Option<Effect> {
        if self.display.is_zoomed
            && let Some(effect) = keys::press(ZOOMED, name, self, state)
        {
            return Some(effect);
        }
        keys::press(KEYS, name, self, state.comparison().ok()?)
    }

    fn hints(&self, _state: &State) -> Vec<Hint> {
        let mut hints = if self.display.is_zoomed { keys::hints(ZOOMED) } else { Vec::new() };
        hints.extend(keys::hints(KEYS));
        hints
    }
}
