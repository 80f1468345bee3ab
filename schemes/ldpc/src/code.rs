//! The code behind the contract.

use std::sync::{Arc, OnceLock};

use bitbench_algebra::SparseMatrix;
use bitbench_bits::text::{count, join, list};
use bitbench_bits::{Bits, Received};
use bitbench_registry::trace::Trace;
use bitbench_registry::{Code, Decoded, Error, Fact, Guarantee, Kernel, Properties};
use fearless_simd::Level;

use crate::decoder::{Algorithm, Decoder, Ending, Unobserved};
use crate::girth::{Girth, girth};
use crate::kernel::LdpcKernel;
use crate::nr::{BaseGraph, Lifting};
use crate::structure::Structure;
use crate::{claims, explain};

/// One block of a low-density parity-check code, with its decoder.
#[derive(Debug)]
pub struct Ldpc {
    pub(crate) structure: Arc<Structure>,
    decoder: Decoder,
    girth: OnceLock<Girth>,
    claim: OnceLock<Guarantee>,
}

impl Ldpc {
    /// The code whose checks are the rows of `parity_check`, which may be dependent. The check bits
    /// stand in the columns that [`SparseMatrix::check_columns`] gives.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the matrix leaves no data bit, or if it is too large for the
    /// elimination that it needs.
    pub fn new(parity_check: &SparseMatrix, decoder: Decoder) -> Result<Self, Error> {
        Ok(Self::of(Structure::of_matrix(parity_check)?, decoder))
    }

    /// The code of 5G with this `graph` and `lift`, of which the first `n` bits are sent, or all.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the standard has no such lift, or `n` is more than there are bits or
    /// fewer than k + `lift`.
    pub fn nr(
        graph: BaseGraph,
        lift: usize,
        n: Option<usize>,
        decoder: Decoder,
    ) -> Result<Self, Error> {
        Self::of_lifting(Lifting::new(graph, lift, n)?, decoder)
    }

    /// One code block of 5G, which may have filler bits.
    pub(crate) fn of_lifting(lifting: Lifting, decoder: Decoder) -> Result<Self, Error> {
        Ok(Self::of(Structure::of_lifting(lifting)?, decoder))
    }

    fn of(structure: Structure, decoder: Decoder) -> Self {
        let structure = Arc::new(structure);
        Self { structure, decoder, girth: OnceLock::new(), claim: OnceLock::new() }
    }

    pub(crate) fn girth(&self) -> Girth {
        *self.girth.get_or_init(|| girth(&self.structure.graph))
    }
}

/// How many nodes have each of these `degrees`: `2 (264 bits), 3 (192 bits)`.
fn distribution(degrees: impl Iterator<Item = usize>, noun: &str) -> String {
    let mut nodes_by_degree = Vec::new();
    for degree in degrees {
        nodes_by_degree.resize(nodes_by_degree.len().max(degree + 1), 0);
        nodes_by_degree[degree] += 1;
    }
    let mut parts = Vec::new();
    for (degree, &nodes) in nodes_by_degree.iter().enumerate() {
        if nodes > 0 {
            parts.push(format!("{degree} ({})", count(nodes, noun)));
        }
    }
    join(&parts, ", ")
}

/// The positions of rising `columns`, with each run as its ends: `1 to 4, 6 and 7`.
fn runs(columns: &[usize]) -> String {
    let mut parts = Vec::new();
    for run in columns.chunk_by(|left, right| left + 1 == *right) {
        match run {
            [first, _, .., last] => parts.push(format!("{} to {}", first + 1, last + 1)),
            short => parts.extend(short.iter().map(|column| (column + 1).to_string())),
        }
    }
    list(parts)
}

/// H a row a line, or only its size if it is large.
fn shown(code: &Structure) -> String {
    let graph = &code.graph;
    if !explain::is_small(code) {
        let ones = graph.edge_count();
        return format!("{} × {}, with {ones} ones", graph.checks().len(), graph.bits().len());
    }
    let row = |check| Bits::with_ones(code.n(), graph.bits_of(check)).to_string();
    join(graph.checks().map(row), "\n")
}

