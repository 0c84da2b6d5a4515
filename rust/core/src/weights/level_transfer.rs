//! The matrix of one level, applied to the vector of the levels behind it.
//!
//! The matrices of a class are multiplied from the bottom up or from the top down. Entry j of the
//! vector is the probability of the departures of all levels so far, if the next level has j free
//! departures *back*. So no entry exceeds 1, and underflow loses only what is that small.

use std::cmp::Ordering;

use super::Class;
use super::binomials::{Binomials, LEAST_REST};
use super::class::Rises;
use super::sum::add_scaled;
use crate::walk::{Chances, Law};
use crate::{Interrupted, Level, Poll};

/// One level. It handles several vectors at once, interleaved as *lanes*.
#[derive(Clone, Debug)]
pub(super) struct LevelTransfer {
    /// The level and the end, negated if the product goes down.
    level: Level,
    end: Level,
    /// The chance that so many of n free departures go ahead, times that of the forced one.
    pub ahead: Binomials,
    /// The chance that so many of the m others go back.
    pub back: Binomials,
    vectors: Vec<f64>,
    lanes: usize,
    /// For each m that is `known`, the vectors summed against row m of `back`.
    spread: Vec<f64>,
    known: Vec<bool>,
}

impl LevelTransfer {
    /// For a product that moves by `direction`, +1 or -1.
    pub fn new(law: &Law, level: Level, direction: Level, end: Level) -> Self {
        let chances = law.at(level);
        let (back, ahead) =
            if direction > 0 { (chances.down, chances.up) } else { (chances.up, chances.down) };
        let others = (back + chances.stay).max(LEAST_REST);
        Self {
            level: level * direction,
            end: end * direction,
            ahead: Binomials::new(forced_chance(chances, level, end), ahead, others),
            back: Binomials::new(1.0, back / others, chances.stay / others),
            vectors: Vec::new(),
            lanes: 0,
            spread: Vec::new(),
            known: Vec::new(),
        }
    }

    /// Takes the vectors of the levels behind.
    #[inline]
    pub fn load(&mut self, vectors: &[f64], lanes: usize) {
        if lanes != self.lanes || vectors != self.vectors {
            vectors.clone_into(&mut self.vectors);
            self.lanes = lanes;
            self.known.clear();
        }
    }

    /// The free departures ahead that go with `visits` here and at most `next` on the next level.
    #[inline]
    pub fn rises(&self, visits: usize, next: usize) -> Rises {
        Rises::new(self.level, self.end, visits - 1, next)
    }

    /// Writes the vectors for the next level, which has at most `next` visits.
    pub fn emit(&mut self, visits: usize, next: usize, out: &mut Vec<f64>) {
        // With the constant, the loops over lanes vanish.
        match self.lanes {
            1 => self.emit_lanes(1, visits, next, out),
            lanes => self.emit_lanes(lanes, visits, next, out),
        }
    }

    #[inline(always)]
    fn emit_lanes(&mut self, lanes: usize, visits: usize, next: usize, out: &mut Vec<f64>) {
        let Rises { ups, first_down } = self.rises(visits, next);
        let (free, ups) = (visits - 1, *ups.start()..ups.end() + 1);
        if self.known.len() < visits {
            self.known.resize(visits, false);
            self.spread.resize(self.spread.len().max(visits * lanes), 0.0);
        }
        out.resize((first_down + ups.len()) * lanes, 0.0);
        let (unmatched, out) = out.split_at_mut(first_down * lanes);
        unmatched.fill(0.0);
        let (ahead, backs) = (self.ahead.row(free, ups.end), self.vectors.len() / lanes);
        for (up, out) in ups.zip(out.chunks_exact_mut(lanes)) {
            let others = free - up;
            let spread = &mut self.spread[others * lanes..][..lanes];
            if !std::mem::replace(&mut self.known[others], true) {
                let back = self.back.row(others, backs.min(others + 1));
                spread.fill(0.0);
                for (&chance, entries) in back.iter().zip(self.vectors.chunks_exact(lanes)) {
                    add_scaled(spread, chance, entries);
                }
            }
            for (out, entry) in out.iter_mut().zip(spread) {
                *out = ahead[up] * *entry;
            }
        }
    }
}

/// The chance of the last departure from `level`.
pub(super) fn forced_chance(chances: Chances, level: Level, end: Level) -> f64 {
    match level.cmp(&end) {
        Ordering::Less => chances.up,
        Ordering::Equal => 1.0,
        Ordering::Greater => chances.down,
    }
}

impl Class<'_> {
    /// The probability that a walk with this `law` takes one of the paths.
    ///
    /// It is 0 if the class has another depth than the law, or leaves its bounds.
    pub fn probability(&self, law: &Law, poll: Poll<'_>) -> Result<f64, Interrupted> {
        let (lattice, top) = (law.lattice(), self.bottom + self.visits.len() as Level - 1);
        if self.depth != lattice.depth() || !lattice.reaches(self.bottom) || !lattice.reaches(top) {
            return Ok(0.0);
        }
        let mut vector = vec![1.0];
        for (level, visits, above) in self.levels() {
            poll()?;
            let mut transfer = LevelTransfer::new(law, level, 1, self.end);
            transfer.load(&vector, 1);
            transfer.emit(visits, above, &mut vector);
        }
        Ok(vector[0])
    }
}
