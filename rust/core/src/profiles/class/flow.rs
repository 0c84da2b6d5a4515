//! Whether some path has given visits, for any jumps.
//!
//! Count how often a path takes each *edge*, a jump from one node to another. These counts are a
//! flow that gives each node its exits and its arrivals, and any such flow whose edges hang
//! together is that of a path (Euler). Augmenting paths find a flow. If it falls into parts, every
//! path takes an edge that leaves a given part, so the search tries each of those in turn.
//!
//! That can take exponential time, but takes little memory.

use std::ops::Range;

use super::WideClass;
use crate::{Interrupted, Poll};

const UNSEEN: usize = usize::MAX;

/// What the search assumes of an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Assumed {
    Nothing,
    Taken,
    Avoided,
}

#[derive(Clone, Debug)]
struct Edge {
    from: usize,
    to: usize,
    count: i32,
    assumed: Assumed,
    /// How often the search has failed to leave a part that this edge leaves.
    failures: u64,
}

/// The edges that leave a part, of which the search has tried the first few.
struct Choice {
    edges: Vec<usize>,
    tried: usize,
    /// The length of the trail before the first.
    trail: usize,
}

/// How often a path takes each edge.
#[derive(Clone, Debug)]
pub(super) struct Flow {
    /// Sorted by their nodes.
    edges: Vec<Edge>,
    leaving: Vec<Range<usize>>,
    entering: Vec<Vec<usize>>,
    end: usize,
    /// Each change to a count in this search, so that it can be undone.
    trail: Vec<(usize, i32)>,
    /// For the exits (2·node) and the arrivals (2·node + 1) of each node, the edge by which
    /// `augment` has reached them.
    reached_by: Vec<usize>,
}

impl Flow {
    /// The flow of some path of `class`, if there is one.
    pub fn of(class: &WideClass, poll: Poll<'_>) -> Result<Option<Self>, Interrupted> {
        let nodes = class.levels.len();
        let (mut edges, mut leaving) = (Vec::new(), Vec::new());
        let mut entering = vec![Vec::new(); nodes];
        for (from, targets) in class.targets().into_iter().enumerate() {
            leaving.push(edges.len()..edges.len() + targets.len());
            for to in targets {
                entering[to].push(edges.len());
                edges.push(Edge { from, to, count: 0, assumed: Assumed::Nothing, failures: 0 });
            }
        }
        let reached_by = vec![UNSEEN; 2 * nodes];
        let mut flow =
            Self { edges, leaving, entering, end: class.end, trail: Vec::new(), reached_by };
        let mut missing = class.visits.clone();
        missing[class.start] -= 1;
        for (node, &visits) in class.visits.iter().enumerate() {
            for _ in u16::from(node == class.end)..visits {
                poll()?;
                let is_short = |side: usize| side % 2 == 1 && missing[side / 2] > 0;
                let Some(side) = flow.augment(2 * node, is_short) else { return Ok(None) };
                missing[side / 2] -= 1;
                flow.trail.clear();
            }
        }
        Ok(flow.connect(poll)?.then_some(flow))
    }

    /// The nodes of a path from `start` that has this flow, by Hierholzer's algorithm.
    pub fn into_path(mut self, start: usize) -> Vec<usize> {
        let (mut stack, mut path) = (vec![start], Vec::new());
        while let Some(&node) = stack.last() {
            match self.edges[self.leaving[node].clone()].iter_mut().find(|edge| edge.count > 0) {
                Some(edge) => {
                    edge.count -= 1;
                    stack.push(edge.to);
                }
                None => path.extend(stack.pop()),
            }
        }
        path.reverse();
        path
    }

    /// Becomes the flow of what is left of a path after this first step, if some path takes it.
    pub fn take(&mut self, from: usize, to: usize, poll: Poll<'_>) -> Result<bool, Interrupted> {
        let edge = self.edge(from, to);
        self.trail.clear();
        if self.edges[edge].count == 0 && !self.reroute_through(edge) {
            return Ok(false);
        }
        self.change(edge, -1);
        let is_path = self.connect(poll);
        if !matches!(is_path, Ok(true)) {
            self.undo(0);
        }
        is_path
    }

    /// Undoes a [`take`](Self::take).
    pub fn give_back(&mut self, from: usize, to: usize) {
        let edge = self.edge(from, to);
        self.edges[edge].count += 1;
    }

    fn edge(&self, from: usize, to: usize) -> usize {
        let leaving = self.leaving[from].clone();
        leaving.start + self.edges[leaving].partition_point(|edge| edge.to < to)
    }

    /// Reroutes the flow until it hangs together, and tells whether it can.
    fn connect(&mut self, poll: Poll<'_>) -> Result<bool, Interrupted> {
        let found = self.search(poll);
        self.edges.iter_mut().for_each(|edge| edge.assumed = Assumed::Nothing);
        found
    }

