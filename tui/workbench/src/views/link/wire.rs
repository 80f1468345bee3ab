//! What is under way in each direction.

use bitbench_bits::Bits;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_link::{Link, Setup, Transmission};
use bitbench_report::costs::spell;
use ratatui_core::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::labels::{self, Length};
use super::transmissions::{self, Journey, Pick};
use crate::scene::{Scene, Target, line};

/// The columns before the wire.
const MARGIN: usize = 10;

/// How much of the data is shown: this many characters, or bits.
const SHOWN: usize = 32;

/// The columns that stay free at each end of the wire.
const CLEARANCE: usize = 2;

pub(super) fn draw(scene: &mut Scene, area: Rect, link: &Link, picked: Option<Pick>) {
    let setup = link.setup();
    let forward = line(area, MARGIN, 0);
    let reverse = line(area, MARGIN, 1);
    let stroke = "─".repeat(usize::from(forward.width).saturating_sub(1));
    scene.text(line(area, 0, 0), "frames", Role::Plain);
    scene.text(forward, &format!("{stroke}▶"), Role::Faint);
    scene.text(line(area, 0, 1), "replies", Role::Plain);
    let way_back = if setup.protocol().replies() { format!("◀{stroke}") } else { "none".into() };
    scene.text(reverse, &way_back, Role::Faint);
    scene.edge(area, &format!("the data is {}", opening(setup)));

    let has_room = (setup.delay() as usize + 1) * labels::start_width(setup, Length::Full)
        <= forward.width.into();
    let mut frames = Lane::new(forward, picked);
    for sent in link.frames().rev() {
        let pick = Pick::Frame(sent.number);
        let index = sent.frame().index;
        frames.offer(scene, Journey::of_frame(sent).progress(link.time()), pick, || {
            let name =
                if has_room { setup.frame_name(index) } else { setup.number(index).to_string() };
            Cell::new(format!("[{name}{}]", fault(sent)), transmissions::role(sent, Role::Plain))
        });
    }
    let mut replies = Lane::new(reverse, picked);
    for sent in link.replies() {
        let from_left = 1.0 - Journey::of_reply(sent, setup).progress(link.time());
        replies.offer(scene, from_left, Pick::Reply(sent.number), || {
            let label = format!("({}{})", setup.reply_label(sent.reply()), fault(sent));
            Cell::new(label, transmissions::role(sent, Role::Check))
        });
    }
}

/// The start of the data.
fn opening(setup: &Setup) -> String {
    let most = if setup.is_text() { 8 * SHOWN } else { SHOWN };
    let mut data = Bits::new();
    for index in 0..setup.frames().min(most.div_ceil(setup.frame_bits()) as u64) {
        data.append(&setup.frame_data(index));
    }
    data.resize(data.len().min(most));
    let is_whole = data.len() as u64 == setup.frames() * setup.frame_bits() as u64;
    spell(&data, setup) + if is_whole { "" } else { "…" }
}

fn fault<T>(sent: &Transmission<T>) -> &'static str {
    if sent.lost {
        " ✗ lost"
    } else if sent.errors() > 0 {
        " ≠"
    } else {
        ""
    }
}

/// One direction, which is filled with labels from the left.
struct Lane {
    area: Rect,
    picked: Option<Pick>,
    /// The first column after the latest label.
    free: usize,
    /// The width of that label, which the next is likely to have too.
    last_width: usize,
}

impl Lane {
    fn new(area: Rect, picked: Option<Pick>) -> Self {
        Self { area, picked, free: 0, last_width: 0 }
    }

    /// The column for a label of `width` at this share of the way, clear of the arrowheads.
    fn column(&self, share: f64, width: usize) -> usize {
        let room = usize::from(self.area.width).saturating_sub(width + 2 * CLEARANCE);
        CLEARANCE + (share * room as f64) as usize
    }

    /// Writes a label unless it would cover the one before. The picked one is always written.
    fn offer(&mut self, scene: &mut Scene, share: f64, pick: Pick, label: impl FnOnce() -> Cell) {
        let is_picked = self.picked == Some(pick);
        if self.column(share, self.last_width) < self.free && !is_picked {
            return;
        }
        let label = label();
        let wanted = self.column(share, label.text.width());
        let x = if is_picked { wanted } else { wanted.max(self.free) };
        let at = line(self.area, x, 0);
        let style = scene.theme.role(label.role);
        self.last_width =
            scene.styled(at, &label.text, if is_picked { style.reversed() } else { style });
        self.free = x + self.last_width;
        scene
            .targets
            .push((Rect { width: self.last_width as u16, ..at }, Target::Item(pick.code())));
    }
}
