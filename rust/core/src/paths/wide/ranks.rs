//! Ranks in a search over any jumps: at each node, the paths under the jumps tried before count.

use super::any_jumps::AnyJumps;
use super::table::Table;
use crate::paths::ranks::sizes::Number;
use crate::paths::search::region::{Node, Region};
use crate::{Count, Interrupted, Jump, Poll};

/// A table keeps every row if they take no more than this, and else one in up to [`MAX_STRIDE`].
const TABLE_BYTES: f64 = 32e6;
const MAX_STRIDE: usize = 64;

/// The quickest source of the number of paths under each node.
#[derive(Clone, Debug)]
pub(super) enum Ranks {
    /// With no bounds and a free end, a rank is a numeral with a digit for each step.
    Digits,
    Small(Table<u128>),
    Big(Table<Count>),
}

impl Region<AnyJumps> {
    fn jumps(&self) -> &[Jump] {
        self.tree.nodes.jumps().as_slice()
    }

    /// Whether every word of jumps is a path.
    pub(super) fn is_free(&self) -> bool {
        self.end.is_none() && !self.is_bounded
    }

    /// No number of paths has more bits.
    pub(super) fn bits(&self) -> f64 {
        self.depth as f64 * (self.jumps().len() as f64).log2() + 1.0
    }

    /// The memory of a table that keeps every row.
    fn whole_table_bytes(&self) -> f64 {
        let each = if self.bits() < 128.0 { 16.0 } else { 40.0 + self.bits() / 16.0 };
        self.tree.nodes.count() as f64 * each
    }

    fn stride(&self) -> usize {
        ((self.whole_table_bytes() / TABLE_BYTES).ceil() as usize).clamp(1, MAX_STRIDE)
    }

    /// The memory of the rows that are kept, and of two more that are being worked on.
    pub(super) fn table_bytes(&self) -> usize {
        let share = 1.0 / self.stride() as f64 + 4.0 / (self.depth + 1) as f64;
        (self.whole_table_bytes() * share) as usize
    }

    /// Which jump, from the lowest, `node` tries after `tried` others; and the reverse.
    fn place(&self, node: Node, tried: usize) -> usize {
        if self.heading(node) > 0 { self.jumps().len() - 1 - tried } else { tried }
    }

    /// The number of jumps that `node` tries before `step`.
    fn tried_before(&self, node: Node, step: Jump) -> usize {
        self.place(node, self.jumps().partition_point(|&jump| jump < step))
    }
}

impl Ranks {
    pub fn new(region: &Region<AnyJumps>, poll: Poll<'_>) -> Result<Self, Interrupted> {
        let (nodes, depth) = (&region.tree.nodes, region.depth);
        let stride = region.stride();
        Ok(if region.is_free() {
            Self::Digits
        } else if region.bits() < 128.0 {
            Self::Small(Table::new(nodes, depth, stride, poll)?)
        } else {
            Self::Big(Table::new(nodes, depth, stride, poll)?)
        })
    }

    /// The rank of a path of the region.
    pub fn rank(&self, region: &Region<AnyJumps>, steps: &[Jump]) -> Count {
        match self {
            Self::Digits => {
                let (mut node, mut rank) = (Node::ROOT, Count::ZERO);
                for &step in steps {
                    rank = rank * region.jumps().len() + region.tried_before(node, step);
                    node = node.after(step);
                }
                rank
            }
            Self::Small(table) => rank_by(table, region, steps).into(),
            Self::Big(table) => rank_by(table, region, steps),
        }
    }

    pub fn unrank(&self, region: &Region<AnyJumps>, rank: &Count) -> Option<Vec<Jump>> {
        match self {
            Self::Digits => {
                let (mut rest, base, mut node) = (rank.clone(), region.jumps().len(), Node::ROOT);
                let mut digits = vec![0; region.depth];
                for digit in digits.iter_mut().rev() {
                    *digit = &rest % base;
                    rest /= base;
                }
                let take = |digit| {
                    let step = region.jumps()[region.place(node, digit)];
                    node = node.after(step);
                    step
                };
                rest.is_zero().then(|| digits.into_iter().map(take).collect())
            }
            Self::Small(table) => unrank_by(table, region, rank.try_into().ok()?),
            Self::Big(table) => unrank_by(table, region, rank.clone()),
        }
    }
}

fn rank_by<N: Number>(table: &Table<N>, region: &Region<AnyJumps>, steps: &[Jump]) -> N {
    let (mut node, mut height, mut rank) = (Node::ROOT, 0, N::from(0));
    let mut children = table.reader(&region.tree.nodes);
    for &step in steps {
        let (row, taken) = (children(node.index, height), region.tried_before(node, step));
        let child = |tried| height + table.rises[region.place(node, tried)];
        (0..taken).filter_map(|tried| row.get(child(tried))).for_each(|size| rank += size);
        (height, node) = (child(taken), node.after(step));
    }
    rank
}

fn unrank_by<N: Number>(
    table: &Table<N>,
    region: &Region<AnyJumps>,
    mut rank: N,
) -> Option<Vec<Jump>> {
    if rank >= table.total {
        return None;
    }
    let (mut node, mut height, mut steps) = (Node::ROOT, 0, vec![0; region.depth]);
    let mut children = table.reader(&region.tree.nodes);
    for step in &mut steps {
        let row = children(node.index, height);
        let holds_rank = |&place: &usize| {
            row.get(height + table.rises[place]).is_some_and(|size| {
                let holds = rank < *size;
                if !holds {
                    rank -= size;
                }
                holds
            })
        };
        let place =
            (0..table.rises.len()).map(|tried| region.place(node, tried)).find(holds_rank)?;
        *step = region.jumps()[place];
        (height, node) = (height + table.rises[place], node.after(*step));
    }
    Some(steps)
}
