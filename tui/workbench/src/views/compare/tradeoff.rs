//! The plots of resending against correcting.

use bitbench_catalog::trace::Role;
use bitbench_link::Costs;
use bitbench_render::Axis;
use bitbench_report::chart::{Chart, Line};
use bitbench_report::drawing::{Drawing, Illustration};
use bitbench_report::survey::{Findings, RATES};
use ratatui_core::layout::{Constraint, Layout, Rect};

use super::display::Display;
use super::plot::Plot;
use super::table::Table;
use crate::scene::Scene;

const TITLE: &str = "Retransmission (ARQ) against error correction (FEC)";

/// The most wire bits for each delivered bit that are shown. Beyond it, nothing is of use.
const MAX_BITS_PER_BIT: f64 = 10.0;

pub(super) fn draw(
    scene: &mut Scene,
    area: Rect,
    display: &Display,
    findings: &Findings,
    status: &str,
) {
    let (plots, table) = display.split(area, findings.contenders.len());
    let [mut left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(plots);
    if display.is_zoomed {
        left = plots;
    } else {
        let y = Axis::linear(0.0, MAX_BITS_PER_BIT);
        let inner = scene.panel(right, "Wire bits per delivered bit");
        plot(findings, display, y, |costs| costs.bits_per_bit).draw(scene, inner);
    }
    let inner = scene.panel(left, "Goodput, by bit error rate");
    plot(findings, display, Axis::linear(0.0, 1.0), |costs| Some(costs.goodput)).draw(scene, inner);

    let Some(table) = table else { return };
    let mut rows = Vec::new();
    for (index, (name, _)) in findings.contenders.iter().enumerate() {
        rows.push(vec![name.clone(), wins(findings, index)]);
    }
    let title = TITLE.into();
    let headings = vec!["way", "has the most goodput"];
    let inner = Table { title, headings, rows }.draw(scene, table, display.selected);
    scene.edge(inner, status);
}

/// The two plots, and where each way wins, for pages and pictures.
pub(super) fn illustrate(illustration: &mut Illustration, display: &Display, findings: &Findings) {
    let goodput = plot(findings, display, Axis::linear(0.0, 1.0), |costs| Some(costs.goodput));
    let y = Axis::linear(0.0, MAX_BITS_PER_BIT);
    let wire_bits = plot(findings, display, y, |costs| costs.bits_per_bit);
    illustration.heading(TITLE);
    for (plot, name) in [(goodput, "Goodput"), (wire_bits, "Wire bits per delivered bit")] {
        illustration.drawing(|room| Drawing::chart(&plot.chart, "bit error rate", name, room));
    }
    for (index, (name, _)) in findings.contenders.iter().enumerate() {
        let rates = wins(findings, index);
        if !rates.is_empty() {
            illustration.prose(&format!("{name} has the most goodput {rates}."), Role::Plain);
        }
    }
}

fn plot(
    findings: &Findings,
    display: &Display,
    y: Axis,
    measure: fn(&Costs) -> Option<f64>,
) -> Plot {
    let mut lines = Vec::new();
    for (name, runs) in &findings.contenders {
        let points = RATES.iter().zip(runs).filter_map(|(&p, costs)| Some((p, measure(costs)?)));
        lines.push(Line::new(name.clone(), points.collect()));
    }
    let x = Axis::logarithmic(RATES[0], RATES[RATES.len() - 1]);
    Plot { chart: Chart::new(x, y, lines), selected: display.selected }
}

/// The contender with the most goodput at one of [`RATES`], if any has some.
fn winner(findings: &Findings, point: usize) -> Option<usize> {
    let mut winner = None;
    let mut most = 0.0;
    for (index, (_, runs)) in findings.contenders.iter().enumerate() {
        if let Some(costs) = runs.get(point).filter(|costs| costs.goodput > 0.0)
            && costs.goodput >= most
        {
            winner = Some(index);
            most = costs.goodput;
        }
    }
    winner
}

/// The rates at which the contender at `index` wins, with those that follow each other as a range.
fn wins(findings: &Findings, index: usize) -> String {
    let points: Vec<usize> =
        (0..RATES.len()).filter(|&point| winner(findings, point) == Some(index)).collect();
    let mut ranges = Vec::new();
    for run in points.chunk_by(|point, next| point + 1 == *next) {
        let from = RATES[run[0]];
        let to = RATES[run[run.len() - 1]];
        ranges.push(if from < to {
            format!("from {from:e} to {to:e}")
        } else {
            format!("at {from:e}")
        });
    }
    ranges.join(", ")
}
