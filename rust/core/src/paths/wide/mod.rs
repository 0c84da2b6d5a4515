//! Paths with any jumps. They are listed by the same search as trinomial paths.

mod any_jumps;
mod count;
mod ranks;
mod table;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use self::any_jumps::AnyJumps;
use self::ranks::Ranks;
use super::SearchCursor;
use super::search::region::{Region, StepOrder};
use crate::order::layout::Layout;
use crate::{Cell, Count, Cpu, Error, Interrupted, Jump, Level, Order, Poll, WideLattice};

/// The paths of a tree with any jumps, in Gray or lexicographic order. An item holds the jumps.
///
/// With the jumps -1, 0 and 1 these are the orders of [`Gray`](super::Gray) and
/// [`Lex`](super::Lex).
///
/// ```
/// use trilattice::{Count, Jumps, Order, WideLattice, paths::Wide};
///
/// let dyck = WideLattice::new(6, Jumps::new([-1, 1])?)?.with_floor(0)?;
/// assert_eq!(Wide::lex(&dyck, Some(0))?.count(), Count::from(5u8));
///
/// let pentanomial = Wide::gray(&WideLattice::new(3, Jumps::new(-2..=2)?)?, Some(4))?;
/// let first: Vec<_> = pentanomial.iter().take(4).collect();
/// assert_eq!(first, [[2, 2, 0], [2, 1, 1], [2, 0, 2], [1, 1, 2]]);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Wide {
    depth: usize,
    region: Option<Region<AnyJumps>>,
    count: OnceLock<Count>,
    ranks: OnceLock<Ranks>,
}

/// A position in [`Wide`].
pub type WideCursor = SearchCursor<AnyJumps>;

impl Wide {
    /// The paths to `end`, or to any end, from the highest to the lowest.
    ///
    /// A step takes constant amortised time for evenly spaced jumps without bounds. Otherwise it
    /// also pays for the steps in it that have no choice, O(depth) at worst.
    ///
    /// # Errors
    ///
    /// [`Error::TooScattered`], which evenly spaced jumps never give.
    pub fn lex(lattice: &WideLattice, end: Option<Level>) -> Result<Self, Error> {
        Self::new(lattice, end, StepOrder::Descending)
    }

    /// The reflected Gray code on words of jumps, kept to the paths to `end`, or to any end.
    ///
    /// Without bounds it is loopless, and one step moves to a neighbouring jump, or two do if the
    /// end is fixed. With bounds more may change, at the cost of [`lex`](Self::lex).
    ///
    /// # Errors
    ///
    /// If the jumps are not evenly spaced.
    pub fn gray(lattice: &WideLattice, end: Option<Level>) -> Result<Self, Error> {
        if !lattice.jumps().is_evenly_spaced() {
            return Err(Error::UnevenJumps);
        }
        Self::new(lattice, end, StepOrder::Reflected)
    }

    fn new(
        lattice: &WideLattice,
        end: Option<Level>,
        step_order: StepOrder,
    ) -> Result<Self, Error> {
        let (depth, region) = (lattice.depth(), any_jumps::region(lattice, end, step_order)?);
        Ok(Self { depth, region, count: OnceLock::new(), ranks: OnceLock::new() })
    }

    /// From the lowest to the highest level that a path visits, if there is a path.
    #[must_use]
    pub fn levels(&self) -> Option<RangeInclusive<Level>> {
        self.region.as_ref().map(|region| region.tree.nodes.levels())
    }

    /// [`Order::count`], but it can be stopped. The result is kept.
    ///
    /// # Errors
    ///
    /// If `poll` fails.
    pub fn try_count(&self, poll: Poll<'_>) -> Result<Count, Interrupted> {
        let Some(region) = &self.region else { return Ok(Count::ZERO) };
        kept(&self.count, || region.count(poll)).cloned()
    }

    /// Builds the table behind ranks now, in a way that can be stopped.
    ///
    /// # Errors
    ///
    /// If `poll` fails.
    pub fn prepare_ranks(&self, poll: Poll<'_>) -> Result<(), Interrupted> {
        let Some(region) = &self.region else { return Ok(()) };
        kept(&self.ranks, || Ranks::new(region, poll)).map(drop)
    }

    /// Roughly the additions of machine words that counting takes. With bounds it grows with the
    /// cube of the depth, except on the binomial tree, and without them with the square.
    #[must_use]
    pub fn counting_work(&self) -> f64 {
        self.region.as_ref().map_or(0.0, Region::counting_work)
    }

    /// The same for the table behind ranks. It grows with the cube of the depth, unless there are
    /// no bounds and the end is free.
    #[must_use]
    pub fn ranking_work(&self) -> f64 {
        self.region.as_ref().filter(|region| !region.is_free()).map_or(0.0, Region::table_work)
    }

    /// An estimate of the memory that ranks take.
    #[must_use]
    pub fn rank_table_bytes(&self) -> usize {
        self.region.as_ref().filter(|region| !region.is_free()).map_or(0, Region::table_bytes)
    }

    fn ranks(&self) -> Option<&Ranks> {
        self.prepare_ranks(&mut || Ok(())).ok().and(self.ranks.get())
    }

    fn region_with(&self, item: &[Jump]) -> Option<&Region<AnyJumps>> {
        let region = self.region.as_ref()?;
        region.contains_by(item, |step| region.tree.nodes.jumps().contains(step)).then_some(region)
    }
}

/// The value in `cell`, which `make` provides the first time that it succeeds.
fn kept<T>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, Interrupted>,
) -> Result<&T, Interrupted> {
    match cell.get() {
        Some(value) => Ok(value),
        None => make().map(|value| cell.get_or_init(|| value)),
    }
}

impl Order for Wide {
    type Entry = Jump;
    type Cursor = WideCursor;

    fn width(&self) -> usize {
        self.depth
    }

    fn count(&self) -> Count {
        self.try_count(&mut || Ok(())).expect("this poll never fails")
    }

    fn contains(&self, item: &[Jump]) -> bool {
        self.region_with(item).is_some()
    }

    fn rank(&self, item: &[Jump]) -> Option<Count> {
        let region = self.region_with(item)?;
        Some(self.ranks()?.rank(region, item))
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Jump>> {
        let region = self.region.as_ref()?;
        if rank.is_zero() { Some(region.first_path()) } else { self.ranks()?.unrank(region, rank) }
    }

    fn first(&self) -> Option<WideCursor> {
        self.region.as_ref().map(|region| WideCursor::new(region.clone(), region.first_path()))
    }

    fn cursor_on(&self, item: &[Jump]) -> Option<WideCursor> {
        Some(WideCursor::new(self.region_with(item)?.clone(), item.to_vec()))
    }
}

impl WideCursor {
    /// Like [`Cursor::write_rows`](crate::Cursor::write_rows), but a row holds the `depth + 1`
    /// levels from `start`.
    pub fn write_levels<T: Cell>(&mut self, start: T, out: &mut [T]) -> usize {
        self.write_on(Cpu::best(), Layout::Levels(start), out)
    }
}
