//! One class at a time.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::{assert_close, ends, laws, polls, probability, uniform_law};
use crate::profiles::{Gray, Visits};
use crate::testing::{lattice, seeded};
use crate::walk::{Chances, Law};
use crate::weights::Class;
use crate::{Count, Cursor, Level, Order, paths};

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

proptest! {
    #![proptest_config(seeded(1, 96))]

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
}

#[test]
fn multiplicities_add_up_to_the_paths_on_both_sides_of_a_word() {
    for (depth, floor, ceiling, end) in [(39, -1, 2, 1), (40, -2, 1, -1), (90, -1, 1, 0)] {
        let band = lattice(depth, floor, ceiling);
        let total = Gray::new(band, end).first().unwrap().fold(Count::ZERO, |total, profile| {
            total + Class::new(floor, profile, end).unwrap().multiplicity(&mut || Ok(())).unwrap()
        });
        assert_eq!(total, paths::count(band, Some(end)));
    }
}

#[test]
fn a_profile_that_no_path_has_is_no_class() {
    let cases: [(Level, &[Visits], Level); 8] = [
        (0, &[], 0),
        (0, &[0, 0], 0),
        (0, &[1, 1], 0),
        (0, &[2, 0, 1], 0),
        (0, &[2, 1], 2),
        (1, &[3], 1),
        (0, &[30_002], 0),
        (Level::MAX, &[0, 1], 0),
    ];
    for (lowest, profile, end) in cases {
        assert_eq!(Class::new(lowest, profile, end), None);
    }
}

#[test]
fn a_class_outside_the_law_has_no_chance() {
    let law = Law::new(lattice(2, 0, 1), |_| Chances { up: 0.5, stay: 0.0, down: 0.5 });
    assert_close(probability(&law, 0, &[2, 1], 0), 0.25, 1e-15);
    assert_eq!(probability(&law, -1, &[1, 2], 0), 0.0);
    assert_eq!(probability(&law, 0, &[1, 1, 1], 2), 0.0);
    assert_eq!(probability(&law, 0, &[3, 1], 0), 0.0);
}

#[test]
fn a_large_class_can_be_interrupted() {
    let class = Class::new(-1, &[30, 41, 30], 0).unwrap();
    assert!(polls(|poll| class.multiplicity(poll)) > 100);
    assert_eq!(polls(|poll| class.probability(&uniform_law(100, -1, 1), poll)), 3);
}
