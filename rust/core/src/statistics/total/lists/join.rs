//! Expectations over the sum of two independent halves, in one pass over their sorted lists.
//!
//! As the first half's sum rises, ever more of the second half carries it past the threshold.

use super::Atom;

/// P(A + B > threshold), for A from `first` and B from `second`.
///
/// A sum that is the threshold but for rounding is not above it.
pub fn chance_above(first: &[Atom], second: &[Atom], threshold: f64) -> f64 {
    let (mut total, mut above) = (KahanSum::default(), KahanSum::default());
    let mut rest = second.iter().rev().peekable();
    for a in first {
        let needed = threshold - a.sum + a.noise;
        while let Some(b) = rest.next_if(|b| b.sum - b.noise > needed) {
            above.add(b.weight);
        }
        total.add(a.weight * above.sum);
    }
    total.sum
}

/// E max(A + scale · B - strike, 0), for A from `first`, B from `second` and a positive `scale`.
pub fn excess(first: &[Atom], second: &[Atom], scale: f64, strike: f64) -> f64 {
    let [mut total, mut above, mut moment] = [KahanSum::default(); 3];
    let mut rest = second.iter().rev().peekable();
    for a in first {
        let needed = strike - a.sum;
        while let Some(b) = rest.next_if(|b| b.sum * scale > needed) {
            above.add(b.weight);
            moment.add(b.weight * b.sum);
        }
        total.add(a.weight * (moment.sum * scale - above.sum * needed));
    }
    total.sum
}

/// The lists are long enough for a plain sum to lose four digits.
#[derive(Clone, Copy, Default)]
struct KahanSum {
    sum: f64,
    surplus: f64,
}

impl KahanSum {
    #[inline(always)]
    fn add(&mut self, term: f64) {
        let term = term - self.surplus;
        let sum = self.sum + term;
        self.surplus = (sum - self.sum) - term;
        self.sum = sum;
    }
}
