//! The exact number of paths in a class.

use std::ops::{AddAssign, DivAssign, MulAssign};

use super::Class;
use super::class::Rises;
use crate::{Count, Interrupted, Poll};

/// A partial product counts at most three choices for each visit, and 3^40 < 2^64.
const DEEPEST_IN_A_WORD: usize = 39;

impl Class<'_> {
    /// The number of paths. A level with n visits takes O(n²) additions.
    pub fn multiplicity(&self, poll: Poll<'_>) -> Result<Count, Interrupted> {
        if self.depth <= DEEPEST_IN_A_WORD {
            self.count::<u64>(|| Ok(())).map(Count::from)
        } else {
            self.count(poll)
        }
    }

    fn count<N>(&self, mut poll: impl FnMut() -> Result<(), Interrupted>) -> Result<N, Interrupted>
    where
        N: Clone + From<u64> + MulAssign<u64> + DivAssign<u64>,
        N: for<'n> AddAssign<&'n N> + for<'n> MulAssign<&'n N>,
    {
        // `ways[d]` arranges the levels under this one, given d free departures down from it.
        let (mut ways, mut spread) = (Vec::with_capacity(16), Vec::with_capacity(16));
        ways.push(N::from(1));
        for (level, visits, above) in self.levels() {
            let free = visits - 1;
            let rises = Rises::new(level, self.end, free, above);
            // `spread[m]` = Σ C(m, d) ways[d] arranges m departures that are flat or down.
            spread.clear();
            for still_to_come in (0..=free).rev() {
                poll()?;
                spread.push(ways[0].clone());
                ways.truncate(still_to_come + 1);
                for down in 1..ways.len() {
                    let (fewer, more) = ways.split_at_mut(down);
                    fewer[down - 1] += &more[0];
                }
            }
            ways.clear();
            ways.resize(rises.first_down, N::from(0));
            let mut choices = N::from(1);
            for up in 0..=*rises.ups.end() {
                poll()?;
                if up > 1 {
                    choices *= (free + 1 - up) as u64;
                    choices /= up as u64;
                } else if up == 1 {
                    choices = N::from(free as u64);
                }
                if rises.ups.contains(&up) {
                    let mut product = choices.clone();
                    product *= &spread[free - up];
                    ways.push(product);
                }
            }
        }
        Ok(ways.swap_remove(0))
    }
}
