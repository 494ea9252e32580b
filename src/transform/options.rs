//! Which transformations apply to one tile, and which condition fails for the others.

use super::shrink::{confirm, removal};
use super::unfoldable::{Unfoldings, Unit};
use super::{Change, Step};
use crate::base::{Limit, Limits};
use crate::game::{Standing, Verdict};
use crate::problem::Candidate;
use crate::term::NodeId;
use crate::tiles::{Detour, TileTree, Tiles};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// T1: some play enters the tile.
    Visited,
    /// T1 and T2: it is a constant of base type already.
    Atom,
    /// T2: it has no leaves.
    NoLeaves,
    /// T2: this leaf binds a variable that occurs.
    NotEnd(NodeId),
    /// T2: some visit does not come to this leaf with the same right term.
    NotDirected(NodeId, Option<Detour>),
    /// Unfolding, condition (1).
    NeitherTopNorEmbedded,
    /// Unfolding, condition (2): no play comes to a dependent.
    NoDependent,
    /// Unfolding, condition (3): this tile of its family is x-special.
    XSpecial(NodeId),
    /// The tile belongs to the encoding of a general problem.
    Encoding,
}

pub struct TileReport {
    pub tile: NodeId,
    /// The changes that apply. Of a solution, one that does not keep it a solution is refused.
    pub steps: Vec<Step>,
    pub obstacles: Vec<Obstacle>,
    /// The leaves j for which the simple tile is j-directed.
    pub directed: Vec<NodeId>,
}

impl TileReport {
    pub fn of(
        term: &Candidate,
        tiles: &Tiles,
        tile: NodeId,
        limits: &Limits,
    ) -> Result<TileReport, Limit> {
        let (leaves, mut meter) = (term.tree.successors(tile), limits.meter());
        let (tree, directions) = TileTree::with_directions(term, tiles, &mut meter)?;
        let directed: Vec<_> =
            leaves.iter().copied().filter(|&leaf| directions.is_directed(tile, leaf)).collect();
        if !term.is_own(tile) {
            return Ok(TileReport {
                tile,
                steps: Vec::new(),
                obstacles: vec![Obstacle::Encoding],
                directed,
            });
        }

        let mut changes = Vec::from_iter(removal(term, tiles, &directions, tile));
        let fails = |&leaf| {
            if tiles.ends_at(leaf) {
                Obstacle::NotDirected(leaf, directions.detour(tile, leaf))
            } else {
                Obstacle::NotEnd(leaf)
            }
        };
        let mut obstacles = match (changes.first(), directions.is_visited(tile), leaves) {
            (Some(Change::T1 { .. }), ..) => Vec::new(),
            (Some(_), ..) => vec![Obstacle::Visited],
            (None, false, _) => vec![Obstacle::Atom],
            (None, true, []) => vec![Obstacle::Visited, Obstacle::NoLeaves],
            (None, true, _) => {
                [Obstacle::Visited].into_iter().chain(leaves.iter().map(fails)).collect()
            }
        };

        let unfoldings = Unfoldings::new(term, tiles, tree, &mut meter)?;
        let mut pairs = unfoldings.pairs(Unit::Simple, &mut meter)?;
        pairs.retain(|change| change.tile() == tile);
        if pairs.is_empty() {
            obstacles.push(match unfoldings.blocker(tile) {
                _ if !unfoldings.is_top_or_embedded(tile) => Obstacle::NeitherTopNorEmbedded,
                Some(special) => Obstacle::XSpecial(special),
                None => Obstacle::NoDependent,
            });
        }
        changes.extend(pairs);

        let solves = Verdict::metered(term, &mut meter).standing() == Standing::Holds;
        let mut steps = Vec::new();
        for change in changes {
            let result = change.apply(term);
            let mut step = [Step::single(term, change, &result)];
            if solves {
                confirm(&result, &mut step, &mut meter)?;
            }
            steps.extend(step);
        }
        Ok(TileReport { tile, steps, obstacles, directed })
    }
}
