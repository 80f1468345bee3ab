//! Encoding: H, its graph, and the check bits one at a time.

use std::sync::Arc;

use bitbench_bits::Bits;
use bitbench_bits::text::count;
use bitbench_registry::trace::{Cell, Figure, Grid, Role, Row, Step, Trace};

use super::figures::{self, name};
use super::{MAX_PEELS, is_small, summary};
use crate::nr::Lifting;
use crate::structure::Structure;

struct Encoding {
    code: Arc<Structure>,
    /// The full codeword.
    word: Vec<bool>,
}

pub(crate) fn encoding(code: &Arc<Structure>, data: &Bits) -> Trace {
    let gap = code.encoder.gap.len();
    let peels = code.encoder.peels.len();
    let trace = Trace::over(Encoding { code: code.clone(), word: code.encode(data) });
    let trace = if is_small(code) {
        trace
            .step("Matrix", Encoding::matrix)
            .step("Tanner graph", Encoding::graph)
            .steps("Elimination", gap, Encoding::gap_bit)
            .steps("Check bits", peels, Encoding::check_bit)
    } else {
        trace
            .step("Matrix", Encoding::large_matrix)
            .step("Tanner graph", Encoding::neighbourhood)
            .step_if(gap > 0, "Elimination", Encoding::whole_gap)
            .steps("Check bits", peels.min(MAX_PEELS), Encoding::sampled_check_bit)
    };
    trace.step("Codeword", Encoding::codeword).finish()
}

impl Encoding {
    fn role(&self, bit: usize) -> Role {
        Role::data_or_check(self.code.data_columns.binary_search(&bit).is_ok())
    }

    /// The word while the bits in `pending` are still unknown.
    fn without(&self, pending: impl Iterator<Item = usize>) -> Vec<Option<bool>> {
        let mut word: Vec<Option<bool>> = self.word.iter().copied().map(Some).collect();
        for bit in pending {
            word[bit] = None;
        }
        word
    }

    fn cell(&self, bit: usize, value: Option<bool>) -> Cell {
        value.map_or(Cell::new("?", Role::Check), |value| Cell::bit(value, self.role(bit)))
    }

