//! Making a code of a check.

use std::borrow::Cow;

use bitbench_bits::Bits;
use bitbench_layout::{
    CheckOrder, CheckValue, Digest, Framing, Layout, Position, Regions, Written,
};

use super::Check;
use super::kernel::CheckKernel;
use crate::trace::Trace;
use crate::{
    Args, Code, CyclicForm, Decoded, Distance, Error, Fact, Guarantee, Kernel, Properties,
    SymbolFormat,
};

/// The code whose word is the data with its [`Check`]: after it, or where a [`Layout`] puts it.
#[derive(Clone, Debug)]
pub struct Appended<C> {
    check: C,
    framing: Framing,
    warnings: Vec<String>,
}

impl<C: Check> Appended<C> {
    /// The check covers all the data, follows it, and is written in its own order.
    pub fn new(check: C) -> Self {
        let mut framing = Framing::plain(check.width(), check.order());
        framing.model = check.model();
        Self { check, framing, warnings: Vec::new() }
    }

    /// Reads those of the [parameters of a layout](Layout::PARAMS) that the scheme has.
    ///
    /// # Errors
    /// If one cannot be read, or does not suit this check.
    pub fn from_args(check: C, args: &Args) -> Result<Self, Error> {
        Self::new(check).laid_out(Layout::from_args(args)?)
    }

    /// Puts the check under another layout.
    ///
    /// # Errors
    /// If the layout puts the low byte first, and the check is not whole bytes.
    pub fn laid_out(self, layout: Layout) -> Result<Self, Error> {
        let mut framing = Framing::new(layout, self.check.width(), self.check.order())?;
        framing.model = self.check.model();
        Ok(Self { framing, ..self })
    }

    /// Leaves the first `bytes` of the data out of the check.
    #[must_use]
    pub fn skipping(mut self, bytes: usize) -> Self {
        self.framing.layout.skip = bytes;
        self
    }

    /// Writes the check in another order.
    ///
    /// # Errors
    /// If that puts the low byte first, and the check is not whole bytes.
    pub fn ordered(self, order: CheckOrder) -> Result<Self, Error> {
        let mut layout = self.framing.layout.clone();
        layout.endian = Some(order);
        self.laid_out(layout)
    }

    /// Adds to the code's [warnings](Code::warnings).
    #[must_use]
    pub fn warning_of(mut self, warnings: Vec<String>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    /// The regions for a length of data that both the layout and the check take.
    fn regions_for_data(&self, data_len: usize) -> Result<Regions, Error> {
        let regions = self.framing.regions(data_len)?;
        self.check.takes(self.framing.layout.input_len(regions.covered_data().len()))?;
        Ok(regions)
    }

    /// The regions of `word`, and its data.
    fn split(&self, word: &Bits) -> Result<(Regions, Bits), Error> {
        let regions = self.framing.regions(self.data_len(word.len())?)?;
        let mut data = Bits::new();
        regions.append_data(word, 0, &mut data);
        Ok((regions, data))
    }

    /// What enters the check. Under the plain layout that is the data itself, with no copy.
    fn input<'a>(&self, data: &'a Bits, regions: &Regions) -> Cow<'a, Bits> {
        let layout = &self.framing.layout;
        if layout.takes_data_as_sent() && !layout.has_uncovered() {
            return Cow::Borrowed(data);
        }
        let mut input = Bits::new();
        layout.gather(data, &[regions.covered_data()], &mut input);
        Cow::Owned(input)
    }

    /// The check's cyclic form, as far as the layout keeps it true.
    fn cyclic_form_under_layout(&self) -> Option<CyclicForm> {
        let layout = &self.framing.layout;
        // A prefix only sets the register. A suffix puts powers of x between the data and the check.
        if layout.has_uncovered() || !layout.suffix.is_empty() || layout.written != Written::Bytes {
            return None;
        }
        let mut form = self.check.cyclic_form()?;
        let width = self.check.width();
        let is_in_own_order =
            self.framing.order.arrange(1, width) == self.check.order().arrange(1, width);
        let is_last = !matches!(layout.at, Position::Byte(_));
        form.in_line_order &= is_in_own_order && is_last && layout.swap.is_none();
        // Swapped words that take in a prefix skip some of the powers of the data.
        if layout.swap.is_some_and(|size| !layout.prefix.len().is_multiple_of(size)) {
            return None;
        }
        Some(form)
    }

    /// The check's own steps, with its bits tied to those of the word where they line up.
    fn check_steps(&self, data: &Bits, regions: &Regions, received: Option<u128>) -> Trace {
        let layout = &self.framing.layout;
        let covered = regions.covered_data();
        let lines_up = layout.takes_data_as_sent()
            && layout.written == Written::Bytes
            && regions.check().start == covered.end;
        let offset = if lines_up { Some(covered.start) } else { None };
        self.check.explain(&self.input(data, regions), received).within("", offset)
    }
}

