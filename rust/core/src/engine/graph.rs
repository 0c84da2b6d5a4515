//! A layer for a statistic that must remember more than the level.
//!
//! A *node* is a level and a memory. In a step, each node gathers the states of the nodes that lead
//! to it.
//!
//! 1. A node's edges are worked out when it first holds something, and kept while neither the
//!    chances nor the statistic change.
//! 2. An old state is reused as soon as it has served, so two whole layers never coexist.

use std::collections::HashMap;
use std::hash::Hash;
use std::mem::{needs_drop, take};

use super::{Engine, Forward, Step};
use crate::model::{Edge, Model, Transition};
use crate::{Interrupted, Level};

/// What a node costs in a step, beside its cells.
const NODE_CELLS: usize = 64;

/// A number that is carried along a path: how it starts, and how a step changes it.
pub trait Statistic {
    /// What a step needs to know of the past, beside the level. Often that is nothing.
    type Memory: Copy + Eq + Hash;
    /// What a step does to the number.
    type Change: Copy + PartialEq;

    /// The memory of a path that starts at `level`, and the change to the number 0.
    fn start(&self, level: Level) -> (Self::Memory, Self::Change);

    /// The memory after the step from `time` along `edge`, and the change to the number.
    fn step(&self, time: usize, memory: Self::Memory, edge: Edge) -> (Self::Memory, Self::Change);

    /// The first time past `time` at which [`step`](Self::step) may answer otherwise.
    fn next_change(&self, _time: usize) -> Option<usize> {
        None
    }
}

/// What is kept of the numbers of all the paths to one node, such as their mean or their histogram.
pub trait Summary<C> {
    /// What a node holds. The default stands for no paths.
    type State: Default;
    /// Why a pass over such states can fail.
    type Error: From<Interrupted>;

    /// The state of a start of this `chance`.
    fn start(&self, chance: f64, change: C) -> Self::State;

    /// Whether `state` stands for no paths, or for negligible ones.
    fn is_empty(state: &Self::State) -> bool;

    /// Prepares the step from `time`.
    fn prepare(&mut self, _time: usize) {}

    /// Overwrites `state` with the paths of the `arrivals`, each of which is a state that is not
    /// empty, a chance and a change. Returns the number of cells worked on.
    fn gather<'a>(
        &self,
        state: &mut Self::State,
        arrivals: impl Iterator<Item = (&'a Self::State, f64, C)> + Clone,
    ) -> usize
    where
        Self::State: 'a;
}

struct Node<S: Statistic> {
    level: Level,
    memory: S::Memory,
    /// The nodes that lead here, by ascending level, each with a chance and a change.
    arrivals: Vec<(usize, f64, S::Change)>,
    /// The last node that this one leads to.
    last_use: usize,
}

/// The state of each node at one time.
pub struct Graph<'a, S: Statistic, M: Summary<S::Change>> {
    model: &'a Model,
    statistic: &'a S,
    summary: M,
    end: Option<Level>,
    nodes: Vec<Node<S>>,
    numbers: HashMap<(Level, S::Memory), usize>,
    /// The nodes whose edges are not yet known.
    waiting: Vec<usize>,
    /// The time at which the statistic next changes.
    valid_until: usize,
    now: Vec<M::State>,
    before: Vec<M::State>,
    spare: Vec<M::State>,
}

impl<'a, S: Statistic, M: Summary<S::Change>> Graph<'a, S, M> {
    /// The layer at the start. With an `end`, paths are dropped once it is out of their reach.
    pub fn new(model: &'a Model, statistic: &'a S, summary: M, end: Option<Level>) -> Self {
        let mut graph = Self {
            model,
            statistic,
            summary,
            end,
            nodes: Vec::new(),
            numbers: HashMap::new(),
            waiting: Vec::new(),
            valid_until: 0,
            now: Vec::new(),
            before: Vec::new(),
            spare: Vec::new(),
        };
        let levels = model.span(0, end);
        for &(level, chance) in model.start().iter().filter(|(level, _)| levels.contains(level)) {
            let (memory, change) = statistic.start(level);
            let node = graph.number(level, memory);
            graph.now[node] = graph.summary.start(chance, change);
        }
        graph
    }

