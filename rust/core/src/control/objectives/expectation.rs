//! The least mean of the total plus a function of the profile.
//!
//! Paths that agree in profile and level have the same futures, so the states are the classes of
//! the [`Merger`], over the moves of all actions together. The classes on one level have the same
//! choices, and are worked out side by side.

use std::ops::Range;

use crate::control::select::{keep_better, keep_better_by_size};
use crate::control::{Error, Memory, Problem, Slot};
use crate::engine::{Backward, Engine, Step};
use crate::profiles::merge::{Layer, Merger};
use crate::{Interrupted, Level};

/// The classes that some actions lead to, at each time.
#[derive(Clone, Debug)]
pub struct Classes(Vec<Layer<()>>);

impl Classes {
    /// The classes of whole paths.
    #[must_use]
    pub fn last(&self) -> &Layer<()> {
        &self.0[self.0.len() - 1]
    }

    /// Calls `visit(end, batch)` for the [`last`](Self::last) classes in order, `most` at a time.
    ///
    /// # Errors
    /// The first error of `visit`. Also if the engine is interrupted.
    ///
    /// # Panics
    /// If `most` is 0.
    pub fn each_batch<E: From<Interrupted>>(
        &self,
        most: usize,
        mut visit: impl FnMut(Level, Range<usize>) -> Result<(), E>,
        engine: &mut Engine,
    ) -> Result<(), E> {
        for (end, all) in self.last().ends() {
            for batch in all.clone().step_by(most).map(|first| first..all.end.min(first + most)) {
                engine.part_of(batch.clone(), self.last().len(), Engine::poll)?;
                visit(*end, batch)?;
            }
        }
        Ok(())
    }
}

/// A slot for each class at each time.
#[derive(Clone, Debug)]
pub struct ProfilePolicy {
    classes: Classes,
    slots: Vec<Vec<Slot>>,
}

impl ProfilePolicy {
    /// The policy with these [`slots`](Self::slots).
    ///
    /// # Errors
    /// If there is not one for each class before the last time.
    pub fn new(classes: Classes, slots: Vec<Vec<Slot>>) -> Result<Self, Error> {
        let sizes = classes.0[..classes.0.len() - 1].iter().map(Layer::len);
        let fits = sizes.eq(slots.iter().map(Vec::len));
        fits.then_some(Self { classes, slots }).ok_or(Error::Mismatch)
    }

    /// The slots, by time and class.
    #[must_use]
    pub fn slots(&self) -> &[Vec<Slot>] {
        &self.slots
    }

    /// The [`Memory`] of a path on `level` at `time` with these (level, visits), if there is one.
    #[must_use]
    pub fn memory(&self, time: usize, level: Level, profile: &[(Level, usize)]) -> Option<i64> {
        Some(self.classes.0.get(time)?.find(level, profile.iter().copied())? as i64)
    }
}

impl Memory for ProfilePolicy {
    fn first(&self, level: Level) -> i64 {
        self.classes.0[0].ending_at(level).start as i64
    }

    fn slot(&self, time: usize, _: Level, class: i64) -> Option<Slot> {
        self.slots.get(time)?.get(class as usize).copied()
    }

    fn next(&self, time: usize, class: i64, _: [f64; 2], to: Level) -> Option<i64> {
        let [now, next] = self.classes.0.get(time..time + 2)? else { return None };
        Some(now.successor(class as usize, next, to)? as i64)
    }
}

impl Problem {
    /// The classes for [`minimize_expectation`](Self::minimize_expectation), which in all may use
    /// this many `bytes`.
    ///
    /// # Errors
    /// If the classes are too many for that, or the engine is interrupted.
    pub fn classes(&self, bytes: usize, engine: &mut Engine) -> Result<Classes, Error> {
        let starts: Vec<_> = self.start().iter().map(|&(level, _)| (level, ())).collect();
        let moves = |time, level, moves: &mut Vec<_>| {
            moves.extend(self.next_levels(time, level).into_iter().map(|next| (next, ())));
        };
        // Slots and values take about as much again as the classes.
        let (depth, budget) = (self.depth(), bytes / 2);
        let merger = Merger::new(depth, &starts, moves, None, budget, &mut || engine.poll())?;
        let poll = |time| engine.part_of(time..time + 1, depth, Engine::poll);
        Ok(Classes(merger.all_layers_polling(poll)?))
    }

