//! The workbench as a whole: where input goes, and how an effect is carried out.

pub(crate) mod back;
mod backup;
mod chrome;
pub(crate) mod document;
mod equivalent;
pub(crate) mod exports;
mod files;
pub(crate) mod global;
mod history;
mod page;
pub(crate) mod player;
mod pointer;
mod recovery;
mod snapshot;
pub(crate) mod stills;

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use backup::Backup;
use bitbench_session::{Action, ActionError, Session, State};
use chrome::Notice;
use document::Document;
use player::{Player, Unsaved};
use ratatui_core::buffer::Buffer;
use ratatui_core::layout::{Position, Rect};

use crate::SMALLEST;
use crate::dialog::{Dialog, Focus, Stroke};
use crate::effect::{Context, Effect};
use crate::failure::Failure;
use crate::host::{Files, Host};
use crate::input::Input;
use crate::keys::{self, Group};
use crate::scene::{Scene, Target};
use crate::theme::Theme;
use crate::views::{self, Views};
use crate::work::{Lease, Scheduler};

/// How often the screen is drawn while something is being worked out.
const POLL: Duration = Duration::from_millis(40);

/// [`Session::push`] or [`Session::amend`].
type Recorder = fn(&mut Session, Action) -> Result<(), ActionError>;

pub(super) struct App {
    pub(super) document: Document,
    player: Option<Player>,
    /// The recovery copy of a trial that is no part of the document.
    trial_backup: Backup,
    views: Views,
    visit: Option<back::Visit>,
    pub(super) has_quit: bool,
    host: Rc<dyn Host>,
    scheduler: Scheduler,
    dialog: Option<Box<dyn Dialog>>,
    /// It stays until the next key.
    notice: Option<Notice>,
    theme: Theme,
    targets: Vec<(Rect, Target)>,
    is_busy: bool,
    /// The work that the last drawing waits for.
    leases: Vec<Arc<Lease>>,
}

/// Effects that change the app itself. The layers below it cannot make these.
impl Effect {
    /// The effect that `operation` gives when it is run on the app.
    fn run(operation: impl FnOnce(&mut App) -> Self + 'static) -> Self {
        Self::Run(Box::new(|context| {
            let context: &mut dyn Any = context;
            operation(context.downcast_mut().expect("only the app carries out effects"))
        }))
    }

    /// Makes a `change` to the app, from which no other effect follows.
    fn change(change: impl FnOnce(&mut App) + 'static) -> Self {
        Self::run(|app| {
            change(app);
            Self::Nothing
        })
    }

    /// An answer in a dialog that runs `operation` on the app. It can be given again if it fails.
    fn each_time(operation: impl Fn(&mut App) -> Self + 'static) -> impl Fn() -> Self {
        let operation = Rc::new(operation);
        move || {
            let operation = operation.clone();
            Self::run(move |app| operation(app))
        }
    }
}

impl Context for App {
    fn state(&self) -> &State {
        App::state(self)
    }

    fn files(&self) -> &dyn Files {
        self.host.files()
    }

    fn scheduler(&self) -> &Scheduler {
        &self.scheduler
    }
}

impl App {
    pub(super) fn new(document: Document, host: Rc<dyn Host>, scheduler: Scheduler) -> Self {
        Self {
            document,
            player: None,
            trial_backup: Backup::default(),
            views: Views::default(),
            visit: None,
            has_quit: false,
            dialog: None,
            notice: None,
            theme: Theme { has_colour: host.has_colour() },
            host,
            scheduler,
            targets: Vec::new(),
            is_busy: false,
            leases: Vec::new(),
        }
    }

    /// What is on the screen: the step being played, or else the state of the session being edited.
    pub(super) fn state(&self) -> &State {
        self.player.as_ref().map_or(self.document.session().state(), Player::state)
    }

    /// Whether a session is being played, and has not been taken over.
    pub(super) fn is_showing(&self) -> bool {
        self.player.as_ref().is_some_and(|player| player.trial.is_none())
    }

    pub(super) fn focus(&self) -> Focus {
        self.dialog.as_ref().map_or(Focus::Commands, |dialog| dialog.focus())
    }

    /// Changes the session that is being edited: a trial in a demo, or the user's own.
    pub(super) fn edit<T>(&mut self, change: impl FnOnce(&mut Session) -> T) -> T {
        match self.player.as_mut().and_then(|player| player.trial.as_mut()) {
            Some(trial) => change(trial),
            None => self.document.edit(change),
        }
    }

    fn record(&mut self, action: Action, record: Recorder) -> Result<(), ActionError> {
        if self.player.is_none() && action.is_navigation() {
            return record(self.document.navigate(), action);
        }
        self.edit(|session| record(session, action))
    }

