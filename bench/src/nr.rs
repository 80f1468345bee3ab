//! 5G's LDPC code at full size and rate 1/2, for a peer that needs its H.

// The scheme's own copy of the standard's table, so that both sides have one code.
#[path = "../../schemes/ldpc/src/nr/graph1.rs"]
mod graph1;

pub const SCHEME: &str = "ldpc:nr,graph=1,lift=384,n=16896";

const LIFT: usize = 384;

/// The set of shifts for that lift.
const SET: usize = 1;

/// The blocks of data, of which the first are not sent, and those of check bits.
const DATA_BLOCKS: usize = 22;
const PUNCTURED_BLOCKS: usize = 2;
const CHECK_BLOCKS: usize = 24;
const BLOCKS: usize = DATA_BLOCKS + CHECK_BLOCKS;

pub const DATA_BITS: usize = DATA_BLOCKS * LIFT;
pub const SENT_BITS: usize = (BLOCKS - PUNCTURED_BLOCKS) * LIFT;

struct Circulant {
    row: usize,
    column: usize,
    shift: usize,
}

impl Circulant {
    const fn new(row: usize, column: usize, shifts: [usize; 8]) -> Self {
        Self { row, column, shift: shifts[SET] }
    }
}

pub fn alist() -> String {
    let mut rows = vec![Vec::new(); CHECK_BLOCKS * LIFT];
    for block in graph1::CIRCULANTS.iter().filter(|block| block.row < CHECK_BLOCKS) {
        for offset in 0..LIFT {
            let column = block.column * LIFT + (offset + block.shift) % LIFT;
            rows[block.row * LIFT + offset].push(column);
        }
    }
    crate::alist::write(BLOCKS * LIFT, rows)
}

/// For each column of blocks, 1 if it is sent and else 0, with commas between.
pub fn pattern() -> String {
    let mark = |block: usize| if block < PUNCTURED_BLOCKS { "0" } else { "1" };
    (0..BLOCKS).map(mark).collect::<Vec<_>>().join(",")
}
