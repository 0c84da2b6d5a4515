//! The inner loop: one short dot product for each class.

use crate::Cpu;
use crate::weights::sum::add_scaled;

/// Items are handled this many at a time, with no loop for the last few. So a buffer needs
/// this much room after its end, where anything may be read or written.
pub(super) const SLACK: usize = 8;

/// Rows of `width` entries, followed by [`SLACK`].
#[derive(Clone, Copy)]
pub(super) struct Matrix<'a> {
    pub entries: &'a [f64],
    pub width: usize,
}

/// Writes `vector` times `matrix`.
pub(super) fn vector_product(cpu: Cpu, vector: &[f64], matrix: Matrix<'_>, out: &mut [f64]) {
    cpu.run(
        #[inline(always)]
        || product(1, vector.len(), |_, term| vector[term], |_| matrix, out),
    );
}

/// Writes `count` rows of a product, one after the other. Row i is the sum over the first
/// `terms` j of `factor(i, j)` times row j of `matrix(i)`.
#[inline(always)]
pub(super) fn product<'a>(
    count: usize,
    terms: usize,
    factor: impl Fn(usize, usize) -> f64,
    matrix: impl Fn(usize) -> Matrix<'a>,
    out: &mut [f64],
) {
    // Most classes have this few terms, and then the factors stay in registers.
    match terms {
        1 => unrolled::<1>(count, 1, factor, matrix, out),
        2 => unrolled::<2>(count, 2, factor, matrix, out),
        3 => unrolled::<3>(count, 3, factor, matrix, out),
        4 => unrolled::<4>(count, 4, factor, matrix, out),
        0 => unrolled::<0>(count, 0, factor, matrix, out),
        _ => unrolled::<4>(count, terms, factor, matrix, out),
    }
}

/// The first `HELD` terms are unrolled.
#[inline(always)]
fn unrolled<'a, const HELD: usize>(
    count: usize,
    terms: usize,
    factor: impl Fn(usize, usize) -> f64,
    matrix: impl Fn(usize) -> Matrix<'a>,
    out: &mut [f64],
) {
    for index in 0..count {
        let Matrix { entries, width } = matrix(index);
        let chunks = width.div_ceil(SLACK);
        let row = |term: usize| &entries[term * width..].as_chunks::<SLACK>().0[..chunks];
        let out = &mut out[index * width..].as_chunks_mut::<SLACK>().0[..chunks];
        let mut held = [(0.0, &[][..]); HELD];
        for (term, place) in held.iter_mut().enumerate() {
            *place = (factor(index, term), row(term));
        }
        for (chunk, out) in out.iter_mut().enumerate() {
            let mut sums = [0.0; SLACK];
            for (factor, row) in held {
                add_scaled(&mut sums, factor, &row[chunk]);
            }
            *out = sums;
        }
        for term in HELD..terms {
            let factor = factor(index, term);
            for (out, entries) in out.iter_mut().zip(row(term)) {
                add_scaled(out, factor, entries);
            }
        }
    }
}
