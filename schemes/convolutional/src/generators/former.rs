//! The first release took all the numbers in `generators` for one input, whatever stood between.

use bitbench_bits::substring::trim_start_matches;
use bitbench_bits::text::join;
use bitbench_registry::Spec;

use super::rows::{self, Entry};

/// `spec` with its generators in one row, if they were once read so and now would not be.
pub(crate) fn flattened(spec: &Spec) -> Option<Spec> {
    let text = spec.get("generators")?;
    let pieces = text.split([',', ';', ' ', '[', ']', '(', ')']);
    let numbers: Vec<&str> = pieces.filter(|piece| !piece.is_empty()).collect();
    for number in &numbers {
        let digits = trim_start_matches(trim_start_matches(number, "0o"), "0O");
        // It refused anything else, so no saved name has it.
        u32::from_str_radix(digits, 8).ok().filter(|&value| value != 0)?;
    }
    let row: Vec<Entry> = numbers.iter().map(|&number| Entry::Text(number.into())).collect();
    if rows::read(text) == Ok(vec![row]) {
        return None;
    }
    Some(spec.clone().with("generators", join(&numbers, ",")))
}
