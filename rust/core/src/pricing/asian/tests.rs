//! Each method against the tree that never recombines.

use std::num::NonZeroUsize;

use proptest::prelude::*;

use super::*;
use crate::Interrupted;
use crate::pricing::Market;
use crate::testing::seeded;

const MARKET: Market = Market { rate: 0.05, dividend: 0.0, vol: 0.2, maturity: 1.0 };
const EVERY_STEP: Fixings =
    Fixings { first: 0, every: NonZeroUsize::MIN, past_count: 0, past_sum: 0.0 };

struct BruteForce {
    tree: Tree,
    payoff: Payoff,
    fixings: Fixings,
}

impl BruteForce {
    fn price(&self, geometric: bool, early: bool, date: usize, level: f64, sum: f64) -> f64 {
        let log = level * self.tree.spacing;
        let sum = sum + self.fixings.weight(date) * if geometric { log } else { log.exp() };
        let mean = (self.fixings.past_sum + sum) / self.fixings.count(date) as f64;
        let paid = self.payoff.of(if geometric { mean.exp() } else { mean });
        if date == self.tree.depth {
            return paid;
        }
        let steps = [-1.0, 0.0, 1.0].into_iter().zip(self.tree.step(date).weights());
        let held = steps.map(|(s, w)| w * self.price(geometric, early, date + 1, level + s, sum));
        held.sum::<f64>().max(if early && self.fixings.count(date) > 0 { paid } else { 0.0 })
    }
}

proptest! {
    #![proptest_config(seeded(1, 64))]

    #[test]
    fn every_method_agrees_with_brute_force(
        (first, every, intervals) in (0..3_usize, 1..3_usize, 1..4_usize),
        (vol, strike, is_call, past_count) in (0.1..1.0, 0.6..1.5, any::<bool>(), 0..2_usize),
    ) {
        let tree = Tree::standard(Market { vol, ..MARKET }, first + every * intervals);
        let payoff = if is_call { Payoff::call(strike) } else { Payoff::put(strike) };
        let every = NonZeroUsize::new(every).unwrap();
        let fixings = Fixings { first, every, past_count, past_sum: 0.9 * past_count as f64 };
        let truth = |geometric, early| {
            BruteForce { tree, payoff, fixings }.price(geometric, early, 0, 0.0, 0.0)
        };
        let poll = &mut || Ok(());
        for (found, truth) in [
            (exact(&tree, payoff, fixings, poll)?, truth(false, false)),
            (geometric(&tree, payoff, fixings, poll)?, truth(true, false)),
            (american_geometric(&tree, payoff, fixings, poll)?, truth(true, true)),
        ] {
            prop_assert!((found - truth).abs() < 1e-14);
        }
        for width in [1e-1, 1e-6] {
            for (Bounds { lower, upper }, truth) in [
                (bracket(&tree, payoff, fixings, width, poll)?, truth(false, false)),
                (american(&tree, payoff, fixings, width, poll)?, truth(false, true)),
            ] {
                prop_assert!(lower - 1e-14 <= truth && truth <= upper + 1e-14);
                prop_assert!(upper - lower <= width);
            }
        }
    }
}

#[test]
fn every_method_stops_when_asked() {
    let (tree, payoff) = (&Tree::standard(MARKET, 300), Payoff::call(1.0));
    let stop = &mut || Err(Interrupted);
    assert_eq!(exact(tree, payoff, EVERY_STEP, stop), Err(Interrupted));
    assert_eq!(bracket(tree, payoff, EVERY_STEP, 1e-6, stop), Err(Interrupted));
    assert_eq!(smooth(tree, payoff, EVERY_STEP, true, stop), Err(Interrupted));
    assert_eq!(american(tree, payoff, EVERY_STEP, 1e-6, stop), Err(Interrupted));
    assert_eq!(geometric(tree, payoff, EVERY_STEP, stop), Err(Interrupted));
    assert_eq!(american_geometric(tree, payoff, EVERY_STEP, stop), Err(Interrupted));
}
