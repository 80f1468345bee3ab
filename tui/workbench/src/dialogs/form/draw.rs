//! How a form is drawn: its rows, and under them a note on the entry that has the focus.

use bitbench_bits::text::count;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_render::wrap;
use ratatui_core::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::{Form, Pointer};
use crate::dialogs::{first_shown, frame, width};
use crate::scene::{Scene, Target, line};

/// The note keeps the lines that the longest help needs, within these, so that the form keeps its
/// size as the focus moves.
const MIN_NOTE_LINES: usize = 3;
const MAX_NOTE_LINES: usize = 6;

/// The lines that are set aside for a preview, beyond those of the help.
const PREVIEW_LINES: usize = 4;

/// The rows that stay in view however long the note is.
const MIN_ROWS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Row {
    Heading(&'static str),
    Entry(usize),
    More,
}

fn rows(form: &Form) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut heading = None;
    for (index, entry) in form.entries[..form.shown].iter().enumerate() {
        if entry.heading != heading {
            heading = entry.heading;
            rows.extend(heading.map(Row::Heading));
        }
        rows.push(Row::Entry(index));
    }
    if form.hidden() > 0 {
        rows.push(Row::More);
    }
    rows
}

fn paragraph(text: &str, role: Role, width: usize) -> Vec<Cell> {
    wrap(text, width).into_iter().map(|line| Cell::new(line, role)).collect()
}

/// Why the form was refused, or else the preview and the help of what the pointer is on.
fn note(form: &Form, width: usize) -> Vec<Cell> {
    if let Some(failure) = &form.failure {
        return paragraph(&failure.to_string(), Role::Error, width);
    }
    if form.pointer == Pointer::More {
        let mut headings: Vec<&str> =
            form.entries.iter().filter_map(|entry| entry.heading).collect();
        headings.dedup();
        return paragraph(&headings.join(" · "), Role::Faint, width);
    }
    let mut lines = Vec::new();
    if !form.reading.text.is_empty() {
        lines = paragraph(&form.reading.text, form.reading.role, width);
    }
    lines.extend(paragraph(&form.entries[form.focus].help(), Role::Faint, width));
    lines
}

fn reserved_lines(form: &Form, width: usize) -> usize {
    let shown = form.entries[..form.shown].iter();
    let longest = shown.map(|entry| wrap(&entry.help(), width).len()).max().unwrap_or(0);
    let least = if form.preview.is_some() { 1 + PREVIEW_LINES } else { MIN_NOTE_LINES };
    longest.clamp(least, MAX_NOTE_LINES)
}

pub(super) fn form(form: &Form, scene: &mut Scene, area: Rect) {
    let rows = rows(form);
    let note = note(form, width(area));
    let below = (note.len() + form.offers.len()).max(reserved_lines(form, width(area)));
    let inner = frame(scene, area, &form.title, rows.len() + 1 + below);

    let height = usize::from(inner.height);
    let room = height.saturating_sub(1 + below).max(MIN_ROWS).min(rows.len());
    let pointed = if form.pointer == Pointer::More { Row::More } else { Row::Entry(form.focus) };
    let place = rows.iter().position(|&row| row == pointed).unwrap_or(0);
    let first = first_shown(rows.len(), room, place);
    for (y, &row) in rows[first..first + room].iter().enumerate() {
        draw_row(form, scene, line(inner, 0, y), row);
    }
    let later = rows[first + room..].iter().filter(|row| matches!(row, Row::Entry(_))).count();
    if later > 0 {
        scene.text_right(line(inner, 0, room), &format!("▼ {later} more"), Role::Faint);
    }

    let mut y = room + 1;
    for cell in note.iter().take(height.saturating_sub(y + form.offers.len())) {
        scene.text(line(inner, 0, y), &cell.text, cell.role);
        y += 1;
    }
    for (index, offer) in form.offers.iter().enumerate() {
        let place = line(inner, 0, y + index);
        let is_pointed = form.pointer == Pointer::Offer(index);
        let text = format!("{} try: {}", if is_pointed { '▸' } else { ' ' }, offer.text);
        scene.text(place, &text, Role::Plain.or_active(is_pointed));
        scene.targets.push((place, Target::Offer(index)));
    }
}

fn draw_row(form: &Form, scene: &mut Scene, place: Rect, row: Row) {
    match row {
        Row::Heading(heading) => _ = scene.styled(place, heading, scene.theme.accent()),
        Row::Entry(index) => draw_entry(form, scene, place, index),
        Row::More => {
            let is_pointed = form.pointer == Pointer::More;
            let more = count(form.hidden(), "more option");
            let text = format!("{} {more}…", if is_pointed { '▸' } else { ' ' });
            scene.text(place, &text, Role::Faint.or_active(is_pointed));
            scene.targets.push((place, Target::Key("pagedown")));
        }
    }
}

fn draw_entry(form: &Form, scene: &mut Scene, place: Rect, index: usize) {
    let entry = &form.entries[index];
    let widest = form.entries[..form.shown].iter().map(|entry| entry.label.width()).max();
    let value = line(place, "▸ ".width() + widest.unwrap_or(0) + 2, 0);
    if index == form.focus && form.pointer == Pointer::Entry {
        scene.text(place, &format!("▸ {}", entry.label), Role::Active);
        entry.draw_focused(scene, value);
    } else {
        // The stages of a chain take turns in two colours.
        let role = if entry.group % 2 == 1 { Role::Check } else { Role::Plain };
        scene.text(line(place, 2, 0), entry.label, role);
        entry.draw(scene, value);
    }
    scene.targets.push((place, Target::Item(index)));
}
