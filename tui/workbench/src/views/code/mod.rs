//! The Code view: the list of schemes, the word, and the working or the analysis.

mod analysis;
mod ask;
mod capture;
mod copy;
mod damage;
mod edit;
pub(super) mod fit;
mod geometry;
mod identify;
mod keys;
mod layout;
mod misfit;
mod moves;
mod outline;
mod paper;
mod results;
mod sidebar;
mod source;
mod spelling;
mod steps;
mod units;
mod verdict;
mod word;

use bitbench_catalog::Error;
use bitbench_catalog::trace::Role;
use bitbench_session::{Bench, Panels, Place, Screen, State};
pub(super) use capture::CaptureView;
use geometry::Geometry;
use layout::Layout;
use ratatui_core::layout::Rect;
use results::{Results, SharedWord};
pub(super) use source::SourceView;
pub(crate) use source::{source_language, source_text};
use units::Units;

use super::{View, schemes};
use crate::background::Background;
use crate::effect::Effect;
use crate::keys::{Hint, hints, press};
use crate::scene::{Scene, Target};

#[derive(Default)]
pub(super) struct CodeView {
    results: Background<SharedWord, Result<Results, Error>>,
    analysis: analysis::Analysis,
    tracker: layout::Tracker,
    /// How the word was last wrapped.
    wrapping: word::Wrapping,
    /// How far the figure is scrolled from its focus, and the step that this is for.
    pan: steps::Pan,
    panned: Option<(Screen, Place)>,
    /// The seed of the latest random errors. Each key that makes some takes the next.
    seed: u64,
}

impl CodeView {
    /// The latest results, which may be a moment behind the word.
    fn results(&self) -> Option<&Results> {
        self.results.latest()?.as_ref().ok()
    }

    /// The effect of a key that depends on the word's units.
    ///
    /// A key must act on the present word even if it comes before that word's results.
    fn in_units(&self, bench: &Bench, act: impl FnOnce(&Units) -> Effect) -> Effect {
        Effect::attempt(|| {
            let last = self.results().map(|results| &results.geometry);
            let geometry = Geometry::reusing(last, &bench.word)?;
            Ok(act(&Units::new(geometry, bench)))
        })
    }

    fn next_seed(&mut self) -> u64 {
        self.seed += 1;
        self.seed
    }

    fn scroll(&mut self, down: isize, right: isize) -> Effect {
        self.pan.0 += down;
        self.pan.1 += right;
        Effect::Nothing
    }

    /// Says why there are no results to draw.
    fn draw_waiting(&self, scene: &mut Scene, area: Rect, bench: &Bench) {
        let inner = scene.panel(area, &bench.word.coder.brief());
        match self.results.latest() {
            Some(Err(error)) => _ = scene.footnote(inner, &error.to_string(), Role::Error, 4),
            _ => _ = scene.text(inner, "Working…", Role::Faint),
        }
    }
}

impl View for CodeView {
    fn name(&self) -> &'static str {
        "Code view"
    }

    fn draw(&mut self, scene: &mut Scene, area: Rect, state: &State) {
        let Ok(bench) = state.bench() else { return };
        let screen = state.screen();
        let shown = Some((screen, bench.place.clone()));
        if self.panned != shown {
            self.panned = shown;
            self.pan = (0, 0);
        }
        let attention = self.tracker.follow(bench);
        let word = SharedWord(bench.word.clone());
        // While a key is held, each word is overtaken by the next. Its results are still shown.
        self.results.let_finish(scene);
        let geometry = self.results().map(|results| results.geometry.clone());
        let is_fresh = self.results.refresh(scene, &word, |word| Results::work(word.0, geometry));
        let Some(Ok(results)) = self.results.latest() else {
            return self.draw_waiting(scene, area, bench);
        };
        let units = Units::new(results.geometry.clone(), bench);
        let working = steps::Panel { results, units: &units, bench };
        if screen == Screen::Code && bench.panels == Panels::Figure {
            self.pan = working.draw(scene, area, self.pan);
            return;
        }

        let distance = self.analysis.distance(scene, results);
        let is_showing = scene.is_showing;
        let word = word::Panel { results, units: &units, distance, is_fresh, is_showing };
        let layout = if screen == Screen::Analysis {
            Layout::for_analysis(area, &word)
        } else if scene.is_for_paper {
            Layout::without_list(area, word::Size::Full)
        } else {
            Layout::for_working(area, &word, &working.deciding_steps(), attention)
        };
        sidebar::draw(scene, layout.list, &bench.word.coder);
        self.wrapping = word.draw(scene, layout.main, layout.word);
        let rest = word.room_below(layout.main, layout.word);
        self.pan = if screen == Screen::Analysis {
            (self.analysis.draw(scene, rest, bench, self.pan.0), 0)
        } else {
            working.draw(scene, rest, self.pan)
        };
    }

    fn key(&mut self, name: &str, state: &State) -> Option<Effect> {
        match name {
            "[" | "]" => self.tracker.on_list(),
            "left" | "right" | "up" | "down" => self.tracker.on_cursor_key(),
            _ => self.tracker.on_other_key(),
        }
        let bench = state.bench().ok()?;
        if state.screen() == Screen::Analysis
            && let Some(effect) = press(keys::ANALYSIS, name, self, bench)
        {
            return Some(effect);
        }
        press(keys::KEYS, name, self, bench)
    }

    fn hints(&self, state: &State) -> Vec<Hint> {
        if state.screen() == Screen::Analysis { keys::analysis_hints() } else { hints(keys::KEYS) }
    }

    fn click(&mut self, target: Target, state: &State) -> Effect {
        self.tracker.on_click();
        if let Target::Item(index) = target {
            self.tracker.on_list();
            let scheme = bitbench_report::schemes::all().nth(index);
            return scheme.map(|scheme| schemes::open(state, scheme.name)).into();
        }
        let Ok(bench) = state.bench() else { return Effect::Nothing };
        self.in_units(bench, |units| moves::click(bench, units, target))
    }

    fn paste(&mut self, text: &str, state: &State) -> Effect {
        let Ok(bench) = state.bench() else { return Effect::Nothing };
        ask::data_from(&bench.word.coder, text.replace('\r', "\n").trim_end_matches('\n'))
    }
}
