//! What a code will catch and miss, how it does on a channel, and which check some frames carry.
//!
//! A [`Study`] works through the registry alone, on any code or chain. The tools for designing a code
//! need none: [`CrcSearch`], [`SizeBounds`], [`Factors`] and [`FieldTable`].
//!
//! ```
//! use bitbench_analysis::{Effort, Errors, Study};
//! use bitbench_catalog::Coder;
//!
//! let study = Study::new(Coder::named("crc:poly=1011")?, 4)?;
//! assert_eq!(study.distance(Effort::FULL).exact(), Some(3));
//! assert_eq!(study.outcomes(Errors::Weight(3), Effort::FULL)?.silent, 7u8.into());
//! # Ok::<(), bitbench_catalog::Error>(())
//! ```

mod budget;
mod columns;
mod counts;
mod crc;
mod distance;
mod factors;
mod field_table;
mod fool;
mod interval;
mod limits;
mod memory;
mod outcomes;
mod parallel;
mod polynomial;
mod protection;
mod search;
mod simulate;
mod size_bounds;
mod statistics;
mod structure;
mod study;
mod syndromes;
mod tradeoff;
mod trials;
mod verdicts;
mod weights;

pub use bitbench_identify::{Match, identify};
pub use budget::Effort;
pub use counts::Counts;
pub use crc::{CrcChoice, CrcGoal, CrcRating, CrcSearch};
pub use distance::Bounds;
pub use factors::{CyclicCode, Factor, Factors, Period};
pub use field_table::FieldTable;
pub use fool::Fooling;
pub use interval::Rate;
pub use limits::{CodingGain, shannon_limit, uncoded_ebn0};
pub use num_bigint::BigUint;
pub use outcomes::{Errors, Outcomes};
pub use polynomial::{Reach, Traits};
pub use protection::Protection;
pub use simulate::{Simulation, Stop};
pub use size_bounds::{CheckBitsBound, SizeBounds};
pub use statistics::{binomials, closed_form, sphere};
pub use structure::Linearity;
pub use study::Study;
pub use syndromes::{Coset, SyndromeTable};
pub use tradeoff::{Contender, contenders};
pub use verdicts::{ByVerdict, Chance, ChanceBounds, CountingMethod, PatternCounts, VerdictCounts};
