//! Lattices, orders, cursors and CSV.

use std::ops::Range;

use trilattice::paths::FlipChange;
use trilattice::profiles::{Transfer, Visits, Window};
use trilattice::*;

/// The items, through every method of `Order` and `Cursor`.
pub fn listed<O: Order>(order: &O) -> Vec<Vec<i64>> {
    let wide = |item: &[O::Entry]| item.iter().map(|&entry| entry.into()).collect::<Vec<i64>>();
    let mut items = vec![];
    order.first().unwrap().for_each(|item| items.push(wide(item)));
    assert_eq!(order.count(), Count::from(order.first().unwrap().fold(0usize, |n, _| n + 1)));
    let mut rows = vec![0i64; items.len() * order.width()];
    assert_eq!(order.first().unwrap().write_rows::<i64>(&mut rows), items.len());
    assert_eq!(rows, items.concat());
    let second: Vec<O::Entry> = order.unrank(&Count::ONE).unwrap();
    assert!(order.contains(&second));
    assert_eq!(order.rank(&second), Some(dashu_int::UBig::ONE));
    assert_eq!(wide(order.cursor(&Count::ONE).unwrap().item()), items[1]);
    let mut cursor = order.cursor_on(&second).unwrap();
    assert_eq!(cursor.advance().is_some(), items.len() > 2);
    items
}

#[test]
fn lattices_and_errors() -> Result<(), Error> {
    let free = Lattice::new(4)?;
    let lattice = free.with_floor(-1)?.with_ceiling(2)?;
    let sides: (usize, i32, Level) = (lattice.depth(), lattice.floor(), lattice.ceiling());
    assert_eq!(sides, (4, -1, 2));
    assert!(lattice.is_bounded() && lattice.reaches(2) && !lattice.mirrored().reaches(2));
    assert!(Lattice::new(30_000).is_ok());
    assert_eq!(Lattice::new(MAX_DEPTH + 1), Err(Error::TooDeep(MAX_DEPTH + 1)));
    assert_eq!(free.with_floor(1), Err(Error::FloorAboveStart(1)));
    assert_eq!(free.with_ceiling(-1), Err(Error::CeilingBelowStart(-1)));
    assert_eq!(flips::Gray::new(&[0, 2]).err(), Some(Error::NotAStep(1)));
    Ok(())
}

#[test]
fn paths_and_flips() -> Result<(), Error> {
    let lattice = Lattice::new(2)?;
    assert_eq!(paths::count(lattice, Some(0)), 3u8.into());
    assert_eq!(listed(&paths::Lex::new(lattice, Some(0))), [[1, -1], [0, 0], [-1, 1]]);
    assert_eq!(listed(&paths::Gray::new(lattice, None)).len(), 9);
    assert_eq!(listed(&paths::Flip::new(2, None)?).len(), 9);

    let mut cursor = paths::Lex::new(lattice, Some(0)).first().unwrap();
    let change = cursor.advance().unwrap();
    assert_eq!((change.first(), change.last()), (0usize, 1usize));
    let steps: Vec<(usize, i8)> = cursor.changed_steps(change).collect();
    assert_eq!(steps, [(0, 0), (1, 0)]);

    let family = flips::Gray::new(&[1, -1])?;
    assert_eq!(listed(&family), [[1, -1], [-1, 1]]);
    let flips::Change { first, last } = family.first().unwrap().advance().unwrap();
    let mut cursor = paths::Flip::new(2, Some(0))?.first().unwrap();
    let mirrored = std::iter::from_fn(|| cursor.advance()).filter_map(|change| match change {
        FlipChange::Mirrored(change) => Some(change),
        FlipChange::NewFamily => None,
    });
    assert_eq!(mirrored.collect::<Vec<_>>(), [flips::Change { first, last }]);
    Ok(())
}

#[test]
fn profiles() -> Result<(), Error> {
    let lattice = Lattice::new(4)?;
    let gray = profiles::Gray::new(lattice, 0);
    let items = listed(&gray);
    assert_eq!(items[0], [0, 0, 2, 2, 1]);
    assert_eq!(listed(&profiles::Shift::new(lattice, 0)).len(), 10);
    assert_eq!(profiles::count(lattice, Some(0)), 10u8.into());

    let mut cursor: profiles::LooplessCursor = gray.loopless(&Count::ZERO).unwrap();
    let Transfer { from, to } = cursor.advance().unwrap();
    assert_eq!(gray.first().unwrap().advance(), Some(Transfer { from, to }));
    assert_eq!(items[1][usize::from(to)], items[0][usize::from(to)] + 1);
    assert_eq!((size_of::<Transfer>(), align_of::<Transfer>()), (4, 4));
    for cpu in [Cpu::PORTABLE, Cpu::best()] {
        assert_eq!(gray.first().unwrap().write_rows_on::<i8>(cpu, &mut [0; 50]), 10);
    }

    let (window, profile): (_, [Visits; 5]) =
        (Window::new(lattice, 0).unwrap(), [0u16, 0, 2, 2, 1]);
    let shape: (Range<Level>, usize) = (window.levels(), window.width());
    assert_eq!(shape, (-2..3, 5));
    assert!(window.contains(&profile));
    assert_eq!(window.representative(&profile), Some(vec![1 as Step, 1, -1, -1]));
    Ok(())
}

#[test]
fn csv() {
    let mut text = csv::Text::default();
    text.push_row::<i8>(&[1, -2]);
    text.push_row_and::<i64>(&[3], "x");
    assert_eq!(text.as_bytes(), b"1,-2\n3,x\n");
    text.clear();
    assert!(text.as_bytes().is_empty());
}