    fn search(&mut self, poll: Poll<'_>) -> Result<bool, Interrupted> {
        let mut choices = Vec::new();
        while let Some(edges) = self.hardest_part_to_leave() {
            choices.push(Choice { edges, tried: 0, trail: self.trail.len() });
            loop {
                poll()?;
                let Some(choice) = choices.last_mut() else { return Ok(false) };
                if self.try_next(choice) {
                    break;
                }
                choices.pop();
            }
        }
        Ok(true)
    }

    /// Takes the next edge of `choice` that some flow has, and avoids those before it.
    fn try_next(&mut self, choice: &mut Choice) -> bool {
        self.undo(choice.trail);
        if let Some(&last) = choice.edges[..choice.tried].last() {
            self.edges[last].assumed = Assumed::Avoided;
        }
        while let Some(&edge) = choice.edges.get(choice.tried) {
            choice.tried += 1;
            if self.reroute_through(edge) {
                self.edges[edge].assumed = Assumed::Taken;
                return true;
            }
        }
        for &edge in &choice.edges {
            self.edges[edge].assumed = Assumed::Nothing;
            self.edges[edge].failures += 1;
        }
        false
    }

    /// If the flow falls into parts, the edges that may leave one of them. It is the part with the
    /// fewest such edges and the most failures, so that a hopeless search ends early.
    fn hardest_part_to_leave(&self) -> Option<Vec<usize>> {
        let mut parts: Vec<usize> = (0..self.leaving.len()).collect();
        let mut is_visited = vec![false; parts.len()];
        is_visited[self.end] = true;
        for edge in self.edges.iter().filter(|edge| edge.count > 0) {
            let (from, to) = (root(&mut parts, edge.from), root(&mut parts, edge.to));
            (parts[from], is_visited[edge.from]) = (to, true);
        }
        let parts: Vec<usize> = (0..parts.len()).map(|node| root(&mut parts, node)).collect();
        let roots = || (0..parts.len()).filter(|&node| is_visited[node] && parts[node] == node);
        roots().nth(1)?;
        let is_exit = |edge: &Edge| {
            parts[edge.from] != parts[edge.to]
                && is_visited[edge.to]
                && edge.assumed != Assumed::Avoided
        };
        // For each part, its exits and their failures.
        let mut tallies = vec![(0, 1); parts.len()];
        for edge in self.edges.iter().filter(|edge| is_exit(edge)) {
            let (exits, failures) = &mut tallies[parts[edge.from]];
            (*exits, *failures) = (*exits + 1, *failures + edge.failures);
        }
        let part = roots()
            .min_by(|&a, &b| (tallies[a].0 * tallies[b].1).cmp(&(tallies[b].0 * tallies[a].1)))?;
        let leaves = |edge: &Edge| parts[edge.from] == part && is_exit(edge);
        Some((0..self.edges.len()).filter(|&edge| leaves(&self.edges[edge])).collect())
    }

    /// Takes `edge` once more and keeps every node's exits and arrivals, if that can be done.
    fn reroute_through(&mut self, edge: usize) -> bool {
        let Edge { from, to, .. } = self.edges[edge];
        let is_possible = self.augment(2 * to + 1, |side| side == 2 * from).is_some();
        if is_possible {
            self.change(edge, 1);
        }
        is_possible
    }

    /// Finds a shortest way from `source` to a goal that in turn takes an edge once more, from an
    /// exit to an arrival, and once less, back to an exit. Makes those changes, and returns the goal.
    fn augment(&mut self, source: usize, is_goal: impl Fn(usize) -> bool) -> Option<usize> {
        let (mut queue, mut done, mut goal) = (vec![source], 0, None);
        while goal.is_none() && done < queue.len() {
            let (side, known) = (queue[done], queue.len());
            let mut reach = |next: usize, edge: usize| {
                if next != source && self.reached_by[next] == UNSEEN {
                    self.reached_by[next] = edge;
                    queue.push(next);
                }
            };
            if side % 2 == 0 {
                for edge in self.leaving[side / 2].clone() {
                    if self.edges[edge].assumed != Assumed::Avoided {
                        reach(2 * self.edges[edge].to + 1, edge);
                    }
                }
            } else {
                for &edge in &self.entering[side / 2] {
                    let Edge { from, count, assumed, .. } = self.edges[edge];
                    if count > i32::from(assumed == Assumed::Taken) {
                        reach(2 * from, edge);
                    }
                }
            }
            goal = queue[known..].iter().copied().find(|&side| is_goal(side));
            done += 1;
        }
        let mut side = goal.unwrap_or(source);
        while side != source {
            let (edge, is_arrival) = (self.reached_by[side], side % 2 == 1);
            self.change(edge, if is_arrival { 1 } else { -1 });
            side = if is_arrival { 2 * self.edges[edge].from } else { 2 * self.edges[edge].to + 1 };
        }
        for side in queue {
            self.reached_by[side] = UNSEEN;
        }
        goal
    }

    fn change(&mut self, edge: usize, by: i32) {
        self.edges[edge].count += by;
        self.trail.push((edge, by));
    }

    fn undo(&mut self, kept: usize) {
        for (edge, by) in self.trail.drain(kept..) {
            self.edges[edge].count -= by;
        }
    }
}

/// The node that stands for the part of `node`, in a union-find forest.
fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}
