//! The rule for profiles, a level at a time from the top down.

use crate::Level;
use crate::profiles::Visits;

/// The last visit of each strand, the higher first. One strand is written twice.
pub(crate) type Heads = [Level; 2];

/// The paths between two levels, by jumps up to a radius. Backward they have the same profiles,
/// so it does not matter which is the start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Strands {
    pub radius: Level,
    pub lower_end: Level,
    pub upper_end: Level,
    /// 2⁶³ / radius, rounded up. Multiplying by it divides any `u32` exactly.
    reciprocal: u64,
}

impl Strands {
    /// For a radius of 1 or more.
    pub fn new(radius: Level, start: Level, end: Level) -> Self {
        let reciprocal = (1u64 << 63).div_ceil(radius as u64);
        Self { radius, lower_end: start.min(end), upper_end: start.max(end), reciprocal }
    }

    /// Whether these visited levels, from the top down, are those of a path.
    pub fn accept(&self, visited: impl Iterator<Item = (Level, Visits)>) -> bool {
        let mut visited = visited.peekable();
        let Some(&(top, _)) = visited.peek() else { return false };
        let (mut heads, mut ends, mut total) = ([top; 2], 0, 0);
        for (level, visits) in visited {
            if heads[0] - level > self.radius {
                return false;
            }
            ends += self.ends_on(level).min(visits);
            total += usize::from(visits);
            heads = self.after(heads, level, visits);
        }
        ends == 2 || (total == 1 && self.ends_on(top) == 2)
    }

    /// How many of the path's two ends are on `level`. Each takes a visit.
    #[inline(always)]
    pub fn ends_on(&self, level: Level) -> Visits {
        Visits::from(level == self.lower_end) + Visits::from(level == self.upper_end)
    }

    /// The heads after so many `visits` to `level`.
    #[inline(always)]
    pub fn after(&self, heads: Heads, level: Level, visits: Visits) -> Heads {
        let is_between = self.lower_end < level && level < self.upper_end;
        match visits {
            0 => heads,
            // The higher strand stops here.
            1 if level == self.upper_end => [heads[1]; 2],
            1 if !is_between => [heads[1], level],
            // The higher strand stops here, and a new one starts.
            2 if self.ends_on(level) == 2 => [heads[1], level],
            _ => [level; 2],
        }
    }

    /// The fewest visits under `level` that finish a path with this `bottom`, if any do.
    #[inline(always)]
    pub fn fewest_under(&self, level: Level, [high, low]: Heads, bottom: Level) -> Option<usize> {
        if high - level >= self.radius {
            return None;
        }
        let jumps = |from, to| self.fewest_jumps(from, to);
        Some(if level <= self.lower_end {
            // The two strands share their last visit.
            jumps(high, bottom) + jumps(low, bottom) - 1
        } else if level <= self.upper_end {
            jumps(high, bottom) + jumps(self.lower_end, bottom)
        } else {
            let parted = |stops, goes_on| jumps(stops, self.upper_end) + jumps(goes_on, bottom);
            parted(high, low).min(parted(low, high)) + jumps(self.lower_end, bottom)
        })
    }

    /// The length of the shortest path that visits `bottom` and `top`.
    pub(super) fn fewest_steps(&self, bottom: Level, top: Level) -> usize {
        let legs = [(self.lower_end, bottom), (top, bottom), (top, self.upper_end)];
        legs.iter().map(|&(from, to)| self.fewest_jumps(from, to)).sum()
    }

    #[inline(always)]
    fn fewest_jumps(&self, from: Level, down_to: Level) -> usize {
        let padded = (from - down_to + self.radius - 1) as u32;
        ((u128::from(padded) * u128::from(self.reciprocal)) >> 63) as usize
    }
}
