//! Long work without the GIL that still stops on Ctrl-C.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use trilattice::{Interrupted, Poll};

/// Taking the GIL back can wait out another thread's turn, so it is done this seldom.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Runs `work` detached. If a signal handler raises meanwhile, so does this call.
pub fn interruptible<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce(Poll<'_>) -> Result<T, Interrupted>,
) -> PyResult<T> {
    py.detach(|| {
        let mut raised = None;
        let mut checked = Instant::now();
        let result = work(&mut || {
            if raised.is_none() && checked.elapsed() >= SIGNAL_INTERVAL {
                checked = Instant::now();
                raised = Python::attach(|py| py.check_signals()).err();
            }
            if raised.is_some() { Err(Interrupted) } else { Ok(()) }
        });
        match (raised, result) {
            (Some(error), _) => Err(error),
            (None, result) => result.map_err(crate::convert::value_error),
        }
    })
}
