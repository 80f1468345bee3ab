//! Seeded error models.
//!
//! A channel is named like a scheme, as in `bsc:p=0.01`. What it does with a given [`Random`] is
//! fixed for good, because sessions store only the seed.
//!
//! ```standalone_crate
//! use bitbench_bits::{Bits, Received};
//! use bitbench_channel::{Channel, Framing, Random};
//!
//! let channel = Channel::named("burst:length=3")?;
//! let mut word = Received::default();
//! channel.open(Framing::new(8, 8), Random::new(1, 0))?.carry(&Bits::zeros(8), &mut word);
//! let flipped: Vec<usize> = word.bits().ones().collect();
//! assert_eq!(flipped[flipped.len() - 1] - flipped[0], 2);
//! # Ok::<(), bitbench_registry::Error>(())
//! ```

mod box_muller;
mod coins;
mod gaussian;
mod geometric;
mod gilbert;
mod line;
mod model;
mod random;
mod sweep;

pub use line::{Framing, Line};
pub use model::{Channel, descriptors};
pub use random::Random;
pub use sweep::Sweep;

// So that a channel's name is recognised where a code's or a protocol's is wanted.
inventory::submit!(bitbench_registry::Namespace::new("channel", || descriptors().collect()));
