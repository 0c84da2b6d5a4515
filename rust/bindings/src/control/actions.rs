//! Numbers the actions, which may be any hashable objects.

use std::rc::Rc;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyRange, PyTuple};

use super::calls::{Object, Place};

/// A longer sequence is for Python to judge.
const MANY: usize = 1 << 16;

/// Distinct actions in their order, each after its number.
pub type Numbered<'py> = Rc<Vec<(u32, Object<'py>)>>;

pub struct Numbering<'py> {
    /// From action to number.
    numbers: Bound<'py, PyDict>,
    /// For each number, the last sequence that had it.
    seen_in: Vec<usize>,
    sequences: usize,
    /// A tuple cannot change, so the same one needs no second look.
    last_tuple: Option<(Object<'py>, Numbered<'py>)>,
}

impl<'py> Numbering<'py> {
    pub fn new(numbers: Bound<'py, PyDict>) -> Self {
        Self { numbers, seen_in: Vec::new(), sequences: 0, last_tuple: None }
    }

    /// Numbers a sequence of `actions`, and leaves out any repeats.
    pub fn number(
        &mut self,
        actions: Object<'py>,
        place: Place<'_, 'py>,
    ) -> PyResult<Numbered<'py>> {
        if let Some((_, known)) = self.last_tuple.as_ref().filter(|last| last.0.is(&actions)) {
            return Ok(Rc::clone(known));
        }
        let is_tuple = actions.is_exact_instance_of::<PyTuple>();
        let is_plain = is_tuple
            || actions.is_exact_instance_of::<PyList>()
            || actions.is_instance_of::<PyRange>();
        let is_short = is_plain && actions.len().is_ok_and(|size| (1..MANY).contains(&size));
        let numbered = match is_short.then(|| self.each(&actions)) {
            Some(Ok(numbered)) => numbered,
            _ => self.each(&place.check("actions", "actions", &actions)?)?,
        };
        self.last_tuple = is_tuple.then(|| (actions, Rc::clone(&numbered)));
        Ok(numbered)
    }

    fn each(&mut self, actions: &Object<'py>) -> PyResult<Numbered<'py>> {
        let mut numbered = Vec::with_capacity(actions.len()?);
        self.sequences += 1;
        for action in actions.try_iter()? {
            let action = action?;
            let number = match self.numbers.get_item(&action)? {
                Some(number) => number.extract()?,
                None => {
                    self.numbers.set_item(&action, self.seen_in.len())?;
                    self.seen_in.push(0);
                    self.seen_in.len() - 1
                }
            };
            if std::mem::replace(&mut self.seen_in[number], self.sequences) != self.sequences {
                numbered.push((number as u32, action));
            }
        }
        Ok(Rc::new(numbered))
    }
}
