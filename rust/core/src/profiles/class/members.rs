//! The paths of a class, by a depth-first search that meets no dead end.
//!
//! What is left of a path is itself a path. For jumps -m to m and for the binomial tree a rule
//! tells whether the visits that are left are those of one. For other jumps a [`Flow`] does.

use super::WideClass;
use super::flow::Flow;
use crate::profiles::Visits;
use crate::profiles::wide::strands::Strands;
use crate::{Interrupted, Level, Poll};

impl WideClass {
    /// The levels of each path, from the highest path to the lowest.
    ///
    /// For jumps -m to m and for the binomial tree, each takes O(depth · jumps · levels) time. For
    /// others it is a search, which is exponential at worst.
    #[must_use]
    pub fn members(&self) -> WideMembers {
        WideMembers {
            class: self.clone(),
            targets: self.targets(),
            length: self.depth() + 1,
            left: self.visits.clone(),
            path: vec![self.start],
            limit: usize::MAX,
            flow: None,
        }
    }
}

/// The iterator of [`WideClass::members`].
#[derive(Clone, Debug)]
pub struct WideMembers {
    class: WideClass,
    targets: Vec<Vec<usize>>,
    length: usize,
    /// The visits to each node from the last of `path` on, that one included.
    left: Vec<Visits>,
    /// The nodes of the path so far. Empty after the last member.
    path: Vec<usize>,
    /// The members that go on from `path` to this node or a higher one have been given.
    limit: usize,
    /// That of the visits that are left, if the jumps have no rule. The first call finds it.
    flow: Option<Flow>,
}

impl WideMembers {
    /// Like [`Iterator::next`], but it can be stopped, and the next call goes on from there.
    ///
    /// # Errors
    /// If `poll` stops the work.
    pub fn try_next(&mut self, poll: Poll<'_>) -> Result<Option<Vec<Level>>, Interrupted> {
        let has_rule = self.class.jumps.radius().is_some() || self.class.jumps.is_binomial();
        if !has_rule && self.flow.is_none() && !self.path.is_empty() {
            self.flow = Flow::of(&self.class, poll)?;
            if self.flow.is_none() {
                self.path.clear();
            }
        }
        while let Some(&last) = self.path.last() {
            if self.path.len() == self.length && self.limit > 0 && last == self.class.end {
                self.limit = 0;
                return Ok(Some(self.path.iter().map(|&node| self.class.levels[node]).collect()));
            }
            poll()?;
            self.left[last] -= 1;
            let next = self.highest_step(last, poll);
            if let Ok(Some(node)) = next {
                self.path.push(node);
                self.limit = usize::MAX;
            } else {
                self.left[last] += 1;
                next?;
                self.step_back(last);
            }
        }
        Ok(None)
    }

    /// The highest node under the limit through which a member goes on. The flow takes that step.
    fn highest_step(&mut self, from: usize, poll: Poll<'_>) -> Result<Option<usize>, Interrupted> {
        for &to in self.targets[from].iter().rev() {
            if to >= self.limit || self.left[to] == 0 || self.left[self.class.end] == 0 {
                continue;
            }
            let leads_on = match &mut self.flow {
                Some(flow) => flow.take(from, to, poll)?,
                None => self.obeys_rule(to),
            };
            if leads_on {
                return Ok(Some(to));
            }
        }
        Ok(None)
    }

    fn step_back(&mut self, last: usize) {
        self.path.pop();
        self.limit = last;
        if let Some(&before) = self.path.last() {
            self.left[before] += 1;
            if let Some(flow) = &mut self.flow {
                flow.give_back(before, last);
            }
        }
    }

    /// Whether the visits that are left are those of a path that starts on `from`.
    fn obeys_rule(&self, from: usize) -> bool {
        let WideClass { jumps, levels, end, .. } = &self.class;
        let ends = [levels[from], levels[*end]];
        let nodes = levels.iter().copied().zip(self.left.iter().copied());
        let visited = nodes.rev().filter(|&(_, visits)| visits > 0);
        match jumps.radius() {
            Some(0) => levels.len() == 1,
            Some(radius) => Strands::new(radius, ends[0], ends[1]).accept(visited),
            None => is_binomial_profile(visited, ends),
        }
    }
}

/// Whether the visited levels, from the top, give each edge between them some crossings. A visit
/// has two ends of steps, or one if it is an end of the path.
fn is_binomial_profile(visited: impl Iterator<Item = (Level, Visits)>, ends: [Level; 2]) -> bool {
    let (mut crossings, mut over) = (0, None);
    for (level, visits) in visited {
        if over.is_some_and(|over| over != level + 1 || crossings <= 0) {
            return false;
        }
        let ends = ends.iter().filter(|&&end| end == level).count() as i32;
        (crossings, over) = (2 * i32::from(visits) - ends - crossings, Some(level));
    }
    crossings == 0
}

impl Iterator for WideMembers {
    type Item = Vec<Level>;

    fn next(&mut self) -> Option<Vec<Level>> {
        self.try_next(&mut || Ok(())).expect("this poll never fails")
    }
}

impl std::iter::FusedIterator for WideMembers {}