    /// The level, memory and state of each node that is not empty.
    pub fn states(&mut self) -> impl Iterator<Item = (Level, S::Memory, &mut M::State)> {
        let all = self.nodes.iter().zip(&mut self.now);
        all.filter(|(_, state)| !M::is_empty(state)).map(|(node, it)| (node.level, node.memory, it))
    }

    /// The number of nodes, empty ones included.
    #[must_use]
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    fn number(&mut self, level: Level, memory: S::Memory) -> usize {
        *self.numbers.entry((level, memory)).or_insert_with(|| {
            self.waiting.push(self.nodes.len());
            self.nodes.push(Node { level, memory, arrivals: Vec::new(), last_use: 0 });
            self.now.push(M::State::default());
            self.nodes.len() - 1
        })
    }

    /// Forgets all edges, and the nodes that are empty.
    fn restart(&mut self, time: usize) {
        let mut alive: Vec<_> =
            self.states().map(|(x, memory, it)| (x, memory, take(it))).collect();
        alive.sort_by_key(|&(level, ..)| level);
        self.nodes.clear();
        self.numbers.clear();
        self.waiting.clear();
        self.now.clear();
        self.before.clear();
        for (level, memory, state) in alive {
            let node = self.number(level, memory);
            self.now[node] = state;
        }
        self.valid_until = self.statistic.next_change(time).unwrap_or(usize::MAX);
    }

    /// Works out the edges of the nodes that have come to hold something.
    fn expand(&mut self, time: usize, transition: &Transition) {
        let model = self.model;
        for source in take(&mut self.waiting) {
            if M::is_empty(&self.now[source]) {
                self.waiting.push(source);
                continue;
            }
            let Node { level, memory, .. } = self.nodes[source];
            for edge in model.edges(transition.get(level), level) {
                let (memory, change) = self.statistic.step(time, memory, edge);
                let target = self.number(edge.to, memory);
                self.nodes[source].last_use = self.nodes[source].last_use.max(target);
                let known = &self.nodes[target].arrivals;
                let place = known.partition_point(|&(from, ..)| self.nodes[from].level <= level);
                let arrivals = &mut self.nodes[target].arrivals;
                match arrivals[..place].last_mut() {
                    Some(last) if (last.0, last.2) == (source, change) => last.1 += edge.chance,
                    _ => arrivals.insert(place, (source, edge.chance, change)),
                }
            }
        }
    }
}

impl<S: Statistic, M: Summary<S::Change>> Forward for Graph<'_, S, M> {
    type Error = M::Error;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), M::Error> {
        if step.is_first || step.time >= self.valid_until {
            self.restart(step.time);
        }
        if !self.waiting.is_empty() {
            self.expand(step.time, step.stage);
        }
        self.summary.prepare(step.time);
        std::mem::swap(&mut self.now, &mut self.before);
        self.now.resize_with(self.nodes.len(), Default::default);
        let levels = self.model.span(step.time + 1, self.end);
        for (target, (node, state)) in self.nodes.iter().zip(&mut self.now).enumerate() {
            let before = &self.before;
            let arrivals =
                node.arrivals.iter().map(|&(from, x, change)| (&before[from], x, change));
            let arrivals = arrivals.filter(|(state, ..)| !M::is_empty(state));
            if levels.contains(&node.level) && arrivals.clone().next().is_some() {
                if needs_drop::<M::State>() {
                    *state = self.spare.pop().unwrap_or_default();
                }
                engine.worked(self.summary.gather(state, arrivals))?;
            } else {
                *state = M::State::default();
            }
            if needs_drop::<M::State>() {
                for &(from, ..) in &node.arrivals {
                    if self.nodes[from].last_use == target && !M::is_empty(&self.before[from]) {
                        self.spare.push(take(&mut self.before[from]));
                    }
                }
            }
            engine.worked(NODE_CELLS)?;
        }
        Ok(())
    }
}
