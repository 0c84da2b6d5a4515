//! Mirrors part of a short array without a branch, in vector registers.

use crate::Cell;

/// All bits set in some last lanes. Aligned, so that it can be an operand without a load.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Tail([i8; LANES]);

/// By the number of lanes that are set.
const TAILS: &[Tail; LANES + 1] = &{
    let (mut tails, mut length) = ([Tail([0; LANES]); LANES + 1], 1);
    while length <= LANES {
        tails[length] = tails[length - 1];
        tails[length].0[LANES - length] = -1;
        length += 1;
    }
    tails
};

/// The length of the array.
pub(crate) const LANES: usize = 32;

/// Mirrors the last `long` cells, but not the last `short`, about half of `twice_axis`.
#[inline(always)]
pub(crate) fn mirror<T: Cell>(cells: &mut [T; LANES], long: usize, short: usize, twice_axis: T) {
    let (long, short) = (&TAILS[long].0, &TAILS[short].0);
    // Reading all before writing any lets the compiler use whole vectors.
    let mut mirrored = *cells;
    for (lane, cell) in mirrored.iter_mut().enumerate() {
        // -1 inside the range, where `(cell ^ -1) + 1` is `-cell`, and 0 outside.
        let inside = i64::from(long[lane] ^ short[lane]);
        let negated = T::wrap((*cell).into() ^ inside).minus(T::wrap(inside));
        *cell = negated.plus(T::wrap(twice_axis.into() & inside));
    }
    *cells = mirrored;
}
