//! A play as far as it is recorded, and its stages.

use rustc_hash::FxHashMap;

use crate::base::{Index, Limit, Limits};
use crate::game::{Length, Play, PosId};
use crate::report::Line;
use crate::term::NodeId;
use crate::tiles::{Partition, Partitioner, StageId, Tiles};

/// So many positions of a play that is out of reach are recorded unasked.
const START: usize = 1_000_000;

pub struct Recording {
    pub play: Play,
    pub first_visits: FxHashMap<NodeId, PosId>,
    /// The limit that the play ran into.
    pub stopped: Option<Limit>,
    /// The length of the whole play, if that is known to be too long to record.
    pub out_of_reach: Option<Length>,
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
        Recording { play, first_visits, stopped, out_of_reach: None }
    }

    /// What a search ahead says when it finds nothing: `never` is true only of a whole play.
    pub fn not_found(&self, never: impl Into<Line>) -> Line {
        match self.play.ending {
            Some(_) => never.into(),
            None => {
                format!("Not in the {} positions that are recorded so far.", self.play.record.len())
                    .into()
            }
        }
    }

    /// The whole play. Of one that is out of reach, only as much as is worth its memory: the start,
    /// and on to well past position `wanted`.
    pub fn further(&self, wanted: PosId, limits: &Limits) -> Recording {
        let foreseen = self.out_of_reach.unwrap_or_else(|| self.play.foresee(limits));
        let out_of_reach = foreseen.exceeds(limits.max_positions).then_some(foreseen);
        let length = out_of_reach.map_or(usize::MAX, |_| START.max(2 * wanted.number()));
        Recording { out_of_reach, ..Recording::of(self.play.clone(), length, limits) }
    }
}

pub struct Stages {
    pub partition: Partition,
    /// The stages that each tile has, in order.
    pub of_tile: FxHashMap<NodeId, Vec<StageId>>,
}

impl Stages {
    pub fn of(play: &Play, tiles: &Tiles, limits: &Limits) -> Result<Stages, Limit> {
        let partition = Partitioner::of(play, tiles, &mut limits.meter())?;
        let mut of_tile: FxHashMap<NodeId, Vec<StageId>> = FxHashMap::default();
        for (k, stage) in partition.stages.entries() {
            of_tile.entry(stage.interval.tile).or_default().push(k);
        }
        Ok(Stages { partition, of_tile })
    }
}
