//! The successor in a flip family.
//!
//! Plainly: add 1 to the rank, and negate the steps of the excursion whose bit of the Gray code
//! changes. It is faster because
//!
//! 1. the excursions within the last 32 steps are [bit masks](super::near), and the next is found
//!    by one subtraction;
//! 2. those steps stay in [vector registers](super::lanes), and are negated without a branch;
//! 3. any other excursion is found by [focus pointers](super::ruler), without a loop.

use super::near::{NEAR, Near};
use super::{Change, Excursion, InFamily, LastSteps, Ruler, negate, rows};
use crate::order::counted::{CountedSlice, CountedVec};
use crate::order::layout::Layout;
use crate::{Cell, Count, Cpu, Cursor, PathCursor, Step};

/// A position in a flip family.
#[derive(Clone, Debug)]
pub struct GrayCursor {
    /// Zeros and then the steps, so that there are always [`NEAR`] last cells.
    pub(crate) padded: CountedVec<Step>,
    depth: usize,
    pub(crate) near: Near,
    /// A copy of the last cells. Reading back what the step before has stored would be slower.
    pub(crate) last: LastSteps,
    /// Boxed, so that the fields above can stay in registers.
    pub(crate) far: Box<Far>,
}

/// The excursions that are not [`Near`]: the higher bits of the code.
#[derive(Clone, Debug)]
pub(crate) struct Far {
    /// By bit, from the lowest.
    excursions: Vec<Excursion>,
    ruler: Ruler,
    padding: usize,
}

/// The zeros before a path of `depth` steps. They make whole vectors of it, since one that lies
/// across two cache lines is slow to read back.
fn padding(depth: usize) -> usize {
    (NEAR + depth).next_multiple_of(16) - depth
}

impl Far {
    /// Starts the family whose path of `depth` steps is on level 0 at the indices `zeros`, once
    /// the last family is over. Returns the zeros as [`Near::new`] takes them.
    pub fn restart(&mut self, zeros: &[usize], depth: usize) -> u64 {
        let early = zeros.iter().rev().skip_while(|&&zero| zero + NEAR >= depth).count();
        Excursion::list_between(&zeros[..zeros.len().min(early + 1)], &mut self.excursions);
        self.ruler.restart();
        zeros[early..].iter().map(|zero| 1 << (depth - zero)).sum()
    }

    #[inline(never)]
    fn mirror(&self, bit: usize, mut padded: CountedSlice<Step>) -> Change {
        let excursion = self.excursions[bit];
        negate(padded.slice_mut(self.padding + excursion.start..self.padding + excursion.end));
        excursion.change()
    }
}

impl GrayCursor {
    /// Starts on `steps`, which are item `rank` of their family.
    pub(crate) fn new(steps: &[Step], rank: &Count) -> Self {
        let (depth, padding) = (steps.len(), padding(steps.len()));
        let mut far = Far { excursions: Vec::new(), ruler: Ruler::new(depth / 2), padding };
        let mut near = Near::new(far.restart(&super::zeros(steps), depth));
        far.ruler.seek(&near.seek(rank));
        let mut padded = CountedVec::from([&vec![0; padding], steps].concat());
        let last = LastSteps::of(padded.reborrow());
        Self { padded, depth, near, last, far: Box::new(far) }
    }
}

impl Cursor for GrayCursor {
    type Entry = Step;
    type Change = Change;

    #[inline(always)]
    fn item(&self) -> &[Step] {
        self.padded.slice(self.padded.len() - self.depth..self.padded.len())
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Change> {
        if let Some((from_start, from_end)) = self.near.advance() {
            self.last.mirror(from_start, from_end);
            self.last.write(self.padded.reborrow());
            let (start, end) = (self.depth - from_start, self.depth - from_end);
            return Some(Excursion { start, end }.change());
        }
        let bit = self.far.ruler.advance(self.far.excursions.len())?;
        self.near.restart();
        let change = self.far.mirror(bit, self.padded.reborrow());
        self.last.read(self.padded.reborrow());
        Some(change)
    }

    fn write_rows<T: Cell>(&mut self, out: &mut [T]) -> usize {
        rows::write_on(Cpu::best(), self, Layout::Steps, out)
    }
}

impl PathCursor for GrayCursor {
    fn write_levels<T: Cell>(&mut self, start: T, out: &mut [T]) -> usize {
        rows::write_on(Cpu::best(), self, Layout::Levels(start), out)
    }
}

impl InFamily for GrayCursor {
    #[inline(always)]
    fn mirrored(change: Change) -> Option<Change> {
        Some(change)
    }
}
