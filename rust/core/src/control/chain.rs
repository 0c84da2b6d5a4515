//! The Markov chain of a policy that remembers something of the past.

use std::sync::Arc;

use super::error::require_work;
use super::{Error, Problem, Slot};
use crate::Level;
use crate::engine::{Engine, Forward, Step};
use crate::model::{ByLevel, ByTime, Frame, JumpChances, Model, PerJump, Runs, Terms, Transition};

/// What the chances or the costs of one state take, besides their entries.
const ROW_BYTES: usize = 160;

/// A policy that sees the level, the time, and one number that sums up the past.
pub trait Memory {
    /// What it remembers when it starts at `level`.
    fn first(&self, level: Level) -> i64;

    /// The slot that it chooses, if any.
    fn slot(&self, time: usize, level: Level, memory: i64) -> Option<Slot>;

    /// What it remembers after a step from `time` to the level `to`, if it knows that step.
    /// `paid` is the cost of the choice and that of the jump, with their discount.
    fn next(&self, time: usize, memory: i64, paid: [f64; 2], to: Level) -> Option<i64>;
}

/// A walk whose "levels" number the states that a policy reaches at each time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Chain {
    /// The chances, by state.
    pub model: Model,
    /// The costs by state, discounted to time 0.
    pub terms: Terms,
    /// For each time, the true level of each state.
    pub levels: Vec<Vec<Level>>,
}

impl Problem {
    /// The chain that `policy` makes, which may use this many `bytes`.
    ///
    /// # Errors
    /// If the policy has no action somewhere on its way, if its states are too many, or if the
    /// engine is interrupted.
    pub fn chain(
        &self,
        policy: &impl Memory,
        bytes: usize,
        engine: &mut Engine,
    ) -> Result<Chain, Error> {
        let mut builder = Builder {
            problem: self,
            policy,
            states: self
                .start()
                .iter()
                .map(|&(level, _)| (level, policy.first(level), 0))
                .collect(),
            levels: Vec::new(),
            bytes: (0, bytes),
            transitions: Runs::default(),
            values: Runs::default(),
            per_jump: Runs::default(),
        };
        engine.forward(self.schedule(), 0..self.depth(), &mut builder, |_, _| Ok(()))?;
        let Builder { states, mut levels, transitions, mut values, per_jump, .. } = builder;
        let weight = self.weight(self.depth());
        let final_costs = states.iter().map(|state| weight * self.final_cost(state.0));
        values.push(self.depth(), (0..).zip(final_costs).collect());
        levels.push(states.iter().map(|state| state.0).collect());
        let most = levels.iter().map(Vec::len).max().unwrap_or(1) as Level;
        let frame = Frame::new(self.depth()).with_floor(0).with_ceiling(most - 1);
        let frame = frame.with_start((0..).zip(self.start().iter().map(|start| start.1)));
        let (model, terms) = self.walk_of(frame, transitions, values, per_jump)?;
        Ok(Chain { model, terms, levels })
    }

    /// Puts together the walk of a policy. `transitions` is empty if there are no steps.
    pub(super) fn walk_of(
        &self,
        frame: Frame,
        transitions: ByTime<Transition>,
        values: ByTime<ByLevel<f64>>,
        per_jump: ByTime<ByLevel<PerJump<f64>>>,
    ) -> Result<(Model, Terms), Error> {
        let model = match self.depth() {
            0 => Model::constant(frame, JumpChances::absorbed()),
            _ => Model::new(frame, transitions),
        };
        let jumps_cost = self.draws().iter().flat_map(|draw| &draw.costs).any(|&cost| cost != 0.0);
        Ok((model?, Terms { values, per_jump: jumps_cost.then_some(per_jump) }))
    }
}

/// The level, the memory, and the bits of the last jump's cost. The last keeps apart two jumps
/// that land on one bound at different costs.
type State = (Level, i64, u64);

struct Builder<'a, M> {
    problem: &'a Problem,
    policy: &'a M,
    /// Ascending.
    states: Vec<State>,
    levels: Vec<Vec<Level>>,
    /// Those that are held, and the most that may be.
    bytes: (usize, usize),
    transitions: ByTime<Transition>,
    values: ByTime<ByLevel<f64>>,
    per_jump: ByTime<ByLevel<PerJump<f64>>>,
}

impl<M: Memory> Forward<u32> for Builder<'_, M> {
    type Error = Error;

    fn forward(&mut self, step: Step<u32>, engine: &mut Engine) -> Result<(), Error> {
        let (problem, policy, time) = (self.problem, self.policy, step.time);
        let (weight, mut costs) = (problem.weight(time), ByLevel::default());
        let mut edges: Vec<(Level, State, f64)> = Vec::new();
        for (from, &(level, memory, _)) in (0..).zip(&self.states) {
            let slot = policy.slot(time, level, memory);
            let choice = slot.and_then(|slot| problem.choices(time, level).get(slot as usize));
            let choice = choice.ok_or(Error::NoAction { level, time })?;
            costs.push(from, weight * choice.cost);
            for (to, chance, cost) in problem.landings(level + choice.shift, choice.draw) {
                let paid = [weight * choice.cost, weight * cost];
                let next = policy.next(time, memory, paid, to).ok_or(Error::Mismatch)?;
                edges.push((from, (to, next, paid[1].to_bits()), chance));
                engine.worked(64)?;
            }
        }
        let mut next: Vec<State> = edges.iter().map(|edge| edge.1).collect();
        next.sort_unstable();
        next.dedup();

        let (mut chances, mut jump_costs) = (Transition::default(), ByLevel::default());
        for edges in edges.chunk_by_mut(|a, b| a.0 == b.0) {
            edges.sort_by_key(|edge| edge.1);
            let from = edges[0].0;
            let jump = |to: State| next.partition_point(|&state| state < to) as Level - from;
            let merged = edges.chunk_by(|a, b| a.1 == b.1);
            let pairs = merged.clone().map(|x| (jump(x[0].1), x.iter().map(|edge| edge.2).sum()));
            let its_chances = JumpChances::weighted(pairs)?;
            let its_costs = its_chances.iter().zip(merged).map(|(x, same)| (x.0, same[0].1.2));
            let its_costs = its_costs.map(|(jump, bits)| (jump, f64::from_bits(bits)));
            jump_costs.push(from, Arc::new(its_costs.collect()));
            chances.push(from, Arc::new(its_chances));
            engine.worked(64 * edges.len())?;
        }
        let rows = chances.values().len() + jump_costs.values().len();
        let bytes =
            16 * self.states.len() + rows * (ROW_BYTES + 24 * edges.len() / self.states.len());
        self.bytes.0 += bytes;
        // The states of a time seldom fall to less than half of those of an earlier one.
        let projected =
            self.bytes.0 as f64 + bytes as f64 * (problem.depth() - time - 1) as f64 / 2.0;
        require_work(projected, self.bytes.1 as f64, "bytes for the states of this policy")?;
        self.levels.push(self.states.iter().map(|state| state.0).collect());
        self.transitions.push(time, chances);
        self.values.push(time, costs);
        self.per_jump.push(time, jump_costs);
        self.states = next;
        Ok(())
    }
}
