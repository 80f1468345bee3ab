//! The sender's window with its zones, and the receiver's with its buffer.

use std::ops::Range;

use bitbench_catalog::protocol::Zone;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_link::{Link, Setup};
use bitbench_render::Canvas;
use ratatui_core::layout::Rect;

use super::labels;
use super::legend::{self, buffered, mark};
use crate::scene::{Scene, line};

/// The columns before the first frame.
const MARGIN: usize = 10;

/// The frames that stay in view behind a window.
const BEHIND: u64 = 2;

/// How far the sender's strip reaches back, to share its columns with a receiver that lags.
const MAX_LAG: u64 = 4;

/// The lines that it takes: one more where the receiver has a buffer, and one where numbers wrap.
pub(super) fn height(link: &Link) -> u16 {
    let window = link.receiver().window();
    4 + u16::from(window.end - window.start > 1) + u16::from(labels::wraps(link.setup()))
}

/// Which frames are drawn, and where.
struct Strip {
    frames: Range<u64>,
    /// The columns for each.
    pitch: usize,
}

impl Strip {
    /// The frames from just before `anchor` that fit in `room` columns.
    fn new(link: &Link, anchor: u64, room: usize) -> Self {
        let setup = link.setup();
        let first = anchor.saturating_sub(BEHIND);
        let candidates = first..setup.frames().min(first + room as u64 / 3);
        let widest = candidates.map(|frame| setup.label(frame).to_string().len()).max();
        let pitch = 2 + widest.unwrap_or(1);
        // Under an unsafe window the receiver may count more frames than there are.
        let last = setup.frames().max(link.receiver().window().start).max(first);
        Self { frames: first..last.min(first + (room / pitch) as u64), pitch }
    }

    /// The column just after the number of `frame`.
    fn end(&self, frame: u64) -> usize {
        MARGIN + (frame - self.frames.start + 1) as usize * self.pitch - 1
    }

    /// The frames' numbers in the data. Where those are long, only some have room.
    fn numbers(&self, canvas: &mut Canvas, setup: &Setup) {
        let width = setup.number(self.frames.end.saturating_sub(1)).to_string().len();
        let every = (width + 1).div_ceil(self.pitch);
        for frame in self.frames.clone().step_by(every) {
            canvas.put_before(self.end(frame), 0, &Cell::of(setup.number(frame), Role::Faint));
        }
    }

    /// The frames' sequence numbers, with brackets around `window`.
    fn labels(&self, canvas: &mut Canvas, y: usize, setup: &Setup, window: Range<u64>) {
        for frame in self.frames.clone() {
            let role = if window.contains(&frame) { Role::Plain } else { Role::Faint };
            canvas.put_before(self.end(frame), y, &Cell::of(setup.label(frame), role));
        }
        let shown = window.start.max(self.frames.start)..window.end.min(self.frames.end);
        if shown.is_empty() {
            return;
        }
        let close = if shown.end < window.end.min(setup.frames()) { "…" } else { "]" };
        canvas.put(self.end(shown.start) + 1 - self.pitch, y, "[", Role::Active);
        canvas.put(self.end(shown.end - 1), y, close, Role::Active);
    }

    fn marks(&self, canvas: &mut Canvas, y: usize, mark: impl Fn(u64) -> Cell) {
        for frame in self.frames.clone() {
            canvas.put_before(self.end(frame), y, &mark(frame));
        }
    }

    /// Points at the sender's oldest frame, and at its next.
    fn pointers(&self, canvas: &mut Canvas, y: usize, link: &Link) {
        let in_view = self.frames.start..=self.frames.end;
        let base = link.sender().base();
        let next = link.sender().next();
        if in_view.contains(&base) {
            canvas.put_before(self.end(base), y, &Cell::new("base ┘", Role::Faint));
        }
        if in_view.contains(&next) {
            let pointer = if next == base { "┴ next" } else { "└ next" };
            canvas.put(self.end(next) - 1, y, pointer, Role::Faint);
        }
    }

    /// Whether `slot` is in view, or just after the last frame of the data.
    fn reaches(&self, slot: u64, setup: &Setup) -> bool {
        self.frames.contains(&slot) || slot == self.frames.end && slot >= setup.frames()
    }
}

pub(super) fn draw(scene: &mut Scene, area: Rect, link: &Link) {
    let setup = link.setup();
    let sender = link.sender();
    let base = sender.base();
    let wanted = link.receiver().window();
    let room = usize::from(area.width).saturating_sub(MARGIN + legend::WIDTH + 1);
    let notes = line(area, usize::from(area.width).saturating_sub(legend::WIDTH), 0);
    let mut canvas = Canvas::default();

    let sending = Strip::new(link, wanted.start.clamp(base.saturating_sub(MAX_LAG), base), room);
    let top = u16::from(labels::wraps(setup));
    let y = usize::from(top);
    if top > 0 {
        canvas.put(0, 0, "frame", Role::Faint);
        sending.numbers(&mut canvas, setup);
    }
    canvas.put(0, y, "sender", Role::Plain);
    sending.labels(&mut canvas, y, setup, base..base + setup.protocol().window());
    sending.marks(&mut canvas, y + 1, |frame| mark(sender.zone(frame)));
    sending.pointers(&mut canvas, y + 2, link);

    // The two ends share their columns for as long as both fit.
    let is_shared = sending.reaches(wanted.start, setup);
    let receiving = if is_shared { sending } else { Strip::new(link, wanted.start, room) };
    canvas.put(0, y + 3, "receiver", Role::Plain);
    receiving.labels(&mut canvas, y + 3, setup, wanted.clone());
    receiving.marks(&mut canvas, y + 4, |slot| slot_mark(link, slot));
    scene.canvas(area, &canvas);

    if top > 0 {
        let modulus = 1u64 << setup.protocol().seq_bits();
        scene.text(notes, &format!("seq = frame mod {modulus}"), Role::Faint);
    }
    let below = Rect { y: notes.y + top, height: area.height.saturating_sub(top), ..notes };
    legend::draw(scene, below, link);
}

pub(super) fn slot_mark(link: &Link, slot: u64) -> Cell {
    let wanted = link.receiver().window();
    if slot < wanted.start {
        mark(Zone::Acknowledged)
    } else if link.holds(slot) {
        buffered()
    } else if wanted.contains(&slot) {
        mark(Zone::Usable)
    } else {
        mark(Zone::NotUsable)
    }
}
