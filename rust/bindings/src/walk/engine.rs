//! Runs the engine for Python: without the GIL, with a progress bar, and with calls back.

use std::cell::Cell;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use trilattice::Interrupted;
use trilattice::engine::Engine;
use trilattice::statistics::{Distribution, Error};

use crate::convert::{load_numpy, value_error};
use crate::interrupt::interruptible;

/// Shorter work never touches the bar, and longer work moves it this seldom.
const BAR_INTERVAL: Duration = Duration::from_millis(100);

/// Python's progress bar, in per cent of the current pass. It is opened at the first need.
pub(super) struct Bar {
    moved: Instant,
    /// The context manager and the function that it gave.
    open: Option<(Py<PyAny>, Py<PyAny>)>,
    percent: f64,
}

impl Bar {
    pub fn new() -> Self {
        Self { moved: Instant::now(), open: None, percent: 0.0 }
    }

    pub fn show(&mut self, share: f64) -> PyResult<()> {
        if self.moved.elapsed() < BAR_INTERVAL {
            return Ok(());
        }
        self.moved = Instant::now();
        Python::attach(|py| {
            let (_, advance) = match &self.open {
                Some(open) => open,
                None => {
                    let bar = py
                        .import("trilattice._progress")?
                        .call_method1("progress_bar", (100, "%"))?;
                    self.open
                        .insert((bar.clone().unbind(), bar.call_method0("__enter__")?.unbind()))
                }
            };
            let before = std::mem::replace(&mut self.percent, 100.0 * share);
            advance.call1(py, (self.percent - before,)).map(drop)
        })
    }

    /// Removes the bar, and passes on the `result` of the work.
    pub fn close<T>(self, py: Python<'_>, result: PyResult<T>) -> PyResult<T> {
        let closed = self
            .open
            .map(|(bar, _)| bar.call_method1(py, "__exit__", (py.None(), py.None(), py.None())));
        let value = result?;
        closed.transpose().map(|_| value)
    }
}

/// Keeps the exception of a call back into Python, while the work that made the call winds up.
#[derive(Default)]
pub struct Callbacks(OnceLock<PyErr>);

impl Callbacks {
    /// Runs `call` with the GIL.
    pub fn call<T>(&self, call: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, Interrupted> {
        Python::attach(call).map_err(|error| self.keep(error))
    }

    /// The `result` of the work, unless a call has raised.
    pub fn finish<T>(self, result: PyResult<T>) -> PyResult<T> {
        self.0.into_inner().map_or(result, Err)
    }

    fn keep(&self, error: PyErr) -> Interrupted {
        self.0.get_or_init(|| error);
        Interrupted
    }
}

/// Like [`interruptible`], for work on the engine. Long work shows a progress bar.
pub fn with_engine<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce(&mut Engine) -> Result<T, Interrupted>,
) -> PyResult<T> {
    let (mut bar, callbacks) = (Bar::new(), Callbacks::default());
    let result = interruptible(py, |poll| {
        let share = Cell::new(0.0);
        let poll =
            &mut || poll().and_then(|()| bar.show(share.get()).map_err(|x| callbacks.keep(x)));
        work(&mut Engine::new(poll).reporting_to(&share))
    });
    bar.close(py, callbacks.finish(result))
}

/// Like [`with_engine`], with `None` for work that is past its limit. Python words that refusal.
pub fn answer<T: Send>(
    py: Python<'_>,
    work: impl Send + FnOnce(&mut Engine) -> Result<T, Error>,
) -> PyResult<Option<T>> {
    let result = with_engine(py, |engine| match work(engine) {
        Err(Error::Interrupted(stop)) => Err(stop),
        other => Ok(other),
    });
    match result? {
        Err(Error::TooLarge) => Ok(None),
        other => other.map(Some).map_err(value_error),
    }
}

/// `(values, probabilities, least, greatest)`.
pub struct DistributionOut(pub Distribution);

impl<'py> IntoPyObject<'py> for DistributionOut {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        load_numpy(py)?;
        let Distribution { values, probabilities, least, greatest, .. } = self.0;
        let arrays = (PyArray1::from_vec(py, values), PyArray1::from_vec(py, probabilities));
        (arrays.0, arrays.1, least, greatest).into_pyobject(py)
    }
}
