//! The pairs where one tile is unfoldable at another (Definition 9.5).

use std::cmp::Reverse;

use super::Change;
use crate::base::{IdVec, Index, Limit, Meter};
use crate::problem::Candidate;
use crate::term::NodeId;
use crate::tiles::{CopyId, TileTree, Tiles};

/// What is unfolded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    /// One simple tile, even at a dependent that is directly beneath it.
    Simple,
    /// The basic tile that it forms with the dependents that adjoin it, as earlier unfoldings
    /// leave them. Without this, a second unfolding would only repeat the first.
    Basic,
}

pub struct Unfoldings<'a> {
    candidate: &'a Candidate,
    tiles: &'a Tiles,
    tree: TileTree,
    /// An x-special tile that is this one, or a later one of its family: condition (3) fails.
    blockers: IdVec<CopyId, Option<NodeId>>,
}

impl<'a> Unfoldings<'a> {
    pub fn new(
        candidate: &'a Candidate,
        tiles: &'a Tiles,
        tree: TileTree,
        meter: &mut Meter,
    ) -> Result<Self, Limit> {
        let mut blockers = IdVec::filled(None, tree.copies.len());
        for (special, copy) in tree.copies.entries().filter(|(_, copy)| copy.is_x_special()) {
            if tiles.is_constant(copy.tile) {
                continue;
            }
            let family = tiles.family(copy.tile);
            for id in [special].into_iter().chain(tree.earlier(special)) {
                meter.spend(1)?;
                let tile = tree.copies[id].tile;
                // Whatever has blocked this one has blocked the earlier ones too.
                match blockers[id] {
                    _ if tiles.family(tile) != family => {}
                    Some(_) => break,
                    None => blockers[id] = Some(copy.tile),
                }
            }
        }
        Ok(Unfoldings { candidate, tiles, tree, blockers })
    }

    /// Condition (1).
    pub fn is_top_or_embedded(&self, tile: NodeId) -> bool {
        let tiles = self.tiles;
        self.candidate.is_own(tile)
            && (tiles.is_top(tile) || tiles.is_embedded(tile) && !tiles.is_constant(tile))
    }

    /// Why condition (3) fails for some copy of the tile.
    pub fn blocker(&self, tile: NodeId) -> Option<NodeId> {
        self.tree
            .copies
            .entries()
            .filter(|(_, copy)| copy.tile == tile)
            .find_map(|(id, _)| self.blockers[id])
    }

    /// In the order of the proof of Theorem 9.11: the highest level first, then nearest the root.
    pub fn pairs(&self, unit: Unit, meter: &mut Meter) -> Result<Vec<Change>, Limit> {
        let (term, copies, mut pairs) = (&*self.candidate.tree, &self.tree.copies, Vec::new());
        let binders = |m: CopyId| std::iter::successors(copies[m].binder, |&k| copies[k].binder);
        for m in copies.ids() {
            for k in binders(m)
                .filter(|&k| self.blockers[k].is_none() && self.is_top_or_embedded(copies[k].tile))
            {
                let (tile, at) = (copies[k].tile, copies[m].tile);
                let depends = |&other: &CopyId| binders(other).any(|binder| binder == k);
                let mut between =
                    self.tree.earlier(m).take_while(|&other| other != k).filter(depends);
                meter.spend(4 * (copies[m].stage.index() - copies[k].stage.index()))?;
                // Condition (2).
                if let Some(leaf) = self.leaf(unit, tile, at)
                    && between.all(|other| self.leaf(unit, tile, copies[other].tile).is_none())
                {
                    let depth = term.ancestors(tile).count();
                    meter.spend(depth)?;
                    pairs.push((Reverse(self.tiles.level(tile)), depth, tile, at, leaf));
                }
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        Ok(pairs
            .into_iter()
            .map(|(_, _, tile, at, leaf)| Change::Unfold { tile, leaf, at })
            .collect())
    }

    /// The leaf of the unit at `tile` that its dependent `at` is below, or `None` if `at` is part
    /// of the unit.
    fn leaf(&self, unit: Unit, tile: NodeId, at: NodeId) -> Option<NodeId> {
        let lambdas = self
            .candidate
            .tree
            .ancestors(at)
            .skip(1)
            .step_by(2)
            .take_while(|&lambda| lambda > tile);
        let leaves = |&lambda: &NodeId| {
            unit == Unit::Simple || !self.tiles.is_dependent(lambda.next(), tile)
        };
        lambdas.filter(leaves).last()
    }
}
