//! The solver for frames that end in their check, for callers that search no layouts themselves.

use bitbench_bits::{Bits, sorting};
use bitbench_registry::{CheckOrder, Sample, Samples, Solution};

use super::{MAX_WIDTH, fit};

/// The most leading bytes that are tried as not covered.
const MAX_SKIP: usize = 4;

/// The CRCs that fit all the `frames`, with as few bytes skipped as gives any.
pub(crate) fn solve(frames: &[Bits]) -> Vec<Solution> {
    let mut distinct: Vec<&Bits> = frames.iter().collect();
    sorting::sort(&mut distinct);
    distinct.dedup();
    let mut solutions = Vec::new();
    for skip in 0..=MAX_SKIP {
        for width in 1..=MAX_WIDTH {
            solutions.extend(solve_with(&distinct, skip, width, CheckOrder::HighByteFirst));
            if width > 8 && width.is_multiple_of(8) {
                solutions.extend(solve_with(&distinct, skip, width, CheckOrder::LowByteFirst));
            }
        }
        if !solutions.is_empty() {
            break;
        }
    }
    solutions
}

fn solve_with(frames: &[&Bits], skip: usize, width: usize, order: CheckOrder) -> Vec<Solution> {
    let mut samples = Vec::new();
    for frame in frames {
        if frame.len() <= 8 * skip + width {
            return Vec::new();
        }
        let end = frame.len() - width;
        let check = order.arrange(frame.value(end, width).into(), width);
        samples.push(Sample::new(frame.slice(8 * skip..end), check));
    }
    let mut solutions = fit(&Samples::new(width, &samples));
    for solution in &mut solutions {
        if width > 8 && width.is_multiple_of(8) {
            let is_little = order == CheckOrder::LowByteFirst;
            solution.scheme += if is_little { ",endian=little" } else { ",endian=big" };
        }
        if skip > 0 {
            solution.scheme += &format!(",skip={skip}");
        }
    }
    solutions
}
