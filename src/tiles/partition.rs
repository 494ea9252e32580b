//! The p-partition of a play (Definition 8.13, in the reading that `docs/theory.md` gives).

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::correspond::LeftTerms;
use super::repeats::Repeats;
use super::{Interval, Objection, Repeat, Tiles};
use crate::base::{IdVec, Index, Limit, Limits, Meter, index};
use crate::game::{Board, Play, PosId, Record, Rule};
use crate::term::{NodeId, Tree};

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

#[derive(Clone, Debug)]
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

#[derive(Clone, Debug)]
pub struct Partition {
    pub stages: IdVec<StageId, Stage>,
}

/// Partitions the plays of one (dis)equation.
pub struct Partitioner<'a> {
    board: Board<'a>,
    tiles: &'a Tiles,
    left: &'a Tree,
    left_terms: OnceCell<LeftTerms>,
}

/// Which copy of its tile each position is in.
#[derive(Default)]
struct Copies {
    of_position: IdVec<PosId, StageId>,
    /// The latest copy that hangs from a leaf of a copy, and from that leaf of any copy.
    hanging: FxHashMap<(Option<StageId>, NodeId), StageId>,
}

impl Copies {
    fn follow(
        &mut self,
        up_to: PosId,
        record: &Record,
        parents: &IdVec<PosId, PosId>,
        current: StageId,
    ) {
        for j in self.of_position.end().up_to(up_to.next()) {
            let (before, leaf) = (self.of_position[j.previous()], record[j.previous()]);
            let hanging = |from| self.hanging.get(&(from, leaf.node)).copied();
            let copy = match (record[j].at_lambda(), leaf.at_lambda()) {
                (true, _) => self.of_position[parents[j]],
                (false, true) => hanging(Some(before)).or_else(|| hanging(None)).unwrap_or(current),
                (false, false) => before,
            };
            self.of_position.add(copy);
        }
    }
}

impl<'a> Partitioner<'a> {
    pub fn new(board: Board<'a>, left: &'a Tree, tiles: &'a Tiles) -> Self {
        Partitioner { board, tiles, left, left_terms: OnceCell::new() }
    }

    pub fn partition(&self, record: &Record, meter: &mut Meter) -> Result<Partition, Limit> {
        Ok(self.with_copies(record, meter)?.0)
    }

    /// The same, with the stage whose copy of a tile each position is in.
    pub fn with_copies(
        &self,
        record: &Record,
        meter: &mut Meter,
    ) -> Result<(Partition, IdVec<PosId, StageId>), Limit> {
        meter.spend(4 * record.len())?;
        let parent = |j| self.board.parent(record, j).unwrap_or_default();
        let parents: IdVec<PosId, PosId> = record.ids().map(parent).collect();
        let (last, mut j) = (record.end().previous(), PosId::new(0));
        let (mut stages, mut copies, mut finder) = (IdVec::default(), Copies::default(), None);
        copies.of_position.add(StageId::default());

        while j < last {
            let (k, from, leaf) = (stages.end(), j.next(), record[j].node);
            let below = (j.index() > 0).then(|| (copies.of_position[j], leaf));
            copies.hanging.extend([((Some(copies.of_position[j]), leaf), k), ((None, leaf), k)]);
            let (family, mut repeats) = (self.tiles.family(record[from].node), Vec::new());
            let mut objections = Vec::new();
            j = from;
            let end = loop {
                while j < last && !record[j].at_lambda() {
                    j = j.next();
                }
                copies.follow(j, record, &parents, k);
                if j == last {
                    break End::LastPosition;
                }
                if copies.of_position[j] == k {
                    break End::OwnLeaf;
                }
                // Many plays never jump out of a tile, so these tables wait until one does.
                let finder = finder.get_or_insert_with(|| {
                    let left_terms = self.left_terms.get_or_init(|| LeftTerms::of(self.left));
                    Repeats::new((self.board, record), (self.tiles, left_terms), &parents)
                });
                match finder.longest(j, family, meter)? {
                    Some(repeat) => {
                        j = j.plus(repeat.length + 1);
                        repeats.push(repeat);
                    }
                    None if finder.earlier_visits(j) == 0 => break End::NewLeaf,
                    None => {
                        objections = finder.objections(j, family, meter)?;
                        break End::NoRepeat(finder.earlier_visits(j));
                    }
                }
            };
            let bound = record[from].rule() == Some(Rule::A3) && parents[from].index() > 0;
            let binder = bound.then(|| copies.of_position[parents[from]]);
            stages.add(Stage {
                interval: Interval::new(record, from, j),
                below,
                binder,
                repeats,
                end,
                objections,
            });
        }
        Ok((Partition { stages }, copies.of_position))
    }
}

impl Partition {
    pub fn of(play: &Play, tiles: &Tiles, limits: &Limits) -> Result<Partition, Limit> {
        let partitioner = Partitioner::new(play.board(), &play.sides().left, tiles);
        partitioner.partition(&play.record, &mut limits.meter())
    }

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
