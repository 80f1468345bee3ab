//! What stands beside the windows: the meaning of their marks, the timer, and the data delivered.

use std::ops::Range;

use bitbench_bits::Bits;
use bitbench_catalog::protocol::Zone;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_link::Link;
use bitbench_report::costs::as_text;
use ratatui_core::layout::Rect;

use crate::scene::{Scene, line};

/// The columns that it takes, and where its second column starts.
pub(super) const WIDTH: usize = 30;
const SECOND_COLUMN: usize = 17;

const TIMER_CELLS: u64 = 9;

/// Of a large window, this many frames are looked at.
const MAX_WATCHED: u64 = 256;

/// Enough bits to fill the line of what was delivered.
const SHOWN_BITS: usize = 256;

pub(super) fn mark(zone: Zone) -> Cell {
    match zone {
        Zone::Acknowledged => Cell::new("✓", Role::Repair),
        Zone::Timed | Zone::Sent => Cell::new("●", Role::Check),
        Zone::Queued => Cell::new("↻", Role::Active),
        Zone::Usable => Cell::new("○", Role::Plain),
        _ => Cell::dot(),
    }
}

pub(super) fn buffered() -> Cell {
    Cell::new("■", Role::Active)
}

pub(super) fn draw(scene: &mut Scene, area: Rect, link: &Link) {
    explain(scene, line(area, 0, 0), &mark(Zone::Acknowledged), "acknowledged");
    explain(scene, line(area, SECOND_COLUMN, 0), &mark(Zone::Sent), "sent");
    explain(scene, line(area, 0, 1), &mark(Zone::Usable), "usable");
    let last = line(area, SECOND_COLUMN, 1);
    if watched(link).any(|frame| link.sender().zone(frame) == Zone::Queued) {
        explain(scene, last, &mark(Zone::Queued), "to resend");
    } else {
        explain(scene, last, &mark(Zone::NotUsable), "not usable");
    }
    timer(scene, line(area, 0, 2), link);
    delivered(scene, line(area, 0, 3), link);
    explain(scene, line(area, 0, 4), &buffered(), "buffered");
}

fn explain(scene: &mut Scene, at: Rect, mark: &Cell, meaning: &str) {
    scene.text(at, &mark.text, mark.role);
    scene.text(line(at, 2, 0), meaning, Role::Faint);
}

/// The start of the sender's window.
fn watched(link: &Link) -> Range<u64> {
    let base = link.sender().base();
    let window = link.setup().protocol().window().min(MAX_WATCHED);
    base..link.setup().frames().min(base + window)
}

/// The timer that runs out next, and how many others run.
fn timer(scene: &mut Scene, row: Rect, link: &Link) {
    let timers: Vec<_> =
        watched(link).filter_map(|frame| Some((link.timer(frame)?, frame))).collect();
    let Some(&(due, frame)) = timers.iter().min() else { return };
    let timeout = link.setup().timeout();
    let left = due.saturating_sub(link.now()).min(timeout);
    let spent = (TIMER_CELLS * (timeout - left) / timeout) as usize;
    let bar = "▰".repeat(spent) + &"▱".repeat(TIMER_CELLS as usize - spent);

    let mut x = scene.text(row, &format!("timer of {} ", link.setup().number(frame)), Role::Plain);
    x += scene.text(line(row, x, 0), &bar, Role::Active);
    if timers.len() > 1 {
        scene.text(line(row, x, 0), &format!(" +{} more", timers.len() - 1), Role::Faint);
    }
}

/// The last bits that were delivered.
struct Tail {
    data: Bits,
    /// A 1 for each bit of a frame that is not what was due there.
    wrong: Bits,
    /// The bits that were delivered before these.
    earlier: u64,
}

impl Tail {
    fn of(link: &Link) -> Self {
        let setup = link.setup();
        let wanted = SHOWN_BITS.div_ceil(setup.frame_bits());
        let newest_first: Vec<_> = link.tally().recent(setup).rev().take(wanted).collect();
        let mut data = Bits::new();
        let mut wrong = Bits::new();
        for (frame, is_right) in newest_first.iter().rev() {
            data.append(frame);
            wrong.extend(std::iter::repeat_n(!is_right, frame.len()));
        }
        let earlier_frames = link.tally().delivered - newest_first.len() as u64;
        let earlier = earlier_frames * setup.frame_bits() as u64;
        Self { data, wrong, earlier }
    }

    /// The last `room` characters or bits, of `unit` bits each, in runs that are right or wrong.
    fn runs(&self, unit: usize, room: usize) -> Vec<Range<usize>> {
        let aligned = (self.earlier.next_multiple_of(unit as u64) - self.earlier) as usize;
        let count = self.data.len().saturating_sub(aligned) / unit;
        let starts: Vec<usize> =
            (count.saturating_sub(room)..count).map(|place| aligned + place * unit).collect();
        let is_wrong = |start: usize| self.wrong.value(start, unit) != 0;
        let runs = starts.chunk_by(|&one, &other| is_wrong(one) == is_wrong(other));
        runs.map(|run| run[0]..run[0] + run.len() * unit).collect()
    }
}

/// The end of what was delivered, with what is not the sent data marked.
fn delivered(scene: &mut Scene, row: Rect, link: &Link) {
    let setup = link.setup();
    let tail = Tail::of(link);
    // A missing frame that is not whole bytes would garble all the text after it.
    let keeps_bytes = setup.protocol().replies() || setup.frame_bits().is_multiple_of(8);
    let is_text = setup.is_text() && keeps_bytes;
    let unit = if is_text { 8 } else { 1 };
    let quote = if is_text { "\"" } else { "" };

    let mut x = scene.text(row, "delivered ", Role::Plain);
    let runs = tail.runs(unit, usize::from(row.width).saturating_sub(x + 2));
    let is_cut = tail.earlier > 0 || runs.first().is_some_and(|run| run.start > 0);
    x += scene.text(line(row, x, 0), if is_cut { "…" } else { quote }, Role::Faint);
    for run in runs {
        let role = if tail.wrong.value(run.start, unit) == 0 { Role::Repair } else { Role::Error };
        let bits = tail.data.slice(run);
        let text = if is_text { as_text(&bits) } else { bits.to_string() };
        x += scene.text(line(row, x, 0), &text, role);
    }
    scene.text(line(row, x, 0), quote, Role::Faint);
}
