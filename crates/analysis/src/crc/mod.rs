//! Choosing the polynomial of a CRC for one length of data.

mod candidates;
mod dual;
mod rating;

use bitbench_algebra::Poly;
use bitbench_bits::sorting;
use bitbench_job::Job;
use bitbench_registry::Error;

use self::candidates::{RandomGenerators, every_generator};
pub use self::rating::CrcRating;
pub(crate) use self::rating::cyclic_distance;
use self::rating::{Rater, Threshold};
use crate::{CheckBitsBound, parallel};

/// How many of the best polynomials are kept.
const KEPT: usize = 5;

/// The polynomials of an exhaustive search that are rated against one threshold, side by side.
const BATCH: usize = 128;

/// A width is given up if so many random polynomials all miss the distance that is wanted.
const TRIES_FOR_A_WIDTH: u64 = 64;

/// The steps in which the progress of a timed search is reported.
const PROGRESS_STEPS: u64 = 1000;

/// What is fixed in the choice of a CRC.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum CrcGoal {
    /// The best polynomials with this many check bits.
    Width(usize),
    /// The best polynomials of the least width that has this minimum distance.
    Distance(usize),
}

/// The best polynomials that a [`CrcSearch`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CrcChoice {
    /// The check bits.
    pub width: usize,
    /// The best polynomial, and up to four that follow it. A polynomial stands for its reciprocal too.
    pub best: Vec<CrcRating>,
    /// The known polynomials of this width, best first.
    pub known: Vec<CrcRating>,
    /// How many polynomials of this width were tried.
    pub tried: u64,
    /// Whether every polynomial was tried, so that none is better.
    pub is_exhaustive: bool,
}

/// A search for the CRC polynomials with the greatest distance, then with the fewest undetected
/// errors of that weight, then of the next weight, and so on.
///
/// ```
/// use bitbench_analysis::{CrcGoal, CrcSearch};
///
/// let search = CrcSearch::new(48, &[], &|_| 1.0)?;
/// let choice = search.run(CrcGoal::Width(8), &bitbench_job::Job::new())?;
/// assert_eq!(choice.best[0].min_distance(), Some(4));
/// assert_eq!(choice.best[0].undetected(4), Some(2887));
/// # Ok::<(), bitbench_registry::Error>(())
/// ```
pub struct CrcSearch<'a> {
    data_bits: usize,
    known: &'a [Poly],
    time_used: &'a dyn Fn(u64) -> f64,
}

impl<'a> CrcSearch<'a> {
    /// Up to this width, every polynomial is tried.
    pub const MAX_EXHAUSTIVE_WIDTH: usize = 16;
    /// The widest CRC that is searched for.
    pub const MAX_WIDTH: usize = 64;
    /// The longest data.
    pub const MAX_DATA_BITS: usize = 1 << 20;

    /// A search for messages of `data_bits`, which also rates the `known` generators.
    ///
    /// A search that is not exhaustive ends when `time_used` returns 1 or more. That function is
    /// given the table lookups so far, for a caller that has no clock.
    ///
    /// # Errors
    /// If `data_bits` is 0 or above [`MAX_DATA_BITS`](Self::MAX_DATA_BITS).
    pub fn new(
        data_bits: usize,
        known: &'a [Poly],
        time_used: &'a dyn Fn(u64) -> f64,
    ) -> Result<Self, Error> {
        Error::unless_within("data-bits", data_bits, 1..=Self::MAX_DATA_BITS)?;
        Ok(Self { data_bits, known, time_used })
    }

    /// Searches. If `job` is cancelled, the result is the best so far, and is not exhaustive.
    ///
    /// # Errors
    /// If the goal is out of range, or no polynomial was found that meets it.
    pub fn run(&self, goal: CrcGoal, job: &Job) -> Result<CrcChoice, Error> {
        let choice = match goal {
            CrcGoal::Width(width) => {
                Error::unless_within("width", width, 1..=Self::MAX_WIDTH)?;
                self.at_width(width, 0, job)?
            }
            CrcGoal::Distance(distance) => self.least_width(distance, job)?,
        };
        choice.ok_or_else(|| Error::Limit("the search was stopped before it had a result".into()))
    }

