//! One word that fails its check: the check that was expected, and the neighbouring schemes that it
//! would pass.

use bitbench_bits::text::join;
use bitbench_bits::{Bits, sorting};
use bitbench_job::Job;
use bitbench_registry::layout::{CheckModel, Framing, Layout, Regions, Written};
use bitbench_registry::{Args, CheckValue, Coder, Spec, Status};

use crate::capture::Capture;
use crate::evidence::{Hypothesis, Scored, chance};
use crate::layouts::cost_of;
use crate::listed::{self, Listed};
use crate::search::score_cheapest;

/// The prior probabilities of the three kinds of neighbour: another value of a disputed parameter,
/// another layout, and another preset of the scheme.
const CONVENTION_PRIOR: f64 = 0.3;
const LAYOUT_PRIOR: f64 = 0.4;
const PRESET_PRIOR: f64 = 0.3;

/// A neighbour with less evidence than this fits too many damaged words to be worth naming.
pub(crate) const MIN_EVIDENCE: f64 = 2.0;

const MAX_NEIGHBOURS: usize = 4;

/// Longer words are not tried under other schemes.
const MAX_BITS: usize = 1 << 20;

/// How a word fails the check that it carries.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mismatch {
    /// The check of the data as it came.
    pub expected: CheckValue,
    /// The check that came, unless it should be digits and is not. Digits may be in either case.
    pub found: Option<CheckValue>,
    /// The expected check as a frame would spell it.
    pub expected_bits: Bits,
    /// The bits that the word has in place of the expected check.
    pub found_bits: Bits,
    /// What the check covers, and where it is.
    pub regions: Regions,
    /// The layout and the check, as data.
    pub framing: Framing,
}

impl Mismatch {
    /// What is wrong with `word`, if `coder` appends a check and the word fails it.
    pub fn of(coder: &Coder, word: &Bits) -> Option<Self> {
        let framing = coder.framing()?;
        let regions = framing.word_regions(word.len())?;
        let decoded =
            coder.decode(word).ok().filter(|decoded| decoded.status == Status::Detected)?;
        let expected = coder.check_value(&decoded.data)?;
        let mut expected_bits = Bits::new();
        framing.write(expected.value, &mut expected_bits);
        let found_bits = word.slice(regions.check());
        let mut spelled = found_bits.clone();
        match framing.layout.written {
            Written::Hex => spelled.edit_bytes(<[u8]>::make_ascii_uppercase),
            Written::LowerHex => spelled.edit_bytes(<[u8]>::make_ascii_lowercase),
            _ => {}
        }
        let found = framing.read(&spelled, 0).map(|value| CheckValue::new(value, framing.width));
        Some(Self { expected, found, expected_bits, found_bits, regions, framing })
    }
}

/// A scheme near the one that was asked for, under which a word is clean.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// The whole name of the scheme.
    pub scheme: String,
    /// The settings that turn the scheme that was asked for into this one, if that is enough.
    pub change: Option<String>,
    /// At most about this share of damaged words would be clean under a neighbour as near.
    pub chance: f64,
    /// The layout and the check of the scheme, as data.
    pub framing: Framing,
}

