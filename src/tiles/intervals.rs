//! Plays on a tile, the b-partition for a position, and where two positions vary.

use crate::base::Index;
use crate::game::{Play, PosId, Record};
use crate::term::NodeId;

/// What an interval does to the right term (Definition 5.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ri,
    Nri,
    /// It holds the final position.
    Final,
}

/// `π(from, to)`, which starts at the root of `tile`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub tile: NodeId,
    pub from: PosId,
    pub to: PosId,
    pub kind: Kind,
}

impl Interval {
    pub fn new(record: &Record, from: PosId, to: PosId) -> Interval {
        let kind = match record[from].right == record[to].right {
            _ if record[to].is_final() => Kind::Final,
            true => Kind::Ri,
            false => Kind::Nri,
        };
        Interval { tile: record[from].node, from, to, kind }
    }
}

/// Two positions vary at `π(here), π(there)` with `tile` (Definition 8.6).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variation {
    pub here: PosId,
    pub there: PosId,
    pub tile: NodeId,
}

/// The plays on a simple tile (Definition 6.9), in the order in which they end.
pub fn plays_on(play: &Play, tile: NodeId) -> impl Iterator<Item = Interval> {
    let tree = &play.candidate.tree;
    let at_leaf = move |&j: &PosId| play[j].at_lambda() && tree.parent(play[j].node) == Some(tile);
    play.record
        .ids()
        .filter(at_leaf)
        .filter_map(|j| Some(Interval::new(&play.record, play.parent(j)?, j)))
}

/// The b-partition for position `j` (Definition 6.14), from the root down. The definition wants a
/// position at a lambda; for any other, the last interval is the part of a play that has begun.
pub fn b_partition(play: &Play, mut j: PosId) -> Vec<Interval> {
    let mut intervals = Vec::new();
    while j.index() > 0 {
        let entry = || PosId::new(0).up_to(j).rfind(|&i| play[i].at_lambda()).map(PosId::next);
        let Some(i) = (if play[j].at_lambda() { play.parent(j) } else { entry() }) else { break };
        intervals.push(Interval::new(&play.record, i, j));
        j = i.previous();
    }
    intervals.reverse();
    intervals
}

/// The b-partition for a position at a lambda, from that position up, and only as far as it is read.
pub fn plays_above(play: &Play, end: PosId) -> impl Iterator<Item = Interval> {
    let ending_at = |end| Some(Interval::new(&play.record, play.parent(end)?, end));
    std::iter::successors(ending_at(end), move |below| ending_at(below.from.previous()))
}

/// The plays on the composite tile from `root` down to `leaf` (Definition 6.12).
pub fn plays_through(play: &Play, root: NodeId, leaf: NodeId) -> impl Iterator<Item = Interval> {
    play.record.ids().filter(move |&j| play[j].node == leaf).filter_map(move |j| {
        let mut starts = plays_above(play, j).map(|interval| interval.from);
        Some(Interval::new(&play.record, starts.find(|&start| play[start].node == root)?, j))
    })
}

/// Definition 8.6. It walks up the b-partitions of two positions at one lambda, and yields each
/// pair of ends. The last is the variation, where two plays have one start.
pub(super) fn walk(
    record: &Record,
    parent: impl Fn(PosId) -> PosId,
    here: PosId,
    there: PosId,
) -> impl Iterator<Item = Variation> {
    let mut next = Some((here, there));
    std::iter::from_fn(move || {
        let (here, there) = next?;
        let (i, other) = (parent(here), parent(there));
        next = (i != other).then(|| (i.previous(), other.previous()));
        Some(Variation { here, there, tile: record[i].node })
    })
}

/// Where two different positions at the same lambda vary.
pub fn vary(play: &Play, here: PosId, there: PosId) -> Option<Variation> {
    let can_vary = here != there && play[here].node == play[there].node && play[here].at_lambda();
    can_vary
        .then(|| walk(&play.record, |j| play.parent(j).unwrap_or_default(), here, there).last())?
}
