//! Times the steps of each order beside the yardstick, for `benches/cursors.py`.
//!
//! Prints a line for each work: its name, a tab, and its least seconds per item. A wrong answer
//! stops the run.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::Instant;

use trilattice::{Count, Cpu, Cursor, Error, Lattice, Order, paths, profiles};
use trilattice_benches::{Tally, TernaryGray, fold_through, step_through};

/// The works take turns, so that noise hits all alike.
const TURNS: usize = 7;

/// The length of a stretch of an order that is too long to finish.
const STRETCH: u64 = 10_000_000;

/// Does some work, checks it, and returns the seconds per item.
type Work = Box<dyn Fn() -> f64>;

fn timed<R: Debug + PartialEq>(items: u64, expected: &R, run: impl FnOnce() -> R) -> f64 {
    let began = Instant::now();
    let answer = run();
    let seconds = began.elapsed().as_secs_f64();
    assert_eq!(&answer, expected, "wrong answer");
    seconds / items as f64
}

fn yardstick() -> Work {
    const DIGITS: u8 = 16;
    // The mean of a digit is 1.
    let expected = Tally { items: 3u64.pow(DIGITS.into()), sum: 3u64.pow(DIGITS.into()) };
    let run = || step_through(TernaryGray::new(black_box(DIGITS)), 0, u64::MAX).0;
    Box::new(move || timed(expected.items, &expected, run))
}

fn steps(order: impl Order + 'static, probe: usize, expected: Tally) -> Work {
    let run = move || step_through(order.first().unwrap(), probe, u64::MAX).0;
    Box::new(move || timed(expected.items, &expected, &run))
}

fn fold(order: impl Order + 'static, probe: usize, expected: Tally) -> Work {
    let run = move || fold_through(order.first().unwrap(), probe);
    Box::new(move || timed(expected.items, &expected, &run))
}

/// Steps from `rank`, and checks the item that it reaches against `unrank`.
fn stretch(
    order: impl Order<Entry: Debug + PartialEq> + 'static,
    rank: Count,
    probe: usize,
) -> Work {
    let expected = order.unrank(&(&rank + (STRETCH - 1))).unwrap();
    Box::new(move || {
        let cursor = order.cursor(&rank).unwrap();
        timed(STRETCH, &expected, || black_box(step_through(cursor, probe, STRETCH)).1)
    })
}

/// Writes all profiles of depth 30 through one buffer, and checks the last row.
fn rows(order: profiles::Gray, cpu: Cpu) -> Work {
    let last = order.unrank(&(order.count() - 1u8)).unwrap();
    let expected: Vec<i8> = last.iter().map(|&visits| visits as i8).collect();
    Box::new(move || {
        let (mut cursor, mut out) = (order.first().unwrap(), vec![[0i8; 31]; 4096]);
        timed(12_342_849, &expected, || {
            loop {
                let rows = cursor.write_rows_on(cpu, black_box(out.as_flattened_mut()));
                if cursor.advance().is_none() {
                    return out[rows - 1].to_vec();
                }
            }
        })
    })
}

/// The entry that is read is level 0.
fn profile_works() -> Result<Vec<(&'static str, Work)>, Error> {
    let (tree, deep) = (Lattice::new(30)?, Lattice::new(2000)?);
    let gray = profiles::Gray::new(tree, 0);
    let expected = fold_through(gray.loopless(&Count::ZERO).unwrap(), 15);
    assert_eq!(expected.items, 12_342_849, "wrong answer");
    let middle = |lattice, probe| {
        let order = profiles::Gray::new(lattice, 0);
        let rank = (order.count() - STRETCH) / 2u8;
        stretch(order, rank, probe)
    };
    Ok(vec![
        ("profiles step", steps(gray.clone(), 15, expected)),
        ("best rows", rows(gray.clone(), Cpu::best())),
        ("portable rows", rows(gray.clone(), Cpu::PORTABLE)),
        ("profiles fold", fold(gray, 15, expected)),
        ("shift step", steps(profiles::Shift::new(tree, 0), 15, expected)),
        ("profiles middle 30", middle(tree, 15)),
        ("profiles middle 2000", middle(deep, 1000)),
    ])
}

/// The entry that is read is the last step.
fn path_works() -> Result<Vec<(&'static str, Work)>, Error> {
    let tree = Lattice::new(20)?;
    // As many paths end with +1 as with -1, which reads as 255.
    let last_rises = u64::try_from(paths::count(Lattice::new(19)?, Some(-1))).unwrap();
    let expected = Tally { items: 377_379_369, sum: 256 * last_rises };
    let from_share = |depth: usize, thirds: u8| {
        let order = paths::Gray::new(Lattice::new(depth)?, Some(0));
        let rank = order.count() * thirds / 3u8;
        Ok::<_, Error>(stretch(order, rank, depth - 1))
    };
    Ok(vec![
        ("paths step", steps(paths::Gray::new(tree, Some(0)), 19, expected)),
        ("paths fold", fold(paths::Gray::new(tree, Some(0)), 19, expected)),
        ("march step", steps(paths::Lex::new(tree, Some(0)), 19, expected)),
        ("flip step", steps(paths::Flip::new(20, Some(0))?, 19, expected)),
        ("paths middle 30", from_share(30, 1)?),
        ("paths middle 2000", from_share(2000, 1)?),
        ("paths first 2000", from_share(2000, 0)?),
    ])
}

fn main() -> Result<(), Error> {
    let mut works = vec![("yardstick", yardstick())];
    works.extend(profile_works()?);
    works.extend(path_works()?);
    let mut best = vec![f64::INFINITY; works.len()];
    for _ in 0..TURNS {
        for ((_, work), best) in works.iter().zip(&mut best) {
            *best = best.min(work());
        }
    }
    works.iter().zip(best).for_each(|((name, _), seconds)| println!("{name}\t{seconds:e}"));
    Ok(())
}
