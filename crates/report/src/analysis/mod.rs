//! What a code catches and misses: found step by step, and shown as a page or as JSON.

mod coverage;
mod json;
mod polynomial;
mod probabilities;
mod structure;
mod summary;
mod syndromes;
mod tables;

use bitbench_analysis::{BigUint, Effort, Errors, Outcomes, Protection, Reach, Study, Traits};
use bitbench_bits::sorting;
use bitbench_job::{Cancelled, Job};
use bitbench_registry::Error;

pub use self::json::json;
pub use self::probabilities::Probabilities;
pub use self::structure::Structure;
pub use self::syndromes::Syndromes;
use crate::Page;
use crate::design::Explained;

/// One thing to find out about a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    /// The distance, and what is corrected and detected.
    Protection,
    /// The fates of one kind of error.
    Fates(Errors),
    /// The fates of the lightest errors and of short bursts, around the limits of the code.
    Coverage,
    /// For a CRC, the distance at each length.
    Profile,
    /// The weight distribution.
    Weights,
}

impl Question {
    /// All that a full report answers.
    pub const ALL: [Self; 4] = [Self::Protection, Self::Coverage, Self::Profile, Self::Weights];
}

/// The fates of one kind of error, and the effort that they took.
struct Row {
    errors: Errors,
    outcomes: Outcomes,
    effort: Effort,
}

/// What is known of a code so far. All of it is true at any time, and more effort sharpens it.
pub struct Analysis<'a> {
    study: &'a Study,
    protection: Protection,
    traits: Option<Traits>,
    rows: Vec<Row>,
    profile: Vec<Reach>,
    /// The effort that `profile` took, if it came to its end.
    profile_effort: Option<Effort>,
    weights: Option<Vec<BigUint>>,
}

impl<'a> Analysis<'a> {
    /// Only what the code claims.
    pub fn new(study: &'a Study) -> Self {
        Self {
            study,
            protection: study.claimed_protection(),
            traits: study.traits(),
            rows: Vec::new(),
            profile: Vec::new(),
            profile_effort: None,
            weights: None,
        }
    }

    /// Works on `question` within `effort`. If `job` is cancelled, nothing that was known is lost.
    ///
    /// # Errors
    /// If it asks for errors that do not fit the word.
    pub fn answer(&mut self, question: Question, effort: Effort, job: &Job) -> Result<(), Error> {
        match question {
            Question::Protection => {
                self.protection = self.protection.and(self.study.protection(effort, job));
            }
            Question::Fates(errors) => self.count(errors, effort, job)?,
            Question::Coverage => self.cover(effort, job),
            Question::Profile => self.find_profile(effort.min(Effort::MODEST), job),
            Question::Weights if self.weights.is_some() => {}
            Question::Weights => self.weights = self.study.weights_with(effort, job),
        }
        Ok(())
    }

    fn count(&mut self, errors: Errors, effort: Effort, job: &Job) -> Result<(), Error> {
        let known = self.row(errors);
        if known.is_some_and(|row| row.outcomes.exact || row.effort >= effort) {
            return Ok(());
        }
        let Some(outcomes) = self.study.outcomes_with(errors, effort, job)? else { return Ok(()) };
        if outcomes.exact || known.is_none_or(|row| row.outcomes.patterns <= outcomes.patterns) {
            self.rows.retain(|row| row.errors != errors);
            self.rows.push(Row { errors, outcomes, effort });
        }
        Ok(())
    }

    fn row(&self, errors: Errors) -> Option<&Row> {
        self.rows.iter().find(|row| row.errors == errors)
    }

    fn cover(&mut self, effort: Effort, job: &Job) {
        let Protection { distance, corrects, detects, .. } = self.protection;
        let lightest = distance.least.min(self.study.n());
        let mut weights = vec![1, 2, 3, 4, corrects + 1, detects + 1, lightest];
        sorting::sort(&mut weights);
        weights.dedup();
        let bursts = match &self.traits {
            Some(traits) => (traits.burst.max(1)..traits.burst + 3).collect(),
            None => vec![2, 4, 8],
        };
        let weights = weights.into_iter().map(Errors::Weight);
        let kinds: Vec<Errors> = weights.chain(bursts.into_iter().map(Errors::Burst)).collect();

        let only_detects = self.study.coder().guarantee(self.study.k()).only_detects();
        for (index, &errors) in kinds.iter().enumerate() {
            // The lightest errors that can pass are the ones worth the most work.
            let is_key = only_detects && errors == Errors::Weight(lightest);
            let effort = if is_key { effort } else { effort.min(Effort::MODEST) };
            // An error that does not fit the word has no row.
            _ = self.count(errors, effort, &job.part(index, kinds.len()));
        }
        self.rows.retain(|row| kinds.contains(&row.errors));
        sorting::sort_by_key(&mut self.rows, |row| {
            kinds.iter().position(|&errors| errors == row.errors)
        });
    }

    fn find_profile(&mut self, effort: Effort, job: &Job) {
        let Some(traits) = &self.traits else { return };
        if self.profile_effort >= Some(effort) {
            return;
        }
        let profile = traits.profile_with(effort, job);
        if !job.is_cancelled() {
            self.profile = profile;
            self.profile_effort = Some(effort);
        }
    }

    /// The coverage, the polynomial, the weights, the codewords and the structure, as far as they are known.
    pub fn details(&self) -> Page {
        let pages = [
            coverage::page(std::slice::from_ref(self)),
            polynomial::page(self),
            tables::distribution(self),
            tables::codewords(self.study),
            Structure::of(self.study).page(),
        ];
        pages.into_iter().collect()
    }
}

/// The size, the protection and the coverage of one code, or of one at several lengths.
pub fn outline(analyses: &[Analysis]) -> Page {
    let first = match analyses {
        [only] => only.head(),
        _ => tables::by_length(analyses),
    };
    [first, coverage::page(analyses)].into_iter().collect()
}

/// All that can be said of `study` within `effort`, for where its name and size are shown anyway.
///
/// # Errors
/// If `job` is cancelled.
pub fn overview(study: &Study, effort: Effort, job: &Job) -> Result<Page, Cancelled> {
    let mut analysis = Analysis::new(study);
    for (index, question) in Question::ALL.into_iter().enumerate() {
        // None of these questions can be refused.
        _ = analysis.answer(question, effort, &job.part(index, Question::ALL.len()));
        job.check()?;
    }
    Ok([analysis.brief(), analysis.details(), syndromes::if_small(study)].into_iter().collect())
}
