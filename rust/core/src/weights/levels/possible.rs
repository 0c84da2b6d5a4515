//! The numbers of visits that a level can have, where some chances are 0.
//!
//! A path with n + 1 visits to a level is a way there, n returns, and a way on that avoids it.
//! A return is a stay or an excursion. Each part has a least length, and can waste further steps
//! on detours: two at a time across an edge, or an odd number by way of a stay.

use crate::Level;
use crate::walk::Law;

/// The numbers of steps that can be wasted, besides 0.
#[derive(Clone, Copy)]
struct Detours {
    any_even: bool,
    least_odd: usize,
}

impl Detours {
    const NONE: Self = Self { any_even: false, least_odd: usize::MAX };
    const ANY: Self = Self { any_even: true, least_odd: 1 };

    fn or(self, other: Self) -> Self {
        let least_odd = self.least_odd.min(other.least_odd);
        Self { any_even: self.any_even || other.any_even, least_odd }
    }

    fn can_waste(self, steps: usize) -> bool {
        if steps % 2 == 1 { steps >= self.least_odd } else { steps == 0 || self.any_even }
    }
}

/// The numbers of visits, from 1 up, that `level` has on the possible paths to `end`.
pub(super) fn visits(law: &Law, level: Level, end: Option<Level>) -> Vec<usize> {
    let (lattice, last) = (law.lattice(), end.unwrap_or(level));
    let is_within = lattice.reaches(level) && lattice.reaches(last);
    if !(is_within && leads(law, 0, level) && leads(law, level, last)) {
        return Vec::new();
    }
    let shortest = (level.unsigned_abs() + last.abs_diff(level)) as usize;
    let mut ways = detours(law, level, 0).or(detours(law, level, last));
    let (mut excursions, mut may_step_off) = (None, false);
    for step in [-1, 1].into_iter().filter(|&step| can_step(law, level, step)) {
        if can_step(law, level + step, -step) {
            excursions = Some(detours(law, level, level + step).or(excursions.unwrap_or(ways)));
        }
        may_step_off |= end.is_none();
        if end.is_none() && (can_step(law, level + step, 0) || can_step(law, level + step, step)) {
            ways = Detours::ANY;
        }
    }
    // An excursion takes one step more than a stay. Beyond that only the parity of their number
    // matters, unless they alone must use up the spare steps.
    let fits = |returns: usize, spare: usize| {
        [0, 1, 2, spare, returns].into_iter().any(|away| {
            let detours = if away == 0 { Some(ways) } else { excursions.map(|it| it.or(ways)) };
            away <= returns.min(spare)
                && (away == returns || can_step(law, level, 0))
                && detours.is_some_and(|detours| detours.can_waste(spare - away))
        })
    };
    let is_possible = |&visits: &usize| {
        let spare = lattice.depth() + 1 - shortest - visits;
        fits(visits - 1, spare) || (may_step_off && spare > 0 && fits(visits - 1, spare - 1))
    };
    (1..=(lattice.depth() + 1).saturating_sub(shortest)).filter(is_possible).collect()
}

fn can_step(law: &Law, level: Level, step: Level) -> bool {
    law.at(level).by_step()[(step + 1) as usize] > 0.0
}

/// Whether the walk can go straight from one level to another.
fn leads(law: &Law, from: Level, to: Level) -> bool {
    let step = (to - from).signum();
    (0..(to - from).abs()).all(|gone| can_step(law, from + gone * step, step))
}

/// The detours of a way, in either direction, between `avoided` and `other`. It is at `avoided`
/// only once, but may go on past `other` and come back.
fn detours(law: &Law, avoided: Level, other: Level) -> Detours {
    let (step, mut found) = ((other - avoided).signum(), Detours::NONE);
    let mut level = avoided + step;
    while level != avoided {
        let past = ((level - other) * step).max(0) as usize;
        if can_step(law, level, 0) {
            return Detours { any_even: true, least_odd: 2 * past + 1 };
        }
        if can_step(law, level, step) && can_step(law, level + step, -step) {
            found.any_even = true;
        } else if (level - other) * step >= 0 {
            break;
        }
        level += step;
    }
    found
}
