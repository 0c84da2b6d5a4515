//! The exact number of paths in a class, for any jumps.
//!
//! The plain count steps forward over (visits used, node), which is exponential in the number of
//! levels. It serves where the jumps span most of them.
//!
//! Otherwise count by levels. A path is the word of exits from each node, and words whose letters
//! give each node its arrivals are a path exactly when their last letters form a tree toward the
//! end (the BEST theorem). The sum over those trees is a determinant (the matrix-tree theorem),
//! so each last letter is chosen with a column, and the choice has the sign of that permutation.
//! Going up through the nodes, only the arrivals and columns within a jump are in question. For
//! given jumps that is polynomial in the depth.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::WideClass;
use crate::profiles::Visits;
use crate::{Count, Interrupted, Poll};

/// This many states take about 1 GB.
const MOST_STATES: usize = 1 << 22;

/// The paths of a class were not counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MultiplicityError {
    /// Too many visits lie within one jump of each other.
    #[error(
        "profile has too many visits within one jump to count its paths: that takes over {MOST_STATES} states"
    )]
    TooManyStates,
    /// The poll asked to stop.
    #[error(transparent)]
    Interrupted(#[from] Interrupted),
}

/// Packed states, each with its signed number of ways.
struct States(FxHashMap<Count, IBig>);

impl States {
    fn one(state: Count) -> Self {
        Self([(state, IBig::ONE)].into_iter().collect())
    }

    /// Replaces each state by those that `moves` lists, each with whether it changes the sign.
    fn step(
        &mut self,
        poll: Poll<'_>,
        moves: impl Fn(&Count, &mut Vec<(Count, bool)>),
    ) -> Result<(), MultiplicityError> {
        let mut next =
            FxHashMap::<_, IBig>::with_capacity_and_hasher(self.0.len(), Default::default());
        let mut listed = Vec::new();
        for (done, (state, ways)) in
            self.0.iter().enumerate().filter(|(_, (_, ways))| !ways.is_zero())
        {
            if done % 1024 == 1023 {
                poll()?;
            }
            moves(state, &mut listed);
            for (state, is_negated) in listed.drain(..) {
                let sum = next.entry(state).or_default();
                if is_negated { *sum -= ways } else { *sum += ways }
            }
            if next.len() > MOST_STATES {
                return Err(MultiplicityError::TooManyStates);
            }
        }
        self.0 = next;
        Ok(poll()?)
    }

    fn ways(mut self, state: &Count) -> Count {
        self.0.remove(state).unwrap_or_default().into_parts().1
    }
}

/// Where each field starts in a packed number, and where the last one stops, if field `node`
/// holds up to `visits[node]` and has so many `spare` bits besides.
fn field_offsets(visits: &[Visits], spare: usize) -> Vec<usize> {
    let mut offsets = vec![0];
    for (node, visits) in visits.iter().enumerate() {
        offsets.push(offsets[node] + visits.ilog2() as usize + 1 + spare);
    }
    offsets
}

fn field(state: &Count, from: usize, to: usize) -> usize {
    (state >> from) & ((1usize << (to - from)) - 1)
}

impl WideClass {
    /// The number of paths.
    ///
    /// For given jumps the time is polynomial in the depth: for -2 to 2, about the depth times the
    /// cube of the visits to a level.
    ///
    /// # Errors
    /// If that takes more than about 1 GB, or `poll` stops the work.
    pub fn multiplicity(&self, poll: Poll<'_>) -> Result<Count, MultiplicityError> {
        let ln_states = |nodes: &[u16], each: f64| -> f64 {
            nodes.iter().map(|&visits| (each * (f64::from(visits) + 1.0)).ln()).sum()
        };
        let reach = self.jumps.highest().max(0) - self.jumps.lowest().min(0);
        let by_levels = (0..self.levels.len()).map(|node| {
            let past = self.levels.partition_point(|&level| level <= self.levels[node] + reach);
            ln_states(&self.visits[node..past], 2.0)
        });
        if by_levels.fold(0.0, f64::max)
            < ln_states(&self.visits, 1.0) + (self.levels.len() as f64).ln()
        {
            self.count_by_levels(poll)
        } else {
            self.count_by_steps(poll)
        }
    }

