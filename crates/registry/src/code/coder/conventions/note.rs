//! The words in which another convention is suggested.

use bitbench_bits::text::{count, join, list};

use super::{CONVINCING, Change, Outcome, SUGGESTIVE};
use crate::Spec;

fn settings(changes: &[Change]) -> String {
    let setting = |Change { key, value }: &Change| format!("{key}={}", Spec::brief_value(value));
    join(changes.iter().map(setting), ",")
}

/// `1 in 540`, or `1 in 1e12`. It is rounded so as never to sound rarer than it is.
fn odds(chance: f64) -> String {
    match 1.0 / chance {
        odds if odds < 1e5 => format!("1 in {:.0}", odds.floor()),
        odds => format!("1 in 1e{:.0}", odds.min(1e300).log10().floor()),
    }
}

/// How a word with this many `errors` under `fit` compares with its `own` convention.
fn finding(errors: usize, fit: &Outcome, own: &Outcome) -> String {
    if errors == 0 {
        return "is clean".into();
    }
    let noun = if fit.shape.symbol_bits > 1 { "bad symbol" } else { "error" };
    match own.errors {
        Some(own_errors) => format!("has {} in place of {own_errors}", count(errors, noun)),
        None => format!("has only {}, and can be repaired", count(errors, noun)),
    }
}

/// The note on a word that all of `fits` explain equally well, as they would by this `chance`.
pub(super) fn written(fits: &[Outcome], own: &Outcome, chance: f64) -> Option<String> {
    let (first, others) = fits.split_first()?;
    let errors = first.errors?;
    let setting = settings(&first.changes);
    let finding = finding(errors, first, own);
    let odds = odds(chance);
    let mut note = if chance < SUGGESTIVE {
        let follows = if chance < CONVINCING { "very likely follows" } else { "may follow" };
        format!(
            "With {setting} this word {finding}, so its source {follows} that convention (by \
             chance: {odds})."
        )
    } else if errors == 0 {
        format!(
            "With {setting} this word would be a codeword, but damaged words often are by chance \
             (up to {odds}). Use that only if your source does."
        )
    } else {
        format!(
            "With {setting} this word {finding}. That can be chance, so check which convention \
             your source follows."
        )
    };
    if !others.is_empty() {
        let others = list(others.iter().map(|other| settings(&other.changes)));
        note += &format!(" The same holds for {others}.");
    }
    Some(note)
}
