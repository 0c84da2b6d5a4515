//! How many paths there are.

use std::cmp::Ordering;

use super::ranks::trinomials;
use crate::{Count, Lattice, Level};

/// The number of paths to `end`, or to any end.
///
/// It takes O(depth) operations on big numbers, whatever the bounds.
///
/// ```
/// use trilattice::{Count, Lattice, paths};
///
/// assert_eq!(paths::count(Lattice::new(7)?, Some(2)), Count::from(266u16));
/// assert_eq!(paths::count(Lattice::new(10)?.with_floor(0)?, Some(0)), Count::from(2188u16));
/// assert_eq!(paths::count(Lattice::new(100)?, None), Count::from(3u8).pow(100));
/// # Ok::<(), trilattice::Error>(())
/// ```
#[must_use]
pub fn count(lattice: Lattice, end: Option<Level>) -> Count {
    let depth = lattice.depth();
    let nearest = match end {
        None if !lattice.is_bounded() => return Count::from(3u8).pow(depth),
        None => 0,
        Some(end) if lattice.reaches(end) => end.abs(),
        Some(_) => return Count::ZERO,
    };
    let (mut added, mut removed) = (Count::ZERO, Count::ZERO);
    for (distance, trinomial) in (nearest..=depth as Level).rev().zip(trinomials::row(depth)) {
        for level in [distance, -distance].into_iter().take(if distance == 0 { 1 } else { 2 }) {
            match image_of(lattice.floor(), lattice.ceiling(), level) {
                Some((image, _)) if end.is_some_and(|end| end != image) => {}
                Some((_, false)) => added += &trinomial,
                Some((_, true)) => removed += &trinomial,
                None => {}
            }
        }
    }
    added - removed
}

/// The reflection principle: mirrors stand just outside the bounds, and an unbounded path counts
/// for the image of its end between them, negatively if that image is upside down.
///
/// Returns the image of `level` and whether it is upside down, or `None` on a mirror.
pub(super) fn image_of(floor: Level, ceiling: Level, level: Level) -> Option<(Level, bool)> {
    let (low_mirror, high_mirror) = (floor - 1, ceiling + 1);
    let gap = high_mirror - low_mirror;
    let height = (level - low_mirror).rem_euclid(2 * gap);
    match height.cmp(&gap) {
        Ordering::Less if height > 0 => Some((low_mirror + height, false)),
        Ordering::Greater => Some((low_mirror + 2 * gap - height, true)),
        _ => None,
    }
}
