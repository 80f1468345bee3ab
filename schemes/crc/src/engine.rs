//! Feeding whole bytes to the register: by table, or by carry-less multiplication where they are many.

use std::sync::OnceLock;

use bitbench_algebra::byte_table;
use crc_fast::CrcParams;

use crate::Model;
use crate::model::MAX_WIDTH;

/// From this many bytes on, a vector crate is worth its set-up. `crc-fast` also keeps every
/// polynomial that it has seen for good, so short trials must stay away from it.
const MANY_BYTES: usize = 256;

const ETHERNET: (usize, u128) = (32, 0x04c1_1db7);

/// Whether `crc32fast` is at least as fast as `crc-fast` on its one polynomial.
///
/// On x86 that takes VPCLMULQDQ, which `crc32fast` uses with AVX2 too, and `crc-fast` only with
/// AVX-512. Without it, both multiply 128 bits at a time. `crc-fast` then has eight products
/// under way where `crc32fast` has four, which makes it the faster on Skylake.
fn is_crc32fast_faster() -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return is_x86_feature_detected!("vpclmulqdq");
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    true
}

/// Advances the register of one polynomial. The register is never reflected outside this file.
pub(crate) struct Engine {
    model: Model,
    /// Whether each byte enters lowest bit first.
    is_reflected: bool,
    /// What a byte that leaves the register feeds back, at the top of 128 bits.
    table: OnceLock<Box<[u128; 256]>>,
    vector: OnceLock<Option<CrcParams>>,
}

impl Engine {
    pub(crate) fn new(model: Model, is_reflected: bool) -> Self {
        Self { model, is_reflected, table: OnceLock::new(), vector: OnceLock::new() }
    }

    pub(crate) fn feed(&self, register: u128, bytes: &[u8]) -> u128 {
        if bytes.len() >= MANY_BYTES
            && let Some(register) = self.by_vector(register, bytes)
        {
            return register;
        }
        self.by_table(register, bytes)
    }

    /// Sarwate's method: eight clocks feed back what depends only on the byte that leaves, XORed
    /// with the one that enters. So a byte costs one look-up.
    fn by_table(&self, register: u128, bytes: &[u8]) -> u128 {
        let spare = MAX_WIDTH - self.model.width;
        let table = self.table.get_or_init(|| self.make_table());
        let mut register = register << spare;
        for &byte in bytes {
            let entering = if self.is_reflected { byte.reverse_bits() } else { byte };
            let leaving = (register >> (MAX_WIDTH - 8)) as u8;
            register = register << 8 ^ table[usize::from(leaving ^ entering)];
        }
        register >> spare
    }

    fn make_table(&self) -> Box<[u128; 256]> {
        let feedback_of = |bit: usize| {
            // The 1 enters an empty register, and the lower bits of its byte follow as 0s.
            let mut register = self.model.clock(0, true);
            for _ in 0..bit {
                register = self.model.clock(register, false);
            }
            register << (MAX_WIDTH - self.model.width)
        };
        Box::new(byte_table(feedback_of))
    }

    /// By a crate that folds with carry-less multiplication, if one takes this polynomial.
    fn by_vector(&self, register: u128, bytes: &[u8]) -> Option<u128> {
        let Model { width, poly, .. } = self.model;
        if self.is_reflected && (width, poly) == ETHERNET && is_crc32fast_faster() {
            let mut hasher =
                crc32fast::Hasher::new_with_initial(!(self.model.reflect(register) as u32));
            hasher.update(bytes);
            return Some(self.model.reflect((!hasher.finalize()).into()));
        }
        let mut params = (*self.vector.get_or_init(|| self.vector_params()))?;
        let spare = usize::from(params.width) - width;
        let start =
            if self.is_reflected { self.model.reflect(register) } else { register << spare };
        params.init_algorithm = start as u64;
        let register = crc_fast::checksum_with_params(params, bytes).into();
        Some(if self.is_reflected { self.model.reflect(register) } else { register >> spare })
    }

    fn vector_params(&self) -> Option<CrcParams> {
        // `crc-fast` has three widths. Multiplying by a power of x takes any narrower CRC to one.
        let scaled = self.model.width.next_power_of_two().max(32);
        let poly = self.model.poly << (scaled - self.model.width);
        // It gives wrong answers for a reflected 64-bit polynomial that has no term 1.
        let is_unsound = scaled == 64 && self.is_reflected && poly & 1 == 0;
        if scaled > 64 || is_unsound {
            return None;
        }
        Some(CrcParams::new("", scaled as u8, poly as u64, 0, self.is_reflected, 0, 0))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(bitbench_seeded::cases(2000))]

        #[test]
        fn every_path_equals_the_shift_register(
            width in prop_oneof![1..=128usize, Just(32), Just(64)],
            poly: u128,
            start: u128,
            is_reflected: bool,
            bytes in prop::collection::vec(any::<u8>(), 200..600),
        ) {
            let poly = if width == 32 && poly.is_multiple_of(3) {
                ETHERNET.1
            } else {
                poly >> (128 - width)
            };
            let model = Model::new(width, poly).unwrap();
            let bits = bytes.iter().flat_map(|byte| {
                (0..8).map(move |bit| byte >> if is_reflected { bit } else { 7 - bit } & 1 == 1)
            });
            let expected =
                bits.fold(start & model.mask(), |register, bit| model.clock(register, bit));
            prop_assert_eq!(
                Engine::new(model, is_reflected).feed(start & model.mask(), &bytes),
                expected
            );
        }
    }
}
