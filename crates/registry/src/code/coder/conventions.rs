//! Whether another usual convention explains a damaged word with clearly fewer errors.
//!
//! The word is decoded under each alternative. An explanation is weighed by the chance that a
//! random word would come as near to a codeword: the size of that Hamming sphere, over the 2^r
//! syndromes of r check bits.

mod note;

use bitbench_bits::{Received, sorting};

use super::Coder;
use crate::{Args, Decoded, Mode, Spec, Status};

/// With fewer check bits, a quarter of all words are clean, which shows nothing.
const MIN_CHECK_BITS: usize = 3;

/// The most sets of values that are tried for one stage.
const MAX_TRIED: usize = 64;

/// In a longer word, only one parameter is changed at a time.
const MAX_COMBINED_BITS: usize = 1 << 16;

/// A convention that leaves errors must save this many. One less is what chance often gives.
const MIN_ERRORS_SAVED: usize = 2;

/// Below this chance, a fit is no accident.
const CONVINCING: f64 = 1e-4;

/// Below this chance, a fit is a sign. Above it, the word is as likely to be simply damaged.
const SUGGESTIVE: f64 = 1.0 / 20.0;

/// A parameter with another value.
#[derive(Clone)]
struct Change {
    key: &'static str,
    value: String,
}

/// Each way to give other usual values to the parameters of `args`, the fewest changes first.
fn alternatives(args: &Args) -> Vec<Vec<Change>> {
    let proposed = (args.descriptor().alternatives)(args);
    let mut all: Vec<Vec<Change>> = vec![Vec::new()];
    for param in args.descriptor().params {
        let proposed = proposed.iter().filter(|(key, _)| *key == param.key);
        let values = param.neighbours.iter().copied().chain(proposed.map(|(_, it)| it.as_str()));
        let unchanged = all.clone();
        for value in values.filter(|&value| args.text(param.key) != Some(value)) {
            for mut changes in unchanged.iter().cloned() {
                changes.push(Change { key: param.key, value: value.into() });
                all.push(changes);
            }
        }
        sorting::sort_by_key(&mut all, Vec::len);
        all.truncate(MAX_TRIED + 1);
    }
    all.split_off(1)
}

/// The size of a code's words, as far as it decides how many of them lie near a codeword.
#[derive(Clone, Copy)]
struct WordShape {
    symbols: usize,
    symbol_bits: usize,
    check_bits: usize,
}

impl WordShape {
    fn of(coder: &Coder, word: &Received, decoded: &Decoded) -> Self {
        let symbol_bits = coder.word_symbol_bits().unwrap_or(1);
        let check_bits = word.len().saturating_sub(decoded.data.len());
        Self { symbols: word.len().div_ceil(symbol_bits), symbol_bits, check_bits }
    }

    /// The symbols that the decoder changed, unless it gave up.
    fn errors(self, word: &Received, decoded: &Decoded) -> Option<usize> {
        if decoded.status == Status::Detected {
            return None;
        }
        let changed = word.differences(&decoded.codeword);
        let mut symbols: Vec<usize> = changed.ones().map(|bit| bit / self.symbol_bits).collect();
        symbols.dedup();
        Some(symbols.len())
    }

    /// log₂ of a bound on the chance that a random word is within `errors` of a codeword.
    ///
    /// The sphere holds C(n, i) · (q − 1)^i words at each distance i. They are summed as logarithms,
    /// since they soon pass the range of a float.
    fn log_chance(self, errors: usize) -> f64 {
        let wrong_values = (self.symbol_bits as f64).exp2() - 1.0;
        let mut log_shell = 0.0;
        let mut log_sphere: f64 = 0.0;
        for distance in 1..=errors.min(self.symbols) {
            let places = (self.symbols - distance + 1) as f64 / distance as f64;
            log_shell += (places * wrong_values).log2();
            let gap = (log_sphere - log_shell).abs();
            log_sphere = log_sphere.max(log_shell) + (1.0 + (-gap).exp2()).log2();
        }
        (log_sphere - self.check_bits as f64).min(0.0)
    }
}

/// What one convention makes of the word.
struct Outcome {
    /// The stage that follows it.
    stage: usize,
    /// How it differs from the convention that was asked for.
    changes: Vec<Change>,
    shape: WordShape,
    /// The symbols that it repairs, unless it flags the word.
    errors: Option<usize>,
}

impl Outcome {
    /// The chance that a random word fits `self` within `errors`, relative to that of the fit
    /// which the word has under its `own` convention.
    ///
    /// A long word with an error in its tail is clean without a tail. That is rare among random
    /// words, but hardly rarer than the fit that it had already.
    fn chance(&self, errors: usize, own: &Self) -> f64 {
        let own_log_chance = own.errors.map_or(0.0, |errors| own.shape.log_chance(errors));
        (self.shape.log_chance(errors) - own_log_chance).exp2()
    }

    /// Whether it explains the word with clearly fewer errors than its `own` convention.
    fn is_clearly_better(&self, own: &Self) -> bool {
        let Some(errors) = self.errors else { return false };
        if errors == 0 {
            return true;
        }
        let chance = self.chance(errors, own);
        match own.errors {
            None => chance < SUGGESTIVE,
            Some(own_errors) if own_errors < errors + MIN_ERRORS_SAVED => false,
            Some(own_errors) if 2 * errors <= own_errors => chance < 1.0,
            Some(_) => chance < CONVINCING,
        }
    }
}

