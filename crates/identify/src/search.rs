//! The whole search: listed checks, then solved ones, then their order. If none is sure, the same
//! again for the characters that spell the frames.

use std::borrow::Cow;

use bitbench_bits::{Bits, sorting};
use bitbench_job::{Cancelled, Job};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::capture::Capture;
use crate::characters::{LetterCase, may_be_characters};
use crate::evidence::{CONVINCING, Hypothesis, Match, Scored};
use crate::{layouts, listed, parts, ranking, solved};

/// Only this many of the cheapest hypotheses are scored against all the frames.
const MAX_SCORED: usize = 200;

/// The bits of frames that may be decoded in scoring. The first few hypotheses are always scored.
const SCORING_BUDGET: usize = 1 << 26;
const ALWAYS_SCORED: usize = 16;

/// The frames are taken as characters only on this much evidence, about 1 in 250.
const CHARACTERS_EVIDENCE: f64 = 8.0;

/// What a search found, and what it looked at.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Findings {
    /// The checks that fit, best first.
    pub matches: Vec<Match>,
    /// How far the search went.
    pub tried: Tried,
    /// What the frames had to offer.
    pub variety: Variety,
    /// The case of the hex digits, if the matches are for the characters that spell the frames.
    #[serde(default)]
    pub characters: Option<LetterCase>,
}

impl Findings {
    /// The `frames` that were searched, as the matches take them: as they are, or as characters.
    pub fn frames_as_matched<'a>(&self, frames: &'a [Bits]) -> Cow<'a, [Bits]> {
        match self.characters {
            Some(case) => Cow::Owned(case.characters(frames)),
            None => Cow::Borrowed(frames),
        }
    }
}

/// How far a search went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Tried {
    /// The listed checks.
    pub listed: usize,
    /// The pairs of a layout and a width under which they were tried.
    pub listed_layouts: usize,
    /// The pairs under which a check was solved for.
    pub solved_layouts: usize,
    /// The widest check that was solved for, in bits.
    pub solved_width: usize,
    /// The most bytes at either end that were tried as not covered.
    pub uncovered: usize,
    /// The last offset that was tried for a check within the data.
    pub offset: usize,
    /// The frames that a match was allowed not to fit.
    pub misfits: usize,
    /// Whether the rarer layouts were left out, because the frames are long or many.
    pub is_cut_short: bool,
    /// Whether the frames are too long to solve for a CRC, which takes up to 4 KiB.
    pub is_too_long: bool,
}

/// How much the frames differ, which decides what can be solved for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Variety {
    /// The different frames.
    pub distinct: usize,
    /// The different lengths.
    pub lengths: usize,
    /// The most different frames that have one length.
    pub of_one_length: usize,
}

impl Variety {
    fn of(frames: &[Bits]) -> Self {
        let distinct: FxHashSet<&Bits> = frames.iter().collect();
        let mut by_length: FxHashMap<usize, usize> = FxHashMap::default();
        for frame in &distinct {
            *by_length.entry(frame.len()).or_default() += 1;
        }
        Self {
            distinct: distinct.len(),
            lengths: by_length.len(),
            of_one_length: by_length.into_values().max().unwrap_or(0),
        }
    }
}

/// The checks that fit the `frames`, best first. This is [`search`] with no way to stop it.
pub fn identify(frames: &[Bits]) -> Vec<Match> {
    search(frames, &Job::new()).unwrap_or_default().matches
}

/// Looks for the check of `frames`, which are in the order in which they were captured.
///
/// # Errors
/// If `job` is cancelled.
pub fn search(frames: &[Bits], job: &Job) -> Result<Findings, Cancelled> {
    let Some(capture) = Capture::new(frames) else { return Ok(Findings::default()) };
    let mut best = Pass::over(&capture, &job.part(0, 2))?;
    let tried = best.tried;
    let mut characters = None;
    for (index, case) in [LetterCase::Upper, LetterCase::Lower].into_iter().enumerate() {
        if is_settled(&best.ranked) || !may_be_characters(frames) {
            break;
        }
        let spelled = case.characters(frames);
        let Some(mut capture) = Capture::new(&spelled) else { break };
        capture.characters = Some(case);
        let pass = Pass::over(&capture, &job.part(2 + index, 4))?;
        if pass.evidence() > best.evidence().max(CHARACTERS_EVIDENCE) {
            best = pass;
            characters = Some(case);
        }
    }
    job.report(1, 1);
    let mut matches: Vec<Match> = best.ranked.into_iter().map(Match::from).collect();
    if let Some(case) = characters {
        for found in &mut matches {
            found.notes.insert(0, case.note());
        }
    }
    Ok(Findings { matches, tried, variety: Variety::of(frames), characters })
}

/// The search through one reading of the frames.
struct Pass {
    ranked: Vec<Scored>,
    tried: Tried,
}

impl Pass {
    fn over(capture: &Capture, job: &Job) -> Result<Self, Cancelled> {
        let scan = listed::scan(capture, listed::all(), &job.part(0, 2))?;
        let mut matches = score_cheapest(capture, scan.hypotheses, job)?;
        if capture.characters.is_none() {
            matches.extend(solved::by_whole_frames(capture, job)?);
        }
        if !is_settled(&matches) {
            matches.extend(score_cheapest(capture, parts::scan(capture, job)?, job)?);
        }
        // No check that is solved for could be preferred to a sure one that is wider than them all.
        let is_wider =
            |found: &Scored| found.framing.width > solved::MAX_WIDTH && found.is_convincing();
        let solved = if matches.iter().any(is_wider) {
            solved::Solved::default()
        } else {
            solved::solve(capture, &matches, &job.part(1, 2))?
        };
        matches.extend(solved.matches);
        let tried = Tried {
            listed: listed::all().len(),
            listed_layouts: scan.placements,
            solved_layouts: solved.placements,
            solved_width: solved::MAX_WIDTH,
            uncovered: layouts::MAX_UNCOVERED,
            offset: layouts::MAX_OFFSET,
            misfits: capture.allowed_misfits(),
            is_cut_short: scan.is_cut_short || solved.is_cut_short,
            is_too_long: capture.typical_len > solved::MAX_EUCLID_BITS + solved::MAX_WIDTH,
        };
        Ok(Self { ranked: ranking::rank(capture, matches, job)?, tried })
    }

    /// The evidence of the best match.
    fn evidence(&self) -> f64 {
        self.ranked.first().map_or(0.0, Scored::evidence)
    }
}

/// Whether one of the `matches` is so sure that the rare kinds of check need not be tried. One of
/// under a byte is not, since it may be a few bits of such a check.
fn is_settled(matches: &[Scored]) -> bool {
    matches.iter().any(|found| found.framing.width >= 8 && found.evidence() >= CONVINCING)
}

/// Scores as many of the cheapest `hypotheses` as there is time for.
pub(crate) fn score_cheapest(
    capture: &Capture,
    mut hypotheses: Vec<Hypothesis>,
    job: &Job,
) -> Result<Vec<Scored>, Cancelled> {
    sorting::sort_by(&mut hypotheses, |one, other| one.cost.total_cmp(&other.cost));
    let bits: usize = capture.frames.iter().map(Bits::len).sum();
    hypotheses.truncate((SCORING_BUDGET / bits.max(1)).clamp(ALWAYS_SCORED, MAX_SCORED));
    let mut matches = Vec::new();
    for hypothesis in hypotheses {
        job.check()?;
        matches.extend(hypothesis.score(capture));
    }
    Ok(matches)
}
