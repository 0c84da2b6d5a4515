//! Many equal steps at once, by squaring the matrix of one. That pays for few levels.

use super::mass::flushed;
use super::{Engine, weighted_sum};
use crate::Interrupted;
use crate::model::{Model, Transition};

/// What a plain step costs beside its terms.
const STEP_TERMS: f64 = 200.0;
/// The most levels: a matrix then takes 32 MB.
const MOST_LEVELS: usize = 2048;

/// Some steps with the same chances.
pub(crate) struct Power {
    /// A row for each level: the chance of each level after one step.
    rows: Vec<Vec<f64>>,
    steps: usize,
}

impl Power {
    /// So many `steps` of `transition`, if squaring is the quicker way to take them.
    pub fn of(model: &Model, transition: &Transition, steps: usize) -> Option<Self> {
        let levels = model.levels();
        let runs = transition.over(levels.clone());
        let terms: usize = runs.map(|(run, chances)| run.len() * chances.pairs().len()).sum();
        let squarings = f64::from(steps.checked_ilog2()?);
        let plain = steps as f64 * (terms as f64 + STEP_TERMS);
        let by_squaring = 2.0 * squarings * (levels.len() as f64 + 4.0).powi(3);
        if steps < 64 || levels.len() > MOST_LEVELS || by_squaring > plain {
            return None;
        }
        let row = |from| {
            let mut row = vec![0.0; levels.len()];
            for edge in model.edges(transition.get(from), from) {
                row[(edge.to - levels.start) as usize] += edge.chance;
            }
            row
        };
        let rows: Vec<_> = levels.clone().map(row).collect();
        // Squaring rescales the rows, which suits only chances that add up to 1.
        let adds_up = |row: &Vec<f64>| (row.iter().sum::<f64>() - 1.0).abs() < 1e-12;
        rows.iter().all(adds_up).then_some(Self { rows, steps })
    }

    /// Takes the `mass` of each level through the steps.
    pub fn forward(mut self, mass: &mut [f64], engine: &mut Engine) -> Result<(), Interrupted> {
        while self.steps > 0 {
            if self.steps % 2 == 1 {
                mass.copy_from_slice(&self.after(mass, engine));
            }
            self.square(engine)?;
        }
        Ok(())
    }

    /// Takes the `values` of each level back, where a step makes them `term + discount · mean`.
    pub fn backward(
        mut self,
        values: &mut [f64],
        mut terms: Vec<f64>,
        mut discount: f64,
        engine: &mut Engine,
    ) -> Result<(), Interrupted> {
        while self.steps > 0 {
            let before = |later: &[f64]| -> Vec<f64> {
                let mean = |row: &Vec<f64>| row.iter().zip(later).map(|(p, x)| p * x).sum::<f64>();
                self.rows
                    .iter()
                    .zip(&terms)
                    .map(|(row, term)| term + discount * mean(row))
                    .collect()
            };
            if self.steps % 2 == 1 {
                values.copy_from_slice(&before(values));
            }
            (terms, discount) = (before(&terms), discount * discount);
            self.square(engine)?;
        }
        Ok(())
    }

    /// The masses one step after these.
    fn after(&self, mass: &[f64], engine: &Engine) -> Vec<f64> {
        let rows = self.rows.iter().zip(mass).filter(|(_, mass)| **mass > 0.0);
        let rows: Vec<_> = rows.map(|(row, &mass)| (&row[..], mass)).collect();
        let mut moved = vec![0.0; mass.len()];
        if !rows.is_empty() {
            engine.cpu().run(
                #[inline(always)]
                || weighted_sum(&mut moved, &rows),
            );
        }
        moved.into_iter().map(flushed).collect()
    }

    /// Makes one step of every two.
    fn square(&mut self, engine: &mut Engine) -> Result<(), Interrupted> {
        self.steps /= 2;
        if self.steps == 0 {
            return Ok(());
        }
        let twice = |row: &Vec<f64>| {
            engine.worked(row.len() * row.len())?;
            let moved = self.after(row, engine);
            // Left alone, the rounding in a row's sum would double with each squaring.
            let sum: f64 = moved.iter().sum();
            Ok(moved.into_iter().map(|chance| chance / sum).collect())
        };
        self.rows = self.rows.iter().map(twice).collect::<Result<_, Interrupted>>()?;
        Ok(())
    }
}
