//! The distribution of the highest level of a trinomial walk. It is quicker than the general
//! [`statistics::maximum`](crate::statistics::maximum), and tested against it.
//!
//! The paths whose record stands at a level enter there, move at or under it, and either end
//! or step over it. When they do so is all that the next record needs to know, so memory is
//! linear in the depth, and no probability is the difference of two others.

use super::Law;
use crate::engine::NEGLIGIBLE;
use crate::{Cpu, Interrupted, Level, Poll};

/// The most updates of one level at one time for one record: about a minute.
const MAX_WORK: f64 = 1e11;

/// The probability that the highest level is 0, 1, 2 and so on to the ceiling.
///
/// The work is depth³ / 12, or less between bounds. Returns `None` if it would pass 10¹¹.
///
/// ```
/// use trilattice::Lattice;
/// use trilattice::walk::{Chances, Law, maximum};
///
/// let law = Law::new(Lattice::new(2)?, |_| Chances { up: 0.5, stay: 0.0, down: 0.5 });
/// assert_eq!(maximum(&law, &mut || Ok(()))?, Some(vec![0.5, 0.25, 0.25]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn maximum(law: &Law, poll: Poll) -> Result<Option<Vec<f64>>, Interrupted> {
    let lattice = law.lattice();
    let work = |record: Level| {
        let steps = (lattice.depth() - record as usize) as f64;
        let reach = f64::from(record - lattice.floor() + 1).min(steps / 2.0);
        reach * (steps - reach)
    };
    if (0..=lattice.ceiling()).map(work).sum::<f64>() > MAX_WORK {
        return Ok(None);
    }
    let mut entries = vec![0.0; lattice.depth() + 1];
    entries[0] = 1.0;
    let mut records = vec![0.0; lattice.ceiling() as usize + 1];
    for (probability, record) in records.iter_mut().zip(0..) {
        poll()?;
        *probability = Cpu::best().run(
            #[inline(always)]
            || hold_record(law, record, &mut entries),
        );
    }
    Ok(Some(records))
}

/// Returns the chance that `record` is reached and never passed.
///
/// `entries` has the chance of first reaching it at each time, and gets that of the next level.
#[inline(always)]
fn hold_record(law: &Law, record: Level, entries: &mut [f64]) -> f64 {
    let Some(first) = entries.iter().position(|&chance| chance > 0.0) else { return 0.0 };
    let depth = entries.len() - 1;
    // Cell i is the level i - 1 under the record. The first and the last cell stay empty.
    let levels = (record - law.lattice().floor() + 1) as usize;
    let arriving: Vec<_> = (0..levels).map(|under| law.arriving(record - under as Level)).collect();
    let [rise, stay, fall] = [0, 1, 2].map(|from| Vec::from_iter(arriving.iter().map(|a| a[from])));
    let (mut now, mut next) = (vec![0.0; levels + 2], vec![0.0; levels + 2]);
    let (mut width, mut safe) = (1, 0.0);
    now[1] = std::mem::take(&mut entries[first]);
    for (time, entry) in entries.iter_mut().enumerate().skip(first + 1) {
        width = levels.min(width + usize::from(now[width] > 0.0));
        let (above, at, below) = (&now[..width], &now[1..=width], &now[2..width + 2]);
        let (rise, stay, fall) = (&rise[..width], &stay[..width], &fall[..width]);
        for (cell, target) in next[1..=width].iter_mut().enumerate() {
            let mass = below[cell] * rise[cell] + at[cell] * stay[cell] + above[cell] * fall[cell];
            *target = if mass > NEGLIGIBLE { mass } else { 0.0 };
        }
        next[1] += std::mem::replace(entry, now[1] * law.at(record).up);
        // What lies too far down to pass the record in time needs no more steps.
        while width > (depth - time).max(1) {
            safe += std::mem::take(&mut next[width]);
            now[width] = 0.0;
            width -= 1;
        }
        std::mem::swap(&mut now, &mut next);
    }
    safe + now[1]
}
