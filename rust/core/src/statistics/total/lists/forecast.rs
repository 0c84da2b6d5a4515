//! Tells early that lists of sums will outgrow their limits.
//!
//! How many sums coincide is known only by listing them. But sizes grow like a power of the
//! number of steps or faster, so the power seen so far gives a low estimate of what is to come.

use super::{Atom, Weight};

/// The most atoms that a layer may hold: 1.6 GB.
const MAX_ATOMS: f64 = (1u64 << 26) as f64;
/// The most atoms that all layers together may hold: about a minute of work.
const MAX_WORK: f64 = (1u64 << 32) as f64;
/// Less work than this costs little, and says little about the growth.
const TELLING_WORK: f64 = (1u64 << 19) as f64;
/// An estimate counts only if it is this far past a limit.
const DOUBT: f64 = 4.0;

/// The number of atoms after each step so far. One with a long count stands for several.
#[derive(Clone, Debug, Default)]
pub(super) struct SizeForecast {
    sizes: Vec<f64>,
    work: f64,
}

impl SizeForecast {
    pub fn record<W: Weight>(&mut self, lists: &[Vec<Atom<W>>]) {
        let bytes = size_of::<Atom<W>>() as f64 + W::GROWTH * self.sizes.len() as f64;
        let bulk = bytes / size_of::<Atom>() as f64;
        // An empty list takes time too.
        let size = bulk * lists.iter().map(|list| list.len() + 1).sum::<usize>() as f64;
        self.sizes.push(size);
        self.work += size;
    }

    pub fn size(&self) -> f64 {
        self.sizes.last().copied().unwrap_or(1.0)
    }

    /// The factor by which a step multiplies the size. Two steps even out the effect of parity.
    pub fn rate(&self) -> f64 {
        match self.sizes[..] {
            [.., before, _, now] => (now / before).sqrt().max(1.0),
            _ => 1.0,
        }
    }

    /// Whether there is hope of taking the next step, and of growing on until step `horizon`.
    pub fn allows(&self, horizon: usize) -> bool {
        let (steps, size) = (self.sizes.len() as f64, self.size());
        if size * self.rate() > MAX_ATOMS || self.work > MAX_WORK {
            return false;
        }
        if self.work < TELLING_WORK || horizon <= self.sizes.len() {
            return true;
        }
        let power = self.rate().ln() * (steps - 1.0);
        let last = size * (horizon as f64 / steps).powf(power);
        last < DOUBT * MAX_ATOMS && last * horizon as f64 / (power + 1.0) < DOUBT * MAX_WORK
    }
}
