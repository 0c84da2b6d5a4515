//! The orders of paths by their definitions. Nothing here is shared with the crate.

use trilattice::{Lattice, Level, Step};

use crate::testing::lattice;

pub fn levels<S: Copy + Into<i64>>(start: i64, steps: &[S]) -> Vec<i64> {
    let mut levels = vec![start];
    steps.iter().for_each(|&step| levels.push(levels[levels.len() - 1] + step.into()));
    levels
}

/// The paths of a lattice, from the highest to the lowest.
pub fn lex(lattice: Lattice, end: Option<Level>) -> Vec<Vec<Step>> {
    let mut paths = vec![(vec![], 0)];
    for left in (0..lattice.depth() as i64).rev() {
        let longer = paths.iter().flat_map(|(steps, level): &(Vec<Step>, Level)| {
            [1, 0, -1].map(|step| ([&steps[..], &[step]].concat(), level + Level::from(step)))
        });
        let can_finish = |level: Level| {
            (lattice.floor()..=lattice.ceiling()).contains(&level)
                && end.is_none_or(|end| (i64::from(end) - i64::from(level)).abs() <= left)
        };
        paths = longer.filter(|&(_, level)| can_finish(level)).collect();
    }
    paths.retain(|&(_, level)| end.is_none_or(|end| end == level));
    paths.into_iter().map(|(steps, _)| steps).collect()
}

/// The digits of a word's rank in the whole reflected ternary code.
pub fn gray_key(steps: &[Step]) -> Vec<Step> {
    let mut direction = 1;
    let digit = |&step: &Step| {
        direction *= if step == 0 { -1 } else { 1 };
        1 - step * direction
    };
    steps.iter().map(digit).collect()
}

pub fn gray(lattice: Lattice, end: Option<Level>) -> Vec<Vec<Step>> {
    let mut paths = lex(lattice, end);
    paths.sort_by_cached_key(|steps| gray_key(steps));
    paths
}

/// Each excursion doubles the list: what there is, then the same backwards with it mirrored.
pub fn family(steps: &[Step]) -> Vec<Vec<Step>> {
    let levels = levels(0, steps);
    let zeros: Vec<usize> = (0..levels.len()).filter(|&index| levels[index] == 0).collect();
    let excursions = zeros.windows(2).rev().map(|pair| pair[0]..pair[1]).filter(|it| it.len() > 1);
    let (short, long): (Vec<_>, Vec<_>) = excursions.partition(|it| it.len() <= 32);
    let mut list = vec![steps.to_vec()];
    for excursion in short.into_iter().chain(long) {
        for mut path in list.clone().into_iter().rev() {
            path[excursion.clone()].iter_mut().for_each(|step| *step *= -1);
            list.push(path);
        }
    }
    list
}

pub fn flip(depth: usize, end: Option<Level>) -> Vec<Vec<Step>> {
    let reach = depth as Level;
    let Some(end) = end else {
        return (-reach..=reach).rev().flat_map(|end| flip(depth, Some(end))).collect();
    };
    let one_sided = lex(lattice(depth, 0, reach), Some(end.saturating_abs()));
    let mut paths: Vec<_> = one_sided.iter().flat_map(|steps| family(steps)).collect();
    if end < 0 {
        paths.iter_mut().flatten().for_each(|step| *step *= -1);
    }
    paths
}
