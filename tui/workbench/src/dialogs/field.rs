//! One line of text being edited.

use bitbench_bits::text::printable;
use bitbench_catalog::trace::Role;
use ratatui_core::layout::Rect;
use ratatui_core::style::Style;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthStr;

use super::Stroke;
use crate::input::Key;
use crate::scene::{Scene, line};

#[derive(Clone, Default)]
pub(super) struct Field {
    input: Input,
    /// Whether the text is only a suggestion, which typing replaces.
    is_suggestion: bool,
}

impl Field {
    pub(super) fn new(suggestion: &str) -> Self {
        Self { input: suggestion.into(), is_suggestion: !suggestion.is_empty() }
    }

    pub(super) fn value(&self) -> &str {
        self.input.value()
    }

    /// Whether it holds text of the user's own.
    pub(super) fn is_typed_in(&self) -> bool {
        !self.is_suggestion && !self.value().is_empty()
    }

    /// Edits the text, and returns whether it changed.
    pub(super) fn stroke(&mut self, stroke: Stroke) -> bool {
        match stroke {
            Stroke::Key(name, Some(key)) => {
                let request = request_of(name, key);
                if matches!(request, Some(InputRequest::InsertChar(_))) {
                    self.drop_suggestion();
                }
                // Any other key edits the suggestion, which makes it the user's own.
                self.is_suggestion = false;
                let change = request.and_then(|request| self.input.handle(request));
                change.is_some_and(|change| change.value)
            }
            Stroke::Paste(pasted) => {
                self.drop_suggestion();
                self.insert(
                    pasted.replace("\r\n", "\n").replace('\r', "\n").trim_end_matches('\n'),
                );
                true
            }
            _ => false,
        }
    }

    fn drop_suggestion(&mut self) {
        if self.is_suggestion {
            *self = Self::default();
        }
    }

    /// Inserts `text` in one piece. Character by character, a long paste would be quadratic.
    fn insert(&mut self, text: &str) {
        let (before, after) = self.split_at_cursor();
        let cursor = self.input.cursor() + text.chars().count();
        self.input = Input::new(format!("{before}{text}{after}")).with_cursor(cursor);
    }

    fn split_at_cursor(&self) -> (&str, &str) {
        let text = self.value();
        let at_cursor = text.char_indices().nth(self.input.cursor());
        text.split_at(at_cursor.map_or(text.len(), |(at, _)| at))
    }

    /// Draws the start of the text, or `placeholder` if there is none.
    pub(super) fn draw(&self, scene: &mut Scene, area: Rect, placeholder: &str) {
        if self.value().is_empty() {
            scene.text(area, placeholder, Role::Faint);
        } else {
            scene.text(area, &head(self.value(), area), Role::Plain);
        }
    }

    /// Draws the part around the cursor, and the cursor.
    pub(super) fn draw_focused(&self, scene: &mut Scene, area: Rect, placeholder: &str) {
        let mut style = scene.theme.role(Role::Plain);
        let mut cursor = area;
        if self.value().is_empty() {
            self.draw(scene, area, placeholder);
        } else {
            let (before, after) = self.split_at_cursor();
            if self.is_suggestion {
                style = style.underlined();
            }
            // The cursor needs a column, and so does what follows it.
            let shown = tail(before, usize::from(area.width).saturating_sub(2));
            cursor = line(area, scene.styled(area, &shown, style), 0);
            scene.text(cursor, &head(after, area), Role::Plain);
        }
        scene.buffer.set_style(Rect { width: 1, ..cursor }, Style::new().reversed());
    }
}

/// What the `key` called `name` does to a line of text. The shortcuts are those of a shell.
fn request_of(name: &str, key: Key) -> Option<InputRequest> {
    let is_shortcut = name.starts_with("ctrl-") || name.starts_with("alt-");
    if let Key::Character(character) = key
        && !is_shortcut
    {
        return Some(InputRequest::InsertChar(character));
    }
    let request = match name {
        "left" | "ctrl-b" => InputRequest::GoToPrevChar,
        "right" | "ctrl-f" => InputRequest::GoToNextChar,
        "ctrl-left" => InputRequest::GoToPrevWord,
        "ctrl-right" => InputRequest::GoToNextWord,
        "home" | "ctrl-a" => InputRequest::GoToStart,
        "end" | "ctrl-e" => InputRequest::GoToEnd,
        "backspace" | "ctrl-h" => InputRequest::DeletePrevChar,
        "delete" => InputRequest::DeleteNextChar,
        "ctrl-w" | "alt-backspace" => InputRequest::DeletePrevWord,
        "ctrl-delete" => InputRequest::DeleteNextWord,
        "ctrl-k" => InputRequest::DeleteTillEnd,
        "ctrl-u" => InputRequest::DeleteLine,
        "ctrl-y" => InputRequest::Yank,
        _ => return None,
    };
    Some(request)
}

/// Enough of the start of `text` to overflow `area`, so that a long text costs no more to draw.
fn head(text: &str, area: Rect) -> String {
    text.chars().take(usize::from(area.width) + 1).collect()
}

/// The longest end of `text` that fits in `width` columns.
fn tail(text: &str, width: usize) -> String {
    let start = text.char_indices().rev().take(width).last().map_or(text.len(), |(at, _)| at);
    let mut tail = printable(&text[start..]).into_owned();
    while tail.width() > width {
        tail.remove(0);
    }
    tail
}
