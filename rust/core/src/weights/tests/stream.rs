//! The stream of all classes.

use proptest::prelude::*;

use super::{assert_close, ends, laws, probability, stream, uniform_law};
use crate::profiles::{Gray, Visits, Window};
use crate::testing::{lattice, seeded};
use crate::walk::Law;
use crate::weights::Classes;
use crate::{Cpu, Cursor, Level, Order};

fn with_tables(law: &Law, end: Level, most_items: usize) -> Classes {
    Classes::with_tables(law, law.lattice(), end, most_items, &mut || Ok(())).unwrap().unwrap()
}

proptest! {
    #![proptest_config(seeded(1, 96))]

    #[test]
    fn the_stream_agrees_with_single_classes(law in laws(12), most_items in 0..40usize) {
        for end in ends(&law) {
            let classes = with_tables(&law, end, most_items);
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
            let classes = with_tables(&law, end, most_items);
            let (rows, chances) = stream(&classes, Cpu::best(), 0, 1000);
            let rank = start.index(chances.len());
            let rest = (rows[rank * classes.order().width()..].to_vec(), chances[rank..].to_vec());
            assert_eq!(stream(&classes, Cpu::PORTABLE, rank, batch), rest);
            assert!(classes.cursor(&chances.len().into()).is_none());
        }
    }
}

#[test]
fn the_longest_tables_agree_with_none() {
    for (depth, end) in [(21, 0), (23, -5)] {
        let law = uniform_law(depth, -9, 9);
        let [tabled, plain] = [512, 0].map(|most_items| {
            let classes = with_tables(&law, end, most_items);
            stream(&classes, Cpu::best(), 0, 600).1
        });
        assert_eq!(tabled.len(), plain.len());
        tabled.into_iter().zip(plain).for_each(|(found, plain)| assert_close(found, plain, 1e-13));
    }
}

#[test]
fn the_shorter_buffer_limits_a_batch() {
    let law = uniform_law(6, -6, 6);
    let classes = Classes::new(&law, law.lattice(), 0).unwrap();
    let (rows, chances) = stream(&classes, Cpu::best(), 0, 100);
    for (cells, places, expected) in [(6, 9, 0), (7 * 3 + 6, 9, 3), (7 * 9, 2, 2)] {
        let (mut some_rows, mut some_chances) = (vec![0; cells], vec![0.0; places]);
        let mut cursor = classes.cursor(&0u8.into()).unwrap();
        assert_eq!(cursor.write(&mut some_rows, &mut some_chances), expected);
        assert_eq!(some_rows[..7 * expected], rows[..7 * expected]);
        assert_eq!(some_chances[..expected], chances[..expected]);
        assert_eq!(cursor.write(&mut [0i16; 7], &mut some_chances), 1);
        assert_eq!(some_chances[0], chances[expected]);
    }
}

/// Binomial coefficients overflow from 1,030 visits on, and powers underflow sooner.
#[test]
fn deep_and_narrow_walks_add_up_to_1() {
    for (depth, floor, ceiling) in [(3000, 0, 1), (1500, -1, 0), (150, -1, 1), (150, 0, 2)] {
        let law = uniform_law(depth, floor, ceiling);
        let of_end = |end| {
            let classes = Classes::new(&law, law.lattice(), end).unwrap();
            stream(&classes, Cpu::best(), 0, 1000).1.iter().sum::<f64>()
        };
        assert_close(ends(&law).map(of_end).sum(), 1.0, 1e-11);
    }
}

#[test]
fn a_lattice_that_does_not_fit_the_law_has_no_classes() {
    for other in [lattice(2, -1, 1), lattice(2, 0, 2), lattice(3, 0, 1)] {
        assert!(Classes::new(&uniform_law(2, 0, 1), other, 0).is_none());
    }
}
