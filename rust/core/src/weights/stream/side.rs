//! An arm with the law of its levels.

use std::sync::Arc;

use crate::Level;
use crate::profiles::arm::Arm;
use crate::walk::Law;
use crate::weights::station::Station;

#[derive(Clone, Debug)]
pub(super) struct Side {
    pub arm: Arm,
    pub law: Arc<Law>,
    pub end: Level,
}

impl Side {
    /// The station of `level` in a sweep away from the centre.
    pub fn outward(&self, level: usize) -> Station {
        self.station(level, 1)
    }

    /// The station of `level` in a sweep toward the centre.
    pub fn inward(&self, level: usize) -> Station {
        self.station(level, -1)
    }

    /// The most that `level` can keep of `visits`.
    #[inline]
    pub fn most_kept(&self, level: usize, visits: usize) -> usize {
        visits - self.arm.least_passed(level)
    }

    fn station(&self, level: usize, direction: Level) -> Station {
        let stride = self.arm.stride as Level;
        Station::new(&self.law, stride * level as Level, stride * direction, self.end)
    }
}
