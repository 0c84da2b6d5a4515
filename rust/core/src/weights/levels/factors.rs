//! The values of g(level, visits).

use super::limits::Limits;
use super::{LevelSweep, SweepError};
use crate::engine::Engine;
use crate::{Interrupted, Level};

/// The logarithm of a finite `f64` is within this of 0.
const LOG_RANGE: f64 = 750.0;
const BISECTIONS: usize = 24;

#[derive(Debug, Default)]
pub(super) struct Factors {
    floor: Level,
    depth: usize,
    /// For each level, the factor of 1 visit and more, up to the last that is not 0.
    levels: Vec<Vec<f64>>,
}

impl Factors {
    /// Calls `g` where the walk can be. Elsewhere the factor is 0.
    pub fn new(
        sweep: &LevelSweep<'_>,
        mut g: impl FnMut(Level, usize) -> f64,
        engine: &mut Engine,
    ) -> Result<Self, SweepError> {
        let (lattice, mut levels) = (sweep.law.lattice(), Vec::new());
        for level in lattice.floor()..=lattice.ceiling() {
            engine.poll()?;
            let mut factors = Vec::new();
            for visits in sweep.possible_visits(level) {
                let factor = g(level, visits);
                if !factor.is_finite() {
                    return Err(SweepError::NotFinite(level, visits));
                }
                if factor != 0.0 {
                    factors.resize(visits - 1, 0.0);
                    factors.push(factor);
                }
            }
            factors.shrink_to_fit();
            levels.push(factors);
        }
        Ok(Self { floor: lattice.floor(), depth: lattice.depth(), levels })
    }

    /// The factors of 1 to `visits` visits, and the exponent of the largest.
    pub fn at(&self, level: Level, visits: usize) -> (&[f64], i32) {
        let factors = &self.levels[(level - self.floor) as usize][..visits];
        (factors, libm::frexp(factors.iter().fold(0.0, |most, x| x.abs().max(most))).1)
    }

    /// The limits past which every product is 0.
    pub fn limits(&self) -> Limits {
        Limits::new(self.floor, self.levels.iter().map(Vec::len), self.depth)
    }

    /// Bounds on the logarithm of the size of any path's product, and of any part of one.
    ///
    /// The visits add up to depth + 1. So for any price of a visit, the logarithm is at most the
    /// price of them all, plus the most that each level can gain over the price of its own. The
    /// best price is that at which the levels ask for as many visits as there are. A part may have
    /// fewer visits, so for it only a price of 0 or more will do.
    pub fn log_largest_products(&self, engine: &mut Engine) -> Result<[f64; 2], Interrupted> {
        let hulls = self.levels.iter().map(|factors| engine.poll().map(|()| upper_hull(factors)));
        let hulls = hulls.collect::<Result<Vec<_>, _>>()?;
        let (mut low, mut high) = (-LOG_RANGE, LOG_RANGE);
        let [mut whole, mut part] = [f64::INFINITY; 2];
        for _ in 0..BISECTIONS {
            let (price, mut spare) = ((low + high) / 2.0, (self.depth + 1) as f64);
            let mut logarithms = 0.0;
            for hull in &hulls {
                let (visits, logarithm, _) = hull[hull.partition_point(|at| at.2 > price) - 1];
                (spare, logarithms) = (spare - visits, logarithms + logarithm);
            }
            whole = whole.min(logarithms + price * spare);
            if price >= 0.0 {
                part = part.min(logarithms + price * spare);
            }
            *(if spare < 0.0 { &mut low } else { &mut high }) = price;
        }
        Ok([whole, part])
    }
}

/// The corners (visits, log |factor|, slope up to there) of the least concave function over the
/// factors of a level. No visit has the factor 1.
fn upper_hull(factors: &[f64]) -> Vec<(f64, f64, f64)> {
    let mut hull = vec![(0.0, 0.0, f64::INFINITY)];
    for (visits, factor) in (1..).zip(factors).filter(|&(_, &factor)| factor != 0.0) {
        let (visits, logarithm) = (f64::from(visits), libm::log(factor.abs()));
        while let Some(&(before, height, earlier_slope)) = hull.last() {
            let slope = (logarithm - height) / (visits - before);
            if slope < earlier_slope {
                hull.push((visits, logarithm, slope));
                break;
            }
            hull.pop();
        }
    }
    hull.shrink_to_fit();
    hull
}
