//! A Gray code for profiles: each step moves one visit from one level to another.
//!
//! A profile splits into a lower [arm](super::arm), the centre and an upper arm. The visits to
//! the two arms name a [cell](cells), and the cells are taken as a snake. Inside a cell the
//! upper arm runs through its list, back and forth, once for each item of the lower arm's.
//!
//! Every pass over a list starts where the last one stopped, on a pile or a staircase, and
//! either changes by one visit from one cell to the next. Floors and ceilings only shorten the
//! arms, so all of this holds with them too.

mod arm_walk;
mod cache;
pub(crate) mod cells;
pub(crate) mod index;
mod loopless;
mod packed;
mod replay;
mod rows;
mod runs;
#[cfg(test)]
mod tests;
mod transfer_lists;

use std::sync::OnceLock;

use self::index::{Index, Pass};
use self::loopless::ArmPair;
pub use self::{loopless::LooplessCursor, replay::GrayCursor};
use super::count::count_in;
use super::sizes::ArmSizes;
use super::{Visits, Window};
use crate::{Count, Lattice, Level, Order};

/// One visit moves between two columns of an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(4))]
pub struct Transfer {
    /// The column that loses a visit.
    pub from: u16,
    /// The column that gains it.
    pub to: u16,
}

impl Transfer {
    #[inline]
    fn between(from: usize, to: usize) -> Self {
        Self { from: from as u16, to: to as u16 }
    }

    #[inline]
    fn undone(self) -> Self {
        Self { from: self.to, to: self.from }
    }

    #[inline(always)]
    fn shifted(self, columns: isize) -> Self {
        let shift = |column: u16| column.wrapping_add(columns as u16);
        Self { from: shift(self.from), to: shift(self.to) }
    }

    #[inline(always)]
    fn apply(self, profile: &mut [Visits]) {
        profile[usize::from(self.from)] -= 1;
        profile[usize::from(self.to)] += 1;
    }
}

/// Profiles in an order that starts at the paper's seed and moves one visit per step.
///
/// ```
/// use trilattice::{Count, Cursor, Lattice, Order, profiles::{Gray, Transfer}};
///
/// let order = Gray::new(Lattice::new(4)?, 0);
/// let mut cursor = order.first().unwrap();
/// assert_eq!(cursor.item(), [0, 0, 2, 2, 1]);
/// assert_eq!(cursor.advance(), Some(Transfer { from: 4, to: 3 }));
/// assert_eq!(cursor.item(), [0, 0, 2, 3, 0]);
///
/// assert_eq!(order.count(), Count::from(10u8));
/// assert_eq!(order.rank(&[0, 0, 5, 0, 0]), Some(Count::from(4u8)));
/// assert_eq!(order.unrank(&Count::from(9u8)), Some(vec![1, 2, 2, 0, 0]));
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gray {
    window: Option<Window>,
    index: OnceLock<Index>,
}

impl Gray {
    /// The profiles of the paths to `end`.
    #[must_use]
    pub fn new(lattice: Lattice, end: Level) -> Self {
        Self { window: Window::new(lattice, end), index: OnceLock::new() }
    }

    /// The plain successor, on the item at `rank`. It is slower than the usual [`GrayCursor`],
    /// but never stops to record a cached list.
    pub fn loopless(&self, rank: &Count) -> Option<LooplessCursor> {
        let (profile, pass) = self.find(rank)?;
        Some(LooplessCursor::new(ArmPair::new(self.window?, &profile, pass), profile))
    }

    /// A generous estimate of the memory that ranks take. It grows with the cube of the depth if
    /// the end is far from the start, or a bound is in reach.
    #[must_use]
    pub fn rank_table_bytes(&self) -> usize {
        self.window.map_or(0, |window| {
            ArmSizes::bytes(window.lower, window.most_lower())
                + ArmSizes::bytes(window.upper, window.most_upper(0))
        })
    }

    pub(crate) fn index(&self) -> Option<&Index> {
        self.window.map(|window| self.index.get_or_init(|| Index::new(window)))
    }

    fn find(&self, rank: &Count) -> Option<(Vec<Visits>, Pass)> {
        if rank.is_zero() {
            return Some((self.window?.seed(), Pass::FIRST));
        }
        self.index()?.unrank(rank)
    }

    fn replay_from(&self, profile: &[Visits], pass: Pass) -> Option<GrayCursor> {
        Some(GrayCursor::new(ArmPair::new(self.window?, profile, pass), profile))
    }
}

impl Order for Gray {
    type Entry = Visits;
    type Cursor = GrayCursor;

    fn width(&self) -> usize {
        self.window.map_or(0, |window| window.width())
    }

    fn count(&self) -> Count {
        count_in(self.window)
    }

    fn contains(&self, item: &[Visits]) -> bool {
        self.window.is_some_and(|window| window.contains(item))
    }

    fn rank(&self, item: &[Visits]) -> Option<Count> {
        self.window?.span(item)?;
        Some(self.index()?.rank(item).0)
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Visits>> {
        self.find(rank).map(|(profile, _)| profile)
    }

    fn first(&self) -> Option<GrayCursor> {
        self.cursor(&Count::ZERO)
    }

    fn cursor_on(&self, item: &[Visits]) -> Option<GrayCursor> {
        self.window?.span(item)?;
        self.replay_from(item, self.index()?.rank(item).1)
    }

    fn cursor(&self, rank: &Count) -> Option<GrayCursor> {
        let (profile, pass) = self.find(rank)?;
        self.replay_from(&profile, pass)
    }
}
