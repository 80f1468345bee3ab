//! Trying the presets of every scheme that appends a check, under every layout.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use bitbench_bits::sorting;
use bitbench_job::{Cancelled, Job};
use bitbench_registry::layout::{Framing, Layout, Position, Written};
use bitbench_registry::{CheckOrder, Coder, Descriptor, Sample, Spec, Status, codes};

use crate::capture::Capture;
use crate::evidence::Hypothesis;
use crate::layouts::{Placement, cost_of, orders, placements, split_frame};

/// The prior probability of all the listed checks together. The rest is for those that are solved for.
pub(crate) const PRIOR: f64 = 0.75;

/// The prior probability of the layout that a preset brings with it.
const OWN_LAYOUT_PRIOR: f64 = 0.25;

/// The bytes that may be summed in one search, which take about a quarter of a second.
const BUDGET: usize = 80_000_000;

/// The bytes that may be summed for each case in which the frames are tried as characters.
const CHARACTERS_BUDGET: usize = BUDGET / 10;

/// Starting a sum takes as long as this many bytes.
pub(crate) const OVERHEAD: usize = 16;

/// Whatever the frames' length, a check at the end is tried behind a header of up to this many bytes.
const ALWAYS_SKIPPED: usize = 8;

/// A layout that costs no more than this is tried whatever the frames' length.
const ALWAYS_TRIED: f64 = 7.0;

/// A check with all its parameters fixed.
#[derive(Clone)]
pub(crate) struct Listed {
    pub(crate) spec: Spec,
    pub(crate) coder: Coder,
    pub(crate) framing: Framing,
    pub(crate) cost: f64,
}

/// Every preset of the registry's checks. Of several that are the same, the first stands for all.
pub(crate) fn all() -> &'static [Listed] {
    static ALL: LazyLock<Vec<Listed>> = LazyLock::new(|| {
        let schemes: Vec<Vec<Listed>> =
            codes().iter().map(|entry| presets(entry.descriptor())).collect();
        // A long list gets more than a short one, but less for each of its presets.
        let weight = |presets: &Vec<Listed>| (presets.len() as f64).sqrt();
        let total: f64 = schemes.iter().map(weight).sum();
        let mut all = Vec::new();
        for presets in schemes {
            let cost = cost_of(PRIOR * weight(&presets) / total / presets.len() as f64);
            all.extend(presets.into_iter().map(|listed| Listed { cost, ..listed }));
        }
        all
    });
    &ALL
}

/// The presets of a scheme that appends a check, or the scheme itself if it has none.
fn presets(descriptor: &Descriptor) -> Vec<Listed> {
    if descriptor.param(Layout::SKIP.key).is_none() {
        return Vec::new();
    }
    let mut names: Vec<Option<String>> =
        (descriptor.presets)().into_iter().map(|preset| Some(preset.name)).collect();
    if names.is_empty() {
        names.push(None);
    }
    let mut presets: Vec<Listed> = Vec::new();
    for name in names {
        let mut spec = Spec::new(descriptor.name);
        spec.preset = name;
        let Some(listed) = Listed::named(spec) else { continue };
        let is_known =
            |known: &Listed| known.framing.model.is_some() && known.framing == listed.framing;
        if !presets.iter().any(is_known) {
            presets.push(listed);
        }
    }
    presets
}

impl Listed {
    /// The check that `spec` names, at no cost.
    pub(crate) fn named(spec: Spec) -> Option<Self> {
        let coder = Coder::named(&spec.to_string()).ok()?;
        Some(Self { framing: coder.framing()?, spec, coder, cost: 0.0 })
    }

    /// Whether the preset leaves the layout open, as most presets do.
    pub(crate) fn is_bare(&self) -> bool {
        self.framing.layout == Layout::default()
    }

    /// The order that the check is written in unless another is asked for.
    pub(crate) fn usual_order(&self, written: Written) -> CheckOrder {
        if written == Written::Bytes { self.framing.order } else { CheckOrder::HighByteFirst }
    }

    /// The name of this check under the layout and the order of `framing`.
    pub(crate) fn spec_under(&self, framing: &Framing) -> Spec {
        let mut layout = framing.layout.clone();
        let place_of_one = |order: CheckOrder| order.arrange(1, framing.width);
        if place_of_one(framing.order) != place_of_one(self.usual_order(layout.written)) {
            layout.endian = Some(framing.order);
        }
        let settings = layout.settings().into_iter();
        settings.fold(self.spec.clone(), |spec, (key, value)| spec.with(key, value))
    }

    /// The check for the input of `sample`.
    pub(crate) fn value(&self, sample: &Sample) -> Option<u128> {
        Some(self.coder.check_value(&sample.input)?.value)
    }

