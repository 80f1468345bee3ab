//! Encoding by G, and decoding by H.

use std::sync::{Arc, OnceLock};

use bitbench_algebra::{Leaders, Matrix, Nearest};
use bitbench_bits::text::join;
use bitbench_bits::{Bits, Received};
use bitbench_registry::trace::Trace;
use bitbench_registry::{
    Code, Decoded, Distance, Error, Fact, Guarantee, Mode, Properties, Status, erasure,
};

use crate::explain;
use crate::matrices::{GENERATOR, Given, Matrices, PARITY_CHECK, Readout, matrix};

/// A matrix is a fact of its own if it has at most this many columns and rows.
const MAX_SHOWN: usize = 64;

/// Which errors are repaired.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decoder {
    /// Bounded-distance decoding: the errors of weight below half the distance.
    #[default]
    Bounded,
    /// Complete decoding: every error that is the only leader of its coset.
    Nearest,
}

/// One block of a binary linear code.
#[derive(Clone, Debug)]
pub struct Linear {
    pub(crate) matrices: Arc<Matrices>,
    mode: Mode,
    decoder: Decoder,
    bounded: Arc<OnceLock<Option<Nearest>>>,
    leaders: Arc<OnceLock<Option<Leaders>>>,
}

impl Linear {
    /// The code with these independent rows as G.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the rows differ in length, are too long, or are dependent, so that two
    /// datawords would share a codeword; or if the code is too large to correct in this `mode`.
    pub fn new(rows: Vec<Bits>, mode: Mode) -> Result<Self, Error> {
        Self::of(Matrices::from_generator(matrix(GENERATOR, rows)?)?, mode)
    }

    /// The code with these rows as H. They may be dependent. The check bits stand in the columns
    /// that [`check_columns`](bitbench_algebra::SparseMatrix::check_columns) gives.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the rows differ in length, are too long, or leave no data bit; or if
    /// the code is too large to correct in this `mode`.
    pub fn from_parity_check(rows: Vec<Bits>, mode: Mode) -> Result<Self, Error> {
        Self::of(Matrices::from_check(matrix(PARITY_CHECK, rows)?)?, mode)
    }

    /// The code that encodes by the rows of `generator`, and takes syndromes by those of `check`.
    ///
    /// # Errors
    /// [`Error::Parameter`] if `generator` is one that [`new`](Self::new) refuses, or if the two
    /// are not matrices of one code.
    pub fn from_both(generator: Vec<Bits>, check: Vec<Bits>, mode: Mode) -> Result<Self, Error> {
        let generator = matrix(GENERATOR, generator)?;
        Self::of(Matrices::from_both(generator, matrix(PARITY_CHECK, check)?)?, mode)
    }

    fn of(matrices: Matrices, mode: Mode) -> Result<Self, Error> {
        let n = matrices.n();
        let k = matrices.k();
        if mode == Mode::Correct && !Nearest::is_feasible(n, k) {
            let key = if let Given::Check(_) = matrices.given { PARITY_CHECK } else { GENERATOR };
            let reason = format!(
                "correcting needs min(k, n − k) ≤ {}, and this code is ({n},{k}); use mode=detect",
                Nearest::MAX_BITS
            );
            return Err(Error::parameter(key, reason));
        }
        Ok(Self {
            matrices: Arc::new(matrices),
            mode,
            decoder: Decoder::default(),
            bounded: Arc::default(),
            leaders: Arc::default(),
        })
    }

    /// This code with another `decoder`.
    ///
    /// # Errors
    /// [`Error::Parameter`] if the code is too large for it.
    pub fn with_decoder(self, decoder: Decoder) -> Result<Self, Error> {
        let code = Self { decoder, ..self };
        let n = code.matrices.n();
        let k = code.matrices.k();
        if code.seeks_nearest() && !Leaders::is_feasible(n, k) {
            let reason = format!(
                "nearest needs k ≤ 24 or n · 2^(n − k) ≤ 2²⁸, and this code is ({n},{k}); use \
                 decoder=bounded"
            );
            return Err(Error::parameter("decoder", reason));
        }
        Ok(code)
    }

    fn seeks_nearest(&self) -> bool {
        self.mode == Mode::Correct && self.decoder == Decoder::Nearest
    }

    /// The bounded-distance decoder, which also finds the distance. It is built when first needed.
    fn bounded(&self) -> Option<&Nearest> {
        self.bounded.get_or_init(|| bounded_decoder(&self.matrices)).as_ref()
    }

