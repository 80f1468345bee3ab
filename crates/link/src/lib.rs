//! The clock and the wire on which retransmission protocols run.
//!
//! A [`Setup`] fixes the protocol, the data, the codes and the faults; a [`Builder`] makes one from
//! typed values, and [`Setup::new`] from text. A [`Link`] runs it a tick at a time and reports each
//! [`Event`]; [`Costs`] sums a run up; [`Playback`] returns to any tick.
//!
//! Time is counted in frame times, and a *tick* is a whole number of them. Events may fall between
//! ticks; see [`Timing`]. Whatever counts ticks as a `u64` is then rounded up.
//!
//! ```standalone_crate
//! # use bitbench_catalog as _;
//! use bitbench_link::{Builder, Fault, Link, Outcome};
//!
//! let setup = Builder::new("go-back-n:window=5").frames(5).fault(Fault::Lose, [2]).build()?;
//! let mut link = Link::new(setup);
//! assert_eq!(link.finish(|_| {}), Outcome::Complete);
//! assert_eq!((link.tally().transmissions, link.now()), (9, 19));
//! # Ok::<(), bitbench_registry::Error>(())
//! ```

mod builder;
mod conclusion;
mod costs;
mod direction;
mod event;
mod link;
mod names;
mod narration;
mod numeral;
mod options;
mod payload;
mod physical;
mod playback;
mod quantity;
mod receiving;
mod script;
mod sending;
mod setup;
mod tally;
mod theory;
mod timing;
mod warnings;
mod wire;

pub use builder::Builder;
pub use costs::Costs;
pub use event::{
    Delivery, Event, EventKind, Frame, Outcome, Reception, ReplyOutcome, Transmission,
};
// Re-exports and not type aliases, through which `use What::*` would not compile.
#[deprecated(note = "renamed to `EventKind` and `ReplyOutcome`")]
#[doc(hidden)]
pub use event::{EventKind as What, ReplyOutcome as Hearing};
pub use link::Link;
pub use options::OPTIONS;
pub use physical::Physical;
pub use playback::{Moment, Playback};
pub use script::Fault;
pub use setup::Setup;
pub use tally::Tally;
pub use theory::Target;
pub use timing::Timing;

/// Another name for [`Transmission`].
#[deprecated(note = "renamed to `Transmission`")]
pub type Flight<T> = Transmission<T>;
