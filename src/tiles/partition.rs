//! The stages of a p-partition (Definition 8.13).

use super::{Interval, Objection, Repeat};
use crate::base::{IdVec, Index, index};
use crate::game::PosId;
use crate::term::NodeId;

index!(
    /// A stage, and the copy of a tile that it adds.
    StageId
);

/// Why a stage ends where it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    LastPosition,
    /// Play is at a leaf of the stage's own copy.
    OwnLeaf,
    /// Play is at a lambda for the first time.
    NewLeaf,
    /// Play was at this lambda so many times before, but never with a similar θ and within the family.
    NoRepeat(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    pub interval: Interval,
    /// The edge: the stage and the leaf from which this stage's tile hangs.
    pub below: Option<(StageId, NodeId)>,
    /// The stage whose tile binds this one's head.
    pub binder: Option<StageId>,
    pub repeats: Vec<Repeat>,
    pub end: End,
    /// Against the latest of the earlier visits to where it ends.
    pub objections: Vec<Objection>,
}

#[derive(Clone, Debug, Default)]
pub struct Partition {
    pub stages: IdVec<StageId, Stage>,
}

impl Partition {
    /// The edges of a stage's π-path (Definition 8.15), from its own up.
    pub fn path(&self, k: StageId) -> impl Iterator<Item = (StageId, NodeId)> {
        std::iter::successors(self.stages[k].below, |&(k, _)| self.stages[k].below)
    }

    /// The repeat that a position is within.
    pub fn repeat_at(&self, j: PosId) -> Option<Repeat> {
        let repeats = &self.stages[self.stage_at(j)?].repeats;
        repeats
            .get(repeats.partition_point(|repeat| repeat.at < j).checked_sub(1)?)
            .filter(|repeat| repeat.twin(j).is_some())
            .copied()
    }

    /// The stage that holds a position. The first position is in none.
    pub fn stage_at(&self, j: PosId) -> Option<StageId> {
        self.stages
            .partition_point(|stage| stage.interval.from <= j)
            .checked_sub(1)
            .map(StageId::new)
    }
}
