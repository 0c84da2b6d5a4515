//! How many paths have each total, where the terms are integers. Chances play no part.

use std::collections::BTreeMap;

use super::Total;
use crate::engine::{Engine, Layer};
use crate::model::Edge;
use crate::{Count, Interrupted, Level};

/// The counts of consecutive totals from the least, side by side in one long integer.
type Packed = (i64, Count);

impl Total<'_> {
    /// Each total that occurs, ascending, with its number of paths, which is under `256^bytes`.
    ///
    /// No count then carries into the next, so adding two long integers adds all their counts.
    ///
    /// # Errors
    /// If the engine is interrupted.
    pub fn counts(
        &self,
        bytes: usize,
        engine: &mut Engine,
    ) -> Result<Vec<(i64, Count)>, Interrupted> {
        let unite = |parts: &[(&Packed, i64)], engine: &mut Engine| {
            let parts = parts.iter().filter(|((_, counts), _)| *counts != Count::ZERO);
            let least = parts.clone().map(|((first, _), term)| first + term).min().unwrap_or(0);
            let mut all = Count::ZERO;
            for ((first, counts), term) in parts {
                all += counts << (8 * bytes * (first + term - least) as usize);
                engine.worked(all.as_words().len())?;
            }
            Ok((least, all))
        };
        let of_start = |level| self.terms.value(0, level) as i64;
        let of_step = |time, edge| self.step_term(time, edge) as i64;
        let (least, all) = self.tally((0, Count::ONE), of_start, of_step, unite, engine)?;
        let bytes_of_all = all.to_le_bytes();
        let counts = (least..).zip(bytes_of_all.chunks(bytes).map(Count::from_le_bytes));
        Ok(counts.filter(|(_, count)| *count != Count::ZERO).collect())
    }

    /// Like [`counts`](Self::counts) for totals of any length, where each value of a level is an
    /// index into `ticks`.
    ///
    /// # Errors
    /// If the engine is interrupted.
    ///
    /// # Panics
    /// If a value is no such index.
    pub fn long_counts(
        &self,
        ticks: &[Count],
        engine: &mut Engine,
    ) -> Result<BTreeMap<Count, Count>, Interrupted> {
        let unite = |parts: &[(&BTreeMap<Count, Count>, Option<&Count>)], engine: &mut Engine| {
            let mut all = BTreeMap::<_, Count>::new();
            for &(counts, tick) in parts {
                for (total, count) in counts {
                    *all.entry(total + tick.unwrap_or(&Count::ZERO)).or_default() += count;
                    engine.worked(256)?;
                }
            }
            Ok(all)
        };
        let tick = |time, level| Some(&ticks[self.terms.value(time, level) as usize]);
        let empty_path = BTreeMap::from([(Count::ZERO, Count::ONE)]);
        self.tally(
            empty_path,
            |level| tick(0, level),
            |time, edge| tick(time + 1, edge.to),
            unite,
            engine,
        )
    }

    /// The state of all paths. `unite` makes one of several, each with a term added to its totals.
    fn tally<S: Default, T: Default>(
        &self,
        empty_path: S,
        of_start: impl Fn(Level) -> T,
        of_step: impl Fn(usize, Edge) -> T,
        unite: impl Fn(&[(&S, T)], &mut Engine) -> Result<S, Interrupted>,
        engine: &mut Engine,
    ) -> Result<S, Interrupted> {
        let mut first = Layer::over(self.levels(0), |_| S::default());
        for (level, _) in self.start() {
            first.states[(level - first.lowest) as usize] =
                unite(&[(&empty_path, of_start(level))], engine)?;
        }
        let last = engine.roll_forward(
            self.model,
            0..self.model.depth(),
            first,
            |time| self.levels(time),
            |at, engine| {
                let parts = at.arrivals().map(|(edge, state)| (state, of_step(at.time - 1, edge)));
                unite(&parts.collect::<Vec<_>>(), engine)
            },
            |_, _| Ok(()),
        )?;
        unite(&last.states.iter().map(|state| (state, T::default())).collect::<Vec<_>>(), engine)
    }
}
