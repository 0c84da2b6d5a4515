//! The American option from its exercise boundary.

use std::num::NonZeroU8;

use pyo3::prelude::*;
use trilattice::pricing;

use super::arguments::{MarketArg, PayoffArg};
use crate::convert::value_error;

#[pyfunction]
pub fn american_by_boundary(
    py: Python<'_>,
    market: MarketArg,
    payoff: PayoffArg,
    nodes: NonZeroU8,
) -> PyResult<f64> {
    py.detach(|| pricing::american_by_boundary(market.0, payoff.0, nodes)).map_err(value_error)
}