impl Code for Ldpc {
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        Error::unless_exactly("the data", data_len, self.structure.k())?;
        Ok(self.structure.n())
    }

    fn data_len(&self, word_len: usize) -> Result<usize, Error> {
        Error::unless_exactly("the word", word_len, self.structure.n())?;
        Ok(self.structure.k())
    }

    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        self.codeword_len(data.len())?;
        Ok(self.structure.sent_part(&self.structure.encode(data)))
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        self.decode_received(&word.clone().into())
    }

    fn decode_received(&self, word: &Received) -> Result<Decoded, Error> {
        self.data_len(word.len())?;
        let outcome = self.decoder.run(&self.structure, word, &mut Unobserved);
        let codeword = self.structure.sent_part(&outcome.word);
        let data = self.structure.data_part(&outcome.word);
        let decoded = match outcome.ending {
            Ending::Codeword if word.erasures().is_some() => {
                Decoded::accepted(word.bits(), codeword, data).filled_in()
            }
            Ending::Codeword => Decoded::accepted(word.bits(), codeword, data),
            Ending::StoppingSet | Ending::OutOfIterations => Decoded::detected(&codeword, data),
        };
        Ok(decoded.with_iterations(outcome.iterations))
    }

    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error> {
        self.codeword_len(data.len())?;
        Ok(explain::encoding(&self.structure, data))
    }

    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error> {
        self.explain_received(&word.clone().into())
    }

    fn explain_received(&self, word: &Received) -> Result<Trace, Error> {
        self.data_len(word.len())?;
        Ok(explain::decoding(&self.structure, self.decoder, word, None))
    }

    fn explain_against(&self, word: &Received, sent: &Bits) -> Result<Trace, Error> {
        Error::unless_exactly("the sent word", sent.len(), word.len())?;
        self.data_len(word.len())?;
        Ok(explain::decoding(&self.structure, self.decoder, word, Some(sent)))
    }

    fn guarantee(&self, _data_len: usize) -> Guarantee {
        *self.claim.get_or_init(|| claims::guarantee(&self.structure, self.decoder, self.girth()))
    }

    fn properties(&self) -> Properties {
        let mut properties = Properties::default();
        properties.is_linear = true;
        properties.takes_soft = self.decoder.rule().is_some();
        properties
    }

    fn data_positions(&self, _data_len: usize) -> Option<Vec<usize>> {
        if self.structure.is_all_sent() { Some(self.structure.data_columns.clone()) } else { None }
    }

    fn syndrome(&self, word: &Bits) -> Option<Bits> {
        let code = &self.structure;
        if word.len() != code.n() || !code.is_all_sent() {
            return None;
        }
        let word = code.padded(word);
        Some(code.graph.checks().map(|check| code.graph.parity(check, &word)).collect())
    }

    fn kernel(&self, data_len: usize) -> Option<Box<dyn Kernel>> {
        self.codeword_len(data_len).ok()?;
        Some(Box::new(LdpcKernel::new(self.structure.clone(), self.decoder, Level::new())))
    }

    fn facts(&self) -> Vec<Fact> {
        let code = &*self.structure;
        let graph = &code.graph;
        let mut facts = vec![
            Fact::new("size", format!("n = {}, k = {}", code.n(), code.k())),
            Fact::new("H", shown(code)),
        ];
        if let Some(lifting) = code.lifting {
            let fillers = count(lifting.fillers().len(), "filler bit");
            let block = format!("graph {}, lift {}, {fillers}", lifting.graph as u8, lifting.lift);
            facts.push(Fact::new("5G", block));
        }
        let rank = graph.bits().len() - code.k();
        if rank < graph.checks().len() {
            let dependent = count(graph.checks().len() - rank, "dependent row");
            facts.push(Fact::new("rank", format!("{rank}, with {dependent}")));
        }
        if code.is_all_sent() {
            facts.push(Fact::new("data bits", runs(&code.data_columns)));
        } else {
            let mut unsent = format!("the first {} data bits", code.sent.start);
            if code.sent.end < graph.bits().end {
                let last = count(graph.bits().end - code.sent.end, "check bit");
                unsent += &format!(", and the last {last}");
            }
            facts.push(Fact::new("not sent", unsent));
        }
        let bit_degrees = graph.bits().map(|bit| graph.checks_of(bit).len());
        let check_degrees = graph.checks().map(|check| graph.bits_of(check).len());
        facts.push(Fact::new("bit degrees", distribution(bit_degrees, "bit")));
        facts.push(Fact::new("check degrees", distribution(check_degrees, "check")));
        facts.push(Fact::new("girth", self.girth()));
        facts
    }

    fn warnings(&self) -> Vec<String> {
        let graph = &self.structure.graph;
        let mut warnings = Vec::new();
        if let Some(bit) = graph.bits().find(|&bit| graph.checks_of(bit).len() == 0) {
            warnings
                .push(format!("bit {} is in no check, so an error there is never seen", bit + 1));
        }
        if self.decoder.algorithm == Algorithm::BitFlip && !self.structure.is_all_sent() {
            let warning = "bit flipping must guess the bits that are not sent from ones that may \
                           be wrong, so it repairs little here; use decoder=min-sum";
            warnings.push(warning.into());
        }
        warnings
    }
}
