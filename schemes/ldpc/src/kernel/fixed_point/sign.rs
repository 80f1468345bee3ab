//! Giving numbers the signs of others, in the fewest instructions that a processor has for it.

use bitbench_lanes::has_512_bits;
use fearless_simd::i16x32;
use fearless_simd::prelude::*;

/// `values`, negated in the lanes where `signs` is below 0.
#[inline(always)]
pub(super) fn times_sign<S: Simd>(values: i16x32<S>, signs: i16x32<S>) -> i16x32<S> {
    if const { has_512_bits::<S>() } {
        return signs.simd_lt(0).select(-values, values);
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = values.token().level().as_avx2() {
        let product = times_sign_in_avx2(avx2, values.to_array(), signs.to_array());
        return i16x32::load_array(values.token(), product);
    }
    let ones_if_negative = signs >> (i16::BITS - 1);
    (values ^ ones_if_negative) - ones_if_negative
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn times_sign_in_avx2(avx2: Avx2, values: [i16; 32], signs: [i16; 32]) -> [i16; 32] {
        use std::arch::x86_64::_mm256_sign_epi16;

        let values = i16x32::load_array(avx2, values).split();
        // The instruction gives 0 where a sign is 0, so no sign may be.
        let signs = (i16x32::load_array(avx2, signs) | 1).split();
        let low: fearless_simd::i16x16<_> =
            _mm256_sign_epi16(values.0.into(), signs.0.into()).simd_into(avx2);
        low.combine(_mm256_sign_epi16(values.1.into(), signs.1.into())).to_array()
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sign_of_zero_is_positive_on_every_level() {
        let signs: [i16; 32] = std::array::from_fn(|lane| [0, -1, 2, i16::MIN, i16::MAX][lane % 5]);
        let values: [i16; 32] = std::array::from_fn(|lane| 100 * lane as i16 - 1000);
        let expected = std::array::from_fn(|lane| match signs[lane] {
            ..0 => -values[lane],
            0.. => values[lane],
        });
        for level in bitbench_lanes::levels() {
            let product = bitbench_lanes::dispatch!(level, simd => {
                let values = i16x32::load_array(simd, values);
                times_sign(values, i16x32::load_array(simd, signs)).to_array()
            });
            assert_eq!(product, expected, "{level:?}");
        }
    }
}
