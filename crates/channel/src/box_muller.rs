//! Normal noise in vectors, by the method of Box and Muller.
//!
//! A radius √(−2 ln u) and a uniform angle give two independent normal numbers. With polynomials
//! for the logarithm, the sine and the cosine there is no branch and no table, so all lanes do the
//! same. Every operation is one that IEEE 754 rounds exactly, so all processors give the same bits.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2};

use bitbench_bits::{Bits, Received};
use bitbench_lanes::dispatch;
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x16, mask32x16, u8x32, u32x16};

use crate::Random;

const LANES: usize = 16;

/// The values of one draw: a pair for each lane.
const BLOCK: usize = 2 * LANES;

/// The draws that go through each stage together. One draw is a long chain of operations that wait
/// for each other, and short loops let the processor overlap many.
const DRAWS: usize = 8;

/// The vectors of values that those draws give, and the bytes that have a bit for each value.
const ROWS: usize = DRAWS * BLOCK / LANES;
const BYTES: usize = DRAWS * BLOCK / 8;

const SIGN: u32 = 1 << 31;
const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;

/// 2⁻³¹, which takes the range of an `i32` to ±1.
const PER_UNIT: f32 = 1.0 / SIGN as f32;

/// The cubics in x² whose greatest error up to π/2 is least: 7·10⁻⁶ for the cosine, 6·10⁻⁷ for the
/// sine.
const COSINE: [f32; 4] = [0.999_993_3, -0.499_912_44, 0.041_487_757, -0.001_271_211_5];
const SINE_OVER_X: [f32; 4] = [0.999_996_6, -0.166_648_28, 0.008_306_325, -0.000_183_636_53];

/// ln((1 + x) / (1 − x)) / x as a polynomial in x². It is right to 3·10⁻⁷ while the quotient is
/// within a factor of √2 of 1.
const LOG_RATIO_OVER_X: [f32; 3] = [2.000_000_2, 0.666_521_9, 0.412_974_27];

/// Horner's rule.
#[inline(always)]
fn series<S: Simd, const TERMS: usize>(terms: &[f32; TERMS], square: f32x16<S>) -> f32x16<S> {
    let mut sum = f32x16::splat(square.token(), terms[TERMS - 1]);
    for index in (0..TERMS - 1).rev() {
        sum = sum * square + terms[index];
    }
    sum
}

/// Each of `words` as a number with a sign.
#[inline(always)]
fn float<S: Simd>(words: u32x16<S>) -> f32x16<S> {
    words.cast_signed().to_float()
}

/// A positive number as 2ᵉ·(1 + x) / (1 − x), with the quotient from √½ to √2.
#[derive(Clone, Copy)]
struct Reduced<S: Simd> {
    exponent: f32x16<S>,
    x: f32x16<S>,
}

impl<S: Simd> Reduced<S> {
    /// The `number` must be a normal `f32`.
    #[inline(always)]
    fn of(number: f32x16<S>) -> Self {
        let bits = number.to_bits();
        let exponent =
            ((bits - FRAC_1_SQRT_2.to_bits()).cast_signed() >> MANTISSA_BITS).cast_unsigned();
        let mantissa = f32x16::from_bits(bits - (exponent << MANTISSA_BITS));
        Self { exponent: float(exponent), x: (mantissa - 1.0) / (mantissa + 1.0) }
    }

    /// The radius for this uniform number, in noise of this standard `deviation`.
    #[inline(always)]
    fn radius(self, deviation: f32) -> f32x16<S> {
        let log = self.exponent * LN_2 + self.x * series(&LOG_RATIO_OVER_X, self.x * self.x);
        (log * (-2.0 * deviation * deviation)).sqrt()
    }
}

/// The 64 random bits of a point in each lane.
#[derive(Clone, Copy)]
struct Point<S: Simd> {
    first: u32x16<S>,
    second: u32x16<S>,
}

impl<S: Simd> Point<S> {
    /// 39 of the bits give the uniform number for the radius, which so reaches 7.4 σ.
    #[inline(always)]
    fn uniform(self) -> Reduced<S> {
        let fraction = (float(self.second & 0xff) + 0.5) * (1.0 / 256.0);
        Reduced::of((float(self.first & !SIGN) + fraction) * PER_UNIT)
    }

    /// The other 25 give the cosine and the sine of the angle.
    #[inline(always)]
    fn direction(self) -> [f32x16<S>; 2] {
        // The angle covers the right half of the circle, and one more bit mirrors it.
        let angle = float(self.second & !0xff | 0x80) * (PER_UNIT * FRAC_PI_2);
        let cosine = series(&COSINE, angle * angle);
        let sine = angle * series(&SINE_OVER_X, angle * angle);
        [f32x16::from_bits(cosine.to_bits() ^ self.first & SIGN), sine]
    }
}

