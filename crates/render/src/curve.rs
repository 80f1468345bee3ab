//! Lines and curves as runs of Braille dots, and the placing of labels on them.

use std::collections::HashSet;
use std::f64::consts::TAU;

use bitbench_bits::sorting;

/// A place on a canvas, counted in dots: two to a column and four to a line. They are about square.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dot {
    pub(crate) x: isize,
    pub(crate) y: isize,
}

/// The place of a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    pub(crate) x: usize,
    pub(crate) y: usize,
}

impl Dot {
    /// The left dot, just above the middle, of the character in column `x` of line `y`.
    pub(crate) fn of(x: usize, y: usize) -> Self {
        Self { x: 2 * x as isize, y: 4 * y as isize + 1 }
    }

    pub(crate) fn moved(self, right: isize, down: isize) -> Self {
        Self { x: self.x + right, y: self.y + down }
    }

    /// The character that it is in, or the nearest one on the canvas.
    pub(crate) fn spot(self) -> Spot {
        Spot { x: self.x.max(0) as usize / 2, y: self.y.max(0) as usize / 4 }
    }
}

/// A straight line, with one dot for each step along its longer axis.
pub(crate) fn line(from: Dot, to: Dot) -> Vec<Dot> {
    let steps = from.x.abs_diff(to.x).max(from.y.abs_diff(to.y)).max(1) as isize;
    let rounded =
        |distance: isize, step: isize| (distance * step * 2 + steps).div_euclid(steps * 2);
    let dot = |step| from.moved(rounded(to.x - from.x, step), rounded(to.y - from.y, step));
    (0..=steps).map(dot).collect()
}

/// Straight lines through `corners`.
pub(crate) fn polyline(corners: &[Dot]) -> Vec<Dot> {
    let mut path: Vec<Dot> = corners.windows(2).flat_map(|pair| line(pair[0], pair[1])).collect();
    path.dedup();
    path
}

/// A parabola whose middle lies `right` and `down` of that of the straight line.
pub(crate) fn bowed(from: Dot, to: Dot, right: f64, down: f64) -> Vec<Dot> {
    const PIECES: u8 = 8;
    let corner = |piece: u8| {
        let along = f64::from(piece) / f64::from(PIECES);
        let bulge = 4.0 * along * (1.0 - along);
        let x = (to.x - from.x) as f64 * along + right * bulge;
        let y = (to.y - from.y) as f64 * along + down * bulge;
        from.moved(x.round() as isize, y.round() as isize)
    };
    polyline(&(0..=PIECES).map(corner).collect::<Vec<_>>())
}

/// An ellipse, from `centre.x + across` once around by way of its top.
pub(crate) fn ellipse(centre: Dot, across: f64, up: f64) -> Vec<Dot> {
    const PIECES: u8 = 48;
    let corner = |piece: u8| {
        let (sine, cosine) = (TAU * f64::from(piece) / f64::from(PIECES)).sin_cos();
        // The nudge keeps an exact half from rounding by the last bit of a platform's sine.
        let round = |value: f64| (value + 1e-6).round() as isize;
        centre.moved(round(across * cosine), round(-up * sine))
    };
    polyline(&(0..=PIECES).map(corner).collect::<Vec<_>>())
}

/// The characters that `width` columns take from `start`.
pub(crate) fn span(start: Spot, width: usize) -> impl Iterator<Item = Spot> {
    (start.x..start.x + width).map(move |x| Spot { x, y: start.y })
}

/// Where a label of `width` columns starts on `path`: as near its middle as leaves `taken` alone.
pub(crate) fn label_start(path: &[Dot], width: usize, taken: &HashSet<Spot>) -> Option<Spot> {
    let mut indices: Vec<usize> = (0..path.len()).collect();
    sorting::sort_by_key(&mut indices, |index| index.abs_diff(path.len() / 2));
    let start = |index: usize| path[index].moved(1 - width as isize, 0).spot();
    let is_free = |&start: &Spot| span(start, width).all(|spot| !taken.contains(&spot));
    indices.into_iter().map(start).find(is_free)
}
