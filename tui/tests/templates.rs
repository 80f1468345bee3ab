//! The code and the protocol that `new-scheme` writes, each of which brings its own laws.
//!
//! They have a test program to themselves, so that no other test finds them among the schemes.

#![expect(unreachable_pub, reason = "each template is the root of a library")]

#[path = "../templates/code/src/lib.rs"]
mod code;
#[path = "../templates/protocol/src/lib.rs"]
mod protocol;
