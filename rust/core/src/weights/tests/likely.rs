//! The search for likely classes.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::{assert_close, ends, laws, polls, stream, uniform_law};
use crate::profiles::Window;
use crate::testing::{lattice, seeded};
use crate::weights::{Classes, Likely};
use crate::{Cpu, Order};

proptest! {
    #![proptest_config(seeded(1, 96))]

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
                    assert!(chance[0] > 0.0);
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
}

#[test]
fn a_class_exactly_at_the_threshold_is_found_in_that_pass_alone() {
    let (law, poll) = (uniform_law(1, -1, 1), &mut || Ok(()));
    let mut search = Likely::new(&law, law.lattice(), 1, poll).unwrap().unwrap();
    for (threshold, found) in [(0.5f64.next_up(), 0), (0.5, 1), (0.25, 0)] {
        search.lower_threshold(threshold);
        assert_eq!(search.write(&mut [0i8; 4], &mut [0.0; 2], poll), Ok(found));
    }
}

#[test]
fn tables_and_searches_can_be_interrupted() {
    // Five levels each have a series of 600 terms, and the lowest three need five products.
    let deep = uniform_law(600, -3, 1);
    assert_eq!(polls(|poll| Likely::new(&deep, deep.lattice(), -1, poll)), 3 * (5 + 5));

    let law = uniform_law(12, -12, 12);
    let mut search = Likely::new(&law, law.lattice(), 0, &mut || Ok(())).unwrap().unwrap();
    search.lower_threshold(0.0);
    let classes = 1000;
    let pass = |poll: crate::Poll<'_>| {
        search.clone().write(&mut vec![0i8; 13 * classes], &mut vec![0.0; classes], poll)
    };
    assert!((classes / 32..classes).contains(&polls(pass)));
}
