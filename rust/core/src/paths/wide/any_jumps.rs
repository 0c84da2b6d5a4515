//! A tree with any jumps, as a search sees it.

use std::sync::Arc;

use crate::order::word::WORD;
use crate::paths::search::branching::Branching;
use crate::paths::search::region::{Region, StepOrder};
use crate::tree::nodes::Nodes;
use crate::{Error, Jump, Level, WideLattice};

/// The most paths in a block. Longer ones would not stay in the processor's cache.
const LONGEST_BLOCK: usize = 4096;

/// Any jumps, with a table of the nodes that they can go through.
#[derive(Clone, Debug)]
pub struct AnyJumps {
    pub(super) nodes: Arc<Nodes>,
    jumps: (Level, Level),
    spacing: Level,
    /// Whether some levels between the lowest and the highest of a time may be no nodes, or some
    /// multiples of the spacing no jumps.
    has_gaps: bool,
    block_length: usize,
    longest_block: usize,
}

/// The region of the paths to `end`, unless there are none.
pub(super) fn region(
    lattice: &WideLattice,
    end: Option<Level>,
    step_order: StepOrder,
) -> Result<Option<Region<AnyJumps>>, Error> {
    let Some(nodes) = Nodes::new(lattice, end)? else { return Ok(None) };
    let (depth, jumps) = (lattice.depth(), lattice.jumps());
    // The last step to a fixed end has no choice.
    let forced = usize::from(end.is_some());
    let paths = |length: usize| jumps.iter().len().saturating_pow((length - forced) as u32);
    let block_length = (2..=WORD).rfind(|&length| paths(length) <= LONGEST_BLOCK).unwrap_or(1);
    let tree = AnyJumps {
        nodes: Arc::new(nodes),
        jumps: (jumps.lowest(), jumps.highest()),
        spacing: jumps.spacing(),
        has_gaps: !jumps.is_evenly_spaced(),
        block_length,
        longest_block: paths(block_length),
    };
    let (floor, ceiling, is_bounded) = (lattice.floor(), lattice.ceiling(), is_cut(lattice, end));
    Ok(Some(Region { tree, depth, end, step_order, is_bounded, floor, ceiling }))
}

/// Whether a bound may remove a path to `end`, which some path reaches. For evenly spaced jumps,
/// whether one does.
fn is_cut(lattice: &WideLattice, end: Option<Level>) -> bool {
    let Some(end) = end else { return lattice.is_bounded() };
    let (least, most) = (lattice.jumps().lowest(), lattice.jumps().highest());
    let depth = lattice.depth() as Level;
    (0..=depth).any(|time| {
        let lowest = (time * least).max(end - (depth - time) * most);
        let highest = (time * most).min(end - (depth - time) * least);
        lowest < lattice.floor() || highest > lattice.ceiling()
    })
}

impl AnyJumps {
    #[inline(never)]
    fn search_jumps(&self, index: usize, level: Level, jump: Level, direction: Level) -> Level {
        let jumps = self.nodes.jumps().as_slice();
        let leads_on = |&&jump: &&Jump| self.nodes.contains(index + 1, level + Level::from(jump));
        let found = if direction > 0 {
            jumps[jumps.partition_point(|&it| Level::from(it) < jump)..].iter().find(leads_on)
        } else {
            jumps[..jumps.partition_point(|&it| Level::from(it) <= jump)].iter().rfind(leads_on)
        };
        Level::from(*found.expect("the search asks only where there is a jump"))
    }
}

impl Branching for AnyJumps {
    type Step = Jump;
    const IS_PADDED: bool = true;

    #[inline(always)]
    fn jumps(&self) -> (Level, Level) {
        self.jumps
    }

    #[inline(always)]
    fn spacing(&self) -> Level {
        self.spacing
    }

    #[inline(always)]
    fn levels(&self, index: usize) -> (Level, Level) {
        self.nodes.hull(index)
    }

    #[inline(always)]
    fn open_jump(&self, index: usize, level: Level, jump: Level, direction: Level) -> Level {
        if self.has_gaps { self.search_jumps(index, level, jump, direction) } else { jump }
    }

    #[inline(always)]
    fn nodes_under(&self, index: usize, level: Level) -> usize {
        let height = self.nodes.height(index, level);
        let under = self.nodes.at(index).iter().take_while(|interval| interval.0 < height);
        under.map(|&(low, high)| (height.min(high + 1) - low) as usize).sum()
    }

    #[inline(always)]
    fn block_length(&self) -> usize {
        self.block_length
    }

    #[inline(always)]
    fn longest_block(&self) -> usize {
        self.longest_block
    }
}
