//! The cache of *blocks*: lists of paths that share all but their last few steps.
//!
//! A block has some hundreds of paths. It depends only on the node where it starts, and few nodes
//! differ in that. So the first visit records the last steps of each path, and later ones replay
//! them.

use super::Change;
use super::branching::Branching;
use super::region::{Node, Region};
use super::rows::Endings;
use crate::Level;
use crate::order::counted::CountedVec;
use crate::order::word::WORD;

/// The most cached lists of a cursor, and the most items in all of them. Other blocks are stepped.
const MAX_LISTS: usize = 1 << 9;
const MAX_ITEMS: usize = 1 << 18;

/// A path of a block, other than its first.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CachedItem<S> {
    pub steps: [S; WORD],
    pub change: Change,
}

#[derive(Clone, Debug)]
struct CachedList<S> {
    /// Empty until recorded, and while they are out on loan.
    items: CountedVec<CachedItem<S>>,
    endings: Endings,
}

impl<S> CachedList<S> {
    fn with_capacity(items: usize) -> Self {
        Self { items: CountedVec::with_capacity(items), endings: Endings::default() }
    }
}

/// What is being done with which cached list.
#[derive(Clone, Copy, Debug)]
enum Mode {
    Idle,
    Recording(usize),
    Playing(usize),
}

/// The cached lists of one cursor.
#[derive(Clone, Debug)]
pub(crate) struct ListCache<S> {
    /// Empty until the first is needed.
    lists: Vec<CachedList<S>>,
    mode: Mode,
}

impl<S: Copy> ListCache<S> {
    pub fn new() -> Self {
        Self { lists: Vec::new(), mode: Mode::Idle }
    }

    /// Turns to the cached list of the block that starts at `node`, and tells whether it can be
    /// played. If not, recording begins.
    #[inline(always)]
    pub fn enter_block<B: Branching>(&mut self, region: &Region<B>, node: Node) -> bool {
        let cached = cache_index(region, node);
        let is_recorded = self.lists.get(cached).is_some_and(|cached| cached.items.len() > 0);
        if is_recorded {
            self.mode = Mode::Playing(cached);
        } else {
            self.start_recording(cached, region.tree.longest_block());
        }
        is_recorded
    }

    #[cold]
    fn start_recording(&mut self, cached: usize, longest: usize) {
        if cached < MAX_LISTS.min(MAX_ITEMS / longest) {
            self.lists
                .resize_with(self.lists.len().max(cached + 1), || CachedList::with_capacity(0));
            // With room for all items, no step of the recording has to move the others.
            self.lists[cached] = CachedList::with_capacity(longest);
            self.mode = Mode::Recording(cached);
        }
    }

    /// Notes a plain step within the block, if it is being recorded.
    #[inline(always)]
    pub fn record(&mut self, change: Change, steps: &[S; WORD]) {
        if let Mode::Recording(cached) = self.mode {
            self.lists[cached].items.push(CachedItem { steps: *steps, change });
        }
    }

    /// The endings that go with the items on loan.
    #[inline(always)]
    pub fn endings(&mut self) -> Option<&mut Endings> {
        let Mode::Playing(cached) = self.mode else { return None };
        Some(&mut self.lists[cached].endings)
    }

    /// Where the items of the cached list that is playing belong.
    #[inline(always)]
    pub fn playing(&mut self) -> Option<&mut CountedVec<CachedItem<S>>> {
        let Mode::Playing(cached) = self.mode else { return None };
        Some(&mut self.lists[cached].items)
    }

    #[inline(always)]
    pub fn leave_block(&mut self) {
        self.mode = Mode::Idle;
    }
}

/// With a fixed end, each node has a cached list of its own. With a free one, so has each node from
/// which a block can pass a bound, and all others share one for each heading.
#[inline(always)]
fn cache_index<B: Branching>(region: &Region<B>, node: Node) -> usize {
    if region.end.is_some() {
        return region.tree.nodes_under(node.index, node.level);
    }
    let (left, (least, most)) = ((region.depth - node.index) as Level, region.tree.jumps());
    let (over, under) = (node.level - region.floor, region.ceiling - node.level);
    if over >= -left * least && under >= left * most {
        return usize::from(region.heading(node) > 0);
    }
    2 + 2 * (over.min(under) / region.tree.spacing()) as usize + usize::from(over < under)
}
