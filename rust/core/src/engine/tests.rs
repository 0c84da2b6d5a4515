//! Each layer against a plain recursion, on each instruction set.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use super::*;
use crate::model::testing::{close, models, paths};
use crate::model::{Frame, JumpChances, Model};
use crate::testing::seeded;
use crate::{Cpu, Interrupted, Level};

/// Runs `work` on both instruction sets, which must agree to the bit.
fn on_each_cpu<T: PartialEq + std::fmt::Debug>(work: impl Fn(&mut Engine) -> T) -> T {
    let on = |cpu| work(&mut Engine::new(&mut || Ok(())).on(cpu));
    let best = on(Cpu::best());
    assert_eq!(best, on(Cpu::PORTABLE));
    best
}

fn plain_mass(model: &Model) -> BTreeMap<Level, f64> {
    (0..model.depth()).fold(model.start().iter().copied().collect(), |before, time| {
        let mut after = BTreeMap::new();
        for (level, mass) in before {
            for edge in model.departures(time, level) {
                *after.entry(edge.to).or_default() += mass * edge.chance;
            }
        }
        after
    })
}

fn payoff(level: Level) -> f64 {
    2.0 + f64::from(level).sin()
}

fn check_layers(model: &Model) {
    let (right, depth) = (plain_mass(model), model.depth());
    let (mass, reached, mean) = on_each_cpu(|engine| {
        let mass = Mass::at(model, depth, engine).unwrap()[model.levels()].to_vec();
        let mut values = Values::new(model, payoff);
        engine.backward(model.transitions(), 0..depth, &mut values, |_, _| Ok(())).unwrap();
        let mean: f64 = model.start().iter().map(|&(level, chance)| chance * values[level]).sum();
        (mass, Vec::from_iter(Reach::at(model, depth, engine).unwrap().levels()), mean)
    });
    for (level, found) in model.levels().zip(mass) {
        let right = right.get(&level).copied().unwrap_or(0.0);
        assert!(close(found, right) || found.max(right) < 1e-280, "{level}: {found} {right}");
    }
    assert!(right.keys().eq(&reached));
    assert!(close(mean, right.iter().map(|(&level, mass)| mass * payoff(level)).sum()));
}

proptest! {
    #![proptest_config(seeded(13, 150))]

    #[test]
    fn wide_layers_match_a_plain_recursion(model in models(0..=40, 90)) {
        check_layers(&model);
    }

    #[test]
    fn powers_and_cycles_match_a_plain_recursion(model in models(300..=900, 3)) {
        check_layers(&model);
    }

    #[test]
    fn a_mirrored_model_has_the_mirrored_mass(model in models(0..=6, 9)) {
        let (mass, mirrored) = (plain_mass(&model), plain_mass(&model.mirrored()));
        prop_assert_eq!(mass.len(), mirrored.len());
        prop_assert!(mass.iter().all(|(level, &mass)| close(mass, mirrored[&-level])));
    }

    #[test]
    fn the_visited_levels_are_those_of_the_paths(model in models(0..=5, 9), end in -3..=3) {
        let of_paths = |end| BTreeSet::from_iter(paths(&model, end).iter().flat_map(|x| x.levels()));
        let found = |end| on_each_cpu(|it| Visited::new(&model, end).levels_by(model.depth(), it));
        prop_assert!(of_paths(None).iter().eq(&found(None)?));
        let to_end = BTreeSet::from_iter(found(Some(end))?);
        prop_assert!(to_end.is_superset(&of_paths(Some(end))) && to_end.is_subset(&of_paths(None)));
    }

    #[test]
    fn a_wavefront_equals_as_many_layers(steps in 0..5usize, under in 0..3, over in 0..3) {
        let source = Layer::new(-2..=1, |level| i64::from(level * level + 1));
        let step = |level: Level, old: &dyn Fn(Level) -> Option<i64>| -> i64 {
            (level - under..=level + over).zip(1..).map(|(x, n)| n * old(x).unwrap_or(0)).sum()
        };
        let plain = (0..steps).fold(source.clone(), |layer, _| {
            Layer::new(-20..=20, |level| step(level, &|x| layer.get(x).copied()))
        });
        let mut front = Wavefront::new(source, steps, (under, over));
        for level in -12..=12 {
            let found = front.take(level, |_, at, old| Ok::<_, ()>(step(at, &|x| old.get(x).copied())));
            prop_assert_eq!(found, Ok(plain.get(level).copied().unwrap_or(0)));
        }
    }
}

fn lazy(depth: usize, jumps: std::ops::RangeInclusive<Level>) -> Model {
    let chance = 1.0 / jumps.clone().count() as f64;
    let frame = Frame::new(depth).with_floor(-300).with_ceiling(300);
    Model::constant(frame, JumpChances::new(jumps.map(|jump| (jump, chance))).unwrap()).unwrap()
}

#[test]
fn many_jumps_match_a_plain_recursion() {
    check_layers(&lazy(25, -19..=20));
}

#[test]
fn a_replay_hands_over_every_backward_layer_in_order() {
    let (model, mut expected, mut seen) = (lazy(1000, -1..=1), Vec::new(), 0);
    let (last, levels) = (Layer::over(model.levels(), i64::from), |time| model.span(time, None));
    let state = |at: Neighbours<i64>, _: &mut Engine| {
        Ok::<_, Interrupted>(at.departures().map(|(_, later)| later).sum::<i64>() % 1009 + 1)
    };
    let poll = &mut || Ok(());
    let mut engine = Engine::new(poll);
    expected.push(last.clone());
    let keep = |_, layer: &mut Layer<i64>| {
        expected.push(layer.clone());
        Ok(())
    };
    engine.roll_back(&model, 0..1000, last.clone(), levels, state, keep).unwrap();
    expected.reverse();
    let replayed = engine.replay(&model, last, levels, state, |times, layers, _| {
        assert!(times.start == seen && times.len() < 1000);
        assert_eq!(layers, &expected[times.start..=times.end]);
        seen = times.end;
        Ok(())
    });
    assert_eq!((replayed, seen), (Ok(()), 1000));
}

#[test]
fn a_long_pass_reports_its_progress_and_stops_when_told() {
    let (model, progress, mut shares) = (lazy(5000, -1..=1), std::cell::Cell::new(0.0), Vec::new());
    let poll = &mut || {
        shares.push(progress.get());
        if progress.get() < 0.5 { Ok(()) } else { Err(Interrupted) }
    };
    let stopped = Mass::at(&model, 5000, &mut Engine::new(poll).reporting_to(&progress));
    assert!(stopped.is_err() && shares.is_sorted() && shares.len() > 10);
    assert!(shares[shares.len() - 1] < 0.55);
}
