//! Finds the earlier interval that a stage repeats: the inner clause of Definition 8.13.

use rustc_hash::FxHashMap;

use super::intervals::walk;
use super::ledger::Ledger;
use super::{Tiles, Variation};
use crate::base::heap::Link;
use crate::base::{Index, Limit, Meter, deeper};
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
    ledger: &'a Ledger,
    /// The last position that any answer so far has depended on.
    pub(super) horizon: PosId,
    variations: FxHashMap<(PosId, PosId), Variation>,
    similar: FxHashMap<(NodeId, PosId, PosId), Option<Unlike>>,
}

/// The memos are emptied when they reach this size.
const MEMO: usize = 1 << 22;
/// A stage keeps the objections to so many earlier visits.
const OBJECTIONS: usize = 32;

impl<'a> Repeats<'a> {
    pub(super) fn new(
        (board, record): (Board<'a>, &'a Record),
        tiles: &'a Tiles,
        ledger: &'a Ledger,
    ) -> Self {
        let (horizon, variations, similar) = Default::default();
        Repeats { board, record, tiles, ledger, horizon, variations, similar }
    }

    /// How often play was at the lambda of `j` before.
    pub fn earlier_visits(&self, j: PosId) -> usize {
        self.ledger.visits(self.record[j].node).partition_point(|&earlier| earlier < j)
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
            let earlier = self.ledger.visits(self.record[j].node)[visit];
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
        self.ledger.correspond(a, b)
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
        self.horizon = self.horizon.max(j.next());
        for &earlier in self.ledger.visits(node) {
            if earlier == j || best.is_some() {
                break;
            }
            best = self.repeat(j, earlier, family, 0, meter)?;
        }
        // Visits with one source vary at their last jumps, and a constant that comes next descends from
        // those. A Church numeral over a constant makes very many such visits, and none repeats.
        if self.ledger.has_one_source(node, j) && self.record[j.next()].rule() == Some(Rule::A2) {
            return Ok(best);
        }
        // A longer repeat must also match just where the best one stops, which few positions do.
        'longer: while let Some(Repeat { earlier, length, .. }) = best {
            let (beyond, distance) = (j.plus(length + 1), length + 1);
            let peers = self.ledger.peers(beyond);
            let first = peers.partition_point(|&p| p <= earlier.plus(distance));
            for peer in peers[first..].iter().take_while(|&&p| p < beyond) {
                let earlier = PosId::new(peer.index() - distance);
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
            // A parent after `earlier` has itself been found not to descend.
            let parent = self.ledger.parent(there);
            self.correspond(here, there)
                && (parent > earlier || !self.descends(parent, variation.there))
        };
        let last = self.record.end().previous();
        let length =
            at.next().up_to(last).zip(earlier.next().up_to(last)).take_while(corresponds).count();
        meter.spend(length)?;
        self.horizon = self.horizon.max(at.plus(length + 1));
        let similar = length >= at_least
            && self.unlike_after(variation.tile, [at, earlier], meter)?.is_none();
        Ok(similar.then_some(Repeat { at, earlier, length, variation }))
    }

    /// Definition 5.17.
    pub fn descends(&self, j: PosId, from: PosId) -> bool {
        self.ledger.descends(j, from)
    }

    /// Definition 8.6, with long walks remembered.
    fn vary(&mut self, j: PosId, earlier: PosId, meter: &mut Meter) -> Result<Variation, Limit> {
        let (mut variation, mut walked) =
            (Variation { here: j, there: earlier, tile: NodeId::default() }, 0);
        for ends in walk(self.record, |j| self.ledger.parent(j), j, earlier) {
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