    /// The coset leaders, if the decoder uses them. They are found when first needed.
    pub(crate) fn leaders(&self) -> Option<&Leaders> {
        if !self.seeks_nearest() {
            return None;
        }
        self.leaders.get_or_init(|| Leaders::new(&self.matrices.check)).as_ref()
    }

    /// The error that the decoder finds in `word`.
    pub(crate) fn error(&self, word: &Bits) -> Option<Bits> {
        let syndrome = self.matrices.short_syndrome(word);
        if syndrome.weight() == 0 {
            return Some(Bits::zeros(word.len()));
        }
        if self.mode == Mode::Detect {
            return None;
        }
        if let Some(leaders) = self.leaders() {
            let [only] = leaders.lightest(word, 2).try_into().ok()?;
            return Some(only);
        }
        self.bounded()?.error(word, &syndrome)
    }
}

fn bounded_decoder(matrices: &Matrices) -> Option<Nearest> {
    let n = matrices.n();
    let k = matrices.k();
    if !Nearest::is_feasible(n, k) {
        return None;
    }
    let column =
        |index| matrices.short_syndrome(&Bits::with_ones(n, [index])).value(0, n - k) as u32;
    Some(Nearest::new(n, k, || (0..n).map(column).collect(), || matrices.generator.clone()))
}

/// A matrix a row a line, or only its size if it is large.
fn shown(matrix: &Matrix) -> String {
    let height = matrix.rows().len();
    if height.max(matrix.columns()) > MAX_SHOWN {
        return format!("{height} × {}; encode --explain shows it", matrix.columns());
    }
    join(matrix.rows(), "\n")
}

impl Code for Linear {
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        Error::unless_exactly("the data", data_len, self.matrices.k())?;
        Ok(self.matrices.n())
    }

    fn data_len(&self, word_len: usize) -> Result<usize, Error> {
        Error::unless_exactly("the word", word_len, self.matrices.n())?;
        Ok(self.matrices.k())
    }

    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        self.codeword_len(data.len())?;
        Ok(self.matrices.generator.combine(data))
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        self.data_len(word.len())?;
        let readout = &self.matrices.readout;
        Ok(match self.error(word).map(|error| word ^ &error) {
            Some(codeword) => Decoded::accepted(word, codeword.clone(), readout.data(&codeword)),
            None => Decoded::detected(word, readout.data(word)),
        })
    }

    fn decode_received(&self, word: &Received) -> Result<Decoded, Error> {
        let decoded = erasure::decode(self, word)?;
        if decoded.status != Status::Detected
            || word.erasures().is_none()
            || self.mode == Mode::Detect
        {
            return Ok(decoded);
        }
        // H finds the filling even where G is not systematic.
        match erasure::solve(word, |bits| Ok(self.matrices.syndrome(bits)))? {
            Some(filled) => Ok(self.decode(&filled)?.filled_in()),
            None => Ok(decoded),
        }
    }

    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error> {
        self.codeword_len(data.len())?;
        Ok(explain::encoding(&self.matrices, data))
    }

    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error> {
        self.data_len(word.len())?;
        Ok(explain::decoding(self, word))
    }

    fn guarantee(&self, _data_len: usize) -> Guarantee {
        let claim =
            self.mode.guarantee(self.bounded().map_or(Distance::AtLeast(1), Distance::from));
        if self.seeks_nearest() { claim.unbounded() } else { claim }
    }

    fn properties(&self) -> Properties {
        let mut properties = Properties::default();
        properties.mode = self.mode;
        properties.is_linear = true;
        properties.uses_default_erasure_decoding =
            matches!(self.matrices.readout, Readout::Systematic(_));
        properties
    }

    fn data_positions(&self, _data_len: usize) -> Option<Vec<usize>> {
        match &self.matrices.readout {
            Readout::Systematic(positions) => Some(positions.clone()),
            Readout::Solved { .. } => None,
        }
    }

    fn syndrome(&self, word: &Bits) -> Option<Bits> {
        self.data_len(word.len()).ok()?;
        Some(self.matrices.syndrome(word))
    }

    fn facts(&self) -> Vec<Fact> {
        let matrices = &self.matrices;
        let mut facts = vec![
            Fact::new("size", format!("n = {}, k = {}", matrices.n(), matrices.k())),
            Fact::new("G", shown(&matrices.generator)),
        ];
        if !matrices.check.rows().is_empty() {
            facts.push(Fact::new("H", shown(&matrices.check)));
        }
        if let Readout::Systematic(positions) = &matrices.readout {
            facts.push(Fact::new("data bits", explain::numbered(positions)));
        }
        facts
    }
}
