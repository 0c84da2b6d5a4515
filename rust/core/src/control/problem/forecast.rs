//! Refuses a problem while it is read, as soon as its size can be foreseen.

use crate::control::error::require_work;
use crate::control::{Choice, Draw, Error, MAX_READS, MAX_TERMS};

/// A problem that takes less memory than this needs no look at how much there is.
const SMALL_BYTES: usize = 64 << 20;
/// What a row, a draw or a stage takes besides its entries.
const OVERHEAD: usize = 160;
/// What one choice of a stage takes in a backward pass.
const LAYOUT_BYTES: usize = 16;

/// The size of what has been read.
#[derive(Debug, Default)]
pub(super) struct Size {
    /// The choices of all times.
    pub reads: usize,
    /// The choices of the current stage.
    pub choices: usize,
    stored_bytes: usize,
}

impl Size {
    pub fn store_row(&mut self, row: &[Choice]) {
        self.stored_bytes += OVERHEAD + size_of_val(row);
    }

    pub fn store_draw(&mut self, draw: &Draw) {
        self.stored_bytes += OVERHEAD + 24 * draw.iter().len();
    }

    pub fn store_stage(&mut self, stage: &super::Stage) {
        self.stored_bytes += OVERHEAD + size_of_val(&stage[..]);
    }

    /// Fails if a stage of so many `choices` makes too much work over `depth` steps. Of those,
    /// `unread` will have a stage of their own.
    pub fn check_work(&self, choices: f64, depth: usize, unread: usize) -> Result<(), Error> {
        require_work(self.all_reads(choices, unread), MAX_READS, "choices to read")?;
        require_work(choices * depth as f64, MAX_TERMS, "choices to weigh")
    }

    /// The bytes that are held, and those that will be, unless the problem is still small.
    pub fn bytes(&self, choices: f64, unread: usize) -> Option<(f64, f64)> {
        let held = self.stored_bytes as f64;
        let growth = self.all_reads(choices, unread) / self.reads as f64;
        let is_large = self.stored_bytes + LAYOUT_BYTES * self.choices > SMALL_BYTES;
        is_large.then_some((held, held * growth + LAYOUT_BYTES as f64 * choices))
    }

    fn all_reads(&self, choices: f64, unread: usize) -> f64 {
        (self.reads - self.choices) as f64 + choices * (1 + unread) as f64
    }
}
