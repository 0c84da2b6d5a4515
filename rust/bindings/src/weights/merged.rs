//! The classes of any walk, by merging. Levels are counted from the model's origin.

use std::collections::BTreeMap;
use std::ops::Range;

use numpy::{Element, PyArray1, PyArray2, PyReadonlyArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;
use trilattice::profiles::merge::MergeError;
use trilattice::{Cell, Level, weights};

use super::products::in_turn;
use crate::convert::{Batch, load_numpy, value_error, writable};
use crate::interrupt::interruptible;
use crate::walk::{PyModel, with_engine};

/// All the classes of a walk, or its likely ones, in memory.
#[pyclass(frozen, module = "trilattice._native.weights")]
pub struct MergedClasses {
    classes: weights::MergedClasses,
    /// Each end that has classes, with their numbers and the levels that they visit.
    ends: BTreeMap<Level, (Range<usize>, Range<Level>)>,
}

#[pymethods]
impl MergedClasses {
    /// With `spare`, unlikely paths of that probability are left out, and `end` is ignored.
    #[new]
    fn new(
        py: Python<'_>,
        model: &PyModel,
        end: Option<Level>,
        spare: Option<f64>,
        budget: usize,
    ) -> PyResult<Self> {
        let made = interruptible(py, |poll| {
            let merged = match spare {
                Some(spare) => weights::MergedClasses::likely(&model.0, spare, budget, poll),
                None => weights::MergedClasses::new(&model.0, end, budget, poll),
            };
            let classes = match merged {
                Ok(classes) => classes,
                Err(MergeError::Interrupted(stop)) => return Err(stop),
                Err(refusal) => return Ok(Err(refusal)),
            };
            let mut ends = BTreeMap::new();
            for (end, ranks) in classes.layer().ends() {
                ends.insert(*end, (ranks.clone(), classes.levels(*end, poll)?));
            }
            Ok(Ok(Self { classes, ends }))
        });
        made?.map_err(value_error)
    }

    /// For each end, ascending: itself, its classes, and the lowest and highest level of those.
    fn ends(&self) -> Vec<(Level, usize, Level, Level)> {
        let ends = self.ends.iter();
        ends.map(|(&end, (ranks, levels))| (end, ranks.len(), levels.start, levels.end - 1))
            .collect()
    }

    /// Fills `rows` with the classes of `end` from the `first` on, and returns their probabilities.
    fn write<'py>(
        &self,
        py: Python<'py>,
        end: Level,
        first: usize,
        rows: Batch<'_>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        load_numpy(py)?;
        let classes = match rows {
            Batch::I8(rows) => self.write_as(end, first, &rows),
            Batch::I16(rows) => self.write_as(end, first, &rows),
            Batch::I32(rows) => self.write_as(end, first, &rows),
            Batch::I64(rows) => self.write_as(end, first, &rows),
        };
        Ok(PyArray1::from_slice(py, &self.classes.layer().weights()[classes?]))
    }

    fn possible_visits(&self, py: Python<'_>) -> PyResult<BTreeMap<Level, Vec<usize>>> {
        interruptible(py, |poll| self.classes.possible_visits(poll))
    }

    /// Takes the factors of the possible visits to each level.
    fn expect_product(
        &self,
        py: Python<'_>,
        factors: Vec<PyReadonlyArray1<'_, f64>>,
    ) -> PyResult<f64> {
        let g = in_turn(&factors)?;
        interruptible(py, |poll| self.classes.expect_product(g, poll))
    }

    fn most_visits(&self, py: Python<'_>) -> PyResult<Vec<(usize, f64)>> {
        interruptible(py, |poll| self.classes.most_visits(poll))
    }
}

impl MergedClasses {
    fn write_as<T: Cell + Element>(
        &self,
        end: Level,
        first: usize,
        rows: &Bound<'_, PyArray2<T>>,
    ) -> PyResult<Range<usize>> {
        let (count, width) = (rows.shape()[0], rows.shape()[1]);
        let fits = |(ranks, levels): &&(Range<usize>, Range<Level>)| {
            first.saturating_add(count) <= ranks.len() && width == levels.len()
        };
        let found = self.ends.get(&end).filter(fits);
        let (ranks, levels) = found.ok_or_else(|| value_error("these rows fit no classes"))?;
        let classes = ranks.start + first..ranks.start + first + count;
        let mut array = writable(rows)?;
        let (cells, layer) = (array.as_slice_mut()?, self.classes.layer());
        rows.py().detach(|| layer.write_rows(classes.clone(), levels.start, width, cells));
        Ok(classes)
    }
}

/// The mean number of visits to each of the model's levels.
#[pyfunction]
pub fn mean_visits(py: Python<'_>, model: &PyModel) -> PyResult<Vec<f64>> {
    with_engine(py, |engine| weights::mean_visits(&model.0, engine))
}