    /// The least mean of the total plus a payment for the class of the whole path, which is not
    /// discounted, and a policy that has it. `payments` has one for each of [`Classes::last`].
    ///
    /// # Errors
    /// If the payments are not that many or not finite, or the engine is interrupted.
    ///
    /// # Panics
    /// If the classes are those of another problem.
    pub fn minimize_expectation(
        &self,
        classes: Classes,
        mut payments: Vec<f64>,
        engine: &mut Engine,
    ) -> Result<(f64, ProfilePolicy), Error> {
        if payments.len() != classes.last().len() || !payments.iter().all(|x| x.is_finite()) {
            return Err(Error::OutOfRange("payments"));
        }
        let largest_size = self.largest_size(&payments);
        for (end, range) in classes.last().ends() {
            let cost = self.weight(self.depth()) * self.final_cost(*end);
            payments[range.clone()].iter_mut().for_each(|payment| *payment += cost);
        }
        let mut layer = ByClass {
            problem: self,
            classes: &classes.0,
            largest_size,
            values: payments,
            slots: vec![],
        };
        engine.backward(self.schedule(), 0..self.depth(), &mut layer, |_, _| Ok(()))?;
        let ByClass { values, mut slots, .. } = layer;
        slots.reverse();
        let mean = self.start().iter().zip(values).map(|(start, value)| start.1 * value).sum();
        Ok((mean, ProfilePolicy { classes, slots }))
    }

    /// The levels that any choice leads to, ascending.
    fn next_levels(&self, time: usize, level: Level) -> Vec<Level> {
        let choices = self.choices(time, level).iter();
        let landings = choices.flat_map(|choice| self.landings(level + choice.shift, choice.draw));
        let mut levels: Vec<_> = landings.map(|(to, ..)| to).collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }
}

/// The classes that are worked out together, so that their values stay in the cache.
const BLOCK: usize = 512;

/// The least mean from each class on, discounted to time 0.
struct ByClass<'a> {
    problem: &'a Problem,
    classes: &'a [Layer<()>],
    /// There is none unless gains and losses can cancel.
    largest_size: Option<f64>,
    values: Vec<f64>,
    /// From the last time back.
    slots: Vec<Vec<Slot>>,
}

impl Backward<u32> for ByClass<'_> {
    type Error = Error;

    #[inline(always)]
    fn backward(&mut self, step: Step<u32>, engine: &mut Engine) -> Result<(), Error> {
        let (problem, time) = (self.problem, step.time);
        let (now, next, weight) =
            (&self.classes[time], &self.classes[time + 1], problem.weight(time));
        let (mut values, mut slots) = (vec![0.0; now.len()], vec![0; now.len()]);
        let (mut later, mut sums) = (Vec::new(), Vec::new());
        for &(level, ref classes) in now.ends() {
            let (choices, targets) =
                (problem.choices(time, level), problem.next_levels(time, level));
            let mut successors: Vec<_> =
                targets.iter().map(|&to| now.successors(level, next, to)).collect();
            let blocks = values[classes.clone()].chunks_mut(BLOCK);
            for (best, slots) in blocks.zip(slots[classes.clone()].chunks_mut(BLOCK)) {
                let size = best.len();
                later.clear();
                for successors in &mut successors {
                    successors.take(size).for_each(|class| later.push(self.values[class]));
                }
                let from = |to: Level| &later[size * targets.partition_point(|&x| x < to)..];
                let size_of = |at: usize, slot: Slot| {
                    problem.size(level, &choices[slot as usize], weight, |to| from(to)[at])
                };
                for (slot, choice) in (0..).zip(choices) {
                    let cost = choice.cost + problem.draws()[choice.draw as usize].mean_cost;
                    sums.clear();
                    sums.resize(size, weight * cost);
                    for (to, chance, _) in problem.landings(level + choice.shift, choice.draw) {
                        sums.iter_mut()
                            .zip(from(to))
                            .for_each(|(sum, value)| *sum += chance * value);
                        engine.worked(size)?;
                    }
                    let sums = sums.iter().copied();
                    match self.largest_size {
                        None => keep_better(best, slots, slot, sums),
                        Some(most) => keep_better_by_size(best, slots, slot, sums, most, size_of),
                    }
                }
            }
        }
        self.values = values;
        self.slots.push(slots);
        Ok(())
    }
}
