//! A model as a Python object.

use std::collections::HashMap;
use std::sync::Arc;

use pyo3::prelude::*;
use trilattice::Level;
use trilattice::engine::{Reach, Visited};
use trilattice::model::{Error, Frame, JumpChances, Model, Runs};

use super::engine::{Bar, with_engine};
use crate::convert::{load_numpy, value_error};

/// `(depth, start, floor, ceiling)`.
type FrameArg = (usize, Vec<(Level, f64)>, Level, Level);
/// Pairs of a jump and its chance, or `None` at an absorbing level.
type ChancesArg = Option<Vec<(Level, f64)>>;
/// Each first time, with each first level and the index of its chances.
type Periods = Vec<(usize, Vec<(Level, usize)>)>;

/// An error of the model or of a Python function.
struct Failure(PyErr);

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(value_error(error))
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

fn frame((depth, start, floor, ceiling): FrameArg) -> Frame {
    Frame::new(depth).with_start(start).with_floor(floor).with_ceiling(ceiling)
}

fn chances(pairs: ChancesArg) -> Result<JumpChances, Error> {
    pairs.map_or_else(|| Ok(JumpChances::absorbed()), JumpChances::new)
}

/// Making one loads NumPy, so a function that takes a model may take arrays too.
#[pyclass(name = "Model", module = "trilattice._native.walk", frozen)]
pub struct PyModel(pub Model);

#[pymethods]
impl PyModel {
    /// Takes what `table` gives.
    #[new]
    fn new(
        py: Python<'_>,
        place: FrameArg,
        rows: Vec<ChancesArg>,
        periods: Periods,
    ) -> PyResult<Self> {
        load_numpy(py)?;
        let rows = rows.into_iter().map(|row| chances(row).map(Arc::new));
        let rows = rows.collect::<Result<Vec<_>, _>>().map_err(value_error)?;
        let is_sound = |(_, runs): &(usize, Vec<(Level, usize)>)| {
            let is_sorted = runs.is_sorted_by(|a, b| a.0 < b.0);
            is_sorted && !runs.is_empty() && runs.iter().all(|run| run.1 < rows.len())
        };
        let is_sorted = periods.is_sorted_by(|a, b| a.0 < b.0);
        if !is_sorted || periods.is_empty() || !periods.iter().all(is_sound) {
            return Err(value_error("the table of chances is damaged"));
        }
        let transition = |runs: Vec<(Level, usize)>| {
            Runs::from_iter(runs.into_iter().map(|(level, row)| (level, Arc::clone(&rows[row]))))
        };
        let transitions = periods.into_iter().map(|(time, runs)| (time, transition(runs)));
        Model::new(frame(place), transitions.collect()).map(Self).map_err(value_error)
    }

    /// Calls `chances_at(level, time)` wherever the walk can step from; without `by_time`, once
    /// for each level and with the time 0.
    #[staticmethod]
    fn read(place: FrameArg, chances_at: &Bound<'_, PyAny>, by_time: bool) -> PyResult<Self> {
        let (py, depth, mut bar) = (chances_at.py(), place.0, Bar::new());
        load_numpy(py)?;
        let mut read = |level: Level, time: usize| {
            if by_time {
                bar.show(time as f64 / depth as f64)?;
            }
            Ok::<_, Failure>(chances(chances_at.call1((level, time))?.extract()?)?)
        };
        let model = if by_time {
            Model::by_level_and_time(frame(place), read)
        } else {
            Model::by_level(frame(place), |level| read(level, 0))
        };
        bar.close(py, model.map(Self).map_err(|failure| failure.0))
    }

    /// The distinct chances, and which of them holds from each time and level.
    fn table(&self) -> (Vec<ChancesArg>, Periods) {
        let (mut rows, mut indices) = (Vec::new(), HashMap::new());
        let mut index = |row: &Arc<JumpChances>| {
            *indices.entry(Arc::clone(row)).or_insert_with(|| {
                rows.push((!row.is_absorbed()).then(|| row.pairs().to_vec()));
                rows.len() - 1
            })
        };
        let periods = self.0.transitions().iter().map(|(time, transition)| {
            (time, transition.iter().map(|(level, row)| (level, index(row))).collect())
        });
        let periods = periods.collect();
        (rows, periods)
    }

    #[getter]
    fn depth(&self) -> usize {
        self.0.depth()
    }

    #[getter]
    fn start(&self) -> Vec<(Level, f64)> {
        self.0.start().to_vec()
    }

    /// The lowest level, and the one past the highest.
    #[getter]
    fn levels(&self) -> (Level, Level) {
        (self.0.levels().start, self.0.levels().end)
    }

    /// The most that a step can fall, and the most that it can rise.
    #[getter]
    fn longest_steps(&self) -> (Level, Level) {
        self.0.longest_steps()
    }

    /// The most jumps that one level has.
    #[getter]
    fn branches(&self) -> usize {
        let rows = self.0.transitions().values().iter().flat_map(Runs::values);
        rows.map(|row| row.pairs().len()).max().unwrap_or(1)
    }

    #[getter]
    fn depends_on_time(&self) -> bool {
        self.0.transitions().values().len() > 1
    }

    fn mirrored(&self) -> Self {
        Self(self.0.mirrored())
    }

    /// The levels that the paths to `end`, or all paths, visit by `time`.
    fn visited(&self, py: Python<'_>, end: Option<Level>, time: usize) -> PyResult<Vec<Level>> {
        with_engine(py, |engine| Visited::new(&self.0, end).levels_by(time, engine))
    }

    /// The levels that the walk can be at after `time` steps.
    fn reached(&self, py: Python<'_>, time: usize) -> PyResult<Vec<Level>> {
        with_engine(py, |engine| Ok(Reach::at(&self.0, time, engine)?.levels().collect()))
    }
}
