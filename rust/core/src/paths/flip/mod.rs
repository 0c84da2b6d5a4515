//! The march over one-sided paths, expanded by their flip families.

mod cursor;
mod march;
mod ranks;

pub use self::cursor::{FlipChange, FlipCursor};
use self::march::{March, one_sided, side};
use self::ranks::Ranks;
use super::count;
use super::search::region::{Region, StepOrder};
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
    ranks: Ranks,
}

/// The first path of a family.
struct Head {
    end: Level,
    /// Its steps, mirrored to lie above the start.
    upright: Vec<Step>,
}

impl Head {
    /// The head of the family of `path`.
    fn of(path: &[Step]) -> Self {
        let mut end: Level = 0;
        let fold_up = |&step: &Step| {
            let height = end.abs();
            end += Level::from(step);
            (end.abs() - height) as Step
        };
        let upright = path.iter().map(fold_up).collect();
        Self { end, upright }
    }

    fn family(&self) -> flips::Gray {
        flips::Gray::of(self.upright.iter().map(|step| step * side(self.end)).collect())
    }
}

impl Flip {
    /// The paths of `depth` steps to `end`, or to any end.
    ///
    /// # Errors
    /// If the depth is past [`MAX_DEPTH`](crate::MAX_DEPTH).
    pub fn new(depth: usize, end: Option<Level>) -> Result<Self, Error> {
        let lattice = Lattice::new(depth)?;
        Ok(Self { lattice, end, ranks: Ranks::new(lattice, end) })
    }

    /// The head of the family that holds item `rank`, and the rank in that family.
    fn locate(&self, rank: &Count) -> Option<(Head, Count)> {
        if !rank.is_zero() {
            return self.ranks.locate(rank);
        }
        let end = self.end.unwrap_or(self.lattice.ceiling());
        Some((Head { end, upright: one_sided(self.lattice, end)?.first_path() }, Count::ZERO))
    }

    fn cursor_in(&self, head: Head, path: &[Step], rank_in_family: &Count) -> Option<FlipCursor> {
        let last_end = self.end.unwrap_or(self.lattice.floor());
        let march = March::new(self.lattice, head.end, last_end, head.upright)?;
        Some(FlipCursor {
            family: flips::GrayCursor::new(path, rank_in_family),
            march: Box::new(march),
        })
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
        Region::new(self.lattice, self.end, StepOrder::Descending)
            .is_some_and(|all| all.contains(item))
    }

    fn rank(&self, item: &[Step]) -> Option<Count> {
        let head = self.contains(item).then(|| Head::of(item))?;
        Some(self.ranks.before(&head)? + head.family().rank_of(item))
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Step>> {
        let (head, rank_in_family) = self.locate(rank)?;
        head.family().unrank(&rank_in_family)
    }

    fn first(&self) -> Option<FlipCursor> {
        self.cursor(&Count::ZERO)
    }

    fn cursor_on(&self, item: &[Step]) -> Option<FlipCursor> {
        let head = self.contains(item).then(|| Head::of(item))?;
        let rank_in_family = head.family().rank_of(item);
        self.cursor_in(head, item, &rank_in_family)
    }

    fn cursor(&self, rank: &Count) -> Option<FlipCursor> {
        let (head, rank_in_family) = self.locate(rank)?;
        let path = head.family().unrank(&rank_in_family)?;
        self.cursor_in(head, &path, &rank_in_family)
    }
}
