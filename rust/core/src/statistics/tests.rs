//! Each statistic against every path of random models.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::Level;
use crate::engine::Engine;
use crate::model::testing::{close, models, paths};
use crate::model::{Frame, JumpChances, Model, Runs};

/// Compares the probabilities. Compares the extremes also where some paths underflow.
fn check(
    model: &Model,
    pick: usize,
    method: impl Fn(&Model, Option<Level>, &mut Engine) -> Result<Distribution, Error>,
    of_path: impl Fn(&[Level]) -> i64,
) {
    let all = paths(model, None);
    for end in [None, Some(all[pick % all.len()].level(model.depth()))] {
        let mut law = BTreeMap::<i64, f64>::new();
        for path in paths(model, end) {
            *law.entry(of_path(&path.levels())).or_default() += path.chance;
        }
        let found = method(model, end, &mut Engine::new(&mut || Ok(()))).unwrap();
        assert_eq!(found.values, Vec::from_iter(law.keys().copied()));
        assert!(found.probabilities.iter().zip(law.values()).all(|(a, b)| close(*a, *b)));
        let extremes = (found.values[0], found.values[law.len() - 1]);
        assert_eq!((found.least, found.greatest), extremes);
        if let Ok(found) = method(&lopsided(model), end, &mut Engine::new(&mut || Ok(()))) {
            assert_eq!((found.least, found.greatest), extremes);
        }
    }
}

/// The same paths, of which those with two unlikely jumps underflow.
fn lopsided(model: &Model) -> Model {
    let tilt = |chances: &std::sync::Arc<JumpChances>| {
        let likely = chances.pairs()[chances.pairs().len() / 2].0;
        let pairs =
            chances.iter().map(|(jump, _)| (jump, if jump == likely { 1.0 } else { 1e-200 }));
        JumpChances::new(pairs).unwrap().into()
    };
    Model::new(model.frame(), model.transitions().map(|it| it.map(tilt))).unwrap()
}

fn walks() -> impl Strategy<Value = Model> {
    let free = models(0..=5, 3).prop_map(|model| {
        let frame = Frame::new(model.depth()).with_start(model.start().iter().copied());
        Model::constant(frame, (**model.transitions().get(0).get(0)).clone()).unwrap()
    });
    prop_oneof![models(0..=5, 6), models(5..=6, 2), free]
}

fn sets() -> impl Strategy<Value = LevelSet> {
    let by_level = any::<[bool; 7]>().prop_map(|inside| Runs::from_iter((-3..).zip(inside)));
    prop::collection::vec(by_level, 1..4).prop_map(|sets| (0..).step_by(2).zip(sets).collect())
}

/// The next state, given the state and the next level plus 100.
struct Rule(fn(u32, u32) -> u32);

/// The highest level, a sum, and a hash: their states lie in ever less regular order.
const RULES: [fn(u32, u32) -> u32; 3] =
    [u32::max, |sum, level| sum + level, |hash, level| (hash * hash + level) % 23];

impl Update for Rule {
    fn depends_on_time(&self) -> bool {
        false
    }

    fn next_states(&mut self, _: usize, moves: &[Move]) -> Result<Vec<u32>, Error> {
        Ok(moves.iter().map(|it| self.0(it.state, (it.to + 100) as u32)).collect())
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::with_cases(300) })]

    #[test]
    fn statistics_of_a_set(model in walks(), set in sets(), pick in 0..1000usize) {
        let inside = |path: &[Level]| -> Vec<bool> {
            path.iter().enumerate().map(|(time, &level)| *set.get(time).get(level)).collect()
        };
        check(&model, pick, |model, end, engine| first_passage(model, &set, end, engine), |path| {
            inside(path).iter().take_while(|&&is| !is).count() as i64
        });
        check(&model, pick, |model, end, engine| time_in(model, &set, end, engine), |path| {
            inside(path).iter().filter(|&&is| is).count() as i64
        });
        check(&model, pick, |model, end, engine| longest_run(model, &set, end, engine), |path| {
            inside(path).split(|&is| !is).map(<[bool]>::len).max().unwrap() as i64
        });
    }

    #[test]
    fn statistics_of_the_records(model in walks(), pick in 0..1000usize) {
        let high = |path: &[Level]| i64::from(*path.iter().max().unwrap());
        check(&model, pick, maximum, high);
        check(&model, pick, span, |path| high(path) - i64::from(*path.iter().min().unwrap()));
        check(&model, pick, drawdown, |path| {
            (0..path.len()).map(|time| high(&path[..=time]) - i64::from(path[time])).max().unwrap()
        });
    }

    #[test]
    fn quantiles(model in walks(), rank in 0..7usize, pick in 0..1000usize) {
        check(&model, pick, |model, end, engine| level_quantile(model, rank, end, engine), |path| {
            let mut sorted = path.to_vec();
            sorted.sort_unstable();
            sorted[rank.min(path.len() - 1)].into()
        });
    }

    #[test]
    fn tracked_states(model in walks(), rule in 0..RULES.len(), pick in 0..1000usize) {
        let tracked = |model: &Model, end, engine: &mut Engine| {
            let states = track(model, &mut Rule(RULES[rule]), end, engine)?;
            let (least, greatest) = (states[0].0.into(), states[states.len() - 1].0.into());
            Ok(Distribution::new(states.into_iter().map(|(a, b)| (a.into(), b)), least, greatest))
        };
        check(&model, pick, tracked, |path| {
            path[1..].iter().map(|level| (level + 100) as u32).fold(0, RULES[rule]).into()
        });
    }
}
