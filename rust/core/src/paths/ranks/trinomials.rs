//! The number of unbounded paths of n steps that climb r levels, T(n, r), without a table.

use super::sizes::Sizes;
use crate::{Count, Level};

/// T(`depth`, r) for r from `depth` down to `-depth`.
///
/// These are the coefficients a(j) of (1 + x + x²)^n, and its derivative shows that
/// j·a(j) = (n + 1 - j)·a(j - 1) + (2n + 2 - j)·a(j - 2).
pub(crate) fn row(depth: usize) -> impl Iterator<Item = Count> {
    let (mut current, mut previous) = (Count::ONE, Count::ZERO);
    (0..=2 * depth).map(move |j| {
        if j > 0 {
            previous *= 2 * depth + 2 - j;
            if j <= depth {
                previous += &current * (depth + 1 - j);
            } else {
                previous -= &current * (j - depth - 1);
            }
            previous /= j;
            std::mem::swap(&mut current, &mut previous);
        }
        current.clone()
    })
}

/// The paths from each level to this end, at a few operations on big numbers for each node.
#[derive(Clone, Debug)]
pub(crate) struct Trinomials(pub Level);

impl Sizes for Trinomials {
    type Number = Count;

    fn reader(&self) -> impl FnMut(usize, Level) -> [Count; 3] {
        let mut last: Option<(Level, [Count; 3])> = None;
        move |left, level| {
            let gap = level - self.0;
            let sizes = match last.take() {
                None => around(left, gap),
                Some((last_gap, [above, middle, below])) => match gap - last_gap {
                    -1 => one_step_fewer(left + 1, gap, below, middle),
                    0 => one_step_fewer(left + 1, gap, middle, above),
                    _ => {
                        // T is even in r, so the mirror image needs the neighbour that is known.
                        let [below, middle, above] = one_step_fewer(left + 1, -gap, above, middle);
                        [above, middle, below]
                    }
                },
            };
            last = Some((gap, sizes.clone()));
            sizes
        }
    }
}

/// T(n, r + 1), T(n, r) and T(n, r - 1), for |r| up to n + 1.
fn around(n: usize, r: Level) -> [Count; 3] {
    // The half of the row that comes first is the quicker to reach.
    let padding = || std::iter::repeat_n(Count::ZERO, 2);
    let skipped = n + 1 - r.unsigned_abs() as usize;
    let mut row = padding().chain(row(n)).chain(padding()).skip(skipped);
    let mut sizes = std::array::from_fn(|_| row.next().unwrap_or_default());
    if r < 0 {
        sizes.reverse();
    }
    sizes
}

/// T(n - 1, r + 1), T(n - 1, r) and T(n - 1, r - 1), from T(n, r) `here` and T(n, r + 1) `above`.
///
/// Call them c, b and a. They add up to `here`, and the same derivative as in [`row`] gives
/// n·(b + 2c) = (n - r)·`here` and n·(2b + c) = (n + r + 1)·`above`.
fn one_step_fewer(n: usize, r: Level, here: Count, above: Count) -> [Count; 3] {
    // Where a factor would be negative, the count beside it is 0.
    let b_2c = &here * n.saturating_add_signed(-r as isize) / n;
    let b_3 = above * (2 * n.saturating_add_signed(r as isize + 1)) - &b_2c * n;
    let b = b_3 / (3 * n);
    let c = (b_2c - &b) >> 1;
    let a = here - &b - &c;
    [c, b, a]
}

/// The paths from any level to any end: the powers of 3.
#[derive(Clone, Debug)]
pub(crate) struct Powers;

impl Sizes for Powers {
    type Number = Count;

    fn reader(&self) -> impl FnMut(usize, Level) -> [Count; 3] {
        let mut last: Option<Count> = None;
        move |left, _| {
            let power = last.take().map_or_else(|| Count::from(3u8).pow(left), |last| last / 3u8);
            [power.clone(), power.clone(), last.insert(power).clone()]
        }
    }
}
