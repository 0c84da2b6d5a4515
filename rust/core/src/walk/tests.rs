//! Every recursion against a sum over all paths.

use proptest::prelude::*;

use super::*;
use crate::engine::Engine;
use crate::testing::{lattice, seeded};
use crate::{Count, Interrupted, Lattice, Level};

const UNLIMITED: GridCost = GridCost { held: f64::MAX, work: f64::MAX };

fn go_on() -> Result<(), Interrupted> {
    Ok(())
}

/// Every path of positive probability, with that probability.
fn all_paths(law: &Law) -> Vec<(Vec<Level>, f64)> {
    let mut paths = vec![(vec![0], 1.0)];
    for _ in 0..law.lattice().depth() {
        let longer = |(path, probability): (Vec<Level>, f64)| {
            let level = path[path.len() - 1];
            let Chances { up, stay, down } = law.at(level);
            let steps = [(1, up), (0, stay), (-1, down)].into_iter().filter(|step| step.1 > 0.0);
            steps.map(move |(step, p)| ([&path[..], &[level + step]].concat(), probability * p))
        };
        paths = paths.into_iter().flat_map(longer).collect();
    }
    paths
}

fn expect(law: &Law, f: impl Fn(&[Level]) -> f64) -> f64 {
    all_paths(law).iter().map(|(path, probability)| probability * f(path)).sum()
}

prop_compose! {
    fn laws()(
        depth in 0..=7usize,
        floor in -8..=0,
        ceiling in 0..=8,
        odds in prop::collection::vec([0..4u8, 0..4u8, 0..4u8], 15),
    ) -> Law {
        Law::new(lattice(depth, floor, ceiling), |level| {
            let odds = odds[(level + 7) as usize];
            let [up, stay, down] = if odds == [0; 3] { [1.0; 3] } else { odds.map(f64::from) };
            let all = up + stay + down;
            Chances { up: up / all, stay: stay / all, down: down / all }
        })
    }
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs().max(b.abs())
}

proptest! {
    #![proptest_config(seeded(4, 1000))]

    #[test]
    fn maximum_matches_the_engine_and_the_paths(law in laws()) {
        let general = crate::statistics::maximum(&law.model(), None, &mut Engine::new(&mut go_on))?;
        for (found, record) in maximum(&law, &mut go_on)?.unwrap().into_iter().zip(0..) {
            let index = general.values.binary_search(&record.into());
            prop_assert!(close(found, index.map_or(0.0, |index| general.probabilities[index])));
            let right = expect(&law, |path| f64::from(path.iter().max() == Some(&record)));
            prop_assert!(close(found, right));
        }
    }

    #[test]
    fn sums_match_the_paths(
        law in laws(),
        table in prop::collection::vec(-5..=5i64, 15),
        end in prop::option::of(-3..=3),
    ) {
        let tick = |level: Level| table[(level + 7) as usize];
        let mut right = std::collections::BTreeMap::<i64, (f64, u32)>::new();
        for (path, probability) in all_paths(&law) {
            if end.is_none_or(|end| path.last() == Some(&end)) {
                let entry = right.entry(path.into_iter().map(tick).sum()).or_default();
                *entry = (entry.0 + probability, entry.1 + 1);
            }
        }
        // Multiples of 0.1 add up differently in each order.
        let values = Values { at: &|level| tick(level) as f64 * 0.1, exact: false };
        let weighed = sums::<f64>(&law, values, end, &mut go_on)?.unwrap();
        let counted = sums::<Count>(&law, values, end, &mut go_on)?.unwrap();
        let rows = grid_sums(&law, |_, level| tick(level), end, 0.0, &mut go_on)?.states;
        prop_assert_eq!((weighed.len(), counted.len()), (right.len(), right.len()));
        for (index, (sum, (probability, count))) in right.into_iter().enumerate() {
            prop_assert!((weighed[index].sum - sum as f64 * 0.1).abs() < 1e-14);
            prop_assert!(close(weighed[index].weight, probability));
            prop_assert_eq!(&counted[index].weight, &Count::from(count));
            let cell = |row: &Row| row.probabilities.get((sum - row.least) as usize).copied();
            prop_assert!(close(rows.iter().filter_map(cell).sum(), probability));
        }
        let cost = grid_cost(&law, |_, level| tick(level), end, UNLIMITED, &mut go_on)?.unwrap();
        prop_assert!(rows.iter().map(|row| row.probabilities.len() as f64).sum::<f64>() <= cost.held);
    }

    #[test]
    fn tail_matches_the_paths_also_at_a_tie(
        law in laws(),
        table in prop::collection::vec(-5..=5i32, 15),
        threshold in -12..=12,
    ) {
        let tick = |level: Level| table[(level + 7) as usize];
        let values = Values { at: &|level| f64::from(tick(level)) * 0.1, exact: false };
        let sum = |path: &[Level]| path.iter().map(|&level| tick(level)).sum::<i32>();
        let right = expect(&law, |path| f64::from(sum(path) > threshold));
        let threshold = f64::from(threshold) / 10.0;
        prop_assert!(close(tail(&law, values, threshold, &mut go_on)?.unwrap(), right));
    }
}

#[test]
fn hopeless_work_is_refused_and_a_poll_stops_the_rest() {
    let law = |depth| {
        Law::new(Lattice::new(depth).unwrap(), |_| Chances { up: 0.3, stay: 0.4, down: 0.3 })
    };
    let values = Values { at: &|level| f64::from(level * level + level / 2).sin(), exact: false };
    assert_eq!(sums::<f64>(&law(40), values, None, &mut go_on), Ok(None));
    assert_eq!(tail(&law(100), values, 0.0, &mut go_on), Ok(None));
    assert_eq!(maximum(&law(20_000), &mut go_on), Ok(None));
    let stop = &mut || Err(Interrupted);
    assert_eq!(sums::<f64>(&law(9), values, None, stop), Err(Interrupted));
    assert_eq!(tail(&law(9), values, 0.0, stop), Err(Interrupted));
    assert_eq!(maximum(&law(9), stop), Err(Interrupted));
    assert_eq!(grid_cost(&law(9), |_, _| 1, None, UNLIMITED, stop), Err(Interrupted));
    assert_eq!(grid_sums(&law(9), |_, _| 1, None, 0.0, stop), Err(Interrupted));
}

#[test]
fn paths_end_at_a_level_with_no_chance() {
    let chance = |level| if level == 1 { 0.0 } else { 0.25 };
    let chances = |level| Chances { up: chance(level), stay: 0.0, down: chance(level) };
    let law = Law::new(Lattice::new(2).unwrap(), chances);
    let values = Values { at: &|level| level.into(), exact: true };
    let atoms = sums::<f64>(&law, values, None, &mut go_on).unwrap().unwrap();
    let found: Vec<_> = atoms.iter().map(|atom| (atom.sum, atom.weight)).collect();
    assert_eq!(found, [(-3.0, 0.0625), (-1.0, 0.0625)]);
}
