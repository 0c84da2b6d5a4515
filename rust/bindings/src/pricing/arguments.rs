//! The terms of a contract as arguments.

use pyo3::prelude::*;
use trilattice::pricing::asian::Fixings;
use trilattice::pricing::asian::floating::Floating;
use trilattice::pricing::{Lookback, Market, Payoff, Side};

/// `(rate, dividend, vol, maturity)`.
pub struct MarketArg(pub Market);

impl FromPyObject<'_, '_> for MarketArg {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (rate, dividend, vol, maturity) = object.extract()?;
        Ok(Self(Market { rate, dividend, vol, maturity }))
    }
}

/// `(is_call, strike)`.
pub struct PayoffArg(pub Payoff);

impl FromPyObject<'_, '_> for PayoffArg {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (is_call, strike) = object.extract()?;
        Ok(Self(if is_call { Payoff::call(strike) } else { Payoff::put(strike) }))
    }
}

/// `(first, every, past_count, past_sum)`.
pub struct FixingsArg(pub Fixings);

impl FromPyObject<'_, '_> for FixingsArg {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (first, every, past_count, past_sum) = object.extract()?;
        Ok(Self(Fixings { first, every, past_count, past_sum }))
    }
}

/// `(is_up, record, every)`.
pub struct LookbackArg(pub Lookback);

impl FromPyObject<'_, '_> for LookbackArg {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (is_up, record, every) = object.extract()?;
        Ok(Self(Lookback::new(side(is_up), record, every)))
    }
}

/// `(is_call, fixings, is_american)`.
pub struct FloatingArg(pub Floating);

impl FromPyObject<'_, '_> for FloatingArg {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (is_call, FixingsArg(fixings), is_american) = object.extract()?;
        let option = if is_call { Floating::call(fixings) } else { Floating::put(fixings) };
        Ok(Self(if is_american { option.american() } else { option }))
    }
}

pub fn side(up: bool) -> Side {
    if up { Side::Up } else { Side::Down }
}
