//! Long work without the GIL that still stops on Ctrl-C, and before memory runs out.

use std::time::{Duration, Instant};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use trilattice::{Interrupted, Poll};

#[cfg(target_os = "linux")]
mod memory;

/// Taking the GIL back can wait out another thread's turn, so it is done this seldom.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

/// Runs `work` detached. If a signal handler raises meanwhile, so does this call.
///
/// It raises `MemoryError` if `work` keeps growing toward a limit, or if it gives up unasked, which
/// is how it reports a failed `try_reserve`. A block of a size that nothing before it foretells
/// must be reserved that way, with a poll before it is filled.
pub fn interruptible<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce(Poll<'_>) -> Result<T, Interrupted>,
) -> PyResult<T> {
    py.detach(|| {
        let mut raised = None;
        let mut checked = Instant::now();
        #[cfg(target_os = "linux")]
        let mut memory = memory::Watch::new();
        let result = work(&mut || {
            #[cfg(target_os = "linux")]
            if raised.is_none() {
                raised = memory.check().err();
            }
            if raised.is_none() && checked.elapsed() >= SIGNAL_INTERVAL {
                checked = Instant::now();
                raised = Python::attach(|py| py.check_signals()).err();
            }
            if raised.is_some() { Err(Interrupted) } else { Ok(()) }
        });
        match (raised, result) {
            (Some(error), _) => Err(error),
            (None, result) => result.map_err(|Interrupted| {
                PyMemoryError::new_err("this needs more memory than is available")
            }),
        }
    })
}