/// The next word of xoshiro128++ in each lane.
#[inline(always)]
fn word<S: Simd>([a, b, c, d]: &mut [u32x16<S>; 4]) -> u32x16<S> {
    let sum = *a + *d;
    let word = (sum << 7 | sum >> 25) + *a;
    let shifted = *b << 9;
    *c ^= *a;
    *d ^= *b;
    *b ^= *c;
    *a ^= *d;
    *c ^= shifted;
    *d = *d << 11 | *d >> 21;
    word
}

/// A generator in each lane.
#[derive(Clone, Debug)]
pub(crate) struct BoxMuller {
    seeds: [[u32; LANES]; 4],
}

impl BoxMuller {
    pub(crate) fn new(random: &mut Random) -> Self {
        let mut seeds = [[0; LANES]; 4];
        seeds.as_flattened_mut().fill_with(|| random.word() as u32);
        Self { seeds }
    }

    #[inline(always)]
    fn state<S: Simd>(&self, simd: S) -> [u32x16<S>; 4] {
        self.seeds.map(|words| u32x16::load_array(simd, words))
    }

    /// Replaces `received` with +1 for each 0 of `sent` and −1 for each 1, plus noise.
    pub(crate) fn add_noise(
        self,
        level: Level,
        sent: &Bits,
        deviation: f32,
        received: &mut Received,
    ) {
        dispatch!(level, simd => received.reset_soft_with_signs(
            #[inline(always)]
            |values, signs| {
                let mut stages = Stages::new(self.state(simd), deviation);
                let (whole, rest) = sent.as_bytes().as_chunks();
                let mut last = [0; BYTES];
                last[..rest.len()].copy_from_slice(rest);
                for index in 0..=whole.len() {
                    stages.draw();
                    let bytes = whole.get(index).unwrap_or(&last);
                    signs.extend_bytes(&stages.transmit(bytes));
                    values.extend_from_slice(stages.noisy.as_flattened());
                }
                values.truncate(sent.len());
                signs.resize(sent.len());
            }
        ));
    }
}

/// The generators, and what each stage has made of the draws in hand.
struct Stages<S: Simd> {
    state: [u32x16<S>; 4],
    deviation: f32,
    points: [Point<S>; DRAWS],
    uniforms: [Reduced<S>; DRAWS],
    radii: [f32x16<S>; DRAWS],
    noisy: [[f32; LANES]; ROWS],
}

impl<S: Simd> Stages<S> {
    #[inline(always)]
    fn new(state: [u32x16<S>; 4], deviation: f32) -> Self {
        let zero = f32x16::splat(state[0].token(), 0.0);
        Self {
            state,
            deviation,
            points: [Point { first: state[0], second: state[0] }; DRAWS],
            uniforms: [Reduced { exponent: zero, x: zero }; DRAWS],
            radii: [zero; DRAWS],
            noisy: [[0.0; LANES]; ROWS],
        }
    }

    /// Draws the next points, and works out their radii.
    #[inline(always)]
    fn draw(&mut self) {
        let mut state = self.state;
        for point in &mut self.points {
            *point = Point { first: word(&mut state), second: word(&mut state) };
        }
        self.state = state;
        for (uniform, point) in self.uniforms.iter_mut().zip(&self.points) {
            *uniform = point.uniform();
        }
        for (radius, uniform) in self.radii.iter_mut().zip(&self.uniforms) {
            *radius = uniform.radius(self.deviation);
        }
    }

    /// Sets `noisy` to what arrives of the bits in `bytes`, and returns the bits that their signs
    /// spell.
    #[inline(always)]
    fn transmit(&mut self, bytes: &[u8; BYTES]) -> [u8; BYTES] {
        let simd = self.state[0].token();
        // A mask has the first lane lowest, and a string of bits has it highest.
        let sent = u8x32::load_array_ref(simd, bytes).reverse_bits().to_array();
        let (sent, _) = sent.as_chunks();
        let one = f32x16::splat(simd, 1.0);
        for draw in 0..DRAWS {
            let parts = self.points[draw].direction();
            for (row, part) in [(2 * draw, parts[0]), (2 * draw + 1, parts[1])] {
                let is_one = mask32x16::from_bitmask(simd, u16::from_le_bytes(sent[row]).into());
                let values = is_one.select(-one, one) + self.radii[draw] * part;
                values.store_array(&mut self.noisy[row]);
            }
        }
        let mut signs = [0; BYTES];
        for (signs, values) in signs.as_chunks_mut().0.iter_mut().zip(&self.noisy) {
            let is_negative = f32x16::load_array_ref(simd, values).simd_lt(0.0);
            *signs = (is_negative.to_bitmask() as u16).to_le_bytes();
        }
        u8x32::load_array(simd, signs).reverse_bits().to_array()
    }
}

