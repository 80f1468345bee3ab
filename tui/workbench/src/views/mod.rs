//! The four views, and what they have in common.

mod code;
mod compare;
pub(crate) mod design;
mod link;
pub(crate) mod orders;
mod paper;
mod practice;
mod schemes;
mod subject;

use bitbench_catalog::trace::Role;
use bitbench_report::curves::Curves;
use bitbench_session::{Action, Screen, State};
pub(super) use code::{source_language, source_text};
use ratatui_core::layout::Rect;
pub use subject::Subject;

use super::effect::Effect;
use super::keys::Hint;
use super::library;
use super::scene::{Scene, Target};
use super::timer::Timer;

/// Each view's name and its screens, of which the first is the usual one.
pub(super) const TABS: [(&str, &[Screen]); 4] = [
    ("Code", &[Screen::Code, Screen::Analysis, Screen::Source, Screen::Capture]),
    ("Link", &[Screen::Link, Screen::Ladder, Screen::Costs, Screen::Working]),
    ("Compare", &[Screen::Compare, Screen::FrameErrors, Screen::Tradeoff]),
    ("Practice", &[Screen::Practice]),
];

pub(super) fn tab_of(screen: Screen) -> usize {
    TABS.iter().position(|(_, screens)| screens.contains(&screen)).unwrap_or(0)
}

/// Goes to the next screen of the same view.
fn next_screen(screen: Screen) -> Effect {
    let (_, screens) = TABS[tab_of(screen)];
    let index = screens.iter().position(|&other| other == screen).unwrap_or(0);
    Action::Show(screens[(index + 1) % screens.len()]).into()
}

/// Goes to a screen. If the session has not set its view up, the opening session's set-up is taken.
pub(super) fn show(state: &State, screen: Screen) -> Effect {
    if state.admits(screen).is_ok() {
        return Action::Show(screen).into();
    }
    for action in library::opening().start() {
        let mut blank = State::default();
        if blank.apply(action).is_ok() && blank.admits(screen).is_ok() {
            return action.clone().into();
        }
    }
    Effect::Nothing
}

/// A view draws its part of the state, if the session has set that up, and turns input into effects.
pub(super) trait View {
    fn name(&self) -> &'static str;

    fn draw(&mut self, scene: &mut Scene, area: Rect, state: &State);

    /// The effect of the key called `name`, if the view has a use for it.
    fn key(&mut self, name: &str, state: &State) -> Option<Effect>;

    fn hints(&self, state: &State) -> Vec<Hint>;

    fn click(&mut self, _target: Target, _state: &State) -> Effect {
        Effect::Nothing
    }

    fn paste(&mut self, _text: &str, _state: &State) -> Effect {
        Effect::say("Nothing was pasted: here, text goes into the options, which o opens.")
    }

    /// The wait for its next move, while it moves by itself.
    fn timer(&self) -> Option<&Timer> {
        None
    }

    /// The move that is due.
    fn wake(&mut self, _state: &State) -> Option<Action> {
        None
    }
}

#[derive(Default)]
pub(super) struct Views {
    code: code::CodeView,
    source: code::SourceView,
    capture: code::CaptureView,
    link: link::LinkView,
    compare: compare::CompareView,
    practice: practice::PracticeView,
}

impl Views {
    pub(super) fn showing(&mut self, screen: Screen) -> &mut dyn View {
        let Self { code, source, capture, link, compare, practice } = self;
        let code: &mut dyn View = match screen {
            Screen::Source => source,
            Screen::Capture => capture,
            _ => code,
        };
        let views: [&mut dyn View; TABS.len()] = [code, link, compare, practice];
        views.into_iter().nth(tab_of(screen)).expect("there is a view for each tab")
    }

    /// The error rates of the comparison in `state`, if any have been measured.
    pub(super) fn measured(&self, state: &State) -> Option<Curves> {
        self.compare.measured(state.comparison().ok()?)
    }

    pub(super) fn draw(&mut self, scene: &mut Scene, area: Rect, state: &State) {
        if state.admits(state.screen()).is_ok() {
            return self.showing(state.screen()).draw(scene, area, state);
        }
        let inner = scene.panel(area, "bitbench");
        scene.text(inner, "The session has set nothing up yet. Tab opens a view.", Role::Faint);
    }
}
