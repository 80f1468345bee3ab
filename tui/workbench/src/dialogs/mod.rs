//! Boxes over a view. Esc closes any of them.

mod capture;
mod confirm;
mod field;
mod form;
mod packets;
mod pager;
mod picker;
mod prompt;
mod wait;

pub(super) use capture::Capture;
pub(super) use confirm::Confirm;
pub(super) use form::{Entry, Form, Offer};
pub(super) use packets::Checksums;
pub(super) use pager::Pager;
pub(super) use picker::{Item, Picker};
pub(super) use prompt::Prompt;
use ratatui_core::layout::{Constraint, Rect};
use unicode_width::UnicodeWidthStr;
pub(super) use wait::Wait;

use super::dialog::{Dialog, Focus, Stroke};
use super::keys::Hint;
use super::scene::Scene;

/// The most columns of text in a dialog. Longer lines are hard to read.
const MAX_WIDTH: u16 = 100;

const CANCEL: Hint = Hint::bar("esc", "esc", "cancel");

/// A panel in the middle of `area` with this many lines inside, as far as there is room.
fn frame(scene: &mut Scene, area: Rect, title: &str, lines: usize) -> Rect {
    // The frame takes two columns on each side, and a line above and below.
    let outer_width = Constraint::Length(width(area) as u16 + 4);
    let outer_height = Constraint::Length(lines.min(area.height.into()) as u16 + 2);
    titled_panel(scene, area.centered(outer_width, outer_height), title)
}

/// A panel whose title stands out from those of the view behind it.
pub(super) fn titled_panel(scene: &mut Scene, area: Rect, title: &str) -> Rect {
    let inner = scene.panel(area, title);
    let title_width = title.width().min(inner.width.into()) as u16 + 2;
    scene.buffer.set_style(Rect::new(area.x + 1, area.y, title_width, 1), scene.theme.accent());
    inner
}

/// The columns inside a [`frame`], which leaves two more free on each side.
fn width(area: Rect) -> usize {
    usize::from(area.width.saturating_sub(8).min(MAX_WIDTH))
}

/// The first of `total` lines to show in `room`, so that `focus` is among them.
fn first_shown(total: usize, room: usize, focus: usize) -> usize {
    focus.saturating_sub(room / 2).min(total.saturating_sub(room))
}
