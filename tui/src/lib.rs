//! The bitbench workbench and its commands.
//!
//! A program that registers schemes of its own gets all of it from a `main` of three lines:
//!
//! ```no_run,standalone_crate
//! fn main() -> std::process::ExitCode {
//!     bitbench::run()
//! }
//! ```

mod cli;
mod commands;
mod destination;
mod disk;
mod terminal;

use std::process::ExitCode;

use bitbench_workbench::{capture, failure, library, names};

/// Reads the program's arguments, and opens the workbench or runs a command.
///
/// The status is 0 when it is done, 1 for a negative answer, and 2 for bad usage or input.
pub fn run() -> ExitCode {
    cli::run()
}
