//! Walks, and the weights of classes.

use std::ops::RangeInclusive;

use trilattice::walk::{self, Atom, Chances, GridCost, Law, Row, Values};
use trilattice::weights::{self, Class, ClassCursor, Classes, Compensated, Likely, Members};
use trilattice::{Count, Cpu, Interrupted, Lattice, Level, Order, Poll, profiles};

use crate::{assert_near, never};

/// Two steps, each up with chance 1/2.
pub fn law() -> Law {
    Law::new(Lattice::new(2).unwrap(), |_: Level| Chances { up: 0.5, stay: 0.25, down: 0.25 })
}

#[test]
fn laws() {
    let law = law();
    let Chances { up, stay, down } = law.at(0);
    assert_eq!([up, stay, down], [0.5, 0.25, 0.25]);
    assert_eq!(law.arriving(0), [0.5, 0.25, 0.25]);
    let span: RangeInclusive<Level> = law.span(1, Some(2));
    assert_eq!((span, law.lattice().depth()), (1..=1, 2));
}

#[test]
fn sums() -> Result<(), Interrupted> {
    let (law, poll): (_, Poll<'_>) = (law(), &mut never);
    let values = Values { at: &|level| level.into(), exact: true };
    let Values { at, exact } = values;
    assert!(exact && at(2) == 2.0);
    let atoms: Vec<Atom> = walk::sums(&law, values, None, poll)?.unwrap();
    let Atom { sum, noise, weight } = atoms[6];
    assert_eq!((sum, noise, weight), (3.0, 0.0, 0.25));
    assert_eq!(Atom::ZERO, Atom { sum: 0.0, noise: 0.0, weight: 1.0 });
    assert_eq!(walk::sums::<Count>(&law, values, Some(0), poll)?.unwrap().len(), 3);
    assert_eq!(walk::tail(&law, values, 2.5, poll)?, Some(0.25));
    assert_eq!(walk::maximum(&law, poll)?, Some(vec![0.375, 0.375, 0.25]));
    assert_eq!(walk::maximum(&law, &mut || Err(Interrupted)), Err(Interrupted));
    Ok(())
}

#[test]
fn sums_on_a_grid() -> Result<(), Interrupted> {
    let (law, value) = (law(), |_: usize, level: Level| i64::from(level));
    let limit = GridCost { held: 1e9, work: 1e9 };
    let GridCost { held, work } = walk::grid_cost(&law, value, None, limit, &mut never)?.unwrap();
    assert!(1.0 <= held && held <= work);
    // The type of the result has no public name, but its fields and methods are public.
    let layer = walk::grid_sums(&law, value, Some(0), 0.0, &mut never)?;
    let expected = Row { least: -1, probabilities: vec![0.125, 0.0625, 0.125] };
    assert_eq!((layer.lowest, layer.get(0)), (0, Some(&expected)));
    assert_eq!(layer.states, [expected]);
    let next = layer.clone().advance(1..=1, |_, [below, _, _]| Ok(below.clone()))?;
    assert_eq!(next.get(1), layer.get(0));
    assert_ne!(next, layer);
    Ok(())
}

#[test]
fn classes() -> Result<(), Interrupted> {
    let law = law();
    let class = Class::new(-1, &[0, 2, 1], 0).unwrap();
    assert_eq!(class.multiplicity(&mut never)?, Count::ONE);
    assert_near(class.probability(&law, &mut never)?, 0.125, 1e-15);
    let members: Members = class.members();
    assert_eq!(members.collect::<Vec<_>>(), [[0, 1, 0]]);

    let classes = Classes::new(&law, law.lattice(), 0).unwrap();
    let order: &profiles::Gray = classes.order();
    assert_eq!(order.width(), 3);
    let (mut rows, mut chances) = ([0i8; 9], [0.0; 3]);
    let cursor: ClassCursor = classes.cursor(&Count::ZERO).unwrap();
    assert_eq!(cursor.clone().write::<i8>(&mut rows, &mut chances), 3);
    assert_eq!(cursor.clone().write_on::<i8>(Cpu::PORTABLE, &mut rows, &mut chances), 3);
    assert_eq!(rows, [0, 2, 1, 0, 3, 0, 1, 2, 0]);
    let (total, Compensated { sum, error }) =
        weights::weighted_sum(Cpu::best(), &[1.0, 0.0, 1.0], &chances, 2.0);
    assert_near(total.sum + total.error, 0.5, 1e-15);
    assert_near(sum + error, 0.625, 1e-15);

    let mut likely = Likely::new(&law, law.lattice(), 0, &mut never)?.unwrap();
    likely.lower_threshold(1e-9);
    assert_eq!(likely.write::<i8>(&mut rows, &mut chances, &mut never)?, 3);
    Ok(())
}
