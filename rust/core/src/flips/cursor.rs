//! Steps through a flip family.

use super::near::{NEAR, Near};
use super::{Change, Excursion, InFamily, Ruler, lanes, negate, rows};
use crate::metered::{Lent, Metered};
use crate::order::Layout;
use crate::{Cell, Count, Cpu, Cursor, PathCursor, Step};

/// A position in a flip family.
#[derive(Clone, Debug)]
pub struct GrayCursor {
    /// [`NEAR`] zeros and then the steps, so that there are always that many last cells.
    pub(crate) padded: Metered<Step>,
    pub(crate) near: Near,
    /// Boxed, so that the fields above can stay in registers.
    pub(crate) far: Box<Far>,
}

/// The excursions that are not [`Near`]: the higher bits of the code.
#[derive(Clone, Debug)]
pub(crate) struct Far {
    /// By bit, from the lowest.
    excursions: Vec<Excursion>,
    ruler: Ruler,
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
    fn mirror(&self, bit: usize, mut padded: Lent<Step>) -> Change {
        let excursion = self.excursions[bit];
        negate(padded.slice_mut(NEAR + excursion.start..NEAR + excursion.end));
        excursion.change()
    }
}

impl GrayCursor {
    /// Starts on `steps`, which are item `rank` of their family.
    pub(crate) fn new(steps: &[Step], rank: &Count) -> Self {
        let mut far = Far { excursions: Vec::new(), ruler: Ruler::new(steps.len() / 2) };
        let mut near = Near::new(far.restart(&super::zeros(steps), steps.len()));
        far.ruler.seek(&near.seek(rank));
        Self { padded: [&[0; NEAR], steps].concat().into(), near, far: Box::new(far) }
    }
}

impl Cursor for GrayCursor {
    type Entry = Step;
    type Change = Change;

    #[inline(always)]
    fn item(&self) -> &[Step] {
        self.padded.slice(NEAR..self.padded.len())
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<Change> {
        if let Some(Excursion { start, end }) = self.near.advance() {
            let depth = self.padded.len() - NEAR;
            lanes::mirror(
                self.padded.last_chunk_mut().expect("the steps are padded"),
                start,
                end,
                0,
            );
            return Some(
                Excursion { start: depth + start - NEAR, end: depth + end - NEAR }.change(),
            );
        }
        let bit = self.far.ruler.advance(self.far.excursions.len())?;
        self.near.restart();
        Some(self.far.mirror(bit, self.padded.lend()))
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
