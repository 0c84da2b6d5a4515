//! The tail by halves against a sum over all paths.

use proptest::prelude::*;

use super::SortedMerge;
use super::bands::Bands;
use super::problem::{GrownHalf, TailProblem};
use crate::Interrupted;
use crate::engine::Engine;
use crate::model::testing::{close, models, paths, terms};
use crate::model::{Frame, JumpChances, Model, Terms};
use crate::statistics::total::Total;
use crate::testing::seeded;

proptest! {
    #![proptest_config(seeded(4, 1000))]

    #[test]
    fn the_tail_matches_the_paths_also_at_a_tie(
        (model, whole, end) in (models(0..=5, 9), terms(), prop::option::of(-3..=3)),
        threshold in -12..=12i32,
        turns in prop::collection::vec(0..4usize, 5),
        most_held in 0.0..30.0,
    ) {
        let above = paths(&model, end).into_iter().filter(|x| x.total(&whole, 1.0) > threshold.into());
        let right = above.map(|path| path.chance).sum();
        // Multiples of 0.1 add up differently in each order.
        let (terms, threshold) = (whole.map(|term| term * 0.1), f64::from(threshold) / 10.0);
        let (total, poll, other) = (Total::new(&model, &terms).given(end), &mut || Ok(()), &mut || Ok(()));
        let engine = &mut Engine::new(poll);
        prop_assert!(close(total.tail(threshold, false, engine)?, right));

        // Any cut, any share of swept steps and any number of bands give the same.
        let (problem, merge) = (TailProblem::new(&total, threshold, engine)?, &mut SortedMerge::new(false, other));
        let (mut halves, mut plan) = (GrownHalf::both(&problem, merge)?, [0, 0]);
        for &turn in &turns[..model.depth()] {
            if turn < 2 { halves[turn].advance(&problem, merge)? } else { plan[turn - 2] += 1 }
        }
        let bands = Bands::new(&problem, &halves, plan, engine)?;
        prop_assert!(close(bands.chance_above(most_held, merge)?, right));
    }
}

#[test]
fn a_sweep_never_polls_again_once_it_is_told_to_stop() {
    let chances = JumpChances::new([(-1, 0.3), (0, 0.4), (1, 0.3)]).unwrap();
    let model = Model::constant(Frame::new(6), chances).unwrap();
    let (terms, poll) = (Terms::by_level(model.levels(), f64::from), &mut || Ok(()));
    let (total, engine) = (Total::new(&model, &terms), &mut Engine::new(poll));
    let problem = TailProblem::new(&total, 1.0, engine).unwrap();
    let halves = GrownHalf::both(&problem, &mut SortedMerge::new(true, &mut || Ok(()))).unwrap();
    let bands = Bands::new(&problem, &halves, [3, 3], engine).unwrap();
    for allowed in 0..40 {
        let mut polls = 0;
        let poll = &mut || {
            polls += 1;
            if polls > allowed { Err(Interrupted) } else { Ok(()) }
        };
        assert_eq!(bands.chance_above(1e9, &mut SortedMerge::new(true, poll)), Err(Interrupted));
        assert_eq!(polls, allowed + 1);
    }
}
