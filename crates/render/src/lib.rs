//! Lays out the figures of a bitbench trace as marked text.
//!
//! The workbench, `--explain`, the exports and the snapshot tests all draw through [`draw`], so a
//! figure looks the same everywhere. Nothing here knows about terminals or colours.

mod axis;
mod blocks;
mod butterfly;
mod canvas;
mod circles;
mod columns;
mod curve;
mod cut;
mod division;
mod graph;
mod grid;
mod plot;
mod registers;
mod stack;
mod states;
mod transcript;
mod trellis;
mod view;

pub use axis::{Axis, Tick};
use bitbench_figure::{
    BlockDiagram, Butterfly, Cell, Circles, Convolver, Divider, Division, Figure, Graph, Grid,
    Plot, Renderer, StateDiagram, Trellis,
};
pub use canvas::{Canvas, Glyph};
pub use transcript::{printed, printed_in_full, transcript, wrap};
use view::crop;
pub use view::{Drawing, View};

/// Draws as much of `figure` as fits `view`, around its focus. It grows to use the room.
pub fn draw(figure: &Figure, view: View) -> Drawing {
    figure.render(AsText(view))
}

struct AsText(View);

impl Renderer for AsText {
    type Output = Drawing;

    fn grid(self, grid: &Grid) -> Drawing {
        grid::draw(grid, self.0)
    }

    fn lines(self, lines: &[Cell]) -> Drawing {
        crop(&paragraphs(lines, self.0.width), self.0)
    }

    fn divider(self, register: &Divider) -> Drawing {
        crop(&registers::divider(register, self.0.width), self.0)
    }

    fn convolver(self, register: &Convolver) -> Drawing {
        crop(&registers::convolver(register, self.0.width), self.0)
    }

    fn states(self, diagram: &StateDiagram) -> Drawing {
        states::draw(diagram, self.0)
    }

    fn trellis(self, trellis: &Trellis) -> Drawing {
        trellis::draw(trellis, self.0)
    }

    fn stack(self, figures: &[Figure]) -> Drawing {
        stack::draw(figures, self.0)
    }

    fn division(self, division: &Division) -> Drawing {
        division::draw(division, self.0)
    }

    fn circles(self, circles: &Circles) -> Drawing {
        crop(&circles::draw(circles, self.0), self.0)
    }

    fn graph(self, graph: &Graph) -> Drawing {
        graph::draw(graph, self.0)
    }

    fn butterfly(self, butterfly: &Butterfly) -> Drawing {
        butterfly::draw(butterfly, self.0)
    }

    fn plot(self, plot: &Plot) -> Drawing {
        crop(&plot::draw(plot, self.0), self.0)
    }

    fn blocks(self, diagram: &BlockDiagram) -> Drawing {
        blocks::draw(diagram, self.0)
    }
}

fn paragraphs(lines: &[Cell], width: usize) -> Canvas {
    let options = textwrap::Options::new(width.max(8)).subsequent_indent("    ");
    let mut canvas = Canvas::default();
    for line in lines {
        for piece in textwrap::wrap(&line.text, &options) {
            canvas.put(0, canvas.height(), &piece, line.role);
        }
    }
    canvas
}
