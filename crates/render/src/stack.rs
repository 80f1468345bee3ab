//! Figures one above another.

use std::cmp::Reverse;

use bitbench_bits::sorting;
use bitbench_figure::Figure;

use crate::view::crop;
use crate::{Canvas, Drawing, View};

/// A figure that scrolls is not squeezed below this many lines.
const LEAST_HEIGHT: usize = 4;

pub(crate) fn draw(figures: &[Figure], view: View) -> Drawing {
    let mut parts: Vec<Drawing> = figures.iter().map(|figure| crate::draw(figure, view)).collect();
    let gaps = parts.len().saturating_sub(1);
    let mut tallest_first: Vec<usize> = (0..parts.len()).collect();
    sorting::sort_by_key(&mut tallest_first, |&index| Reverse(parts[index].canvas.height()));
    for index in tallest_first {
        let excess = height(&parts).saturating_sub(view.height);
        let Some(least) = least_height(&figures[index]) else { continue };
        let present = parts[index].canvas.height();
        if excess > 0 && present > least {
            let height = present.saturating_sub(excess).max(least);
            parts[index] = crate::draw(&figures[index], View { height, ..view });
        }
    }

    let gap = usize::from(height(&parts) + gaps <= view.height);
    let mut whole = Canvas::default();
    let mut top = 0;
    for part in &parts {
        whole.paste(0, top, &part.canvas);
        top += part.canvas.height() + gap;
    }
    let mut drawing = crop(&whole, view);
    for part in &parts {
        drawing.pan = (farthest(drawing.pan.0, part.pan.0), farthest(drawing.pan.1, part.pan.1));
        drawing.cropped.0 |= part.cropped.0;
        drawing.cropped.1 |= part.cropped.1;
        drawing.cuts.add_all(&part.cuts);
    }
    drawing
}

fn height(parts: &[Drawing]) -> usize {
    parts.iter().map(|part| part.canvas.height()).sum()
}

/// The fewest lines that a figure makes do with, unless its size is fixed.
fn least_height(figure: &Figure) -> Option<usize> {
    match figure {
        Figure::Lines(_) | Figure::Divider(_) | Figure::Convolver(_) => None,
        Figure::Grid(grid) => Some(grid.len().min(LEAST_HEIGHT)),
        _ => Some(LEAST_HEIGHT),
    }
}

fn farthest(one: isize, other: isize) -> isize {
    if one.abs() > other.abs() { one } else { other }
}
