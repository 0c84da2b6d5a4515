//! Every question about a total, and the maximum, against a sum over all paths.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::Total;
use crate::engine::Engine;
use crate::model::testing::{Path, close, models, paths, terms};
use crate::model::{Frame, JumpChances, Model, Terms};
use crate::statistics::{Cost, Distribution, least_maximum, level_at, maximum};
use crate::testing::seeded;
use crate::{Count, Cpu, Level};

fn check(found: &Distribution, paths: &[Path], statistic: impl Fn(&Path) -> i64) {
    let mut right = BTreeMap::<_, f64>::new();
    paths.iter().for_each(|path| *right.entry(statistic(path)).or_default() += path.chance);
    assert!(right.keys().eq(&found.values));
    assert!(right.values().zip(&found.probabilities).all(|(&a, &b)| close(a, b)));
    assert_eq!([found.least, found.greatest], [found.values[0], found.values[right.len() - 1]]);
}

/// The end of one of the paths, or none.
fn some_end(model: &Model, pick: Option<prop::sample::Index>) -> Option<Level> {
    pick.map(|pick| pick.get(&paths(model, None)).level(model.depth()))
}

proptest! {
    #![proptest_config(seeded(13, 400))]

    #[test]
    fn levels_and_maxima_match_the_paths(model in models(0..=5, 9), pick in any::<Option<prop::sample::Index>>()) {
        let (end, poll) = (some_end(&model, pick), &mut || Ok(()));
        let (all, engine, time) = (paths(&model, end), &mut Engine::new(poll), model.depth() / 2);
        check(&level_at(&model, time, end, engine)?, &all, |path| path.level(time).into());
        let highest = |path: &Path| path.levels().into_iter().max().unwrap().into();
        check(&maximum(&model, end, engine)?, &all, highest);
        let least = paths(&model, None).iter().map(highest).min();
        prop_assert_eq!(Some(least_maximum(&model, engine)?.into()), least);
    }

    #[test]
    fn real_totals_match_the_paths(
        (model, terms, pick) in (models(0..=5, 9), terms(), any::<Option<prop::sample::Index>>()),
        discount in prop::sample::select(vec![1.0, 0.9, 1.5]),
        aversion in prop::sample::select(vec![-3.0, -0.01, 0.02, 1.0]),
    ) {
        let (end, poll) = (some_end(&model, pick), &mut || Ok(()));
        let (all, engine) = (paths(&model, end), &mut Engine::new(poll));
        let total = Total::new(&model, &terms).discounted(discount).given(end);
        let of = |path: &Path| path.total(&terms, discount);
        let given: f64 = all.iter().map(|path| path.chance).sum();
        let mean = |f: &dyn Fn(f64) -> f64| all.iter().map(|x| x.chance * f(of(x))).sum::<f64>() / given;
        let near = |a: f64, b: f64| (a - b).abs() < 1e-9;
        let (average, std) = (total.mean(engine)?, total.std(engine)?);
        prop_assert!(near(average, mean(&|x| x)) && near(std, mean(&|x| (x - average).powi(2)).sqrt()));
        let equivalent = mean(&|x| (aversion * (x - average)).exp()).ln() / aversion + average;
        prop_assert!(near(total.certainty_equivalent(aversion, engine)?, equivalent));
        prop_assert!(near(total.certainty_equivalent(0.0, engine)?, average));
        for (sign, (found, levels)) in [(1.0, total.greatest(engine)?), (-1.0, total.least(engine)?)] {
            prop_assert!(all.iter().all(|path| sign * (of(path) - found) < 1e-9));
            prop_assert!(all.iter().any(|path| path.levels() == levels && near(of(path), found)));
        }
        let listed = total.listed::<f64>(false, engine)?;
        prop_assert!(near(listed.iter().map(|x| x.weight * x.sum.sin()).sum::<f64>() / given, mean(&f64::sin)));
        let bracket = total.grid(0.37).bracket(Cost::LIMIT, engine)?;
        prop_assert!(bracket.greatest - bracket.least <= 0.3701 * (model.depth() + 1) as f64);
        for atom in listed {
            let over = |shift: f64| -> f64 {
                let pairs = bracket.ticks.values.iter().zip(&bracket.ticks.probabilities);
                pairs.filter(|(x, _)| 0.37 * **x as f64 + shift > atom.sum + 1e-9).map(|x| x.1).sum()
            };
            let right = given * mean(&|x| f64::from(x > atom.sum + 1e-9));
            prop_assert!(over(bracket.least) <= right + 1e-12 && right <= over(bracket.greatest) + 1e-12);
        }
    }

    #[test]
    fn integer_totals_match_the_paths(
        (model, terms, pick) in (models(0..=5, 9), terms(), any::<Option<prop::sample::Index>>()),
        threshold in -12..=12i64,
    ) {
        let (end, poll) = (some_end(&model, pick), &mut || Ok(()));
        let (all, engine) = (paths(&model, end), &mut Engine::new(poll));
        let (total, of) = (Total::new(&model, &terms).given(end), |x: &Path| x.total(&terms, 1.0) as i64);
        check(&total.grid(1.0).distribution(Cost::LIMIT, engine)?, &all, of);
        let right = all.iter().filter(|path| of(path) > threshold).map(|path| path.chance).sum();
        prop_assert!(close(total.grid(1.0).tail(threshold, Cost::LIMIT, engine)?, right));
        let cuts = super::grid_tail::Cuts { threshold, by_level: true };
        prop_assert!(close(total.grid(1.0).tail_by(cuts, engine)?, right));
        let mut counts = BTreeMap::<_, Count>::new();
        all.iter().for_each(|path| *counts.entry(of(path)).or_default() += 1u8);
        prop_assert_eq!(total.counts(2, engine)?, Vec::from_iter(counts));
    }

    #[test]
    fn long_histograms_match_the_lists_on_each_cpu(model in models(20..=45, 8), terms in terms()) {
        let total = Total::new(&model, &terms);
        let [found, portable] = [Cpu::best(), Cpu::PORTABLE].map(|cpu| {
            let poll = &mut || Ok(());
            let (grid, engine) = (total.grid(1.0), &mut Engine::new(poll).on(cpu));
            (grid.distribution(Cost::LIMIT, engine), grid.tail(9, Cost::LIMIT, engine), total.mean(engine))
        });
        prop_assert_eq!(&found, &portable);
        let (sums, listed) = (found.0?, total.listed::<f64>(true, &mut Engine::new(&mut || Ok(())))?);
        prop_assert!(listed.iter().map(|atom| atom.sum as i64).eq(sums.values));
        prop_assert!(listed.iter().zip(sums.probabilities).all(|(atom, x)| close(atom.weight, x)));
        prop_assert!(close(found.1?, listed.iter().filter(|x| x.sum > 9.0).map(|x| x.weight).sum()));
    }
}

#[test]
fn a_mean_by_powers_matches_the_forward_moments() {
    let chances = JumpChances::new([(-1, 0.5), (0, 0.2), (2, 0.3)]).unwrap();
    let model = Model::constant(Frame::new(20_001).with_floor(0).with_ceiling(6), chances).unwrap();
    let (terms, poll) = (Terms::by_level(0..7, |level| f64::from(level).sqrt()), &mut || Ok(()));
    let engine = &mut Engine::new(poll);
    for discount in [1.0, 0.9999] {
        let total = Total::new(&model, &terms).discounted(discount);
        assert!(close(total.mean(engine).unwrap(), total.mean_and_std(engine).unwrap().0));
    }
}
