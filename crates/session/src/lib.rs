//! The state of the workbench, the actions that change it, undo, and the RON file.
//!
//! A [`Session`] is a start and a list of [`Action`]s. Undo, saving, replay and demos are all that
//! one list. A file stores inputs and never results.
//!
//! ```standalone_crate
//! # use bitbench_catalog as _;
//! use bitbench_session::{Action, Session};
//!
//! let mut session = Session::parse(r#"(format: 1, start: [Code(scheme: "parity", data: "1101")])"#)?;
//! session.push(Action::Flip(vec![2]))?;
//! assert_eq!(session.state().bench()?.word.transmit()?.1.to_string(), "10011");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod action;
mod bench;
mod check;
mod comments;
mod expectation;
mod file;
mod fingerprint;
mod format1;
mod format2;
mod outline;
mod recovery;
mod revision;
mod session;
mod state;
mod steps;
mod storage;
mod typography;
mod word;
mod writer;

pub use action::{Action, Options, Screen};
pub use bench::{Bench, Cursor, Notation, Panels, Phase, Place, Select};
pub use check::{Fault, Finding};
pub use expectation::Expectation;
pub use file::LoadError;
pub use fingerprint::Fingerprint;
pub use recovery::{Orphan, Recovery};
pub use revision::{Revision, RevisionError};
pub use session::Session;
pub use state::{ActionError, Comparison, Lab, Quiz, State};
pub use steps::StepOutline;
pub use storage::{WriteTarget, is_same_file, write_atomically};
pub use word::Word;
