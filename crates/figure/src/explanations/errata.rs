//! The stages of algebraic decoding, as BCH and Reed-Solomon codes both show them.

use bitbench_algebra::{Field, Locator, Poly, PowerOrder, Roots, Symbol};
use bitbench_bits::sorting;
use bitbench_bits::text::{count, list};

use super::massey;
use crate::{Cell, Figure, Grid, Role, Row, Step, Trace};

/// A syndrome is written out as a sum if the word has at most this many terms.
const MAX_TERMS: usize = 12;

pub(super) fn table_row<const N: usize>(texts: [String; N], role: Role) -> Row<'static> {
    Row::cells("", texts.map(|text| Cell::new(text, role)))
}

/// The table of a field: each power of α as a number and as bits.
pub fn field_table(field: &Field) -> Step<'_> {
    let bits = field.bits();
    let poly = field.poly();
    let row = move |exponent| {
        let symbol = field.power(exponent);
        let texts = [field.name(symbol), symbol.to_string(), format!("{symbol:0bits$b}")];
        if exponent == bits {
            let reason =
                Cell::new(format!("◀ because α is a root of {}", field.poly()), Role::Active);
            table_row(texts, Role::Active).note(reason)
        } else {
            table_row(texts, Role::Plain)
        }
    };
    let sentence = format!(
        "The field GF({}) is built on the primitive polynomial {poly}. To add, XOR the bits. To \
         multiply, add the exponents of α modulo {}.",
        field.order() + 1,
        field.order()
    );
    let table = Grid::table(&["power", "number", "bits"]).rows(field.order(), row);
    Step::new(sentence, table.focus_row(bits))
}

/// What a word is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Bits. Their error values are all 1, and get no step.
    Bits,
    /// The symbols of the field.
    Symbols,
}

/// One decoding of errors and erasures: syndromes, Berlekamp-Massey, Chien search and Forney.
struct ErrataDecoding {
    roots: Roots,
    len: usize,
    order: PowerOrder,
    alphabet: Alphabet,
    /// The power and the coefficient of each term of the word. Empty if the word was not given.
    terms: Vec<(usize, Symbol)>,
    syndromes: Vec<Symbol>,
    /// The powers of x that are erased.
    erased: Vec<usize>,
    locator: Locator,
    is_within_reach: bool,
    /// The powers of x at which the locator has its roots, from the left of the word.
    found: Vec<usize>,
}

/// From the `syndromes` of a word of `len` symbols to the errors in it. `erased` holds powers of x.
///
/// The error values of a binary word are all 1, and get no step.
pub fn algebraic_decoding(
    roots: &Roots,
    len: usize,
    syndromes: Vec<Symbol>,
    erased: Vec<usize>,
    is_binary: bool,
) -> Trace {
    let alphabet = if is_binary { Alphabet::Bits } else { Alphabet::Symbols };
    ErrataDecoding {
        alphabet,
        ..ErrataDecoding::new(roots, len, PowerOrder::HighFirst, syndromes, erased)
    }
    .trace()
}

/// The steps from the `syndromes` of a `word` to its errors, for a word that is written in this
/// `order`. Unlike [`algebraic_decoding`], it also shows how each syndrome is summed.
pub fn algebraic_decoding_in(
    order: PowerOrder,
    alphabet: Alphabet,
    roots: &Roots,
    word: &[Symbol],
    syndromes: Vec<Symbol>,
    erased: Vec<usize>,
) -> Trace {
    let mut terms = Vec::new();
    for (index, &symbol) in word.iter().enumerate() {
        if symbol != 0 {
            terms.push((order.power(word.len(), index), symbol));
        }
    }
    ErrataDecoding {
        alphabet,
        terms,
        ..ErrataDecoding::new(roots, word.len(), order, syndromes, erased)
    }
    .trace()
}

/// L, the length of a locator polynomial: the number of errors and erasures that it locates.
pub(super) fn length(locator: &Locator) -> usize {
    locator.coefficients().len() - 1
}

impl ErrataDecoding {
    fn new(
        roots: &Roots,
        len: usize,
        order: PowerOrder,
        syndromes: Vec<Symbol>,
        erased: Vec<usize>,
    ) -> Self {
        let mut locator = Locator::default();
        let is_within_reach = locator.solve(roots, &syndromes, &erased);
        let mut found = Vec::new();
        if is_within_reach {
            found.extend(roots.search(&locator, len));
            sorting::sort_by_key(&mut found, |&power| order.index(len, power));
        }
        Self {
            roots: roots.clone(),
            len,
            order,
            alphabet: Alphabet::Symbols,
            terms: Vec::new(),
            syndromes,
            erased,
            locator,
            is_within_reach,
            found,
        }
    }

