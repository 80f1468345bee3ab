//! A change of the screen, as the escape sequences that the page's terminal reads.

use ratatui_core::buffer::{Buffer, Cell};
use ratatui_core::style::{Color, Modifier};

/// Hides the cursor, stops lines from wrapping, and clears the screen.
const RESET: &str = "\x1b[?25l\x1b[?7l\x1b[0m\x1b[2J";

/// The number of each attribute in an SGR sequence.
const ATTRIBUTES: [(Modifier, u8); 5] = [
    (Modifier::BOLD, 1),
    (Modifier::DIM, 2),
    (Modifier::ITALIC, 3),
    (Modifier::UNDERLINED, 4),
    (Modifier::REVERSED, 7),
];

/// The numbers that introduce a colour in an SGR sequence.
const FOREGROUND: u8 = 38;
const BACKGROUND: u8 = 48;

/// The SGR sequence that sets the style of `cell`. The workbench uses only indexed colours.
fn style_of(cell: &Cell) -> String {
    let mut sequence = String::from("\x1b[0");
    for (modifier, number) in ATTRIBUTES {
        if cell.modifier.contains(modifier) {
            sequence += &format!(";{number}");
        }
    }
    for (colour, layer) in [(cell.fg, FOREGROUND), (cell.bg, BACKGROUND)] {
        if let Color::Indexed(index) = colour {
            sequence += &format!(";{layer};5;{index}");
        }
    }
    sequence + "m"
}

/// What takes a terminal that shows `before` to `after`.
pub(crate) fn changes(before: &Buffer, after: &Buffer) -> String {
    if before.area != after.area {
        return RESET.to_owned() + &changes(&Buffer::empty(after.area), after);
    }
    let mut text = String::new();
    let mut cursor = None;
    let mut style = None;
    for (x, y, cell) in before.diff(after) {
        if cursor != Some((x, y)) {
            text += &format!("\x1b[{};{}H", y + 1, x + 1);
        }
        if style != Some(cell.style()) {
            style = Some(cell.style());
            text += &style_of(cell);
        }
        text += cell.symbol();
        // The terminal may give another width to any other character.
        cursor = if cell.symbol().is_ascii() { Some((x + 1, y)) } else { None };
    }
    text
}
