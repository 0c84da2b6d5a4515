//! The profiles of the tree with jumps -m … m, in shift order.
//!
//! Read the visits from the top down. Over the end they lie on two *strands*, the way up and the
//! way back; between the end and the start on one; and under the start on two again. It is best
//! to give each visit to the strand whose last visit is higher, so the visits are those of a path
//! exactly when that never takes a jump over m. `docs/mathematics.md` has the proof.
//!
//! [`strands`] reads a level at a time and knows the fewest visits that can finish, which is what
//! the successor needs. [`automaton`] reads a visit at a time and has few states, which is what
//! counts and ranks need. All of it is written for an end at or over the start.

mod automaton;
mod cursor;
mod ranks;
pub(crate) mod strands;
#[cfg(test)]
mod tests;
mod window;

use std::sync::OnceLock;

use self::automaton::Automaton;
pub use self::cursor::WideCursor;
use self::ranks::Ranks;
use self::window::{WideWindow, checked_radius};
use super::Visits;
use crate::{Count, Error, Interrupted, Level, Order, Poll, WideLattice};

/// The profiles of a tree whose jumps are all of -m to m, in the order of [`Shift`](super::Shift):
/// the bottom descends, and on one bottom the profiles descend when compared from the top down.
///
/// An item holds the visits to each of [`WideLattice::levels`], lowest first.
///
/// ```
/// use trilattice::{Count, Cursor, Jumps, Order, WideLattice, profiles::Wide};
///
/// let order = Wide::new(&WideLattice::new(3, Jumps::new(-2..=2)?)?, 0)?;
/// assert_eq!(order.count(), Count::from(12u8));
/// let mut cursor = order.first().unwrap();
/// assert_eq!(cursor.item(), [0, 0, 2, 0, 2]);
/// cursor.advance();
/// assert_eq!(cursor.item(), [0, 0, 2, 1, 1]);
/// assert_eq!(order.rank(&[2, 0, 2, 0, 0]), Some(Count::from(11u8)));
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Wide {
    window: Option<WideWindow>,
    count: OnceLock<Count>,
    ranks: OnceLock<Ranks>,
}

impl Wide {
    /// The profiles of the paths to `end`.
    ///
    /// # Errors
    /// If the jumps are not all of -m to m, or m times the number of levels is past 2²⁴.
    pub fn new(lattice: &WideLattice, end: Level) -> Result<Self, Error> {
        Ok(Self {
            window: WideWindow::new(lattice, end)?,
            count: OnceLock::new(),
            ranks: OnceLock::new(),
        })
    }

    /// Like [`Order::count`], but it can be stopped. The result is kept.
    ///
    /// It takes O(depth · m²) additions for each level that lies between the start and the end, or
    /// between either and a bound that paths can reach.
    ///
    /// # Errors
    /// If `poll` stops the work.
    pub fn try_count(&self, poll: Poll<'_>) -> Result<Count, Interrupted> {
        let Some(window) = &self.window else { return Ok(Count::ZERO) };
        if let Some(count) = self.count.get() {
            return Ok(count.clone());
        }
        let count = Automaton::counting(window).count(window.depth, poll)?;
        Ok(self.count.get_or_init(|| count).clone())
    }

    /// The sum of the counts over all ends.
    ///
    /// # Errors
    /// As [`new`](Self::new), and if `poll` stops the work.
    pub fn count_all_ends(lattice: &WideLattice, poll: Poll<'_>) -> Result<Count, Error> {
        let radius = checked_radius(lattice, lattice.floor(), lattice.ceiling())?;
        let (floor, ceiling) =
            if radius == 0 { (0, 0) } else { (lattice.floor(), lattice.ceiling()) };
        let furthest = radius * lattice.depth() as Level;
        let bound = |room: Level| (room < furthest || radius == 0).then_some(room);
        // The ends under the start are the mirror image.
        let sides = [(0, ceiling, -floor), (1, -floor, ceiling)].map(|(least, over, under)| {
            Automaton::new(radius, least..=over, bound(over), bound(under).map(|room| -room))
        });
        sides.iter().map(|side| Ok(side.count(lattice.depth(), poll)?)).sum()
    }

    /// Whether ranks are within reach: a table takes at most 1 GB and a few seconds. For m = 2
    /// that holds to a depth of about 1,500. Past it, [`Order::rank`] and [`Order::unrank`] are
    /// still right, but may exhaust the memory.
    #[must_use]
    pub fn is_indexable(&self) -> bool {
        self.window.as_ref().is_none_or(ranks::is_within_reach)
    }

    /// A generous estimate of the memory that ranks take. It grows with the cube of the depth.
    #[must_use]
    pub fn rank_table_bytes(&self) -> usize {
        self.window.as_ref().map_or(0, ranks::peak_bytes)
    }

    /// Finds the size of each stage, as the first rank would, but can be stopped. A rank in a new
    /// stage still builds the table of that stage.
    ///
    /// # Errors
    /// If `poll` stops the work.
    pub fn prepare_ranks(&self, poll: Poll<'_>) -> Result<(), Interrupted> {
        if let (Some(window), None) = (self.window, self.ranks.get()) {
            let ranks = Ranks::new(window, poll)?;
            self.ranks.get_or_init(|| ranks);
        }
        Ok(())
    }

    fn ranks(&self) -> Option<&Ranks> {
        self.prepare_ranks(&mut || Ok(())).ok().and_then(|()| self.ranks.get())
    }
}

impl Order for Wide {
    type Entry = Visits;
    type Cursor = WideCursor;

    fn width(&self) -> usize {
        self.window.as_ref().map_or(0, WideWindow::width)
    }

    fn count(&self) -> Count {
        self.try_count(&mut || Ok(())).unwrap_or_default()
    }

    fn contains(&self, item: &[Visits]) -> bool {
        self.window.is_some_and(|window| window.span(item).is_some())
    }

    fn rank(&self, item: &[Visits]) -> Option<Count> {
        let span = self.window?.span(item)?;
        Some(self.ranks()?.rank(span, item))
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Visits>> {
        if rank.is_zero() {
            return self.window.map(cursor::first_profile);
        }
        self.ranks()?.unrank(rank)
    }

    fn first(&self) -> Option<WideCursor> {
        self.cursor_on(&cursor::first_profile(self.window?))
    }

    fn cursor_on(&self, item: &[Visits]) -> Option<WideCursor> {
        WideCursor::new(self.window?, item)
    }
}