    fn perform(&mut self, effect: Effect) -> Result<(), Failure> {
        // Many effects begin, change or end a trial.
        self.trial_backup.fall_behind();
        match effect {
            Effect::Nothing => {}
            Effect::Do(action) => self.record(action, Session::push)?,
            Effect::Amend(action) => self.record(action, Session::amend)?,
            Effect::Say(text) => self.notice = Some(Notice::News(text)),
            Effect::Copy(text) => self.host.copy(&text).map_err(Failure::new)?,
            Effect::Fail(failure) => return Err(failure),
            Effect::Open(dialog) => self.dialog = Some(dialog),
            Effect::ReturnTo(from) => {
                self.visit = Some(back::Visit { from, to: self.state().screen() });
            }
            Effect::Press(name) => {
                let next = self.press(name);
                self.perform(next)?;
            }
            Effect::Play(demo) => {
                let next = player::switch_to_demo(self, *demo);
                self.perform(next)?;
            }
            Effect::Run(operation) => {
                let next = operation(self);
                self.perform(next)?;
            }
            Effect::All(effects) => {
                for effect in effects {
                    self.perform(effect)?;
                }
            }
        }
        self.end_abandoned_visit();
        Ok(())
    }

    /// Carries out `effect`, and makes what it did the start of the session: there is nothing to
    /// undo or to save. A question that it asks stays open.
    pub(super) fn start_with(&mut self, effect: Effect) -> Result<(), Failure> {
        self.perform(effect)?;
        let mut session = self.document.session().clone();
        session.trim(session.actions().len());
        self.document = Document::new(session);
        self.notice = None;
        Ok(())
    }

    /// Carries out `effect`, and shows why if it fails.
    pub(super) fn carry_out(&mut self, effect: Effect) {
        if let Err(failure) = self.perform(effect) {
            self.notice = Some(Notice::Failure(failure));
        }
    }

    pub(super) fn keep_copy(&mut self) {
        if let Err(failure) = self.update_copies() {
            self.notice = Some(Notice::Failure(failure));
            // The screen has just been drawn, and needs drawing again.
            self.is_busy = true;
        }
    }

    fn update_copies(&mut self) -> Result<(), Failure> {
        let host = &*self.host;
        if !self.trial_backup.is_due(host.now()) {
            return self.document.keep_copy(host);
        }
        let (draft, separate) = match self.player.as_ref().and_then(Player::unsaved) {
            Some(Unsaved::Inserted(session)) => (Some(*session), None),
            Some(Unsaved::Separate(trial)) => (None, Some(trial)),
            None => (None, None),
        };
        self.document.set_draft(draft);
        let own = self.document.keep_copy(host);
        match separate {
            Some(trial) => self.trial_backup.write(host, trial, None, None)?,
            None => self.trial_backup.discard(),
        }
        own
    }

    pub(super) fn handle(&mut self, input: Input) {
        match input {
            Input::Key(key, modifiers) => {
                if let Some(name) = keys::name(key, modifiers) {
                    self.stroke(Stroke::Key(&name, Some(key)));
                }
            }
            Input::Paste(text) => self.stroke(Stroke::Paste(&text)),
            Input::Click { column, row } => self.click(Position::new(column, row)),
            Input::Touch { column, row } => self.touch(Position::new(column, row)),
            Input::File { name, bytes } => files::receive(self, &name, bytes),
            Input::WheelUp => self.stroke(Stroke::Key("wheel-up", None)),
            Input::WheelDown => self.stroke(Stroke::Key("wheel-down", None)),
        }
    }

    fn click(&mut self, position: Position) {
        match self.targets.iter().rfind(|(area, _)| area.contains(position)) {
            Some(&(_, Target::Key(name))) => self.stroke(Stroke::Key(name, None)),
            Some(&(_, target)) => self.stroke(Stroke::Click(target)),
            None => {}
        }
    }

    fn stroke(&mut self, stroke: Stroke) {
        self.notice = None;
        let Some(mut dialog) = self.dialog.take() else {
            let effect = self.route(stroke);
            return self.carry_out(effect);
        };
        if matches!(stroke, Stroke::Key("esc" | "ctrl-c", _)) {
            return;
        }
        // A dialog stays open until what it asks for is done, so that nothing typed is lost.
        if let Some(effect) = dialog.stroke(stroke) {
            match self.perform(effect) {
                Ok(()) => return,
                Err(failure) => dialog.refuse(failure),
            }
        }
        self.dialog = Some(dialog);
    }

