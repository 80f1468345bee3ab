//! Inter-frame parallelism, for the fast paths of codes.
//!
//! Frames of one length all take the same steps, so one instruction can serve several. Bits go into
//! [`slices`], with a frame in each bit of a `u64`. Soft values go into [`Row`]s, with a frame in
//! each lane of a vector. Lanes never mix, so a frame gets the same answer whatever the other
//! lanes hold.
//!
//! The vectors are those of [`fearless_simd`], and need no `unsafe`. [`dispatch!`] compiles a
//! kernel once for each instruction set, and a test runs it on all [`levels`].
//!
//! ```standalone_crate
//! use bitbench_bits::Bits;
//! use bitbench_lanes::slices::{self, Joiner};
//!
//! // The parity of three frames of four bits, in three XORs.
//! let frames: Bits = "1011 0110 0100".parse()?;
//! let mut positions = [0; 4];
//! slices::split(&frames, 0..3, &mut positions);
//! let parity = positions[0] ^ positions[1] ^ positions[2] ^ positions[3];
//! let mut parities = Bits::new();
//! Joiner::default().join(&[parity], 3, &mut parities);
//! assert_eq!(parities.to_string(), "101");
//! # Ok::<(), bitbench_bits::ReadError>(())
//! ```

mod dispatch;
mod fixed_point;
mod iterative;
mod metrics;
mod rows;
mod scheduler;
pub mod slices;
mod tally;

pub use dispatch::{USES_AVX512, has_512_bits, is_worth_unrolling, levels};
#[allow(deprecated)]
pub use fixed_point::read_rounded;
pub use fixed_point::{INTEGER_LANES, IntegerRow, quantise, rounded};
pub use iterative::{LaneDecoder, Progress, decode_in_lanes};
pub use metrics::{MetricRow, Metrics};
#[allow(deprecated)]
pub use rows::read_ratios;
pub use rows::{LANES, Row, Vector, lanes_of, mask_of, read_confidences, read_llrs, spread};
pub use scheduler::{ActiveFrame, Arrivals, LaneScheduler};
pub use tally::{Comparison, Tally};

/// The former name of [`LaneScheduler`].
#[deprecated = "renamed to `LaneScheduler`"]
pub type Seating<const L: usize = LANES> = LaneScheduler<L>;

/// The former name of [`ActiveFrame`].
#[deprecated = "renamed to `ActiveFrame`"]
pub type Occupant = ActiveFrame;
