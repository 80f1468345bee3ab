//! Peeling, and the set of bits at which it stops.

use bitbench_bits::text::count;
use bitbench_registry::trace::{Cell, Figure, Role, Row, Step};

use super::record::DecodingRecord;
use super::{MAX_PEELS, figures, is_small, summary};

pub(super) fn peeling(record: &DecodingRecord, index: usize) -> Step<'_> {
    let code = &record.code;
    let peel = record.filled[index];
    let later = &record.filled[index + 1..];
    let mut sentence = figures::solving(code, peel, &record.peeled);
    if index == 0 {
        sentence += " Recovering erasures one by one like this is called peeling.";
    }
    if later.is_empty() && record.left.is_empty() && !record.failing.is_empty() {
        sentence += &format!(
            " All are filled in, but {}: there are errors too.",
            figures::failing(record.failing.len())
        );
    }
    if !is_small(code) {
        if index + 1 == MAX_PEELS && !later.is_empty() {
            sentence += &format!(" {} more follow in this way.", later.len());
        }
        return Step::new(sentence, figures::one_check(code, peel, &record.peeled));
    }

    let mut word: Vec<Option<bool>> = code.graph.bits().map(|bit| record.as_peeled(bit)).collect();
    for later in later {
        word[later.bit] = None;
    }
    let mut cells: Vec<Cell> = code.graph.bits().map(|bit| record.cell(bit, word[bit])).collect();
    cells[peel.bit] = Cell::bit(record.peeled[peel.bit], Role::Active).bracketed();
    let sheet = figures::over_matrix(code, Row::cells("word", cells), word, vec![peel.check]);
    Step::new(sentence, sheet.focus_column(peel.bit))
}

pub(super) fn stopping_set(record: &DecodingRecord) -> Step<'_> {
    let code = &record.code;
    let is_left = |bit: usize| record.as_peeled(bit).is_none();
    let value = |bit: usize| record.cell(bit, record.as_peeled(bit));
    let unknowns = |check: usize| {
        let unknowns = code.graph.bits_of(check).filter(|&bit| is_left(bit)).count();
        vec![Cell::of(unknowns, if unknowns > 0 { Role::Erased } else { Role::Faint })]
    };
    let reason = "No check has exactly one of them, so peeling stops: they are a stopping set.";
    let (sentence, graph) = if is_small(code) {
        let lit = |_, bit| if is_left(bit) { figures::unlabelled(Role::Erased) } else { None };
        let graph = figures::whole_graph(code, &|bit| vec![value(bit)], &unknowns, &lit);
        let left = figures::bits(code, record.left.iter().copied());
        (format!("That leaves {left} unknown. {reason}"), graph.focus(record.focus))
    } else {
        let graph = summary::around_among(code, record.focus, &is_left, &value, &unknowns);
        let left = count(record.left.len(), "bit");
        let focus = figures::name(code, record.focus);
        (format!("That leaves {left} unknown. {reason} Here are some near bit {focus}."), graph)
    };
    Step::new(sentence, Figure::Graph(graph.captioned(&["word"], &["unknown"])))
}