    fn route(&mut self, stroke: Stroke) -> Effect {
        let state = self.state().clone();
        match stroke {
            Stroke::Key(name, _) => self.press(name),
            Stroke::Click(Target::Step(step)) => {
                if let Some(player) = &mut self.player {
                    player.go(step);
                }
                Effect::Nothing
            }
            _ if self.is_showing() => {
                Effect::say("This is a recording. Press t to take over and try things.")
            }
            Stroke::Click(Target::Tab(screen)) => views::show(&state, screen),
            Stroke::Click(target) => self.views.showing(state.screen()).click(target, &state),
            Stroke::Paste(text) => self.views.showing(state.screen()).paste(text, &state),
        }
    }

    /// The effect of the key called `name`. The view is asked first, unless it is only being shown.
    pub(super) fn press(&mut self, name: &str) -> Effect {
        let state = self.state().clone();
        if !self.is_showing()
            && let Some(effect) = self.views.showing(state.screen()).key(name, &state)
        {
            return effect;
        }
        for (_, table) in self.tables() {
            if let Some(effect) = keys::press(table, name, self, &state) {
                return effect;
            }
        }
        Effect::Nothing
    }

    /// The keys of each table that is in force, in the order in which they are looked up.
    pub(super) fn hints(&mut self) -> Vec<Group> {
        let state = self.state().clone();
        let mut groups = Vec::new();
        if !self.is_showing() && state.admits(state.screen()).is_ok() {
            let view = self.views.showing(state.screen());
            groups.push(Group { name: view.name(), hints: view.hints(&state) });
        }
        for (name, table) in self.tables() {
            groups.push(Group { name, hints: keys::hints(table) });
        }
        groups
    }

    /// When the playback or the view next moves by itself. A dialog holds both up.
    fn next_move(&mut self) -> Option<Duration> {
        let timer = if self.dialog.is_some() {
            None
        } else if self.is_showing() {
            self.player.as_ref()?.next_step.as_ref()
        } else {
            self.views.showing(self.state().screen()).timer()
        };
        Some(timer?.end(self.host.now()))
    }

    /// When the workbench must wake without a key, if ever.
    pub(super) fn deadline(&mut self) -> Option<Duration> {
        let next_poll = if self.is_busy { Some(self.host.now() + POLL) } else { None };
        [self.next_move(), self.document.deadline(), self.trial_backup.deadline(), next_poll]
            .into_iter()
            .flatten()
            .min()
    }

    /// Moves on whatever runs by itself and is due.
    pub(super) fn wake(&mut self) {
        if let Some(effect) = self.dialog.as_mut().and_then(|dialog| dialog.wake()) {
            self.dialog = None;
            return self.carry_out(effect);
        }
        if self.next_move().is_some_and(|due| due <= self.host.now()) {
            self.make_move();
            // The wait for the move after it starts now, so that drawing does not slow the pace.
            self.next_move();
        }
    }

    fn make_move(&mut self) {
        if let Some(player) = &mut self.player
            && player.trial.is_none()
        {
            return player.advance();
        }
        let state = self.state().clone();
        if let Some(action) = self.views.showing(state.screen()).wake(&state) {
            self.carry_out(Effect::Amend(action));
        }
    }

    pub(super) fn draw(&mut self, buffer: &mut Buffer) {
        let area = buffer.area;
        let mut scene = Scene::new(buffer, self.theme, self.scheduler.clone());
        scene.is_showing = self.is_showing();
        if area.width >= SMALLEST.width && area.height >= SMALLEST.height {
            self.draw_layers(&mut scene, area);
        } else if self.dialog.is_some() {
            chrome::too_small(&mut scene, area, "A question waits; Esc closes it.");
        } else {
            chrome::too_small(&mut scene, area, "q quits.");
        }
        self.targets = scene.targets;
        self.is_busy = scene.is_busy;
        self.leases = scene.leases;
    }

    /// Draws from the back to the front: the view, a dialog, a notice and the key bar.
    fn draw_layers(&mut self, scene: &mut Scene, area: Rect) {
        let state = self.state().clone();
        let body = Rect { y: area.y + 1, height: area.height - 2, ..area };
        let room = match &self.player {
            Some(player) => player.draw(scene, body),
            None => Some(body),
        };
        if let Some(room) = room {
            self.views.draw(scene, room, &state);
        }
        chrome::header(scene, area, self, state.screen());
        if let Some(dialog) = &mut self.dialog {
            scene.fade(body);
            dialog.draw(scene, body);
        }
        if let Some(notice) = &self.notice {
            notice.draw(scene, body);
        }
        let groups = match &self.dialog {
            Some(dialog) => vec![Group { name: "", hints: dialog.hints() }],
            None => self.hints(),
        };
        chrome::key_bar(scene, area, &groups);
    }
}
