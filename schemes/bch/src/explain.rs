//! The field, the generator's factors, and the stages of decoding.

use bitbench_algebra::Symbol;
use bitbench_bits::Bits;
use bitbench_bits::text::{count, join};
use bitbench_registry::trace::{
    Alphabet, Cell, Figure, Grid, LongDivision, Role, Row, Step, Trace, algebraic_decoding_in,
    field_table, repair,
};
use bitbench_registry::{Code, Mode};

use crate::Bch;
use crate::generator::{conjugates, minimal_polynomial};

pub(crate) fn encoding(code: &Bch, codeword: &Bits) -> Trace {
    let preparation = Trace::over(code.clone())
        .step("Field", |code| field_table(code.roots.field()))
        .step("Generator", generator);
    preparation.finish().then(LongDivision::encoding_in(code.order, codeword, code.divisor.poly()))
}

fn generator(code: &Bch) -> Step<'_> {
    let field = code.roots.field();
    let row = move |index: usize| {
        let first = code.factors[index];
        let powers = conjugates(field, first);
        let factor = Cell::of(minimal_polynomial(field, first), Role::Check);
        Row::cells("", [factor, Cell::new(join(powers, " "), Role::Plain)])
    };
    let factors =
        Grid::table(&["minimal polynomial", "roots, as powers of α"]).rows(code.factors.len(), row);
    let product = Cell::new(format!("g(x) = {}", code.divisor.poly()), Role::Plain);
    let sentence = format!(
        "To correct {}, the generator g(x) needs the roots {} to {}. So it is the product of their \
         minimal polynomials, and has degree {}.",
        count(code.errors, "error"),
        field.name(field.power(code.roots.first())),
        field.name(field.power(code.roots.first() + 2 * code.errors - 1)),
        code.divisor.degree()
    );
    Step::new(sentence, Figure::Stack(vec![factors.into(), Figure::Lines(vec![product])]))
}

pub(crate) fn decoding(code: &Bch, word: &Bits) -> Trace {
    if code.mode() == Mode::Detect {
        return LongDivision::decoding_in(code.order, word, code.divisor.poly());
    }
    let syndromes = code.syndromes(&code.remainder(word));
    let symbols: Vec<Symbol> = word.iter().map(Symbol::from).collect();
    let stages = algebraic_decoding_in(
        code.order,
        Alphabet::Bits,
        &code.roots,
        &symbols,
        syndromes,
        Vec::new(),
    );
    let Some(codeword) = code.nearest(word).filter(|codeword| codeword != word) else {
        return stages;
    };
    let ending = Trace::over((word.clone(), codeword))
        .step("Repair", |(word, codeword)| repair(word, codeword.clone()));
    stages.then(ending.finish())
}

/// The first factors of the generator, each on a line with the lowest of its roots.
pub(crate) fn minimal_polynomials(code: &Bch) -> String {
    const SHOWN: usize = 16;
    let field = code.roots.field();
    let mut lines = Vec::new();
    for &first in code.factors.iter().take(SHOWN) {
        let root = field.name(field.power(first));
        lines.push(format!("of {root}: {}", minimal_polynomial(field, first)));
    }
    if code.factors.len() > SHOWN {
        lines.push(format!("and {} more", code.factors.len() - SHOWN));
    }
    join(&lines, "\n")
}
