//! The number of paths from each node to the end, by adding up backward from the end.

use std::borrow::Cow;

use crate::paths::ranks::sizes::Number;
use crate::tree::nodes::{Height, Interval, Nodes, intersection, rise};
use crate::{Interrupted, Poll};

/// The additions between two polls.
const POLLED_ADDITIONS: usize = 1 << 12;

/// The paths from the nodes of one time: for each interval, its lowest height and their numbers.
#[derive(Clone, Debug)]
pub(super) struct Row<N>(Vec<(Height, Vec<N>)>);

impl<N: Number> Row<N> {
    fn filled(intervals: &[Interval], size: u8) -> Self {
        let sizes = |&(low, high): &Interval| (low, vec![N::from(size); (high - low + 1) as usize]);
        Self(intervals.iter().map(sizes).collect())
    }

    /// The intervals that reach `height` or lie above it.
    fn from(&self, height: Height) -> &[(Height, Vec<N>)] {
        &self.0[self.0.partition_point(|(low, sizes)| low + sizes.len() as Height <= height)..]
    }

    /// The paths from `height`, if it is a node.
    pub fn get(&self, height: Height) -> Option<&N> {
        let (low, sizes) = self.from(height).first()?;
        sizes.get(usize::try_from(height - low).ok()?)
    }

    /// The row of `intervals`, one step earlier.
    fn earlier(
        &self,
        intervals: &[Interval],
        rises: &[Height],
        poll: Poll<'_>,
    ) -> Result<Self, Interrupted> {
        let (mut row, mut additions) = (Self::filled(intervals, 0), 0);
        for (low, sizes) in &mut row.0 {
            for rise in rises {
                let (first, past) = (*low + rise, *low + rise + sizes.len() as Height);
                for (next, children) in self.from(first).iter().take_while(|it| it.0 < past) {
                    let children = &children[(first - next).max(0) as usize..];
                    let parents = &mut sizes[(next - first).max(0) as usize..];
                    parents.iter_mut().zip(children).for_each(|(size, child)| *size += child);
                }
                additions += sizes.len();
                if additions >= POLLED_ADDITIONS {
                    additions = 0;
                    poll()?;
                }
            }
        }
        Ok(row)
    }
}

/// One row in `stride`, counted from the end. The others are worked out when they are needed.
#[derive(Clone, Debug)]
pub(super) struct Table<N> {
    depth: usize,
    stride: usize,
    pub rises: Vec<Height>,
    kept: Vec<Row<N>>,
    pub total: N,
}

impl<N: Number> Table<N> {
    pub fn new(
        nodes: &Nodes,
        depth: usize,
        stride: usize,
        poll: Poll<'_>,
    ) -> Result<Self, Interrupted> {
        let rises: Vec<_> = nodes.jumps().iter().map(|jump| rise(nodes.jumps(), jump)).collect();
        let (mut row, mut kept) = (Row::filled(nodes.at(depth), 1), Vec::new());
        for left in 0..depth {
            poll()?;
            let earlier = row.earlier(nodes.at(depth - left - 1), &rises, poll)?;
            let later = std::mem::replace(&mut row, earlier);
            if left % stride == 0 {
                kept.push(later);
            }
        }
        let total = row.get(0).cloned().unwrap_or(N::from(0));
        Ok(Self { depth, stride, rises, kept, total })
    }

    /// Follows one path. Given each of its nodes in turn, as a time and a height, the reader
    /// returns a row of the next time that holds the node's children.
    pub fn reader<'a>(&'a self, nodes: &'a Nodes) -> impl FnMut(usize, Height) -> Cow<'a, Row<N>> {
        // The rows before the nearest kept one, as far as the path can reach, the next on top.
        let mut cone: Vec<Row<N>> = Vec::new();
        move |time, height| {
            let left = self.depth - time - 1;
            let kept = &self.kept[left / self.stride];
            if cone.is_empty() {
                for ahead in (1..=left % self.stride).rev() {
                    let reach =
                        (height, height + ahead as Height * self.rises[self.rises.len() - 1]);
                    let intervals = intersection(nodes.at(time + ahead), &[reach]);
                    let later = cone.last().unwrap_or(kept);
                    cone.extend(later.earlier(&intervals, &self.rises, &mut || Ok(())));
                }
            }
            cone.pop().map_or(Cow::Borrowed(kept), Cow::Owned)
        }
    }
}
