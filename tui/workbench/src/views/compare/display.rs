//! How the findings are looked at. None of it is kept in the session.

use bitbench_report::curves::USUAL_GAIN_BER;
use bitbench_session::Screen;
use ratatui_core::layout::{Constraint, Layout, Rect};

/// The bit error rates at which the coding gain can be shown.
const GAIN_BERS: [f64; 5] = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6];

/// The lines of a table besides its rows: two edges and the headings.
const TABLE_FRAME: u16 = 3;

pub(super) struct Display {
    pub(super) screen: Screen,
    /// The curve that stands out.
    pub(super) selected: Option<usize>,
    /// How many curves there are to select from.
    curves: usize,
    /// Whether one plot has the whole view.
    pub(super) is_zoomed: bool,
    pub(super) gain_ber: f64,
}

impl Default for Display {
    fn default() -> Self {
        Self {
            screen: Screen::default(),
            selected: None,
            curves: 0,
            is_zoomed: false,
            gain_ber: USUAL_GAIN_BER,
        }
    }
}

impl Display {
    /// Turns to `screen`, which has this many `curves`. A selection lasts while they stay the same.
    pub(super) fn show(&mut self, screen: Screen, curves: usize) {
        let was_tradeoff = self.screen == Screen::Tradeoff;
        if curves != self.curves || was_tradeoff != (screen == Screen::Tradeoff) {
            self.selected = None;
        }
        self.screen = screen;
        self.curves = curves;
    }

    /// Selects the next curve, or none after the last.
    pub(super) fn select_next(&mut self) {
        let next = self.selected.map_or(0, |index| index + 1);
        self.selected = Some(next).filter(|&next| next < self.curves);
    }

    /// Selects the curve before, or none before the first.
    pub(super) fn select_previous(&mut self) {
        self.selected = self.selected.unwrap_or(self.curves).checked_sub(1);
    }

    pub(super) fn toggle_zoom(&mut self) {
        self.is_zoomed = !self.is_zoomed;
    }

    /// Goes on to a rate ten times lower, and from the lowest to the highest.
    pub(super) fn next_gain_ber(&mut self) {
        let lower = GAIN_BERS.into_iter().find(|&ber| ber < self.gain_ber);
        self.gain_ber = lower.unwrap_or(GAIN_BERS[0]);
    }

    /// The room for the plots, and that for a table of `rows` if it is shown.
    pub(super) fn split(&self, area: Rect, rows: usize) -> (Rect, Option<Rect>) {
        if self.is_zoomed {
            return (area, None);
        }
        let height = Constraint::Length(rows as u16 + TABLE_FRAME);
        let [plots, table] = Layout::vertical([Constraint::Fill(1), height]).areas(area);
        (plots, Some(table))
    }
}