/// The neighbouring conventions, layouts and presets under which `word` is clean, nearest first.
pub fn neighbours(coder: &Coder, word: &Bits) -> Vec<Neighbour> {
    let ([stage], Some(framing)) = (coder.stages(), coder.framing()) else { return Vec::new() };
    let capture = Capture::new(std::slice::from_ref(word));
    let Some(capture) = capture.filter(|_| word.len() <= MAX_BITS) else { return Vec::new() };
    let spec = stage.args.spec();
    let job = Job::new();

    let mut hypotheses = conventions(&stage.args);
    hypotheses.extend(presets(&capture, spec, &framing));
    if let Some(bare) = without_layout(spec, &framing) {
        let checks = [Listed { cost: cost_of(LAYOUT_PRIOR), ..bare }];
        hypotheses.extend(listed::scan(&capture, &checks, &job).unwrap_or_default().hypotheses);
    }
    let mut matches = score_cheapest(&capture, hypotheses, &job).unwrap_or_default();
    // The word is known to have a check, so what a neighbour has to beat is random damage.
    matches.retain(|found| found.evidence_against_noise() >= MIN_EVIDENCE);
    sorting::sort_by(&mut matches, |one, other| other.evidence().total_cmp(&one.evidence()));
    if has_split_word(&framing, word) {
        // A check in the middle of such a frame also passes as a swapped one at its end, by accident.
        let only_moves_check = |found: &Scored| {
            found.framing.layout.at != framing.layout.at
                && found.framing.order == framing.order
                && found.spec().preset == spec.preset
        };
        sorting::sort_by_key(&mut matches, |found| !only_moves_check(found));
    }

    let mut seen: Vec<Framing> = Vec::new();
    let mut neighbours = Vec::new();
    for found in matches {
        let mut effect = found.framing.clone();
        effect.layout.endian = None;
        if neighbours.len() < MAX_NEIGHBOURS && !seen.contains(&effect) {
            seen.push(effect);
            neighbours.push(Neighbour {
                scheme: found.coder.to_string(),
                change: change(spec, found.spec()),
                chance: chance(found.evidence_against_noise()),
                framing: found.framing,
            });
        }
    }
    neighbours
}

/// Whether the check is a sum whose last word is cut short.
fn has_split_word(framing: &Framing, word: &Bits) -> bool {
    match (framing.model, framing.word_regions(word.len())) {
        (Some(CheckModel::Sum(sum)), Some(regions)) => {
            !framing.layout.input_len(regions.covered_data().len()).is_multiple_of(sum.word)
        }
        _ => false,
    }
}

/// The scheme with each other value of each parameter on which sources disagree.
fn conventions(args: &Args) -> Vec<Hypothesis> {
    let mut specs = Vec::new();
    for param in args.descriptor().params {
        for value in param.neighbours.iter().filter(|&&value| args.text(param.key) != Some(value)) {
            specs.push(args.spec().clone().with(param.key, value));
        }
    }
    let cost = cost_of(CONVENTION_PRIOR / specs.len() as f64);
    specs.into_iter().map(|spec| Hypothesis::listed(spec, cost)).collect()
}

/// The scheme's other presets of this width that fit: under this layout, or under their own.
fn presets(capture: &Capture, spec: &Spec, framing: &Framing) -> Vec<Hypothesis> {
    let is_kin =
        |check: &&Listed| check.spec.name == spec.name && check.framing.width == framing.width;
    let kin: Vec<&Listed> = listed::all().iter().filter(is_kin).collect();
    let cost = cost_of(PRESET_PRIOR / kin.len() as f64);
    let mut hypotheses = Vec::new();
    for check in kin {
        if !check.is_bare() {
            hypotheses.push(Hypothesis::listed(check.spec.clone(), cost));
            continue;
        }
        let mut moved = framing.clone();
        moved.order = framing.layout.endian.unwrap_or(check.usual_order(framing.layout.written));
        if check.fits(capture, &moved) {
            hypotheses.push(Hypothesis::listed(check.spec_under(&moved), cost));
        }
    }
    hypotheses
}

/// The check that `spec` names, with its layout left open.
fn without_layout(spec: &Spec, framing: &Framing) -> Option<Listed> {
    let mut stripped = spec.clone();
    stripped.settings.retain(|(key, _)| Layout::PARAMS.iter().all(|param| param.key != key));
    let own = Listed::named(stripped)?;
    if own.is_bare() {
        return Some(own);
    }
    // The layout is the preset's, and another preset may have the check alone.
    let is_same = |check: &&Listed| check.is_bare() && check.framing.model == framing.model;
    listed::all().iter().find(is_same).filter(|_| framing.model.is_some()).cloned()
}

/// The settings that turn `asked` into `other`, unless a preset or a setting has to go.
pub(crate) fn change(asked: &Spec, other: &Spec) -> Option<String> {
    if asked.name != other.name
        || asked.preset != other.preset
        || asked.settings.iter().any(|(key, _)| other.get(key).is_none())
    {
        return None;
    }
    let changed = other.settings.iter().filter(|(key, value)| asked.get(key) != Some(value));
    Some(join(changed.map(|(key, value)| format!("{key}={value}")), ","))
}
