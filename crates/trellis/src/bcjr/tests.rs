//! Against weighing every path, and lanes against single frames.

use bitbench_bits::Bits;
use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::Register;

const MERGES: [Merge; 2] = [Merge::MaxLog, Merge::LogMap];

fn trellis() -> Trellis {
    Trellis::new(vec![Register::new(3, vec![0b1101, 0b1011]).with_feedback(0b1101)])
}

fn extrinsic(merge: Merge, values: &[[f32; 2]]) -> Vec<f32> {
    let observe =
        |&[data, parity]: &[f32; 2]| Observation { data: Lanes([data]), parity: Lanes([parity]) };
    let steps: Vec<Observation<1>> = values.iter().map(observe).collect();
    let mut extrinsic = vec![Lanes([0.0]); steps.len()];
    Bcjr::new(&trellis(), merge).run(&steps, &mut extrinsic);
    extrinsic.iter().map(|value| value.0[0]).collect()
}

/// The log-likelihood ratio of one of six data bits, from all 64 codewords.
fn by_every_path(merge: Merge, values: &[[f32; 2]], bit: usize) -> f64 {
    let trellis = trellis();
    let mut likelihoods = [0.0f64; 2];
    for data in (0..64).map(|value| Bits::from_value(value, 6)) {
        let mut logarithm = 0.0;
        for (&transition, [data, parity]) in trellis.walk(0, &data, 3).iter().zip(values) {
            let outputs = trellis.outputs()[transition as usize];
            logarithm -=
                f64::from(data * f32::from(outputs >> 1) + parity * f32::from(outputs & 1));
        }
        let likelihood = &mut likelihoods[usize::from(data.get(bit))];
        *likelihood = match merge {
            Merge::MaxLog => likelihood.max(logarithm.exp()),
            Merge::LogMap => *likelihood + logarithm.exp(),
        };
    }
    (likelihoods[0] / likelihoods[1]).ln()
}

proptest! {
    #![proptest_config(bitbench_seeded::cases(12))]

    #[test]
    fn it_weighs_every_path(values in vec([-4.0..4.0f32, -4.0..4.0f32], 9)) {
        for merge in MERGES {
            for (bit, extrinsic) in extrinsic(merge, &values)[..6].iter().enumerate() {
                let total = f64::from(values[bit][0] + extrinsic);
                prop_assert!((total - by_every_path(merge, &values, bit)).abs() < 1e-3);
            }
        }
    }

    #[test]
    fn each_lane_gets_the_bits_of_a_single_frame(
        frames in vec(vec([-9.0..9.0f32, -9.0..9.0f32], 70), 8),
    ) {
        let gather = |step: usize, bit: usize| {
            Lanes::<8>(std::array::from_fn(|lane| frames[lane][step][bit]))
        };
        let observe = |step| Observation { data: gather(step, 0), parity: gather(step, 1) };
        let steps: Vec<Observation<8>> = (0..70).map(observe).collect();
        for merge in MERGES {
            let mut decoder = Bcjr::new(&trellis(), merge);
            let mut together = vec![Lanes::splat(0.0); 70];
            decoder.run(&steps, &mut together);
            for (lane, frame) in frames.iter().enumerate() {
                let side_by_side: Vec<f32> = together.iter().map(|values| values.0[lane]).collect();
                prop_assert_eq!(side_by_side, extrinsic(merge, frame));
            }
        }
    }
}
