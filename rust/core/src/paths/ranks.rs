//! Ranks in a depth-first search, given how many items lie under each node.
//!
//! `sizes` is asked about the nodes of one path, in order. It answers with the items that follow
//! the steps +1, 0 and -1 from that node.

use super::region::{Node, Region};
use super::sizes::Number;
use crate::Step;

/// The number of items that come before the path `steps`.
#[inline(always)]
pub(super) fn items_before<N: Number>(
    region: &Region,
    mut sizes: impl FnMut(Node) -> [N; 3],
    steps: &[Step],
) -> N {
    let (mut node, mut before) = (Node::ROOT, N::from(0));
    for &step in steps {
        let heading = region.heading(node);
        let [first, flat] = first_two(sizes(node), heading);
        before += &if step != heading { first } else { N::from(0) };
        before += &if step == -heading { flat } else { N::from(0) };
        node = node.after(step);
    }
    before
}

/// The path that holds item `rank`, and the number of its items that come earlier.
#[inline(always)]
pub(super) fn path_at<N: Number>(
    region: &Region,
    mut sizes: impl FnMut(Node) -> [N; 3],
    mut rank: N,
) -> (Vec<Step>, N) {
    let (mut node, mut steps) = (Node::ROOT, vec![0; region.depth]);
    for step in &mut steps {
        let heading = region.heading(node);
        let [first, mut both] = first_two(sizes(node), heading);
        both += &first;
        let (past_first, past_both) = (rank >= first, rank >= both);
        let skipped = if past_first { first } else { N::from(0) };
        rank -= &if past_both { both } else { skipped };
        *step = heading * (1 - Step::from(past_first) - Step::from(past_both));
        node = node.after(*step);
    }
    (steps, rank)
}

#[inline(always)]
fn first_two<N>([up, flat, down]: [N; 3], heading: Step) -> [N; 2] {
    [if heading > 0 { up } else { down }, flat]
}
