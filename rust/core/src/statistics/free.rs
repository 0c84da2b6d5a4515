//! Shortcuts for a *free* walk: one that meets no bound, and has the same chances everywhere.
//!
//! Its height over its lowest level so far is itself a walk, with a floor at 0 (Lindley's
//! recursion). That takes a factor of the levels off the work for each statistic of its records.

use super::{Distribution, Error, Maximum, cost, forecast, histograms, level_at};
use crate::Level;
use crate::engine::{Engine, NEGLIGIBLE};
use crate::model::{Frame, Model};

/// A free walk.
pub(super) struct Free(Model);

impl Free {
    /// The walk of `model`, if it is free.
    pub fn of(model: &Model) -> Option<Self> {
        let [transition] = model.transitions().values() else { return None };
        let [chances] = transition.values() else { return None };
        let (start, levels, depth) = (model.start(), model.levels(), model.depth() as i64);
        let lowest = i64::from(start[0].0) + depth * i64::from(chances.least());
        let highest = i64::from(start[start.len() - 1].0) + depth * i64::from(chances.greatest());
        (lowest >= levels.start.into() && highest < levels.end.into()).then(|| Self(model.clone()))
    }

    /// The walk of minus the level.
    pub fn mirrored(&self) -> Self {
        Self(self.0.mirrored())
    }

    /// The walk of the height over the lowest level so far, for so many `steps`.
    pub fn height(&self, steps: usize) -> Result<Model, Error> {
        self.within(Frame::new(steps).with_floor(0))
    }

    /// The distribution of the visit that has `rank` others under it. By Wendel's identity, that
    /// is the start, plus the maximum of `rank` steps, plus the minimum of all the other steps.
    pub fn ranked(&self, rank: usize, engine: &mut Engine) -> Result<Distribution, Error> {
        // Read backward, the maximum of some steps is their last height.
        let mut last_height = |walk: &Self, steps| {
            let model = walk.height(steps)?;
            cost::of_levels(&model).check()?;
            Ok::<_, Error>(level_at(&model, steps, None, engine)?)
        };
        let rise = last_height(self, rank)?;
        let fall = last_height(&self.mirrored(), self.0.depth() - rank)?;
        let start = self.0.start().iter().map(|&(level, chance)| (level.into(), chance));
        Distribution::observed(start)?.plus(&rise, engine)?.plus(&fall.negated(), engine)
    }

    /// Like [`ranked`](Self::ranked) for the paths to `end`, at which the two parts together must
    /// arrive. Its extremes are those of the values that are not negligible.
    pub fn ranked_to(
        &self,
        rank: usize,
        end: Level,
        engine: &mut Engine,
    ) -> Result<Distribution, Error> {
        let rises = self.within(Frame::new(rank))?;
        let falls = self.mirrored().within(Frame::new(self.0.depth() - rank))?;
        for part in [&rises, &falls] {
            forecast(part, &Maximum, None, super::Cost::LIMIT, engine)?;
        }
        let rises = histograms(&rises, &Maximum, None, NEGLIGIBLE, engine)?;
        let falls = histograms(&falls, &Maximum, None, NEGLIGIBLE, engine)?;
        let falls: std::collections::HashMap<_, _> = falls.into_iter().collect();
        let (floor, mut chances) = (self.0.levels().start, vec![0.0; self.0.levels().len()]);
        for &(start, chance) in self.0.start() {
            for (middle, rise) in &rises {
                let Some(fall) = falls.get(&(start + middle - end)) else { continue };
                let lowest =
                    i64::from(start - floor) + rise.extent().least - fall.extent().greatest;
                for (first, mass) in (lowest as usize..).zip(fall.probabilities().iter().rev()) {
                    super::layers::add_scaled(
                        &mut chances[first..],
                        rise.probabilities(),
                        chance * mass,
                    );
                    engine.worked(rise.probabilities().len())?;
                }
            }
        }
        super::layers::flush(&mut chances);
        Distribution::observed((floor.into()..).zip(chances))
    }

    fn within(&self, frame: Frame) -> Result<Model, Error> {
        Model::new(frame, self.0.transitions().clone()).map_err(|_| Error::TooLarge)
    }
}
