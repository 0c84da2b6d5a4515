//! The snake through the ways to share the visits between the arms.
//!
//! A *cell* `(lower, upper)` holds the profiles with that many visits to each arm; the centre
//! has the rest. The cells with one `lower` form a *row*. Rows ascend, and `upper` descends in
//! the even ones and ascends in the odd ones. At depth 4, end 0:
//!
//! ```text
//! (0,3) (0,2) (0,1) (0,0)   (1,0) (1,1)   (2,0)   (3,0)
//! ```

use crate::profiles::Window;

/// The visits to the lower and the upper arm.
pub(crate) type Shares = (usize, usize);

impl Window {
    /// The most visits to the lower arm. The centre is then left and re-entered.
    pub(crate) fn most_lower(&self) -> usize {
        if self.lower.length == 0 { 0 } else { self.depth - 1 - self.upper.forced }
    }

    /// The most visits to the upper arm in the row `lower`. The least is one per forced level.
    pub(crate) fn most_upper(&self, lower: usize) -> usize {
        if self.upper.length == 0 {
            return 0;
        }
        let centre = 1 + usize::from(lower > 0) + usize::from(self.upper.forced == 0);
        (self.depth + 1 - lower).saturating_sub(centre)
    }

    /// The next cell. Each share differs by at most 1, and they never both grow or both shrink.
    pub(crate) fn cell_after(&self, (lower, upper): Shares) -> Option<Shares> {
        if lower.is_multiple_of(2) && upper > self.upper.forced {
            Some((lower, upper - 1))
        } else if !lower.is_multiple_of(2) && upper < self.most_upper(lower) {
            Some((lower, upper + 1))
        } else if lower < self.most_lower() {
            Some((lower + 1, upper.min(self.most_upper(lower + 1))))
        } else {
            None
        }
    }
}
