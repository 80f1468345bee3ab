//! The checksums of captured IP packets, one packet at a time.

use bitbench_catalog::trace::{Cell, Role};
use bitbench_report::Page;
use bitbench_report::packets::{self, Field, Packet, Packets};
use ratatui_core::layout::Rect;

use super::{Dialog, Stroke, frame, width};
use crate::effect::Effect;
use crate::failure::Failure;
use crate::keys::Hint;
use crate::scene::{Scene, Target, line};

/// The columns before a row of the table, for the pointer at the chosen one.
const POINTER: usize = 2;

type Open = Box<dyn Fn(&Field, usize) -> Effect>;

pub(crate) struct Checksums {
    packets: Packets,
    /// The notes on the whole capture.
    notes: Vec<String>,
    chosen_packet: usize,
    chosen_field: usize,
    open: Open,
    edit: Box<dyn Fn() -> Effect>,
    failure: Option<Failure>,
}

impl Checksums {
    /// `open` takes the frame at an index to a field's check, and `edit` goes back to the typing.
    pub(crate) fn new(
        packets: Packets,
        notes: Vec<String>,
        open: impl Fn(&Field, usize) -> Effect + 'static,
        edit: impl Fn() -> Effect + 'static,
    ) -> Self {
        let mut dialog = Self {
            packets,
            notes,
            chosen_packet: 0,
            chosen_field: 0,
            open: Box::new(open),
            edit: Box::new(edit),
            failure: None,
        };
        dialog.choose_packet(0);
        dialog
    }

    fn packet(&self) -> &(usize, Packet) {
        &self.packets.all()[self.chosen_packet]
    }

    /// Goes to a packet, wrapping round at the ends, and to the first of its checksums that fails.
    fn choose_packet(&mut self, index: usize) {
        self.chosen_packet = index % self.packets.all().len();
        let (_, packet) = self.packet();
        self.chosen_field = packet.fields.iter().position(|field| !field.is_ok()).unwrap_or(0);
    }

    /// The next other packet with a checksum that fails, wrapping round at the end.
    fn next_failing(&self) -> Option<usize> {
        let all = self.packets.all();
        let mut others = (self.chosen_packet + 1..all.len()).chain(0..self.chosen_packet);
        others.find(|&index| !all[index].1.is_ok())
    }

    fn confirm(&self) -> Effect {
        let (index, packet) = self.packet();
        match packet.fields.get(self.chosen_field) {
            Some(field) => (self.open)(field, *index),
            None => (self.edit)(),
        }
    }

    /// The lines under the table: the chosen scheme, the notes, and why a frame did not open.
    fn footer(&self, width: usize) -> Vec<Cell> {
        let (_, packet) = self.packet();
        let mut page = Page::default();
        if let Some(field) = packet.fields.get(self.chosen_field) {
            page.prose(&field.scheme);
        }
        let mut lines = page.notes(packet.notes.clone()).notes(self.notes.clone()).lines(width);
        if let Some(failure) = &self.failure {
            lines.push(Cell::of(failure, Role::Error));
        }
        lines
    }
}

impl Dialog for Checksums {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        let width = width(area);
        let (index, packet) = self.packet();
        let mut lines = Page::default().prose(packets::summary(*index, packet)).gap().lines(width);
        let first_row = lines.len() + 1;
        if !packet.fields.is_empty() {
            let rows = packet.fields.iter().map(packets::cells);
            for row in Page::default().table(packets::HEADINGS, rows).gap().lines(width) {
                lines.push(Cell::of(format!("{:POINTER$}{}", "", row.text), row.role));
            }
        }
        for (row, field) in lines.iter_mut().skip(first_row).zip(&packet.fields) {
            if !field.is_ok() {
                row.role = Role::Error;
            }
        }
        lines.extend(self.footer(width));

        let inner = frame(scene, area, "The checksums of a packet", lines.len());
        scene.lines(inner, &lines);
        for field in 0..packet.fields.len() {
            let row = line(inner, 0, first_row + field);
            if field == self.chosen_field {
                scene.text(row, "▸", Role::Active);
            }
            scene.targets.push((row, Target::Item(field)));
        }
        let total = self.packets.all().len();
        if total > 1 {
            let failing = self.packets.all().iter().filter(|(_, packet)| !packet.is_ok()).count();
            let place = format!("packet {} of {total}", self.chosen_packet + 1);
            scene.edge(inner, &format!("{place} · {failing} failing"));
        }
    }

    fn stroke(&mut self, stroke: Stroke) -> Option<Effect> {
        let last_field = self.packet().1.fields.len().saturating_sub(1);
        match stroke {
            Stroke::Key("enter", _) => return Some(self.confirm()),
            Stroke::Key("e", _) => return Some((self.edit)()),
            Stroke::Click(Target::Item(field)) if field == self.chosen_field => {
                return Some(self.confirm());
            }
            Stroke::Click(Target::Item(field)) => self.chosen_field = field.min(last_field),
            Stroke::Key("down" | "j", _) => {
                self.chosen_field = last_field.min(self.chosen_field + 1)
            }
            Stroke::Key("up" | "k", _) => self.chosen_field = self.chosen_field.saturating_sub(1),
            Stroke::Key("right" | "tab", _) => self.choose_packet(self.chosen_packet + 1),
            Stroke::Key("left" | "shift-tab", _) => {
                self.choose_packet(self.chosen_packet + self.packets.all().len() - 1);
            }
            Stroke::Key("x", _) => self.choose_packet(self.next_failing()?),
            _ => {}
        }
        None
    }

    fn refuse(&mut self, failure: Failure) {
        self.failure = Some(failure);
    }

    fn hints(&self) -> Vec<Hint> {
        let fields = self.packet().1.fields.len();
        let mut hints = Vec::new();
        if fields > 1 {
            hints.push(Hint::bar("down", "↑↓", "checksum"));
        }
        if self.packets.all().len() > 1 {
            hints.push(Hint::bar("right", "←→", "packet"));
        }
        if self.next_failing().is_some() {
            hints.push(Hint::bar("x", "x", "next failure"));
        }
        if fields > 0 {
            hints.push(Hint::bar("enter", "enter", "open"));
        }
        hints.extend([Hint::bar("e", "e", "edit frames"), Hint::bar("esc", "esc", "close")]);
        hints
    }
}
