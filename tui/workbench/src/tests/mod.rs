//! The workbench under keys, clicks and pastes, with no terminal.

mod back;
mod behaviour;
mod chaos;
mod choosing;
mod demos;
mod design;
mod exercises;
mod finding;
mod forms;
mod host;
mod identify;
mod jobs;
mod link;
mod lost_work;
mod manual;
mod matrices;
mod practice;
mod recording;
mod room;
mod screens;
mod symbols;
mod threadless;

use std::rc::Rc;

use bitbench_session::Session;
use host::TestHost;
use ratatui_core::buffer::Buffer;
use ratatui_core::layout::Rect;

use crate::app::document::Document;
use crate::app::{App, stills};
use crate::work::Scheduler;
use crate::{Input, Key, Modifiers, SMALLEST, keys};

/// A user at a workbench, who sees the screen after each thing they do.
struct User {
    app: App,
    host: Rc<TestHost>,
    buffer: Buffer,
}

/// How long a drawing waits for slow work.
#[derive(Clone, Copy)]
enum Timeout {
    /// For a few milliseconds, or not at all under a host without threads.
    Short,
    /// To the end, so that a test always sees the same screen.
    Never,
}

/// The key of this name in the tables.
fn key(name: &str) -> Input {
    let modifiers = Modifiers {
        control: name.starts_with("ctrl-"),
        alt: false,
        shift: name.starts_with("shift-"),
    };
    let name = name.trim_start_matches("ctrl-").trim_start_matches("shift-");
    let key = match keys::NAMED.iter().find(|&&(_, known, _)| known == name) {
        Some(&(key, ..)) => key,
        None => Key::Character(name.parse().unwrap()),
    };
    Input::Key(key, modifiers)
}

impl User {
    fn on(host: TestHost, session: Session, timeout: Timeout) -> Self {
        let host = Rc::new(host);
        let scheduler = match timeout {
            Timeout::Short => Scheduler::Host(host.clone()),
            Timeout::Never => Scheduler::Inline,
        };
        let app = App::new(Document::new(session), host.clone(), scheduler);
        let mut user = Self { app, host, buffer: Buffer::default() };
        user.resize(SMALLEST.width, SMALLEST.height);
        user
    }

    fn at(session: Session, timeout: Timeout) -> Self {
        Self::on(TestHost::default(), session, timeout)
    }

    fn new() -> Self {
        Self::at(crate::library::opening(), Timeout::Never)
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.buffer = Buffer::empty(Rect::new(0, 0, width, height));
        self.app.draw(&mut self.buffer);
        self
    }

    fn send(&mut self, input: Input) -> &mut Self {
        self.app.handle(input);
        self.redraw()
    }

    fn redraw(&mut self) -> &mut Self {
        self.resize(self.buffer.area.width, self.buffer.area.height);
        self.app.keep_copy();
        self
    }

    /// Presses the keys of these names, which have spaces between them.
    fn press(&mut self, names: &str) -> &mut Self {
        for name in names.split(' ') {
            self.send(key(name));
        }
        self
    }

    /// Pastes `text` and presses Enter.
    fn enter(&mut self, text: &str) -> &mut Self {
        self.send(Input::Paste(text.into())).press("enter")
    }

    /// Clicks `right` columns after where `text` first starts.
    fn click(&mut self, text: &str, right: u16) -> &mut Self {
        for (row, line) in self.screen().lines().enumerate() {
            if let Some(start) = line.find(text) {
                let column = line[..start].chars().count() as u16 + right;
                return self.send(Input::Click { column, row: row as u16 });
            }
        }
        panic!("no {text} on\n{}", self.screen());
    }

    /// Goes to the field of a form whose parameter is `key`, also among the further options.
    #[track_caller]
    fn go_to(&mut self, key: &str) -> &mut Self {
        self.press("pagedown");
        for _ in 0..100 {
            let screen = self.screen();
            if screen.contains(&format!("▸ {key} ")) || screen.contains(&format!("│ {key}: ")) {
                return self;
            }
            self.press("down");
        }
        panic!("no field {key} on\n{}", self.screen());
    }

    fn screen(&self) -> String {
        stills::screen_of(&self.buffer).plain_lines().join("\n")
    }

    #[track_caller]
    fn sees(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "no {text} on\n{}", self.screen());
        self
    }
}
