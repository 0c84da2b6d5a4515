//! The levels that paths to one end can visit, turned so that the end is not under the start.

use super::strands::Strands;
use crate::profiles::Visits;
use crate::{Error, Level, WideLattice};

/// The most for the number of levels times the longest jump, which is about the number of states
/// of the automaton.
const MOST_STATES: usize = 1 << 24;

#[derive(Clone, Copy, Debug)]
pub(super) struct WideWindow {
    pub depth: usize,
    pub strands: Strands,
    pub lowest: Level,
    pub highest: Level,
    /// Whether the bounds remove any path: the floor, and the ceiling.
    pub is_cut: [bool; 2],
    pub is_mirrored: bool,
}

/// The lowest and the highest level that a path visits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub bottom: Level,
    pub top: Level,
}

/// The longest jump that fits between `lowest` and `highest`.
pub(super) fn checked_radius(
    lattice: &WideLattice,
    lowest: Level,
    highest: Level,
) -> Result<Level, Error> {
    let radius = lattice.jumps().radius().ok_or(Error::NotARadius)?.min(highest - lowest);
    if (highest - lowest) as usize * radius as usize > MOST_STATES {
        return Err(Error::JumpsTooWide(MOST_STATES));
    }
    Ok(radius)
}

impl WideWindow {
    /// The tree of the paths to `end`, unless there are none.
    pub fn new(lattice: &WideLattice, end: Level) -> Result<Option<Self>, Error> {
        lattice.jumps().radius().ok_or(Error::NotARadius)?;
        let Some(levels) = lattice.levels(Some(end))? else { return Ok(None) };
        let (lowest, highest) = levels.into_inner();
        // On one level, any radius gives the same path.
        let radius = checked_radius(lattice, lowest, highest)?.max(1);
        let (lowest, highest) = if end < 0 { (-highest, -lowest) } else { (lowest, highest) };
        let (depth, strands) = (lattice.depth(), Strands::new(radius, 0, end.abs()));
        let is_cut = [(lowest - 1, end.abs()), (0, highest + 1)]
            .map(|(bottom, top)| strands.fewest_steps(bottom, top) <= depth);
        Ok(Some(Self { depth, strands, lowest, highest, is_cut, is_mirrored: end < 0 }))
    }

    pub fn width(&self) -> usize {
        (self.highest - self.lowest) as usize + 1
    }

    #[inline(always)]
    pub fn column(&self, level: Level) -> usize {
        (if self.is_mirrored { self.highest - level } else { level - self.lowest }) as usize
    }

    /// The span on `bottom` that reaches highest.
    pub fn tallest_span(&self, bottom: Level) -> Span {
        let (mut top, mut too_high) = (self.strands.upper_end, self.highest + 1);
        while top + 1 < too_high {
            let middle = top.midpoint(too_high);
            if self.strands.fewest_steps(bottom, middle) <= self.depth {
                top = middle;
            } else {
                too_high = middle;
            }
        }
        Span { bottom, top }
    }

    /// The span that follows in the order.
    pub fn after(&self, Span { bottom, top }: Span) -> Option<Span> {
        if top > self.strands.upper_end {
            return Some(Span { bottom, top: top - 1 });
        }
        (bottom > self.lowest).then(|| self.tallest_span(bottom - 1))
    }

    /// The visited levels of an item of the right width, from the top, with their visits.
    pub fn visited(&self, profile: &[Visits]) -> impl DoubleEndedIterator<Item = (Level, Visits)> {
        let levels = (self.lowest..=self.highest).rev();
        levels.map(|level| (level, profile[self.column(level)])).filter(|&(_, visits)| visits > 0)
    }

    /// The span of `profile`, if it is one.
    pub fn span(&self, profile: &[Visits]) -> Option<Span> {
        let total: usize = profile.iter().map(|&visits| usize::from(visits)).sum();
        if profile.len() != self.width() || total != self.depth + 1 {
            return None;
        }
        let (top, bottom) = (self.visited(profile).next()?.0, self.visited(profile).next_back()?.0);
        self.strands.accept(self.visited(profile)).then_some(Span { bottom, top })
    }
}
