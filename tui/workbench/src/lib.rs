//! The workbench of bitbench: its views, for any [`Host`] that can show a grid of characters.
//!
//! A [`Workbench`] takes [`Input`] and draws into a ratatui buffer. Its host gives it the clock,
//! the clipboard and the files, and runs its slow work as [`Task`]s.
//!
//! Keys become effects, most of which are actions of the session. Views draw the session's state,
//! and keep only what is not worth saving: caches, scrolling and speed.
//!
//! ```standalone_crate
//! use std::rc::Rc;
//! use std::time::Duration;
//!
//! use bitbench_workbench::{Host, Input, Key, Modifiers, Task, Workbench};
//! use ratatui_core::{buffer::Buffer, layout::Rect};
//!
//! /// A host with a clock that stands still, no files and no clipboard.
//! struct Simplest;
//!
//! impl Host for Simplest {
//!     fn now(&self) -> Duration {
//!         Duration::ZERO
//!     }
//!
//!     fn start(&self, task: Task) {
//!         task.run();
//!     }
//! }
//!
//! let mut workbench = Workbench::editing(Rc::new(Simplest), None);
//! workbench.handle(Input::Key(Key::Character('x'), Modifiers::default()));
//! let mut screen = Buffer::empty(Rect::new(0, 0, 80, 24));
//! workbench.draw(&mut screen);
//! let text: String = screen.content.iter().map(|cell| cell.symbol()).collect();
//! assert!(text.contains("✓ clean"));
//! ```

mod address;
mod app;
mod background;
pub mod capture;
mod demos;
mod dialog;
mod dialogs;
mod effect;
pub mod failure;
mod help;
mod host;
mod input;
mod keys;
pub mod library;
pub mod names;
mod palette;
mod scene;
mod search;
pub mod shell;
#[cfg(test)]
mod tests;
mod theme;
mod timer;
mod views;
mod work;
mod workbench;
mod worker;

pub use address::StepLinks;
pub use app::stills::{Framing, Replay};
pub use dialog::Focus;
pub use host::{FileKind, Files, Host, Orphan, Page, RecoveryCopy};
pub use input::{Input, Key, Modifiers};
use ratatui_core::layout::Rect;
pub use views::Subject;
pub use work::{PortableTask, ResumableTask, Task};
pub use workbench::Workbench;
pub use worker::serve;

/// The least room in which everything works.
const SMALLEST: Rect = Rect::new(0, 0, 80, 24);
