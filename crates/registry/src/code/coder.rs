//! A code or a chain, found by its name and held within the limits.

mod conventions;
mod powers;
mod reading;
mod size;

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use bitbench_bits::text::join;
use bitbench_bits::{Bits, sorting};

use super::chain::Chain;
use crate::files::refuse_paths;
use crate::limits::{MAX_DATA_BITS, MAX_WORD_BITS};
use crate::{Args, Batch, Code, Collision, Entry, Error, Properties, Spec, codes};

/// How many lengths of data a search tries.
const LENGTHS_TRIED: usize = 4096;

/// One code of a chain, with the values in force.
#[derive(Clone)]
#[non_exhaustive]
pub struct Stage {
    /// The code.
    pub code: Arc<dyn Code>,
    /// The code's parameters.
    pub args: Args,
}

impl Stage {
    /// Whether the code refuses a length at which it gives two datawords one codeword.
    fn has_collisions(&self) -> bool {
        let collides_at = |len| matches!(self.code.codeword_len(len), Err(Error::Collision(_)));
        self.args.descriptor().takes(Collision::PARAM.key) && (1..=LENGTHS_TRIED).any(collides_at)
    }
}

/// A registered code or chain. It dereferences to its [`Code`], and displays as its tidy name.
#[derive(Clone)]
pub struct Coder {
    code: Arc<dyn Code>,
    stages: Arc<[Stage]>,
}

fn within_limit(what: &str, len: usize, limit: usize) -> Result<usize, Error> {
    if len > limit {
        let limit = limit >> 20;
        return Err(Error::Limit(format!(
            "{what} has {len} bits, past the limit of {limit} Mibit"
        )));
    }
    Ok(len)
}

