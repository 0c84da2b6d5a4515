//! Calls of the user's functions, and their results as numbers.
//!
//! Plain ints, floats and dicts that are right are read here. Anything else goes to the checks in
//! `trilattice.control.checks`, which convert it or say what is wrong.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt};
use trilattice::Level;

pub type Object<'py> = Bound<'py, PyAny>;
/// Each (jump, chance, cost).
pub type Jumps = Vec<(Level, f64, f64)>;

/// A function, and whether it takes the time last.
#[derive(FromPyObject)]
pub struct Function<'py>(Object<'py>, pub bool);

/// The arguments of a call.
#[derive(Clone, Copy)]
pub struct Place<'a, 'py> {
    pub level: &'a Object<'py>,
    pub action: Option<&'a Object<'py>>,
    pub jump: Option<Level>,
    pub time: usize,
}

impl<'py> Place<'_, 'py> {
    pub fn call(
        &self,
        name: &str,
        Function(function, by_time): &Function<'py>,
    ) -> PyResult<Object<'py>> {
        let (level, time) = (self.level, self.time);
        let result = match (self.action, self.jump, by_time) {
            (None, _, false) => function.call1((level,)),
            (None, _, true) => function.call1((level, time)),
            (Some(action), None, false) => function.call1((level, action)),
            (Some(action), None, true) => function.call1((level, action, time)),
            (Some(action), Some(jump), false) => function.call1((level, action, jump)),
            (Some(action), Some(jump), true) => function.call1((level, action, jump, time)),
        };
        result.or_else(|error| {
            self.check("note", name, error.value(level.py()))?;
            Err(error)
        })
    }

    /// Hands `value`, which came from the function `name`, to the Python check of this name.
    #[cold]
    pub fn check(&self, check: &str, name: &str, value: &Object<'py>) -> PyResult<Object<'py>> {
        let checks = value.py().import("trilattice.control.checks")?;
        let action = self.action.map(|action| (action,));
        let place = checks.call_method1("place", (name, self.level, self.time, action, self.jump));
        checks.call_method1(check, (place?, value))
    }

    pub fn cost(&self, name: &str, function: &Function<'py>) -> PyResult<f64> {
        let value = self.call(name, function)?;
        plain_number(&value).map_or_else(|| self.check("real", name, &value)?.extract(), Ok)
    }

    /// Fills `out` with the jumps of positive chance, at no cost.
    pub fn jumps(&self, function: &Function<'py>, out: &mut Jumps) -> PyResult<()> {
        let value = self.call("jumps", function)?;
        out.clear();
        if plain_jumps(&value, out).is_none() {
            let pairs: Vec<(Level, f64)> = self.check("jumps", "jumps", &value)?.extract()?;
            *out = pairs.into_iter().map(|(jump, chance)| (jump, chance, 0.0)).collect();
        }
        Ok(())
    }
}

fn plain_number(value: &Object<'_>) -> Option<f64> {
    let number = match value.cast::<PyFloat>() {
        Ok(float) => float.value(),
        Err(_) => value.extract::<i64>().ok()? as f64,
    };
    number.is_finite().then_some(number)
}

/// Fills `out` from a dict of plain numbers that are surely valid chances.
fn plain_jumps(value: &Object<'_>, out: &mut Jumps) -> Option<()> {
    let mut sum = 0.0;
    for (jump, chance) in value.cast_exact::<PyDict>().ok()? {
        let jump = jump.cast::<PyInt>().ok()?.extract::<i16>().ok()?;
        let is_plain = chance.is_instance_of::<PyFloat>() || chance.is_instance_of::<PyInt>();
        let chance = is_plain.then(|| plain_number(&chance))?.filter(|&chance| chance >= 0.0)?;
        out.extend((chance > 0.0).then_some((jump.into(), chance, 0.0)));
        sum += chance;
    }
    ((sum - 1.0).abs() < 1e-10).then_some(())
}
