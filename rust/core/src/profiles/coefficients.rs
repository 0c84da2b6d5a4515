//! Binomial coefficients, kept current as the question changes.
//!
//! Each change costs one multiplication and one exact division, so no table is needed.

use crate::Count;

/// C(n, k), for an n that never rises and a k that never falls.
pub(super) struct Binomial {
    n: usize,
    k: usize,
    value: Count,
}

impl Binomial {
    pub fn new(n: usize) -> Self {
        Self { n, k: 0, value: Count::ONE }
    }

    pub fn at(&mut self, n: usize, k: usize) -> &Count {
        while (self.n, self.k) != (n, k) {
            self.value *= self.n.saturating_sub(self.k);
            if self.n > n {
                self.value /= self.n;
                self.n -= 1;
            } else {
                self.k += 1;
                self.value /= self.k;
            }
        }
        &self.value
    }
}

/// The weak compositions of `surplus` into `places` parts: C(surplus + places - 1, surplus).
#[derive(Clone, Debug)]
pub(super) struct Compositions {
    pub surplus: usize,
    pub places: usize,
    pub count: Count,
}

impl Compositions {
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
