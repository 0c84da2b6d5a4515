//! The profiles of a tree with any jumps, merged step by step and then held in memory.

use std::sync::Arc;

use super::Visits;
use super::merge::{Layer, MergeError, Merger};
use crate::{Cell, Count, Cursor, Level, Order, Poll, WideLattice};

/// The profiles of any tree, in the order of [`Shift`](super::Shift): the bottom descends, and on
/// one bottom the profiles descend when compared from the top down. For an end under the start it
/// is the order of the mirror image, jumps and all.
///
/// An item holds the visits to each of [`WideLattice::levels`], lowest first. Clones and cursors
/// share the classes, which typically take 12 to 30 bytes each.
///
/// ```
/// use trilattice::{Count, Jumps, Order, WideLattice, profiles::Merged};
///
/// let tree = WideLattice::new(4, Jumps::new([-1, 0, 3])?)?;
/// let order = Merged::new(&tree, 0, 1 << 30, &mut || Ok(()))?;
/// assert_eq!(order.count(), Count::from(5u8));
/// assert_eq!(order.unrank(&Count::ZERO), Some(vec![0, 0, 0, 2, 1, 1, 1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Merged(Arc<Classes>);

#[derive(Debug)]
struct Classes {
    /// Of the mirror image, if the end is under the start.
    layer: Layer<()>,
    /// The class of each rank. Those of one stage ascend.
    by_rank: Vec<u32>,
    end: Level,
    lowest: Level,
    width: usize,
}

/// The number of profiles with this `end`, or the sum of that over all ends, for any jumps.
///
/// # Errors
/// If merging needs more than `budget` bytes or is projected to, or `poll` stops the work.
pub fn count_merged(
    lattice: &WideLattice,
    end: Option<Level>,
    budget: usize,
    poll: Poll<'_>,
) -> Result<Count, MergeError> {
    Ok(merge(lattice, end, budget, poll)?.len().into())
}

fn merge(
    lattice: &WideLattice,
    end: Option<Level>,
    budget: usize,
    poll: Poll<'_>,
) -> Result<Layer<()>, MergeError> {
    let (jumps, depth) = (lattice.jumps(), lattice.depth());
    let moves = |time: usize, level: Level, moves: &mut Vec<(Level, ())>| {
        let left = (depth - time - 1) as Level;
        let is_near = |next: Level, end: Level| {
            let distance = i64::from(end) - i64::from(next);
            (i64::from(left * jumps.lowest())..=i64::from(left * jumps.highest()))
                .contains(&distance)
                && (distance - i64::from(left * jumps.lowest())) % i64::from(jumps.spacing()) == 0
        };
        let nexts = jumps.iter().map(|jump| level + jump).filter(|&next| {
            (lattice.floor()..=lattice.ceiling()).contains(&next)
                && end.is_none_or(|end| is_near(next, end))
        });
        moves.extend(nexts.map(|next| (next, ())));
    };
    // A class is numbered by a `u32`, and has a key of 8 bytes at least.
    let budget = budget.min((u32::MAX as usize).saturating_mul(8));
    Merger::new(depth, &[(0, ())], moves, end, budget, poll)?.last_layer(poll)
}

impl Merged {
    /// Merges the profiles of the paths to `end`, within `budget` bytes.
    ///
    /// # Errors
    /// If they need more or are projected to, or `poll` stops the work.
    pub fn new(
        lattice: &WideLattice,
        end: Level,
        budget: usize,
        poll: Poll<'_>,
    ) -> Result<Self, MergeError> {
        let upright = if end < 0 { lattice.mirrored() } else { lattice.clone() };
        // The ranks take up to half as much as the keys.
        let layer = merge(&upright, Some(end.saturating_abs()), budget / 3 * 2, poll)?;
        let by_rank = layer.by_bottom(poll)?;
        let (lowest, highest) = (layer.levels().first(), layer.levels().last());
        let width =
            lowest.zip(highest).map_or(0, |(lowest, highest)| (highest - lowest) as usize + 1);
        let lowest = lowest.copied().unwrap_or(0);
        Ok(Self(Arc::new(Classes { layer, by_rank, end, lowest, width })))
    }

