//! A tree whose market, or whose length of step, changes from one period to the next.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::sync::Arc;

use super::{Market, StepLaw, Tree};
use crate::Level;
use crate::model::{ByLevel, ByTime, Frame, MAX_STEPS, Model};

/// A level this far away is out of every tree's reach, yet safe to count with.
const FAR: f64 = 1e8;

/// A stretch of time with a constant market, cut into equal steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    /// Its `maturity` is the length of this period, and its `vol` may be 0.
    pub market: Market,
    /// The number of steps.
    pub steps: NonZeroUsize,
}

impl Period {
    fn dt(&self) -> f64 {
        self.market.maturity / self.steps.get() as f64
    }
}

/// The periods have no volatility, too many steps, or steps so long that a chance is negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the periods make no tree: they need some volatility, and steps that the drift allows")]
pub struct InvalidPeriods;

/// A recombining tree through several periods. Its dates count the steps taken.
///
/// ```
/// use trilattice::pricing::{Exercise, Market, Payoff, Period, PiecewiseTree, Vanilla};
///
/// let steps = 100.try_into()?;
/// let half = |vol| Market { rate: 0.05, dividend: 0.0, vol, maturity: 0.5 };
/// let tree = PiecewiseTree::forward_centred(&[0.3, 0.1].map(|vol| Period { market: half(vol), steps }))?;
/// let put = Vanilla::new(Payoff::put(1.0), Exercise::On(vec![100]));
/// assert!((0.06..0.08).contains(&put.price(&tree, &mut || Ok(()))?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PiecewiseTree {
    pub(crate) depth: usize,
    /// The log price from one level to the next.
    pub(crate) spacing: f64,
    /// Whether the tree stands in for its limit, so that payoffs may be smoothed.
    pub(crate) for_limit: bool,
    steps: ByTime<StepLaw>,
    /// The first date of each run of `steps`, and the log price of level 0 then.
    centres: ByTime<(usize, f64)>,
}

impl PiecewiseTree {
    /// Like [`Tree::standard`], for periods whose steps are all as long. The levels are those of
    /// the highest volatility, and the price stays put more often in the other periods.
    ///
    /// # Errors
    /// If the periods make no tree.
    pub fn standard(periods: &[Period]) -> Result<Self, InvalidPeriods> {
        let widest = greatest(periods, |period| period.market.vol);
        let spacing = StepLaw::standard_spacing(greatest(periods, Period::dt), widest);
        Self::checked(periods, spacing, false, |market, dt| StepLaw::standard(market, dt, widest))
    }

    /// Like [`Tree::level`]. A given `spacing` lets two barriers lie on levels.
    ///
    /// # Errors
    /// If the periods make no tree.
    pub fn level(periods: &[Period], spacing: Option<f64>) -> Result<Self, InvalidPeriods> {
        let natural = || greatest(periods, |it| StepLaw::level_spacing(it.market, it.dt()));
        let spacing = spacing.unwrap_or_else(natural);
        Self::checked(periods, spacing, true, |market, dt| StepLaw::level(market, dt, spacing))
    }

    /// Like [`Tree::forward_centred`].
    ///
    /// # Errors
    /// If the periods make no tree.
    pub fn forward_centred(periods: &[Period]) -> Result<Self, InvalidPeriods> {
        let spacing = greatest(periods, |period| period.market.vol * (3.0 * period.dt()).sqrt());
        let step = |market, dt| StepLaw::forward_centred(market, dt, spacing);
        Self::checked(periods, spacing, true, step)
    }

    fn checked(
        periods: &[Period],
        spacing: f64,
        for_limit: bool,
        step_of: impl Fn(Market, f64) -> StepLaw,
    ) -> Result<Self, InvalidPeriods> {
        let (mut steps, mut depth) = (ByTime::default(), 0_usize);
        for period in periods {
            let step = step_of(period.market, period.dt());
            let is_valid =
                step.weights().iter().all(|weight| (0.0..f64::INFINITY).contains(weight));
            if !is_valid || step.discount == 0.0 || period.steps.get() > MAX_STEPS - depth {
                return Err(InvalidPeriods);
            }
            steps.push(depth, step);
            depth += period.steps.get();
        }
        let is_valid = depth > 0 && spacing > 0.0 && spacing.is_finite();
        is_valid.then(|| Self::new(depth, spacing, for_limit, steps, 0.0)).ok_or(InvalidPeriods)
    }

    fn new(depth: usize, spacing: f64, for_limit: bool, steps: ByTime<StepLaw>, at: f64) -> Self {
        let centres = steps.iter().scan((0, at, 0.0), |(since, centre, shift), (date, step)| {
            *centre += (date - *since) as f64 * *shift;
            (*since, *shift) = (date, step.shift);
            Some((date, (date, *centre)))
        });
        Self { depth, spacing, for_limit, centres: centres.collect(), steps }
    }

    /// The same tree with level 0 at the log price `origin` at the start. The spot, whose log
    /// price is 0, is then read between levels. Only trees for the limit allow that.
    #[must_use]
    pub fn through(&self, origin: f64) -> Self {
        self.part(0..self.depth, origin)
    }

    /// The tree of `dates` alone, with level 0 at the log price `origin` at the first of them.
    pub(crate) fn part(&self, dates: Range<usize>, origin: f64) -> Self {
        let runs = self.steps.over(dates.start..dates.end.max(dates.start + 1));
        let steps = runs.map(|(run, &step)| (run.start - dates.start, step)).collect();
        Self::new(dates.len(), self.spacing, self.for_limit, steps, origin)
    }

    /// The tree of a sum of money, in units of the underlying. Each level keeps its paths.
    pub(crate) fn inverted(&self, origin: f64) -> Self {
        let steps = self.steps.map(|step| step.inverted(self.spacing));
        Self::new(self.depth, -self.spacing, self.for_limit, steps, origin)
    }

    /// The step that leaves each date.
    pub(crate) fn steps(&self) -> &ByTime<StepLaw> {
        &self.steps
    }

    #[inline(always)]
    pub(crate) fn log_price(&self, date: usize, level: Level) -> f64 {
        let &(since, centre) = self.centres.get(date);
        centre
            + (date - since) as f64 * self.steps.get(date).shift
            + f64::from(level) * self.spacing
    }

    /// The level, as a fraction, that has `log_price` at `date`.
    #[inline(always)]
    pub(crate) fn position(&self, date: usize, log_price: f64) -> f64 {
        ((log_price - self.log_price(date, 0)) / self.spacing).clamp(-FAR, FAR)
    }

    /// The walk on `levels`, whose chances are discounted.
    pub(crate) fn model(&self, levels: Range<Level>) -> Model {
        // A start at each end keeps every level between them.
        let ends = [(levels.start, 0.5), (levels.end - 1, 0.5)];
        let frame = Frame::new(self.depth).with_start(ends);
        let transitions = self.steps.map(|step| ByLevel::constant(Arc::new(step.jumps())));
        Model::new(frame.with_floor(levels.start).with_ceiling(levels.end - 1), transitions)
            .expect("a tree has no more steps than a model can")
    }
}

impl From<&Tree> for PiecewiseTree {
    fn from(tree: &Tree) -> Self {
        Self::new(tree.depth, tree.spacing, tree.for_limit, tree.steps(), 0.0)
    }
}

fn greatest(periods: &[Period], of: impl Fn(&Period) -> f64) -> f64 {
    periods.iter().map(of).fold(0.0, f64::max)
}
