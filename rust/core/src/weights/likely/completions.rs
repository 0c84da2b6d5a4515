//! The probability of all ways to finish a profile above some level.
//!
//! Series in z count visits. A *trip* enters level y, takes any number of flat steps and of
//! trips to the level above, and leaves downward:
//!
//! ```text
//! stays(y) = 1 / (1 - z·stay(y) - z·up(y)·trip(y + 1))        trip(y) = z·down(y)·stays(y)
//! ```
//!
//! That is the continued fraction of weighted Motzkin paths. The d free departures down cut
//! what happens from y upward into d trips and one last part, so its series is
//! `trip(y)^d · last(y)`. The last part is `z·stays(y)` times the forced step, and times what
//! the balance of crossings forces on the level above.

use crate::walk::Law;
use crate::weights::level_transfer::forced_chance;
use crate::weights::sum::add_scaled;
use crate::{Interrupted, Level, Poll};

/// Coefficients from z^0 on.
type Series = Vec<f64>;

/// Long products are interrupted after this many rows.
const ROWS_PER_POLL: usize = 256;

#[derive(Clone, Debug)]
pub(super) struct Completions {
    /// From the top level down.
    levels: Vec<CompletionSeries>,
    top: Level,
}

#[derive(Clone, Debug)]
struct CompletionSeries {
    trip: Series,
    /// One visit to each level that must have one. The series of `by_downs` are divided by it.
    least_visits: usize,
    /// For 0, 1, … free departures down, as far as has been asked.
    by_downs: Vec<Series>,
}

impl Completions {
    /// For the paths to `end` that keep to the levels from `bottom` to `top`.
    pub fn new(
        law: &Law,
        (bottom, top): (Level, Level),
        end: Level,
        poll: Poll<'_>,
    ) -> Result<Self, Interrupted> {
        let length = law.lattice().depth() - end.unsigned_abs() as usize + 1;
        let mut levels: Vec<CompletionSeries> = Vec::new();
        for level in (bottom..=top).rev() {
            let (chances, above) = (law.at(level), levels.last());
            let mut wait = vec![0.0; length];
            wait[0] = chances.stay;
            if let Some(above) = above {
                add_scaled(&mut wait, chances.up, &above.trip);
            }
            let stays = repeated(&wait, poll)?;
            let mut trip = vec![0.0; length];
            add_scaled(&mut trip[1..], chances.down, &stays);

            let forced = forced_chance(chances, level, end);
            let mut last: Series = stays.iter().map(|term| forced * term).collect();
            let mut least_visits = 1;
            if let Some(above) = above.filter(|_| level < end.max(0)) {
                last = product(&above.by_downs[0], &last, poll)?;
                least_visits += above.least_visits;
                if level < end.min(0) {
                    last = product(&above.trip, &last, poll)?;
                }
            }
            levels.push(CompletionSeries { trip, least_visits, by_downs: vec![last] });
        }
        Ok(Self { levels, top })
    }

    /// The probability of all classes that have `visits` from `level` up, given the `vector` of
    /// the levels under it.
    #[inline]
    pub fn mass(
        &mut self,
        level: Level,
        visits: usize,
        vector: &[f64],
        poll: Poll<'_>,
    ) -> Result<f64, Interrupted> {
        let CompletionSeries { trip, least_visits, by_downs } =
            &mut self.levels[(self.top - level) as usize];
        let Some(spare) = visits.checked_sub(*least_visits) else { return Ok(0.0) };
        while by_downs.len() < vector.len() {
            by_downs.push(product(&by_downs[by_downs.len() - 1], trip, poll)?);
        }
        Ok(vector.iter().zip(by_downs).map(|(entry, series)| entry * series[spare]).sum())
    }
}

/// 1 / (1 - z·`wait`).
fn repeated(wait: &[f64], poll: Poll<'_>) -> Result<Series, Interrupted> {
    let mut series = vec![0.0; wait.len()];
    series[0] = 1.0;
    for power in 0..wait.len() {
        if power % ROWS_PER_POLL == 0 {
            poll()?;
        }
        let (known, later) = series.split_at_mut(power + 1);
        add_scaled(later, known[power], wait);
    }
    Ok(series)
}

fn product(left: &[f64], right: &[f64], poll: Poll<'_>) -> Result<Series, Interrupted> {
    let mut series = vec![0.0; left.len()];
    for (power, &term) in left.iter().enumerate() {
        if power % ROWS_PER_POLL == 0 {
            poll()?;
        }
        add_scaled(&mut series[power..], term, right);
    }
    Ok(series)
}