    fn trace(self) -> Trace {
        let has_erasures = !self.erased.is_empty();
        let is_damaged = has_erasures || self.syndromes.iter().any(|&syndrome| syndrome != 0);
        let rounds =
            if is_damaged { self.syndromes.len().saturating_sub(self.erased.len()) } else { 0 };
        let is_searched = is_damaged && self.is_within_reach;
        let is_solved = is_searched && self.found.len() == length(&self.locator);
        let has_values = is_solved && self.alphabet == Alphabet::Symbols;
        Trace::over(self)
            .step("Syndromes", Self::syndromes)
            .step_if(has_erasures, "Erasure locator", Self::erasures)
            .steps("Berlekamp-Massey", rounds, Self::round)
            .step_if(is_searched, "Root search", Self::search)
            .step_if(has_values, "Error values", Self::values)
            .finish()
    }

    fn unit(&self) -> &'static str {
        match self.alphabet {
            Alphabet::Bits => "bit",
            Alphabet::Symbols => "symbol",
        }
    }

    fn field(&self) -> &Field {
        self.roots.field()
    }

    /// The position in the word, from 1, of x to the `power`.
    fn position(&self, power: usize) -> usize {
        self.order.index(self.len, power) + 1
    }

    fn spell(&self, coefficients: &[Symbol]) -> String {
        self.field().spell(coefficients.iter().copied().enumerate())
    }

    fn equation(&self, name: &str, coefficients: &[Symbol]) -> Cell {
        Cell::new(format!("{name} = {}", self.spell(coefficients)), Role::Plain)
    }

    /// A symbol both ways: `α⁴ = 3`.
    fn both(&self, symbol: Symbol) -> String {
        if symbol < 2 {
            symbol.to_string()
        } else {
            format!("{} = {symbol}", self.field().name(symbol))
        }
    }

    /// The locator before the first round, which knows only the erasures.
    fn first_locator(&self) -> Locator {
        let mut locator = Locator::default();
        locator.start(&self.roots, &self.erased);
        locator
    }

    /// The terms of the word at `root`, as a sum.
    fn sum_at(&self, root: Symbol) -> String {
        let field = self.field();
        let exponent = field.log(root).unwrap_or(0);
        let term = |&(power, coefficient): &(usize, Symbol)| {
            field.name(field.mul(coefficient, field.power(exponent * power % field.order())))
        };
        self.terms.iter().map(term).collect::<Vec<_>>().join(" + ")
    }

    fn syndromes(&self) -> Step<'_> {
        let has_sums = (1..=MAX_TERMS).contains(&self.terms.len());
        let roots: Vec<Symbol> = self.roots.iter().collect();
        let row = move |index: usize| {
            let syndrome = self.syndromes[index];
            let at = Cell::new(format!("r({})", self.field().name(roots[index])), Role::Plain);
            let value = Cell::judged(self.both(syndrome), syndrome == 0);
            let mut cells = vec![at, value];
            if has_sums {
                cells.push(Cell::new(self.sum_at(roots[index]), Role::Faint));
            }
            Row::cells(format!("S{}", index + 1), cells)
        };
        let finding = if self.syndromes.iter().all(|&syndrome| syndrome == 0) {
            "All are zero."
        } else if !self.erased.is_empty() {
            "An erased bit is taken as 0 here."
        } else {
            "They are not all zero, so the word has errors."
        };
        let sentence = format!(
            "The syndromes are the values of the received word r(x) at the roots of g(x), where \
             every codeword is zero. {finding}"
        );
        let headings: &[&str] =
            if has_sums { &["at", "value", "term by term"] } else { &["at", "value"] };
        let table = Grid::table(headings).rows(self.syndromes.len(), row);
        if !has_sums {
            return Step::new(sentence, table);
        }
        let word = format!("r(x) = {}", self.field().spell(self.terms.iter().copied()));
        let word = Figure::Lines(vec![Cell::new(word, Role::Data)]);
        Step::new(sentence, Figure::Stack(vec![word, table.into()]))
    }

    fn erasures(&self) -> Step<'_> {
        let erasures = self.erased.len();
        let checks = self.syndromes.len();
        let mut powers = self.erased.clone();
        sorting::sort_by_key(&mut powers, |&power| self.position(power));
        let located = |&power: &usize| {
            format!("{} (X = {})", self.position(power), self.field().name(self.roots.place(power)))
        };
        let positions = list(powers.iter().map(located));
        let mut lines = vec![Cell::new(format!("erased: {positions}"), Role::Erased)];
        if erasures > checks {
            lines.push(Cell::new(format!("{erasures} erasures > {checks} checks"), Role::Error));
            let sentence = format!(
                "There are {erasures} erasures and only {checks} check symbols, so decoding fails \
                 and the word is flagged."
            );
            return Step::new(sentence, Figure::Lines(lines));
        }
        let errors = (checks - erasures) / 2;
        lines.push(self.equation("Λ(x)", self.first_locator().coefficients()));
        let room =
            format!("correctable errors: ({checks} checks − {erasures} erased) div 2 = {errors}");
        lines.push(Cell::new(room, Role::Faint));
        let sentence = format!(
            "An erasure is a symbol known to be lost. The locator polynomial Λ(x) starts with a \
             factor 1 + Xx for each erased location X. The code can still correct {}.",
            count(errors, "error")
        );
        Step::new(sentence, Figure::Lines(lines))
    }

    fn round(&self, round: usize) -> Step<'_> {
        let mut step = massey::round(self.field(), &self.syndromes, self.first_locator(), round);
        if self.erased.len() + round + 1 == self.syndromes.len() {
            step.sentence += &self.conclusion();
        }
        step
    }

    fn conclusion(&self) -> String {
        if !self.is_within_reach {
            return " That is too many errors, so the word is flagged.".into();
        }
        let located = count(length(&self.locator), self.unit());
        format!(" The final Λ(x) locates {located} to correct.")
    }

    /// Chien's search: Λ is simply tried at every position.
    fn search(&self) -> Step<'_> {
        let row = |index: usize| {
            let power = self.order.power(self.len, index);
            let value = self.roots.at_inverse(self.locator.coefficients(), power);
            let place = self.field().name(self.roots.place(power));
            let texts = [(index + 1).to_string(), place, self.field().name(value)];
            match value {
                0 => table_row(texts, Role::Active).note(Cell::new("◀ root", Role::Error)),
                _ => table_row(texts, Role::Plain),
            }
        };
        let needed = length(&self.locator);
        let unit = self.unit();
        let mut locator = self.equation("Λ(x)", self.locator.coefficients());
        let sentence = if self.found.len() == needed {
            let positions = list(self.found.iter().map(|&power| self.position(power)));
            // The table may be too long to show them all at once.
            locator.text = format!("{}, zero for {positions}", locator.text).into();
            format!(
                "The Chien search tries the location X of each {unit} in the error locator \
                 polynomial. Λ(1/X) = 0 marks a {unit} to correct: here {positions}."
            )
        } else {
            format!(
                "Λ(x) should locate {}, but the Chien search finds {} in the word. There are too \
                 many errors, so the word is flagged.",
                count(needed, "error"),
                count(self.found.len(), "root")
            )
        };
        let first = self.found.first().map_or(0, |&power| self.position(power) - 1);
        let table = Grid::table(&[unit, "X", "Λ(1/X)"]).rows(self.len, row).focus_row(first);
        Step::new(sentence, Figure::Stack(vec![Figure::Lines(vec![locator]), table.into()]))
    }

    /// Λ′. In characteristic 2 the even terms vanish, and the odd ones keep their coefficients.
    fn derivative(&self) -> Vec<Symbol> {
        let terms = self.locator.coefficients().iter().enumerate().skip(1);
        terms.map(|(power, &term)| if power % 2 == 1 { term } else { 0 }).collect()
    }

    fn values(&self) -> Step<'_> {
        let mut evaluator = Vec::new();
        self.roots.evaluator(&self.locator, &self.syndromes, &mut evaluator);
        let derivative = self.derivative();
        let product = format!("Ω(x) = S(x)·Λ(x) mod {}", Poly::monomial(self.syndromes.len()));
        let lines = vec![
            self.equation("S(x)", &self.syndromes),
            self.equation(&product, &evaluator),
            self.equation("Λ′(x)", &derivative),
        ];
        let row = move |index: usize| {
            let power = self.found[index];
            let place = self.roots.place(power);
            let parts = [
                place,
                // The decoder's own factor is X⁻ᵇ, as it divides by the odd terms of Λ, which are Λ′/X.
                self.field().mul(place, self.roots.forney_factor(power)),
                self.roots.at_inverse(&evaluator, power),
                self.roots.at_inverse(&derivative, power),
            ];
            let error = self.roots.value(&self.locator, &evaluator, power);
            let mut cells = vec![Cell::of(self.position(power), Role::Plain)];
            cells.extend(parts.map(|part| Cell::new(self.field().name(part), Role::Plain)));
            cells.push(Cell::new(self.both(error), Role::Error));
            Row::cells("", cells)
        };
        let table = Grid::table(&["symbol", "X", "X¹⁻ᵇ", "Ω(1/X)", "Λ′(1/X)", "error"])
            .rows(self.found.len(), row);
        let sentence = format!(
            "Forney's formula gives each error value as X¹⁻ᵇ·Ω(1/X)/Λ′(1/X). Ω(x) is the error \
             evaluator polynomial, and the roots of g(x) start at the exponent b = {}.",
            self.roots.first()
        );
        Step::new(sentence, Figure::Stack(vec![Figure::Lines(lines), table.into()]))
    }
}
