//! The chance of each level and state, where a function tells how a step changes the state.
//!
//! A *node* is a level and a state. In a step, each node hands its chance along its edges.
//!
//! 1. The function is asked about a node once, when it is first reached. The edges are kept while
//!    the chances stay the same, and the answers for good unless they depend on the time.
//! 2. The nodes of a level are numbered as they are reached. Then consecutive nodes mostly lead to
//!    evenly spaced nodes, and such edges are stored and taken as one *segment*.
//! 3. The first nodes of a level are skipped once no path can be at them.

use std::mem::{swap, take};

use rustc_hash::FxHashMap;

use super::{add_scaled, flush};
use crate::Level;
use crate::engine::{Cells, Engine, Forward, Step};
use crate::model::Model;
use crate::statistics::cost::ROW_WORK;
use crate::statistics::{Cost, Error, Move, Update};

/// A node takes the room of this many cells, and a segment the time of so many.
const NODE_ROOM: f64 = 7.0;
const SEGMENT_WORK: f64 = 6.0;
/// For fewer edges than this, setting up the vector loops would cost more than they do.
const LEAST_VECTORISED: usize = 4;
/// About the most moves that are asked for at once.
const BATCH: usize = 1 << 16;

/// Edges from `length` consecutive nodes to nodes that are `stride` apart.
struct Segment {
    source: u32,
    target: u32,
    length: u32,
    stride: i32,
}

impl Segment {
    /// Where the edge from the node `source` leads, or would if the segment went on.
    #[inline(always)]
    fn target_of(&self, source: usize) -> usize {
        let gone = source as isize - self.source as isize;
        (self.target as isize + gone * self.stride as isize) as usize
    }

    /// Adds an edge if it fits, and tells whether it did.
    fn extend(&mut self, source: u32, target: u32) -> bool {
        if source != self.source + self.length {
            return false;
        }
        if self.length == 1 {
            self.stride = target as i32 - self.target as i32;
        }
        let fits = self.target_of(source as usize) == target as usize;
        self.length += u32::from(fits);
        fits
    }
}

/// The edges from one level to another.
struct Link {
    to: Level,
    chance: f64,
    segments: Vec<Segment>,
}

impl Link {
    /// Hands the chances of `row` along the edges to `next`, and returns the work.
    #[inline(always)]
    fn carry(&self, row: &Row, next: &mut Row) -> f64 {
        let is_dead = |it: &Segment| (it.source + it.length) as usize <= row.first;
        let segments = &self.segments[self.segments.partition_point(is_dead)..];
        let (chances, possible) = (&mut next.chances[..], &mut next.possible[..]);
        let (mut first_target, mut edges) = (next.first, 0);
        for segment in segments {
            let first = (segment.source as usize).max(row.first);
            let sources = first..(segment.source + segment.length) as usize;
            let (head, tail) = (segment.target_of(first), segment.target_of(sources.end - 1));
            (first_target, edges) = (first_target.min(head).min(tail), edges + sources.len());
            let (terms, reached) = (&row.chances[sources.clone()], &row.possible[sources.clone()]);
            match segment.stride {
                1 if terms.len() >= LEAST_VECTORISED => {
                    add_scaled(&mut chances[head..], terms, self.chance);
                    possible[head..].iter_mut().zip(reached).for_each(|(cell, is)| *cell |= is);
                }
                -1 if terms.len() >= LEAST_VECTORISED => {
                    let sums = chances[tail..=head].iter_mut().zip(terms.iter().rev());
                    sums.for_each(|(sum, term)| *sum += self.chance * term);
                    let cells = possible[tail..=head].iter_mut().zip(reached.iter().rev());
                    cells.for_each(|(cell, is)| *cell |= is);
                }
                _ => {
                    for (source, (term, is)) in sources.zip(terms.iter().zip(reached)) {
                        let target = segment.target_of(source);
                        chances[target] += self.chance * term;
                        possible[target] |= is;
                    }
                }
            }
        }
        next.first = first_target;
        SEGMENT_WORK * segments.len() as f64 + edges as f64 / 2.0
    }
}

/// For each node of a level, its chance and whether a path can be there.
#[derive(Default)]
struct Row {
    chances: Vec<f64>,
    possible: Vec<bool>,
    /// No path is at an earlier node.
    first: usize,
}

/// The nodes of one level.
#[derive(Default)]
struct Nodes {
    states: Vec<u32>,
    numbers: FxHashMap<u32, u32>,
    /// How many of them have been asked about.
    linked: usize,
    links: Vec<Link>,
}

impl Nodes {
    fn number(&mut self, state: u32) -> u32 {
        *self.numbers.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.states.len() as u32 - 1
        })
    }
}

/// The layer.
pub struct Table<'a, U> {
    model: &'a Model,
    end: Option<Level>,
    update: &'a mut U,
    /// The answers so far, if they will outlast the edges.
    known: Option<FxHashMap<Move, u32>>,
    nodes: Cells<Nodes>,
    now: Cells<Row>,
    before: Cells<Row>,
    work: f64,
}

impl<'a, U: Update> Table<'a, U> {
    /// The layer at the start, where every path has the state 0.
    pub fn new(model: &'a Model, update: &'a mut U, end: Option<Level>) -> Self {
        let outlast = !update.depends_on_time() && model.transitions().values().len() > 1;
        let known = outlast.then(FxHashMap::default);
        let mut nodes = Cells::new(model.levels(), |_| Nodes::default());
        let [mut now, before] = [(); 2].map(|()| Cells::new(model.levels(), |_| Row::default()));
        for &(level, chance) in model.start() {
            nodes[level].number(0);
            now[level] = Row { chances: vec![chance], possible: vec![true], first: 0 };
        }
        Self { model, end, update, known, nodes, now, before, work: 0.0 }
    }

