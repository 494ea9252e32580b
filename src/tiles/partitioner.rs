//! Finds p-partitions (Definition 8.13, in the reading that `docs/theory.md` gives).
//!
//! The plays of a (dis)equation come one after another, and each keeps what it can of the last.

use rustc_hash::FxHashMap;

use super::ledger::Ledger;
use super::repeats::Repeats;
use super::{End, Interval, Partition, Stage, StageId, Tiles};
use crate::base::{IdVec, Index, Limit, Meter};
use crate::game::{Board, Play, PosId, Record, Rule};
use crate::term::{NodeId, Tree};

/// A point within a stage from which the work can go on.
#[derive(Clone, Copy)]
struct Mark {
    at: PosId,
    stage: StageId,
    repeats: usize,
    /// The last position that the work up to here has looked at.
    horizon: PosId,
}

/// A leaf of a copy of a tile, or that leaf of any copy.
type Hook = (Option<StageId>, NodeId);

/// Which copy of its tile each position is in.
#[derive(Default)]
struct Copies {
    of_position: IdVec<PosId, StageId>,
    /// The latest copy that hangs from each hook.
    hanging: FxHashMap<Hook, StageId>,
    /// Two for each stage: its hooks, and what hung there before.
    replaced: Vec<(Hook, Option<StageId>)>,
}

impl Copies {
    fn follow(&mut self, up_to: PosId, (board, record): (&Board, &Record), current: StageId) {
        for j in self.of_position.end().up_to(up_to.next()) {
            let (before, leaf) = (self.of_position[j.previous()], record[j.previous()]);
            let hanging = |from| self.hanging.get(&(from, leaf.node)).copied();
            let copy = match (record[j].at_lambda(), leaf.at_lambda()) {
                (true, _) => self.of_position[board.parent(record, j).unwrap_or_default()],
                (false, true) => hanging(Some(before)).or_else(|| hanging(None)).unwrap_or(current),
                (false, false) => before,
            };
            self.of_position.add(copy);
        }
    }

    fn hang(&mut self, k: StageId, (copy, leaf): (StageId, NodeId)) {
        for hook in [(Some(copy), leaf), (None, leaf)] {
            self.replaced.push((hook, self.hanging.insert(hook, k)));
        }
    }

    fn truncate(&mut self, positions: usize, stages: usize) {
        self.of_position.truncate(positions);
        for (hook, before) in self.replaced.drain(2 * stages..).rev() {
            match before {
                Some(k) => self.hanging.insert(hook, k),
                None => self.hanging.remove(&hook),
            };
        }
    }
}

pub struct Partitioner<'a> {
    board: Board<'a>,
    tiles: &'a Tiles,
    left: &'a Tree,
    /// Many plays never jump out of a tile, so this waits until one does.
    ledger: Option<Ledger>,
    copies: Copies,
    marks: Vec<Mark>,
    /// That of the last play.
    pub partition: Partition,
}

impl<'a> Partitioner<'a> {
    pub fn new(board: Board<'a>, left: &'a Tree, tiles: &'a Tiles) -> Self {
        let (ledger, copies, marks, partition) = Default::default();
        Partitioner { board, tiles, left, ledger, copies, marks, partition }
    }

    /// The partition of one play.
    pub fn of(play: &Play, tiles: &Tiles, meter: &mut Meter) -> Result<Partition, Limit> {
        let mut partitioner = Partitioner::new(play.board(), &play.sides().left, tiles);
        partitioner.take(&play.record, 0, meter)?;
        Ok(partitioner.partition)
    }

    /// The stage whose copy of a tile a position is in.
    pub fn copy(&self, j: PosId) -> StageId {
        self.copies.of_position[j]
    }

    /// Partitions a play whose first `shared` positions are those of the last. Returns the first
    /// stage that may differ.
    pub fn take(
        &mut self,
        record: &Record,
        shared: usize,
        meter: &mut Meter,
    ) -> Result<StageId, Limit> {
        let kept = self.rewind(shared);
        let Partitioner {
            board,
            tiles,
            left,
            ledger,
            copies,
            marks,
            partition: Partition { stages },
        } = self;
        let (mut j, mut horizon) =
            kept.map_or_else(Default::default, |mark| (mark.at, mark.horizon));
        let (last, mut is_open) = (record.end().previous(), kept.is_some());
        let (mut ledger, mut finder) = (Some(ledger), None);
        meter.spend(last.index() - j.index())?;

        while is_open || j < last {
            if !is_open {
                let (below, from) = ((copies.of_position[j], record[j].node), j.next());
                copies.hang(stages.end(), below);
                let bound =
                    board.parent(record, from).filter(|_| record[from].rule() == Some(Rule::A3));
                stages.add(Stage {
                    interval: Interval::new(record, from, from),
                    below: (j.index() > 0).then_some(below),
                    binder: bound.filter(|at| at.index() > 0).map(|at| copies.of_position[at]),
                    repeats: Vec::new(),
                    end: End::LastPosition,
                    objections: Vec::new(),
                });
                meter.spend(16)?;
                j = from;
            }
            let k = stages.end().previous();
            let stage = &mut stages[k];
            let family = tiles.family(stage.interval.tile);
            stage.end = loop {
                let mut mark = |at: PosId| {
                    marks.push(Mark {
                        at,
                        stage: k,
                        repeats: stage.repeats.len(),
                        horizon: horizon.max(at),
                    });
                };
                mark(j);
                while j < last && !record[j].at_lambda() {
                    if record[j].right != record[j.next()].right {
                        mark(j);
                    }
                    j = j.next();
                }
                copies.follow(j, (board, record), k);
                if j == last {
                    break End::LastPosition;
                }
                if copies.of_position[j] == k {
                    break End::OwnLeaf;
                }
                if let Some(ledger) = ledger.take() {
                    let ledger = ledger.get_or_insert_with(|| Ledger::new(left));
                    ledger.grow(board, record);
                    finder = Some(Repeats::new((*board, record), tiles, ledger));
                }
                let Some(finder) = &mut finder else { break End::NewLeaf };
                let repeat = finder.longest(j, family, meter)?;
                horizon = horizon.max(finder.horizon);
                match repeat {
                    Some(repeat) => {
                        j = j.plus(repeat.length + 1);
                        stage.repeats.push(repeat);
                    }
                    None if finder.earlier_visits(j) == 0 => break End::NewLeaf,
                    None => {
                        stage.objections = finder.objections(j, family, meter)?;
                        break End::NoRepeat(finder.earlier_visits(j));
                    }
                }
            };
            (stage.interval, is_open) = (Interval::new(record, stage.interval.from, j), false);
        }
        Ok(kept.map_or(StageId::default(), |mark| mark.stage))
    }

    /// Goes back to the last mark that depends on none but the first `shared` positions.
    fn rewind(&mut self, shared: usize) -> Option<Mark> {
        self.marks.truncate(self.marks.partition_point(|mark| mark.horizon.index() < shared));
        let (mark, stages) = (self.marks.pop(), &mut self.partition.stages);
        stages.truncate(mark.map_or(0, |mark| mark.stage.number()));
        self.copies.truncate(mark.map_or(0, |mark| mark.at.number()), stages.len());
        match mark {
            Some(Mark { stage, repeats, .. }) => {
                stages[stage].repeats.truncate(repeats);
                stages[stage].objections.clear();
            }
            None => drop(self.copies.of_position.add(StageId::default())),
        }
        self.ledger.iter_mut().for_each(|ledger| ledger.truncate(shared));
        mark
    }
}
