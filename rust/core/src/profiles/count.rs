//! How many profiles there are.

use super::Window;
use super::binomial::Spreads;
use crate::{Count, Lattice, Level};

/// The number of profiles with this `end`, or the sum of that over all ends.
///
/// It takes O(depth) operations on big numbers, for each end if the lattice is bounded.
///
/// ```
/// use trilattice::{Count, Lattice, profiles};
///
/// assert_eq!(profiles::count(Lattice::new(7)?, Some(2)), Count::from(76u8));
/// assert_eq!(profiles::count(Lattice::new(20)?, None), Count::from(8_024_551u32));
/// # Ok::<(), trilattice::Error>(())
/// ```
pub fn count(lattice: Lattice, end: Option<Level>) -> Count {
    let with_end = |end| count_in(Window::new(lattice, end));
    match end {
        Some(end) => with_end(end),
        None if lattice.is_bounded() => (lattice.floor()..=lattice.ceiling()).map(with_end).sum(),
        None => count_unbounded(lattice.depth()),
    }
}

pub(super) fn count_in(window: Option<Window>) -> Count {
    let Some(window) = window else { return Count::ZERO };
    let overshoot = window.upper.length - window.upper.forced;
    // The spans with one detour differ in how they share it between the two arms.
    let spans =
        |detour: usize| detour.min(window.lower.length) + 1 - detour.saturating_sub(overshoot);
    span_sizes(window).enumerate().map(|(detour, size)| size * spans(detour)).sum()
}

/// The number of profiles of one span, for each detour n from 0: C(depth - n, |end| + n).
pub(super) fn span_sizes(window: Window) -> impl Iterator<Item = Count> {
    let mut spreads = Spreads::new(window.surplus(0), window.upper.forced + 1);
    (0..=window.longest_detour()).map(move |detour| {
        if detour > 0 {
            spreads.take_visit();
            spreads.take_visit();
            spreads.add_place();
        }
        spreads.count.clone()
    })
}

/// End 0 has the generating function (1 - x) / (1 - x - x²)², and each level further out
/// multiplies it by x / (1 - x). The sum over all ends is thus that of end 0 over 1 - 2x.
fn count_unbounded(depth: usize) -> Count {
    // End 0 counts a(D) = a(D - 1) + a(D - 2) + F(D - 1), with F the Fibonacci numbers.
    let (mut fibonacci, mut last_fibonacci) = (Count::ZERO, Count::ONE);
    let (mut level_end, mut last_level_end) = (Count::ONE, Count::ZERO);
    let mut total = Count::ONE;
    for _ in 0..depth {
        last_level_end += &level_end + &fibonacci;
        std::mem::swap(&mut level_end, &mut last_level_end);
        last_fibonacci += &fibonacci;
        std::mem::swap(&mut fibonacci, &mut last_fibonacci);
        total = (total << 1) + &level_end;
    }
    total
}
