//! `trilattice._native.csv`: arrays as CSV text.

use numpy::prelude::*;
use numpy::{Element, PyArray2};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use trilattice::Cell;
use trilattice::csv::Text;

use crate::convert::{Batch, Natural, load_numpy, readable, value_error};

/// Formats batch after batch in one buffer.
#[pyclass(module = "trilattice._native.csv")]
pub struct Formatter(Text);

#[pymethods]
impl Formatter {
    #[new]
    fn new(py: Python<'_>) -> PyResult<Self> {
        load_numpy(py)?;
        Ok(Self(Text::default()))
    }

    /// The lines of a batch, each ending in its entry of `last` if that is given.
    fn lines<'py>(
        &mut self,
        py: Python<'py>,
        batch: &Bound<'py, PyAny>,
        last: Option<Vec<Natural>>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let (text, last) = (&mut self.0, last.as_deref());
        text.clear();
        match readable(batch)?.extract()? {
            Batch::I8(batch) => push_rows(text, &batch, last),
            Batch::I16(batch) => push_rows(text, &batch, last),
            Batch::I32(batch) => push_rows(text, &batch, last),
            Batch::I64(batch) => push_rows(text, &batch, last),
        }?;
        Ok(PyBytes::new(py, text.as_bytes()))
    }
}

fn push_rows<T: Cell + Element>(
    text: &mut Text,
    batch: &Bound<'_, PyArray2<T>>,
    last: Option<&[Natural]>,
) -> PyResult<()> {
    let (rows, width) = (batch.shape()[0], batch.shape()[1]);
    if last.is_some_and(|last| last.len() != rows) {
        return Err(value_error("the batch needs one last cell a row"));
    }
    let borrowed = batch.try_readonly()?;
    let cells = borrowed.as_slice()?;
    batch.py().detach(|| {
        for index in 0..rows {
            let row = &cells[index * width..][..width];
            match last {
                Some(last) => text.push_row_and(row, &last[index].0),
                None => text.push_row(row),
            }
        }
    });
    Ok(())
}

#[pymodule(submodule)]
pub mod csv {
    #[pymodule_export]
    use super::Formatter;
}
