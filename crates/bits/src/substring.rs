//! Searches in text that are compiled only once.
//!
//! The standard library compiles its whole search for a string again in each crate that uses it, even
//! for a character that is not known beforehand. The readers of settings share these copies.
//!
//! ```
//! use bitbench_bits::substring;
//!
//! assert_eq!(substring::split_once("1..4", ".."), Some(("1", "4")));
//! assert_eq!(substring::replace_any("0xdead_be ef", "_ ", ""), "0xdeadbeef");
//! assert!(substring::is_one_of('−', "-−") && !substring::is_one_of('+', "-−"));
//! ```

/// Whether `character` is among the characters of `choices`.
pub fn is_one_of(character: char, choices: &str) -> bool {
    if character.is_ascii() {
        choices.as_bytes().contains(&(character as u8))
    } else {
        choices.contains(character)
    }
}

/// Does what [`str::contains`] does.
pub fn contains(text: &str, wanted: &str) -> bool {
    text.contains(wanted)
}

/// Does what [`str::find`] does.
pub fn find(text: &str, wanted: &str) -> Option<usize> {
    text.find(wanted)
}

/// Does what [`str::rfind`] does.
pub fn rfind(text: &str, wanted: &str) -> Option<usize> {
    text.rfind(wanted)
}

/// Does what [`str::split_once`] does.
pub fn split_once<'a>(text: &'a str, delimiter: &str) -> Option<(&'a str, &'a str)> {
    text.split_once(delimiter)
}

/// Does what [`str::trim_start_matches`] does.
pub fn trim_start_matches<'a>(text: &'a str, prefix: &str) -> &'a str {
    text.trim_start_matches(prefix)
}

/// Does what [`str::replace`] does.
pub fn replace(text: &str, from: &str, to: &str) -> String {
    text.replace(from, to)
}

/// `text` with each of the `characters` replaced by `to`.
pub fn replace_any(text: &str, characters: &str, to: &str) -> String {
    text.replace(|character| is_one_of(character, characters), to)
}
