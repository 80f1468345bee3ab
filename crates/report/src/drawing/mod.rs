//! Figures as vector drawings, for pages, slides and paper.
//!
//! A [`Drawing`] is one figure as SVG. An [`Illustration`] is a whole step: drawings, with the
//! headings and sentences that go with them. Meaning never depends on colour alone: lines differ in
//! weight and dashes, and text in weight, shading and frames.
//!
//! ```standalone_crate
//! use bitbench_bits::Bits;
//! use bitbench_registry::trace::{Grid, Role, Row};
//! use bitbench_report::drawing::{Drawing, Room};
//!
//! let data = Bits::from_value(0b1101, 4);
//! let figure = Grid::new().row(Row::bits("data", &data, Role::Data)).into();
//! let file = Drawing::of(&figure, Room::SLIDE).svg("The data");
//! assert!(file.starts_with("<svg") && file.contains(">data</text>"));
//! ```

mod blocks;
mod butterfly;
mod canvas;
mod circles;
mod columns;
mod division;
mod geometry;
mod graph;
mod grid;
mod illustration;
mod labels;
mod ladder;
mod plot;
mod registers;
mod states;
mod style;
#[cfg(test)]
mod tests;
mod text;
mod trellis;

use bitbench_bits::text::abridged;
use bitbench_link::{Event, Link};
use bitbench_registry::trace::{
    BlockDiagram, Butterfly, Cell, Circles, Convolver, Divider, Division, Figure, Graph, Grid,
    Plot, Renderer, StateDiagram, Trellis,
};
use bitbench_render::Axis;
use canvas::Canvas;
pub use illustration::Illustration;
pub use ladder::reception_label;
pub(crate) use style::dark_rules;

use crate::chart::Chart;
use crate::curves::{Curves, Metric};
use crate::export::escape_markup;

/// The room for a drawing, in pixels of a text that is 15 pixels high.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    /// The width to aim at. What can be wrapped is wrapped to it.
    width: f64,
    /// What cannot be wrapped is cut at about this width.
    limit: f64,
}

impl Room {
    /// The screen of a phone.
    pub const PHONE: Self = Self { width: 350.0, limit: 720.0 };
    /// The text of a page, in a browser or on paper.
    pub const PAGE: Self = Self { width: 720.0, limit: 1000.0 };
    /// A figure that stands alone, and is scaled by whoever uses it.
    pub const SLIDE: Self = Self { width: 960.0, limit: 1400.0 };
    /// One of two columns on paper, in small type.
    pub(crate) const COLUMN: Self = Self { width: 480.0, limit: 1200.0 };

    /// Whether it is so narrow that a figure should show less, rather than be scrolled.
    fn is_narrow(self) -> bool {
        self.width <= Self::PHONE.width
    }
}

/// A figure as lines, shapes and type. If the figure is cut, the drawing says what is left out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Drawing {
    width: u32,
    height: u32,
    /// The SVG elements, with the top left corner at the origin.
    body: String,
}

impl Drawing {
    /// Draws as much of `figure` as fits `room`, around its focus.
    pub fn of(figure: &Figure, room: Room) -> Self {
        figure.render(AsVectors(room)).finish()
    }

    /// The time-sequence diagram of `link` up to its present tick, given its latest `events`.
    pub fn ladder(link: &Link, events: &[Event], room: Room) -> Self {
        ladder::draw(link, events, room).finish()
    }

    /// The lines of `chart` with their legend, on axes that have these names.
    pub fn chart(chart: &Chart, x_label: &str, y_label: &str, room: Room) -> Self {
        plot::chart(chart, x_label, y_label, room).finish()
    }

    /// The bit or the frame error rates of `curves`, over whole decades, with the coding gains.
    pub fn error_rates(curves: &Curves, metric: Metric, room: Room) -> Self {
        let mut chart = Chart::error_rates(curves, metric);
        chart.y = Axis::logarithmic(10_f64.powi(curves.floor(metric)), 1.0);
        for (line, curve) in chart.lines.iter_mut().zip(&curves.curves) {
            line.name = abridged(&curve.coder.to_string());
            if let (Metric::Bits, Some(gain)) = (metric, curves.gain_label(curve)) {
                let rate = plot::typeset(&format!("{:e}", curves.gain_ber));
                line.name += &format!(", gain {gain} at a BER of {rate}");
            }
        }
        let x_label = format!("{} {}", curves.channel_name(), curves.axis_name());
        Self::chart(&chart, &x_label, metric.title(), room)
    }

