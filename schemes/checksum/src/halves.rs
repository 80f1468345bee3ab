//! The kernel of the Internet checksum: 16-bit words, added two to a lane.

use bitbench_lanes::dispatch_256;
use fearless_simd::prelude::*;
use fearless_simd::{Level, u8x32, u32x8};

/// No lane can overflow within this many bytes.
pub(crate) const MAX_BYTES: usize = 1 << 20;

/// The bytes in a vector.
const VECTOR: usize = 32;

/// The vectors that are summed apart, so that no addition waits for the last.
const CHAINS: usize = 4;

/// A number that equals the sum of the big-endian words of `bytes` modulo 65535, and is zero only
/// if they all are.
pub(crate) fn sum(bytes: &[u8]) -> u64 {
    sum_with(Level::new(), bytes)
}

fn sum_with(level: Level, bytes: &[u8]) -> u64 {
    let (blocks, rest) = bytes.as_chunks();
    let native = dispatch_256!(level, simd => sum_of_native_words(simd, blocks));
    // Modulo 65535, multiplying by 256 swaps the two bytes of each word.
    let of_blocks = if cfg!(target_endian = "little") { native * 256 } else { native };
    let of_rest: u64 =
        rest.iter().enumerate().map(|(at, &byte)| u64::from(byte) << (8 * (1 - at % 2))).sum();
    of_blocks + of_rest
}

/// The sum of the words of `blocks`, in the processor's own order of bytes.
#[inline(always)]
fn sum_of_native_words<S: Simd>(simd: S, blocks: &[[u8; CHAINS * VECTOR]]) -> u64 {
    // The low halves are not added apart: they are what the wrapping sum has beyond the high ones.
    let mut wrapped = [u32x8::splat(simd, 0); CHAINS];
    let mut highs = wrapped;
    for block in blocks {
        for (chain, bytes) in block.as_chunks::<VECTOR>().0.iter().enumerate() {
            let pairs: u32x8<S> = u8x32::load_array_ref(simd, bytes).bitcast();
            wrapped[chain] += pairs;
            highs[chain] += pairs >> 16;
        }
    }
    let mut sum = 0;
    for chain in 0..CHAINS {
        let lows = wrapped[chain] - (highs[chain] << 16);
        let (first, second) = lows.widening_add(highs[chain]);
        sum += (first + second).reduce_sum();
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_level_agrees_with_the_plain_sum() {
        for (len, spread) in [(0, 1), (127, 77), (1001, 151), (MAX_BYTES, 0)] {
            let bytes: Vec<u8> = (0..len).map(|at| !(at * spread) as u8).collect();
            let plain: u64 = bytes
                .chunks(2)
                .map(|word| u64::from(word[0]) << 8 | u64::from(*word.get(1).unwrap_or(&0)))
                .sum();
            for level in bitbench_lanes::levels() {
                assert_eq!(sum_with(level, &bytes) % 65535, plain % 65535, "{level:?}");
            }
        }
    }
}
