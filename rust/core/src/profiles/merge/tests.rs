//! The merger against a map that is stepped plainly.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::packing::Code;
use super::*;
use crate::testing::seeded;
use crate::{Count, Interrupted};

type Classes = BTreeMap<(Level, Vec<(Level, usize)>), u64>;

const PLENTY: usize = 1 << 30;

fn with_visit(profile: &[(Level, usize)], level: Level) -> Vec<(Level, usize)> {
    let mut visits: BTreeMap<_, _> = profile.iter().copied().collect();
    *visits.entry(level).or_default() += 1;
    visits.into_iter().collect()
}

fn classes_of(layer: &Layer<u64>) -> Classes {
    let ends = layer.ends().iter();
    let classes = ends.flat_map(|(end, classes)| classes.clone().map(move |class| (*end, class)));
    classes.map(|(end, class)| ((end, layer.profile(class)), layer.weights()[class])).collect()
}

/// Compares every view of every layer, and returns the packing that was used.
fn check(
    depth: usize,
    starts: &[(Level, u64)],
    moves: impl Fn(usize, Level) -> Vec<(Level, u64)>,
) -> (Code, usize) {
    let poll = &mut || Ok(());
    let merger = |end, poll: Poll<'_>| {
        let list = |time, level, list: &mut Vec<_>| list.extend(moves(time, level));
        Merger::new(depth, starts, list, end, PLENTY, poll).unwrap()
    };
    let layers = merger(None, poll).all_layers(poll).unwrap();
    let mut expected = Classes::new();
    for &(level, weight) in starts {
        *expected.entry((level, vec![(level, 1)])).or_default() += weight;
    }
    for (time, layer) in layers.iter().enumerate() {
        assert_eq!((layer.len(), &classes_of(layer)), (expected.len(), &expected));
        let (lowest, highest) = (layer.levels()[0], *layer.levels().last().unwrap());
        let mut row = vec![7i16; (highest - lowest + 1) as usize];
        let mut next = Classes::new();
        for ((level, profile), weight) in &expected {
            let class = layer.find(*level, profile.iter().copied()).unwrap();
            assert_eq!(&layer.profile(class), profile);
            assert_eq!(layer.find(*level, with_visit(profile, *level)), None);
            assert_eq!(layer.find(*level, profile[1..].iter().copied()), None);
            layer.write_rows(class..class + 1, lowest, row.len(), &mut row);
            let visited = (lowest..).zip(&row).filter(|(_, visits)| **visits != 0);
            assert!(visited.map(|(level, &visits)| (level, visits as usize)).eq(profile.clone()));
            for (to, factor) in moves(time, *level) {
                let sum = next.entry((to, with_visit(profile, to))).or_default();
                *sum = sum.saturating_add(weight.saturating_mul(factor));
            }
        }
        let Some(after) = layers.get(time + 1) else { break };
        for (level, classes) in layer.ends() {
            for (to, _) in moves(time, *level) {
                let plain = |class| after.find(to, with_visit(&layer.profile(class), to)).unwrap();
                assert!(layer.successors(*level, after, to).eq(classes.clone().map(plain)));
            }
        }
        expected = next;
    }
    let end = layers[depth].ends()[layers[depth].ends().len() / 2].0;
    expected.retain(|(level, _), _| *level == end);
    let last = merger(Some(end), poll).last_layer(poll).unwrap();
    assert_eq!(classes_of(&last), expected);
    let visited = expected.keys().flat_map(|(_, profile)| profile).map(|&(level, _)| level);
    assert!(visited.collect::<std::collections::BTreeSet<_>>().iter().eq(last.levels()));
    (layers[0].packing.code(), layers[0].packing.words())
}

proptest! {
    #![proptest_config(seeded(12, 60))]

    #[test]
    fn layers_are_those_of_a_plain_map(
        depth in 0usize..6,
        jumps in prop::collection::vec(-9..=9, 1..5),
        starts in prop::collection::vec((-3..=3, 1u64..4), 1..4),
        floor in -40..-3,
    ) {
        check(depth, &starts, |time, level| {
            let weight = 1 + (time as u64 + u64::from(level.unsigned_abs())) % 3;
            let usable = if level == 2 { &[0] } else { &jumps[..] };
            usable.iter().map(|jump| ((level + jump).max(floor), weight)).collect()
        });
    }
}

