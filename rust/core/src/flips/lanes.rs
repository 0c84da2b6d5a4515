//! Mirrors part of a short array without a branch, in vector registers.

use crate::Cell;

/// Zeros, then all bits set. A view that starts `lane` cells before the middle is set from that
/// lane on. The alignment keeps 32 lanes within one cache line.
#[repr(align(64))]
struct Edge([[i8; LANES]; 2]);

static EDGE: Edge = Edge([[0; LANES], [-1; LANES]]);

/// The length of the array.
pub(crate) const LANES: usize = 32;

/// Mirrors `cells[start..end]` about the level that is half of `twice_axis`.
#[inline(always)]
pub(crate) fn mirror<T: Cell>(cells: &mut [T; LANES], start: usize, end: usize, twice_axis: T) {
    let from = |lane: usize| &EDGE.0.as_flattened()[LANES - lane..][..LANES];
    let (from_start, from_end) = (from(start), from(end));
    // Reading all before writing any lets the compiler use whole vectors.
    let mut mirrored = *cells;
    for (lane, cell) in mirrored.iter_mut().enumerate() {
        // -1 inside the range, where `(cell ^ -1) + 1` is `-cell`, and 0 outside.
        let inside = i64::from(from_start[lane] ^ from_end[lane]);
        let negated = T::wrap((*cell).into() ^ inside).minus(T::wrap(inside));
        *cell = negated.plus(T::wrap(twice_axis.into() & inside));
    }
    *cells = mirrored;
}
