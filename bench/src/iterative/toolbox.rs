//! Running the simulator of the crate ldpc-toolbox.

use std::time::Duration;

use ldpc_toolbox::decoder::factory::DecoderImplementation;
use ldpc_toolbox::simulation::ber::{BerTest, BerTestParameters};
use ldpc_toolbox::simulation::modulation::Bpsk;
use ldpc_toolbox::sparse::SparseMatrix;

use super::Run;

/// Its layered decoders that approximate sum-product. It has no scaled min-sum.
pub const DECODERS: [DecoderImplementation; 4] = [
    DecoderImplementation::HLMinstarapproxi8,
    DecoderImplementation::HLMinstarapproxf32,
    DecoderImplementation::HLAminstari8,
    DecoderImplementation::HLAminstarf32,
];

const SPAN: Duration = Duration::from_millis(500);

/// Simulates the code of `alist` on one thread, with at most 20 iterations. It takes no seed.
pub fn run(alist: &str, decoder: DecoderImplementation, ebn0: f64) -> Run {
    let test = BerTest::<Bpsk>::new(BerTestParameters {
        h: SparseMatrix::from_alist(alist).unwrap(),
        decoder_implementation: decoder,
        puncturing_pattern: None,
        interleaving_columns: None,
        max_frame_errors: u64::MAX,
        min_run_time: None,
        max_run_time: Some(SPAN),
        max_iterations: 20,
        ebn0s_db: &[ebn0 as f32],
        reporter: None,
        bch_max_errors: 0,
        num_workers: 1,
    });
    let point = &test.unwrap().run().unwrap()[0];
    Run {
        seconds: 1.0 / point.throughput_mbps,
        frames: point.num_frames,
        frame_errors: point.ldpc.frame_errors,
    }
}