    /// Whether the check fits the sample under `framing`.
    pub(crate) fn fits(&self, capture: &Capture, framing: &Framing) -> bool {
        capture.mostly(|frame| {
            split_frame(framing, frame)
                .is_some_and(|sample| self.value(&sample) == Some(sample.check))
        })
    }

    /// The hypothesis of this check under its preset's own layout, if that fits the sample.
    pub(crate) fn under_own_layout(&self, capture: &Capture) -> Option<Hypothesis> {
        let passes = |frame: &_| {
            self.coder.decode(frame).is_ok_and(|decoded| decoded.status == Status::Clean)
        };
        let cost = self.cost + cost_of(OWN_LAYOUT_PRIOR);
        if capture.mostly(passes) {
            Some(Hypothesis::listed(self.spec.clone(), cost))
        } else {
            None
        }
    }
}

/// The hypotheses that fit the sample, and how far the search went.
#[derive(Default)]
pub(crate) struct Scan {
    pub(crate) hypotheses: Vec<Hypothesis>,
    /// The placements that were tried, counting those of each width apart.
    pub(crate) placements: usize,
    /// Whether some were left out because the frames are long.
    pub(crate) is_cut_short: bool,
}

/// Tries `checks` under the placements, cheapest first, until the budget is spent.
///
/// Each placement meets only a few frames unless it fits one, and their number does not grow with
/// the length of the frames. So the time is linear in that length.
pub(crate) fn scan(capture: &Capture, checks: &[Listed], job: &Job) -> Result<Scan, Cancelled> {
    let mut scan = Scan::default();
    let mut by_width: BTreeMap<usize, Vec<&Listed>> = BTreeMap::new();
    for check in checks {
        if check.is_bare() {
            by_width.entry(check.framing.width).or_default().push(check);
        } else if capture.characters.is_none() {
            scan.hypotheses.extend(check.under_own_layout(capture));
        }
    }
    let mut queue: Vec<Placement> =
        by_width.keys().flat_map(|&width| placements(capture, width)).collect();
    sorting::sort_by(&mut queue, |one, other| one.cost.total_cmp(&other.cost));

    let screened = capture.screened();
    let work_for_each: usize = screened.iter().map(|frame| frame.len() / 8 + OVERHEAD).sum();
    let budget = if capture.characters.is_some() { CHARACTERS_BUDGET } else { BUDGET };
    let mut spent = 0;
    for (index, placement) in queue.iter().enumerate() {
        job.check()?;
        job.report(index as u64, queue.len() as u64);
        if spent > budget && !is_always_tried(placement) {
            scan.is_cut_short = true;
            continue;
        }
        scan.placements += 1;
        let checks = &by_width[&placement.framing.width];
        let cheapest = checks.iter().map(|check| check.cost).fold(f64::MAX, f64::min);
        let is_plain = placement.framing.layout == Layout::default();
        if !is_plain && placement.max_surprisal(capture) < placement.cost + cheapest {
            continue;
        }
        let samples: Vec<Sample> =
            screened.iter().filter_map(|frame| split_frame(&placement.framing, frame)).collect();
        for check in checks {
            job.check()?;
            try_orders(capture, check, placement, &samples, &mut scan.hypotheses);
        }
        spent += checks.len() * work_for_each;
    }
    Ok(scan)
}

fn is_always_tried(placement: &Placement) -> bool {
    let layout = &placement.framing.layout;
    let is_last = layout.at == Position::BeforeTrailer && layout.trailer == 0;
    placement.cost <= ALWAYS_TRIED
        || is_last && layout.swap.is_none() && layout.skip <= ALWAYS_SKIPPED
}

/// Adds a hypothesis for each order in which `check` fits one of the `screened` and most of the rest.
fn try_orders(
    capture: &Capture,
    check: &Listed,
    placement: &Placement,
    screened: &[Sample],
    hypotheses: &mut Vec<Hypothesis>,
) {
    let width = check.framing.width;
    // Nearly every call ends here, so this test allocates nothing.
    let is_promising = screened.iter().any(|sample| {
        let Some(value) = check.value(sample) else { return false };
        value == sample.check
            || check.framing.order.arrange(value, width) == sample.check
            || width.is_multiple_of(8)
                && CheckOrder::LowByteFirst.arrange(value, width) == sample.check
    });
    if !is_promising {
        return;
    }
    for (order, order_cost) in orders(width, check.usual_order(placement.framing.layout.written)) {
        let mut framing = placement.framing.clone();
        framing.order = order;
        if check.fits(capture, &framing) {
            let cost = check.cost + placement.cost + order_cost;
            hypotheses.push(Hypothesis::listed(check.spec_under(&framing), cost));
        }
    }
}
