//! Where each term of a total is paid. Python keeps the amounts, in their exact types.

use std::collections::HashMap;
use std::sync::Arc;

use pyo3::prelude::*;
use trilattice::engine::{Engine, Visited};
use trilattice::model::{ByLevel, ByTime, Model, PerJump, Runs, Terms};
use trilattice::{Interrupted, Level};

use crate::walk::{Callbacks, PyModel, with_engine};

/// A function that gives the index of an amount, and whether it depends on the time.
type Reader = (Py<PyAny>, bool);

#[pyclass(name = "Terms", module = "trilattice._native.totals", frozen)]
pub struct PyTerms {
    /// Indices of amounts.
    pub(crate) places: Terms<u32>,
    /// The amounts, if they came from Rust.
    #[pyo3(get)]
    amounts: Vec<f64>,
}

impl PyTerms {
    pub fn from_floats(terms: &Terms) -> Self {
        let (mut amounts, mut indices) = (Vec::new(), HashMap::new());
        let places = terms.map(|amount| {
            *indices.entry(amount.to_bits()).or_insert_with(|| {
                amounts.push(amount);
                amounts.len() as u32 - 1
            })
        });
        Self { places, amounts }
    }
}

#[pymethods]
impl PyTerms {
    /// Calls `values(level, time)` and `per_jump(level, jump, time)` where the paths to `end` can
    /// be, with a jump of `None` at an absorbing level. One that ignores the time gets 0, and is
    /// called once for each of its other arguments. With no `values`, every visit has the index 0.
    #[new]
    fn new(
        py: Python<'_>,
        model: &PyModel,
        end: Option<Level>,
        values: Option<Reader>,
        per_jump: Option<Reader>,
    ) -> PyResult<Self> {
        let (model, callbacks) = (&model.0, Callbacks::default());
        let places = with_engine(py, |engine| {
            let (visited, depth) = (Visited::new(model, end), model.depth());
            let values = match &values {
                None => Runs::constant(Runs::constant(0)),
                Some((at, by_time)) => {
                    read((&visited, depth, *by_time), &callbacks, engine, |py, level, time| {
                        at.call1(py, (level, time))?.extract(py)
                    })?
                }
            };
            let per_jump = per_jump.as_ref().filter(|_| depth > 0);
            let per_jump =
                per_jump.map(|reader| read_jumps(model, &visited, reader, &callbacks, engine));
            Ok(Terms { values, per_jump: per_jump.transpose()? })
        });
        Ok(Self { places: callbacks.finish(places)?, amounts: Vec::new() })
    }

    #[getter]
    fn has_jumps(&self) -> bool {
        self.places.per_jump.is_some()
    }

    /// Terms with the index `1 + n` at the n-th level of `model` at every `stride`-th time, and the
    /// index 0 at other times.
    #[staticmethod]
    fn strided(model: &PyModel, stride: std::num::NonZeroUsize) -> Self {
        let by_level: ByLevel<u32> = model.0.levels().zip(1..).collect();
        let mut values = Runs::default();
        for time in (0..=model.0.depth()).step_by(stride.get()) {
            values.push(time, by_level.clone());
            if stride.get() > 1 {
                values.push(time + 1, Runs::constant(0));
            }
        }
        Self { places: Terms { values, per_jump: None }, amounts: Vec::new() }
    }
}

/// Reads `at` each visited level up to the time `last`, and if `by_time` at each time.
fn read<T: PartialEq>(
    (visited, last, by_time): (&Visited, usize, bool),
    callbacks: &Callbacks,
    engine: &mut Engine,
    mut at: impl FnMut(Python<'_>, Level, usize) -> PyResult<T>,
) -> Result<ByTime<ByLevel<T>>, Interrupted> {
    let mut all = ByTime::<ByLevel<T>>::default();
    let mut read = |time, levels: &[Level]| {
        let read = |py: Python<'_>| levels.iter().map(|&x| Ok((x, at(py, x, time)?))).collect();
        let read: Vec<_> = callbacks.call(read)?;
        let serves = |last: &ByLevel<T>| read.iter().all(|(level, term)| last.get(*level) == term);
        if !all.values().last().is_some_and(serves) {
            all.push(time, read.into_iter().collect());
        }
        Ok(())
    };
    if by_time {
        visited.each_time(last, engine, read)?;
    } else {
        read(0, &visited.levels_by(last, engine)?)?;
    }
    Ok(all)
}

fn read_jumps(
    model: &Model,
    visited: &Visited,
    (at, by_time): &Reader,
    callbacks: &Callbacks,
    engine: &mut Engine,
) -> Result<ByTime<ByLevel<PerJump<u32>>>, Interrupted> {
    let mut known = HashMap::new();
    let of_level = |py: Python<'_>, level: Level, time: usize| {
        let chances = model.transitions().get(time).get(level);
        let terms = chances.iter().map(|(jump, _)| {
            let drawn = (!chances.is_absorbed()).then_some(jump);
            if let Some(&term) = known.get(&(level, drawn)) {
                return Ok((jump, term));
            }
            let term =
                at.call1(py, (level, drawn, if *by_time { time } else { 0 }))?.extract(py)?;
            known.extend((!by_time).then_some(((level, drawn), term)));
            Ok((jump, term))
        });
        terms.collect::<PyResult<_>>().map(Arc::new)
    };
    // Chances that change with time can bring other jumps.
    let changes = *by_time || model.transitions().values().len() > 1;
    read((visited, model.depth() - 1, changes), callbacks, engine, of_level)
}