    fn cursor_at(&self, rank: usize) -> Option<MergedCursor> {
        let mut profile = vec![0; self.0.width];
        self.0.by_rank.get(rank)?;
        self.0.for_each_visit(rank, |column, visits| profile[column] += visits);
        Some(MergedCursor { classes: self.0.clone(), rank, profile })
    }
}

impl Classes {
    /// Turns the height of a level over the lowest into its column, and back.
    #[inline(always)]
    fn turned(&self, index: usize) -> usize {
        if self.end < 0 { self.width - 1 - index } else { index }
    }

    #[inline(always)]
    fn for_each_visit(&self, rank: usize, mut visit: impl FnMut(usize, Visits)) {
        self.layer.unpack(self.by_rank[rank] as usize, |level, visits| {
            visit(self.turned((level - self.lowest) as usize), visits as Visits);
        });
    }

    fn rank(&self, item: &[Visits]) -> Option<usize> {
        if item.len() != self.width {
            return None;
        }
        let level = |column| self.lowest + self.turned(column) as Level;
        let visits =
            item.iter().enumerate().map(|(column, &visits)| (level(column), visits.into()));
        let class = self.layer.find(self.end.saturating_abs(), visits)?;
        let key = |class: usize| (std::cmp::Reverse(self.layer.bottom(class)), class);
        self.by_rank.binary_search_by_key(&key(class), |&class| key(class as usize)).ok()
    }
}

impl Order for Merged {
    type Entry = Visits;
    type Cursor = MergedCursor;

    fn width(&self) -> usize {
        self.0.width
    }

    fn count(&self) -> Count {
        self.0.by_rank.len().into()
    }

    fn contains(&self, item: &[Visits]) -> bool {
        self.0.rank(item).is_some()
    }

    fn rank(&self, item: &[Visits]) -> Option<Count> {
        self.0.rank(item).map(Count::from)
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Visits>> {
        self.cursor(rank).map(|cursor| cursor.profile)
    }

    fn first(&self) -> Option<MergedCursor> {
        self.cursor_at(0)
    }

    fn cursor_on(&self, item: &[Visits]) -> Option<MergedCursor> {
        self.cursor_at(self.0.rank(item)?)
    }

    fn cursor(&self, rank: &Count) -> Option<MergedCursor> {
        self.cursor_at(rank.try_into().ok()?)
    }
}

/// A position in [`Merged`]. A step takes O(depth) time.
#[derive(Clone, Debug)]
pub struct MergedCursor {
    classes: Arc<Classes>,
    rank: usize,
    profile: Vec<Visits>,
}

impl MergedCursor {
    fn move_to(&mut self, rank: usize) {
        self.classes.for_each_visit(self.rank, |column, _| self.profile[column] = 0);
        self.classes.for_each_visit(rank, |column, visits| self.profile[column] += visits);
        self.rank = rank;
    }
}

impl Cursor for MergedCursor {
    type Entry = Visits;
    type Change = ();

    fn item(&self) -> &[Visits] {
        &self.profile
    }

    fn advance(&mut self) -> Option<()> {
        (self.rank + 1 < self.classes.by_rank.len()).then(|| self.move_to(self.rank + 1))
    }

    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        let (classes, first) = (&self.classes, self.rank);
        let rows = (out.len() / classes.width).min(classes.by_rank.len() - first);
        for (rank, row) in (first..first + rows).zip(out.chunks_exact_mut(classes.width)) {
            row.fill(T::wrap(0));
            classes.for_each_visit(rank, |column, visits| {
                row[column] = row[column].plus(T::wrap(visits.into()));
            });
        }
        self.move_to(first + rows.saturating_sub(1));
        rows
    }
}
