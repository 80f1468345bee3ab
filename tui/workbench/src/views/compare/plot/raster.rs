//! The field of a plot: cells of two by four Braille dots, each of which shows one line only.
//!
//! A cell has one colour. Were the dots of two lines mixed in it, both would blur, and one would
//! take the other's colour. So the line that is drawn later takes the whole cell.

use ratatui_core::style::Style;

const DOTS_ACROSS: usize = 2;
const DOTS_DOWN: usize = 4;

/// The Braille character without dots, and the bit of each dot by its row and column.
const BLANK: u32 = 0x2800;
const DOT_BITS: [[u8; DOTS_ACROSS]; DOTS_DOWN] = [[1, 8], [2, 16], [4, 32], [64, 128]];

/// A place in the field, as shares of its width from the left and of its height from the foot.
pub(super) type Point = (f64, f64);

#[derive(Clone, Copy)]
enum Ink {
    /// The dots of the line with this number.
    Dots {
        line: usize,
        dots: u8,
    },
    Symbol(char),
}

pub(super) struct Raster {
    width: usize,
    height: usize,
    cells: Vec<Option<(Ink, Style)>>,
    /// How many lines have been drawn.
    lines: usize,
}

/// The dot that is `share` of the way through `dots`, if it is within them.
fn dot_at(share: f64, dots: usize) -> Option<usize> {
    let dot = (share * (dots - 1) as f64).round();
    if (0.0..dots as f64).contains(&dot) { Some(dot as usize) } else { None }
}

impl Raster {
    pub(super) fn new(width: usize, height: usize) -> Self {
        Self { width, height, cells: vec![None; width * height], lines: 0 }
    }

    fn dot(&self, (x, y): Point) -> Option<(usize, usize)> {
        Some((dot_at(x, self.width * DOTS_ACROSS)?, dot_at(1.0 - y, self.height * DOTS_DOWN)?))
    }

    /// The column and the row that hold `point`, if it is in the field.
    pub(super) fn cell(&self, point: Point) -> Option<(usize, usize)> {
        let (x, y) = self.dot(point)?;
        Some((x / DOTS_ACROSS, y / DOTS_DOWN))
    }

    /// Joins `points` by straight lines, of which one dot in `spacing` is set.
    pub(super) fn line(&mut self, points: &[Point], spacing: usize, style: Style) {
        self.lines += 1;
        let mut count = 0;
        for pair in points.windows(2) {
            let (x, y) = pair[0];
            let run = pair[1].0 - x;
            let rise = pair[1].1 - y;
            // One dot for each step along the longer side keeps the line one dot thick.
            let across = run.abs() * (self.width * DOTS_ACROSS - 1) as f64;
            let down = rise.abs() * (self.height * DOTS_DOWN - 1) as f64;
            let steps = across.max(down).ceil().clamp(1.0, u16::MAX.into());
            for step in 0..=steps as usize {
                let way = step as f64 / steps;
                if count % spacing == 0 {
                    self.set_dot((x + run * way, y + rise * way), style);
                }
                count += 1;
            }
        }
    }

    fn set_dot(&mut self, point: Point, style: Style) {
        let Some((x, y)) = self.dot(point) else { return };
        let cell = &mut self.cells[y / DOTS_DOWN * self.width + x / DOTS_ACROSS];
        let mut dots = DOT_BITS[y % DOTS_DOWN][x % DOTS_ACROSS];
        if let Some((Ink::Dots { line, dots: earlier }, _)) = *cell
            && line == self.lines
        {
            dots |= earlier;
        }
        *cell = Some((Ink::Dots { line: self.lines, dots }, style));
    }

    /// Writes `text` from a cell on, one character to each, as far as the row goes.
    pub(super) fn write(&mut self, (column, row): (usize, usize), text: &str, style: Style) {
        let cells = &mut self.cells[row * self.width..][column..self.width];
        for (cell, symbol) in cells.iter_mut().zip(text.chars()) {
            *cell = Some((Ink::Symbol(symbol), style));
        }
    }

    /// The character that was last written in a cell, unless a line has covered it.
    pub(super) fn symbol(&self, (column, row): (usize, usize)) -> Option<char> {
        match self.cells[row * self.width + column]? {
            (Ink::Symbol(symbol), _) => Some(symbol),
            (Ink::Dots { .. }, _) => None,
        }
    }

    /// Whether `len` cells from this one on are in the field, and empty.
    pub(super) fn is_free(&self, (column, row): (usize, usize), len: usize) -> bool {
        row < self.height
            && column + len <= self.width
            && self.cells[row * self.width + column..][..len].iter().all(Option::is_none)
    }

    /// The column, row, character and style of each cell that is not empty.
    pub(super) fn glyphs(&self) -> impl Iterator<Item = (usize, usize, char, Style)> {
        self.cells.iter().enumerate().filter_map(|(index, cell)| {
            let (ink, style) = (*cell)?;
            let symbol = match ink {
                Ink::Dots { dots, .. } => char::from_u32(BLANK + u32::from(dots))?,
                Ink::Symbol(symbol) => symbol,
            };
            Some((index % self.width, index / self.width, symbol, style))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_shows_only_the_later_of_two_lines() {
        let mut raster = Raster::new(4, 1);
        raster.line(&[(0.0, 1.0), (1.0, 1.0)], 1, Style::new());
        raster.line(&[(0.6, 0.0), (1.0, 0.0)], 1, Style::new());
        let row: String = raster.glyphs().map(|(_, _, symbol, _)| symbol).collect();
        assert_eq!(row, "⠉⠉⣀⣀");
    }
}
