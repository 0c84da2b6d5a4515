//! A tree in a constant market, with a method for each product that needs one.

use std::num::NonZeroUsize;

use pyo3::prelude::*;
use trilattice::pricing::{self, asian, asian::floating};

use super::arguments::{FixingsArg, FloatingArg, LookbackArg, MarketArg, PayoffArg};
use crate::interrupt::interruptible;

#[pyclass(frozen, module = "trilattice._native.pricing")]
pub struct Tree(pub(crate) pricing::Tree);

#[pymethods]
impl Tree {
    #[staticmethod]
    fn standard(market: MarketArg, depth: NonZeroUsize) -> Self {
        Self(pricing::Tree::standard(market.0, depth.get()))
    }

    #[staticmethod]
    fn level(market: MarketArg, depth: NonZeroUsize) -> Self {
        Self(pricing::Tree::level(market.0, depth.get()))
    }

    #[staticmethod]
    #[pyo3(signature = (market, depth, lead=0, time=0.0))]
    fn forward_centred(market: MarketArg, depth: NonZeroUsize, lead: usize, time: f64) -> Self {
        Self(pricing::Tree::forward_centred_through(market.0, depth.get(), lead, time))
    }

    fn spacing(&self) -> f64 {
        self.0.spacing()
    }

    fn up_and_down(&self) -> (f64, f64) {
        (self.0.chances().up, self.0.chances().down)
    }

    fn european(&self, py: Python<'_>, payoff: PayoffArg) -> PyResult<f64> {
        interruptible(py, |poll| pricing::european(&self.0, payoff.0, poll))
    }

    fn extremum(&self, py: Python<'_>, lookback: LookbackArg) -> PyResult<f64> {
        interruptible(py, |poll| lookback.0.extremum(&self.0, poll))
    }

    fn american_lookback(
        &self,
        py: Python<'_>,
        lookback: LookbackArg,
        strike: Option<f64>,
    ) -> PyResult<f64> {
        interruptible(py, |poll| lookback.0.american(&self.0, strike, poll))
    }

    fn asian_exact(&self, py: Python<'_>, payoff: PayoffArg, fixings: FixingsArg) -> PyResult<f64> {
        interruptible(py, |poll| asian::exact(&self.0, payoff.0, fixings.0, poll))
    }

    fn asian_smooth(
        &self,
        py: Python<'_>,
        payoff: PayoffArg,
        fixings: FixingsArg,
        continuous: bool,
    ) -> PyResult<f64> {
        interruptible(py, |poll| asian::smooth(&self.0, payoff.0, fixings.0, continuous, poll))
    }

    fn asian_american_smooth(
        &self,
        py: Python<'_>,
        payoff: PayoffArg,
        fixings: FixingsArg,
        geometric: bool,
        continuous: bool,
    ) -> PyResult<f64> {
        let mean = if geometric { asian::Mean::Geometric } else { asian::Mean::Arithmetic };
        interruptible(py, |poll| {
            asian::american_smooth(&self.0, payoff.0, fixings.0, mean, continuous, poll)
        })
    }

    fn asian_bounds(
        &self,
        py: Python<'_>,
        payoff: PayoffArg,
        fixings: FixingsArg,
        early: bool,
        width: f64,
    ) -> PyResult<(f64, f64)> {
        let method = if early { asian::american } else { asian::bracket };
        let bounds = interruptible(py, |poll| method(&self.0, payoff.0, fixings.0, width, poll))?;
        Ok((bounds.lower, bounds.upper))
    }

    fn asian_geometric(
        &self,
        py: Python<'_>,
        payoff: PayoffArg,
        fixings: FixingsArg,
        early: bool,
    ) -> PyResult<f64> {
        let method = if early { asian::american_geometric } else { asian::geometric };
        interruptible(py, |poll| method(&self.0, payoff.0, fixings.0, poll))
    }

    fn floating_smooth(
        &self,
        py: Python<'_>,
        option: FloatingArg,
        geometric: bool,
        continuous: bool,
    ) -> PyResult<f64> {
        let mean = if geometric { asian::Mean::Geometric } else { asian::Mean::Arithmetic };
        interruptible(py, |poll| floating::smooth(&self.0, option.0, mean, continuous, poll))
    }

    fn floating_bounds(
        &self,
        py: Python<'_>,
        option: FloatingArg,
        width: f64,
    ) -> PyResult<(f64, f64)> {
        let bounds =
            interruptible(py, |poll| floating::arithmetic(&self.0, option.0, width, poll))?;
        Ok((bounds.lower, bounds.upper))
    }

    fn floating_geometric(&self, py: Python<'_>, option: FloatingArg) -> PyResult<f64> {
        interruptible(py, |poll| floating::geometric(&self.0, option.0, poll))
    }
}
