//! Playing a session: its place and its caption, and taking over.

mod editing;
mod list;
mod snapshot;

use std::rc::Rc;

use bitbench_catalog::trace::Role;
use bitbench_report::reading_time;
use bitbench_session::{Action, Revision, Session, State, StepOutline};
pub(crate) use editing::CUTTING;
pub(super) use editing::{INSERTING, ask_title, start_recording};
use ratatui_core::layout::Rect;
use ratatui_core::style::Style;
pub(super) use snapshot::PlayerSnapshot;

use super::global::Table;
use super::{App, files};
use crate::SMALLEST;
use crate::effect::Effect;
use crate::keys::bind;
use crate::scene::{Scene, line};
use crate::timer::Timer;

/// The speeds of playback, as factors.
const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];
const USUAL_SPEED: usize = 2;

/// A caption gets at least and at most this many lines, so that the view above it seldom moves.
const MIN_CAPTION_LINES: usize = 2;
const MAX_CAPTION_LINES: usize = 5;

/// The cells of the bar that shows how far the playback has come.
const BAR_CELLS: usize = 6;

/// The list of steps stands beside the view if the window has this many columns to spare.
const MIN_LIST_WIDTH: u16 = 36;
const MAX_LIST_WIDTH: u16 = 56;

/// Where the list of one's own steps is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum List {
    /// Beside the view, if there is room for both.
    Beside,
    Alone,
}

/// Why a playback was taken over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trial {
    /// To try something, which is then dropped unless it is saved as a session of its own.
    Experiment,
    /// To make a new step.
    Insertion,
}

/// Where the session that is played comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// It is the session being edited, so it can be cut.
    Own,
    Demo,
}

/// What has been done in a trial, and would be lost with it.
pub(super) enum Unsaved<'a> {
    /// The user's own session, with the new step in its place.
    Inserted(Box<Session>),
    /// A session that belongs in no file, such as a step that would break those after it.
    Separate(&'a Session),
}

pub(super) struct Player {
    session: Session,
    stops: Vec<usize>,
    step: usize,
    state: State,
    speed: usize,
    /// The wait for the next step, while it runs by itself.
    pub(super) next_step: Option<Timer>,
    /// The session that the viewer edits after taking over at this step. It is called the trial.
    pub(super) trial: Option<Session>,
    pub(super) source: Source,
    pub(super) trial_kind: Trial,
    /// The trial as it was last saved.
    pub(super) saved_trial: Option<Session>,
    /// The steps of one's own session. A demo has none here, since it is not edited.
    outline: Vec<StepOutline>,
    list: List,
}

pub(crate) const PLAYING: Table = &[
    bind("n right down l enter wheel-down", "the next step", |app, _| with(app, Player::step_on))
        .brief("n p", "next, previous")
        .shown("n/p", "step"),
    bind("p left up h backspace wheel-up", "the previous step", |app, _| {
        with(app, Player::step_back)
    }),
    bind("home", "the first step", |app, _| with(app, |player| player.go(0)))
        .brief("home end", "first, last"),
    bind("end", "the last step", |app, _| with(app, |player| player.go(usize::MAX))),
    bind("space", "run or pause", |app, _| with(app, Player::toggle)).shown("space", "run"),
    bind("+ =", "faster", |app, _| with(app, Player::speed_up)).brief("+ -", "faster, slower"),
    bind("-", "slower", |app, _| with(app, Player::slow_down)),
    bind("t", "take over and try things from here", |app, _| {
        with(app, |player| player.begin(Trial::Experiment))
    })
    .brief("t", "take over")
    .shown("t", "take over"),
    bind("esc", "leave the playback", |_, _| Effect::change(leave))
        .brief("esc", "leave")
        .shown("esc", "leave"),
];

pub(super) const TAKEN_OVER: Table = &[bind("esc", "return to the playback", |app, _| {
    let end = Effect::each_time(|app| with(app, Player::end_trial));
    files::leave_trial(app, "Return", Rc::new(end))
})
.shown("esc", "return")];

fn with(app: &mut App, act: impl FnOnce(&mut Player)) -> Effect {
    if let Some(player) = &mut app.player {
        act(player);
    }
    Effect::Nothing
}

/// Leaves the list of steps if that fills the window, and else the playback.
fn leave(app: &mut App) {
    match &mut app.player {
        Some(player) if player.list == List::Alone => player.toggle_list(),
        _ => app.player = None,
    }
}

