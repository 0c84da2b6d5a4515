//! Early exercise on an average, by a forward shooting grid.
//!
//! Each node has a grid over the sums that are likely there. From each point the sum is shot
//! forward one step, and the value is read between the points of the next node. With an
//! arithmetic average the value is convex in the sum, so reading it can give sure bounds. Where
//! the grids lie decides only how close the bounds are, never whether they hold.

use super::bounds::{Bounds, Cost, narrow};
use super::grid::Grid;
use super::windows::{Windows, windows_by_date};
use super::{Fixings, Mean};
use crate::engine::{Engine, Layer, Neighbours};
use crate::pricing::{Payoff, Tree};
use crate::{Cpu, Interrupted, Level, Poll};

/// Bounds on the price of `payoff` on the arithmetic average so far, taken at any step once a
/// price is fixed. They are at most `width` apart, unless that would take over about 20 seconds
/// or 400 MB.
pub fn american(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    width: f64,
    poll: Poll<'_>,
) -> Result<Bounds, Interrupted> {
    let (mean, negligible) = (Mean::Arithmetic, (1e-3 * width / tree.depth as f64).max(1e-18));
    let windows = windows_by_date(tree, fixings, mean, negligible.min(1e-7), poll)?;
    let caps = Caps::by_date(tree, fixings);
    let option = Shooting { tree, payoff, fixings, mean, continuous: false, windows, caps };
    narrow(width, 32.0, 1e9, |fineness, cost| option.roll_back::<true>(fineness, cost, poll))
}

/// The same price on either average, for extrapolating to the limit. Reading by cubics gives up
/// the bounds and needs far fewer points; their error falls with the depth, as the tree's does.
///
/// With `continuous`, a fixing at every step stands for an average over all times.
pub fn american_smooth(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    mean: Mean,
    continuous: bool,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let windows = windows_by_date(tree, fixings, mean, 1e-10, poll)?;
    let fineness = 32.0 + 4.0 * (tree.depth as f64).sqrt();
    let caps = Caps::by_date(tree, fixings);
    let option = Shooting { tree, payoff, fixings, mean, continuous, windows, caps };
    Ok(option.roll_back::<false>(fineness, &mut Cost::default(), poll)?.lower)
}

struct Shooting<'a> {
    tree: &'a Tree,
    payoff: Payoff,
    fixings: Fixings,
    mean: Mean,
    /// Whether the fixings stand for an average over all times.
    continuous: bool,
    /// For each date.
    windows: Vec<Windows>,
    caps: Vec<Caps>,
}

impl Shooting<'_> {
    /// Unless `SURE`, `lower` is an estimate and `upper` means nothing.
    fn roll_back<const SURE: bool>(
        &self,
        fineness: f64,
        cost: &mut Cost,
        poll: Poll<'_>,
    ) -> Result<Bounds, Interrupted> {
        let Self { tree, payoff, fixings, mean, .. } = *self;
        let last = Layer::over(self.windows[tree.depth].levels(), |level| {
            let mut grid = self.grid(tree.depth, level, fineness);
            self.exercise(tree.depth, level, &mut grid);
            grid
        });
        let mut count =
            |grids: &Layer<Grid>| cost.count(grids.states.iter().map(Grid::len).sum(), 3);
        count(&last);

        let shoot = |node: Neighbours<Grid>, engine: &mut Engine| {
            let (date, caps) = (node.time, &self.caps[node.time + 1]);
            let mut grid = self.grid(date, node.level, fineness);
            for edge in node.edges {
                let log_price = tree.log_price(date + 1, edge.to.into());
                let added = fixings.weight(date + 1) * mean.term(log_price);
                let unlikely;
                let onward = match node.layer.get(edge.to) {
                    Some(onward) => onward,
                    None => {
                        unlikely = Grid::under(caps.most(payoff, fixings, log_price.exp()));
                        &unlikely
                    }
                };
                if SURE {
                    grid.add_bounds(onward, added, edge.chance, caps.slope * payoff.sign);
                } else {
                    Cpu::best().run(
                        #[inline(always)]
                        || grid.add_estimate(onward, added, edge.chance),
                    );
                }
            }
            self.exercise(date, node.level, &mut grid);
            engine.worked(32 * grid.len()).map(|()| grid)
        };
        let levels_at = |date: usize| self.windows[date].levels();
        let first = Engine::new(poll).roll_back(
            &tree.model(),
            0..tree.depth,
            last,
            levels_at,
            shoot,
            |_, grids| {
                count(grids);
                Ok(())
            },
        )?;
        Ok(first.states[0].at_start())
    }

    /// The value 0, on the points that a node deserves.
    fn grid(&self, date: usize, level: Level, fineness: f64) -> Grid {
        let Layer { lowest, states } = &self.windows[date];
        let window = states[(level - lowest) as usize];
        let points = fineness * ((date + 1) as f64 / (self.tree.depth + 1) as f64).sqrt();
        Grid::spanning(window.low, window.high, points * window.share)
    }

    fn exercise(&self, date: usize, level: Level, grid: &mut Grid) {
        let Self { tree, payoff, fixings, mean, continuous, .. } = *self;
        let count = fixings.count(date) as f64;
        let paid = |sum: f64, count: f64| {
            let (average, slope) = mean.of(fixings.past_sum + sum, count);
            (payoff.sign * (average - payoff.strike), payoff.sign * slope)
        };
        if count > 0.0 && continuous && date < tree.depth {
            let added = mean.term(tree.log_price(date + 1, level.into()));
            let deferred = |sum| tree.step(date).discount * paid(sum + added, count + 1.0).0;
            grid.allow_within_step(|sum| paid(sum, count), deferred);
        } else if count > 0.0 {
            grid.allow(|sum| paid(sum, count));
        }
    }
}

/// Crude bounds that hold for any sum of prices, for where there is no grid.
#[derive(Clone, Copy)]
struct Caps {
    /// The most that 1 more in the sum can change the value.
    slope: f64,
    /// The most that 1 at this or a later date is worth.
    discount: f64,
    /// The expected sum of the later fixings, in units of the price.
    to_come: f64,
}

impl Caps {
    /// Those of each date.
    fn by_date(tree: &Tree, fixings: Fixings) -> Vec<Self> {
        let share =
            |date| if fixings.count(date) > 0 { 1.0 / fixings.count(date) as f64 } else { 0.0 };
        let mut all =
            vec![Self { slope: share(tree.depth), discount: 1.0, to_come: 0.0 }; tree.depth + 1];
        for date in (0..tree.depth).rev() {
            let (later, discount) = (all[date + 1], tree.step(date).discount);
            all[date] = Self {
                slope: (later.slope * discount).max(share(date)),
                discount: (later.discount * discount).max(1.0),
                to_come: (later.to_come + fixings.weight(date + 1)) * tree.growth(date),
            };
        }
        all
    }

    /// The most that the option is worth at `price`, if nothing was added to the past sum.
    fn most(&self, payoff: Payoff, fixings: Fixings, price: f64) -> f64 {
        if payoff.sign > 0.0 {
            self.slope * (fixings.past_sum + price * self.to_come)
        } else {
            self.discount * payoff.strike
        }
    }
}
