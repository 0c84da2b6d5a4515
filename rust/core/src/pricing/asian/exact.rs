//! The exact price, by joining the two halves of the tree.
//!
//! Divide by the price at a middle date. The call then pays that price times `max(A + B, 0)`,
//! where `A` is the sum so far less the strike, and `B` is the sum to come. `B` does not depend
//! on the middle level, and nor does the payoff if paths are weighed by their price. So each half
//! is one sorted list, with at most one atom for each class of its paths.

use super::{CallOnSum, Fixings};
use crate::engine::{Backward, Engine, Forward, Step};
use crate::pricing::tree::StepLaw;
use crate::pricing::{Payoff, Tree};
use crate::statistics::total::lists::{Atom, Part, SortedMerge, excess};
use crate::{Interrupted, Poll};

/// The steps left between the halves. Each path through them takes a pass over both halves, but
/// saves building longer ones. The first is the quickest, and the second spares memory.
const GAP: usize = 2;
const WIDE_GAP: usize = 4;
/// Halves with this many atoms leave the wide gap.
const LONG_HALF: usize = 1 << 24;

/// The price of `payoff` on the arithmetic average at expiry, on [`Tree::standard`].
///
/// With a fixing at every step, time and memory double with every two steps.
pub fn exact(
    tree: &Tree,
    payoff: Payoff,
    fixings: Fixings,
    poll: Poll<'_>,
) -> Result<f64, Interrupted> {
    let call = CallOnSum::new(tree, payoff, fixings, |date| fixings.weight(date));
    let factors = [-tree.spacing, 0.0, tree.spacing].map(f64::exp);
    let join = Join { fixings, chances: tree.chances().by_step(), factors };
    let opening = fixings.weight(0) - call.strike;

    // The least and the most that each half can be at each date. Past the other's range, the
    // call is sure to pay or sure not to, and a half's atoms can be lumped.
    let (mut so_far, mut to_come) = (vec![[opening; 2]], vec![[0.0; 2]; tree.depth + 1]);
    for date in 0..tree.depth {
        let [least, most] = so_far[date].map(|a| factors.map(|f| a / f + fixings.weight(date + 1)));
        so_far.push([least[0].min(least[2]), most[0].max(most[2])]);
        let later = tree.depth - date;
        let [least, most] = to_come[later].map(|b| b + fixings.weight(later));
        to_come[later - 1] = [least * factors[0], most * factors[2]];
    }

    let half =
        |sum, others| Half { atoms: vec![Atom { sum, ..Atom::ZERO }], others, tree, join: &join };
    let (mut first, mut second) = (half(opening, to_come), half(0.0, so_far));
    let (steps, mut engine, mut gap) = (tree.steps(), Engine::new(poll), 0..tree.depth);
    // The shorter half takes the next step.
    while gap.len()
        > if first.atoms.len().min(second.atoms.len()) < LONG_HALF { GAP } else { WIDE_GAP }
    {
        if first.atoms.len() < second.atoms.len() {
            engine.forward(&steps, gap.start..gap.start + 1, &mut first, |_, _| Ok(()))?;
            gap.start += 1;
        } else {
            engine.backward(&steps, gap.end - 1..gap.end, &mut second, |_, _| Ok(()))?;
            gap.end -= 1;
        }
    }
    Ok(call.price(join.across(gap, 1.0, 0.0, [&first.atoms, &second.atoms], poll)?))
}

/// `A` going forward, or `B` going backward.
struct Half<'a> {
    atoms: Vec<Atom>,
    /// The least and the most that the other half can be at each date.
    others: Vec<[f64; 2]>,
    tree: &'a Tree,
    join: &'a Join,
}

impl Half<'_> {
    /// Moves to `date` by three steps, each `(chance, scale, shift)`.
    fn advance(
        &mut self,
        date: usize,
        steps: [(f64, f64, f64); 3],
        engine: &mut Engine,
    ) -> Result<(), Interrupted> {
        let parts =
            steps.map(|(chance, scale, shift)| Part { atoms: &self.atoms, chance, scale, shift });
        let [least, most] = self.others[date];
        self.atoms =
            SortedMerge::new(false, &mut || engine.poll()).mix_within(parts, -most..=-least)?;
        Ok(())
    }
}

impl Forward<StepLaw> for Half<'_> {
    type Error = Interrupted;

    fn forward(&mut self, step: Step<StepLaw>, engine: &mut Engine) -> Result<(), Interrupted> {
        let (Join { fixings, factors, .. }, date) = (self.join, step.time + 1);
        let weights = step.stage.share_weights(self.tree.spacing);
        self.advance(
            date,
            [0, 1, 2].map(|i| (weights[i], factors[2 - i], fixings.weight(date))),
            engine,
        )
    }
}

impl Backward<StepLaw> for Half<'_> {
    type Error = Interrupted;

    fn backward(&mut self, step: Step<StepLaw>, engine: &mut Engine) -> Result<(), Interrupted> {
        let Join { fixings, chances, factors } = self.join;
        let weight = fixings.weight(step.time + 1);
        self.advance(
            step.time,
            [0, 1, 2].map(|i| (chances[i], factors[i], factors[i] * weight)),
            engine,
        )
    }
}

struct Join {
    fixings: Fixings,
    /// Of the steps -1, 0 and +1: the chance, and what the price is multiplied by.
    chances: [f64; 3],
    factors: [f64; 3],
}

impl Join {
    /// The expected payoff over the paths through `gap`, after part of one that has come to
    /// `price` and added `sum`.
    fn across(
        &self,
        mut gap: std::ops::Range<usize>,
        price: f64,
        sum: f64,
        halves: [&[Atom]; 2],
        poll: Poll<'_>,
    ) -> Result<f64, Interrupted> {
        let Some(date) = gap.next() else {
            poll()?;
            return Ok(excess(halves[0], halves[1], price, -sum));
        };
        let mut expected = 0.0;
        for (chance, factor) in self.chances.into_iter().zip(self.factors) {
            let price = price * factor;
            let sum = sum + price * self.fixings.weight(date + 1);
            expected += chance * self.across(gap.clone(), price, sum, halves, poll)?;
        }
        Ok(expected)
    }
}
