//! Finds the earlier interval that a stage repeats: the inner clause of Definition 8.13.

use rustc_hash::FxHashMap;

use super::branch::walk;
use super::correspond::{Class, LeftTerms};
use super::{Tiles, Variation};
use crate::base::heap::Link;
use crate::base::{IdVec, Index, Limit, Meter, deeper};
use crate::game::{Board, PosId, Record, Rule, State};
use crate::term::NodeId;

/// Play is at a lambda where it was before, and the next `length` positions correspond to those
/// that followed then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    /// The j of Definition 8.13.
    pub at: PosId,
    /// Its j′.
    pub earlier: PosId,
    /// Its h, which may be 0.
    pub length: usize,
    pub variation: Variation,
}

impl Repeat {
    /// The earlier position that `j` repeats, if it is within this repeat.
    pub fn twin(&self, j: PosId) -> Option<PosId> {
        (self.at < j && j <= self.at.plus(self.length))
            .then(|| self.earlier.plus(j.index() - self.at.index()))
    }

    pub fn reversed(self) -> Repeat {
        Repeat { at: self.earlier, earlier: self.at, ..self }
    }
}

/// Two positions whose entries keep two tables from being similar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unlike(pub PosId, pub PosId);

/// Why an earlier visit to a lambda gives no repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Objection {
    pub earlier: PosId,
    pub variation: Variation,
    /// Without one, it is the tile that they vary with: it is of another family.
    pub unlike: Option<Unlike>,
}

pub struct Repeats<'a> {
    board: Board<'a>,
    record: &'a Record,
    tiles: &'a Tiles,
    parents: &'a IdVec<PosId, PosId>,
    /// Each position's place in a preorder of the parent relation, and its number of descendants.
    order: IdVec<PosId, (u32, u32)>,
    classes: IdVec<PosId, Class>,
    members: IdVec<Class, Vec<PosId>>,
    visits: FxHashMap<NodeId, Visits>,
    variations: FxHashMap<(PosId, PosId), Variation>,
    similar: FxHashMap<(NodeId, PosId, PosId), Option<Unlike>>,
}

/// The positions at one lambda.
struct Visits {
    all: Vec<PosId>,
    /// The parent of the first visit's last jump. From there it came down by constants alone.
    source: PosId,
    /// The first visit that has another source.
    other_source: Option<PosId>,
}

/// The memos are emptied when they reach this size.
const MEMO: usize = 1 << 22;
/// A stage keeps the objections to so many earlier visits.
const OBJECTIONS: usize = 32;

