//! Options that end at a barrier.

use std::ops::Range;

use crate::engine::{Cells, Engine};
use crate::pricing::events::{Corridor, EarlyExercise, Watch, fill_outside};
use crate::pricing::payoff::larger;
use crate::pricing::rollback::{Rollback, spot_reading};
use crate::pricing::{Payoff, PiecewiseTree};
use crate::{Interrupted, Level, Poll};

/// An option with a barrier on one side or on both. A price at a barrier is past it.
///
/// ```
/// use trilattice::pricing::{BarrierOption, Market, Payoff, Tree, Watch};
///
/// let tree = Tree::level(Market { rate: 0.05, dividend: 0.0, vol: 0.2, maturity: 1.0 }, 500);
/// let put = BarrierOption::new(Payoff::put(1.0), 0.0..1.1, Watch::Always).american();
/// assert!((put.knock_out(&(&tree).into(), &mut || Ok(()))? - 0.046478).abs() < 1e-5);
/// # Ok::<(), trilattice::Interrupted>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct BarrierOption {
    pub(super) payoff: Payoff,
    pub(super) corridor: Corridor,
    pub(super) watch: Watch,
    pub(super) if_hit: f64,
    pub(super) if_missed: f64,
    pub(super) is_american: bool,
}

impl BarrierOption {
    /// A European option with a barrier at each end of `prices`. One at 0 or infinity is never hit.
    pub fn new(payoff: Payoff, prices: Range<f64>, watch: Watch) -> Self {
        let corridor = Corridor { lower: prices.start.ln(), upper: prices.end.ln() };
        Self { payoff, corridor, watch, if_hit: 0.0, if_missed: 0.0, is_american: false }
    }

    /// Also pays `if_hit` when a knock-out ends, and `if_missed` at expiry if there was no hit.
    pub fn with_rebates(self, if_hit: f64, if_missed: f64) -> Self {
        Self { if_hit, if_missed, ..self }
    }

    /// Lets the holder exercise whenever the option is alive, and just before a hit ends it.
    pub fn american(self) -> Self {
        Self { is_american: true, ..self }
    }

    /// The price if a hit ends the option.
    ///
    /// A [`PiecewiseTree::level`] is shifted to put a level on a barrier that is always watched,
    /// and the spot is read between levels, so it may be as close as it likes. Two such barriers
    /// must be a whole number of levels apart, and 8 at least.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn knock_out(&self, tree: &PiecewiseTree, poll: Poll<'_>) -> Result<f64, Interrupted> {
        if self.is_hit_at_start(tree) {
            return Ok(self.if_hit);
        }
        let (tree, inside) = &self.aligned(tree);
        let walls = (inside.start - 1, inside.end);
        let reading = spot_reading(tree, walls.0, walls.1);
        let mut rollback = Rollback::around(tree, &reading);
        rollback.active.bounds = inside.clone();
        let all = rollback.active.hull(tree.depth);

        let holder = self.is_american.then(|| EarlyExercise::new(tree, all.clone()));
        let at_hit = |date| {
            let paid = holder.as_ref().map(|holder| holder.paid(date, self.payoff.linear()));
            move |level| paid.map_or(self.if_hit, |paid| larger(self.if_hit, paid(level)))
        };
        // Levels past a barrier that is always watched are not active, so they keep these values.
        let mut values = self.at_expiry(tree, all.clone(), walls);
        fill_outside(inside.clone(), all, &mut values, at_hit(tree.depth));

        let values = rollback.run(
            &values,
            #[inline(always)]
            |date, levels, values| {
                if let Some(holder) = &holder {
                    holder.at_any_time(date, self.payoff.linear(), levels.clone(), values);
                }
                if self.watch != Watch::Always && self.watch.has(date) {
                    self.corridor.cut(tree, date, levels, values, at_hit(date));
                }
            },
            &mut Engine::new(poll),
        )?;
        Ok(reading.apply(|level| values[level]))
    }

    pub(super) fn is_hit_at_start(&self, tree: &PiecewiseTree) -> bool {
        let Corridor { lower, upper } = self.corridor;
        let is_inside = if tree.for_limit {
            lower < 0.0 && 0.0 < upper
        } else {
            self.corridor.levels(tree).contains(&0)
        };
        self.watch == Watch::Always && !is_inside
    }

    /// The tree to use, and the levels of it that a path can be at with no hit.
    pub(super) fn aligned(&self, tree: &PiecewiseTree) -> (PiecewiseTree, Range<Level>) {
        if self.watch != Watch::Always {
            return (tree.clone(), Level::MIN + 1..Level::MAX);
        }
        let tree = self.corridor.align(tree);
        let inside = self.corridor.levels(&tree);
        (tree, inside)
    }

    fn at_expiry(&self, tree: &PiecewiseTree, all: Range<Level>, walls: (Level, Level)) -> Cells {
        let Self { payoff, corridor, if_hit, if_missed, .. } = *self;
        if self.watch == Watch::Always {
            let mut values = payoff.at_expiry(tree, all.clone(), walls);
            values[all].iter_mut().for_each(|value| *value += if_missed);
            return values;
        }
        let mut values = paid_inside(tree, payoff, corridor, all.clone());
        let mut rebates = Cells::new(all.clone(), |_| if_missed);
        corridor.cut(tree, tree.depth, all.clone(), &mut rebates, |_| if_hit);
        all.clone().for_each(|level| values[level] += rebates[level]);
        if self.is_american {
            // Past a barrier, exercise brings what it pays over the rebate.
            let excess =
                Payoff { strike: larger(payoff.strike + payoff.sign * if_hit, 0.0), ..payoff };
            let beyond = paid_outside(tree, excess, corridor, all.clone());
            all.for_each(|level| values[level] += beyond[level]);
        }
        values
    }
}

/// `payoff` at expiry if the price is then in `corridor`. It is linear between two cuts, so the
/// strike may be as close to a barrier as it likes.
fn paid_inside(
    tree: &PiecewiseTree,
    payoff: Payoff,
    corridor: Corridor,
    all: Range<Level>,
) -> Cells {
    let price = |level| tree.log_price(tree.depth, level).exp();
    let (mut paid, part) = if tree.for_limit {
        let linear = Cells::new(all.clone(), |level| payoff.linear().of(price(level)));
        (linear, corridor.within(payoff.in_the_money()))
    } else {
        (Cells::new(all.clone(), |level| payoff.of(price(level))), corridor)
    };
    part.cut(tree, tree.depth, all, &mut paid, |_| 0.0);
    paid
}

/// `payoff` at expiry if the price is then not in `corridor`.
pub(super) fn paid_outside(
    tree: &PiecewiseTree,
    payoff: Payoff,
    corridor: Corridor,
    all: Range<Level>,
) -> Cells {
    let anywhere = Corridor { lower: f64::NEG_INFINITY, upper: f64::INFINITY };
    let [whole, inside] = [anywhere, corridor].map(|it| paid_inside(tree, payoff, it, all.clone()));
    Cells::new(all, |level| whole[level] - inside[level])
}
