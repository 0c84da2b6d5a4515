//! How many profiles there are.

use super::Window;
use super::coefficients::Binomial;
use super::shift::Spans;
use crate::{Count, Interrupted, Lattice, Level, Poll};

/// The number of profiles with this `end`, or the sum of that over all ends.
///
/// It takes O(depth) operations on big numbers.
///
/// ```
/// use trilattice::{Count, Lattice, profiles};
///
/// assert_eq!(profiles::count(Lattice::new(7)?, Some(2)), Count::from(76u8));
/// assert_eq!(profiles::count(Lattice::new(20)?, None), Count::from(8_024_551u32));
/// # Ok::<(), trilattice::Error>(())
/// ```
#[must_use]
pub fn count(lattice: Lattice, end: Option<Level>) -> Count {
    end.map_or_else(|| count_all_ends(lattice), |end| count_in(Window::new(lattice, end)))
}

/// Like [`count`], for the paths that have no flat step: those of the binomial tree.
///
/// Each end takes O(depth) operations on big numbers.
///
/// # Errors
/// If `poll` stops the work.
pub fn count_binomial(
    lattice: Lattice,
    end: Option<Level>,
    poll: Poll<'_>,
) -> Result<Count, Interrupted> {
    let ends = end.map_or(lattice.floor()..=lattice.ceiling(), |end| end..=end);
    ends.filter_map(|end| Spans::binomial(lattice, end))
        .map(|spans| poll().map(|()| spans.count()))
        .sum()
}

pub(super) fn count_in(window: Option<Window>) -> Count {
    window.map_or(Count::ZERO, |window| Spans { window, extra: 0 }.count())
}

/// A span of height h that reaches b levels down has C(D - n, h) profiles for the end whose
/// detour is n. The ends from 0 up have n = h … b, and summing along that column of Pascal's
/// triangle leaves C(D - b + 1, h + 1) - C(D - h, h + 1). The first term sums over b in the same
/// way. The ends under 0 are the mirror image, without n = h.
fn count_all_ends(lattice: Lattice) -> Count {
    let depth = lattice.depth();
    let rooms = [lattice.floor(), lattice.ceiling()].map(|bound| bound.unsigned_abs() as usize);
    let mut sides = [(); 2].map(|()| [(); 3].map(|()| Binomial::new(depth + 2)));
    let mut total = Count::ZERO;
    for height in 0..=depth.min(rooms[0] + rooms[1]) {
        for (side, [from_least, past_most, past_ends]) in sides.iter_mut().enumerate() {
            let (least, most) = (height.saturating_sub(rooms[1 - side]), height.min(rooms[side]));
            total += from_least.at(depth - least + 2, height + 2);
            total -= past_most.at(depth - most + 1, height + 2);
            total -= past_ends.at(depth - height + side, height + 1) * (most - least + 1);
        }
    }
    total
}
