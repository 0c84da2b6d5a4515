//! Reads chances from a function: once for each argument, and only where the walk can be.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use super::frame::checked_levels;
use super::{ByTime, Error, Frame, JumpChances, Model, Runs, Transition};
use crate::Level;

impl Model {
    /// A walk whose chances depend on its level.
    ///
    /// # Errors
    /// The first error of `chances_at`, or one of [`new`](Self::new).
    pub fn by_level<E: From<Error>>(
        frame: Frame,
        mut chances_at: impl FnMut(Level) -> Result<JumpChances, E>,
    ) -> Result<Self, E> {
        let mut search = Search::new(frame)?;
        let (mut known, mut seen) =
            (BTreeMap::new(), HashSet::<Level>::from_iter(search.now.clone()));
        for _ in 0..search.frame.depth {
            known.extend(search.step(&mut chances_at)?);
            search.now.retain(|&level| seen.insert(level));
            if search.now.is_empty() {
                break;
            }
        }
        Ok(search.finish(Runs::constant(known.into_iter().collect()))?)
    }

    /// A walk whose chances depend on its level and on the time.
    ///
    /// # Errors
    /// The first error of `chances_at`, or one of [`new`](Self::new).
    pub fn by_level_and_time<E: From<Error>>(
        frame: Frame,
        mut chances_at: impl FnMut(Level, usize) -> Result<JumpChances, E>,
    ) -> Result<Self, E> {
        let mut search = Search::new(frame)?;
        let mut transitions = ByTime::<Transition>::default();
        for time in 0..search.frame.depth {
            let read = search.step(|level| chances_at(level, time))?;
            let serves = |last: &Transition| read.iter().all(|(level, x)| last.get(*level) == x);
            if !transitions.values().last().is_some_and(serves) {
                transitions.push(time, read.into_iter().collect());
            }
        }
        Ok(search.finish(transitions)?)
    }
}

/// A breadth-first search from the start.
struct Search {
    frame: Frame,
    /// The levels to step from next, ascending.
    now: Vec<Level>,
    /// The lowest and the highest level so far.
    extremes: (Level, Level),
    /// Equal chances are stored once.
    distinct: HashSet<Arc<JumpChances>>,
}

impl Search {
    fn new(frame: Frame) -> Result<Self, Error> {
        let frame = frame.checked()?;
        let now: Vec<_> = frame.start.iter().map(|&(level, _)| level).collect();
        let extremes = (now[0], now[now.len() - 1]);
        Ok(Self { frame, now, extremes, distinct: HashSet::new() })
    }

    /// Returns the chances of the levels of `now`, read from the highest. It moves on to where they
    /// lead.
    fn step<E: From<Error>>(
        &mut self,
        mut chances_at: impl FnMut(Level) -> Result<JumpChances, E>,
    ) -> Result<Vec<(Level, Arc<JumpChances>)>, E> {
        let mut read: Vec<(Level, Arc<JumpChances>)> = Vec::with_capacity(self.now.len());
        for level in std::mem::take(&mut self.now).into_iter().rev() {
            let chances = chances_at(level)?;
            let Frame { floor, ceiling, .. } = self.frame;
            self.now.extend(chances.iter().map(|(jump, _)| (level + jump).clamp(floor, ceiling)));
            let neighbour = read.last().map(|(_, last)| last).filter(|last| ***last == chances);
            let stored = neighbour.or_else(|| self.distinct.get(&chances)).cloned();
            let stored = stored.unwrap_or_else(|| {
                let new = Arc::new(chances);
                self.distinct.insert(Arc::clone(&new));
                new
            });
            read.push((level, stored));
        }
        read.reverse();
        self.now.sort_unstable();
        self.now.dedup();
        let (lowest, highest) = &mut self.extremes;
        (*lowest, *highest) =
            (self.now[0].min(*lowest), self.now[self.now.len() - 1].max(*highest));
        checked_levels((*lowest).into(), (*highest).into())?;
        Ok(read)
    }

    fn finish(self, mut transitions: ByTime<Transition>) -> Result<Model, Error> {
        if self.frame.depth == 0 {
            transitions = Runs::constant(Runs::constant(Arc::new(JumpChances::absorbed())));
        }
        let (lowest, highest) = self.extremes;
        Model::new(self.frame.with_floor(lowest).with_ceiling(highest), transitions)
    }
}
