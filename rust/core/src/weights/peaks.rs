//! The paths of a class by their number of peaks: steps up that a step down follows at once.
//!
//! A level is reached from below just after each of its departures down, and on its first visit
//! if it lies over the start. So its peaks are the pairs of neighbouring downs in its word of
//! departures, with one more down put before the word if the level is over the start. The number
//! of paths is the same product over levels as without peaks, of polynomials.

use std::iter::successors;

use super::Class;
use super::class::Rises;
use crate::{Count, Interrupted, Poll};

/// The number of arrangements, by their number of peaks.
type Polynomial = Vec<Count>;

impl Class<'_> {
    /// The number of paths with 0, 1, 2, … peaks. The last entry is not 0.
    ///
    /// A level with n visits takes O(n² · depth) multiplications.
    ///
    /// ```
    /// use trilattice::{Count, weights::Class};
    ///
    /// let peaks = Class::new(0, &[4, 5, 2], 0).unwrap().peaks(&mut || Ok(()))?;
    /// assert_eq!(peaks, [30u8, 24, 42, 21, 3].map(Count::from));
    /// # Ok::<(), trilattice::Interrupted>(())
    /// ```
    ///
    /// # Errors
    /// If `poll` stops the work.
    pub fn peaks(&self, poll: Poll<'_>) -> Result<Vec<Count>, Interrupted> {
        self.count_peaks(true, poll)
    }

    /// Like [`peaks`](Self::peaks), for the paths without a flat step: those of the binomial tree.
    /// It is empty if there are none.
    ///
    /// # Errors
    /// If `poll` stops the work.
    pub fn binomial_peaks(&self, poll: Poll<'_>) -> Result<Vec<Count>, Interrupted> {
        self.count_peaks(false, poll)
    }

    fn count_peaks(&self, allows_flats: bool, poll: Poll<'_>) -> Result<Polynomial, Interrupted> {
        // `ways[d]` arranges the levels under this one, given d free departures down from it.
        let mut ways: Vec<Polynomial> = vec![vec![Count::ONE]];
        for (level, visits, above) in self.levels() {
            let free = visits - 1;
            let Rises { ups, first_down } = Rises::new(level, self.end, free, above);
            let fixed_downs = usize::from(level > 0) + usize::from(level > self.end);
            let mut next = vec![Polynomial::new(); first_down + ups.clone().count()];
            for (downs, under) in ways.iter().enumerate().take(free + 1) {
                if under.is_empty() {
                    continue;
                }
                let mut with_downs = Polynomial::new();
                for (peaks, words) in words_by_peaks(downs, free - downs, fixed_downs) {
                    poll()?;
                    add_scaled(&mut with_downs, under, &words, peaks);
                }
                let choices = binomials(free - downs).skip(*ups.start());
                let sums = ups.clone().zip(&mut next[first_down..]);
                for ((ups, sum), choices) in sums.zip(choices) {
                    poll()?;
                    if allows_flats || ups + downs == free {
                        add_scaled(sum, &with_downs, &choices, 0);
                    }
                }
            }
            ways = next;
        }
        Ok(ways.swap_remove(0))
    }
}

/// Each number of peaks with its ways to place `downs` among `others`, in a word of which `fixed`
/// ends have a down already.
fn words_by_peaks(downs: usize, others: usize, fixed: usize) -> Vec<(usize, Count)> {
    let all = downs + fixed;
    if others == 0 || all == 0 {
        return vec![(all.saturating_sub(1), Count::ONE)];
    }
    // Choose the gaps that hold a run of downs, and cut the downs into so many runs.
    let gaps = (fixed..).zip(binomials(others + 1 - fixed)).skip(usize::from(fixed == 0));
    let cuts = binomials(all - 1).skip(fixed.saturating_sub(1));
    gaps.zip(cuts).map(|((runs, gaps), cuts)| (all - runs, gaps * cuts)).collect()
}

/// C(n, 0), C(n, 1), … C(n, n).
fn binomials(n: usize) -> impl Iterator<Item = Count> {
    let next =
        move |(k, last): &(usize, Count)| (*k < n).then(|| (k + 1, last * (n - k) / (k + 1)));
    successors(Some((0, Count::ONE)), next).map(|(_, binomial)| binomial)
}

/// Adds `terms` times `factor`, each with so many more `peaks`.
fn add_scaled(sum: &mut Polynomial, terms: &[Count], factor: &Count, peaks: usize) {
    for (power, term) in (peaks..).zip(terms).filter(|(_, term)| !term.is_zero()) {
        sum.resize(sum.len().max(power + 1), Count::ZERO);
        sum[power] += term * factor;
    }
}
