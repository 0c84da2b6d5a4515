//! The sweep across the levels against a list of all paths, and against closed forms.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZero;

use proptest::prelude::*;

use super::{assert_close, ends, laws, polls, uniform_law};
use crate::engine::Engine;
use crate::testing::{lattice, seeded};
use crate::walk::{Chances, Law};
use crate::weights::{LevelSweep, SweepError};
use crate::{Cpu, Interrupted, Level};

type Profile = BTreeMap<Level, usize>;

/// The end, profile and probability of each class, from a list of the possible paths.
fn all_paths(law: &Law) -> Vec<(Level, Profile, f64)> {
    let mut paths = vec![(0, Profile::from([(0, 1)]), 1.0)];
    for _ in 0..law.lattice().depth() {
        for (level, profile, so_far) in std::mem::take(&mut paths) {
            for (next, chance) in (level - 1..).zip(law.at(level).by_step()) {
                let mut profile = profile.clone();
                *profile.entry(next).or_default() += 1;
                paths.extend((chance > 0.0).then_some((next, profile, so_far * chance)));
            }
        }
    }
    // One long sum over the paths would lose more digits than the sweep does.
    let mut classes = BTreeMap::<_, f64>::new();
    for (end, profile, chance) in paths {
        *classes.entry((end, profile)).or_default() += chance;
    }
    classes.into_iter().map(|((end, profile), chance)| (end, profile, chance)).collect()
}

/// Walks in which many steps are impossible.
fn sparse_laws() -> impl Strategy<Value = Law> {
    (0..=10usize, prop::collection::vec(prop::sample::select(&[1, 2, 3, 4, 5, 5, 5, 6, 7]), 21))
        .prop_map(|(depth, steps)| {
            Law::new(lattice(depth, -10, 10), |level| {
                let steps: u8 = steps[(level + 10) as usize];
                let share = |bit: u8| f64::from(steps >> bit & 1) / f64::from(steps.count_ones());
                Chances { up: share(0), stay: share(1), down: share(2) }
            })
        })
}

fn product(law: &Law, end: Option<Level>, g: impl FnMut(Level, usize) -> f64) -> f64 {
    LevelSweep::new(law, end).unwrap().expect_product(g, &mut Engine::new(&mut || Ok(()))).unwrap()
}

fn most_visits(law: &Law, end: Option<Level>) -> Vec<(usize, f64)> {
    LevelSweep::new(law, end).unwrap().most_visits(&mut Engine::new(&mut || Ok(()))).unwrap()
}

fn free_law(depth: usize, up: f64, down: f64) -> Law {
    let bound = depth as Level;
    Law::new(lattice(depth, -bound, bound), |_| Chances { up, stay: 1.0 - up - down, down })
}

/// The logarithm of E exp(the sum of `value` over the visits), step by step through time.
fn log_mean_by_time(law: &Law, value: impl Fn(Level) -> f64) -> f64 {
    let (mut weights, mut logarithm) = (BTreeMap::from([(0, 1.0)]), value(0));
    for _ in 0..law.lattice().depth() {
        for (level, weight) in std::mem::take(&mut weights) {
            for (next, chance) in (level - 1..).zip(law.at(level).by_step()).filter(|x| x.1 > 0.0) {
                *weights.entry(next).or_default() += weight * chance * value(next).exp();
            }
        }
        let total: f64 = weights.values().sum();
        weights.values_mut().for_each(|weight| *weight /= total);
        logarithm += total.ln();
    }
    logarithm
}

proptest! {
    #![proptest_config(seeded(14, 300))]

    #[test]
    fn sweeps_match_all_paths(law in prop_oneof![laws(7), sparse_laws()], salt in 0..99i32) {
        let g = |level: Level, n: usize| f64::from((level * 5 + n as i32 * 3 + salt).rem_euclid(11) - 3);
        let paths = all_paths(&law);
        for end in ends(&law).map(Some).chain([None]) {
            let paths: Vec<_> = paths.iter().filter(|path| end.is_none_or(|k| k == path.0)).collect();
            if let (Some(end), []) = (end, &paths[..]) {
                let refusal = LevelSweep::new(&law, Some(end)).unwrap_err();
                prop_assert_eq!(refusal, SweepError::ImpossibleEnd(end));
                continue;
            }
            let total: f64 = paths.iter().map(|path| path.2).sum();
            let (mut mean, mut size, mut most) = (0.0, 0.0, BTreeMap::<usize, f64>::new());
            let mut arguments = BTreeSet::new();
            for (_, profile, chance) in paths {
                let value: f64 = profile.iter().map(|(&level, &n)| g(level, n)).product();
                (mean, size) = (mean + chance / total * value, size + chance / total * value.abs());
                *most.entry(*profile.values().max().unwrap()).or_default() += chance / total;
                arguments.extend(profile.clone());
            }
            let mut calls = Vec::new();
            let found = product(&law, end, |level, visits| {
                calls.push((level, visits));
                g(level, visits)
            });
            prop_assert!((found - mean).abs() <= 1e-13 * size, "{} is not {}", found, mean);
            prop_assert_eq!(calls, Vec::from_iter(arguments));
            let found = most_visits(&law, end);
            prop_assert!(found.iter().map(|atom| &atom.0).eq(most.keys()));
            found.iter().for_each(|(visits, chance)| assert_close(*chance, most[visits], 1e-13));
        }
    }
}

