//! A flip family as a reflected binary Gray code.

use dashu_int::ops::BitTest;

use super::{Excursion, GrayCursor, negate, zeros};
use crate::{Count, Error, Lattice, Order, Step};

/// The flip family of a path: that path first, then one excursion mirrored per step.
///
/// Each excursion is a bit of the reflected binary Gray code. The last is the lowest bit, which
/// changes at every other step, and the first is the highest. Excursions of more than 32 steps
/// are set apart as the highest bits, in the same order, so that they are seldom rewritten.
///
/// Finding the excursion to mirror is loopless: it takes bounded work in the worst case, however
/// many there are. Keeping the item current then negates that excursion's steps: bounded work for
/// one of at most 32 steps, and in proportion to its length for a longer one.
///
/// ```
/// use trilattice::{Count, Cursor, Order, flips::{Change, Gray}};
///
/// let family = Gray::new(&[1, -1, -1, 0, 1, 1])?;
/// assert_eq!(family.count(), Count::from(4u8));
///
/// let mut cursor = family.first().unwrap();
/// assert_eq!(cursor.advance(), Some(Change { first: 3, last: 4 }));
/// assert_eq!(cursor.item(), [1, -1, 1, 0, -1, 1]);
/// assert_eq!(cursor.advance(), Some(Change { first: 1, last: 1 }));
/// assert_eq!(cursor.item(), [-1, 1, 1, 0, -1, 1]);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gray {
    steps: Vec<Step>,
    /// By bit, from the lowest.
    excursions: Vec<Excursion>,
}

impl Gray {
    /// The family of the path with these `steps`.
    ///
    /// # Errors
    /// If a step is not -1, 0 or 1, or there are more than [`MAX_DEPTH`](crate::MAX_DEPTH).
    pub fn new(steps: &[Step]) -> Result<Self, Error> {
        Lattice::new(steps.len())?;
        match steps.iter().position(|step| !(-1..=1).contains(step)) {
            Some(index) => Err(Error::NotAStep(index)),
            None => Ok(Self::of(steps.to_vec())),
        }
    }

    /// The family of a path that is known to be one.
    pub(crate) fn of(steps: Vec<Step>) -> Self {
        let mut excursions = Vec::new();
        Excursion::list_between(&zeros(&steps), &mut excursions);
        Self { steps, excursions }
    }

    /// The rank of a path that is known to be in the family.
    pub(crate) fn rank_of(&self, member: &[Step]) -> Count {
        // A bit of the rank is the parity of the code's bits from there up.
        let (mut rank, mut parity) = (Count::ZERO, false);
        for (bit, excursion) in self.excursions.iter().enumerate().rev() {
            parity ^= member[excursion.start] != self.steps[excursion.start];
            if parity {
                rank.set_bit(bit);
            }
        }
        rank
    }
}

impl Order for Gray {
    type Entry = Step;
    type Cursor = GrayCursor;

    fn width(&self) -> usize {
        self.steps.len()
    }

    fn count(&self) -> Count {
        Count::ONE << self.excursions.len()
    }

    fn contains(&self, item: &[Step]) -> bool {
        self.rank(item).is_some()
    }

    fn rank(&self, item: &[Step]) -> Option<Count> {
        let rank = (item.len() == self.width()).then(|| self.rank_of(item))?;
        (self.unrank(&rank)? == item).then_some(rank)
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Step>> {
        let mut steps = (rank.bit_len() <= self.excursions.len()).then(|| self.steps.clone())?;
        for (bit, excursion) in self.excursions.iter().enumerate() {
            if rank.bit(bit) != rank.bit(bit + 1) {
                negate(&mut steps[excursion.start..excursion.end]);
            }
        }
        Some(steps)
    }

    fn first(&self) -> Option<GrayCursor> {
        self.cursor(&Count::ZERO)
    }

    fn cursor_on(&self, item: &[Step]) -> Option<GrayCursor> {
        self.cursor(&self.rank(item)?)
    }

    fn cursor(&self, rank: &Count) -> Option<GrayCursor> {
        Some(GrayCursor::new(&self.unrank(rank)?, rank))
    }
}
