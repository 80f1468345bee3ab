//! A sheet of characters, each with a role, that grows as it is written on.

use std::fmt;
use std::ops::Range;

use bitbench_bits::text::printable;
use bitbench_figure::{Cell, Role, Stroke};
use unicode_width::UnicodeWidthChar;

use crate::curve::{self, Dot};

/// The sides of a character that a wire can touch.
const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;

/// Box-drawing characters, indexed by the sides that they touch.
const JOINTS: [char; 16] =
    [' ', '│', '│', '│', '─', '┘', '┐', '┤', '─', '└', '┌', '├', '─', '┴', '┬', '┼'];

/// The first of the Braille patterns, which give each character two by four dots.
const BRAILLE: u32 = 0x2800;

/// The bit of each dot in a Braille pattern, by column and then by row.
const DOTS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];

/// One character of a [`Canvas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Glyph {
    /// The character. It is printable and one column wide.
    pub symbol: char,
    /// What the character means, which chooses its colour.
    pub role: Role,
    /// The [link](Cell::link) of the cell that it is part of.
    pub link: Option<usize>,
    sides: u8,
}

const BLANK: Glyph = Glyph { symbol: ' ', role: Role::Plain, link: None, sides: 0 };

/// Lines of [`Glyph`]s. It displays as plain text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Canvas {
    lines: Vec<Vec<Glyph>>,
}

impl Canvas {
    /// The lines, which may differ in length.
    pub fn lines(&self) -> &[Vec<Glyph>] {
        &self.lines
    }

    /// The number of lines.
    pub fn height(&self) -> usize {
        self.lines.len()
    }

    /// The length of the longest line.
    pub fn width(&self) -> usize {
        self.lines.iter().map(Vec::len).max().unwrap_or(0)
    }

    fn line(&mut self, y: usize) -> &mut Vec<Glyph> {
        if y >= self.lines.len() {
            self.lines.resize_with(y + 1, Vec::new);
        }
        &mut self.lines[y]
    }

    fn at(&mut self, x: usize, y: usize) -> &mut Glyph {
        let line = self.line(y);
        while line.len() <= x {
            line.push(BLANK);
        }
        &mut line[x]
    }

    /// The character in column `x` of line `y`.
    pub(crate) fn symbol(&self, x: usize, y: usize) -> char {
        self.lines.get(y).and_then(|line| line.get(x)).map_or(' ', |glyph| glyph.symbol)
    }

    /// Writes `text` from column `x` of line `y`, and returns the column after it.
    pub fn put(&mut self, mut x: usize, y: usize, text: &str, role: Role) -> usize {
        self.line(y);
        for symbol in printable(text).chars() {
            let symbol = if symbol.width() == Some(1) { symbol } else { '□' };
            *self.at(x, y) = Glyph { symbol, role, ..BLANK };
            x += 1;
        }
        x
    }

    /// Writes the text of a cell with its link, and returns the column after it.
    pub(crate) fn put_cell(&mut self, x: usize, y: usize, cell: &Cell) -> usize {
        let end = self.put(x, y, &cell.text, cell.role);
        for x in x..end {
            self.at(x, y).link = cell.link;
        }
        end
    }

    /// Writes a cell in its brackets, if it has any, and returns the column after it.
    pub(crate) fn put_whole(&mut self, x: usize, y: usize, cell: &Cell) -> usize {
        if !cell.is_bracketed {
            return self.put_cell(x, y, cell);
        }
        self.put(x, y, "[", cell.role);
        let end = self.put_cell(x + 1, y, cell);
        self.put(end, y, "]", cell.role)
    }

    /// Writes a cell in its brackets, if it has any, with its middle in column `x`.
    pub(crate) fn put_centred(&mut self, x: usize, y: usize, cell: &Cell) {
        self.put_whole(x.saturating_sub(whole_width(cell) / 2), y, cell);
    }

    /// Writes a cell so that it ends just before column `end`.
    pub fn put_before(&mut self, end: usize, y: usize, cell: &Cell) {
        self.put_cell(end.saturating_sub(width_of(cell)), y, cell);
    }

