//! Costs as whole numbers.

use crate::control::{Error, Problem};

/// With a discount each time has its own costs. More times than this leave any grid.
const MOST_DISCOUNTED_STEPS: usize = 64;

/// The grid of a problem's costs.
#[derive(Clone, Copy, Debug)]
pub(in crate::control) struct Ticks {
    pub size: f64,
}

impl Ticks {
    /// No total of a problem is this far from 0.
    pub const MOST: i64 = 1 << 53;

    pub fn new(problem: &Problem, size: f64) -> Result<Self, Error> {
        if !(size > 0.0 && size.is_finite()) {
            return Err(Error::OutOfRange("tick"));
        }
        let largest = problem.costs().fold(0.0, |largest, cost| cost.abs().max(largest));
        let terms = (2 * problem.depth() + 1) as f64 * problem.weight(problem.depth()).max(1.0);
        match (largest / size + 1.0) * terms {
            total if total < Self::MOST as f64 => Ok(Self { size }),
            _ => Err(Error::TooManyStates(Self::MOST as f64)),
        }
    }

    #[inline(always)]
    pub fn of(self, cost: f64) -> i64 {
        let ticks = cost / self.size;
        // Rounds to the nearest without a call: the conversion cuts toward 0.
        (ticks + 0.5f64.copysign(ticks)) as i64
    }
}

impl Problem {
    /// The distinct costs, discounted to time 0, and 0 itself, ascending. A tick must divide them.
    ///
    /// There are none if a discount leaves costs at so many times that no tick could do that.
    #[must_use]
    pub fn discounted_costs(&self) -> Option<Vec<f64>> {
        let mut costs = vec![0.0];
        if self.discount() == 1.0 {
            costs.extend(self.costs());
        } else {
            let mut costly_steps = 0;
            for (times, &stage) in self.schedule().over(0..self.depth()) {
                let rows = self.stages()[stage as usize].iter();
                let choices = rows.flat_map(|&(_, row)| &self.rows()[row as usize]);
                let all = choices
                    .flat_map(|x| self.draws()[x.draw as usize].costs.iter().chain([&x.cost]));
                let own = distinct(all.copied().filter(|&cost| cost != 0.0).collect());
                let weights = times.map(|time| self.weight(time));
                for weight in weights.take_while(|&weight| weight > 0.0 && !own.is_empty()) {
                    costly_steps += 1;
                    if costly_steps > MOST_DISCOUNTED_STEPS {
                        return None;
                    }
                    costs.extend(own.iter().map(|cost| weight * cost));
                }
            }
            let (ends, weight) = (self.reachable(self.depth()).iter(), self.weight(self.depth()));
            costs.extend(ends.map(|end| weight * self.final_cost(end)));
        }
        Some(distinct(costs))
    }
}

fn distinct(mut costs: Vec<f64>) -> Vec<f64> {
    costs.sort_unstable_by(f64::total_cmp);
    costs.dedup();
    costs
}
