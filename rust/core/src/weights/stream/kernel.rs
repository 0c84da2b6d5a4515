//! The inner loop: one short dot product for each class.

/// Items are handled this many at a time, with no loop for the last few. So a buffer needs
/// this much room after its end, where anything may be read or written.
pub(super) const SLACK: usize = 8;

/// Sets the first `items` of `out` to the sum of the rows of `matrix`, each times its factor.
#[inline(always)]
pub(super) fn combine(
    factors: impl Iterator<Item = f64> + Clone,
    matrix: &[f64],
    items: usize,
    out: &mut [f64],
) {
    let chunks = out[..items.next_multiple_of(SLACK)].as_chunks_mut::<SLACK>().0;
    for (index, chunk) in chunks.iter_mut().enumerate() {
        let (mut sums, mut first) = ([0.0; SLACK], index * SLACK);
        for factor in factors.clone() {
            let entries = &matrix[first..first + SLACK];
            sums = std::array::from_fn(|lane| sums[lane] + factor * entries[lane]);
            first += items;
        }
        *chunk = sums;
    }
}