    /// A state has a field of visits for each node, and the current node over them.
    fn count_by_steps(&self, poll: Poll<'_>) -> Result<Count, MultiplicityError> {
        let (targets, offsets) = (self.targets(), field_offsets(&self.visits, 0));
        let on = |node: usize| Count::from(node) << offsets[self.levels.len()];
        let mut states = States::one(on(self.start) + (Count::ONE << offsets[self.start]));
        for _ in 0..self.depth() {
            states.step(poll, |state, moves| {
                let from = (state >> offsets[self.levels.len()]) & usize::MAX;
                for &to in &targets[from] {
                    if field(state, offsets[to], offsets[to + 1]) < self.visits[to].into() {
                        moves
                            .push((state + on(to) + (Count::ONE << offsets[to]) - on(from), false));
                    }
                }
            })?;
        }
        let all = self
            .visits
            .iter()
            .zip(&offsets)
            .map(|(&visits, &offset)| Count::from(visits) << offset);
        Ok(states.ways(&(on(self.end) + all.sum::<Count>())))
    }

    /// A state has a field for each node that is not yet closed: twice its arrivals so far, plus 1
    /// if its column is taken.
    fn count_by_levels(&self, poll: Poll<'_>) -> Result<Count, MultiplicityError> {
        let (targets, offsets) = (self.targets(), field_offsets(&self.visits, 1));
        let arrivals = |node| usize::from(self.visits[node]) - usize::from(node == self.start);
        let letters = |node| usize::from(self.visits[node]) - usize::from(node == self.end);
        // The letters to come that could lead to each node.
        let mut supply = vec![0; targets.len()];
        for (node, targets) in targets.iter().enumerate() {
            targets.iter().for_each(|&to| supply[to] += letters(node));
        }
        let (mut states, mut closed) = (States::one(Count::ZERO), 0);
        for (node, targets) in targets.iter().enumerate() {
            let offset = |node: usize| offsets[node] - offsets[closed];
            let read = |state: &Count, node| field(state, offset(node), offset(node + 1));
            let open = self
                .levels
                .partition_point(|&level| level <= self.levels[node] + self.jumps.highest().max(0));
            for letter in 0..letters(node) {
                let is_last = letter == 0 && node != self.end;
                states.step(poll, |state, moves| {
                    let missing = |to| arrivals(to) - read(state, to) / 2;
                    let urgent = targets.iter().find(|&&to| missing(to) >= supply[to]);
                    for &to in urgent.map_or(&targets[..], std::slice::from_ref) {
                        if missing(to) == 0 || missing(to) > supply[to] || (is_last && to == node) {
                            continue;
                        }
                        let arrived = state + (Count::from(2u8) << offset(to));
                        if !is_last {
                            moves.push((arrived, false));
                            continue;
                        }
                        // The letter is a term of the diagonal, and negated, an entry off it.
                        for column in [node, to] {
                            if column != self.end && read(state, column) % 2 == 0 {
                                let inversions: usize =
                                    (column + 1..open).map(|over| read(state, over) % 2).sum();
                                let is_negated = (inversions % 2 == 1) != (column != node);
                                moves.push((&arrived + (Count::ONE << offset(column)), is_negated));
                            }
                        }
                    }
                })?;
                targets.iter().for_each(|&to| supply[to] -= 1);
            }
            let lowest_reached =
                self.levels.get(node + 1).map(|next| next + self.jumps.lowest().min(0));
            let closing = closed
                ..self
                    .levels
                    .partition_point(|&level| lowest_reached.is_none_or(|lowest| level < lowest));
            let full = |node| 2 * arrivals(node) + usize::from(node != self.end);
            states.step(poll, |state, moves| {
                if closing.clone().all(|node| read(state, node) == full(node)) {
                    moves.push((state >> offset(closing.end), false));
                }
            })?;
            closed = closing.end;
        }
        Ok(states.ways(&Count::ZERO))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Jumps;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(5, 300))]

        #[test]
        fn both_counts_agree(
            jumps in prop::collection::btree_set(-3..=3, 1..6),
            choices in prop::collection::vec(0usize..60, 0..13),
        ) {
            let (jumps, mut profile, mut level) = (Vec::from_iter(jumps), [0; 81], 0);
            profile[40] = 1;
            for choice in choices {
                level += jumps[choice % jumps.len()];
                profile[(40 + level) as usize] += 1;
            }
            let class = WideClass::new(&Jumps::new(jumps).unwrap(), -40, &profile, level).unwrap();
            let count = class.count_by_steps(&mut || Ok(())).unwrap();
            prop_assert!(!count.is_zero());
            prop_assert_eq!(class.count_by_levels(&mut || Ok(())).unwrap(), count);
        }
    }
}