    /// The state and the chance of each node of `level` that a path can be at.
    pub fn states(&self, level: Level) -> impl Iterator<Item = (u32, f64)> {
        let (row, states) = (&self.now[level], &self.nodes[level].states);
        let possible = (row.first..row.possible.len()).filter(|&node| row.possible[node]);
        possible.map(|node| (states[node], row.chances[node]))
    }

    /// Forgets all edges, and the nodes that no path is at.
    fn restart(&mut self, time: usize) {
        let levels = self.model.span(time, self.end);
        for level in self.model.span(time, None) {
            let (mut nodes, mut row) = (Nodes::default(), Row::default());
            for (state, chance) in self.states(level).filter(|_| levels.contains(&level)) {
                nodes.number(state);
                row.chances.push(chance);
                row.possible.push(true);
            }
            (self.nodes[level], self.now[level], self.before[level]) = (nodes, row, Row::default());
        }
    }

    /// Adds the edges of the nodes that the last step has reached first.
    fn link(&mut self, step: &Step, engine: &mut Engine) -> Result<(), Error> {
        let (model, targets) = (self.model, self.model.span(step.time + 1, self.end));
        let (mut moves, mut places) = (Vec::new(), Vec::new());
        for from in model.span(step.time, self.end) {
            let reached = self.now[from].chances.len();
            let new = std::mem::replace(&mut self.nodes[from].linked, reached)..reached;
            if new.start == 0 && !new.is_empty() {
                let links = &mut self.nodes[from].links;
                for edge in model.edges(step.stage.get(from), from) {
                    match links.last_mut() {
                        Some(link) if link.to == edge.to => link.chance += edge.chance,
                        _ => {
                            links.push(Link { to: edge.to, chance: edge.chance, segments: vec![] })
                        }
                    }
                }
            }
            for link in 0..if new.is_empty() { 0 } else { self.nodes[from].links.len() } {
                let to = self.nodes[from].links[link].to;
                for node in new.clone().filter(|_| targets.contains(&to)) {
                    moves.push(Move { state: self.nodes[from].states[node], from, to });
                    places.push((link, node as u32));
                    if moves.len() == BATCH {
                        self.ask(step.time, &take(&mut moves), &take(&mut places))?;
                        engine.poll()?;
                    }
                }
            }
        }
        if moves.is_empty() { Ok(()) } else { self.ask(step.time, &moves, &places) }
    }

    /// Adds an edge for each of the `moves`, whose link and node are in `places`.
    fn ask(&mut self, time: usize, moves: &[Move], places: &[(usize, u32)]) -> Result<(), Error> {
        let states = if let Some(known) = &mut self.known {
            let new: Vec<_> = moves.iter().filter(|it| !known.contains_key(it)).copied().collect();
            known.extend(new.iter().copied().zip(self.update.next_states(time, &new)?));
            Cost { held: NODE_ROOM * known.len() as f64, work: 0.0 }.check()?;
            moves.iter().map(|it| known[it]).collect()
        } else {
            self.update.next_states(time, moves)?
        };
        for ((&Move { from, to, .. }, &(link, source)), state) in
            moves.iter().zip(places).zip(states)
        {
            // Most edges go on with the last segment, which saves looking the state up.
            let last = self.nodes[from].links[link].segments.last();
            let guess = last.map_or(0, |last| last.target_of(source as usize));
            let follows = self.nodes[to].states.get(guess) == Some(&state);
            let target = if follows { guess as u32 } else { self.nodes[to].number(state) };
            let segments = &mut self.nodes[from].links[link].segments;
            if !segments.last_mut().is_some_and(|last| last.extend(source, target)) {
                segments.push(Segment { source, target, length: 1, stride: 0 });
            }
        }
        Ok(())
    }
}

impl<U: Update> Forward for Table<'_, U> {
    type Error = Error;

    #[inline(always)]
    fn forward(&mut self, step: Step, engine: &mut Engine) -> Result<(), Error> {
        if step.is_first || self.update.depends_on_time() {
            self.restart(step.time);
        }
        self.link(&step, engine)?;
        let Self { model, nodes, now, before, .. } = self;
        swap(now, before);
        let (levels, mut cost) =
            (model.span(step.time + 1, self.end), Cost { held: 0.0, work: 0.0 });
        for level in levels.clone() {
            let (row, count) = (&mut now[level], nodes[level].states.len());
            row.chances.truncate(row.first);
            row.possible.truncate(row.first);
            row.chances.resize(count, 0.0);
            row.possible.resize(count, false);
            cost.held += NODE_ROOM * count as f64;
        }
        for from in model.span(step.time, self.end) {
            let (row, mut work) = (&before[from], ROW_WORK);
            for link in nodes[from].links.iter().filter(|link| levels.contains(&link.to)) {
                work += link.carry(row, &mut now[link.to]);
                cost.held += 2.0 * link.segments.len() as f64;
            }
            cost.work += work;
            engine.worked(work as usize)?;
        }
        for level in levels {
            let row = &mut now[level];
            row.first += row.possible[row.first..].iter().take_while(|&&is| !is).count();
            flush(&mut row.chances[row.first..]);
        }
        self.work += cost.work;
        let to_come = 0.5 * cost.work * (model.depth() - step.time) as f64;
        Cost { work: self.work + to_come, ..cost }.check()
    }
}