    fn least_width(&self, distance: usize, job: &Job) -> Result<Option<CrcChoice>, Error> {
        Error::unless_within("distance", distance, 2..=Self::MAX_WIDTH + 1)?;
        let narrowest = CheckBitsBound::new(self.data_bits, distance)?.with_parity_bit;
        for width in narrowest..=Self::MAX_WIDTH {
            // The first widths take next to no time, so they share one part of the progress.
            let part = match width.checked_sub(Self::MAX_EXHAUSTIVE_WIDTH) {
                None => job.part(0, 4),
                Some(0) => job.part(1, 4),
                Some(_) => job.part(1, 2),
            };
            let choice = self.at_width(width, distance, &part)?;
            if choice.is_some() || job.is_cancelled() {
                return Ok(choice);
            }
        }
        Err(Error::Limit(format!(
            "no CRC of up to {} bits was found with distance {distance} for {} data bits. \
             Hamming's bound asks for at least {narrowest} check bits",
            Self::MAX_WIDTH,
            self.data_bits
        )))
    }

    /// The best polynomials of `width`, if any is found that has the `wanted` distance.
    fn at_width(&self, width: usize, wanted: usize, job: &Job) -> Result<Option<CrcChoice>, Error> {
        let rater = Rater::new(self.data_bits, job);
        let known: Vec<Poly> =
            self.known.iter().filter(|known| known.degree() == Some(width)).cloned().collect();
        let mut known = rate_all(&rater, &known, Threshold::NONE);
        sorting::sort_by(&mut known, CrcRating::compare);

        let mut ranking = Ranking { wanted, best: Vec::new(), tried: 0 };
        let is_narrow = width <= Self::MAX_EXHAUSTIVE_WIDTH;
        if is_narrow {
            let all = every_generator(width);
            for batch in all.chunks(BATCH).take_while(|_| !job.is_cancelled()) {
                ranking.add(rate_all(&rater, batch, ranking.threshold()), batch.len());
                job.report(ranking.tried, all.len() as u64);
            }
        } else {
            ranking.add(known.clone(), known.len());
            self.try_at_random(width, &rater, &mut ranking, job)?;
        }
        let Ranking { best, tried, .. } = ranking;
        if best.is_empty() {
            return Ok(None);
        }
        let is_exhaustive = is_narrow && !job.is_cancelled();
        Ok(Some(CrcChoice { width, best, known, tried, is_exhaustive }))
    }

    fn try_at_random(
        &self,
        width: usize,
        rater: &Rater,
        ranking: &mut Ranking,
        job: &Job,
    ) -> Result<(), Error> {
        let mut generators = RandomGenerators::new(width, width + self.data_bits);
        while !job.is_cancelled() {
            if !ranking.best.is_empty() {
                let used = (self.time_used)(rater.steps());
                job.report((used * PROGRESS_STEPS as f64) as u64, PROGRESS_STEPS);
                if used >= 1.0 {
                    break;
                }
            } else if ranking.tried >= TRIES_FOR_A_WIDTH {
                break;
            }
            let size = 2 * rayon_core::current_num_threads();
            let batch: Vec<Poly> = (0..size).map(|_| generators.draw()).collect();
            let ratings = rate_all(rater, &batch, ranking.threshold());
            let unproved = ratings.iter().find(|rating| rating.is_at_limit_below(ranking.wanted));
            if let Some(rating) = unproved {
                return Err(Error::Limit(format!(
                    "for {} data bits, the search can prove no distance above {}",
                    self.data_bits,
                    rating.least_distance()
                )));
            }
            ranking.add(ratings, size);
        }
        Ok(())
    }
}

/// The ratings of those `generators` that are not shown to miss the `threshold`.
fn rate_all(rater: &Rater, generators: &[Poly], threshold: Threshold) -> Vec<CrcRating> {
    let rate = |index: usize| rater.rate(&generators[index], threshold);
    parallel::map(0..generators.len(), &rate).into_iter().flatten().collect()
}

/// The best polynomials so far, among those that have the `wanted` distance.
struct Ranking {
    wanted: usize,
    best: Vec<CrcRating>,
    tried: u64,
}

impl Ranking {
    /// What a polynomial must reach in order to be kept.
    fn threshold(&self) -> Threshold {
        match self.best.get(KEPT - 1) {
            Some(last) => Threshold::as_good_as(last),
            None => Threshold::distance(self.wanted),
        }
    }

    /// Takes in the `ratings` that are left of so many polynomials that were `tried`.
    fn add(&mut self, ratings: Vec<CrcRating>, tried: usize) {
        self.tried += tried as u64;
        for rating in ratings {
            let twins = [rating.generator().clone(), rating.reciprocal()];
            let is_new = self.best.iter().all(|kept| !twins.contains(kept.generator()));
            if is_new && rating.least_distance() >= self.wanted {
                self.best.push(rating);
                sorting::sort_by(&mut self.best, CrcRating::compare);
                self.best.truncate(KEPT);
            }
        }
    }
}
