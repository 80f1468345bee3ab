//! How each role looks. The colours are mid tones, which read on light and on dark backgrounds.

use bitbench_catalog::trace::Role;
use ratatui_core::style::{Color, Style};

// Indices in the palette of 256 colours.
const BLUE: u8 = 32;
const GREEN: u8 = 34;
const TEAL: u8 = 37;
const INDIGO: u8 = 63;
const PURPLE: u8 = 134;
const OCHRE: u8 = 136;
const ORANGE: u8 = 166;
const RED: u8 = 197;
const GREY: u8 = 244;

/// The colour and the mark of each curve.
const SERIES: [(u8, &str); 8] = [
    (BLUE, "●"),
    (ORANGE, "■"),
    (GREEN, "▲"),
    (PURPLE, "◆"),
    (TEAL, "×"),
    (OCHRE, "+"),
    (RED, "○"),
    (INDIGO, "□"),
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Theme {
    pub(super) has_colour: bool,
}

impl Theme {
    fn coloured(self, index: u8, otherwise: Style) -> Style {
        if self.has_colour { Style::new().fg(Color::Indexed(index)) } else { otherwise }
    }

    pub(super) fn role(self, role: Role) -> Style {
        let plain = Style::new();
        match role {
            Role::Faint => self.coloured(GREY, plain.dim()),
            Role::Check => self.coloured(BLUE, plain.underlined()),
            Role::Active => self.coloured(ORANGE, plain).bold(),
            Role::Error => self.coloured(RED, plain.underlined()).bold(),
            Role::Repair => self.coloured(GREEN, plain).bold(),
            Role::Erased => self.coloured(PURPLE, plain).bold(),
            _ => plain,
        }
    }

    /// Titles, keys and whatever else is to be found first.
    pub(super) fn accent(self) -> Style {
        self.coloured(BLUE, Style::new()).bold()
    }

    /// The style and the mark of a curve.
    pub(super) fn series(self, index: usize) -> (Style, &'static str) {
        let (colour, mark) = SERIES[index % SERIES.len()];
        (self.coloured(colour, Style::new()), mark)
    }
}
