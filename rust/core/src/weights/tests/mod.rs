//! Each fast way to a weight against a slower one, down to a list of all paths.

mod arithmetic;
mod class;
mod levels;
mod likely;
mod stream;

use proptest::prelude::*;

use super::{Class, Classes};
use crate::profiles::Visits;
use crate::testing::lattice;
use crate::walk::{Chances, Law};
use crate::{Cpu, Interrupted, Level, Order, Poll};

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

fn ends(law: &Law) -> impl Iterator<Item = Level> + use<> {
    law.lattice().floor()..=law.lattice().ceiling()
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

/// How often `work` polls. It must stop at whichever of those polls fails.
fn polls<T>(work: impl Fn(Poll<'_>) -> Result<T, Interrupted>) -> usize {
    let run = |failing: usize| {
        let mut made = 0;
        let result = work(&mut || {
            made += 1;
            if made == failing { Err(Interrupted) } else { Ok(()) }
        });
        (result.is_ok(), made)
    };
    let (_, all) = run(0);
    for failing in (1..=all).step_by(all / 8 + 1) {
        assert_eq!(run(failing), (false, failing));
    }
    all
}

fn uniform_law(depth: usize, floor: Level, ceiling: Level) -> Law {
    Law::new(lattice(depth, floor, ceiling), |_| Chances { up: 0.5, stay: 0.1, down: 0.4 })
}