/// The captions and the expectations of `session`, in their order.
fn notes(session: &Session) -> Vec<&Action> {
    let is_note = |action: &&Action| matches!(action, Action::Caption(_) | Action::Expect(_));
    session.actions().iter().filter(is_note).collect()
}

/// Plays `demo`, unless that would drop work in a trial.
pub(super) fn switch_to_demo(app: &mut App, demo: Session) -> Effect {
    if app.trial_kind() == Some(Trial::Insertion) {
        return Effect::say(editing::INSERT_FIRST);
    }
    let play = move || {
        let demo = demo.clone();
        Effect::change(|app| app.play(demo))
    };
    files::leave_trial(app, "Play", Rc::new(play))
}

impl App {
    /// Why the playback has been taken over, if it has.
    pub(super) fn trial_kind(&self) -> Option<Trial> {
        let player = self.player.as_ref().filter(|player| player.trial.is_some())?;
        Some(player.trial_kind)
    }

    pub(crate) fn play(&mut self, demo: Session) {
        self.player = Some(Player::new(demo, Source::Demo));
    }

    pub(crate) fn play_own(&mut self) {
        self.player = Some(Player::new(self.document.session().clone(), Source::Own));
    }
}

impl Player {
    fn new(session: Session, source: Source) -> Self {
        let stops = session.stops();
        Self {
            state: session.state_at(stops[0]),
            stops,
            step: 0,
            speed: USUAL_SPEED,
            next_step: None,
            trial: None,
            saved_trial: None,
            source,
            trial_kind: Trial::Experiment,
            outline: if source == Source::Own { session.outline() } else { Vec::new() },
            list: List::Beside,
            session,
        }
    }

    /// The session that is played, or the trial once it has been taken over.
    pub(super) fn session(&self) -> &Session {
        self.trial.as_ref().unwrap_or(&self.session)
    }

    pub(super) fn title(&self) -> &str {
        self.session.title()
    }

    pub(super) fn state(&self) -> &State {
        self.trial.as_ref().map_or(&self.state, Session::state)
    }

    /// The index of the step that is shown, unless the playback has been taken over.
    pub(super) fn step_shown(&self) -> Option<usize> {
        if self.trial.is_none() { Some(self.step) } else { None }
    }

    pub(super) fn steps(&self) -> usize {
        self.stops.len()
    }

    /// The caption that this very step brings.
    pub(super) fn new_caption(&self) -> Option<&str> {
        let Some(before) = self.step.checked_sub(1) else { return self.state.caption() };
        let actions = &self.session.actions()[self.stops[before]..self.stops[self.step]];
        let has_caption = actions.iter().any(|action| matches!(action, Action::Caption(_)));
        if has_caption { self.state.caption() } else { None }
    }

    /// Goes to a step, or to the last if there are fewer, and pauses.
    pub(super) fn go(&mut self, step: usize) {
        let step = step.min(self.steps() - 1);
        if step == self.step + 1 {
            // The session has done these from this very state, so none fails.
            for action in &self.session.actions()[self.stops[self.step]..self.stops[step]] {
                _ = self.state.apply(action);
            }
        } else {
            self.state = self.session.state_at(self.stops[step]);
        }
        self.step = step;
        self.next_step = None;
    }

    fn step_on(&mut self) {
        self.go(self.step + 1);
    }

    fn step_back(&mut self) {
        self.go(self.step.saturating_sub(1));
    }

    fn speed_up(&mut self) {
        self.speed = (self.speed + 1).min(SPEEDS.len() - 1);
    }

    fn slow_down(&mut self) {
        self.speed = self.speed.saturating_sub(1);
    }

    /// Plays `session` instead, from `step`.
    pub(super) fn reload(&mut self, session: &Session, step: usize) {
        *self =
            Self { speed: self.speed, list: self.list, ..Self::new(session.clone(), self.source) };
        self.go(step);
    }

    /// Takes the next step, or starts again from the last, and sets the time for the one after it.
    pub(super) fn advance(&mut self) {
        self.go((self.step + 1) % self.steps());
        if self.step + 1 < self.steps() {
            let pause = reading_time(self.new_caption()).div_f64(SPEEDS[self.speed]);
            self.next_step = Some(Timer::after(pause));
        }
    }

    fn toggle(&mut self) {
        if self.next_step.take().is_none() {
            self.advance();
        }
    }

