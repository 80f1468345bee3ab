//! The word as it came, under the checks of a small code, and the word as it ends.

use bitbench_bits::text::count;
use bitbench_registry::trace::{Cell, Figure, Grid, Role, Row, Step};

use super::figures;
use super::record::DecodingRecord;
use crate::decoder::Ending;

fn received(record: &DecodingRecord) -> Vec<Option<bool>> {
    record.code.graph.bits().map(|bit| record.as_received(bit)).collect()
}

/// The checks that fail on the bits that came, before any is filled in.
fn failing(record: &DecodingRecord) -> Vec<usize> {
    let graph = &record.code.graph;
    let is_complete = |&check: &usize| graph.bits_of(check).all(|bit| !record.unknown.get(bit));
    record.failing.iter().copied().filter(is_complete).collect()
}

pub(super) fn over_matrix(record: &DecodingRecord) -> Step<'_> {
    let code = &record.code;
    let failing = failing(record);
    let mut sentence =
        "Each row of the parity-check matrix H is a check: the XOR of the bits at its 1s must be \
         0."
        .to_owned();
    match failing.len() {
        0 if record.unknown.weight() > 0 => {}
        0 => sentence += " Every check holds.",
        1 => sentence += &format!(" Here {} fails.", figures::checks(&failing)),
        _ => sentence += &format!(" Here {} fail.", figures::checks(&failing)),
    }
    if record.unknown.weight() > 0 {
        sentence += &format!(
            " The erasures, whose values are unknown, are at {}.",
            figures::bits(code, record.unknown.ones())
        );
    }
    let top = Row::new("received", code.n(), |bit| record.cell(bit, record.as_received(bit)));
    Step::new(sentence, figures::over_matrix(code, top, received(record), failing))
}

pub(super) fn on_graph(record: &DecodingRecord) -> Step<'_> {
    let code = &record.code;
    let word = received(record);
    let failing = failing(record);
    let is_erased = failing.is_empty() && record.unknown.weight() > 0;
    let lit = |check: usize, bit: usize| {
        if failing.contains(&check) {
            figures::unlabelled(Role::Error)
        } else if is_erased && record.unknown.get(bit) {
            figures::unlabelled(Role::Erased)
        } else {
            None
        }
    };
    let graph = figures::whole_graph(
        code,
        &|bit| vec![record.cell(bit, word[bit])],
        &|check| vec![figures::verdict(&figures::terms(code, check, &word))],
        &lit,
    );
    let finding = if is_erased {
        "Thick edges join the erased bits to their checks."
    } else if failing.is_empty() {
        "Every check holds."
    } else {
        "Thick edges join each failing check to its bits; at least one of them is wrong."
    };
    let sentence = format!(
        "The Tanner graph has a variable node for each bit (above) and a check node for each row \
         of H (below). {finding}"
    );
    Step::new(sentence, Figure::Graph(graph.captioned(&["received"], &["holds"])))
}

fn conclusion(record: &DecodingRecord, changed: &[usize]) -> String {
    let iterations = count(record.outcome.iterations, "iteration");
    match (record.outcome.ending, record.iterations.last()) {
        (Ending::StoppingSet, _) => {
            format!("With {} still unknown, the word is flagged.", count(record.left.len(), "bit"))
        }
        (Ending::OutOfIterations, Some(last)) if last.failing == 0 => format!(
            "After {iterations}, the belief in {} is still 0. The word is flagged.",
            count(last.undecided, "bit")
        ),
        (Ending::OutOfIterations, last) => format!(
            "After {iterations}, {}. The word is flagged, with the last decisions as its data.",
            figures::failing(last.map_or(0, |last| last.failing))
        ),
        (Ending::Codeword, None) if changed.is_empty() => {
            "Every check holds, so the word is accepted as it was received.".into()
        }
        (Ending::Codeword, None) => {
            format!("With {} filled in, every check holds.", count(changed.len(), "bit"))
        }
        (Ending::Codeword, Some(_)) => format!(
            "After {iterations} every check holds. The decoder has {} {}.",
            if record.received.erasures().is_some() { "changed or filled in" } else { "changed" },
            figures::bits(&record.code, changed.iter().copied())
        ),
    }
}

pub(super) fn result(record: &DecodingRecord) -> Step<'_> {
    let code = &record.code;
    let start = code.sent.start;
    let decided = |bit: usize| record.as_peeled(bit).map(|_| record.outcome.word[bit]);
    let changed = &record.changed;
    let mut sentence = conclusion(record, changed);
    let wrong = record.iterations.last().map_or(record.wrong, |last| last.wrong);
    if let (Ending::Codeword, Some(wrong @ 1..)) = (record.outcome.ending, wrong) {
        let wrong = count(wrong, "bit");
        sentence += &format!(" But this codeword differs in {wrong} from the one that was sent.");
    }
    let before = move |index: usize| record.cell(start + index, record.as_received(start + index));
    let after = move |index: usize| match decided(start + index) {
        Some(value) if changed.binary_search(&(start + index)).is_ok() => {
            Cell::bit(value, Role::Repair).bracketed()
        }
        Some(value) => Cell::bit(value, Role::Data),
        None => Cell::new("?", Role::Erased),
    };
    let label = if record.outcome.ending == Ending::Codeword { "codeword" } else { "last guess" };
    let grid = Grid::new()
        .row(figures::ruler(code))
        .row(Row::new("received", code.n(), before).linked())
        .row(Row::new(label, code.n(), after))
        .focus_column(changed.first().map_or(0, |bit| bit - start));
    Step::new(sentence, grid)
}
