//! Successive-cancellation list decoding, with a frame in each lane.
//!
//! All lanes have equally many paths at each step, but keep different ones. So nothing is moved
//! when paths fork. A block reports their [`Lineage`], by which the block above picks each lane's
//! values when it next reads them. A list of L paths so costs up to L²·n·m steps, for sixteen
//! frames.

use bitbench_lanes::{LANES, Row, Vector, lanes_of, mask_of, vectorize, with_token};
use fearless_simd::prelude::*;
use fearless_simd::{Level, i32x16, u32x16};

use super::extract_message;
use super::paths::{Lineage, Paths};
use super::rules::{Channel, f, g, g_of_block};
use crate::Construction;
use crate::construction::add_stage;
use crate::decoder::{Ending, Finisher, by_metric, winner};

/// Whether the paths of any lane took new numbers within a block.
#[derive(Clone, Copy, PartialEq, Eq)]
enum PathOrder {
    Kept,
    /// The block's lineage says how.
    Changed,
}

/// Room for the two halves of a block, which are decided in turn.
struct Stage {
    /// The LLRs of one half, path after path.
    llrs: Vec<Row>,
    upper_lineage: Lineage,
    lower_lineage: Lineage,
}

/// Some wires, and their LLRs on each path.
#[derive(Clone, Copy)]
struct Block<'a> {
    start: usize,
    len: usize,
    llrs: &'a [Row],
}

impl<'a> Block<'a> {
    #[inline(always)]
    fn of_path(self, path: usize) -> &'a [Row] {
        &self.llrs[path * self.len..][..self.len]
    }
}

/// A parent of one path, in some lanes.
struct Source {
    /// All 1s in those lanes, and 0 in the others.
    mask: [i32; LANES],
    /// Where its LLRs start in a block.
    first: usize,
}

/// The paths and their bits.
struct Search {
    paths: Paths,
    n: usize,
    /// The word of each path. A block's bits are those of the paths as they were at its end.
    words: Vec<u16>,
    spare: Vec<u16>,
    /// Room for the parents of one path.
    sources: Vec<Source>,
}

/// The answer for the frame in one lane.
pub(super) struct Verdict<'a> {
    /// The free bits, in that lane of each.
    pub(super) message: &'a [u16],
    pub(super) ending: Ending,
}

pub(super) struct List {
    search: Search,
    /// From the largest blocks down.
    stages: Vec<Stage>,
    /// For each path at the end, its free bits, and the lanes in which they fail the CRC.
    messages: Vec<Vec<u16>>,
    failing: Vec<u16>,
}

impl List {
    /// Buffers for up to `capacity` paths.
    pub(super) fn new(construction: &Construction, capacity: usize) -> Self {
        let n = construction.word_len();
        let buffers = |stage: usize| Stage {
            llrs: vec![Row::default(); capacity << stage],
            upper_lineage: Lineage::default(),
            lower_lineage: Lineage::default(),
        };
        let words = vec![0; capacity * n];
        Self {
            search: Search {
                paths: Paths::default(),
                n,
                spare: words.clone(),
                words,
                sources: Vec::new(),
            },
            stages: (0..construction.stages()).rev().map(buffers).collect(),
            messages: vec![Vec::new(); capacity],
            failing: Vec::new(),
        }
    }

    /// Decodes `channel` with at most `size` paths.
    pub(super) fn run(
        &mut self,
        level: Level,
        construction: &Construction,
        channel: &Channel,
        size: usize,
    ) {
        let search = &mut self.search;
        search.paths.reset(size);
        let whole = Block { start: 0, len: search.n, llrs: &channel.0 };
        let mut lineage = Lineage::default();
        with_token!(level, simd => {
            search.decide(simd, construction, whole, &mut self.stages, &mut lineage);
        });

        self.failing.clear();
        let words = search.words.chunks_exact_mut(search.n).take(search.paths.count());
        for (word, message) in words.zip(&mut self.messages) {
            self.failing.push(extract_message(level, construction, word, message));
        }
    }

    pub(super) fn verdict(&self, construction: &Construction, lane: usize) -> Verdict<'_> {
        let paths = &self.search.paths;
        let finisher = |path: usize| Finisher {
            metric: paths.metric(path, lane),
            inputs: &self.messages[path][..],
            passes: self.failing[path] >> lane & 1 == 0,
        };
        let ranked = by_metric((0..paths.count()).map(|path| paths.metric(path, lane)).collect());
        let is_unvouched_guess = paths.has_guessed(lane) && construction.crc.is_none();
        let (message, ending) = winner(ranked.map(finisher), is_unvouched_guess);
        Verdict { message, ending }
    }
}

