//! One class of a tree with any jumps.

mod flow;
mod members;
mod multiplicity;

use self::flow::Flow;
pub use self::members::WideMembers;
pub use self::multiplicity::MultiplicityError;
use super::Visits;
use crate::{Error, Interrupted, Jumps, Level, Poll};

/// The paths from level 0 with one end and one profile, by any [`Jumps`]. There may be none.
///
/// ```
/// use trilattice::{Count, Jumps, profiles::WideClass};
///
/// let class = WideClass::new(&Jumps::new(-2..=2)?, -2, &[0, 1, 2, 1, 0], 0)?;
/// assert_eq!(class.multiplicity(&mut || Ok(()))?, Count::from(2u8));
/// assert_eq!(class.members().collect::<Vec<_>>(), [[0, 1, -1, 0], [0, -1, 1, 0]]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WideClass {
    jumps: Jumps,
    /// The visited levels, lowest first. A *node* is an index into them.
    levels: Vec<Level>,
    visits: Vec<Visits>,
    start: usize,
    end: usize,
}

impl WideClass {
    /// The class whose `profile` starts at the level `lowest`.
    ///
    /// # Errors
    /// If the profile misses level 0 or `end`, or has more visits than the deepest tree.
    pub fn new(
        jumps: &Jumps,
        lowest: Level,
        profile: &[Visits],
        end: Level,
    ) -> Result<Self, Error> {
        Self::checked(jumps, lowest, profile, end).ok_or(Error::NotAProfile)
    }

    fn checked(jumps: &Jumps, lowest: Level, profile: &[Visits], end: Level) -> Option<Self> {
        let furthest = crate::MAX_DEPTH as Level * crate::MAX_JUMP;
        let highest = lowest.checked_add(profile.len().try_into().ok()?)?;
        let visited =
            (lowest..highest).zip(profile.iter().copied()).filter(|&(_, visits)| visits > 0);
        let (levels, visits): (Vec<_>, _) = visited.unzip();
        let (start, end) = (levels.binary_search(&0).ok()?, levels.binary_search(&end).ok()?);
        let is_near = levels.iter().all(|level| (-furthest..=furthest).contains(level));
        let class = Self { jumps: jumps.clone(), levels, visits, start, end };
        (is_near && class.depth() <= crate::MAX_DEPTH).then_some(class)
    }

    /// The levels of one path, if there is any. For jumps -m to m it takes O(depth) time.
    #[must_use]
    pub fn representative(&self) -> Option<Vec<Level>> {
        self.try_representative(&mut || Ok(())).expect("this poll never fails")
    }

    /// Like [`representative`](Self::representative), but it can be stopped. For other jumps than
    /// -m to m and -1, 1 it is a search, which is exponential at worst.
    ///
    /// # Errors
    /// If `poll` stops the work.
    pub fn try_representative(&self, poll: Poll<'_>) -> Result<Option<Vec<Level>>, Interrupted> {
        if self.jumps.radius().is_some() {
            return Ok(self.representative_by_rule());
        }
        let path = Flow::of(self, poll)?.map(|flow| flow.into_path(self.start));
        Ok(path.map(|nodes| nodes.into_iter().map(|node| self.levels[node]).collect()))
    }

    fn representative_by_rule(&self) -> Option<Vec<Level>> {
        let repeated = |(&level, &visits)| std::iter::repeat_n(level, usize::from(visits));
        let sorted: Vec<Level> = self.levels.iter().zip(&self.visits).flat_map(repeated).collect();
        let end = self.levels[self.end];
        let first = sorted.partition_point(|&level| level < end.min(0));
        let last = sorted.partition_point(|&level| level <= end.max(0)) - 1;
        if first == last {
            return (sorted.len() == 1).then_some(sorted);
        }
        // Go out by every second visit and back by the others, and likewise at the other end.
        let mut path = out_and_back(sorted[..=first].iter().rev());
        path.extend(&sorted[first + 1..last]);
        path.extend(out_and_back(sorted[last..].iter()).iter().rev());
        if end < 0 {
            path.reverse();
        }
        path.windows(2).all(|step| self.jumps.contains(step[1] - step[0])).then_some(path)
    }

    fn depth(&self) -> usize {
        self.visits.iter().map(|&visits| usize::from(visits)).sum::<usize>() - 1
    }

    /// For each node, those that one jump leads to, lowest first.
    fn targets(&self) -> Vec<Vec<usize>> {
        let targets = |&level: &Level| {
            self.jumps
                .iter()
                .filter_map(|jump| self.levels.binary_search(&(level + jump)).ok())
                .collect()
        };
        self.levels.iter().map(targets).collect()
    }
}

fn out_and_back<'a>(
    outward: impl DoubleEndedIterator<Item = &'a Level> + ExactSizeIterator + Clone,
) -> Vec<Level> {
    outward.clone().step_by(2).chain(outward.skip(1).step_by(2).rev()).copied().collect()
}
