//! A tree through several periods, with a method for each product that takes one.

use std::num::NonZeroUsize;

use pyo3::prelude::*;
use trilattice::pricing::{self, BarrierOption, Exercise, Period, Vanilla, Watch};

use super::arguments::{MarketArg, PayoffArg};
use crate::convert::value_error;
use crate::interrupt::interruptible;

/// For each period, its market and its number of steps.
type PeriodsArg = Vec<(MarketArg, NonZeroUsize)>;

fn converted(periods: PeriodsArg) -> Vec<Period> {
    periods.into_iter().map(|(market, steps)| Period { market: market.0, steps }).collect()
}

#[pyclass(frozen, module = "trilattice._native.pricing")]
pub struct PiecewiseTree(pricing::PiecewiseTree);

#[pymethods]
impl PiecewiseTree {
    #[staticmethod]
    fn standard(periods: PeriodsArg) -> PyResult<Self> {
        pricing::PiecewiseTree::standard(&converted(periods)).map(Self).map_err(value_error)
    }

    #[staticmethod]
    fn level(periods: PeriodsArg, spacing: Option<f64>) -> PyResult<Self> {
        pricing::PiecewiseTree::level(&converted(periods), spacing).map(Self).map_err(value_error)
    }

    #[staticmethod]
    fn forward_centred(periods: PeriodsArg, origin: f64) -> PyResult<Self> {
        let tree = pricing::PiecewiseTree::forward_centred(&converted(periods));
        Ok(Self(tree.map_err(value_error)?.through(origin)))
    }

    /// The holder may exercise on `dates` and at expiry, or with `None` at any time.
    fn vanilla(
        &self,
        py: Python<'_>,
        payoff: PayoffArg,
        dates: Option<Vec<usize>>,
        dividends: Vec<(usize, f64)>,
    ) -> PyResult<f64> {
        let exercise = match dates {
            None => Exercise::Always,
            Some(dates) if dates.is_empty() => Exercise::AtExpiry,
            Some(dates) => Exercise::On(dates),
        };
        let option = Vanilla::new(payoff.0, exercise).with_dividends(dividends);
        interruptible(py, |poll| option.price(&self.0, poll))
    }

    fn barrier(
        &self,
        py: Python<'_>,
        payoff: PayoffArg,
        corridor: (f64, f64),
        fixings: Option<Vec<usize>>,
        rebate: f64,
        is_out_and_american: (bool, bool),
    ) -> PyResult<f64> {
        let (is_out, is_american) = is_out_and_american;
        let watch = fixings.map_or(Watch::Always, Watch::On);
        let option = BarrierOption::new(payoff.0, corridor.0..corridor.1, watch);
        let option = if is_american { option.american() } else { option };
        interruptible(py, |poll| {
            if is_out {
                option.with_rebates(rebate, 0.0).knock_out(&self.0, poll)
            } else {
                option.with_rebates(0.0, rebate).knock_in(&self.0, poll)
            }
        })
    }
}
