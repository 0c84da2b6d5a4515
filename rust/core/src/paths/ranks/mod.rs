//! Ranks in a depth-first search, given how many items lie under each node.
//!
//! `sizes` is asked about the nodes of one path, in order. It answers with the items that follow
//! the steps +1, 0 and -1 from that node.

pub(super) mod sizes;
pub(super) mod table;
pub(super) mod trinomials;

use std::hint::select_unpredictable;

use self::sizes::Number;
use crate::Step;
use crate::paths::search::region::{Node, Region};

/// The number of items that come before the path `steps`.
#[inline(always)]
pub(crate) fn items_before<N: Number>(
    region: &Region,
    mut sizes: impl FnMut(Node) -> [N; 3],
    steps: &[Step],
) -> N {
    let (mut node, mut before) = (Node::ROOT, N::from(0));
    for &step in steps {
        let heading = region.heading(node);
        let [first, flat] = first_two(sizes(node), heading);
        before += &select_unpredictable(step != heading, first, N::from(0));
        before += &select_unpredictable(step == -heading, flat, N::from(0));
        node = node.after(step);
    }
    before
}

/// The path that holds item `rank`, if there is one, and the number of its items that come earlier.
#[inline(always)]
pub(crate) fn path_at<N: Number>(
    region: &Region,
    mut sizes: impl FnMut(Node) -> [N; 3],
    mut rank: N,
) -> Option<(Vec<Step>, N)> {
    let (mut node, mut steps) = (Node::ROOT, vec![0; region.depth]);
    for step in &mut steps {
        let (heading, sizes) = (region.heading(node), sizes(node));
        if node.index == 0 {
            let mut total = N::from(0);
            sizes.iter().for_each(|size| total += size);
            if rank >= total {
                return None;
            }
        }
        let [first, mut both] = first_two(sizes, heading);
        both += &first;
        let (past_first, past_both) = (rank >= first, rank >= both);
        let skipped = select_unpredictable(past_first, first, N::from(0));
        rank -= &select_unpredictable(past_both, both, skipped);
        *step = heading * (1 - Step::from(past_first) - Step::from(past_both));
        node = node.after(*step);
    }
    (region.depth > 0 || rank == N::from(0)).then_some((steps, rank))
}

#[inline(always)]
fn first_two<N>([up, flat, down]: [N; 3], heading: Step) -> [N; 2] {
    [select_unpredictable(heading > 0, up, down), flat]
}
