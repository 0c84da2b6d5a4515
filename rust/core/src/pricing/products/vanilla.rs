//! European, Bermudan and American options, with any cash dividends.

use std::ops::Range;

use crate::engine::{Cells, Engine};
use crate::pricing::events::{CashDrop, EarlyExercise};
use crate::pricing::payoff::UNBOUNDED;
use crate::pricing::rollback::{Rollback, spot_reading};
use crate::pricing::{Payoff, PiecewiseTree, Tree};
use crate::{Interrupted, Level, Poll};

/// Stands for a price of 0, which has no logarithm.
const WORTHLESS: f64 = 1e-200;

/// When the holder may exercise before expiry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exercise {
    /// Never.
    AtExpiry,
    /// On these dates, which ascend.
    On(Vec<usize>),
    /// On every date, the start included, and between dates if the tree stands in for its limit.
    Always,
}

/// A call or a put on the price itself. [`PiecewiseTree`] has an example.
#[derive(Clone, Debug, PartialEq)]
pub struct Vanilla {
    payoff: Payoff,
    exercise: Exercise,
    /// Dates that ascend, each with its amount.
    dividends: Vec<(usize, f64)>,
}

impl Vanilla {
    /// The option on an underlying that pays no cash dividend.
    #[must_use]
    pub fn new(payoff: Payoff, exercise: Exercise) -> Self {
        Self { payoff, exercise, dividends: Vec::new() }
    }

    /// Drops the price by each amount on its date, to 0 at the least. The holder may exercise on
    /// that date just before the drop.
    ///
    /// On a standard tree each dividend multiplies the work by the levels at its date, as the
    /// paths no longer recombine.
    #[must_use]
    pub fn with_dividends(mut self, dividends: impl IntoIterator<Item = (usize, f64)>) -> Self {
        self.dividends.extend(dividends);
        self.dividends.sort_by_key(|&(date, _)| date);
        self
    }

    /// The price on `tree`.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn price(&self, tree: &PiecewiseTree, poll: Poll<'_>) -> Result<f64, Interrupted> {
        let reading = spot_reading(tree, Level::MIN, Level::MAX);
        let start = Rollback::around(tree, &reading).active.start;
        let paid = self.dividends.partition_point(|&(date, _)| date <= tree.depth);
        let wanted = if tree.for_limit { start } else { 0..1 };
        let values =
            self.values(tree, 0, wanted, &self.dividends[..paid], &mut Engine::new(poll))?;
        Ok(if tree.for_limit { reading.apply(|level| values[level]) } else { values[0] })
    }

    /// The values at the levels `start` of a `tree` that begins at the date `first`, and ends at
    /// expiry. The `dividends` are those still to come.
    fn values(
        &self,
        tree: &PiecewiseTree,
        first: usize,
        start: Range<Level>,
        dividends: &[(usize, f64)],
        engine: &mut Engine,
    ) -> Result<Cells, Interrupted> {
        let steps = dividends.first().map_or(tree.depth, |&(date, _)| date - first);
        let before = tree.part(0..steps, tree.log_price(0, 0));
        let rollback = Rollback::new(&before, start);
        let (levels, at_end) = (rollback.active.hull(steps), rollback.active.at(steps));

        let mut values = match dividends {
            [(_, amount), later @ ..] if steps < tree.depth && tree.for_limit => {
                let drop = CashDrop::new(tree, steps, levels.clone(), *amount);
                let landing = drop.landing.clone();
                let after = self.values(&drop.after, first + steps, landing, later, engine)?;
                drop.values(&before, levels.clone(), &after)
            }
            [(_, amount), later @ ..] if steps < tree.depth => {
                let mut values = rollback.cells(|_| 0.0);
                for level in at_end.clone() {
                    let price = (tree.log_price(steps, level).exp() - amount).max(WORTHLESS);
                    let after = tree.part(steps..tree.depth, price.ln());
                    values[level] = self.values(&after, first + steps, 0..1, later, engine)?[0];
                }
                values
            }
            _ => self.at_expiry(tree, levels.clone(), dividends.iter().map(|it| it.1).sum()),
        };
        if self.exercise == Exercise::AtExpiry {
            return rollback.run(&values, |_, _, _| (), engine);
        }

        let (holder, payment) = (EarlyExercise::new(&before, levels), self.payoff.linear());
        if steps < tree.depth && self.may_exercise(first + steps) {
            holder.once(steps, payment, at_end, &mut values);
        }
        rollback.run(
            &values,
            #[inline(always)]
            |date, levels, values| {
                if self.exercise == Exercise::Always {
                    holder.at_any_time(date, payment, levels, values);
                } else if (date > 0 || first == 0) && self.may_exercise(first + date) {
                    holder.once(date, payment, levels, values);
                }
            },
            engine,
        )
    }

    fn may_exercise(&self, date: usize) -> bool {
        match &self.exercise {
            Exercise::AtExpiry => false,
            Exercise::On(dates) => dates.binary_search(&date).is_ok(),
            Exercise::Always => true,
        }
    }

    /// The payoff, if the price falls by `drop` at expiry.
    fn at_expiry(&self, tree: &PiecewiseTree, levels: Range<Level>, drop: f64) -> Cells {
        let is_call = self.payoff.sign > 0.0;
        // A holder who can, exercises a call just before the drop.
        let drop = if is_call && self.exercise != Exercise::AtExpiry { 0.0 } else { drop };
        let raised = Payoff { strike: self.payoff.strike + drop, ..self.payoff };
        let values = raised.at_expiry(tree, levels.clone(), UNBOUNDED);
        if is_call || drop == 0.0 {
            return values;
        }
        let unpaid = Payoff::put(drop).at_expiry(tree, levels.clone(), UNBOUNDED);
        Cells::new(levels, |level| values[level] - unpaid[level])
    }
}

/// The price of `payoff` at expiry.
///
/// # Errors
/// If `poll` fails.
pub fn european(tree: &Tree, payoff: Payoff, poll: Poll<'_>) -> Result<f64, Interrupted> {
    Vanilla::new(payoff, Exercise::AtExpiry).price(&tree.into(), poll)
}

/// The price of `payoff` at a date of the holder's choice, the start included. On a
/// [`Tree::forward_centred`] the holder may also exercise between dates.
///
/// # Errors
/// If `poll` fails.
pub fn american(tree: &Tree, payoff: Payoff, poll: Poll<'_>) -> Result<f64, Interrupted> {
    Vanilla::new(payoff, Exercise::Always).price(&tree.into(), poll)
}
