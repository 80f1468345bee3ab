//! The course of demos that bitbench embeds, and the session that it opens on.
//!
//! ```standalone_crate
//! assert_eq!(bitbench_sessions::DEMOS[0].name, "tour");
//! ```

/// The RON text of the session that the workbench opens on.
///
/// It sets up every view, and a session that lacks one takes it from here. It has no comments,
/// since they would be saved with the user's work.
pub const OPENING: &str = include_str!("../opening.ron");

/// A session with captions.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Demo {
    /// The name of its file, without `.ron`.
    pub name: &'static str,
    /// The part of the course that it is in.
    pub chapter: &'static str,
    /// The demo's session file, in RON.
    pub text: &'static str,
}

impl Demo {
    /// The title in its text.
    pub fn title(&self) -> &'static str {
        for line in self.text.lines() {
            if let Some(rest) = line.trim().strip_prefix("title: \"") {
                return rest.strip_suffix("\",").unwrap_or_default();
            }
        }
        ""
    }
}

macro_rules! course {
    ($($chapter:literal: $($name:literal)*;)*) => {
        &[$($(Demo { name: $name, chapter: $chapter, text: include_str!(concat!("../", $name, ".ron")) },)*)*]
    };
}

/// The demos, in the order of the course.
pub const DEMOS: &[Demo] = course! {
    "First steps": "tour" "errors" "distance";
    "Detecting": "parity" "checksum" "ipv4" "fletcher" "crc-division" "crc-burst" "modbus"
        "capture";
    "Correcting": "repetition" "parity-2d" "codebook" "hamming-left" "hamming-right" "secded"
        "matrices" "syndromes" "reed-muller"
        "convolutional" "viterbi" "recursive" "golay" "bch" "qr" "qr-format" "scratched-disc";
    "Iterating": "turbo" "ldpc" "polar" "polar-list" "shannon";
    "Resending": "stop-and-wait" "one-loss" "fast-retransmit"
        "unsafe-window" "timers" "satellite" "stuck-wire" "hybrid-arq";
};
