//! Early exercise on an arithmetic average, by a forward shooting grid.
//!
//! Each node has a grid over the sums that are likely there. From each point the sum is shot
//! forward one step, and the value is read between the points of the next node. The value is
//! convex in the sum, so reading it gives sure bounds. Where the grids lie decides only how close
//! the bounds are, never whether they hold.

use super::Fixings;
use super::bounds::{Bounds, Cost, Knot, narrow};
use super::windows::{Window, likely_sums};
use crate::pricing::{Payoff, Tree};
use crate::{Interrupted, Poll};

/// Bounds on the price of `payoff` on the average so far, taken at any step once a price is
/// fixed. They are at most `width` apart, unless that would take over about 20 seconds or 400 MB.
pub fn american(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    width: f64,
    poll: Poll<'_>,
) -> Result<Bounds, Interrupted> {
    let negligible = (1e-3 * width / tree.depth as f64).clamp(1e-18, 1e-7);
    let nodes = likely_sums(tree, fixings, negligible, poll)?;
    narrow(width, 32.0, 1e9, |fineness, cost: &mut Cost| {
        let mut later: Vec<Grid> = Vec::new();
        let mut caps = Caps { slope: 0.0, discount: 1.0, to_come: 0.0 };
        for (date, row) in nodes.iter().enumerate().rev() {
            let count = fixings.count(date) as f64;
            let exercise = (count > 0.0).then(|| {
                let slope = payoff.sign / count;
                (slope * fixings.past_sum - payoff.sign * payoff.strike, slope)
            });
            let next_slope = caps.slope * payoff.sign;
            caps.step_back(tree, fixings, date);
            let scale = fineness * ((date + 1) as f64 / (tree.depth + 1) as f64).sqrt();
            let mut grids = Vec::with_capacity(row.len());
            for (index, node) in row.iter().enumerate() {
                let Some(Window { low, high, share }) = *node else {
                    let price = tree.node_price(date, index);
                    grids.push(Grid::unlikely(caps.most(payoff, fixings.past_sum, price)));
                    continue;
                };
                poll()?;
                let mut grid = Grid::spanning(low, high, scale * share);
                if date < tree.depth {
                    for (step, weight) in tree.step(date).weights().into_iter().enumerate() {
                        let added =
                            fixings.weight(date + 1) * tree.node_price(date + 1, index + step);
                        grid.gather(&later[index + step], added, weight, next_slope);
                    }
                }
                if let Some((base, slope)) = exercise {
                    grid.allow(base, slope);
                }
                grids.push(grid);
            }
            cost.count(grids.iter().map(|grid| grid.knots.len()).sum(), 3);
            later = grids;
        }
        let knot = later[0].knots[0];
        Ok(Bounds { lower: knot.lower(later[0].low), upper: knot.upper })
    })
}

/// Crude bounds that hold for any sum, for where there is no grid.
struct Caps {
    /// The most that 1 more in the sum can change the value.
    slope: f64,
    /// The most that 1 at some later date is worth.
    discount: f64,
    /// The expected sum of the later fixings, in units of the price.
    to_come: f64,
}

impl Caps {
    fn step_back(&mut self, tree: &Tree, fixings: Fixings, date: usize) {
        if date < tree.depth {
            self.slope *= tree.step(date).discount;
            self.discount = (self.discount * tree.step(date).discount).max(1.0);
            self.to_come = (self.to_come + fixings.weight(date + 1)) * tree.growth(date);
        }
        if fixings.count(date) > 0 {
            self.slope = self.slope.max(1.0 / fixings.count(date) as f64);
        }
    }

    /// The most that the option is worth at `price`, with nothing added to the `past` sum.
    fn most(&self, payoff: Payoff, past: f64, price: f64) -> f64 {
        if payoff.sign > 0.0 {
            self.slope * (past + price * self.to_come)
        } else {
            self.discount * payoff.strike
        }
    }
}

/// Bounds on a node's value, with a knot at each sum `low + i · gap`.
struct Grid {
    low: f64,
    gap: f64,
    knots: Vec<Knot>,
}

impl Grid {
    fn spanning(low: f64, high: f64, gaps: f64) -> Self {
        let gaps = if high > low { gaps.ceil() } else { 0.0 };
        let knots = vec![Knot::default(); gaps as usize + 1];
        Self { low, gap: (high - low) / gaps.max(1.0), knots }
    }

    fn unlikely(upper: f64) -> Self {
        Self { low: 0.0, gap: 0.0, knots: vec![Knot { upper, ..Knot::default() }] }
    }

    /// Adds `weight` times the value at `next`, where the sum has grown by `added`. Off its
    /// grid, that value moves with the sum at a rate between 0 and `steepest`.
    fn gather(&mut self, next: &Self, added: f64, weight: f64, steepest: f64) {
        let last = next.knots.len() - 1;
        let (per_gap, high) = (next.gap.recip(), next.low + last as f64 * next.gap);
        for (index, knot) in (0_i32..).zip(&mut self.knots) {
            let sum = self.low + f64::from(index) * self.gap + added;
            let position = (sum - next.low) * per_gap;
            let read = if position >= 0.0 && position < last as f64 {
                let before = position as i32;
                let pair = &next.knots[before as usize..][..2];
                pair[0].toward(&pair[1], position - f64::from(before), sum)
            } else {
                let (edge, at) = if position >= 1.0 { (last, high) } else { (0, next.low) };
                let edge = next.knots[edge];
                Knot { upper: edge.upper + (steepest * (sum - at)).max(0.0), ..edge }
            };
            knot.upper += weight * read.upper;
            knot.base += weight * read.lower(added);
            knot.slope += weight * read.slope;
        }
    }

    /// Lets the holder take `base + slope · sum` instead.
    fn allow(&mut self, base: f64, slope: f64) {
        for (index, knot) in (0_i32..).zip(&mut self.knots) {
            let sum = self.low + f64::from(index) * self.gap;
            let paid = base + slope * sum;
            if paid > knot.lower(sum) {
                *knot = Knot { upper: knot.upper.max(paid), base, slope };
            }
        }
    }
}
