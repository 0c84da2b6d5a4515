//! A Gray order for the profiles of the binomial tree and of the jumps -m … m: a step moves at
//! most three visits.
//!
//! Sort the profiles in descending order, compared from the top down. Each but the first has a
//! *parent*: at the lowest place that could hold more, given the places above it, move one unit up
//! from the place below. The sorted list is the preorder of that spanning tree.
//!
//! The Gray order is its *prepostorder* (Sekanina 1960; Knuth, TAOCP 7.2.1.6): a profile at an even
//! distance from the root comes before its descendants, and one at an odd distance after them.
//! Neighbours in it are at most three edges apart, and an edge moves one visit.
//! `docs/mathematics.md` has the proof.

mod cursor;
mod ranks;
mod rule;

use std::sync::OnceLock;

pub use self::cursor::{Transfers, WideGrayCursor};
use self::ranks::Completions;
use self::rule::Rule;
use super::{Shift, Visits, Wide};
use crate::{Count, Error, Interrupted, Lattice, Level, Order, Poll, WideLattice};

/// The profiles of a tree whose jumps are -1 and 1, or all of -m to m, in an order that moves at
/// most three visits a step.
///
/// The items are those of [`Wide`] and [`Shift::binomial`], which are faster.
///
/// ```
/// use trilattice::{Cursor, Jumps, Order, WideLattice, profiles::WideGray};
///
/// let order = WideGray::new(&WideLattice::new(3, Jumps::new(-2..=2)?)?, 0)?;
/// let mut cursor = order.first().unwrap();
/// assert_eq!(cursor.item(), [0, 0, 2, 0, 2]);
/// assert_eq!(cursor.advance().unwrap().as_slice(), [(4, 2)]);
/// assert_eq!(cursor.item(), [0, 0, 3, 0, 1]);
/// # Ok::<(), trilattice::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WideGray {
    /// `None` if there is no path.
    rule: Option<Rule>,
    shift: ShiftOrder,
    completions: OnceLock<Completions>,
}

/// The same profiles in shift order, which counts and recognises them.
#[derive(Clone, Debug)]
enum ShiftOrder {
    Binomial(Shift),
    Wide(Wide),
}

impl WideGray {
    /// The profiles of the paths to `end`.
    ///
    /// # Errors
    /// As [`Wide::new`], unless the jumps are -1 and 1.
    pub fn new(lattice: &WideLattice, end: Level) -> Result<Self, Error> {
        let shift = if lattice.jumps().is_binomial() {
            let whole = Lattice::new(lattice.depth())?;
            let bounded = whole.with_floor(lattice.floor())?.with_ceiling(lattice.ceiling())?;
            ShiftOrder::Binomial(Shift::binomial(bounded, end))
        } else {
            ShiftOrder::Wide(Wide::new(lattice, end)?)
        };
        let rule = lattice.levels(Some(end))?.map(|levels| Rule::new(lattice, levels, end));
        Ok(Self { rule, shift, completions: OnceLock::new() })
    }

    /// Like [`Order::count`], but it can be stopped.
    ///
    /// # Errors
    /// If `poll` stops the work.
    pub fn try_count(&self, poll: Poll<'_>) -> Result<Count, Interrupted> {
        match &self.shift {
            ShiftOrder::Binomial(order) => Ok(order.count()),
            ShiftOrder::Wide(order) => order.try_count(poll),
        }
    }

    /// A generous estimate of the memory that ranks take. It grows with the cube of the depth.
    #[must_use]
    pub fn rank_table_bytes(&self) -> usize {
        self.rule.as_ref().map_or(0, Completions::bytes)
    }

    /// Builds the table behind ranks now, in a way that can be stopped.
    ///
    /// # Errors
    /// If `poll` stops the work.
    pub fn prepare_ranks(&self, poll: Poll<'_>) -> Result<(), Interrupted> {
        if let (Some(rule), None) = (self.rule, self.completions.get()) {
            let completions = Completions::new(rule, poll)?;
            self.completions.get_or_init(|| completions);
        }
        Ok(())
    }

    fn completions(&self) -> Option<&Completions> {
        self.prepare_ranks(&mut || Ok(())).ok().and(self.completions.get())
    }

    /// The rule, if `item` is a profile.
    fn rule_for(&self, item: &[Visits]) -> Option<Rule> {
        self.rule.filter(|_| self.contains(item))
    }
}

impl Order for WideGray {
    type Entry = Visits;
    type Cursor = WideGrayCursor;

    fn width(&self) -> usize {
        self.rule.as_ref().map_or(0, Rule::width)
    }

    fn count(&self) -> Count {
        self.try_count(&mut || Ok(())).unwrap_or_default()
    }

    fn contains(&self, item: &[Visits]) -> bool {
        match &self.shift {
            ShiftOrder::Binomial(order) => order.contains(item),
            ShiftOrder::Wide(order) => order.contains(item),
        }
    }

    fn rank(&self, item: &[Visits]) -> Option<Count> {
        let units = self.rule_for(item)?.units_of(item);
        Some(self.completions()?.rank(&units))
    }

    fn unrank(&self, rank: &Count) -> Option<Vec<Visits>> {
        let rule = self.rule?;
        let units = if rank.is_zero() { rule.root() } else { self.completions()?.unrank(rank)? };
        Some(rule.profile_of(&units))
    }

    fn first(&self) -> Option<WideGrayCursor> {
        self.rule.map(|rule| WideGrayCursor::new(rule, rule.root()))
    }

    fn cursor_on(&self, item: &[Visits]) -> Option<WideGrayCursor> {
        self.rule_for(item).map(|rule| WideGrayCursor::new(rule, rule.units_of(item)))
    }
}
