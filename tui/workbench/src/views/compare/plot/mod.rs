//! Lines on linear or logarithmic axes, each with its own mark and, where there is room, its name.

mod raster;

use bitbench_catalog::trace::Role;
use bitbench_render::Tick;
use bitbench_report::chart::{Chart, Line};
use raster::{Point, Raster};
use ratatui_core::layout::Rect;
use ratatui_core::style::Style;
use unicode_width::UnicodeWidthStr;

use crate::scene::{Scene, line};
use crate::theme::Theme;

/// The columns for the labels of the upright axis.
const MARGIN: usize = 5;

const MAX_UPRIGHT_TICKS: usize = 12;

/// A line that was not measured has only one dot in this many.
const DOTTED: usize = 3;

pub(super) struct Plot {
    pub(super) chart: Chart,
    /// The curve that is drawn over the others, which fade.
    pub(super) selected: Option<usize>,
}

/// A curve, and how it looks.
struct Layer<'a> {
    curve: &'a Line,
    style: Style,
    mark: &'static str,
    /// One dot in this many is set.
    spacing: usize,
}

impl Plot {
    pub(super) fn draw(&self, scene: &mut Scene, area: Rect) {
        if usize::from(area.width) < MARGIN + 4 || area.height < 4 {
            return;
        }
        let width = usize::from(area.width) - MARGIN - 1;
        let height = usize::from(area.height) - 2;
        let raster = self.paint(scene.theme, width, height);
        for (column, row, symbol, style) in raster.glyphs() {
            scene.styled(line(area, MARGIN + 1 + column, row), &symbol.to_string(), style);
        }

        for row in 0..height {
            scene.text(line(area, MARGIN, row), "│", Role::Faint);
        }
        for Tick { value: y, label, .. } in
            self.chart.y.ticks((height / 2 + 1).min(MAX_UPRIGHT_TICKS))
        {
            let Some((_, row)) = raster.cell((0.0, self.chart.y.share(y))) else { continue };
            scene.text(line(area, 0, row), &format!("{label:>MARGIN$}┤"), Role::Faint);
        }
        scene.text(line(area, MARGIN, height), &format!("└{}", "─".repeat(width)), Role::Faint);
        for Tick { value: x, label, .. } in self.chart.x.ticks_within(width) {
            let Some((column, _)) = raster.cell((self.chart.x.share(x), 0.0)) else { continue };
            let at = MARGIN + 1 + column;
            let last_start = usize::from(area.width).saturating_sub(label.width());
            let start = at.saturating_sub(label.width() / 2).min(last_start);
            scene.text(line(area, at, height), "┬", Role::Faint);
            scene.text(line(area, start, height + 1), &label, Role::Faint);
        }
    }

    fn placed(&self, points: &[(f64, f64)]) -> Vec<Point> {
        points.iter().map(|&(x, y)| (self.chart.x.share(x), self.chart.y.share(y))).collect()
    }

    /// The curves from the lowest layer up.
    fn layers(&self, theme: Theme) -> Vec<Layer<'_>> {
        let mut layers = Vec::new();
        let mut top = None;
        for (index, curve) in self.chart.lines.iter().enumerate() {
            let (style, mark) = theme.series(index);
            match self.selected {
                None => layers.push(Layer { curve, style, mark, spacing: 1 }),
                Some(selected) if selected == index => {
                    top = Some(Layer { curve, style: style.bold(), mark, spacing: 1 });
                }
                // Thinner as well as fainter, for terminals that show no difference in style.
                Some(_) => {
                    layers.push(Layer { curve, style: theme.role(Role::Faint), mark, spacing: 2 });
                }
            }
        }
        layers.into_iter().chain(top).collect()
    }

    /// Paints so that what says most lies on top: guides, then lines, then marks. Names go in gaps.
    fn paint(&self, theme: Theme, width: usize, height: usize) -> Raster {
        let mut raster = Raster::new(width, height);
        let layers = self.layers(theme);
        let faint = theme.role(Role::Faint);
        self.paint_limits(&mut raster, &layers, height);
        for layer in &layers {
            raster.line(&self.placed(&layer.curve.formula), DOTTED, layer.style);
        }
        raster.line(&self.placed(&self.chart.uncoded), DOTTED, faint);
        for layer in &layers {
            raster.line(&self.placed(&layer.curve.measured), layer.spacing, layer.style);
        }
        for layer in &layers {
            self.paint_marks(&mut raster, layer);
        }
        if let (Some(_), Some(top)) = (self.selected, layers.last()) {
            // Once more, so that not even the marks of the others break it.
            raster.line(&self.placed(&top.curve.measured), 1, top.style);
            self.paint_marks(&mut raster, top);
        }
        for layer in layers.iter().rev() {
            paint_name(&mut raster, &self.placed(&layer.curve.measured), layer);
        }
        raster
    }

    /// An upright line for each limit, with the mark of its curve at the foot.
    fn paint_limits(&self, raster: &mut Raster, layers: &[Layer], height: usize) {
        let mut columns = Vec::new();
        for layer in layers {
            let Some(limit) = layer.curve.limit else { continue };
            let Some((column, _)) = raster.cell((self.chart.x.share(limit), 0.0)) else { continue };
            // Limits that share a column keep all their marks, one above the other.
            let below = columns.iter().filter(|&&other| other == column).count();
            let mark_row = (height - 1).saturating_sub(below);
            for row in 0..mark_row {
                raster.write((column, row), "┊", layer.style);
            }
            raster.write((column, mark_row), layer.mark, layer.style);
            columns.push(column);
        }
    }

    fn paint_marks(&self, raster: &mut Raster, layer: &Layer) {
        for (points, mark) in [(&layer.curve.bounds, "▽"), (&layer.curve.measured, layer.mark)] {
            for point in self.placed(points) {
                if let Some(cell) = raster.cell(point) {
                    raster.write(cell, mark, layer.style);
                }
            }
        }
    }
}

/// Writes the name beside or just below the last of its marks that shows, and has room there.
fn paint_name(raster: &mut Raster, points: &[Point], layer: &Layer) {
    let name = &layer.curve.name;
    // A cell holds one character, so a name with wider ones is left to the table.
    if !name.is_ascii() {
        return;
    }
    let label = format!(" {name} ");
    for &point in points.iter().rev() {
        let Some((column, row)) = raster.cell(point) else { continue };
        if !raster.symbol((column, row)).is_some_and(|shown| layer.mark.starts_with(shown)) {
            continue;
        }
        let mut starts = vec![(column + 1, row)];
        if let Some(left) = column.checked_sub(label.len()) {
            starts.extend([(left, row), (left + 2, row + 1)]);
        }
        if let Some(start) = starts.into_iter().find(|&start| raster.is_free(start, label.len())) {
            raster.write(start, &label, layer.style);
            return;
        }
    }
}
