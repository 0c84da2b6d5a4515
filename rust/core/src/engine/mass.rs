//! Probabilities, going forward: each level hands `chance · mass` to the level that a jump lands on.
//!
//! 1. Only the levels that are alive are worked out: those from the lowest to the highest whose
//!    mass is not negligible. Smaller masses become 0, so none is subnormal.
//! 2. For a long period the sum is turned round, so that each level gathers what arrives. That is a
//!    convolution, but for the two bounds, which also gather the jumps through them.

use std::ops::{Index, Range};

use super::cells::shifted;
use super::convolve::{convolve, diagonals};
use super::values::LEAST_PERIOD;
use super::{Cells, Engine, Forward, NEGLIGIBLE, Power, Step};
use crate::model::{Model, Transition};
use crate::{Interrupted, Level};

/// The chance of being at each level. It is indexed by level.
#[derive(Clone, Debug)]
pub struct Mass<'a> {
    model: &'a Model,
    /// Both are 0 outside their own range of live levels.
    now: (Cells, Range<Level>),
    before: (Cells, Range<Level>),
    arrivals: Option<Arrivals>,
}

/// A transition, seen from the level that a step arrives at.
#[derive(Clone, Debug)]
struct Arrivals {
    inside: Terms,
    /// Each bound, with the levels that lead to it and their chances.
    bounds: [(Level, Vec<(Level, f64)>); 2],
}

/// Offsets to the level that a step comes from, each with its chance.
#[derive(Clone, Debug)]
enum Terms {
    Uniform(Vec<(Level, f64)>),
    ByLevel(Vec<(Level, Cells)>),
}

impl<'a> Mass<'a> {
    /// The layer at the start.
    #[must_use]
    pub fn new(model: &'a Model) -> Self {
        let (levels, (fall, rise)) = (model.levels(), model.longest_steps());
        let reach = fall.max(rise) + 1;
        let zeros = Cells::new(levels.start - reach..levels.end + reach, |_| 0.0);
        let empty = (zeros, levels.start..levels.start);
        let mut mass = Self { model, now: empty.clone(), before: empty, arrivals: None };
        model.start().iter().for_each(|&(level, chance)| mass.add(level, chance));
        mass
    }

    /// The layer at `time`. Long periods of a narrow walk are taken by powers of the step.
    ///
    /// # Errors
    /// If the engine is interrupted.
    pub fn at(model: &'a Model, time: usize, engine: &mut Engine) -> Result<Self, Interrupted> {
        let (mut mass, mut done, levels) = (Self::new(model), 0, model.levels());
        for (period, transition) in model.transitions().over(0..time) {
            if let Some(power) = Power::of(model, transition, period.len()) {
                engine.forward(
                    model.transitions(),
                    done..period.start,
                    &mut mass,
                    |_, _| Ok(()),
                )?;
                power.forward(&mut mass.now.0[levels.clone()], engine)?;
                (mass.now.1, done) = (levels.clone(), period.end);
            }
        }
        engine.forward(model.transitions(), done..time, &mut mass, |_, _| Ok(()))?;
        Ok(mass)
    }

    /// The levels outside which the mass is 0.
    #[inline(always)]
    #[must_use]
    pub fn alive(&self) -> Range<Level> {
        self.now.1.clone()
    }

    /// The masses of the levels that are [`alive`](Self::alive).
    #[inline(always)]
    pub fn alive_mut(&mut self) -> &mut [f64] {
        &mut self.now.0[self.now.1.clone()]
    }

    /// Adds `mass` to one of the model's levels.
    #[inline]
    pub fn add(&mut self, level: Level, mass: f64) {
        let (cells, alive) = &mut self.now;
        cells[level] += mass;
        let known = if alive.start < alive.end { alive.clone() } else { level..level };
        *alive = known.start.min(level)..known.end.max(level + 1);
    }

    /// The plain step, for chances that change too often to be prepared.
    #[inline(always)]
    fn scatter(&mut self, transition: &Transition, targets: Range<Level>) -> usize {
        let ((before, sources), now, mut terms) = (&self.before, &mut self.now.0, 0);
        let levels = self.model.levels();
        now[targets.clone()].fill(0.0);
        for (run, chances) in transition.over(sources.clone()) {
            for (jump, chance) in chances.iter() {
                let within = |level: Level| level.max(run.start).min(run.end);
                let free = within(levels.start - jump)..within(levels.end - jump);
                for from in (run.start..free.start).chain(free.end..run.end) {
                    now[self.model.landing(from + jump)] += chance * before[from];
                }
                if !free.is_empty() {
                    let cells = now[shifted(&free, jump)].iter_mut();
                    cells.zip(&before[free]).for_each(|(cell, mass)| *cell += chance * mass);
                }
                terms += run.len();
            }
        }
        now[targets].iter_mut().for_each(|mass| *mass = flushed(*mass));
        terms
    }
}

