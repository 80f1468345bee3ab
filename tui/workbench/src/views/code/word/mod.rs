//! The upper panel: the word's rows under a ruler, the symbol under the cursor, and the verdict.

mod bands;
mod detail;
mod edges;
mod paper;
mod rows;

use bands::Bands;
use bitbench_analysis::Bounds;
use bitbench_catalog::Verdict;
use bitbench_catalog::trace::{Cell, Role};
use bitbench_render::wrap;
use bitbench_session::Notation;
use ratatui_core::layout::Rect;
use rows::{Density, Row, Rows};
use unicode_width::UnicodeWidthStr;

use super::results::Results;
use super::units::Units;
use crate::scene::{Scene, Target, fitted, line};

/// From this height on, rows that say nothing new are drawn too.
const ROOMY: u16 = 30;

/// The most lines of notes.
const MAX_NOTE_LINES: usize = 3;

/// What ends notes that are cut short.
const MORE_NOTES: &str = " (i shows all)";

/// How a word that is folded into one line is opened again.
const WAY_BACK: &str = "  → opens the word  ";

/// The most columns that a word takes on the line of its verdict.
const MAX_SHORT_WORD: usize = 42;

/// A panel's border takes this many lines, and with its padding this many columns.
const BORDER_LINES: usize = 2;
const BORDER_COLUMNS: u16 = 4;

/// A piece of text, and what a click on it means.
struct Mark {
    cell: Cell,
    target: Option<Target>,
}

impl Mark {
    fn new(text: impl Into<String>, role: Role) -> Self {
        Self { cell: Cell::new(text.into(), role), target: None }
    }

    fn at(self, target: Target) -> Self {
        Self { target: Some(target), ..self }
    }

    fn width(&self) -> usize {
        self.cell.text.width()
    }

    /// Writes it at the start of `place`, reversed if the cursor is on it.
    fn draw(&self, scene: &mut Scene, place: Rect, units: &Units) {
        let mut style = scene.theme.role(self.cell.role);
        if let Some(target) = self.target {
            let width = place.width.min(self.width() as u16);
            scene.targets.push((Rect { width, ..place }, target));
            // A closed symbol is marked where it is written, and not again in each of its bits.
            let is_bit = matches!(target, Target::DataBit(_) | Target::WordBit(_));
            let is_within_symbol = is_bit && units.selects_symbols();
            if units.is_on(target) && !is_within_symbol && !scene.is_showing {
                style = style.reversed();
            }
        }
        scene.styled(place, &self.cell.text, style);
    }
}

/// How much room the word takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    /// All its rows, if the window is tall.
    Full,
    /// Without the rows that follow from the others.
    Compact,
    /// Above the analysis, which errors do not change: one band of what was received.
    Least,
    /// One line without a frame: the verdict, after the word if that is short.
    Line,
}

#[derive(Clone, Copy)]
pub(super) struct Panel<'a> {
    pub(super) results: &'a Results,
    pub(super) units: &'a Units,
    pub(super) distance: Option<Bounds>,
    /// Whether the results are those of the present word.
    pub(super) is_fresh: bool,
    /// Whether a session is being played, so that there is no cursor.
    pub(super) is_showing: bool,
}

/// What a framed panel holds.
struct Contents<'a> {
    rows: Rows<'a>,
    /// The lines that the rows may take.
    room: usize,
    detail: Vec<Vec<Mark>>,
    findings: Vec<Cell>,
}

impl Contents<'_> {
    fn height(&self, width: usize) -> usize {
        let bands = Bands::new(&self.rows, width);
        let word_height = bands.height(bands.page(self.room).len());
        BORDER_LINES + word_height + self.detail.len() + self.findings.len()
    }
}

/// How the word was wrapped, which the keys that move up and down must know.
#[derive(Clone, Copy, Default)]
pub(super) struct Wrapping {
    /// The columns in a line.
    pub(super) line: usize,
    /// The columns in view.
    pub(super) page: usize,
}

/// Whether the whole word fits on one line of a panel that is this wide.
pub(super) fn fits_one_line(results: &Results, units: &Units, width: u16) -> bool {
    let rows = Rows::new(results, units, Density::Compact);
    Bands::new(&rows, width.saturating_sub(BORDER_COLUMNS).into()).count() == 1
}

fn inner_width(area: Rect) -> usize {
    area.width.saturating_sub(BORDER_COLUMNS).into()
}

