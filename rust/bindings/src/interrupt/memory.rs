//! Stops work that is about to run out of memory.
//!
//! Rust aborts when a plain allocation fails, and Linux kills a process that writes to more than
//! it has. So at each poll, work that has grown must have room to grow as much again.

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::allocator::{held, peak, regrown, reset_peak};

/// Smaller rises of the peak are added up until they reach this.
const LEAST_RISE: isize = 1 << 20;
/// This much is kept for small allocations, and for Python to raise the error.
const SPARE: isize = 16 << 20;
/// The first rises are taken for tables that are made once, and foretell nothing.
const SETUP_RISES: usize = 2;
/// A rise is expected to outgrow the one before it by no more than this factor.
const MOST_ACCELERATION: f64 = 4.0;

/// The growth of one piece of work.
pub struct Watch {
    start: isize,
    regrown_at_start: isize,
    peak: isize,
    rises: usize,
    largest_rise: isize,
    /// The system is not asked while the expected peak is under this.
    safe_peak: isize,
}

impl Watch {
    pub fn new() -> Self {
        reset_peak();
        let start = held();
        Self {
            start,
            regrown_at_start: regrown(),
            peak: start,
            rises: 0,
            largest_rise: LEAST_RISE,
            safe_peak: start + SPARE,
        }
    }

    /// Raises `MemoryError` unless the next rise is likely to fit.
    #[inline]
    pub fn check(&mut self) -> PyResult<()> {
        let rise = peak() - self.peak;
        if rise < LEAST_RISE { Ok(()) } else { self.check_rise(rise) }
    }

    #[cold]
    fn check_rise(&mut self, rise: isize) -> PyResult<()> {
        let acceleration = (rise as f64 / self.largest_rise as f64).clamp(1.0, MOST_ACCELERATION);
        self.largest_rise = self.largest_rise.max(rise);
        self.peak += rise;
        self.rises += 1;
        // Vectors that have grown by doubling may all double again between two polls.
        let doubling = regrown().wrapping_sub(self.regrown_at_start).min(self.peak - self.start);
        let next_rise = doubling.max((self.largest_rise as f64 * acceleration) as isize);
        let expected = if self.rises > SETUP_RISES { self.peak + next_rise } else { self.peak };
        if expected <= self.safe_peak {
            return Ok(());
        }
        Python::attach(|py| {
            let (memory, held) = (py.import("trilattice._memory")?, held());
            let available: isize = memory.call_method1("available_memory", (held,))?.extract()?;
            if expected - held + SPARE > available {
                let shown = |size: isize| memory.call_method1("shown_bytes", (size,));
                return Err(PyMemoryError::new_err(format!(
                    "this needs more memory than is available: it has taken {}, and {} is left",
                    shown(self.peak - self.start)?,
                    shown(available)?
                )));
            }
            // Others take memory too, so ask again when half of it is gone.
            self.safe_peak = held + (available - SPARE) / 2;
            Ok(())
        })
    }
}