impl Coder {
    /// Builds the code or chain that `name` describes, such as `hamming:order=rtl` or `bch(15,7)`.
    ///
    /// # Errors
    /// If `name` cannot be read, or a stage of it cannot be [built](Self::from_specs).
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::from_specs(&Spec::chain(name)?)
    }

    /// Builds the chain of `specs`, first encoder first, with no name to write and read again.
    ///
    /// # Errors
    /// [`Error::UnknownScheme`] or [`Error::Parameter`] for a stage that cannot be built, and
    /// [`Error::Limit`] if there is none.
    pub fn from_specs(specs: &[Spec]) -> Result<Self, Error> {
        let mut stages = Vec::new();
        for typed in specs {
            let (entry, spec) = Entry::choose(codes(), "code", typed)?;
            // An unknown key is reported before anything else.
            if spec.settings.iter().all(|(key, _)| entry.descriptor().takes(key)) {
                refuse_paths(&spec)?;
            }
            let (code, args) = entry.build(&spec)?;
            if let Some(size) = args.size() {
                size::verify(&*code, size)?;
            }
            stages.push(Stage { code: code.into(), args });
        }
        let code = match &stages[..] {
            [] => return Err(Error::Limit("a chain needs at least one code".into())),
            [only] => only.code.clone(),
            _ => Arc::new(Chain::new(stages.clone())),
        };
        Ok(Self { code, stages: stages.into() })
    }

    /// This chain with `key` set to `value` in the stage at `index`, if that builds.
    pub(crate) fn with(&self, index: usize, key: &str, value: &str) -> Option<Self> {
        self.with_stage(index, self.stages[index].args.spec().clone().with(key, value))
    }

    /// This chain with `spec` as the stage at `index`, if that builds.
    pub(crate) fn with_stage(&self, index: usize, spec: Spec) -> Option<Self> {
        let mut specs: Vec<Spec> =
            self.stages.iter().map(|stage| stage.args.spec().clone()).collect();
        specs[index] = spec;
        Self::from_specs(&specs).ok()
    }

    /// This chain with [`Collision::PARAM`] set in each stage that refuses some length for a
    /// collision. `None` if no stage does.
    pub fn allowing_collisions(&self) -> Option<Self> {
        let mut allowing: Option<Self> = None;
        for (index, stage) in self.stages.iter().enumerate() {
            if stage.has_collisions() {
                let so_far = allowing.as_ref().unwrap_or(self);
                allowing = Some(so_far.with(index, Collision::PARAM.key, "true")?);
            }
        }
        allowing
    }

    /// This chain with [`Args::INHERIT`] off. `None` if that changes no position or reading.
    pub fn without_inheritance(&self) -> Option<Self> {
        if self.stages.len() == 1 {
            return None;
        }
        let plain = self.with(self.stages.len() - 1, Args::INHERIT.key, "false")?;
        let word_len = self.default_len().and_then(|len| self.codeword_len(len)).unwrap_or(0);
        let is_same = plain.numbering() == self.numbering()
            && plain.block_len() == self.block_len()
            && plain.symbol_bits() == self.symbol_bits()
            && plain.word_symbol_bits() == self.word_symbol_bits()
            && (0..word_len).all(|time| self.line_index(word_len, time) == time);
        if is_same { None } else { Some(plain) }
    }

    /// The name for a title or a message, with each value [cut short](Spec::brief) if it is long.
    pub fn brief(&self) -> String {
        let names = self.stages.iter().map(|stage| stage.args.spec().brief());
        join(names, "+")
    }

    /// What the code states about itself: [`Properties::of`] it.
    pub fn properties(&self) -> Properties {
        Properties::of(&*self.code)
    }

    /// The stages of the chain, first encoder first. A single code is one stage.
    pub fn stages(&self) -> &[Stage] {
        &self.stages
    }

    /// [`Code::codeword_len`], within the [limits](crate::limits).
    ///
    /// # Errors
    /// If the code takes no data of this length, or it passes a limit.
    pub fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        within_limit("the data", data_len, MAX_DATA_BITS)?;
        within_limit("the codeword", self.code.codeword_len(data_len)?, MAX_WORD_BITS)
    }

    /// [`Code::encode`], within the [limits](crate::limits).
    ///
    /// # Errors
    /// If the code takes no data of this length, or it passes a limit.
    pub fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        self.codeword_len(data.len())?;
        self.code.encode(data)
    }

    /// Many frames of `data_len` bits at a time, by the fastest path that the code has.
    ///
    /// # Errors
    /// If the length is zero, the code does not take it, or it passes a limit.
    pub fn batch(&self, data_len: usize) -> Result<Batch, Error> {
        self.codeword_len(data_len)?;
        Batch::new(self.code.clone(), data_len)
    }

    /// The shortest length of data that the code takes, from `least` bits up.
    ///
    /// # Errors
    /// If no length near `least` fits, or the first that does passes a limit or has a collision.
    pub fn fitting_len(&self, least: usize) -> Result<usize, Error> {
        let unit = self.block_len().or(self.symbol_bits()).unwrap_or(1);
        let lengths = (least.max(1).div_ceil(unit)..)
            .take(LENGTHS_TRIED)
            .map(|units| units.saturating_mul(unit));
        for len in lengths {
            match self.codeword_len(len) {
                Err(Error::Length(_)) => {}
                other => return other.map(|_| len),
            }
        }
        self.codeword_len(least).map(|_| least)
    }

    /// The length of data to study when none is given: one block, or else about 64 bits.
    ///
    /// # Errors
    /// If the code takes no length near that, or has a collision at it.
    pub fn default_len(&self) -> Result<usize, Error> {
        const USUAL: usize = 64;
        match self.fitting_len(self.block_len().unwrap_or(USUAL)) {
            Ok(len) => Ok(len),
            Err(error @ Error::Collision(_)) => Err(error),
            Err(error) => (1..USUAL).rev().find(|&len| self.codeword_len(len).is_ok()).ok_or(error),
        }
    }

    /// The positions, as the code counts them, of the 1s in `mask`, in rising order.
    pub fn positions(&self, mask: &Bits) -> Vec<usize> {
        let numbering = self.numbering();
        let mut positions: Vec<_> =
            mask.ones().map(|index| numbering.position(mask.len(), index)).collect();
        sorting::sort(&mut positions);
        positions
    }

    /// How an ambiguous name or setting was taken, and what is unwise about the parameters.
    pub fn notes(&self) -> Vec<String> {
        let names = self.stages.iter().filter_map(|stage| stage.args.note().map(String::from));
        let mut notes: Vec<String> = names.chain(self.warnings()).collect();
        for Stage { args, .. } in self.stages() {
            notes.extend((args.descriptor().reading_notes)(args));
        }
        notes
    }
}

impl Deref for Coder {
    type Target = dyn Code;

    fn deref(&self) -> &Self::Target {
        &*self.code
    }
}

impl fmt::Display for Coder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Spec::join(self.stages.iter().map(|stage| stage.args.spec())))
    }
}

impl fmt::Debug for Coder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Coder({self})")
    }
}

impl PartialEq for Coder {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.stages, &other.stages) || self.to_string() == other.to_string()
    }
}
