//! An arm with the law of its levels.

use std::sync::Arc;

use crate::Level;
use crate::profiles::arm::Arm;
use crate::walk::Law;
use crate::weights::level_transfer::LevelTransfer;

#[derive(Clone, Debug)]
pub(super) struct ArmLaw {
    pub arm: Arm,
    pub law: Arc<Law>,
    pub end: Level,
}

impl ArmLaw {
    /// The transfer of `level` going away from the centre.
    pub fn outward(&self, level: usize) -> LevelTransfer {
        self.transfer(level, 1)
    }

    /// The transfer of `level` going toward the centre.
    pub fn inward(&self, level: usize) -> LevelTransfer {
        self.transfer(level, -1)
    }

    /// The most that `level` can keep of `visits`.
    #[inline]
    pub fn most_kept(&self, level: usize, visits: usize) -> usize {
        visits - self.arm.least_passed(level)
    }

    fn transfer(&self, level: usize, direction: Level) -> LevelTransfer {
        let stride = self.arm.stride as Level;
        LevelTransfer::new(&self.law, stride * level as Level, stride * direction, self.end)
    }
}