impl<C: Check> Code for Appended<C> {
    fn codeword_len(&self, data_len: usize) -> Result<usize, Error> {
        Ok(self.regions_for_data(data_len)?.word_len())
    }

    fn data_len(&self, word_len: usize) -> Result<usize, Error> {
        let field_len = self.framing.field_len();
        let least = self.framing.least_data_len().saturating_add(field_len);
        Error::unless_at_least("the word", word_len, least)?;
        self.regions_for_data(word_len - field_len)?;
        Ok(word_len - field_len)
    }

    fn encode(&self, data: &Bits) -> Result<Bits, Error> {
        let regions = self.regions_for_data(data.len())?;
        let check_start = regions.check().start;
        let mut word = data.slice(0..check_start);
        self.framing.write(self.check.value(&self.input(data, &regions)), &mut word);
        word.append_range(data, check_start..data.len());
        Ok(word)
    }

    fn decode(&self, word: &Bits) -> Result<Decoded, Error> {
        let (regions, data) = self.split(word)?;
        let passes = match self.framing.read(word, regions.check().start) {
            Some(check) => self.check.verifies(&self.input(&data, &regions), check),
            None => false,
        };
        Ok(Decoded::checked(word, data, passes))
    }

    fn explain_encode(&self, data: &Bits) -> Result<Trace, Error> {
        let regions = self.regions_for_data(data.len())?;
        let steps = self.check_steps(data, &regions, None);
        Ok(steps.then(self.framing.explain("Codeword", regions, self.encode(data)?)))
    }

    fn explain_decode(&self, word: &Bits) -> Result<Trace, Error> {
        let (regions, data) = self.split(word)?;
        // Digits that spell no check leave nothing to compare with: only what was due is worked out.
        let received = self.framing.read(word, regions.check().start);
        let steps = self.check_steps(&data, &regions, received);
        Ok(self.framing.explain("Data and check", regions, word.clone()).then(steps))
    }

    fn guarantee(&self, data_len: usize) -> Guarantee {
        let layout = &self.framing.layout;
        if layout.has_uncovered() {
            return Guarantee::detecting(Distance::Exactly(1));
        }
        let distance = self.check.distance(layout.input_len(data_len));
        Guarantee::detecting(if layout.written != Written::Bytes {
            // Checks that differ in several bits can have digits that differ in one.
            Distance::AtLeast(distance.least().min(2))
        } else if layout.has_unsent() {
            // The nearest two words may differ in the bytes that are fixed.
            Distance::AtLeast(distance.least())
        } else {
            distance
        })
    }

    fn properties(&self) -> Properties {
        let is_written_as_bytes = self.framing.layout.written == Written::Bytes;
        Properties {
            is_linear: self.check.is_linear() && is_written_as_bytes,
            uses_default_erasure_decoding: true,
            data_symbols: SymbolFormat {
                bits: self.check.symbol_bits(),
                ..SymbolFormat::default()
            },
            cyclic_form: self.cyclic_form_under_layout(),
            framing: Some(self.framing.clone()),
            ..Properties::default()
        }
    }

    fn data_positions(&self, data_len: usize) -> Option<Vec<usize>> {
        let regions = self.framing.regions(data_len).ok()?;
        Some((0..data_len).map(|index| regions.word_index(index)).collect())
    }

    fn line_index(&self, word_len: usize, time: usize) -> usize {
        let regions = self.framing.word_regions(word_len).filter(|_| self.check.is_reflected());
        let Some(check) = regions.map(|regions| regions.check()) else { return time };
        // Each byte goes lowest bit first, and so does a check that is not whole bytes.
        if time >= check.end {
            check.end + ((time - check.end) ^ 7)
        } else if time < check.start || check.len().is_multiple_of(8) {
            time ^ 7
        } else {
            check.end - 1 - (time - check.start)
        }
    }

    fn check_value(&self, data: &Bits) -> Option<CheckValue> {
        let regions = self.regions_for_data(data.len()).ok()?;
        Some(CheckValue::new(self.check.value(&self.input(data, &regions)), self.check.width()))
    }

    fn digest(&self) -> Option<Box<dyn Digest>> {
        self.framing.digest(self.check.digest()?)
    }

    fn kernel(&self, data_len: usize) -> Option<Box<dyn Kernel>> {
        let regions = self.regions_for_data(data_len).ok()?;
        let distance = self.guarantee(data_len).distance.least();
        let check = Box::new(self.check.clone());
        Some(Box::new(CheckKernel::new(check, &self.framing, regions, distance)))
    }

    fn facts(&self) -> Vec<Fact> {
        self.check.facts()
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }
}
