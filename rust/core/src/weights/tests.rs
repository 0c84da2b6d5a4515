//! Each fast way to a weight against a slower one, down to a list of all paths.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::binomials::Binomials;
use super::{Class, Classes, Likely, weighted_sum};
use crate::profiles::{Gray, Visits, Window};
use crate::walk::{Chances, Law};
use crate::{Count, Cpu, Cursor, Lattice, Level, Order};

/// Walks up to `deepest`, with bounds, chances that depend on the level, and some of them 0.
fn laws(deepest: usize) -> impl Strategy<Value = Law> {
    let share = || prop_oneof![1 => Just(0.0), 8 => 0.01..1.0f64];
    let shares = prop::collection::vec([share(), share(), share()], 7);
    let bound = move || prop_oneof![0..4i32, Just(deepest as Level)];
    (0..=deepest, bound(), bound(), shares).prop_map(|(depth, under, over, shares)| {
        Law::new(lattice(depth, -under, over), |level| {
            let [up, stay, down] = shares[level.rem_euclid(7) as usize];
            let total: f64 = up + stay + down;
            if total == 0.0 {
                return Chances { up, stay: 1.0, down };
            }
            Chances { up: up / total, stay: stay / total, down: down / total }
        })
    })
}

fn lattice(depth: usize, floor: Level, ceiling: Level) -> Lattice {
    Lattice::new(depth).unwrap().with_floor(floor).unwrap().with_ceiling(ceiling).unwrap()
}

fn ends(law: &Law) -> impl Iterator<Item = Level> + use<> {
    law.lattice().floor()..=law.lattice().ceiling()
}

/// Every path with its probability, the highest first.
fn all_paths(law: &Law) -> Vec<(Vec<Level>, f64)> {
    (0..law.lattice().depth()).fold(vec![(vec![0], 1.0)], |paths, _| {
        let longer = paths.into_iter().flat_map(|(path, chance)| {
            let last = path[path.len() - 1];
            let Chances { up, stay, down } = law.at(last);
            [(1, up), (0, stay), (-1, down)]
                .map(|(step, next)| ([&path[..], &[last + step]].concat(), chance * next))
        });
        longer.filter(|(path, _)| law.lattice().reaches(path[path.len() - 1])).collect()
    })
}

/// The rows and probabilities from `rank` on, written `batch` at a time.
fn stream(classes: &Classes, cpu: Cpu, rank: usize, batch: usize) -> (Vec<i16>, Vec<f64>) {
    let (width, mut cursor) = (classes.order().width(), classes.cursor(&rank.into()).unwrap());
    let (mut rows, mut chances) = (vec![0; batch * width], vec![0.0; batch]);
    let mut all = (Vec::new(), Vec::new());
    while let written @ 1.. = cursor.write_on(cpu, &mut rows, &mut chances) {
        all.0.extend(&rows[..written * width]);
        all.1.extend(&chances[..written]);
    }
    all
}

