//! Choosing the vector instructions at run time, from as few compiled copies as are worth having.

use fearless_simd::{Level, Simd};

/// The bytes in a vector of SSE2, and of AVX2.
const SSE_BYTES: usize = 16;
const AVX2_BYTES: usize = 32;

/// Runs an expression with the best vector instructions of a [`Level`]:
/// `dispatch!(level, simd => kernel(simd))`.
///
/// The expression is compiled once for each instruction set, together with every
/// `#[inline(always)]` function that it calls. So keep all but the hot loop outside it.
///
/// [`fearless_simd::dispatch`] makes four copies on x86-64. This macro makes three: for AVX-512,
/// AVX2 and SSE2. A processor with SSE4.2 and no AVX2 runs the copy for SSE2. Building with
/// `--cfg disable_dispatch_avx512` leaves out the first.
#[macro_export]
macro_rules! dispatch {
    ($level:expr, $simd:pat => $operation:expr) => {
        $crate::with_token!($level, token => {
            let $simd = token;
            $crate::vectorize!(token, $operation)
        })
    };
}

/// Like [`dispatch!`], for a kernel whose vectors have at most 256 bits. It gains nothing from
/// AVX-512, so no copy is compiled for that.
#[macro_export]
macro_rules! dispatch_256 {
    ($level:expr, $simd:pat => $operation:expr) => {
        $crate::with_token_256!($level, token => {
            let $simd = token;
            $crate::vectorize!(token, $operation)
        })
    };
}

/// Evaluates an expression with the token of the instruction set that [`dispatch!`] would choose,
/// and does not enable those instructions.
///
/// It serves to build a decoder that is generic over the token, and that enters its hot loops
/// through [`vectorize!`](crate::vectorize).
#[cfg(target_arch = "x86_64")]
#[macro_export]
macro_rules! with_token {
    ($level:expr, $simd:pat => $operation:expr) => {{
        let level: ::fearless_simd::Level = $level;
        if $crate::USES_AVX512
            && let Some(token) = level.as_avx512()
        {
            let $simd = token;
            $operation
        } else {
            $crate::with_token_256!(level, $simd => $operation)
        }
    }};
}

/// Evaluates an expression with the token of the instruction set that [`dispatch!`] would choose.
#[cfg(not(target_arch = "x86_64"))]
#[macro_export]
macro_rules! with_token {
    ($level:expr, $simd:pat => $operation:expr) => {
        ::fearless_simd::dispatch!($level, $simd => $operation)
    };
}

/// Like [`with_token!`], with the token that [`dispatch_256!`] would choose.
#[cfg(target_arch = "x86_64")]
#[macro_export]
macro_rules! with_token_256 {
    ($level:expr, $simd:pat => $operation:expr) => {
        if let Some(token) = ::fearless_simd::Level::as_avx2($level) {
            let $simd = token;
            $operation
        } else {
            let baseline = ::fearless_simd::Level::baseline();
            let $simd = baseline.as_sse2().expect("x86-64 includes SSE2");
            $operation
        }
    };
}

/// Like [`with_token!`], with the token that [`dispatch_256!`] would choose.
#[cfg(not(target_arch = "x86_64"))]
#[macro_export]
macro_rules! with_token_256 {
    ($level:expr, $simd:pat => $operation:expr) => {
        $crate::with_token!($level, $simd => $operation)
    };
}

/// Runs an expression with the vector instructions of a token: `vectorize!(simd, kernel(simd))`.
///
/// It does what [`Simd::vectorize`] does. But the function that holds the machine code is declared
/// where the macro stands, so a profile shows it under the caller's name, followed by `avx2` or
/// `avx512`.
#[cfg(target_arch = "x86_64")]
#[macro_export]
macro_rules! vectorize {
    ($simd:expr, $operation:expr) => {{
        ::fearless_simd::kernel!(
            #[inline(always)]
            fn avx512(token: Avx512, operation: impl FnOnce()) {
                operation();
            }
        );
        ::fearless_simd::kernel!(
            #[inline(always)]
            fn avx2(token: Avx2, operation: impl FnOnce()) {
                operation();
            }
        );
        #[inline(always)]
        fn enter<T: ::fearless_simd::Simd, R>(simd: T, operation: impl FnOnce() -> R) -> R {
            const PROVEN: &str = "a token proves its own instruction set";
            // The two functions above cannot be generic in their result.
            let mut result = None;
            // The `const` blocks keep the other branches from being compiled.
            if const { $crate::has_512_bits::<T>() } {
                let token = simd.level().as_avx512().expect(PROVEN);
                avx512(
                    token,
                    #[inline(always)]
                    || result = Some(operation()),
                );
            } else if const { $crate::is_worth_unrolling::<T>() } {
                let token = simd.level().as_avx2().expect(PROVEN);
                avx2(
                    token,
                    #[inline(always)]
                    || result = Some(operation()),
                );
            } else {
                result = Some(operation());
            }
            result.expect("the operation has run")
        }
        enter(
            $simd,
            #[inline(always)]
            || $operation,
        )
    }};
}

/// Runs an expression with the vector instructions of a token: `vectorize!(simd, kernel(simd))`.
#[cfg(not(target_arch = "x86_64"))]
#[macro_export]
macro_rules! vectorize {
    ($simd:expr, $operation:expr) => {
        ::fearless_simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            || $operation,
        )
    };
}

/// Whether [`dispatch!`] may choose AVX-512.
#[doc(hidden)]
pub const USES_AVX512: bool = !cfg!(disable_dispatch_avx512);

/// Whether the registers of the instruction set `S` have 512 bits, as those of AVX-512 do.
pub const fn has_512_bits<S: Simd>() -> bool {
    size_of::<S::u8s>() > AVX2_BYTES
}

/// Whether a kernel should compile unrolled special cases for the instruction set `S`.
///
/// It should not for SSE2, since few processors run that copy. Call this in a `const` block, so that
/// the unused branch is never instantiated.
pub const fn is_worth_unrolling<S: Simd>() -> bool {
    !cfg!(target_arch = "x86_64") || size_of::<S::u8s>() > SSE_BYTES
}

/// The instruction sets that this processor can run, for tests that compare them. The first is the
/// best.
pub fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![best, Level::baseline()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    levels.extend(best.as_avx2().map(Level::Avx2));
    levels.dedup_by_key(|level| std::mem::discriminant(level));
    levels
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The name of the instruction set, such as `Avx2`.
    fn name(level: Level) -> String {
        format!("{level:?}").chars().take_while(|&letter| letter != '(').collect()
    }

    #[test]
    fn each_tested_level_runs_its_own_copy_if_it_has_one() {
        for level in levels() {
            let own = name(level);
            let up_to_avx2 = match own.as_str() {
                "Avx512" => "Avx2",
                "Sse4_2" => "Sse2",
                other => other,
            };
            let widest = if own == "Avx512" && USES_AVX512 { "Avx512" } else { up_to_avx2 };
            assert_eq!(name(dispatch!(level, simd => simd.level())), widest);
            assert_eq!(name(dispatch_256!(level, simd => simd.level())), up_to_avx2);
        }
    }
}
