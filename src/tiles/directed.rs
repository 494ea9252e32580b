//! Which tiles the game avoids (Definition 7.1), and which are j-directed (Definition 6.21).
//!
//! A basic tile, with a leaf j, is named by its root and that leaf. The rest of it does not matter:
//! a play on it to that leaf passes only the simple tiles on the path between the two.

use rustc_hash::FxHashMap;

use super::Tiles;
use crate::base::{IdVec, Index, Limit, Meter};
use crate::game::{Plays, PosId};
use crate::problem::{Candidate, EquationId};
use crate::term::{NodeId, Tree};

/// A visit to a tile that has no ri play to a leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detour {
    pub equation: EquationId,
    /// The lambda of the right side where that play ends.
    pub branch: NodeId,
    pub at: PosId,
}

pub struct Directions {
    detours: FxHashMap<(NodeId, NodeId), Detour>,
    visited: IdVec<NodeId, bool>,
    /// For each lambda, the roots of the j-end composite basic tiles that have it as leaf j.
    composites: FxHashMap<NodeId, Vec<NodeId>>,
    /// For each root, the leaves j for which no play has yet shown that it is not j-directed.
    leaves: IdVec<NodeId, Vec<NodeId>>,
}

impl Directions {
    pub fn of(
        candidate: &Candidate,
        tiles: &Tiles,
        meter: &mut Meter,
    ) -> Result<Directions, Limit> {
        Directions::with(candidate, tiles, None, meter)
    }

    /// The same, and also for one composite basic tile that need not be j-end. `exit` is then of no use.
    pub fn with(
        candidate: &Candidate,
        tiles: &Tiles,
        also: Option<(NodeId, NodeId)>,
        meter: &mut Meter,
    ) -> Result<Directions, Limit> {
        let mut directions = Directions::untried(&candidate.tree, tiles, meter)?;
        if let Some((root, leaf)) = also.filter(|&(root, leaf)| !directions.is_directed(root, leaf))
        {
            directions.composites.entry(leaf).or_default().push(root);
            directions.leaves[root].push(leaf);
        }
        for equation in candidate.problem.equations.ids() {
            let mut plays = Plays::recorded(candidate, equation);
            while plays.next(meter)?.is_some() {
                directions.learn(equation, &plays, meter)?;
            }
        }
        Ok(directions)
    }

    /// Before any play, every tile is avoided, and directed to each of its leaves.
    pub(super) fn untried(
        tree: &Tree,
        tiles: &Tiles,
        meter: &mut Meter,
    ) -> Result<Directions, Limit> {
        meter.spend(8 * tree.len())?;
        let own =
            |node| if tree.is_lambda(node) { Vec::new() } else { tree.successors(node).to_vec() };
        let mut directions = Directions {
            visited: IdVec::filled(false, tree.len()),
            composites: FxHashMap::default(),
            detours: FxHashMap::default(),
            leaves: tree.nodes().map(own).collect(),
        };
        directions.find_composites(tree, tiles);
        Ok(directions)
    }

    fn find_composites(&mut self, tree: &Tree, tiles: &Tiles) {
        let lowest = tree.lowest_binders();
        let above = |tile: NodeId| tree.parent(tile.previous());
        // The nearest root above each tile from which the path down to it is a basic tile.
        let mut roots: IdVec<NodeId, Option<NodeId>> = IdVec::filled(None, tree.len());
        for tile in tree.heads() {
            roots[tile] = tiles.binder(tile).and_then(|binder| {
                std::iter::successors(above(tile), |&root| roots[root]).find(|&root| root <= binder)
            });
            for &leaf in tree.successors(tile) {
                let is_end =
                    |&root: &NodeId| lowest[tree.body(leaf)].is_none_or(|binder| binder < root);
                for root in
                    std::iter::successors(roots[tile], |&root| roots[root]).take_while(is_end)
                {
                    self.composites.entry(leaf).or_default().push(root);
                    self.leaves[root].push(leaf);
                }
            }
        }
    }

    /// Reads what a play does not share with the last. An ri play holds no fork, so none starts earlier.
    pub(super) fn learn(
        &mut self,
        equation: EquationId,
        Plays { board, record, shared, .. }: &Plays,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let first = PosId::new(*shared);
        meter.spend(record.len() - shared)?;
        let mut entries = Vec::new();
        // The end of the shortest play from a position to a leaf.
        let mut shortest: FxHashMap<(PosId, NodeId), PosId> = FxHashMap::default();
        for n in first.up_to(record.end()) {
            let p = &record[n];
            self.visited[p.node] = true;
            if !p.at_lambda() {
                if record[n.previous()].at_lambda() && !self.leaves[p.node].is_empty() {
                    entries.push((p.node, n));
                }
                continue;
            }
            let composites = self.composites.get(&p.node).map_or(&[][..], Vec::as_slice);
            let mut starts = std::iter::successors(board.parent(record, n), |&m| {
                board.parent(record, m.previous())
            })
            .take_while(|&m| m >= first);
            for &root in board.term.parent(p.node).iter().chain(composites) {
                if let Some(m) = starts.find(|&m| record[m].node == root)
                    && !self.leaves[root].is_empty()
                {
                    shortest.entry((m, p.node)).or_insert(n);
                }
            }
        }

        entries.sort_unstable();
        for visits in entries.chunk_by(|a, b| a.0 == b.0) {
            self.leaves[visits[0].0].retain(|&leaf| {
                let mut busy_until = PosId::new(0);
                let detour = visits.iter().find(|&&(_, m)| {
                    let ri = |&&n: &&PosId| record[n].right == record[m].right;
                    m > busy_until
                        && shortest.get(&(m, leaf)).filter(ri).map(|&n| busy_until = n).is_none()
                });
                let branch = record[record.end().previous()].right;
                self.detours.extend(
                    detour.map(|&(root, at)| ((root, leaf), Detour { equation, branch, at })),
                );
                detour.is_none()
            });
        }
        Ok(())
    }

    /// Whether some play is at this node.
    pub fn is_visited(&self, node: NodeId) -> bool {
        self.visited[node]
    }

    /// Whether the basic tile from `root` to its leaf j is j-directed with respect to the game.
    /// It must be a simple tile, or j-end.
    pub fn is_directed(&self, root: NodeId, leaf: NodeId) -> bool {
        self.leaves[root].contains(&leaf)
    }

    /// A visit that shows that it is not.
    pub fn detour(&self, root: NodeId, leaf: NodeId) -> Option<Detour> {
        self.detours.get(&(root, leaf)).copied()
    }

    /// The leaf j for which a basic tile at `root` is both j-end and j-directed, as T2 asks.
    /// A tile that play visits has at most one (Proposition 6.18).
    pub fn exit(&self, tree: &Tree, tiles: &Tiles, root: NodeId) -> Option<NodeId> {
        let is_end = |&leaf: &NodeId| tree.parent(leaf) != Some(root) || tiles.ends_at(leaf);
        self.leaves[root].iter().copied().find(is_end)
    }
}