impl Search {
    /// Decides a `block`. If that changes the paths' numbers, it sets their `lineage`.
    fn decide<S: Simd>(
        &mut self,
        simd: S,
        construction: &Construction,
        block: Block,
        stages: &mut [Stage],
        lineage: &mut Lineage,
    ) -> PathOrder {
        // A recursive function is not inlined, so it must enable the vector instructions itself.
        vectorize!(simd, {
            if construction.free_among(block.start..block.start + block.len).is_empty() {
                self.freeze(simd, block);
                return PathOrder::Kept;
            }
            let [stage, below @ ..] = stages else { return self.fork(simd, block, lineage) };
            let Stage { llrs, upper_lineage, lower_lineage } = stage;
            let len = block.len / 2;

            for (path, output) in llrs.chunks_exact_mut(len).take(self.paths.count()).enumerate() {
                f(simd, block.of_path(path), output);
            }
            let half = Block { start: block.start, len, llrs };
            let upper = self.decide(simd, construction, half, below, upper_lineage);

            let parents = if upper == PathOrder::Changed { Some(&*upper_lineage) } else { None };
            self.descend_lower(simd, block, parents, llrs);
            let half = Block { start: block.start + len, len, llrs };
            let lower = self.decide(simd, construction, half, below, lower_lineage);

            if lower == PathOrder::Changed {
                self.inherit_bits(block.start, len, lower_lineage);
            }
            for word in self.words.chunks_exact_mut(self.n).take(self.paths.count()) {
                add_stage(&mut word[block.start..][..block.len], len);
            }
            match (upper, lower) {
                (PathOrder::Kept, PathOrder::Kept) => return PathOrder::Kept,
                (PathOrder::Changed, PathOrder::Kept) => std::mem::swap(lineage, upper_lineage),
                (PathOrder::Kept, PathOrder::Changed) => std::mem::swap(lineage, lower_lineage),
                (PathOrder::Changed, PathOrder::Changed) => {
                    lineage.compose(upper_lineage, lower_lineage)
                }
            }
            PathOrder::Changed
        })
    }

    #[inline(always)]
    fn freeze<S: Simd>(&mut self, simd: S, block: Block) {
        for (path, word) in self.words.chunks_exact_mut(self.n).take(self.paths.count()).enumerate()
        {
            self.paths.add_penalty_for_zeros(simd, path, block.of_path(path));
            word[block.start..][..block.len].fill(0);
        }
    }

    #[inline(always)]
    fn fork<S: Simd>(&mut self, simd: S, wire: Block, lineage: &mut Lineage) -> PathOrder {
        let llrs = &wire.llrs[..self.paths.count()];
        let bits = self.words.chunks_exact_mut(self.n).map(|word| &mut word[wire.start]);
        if self.paths.all_follow(simd, llrs) {
            for (bit, llr) in bits.zip(llrs) {
                *bit = lanes_of(llr.load(simd).simd_lt(0.0));
            }
            return PathOrder::Kept;
        }
        self.paths.fork(simd, llrs, bits, lineage);
        PathOrder::Changed
    }

    /// Works out the LLRs of the lower half of `block`, whose own are those of the `parents`.
    #[inline(always)]
    fn descend_lower<S: Simd>(
        &mut self,
        simd: S,
        block: Block,
        parents: Option<&Lineage>,
        llrs: &mut [Row],
    ) {
        let len = block.len / 2;
        let words = self.words.chunks_exact(self.n).take(self.paths.count());
        for (path, (word, output)) in words.zip(llrs.chunks_exact_mut(len)).enumerate() {
            let known = &word[block.start..][..len];
            let Some(lineage) = parents else {
                g_of_block(simd, block.of_path(path), known, output);
                continue;
            };
            self.sources.clear();
            for (parent, &lanes) in lineage.of(path).iter().enumerate() {
                if lanes != 0 {
                    let mask = mask_of(simd, lanes).to_vector().to_array();
                    self.sources.push(Source { mask, first: parent * block.len });
                }
            }
            for (wire, (output, &known)) in output.iter_mut().zip(known).enumerate() {
                let lowers = &block.llrs[len + wire..];
                let uppers = &block.llrs[wire..][..lowers.len()];
                let mut upper = u32x16::splat(simd, 0);
                let mut lower = upper;
                for source in &self.sources {
                    let mask = i32x16::load_array_ref(simd, &source.mask).cast_unsigned();
                    lower |= lowers[source.first].load(simd).to_bits() & mask;
                    upper |= uppers[source.first].load(simd).to_bits() & mask;
                }
                output.store(g(Vector::from_bits(upper), Vector::from_bits(lower), known));
            }
        }
    }

    /// Gives each path the `len` bits from `start` that its parent had.
    #[inline(always)]
    fn inherit_bits(&mut self, start: usize, len: usize, lineage: &Lineage) {
        let inherited = &mut self.spare[..self.paths.count() * len];
        inherited.fill(0);
        for (path, bits) in inherited.chunks_exact_mut(len).enumerate() {
            for (&lanes, word) in lineage.of(path).iter().zip(self.words.chunks_exact(self.n)) {
                for (bit, parents_bit) in bits.iter_mut().zip(&word[start..]) {
                    *bit |= parents_bit & lanes;
                }
            }
        }
        for (bits, word) in inherited.chunks_exact(len).zip(self.words.chunks_exact_mut(self.n)) {
            word[start..][..len].copy_from_slice(bits);
        }
    }
}
