//! Projects the size of the layers to come from those so far.
//!
//! The number of paths P is known for every time. The number of classes N is fitted as
//! ln N = a + b ln P + c ln ln P, which holds both the geometric growth of a free walk and the
//! polynomial growth of a bounded one.

use std::f64::consts::LN_10;

use super::{MergeError, Merger, Weight};

/// Layers smaller than this are quick to make, and say little about later ones.
const FEWEST_TO_PROJECT: usize = 1 << 16;

/// From this many classes on, a projection is trusted more.
const MANY: usize = 1 << 22;

/// Which layers stay in memory.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Keep {
    Last,
    All,
}

pub(super) struct Forecast {
    /// For each time that has been tabulated.
    ln_paths: Vec<f64>,
    /// For each time that has been merged.
    classes: Vec<usize>,
    depth: usize,
    keep: Keep,
    /// The logarithm of a number that no layer exceeds.
    ln_most: f64,
    class_bytes: usize,
    budget: usize,
    next_check: usize,
}

impl Forecast {
    pub fn new<W: Weight>(merger: &Merger<W>, depth: usize, keep: Keep) -> Self {
        // A class is a level and a multiset of `depth` others. While the moves are tabulated only
        // in part, more levels may come, so this errs on the side of going on.
        let width = merger.levels().len();
        let ln_factorial = |n: usize| libm::lgamma(n as f64 + 1.0);
        let ln_multisets = ln_factorial(depth.saturating_add(width) - width.min(1))
            - ln_factorial(depth)
            - ln_factorial(width.saturating_sub(1));
        Self {
            ln_paths: merger.trellis.ln_paths(),
            classes: vec![merger.trellis.arrivals(0).count()],
            depth,
            keep,
            ln_most: ln_multisets + (width as f64).ln(),
            class_bytes: 8 * merger.packing.words() + size_of::<W>(),
            budget: merger.budget,
            next_check: FEWEST_TO_PROJECT,
        }
    }

    /// Notes the size of the next layer, and checks the projection each time that doubles.
    pub fn record(&mut self, classes: usize) -> Result<(), MergeError> {
        self.classes.push(classes);
        if classes < self.next_check || self.classes.len() > self.depth {
            return Ok(());
        }
        self.next_check = 2 * classes;
        self.check()
    }

    /// Fails if the layers would not fit even with a good deal less growth than is projected.
    pub fn check(&self) -> Result<(), MergeError> {
        let trust = if self.classes[self.classes.len() - 1] < MANY { 0.7 } else { 0.9 };
        let (_, ln_bytes) = self.project(trust);
        if ln_bytes > (self.budget as f64).ln() { Err(self.refusal(0)) } else { Ok(()) }
    }

    /// The error, with the projected size or the `bytes` that are needed now, if they are more.
    pub fn refusal(&self, bytes: usize) -> MergeError {
        let (ln_classes, ln_bytes) = self.project(1.0);
        MergeError::TooLarge {
            log10_classes: ln_classes / LN_10,
            log10_bytes: ln_bytes.max((bytes as f64).ln()) / LN_10,
            budget: self.budget,
        }
    }

    /// The logarithms of the classes of the last layer and of the bytes held with it, if this
    /// `share` of the projected growth comes true.
    fn project(&self, share: f64) -> (f64, f64) {
        let (now, tabulated) = (self.classes.len() - 1, self.ln_paths.len() - 1);
        let (ln_now, (b, c)) = (self.ln_classes(now), self.fit());
        let ln_classes = |time: usize| {
            if time <= now {
                return self.ln_classes(time);
            }
            let stretch = (time as f64 / tabulated.max(1) as f64).max(1.0);
            let (from, to) = (self.ln_paths[now], self.ln_paths[time.min(tabulated)] * stretch);
            let growth = b * (to - from) + c * ((1.0 + to) / (1.0 + from)).ln();
            ln_now + share * growth.min(to - from).min(self.ln_most - ln_now)
        };
        let ln_last = ln_classes(self.depth);
        let first = if self.keep == Keep::All { 0 } else { self.depth.saturating_sub(1) };
        let held: f64 = (first..=self.depth).map(|time| (ln_classes(time) - ln_last).exp()).sum();
        (ln_last, ln_last + (held * self.class_bytes as f64).ln())
    }

    fn ln_classes(&self, time: usize) -> f64 {
        (self.classes[time] as f64).ln()
    }

    /// The coefficients b and c, neither negative, through three recent layers.
    fn fit(&self) -> (f64, f64) {
        let now = self.classes.len() - 1;
        // An even spacing hides the zigzag of jumps that are all odd.
        let spacing = if now < 8 { 1 } else { now / 8 * 2 };
        let rises = |time: usize| {
            let before = time.saturating_sub(spacing);
            let (from, to) = (self.ln_paths[before], self.ln_paths[time]);
            let classes = self.ln_classes(time) - self.ln_classes(before);
            (to - from, ((1.0 + to) / (1.0 + from)).ln(), classes.max(0.0))
        };
        let ((x0, y0, z0), (x1, y1, z1)) = (rises(now.saturating_sub(spacing)), rises(now));
        let determinant = x0 * y1 - x1 * y0;
        let (b, c) = ((z0 * y1 - z1 * y0) / determinant, (x0 * z1 - x1 * z0) / determinant);
        match () {
            () if x1 <= 0.0 => (0.0, 0.0),
            () if b >= 0.0 && c >= 0.0 && determinant != 0.0 => (b, c),
            () if b < 0.0 => (0.0, z1 / y1),
            () => (z1 / x1, 0.0),
        }
    }
}