#[test]
fn every_packing_works_past_one_word() {
    let free = |jumps: &'static [Level]| {
        move |_, level| jumps.iter().map(|jump| (level + jump, 1)).collect()
    };
    // One stop at most, so the paths are long and few.
    let hurried = |time: usize, level: Level| {
        (level..=level + 1).filter(|&to| to >= time as Level).map(|to| (to, 1)).collect()
    };
    assert_eq!(check(50, &[(0, 1)], hurried), (Code::Unary, 2));
    assert_eq!(check(100, &[(0, 1)], hurried), (Code::Unary, 4));
    let lingering = |time: usize, level: Level| match time {
        ..3 => free(&[-2, 0, 1, 2])(time, level),
        _ => vec![(level, 1)],
    };
    assert_eq!(check(200, &[(0, 1)], lingering), (Code::Counts { bits: 8 }, 2));
    assert_eq!(check(7, &[(0, 1), (500, 1)], free(&[1, 9, 80])), (Code::Columns { bits: 8 }, 1));
    assert_eq!(check(8, &[(0, 1), (500, 1)], free(&[1, 9, 80])), (Code::Columns { bits: 9 }, 2));
}

fn free_walk<W: Weight>(
    jumps: &[Level],
    depth: usize,
    one: W,
    budget: usize,
    poll: Poll<'_>,
) -> Result<Layer<W>, MergeError> {
    let moves = |_, level, moves: &mut Vec<_>| {
        moves.extend(jumps.iter().map(|jump| (level + jump, one.clone())));
    };
    Merger::new(depth, &[(0, one.clone())], moves, None, budget, poll)?.last_layer(poll)
}

#[test]
fn weights_add_up_to_the_paths() {
    let layer = free_walk(&[-3, -1, 1, 3], 8, Count::ONE, PLENTY, &mut || Ok(())).unwrap();
    assert_eq!(layer.len(), 24238);
    assert_eq!(layer.weights().iter().sum::<Count>(), Count::from(4u32.pow(8)));
}

#[test]
fn a_refusal_comes_early_and_projects_the_size() {
    for depth in [30, 100, 30_000] {
        let mut polls = 0;
        let refusal = free_walk(&[-1, 0, 1], depth, 1.0, PLENTY, &mut || {
            polls += 1;
            Ok(())
        });
        let Err(MergeError::TooLarge { log10_classes, .. }) = refusal else { panic!("merged") };
        // There are about 8 × 2^depth classes.
        let truth = (depth + 3) as f64 * 2f64.log10();
        assert!(polls < 1000 && log10_classes > 9.0, "{polls} polls");
        assert!(depth > 100 || (log10_classes / truth - 1.0).abs() < 0.1, "{log10_classes}");
    }
}

#[test]
fn what_fits_the_budget_is_merged_and_no_more() {
    // Between bounds the growth is polynomial, and a geometric projection would refuse it.
    let moves = |_, level: Level, moves: &mut Vec<_>| {
        moves.extend([-1, 0, 1].map(|jump| ((level + jump).clamp(0, 5), ())));
    };
    let poll = &mut || Ok(());
    let mut merge =
        |budget| Merger::new(30, &[(0, ())], moves, None, budget, poll)?.last_layer(poll);
    let bytes = merge(PLENTY).unwrap().bytes();
    assert!(merge(2 * bytes).is_ok());
    assert!(merge(bytes).unwrap_err().to_string().starts_with("too many classes to merge: about"));
}

#[test]
fn merging_stops_when_asked() {
    let mut polls = 0..15;
    let poll = &mut || polls.next().map(drop).ok_or(Interrupted);
    assert_eq!(free_walk(&[-1, 0, 3], 12, (), PLENTY, poll).unwrap_err(), Interrupted.into());
}

#[test]
fn an_end_out_of_reach_has_no_classes() {
    let poll = &mut || Ok(());
    let moves = |_, level, moves: &mut Vec<_>| moves.push((level + 2, ()));
    let merger = Merger::new(3, &[(0, ())], moves, Some(5), PLENTY, poll).unwrap();
    assert!(merger.levels().is_empty() && merger.last_layer(poll).unwrap().is_empty());
}
