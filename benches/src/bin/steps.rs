//! Times the steps of each order beside the yardstick, for `benches/cursors.py`.
//!
//! Prints a line for each work: its name, a tab, and its least seconds per item. A wrong answer
//! stops the run. Arguments choose the works whose names contain one of them.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::Instant;

use trilattice::{
    Count, Cpu, Cursor, Error, Jumps, Lattice, Level, Order, WideLattice, paths, profiles,
};
use trilattice_benches::{Tally, TernaryGray, fold_through, step_through};

/// The works take turns, so that noise hits all alike.
const TURNS: usize = 7;

/// Long works are timed in slices of this many items, each with its own least time. Whole, they
/// would take in noise that a short one can slip between.
const SLICE: u64 = 3u64.pow(DIGITS as u32);

/// The yardstick's length.
const DIGITS: u8 = 14;

/// Does some work, checks it, and returns what each slice adds to the seconds per item.
type Work = Box<dyn Fn() -> Vec<f64>>;

fn timed<R>(run: impl FnOnce() -> R) -> (R, f64) {
    let began = Instant::now();
    (run(), began.elapsed().as_secs_f64())
}

fn checked<R: Debug + PartialEq>(items: u64, expected: &R, run: impl FnOnce() -> R) -> Vec<f64> {
    let (answer, seconds) = timed(run);
    assert_eq!(&answer, expected, "wrong answer");
    vec![seconds / items as f64]
}

/// Steps through a slice from each cursor that `cursor_at` gives, until all are `expected`.
fn sliced<C: Cursor>(
    cursor_at: impl Fn(u64) -> C + 'static,
    probe: usize,
    expected: Tally,
) -> Work {
    Box::new(move || {
        let (mut total, mut shares) = (Tally::default(), Vec::new());
        while total.items < expected.items {
            let cursor = cursor_at(total.items);
            let ((tally, _), seconds) = timed(|| step_through(cursor, probe, SLICE));
            total = Tally { items: total.items + tally.items, sum: total.sum + tally.sum };
            shares.push(seconds / expected.items as f64);
        }
        assert_eq!(total, expected, "wrong answer");
        shares
    })
}

fn yardstick() -> Work {
    // The mean of a digit is 1.
    let expected = Tally { items: 9 * SLICE, sum: 9 * SLICE };
    sliced(|_| TernaryGray::new(black_box(DIGITS)), 0, expected)
}

fn steps(order: impl Order + 'static, probe: usize, expected: Tally) -> Work {
    sliced(move |rank| order.cursor(&rank.into()).unwrap(), probe, expected)
}

fn fold(order: impl Order + 'static, probe: usize, expected: Tally) -> Work {
    let run = move || fold_through(order.first().unwrap(), probe);
    Box::new(move || checked(expected.items, &expected, &run))
}

/// Steps through a slice from `rank`, and checks the item that it reaches against `unrank`.
fn stretch(
    order: impl Order<Entry: Debug + PartialEq> + 'static,
    rank: Count,
    probe: usize,
) -> Work {
    let expected = order.unrank(&(&rank + (SLICE - 1))).unwrap();
    Box::new(move || {
        let cursor = order.cursor(&rank).unwrap();
        checked(SLICE, &expected, || black_box(step_through(cursor, probe, SLICE)).1)
    })
}

