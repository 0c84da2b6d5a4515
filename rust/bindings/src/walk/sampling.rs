//! Random paths, from the draws of a NumPy generator.

use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2, PyReadwriteArray2};
use pyo3::prelude::*;
use trilattice::Level;
use trilattice::statistics::sampling::{self, Layout, Tilted};

use super::{Callbacks, PyModel, answer};
use crate::convert::value_error;

/// Fills the new array `out` with paths: one in each row, or with `by_time` one in each column.
/// `random(n)` gives n uniform numbers.
#[pyfunction]
pub fn sample(
    model: &PyModel,
    end: Option<Level>,
    mut out: PyReadwriteArray2<i64>,
    by_time: bool,
    random: Py<PyAny>,
) -> PyResult<()> {
    let (py, callbacks) = (out.py(), Callbacks::default());
    let out = (out.as_slice_mut()?, if by_time { Layout::ByTime } else { Layout::ByPath });
    let draw = &mut |numbers: &mut [f64]| {
        callbacks.call(|py| {
            let drawn = random.bind(py).call1((numbers.len(),))?;
            let drawn: PyReadonlyArray1<f64> = drawn.extract()?;
            numbers.iter_mut().zip(drawn.as_slice()?).for_each(|(number, drawn)| *number = *drawn);
            Ok(())
        })
    };
    let result = answer(py, |engine| sampling::sample(&model.0, end, out, draw, engine));
    callbacks.finish(result).map(drop)
}

#[pyclass(name = "Tilted", module = "trilattice._native.walk", frozen)]
pub struct PyTilted(Tilted);

#[pymethods]
impl PyTilted {
    #[new]
    fn new(model: &PyModel, tilt: f64) -> PyResult<Self> {
        Tilted::new(&model.0, tilt).map(Self).map_err(value_error)
    }

    fn model(&self) -> PyModel {
        PyModel(self.0.model().clone())
    }

    /// The true over the tilted probability of each column of `paths`, which is in C order.
    fn ratios<'py>(
        &self,
        paths: PyReadonlyArray2<'py, i64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        Ok(PyArray1::from_vec(paths.py(), self.0.ratios(paths.as_slice()?)))
    }
}