impl<'a> Repeats<'a> {
    pub fn new(
        (board, record): (Board<'a>, &'a Record),
        (tiles, left_terms): (&'a Tiles, &LeftTerms),
        parents: &'a IdVec<PosId, PosId>,
    ) -> Self {
        let mut order: IdVec<PosId, (u32, u32)> = IdVec::filled((0, 1), record.len());
        for j in record.ids().skip(1).rev() {
            // For now, the first number is the offset from the parent's place.
            order[j].0 = order[parents[j]].1;
            order[parents[j]].1 += order[j].1;
        }
        for j in record.ids().skip(1) {
            order[j].0 += order[parents[j]].0;
        }

        let classes = left_terms.classes(&board, record);
        let mut members: IdVec<Class, Vec<PosId>> = IdVec::default();
        let (mut visits, mut source) = (FxHashMap::default(), PosId::default());
        for (j, &class) in classes.entries() {
            if class == members.end() {
                members.add(Vec::new());
            }
            members[class].push(j);
            if record[j].at_lambda() {
                source = if record[j].rule() == Some(Rule::B1) { source } else { parents[j] };
                let here = visits.entry(record[j].node).or_insert(Visits {
                    all: Vec::new(),
                    source,
                    other_source: None,
                });
                here.all.push(j);
                here.other_source = here.other_source.or((here.source != source).then_some(j));
            }
        }
        let (variations, similar) = Default::default();
        Repeats {
            board,
            record,
            tiles,
            parents,
            order,
            classes,
            members,
            visits,
            variations,
            similar,
        }
    }

    /// How often play was at the lambda of `j` before.
    pub fn earlier_visits(&self, j: PosId) -> usize {
        self.visits[&self.record[j].node].all.partition_point(|&earlier| earlier < j)
    }

    /// What stands against the latest of those visits, given that none repeats.
    pub fn objections(
        &mut self,
        j: PosId,
        family: NodeId,
        meter: &mut Meter,
    ) -> Result<Vec<Objection>, Limit> {
        let count = self.earlier_visits(j);
        let objection = |visit: usize| {
            let earlier = self.visits[&self.record[j].node].all[visit];
            let variation = self.vary(j, earlier, meter)?;
            let is_kin = self.tiles.family(variation.tile) == family;
            let unlike =
                if is_kin { self.unlike_after(variation.tile, [j, earlier], meter)? } else { None };
            Ok(Objection { earlier, variation, unlike })
        };
        (count.saturating_sub(OBJECTIONS)..count).map(objection).collect()
    }

    /// Definition 8.3, for single positions.
    pub fn correspond(&self, a: PosId, b: PosId) -> bool {
        self.classes[a] == self.classes[b]
    }

    /// What keeps the θ after two positions at a lambda from being similar except for `tau`.
    pub fn unlike_after(
        &mut self,
        tau: NodeId,
        pair: [PosId; 2],
        meter: &mut Meter,
    ) -> Result<Option<Unlike>, Limit> {
        let [theta, other] = pair.map(|m| self.board.theta_after(self.record, m));
        self.unlike_theta(tau, theta, other, meter)
    }

    /// The longest repeat from `j` that varies with a tile of `family`; the earliest among equals.
    pub fn longest(
        &mut self,
        j: PosId,
        family: NodeId,
        meter: &mut Meter,
    ) -> Result<Option<Repeat>, Limit> {
        let (node, mut best) = (self.record[j].node, None);
        for visit in 0.. {
            let earlier = self.visits[&node].all[visit];
            if earlier == j || best.is_some() {
                break;
            }
            best = self.repeat(j, earlier, family, 0, meter)?;
        }
        // Visits with one source vary at their last jumps, and a constant that comes next descends from
        // those. A Church numeral over a constant makes very many such visits, and none repeats.
        let one_source = self.visits[&node].other_source.is_none_or(|other| other > j);
        if one_source && self.record[j.next()].rule() == Some(Rule::A2) {
            return Ok(best);
        }
        // A longer repeat must also match just where the best one stops, which few positions do.
        'longer: while let Some(Repeat { earlier, length, .. }) = best {
            let (beyond, distance) = (j.plus(length + 1), length + 1);
            let class = self.classes[beyond];
            let first = self.members[class].partition_point(|&p| p <= earlier.plus(distance));
            for member in first..self.members[class].partition_point(|&p| p < beyond) {
                let earlier = PosId::new(self.members[class][member].index() - distance);
                meter.spend(1)?;
                if self.record[earlier].node == node
                    && let longer @ Some(_) = self.repeat(j, earlier, family, distance, meter)?
                {
                    best = longer;
                    continue 'longer;
                }
            }
            break;
        }
        Ok(best)
    }

    fn repeat(
        &mut self,
        at: PosId,
        earlier: PosId,
        family: NodeId,
        at_least: usize,
        meter: &mut Meter,
    ) -> Result<Option<Repeat>, Limit> {
        let variation = self.vary(at, earlier, meter)?;
        if self.tiles.family(variation.tile) != family {
            return Ok(None);
        }
        let corresponds = |&(here, there): &(PosId, PosId)| {
            self.correspond(here, there) && !self.descends(there, variation.there)
        };
        let last = self.record.end().previous();
        let length =
            at.next().up_to(last).zip(earlier.next().up_to(last)).take_while(corresponds).count();
        meter.spend(length)?;
        let similar = length >= at_least
            && self.unlike_after(variation.tile, [at, earlier], meter)?.is_none();
        Ok(similar.then_some(Repeat { at, earlier, length, variation }))
    }

