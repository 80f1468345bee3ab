//! Beside the working in a wide window: its sections, and the facts of the code.

use bitbench_bits::text::abridged;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_report::Page;
use ratatui_core::layout::Rect;

use super::results::{Results, phase_name};
use crate::scene::{Scene, line};

/// The columns of the dividing line, with a space on each side.
const DIVIDER: u16 = 3;

/// The fewest lines that are worth giving to the facts, and the most facts.
const MIN_FACT_LINES: usize = 4;
const MAX_FACTS: usize = 8;

/// The columns of the outline, inside a panel that has `panel` columns.
pub(super) fn width(panel: u16) -> u16 {
    match panel {
        ..96 => 0,
        96..128 => 32,
        _ => 42,
    }
}

/// Draws the sections around the step at `index`, and the facts if there is room under them.
pub(super) fn draw(scene: &mut Scene, area: Rect, results: &Results, index: usize) {
    if area.is_empty() {
        return;
    }
    let height = usize::from(area.height);
    for y in 0..height {
        scene.text(line(area, 1, y), "│", Role::Faint);
    }
    let inner = Rect { x: area.x + DIVIDER, width: area.width - DIVIDER, ..area };
    let (mut lines, focus) = sections(results, index);
    let first = focus.saturating_sub(height / 2).min(lines.len().saturating_sub(height));

    let has_room = lines.len() + 2 + MIN_FACT_LINES <= height;
    if has_room && !scene.is_showing {
        lines.push(Cell::default());
        lines.push(Cell::new("The code (i tells more)", Role::Check));
        for fact in results.facts.iter().take(MAX_FACTS) {
            let text = format!("{}: {}", fact.label, abridged(&fact.value.replace('\n', ", ")));
            let item = Page::default().bullets([text]).lines(inner.width.into());
            if lines.len() + item.len() > height {
                break;
            }
            lines.extend(item);
        }
    }
    scene.lines(inner, &lines[first..]);
}

/// A line for each phase and each section, and which of them has the step at `index`.
fn sections(results: &Results, index: usize) -> (Vec<Cell>, usize) {
    let mut lines = Vec::new();
    let mut focus = 0;
    let mut phase = None;
    for section in results.sections() {
        if phase != Some(section.phase) {
            phase = Some(section.phase);
            lines.push(Cell::new(phase_name(section.phase), Role::Check));
        }
        if !section.steps.contains(&index) {
            lines.push(Cell::new(format!("  {}", section.title), Role::Faint));
            continue;
        }
        let mut text = format!("▸ {}", section.title);
        if section.steps.len() > 1 {
            text += &format!(" {}/{}", index - section.steps.start + 1, section.steps.len());
        }
        focus = lines.len();
        lines.push(Cell::new(text, Role::Active));
    }
    (lines, focus)
}
