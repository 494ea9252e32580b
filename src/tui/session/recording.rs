//! A play as far as it is recorded, and its stages.

use rustc_hash::FxHashMap;

use crate::base::{Limit, Limits};
use crate::game::{Play, PosId};
use crate::term::NodeId;
use crate::tiles::{Partition, StageId, Tiles};

pub struct Recording {
    pub play: Play,
    pub first_visits: FxHashMap<NodeId, PosId>,
    /// The limit that the play ran into.
    pub stopped: Option<Limit>,
}

impl Recording {
    pub fn of(mut play: Play, length: usize, limits: &Limits) -> Recording {
        let stopped = play.extend(length, limits).err();
        let mut first_visits = FxHashMap::default();
        if stopped != Some(Limit::Cancelled) {
            for (j, p) in play.record.entries() {
                first_visits.entry(p.node).or_insert(j);
            }
        }
        Recording { play, first_visits, stopped }
    }
}

pub struct Stages {
    pub partition: Partition,
    /// The stages that each tile has, in order.
    pub of_tile: FxHashMap<NodeId, Vec<StageId>>,
}

impl Stages {
    pub fn of(play: &Play, tiles: &Tiles, limits: &Limits) -> Result<Stages, Limit> {
        let partition = Partition::of(play, tiles, limits)?;
        let mut of_tile: FxHashMap<NodeId, Vec<StageId>> = FxHashMap::default();
        for (k, stage) in partition.stages.entries() {
            of_tile.entry(stage.interval.tile).or_default().push(k);
        }
        Ok(Stages { partition, of_tile })
    }
}
