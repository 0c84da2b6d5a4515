//! The paths of a class, by a depth-first search.
//!
//! What is left of a path is itself a path. For jumps -m to m and for the binomial tree a rule
//! tells whether the visits that are left are those of one, so the search meets no dead end. For
//! other jumps it remembers each dead end, and so meets it once.

use rustc_hash::FxHashSet;

use super::{WideClass, field_offsets};
use crate::profiles::Visits;
use crate::profiles::wide::strands::Strands;
use crate::{Count, Level};

impl WideClass {
    /// The levels of each path, from the highest path to the lowest.
    ///
    /// For jumps -m to m and for the binomial tree, each takes O(depth · jumps · levels) time.
    #[must_use]
    pub fn members(&self) -> WideMembers {
        WideMembers {
            class: self.clone(),
            targets: self.targets(),
            length: self.depth() + 1,
            left: self.visits.clone(),
            path: vec![self.start],
            has_started: false,
            offsets: field_offsets(&self.visits, 0),
            used: Count::ZERO,
            dead_ends: FxHashSet::default(),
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
    has_started: bool,
    offsets: Vec<usize>,
    /// The visits that are not left, packed at `offsets`.
    used: Count,
    dead_ends: FxHashSet<(Count, usize)>,
}

impl WideMembers {
    /// Takes the highest step to a node under `limit` that is not known to lead nowhere.
    fn step_under(&mut self, from: usize, limit: usize) -> bool {
        self.left[from] -= 1;
        self.used += Count::ONE << self.offsets[from];
        let to = self.targets[from].iter().copied().rfind(|&to| to < limit && self.may_finish(to));
        match to {
            Some(to) => self.path.push(to),
            None => self.return_visit(from),
        }
        to.is_some()
    }

    fn return_visit(&mut self, node: usize) {
        self.left[node] += 1;
        self.used -= Count::ONE << self.offsets[node];
    }

    fn may_finish(&self, from: usize) -> bool {
        let WideClass { jumps, levels, end, .. } = &self.class;
        if self.left[from] == 0 || self.left[*end] == 0 {
            return false;
        }
        let ends = [levels[from], levels[*end]];
        let nodes = levels.iter().copied().zip(self.left.iter().copied());
        let visited = nodes.rev().filter(|&(_, visits)| visits > 0);
        if let Some(radius) = jumps.radius() {
            return Strands::new(radius.max(1), ends[0], ends[1]).accept(visited)
                && (radius > 0 || levels.len() == 1);
        } else if jumps.is_binomial() {
            return is_binomial_profile(visited, ends);
        }
        let steps = (self.length - self.path.len() - 1) as Level;
        (steps * jumps.lowest()..=steps * jumps.highest()).contains(&(ends[1] - ends[0]))
            && !self.dead_ends.contains(&(self.used.clone(), from))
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
        // So many nodes at the start of `path` are those of the last member.
        let is_first = !std::mem::replace(&mut self.has_started, true);
        let (mut shared, mut limit) = if is_first { (0, usize::MAX) } else { (self.length, 0) };
        loop {
            let &last = self.path.last()?;
            if self.path.len() == self.length && limit > 0 && last == self.class.end {
                return Some(self.path.iter().map(|&node| self.class.levels[node]).collect());
            }
            if self.step_under(last, limit) {
                limit = usize::MAX;
                continue;
            }
            if self.path.len() > shared {
                self.dead_ends.insert((self.used.clone(), last));
            }
            self.path.pop();
            (shared, limit) = (shared.min(self.path.len()), last);
            self.return_visit(*self.path.last()?);
        }
    }
}

impl std::iter::FusedIterator for WideMembers {}
