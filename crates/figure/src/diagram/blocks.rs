//! Block diagrams.

use crate::{Cell, Role};

/// A point of the grid of a [`BlockDiagram`], counted from 0 at the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GridPoint {
    /// The column.
    pub column: usize,
    /// The row.
    pub row: usize,
}

impl GridPoint {
    /// The point in this `column` and this `row`.
    pub const fn new(column: usize, row: usize) -> Self {
        Self { column, row }
    }
}

/// Boxes and labelled arrows on a grid: the parts of an encoder or a decoder, and what they exchange.
///
/// A renderer makes each column as wide as its widest block, and each gap as wide as its labels.
///
/// ```
/// use bitbench_figure::{Arrow, Block, BlockDiagram, GridPoint, Role};
///
/// let data = GridPoint::new(0, 0);
/// let encoder = GridPoint::new(1, 0);
/// let diagram = BlockDiagram::new()
///     .block(Block::text(data, "data", Role::Data))
///     .block(Block::boxed(encoder, "encoder", Role::Plain))
///     .arrow(Arrow::through([data, encoder]).labelled("1101", Role::Data));
/// assert_eq!((diagram.columns(), diagram.rows()), (2, 1));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BlockDiagram {
    /// The blocks, at most one on each point.
    pub blocks: Vec<Block>,
    /// The arrows. Those that share a stretch are drawn as one line that forks.
    pub arrows: Vec<Arrow>,
}

impl BlockDiagram {
    /// An empty diagram.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a block.
    #[must_use]
    pub fn block(mut self, block: Block) -> Self {
        self.blocks.push(block);
        self
    }

    /// Adds an arrow.
    #[must_use]
    pub fn arrow(mut self, arrow: Arrow) -> Self {
        self.arrows.push(arrow);
        self
    }

    /// The block on `point`, if there is one.
    pub fn block_at(&self, point: GridPoint) -> Option<&Block> {
        self.blocks.iter().find(|block| block.at == point)
    }

    /// The number of columns of the grid.
    pub fn columns(&self) -> usize {
        self.points().map(|point| point.column + 1).max().unwrap_or(0)
    }

    /// The number of rows of the grid.
    pub fn rows(&self) -> usize {
        self.points().map(|point| point.row + 1).max().unwrap_or(0)
    }

    fn points(&self) -> impl Iterator<Item = GridPoint> {
        let of_arrows = self.arrows.iter().flat_map(|arrow| arrow.path.iter().copied());
        self.blocks.iter().map(|block| block.at).chain(of_arrows)
    }
}

/// A part of a [`BlockDiagram`], or one of its inputs and outputs. It is centred on its point.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Block {
    /// Where it stands.
    pub at: GridPoint,
    /// Its text, one line under another. The role of the first line is that of the box too.
    pub lines: Vec<Cell>,
    /// Whether a box is drawn around the text. An input or an output has none.
    pub is_boxed: bool,
}

impl Block {
    /// A part, as a box with its `name` in it.
    pub fn boxed(at: GridPoint, name: impl Into<String>, role: Role) -> Self {
        Self { is_boxed: true, ..Self::text(at, name, role) }
    }

    /// An input or an output, as bare text.
    pub fn text(at: GridPoint, name: impl Into<String>, role: Role) -> Self {
        Self { at, lines: vec![Cell::new(name.into(), role)], is_boxed: false }
    }

    /// Adds a line of text under the others.
    #[must_use]
    pub fn line(mut self, text: impl Into<String>, role: Role) -> Self {
        self.lines.push(Cell::new(text.into(), role));
        self
    }
}

/// An arrow of a [`BlockDiagram`]. It starts and ends at the edge of a block, where there is one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arrow {
    /// Its start, its corners and its end. Each shares a row or a column with the one before.
    pub path: Vec<GridPoint>,
    /// What it carries. That is written in the last gap of the grid that the arrow crosses: above
    /// a horizontal line, or to the right of a vertical one. Its role is that of the line too.
    pub label: Cell,
}

impl Arrow {
    /// An arrow along `path`, without a label.
    ///
    /// # Panics
    ///
    /// Unless `path` has two points or more, and each step is either horizontal or vertical.
    pub fn through(path: impl Into<Vec<GridPoint>>) -> Self {
        Self::along(path.into())
    }

    fn along(path: Vec<GridPoint>) -> Self {
        assert!(path.len() >= 2, "an arrow needs a start and an end");
        for pair in path.windows(2) {
            let is_horizontal = pair[0].row == pair[1].row;
            let is_vertical = pair[0].column == pair[1].column;
            assert!(is_horizontal != is_vertical, "an arrow cannot go along {pair:?}");
        }
        Self { path, label: Cell::default() }
    }

    /// Sets the [`label`](Self::label).
    #[must_use]
    pub fn labelled(self, text: impl Into<String>, role: Role) -> Self {
        Self { label: Cell::new(text.into(), role), ..self }
    }
}
