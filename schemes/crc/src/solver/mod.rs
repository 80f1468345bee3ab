//! Finding an unknown CRC from sample frames, by algebra and not by search.
//!
//! Read as a polynomial, a frame with k data bits is init·x^k + xorout modulo the generator. So sums
//! of frames in which those two terms cancel are multiples of the generator, and their greatest
//! common divisor is the generator times a small cofactor. Init then follows from a linear system.

mod constants;
mod generator;
mod whole_frames;

use bitbench_algebra::Poly;
use bitbench_bits::{Bits, sorting};
use bitbench_registry::{Depth, Sample, Samples, Solution};
use constants::Fitted;
pub(crate) use whole_frames::solve;

use crate::{Model, catalogue};

const MAX_WIDTH: usize = 64;

/// Euclid's algorithm is quadratic, so frames with more bits than this are left out.
const MAX_FRAME_BITS: usize = 1 << 15;

/// Which of a CRC's input and output are reflected, and the bits that it costs to choose that.
#[derive(Clone, Copy)]
struct Reflection {
    refin: bool,
    refout: bool,
    cost: f64,
}

const ALIKE: [Reflection; 2] = [
    Reflection { refin: false, refout: false, cost: 1.1 },
    Reflection { refin: true, refout: true, cost: 1.1 },
];

const CROSSED: [Reflection; 2] = [
    Reflection { refin: false, refout: true, cost: 5.0 },
    Reflection { refin: true, refout: false, cost: 5.0 },
];

/// The frames under one guess at the reflections, shortest first.
struct Frames<'a> {
    width: usize,
    reflection: Reflection,
    samples: &'a [&'a Sample],
    /// How many of them may be damaged.
    misfits: usize,
}

impl Frames<'_> {
    /// The bits of data in the frame at `index`.
    fn len_of(&self, index: usize) -> usize {
        self.samples[index].input.len()
    }

    /// The data and then the check, each in the order of the register.
    fn polynomial(&self, input: &Bits, check: u128) -> Poly {
        let mut bits = input.clone();
        if self.reflection.refin {
            bits.edit_bytes(reflect_bytes);
        }
        let reflected = check.reverse_bits() >> (128 - self.width);
        bits.push_value(if self.reflection.refout { reflected } else { check } as u64, self.width);
        Poly::from_bits(&bits)
    }

    fn frame(&self, index: usize) -> Poly {
        self.polynomial(&self.samples[index].input, self.samples[index].check)
    }
}

fn reflect_bytes(bytes: &mut [u8]) {
    for byte in bytes {
        *byte = byte.reverse_bits();
    }
}

/// The CRCs that give the checks of `samples`.
pub(crate) fn fit(samples: &Samples) -> Vec<Solution> {
    let mut usable: Vec<&Sample> =
        samples.frames.iter().filter(|sample| sample.input.len() <= MAX_FRAME_BITS).collect();
    if samples.width > MAX_WIDTH || usable.len() < 2 || has_constant_byte(&usable, samples.width) {
        return Vec::new();
    }
    sorting::sort_by_key(&mut usable, |sample| sample.input.len());
    let is_whole_bytes = usable.iter().all(|sample| sample.input.len().is_multiple_of(8));
    let crossed = if samples.depth == Depth::Thorough { &CROSSED[..] } else { &[] };

    let mut solutions = Vec::new();
    for &reflection in ALIKE.iter().chain(crossed) {
        if reflection.refin && !is_whole_bytes {
            continue;
        }
        let misfits = samples.misfits;
        let frames = Frames { width: samples.width, reflection, samples: &usable, misfits };
        for generator in generator::candidates(&frames) {
            solutions.extend(with_generator(&frames, &generator));
        }
    }
    solutions
}

/// Whether a whole byte of the check is the same in many frames, which is not how a CRC behaves.
fn has_constant_byte(samples: &[&Sample], width: usize) -> bool {
    const MANY: usize = 6;
    let changing = samples.iter().fold(0, |bits, sample| bits | (sample.check ^ samples[0].check));
    samples.len() >= MANY && (0..width / 8).any(|byte| (changing >> (8 * byte)) as u8 == 0)
}

/// The CRCs with this `generator` that fit the frames.
fn with_generator(frames: &Frames, generator: &Poly) -> Vec<Solution> {
    let Reflection { refin, refout, cost } = frames.reflection;
    let poly = (generator + &Poly::monomial(frames.width)).to_u128();
    let Some(division) = poly.and_then(|poly| Model::new(frames.width, poly).ok()) else {
        return Vec::new();
    };
    let solution = |Fitted { model, notes }| {
        let fitted_bits = cost + polynomial_cost(&model) + constants::cost(&model);
        Solution::new(format!("crc:{model}"), fitted_bits, notes)
    };
    constants::fit(frames, division.reflected(refin, refout)).into_iter().map(solution).collect()
}

/// The cost of the polynomial in bits. One says whether the catalogue has it. The rest pick it from
/// the catalogue, or from all that have the term 1.
fn polynomial_cost(model: &Model) -> f64 {
    let listed = catalogue::polynomials(model.width);
    if listed.contains(&model.poly) {
        1.0 + (listed.len() as f64).log2()
    } else {
        model.width as f64
    }
}