    /// Takes over from the present step.
    fn begin(&mut self, kind: Trial) {
        let stop = self.stops[self.step];
        let trial = match kind {
            Trial::Insertion => self.session.branch(stop),
            Trial::Experiment => {
                let mut trial = self.session.clone();
                trial.rewind(stop);
                trial
            }
        };
        self.trial = Some(trial);
        self.trial_kind = kind;
        self.saved_trial = None;
        self.next_step = None;
    }

    /// The work in the trial that is worth a recovery copy, if there is any.
    pub(super) fn unsaved(&self) -> Option<Unsaved<'_>> {
        let trial = self.trial.as_ref()?;
        match self.trial_kind {
            Trial::Insertion if !trial.actions().is_empty() => {
                match self.session.revised(Revision::Insert(self.step, trial.actions().to_vec())) {
                    Ok(session) => Some(Unsaved::Inserted(session.into())),
                    Err(_) => Some(Unsaved::Separate(trial)),
                }
            }
            Trial::Experiment if self.has_unsaved_notes() => Some(Unsaved::Separate(trial)),
            _ => None,
        }
    }

    /// Whether an experiment has captions or expectations that neither the played session nor a
    /// file holds. Whoever only tries things out writes none.
    pub(super) fn has_unsaved_notes(&self) -> bool {
        let (Some(trial), Trial::Experiment) = (&self.trial, self.trial_kind) else { return false };
        let kept = self.saved_trial.as_ref().unwrap_or(&self.session);
        !notes(kept).starts_with(&notes(trial))
    }

    fn end_trial(&mut self) {
        self.trial = None;
    }

    fn toggle_list(&mut self) {
        self.list = match self.list {
            List::Beside => List::Alone,
            List::Alone => List::Beside,
        };
    }

    /// Draws its own parts of `area`, and returns the room that is left for the view, if any.
    pub(super) fn draw(&self, scene: &mut Scene, area: Rect) -> Option<Rect> {
        if self.trial.is_some() {
            return Some(area);
        }
        if self.source == Source::Demo {
            return Some(self.draw_caption(scene, area));
        }
        if self.list == List::Alone {
            list::draw(scene, area, &self.outline, self.step);
            return None;
        }
        let mut room = area;
        let spare = (area.width - SMALLEST.width).min(MAX_LIST_WIDTH);
        if spare >= MIN_LIST_WIDTH {
            room.width -= spare;
            list::draw(
                scene,
                Rect { x: room.right(), width: spare, ..area },
                &self.outline,
                self.step,
            );
        }
        room = self.draw_caption(scene, room);
        match &self.outline[self.step].fault {
            Some(fault) => Some(list::draw_fault(scene, room, fault)),
            None => Some(room),
        }
    }

    /// Draws the caption at the foot of `area`, and returns the room above.
    fn draw_caption(&self, scene: &mut Scene, area: Rect) -> Rect {
        let caption = self.state.caption().unwrap_or_default();
        let lines = bitbench_render::wrap(caption, usize::from(area.width) - 4);
        if lines.is_empty() {
            return area;
        }
        let height = lines.len().clamp(MIN_CAPTION_LINES, MAX_CAPTION_LINES) as u16;
        let foot = Rect { y: area.bottom() - height, height, ..area };
        for y in 0..height.into() {
            scene.text(line(foot, 1, y), "┃", Role::Active);
            if let Some(text) = lines.get(y) {
                scene.styled(line(foot, 3, y), text, Style::new().bold());
            }
        }
        Rect { height: area.height - height, ..area }
    }

    /// Where the playback stands, for the top line.
    pub(super) fn place(&self) -> String {
        let step = self.step + 1;
        if self.trial.is_some() {
            return match self.trial_kind {
                Trial::Experiment => format!("taken over at step {step}"),
                Trial::Insertion => format!("inserting after step {step}"),
            };
        }
        let running = if self.next_step.is_some() { "▶ " } else { "" };
        let filled = (BAR_CELLS * step).div_ceil(self.steps());
        let bar = "▰".repeat(filled) + &"▱".repeat(BAR_CELLS - filled);
        let mut place = format!("{running}{bar} {step}/{}", self.steps());
        let broken = self.outline.iter().filter(|step| step.fault.is_some()).count();
        if broken > 0 {
            place += &format!(" ✗{broken}");
        }
        if self.speed != USUAL_SPEED {
            place += &format!(" ×{}", SPEEDS[self.speed]);
        }
        place
    }
}