    /// `word` over H, just after `newest` was found, if any was.
    fn sheet(
        &self,
        word: Vec<Option<bool>>,
        newest: Option<usize>,
        active: Vec<usize>,
    ) -> Grid<'_> {
        let mut cells: Vec<Cell> = (0..word.len()).map(|bit| self.cell(bit, word[bit])).collect();
        if let Some(bit) = newest {
            cells[bit] = Cell::bit(self.word[bit], Role::Active).bracketed();
        }
        figures::over_matrix(&self.code, Row::cells("word", cells), word, active)
            .focus_column(newest.unwrap_or(0))
    }

    fn data_alone(&self) -> Vec<Option<bool>> {
        self.without(self.code.graph.bits().filter(|&bit| self.role(bit) == Role::Check))
    }

    fn matrix(&self) -> Step<'_> {
        let code = &self.code;
        let dependent = code.graph.checks().len() - (code.n() - code.k());
        let remark = match dependent {
            0 => String::new(),
            1 => " One row is a sum of others.".into(),
            _ => format!(" {dependent} rows are sums of others."),
        };
        let sentence = format!(
            "Each row of the parity-check matrix H is a check: the XOR of the bits at its 1s must \
             be 0. The data goes into {}, which leaves {} to find.{remark}",
            figures::bits(code, code.data_columns.iter().copied()),
            count(code.n() - code.k(), "check bit")
        );
        Step::new(sentence, self.sheet(self.data_alone(), None, Vec::new()))
    }

    fn graph(&self) -> Step<'_> {
        let word = self.data_alone();
        let values = |bit: usize| vec![self.cell(bit, word[bit])];
        let graph = figures::whole_graph(&self.code, &values, &|_| Vec::new(), &|_, _| None);
        let sentence = format!(
            "The Tanner graph draws H. It has a round variable node for each bit, a square check \
             node for each row, and an edge for each of the {} in H.",
            count(self.code.graph.edge_count(), "one")
        );
        Step::new(sentence, Figure::Graph(graph.captioned(&["word"], &[])))
    }

    fn gap_bit(&self, index: usize) -> Step<'_> {
        let code = &self.code;
        let bit = code.encoder.gap[index];
        let mut sources = Vec::new();
        for (place, &column) in code.data_columns.iter().enumerate() {
            if code.encode(&Bits::with_ones(code.k(), [place]))[bit] {
                sources.push(column);
            }
        }
        let values: Vec<Option<bool>> = sources.iter().map(|&bit| Some(self.word[bit])).collect();
        let value = u8::from(self.word[bit]);
        let finding = match sources.len() {
            0 => "is always 0".into(),
            1 => format!("equals {}, so it is {value}", figures::bits(code, sources)),
            _ => format!(
                "is the XOR of {}: {} = {value}",
                figures::bits(code, sources),
                figures::xor_of(&values)
            ),
        };
        let opening = if index == 0 {
            "The checks cannot give all the check bits one at a time. "
        } else {
            ""
        };
        let sentence = format!(
            "{opening}Gaussian elimination, which adds rows of H, shows that bit {} {finding}.",
            name(code, bit)
        );
        let peeled = code.encoder.peels.iter().map(|peel| peel.bit);
        let word = self.without(code.encoder.gap[index + 1..].iter().copied().chain(peeled));
        Step::new(sentence, self.sheet(word, Some(bit), Vec::new()))
    }

    fn check_bit(&self, index: usize) -> Step<'_> {
        let peels = &self.code.encoder.peels;
        let peel = peels[index];
        let word = self.without(peels[index + 1..].iter().map(|later| later.bit));
        let sheet = self.sheet(word, Some(peel.bit), vec![peel.check]);
        Step::new(figures::solving(&self.code, peel, &self.word), sheet)
    }

    fn large_matrix(&self) -> Step<'_> {
        let graph = &self.code.graph;
        if let Some(lifting) = self.code.lifting {
            return base_graph(lifting, graph.checks().len(), graph.bits().len());
        }
        let sentence = format!(
            "The parity-check matrix H has {} and {}, but only {}: it has low density. Each row is \
             a check: the XOR of the bits that it lists must be 0.",
            count(graph.checks().len(), "row"),
            count(graph.bits().len(), "column"),
            count(graph.edge_count(), "one")
        );
        let row = |check| summary::listed(&self.code, check, |bit| self.role(bit));
        Step::new(sentence, Grid::new().rows(graph.checks().len(), row))
    }

    fn neighbourhood(&self) -> Step<'_> {
        let code = &self.code;
        let bit = code.sent.start;
        let value = |bit: usize| Cell::bit(self.word[bit], self.role(bit));
        let graph = summary::around(code, bit, value, |_| Vec::new());
        let sentence = format!(
            "The Tanner graph joins each bit (a round variable node) to its checks (square check \
             nodes). These are a few nodes near bit 1, which is in {}.",
            count(code.graph.checks_of(bit).len(), "check")
        );
        Step::new(sentence, Figure::Graph(graph.captioned(&["word"], &[])))
    }

    fn whole_gap(&self) -> Step<'_> {
        let code = &self.code;
        let gap = &code.encoder.gap;
        let sentence = format!(
            "The checks cannot give all {} one at a time. So the first {} must come from Gaussian \
             elimination, which is done once for this H.",
            count(gap.len() + code.encoder.peels.len(), "check bit"),
            count(gap.len(), "bit")
        );
        let grid = Grid::new()
            .row(Row::new("bit", gap.len(), |at| Cell::new(name(code, gap[at]), Role::Faint)))
            .row(Row::new("value", gap.len(), |at| Cell::bit(self.word[gap[at]], Role::Check)));
        Step::new(sentence, grid)
    }

    fn sampled_check_bit(&self, index: usize) -> Step<'_> {
        let peels = &self.code.encoder.peels;
        let mut sentence = figures::solving(&self.code, peels[index], &self.word);
        if index + 1 == MAX_PEELS && peels.len() > MAX_PEELS {
            sentence += &format!(" {} more follow in this way.", peels.len() - MAX_PEELS);
        }
        Step::new(sentence, figures::one_check(&self.code, peels[index], &self.word))
    }

    fn codeword(&self) -> Step<'_> {
        let code = &self.code;
        let start = code.sent.start;
        let sentence = if code.is_all_sent() {
            format!(
                "Every check now holds. The codeword has {} among its {} bits.",
                count(code.k(), "data bit"),
                code.n()
            )
        } else {
            format!(
                "Every check now holds. The first {start} data bits are punctured: they are not \
                 sent, and the receiver recovers them. The next {} bits are sent.",
                code.n()
            )
        };
        let cell = move |index| Cell::bit(self.word[start + index], self.role(start + index));
        let word = Row::new("codeword", code.n(), cell).linked();
        Step::new(sentence, Grid::new().row(figures::ruler(code)).row(word))
    }
}

/// The blocks that cover an H of so many `rows` and `columns`, each as its shift.
fn base_graph<'a>(lifting: Lifting, rows: usize, columns: usize) -> Step<'a> {
    let lift = lifting.lift;
    let data_blocks = lifting.graph.data_blocks();
    let width = columns.div_ceil(lift);
    let row = move |row: usize| {
        let cell = move |column| match lifting.shift(row, column) {
            Some(shift) => Cell::of(shift, Role::data_or_check(column < data_blocks)),
            None => Cell::dot(),
        };
        Row::new(format!("row {row}"), width, cell)
    };
    let sentence = format!(
        "H is base graph {} with each entry lifted to a block of {lift} × {lift}. A dot is all \
         zeros, and a number is the identity matrix shifted right by that much. Columns 0 to {} \
         hold the data.",
        lifting.graph as u8,
        data_blocks - 1
    );
    let grid = Grid::new().row(Row::ruler(width, |column| column).labelled("column")).pin();
    Step::new(sentence, grid.rows(rows.div_ceil(lift), row))
}
