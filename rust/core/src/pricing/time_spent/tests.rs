//! Each product against sums over all paths of a small tree, and limits against known values.

use std::num::NonZeroUsize;

use super::*;
use crate::pricing::{Market, Payoff, Side, Tree};

const MARKET: Market = Market { rate: 0.05, dividend: 0.02, vol: 0.3, maturity: 1.0 };
const DEPTH: usize = 6;

fn every(steps: usize) -> Dates {
    Dates::Every(NonZeroUsize::new(steps).unwrap())
}

/// The mean of `paid(observed prices)`.
fn path_by_path(tree: &Tree, dates: Dates, paid: impl Fn(&[f64]) -> f64) -> f64 {
    let term = |mut word: usize| {
        let (mut chance, mut prices) = (1.0, vec![1.0]);
        for date in 0..DEPTH {
            chance *= tree.chances().by_step()[word % 3];
            prices.push(prices[date] * (((word % 3) as f64 - 1.0) * tree.spacing()).exp());
            word /= 3;
        }
        if let Dates::Every(steps) = dates {
            prices = prices.into_iter().step_by(steps.get()).skip(1).collect();
        }
        chance * paid(&prices)
    };
    (0..3_usize.pow(DEPTH as u32)).map(term).sum()
}

fn left_by(decay: Decay, beyond: &[bool]) -> f64 {
    let count = beyond.iter().filter(|&&is| is).count();
    match decay {
        Decay::Consecutive(window) => {
            f64::from(beyond.split(|is| !is).all(|run| run.len() < window))
        }
        Decay::Cumulative(window) => f64::from(count < window),
        Decay::Linear(window) => (1.0 - count as f64 / window).max(0.0),
        Decay::Exponential(window) => (-(count as f64) / window).exp(),
    }
}

#[test]
fn knock_outs_are_sums_over_paths() {
    let (tree, payoff) = (Tree::standard(MARKET, DEPTH), Payoff::put(1.3));
    for dates in [Dates::All, every(1), every(2)] {
        for (barrier, side) in [(1.1, Side::Up), (0.7, Side::Up), (1.0, Side::Down)] {
            for window in 1..=DEPTH + 2 {
                let (linear, exponential) =
                    (Decay::Linear(window as f64 - 0.3), Decay::Exponential(window as f64));
                for decay in
                    [Decay::Consecutive(window), Decay::Cumulative(window), linear, exponential]
                {
                    let is_beyond = |&price: &f64| match side {
                        Side::Up => price > barrier - 1e-9,
                        Side::Down => price < barrier + 1e-9,
                    };
                    let truth = path_by_path(&tree, dates, |prices| {
                        let beyond: Vec<_> = prices.iter().map(is_beyond).collect();
                        payoff.of(prices[prices.len() - 1]) * left_by(decay, &beyond)
                    });
                    let region = Region::new(barrier, side);
                    let found = knock_out(&tree, payoff, region, dates, decay, &mut || Ok(()));
                    let miss = found.unwrap()[0] - tree.discount() * truth;
                    assert!(miss.abs() < 1e-14, "{dates:?} {region:?} {decay:?}");
                }
            }
        }
    }
}

#[test]
fn quantiles_and_ranges_are_sums_over_paths() {
    let (tree, payoff) = (Tree::standard(MARKET, DEPTH), Payoff::call(0.8));
    for dates in [Dates::All, every(1), every(3)] {
        for rank in 0..=DEPTH {
            let truth = path_by_path(&tree, dates, |prices| {
                let mut sorted = prices.to_vec();
                sorted.sort_by(f64::total_cmp);
                payoff.of(sorted[rank.min(sorted.len() - 1)])
            });
            let found = quantile(&tree, payoff, dates, rank, &mut || Ok(())).unwrap();
            assert!((found - tree.discount() * truth).abs() < 1e-14, "{dates:?} {rank}");
        }
        let truth = path_by_path(&tree, dates, |prices| {
            let inside = prices.iter().filter(|&&price| price > 0.8 && price < 1.0 + 1e-9);
            inside.count() as f64 / prices.len() as f64
        });
        let found = share_in_range(&tree, 0.8..=1.0, dates, &mut || Ok(())).unwrap();
        assert!((found - truth).abs() < 1e-14, "{dates:?}");
    }
}

#[test]
fn a_continuous_clock_has_an_error_in_powers_of_the_step() {
    // By Laplace transforms, for a window of a tenth of the maturity.
    let cases =
        [(Decay::Consecutive as fn(_) -> _, 0.010_061_17), (Decay::Cumulative, 0.005_004_80)];
    for (decay, truth) in cases {
        let [coarse, middle, fine] = [16, 32, 64].map(|window| {
            let (tree, region) = (Tree::level(MARKET, 10 * window), Region::new(0.9, Side::Down));
            knock_out(&tree, Payoff::put(1.0), region, Dates::All, decay(window), &mut || Ok(()))
                .unwrap()[0]
        });
        let limit = (8.0 * fine - 6.0 * middle + coarse) / 3.0;
        assert!((limit - truth).abs() < 5e-7, "{limit}");
    }
}

#[test]
fn exercise_over_classes_is_exercise_over_paths() {
    fn paid(visits_over_0: usize, end: i32) -> f64 {
        f64::from(end.abs()) - 0.3 * visits_over_0 as f64
    }
    fn best(weights: [f64; 3], left: usize, level: i32, visits: usize) -> f64 {
        let visits = visits + usize::from(level > 0);
        let onward =
            |(jump, weight): (i32, f64)| weight * best(weights, left - 1, level + jump, visits);
        let held = if left == 0 { f64::MIN } else { (-1..).zip(weights).map(onward).sum() };
        held.max(paid(visits, level))
    }
    let payoff = |profiles: Profiles, amounts: &mut [f64]| {
        for (row, amount) in profiles.counts.chunks(profiles.levels.len()).zip(amounts) {
            let over = profiles.levels.clone().zip(row).filter(|x| x.0 > 0).map(|x| *x.1 as usize);
            *amount = paid(over.sum(), profiles.end);
        }
        Ok(())
    };
    for weights in [[0.2, 0.4, 0.3], [0.0, 0.0, 0.9]] {
        let found = american_occupation(weights, 7, payoff, 1 << 26, &mut || Ok(())).unwrap();
        assert!((found - best(weights, 7, 0, 0)).abs() < 1e-14);
    }
}
