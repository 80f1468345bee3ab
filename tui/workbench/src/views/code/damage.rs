//! The keys that damage the word on its way: by bits, or by symbols where the cursor is on one.

use bitbench_bits::sorting;
use bitbench_bits::text::{abridged, list};
use bitbench_catalog::Error;
use bitbench_channel::Random;
use bitbench_session::{Action, Bench, Phase};

use super::edit;
use super::geometry::Symbols;
use super::units::Units;
use crate::dialogs::Prompt;
use crate::effect::Effect;
use crate::failure::Failure;

/// The most bits that one key flips.
const MAX_FLIPS: usize = 1 << 16;

/// Does `actions` as one step, and shows what the decoder makes of them.
pub(super) fn on_decoding(bench: &Bench, actions: Vec<Action>) -> Effect {
    edit::showing(bench, Phase::Decoding, actions)
}

/// The positions, as the code counts them, of the word's bits at `indices`.
pub(super) fn positions(bench: &Bench, indices: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let numbering = bench.word.coder.numbering();
    let len = bench.word.word_len();
    let mut positions: Vec<usize> =
        indices.into_iter().map(|index| numbering.position(len, index)).collect();
    sorting::sort(&mut positions);
    positions
}

pub(super) fn erase(bench: &Bench, units: &Units) -> Effect {
    on_decoding(bench, vec![Action::Erase(positions(bench, units.selection_in_word()))])
}

/// A question whose answer is a number of bits or symbols.
struct Question {
    title: &'static str,
    help: String,
    usual: &'static str,
}

/// Asks for a number of `symbols`, and flips the bits that `choose` gives for it.
fn ask_flips(
    bench: &Bench,
    symbols: Symbols,
    question: &Question,
    choose: impl Fn(usize) -> Vec<usize> + 'static,
) -> Effect {
    let bench = bench.clone();
    let most = symbols.count().min(MAX_FLIPS / symbols.width);
    Effect::open(Prompt::new(question.title, &question.help, question.usual, move |text| {
        Effect::attempt(|| {
            let Ok(number) = text.trim().parse() else {
                return Err(Failure::new(format!("`{}` is not a whole number", abridged(text))));
            };
            let what = format!("the number of {}s", symbols.noun);
            let indices = choose(Error::unless_within(&what, number, 1..=most)?);
            Ok(on_decoding(&bench, vec![Action::Flip(positions(&bench, indices))]))
        })
    }))
}

pub(super) fn burst(bench: &Bench, units: &Units) -> Effect {
    let symbols = units.selectable();
    let coder = bench.word.coder.clone();
    let n = symbols.len;
    let selection = units.selection_in_word();
    let time = (0..n).find(|&time| selection.contains(&coder.line_index(n, time))).unwrap_or(0);
    let help = format!(
        "How many {}s in a row to flip from the cursor on, in the order in which they are sent.",
        symbols.noun
    );
    ask_flips(bench, symbols, &Question { title: "Burst", help, usual: "3" }, move |length| {
        // A burst that would run off the end starts earlier.
        let first = (time / symbols.width).min(symbols.count() - length);
        let times = symbols.bits(first).start..symbols.bits(first + length - 1).end;
        times.map(|time| coder.line_index(n, time)).collect()
    })
}

pub(super) fn random(bench: &Bench, units: &Units, seed: u64) -> Effect {
    let symbols = units.selectable();
    let help = format!("How many {}s to damage, each at a different position.", symbols.noun);
    let question = Question { title: "Random errors", help, usual: "2" };
    ask_flips(bench, symbols, &question, move |count| random_errors(symbols, count, seed))
}

/// The bits of `count` errors, each in a symbol of its own and with any value but zero.
fn random_errors(symbols: Symbols, count: usize, seed: u64) -> Vec<usize> {
    let mut random = Random::new(seed, 0);
    let mut indices = Vec::new();
    for symbol in random.distinct(count, symbols.count()) {
        let bits = symbols.bits(symbol);
        let mut error = random.bits(bits.len());
        while error.weight() == 0 {
            error = random.bits(bits.len());
        }
        indices.extend(error.ones().map(|offset| bits.start + offset));
    }
    indices
}

pub(super) fn channel(bench: &Bench, seed: u64) -> Effect {
    let examples: Vec<&str> = bitbench_channel::descriptors()
        .filter_map(|channel| channel.examples.first())
        .map(|example| example.scheme)
        .collect();
    let help =
        format!("The channel's errors replace those that are there. Try {}.", list(&examples));
    let bench = bench.clone();
    Effect::open(Prompt::new("Channel", &help, examples.first().unwrap_or(&""), move |text| {
        on_decoding(&bench, vec![Action::Noise { channel: text.trim().into(), seed }])
    }))
}
