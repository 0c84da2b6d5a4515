//! A problem as plain data, for pickles. Opening one reads it again, with all the checks of that.

use pyo3::prelude::*;
use trilattice::Level;
use trilattice::control::{Choice, Draws, Error, Problem, Source, Stage};
use trilattice::model::Runs;

use super::calls::Jumps;
use crate::convert::value_error;

/// Each (action, cost, shift, draw).
type Row = Vec<(u32, f64, Level, u32)>;
/// The draws, the rows, the stages, each (first time, stage), and each (last level, cost).
pub type Tables = (Vec<Jumps>, Vec<Row>, Vec<Stage>, Vec<(usize, u32)>, Vec<(Level, f64)>);

pub fn tables(problem: &Problem) -> Tables {
    let row = |row: &Vec<Choice>| row.iter().map(|x| (x.action, x.cost, x.shift, x.draw)).collect();
    (
        problem.draws().iter().map(|draw| draw.iter().collect()).collect(),
        problem.rows().iter().map(row).collect(),
        problem.stages().to_vec(),
        pairs(problem.schedule()),
        problem
            .reachable(problem.depth())
            .iter()
            .map(|end| (end, problem.final_cost(end)))
            .collect(),
    )
}

/// The first key and the value of each run.
pub fn pairs<K: Copy + Ord + Default>(runs: &Runs<K, u32>) -> Vec<(K, u32)> {
    runs.iter().map(|(key, &value)| (key, value)).collect()
}

/// Undoes [`pairs`].
pub fn runs<K: Copy + Ord + Default>(pairs: Vec<(K, u32)>) -> PyResult<Runs<K, u32>> {
    let is_sound = !pairs.is_empty() && pairs.is_sorted_by(|a, b| a.0 < b.0);
    is_sound.then(|| pairs.into_iter().collect()).ok_or_else(|| value_error(Error::Mismatch))
}

pub struct Stored {
    tables: Tables,
    /// The new number of each draw that has been met.
    numbers: Vec<Option<u32>>,
}

impl Stored {
    pub fn new(tables: Tables) -> Self {
        let mut numbers = vec![None; tables.0.len().max(1)];
        numbers[0] = Some(Choice::ABSORBED.draw);
        Self { tables, numbers }
    }
}

/// The value of the last of `pairs` whose key is not past `key`.
fn find<K: Copy + Ord, T: Copy>(pairs: &[(K, T)], key: K) -> Result<T, Error> {
    let after = pairs.partition_point(|pair| pair.0 <= key);
    pairs[..after].last().map(|pair| pair.1).ok_or(Error::Mismatch)
}

impl Source for Stored {
    type Error = Error;

    fn depends_on_time(&self) -> bool {
        self.tables.3.len() > 1
    }

    fn choices(
        &mut self,
        level: Level,
        time: usize,
        draws: &mut Draws,
    ) -> Result<Vec<Choice>, Error> {
        let (jumps, rows, stages, schedule, _) = &self.tables;
        let stage = stages.get(find(schedule, time)? as usize).ok_or(Error::Mismatch)?;
        let row = rows.get(find(stage, level)? as usize).ok_or(Error::Mismatch)?;
        let choices = row.iter().map(|&(action, cost, shift, draw)| {
            let number = self.numbers.get_mut(draw as usize).ok_or(Error::Mismatch)?;
            let draw = number.map_or_else(|| draws.add(&jumps[draw as usize]), Ok)?;
            Ok(Choice::new(action, cost, shift, *number.insert(draw)))
        });
        choices.collect()
    }

    fn final_cost(&mut self, level: Level) -> Result<f64, Error> {
        find(&self.tables.4, level)
    }
}
