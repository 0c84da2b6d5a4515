//! The moves of a walk, from each level at each time.

use super::{MergeError, Weight};
use crate::{Level, Poll};

/// A move between two consecutive times.
#[derive(Clone, Debug)]
pub(super) struct Move<W> {
    pub to: Level,
    /// The index of its source among the levels of the time before.
    pub from: usize,
    pub weight: W,
}

/// For each time, the moves that arrive then, sorted by level and source. Those of time 0 are
/// the starts, and have no source.
#[derive(Clone, Debug)]
pub(super) struct Trellis<W> {
    arrivals: Vec<Vec<Move<W>>>,
    moves: usize,
}

impl<W: Weight> Trellis<W> {
    pub fn new(starts: &[(Level, W)]) -> Self {
        let mut trellis = Self { arrivals: Vec::new(), moves: 0 };
        trellis.push(
            starts.iter().cloned().map(|(to, weight)| Move { to, from: 0, weight }).collect(),
        );
        trellis
    }

    pub fn depth(&self) -> usize {
        self.arrivals.len() - 1
    }

    pub fn moves(&self) -> usize {
        self.moves
    }

    pub fn bytes(&self) -> usize {
        self.moves * size_of::<Move<W>>() + size_of_val(&self.arrivals[..])
    }

    /// The moves into each level of `time`, lowest level first.
    pub fn arrivals(&self, time: usize) -> impl Iterator<Item = &[Move<W>]> {
        self.arrivals[time].chunk_by(|one, other| one.to == other.to)
    }

    /// Every level of any time, lowest first.
    pub fn levels(&self) -> Vec<Level> {
        let times = 0..=self.depth();
        let mut levels: Vec<Level> =
            times.flat_map(|time| self.arrivals(time)).map(|moves| moves[0].to).collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    /// Adds one more time on the way to `depth`.
    pub fn extend(
        &mut self,
        moves: &mut impl FnMut(usize, Level, &mut Vec<(Level, W)>),
        depth: usize,
        budget: usize,
        poll: Poll<'_>,
    ) -> Result<(), MergeError> {
        let (time, mut listed, mut next) = (self.depth(), Vec::new(), Vec::new());
        for (from, arrivals) in self.arrivals(time).enumerate() {
            if from % 256 == 0 {
                poll()?;
            }
            moves(time, arrivals[0].to, &mut listed);
            // Sorting them takes as much room again.
            let bytes = self.bytes() + 2 * size_of_val(&next[..]);
            if bytes > budget || next.try_reserve(listed.len()).is_err() {
                // Each move ends at least one class.
                let log10_growth = (depth as f64 / (time + 1) as f64).log10();
                return Err(MergeError::TooLarge {
                    log10_classes: ((self.moves + next.len()) as f64).log10() + log10_growth,
                    log10_bytes: (bytes as f64).log10() + log10_growth,
                    budget,
                });
            }
            next.extend(listed.drain(..).map(|(to, weight)| Move { to, from, weight }));
        }
        self.push(next);
        Ok(())
    }

    fn push(&mut self, mut moves: Vec<Move<W>>) {
        moves.sort_by_key(|one| one.to);
        moves.dedup_by(|repeat, kept| {
            let is_repeat = (repeat.to, repeat.from) == (kept.to, kept.from);
            if is_repeat {
                kept.weight = kept.weight.clone().plus(repeat.weight.clone());
            }
            is_repeat
        });
        moves.shrink_to_fit();
        self.moves += moves.len();
        self.arrivals.push(moves);
    }

    /// Drops the moves that are on no whole path, or on none to `end`.
    pub fn keep_paths_to(&mut self, end: Option<Level>) {
        let depth = self.depth();
        self.arrivals[depth].retain(|one| end.is_none_or(|end| one.to == end));
        for time in (0..depth).rev() {
            let levels: Vec<Level> = self.arrivals(time).map(|moves| moves[0].to).collect();
            let sources = self.arrivals[time + 1].iter().map(|one| levels[one.from]);
            let mut kept: Vec<Level> = sources.collect();
            kept.sort_unstable();
            kept.dedup();
            for one in &mut self.arrivals[time + 1] {
                one.from = kept.partition_point(|&level| level < levels[one.from]);
            }
            self.arrivals[time].retain(|one| kept.binary_search(&one.to).is_ok());
        }
    }

    /// For each time, the logarithm of the number of paths so far.
    pub fn ln_paths(&self) -> Vec<f64> {
        let (mut shares, mut ln_total) = (vec![1.0], 0.0);
        let next_total = |time| {
            let paths = |moves: &[Move<W>]| moves.iter().map(|one| shares[one.from]).sum();
            shares = self.arrivals(time).map(paths).collect();
            let growth: f64 = shares.iter().sum();
            shares.iter_mut().for_each(|share| *share /= growth);
            ln_total += growth.ln();
            ln_total
        };
        (0..=self.depth()).map(next_total).collect()
    }
}
