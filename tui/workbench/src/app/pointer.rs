//! What a click or a finger presses.

use ratatui_core::layout::{Position, Rect};
use unicode_width::UnicodeWidthStr;

use super::App;
use crate::keys::NAMED;
use crate::scene::{Scene, Target, line};

/// A touch takes a target that is at most this many columns away. A row counts as two columns,
/// since a cell is about twice as high as it is wide.
const REACH: u16 = 3;

/// Lets each key of a `label` in the key bar be clicked, if it names several: `n/p`, `←→`.
pub(super) fn offer_keys(scene: &mut Scene, place: Rect, label: &'static str) {
    let mut offer = |x: usize, shown: &str, name: &'static str| {
        let area = Rect { width: shown.width() as u16, ..line(place, x, 0) };
        scene.targets.push((area, Target::Key(name)));
    };
    if let Some((first, second)) = label.split_once('/')
        && second.len() == 1
    {
        offer(first.width() + 1, second, second);
    }
    for (x, character) in label.chars().enumerate() {
        let shown = character.to_string();
        if let Some(&(_, name, _)) = NAMED.iter().find(|&&(.., printed)| printed == shown) {
            offer(x, &shown, name);
        }
    }
}

/// The cell of `area` that is nearest to `position`, and its distance in columns.
fn nearest_cell(area: Rect, position: Position) -> (Position, u16) {
    let x = position.x.clamp(area.left(), area.right() - 1);
    let y = position.y.clamp(area.top(), area.bottom() - 1);
    let down = y.abs_diff(position.y).saturating_mul(2);
    (Position::new(x, y), down.saturating_add(x.abs_diff(position.x)))
}

impl App {
    /// Clicks the target that is nearest to `position`, since a finger covers several cells.
    pub(super) fn touch(&mut self, position: Position) {
        let areas = self.targets.iter().map(|&(area, _)| area).filter(|area| !area.is_empty());
        let cells = areas.map(|area| nearest_cell(area, position));
        if let Some((cell, distance)) = cells.min_by_key(|&(_, distance)| distance)
            && distance <= REACH
        {
            self.click(cell);
        }
    }
}
