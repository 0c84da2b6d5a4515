//! `trilattice._native.time_spent`.

use pyo3::prelude::*;

#[pymodule(submodule)]
pub mod time_spent {
    use std::num::NonZeroUsize;

    use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
    use pyo3::exceptions::PyMemoryError;
    use pyo3::prelude::*;
    use trilattice::Interrupted;
    use trilattice::pricing::time_spent::{self, Dates, Decay, Profiles, Region};
    use trilattice::profiles::merge::MergeError;

    use crate::convert::{load_numpy, readable, value_error};
    use crate::interrupt::interruptible;
    use crate::pricing::arguments::{PayoffArg, side};
    use crate::pricing::tree::Tree;

    fn dates(every: Option<NonZeroUsize>) -> Dates {
        every.map_or(Dates::All, Dates::Every)
    }

    #[pyfunction]
    fn knock_out(
        py: Python<'_>,
        tree: &Tree,
        payoff: PayoffArg,
        barrier: (bool, f64),
        every: Option<NonZeroUsize>,
        rule: &str,
        window: f64,
    ) -> PyResult<Vec<f64>> {
        let decay = match rule {
            "consecutive" => Decay::Consecutive(window as usize),
            "cumulative" => Decay::Cumulative(window as usize),
            "linear" => Decay::Linear(window),
            "exponential" => Decay::Exponential(window),
            _ => return Err(value_error("unknown rule")),
        };
        let region = Region::new(barrier.1, side(barrier.0));
        interruptible(py, |poll| {
            time_spent::knock_out(&tree.0, payoff.0, region, dates(every), decay, poll)
        })
    }

    #[pyfunction]
    fn quantile(
        py: Python<'_>,
        tree: &Tree,
        payoff: PayoffArg,
        every: Option<NonZeroUsize>,
        rank: usize,
    ) -> PyResult<f64> {
        interruptible(py, |poll| time_spent::quantile(&tree.0, payoff.0, dates(every), rank, poll))
    }

    #[pyfunction]
    fn share_in_range(
        py: Python<'_>,
        tree: &Tree,
        lower: f64,
        upper: f64,
        every: Option<NonZeroUsize>,
    ) -> PyResult<f64> {
        interruptible(py, |poll| {
            time_spent::share_in_range(&tree.0, lower..=upper, dates(every), poll)
        })
    }

    /// `payoff(counts, lowest level, end)` must return one float for each row.
    #[pyfunction]
    fn american_occupation(
        py: Python<'_>,
        weights: [f64; 3],
        depth: usize,
        payoff: Py<PyAny>,
        budget: usize,
    ) -> PyResult<f64> {
        load_numpy(py)?;
        let mut raised = None;
        let call = |profiles: Profiles, amounts: &mut [f64]| {
            let called = Python::attach(|py| {
                let shape = [amounts.len(), profiles.levels.len()];
                let counts = PyArray1::from_slice(py, profiles.counts).reshape(shape)?;
                let paid = payoff.bind(py).call1((counts, profiles.levels.start, profiles.end))?;
                let paid: PyReadonlyArray1<f64> = readable(&paid)?.extract()?;
                amounts.iter_mut().zip(paid.as_slice()?).for_each(|(amount, &paid)| *amount = paid);
                PyResult::Ok(())
            });
            raised = called.err();
            if raised.is_some() { Err(Interrupted) } else { Ok(()) }
        };
        let result = interruptible(py, |poll| {
            match time_spent::american_occupation(weights, depth, call, budget, poll) {
                Err(MergeError::Interrupted(stop)) => Err(stop),
                other => Ok(other),
            }
        });
        match raised {
            Some(error) => Err(error),
            None => {
                result?.map_err(|error| PyMemoryError::new_err(format!("depth {depth}: {error}")))
            }
        }
    }
}
