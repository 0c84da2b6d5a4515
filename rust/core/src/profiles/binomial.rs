//! The number of ways to spread a surplus, kept current as the question shrinks.

use crate::Count;

/// The weak compositions of `surplus` into `places` parts: C(surplus + places - 1, surplus).
///
/// Each change costs one multiplication and one exact division, so no table is needed.
#[derive(Clone, Debug)]
pub(super) struct Spreads {
    pub surplus: usize,
    pub places: usize,
    pub count: Count,
}

impl Spreads {
    pub fn new(surplus: usize, places: usize) -> Self {
        let (few, many) = (surplus.min(places - 1), surplus.max(places - 1));
        let count = (1..=few).fold(Count::ONE, |count, index| count * (many + index) / index);
        Self { surplus, places, count }
    }

    /// Takes one visit from a surplus above 0.
    pub fn take_visit(&mut self) {
        self.scale(self.surplus, self.surplus + self.places - 1);
        self.surplus -= 1;
    }

    /// Takes one of two or more places away.
    pub fn take_place(&mut self) {
        self.places -= 1;
        self.scale(self.places, self.surplus + self.places);
    }

    pub fn add_visit(&mut self) {
        self.surplus += 1;
        self.scale(self.surplus + self.places - 1, self.surplus);
    }

    pub fn add_place(&mut self) {
        self.scale(self.surplus + self.places, self.places);
        self.places += 1;
    }

    fn scale(&mut self, numerator: usize, denominator: usize) {
        self.count *= numerator;
        self.count /= denominator;
    }
}
