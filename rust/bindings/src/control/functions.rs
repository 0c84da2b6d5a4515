//! Reads a problem from Python functions, each once for each of its arguments.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::RangeInclusive;

use pyo3::prelude::*;
use trilattice::Level;
use trilattice::control::{Choice, Draws, Source};

use super::actions::{Numbered, Numbering};
use super::calls::{Function, Jumps, Object, Place};
use super::failure::Failure;
use crate::convert::value_error;

/// A longer shift is for Python to refuse.
const LONGEST_SHIFT: u32 = 1 << 23;

/// `trilattice.control.arguments.Functions`.
#[derive(FromPyObject)]
pub struct Functions<'py> {
    actions: Function<'py>,
    jumps: Option<Function<'py>>,
    fixed_jumps: Vec<(Level, f64)>,
    cost: Option<Function<'py>>,
    per_jump: Option<Function<'py>>,
    shift: Option<Function<'py>>,
    final_cost: Option<Object<'py>>,
    /// Raises the error of a shift that is not an integer within the bounds.
    refuse_shift: Object<'py>,
    is_absorbing: Option<Object<'py>>,
    numbers: Bound<'py, pyo3::types::PyDict>,
    origin: i64,
}

/// The results of a function that ignores the time, if others do not.
struct Memo<K, T>(Option<HashMap<K, T>>);

impl<K: Eq + Hash, T: Clone> Memo<K, T> {
    fn new(needed: bool) -> Self {
        Self(needed.then(HashMap::new))
    }

    fn get(&mut self, key: K, read: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
        let Some(known) = &mut self.0 else { return read() };
        if let Some(value) = known.get(&key) {
            return Ok(value.clone());
        }
        let value = read()?;
        Ok(known.entry(key).or_insert(value).clone())
    }
}

pub struct Reader<'py> {
    functions: Functions<'py>,
    bounds: RangeInclusive<Level>,
    by_time: bool,
    numbering: Numbering<'py>,
    actions: Memo<Level, Numbered<'py>>,
    costs: Memo<(Level, u32), f64>,
    shifts: Memo<(Level, u32), Level>,
    /// Where the jumps and their costs both ignore the time, only their draw is remembered.
    draws: Memo<(Level, u32), u32>,
    chances: Memo<(Level, u32), Jumps>,
    jump_costs: Memo<(Level, u32, Level), f64>,
    /// The draw of all choices, if they have but one.
    fixed_draw: Option<u32>,
    jumps: Jumps,
}

impl<'py> Reader<'py> {
    pub fn new(functions: Functions<'py>, bounds: RangeInclusive<Level>) -> Self {
        let Functions { actions, jumps, cost, per_jump, shift, .. } = &functions;
        let [jumps, cost, per_jump, shift] =
            [jumps, cost, per_jump, shift].map(|function| function.as_ref().is_some_and(|x| x.1));
        let by_time = actions.1 || jumps || cost || per_jump || shift;
        Self {
            bounds,
            by_time,
            numbering: Numbering::new(functions.numbers.clone()),
            actions: Memo::new(by_time && !actions.1),
            costs: Memo::new(by_time && !cost),
            shifts: Memo::new(by_time && !shift),
            draws: Memo::new(by_time && !jumps && !per_jump),
            chances: Memo::new(per_jump && !jumps),
            jump_costs: Memo::new(jumps && !per_jump),
            fixed_draw: None,
            jumps: Jumps::new(),
            functions,
        }
    }

    fn shift(&mut self, key: (Level, u32), place: Place<'_, 'py>) -> PyResult<Level> {
        let Some(function) = &self.functions.shift else { return Ok(0) };
        self.shifts.get(key, || {
            let value = place.call("shift", function)?;
            match value.extract::<Level>() {
                Ok(shift)
                    if shift.unsigned_abs() <= LONGEST_SHIFT
                        && self.bounds.contains(&(key.0 + shift)) =>
                {
                    Ok(shift)
                }
                _ => {
                    let arguments = (value, place.level, place.action, place.time);
                    self.functions.refuse_shift.call1(arguments)?.extract()
                }
            }
        })
    }

    fn draw(
        &mut self,
        key: (Level, u32),
        place: Place<'_, 'py>,
        draws: &mut Draws,
    ) -> PyResult<u32> {
        if let Some(draw) = self.fixed_draw {
            return Ok(draw);
        }
        let (Functions { jumps, fixed_jumps, per_jump, .. }, out) =
            (&self.functions, &mut self.jumps);
        let draw = self.draws.get(key, || {
            match jumps {
                None => {
                    *out = fixed_jumps.iter().map(|&(jump, chance)| (jump, chance, 0.0)).collect()
                }
                Some(function) if self.chances.0.is_none() => place.jumps(function, out)?,
                Some(function) => {
                    *out = self
                        .chances
                        .get(key, || place.jumps(function, out).map(|()| out.clone()))?;
                }
            }
            if let Some(function) = per_jump {
                for (jump, _, cost) in out.iter_mut() {
                    let read = || Place { jump: Some(*jump), ..place }.cost("per_jump", function);
                    *cost = self.jump_costs.get((key.0, key.1, *jump), read)?;
                }
            }
            out.sort_unstable_by_key(|&(jump, ..)| jump);
            draws.add(out).map_err(value_error)
        })?;
        self.fixed_draw = (jumps.is_none() && per_jump.is_none()).then_some(draw);
        Ok(draw)
    }

    fn level(&self, level: Level) -> Object<'py> {
        let Ok(level) =
            (self.functions.origin + i64::from(level)).into_pyobject(self.functions.numbers.py());
        level.into_any()
    }
}

impl Source for Reader<'_> {
    type Error = Failure;

    fn depends_on_time(&self) -> bool {
        self.by_time
    }

    fn choices(
        &mut self,
        level: Level,
        time: usize,
        draws: &mut Draws,
    ) -> Result<Vec<Choice>, Failure> {
        let place = Place { level: &self.level(level), action: None, jump: None, time };
        if let Some(is_absorbing) = &self.functions.is_absorbing
            && is_absorbing.call1((place.level, time))?.is_truthy()?
        {
            return Ok(vec![Choice::ABSORBED]);
        }
        let read = || self.numbering.number(place.call("actions", &self.functions.actions)?, place);
        let actions = self.actions.get(level, read)?;
        let mut row = Vec::with_capacity(actions.len());
        for &(number, ref action) in actions.iter() {
            let (key, place) = ((level, number), Place { action: Some(action), ..place });
            let cost = match &self.functions.cost {
                None => 0.0,
                Some(function) => self.costs.get(key, || place.cost("cost", function))?,
            };
            let shift = self.shift(key, place)?;
            row.push(Choice::new(number, cost, shift, self.draw(key, place, draws)?));
        }
        Ok(row)
    }

    fn free_bytes(&mut self) -> Result<usize, Failure> {
        let memory = self.functions.numbers.py().import("trilattice._memory")?;
        Ok(memory.call_method0("available_memory")?.extract()?)
    }

    fn final_cost(&mut self, level: Level) -> Result<f64, Failure> {
        let Some(function) = &self.functions.final_cost else { return Ok(0.0) };
        Ok(function.call1((self.level(level),))?.extract()?)
    }
}