    /// Draws level and upright lines through `points`, joined to those already there.
    pub(crate) fn wire(&mut self, points: &[(usize, usize)], role: Role) {
        for pair in points.windows(2) {
            let (left, top) = pair[0].min(pair[1]);
            let (right, bottom) = pair[0].max(pair[1]);
            for x in left..right {
                self.touch(x, top, RIGHT, role);
                self.touch(x + 1, top, LEFT, role);
            }
            for y in top..bottom {
                self.touch(left, y, DOWN, role);
                self.touch(left, y + 1, UP, role);
            }
        }
    }

    fn touch(&mut self, x: usize, y: usize, side: u8, role: Role) {
        let glyph = self.at(x, y);
        glyph.sides |= side;
        glyph.symbol = JOINTS[usize::from(glyph.sides)];
        glyph.role = role;
    }

    /// Draws a slanted line of dots. Points count two dots to a column and four to a line.
    pub fn slant(&mut self, from: (isize, isize), to: (isize, isize), role: Role) {
        let path = curve::line(Dot { x: from.0, y: from.1 }, Dot { x: to.0, y: to.1 });
        self.stroke(&path, Stroke::Thin, role);
    }

    /// Draws the dots of `path`, which touch one another.
    pub(crate) fn stroke(&mut self, path: &[Dot], stroke: Stroke, role: Role) {
        /// A dotted line has one dot in this many.
        const SPARSENESS: usize = 3;
        for (index, &dot) in path.iter().enumerate() {
            if stroke != Stroke::Dotted || index.is_multiple_of(SPARSENESS) {
                self.dot(dot, role);
            }
            if stroke == Stroke::Thick {
                let behind = path[index.saturating_sub(2)];
                let ahead = path[(path.len() - 1).min(index + 2)];
                let is_steep = ahead.y.abs_diff(behind.y) > ahead.x.abs_diff(behind.x);
                self.dot(if is_steep { dot.moved(1, 0) } else { dot.moved(0, 1) }, role);
            }
        }
    }

    fn dot(&mut self, dot: Dot, role: Role) {
        let Ok(x) = usize::try_from(dot.x) else { return };
        let Ok(y) = usize::try_from(dot.y) else { return };
        let glyph = self.at(x / 2, y / 4);
        let has_dots = glyph.symbol as u32 & !0xff == BRAILLE;
        // A character has one colour, so faint dots make way, or they would stand out too.
        let keeps = has_dots && (glyph.role == role || glyph.role != Role::Faint);
        let dots = if keeps { glyph.symbol as u32 } else { BRAILLE };
        let symbol = char::from_u32(dots | DOTS[x % 2][y % 4]).unwrap_or(' ');
        *glyph = Glyph { symbol, role, ..BLANK };
    }

    /// Copies `other` with its top left corner at `x`, `y`.
    pub fn paste(&mut self, x: usize, y: usize, other: &Self) {
        for (down, line) in other.lines.iter().enumerate() {
            self.line(y + down);
            for (right, glyph) in line.iter().enumerate() {
                *self.at(x + right, y + down) = *glyph;
            }
        }
    }

    /// A copy of these columns of these lines, as far as there are any.
    #[must_use]
    pub(crate) fn region(&self, columns: Range<usize>, lines: Range<usize>) -> Self {
        let part = |line: &Vec<Glyph>| {
            line.iter().skip(columns.start).take(columns.len()).copied().collect()
        };
        Self { lines: self.lines.iter().skip(lines.start).take(lines.len()).map(part).collect() }
    }
}

/// The columns that the text of a cell takes.
pub(crate) fn width_of(cell: &Cell) -> usize {
    cell.text.chars().count()
}

/// The columns that a cell takes with its brackets.
pub(crate) fn whole_width(cell: &Cell) -> usize {
    width_of(cell) + if cell.is_bracketed { 2 } else { 0 }
}

/// The greatest of `widths` and a gap, or nothing if all are zero.
pub(crate) fn margin(widths: impl IntoIterator<Item = usize>, gap: usize) -> usize {
    match widths.into_iter().max() {
        None | Some(0) => 0,
        Some(widest) => widest + gap,
    }
}

impl fmt::Display for Canvas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for line in &self.lines {
            let text: String = line.iter().map(|glyph| glyph.symbol).collect();
            writeln!(f, "{}", text.trim_end())?;
        }
        Ok(())
    }
}
