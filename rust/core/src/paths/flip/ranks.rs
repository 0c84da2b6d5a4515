//! Where each family starts in flip order.

use std::sync::OnceLock;

use super::Head;
use super::march::one_sided;
use crate::paths::ranks::sizes::{Number, SMALL_DEPTH, Sizes};
use crate::paths::ranks::table::SmallTable;
use crate::paths::ranks::trinomials::{self, Trinomials};
use crate::paths::ranks::{items_before, path_at};
use crate::paths::search::region::Node;
use crate::{Count, Lattice, Level};

/// Every size here comes from the unbounded paths to level 0: the trinomial triangle.
#[derive(Clone, Debug)]
pub(super) struct Ranks {
    lattice: Lattice,
    end: Option<Level>,
    small: OnceLock<SmallTable>,
}

impl Ranks {
    pub fn new(lattice: Lattice, end: Option<Level>) -> Self {
        Self { lattice, end, small: OnceLock::new() }
    }

    /// The head of the family that holds item `rank`, and the rank in that family.
    pub fn locate(&self, rank: &Count) -> Option<(Head, Count)> {
        let depth = self.lattice.depth();
        match self.small() {
            Some(table) => self.locate_by(table, table.row(depth).iter().copied(), rank),
            None => self.locate_by(&Trinomials(0), trinomials::row(depth), rank),
        }
    }

    /// The number of items before the family of `head`.
    pub fn before(&self, head: &Head) -> Option<Count> {
        let depth = self.lattice.depth();
        match self.small() {
            Some(table) => self.before_by(table, table.row(depth).iter().copied(), head),
            None => self.before_by(&Trinomials(0), trinomials::row(depth), head),
        }
    }

    fn small(&self) -> Option<&SmallTable> {
        let spans = || Vec::from_iter((0..=self.lattice.ceiling()).map(|left| (-left, left)));
        (self.lattice.depth() <= SMALL_DEPTH)
            .then(|| self.small.get_or_init(|| SmallTable::new(&spans())))
    }

    /// `totals` counts the paths to each end, from the highest.
    fn locate_by<S: Sizes>(
        &self,
        triangle: &S,
        totals: impl Iterator<Item = S::Number>,
        rank: &Count,
    ) -> Option<(Head, Count)> {
        let mut rank = S::Number::from_count(rank)?;
        let end = self.end.unwrap_or_else(|| {
            let passed = totals.take_while(|total| {
                let is_past = rank >= *total;
                if is_past {
                    rank -= total;
                }
                is_past
            });
            self.lattice.ceiling() - passed.count() as Level
        });
        let region = one_sided(self.lattice, end)?;
        let (upright, rest) = path_at(&region, by_node(triangle, region.depth, end), rank)?;
        Some((Head { end, upright }, rest.into()))
    }

    fn before_by<S: Sizes>(
        &self,
        triangle: &S,
        totals: impl Iterator<Item = S::Number>,
        head: &Head,
    ) -> Option<Count> {
        let region = one_sided(self.lattice, head.end)?;
        let mut before =
            items_before(&region, by_node(triangle, region.depth, head.end), &head.upright);
        let higher_ends = self.end.unwrap_or(self.lattice.ceiling()) - head.end;
        totals.take(higher_ends as usize).for_each(|total| before += &total);
        Some(before.into())
    }
}

/// The items under the children of each node of a one-sided path.
///
/// They are the paths whose distance from level 0 has followed it so far. Those pass through
/// either the child or its mirror image, and have two ways round each excursion already closed.
fn by_node<S: Sizes>(triangle: &S, depth: usize, end: Level) -> impl FnMut(Node) -> [S::Number; 3] {
    let (mut direct, mut mirrored) = (triangle.reader(), triangle.reader());
    let (mut closed, mut last_level) = (0, 0);
    #[inline(always)]
    move |Node { index, level }| {
        closed += usize::from((level == 0) & (last_level == 1));
        last_level = level;
        let left = depth - index - 1;
        let [mut up, mut flat, mut down] = direct(left, level - end);
        let [mirrored_up, mirrored_flat, mirrored_down] = mirrored(left, level + end);
        up += &mirrored_up;
        if level > 0 {
            flat += &mirrored_flat;
            down += &mirrored_down;
        } else {
            down = 0.into();
        }
        [up << closed, flat << closed, down << closed]
    }
}