impl Arrivals {
    fn new(model: &Model, transition: &Transition) -> Option<Self> {
        let (levels, (fall, rise)) = (model.levels(), model.longest_steps());
        // Seeded estimates depend on the last bit of these sums, so the order of terms is fixed.
        let order = |offset: Level| (offset != 0, offset);
        let inside = if let [chances] = transition.values() {
            let mut terms: Vec<_> = chances.iter().map(|(jump, chance)| (-jump, chance)).collect();
            terms.sort_by_key(|term| order(term.0));
            Terms::Uniform(terms)
        } else {
            let arriving = |(jump, chances): (Level, Cells)| {
                let chance = |from| if levels.contains(&from) { chances[from] } else { 0.0 };
                (-jump, Cells::new(levels.clone(), |to| chance(to - jump)))
            };
            let mut terms =
                Vec::from_iter(diagonals(transition, levels.clone())?.into_iter().map(arriving));
            terms.sort_by_key(|term| order(term.0));
            Terms::ByLevel(terms)
        };
        let (floor, ceiling) = (levels.start, levels.end - 1);
        let bounds = [(floor, floor..=floor + fall), (ceiling, ceiling - rise..=ceiling)];
        let bounds = bounds.map(|(bound, sources)| {
            let chance = |from| {
                let edges = model.edges(transition.get(from), from);
                edges.filter(|edge| edge.to == bound).map(|edge| edge.chance).sum()
            };
            (bound, sources.map(|from| (from, chance(from))).filter(|x| x.1 > 0.0).collect())
        });
        Some(Self { inside, bounds })
    }
}

impl Forward for Mass<'_> {
    type Error = Interrupted;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Interrupted> {
        let model = self.model;
        if step.is_first {
            let pays = step.period.len() >= LEAST_PERIOD.min(model.depth());
            self.arrivals = pays.then(|| Arrivals::new(model, step.stage)).flatten();
        }
        std::mem::swap(&mut self.now, &mut self.before);
        let ((fall, rise), sources) = (model.longest_steps(), self.before.1.clone());
        let mut alive =
            model.landing(sources.start - fall)..model.landing(sources.end - 1 + rise) + 1;
        let stale = self.now.1.clone();
        if stale.start < alive.start || stale.end > alive.end {
            self.now.0[stale.start..alive.start.clamp(stale.start, stale.end)].fill(0.0);
            self.now.0[alive.end.clamp(stale.start, stale.end)..stale.end].fill(0.0);
        }
        let terms = if let Some(Arrivals { inside, bounds }) = &self.arrivals {
            let (before, out) = (&self.before.0, &mut self.now.0[alive.clone()]);
            let reach = fall.max(rise) + 1;
            let count = match inside {
                Terms::Uniform(terms) => {
                    convolve(out, alive.clone(), before, terms, reach, flushed);
                    terms.len()
                }
                Terms::ByLevel(terms) => {
                    convolve(out, alive.clone(), before, terms, reach, flushed);
                    terms.len()
                }
            };
            for (bound, terms) in bounds {
                if alive.contains(bound) {
                    let sum = terms.iter().map(|&(from, chance)| chance * before[from]).sum();
                    self.now.0[*bound] = flushed(sum);
                }
            }
            count * alive.len()
        } else {
            self.scatter(step.stage, alive.clone())
        };
        while !alive.is_empty() && self.now.0[alive.end - 1] == 0.0 {
            alive.end -= 1;
        }
        while !alive.is_empty() && self.now.0[alive.start] == 0.0 {
            alive.start += 1;
        }
        self.now.1 = alive;
        engine.worked(terms)
    }
}

impl<I> Index<I> for Mass<'_>
where
    Cells: Index<I>,
{
    type Output = <Cells as Index<I>>::Output;

    #[inline(always)]
    fn index(&self, levels: I) -> &Self::Output {
        &self.now.0[levels]
    }
}

#[inline(always)]
pub(super) fn flushed(mass: f64) -> f64 {
    if mass > NEGLIGIBLE { mass } else { 0.0 }
}
