//! The march over one-sided paths, expanded by their flip families.

mod cursor;

use std::sync::OnceLock;

pub use self::cursor::{FlipChange, FlipCursor};
use super::count;
use super::ranks::{items_before, path_at};
use super::region::{Node, Region, Sweep};
use super::sizes::{Number, Sizes, Table};
use crate::{Count, Error, Lattice, Level, Order, Step, flips};

/// Each path that keeps to one side of the start, followed by the rest of its flip family.
///
/// For an end at or above the start, the one-sided paths are those of [`Lex`](super::Lex) with
/// floor 0, and each family is in the order of [`flips::Gray`]. A lower end gives the mirror image.
/// With no end, the ends follow one another from the highest. There are no bounds, since a
/// family would straddle them.
///
/// Over the whole list a step takes constant amortised time, the rewriting of mirrored steps
/// included; one step can take O(depth).
///
/// ```
/// use trilattice::{Cursor, Order, paths::Flip};
///
/// let mut paths = Vec::new();
/// Flip::new(3, Some(1))?.first().unwrap().for_each(|steps| paths.push(steps.to_vec()));
/// assert_eq!(paths, [[1, 1, -1], [1, 0, 0], [1, -1, 1], [-1, 1, 1], [0, 1, 0], [0, 0, 1]]);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Flip {
    lattice: Lattice,
    end: Option<Level>,
    /// The unbounded paths that climb each distance: the trinomial triangle.
    sizes: OnceLock<Sizes>,
}

/// A path of [`Flip`], in the parts that make its rank.
struct Place {
    end: Level,
    /// The first path of its family, mirrored to lie above the start.
    upright: Vec<Step>,
    rank_in_family: Count,
}

impl Flip {
    /// The paths of `depth` steps to `end`, or to any end.
    pub fn new(depth: usize, end: Option<Level>) -> Result<Self, Error> {
        Ok(Self { lattice: Lattice::new(depth)?, end, sizes: OnceLock::new() })
    }

    fn sizes(&self) -> &Sizes {
        let spans = (0..=self.lattice.ceiling()).map(|left| (-left, left));
        self.sizes.get_or_init(|| Sizes::new(spans.collect()))
    }

    fn place_of(&self, item: &[Step]) -> Option<Place> {
        if !self.contains(item) {
            return None;
        }
        let mut end: Level = 0;
        let fold_up = |&step: &Step| {
            let height = end.abs();
            end += Level::from(step);
            (end.abs() - height) as Step
        };
        let upright: Vec<Step> = item.iter().map(fold_up).collect();
        Some(Place { end, rank_in_family: family(&upright, end).rank_of(item), upright })
    }

    fn place_at(&self, rank: &Count) -> Option<Place> {
        if rank.is_zero() {
            let end = self.end.unwrap_or(self.lattice.ceiling());
            let upright = one_sided(self.lattice, end)?.first_path();
            return Some(Place { end, upright, rank_in_family: Count::ZERO });
        }
        match self.sizes() {
            Sizes::Small(table) => self.place_in(table, rank),
            Sizes::Large(table) => self.place_in(table, rank),
        }
    }

    /// The ends in order, each with its number of paths.
    fn ends<'a, N: Number>(&self, table: &'a Table<N>) -> impl Iterator<Item = (Level, &'a N)> {
        let ends = (self.lattice.floor()..=self.lattice.ceiling()).rev().zip(table.totals());
        ends.filter(|&(end, _)| self.end.is_none_or(|only| only == end))
    }

    fn place_in<N: Number>(&self, table: &Table<N>, rank: &Count) -> Option<Place> {
        let mut rank = N::from_count(rank)?;
        for (end, size) in self.ends(table) {
            if rank < *size {
                let region = one_sided(self.lattice, end)?;
                let (upright, rest) = path_at(&region, sizes_in(table, region.depth, end), rank);
                return Some(Place { end, upright, rank_in_family: rest.into() });
            }
            rank -= size;
        }
        None
    }

    fn rank_in<N: Number>(&self, table: &Table<N>, place: Place) -> Option<Count> {
        let region = one_sided(self.lattice, place.end)?;
        let sizes = sizes_in(table, region.depth, place.end);
        let mut before = items_before(&region, sizes, &place.upright);
        self.ends(table).take_while(|&(end, _)| end > place.end).for_each(|(_, n)| before += n);
        Some(before.into() + place.rank_in_family)
    }
}

/// Where the march to `end` runs, mirrored to lie above the start.
fn one_sided(lattice: Lattice, end: Level) -> Option<Region> {
    Region::new(lattice.with_floor(0).ok()?, Some(end.checked_abs()?), Sweep::Descending)
}

/// The side of the start on which the first path of each family lies.
fn side(end: Level) -> Step {
    if end < 0 { -1 } else { 1 }
}

fn family(upright: &[Step], end: Level) -> flips::Gray {
    flips::Gray::of(upright.iter().map(|step| step * side(end)).collect())
}

/// The items under the children of each node of a one-sided path.
///
/// They are the paths whose distance from level 0 has followed it so far. Those pass through
/// either the child or its mirror image, and have two ways round each excursion already closed.
fn sizes_in<N: Number>(table: &Table<N>, depth: usize, end: Level) -> impl FnMut(Node) -> [N; 3] {
    let (mut above, mut below) = (table.reader(), table.reader());
    let (mut closed, mut last_level) = (0, 0);
    move |Node { index, level }| {
        closed += usize::from(level == 0 && last_level == 1);
        last_level = level;
        let [mut up, mut flat, mut down] = above.around(depth - index - 1, level - end);
        let [mirrored_up, mirrored_flat, mirrored_down] =
            below.around(depth - index - 1, level + end);
        up += &mirrored_up;
        if level > 0 {
            flat += &mirrored_flat;
            down += &mirrored_down;
        }
        [up << closed, flat << closed, down << closed]
    }
}

impl Order for Flip {
    type Entry = Step;
    type Cursor = FlipCursor;

    fn width(&self) -> usize {
        self.lattice.depth()
    }

    fn count(&self) -> Count {
        count(self.lattice, self.end)
    }

    fn contains(&self, item: &[Step]) -> bool {
        Region::new(self.lattice, self.end, Sweep::Descending).is_some_and(|all| all.contains(item))
    }

    fn rank(&self, item: &[Step]) -> Option<Count> {
        let place = self.place_of(item)?;
        match self.sizes() {
            Sizes::Small(table) => self.rank_in(table, place),
            Sizes::Large(table) => self.rank_in(table, place),
        }
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Step>> {
        let place = self.place_at(rank)?;
        family(&place.upright, place.end).unrank(&place.rank_in_family)
    }

    fn first(&self) -> Option<FlipCursor> {
        self.cursor(&Count::ZERO)
    }

    fn cursor_on(&self, item: &[Step]) -> Option<FlipCursor> {
        FlipCursor::new(self, self.place_of(item)?)
    }

    fn cursor(&self, rank: &Count) -> Option<FlipCursor> {
        FlipCursor::new(self, self.place_at(rank)?)
    }
}
