//! The parts of a figure that are out of view, and the words that say so.

use bitbench_bits::sorting;
use bitbench_bits::text::{count, list};

/// Where a hidden part lies, seen from the part in view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    /// Before anything that the figure holds, so that scrolling does not reach it.
    Start,
    Above,
    Below,
    Left,
    Right,
}

/// One hidden part of a figure: `count` rows, subtractions or the like.
#[derive(Clone, Copy, Debug)]
struct Cut {
    side: Side,
    noun: &'static str,
    count: usize,
}

impl Cut {
    fn words(&self) -> String {
        let items = count(self.count, self.noun);
        match self.side {
            Side::Start => format!("the first {items}"),
            Side::Above => format!("{items} above"),
            Side::Below => format!("{items} below"),
            Side::Left => format!("{items} to the left"),
            Side::Right => format!("{items} to the right"),
        }
    }
}

/// All the hidden parts of a figure.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cuts(Vec<Cut>);

impl Cuts {
    /// Records that `count` of the things called `noun` are hidden on one `side`.
    pub(crate) fn add(&mut self, side: Side, count: usize, noun: &'static str) {
        if count == 0 {
            return;
        }
        match self.0.iter_mut().find(|cut| cut.side == side && cut.noun == noun) {
            // Figures in a stack share their columns, and each has rows of its own.
            Some(cut) if side >= Side::Left => cut.count = cut.count.max(count),
            Some(cut) => cut.count += count,
            None => self.0.push(Cut { side, noun, count }),
        }
        sorting::sort_by_key(&mut self.0, |cut| cut.side);
    }

    pub(crate) fn add_all(&mut self, other: &Self) {
        for cut in &other.0 {
            self.add(cut.side, cut.count, cut.noun);
        }
    }

    pub(crate) fn words(&self) -> Option<String> {
        if self.0.is_empty() { None } else { Some(list(self.0.iter().map(Cut::words))) }
    }
}
