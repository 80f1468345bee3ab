//! A list in groups, narrowed by what is typed.

use bitbench_catalog::trace::Role;
use ratatui_core::layout::Rect;
use unicode_width::UnicodeWidthStr;

use super::field::Field;
use super::{CANCEL, Dialog, Focus, Stroke, first_shown, frame};
use crate::effect::Effect;
use crate::failure::Failure;
use crate::keys::Hint;
use crate::scene::{Scene, Target, line};

/// The items that a page moves by.
const PAGE: usize = 12;

/// The least and the most lines of a picker. Within these it is as long as its whole list.
const MIN_LINES: usize = 14;
const MAX_LINES: usize = 40;

/// A failure may take this many lines from the list.
const MAX_NOTE_LINES: u16 = 7;

/// A longer label pushes only its own detail to the right.
const MAX_LABEL_WIDTH: usize = 30;

/// Keys end in this column however wide the list is, so that the eye can reach them.
const KEYS_END: u16 = 72;

pub(crate) struct Item {
    group: String,
    label: String,
    detail: String,
    /// The keys that do what choosing this item does.
    keys: String,
    pick: Box<dyn Fn() -> Effect>,
}

impl Item {
    pub(crate) fn new(
        group: impl ToString,
        label: impl ToString,
        detail: impl ToString,
        pick: impl Fn() -> Effect + 'static,
    ) -> Self {
        Self {
            group: group.to_string(),
            label: label.to_string(),
            detail: detail.to_string(),
            keys: String::new(),
            pick: Box::new(pick),
        }
    }

    pub(crate) fn with_keys(self, keys: String) -> Self {
        Self { keys, ..self }
    }

    pub(crate) fn group(&self) -> &str {
        &self.group
    }
}

/// A line of the list, with the index of its item or of the first item under it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Row {
    Heading(usize),
    Item(usize),
}

fn rows(items: &[Item]) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut group = "";
    for (index, item) in items.iter().enumerate() {
        if item.group != group && !item.group.is_empty() {
            rows.push(Row::Heading(index));
        }
        group = &item.group;
        rows.push(Row::Item(index));
    }
    rows
}

type Source = Box<dyn Fn(&str) -> Vec<Item>>;

pub(crate) struct Picker {
    title: &'static str,
    query: Field,
    source: Source,
    items: Vec<Item>,
    chosen: usize,
    /// The height of the picker. It is fixed during a search, so that the query does not move.
    lines: usize,
    note: String,
    failure: Option<Failure>,
}

impl Picker {
    /// `source` gives the items for what has been typed.
    pub(crate) fn new(title: &'static str, source: impl Fn(&str) -> Vec<Item> + 'static) -> Self {
        let items = source("");
        Self {
            title,
            query: Field::default(),
            // The query and the note take a line each, with one between them and the list.
            lines: (rows(&items).len() + 3).clamp(MIN_LINES, MAX_LINES),
            items,
            source: Box::new(source),
            chosen: 0,
            note: String::new(),
            failure: None,
        }
    }

    pub(crate) fn with_note(self, note: impl Into<String>) -> Self {
        Self { note: note.into(), ..self }
    }

    /// Starts with the pointer on the item that has this `label`, if there is one.
    pub(crate) fn pointing_at(self, label: &str) -> Self {
        let chosen = self.items.iter().position(|item| item.label == label).unwrap_or(0);
        Self { chosen, ..self }
    }

    fn pick(&self, index: usize) -> Option<Effect> {
        self.items.get(index).map(|item| (item.pick)())
    }

    fn draw_item(&self, scene: &mut Scene, row: Rect, index: usize, margin: usize) {
        let item = &self.items[index];
        let is_chosen = index == self.chosen;
        let label = format!("{} {}", if is_chosen { '▸' } else { ' ' }, item.label);
        let end = scene.text(row, &label, Role::Plain.or_active(is_chosen));
        let rest = line(row, margin.max(end + 2), 0);
        scene.text(rest, &item.detail, if is_chosen { Role::Plain } else { Role::Faint });
        scene.text_right(Rect { width: row.width.min(KEYS_END), ..row }, &item.keys, Role::Check);
        scene.targets.push((row, Target::Item(index)));
    }

    /// Draws the rows around the chosen item, and returns those that are below them.
    fn draw_list(&self, scene: &mut Scene, area: Rect) -> Vec<Row> {
        let mut rows = rows(&self.items);
        if rows.is_empty() {
            scene.text(line(area, 2, 1), "Nothing matches.", Role::Faint);
        }
        let room = usize::from(area.height);
        let chosen = rows.iter().position(|&row| row == Row::Item(self.chosen)).unwrap_or(0);
        let first = first_shown(rows.len(), room, chosen);
        let below = rows.split_off(rows.len().min(first + room));

        let widest = self.items.iter().map(|item| item.label.width()).max().unwrap_or(0);
        let margin = "▸ ".width() + widest.min(MAX_LABEL_WIDTH) + 2;
        for (y, &row) in rows[first..].iter().enumerate() {
            let place = line(area, 0, y);
            match row {
                Row::Heading(index) => _ = scene.text(place, &self.items[index].group, Role::Check),
                Row::Item(index) => self.draw_item(scene, place, index, margin),
            }
        }
        below
    }
}

impl Dialog for Picker {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        let inner = frame(scene, area, self.title, self.lines);
        let above_note = match &self.failure {
            Some(failure) => {
                scene.footnote(inner, &failure.to_string(), Role::Error, MAX_NOTE_LINES)
            }
            None => scene.footnote(inner, &self.note, Role::Faint, MAX_NOTE_LINES),
        };
        scene.styled(inner, "›", scene.theme.accent());
        self.query.draw_focused(scene, line(inner, 2, 0), " type to search");

        let list = Rect { y: inner.y + 1, height: above_note.height.saturating_sub(1), ..inner };
        let below = self.draw_list(scene, list);
        let hidden = below.iter().filter(|row| matches!(row, Row::Item(_))).count();
        if hidden > 0 {
            scene.edge(inner, &format!("▼ {hidden} more"));
        }
    }

    fn stroke(&mut self, stroke: Stroke) -> Option<Effect> {
        match stroke {
            Stroke::Key("enter", _) => return self.pick(self.chosen),
            Stroke::Click(Target::Item(index)) => return self.pick(index),
            Stroke::Key("down" | "tab" | "wheel-down", _) => self.chosen += 1,
            Stroke::Key("up" | "shift-tab" | "wheel-up", _) => {
                self.chosen = self.chosen.saturating_sub(1);
            }
            Stroke::Key("pagedown", _) => self.chosen += PAGE,
            Stroke::Key("pageup", _) => self.chosen = self.chosen.saturating_sub(PAGE),
            _ => {
                if self.query.stroke(stroke) {
                    self.items = (self.source)(self.query.value());
                    self.chosen = 0;
                    self.failure = None;
                }
            }
        }
        self.chosen = self.chosen.min(self.items.len().saturating_sub(1));
        None
    }

    fn refuse(&mut self, failure: Failure) {
        self.failure = Some(failure);
    }

    fn focus(&self) -> Focus {
        Focus::Field
    }

    fn hints(&self) -> Vec<Hint> {
        vec![Hint::bar("down", "↑↓", "move"), Hint::bar("enter", "enter", "select"), CANCEL]
    }
}