#[cfg(test)]
mod tests {
    use rand_xoshiro::Xoshiro128PlusPlus;
    use rand_xoshiro::rand_core::{Rng, SeedableRng};

    use super::*;
    use crate::gaussian::upper_tail;

    fn normal_pair(first: u32, second: u32) -> [f32; 2] {
        dispatch!(Level::new(), simd => {
            let point = Point { first: u32x16::splat(simd, first), second: u32x16::splat(simd, second) };
            point.direction().map(|part| (point.uniform().radius(1.0) * part)[0])
        })
    }

    #[test]
    fn a_lane_is_the_published_generator() {
        let ours = BoxMuller::new(&mut Random::new(1, 0));
        let seed = ours.seeds.map(|words| words[5].to_le_bytes());
        let mut theirs = Xoshiro128PlusPlus::from_seed(seed.as_flattened().try_into().unwrap());
        dispatch!(Level::new(), simd => {
            let mut state = ours.state(simd);
            for _ in 0..100 {
                assert_eq!(word(&mut state)[5], theirs.next_u32());
            }
        });
    }

    #[test]
    fn the_polynomials_agree_with_the_exact_functions() {
        let mut random = Random::new(2, 0);
        for shift in (0..=32).cycle().take(10_000) {
            let first = (random.word() >> 33 >> shift) as u32;
            let second = random.word() as u32;
            let uniform =
                (f64::from(first) + (f64::from(second % 256) + 0.5) / 256.0) / 2f64.powi(31);
            let radius = (-2.0 * uniform.ln()).sqrt();
            let angle = f64::from(second.cast_signed()) / 2f64.powi(32) * std::f64::consts::PI;
            let exact = [radius * angle.cos(), radius * angle.sin()];
            for (ours, exact) in normal_pair(first, second).into_iter().zip(exact) {
                assert!(
                    (f64::from(ours) - exact).abs() < 1e-5 * (1.0 + radius),
                    "{ours} for {exact}"
                );
            }
        }
        assert_eq!(normal_pair(u32::MAX, u32::MAX), [0.0, 0.0]);
    }

    #[test]
    fn all_levels_give_the_same_bits() {
        let mut random = Random::new(3, 0);
        let sent = random.bits(10_007);
        let noise = BoxMuller::new(&mut random);
        let mut all = Vec::new();
        for level in bitbench_lanes::levels() {
            let mut received = Received::default();
            noise.clone().add_noise(level, &sent, 0.1, &mut received);
            all.push(received);
        }
        assert!(all.iter().all(|received| *received == all[0]));
        assert_eq!(*all[0].bits(), sent);

        let mut noisy = Received::default();
        noise.add_noise(Level::new(), &sent, 2.0, &mut noisy);
        assert_eq!(noisy, Received::from_soft(noisy.soft().unwrap().to_vec()));
    }

    #[test]
    fn the_tails_are_normal_and_the_values_uncorrelated() {
        const VALUES: usize = 1 << 20;
        let mut received = Received::default();
        BoxMuller::new(&mut Random::new(1, 0)).add_noise(
            Level::new(),
            &Bits::zeros(VALUES),
            1.0,
            &mut received,
        );
        let values = received.soft().unwrap();
        let noise: Vec<f64> = values.iter().map(|&value| f64::from(value) - 1.0).collect();
        for x in [0.0, 1.0, 2.0, 3.0, 4.0] {
            let expected = upper_tail(x) * VALUES as f64;
            for sign in [1.0, -1.0] {
                let seen = noise.iter().filter(|&&sample| sign * sample > x).count() as f64;
                assert!((seen - expected).abs() < 4.0 * expected.sqrt(), "{seen} beyond {x}");
            }
        }
        // The next lane, the other of a pair, and the next draw.
        for lag in [1, LANES, BLOCK] {
            let sum: f64 = noise.iter().zip(&noise[lag..]).map(|(one, other)| one * other).sum();
            assert!(sum.abs() < 4.0 * (VALUES as f64).sqrt(), "{sum} at a lag of {lag}");
        }
    }
}
