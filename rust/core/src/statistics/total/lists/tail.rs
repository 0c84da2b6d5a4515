//! The chance that a sum passes a threshold, by joining two halves.
//!
//! Given the level at some time, the sums before and after it are independent. Each half has
//! about the square root of the whole's classes, and their sorted lists join in one pass.
//! Sums whose outcome no other half can change are lumped together as the lists grow.

use super::SortedMerge;
use super::bands::Bands;
use super::problem::{GrownHalf, TailProblem};
use crate::engine::Engine;
use crate::statistics::Error;
use crate::statistics::total::Total;

/// The most pairs of a time and a level.
const MAX_NODES: usize = 1 << 24;
/// The halves grow layer by layer to this many atoms at least, which shows their rate.
const PROBE_ATOMS: f64 = (1u64 << 20) as f64;
/// The atoms that a sweep should hold at one time: 1.3 GB.
const HELD_ATOMS: f64 = 5.5e7;
/// Bands save memory only if lists grow this fast, so that the last few steps hold most atoms.
const BANDED_RATE: f64 = 1.6;
/// The largest sweep that bands are to cut down.
const MAX_BANDED_ATOMS: f64 = 6e8;

impl Total<'_> {
    /// P(total > threshold), where one that is the threshold but for rounding is not above it.
    /// `exact` is as for [`listed`](Self::listed).
    ///
    /// A trinomial walk with any values goes to depth 50, and deeper if sums coincide.
    ///
    /// # Errors
    /// If the halves are too large, or the engine is interrupted.
    pub fn tail(&self, threshold: f64, exact: bool, engine: &mut Engine) -> Result<f64, Error> {
        let depth = self.model.depth();
        if (0..=depth).map(|time| self.levels(time).len()).sum::<usize>() > MAX_NODES {
            return Err(Error::TooLarge);
        }
        let problem = TailProblem::new(self, threshold, engine)?;
        let poll = &mut || engine.poll();
        let merge = &mut SortedMerge::new(exact, poll);
        let mut halves = GrownHalf::both(&problem, merge)?;
        let plan = loop {
            let gap = depth - halves[0].steps - halves[1].steps;
            if let Some(plan) = sweep_plan(&problem, &halves, gap) {
                break plan;
            }
            let half =
                &mut halves[usize::from(halves[1].forecast.size() < halves[0].forecast.size())];
            if !half.forecast.allows(half.steps + gap / 2) {
                return Err(Error::TooLarge);
            }
            half.advance(&problem, merge)?;
        };
        let bands = Bands::new(&problem, &halves, plan, engine)?;
        Ok(bands
            .chance_above(HELD_ATOMS, &mut SortedMerge::new(exact, &mut || engine.poll()))?
            .min(1.0))
    }
}

/// How many steps each half should sweep to close the `gap`, if the time has come.
fn sweep_plan(problem: &TailProblem, halves: &[GrownHalf; 2], gap: usize) -> Option<[usize; 2]> {
    if gap == 0 {
        return Some([0, 0]);
    }
    if halves[0].forecast.size() + halves[1].forecast.size() < PROBE_ATOMS {
        return None;
    }
    let rates = halves.each_ref().map(|half| half.forecast.rate());
    let grown = |sizes: [f64; 2], plan: [usize; 2]| -> f64 {
        (0..2).map(|index| sizes[index] * rates[index].powi(plan[index] as i32)).sum()
    };
    let time = |plan: &[usize; 2]| grown(halves.each_ref().map(|half| half.forecast.size()), *plan);
    let plans = (0..=gap).map(|head| [head, gap - head]);
    let plan = plans.min_by(|a, b| time(a).total_cmp(&time(b)))?;
    // A sweep holds its longest list, and for each step before as many as a step can cross.
    let (fall, rise) = problem.steps.reach(halves[0].half);
    let held = halves.each_ref().map(|half| {
        let longest = half.layer.states.iter().map(Vec::len).max().unwrap_or(0) as f64;
        let crossed = (f64::from(fall + rise) * longest).min(half.forecast.size());
        1.5 * longest + crossed / (half.forecast.rate() - 1.0)
    });
    let most = if rates[0].min(rates[1]) > BANDED_RATE { MAX_BANDED_ATOMS } else { HELD_ATOMS };
    (grown(held, plan) < most).then_some(plan)
}
