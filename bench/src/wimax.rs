//! The (576,288) LDPC code of IEEE 802.16e.

/// The side of each circulant block, and that for which the standard gives the shifts.
const LIFT: usize = 24;
const FULL_LIFT: usize = 96;

const BLOCK_COLUMNS: usize = 24;

/// The base matrix of rate 1/2: for each row, the column and the shift of each block that is not
/// zero.
const BASE: [&[(usize, usize)]; 12] = [
    &[(1, 94), (2, 73), (8, 55), (9, 83), (12, 7), (13, 0)],
    &[(1, 27), (5, 22), (6, 79), (7, 9), (11, 12), (13, 0), (14, 0)],
    &[(3, 24), (4, 22), (5, 81), (7, 33), (11, 0), (14, 0), (15, 0)],
    &[(0, 61), (2, 47), (8, 65), (9, 25), (15, 0), (16, 0)],
    &[(2, 39), (6, 84), (9, 41), (10, 72), (16, 0), (17, 0)],
    &[(4, 46), (5, 40), (7, 82), (11, 79), (12, 0), (17, 0), (18, 0)],
    &[(2, 95), (3, 53), (9, 14), (10, 18), (18, 0), (19, 0)],
    &[(1, 11), (2, 73), (6, 2), (9, 47), (19, 0), (20, 0)],
    &[(0, 12), (4, 83), (5, 24), (7, 43), (11, 51), (20, 0), (21, 0)],
    &[(5, 94), (7, 59), (10, 70), (11, 72), (21, 0), (22, 0)],
    &[(2, 7), (3, 65), (8, 39), (9, 49), (22, 0), (23, 0)],
    &[(0, 43), (5, 66), (7, 41), (11, 26), (12, 7), (23, 0)],
];

/// The columns of the 1s in each row of H.
fn rows() -> Vec<Vec<usize>> {
    let mut rows = Vec::new();
    for blocks in BASE {
        for offset in 0..LIFT {
            let column =
                |&(block, shift)| LIFT * block + (offset + shift * LIFT / FULL_LIFT) % LIFT;
            rows.push(blocks.iter().map(column).collect());
        }
    }
    rows
}

pub fn alist() -> String {
    crate::alist::write(LIFT * BLOCK_COLUMNS, rows())
}