#[test]
fn cuts_lose_nothing_of_a_mean_that_comes_from_unlikely_paths() {
    let law = free_law(150, 0.3, 0.25);
    let values: [fn(Level) -> f64; 5] = [
        |level| -0.01 * f64::from(level.abs()),
        |level| 0.04 * f64::from(level),
        |level| if level == 2 { 3.0 } else { -1.0 },
        |level| if level > 90 { 5.0 } else { 0.0 },
        |level| if level.abs() < 60 { -2.0 } else { 0.0 },
    ];
    for value in values {
        let found = product(&law, None, |level, visits| (value(level) * visits as f64).exp());
        assert_close(found, log_mean_by_time(&law, value).exp(), 1e-11);
    }
}

#[test]
fn partial_products_may_leave_the_range_of_floats() {
    let rising = free_law(8, 1.0, 0.0);
    for size in [1e300, 1e-300] {
        let found = product(&rising, Some(8), |level, _| if level < 4 { size } else { 1.0 / size });
        assert_close(found, 1.0 / size, 1e-14);
    }
    assert_eq!(product(&rising, None, |_, _| -1e300), f64::NEG_INFINITY);
    // This end has the probability 1e-1200.
    assert_close(product(&free_law(400, 1e-3, 0.5), Some(400), |_, _| 2.0), 2f64.powi(401), 1e-12);
}

#[test]
fn both_tails_of_the_most_visits_keep_their_digits() {
    let law = free_law(60, 0.3, 0.25);
    let found = most_visits(&law, None);
    assert_close(found[0].1, 0.3f64.powi(60) + 0.25f64.powi(60), 1e-13);
    assert_close(found[60].1, 0.45f64.powi(60), 1e-13);
    for most in [2, 5, 14, 30] {
        let at_most = product(&law, None, |_, visits| f64::from(visits <= most));
        assert_close(found[..most].iter().map(|atom| atom.1).sum(), at_most, 1e-13);
    }
}

#[test]
fn extremes_of_the_most_visits_outlast_underflow() {
    assert_eq!(most_visits(&free_law(30, 1e-40, 1e-40), None)[0], (1, 0.0));
    let restless = Law::new(lattice(30, -2, 2), |level| {
        let (up, down) = (f64::from(level < 2), f64::from(level > -2));
        Chances { up: up / (up + down), stay: 1e-40, down: down / (up + down) }
    });
    assert_eq!(most_visits(&restless, None).last(), Some(&(31, 0.0)));
}

#[test]
fn threads_and_instruction_sets_change_no_bit() {
    for law in [uniform_law(90, -90, 90), uniform_law(120, 0, 3)] {
        let answers = |sweep: LevelSweep<'_>, cpu| {
            let poll = &mut || Ok(());
            let engine = &mut Engine::new(poll).on(cpu);
            let g = |level, visits| (f64::from(level) + visits as f64).cos();
            (sweep.expect_product(g, engine).unwrap(), sweep.most_visits(engine).unwrap())
        };
        let sweep = LevelSweep::new(&law, None).unwrap();
        let threads = NonZero::new(4).unwrap();
        assert_eq!(
            answers(sweep, Cpu::PORTABLE),
            answers(sweep.with_threads(threads), Cpu::best())
        );
    }
}

#[test]
fn sweeps_stop_when_asked() {
    let law = uniform_law(20, -20, 20);
    let sweep = LevelSweep::new(&law, Some(1)).unwrap();
    assert!(polls(|poll| sweep.most_visits(&mut Engine::new(poll)).map_err(|_| Interrupted)) > 20);
    assert!(
        polls(|poll| sweep
            .expect_product(|_, _| 0.5, &mut Engine::new(poll))
            .map_err(|_| Interrupted))
            > 20
    );

    let (law, mut polled) = (uniform_law(600, -600, 600), 0..100);
    let sweep = LevelSweep::new(&law, None).unwrap().with_threads(NonZero::new(4).unwrap());
    let stopped =
        sweep.most_visits(&mut Engine::new(&mut || polled.next().map(drop).ok_or(Interrupted)));
    assert_eq!(stopped, Err(Interrupted.into()));
}

#[test]
fn bad_factors_and_endless_work_are_refused() {
    let law = uniform_law(4, -4, 4);
    let g = |level, visits| 1.0 / f64::from((level, visits) != (2, 3));
    let refusal =
        LevelSweep::new(&law, None).unwrap().expect_product(g, &mut Engine::new(&mut || Ok(())));
    assert_eq!(refusal, Err(SweepError::NotFinite(2, 3)));
    let law = uniform_law(30_000, -30_000, 30_000);
    let refusal =
        LevelSweep::new(&law, None).unwrap().most_visits(&mut Engine::new(&mut || Ok(())));
    assert!(matches!(refusal, Err(SweepError::TooLarge(_))));
}
