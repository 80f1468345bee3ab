//! The plots of error rates, and the table of the codes.

use bitbench_report::chart::Chart;
use bitbench_report::curves::{Curves, Metric, decibels};
use bitbench_report::survey::{FACTS, Findings};
use bitbench_session::Screen;
use ratatui_core::layout::{Constraint, Layout, Rect};

use super::display::Display;
use super::plot::Plot;
use super::table::Table;
use crate::scene::Scene;

/// From this width on, both error rates and all columns are shown at once.
const WIDE: u16 = 120;

/// The first of [`FACTS`] that are about the code itself, and not about what it lets through.
const SIZE_FACTS: usize = 3;

fn error_rates(curves: &Curves, metric: Metric, selected: Option<usize>) -> Plot {
    let mut chart = Chart::error_rates(curves, metric);
    for line in &mut chart.lines {
        line.formula = beyond(&line.measured, std::mem::take(&mut line.formula));
    }
    Plot { chart, selected }
}

/// The part of `formula` that goes on from the lowest point that was `measured`.
///
/// Elsewhere it would lie along the measured line, and only thicken it.
fn beyond(measured: &[(f64, f64)], mut formula: Vec<(f64, f64)>) -> Vec<(f64, f64)> {
    let Some(&(end, _)) = measured.iter().min_by(|(_, one), (_, other)| one.total_cmp(other))
    else {
        return formula;
    };
    if let Some(&(_, level)) = formula.iter().find(|(x, _)| *x == end) {
        formula.retain(|(_, rate)| *rate <= level);
    }
    formula
}

/// What the marks that are no code's own mean.
fn plot_key(chart: &Chart) -> String {
    let mut dotted = Vec::new();
    if !chart.uncoded.is_empty() {
        dotted.push("uncoded");
    }
    if chart.lines.iter().any(|curve| curve.formula.len() > 1) {
        dotted.push("formula");
    }
    let mut keys = Vec::new();
    if !dotted.is_empty() {
        keys.push(format!("dotted: {}", dotted.join(", ")));
    }
    if chart.lines.iter().any(|curve| curve.limit.is_some()) {
        keys.push("┊ Shannon limit".into());
    }
    keys.push("▽ upper bound".into());
    keys.join(" · ")
}

pub(super) fn draw(
    scene: &mut Scene,
    area: Rect,
    display: &Display,
    findings: &Findings,
    status: &str,
) {
    let curves = &findings.curves;
    let (plots, table) = display.split(area, curves.curves.len());
    let metrics = match display.screen {
        _ if area.width >= WIDE && !display.is_zoomed => &[Metric::Bits, Metric::Frames][..],
        Screen::FrameErrors => &[Metric::Frames],
        _ => &[Metric::Bits],
    };
    let areas = Layout::horizontal(vec![Constraint::Fill(1); metrics.len()]).split(plots);
    for (&metric, &area) in metrics.iter().zip(areas.iter()) {
        let mut title =
            format!("{} on {}, by {}", metric.title(), curves.channel_name(), curves.axis_name());
        if let Some(curve) = display.selected.and_then(|index| curves.curves.get(index)) {
            title += &format!(" · {} in front", curve.coder.brief());
        }
        let inner = scene.panel(area, &title);
        let plot = error_rates(curves, metric, display.selected);
        plot.draw(scene, inner);
        scene.edge(inner, &plot_key(&plot.chart));
    }
    if let Some(table) = table {
        let inner = draw_table(scene, table, display, findings);
        scene.edge(inner, status);
    }
}

/// Where all columns do not fit, the gains go with the bit errors and the shares with the frames.
fn draw_table(scene: &mut Scene, area: Rect, display: &Display, findings: &Findings) -> Rect {
    let curves = &findings.curves;
    let is_wide = area.width >= WIDE;
    let has_gains = curves.is_gaussian() && (is_wide || display.screen != Screen::FrameErrors);
    let facts = if has_gains && !is_wide { SIZE_FACTS } else { FACTS.len() };

    let mut headings = vec!["code"];
    headings.extend(&FACTS[..facts]);
    if has_gains {
        headings.extend(["limit", "gain"]);
    }
    let mut rows = Vec::new();
    for (index, curve) in curves.curves.iter().enumerate() {
        let mut row = vec![curve.coder.brief()];
        row.extend(findings.facts.get(index).into_iter().flatten().cloned());
        row.resize(1 + facts, String::new());
        if has_gains {
            row.push(curve.shannon_limit.map_or("-".into(), |limit| decibels(limit, 2)));
            row.push(curves.gain_label(curve).unwrap_or("-".into()));
        }
        rows.push(row);
    }

    let shares = "the share of errors that get through";
    let gains = format!("the Shannon limit, and the coding gain at a BER of {:e}", curves.gain_ber);
    let title = if !has_gains {
        format!("Codes, and {shares}")
    } else if is_wide {
        format!("Codes, {shares}, {gains} (G)")
    } else {
        format!("Codes, {gains} (G)")
    };
    Table { title, headings, rows }.draw(scene, area, display.selected)
}
