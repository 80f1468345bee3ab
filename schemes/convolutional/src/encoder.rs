//! Encoding one input without feedback, eight steps at a time.

use std::ops::Range;

use bitbench_bits::Bits;

use crate::machine::Machine;

/// The outputs are linear in the input, so those of eight steps are the XOR of three lookups:
/// for the new byte, and for each of the two before it.
#[derive(Debug)]
pub(crate) struct Encoder(Box<[[u64; 256]; 3]>);

/// The outputs of the eight steps whose inputs are the low byte of `window`.
fn eight_steps(machine: &Machine, window: usize) -> u64 {
    let mut bits = 0;
    for age in (0..8).rev() {
        let register = (window >> age) % machine.trellis.outputs().len();
        bits = bits << machine.width() | u64::from(machine.trellis.outputs()[register]);
    }
    bits
}

impl Encoder {
    pub(crate) fn new(machine: &Machine) -> Self {
        let table = |shift: usize| std::array::from_fn(|byte| eight_steps(machine, byte << shift));
        Self(Box::new([0, 8, 16].map(table)))
    }

    /// Appends the unpunctured stream for this `frame` of `data`.
    pub(crate) fn stream(
        &self,
        machine: &Machine,
        data: &Bits,
        frame: Range<usize>,
        stream: &mut Bits,
    ) {
        let len = frame.len();
        let steps = len + machine.tail_len();
        let end = stream.len() + steps * machine.width();
        let [newest, middle, oldest] = &*self.0;
        let mut window = machine.first_state(data, frame.start, len);
        let width = machine.width();
        // As many whole bytes of data as give no more than 64 bits.
        let bytes = 8 / width;
        let stride = 8 * bytes;
        let outputs = (0..steps).step_by(stride).map(|step| {
            // Past the end of the data come zeros, which is the tail.
            let present = len.saturating_sub(step).min(stride);
            let inputs = data.value(frame.start + step.min(len), present);
            let mut inputs = inputs.unbounded_shl(64 - present as u32);
            let mut outputs = 0u64;
            for _ in 0..bytes {
                window = window << 8 | (inputs >> 56) as usize;
                inputs <<= 8;
                let eight =
                    newest[window & 255] ^ middle[window >> 8 & 255] ^ oldest[window >> 16 & 255];
                outputs = outputs.unbounded_shl(8 * width as u32) | eight;
            }
            outputs
        });
        stream.extend_values(stride * width, outputs);
        stream.resize(end);
    }
}
