//! Two ways to go through an arm's list with the vectors of its levels: by table and by item.

use std::sync::Arc;

use super::arm_law::ArmLaw;
use super::kernel::Matrix;
use super::position::{Position, Skip};
use super::tables::Tables;
use crate::weights::level_transfer::LevelTransfer;

/// A traversal over an arm's list. Between calls, the head of the position is a list with a
/// table. Each transfer inside it is loaded, so a step redoes only the levels that change.
#[derive(Clone, Debug)]
pub(super) struct ByTable {
    law: ArmLaw,
    pub tables: Arc<Tables>,
    position: Position,
    /// From the centre outward, as far as has been needed.
    transfers: Vec<LevelTransfer>,
    /// All that lies inside the head. An item's probability is its dot product with this.
    pub vectors: Vec<f64>,
    pub lanes: usize,
}

impl ByTable {
    pub fn new(law: ArmLaw, tables: Arc<Tables>) -> Self {
        let (position, transfers) = (Position::new(law.arm), vec![law.outward(0)]);
        Self { law, tables, position, transfers, vectors: Vec::new(), lanes: 1 }
    }

    /// Takes the vectors of the other arm, for the traversals that follow.
    pub fn load(&mut self, vectors: &[f64], lanes: usize) {
        self.transfers[0].load(vectors, lanes);
        self.lanes = lanes;
    }

    /// Starts a traversal. What is left of `skip` lies in the first table.
    pub fn start(&mut self, centre: usize, visits: usize, forward: bool, skip: &mut Option<Skip>) {
        self.position.start(centre, visits, forward);
        self.descend(skip);
    }

    /// Moves to the next table. False at the end of the traversal.
    #[inline]
    pub fn advance(&mut self) -> bool {
        let more = self.position.advance();
        if more {
            self.descend(&mut None);
        }
        more
    }

    /// The table of the head, in the order of this traversal.
    #[inline]
    pub fn table(&self) -> Matrix<'_> {
        let head = self.position.head();
        let table = self.tables.get(head.level, head.visits).expect("the head has a table");
        Matrix { entries: table.in_direction(head.forward), width: table.items }
    }

    fn descend(&mut self, skip: &mut Option<Skip>) {
        loop {
            let head = self.position.head();
            let (inner, next) = (head.level - 1, self.law.most_kept(head.level, head.visits));
            self.transfers[inner].emit(self.position.kept(inner), next, &mut self.vectors);
            if self.tables.get(head.level, head.visits).is_some() {
                return;
            }
            if self.transfers.len() == head.level {
                self.transfers.push(self.law.outward(head.level));
            }
            self.transfers[head.level].load(&self.vectors, self.lanes);
            self.position.open(skip);
        }
    }
}

/// A traversal over an arm's list, one item at a time, that sums each from its tip to the centre.
#[derive(Clone, Debug)]
pub(super) struct ByItem {
    law: ArmLaw,
    position: Position,
    /// From level 1 outward.
    transfers: Vec<LevelTransfer>,
    /// The current item, by the free departures from the centre into this arm.
    pub vector: Vec<f64>,
}

impl ByItem {
    pub fn new(law: ArmLaw) -> Self {
        Self { position: Position::new(law.arm), law, transfers: Vec::new(), vector: Vec::new() }
    }

    pub fn start(&mut self, centre: usize, visits: usize, forward: bool, skip: &mut Option<Skip>) {
        self.position.start(centre, visits, forward);
        self.descend(skip);
    }

    /// Moves to the next item. False at the end of the traversal.
    pub fn advance(&mut self) -> bool {
        let more = self.position.advance();
        if more {
            self.descend(&mut None);
        }
        more
    }

    fn descend(&mut self, skip: &mut Option<Skip>) {
        while self.position.head().visits > 0 {
            self.position.open(skip);
        }
        let tip = self.position.head().level - 1;
        self.transfers.extend((self.transfers.len() + 1..=tip).map(|level| self.law.inward(level)));
        [1.0][..].clone_into(&mut self.vector);
        for (inner, transfer) in self.transfers[..tip].iter_mut().enumerate().rev() {
            transfer.load(&self.vector, 1);
            transfer.emit(
                self.position.kept(inner + 1),
                self.position.kept(inner),
                &mut self.vector,
            );
        }
    }
}
