//! The help: groups of keys in columns, as fully worded as the window allows.

use bitbench_catalog::trace::Role;
use bitbench_render::wrap;
use ratatui_core::layout::{Constraint, Rect};
use unicode_width::UnicodeWidthStr;

use crate::dialog::{Dialog, Stroke};
use crate::dialogs::titled_panel;
use crate::effect::Effect;
use crate::keys::{self, Group, Hint};
use crate::palette;
use crate::scene::{Scene, line};

/// The columns and the lines that a panel's frame takes.
const FRAME_WIDTH: u16 = 4;
const FRAME_HEIGHT: u16 = 2;

const COLUMN_GAP: usize = 2;
const MAX_COLUMNS: usize = 3;

#[derive(Clone, Copy)]
enum Wording {
    /// Every key, with its whole line of help.
    Full,
    /// Pairs of keys on one line, with a word or two.
    Brief,
}

impl Wording {
    fn column_widths(self) -> std::ops::RangeInclusive<usize> {
        match self {
            Self::Full => 48..=64,
            Self::Brief => 24..=32,
        }
    }
}

enum Line {
    Blank,
    Heading(&'static str),
    /// The keys are padded to the width of their group's.
    Entry {
        keys: String,
        words: String,
    },
}

struct Layout {
    columns: Vec<Vec<Line>>,
    column_width: usize,
}

pub(super) struct KeySheet {
    groups: Vec<Group>,
    top: usize,
}

impl KeySheet {
    pub(super) fn new(groups: Vec<Group>) -> Self {
        Self { groups, top: 0 }
    }

    /// The roomiest layout that fits, or else the tightest, which then scrolls.
    fn fitted(&self, width: usize, height: usize) -> Layout {
        let roomy = [(Wording::Full, 1), (Wording::Brief, 1)];
        let mut layouts = roomy.into_iter().map(|(wording, gap)| self.layout(wording, gap, width));
        let fitting = layouts.find(|layout| layout.height() <= height);
        fitting.unwrap_or_else(|| self.layout(Wording::Brief, 0, width))
    }

    /// Lays the groups out with `gap` empty lines between them.
    fn layout(&self, wording: Wording, gap: usize, width: usize) -> Layout {
        let widths = wording.column_widths();
        let count = ((width + COLUMN_GAP) / (widths.start() + COLUMN_GAP)).clamp(1, MAX_COLUMNS);
        let column_width = ((width + COLUMN_GAP) / count - COLUMN_GAP).min(*widths.end());
        let blocks: Vec<Vec<Line>> =
            self.groups.iter().map(|group| block(group, wording, column_width)).collect();

        // The columns are even when they are as short as their number allows.
        let heights: Vec<usize> = blocks.iter().map(Vec::len).collect();
        let mut limit = heights.iter().copied().max().unwrap_or(0);
        while columns_of(&heights, gap, limit).contains(&count) {
            limit += 1;
        }
        let mut columns: Vec<Vec<Line>> = Vec::new();
        for (block, index) in blocks.into_iter().zip(columns_of(&heights, gap, limit)) {
            match columns.get_mut(index) {
                Some(column) => column.extend((0..gap).map(|_| Line::Blank).chain(block)),
                None => columns.push(block),
            }
        }
        Layout { columns, column_width }
    }
}

/// The column of each block, when they are filled in turn and none is taller than `limit`.
fn columns_of(heights: &[usize], gap: usize, limit: usize) -> Vec<usize> {
    let mut indices = Vec::new();
    let mut index = 0;
    let mut used = 0;
    for &height in heights {
        if used + height > limit {
            index += 1;
            used = 0;
        }
        indices.push(index);
        used += height + gap;
    }
    indices
}

/// The keys and the words of each entry. A brief one stands for all the keys that it names.
fn entries(hints: &[Hint], wording: Wording) -> Vec<(String, &'static str)> {
    let mut entries = Vec::new();
    let mut covered = Vec::new();
    for hint in hints {
        match (wording, hint.brief) {
            (Wording::Full, _) => entries.push((hint.spelled(), hint.help)),
            (Wording::Brief, Some((names, words))) => {
                covered.extend(names.split(' '));
                let keys: Vec<String> = names.split(' ').map(keys::abbreviated).collect();
                entries.push((keys.join(" "), words));
            }
            (Wording::Brief, None) if covered.contains(&hint.first_key()) => {}
            (Wording::Brief, None) => {
                entries.push((keys::abbreviated(hint.first_key()), hint.help))
            }
        }
    }
    entries
}

fn block(group: &Group, wording: Wording, width: usize) -> Vec<Line> {
    let entries = entries(&group.hints, wording);
    let margin = entries.iter().map(|(keys, _)| keys.width()).max().unwrap_or(0) + 1;
    let mut lines = vec![Line::Heading(group.name)];
    for (mut keys, words) in entries {
        for words in wrap(words, width.saturating_sub(margin).max(1)) {
            lines.push(Line::Entry { keys: format!("{keys:margin$}"), words });
            keys.clear();
        }
    }
    lines
}

impl Layout {
    fn height(&self) -> usize {
        self.columns.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn width(&self) -> usize {
        (self.columns.len() * (self.column_width + COLUMN_GAP)).saturating_sub(COLUMN_GAP)
    }
}

impl Line {
    fn draw(&self, scene: &mut Scene, row: Rect) {
        match self {
            Self::Blank => {}
            Self::Heading(name) => _ = scene.text(row, name, Role::Active),
            Self::Entry { keys, words } => {
                let margin = scene.styled(row, keys, scene.theme.accent());
                scene.text(line(row, margin, 0), words, Role::Plain);
            }
        }
    }
}

impl Dialog for KeySheet {
    fn draw(&mut self, scene: &mut Scene, area: Rect) {
        let room = usize::from(area.height - FRAME_HEIGHT);
        let layout = self.fitted((area.width - FRAME_WIDTH).into(), room);
        let place = area.centered(
            Constraint::Length(layout.width() as u16 + FRAME_WIDTH),
            Constraint::Length(layout.height().min(room) as u16 + FRAME_HEIGHT),
        );
        let inner = titled_panel(scene, place, "Help");
        let hidden = layout.height().saturating_sub(room);
        self.top = self.top.min(hidden);
        for (index, column) in layout.columns.iter().enumerate() {
            let x = index * (layout.column_width + COLUMN_GAP);
            for (y, text) in column.iter().skip(self.top).enumerate() {
                text.draw(scene, line(inner, x, y));
            }
        }
        let mouse = "click a tab, a scheme, a bit or a frame";
        scene.edge(inner, if self.top < hidden { "▼ more" } else { mouse });
    }

    fn stroke(&mut self, stroke: Stroke) -> Option<Effect> {
        let Stroke::Key(name, _) = stroke else { return None };
        match name {
            "down" | "j" | "wheel-down" | "pagedown" | "space" => self.top += 1,
            "up" | "k" | "wheel-up" | "pageup" => self.top = self.top.saturating_sub(1),
            ":" | "/" | "ctrl-p" => return Some(Effect::Press(palette::FIRST_KEY)),
            "q" | "?" | "enter" => return Some(Effect::Nothing),
            _ => {}
        }
        None
    }

    fn hints(&self) -> Vec<Hint> {
        vec![Hint::bar(":", ":", "search these, in full"), Hint::bar("esc", "esc", "close")]
    }
}
