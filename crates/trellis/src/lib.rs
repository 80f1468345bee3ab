//! Shift registers as tables of next states and outputs, and the algorithms that run on those.
//!
//! In both decoders the lower metric is the better. A soft value is positive for a 0, and a path's
//! metric is the sum of the magnitudes of the values that it contradicts. For log-likelihood ratios
//! (LLRs), that is minus the logarithm of the path's probability, up to a constant.
//!
//! ```standalone_crate
//! use bitbench_trellis::{Register, Trellis};
//!
//! // The recursive code (1, (1 + D²) / (1 + D + D²)).
//! let trellis = Trellis::new(vec![Register::new(2, vec![0b111, 0b101]).with_feedback(0b111)]);
//! let first = trellis.transition(0, 1);
//! assert_eq!(trellis.label(first), "1/11");
//! assert_eq!(trellis.state_name(trellis.target(first)), "10");
//! assert_eq!(trellis.free_distance(&[0b11]), 5);
//! ```

mod bcjr;
mod distance;
mod drawing;
mod generator;
mod octal;
mod register;
mod tables;
mod viterbi;

pub use bcjr::{Bcjr, Lanes, Merge, Observation, penalties};
pub use drawing::MAX_DRAWN_STATES;
pub use generator::{Generator, GeneratorError, Taps};
pub use octal::OctalDoubt;
pub use register::Register;
pub use tables::Trellis;
pub use viterbi::{Start, Viterbi, fill_branch_metrics};
