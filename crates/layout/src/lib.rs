//! Where a check stands in a frame, what it covers, and how it is written.
//!
//! The *data* is the frame without its check. A [`Layout`] is the same for every kind of check. With
//! the check's width it makes a [`Framing`], and with a length of data, the [`Regions`] of one frame.
//!
//! ```standalone_crate
//! use bitbench_layout::{CheckOrder, Framing, Layout, Part};
//!
//! // A start marker, two bytes of payload, a check of one byte, and an end marker.
//! let mut layout = Layout::default();
//! layout.skip = 1;
//! layout.trailer = 1;
//! let regions = Framing::new(layout, 8, CheckOrder::HighByteFirst)?.regions(32)?;
//! assert_eq!(regions.check(), 24..32);
//! assert_eq!(regions.part(32), Part::Uncovered);
//! assert_eq!(regions.coverage(), "bytes 1 to 2");
//! # Ok::<(), bitbench_naming::Error>(())
//! ```

mod carries;
mod digest;
mod framing;
mod layout;
mod model;
mod order;
mod params;
mod regions;
mod residues;
mod step;
mod value;

pub use carries::CarryMistake;
pub use digest::Digest;
pub use framing::Framing;
pub use layout::{Layout, Position, Written};
pub use model::{
    Arithmetic, Cancelling, CheckModel, CrcModel, CrcPart, FletcherModel, ReducedSum, Reduction,
    Sent, SumModel,
};
pub use order::CheckOrder;
pub use regions::{Part, Regions};
pub use residues::{Moduli, Residues};
pub use value::CheckValue;
