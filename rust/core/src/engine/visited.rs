//! Where a walk can be, however unlikely that is. Users' functions are called only there.

use std::collections::VecDeque;

use super::{Engine, Reach};
use crate::model::Model;
use crate::{Interrupted, Level};

const NEVER: u32 = u32::MAX;

/// The places that the paths of a model visit, or those of its paths that have one end.
///
/// A place counts as on the way to the end if the walk can be there, and the shortest way on from
/// there fits in the steps that are left.
#[derive(Clone, Debug)]
pub struct Visited<'a> {
    model: &'a Model,
    /// The fewest steps from each level to the end.
    to_end: Vec<u32>,
}

impl<'a> Visited<'a> {
    /// The places of the paths to `end`, or of all paths.
    #[must_use]
    pub fn new(model: &'a Model, end: Option<Level>) -> Self {
        let levels = model.levels();
        let index = |level: Level| (level - levels.start) as usize;
        let Some(end) = end else { return Self { model, to_end: vec![0; levels.len()] } };
        // Chances that change with time are too many to search; the longest jumps bound the way.
        if model.transitions().values().len() > 1 {
            let (fall, rise) = model.longest_steps();
            let steps = |gap: Level| match (gap, if gap > 0 { rise } else { fall }) {
                (0, _) => 0,
                (_, 0) => NEVER,
                (_, longest) => gap.unsigned_abs().div_ceil(longest as u32),
            };
            return Self { model, to_end: levels.map(|level| steps(end - level)).collect() };
        }
        let mut sources = vec![Vec::new(); levels.len()];
        for edge in levels.clone().flat_map(|level| model.departures(0, level)) {
            sources[index(edge.to)].push(index(edge.from));
        }
        let ends = levels.contains(&end).then(|| index(end));
        Self { model, to_end: distances(levels.len(), ends, |at| sources[at].iter().copied()) }
    }

    /// The levels that are visited by `time`, ascending.
    ///
    /// # Errors
    /// If the engine is interrupted.
    pub fn levels_by(&self, time: usize, engine: &mut Engine) -> Result<Vec<Level>, Interrupted> {
        let (model, levels) = (self.model, self.model.levels());
        let index = |level: Level| (level - levels.start) as usize;
        let mut first = vec![NEVER; levels.len()];
        if model.transitions().values().len() > 1 {
            self.each_time(time, engine, |time, now| {
                now.iter().for_each(|&level| first[index(level)] = time as u32);
                Ok(())
            })?;
        } else {
            let onward = |at| model.departures(0, levels.start + at as Level).map(|e| index(e.to));
            first = distances(levels.len(), model.start().iter().map(|s| index(s.0)), onward);
        }
        let counts = |&level: &Level| {
            let first = first[index(level)] as usize;
            first <= time && self.can_finish(first, level)
        };
        Ok(levels.clone().filter(counts).collect())
    }

    /// Calls `visit` with each time up to `last` and its levels, ascending.
    ///
    /// # Errors
    /// If `visit` or the engine is interrupted.
    pub fn each_time(
        &self,
        last: usize,
        engine: &mut Engine,
        mut visit: impl FnMut(usize, &[Level]) -> Result<(), Interrupted>,
    ) -> Result<(), Interrupted> {
        let (mut reach, mut now) = (Reach::new(self.model), Vec::new());
        let mut report = |time, reach: &mut Reach| {
            now.clear();
            now.extend(reach.levels().filter(|&level| self.can_finish(time, level)));
            visit(time, &now)
        };
        report(0, &mut reach)?;
        engine.forward(self.model.transitions(), 0..last, &mut reach, report)
    }

    fn can_finish(&self, time: usize, level: Level) -> bool {
        let steps = self.to_end[(level - self.model.levels().start) as usize];
        steps as usize <= self.model.depth() - time
    }
}

/// The fewest edges from any of `sources` to each vertex of a graph.
fn distances<N: Iterator<Item = usize>>(
    vertices: usize,
    sources: impl IntoIterator<Item = usize>,
    neighbours: impl Fn(usize) -> N,
) -> Vec<u32> {
    let (mut found, mut queue) = (vec![NEVER; vertices], VecDeque::from_iter(sources));
    queue.iter().for_each(|&source| found[source] = 0);
    while let Some(vertex) = queue.pop_front() {
        for next in neighbours(vertex) {
            if found[next] == NEVER {
                found[next] = found[vertex] + 1;
                queue.push_back(next);
            }
        }
    }
    found
}