    /// Definition 5.17.
    pub fn descends(&self, j: PosId, from: PosId) -> bool {
        let (start, count) = self.order[from];
        (start..start + count).contains(&self.order[j].0)
    }

    /// Definition 8.6, with long walks remembered.
    fn vary(&mut self, j: PosId, earlier: PosId, meter: &mut Meter) -> Result<Variation, Limit> {
        let (mut variation, mut walked) =
            (Variation { here: j, there: earlier, tile: NodeId::default() }, 0);
        for ends in walk(self.record, |j| self.parents[j], j, earlier) {
            let known =
                (walked > 0).then(|| self.variations.get(&(ends.here, ends.there))).flatten();
            (variation, walked) = (known.copied().unwrap_or(ends), walked + 1);
            if known.is_some() {
                break;
            }
        }
        meter.spend(4 * walked)?;
        if self.variations.len() >= MEMO {
            self.variations.clear();
        }
        if walked > 5 {
            self.variations.insert((j, earlier), variation);
        }
        Ok(variation)
    }

    /// `None` if `θ ~τ θ′` (Definition 8.7).
    fn unlike_theta(
        &mut self,
        tau: NodeId,
        a: Link,
        b: Link,
        meter: &mut Meter,
    ) -> Result<Option<Unlike>, Limit> {
        let (Some(m), Some(n), false) = (a.frame(), b.frame(), a == b) else {
            return Ok((a != b)
                .then(|| Unlike(a.frame().unwrap_or_default(), b.frame().unwrap_or_default())));
        };
        if let Some(&known) = self.similar.get(&(tau, m, n)) {
            return Ok(known);
        }
        meter.spend(16)?;
        let (p, q) = (self.record[m], self.record[n]);
        let tile = self.board.term.parent(p.node);
        let left_out = tile.is_some_and(|tile| tile == tau || self.tiles.is_dependent(tile, tau));
        let unlike = deeper(|| {
            let own = match left_out {
                _ if p.node != q.node => Some(Unlike(m, n)),
                true => None,
                false if !self.correspond(m, n) => Some(Unlike(m, n)),
                false => self.unlike_xi(tau, p.xi, q.xi, meter)?,
            };
            if own.is_some() { Ok(own) } else { self.unlike_theta(tau, p.theta, q.theta, meter) }
        })?;
        if self.similar.len() >= MEMO {
            self.similar.clear();
        }
        self.similar.insert((tau, m, n), unlike);
        Ok(unlike)
    }

    /// `None` if `ξ ~τ ξ′` (Definition 8.7).
    fn unlike_xi(
        &mut self,
        tau: NodeId,
        mut a: Link,
        mut b: Link,
        meter: &mut Meter,
    ) -> Result<Option<Unlike>, Limit> {
        let record = self.record;
        // The variables that C3 replaced are not in the table.
        let visible = |xi: Link| {
            let mut frames = std::iter::successors(xi.frame(), |&m: &PosId| record[m].xi.frame());
            frames.find(|&m| matches!(record[m].state(), State::Value(_)))
        };
        loop {
            meter.spend(1)?;
            let (m, n) = match (visible(a), visible(b)) {
                (Some(m), Some(n)) if m != n => (m, n),
                (m, n) => {
                    return Ok(
                        (m != n).then(|| Unlike(m.unwrap_or_default(), n.unwrap_or_default()))
                    );
                }
            };
            let (p, q) = (record[m], record[n]);
            if (p.node, p.state()) != (q.node, q.state()) {
                return Ok(Some(Unlike(m, n)));
            }
            if let unlike @ Some(_) = self.unlike_theta(tau, p.theta, q.theta, meter)? {
                return Ok(unlike);
            }
            (a, b) = (p.xi, q.xi);
        }
    }
}
