//! Steps through a family, and marches on to the next.

use super::{Flip, Place, family, one_sided, side};
use crate::flips::{self, Excursion, Ruler};
use crate::paths::SearchCursor;
use crate::{Cursor, Lattice, Level, Order, PathCursor, Step};

/// How a path of [`Flip`] differs from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlipChange {
    /// It is the next of the same family.
    Mirrored(flips::Change),
    /// It is the one-sided path that starts a family.
    NewFamily,
}

/// A position in [`Flip`].
#[derive(Clone, Debug)]
pub struct FlipCursor {
    lattice: Lattice,
    end: Level,
    last_end: Level,
    march: SearchCursor,
    steps: Vec<Step>,
    excursions: Vec<Excursion>,
    ruler: Ruler,
}

impl FlipCursor {
    pub(super) fn new(order: &Flip, place: Place) -> Option<Self> {
        let Place { end, upright, rank_in_family } = place;
        Some(Self {
            lattice: order.lattice,
            end,
            last_end: order.end.unwrap_or(order.lattice.floor()),
            steps: family(&upright, end).unrank(&rank_in_family)?,
            excursions: Excursion::all_in(&upright),
            ruler: Ruler::new(&rank_in_family, upright.len() / 2),
            march: SearchCursor::new(one_sided(order.lattice, end)?, upright),
        })
    }

    fn next_family(&mut self) -> Option<FlipChange> {
        if self.march.advance().is_none() {
            if self.end == self.last_end {
                return None;
            }
            self.end -= 1;
            let region = one_sided(self.lattice, self.end)?;
            self.march = SearchCursor::new(region, region.first_path());
        }
        self.steps = self.march.item().iter().map(|step| step * side(self.end)).collect();
        self.excursions = Excursion::all_in(&self.steps);
        self.ruler.restart();
        Some(FlipChange::NewFamily)
    }
}

impl Cursor for FlipCursor {
    type Entry = Step;
    type Change = FlipChange;

    #[inline]
    fn item(&self) -> &[Step] {
        &self.steps
    }

    #[inline]
    fn advance(&mut self) -> Option<FlipChange> {
        match self.ruler.advance(self.excursions.len()) {
            Some(bit) => Some(FlipChange::Mirrored(self.excursions[bit].mirror(&mut self.steps))),
            None => self.next_family(),
        }
    }
}

impl PathCursor for FlipCursor {}