fn probability(law: &Law, lowest: Level, profile: &[Visits], end: Level) -> f64 {
    Class::new(lowest, profile, end).unwrap().probability(law, &mut || Ok(())).unwrap()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected, "{found:e} is not {expected:e}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_class_agrees_with_its_paths(law in laws(8)) {
        let lowest = law.lattice().floor();
        let mut classes = BTreeMap::<_, (Vec<_>, f64)>::new();
        for (path, chance) in all_paths(&law) {
            let visits = |level| path.iter().filter(|&&other| other == level).count() as Visits;
            let profile: Vec<_> = ends(&law).map(visits).collect();
            let class = classes.entry((path[path.len() - 1], profile)).or_default();
            class.0.push(path);
            class.1 += chance;
        }
        for ((end, profile), (paths, chance)) in classes {
            let class = Class::new(lowest, &profile, end).unwrap();
            assert_eq!(class.multiplicity(&mut || Ok(())), Ok(Count::from(paths.len())));
            assert_eq!(class.members().collect::<Vec<_>>(), paths);
            assert_close(probability(&law, lowest, &profile, end), chance, 1e-13);
        }
    }

    #[test]
    fn the_stream_agrees_with_single_classes(law in laws(12), most_items in 0..40usize) {
        for end in ends(&law) {
            let classes = Classes::with_tables(&law, law.lattice(), end, most_items).unwrap();
            let (rows, chances) = stream(&classes, Cpu::best(), 0, 100);
            let lowest = Window::new(law.lattice(), end).unwrap().levels().start;
            let mut found = rows.chunks(classes.order().width()).zip(chances);
            Gray::new(law.lattice(), end).first().unwrap().for_each(|profile| {
                let (row, chance) = found.next().unwrap();
                assert!(row.iter().map(|&visits| visits as Visits).eq(profile.iter().copied()));
                assert_close(chance, probability(&law, lowest, profile, end), 1e-13);
            });
            assert!(found.next().is_none());
        }
    }

    #[test]
    fn start_batch_and_processor_change_no_bit(
        law in laws(15),
        most_items in 0..100usize,
        start in any::<prop::sample::Index>(),
        batch in 1..300usize,
    ) {
        for end in ends(&law) {
            let classes = Classes::with_tables(&law, law.lattice(), end, most_items).unwrap();
            let (rows, chances) = stream(&classes, Cpu::best(), 0, 1000);
            let rank = start.index(chances.len());
            let rest = (rows[rank * classes.order().width()..].to_vec(), chances[rank..].to_vec());
            assert_eq!(stream(&classes, Cpu::PORTABLE, rank, batch), rest);
            assert!(classes.cursor(&chances.len().into()).is_none());
        }
    }

    #[test]
    fn passes_find_each_likely_class_once(law in laws(12), under in 0..8i32, over in 0..8i32) {
        let bounds = lattice(law.lattice().depth(), -under, over);
        for end in ends(&law) {
            let poll = &mut || Ok(());
            let Some(mut search) = Likely::new(&law, bounds, end, poll).unwrap() else {
                assert!(!bounds.reaches(end));
                continue;
            };
            let levels = Window::new(law.lattice(), end).unwrap().levels();
            let classes = Classes::new(&law, law.lattice(), end).unwrap();
            let (rows, chances) = stream(&classes, Cpu::best(), 0, 100);
            let keeps = |row: &[i16]| levels.clone().zip(row).all(|(x, &n)| n == 0 || bounds.reaches(x));
            let mut unfound: BTreeMap<_, _> =
                rows.chunks(levels.len()).zip(chances).filter(|(row, _)| keeps(row)).collect();
            for threshold in [0.1, 1e-3, 1e-3, 1e-5, 0.0] {
                search.lower_threshold(threshold);
                let (mut row, mut chance) = (vec![0; levels.len()], [0.0]);
                while search.write(&mut row, &mut chance, poll) == Ok(1) {
                    assert_close(chance[0], unfound.remove(&row[..]).unwrap(), 1e-12);
                }
                assert!(unfound.values().all(|&chance| chance <= threshold + 1e-30));
            }
        }
    }

    /// Any node on the way to a found class has a subtree as likely as the threshold.
    #[test]
    fn unlikely_subtrees_are_skipped(law in laws(10), threshold in 1e-4..0.1f64) {
        for end in ends(&law) {
            let poll = &mut || Ok(());
            let classes = Classes::new(&law, law.lattice(), end).unwrap();
            let (rows, chances) = stream(&classes, Cpu::best(), 0, 100);
            let width = classes.order().width();
            let mut search = Likely::new(&law, law.lattice(), end, poll).unwrap().unwrap();
            search.lower_threshold(threshold);
            let mut found = vec![0; width];
            while search.write(&mut found, &mut [0.0], poll) == Ok(1) {
                let top = found.iter().rposition(|&visits| visits > 0).unwrap();
                let in_subtree = |row: &[i16]| row[..top] == found[..top] && row[top] > 0;
                let subtree = rows.chunks(width).zip(&chances).filter(|(row, _)| in_subtree(row));
                assert!(subtree.map(|(_, chance)| chance).sum::<f64>() > threshold * (1.0 - 1e-12));
            }
        }
    }

    #[test]
    fn weighted_sums_are_exact_for_integers(
        terms in prop::collection::vec((-1i64 << 50..1 << 50, 0..8i64), 0..100),
    ) {
        let (values, weights): (Vec<_>, Vec<_>) =
            terms.iter().map(|&(value, weight)| (value as f64, weight as f64)).unzip();
        let (total, weight) = weighted_sum(Cpu::best(), &values, &weights, 2.0);
        assert_eq!((total, weight), weighted_sum(Cpu::PORTABLE, &values, &weights, 2.0));
        let exact: i64 = terms.iter().map(|(value, weight)| 2 * value * weight).sum();
        assert_eq!(total.sum as i64 + total.error as i64, exact);
        assert_eq!(weight.sum, 2.0 * weights.iter().sum::<f64>());
    }
}

/// Binomial coefficients overflow from 1,030 visits on, and powers underflow sooner.
#[test]
fn deep_and_narrow_walks_add_up_to_1() {
    for (depth, floor, ceiling) in [(3000, 0, 1), (1500, -1, 0), (150, -1, 1), (150, 0, 2)] {
        let law =
            Law::new(lattice(depth, floor, ceiling), |_| Chances { up: 0.5, stay: 0.1, down: 0.4 });
        let of_end = |end| {
            let classes = Classes::new(&law, law.lattice(), end).unwrap();
            stream(&classes, Cpu::best(), 0, 1000).1.iter().sum::<f64>()
        };
        assert_close(ends(&law).map(of_end).sum(), 1.0, 1e-11);
    }
}

#[test]
fn a_class_outside_the_law_has_no_chance() {
    let law = Law::new(lattice(2, 0, 1), |_| Chances { up: 0.5, stay: 0.0, down: 0.5 });
    assert_close(probability(&law, 0, &[2, 1], 0), 0.25, 1e-15);
    assert_eq!(probability(&law, -1, &[1, 2], 0), 0.0);
    assert_eq!(probability(&law, 0, &[1, 1, 1], 2), 0.0);
    assert_eq!(probability(&law, 0, &[3, 1], 0), 0.0);
    assert!(Classes::new(&law, lattice(2, -1, 1), 0).is_none());
    assert!(Classes::new(&law, lattice(2, 0, 2), 0).is_none());
    assert!(Classes::new(&law, lattice(3, 0, 1), 0).is_none());
}

#[test]
fn kept_and_long_binomial_rows_follow_pascals_rule() {
    for (chosen, rest) in [(0.6, 0.4), (0.0, 0.9), (0.9, 0.0)] {
        let (mut binomials, mut expected) = (Binomials::new(0.5, chosen, rest), vec![0.5]);
        for n in 0..530 {
            for terms in [n / 2 + 1, n + 1] {
                let row = binomials.row(n, terms);
                assert_eq!(row.len(), terms);
                row.iter().zip(&expected).for_each(|(&it, &right)| assert_close(it, right, 1e-11));
            }
            let pairs = expected.iter().chain(&[0.0]).zip([0.0].iter().chain(&expected));
            expected = pairs.map(|(same, fewer)| rest * same + chosen * fewer).collect();
        }
    }
}