/// Writes all profiles of depth 30 through one buffer, and checks the last row.
fn rows(order: profiles::Gray, cpu: Cpu) -> Work {
    let last = order.unrank(&(order.count() - 1u8)).unwrap();
    let expected: Vec<i8> = last.iter().map(|&visits| visits as i8).collect();
    Box::new(move || {
        let (mut cursor, mut out) = (order.first().unwrap(), vec![[0i8; 31]; 4096]);
        checked(12_342_849, &expected, || {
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
        let rank = (order.count() - SLICE) / 2u8;
        stretch(order, rank, probe)
    };
    Ok(vec![
        ("profiles step", steps(gray.clone(), 15, expected)),
        ("best rows", rows(gray.clone(), Cpu::best())),
        ("portable rows", rows(gray.clone(), Cpu::PORTABLE)),
        ("profiles fold", fold(gray, 15, expected)),
        ("shift step", steps(profiles::Shift::new(tree, 0), 15, expected)),
        ("profiles far", stretch(profiles::Gray::new(Lattice::new(36)?, 28), Count::ZERO, 4)),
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
        ("lex step", steps(paths::Lex::new(tree, Some(0)), 19, expected)),
        ("flip step", steps(paths::Flip::new(20, Some(0))?, 19, expected)),
        ("paths middle 30", from_share(30, 1)?),
        ("paths middle 2000", from_share(2000, 1)?),
        ("paths first 2000", from_share(2000, 0)?),
    ])
}

/// All paths to end 0. The last step is read, and the paths one step shorter give its sum.
fn wide_paths(
    order: fn(&WideLattice, Option<Level>) -> Result<paths::Wide, Error>,
    depth: usize,
    jumps: &Jumps,
) -> Result<Work, Error> {
    let (shorter, mut expected) = (WideLattice::new(depth - 1, jumps.clone())?, Tally::default());
    for jump in jumps.iter() {
        let paths = u64::try_from(order(&shorter, Some(-jump))?.count()).unwrap();
        expected.items += paths;
        expected.sum += paths * u64::from(jump as u8);
    }
    Ok(steps(order(&WideLattice::new(depth, jumps.clone())?, Some(0))?, depth - 1, expected))
}

/// All profiles of end 0. Level 1 is read, and by symmetry has the sum of level -1.
fn wide_profiles(order: impl Order + 'static) -> Work {
    let centre = order.width() / 2;
    let expected = fold_through(order.first().unwrap(), centre - 1);
    assert_eq!(order.count(), Count::from(expected.items), "wrong answer");
    steps(order, centre + 1, expected)
}

fn wide_works() -> Result<Vec<(&'static str, Work)>, Error> {
    let (five, two) = (Jumps::new(-2..=2)?, Jumps::new([-1, 1])?);
    let pentanomial = profiles::Wide::new(&WideLattice::new(20, five.clone())?, 0)?;
    let gray = profiles::WideGray::new(&WideLattice::new(17, five.clone())?, 0)?;
    Ok(vec![
        ("pentanomial profiles gray", wide_profiles(gray)),
        ("pentanomial gray step", wide_paths(paths::Wide::gray, 13, &five)?),
        ("pentanomial lex step", wide_paths(paths::Wide::lex, 13, &five)?),
        ("binomial gray step", wide_paths(paths::Wide::gray, 28, &two)?),
        ("binomial lex step", wide_paths(paths::Wide::lex, 28, &two)?),
        ("pentanomial shift step", wide_profiles(pentanomial)),
        ("binomial shift step", wide_profiles(profiles::Shift::binomial(Lattice::new(46)?, 0))),
    ])
}

fn main() -> Result<(), Error> {
    let (mut works, chosen) = (profile_works()?, Vec::from_iter(std::env::args().skip(1)));
    works.extend(path_works()?);
    works.extend(wide_works()?);
    works.retain(|(name, _)| chosen.is_empty() || chosen.iter().any(|part| name.contains(part)));
    works.insert(0, ("yardstick", yardstick()));
    let mut best: Vec<Vec<f64>> = works.iter().map(|(_, work)| work()).collect();
    for _ in 1..TURNS {
        for ((_, work), best) in works.iter().zip(&mut best) {
            best.iter_mut().zip(work()).for_each(|(best, share)| *best = best.min(share));
        }
    }
    for ((name, _), shares) in works.iter().zip(best) {
        println!("{name}\t{:e}", shares.iter().sum::<f64>());
    }
    Ok(())
}
