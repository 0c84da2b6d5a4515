//! The chance that a sum passes a threshold, by joining two halves.
//!
//! Given the level at some time, the sums before and after it are independent. Each half has
//! about the square root of the whole's classes, and their sorted lists join in one pass.
//! Sums whose outcome no other half can change are lumped together as the lists grow.

use super::bands::Bands;
use super::question::{Question, Side};
use super::{Law, Mixer, Values};
use crate::{Interrupted, Poll};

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

/// P(sum > threshold). A sum that is the threshold but for rounding is not above it.
///
/// Any values are taken to depth 50, and deeper if sums coincide or bounds keep them few. Returns
/// `None` if the halves are too large.
///
/// ```
/// use trilattice::Lattice;
/// use trilattice::walk::{Chances, Law, Values, tail};
///
/// let law = Law::new(Lattice::new(2)?, |_| Chances { up: 0.25, stay: 0.5, down: 0.25 });
/// let values = Values { at: &|level| f64::from(level).exp(), exact: false };
/// assert_eq!(tail(&law, values, 3.0, &mut || Ok(()))?, Some(0.375));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn tail(
    law: &Law,
    values: Values,
    threshold: f64,
    poll: Poll,
) -> Result<Option<f64>, Interrupted> {
    let depth = law.lattice().depth();
    if (0..=depth).map(|time| law.span(time, None).count()).sum::<usize>() > MAX_NODES {
        return Ok(None);
    }
    let question = Question::new(law, values, threshold, poll)?;
    let mixer = &mut Mixer::new(values.exact, poll);
    let mut sides = Side::both(&question, mixer)?;
    let plan = loop {
        let gap = depth - sides[0].steps - sides[1].steps;
        if let Some(plan) = sweep_plan(&sides, gap) {
            break plan;
        }
        let side = &mut sides[usize::from(sides[1].growth.size() < sides[0].growth.size())];
        if !side.growth.allows(side.steps + gap / 2) {
            return Ok(None);
        }
        side.advance(&question, mixer)?;
    };

    let total = Bands::new(&question, &sides, plan).chance_above(HELD_ATOMS, mixer)?;
    Ok(Some(total.min(1.0)))
}

/// How many steps each side should sweep to close the `gap`, if the time has come.
fn sweep_plan(sides: &[Side; 2], gap: usize) -> Option<[usize; 2]> {
    if gap == 0 {
        return Some([0, 0]);
    }
    if sides[0].growth.size() + sides[1].growth.size() < PROBE_ATOMS {
        return None;
    }
    let rates = sides.each_ref().map(|side| side.growth.rate());
    let grown = |sizes: [f64; 2], plan: [usize; 2]| -> f64 {
        (0..2).map(|index| sizes[index] * rates[index].powi(plan[index] as i32)).sum()
    };
    let time = |plan: &[usize; 2]| grown(sides.each_ref().map(|side| side.growth.size()), *plan);
    let plans = (0..=gap).map(|head| [head, gap - head]);
    let plan = plans.min_by(|a, b| time(a).total_cmp(&time(b)))?;
    // A sweep holds its longest list, and two for each step before.
    let held = sides.each_ref().map(|side| {
        let longest = side.layer.states.iter().map(Vec::len).max().unwrap_or(0);
        longest as f64 * (1.5 + 2.0 / (side.growth.rate() - 1.0))
    });
    let most = if rates[0].min(rates[1]) > BANDED_RATE { MAX_BANDED_ATOMS } else { HELD_ATOMS };
    (grown(held, plan) < most).then_some(plan)
}
