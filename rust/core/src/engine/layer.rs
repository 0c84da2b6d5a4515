//! A layer of any state, and a function that makes a level's state from its neighbours'.

use std::ops::{Range, RangeInclusive};

use super::{Backward, Engine, Forward, Step};
use crate::model::{Edge, Model};
use crate::{Interrupted, Level};

/// What making one state counts as, in cells. A dearer one reports its own work.
const STATE_CELLS: usize = 256;

/// The state of consecutive levels at one time.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer<S> {
    /// The level of the first state.
    pub lowest: Level,
    /// One state for each level, ascending.
    pub states: Vec<S>,
}

/// What the state of one level is made from.
#[derive(Debug)]
#[non_exhaustive]
pub struct Neighbours<'a, S> {
    /// The time of the new state.
    pub time: usize,
    /// Its level.
    pub level: Level,
    /// The ways into it in a forward pass, and out of it in a backward pass, by ascending level.
    pub edges: &'a [Edge],
    /// The layer at the other end of the edges. States that no edge needs any more are dropped.
    pub layer: &'a Layer<S>,
}

impl<'a, S> Neighbours<'a, S> {
    /// In a forward pass, each edge with the state that it comes from, if the layer has one.
    #[inline(always)]
    pub fn arrivals(&self) -> impl Iterator<Item = (Edge, &'a S)> + Clone + use<'a, S> {
        let layer = self.layer;
        self.edges.iter().filter_map(move |&edge| Some((edge, layer.get(edge.from)?)))
    }

    /// In a backward pass, each edge with the state that it leads to, if the layer has one.
    #[inline(always)]
    pub fn departures(&self) -> impl Iterator<Item = (Edge, &'a S)> + Clone + use<'a, S> {
        let layer = self.layer;
        self.edges.iter().filter_map(move |&edge| Some((edge, layer.get(edge.to)?)))
    }
}

impl<S> Layer<S> {
    /// The layer of `levels`, in which each has the state that `state_at` gives it.
    pub fn new(levels: RangeInclusive<Level>, state_at: impl FnMut(Level) -> S) -> Self {
        Self { lowest: *levels.start(), states: levels.map(state_at).collect() }
    }

    /// Like [`new`](Self::new), for a half-open range.
    pub fn over(levels: Range<Level>, state_at: impl FnMut(Level) -> S) -> Self {
        Self { lowest: levels.start, states: levels.map(state_at).collect() }
    }

    /// The levels that have a state.
    #[must_use]
    pub fn levels(&self) -> Range<Level> {
        self.lowest..self.lowest + self.states.len() as Level
    }

    /// The state of `level`, if the layer has that level.
    #[inline(always)]
    #[must_use]
    pub fn get(&self, level: Level) -> Option<&S> {
        self.states.get(usize::try_from(level.checked_sub(self.lowest)?).ok()?)
    }
}

impl Engine<'_> {
    /// Takes `layer` forward over `times`. At each new time, `state` makes the state of each level
    /// of `levels_at`, and then `event` gets the new layer.
    ///
    /// # Errors
    /// The first error of `state`, `event` or the poll.
    #[inline(always)]
    pub fn roll_forward<S: Default, E: From<Interrupted>>(
        &mut self,
        model: &Model,
        times: Range<usize>,
        layer: Layer<S>,
        levels_at: impl FnMut(usize) -> Range<Level>,
        state: impl FnMut(Neighbours<S>, &mut Engine) -> Result<S, E>,
        mut event: impl FnMut(usize, &mut Layer<S>) -> Result<(), E>,
    ) -> Result<Layer<S>, E> {
        let mut rolled = Rolled { model, layer, levels_at, state, edges: Vec::new() };
        self.forward(model.transitions(), times, &mut rolled, |time, it| {
            event(time, &mut it.layer)
        })?;
        Ok(rolled.layer)
    }

    /// Like [`roll_forward`](Self::roll_forward), from `times.end` back to `times.start`.
    ///
    /// # Errors
    /// The first error of `state`, `event` or the poll.
    #[inline(always)]
    pub fn roll_back<S: Default, E: From<Interrupted>>(
        &mut self,
        model: &Model,
        times: Range<usize>,
        layer: Layer<S>,
        levels_at: impl FnMut(usize) -> Range<Level>,
        state: impl FnMut(Neighbours<S>, &mut Engine) -> Result<S, E>,
        mut event: impl FnMut(usize, &mut Layer<S>) -> Result<(), E>,
    ) -> Result<Layer<S>, E> {
        let mut rolled = Rolled { model, layer, levels_at, state, edges: Vec::new() };
        self.backward(model.transitions(), times, &mut rolled, |time, it| {
            event(time, &mut it.layer)
        })?;
        Ok(rolled.layer)
    }
}

/// A layer with the functions that step it.
struct Rolled<'a, S, L, F> {
    model: &'a Model,
    layer: Layer<S>,
    levels_at: L,
    state: F,
    edges: Vec<Edge>,
}

impl<S: Default, L, F> Rolled<'_, S, L, F> {
    /// Drops the old state of `level`, so that two whole layers never coexist.
    #[inline(always)]
    fn release(&mut self, level: Level) {
        if std::mem::needs_drop::<S>() && self.layer.levels().contains(&level) {
            self.layer.states[(level - self.layer.lowest) as usize] = S::default();
        }
    }
}

impl<S: Default, E: From<Interrupted>, L, F> Forward for Rolled<'_, S, L, F>
where
    L: FnMut(usize) -> Range<Level>,
    F: FnMut(Neighbours<S>, &mut Engine) -> Result<S, E>,
{
    type Error = E;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), E> {
        let (model, time) = (self.model, step.time + 1);
        let levels = (self.levels_at)(time);
        self.edges.clear();
        for (run, chances) in step.stage.over(self.layer.levels()) {
            let edges = run.flat_map(|from| model.edges(chances, from));
            self.edges.extend(edges.filter(|edge| levels.contains(&edge.to)));
        }
        self.edges.sort_by_key(|edge| edge.to);
        let (mut states, mut done) = (Vec::with_capacity(levels.len()), 0);
        for level in levels.clone() {
            let count = self.edges[done..].iter().take_while(|edge| edge.to == level).count();
            let (edges, layer) = (&self.edges[done..done + count], &self.layer);
            states.push((self.state)(Neighbours { time, level, edges, layer }, engine)?);
            done += count;
            self.release(level - model.longest_steps().1);
            engine.worked(STATE_CELLS)?;
        }
        self.layer = Layer { lowest: levels.start, states };
        Ok(())
    }
}

impl<S: Default, E: From<Interrupted>, L, F> Backward for Rolled<'_, S, L, F>
where
    L: FnMut(usize) -> Range<Level>,
    F: FnMut(Neighbours<S>, &mut Engine) -> Result<S, E>,
{
    type Error = E;

    #[inline(always)]
    fn backward(&mut self, step: Step, engine: &mut Engine) -> Result<(), E> {
        let (model, time) = (self.model, step.time);
        let levels = (self.levels_at)(time);
        let mut states = Vec::with_capacity(levels.len());
        for (run, chances) in step.stage.over(levels.clone()) {
            for level in run {
                self.edges.clear();
                self.edges.extend(model.edges(chances, level));
                let (edges, layer) = (&self.edges[..], &self.layer);
                states.push((self.state)(Neighbours { time, level, edges, layer }, engine)?);
                self.release(level - model.longest_steps().0);
                engine.worked(STATE_CELLS)?;
            }
        }
        self.layer = Layer { lowest: levels.start, states };
        Ok(())
    }
}
