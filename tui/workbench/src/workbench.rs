//! The workbench as its host sees it.

use std::rc::Rc;
use std::time::Duration;

use ratatui_core::buffer::Buffer;

use crate::address::{self, Destination};
use crate::app::App;
use crate::app::document::Document;
use crate::dialog::Focus;
use crate::effect::Effect;
use crate::failure::Failure;
use crate::host::Host;
use crate::input::Input;
use crate::library::{self, Opened};
use crate::views::Subject;
use crate::work::Scheduler;

/// A workbench, which takes input and draws into a buffer.
///
/// Its host goes round a loop: [`draw`](Self::draw), [`keep_copy`](Self::keep_copy), wait for
/// input or the [`deadline`](Self::deadline), [`handle`](Self::handle) any input, and
/// [`wake`](Self::wake).
pub struct Workbench(App);

fn app_on(document: Document, host: Rc<dyn Host>) -> App {
    App::new(document, host.clone(), Scheduler::Host(host))
}

impl Workbench {
    /// Opens a session, or else the opening one. A demo is played.
    pub fn editing(host: Rc<dyn Host>, opened: Option<Opened>) -> Self {
        match opened {
            Some(opened) if opened.path.is_none() => Self::playing(host, opened),
            Some(opened) => {
                let mut app = app_on(Document::opened(opened), host);
                app.carry_out(app.reading_notes().then(app.offer_unsaved_work()));
                Self(app)
            }
            None => {
                let mut app = app_on(Document::new(library::opening()), host);
                app.carry_out(app.greeting());
                Self(app)
            }
        }
    }

    /// Opens at the first step of a session or a demo.
    pub fn playing(host: Rc<dyn Host>, opened: Opened) -> Self {
        if opened.path.is_some() {
            let mut app = app_on(Document::opened(opened), host);
            app.play_own();
            app.carry_out(app.reading_notes());
            return Self(app);
        }
        let mut app = app_on(Document::new(library::opening()), host);
        app.play(opened.session);
        Self(app)
    }

    /// Opens on a scheme, as if it had been picked and its `subject` typed.
    ///
    /// # Errors
    /// If there is no such scheme, or it refuses the subject.
    pub fn on_scheme(host: Rc<dyn Host>, scheme: &str, subject: Subject) -> Result<Self, Failure> {
        let mut app = app_on(Document::new(library::opening()), host);
        let notes = subject.notes(scheme);
        app.start_with(subject.under(scheme, app.state())?)?;
        app.carry_out(notes);
        Ok(Self(app))
    }

    /// Opens what the `fragment` of a page's address names, which is what follows its `#`. If that
    /// fails, the workbench opens as usual and says why.
    pub fn at_address(host: Rc<dyn Host>, fragment: &str) -> Self {
        if fragment.is_empty() {
            return Self::editing(host, None);
        }
        let opened = address::read(fragment).and_then(|found| Self::at(host.clone(), found));
        opened.unwrap_or_else(|failure| {
            let mut app = app_on(Document::new(library::opening()), host);
            let failure = Failure::new(format!("cannot open this address: {failure}"));
            app.carry_out(Effect::Fail(failure));
            Self(app)
        })
    }

    fn at(host: Rc<dyn Host>, destination: Destination) -> Result<Self, Failure> {
        match destination {
            Destination::Step(session, index) => {
                let mut app = app_on(Document::new(library::opening()), host);
                app.play_from(session, index);
                Ok(Self(app))
            }
            Destination::End(session) => {
                let mut app = app_on(Document::new(session), host);
                app.carry_out(app.reading_notes());
                Ok(Self(app))
            }
            Destination::Scheme(scheme, subject) => Self::on_scheme(host, &scheme, subject),
        }
    }

    /// Goes on from a [`snapshot`](Self::snapshot).
    ///
    /// # Errors
    /// If it is damaged, or comes from a release that wrote another form.
    pub fn resumed(host: Rc<dyn Host>, snapshot: &str) -> Result<Self, Failure> {
        let mut app = app_on(Document::new(library::opening()), host);
        app.resume(snapshot)?;
        Ok(Self(app))
    }

    /// The sessions that are open and the step that is shown, without dialogs or scrolling. The form
    /// of the text may change with any release.
    pub fn snapshot(&self) -> String {
        self.0.snapshot()
    }

    /// Acts on `input`. It acts on what was last drawn, so draw between two inputs.
    pub fn handle(&mut self, input: Input) {
        self.0.handle(input);
    }

    /// Draws the whole screen into an empty `buffer`. It needs 80x24 cells, and says so in fewer.
    pub fn draw(&mut self, buffer: &mut Buffer) {
        self.0.draw(buffer);
    }

    /// Brings the recovery copy of unsaved work up to date.
    pub fn keep_copy(&mut self) {
        self.0.keep_copy();
    }

    /// When the workbench must be woken and drawn without any input, by [`Host::now`].
    pub fn deadline(&mut self) -> Option<Duration> {
        self.0.deadline()
    }

    /// Moves on whatever runs by itself and is due.
    pub fn wake(&mut self) {
        self.0.wake();
    }

    /// Whether a character would be a command or go into a field.
    pub fn focus(&self) -> Focus {
        self.0.focus()
    }

    /// Whether the user has quit.
    pub fn has_quit(&self) -> bool {
        self.0.has_quit
    }
}