impl Panel<'_> {
    /// The room that it leaves in `area`, at this `size`.
    pub(super) fn room_below(&self, area: Rect, size: Size) -> Rect {
        let height = match size {
            Size::Line => 1,
            _ => self.contents(area, size).height(inner_width(area)),
        };
        let height = height.min(area.height.into()) as u16;
        Rect { y: area.y + height, height: area.height - height, ..area }
    }

    /// Whether nothing is left out of the title in a panel that is as wide as `area`.
    pub(super) fn has_whole_title(&self, area: Rect) -> bool {
        edges::title(self.results, self.distance, inner_width(area)).is_whole
    }

    /// Whether [`Size::Line`] shows the word itself, and leaves out no note.
    pub(super) fn suits_one_line(&self) -> bool {
        self.results.notes.is_empty() && self.short_word().is_some()
    }

    fn contents(&self, area: Rect, size: Size) -> Contents<'_> {
        let width = inner_width(area);
        let mut detail = detail::lines(self.results, self.units, width);
        // A playback has no cursor, so which bit it is on says nothing.
        if self.is_showing && matches!(self.units.notation, Notation::Bits | Notation::Grouped) {
            detail.clear();
        }
        let findings = self.findings(width);
        let fixed = BORDER_LINES + detail.len() + findings.len();
        // The word wraps into the upper half at most, so that the working keeps the lower.
        let half = usize::from(area.height / 2).saturating_sub(fixed);
        let room = if size == Size::Least { 0 } else { half };

        let mut rows = Rows::new(self.results, self.units, Density::Full);
        if size == Size::Least {
            rows = Rows::new(self.results, self.units, Density::Least);
        } else if size != Size::Full
            || area.height < ROOMY
            || !Bands::new(&rows, width).all_fit(room)
        {
            rows = Rows::new(self.results, self.units, Density::Compact);
        }
        Contents { rows, room, detail, findings }
    }

    /// Draws it at the top of `area`, and returns how the word is wrapped in a framed panel.
    pub(super) fn draw(&self, scene: &mut Scene, area: Rect, size: Size) -> Wrapping {
        let width = inner_width(area);
        let contents = self.contents(area, size);
        let bands = Bands::new(&contents.rows, width);
        let page = bands.page(contents.room);
        let wrapping = Wrapping { line: bands.per_line, page: bands.per_line * page.len() };
        if size == Size::Line {
            self.draw_line(scene, line(area, 2, 0));
            return wrapping;
        }
        let height = contents.height(width).min(area.height.into()) as u16;
        let title = edges::title(self.results, self.distance, width);
        let inner = scene.panel(Rect { height, ..area }, &title.text);
        let mut y = bands.height(page.len());
        bands.draw(scene, inner, page);
        for marks in &contents.detail {
            self.draw_marks(scene, line(inner, 0, y), marks);
            y += 1;
        }
        for cell in &contents.findings {
            scene.text(line(inner, 0, y), &cell.text, cell.role);
            y += 1;
        }
        if self.is_fresh {
            scene.edge(inner, &edges::footer(self.results, self.units, width.saturating_sub(2)));
        } else {
            scene.edge(inner, "working…");
        }
        wrapping
    }

    /// Writes `marks` one after another, and returns the columns taken.
    fn draw_marks(&self, scene: &mut Scene, place: Rect, marks: &[Mark]) -> usize {
        let mut x = 0;
        for mark in marks {
            mark.draw(scene, line(place, x, 0), self.units);
            x += mark.width();
        }
        x
    }

    fn draw_line(&self, scene: &mut Scene, place: Rect) {
        let mut x = self.draw_marks(scene, place, &self.short_word().unwrap_or_default());
        let rest = line(place, x, 0);
        let finding = &self.results.finding;
        // Its first clause is the verdict itself.
        let verdict = finding.split([';', ':']).next().unwrap_or_default();
        let fits = x + finding.width() + WAY_BACK.width() <= place.width.into();
        x += scene.text(rest, if fits { finding } else { verdict }, self.verdict_role());
        if !self.is_showing && x + WAY_BACK.width() <= place.width.into() {
            scene.text_right(place, WAY_BACK, Role::Faint);
        }
    }

    /// The received word under its label, if it is short enough to share a line with the verdict.
    fn short_word(&self) -> Option<Vec<Mark>> {
        let rows = Rows::new(self.results, self.units, Density::Least);
        let gap = if rows.cell_width() > 1 { " " } else { "" };
        if self.units.columns() * (rows.cell_width() + gap.len()) > MAX_SHORT_WORD {
            return None;
        }
        let label = if self.results.is_untouched() { "codeword " } else { "received " };
        let mut marks = vec![Mark::new(label, Role::Faint)];
        for mark in (0..self.units.columns()).filter_map(|column| rows.mark(Row::Received, column))
        {
            marks.extend([mark, Mark::new(gap, Role::Plain)]);
        }
        marks.push(Mark::new("  ", Role::Plain));
        Some(marks)
    }

    fn verdict_role(&self) -> Role {
        match self.results.verdict {
            Verdict::Clean | Verdict::Corrected => Role::Repair,
            Verdict::Detected => Role::Active,
            Verdict::Undetected | Verdict::Miscorrected => Role::Error,
        }
    }

    /// The verdict and what a repair assumes, in full, and the notes as far as there is room.
    fn findings(&self, width: usize) -> Vec<Cell> {
        let mut lines = Vec::new();
        for text in wrap(&self.results.finding, width) {
            lines.push(Cell::new(text, self.verdict_role()));
        }
        let mut notes: Vec<String> =
            self.results.notes.iter().flat_map(|note| wrap(note, width)).collect();
        if notes.len() > MAX_NOTE_LINES {
            let rest = notes.split_off(MAX_NOTE_LINES - 1).join(" ");
            notes.push(fitted(&rest, width.saturating_sub(MORE_NOTES.len())) + MORE_NOTES);
        }
        notes.extend(self.results.assumption.iter().flat_map(|text| wrap(text, width)));
        lines.extend(notes.into_iter().map(|text| Cell::new(text, Role::Erased)));
        lines
    }
}
