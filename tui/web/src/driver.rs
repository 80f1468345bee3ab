//! The loop around the workbench. The page asks for one turn of it at a time.

use std::rc::Rc;
use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use bitbench_workbench::{Focus, Input, Workbench};
use ratatui_core::buffer::Buffer;
use ratatui_core::layout::Rect;

use crate::bridge::{now, post};
use crate::host::BrowserHost;
use crate::messages::{Event, Size, Start, Turn};
use crate::{ansi, keys};

/// While the workbench moves by itself, a snapshot is taken only this often.
const SNAPSHOT_EVERY: Duration = Duration::from_secs(1);

pub(crate) struct Driver {
    host: Rc<BrowserHost>,
    workbench: Workbench,
    size: Size,
    /// What the page's terminal shows.
    shown: Buffer,
    /// When the next snapshot is due.
    next_snapshot: Duration,
}

impl Driver {
    pub(crate) fn start(start: Start) -> Self {
        let host = Rc::new(BrowserHost::new(start.address, start.copy_prefix, start.orphan));
        let workbench = match start.snapshot {
            // If another release wrote the snapshot, the work is offered from its recovery copy.
            Some(snapshot) => Workbench::resumed(host.clone(), &snapshot)
                .unwrap_or_else(|_| Workbench::editing(host.clone(), None)),
            None => Workbench::at_address(host.clone(), &start.fragment),
        };
        let mut driver = Self {
            host,
            workbench,
            size: start.size,
            shown: Buffer::default(),
            next_snapshot: Duration::ZERO,
        };
        driver.take_turn(Turn::Resize(start.size));
        driver
    }

    pub(crate) fn take_turn(&mut self, turn: Turn) {
        match turn {
            Turn::Key { name, modifiers } => {
                if let Some(key) = keys::named(&name) {
                    self.handle(Input::Key(key, modifiers));
                }
            }
            Turn::Paste(text) => self.handle(Input::Paste(text)),
            Turn::Click { column, row } => self.handle(Input::Click { column, row }),
            Turn::Touch { column, row } => self.handle(Input::Touch { column, row }),
            Turn::WheelUp => self.handle(Input::WheelUp),
            Turn::WheelDown => self.handle(Input::WheelDown),
            Turn::File { name, base64 } => {
                let bytes = BASE64_STANDARD.decode(base64).expect("the browser writes Base64");
                self.handle(Input::File { name, bytes });
            }
            Turn::Resize(size) => self.size = size,
            Turn::Wake => self.host.run_next_slice(),
            Turn::Report { task, message } => {
                // Progress is drawn at the next wake.
                if self.host.receive(task, &message).is_continue() {
                    return self.report_done();
                }
            }
        }
        if self.workbench.has_quit() {
            return post(&Event::Quit);
        }
        self.workbench.wake();
        self.draw();
        self.host.end_cancelled_tasks();
        self.keep_work();
        self.report_done();
    }

    fn handle(&mut self, input: Input) {
        self.workbench.handle(input);
        self.next_snapshot = Duration::ZERO;
    }

    fn draw(&mut self) {
        let mut buffer = Buffer::empty(Rect::new(0, 0, self.size.columns, self.size.rows));
        self.workbench.draw(&mut buffer);
        let text = ansi::changes(&self.shown, &buffer);
        let is_typing = self.workbench.focus() == Focus::Field;
        post(&Event::Frame { size: self.size, text: &text, is_typing });
        self.shown = buffer;
    }

    fn keep_work(&mut self) {
        self.workbench.keep_copy();
        if now() >= self.next_snapshot || self.workbench.deadline().is_none() {
            post(&Event::Snapshot { text: &self.workbench.snapshot() });
            self.next_snapshot = now() + SNAPSHOT_EVERY;
        }
    }

    fn report_done(&mut self) {
        let is_settled = !self.host.has_slices_to_run();
        let wait = if is_settled {
            self.workbench.deadline().map(|deadline| deadline.saturating_sub(now()))
        } else {
            Some(Duration::ZERO)
        };
        // Rounded up, so that the wake does not come before what it is for.
        let wake_after_ms = wait.map(|wait| (wait.as_secs_f64() * 1000.0).ceil() as u32);
        post(&Event::Done { wake_after_ms, is_settled });
    }
}