/// The other conventions that explain a word best, and equally well.
struct BestFits {
    /// What the convention that was asked for makes of the word.
    own: Outcome,
    fits: Vec<Outcome>,
    /// How often a word would fit so well by chance.
    chance: f64,
}

impl Coder {
    /// This code with `changes` in the stage at `index`, if that builds. With [`Mode::Detect`], each
    /// stage that can be told so repairs nothing.
    fn changed(&self, index: usize, changes: &[Change], mode: Mode) -> Option<Self> {
        let mut specs: Vec<Spec> = Vec::new();
        for stage in self.stages() {
            let mut spec = stage.args.spec().clone();
            if specs.len() == index {
                for Change { key, value } in changes {
                    spec = spec.with(key, value);
                }
            }
            if mode == Mode::Detect && stage.args.descriptor().params.contains(&Mode::PARAM) {
                spec = spec.with(Mode::PARAM.key, "detect");
            }
            specs.push(spec);
        }
        Self::from_specs(&specs).ok()
    }

    /// What the other conventions make of `word`, the fewest changes first. Once one finds it
    /// clean, none with more changes is tried.
    fn other_outcomes(&self, word: &Received, own: &Outcome) -> Vec<Outcome> {
        let mut trials = Vec::new();
        for (index, stage) in self.stages().iter().enumerate() {
            trials.extend(alternatives(&stage.args).into_iter().map(|changes| (index, changes)));
        }
        sorting::sort_by_key(&mut trials, |(_, changes)| changes.len());

        // A repair may need tables that are slow to make, so it is left out where it cannot win.
        let can_repair_win = own.errors.is_none_or(|errors| errors > MIN_ERRORS_SAVED);
        let mode = if can_repair_win { Mode::Correct } else { Mode::Detect };
        let mut most_changes = if word.len() > MAX_COMBINED_BITS { 1 } else { usize::MAX };
        let mut outcomes = Vec::new();
        for (index, changes) in trials {
            if changes.len() > most_changes {
                break;
            }
            let Some(other) = self.changed(index, &changes, mode) else { continue };
            let Ok(decoded) = other.decode_received(word) else { continue };
            let shape = WordShape::of(&other, word, &decoded);
            if shape.check_bits < MIN_CHECK_BITS {
                continue;
            }
            if decoded.status == Status::Clean {
                most_changes = changes.len();
            }
            outcomes.push(Outcome {
                stage: index,
                changes,
                shape,
                errors: shape.errors(word, &decoded),
            });
        }
        outcomes
    }

    /// A note if `word` is clean, or has clearly fewer errors than were `decoded`, under other values
    /// of the [disputed](crate::Param::disputed) parameters or the scheme's
    /// [alternatives](field@crate::Descriptor::alternatives).
    ///
    /// It is worded by the chance of such a fit, summed over the alternatives that change no more
    /// parameters than the simplest one that fits best.
    pub fn convention_hint(&self, word: &Received, decoded: &Decoded) -> Option<String> {
        let BestFits { own, fits, chance } = self.best_fits(word, decoded)?;
        note::written(&fits, &own, chance)
    }

    /// This code under the convention that the [hint](Self::convention_hint) names first.
    pub fn hinted_convention(&self, word: &Received, decoded: &Decoded) -> Option<Self> {
        let best = self.best_fits(word, decoded)?.fits.into_iter().next()?;
        self.changed(best.stage, &best.changes, Mode::Correct)
    }

    fn best_fits(&self, word: &Received, decoded: &Decoded) -> Option<BestFits> {
        if decoded.status == Status::Clean || word.erasures().is_some() {
            return None;
        }
        let shape = WordShape::of(self, word, decoded);
        let own =
            Outcome { stage: 0, changes: Vec::new(), shape, errors: shape.errors(word, decoded) };
        let mut others = self.other_outcomes(word, &own);

        let better = others.iter().filter(|other| other.is_clearly_better(&own));
        let best = better.min_by_key(|other| other.errors)?;
        let errors = best.errors?;
        let most_changes = best.changes.len();
        others.retain(|other| other.changes.len() <= most_changes);
        let chance: f64 = others.iter().map(|other| other.chance(errors, &own)).sum();
        others.retain(|other| other.errors == Some(errors) && other.is_clearly_better(&own));
        Some(BestFits { own, fits: others, chance: chance.min(1.0) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chance_is_the_sphere_over_the_syndromes() {
        let golay = WordShape { symbols: 23, symbol_bits: 1, check_bits: 11 };
        assert!((golay.log_chance(2).exp2() - 277.0 / 2048.0).abs() < 1e-12);
        assert!(golay.log_chance(3).abs() < 1e-12, "the code is perfect");
        let reed_solomon = WordShape { symbols: 10, symbol_bits: 8, check_bits: 16 };
        assert!((reed_solomon.log_chance(1).exp2() - 2551.0 / 65536.0).abs() < 1e-12);
    }
}