    /// A time-sequence diagram of this many `ticks`, for a student to fill in.
    pub(crate) fn blank_ladder(ticks: u64) -> Self {
        ladder::blank(ticks).finish()
    }

    /// A trellis of these `states` over this many `steps`, for a student to fill in.
    pub(crate) fn blank_trellis(states: &[String], steps: usize) -> Self {
        trellis::blank(states, steps).finish()
    }

    /// The `drawings` side by side, with their tops level.
    pub(crate) fn side_by_side(drawings: &[Self]) -> Self {
        let mut canvas = Canvas::default();
        for drawing in drawings {
            canvas.paste_beside(drawing);
        }
        canvas.finish()
    }

    /// A file of plain SVG 1.1 on white, which refers to nothing outside itself.
    pub fn svg(&self, title: &str) -> String {
        let mut head = String::new();
        if !title.is_empty() {
            head += &format!("<title>{}</title>\n", escape_markup(title));
        }
        let Self { width, height, .. } = self;
        head +=
            &format!("<rect width=\"{width}\" height=\"{height}\" fill=\"{}\"/>\n", style::PAPER);
        self.element("xmlns=\"http://www.w3.org/2000/svg\"", &head)
    }

    /// The drawing as an element of a page. The page's style scales it from its `--width`.
    pub(crate) fn html(&self, class: &str) -> String {
        let element = self.element(&format!("style=\"--width:{}px\"", self.width), "");
        format!("<div class=\"{class}\">{element}</div>\n")
    }

    pub(crate) fn fits(&self, room: Room) -> bool {
        f64::from(self.width) <= room.width * columns::LEEWAY
    }

    fn element(&self, attributes: &str, head: &str) -> String {
        let Self { width, height, body } = self;
        format!(
            "<svg {attributes} width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"{}\" font-size=\"{}\" \
             text-anchor=\"middle\" fill=\"{}\" stroke-linejoin=\"round\">\n{head}{body}</svg>\n",
            text::FONTS,
            text::Font::Normal.size(),
            style::INK
        )
    }
}

struct AsVectors(Room);

impl Renderer for AsVectors {
    type Output = Canvas;

    fn grid(self, grid: &Grid) -> Canvas {
        grid::draw(grid, self.0)
    }

    fn lines(self, lines: &[Cell]) -> Canvas {
        grid::lines(lines, self.0)
    }

    fn divider(self, register: &Divider) -> Canvas {
        registers::divider(register, self.0)
    }

    fn convolver(self, register: &Convolver) -> Canvas {
        registers::convolver(register)
    }

    fn states(self, diagram: &StateDiagram) -> Canvas {
        states::draw(diagram, self.0)
    }

    fn trellis(self, trellis: &Trellis) -> Canvas {
        trellis::draw(trellis, self.0)
    }

    fn stack(self, figures: &[Figure]) -> Canvas {
        let mut canvas = Canvas::default();
        for figure in figures {
            canvas.paste_below(&Drawing::of(figure, self.0));
        }
        canvas
    }

    fn division(self, division: &Division) -> Canvas {
        division::draw(division, self.0)
    }

    fn circles(self, circles: &Circles) -> Canvas {
        circles::draw(circles)
    }

    fn graph(self, graph: &Graph) -> Canvas {
        graph::draw(graph, self.0)
    }

    fn butterfly(self, butterfly: &Butterfly) -> Canvas {
        butterfly::draw(butterfly, self.0)
    }

    fn plot(self, plot: &Plot) -> Canvas {
        plot::draw(plot, self.0)
    }

    fn blocks(self, diagram: &BlockDiagram) -> Canvas {
        blocks::draw(diagram)
    }
}
