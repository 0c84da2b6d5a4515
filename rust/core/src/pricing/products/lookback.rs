//! Options on the highest or the lowest price.
//!
//! In units of the current price, most depend only on the level of that price counted from the
//! record so far (Cheuk and Vorst). That level is a walk which each fixing cuts back to 0.

use std::num::NonZeroUsize;
use std::ops::Range;

use crate::engine::{Cells, Engine};
use crate::pricing::events::EarlyExercise;
use crate::pricing::payoff::Linear;
use crate::pricing::rollback::Rollback;
use crate::pricing::tree::{Reading, WIDTH};
use crate::pricing::{PiecewiseTree, Side, Tree};
use crate::{Interrupted, Level, Poll};

/// The extremum of a record so far and the prices to come, on a tree whose levels are fixed.
///
/// ```
/// use trilattice::pricing::{Lookback, Market, Side, Tree};
///
/// let tree = Tree::level(Market { rate: 0.05, dividend: 0.0, vol: 0.2, maturity: 1.0 }, 2000);
/// let put = Lookback::new(Side::Up, 1.0, None).american(&tree, None, &mut || Ok(()))?;
/// assert!((put - 0.15178).abs() < 1e-4);
/// # Ok::<(), trilattice::Interrupted>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Lookback {
    pub(super) side: Side,
    record: f64,
    every: Option<NonZeroUsize>,
    /// Whether the price is smooth in the spot, which suits Greeks.
    is_smooth: bool,
}

/// Where the record lies on a tree whose levels count toward it, from near the spot.
pub(super) struct Record {
    pub price: f64,
    /// Its level, and that of the spot, which is from 0 to 1.
    pub wall: Level,
    pub spot: f64,
    /// Whether the limit is watched all the time. Its value then has no slope in the record where
    /// the price is at it. Reflecting there is second-order accurate; clamping is first-order.
    pub reflects: bool,
    pub every: usize,
}

impl Lookback {
    /// The extremum toward `side`. `every` is the number of steps from one fixing to the next;
    /// `None` watches all the time, and then the spot counts if it is past `record`.
    #[must_use]
    pub fn new(side: Side, record: f64, every: Option<NonZeroUsize>) -> Self {
        Self { side, record, every, is_smooth: true }
    }

    /// The price of being paid the extremum at expiry.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn extremum(&self, tree: &Tree, poll: Poll<'_>) -> Result<f64, Interrupted> {
        self.relative(tree, Linear { per_price: 1.0, fixed: 0.0 }, false, poll)
    }

    /// The price of taking, at any time, the distance from the extremum to `strike`, or else to
    /// the price. With a strike, or a record between the levels of a standard tree, the work
    /// goes as the square of the depth.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn american(
        &self,
        tree: &Tree,
        strike: Option<f64>,
        poll: Poll<'_>,
    ) -> Result<f64, Interrupted> {
        if strike.is_some() || !(tree.for_limit || self.record == 1.0) {
            return self.by_record(tree, strike, poll);
        }
        let sign = if self.side == Side::Up { 1.0 } else { -1.0 };
        self.relative(tree, Linear { per_price: sign, fixed: -sign }, true, poll)
    }

    pub(super) fn record(&self, facing: &Tree) -> Record {
        let every = self.every.map_or(1, NonZeroUsize::get);
        // A record that the first fixing is sure to beat may as well be just out of its reach.
        let steps = every.min(facing.depth) as f64;
        let behind = facing.reach(steps) + 2.0 * WIDTH as f64 - facing.slopes().0.min(0.0) * steps;
        let least = if self.every.is_some() { -behind } else { 0.0 };
        let unclamped = self.record.ln() / facing.spacing;
        let price = if unclamped < least { (least * facing.spacing).exp() } else { self.record };
        let distance = unclamped.clamp(least, 1e8);
        let (wall, reflects) = (distance.ceil(), facing.for_limit && self.every.is_none());
        Record { price, wall: wall as Level, spot: wall - distance, reflects, every }
    }

    /// The price of `payment` on the record over the price, paid in units of the price.
    fn relative(
        &self,
        tree: &Tree,
        payment: Linear,
        is_american: bool,
        poll: Poll<'_>,
    ) -> Result<f64, Interrupted> {
        let facing = &tree.facing(self.side);
        let Record { price, wall, spot, reflects, every } = self.record(facing);
        let tree = &PiecewiseTree::from(facing).inverted(price.ln() + spot * facing.spacing);
        let read = if self.is_smooth { Reading::new } else { Reading::nearest };
        let reading = read(spot, Level::MIN, if reflects { wall } else { Level::MAX });
        let mut rollback = Rollback::around(tree, &reading);
        let active = &mut rollback.active;
        active.start.start = active.start.start.min(wall - 1);
        // The cuts can hold the walk back from its drift, but never push it on.
        active.slopes.0 = active.slopes.0.min(0.0);
        active.bounds.end = wall.max(0) + (every.min(tree.depth) + WIDTH) as Level + 1;

        let fix = |levels: Range<Level>, values: &mut Cells| {
            if wall + 1 < levels.end {
                let value = values[wall - Level::from(reflects)];
                values[wall + 1..levels.end].fill(value);
            }
        };
        let mut values = rollback.cells(|level| payment.of(tree.log_price(0, level).exp()));
        fix(values.levels(), &mut values);
        let holder = is_american.then(|| EarlyExercise::new(tree, values.levels()));
        let values = rollback.run(
            &values,
            #[inline(always)]
            |date, levels, values| {
                if let Some(holder) = &holder {
                    holder.at_any_time(date, payment, levels.clone(), values);
                }
                if date > 0 && date.is_multiple_of(every) {
                    fix(levels, values);
                }
            },
            &mut Engine::new(poll),
        )?;
        if tree.for_limit {
            return Ok(reading.apply(|level| values[level]));
        }
        // On the tree itself no price lies between two levels, so the value is linear in the record.
        let share = (spot * tree.spacing).exp_m1() / tree.spacing.exp_m1();
        Ok(values[0] + share * (values[1] - values[0]))
    }
}

/// The price of being paid at expiry the extremum toward `side`: see [`Lookback`].
///
/// # Errors
/// If `poll` fails.
pub fn extremum(
    tree: &Tree,
    side: Side,
    record: f64,
    every: Option<NonZeroUsize>,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    Lookback { side, record, every, is_smooth: false }.extremum(tree, poll)
}
