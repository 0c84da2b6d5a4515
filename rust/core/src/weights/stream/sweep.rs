//! Carries vectors from the centre out to each tabulated sub-list of an arm in turn.

use std::sync::Arc;

use super::descent::{Descent, Skip};
use super::kernel::Matrix;
use super::side::Side;
use super::tables::Tables;
use crate::weights::station::Station;

/// A pass over an arm's list. Between calls, the head of the descent is a *leaf*: a list with a
/// table. Each station inside it is loaded, so a step redoes only the levels that change.
#[derive(Clone, Debug)]
pub(super) struct Sweep {
    side: Side,
    pub tables: Arc<Tables>,
    descent: Descent,
    /// From the centre outward, as far as the sweep has ever been.
    stations: Vec<Station>,
    /// All that lies inside the leaf. An item's probability is its dot product with this.
    pub vectors: Vec<f64>,
    pub lanes: usize,
}

impl Sweep {
    pub fn new(side: Side, tables: Arc<Tables>) -> Self {
        let (descent, stations) = (Descent::new(side.arm), vec![side.outward(0)]);
        Self { side, tables, descent, stations, vectors: Vec::new(), lanes: 1 }
    }

    /// Takes the vectors of the other arm, for the passes that follow.
    pub fn load(&mut self, vectors: &[f64], lanes: usize) {
        self.stations[0].load(vectors, lanes);
        self.lanes = lanes;
    }

    /// Starts a pass. What is left of `skip` lies in the first leaf.
    pub fn start(&mut self, centre: usize, visits: usize, forward: bool, skip: &mut Option<Skip>) {
        self.descent.start(centre, visits, forward);
        self.descend(skip);
    }

    /// Moves to the next leaf. False at the end of the pass.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let more = self.descent.advance();
        if more {
            self.descend(&mut None);
        }
        more
    }

    /// The table of the leaf, in the order of this pass.
    #[inline]
    pub fn leaf(&self) -> Matrix<'_> {
        let head = self.descent.head();
        let table = self.tables.get(head.level, head.visits).expect("the head is a leaf");
        Matrix { entries: table.pass(head.forward), width: table.items }
    }

    fn descend(&mut self, skip: &mut Option<Skip>) {
        loop {
            let head = self.descent.head();
            let (inner, next) = (head.level - 1, self.side.most_kept(head.level, head.visits));
            self.stations[inner].emit(self.descent.kept(inner), next, &mut self.vectors);
            if self.tables.get(head.level, head.visits).is_some() {
                return;
            }
            if self.stations.len() == head.level {
                self.stations.push(self.side.outward(head.level));
            }
            self.stations[head.level].load(&self.vectors, self.lanes);
            self.descent.open(skip);
        }
    }
}

/// A pass over an arm's list, one item at a time, that sums each from its tip to the centre.
#[derive(Clone, Debug)]
pub(super) struct Items {
    side: Side,
    descent: Descent,
    /// From level 1 outward.
    stations: Vec<Station>,
    /// The current item, by the free departures from the centre into this arm.
    pub vector: Vec<f64>,
}

impl Items {
    pub fn new(side: Side) -> Self {
        Self { descent: Descent::new(side.arm), side, stations: Vec::new(), vector: Vec::new() }
    }

    pub fn start(&mut self, centre: usize, visits: usize, forward: bool, skip: &mut Option<Skip>) {
        self.descent.start(centre, visits, forward);
        self.descend(skip);
    }

    /// Moves to the next item. False at the end of the pass.
    pub fn advance(&mut self) -> bool {
        let more = self.descent.advance();
        if more {
            self.descend(&mut None);
        }
        more
    }

    fn descend(&mut self, skip: &mut Option<Skip>) {
        while self.descent.head().visits > 0 {
            self.descent.open(skip);
        }
        let tip = self.descent.head().level - 1;
        self.stations.extend((self.stations.len() + 1..=tip).map(|level| self.side.inward(level)));
        [1.0][..].clone_into(&mut self.vector);
        for (inner, station) in self.stations[..tip].iter_mut().enumerate().rev() {
            station.load(&self.vector, 1);
            station.emit(self.descent.kept(inner + 1), self.descent.kept(inner), &mut self.vector);
        }
    }
}
