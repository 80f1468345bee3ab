//! Filling the gaps in words of a linear code that have no errors.
//!
//! The columns of H at the gaps that hold a 1 must add up to the syndrome. Gaussian elimination
//! finds them in about s² additions for s gaps, and the filling is unique if the columns are
//! independent.

use bitbench_bits::Bits;

/// The longest word. Finding H takes an encoding for each bit.
const MAX_BITS: usize = 1 << 14;

/// The most bits in H: 4 MiB.
const MAX_ENTRIES: usize = 1 << 25;

/// The rows of G that are encoded at once.
const BATCH: usize = 64;

/// The parity checks of a systematic linear code, by columns, and room to eliminate among them.
#[derive(Clone, Debug)]
pub struct GapFiller {
    n: usize,
    most: usize,
    /// The limbs in a column.
    height: usize,
    columns: Vec<u64>,
    /// The syndrome of the word of 0s, which is no codeword if the code adds a constant.
    constant: Vec<u64>,
    /// Row after row: a sum of columns, and then a bit for each gap whose column is in it.
    rows: Vec<u64>,
    /// For each row, a 1 of its sum that no later row has.
    pivots: Vec<Pivot>,
}

#[derive(Clone, Copy, Debug)]
struct Pivot {
    limb: usize,
    bit: u32,
}

#[inline(always)]
fn add(sum: &mut [u64], term: &[u64], mask: u64) {
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum ^= term & mask;
    }
}

/// Adds to `row` those of the `basis` whose `pivots` it has.
#[inline(always)]
fn reduce(row: &mut [u64], basis: &[u64], pivots: &[Pivot]) {
    for (earlier, pivot) in basis.chunks_exact(row.len()).zip(pivots) {
        // A mask and not a branch, which would be mispredicted half of the time.
        let mask = (row[pivot.limb] >> pivot.bit & 1).wrapping_neg();
        add(row, earlier, mask);
    }
}

impl GapFiller {
    /// For up to `most` gaps in a word of `n` bits, whose data is at `positions`.
    ///
    /// `None` if the code is too long, or has too many check bits.
    pub fn new(
        n: usize,
        positions: &[usize],
        most: usize,
        encode: &dyn Fn(&Bits) -> Bits,
    ) -> Option<Self> {
        Self::by_batches(n, positions, most, &mut |data, words| {
            for frame in data.chunks(positions.len()) {
                words.append(&encode(&frame));
            }
        })
    }

    /// As [`new`](Self::new), with an encoder that appends the codewords of several frames.
    pub fn by_batches(
        n: usize,
        positions: &[usize],
        most: usize,
        encode: &mut dyn FnMut(&Bits, &mut Bits),
    ) -> Option<Self> {
        let k = positions.len();
        if n > MAX_BITS || n * (n - k) > MAX_ENTRIES {
            return None;
        }
        let is_data = Bits::with_ones(n, positions.iter().copied());
        let checks: Vec<usize> = (0..n).filter(|&index| !is_data.get(index)).collect();
        let height = checks.len().div_ceil(64).max(1);
        let checks_of = |words: &Bits, start: usize| {
            let mut bits = Bits::new();
            bits.append_selected(words, start, &checks);
            bits.resize(64 * height);
            Vec::from_iter(bits.limbs())
        };
        let mut words = Bits::new();
        encode(&Bits::zeros(k), &mut words);
        let constant = checks_of(&words, 0);

        // A check bit is in its own check alone, and a data bit in those that it changes.
        let mut columns = vec![0; n * height];
        for (check, &index) in checks.iter().enumerate() {
            columns[index * height + check / 64] = 1 << (63 - check % 64);
        }
        for (first, positions) in (0..).step_by(BATCH).zip(positions.chunks(BATCH)) {
            let units = (0..positions.len()).map(|frame| frame * k + first + frame);
            words.clear();
            encode(&Bits::with_ones(positions.len() * k, units), &mut words);
            for (frame, &index) in positions.iter().enumerate() {
                let column = &mut columns[index * height..][..height];
                column.copy_from_slice(&checks_of(&words, frame * n));
                add(column, &constant, u64::MAX);
            }
        }
        let most = most.min(checks.len());
        Some(Self { n, most, height, columns, constant, rows: Vec::new(), pivots: Vec::new() })
    }

    /// Fills the `gaps` of the word at `start`, which hold 0s, if just one filling makes a
    /// codeword. Returns whether it did.
    ///
    /// # Panics
    /// If `words` has no whole word from `start`, or a gap is past its end.
    pub fn fill(&mut self, words: &mut Bits, start: usize, gaps: &[usize]) -> bool {
        if gaps.len() > self.most {
            return false;
        }
        // Most codes have a column of one limb, and loops of a constant length are unrolled.
        if self.height == 1 {
            self.solve(words, start, gaps, 1, 2)
        } else {
            self.solve(words, start, gaps, self.height, self.height + gaps.len().div_ceil(64))
        }
    }

    /// The work of [`fill`](Self::fill), on rows of `width` limbs that start with `height` of a
    /// sum.
    #[inline(always)]
    fn solve(
        &mut self,
        words: &mut Bits,
        start: usize,
        gaps: &[usize],
        height: usize,
        width: usize,
    ) -> bool {
        let column = |index: usize| &self.columns[index * height..][..height];
        self.pivots.clear();
        self.rows.clear();
        self.rows.resize((gaps.len() + 1) * width, 0);
        for (number, &gap) in gaps.iter().enumerate() {
            let (basis, rest) = self.rows.split_at_mut(number * width);
            let row = &mut rest[..width];
            row[..height].copy_from_slice(column(gap));
            row[height + number / 64] = 1 << (number % 64);
            reduce(row, basis, &self.pivots);
            let Some(limb) = row[..height].iter().position(|&limb| limb != 0) else { return false };
            self.pivots.push(Pivot { limb, bit: row[limb].trailing_zeros() });
        }

        let (basis, rest) = self.rows.split_at_mut(gaps.len() * width);
        let row = &mut rest[..width];
        row[..height].copy_from_slice(&self.constant);
        for index in words.ones_in(start..start + self.n) {
            add(&mut row[..height], column(index), u64::MAX);
        }
        reduce(row, basis, &self.pivots);
        let (left_over, filling) = row.split_at(height);
        if left_over.iter().any(|&limb| limb != 0) {
            return false;
        }
        for (number, gap) in gaps.iter().enumerate() {
            words.set(start + gap, filling[number / 64] >> (number % 64) & 1 == 1);
        }
        true
    }
}
