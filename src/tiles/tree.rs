//! The tree of tiles over the p-partitions of all plays, and its special tiles (Definition 9.1).

use rustc_hash::FxHashMap;

use super::{Directions, Kind, Partition, Partitioner, StageId, Tiles};
use crate::base::{IdVec, Index, Limit, Meter, index};
use crate::game::{Board, Plays, Record};
use crate::problem::Candidate;
use crate::term::NodeId;

index!(CopyId);

/// The tile at one stage of the plays that agree on all earlier tiles.
#[derive(Clone, Debug)]
pub struct TileCopy {
    pub tile: NodeId,
    pub stage: StageId,
    /// The tile at the stage before.
    pub earlier: Option<CopyId>,
    pub later: Vec<CopyId>,
    /// The edge, in the first play that has this tile.
    pub below: Option<(StageId, NodeId)>,
    /// The tile that binds its head.
    pub binder: Option<CopyId>,
    pub plays: usize,
    /// Some play's interval is nri.
    pub nri: bool,
    /// Some play ends here.
    pub last: bool,
    /// Two plays' intervals end at different nodes.
    pub separates: bool,
    end: NodeId,
}

impl TileCopy {
    pub fn is_x_special(&self) -> bool {
        self.nri || self.last
    }

    pub fn is_special(&self) -> bool {
        self.is_x_special() || self.separates
    }
}

#[derive(Debug, Default)]
pub struct TileTree {
    /// The first is the root.
    pub copies: IdVec<CopyId, TileCopy>,
    pub plays: usize,
    ids: FxHashMap<(Option<CopyId>, NodeId), CopyId>,
}

impl TileTree {
    pub fn of(candidate: &Candidate, tiles: &Tiles, meter: &mut Meter) -> Result<TileTree, Limit> {
        TileTree::grown(candidate, tiles, None, meter)
    }

    /// The same, and the directions too, in one pass over the plays.
    pub fn with_directions(
        candidate: &Candidate,
        tiles: &Tiles,
        meter: &mut Meter,
    ) -> Result<(TileTree, Directions), Limit> {
        let mut directions = Directions::untried(&candidate.tree, tiles, meter)?;
        Ok((TileTree::grown(candidate, tiles, Some(&mut directions), meter)?, directions))
    }

    fn grown(
        candidate: &Candidate,
        tiles: &Tiles,
        mut directions: Option<&mut Directions>,
        meter: &mut Meter,
    ) -> Result<TileTree, Limit> {
        let mut tree = TileTree::default();
        for (id, equation) in candidate.problem.equations.entries() {
            let (board, mut path) = (Board::new(candidate, id), IdVec::default());
            let mut partitioner = Partitioner::new(board, &equation.left, tiles);
            let mut plays = Plays::recorded(candidate, id);
            while plays.next(meter)?.is_some() {
                path.truncate(partitioner.take(&plays.record, plays.shared, meter)?.index());
                tree.add(&mut path, &partitioner.partition, &plays.record);
                directions
                    .iter_mut()
                    .try_for_each(|directions| directions.learn(id, &plays, meter))?;
            }
        }
        // Each play was counted only at its last tile.
        for id in tree.copies.ids().rev() {
            let TileCopy { earlier, plays, .. } = tree.copies[id];
            earlier.into_iter().for_each(|earlier| tree.copies[earlier].plays += plays);
        }
        Ok(tree)
    }

    /// Adds the stages of a play that come after those in `path`.
    fn add(&mut self, path: &mut IdVec<StageId, CopyId>, partition: &Partition, record: &Record) {
        self.plays += 1;
        for k in path.end().up_to(partition.stages.end()) {
            let stage = &partition.stages[k];
            let (tile, end, earlier) =
                (stage.interval.tile, record[stage.interval.to].node, path.last().copied());
            let id = *self.ids.entry((earlier, tile)).or_insert_with(|| {
                let id = self.copies.add(TileCopy {
                    tile,
                    stage: k,
                    earlier,
                    later: Vec::new(),
                    below: stage.below,
                    binder: stage.binder.map(|binder| path[binder]),
                    plays: 0,
                    nri: false,
                    last: false,
                    separates: false,
                    end,
                });
                earlier.into_iter().for_each(|earlier| self.copies[earlier].later.push(id));
                id
            });
            let copy = &mut self.copies[id];
            copy.plays += usize::from(k.next() == partition.stages.end());
            copy.nri |= stage.interval.kind == Kind::Nri;
            copy.last |= stage.interval.kind == Kind::Final;
            copy.separates |= copy.end != end;
            path.add(id);
        }
    }

    /// The tiles at the stages before, latest first.
    pub fn earlier(&self, copy: CopyId) -> impl Iterator<Item = CopyId> {
        std::iter::successors(self.copies[copy].earlier, |&copy| self.copies[copy].earlier)
    }

    /// The tiles in preorder, each with the number of branchings above it.
    pub fn preorder(&self) -> Vec<(CopyId, usize)> {
        let mut pending: Vec<_> = self.copies.ids().take(1).map(|root| (root, 0)).collect();
        let mut order = Vec::new();
        while let Some((copy, depth)) = pending.pop() {
            let later = &self.copies[copy].later;
            pending.extend(
                later.iter().rev().map(|&next| (next, depth + usize::from(later.len() > 1))),
            );
            order.push((copy, depth));
        }
        order
    }
}
