//! The classes of any walk with their probabilities, where no formula gives those.

use std::collections::BTreeMap;
use std::ops::Range;

use super::sum::Compensated;
use super::wide::Wide;
use crate::model::Model;
use crate::profiles::merge::{Layer, MergeError, Merger};
use crate::{Interrupted, Level, Poll};

const CLASSES_PER_POLL: usize = 1 << 12;

/// The classes of a walk, all held in memory. Means are taken over those that are held.
///
/// ```
/// use trilattice::model::{Frame, JumpChances, Model};
/// use trilattice::weights::MergedClasses;
///
/// let poll = &mut || Ok(());
/// let model = Model::constant(Frame::new(2), JumpChances::new([(0, 0.5), (3, 0.5)])?)?;
/// let classes = MergedClasses::new(&model, None, 1 << 30, poll)?;
/// assert_eq!(classes.most_visits(poll)?, [(1, 0.25), (2, 0.5), (3, 0.25)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct MergedClasses(Layer<f64>);

impl MergedClasses {
    /// Every possible class, or those of one `end`, merged within `budget` bytes.
    ///
    /// # Errors
    /// If they are too many, or `poll` fails.
    pub fn new(
        model: &Model,
        end: Option<Level>,
        budget: usize,
        poll: Poll<'_>,
    ) -> Result<Self, MergeError> {
        merger(model, end, budget, poll)?.last_layer(poll).map(Self)
    }

    /// The classes of every end, less unlikely paths of probability `spare` at most.
    ///
    /// # Errors
    /// If they are still too many, or `poll` fails.
    pub fn likely(
        model: &Model,
        spare: f64,
        budget: usize,
        poll: Poll<'_>,
    ) -> Result<Self, MergeError> {
        merger(model, None, budget, poll)?.likely_layer(spare, poll).map(Self)
    }

    /// The profiles and their probabilities.
    #[must_use]
    pub fn layer(&self) -> &Layer<f64> {
        &self.0
    }

    /// The levels from the lowest to the highest that the classes of `end` visit, if it has any.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn levels(&self, end: Level, poll: Poll<'_>) -> Result<Range<Level>, Interrupted> {
        let (mut lowest, mut highest) = (end, end);
        self.each(self.0.ending_at(end), poll, |profile, _| {
            for &(level, _) in profile {
                (lowest, highest) = (lowest.min(level), highest.max(level));
            }
        })?;
        Ok(lowest..highest + 1)
    }

    /// Each number of visits that the most visited level can have, with its probability.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn most_visits(&self, poll: Poll<'_>) -> Result<Vec<(usize, f64)>, Interrupted> {
        let (mut sums, total) = (vec![None::<Compensated>; self.0.time() + 2], self.total());
        self.each(0..self.0.len(), poll, |profile, weight| {
            let sum = &mut sums[profile.iter().map(|&(_, visits)| visits).max().unwrap_or(0)];
            *sum = Some(sum.unwrap_or_default().plus(weight));
        })?;
        let atoms = sums.into_iter().enumerate();
        Ok(atoms.filter_map(|(visits, sum)| Some((visits, sum?.value() / total))).collect())
    }

    /// Each visited level, with the numbers of visits that it can have. Both ascend.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn possible_visits(
        &self,
        poll: Poll<'_>,
    ) -> Result<BTreeMap<Level, Vec<usize>>, Interrupted> {
        let mut seen = vec![Vec::new(); self.0.levels().len()];
        self.each(0..self.0.len(), poll, |profile, _| {
            for &(level, visits) in profile {
                let seen = &mut seen[self.column(level)];
                seen.resize(seen.len().max(visits + 1), false);
                seen[visits] = true;
            }
        })?;
        let listed = |seen: &Vec<bool>| (0..seen.len()).filter(|&visits| seen[visits]).collect();
        Ok(self.0.levels().iter().copied().zip(seen.iter().map(listed)).collect())
    }

    /// The mean of the product of `g(level, visits)` over the levels that a path visits.
    ///
    /// `g` is called once for each of the [`possible_visits`](Self::possible_visits), in their
    /// order. A mean past the range of `f64` is not finite.
    ///
    /// # Errors
    /// If `poll` fails.
    pub fn expect_product(
        &self,
        mut g: impl FnMut(Level, usize) -> f64,
        poll: Poll<'_>,
    ) -> Result<f64, Interrupted> {
        let mut factors = Vec::new();
        for (level, possible) in self.possible_visits(poll)? {
            let mut of_level = vec![0.0; possible.last().map_or(0, |most| most + 1)];
            possible.into_iter().for_each(|visits| of_level[visits] = g(level, visits));
            factors.push(of_level);
        }
        let (mut sum, total) = (Compensated::default(), self.total());
        self.each(0..self.0.len(), poll, |profile, weight| {
            let factors = profile.iter().map(|&(level, n)| factors[self.column(level)][n]);
            sum = sum.plus(factors.fold(Wide::new(weight / total), Wide::times).value());
        })?;
        Ok(sum.value())
    }

    fn total(&self) -> f64 {
        self.0.weights().iter().copied().fold(Compensated::default(), Compensated::plus).value()
    }

    fn column(&self, level: Level) -> usize {
        self.0.levels().partition_point(|&lower| lower < level)
    }

    /// Calls `visit` with the (level, visits) and the probability of each of the `classes`.
    fn each(
        &self,
        classes: Range<usize>,
        poll: Poll<'_>,
        mut visit: impl FnMut(&[(Level, usize)], f64),
    ) -> Result<(), Interrupted> {
        let mut profile: Vec<(Level, usize)> = Vec::new();
        for class in classes {
            if class % CLASSES_PER_POLL == 0 {
                poll()?;
            }
            profile.clear();
            self.0.unpack(class, |level, visits| match profile.last_mut() {
                Some((last, so_far)) if *last == level => *so_far += visits,
                _ => profile.push((level, visits)),
            });
            visit(&profile, self.0.weights()[class]);
        }
        Ok(())
    }
}

fn merger(
    model: &Model,
    end: Option<Level>,
    budget: usize,
    poll: Poll<'_>,
) -> Result<Merger<f64>, MergeError> {
    let moves = |time, level, moves: &mut Vec<_>| {
        moves.extend(model.departures(time, level).map(|edge| (edge.to, edge.chance)));
    };
    Merger::new(model.depth(), model.start(), moves, end, budget, poll)
}
