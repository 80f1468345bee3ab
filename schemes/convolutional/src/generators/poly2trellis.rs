//! MATLAB's call `poly2trellis(LENGTH, GENERATORS, FEEDBACK)` in place of a preset.

use bitbench_bits::substring::is_one_of;
use bitbench_registry::{Error, Spec};

const NAME: &str = "poly2trellis";

/// The pieces of `text` between the commas that are outside brackets.
fn arguments(text: &str) -> Vec<&str> {
    let mut arguments = Vec::new();
    let mut depth = 0usize;
    let mut start = 0;
    for (offset, next) in text.char_indices() {
        match next {
            '[' | '(' | '{' => depth += 1,
            ']' | ')' | '}' => depth = depth.saturating_sub(1),
            ',' if depth == 0 => {
                arguments.push(text[start..offset].trim());
                start = offset + 1;
            }
            _ => {}
        }
    }
    arguments.push(text[start..].trim());
    arguments
}

/// The settings that `text` stands for, if it is such a call. Like `convenc`, they add no tail.
pub(crate) fn poly2trellis(text: &str) -> Result<Option<Spec>, Error> {
    let text = text.to_ascii_lowercase();
    let Some(call) = text.strip_prefix(NAME) else { return Ok(None) };
    let inside = call.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let arguments = arguments(inside.unwrap_or_default());
    let is_numbers = |argument: &&str| {
        argument.contains(|next: char| next.is_ascii_digit())
            && argument.chars().all(|next| next.is_ascii_digit() || is_one_of(next, " ,;[]"))
    };
    if !(2..=3).contains(&arguments.len()) || !arguments.iter().all(is_numbers) {
        let reason = "it takes the lengths, the generators in octal and perhaps the feedback, as in \
                      poly2trellis(3,[7 5],7) or poly2trellis([5 4],[23 35 0; 0 5 13])";
        return Err(Error::parameter(NAME, reason));
    }
    let feedback = arguments.get(2).copied().unwrap_or_default();
    let settings = Spec::default().with("generators", arguments[1]).with("length", arguments[0]);
    Ok(Some(settings.with("feedback", feedback).with("tail", "none")))
}
