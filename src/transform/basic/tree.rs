//! A tree of basic tiles with associated plays (Definition 9.4), and where it is unfoldable (9.5).

use rustc_hash::FxHashMap;

use crate::base::{IdVec, Index, Limit, Meter, index};
use crate::game::{Board, Plays, PosId, Position};
use crate::problem::{Candidate, EquationId};
use crate::term::{Label, NodeId, Tree};
use crate::tiles::{Kind, Partitioner, StageId, Tiles};

index!(
    /// A node of the tree: one stage's tile, for the plays that agree so far.
    BasicId
);

/// A simple tile within a basic one, by its place there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Piece {
    pub tile: BasicId,
    pub index: usize,
}

/// A lambda of a piece, named by the node of t that it is a copy of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Leaf {
    pub piece: Piece,
    pub lambda: NodeId,
}

#[derive(Clone, Debug)]
pub struct Basic {
    /// The simple tiles of t that it is made of, the root first. Each of the others is beneath a
    /// lambda of an earlier one.
    pub pieces: Vec<(NodeId, Option<(usize, NodeId)>)>,
    pub stage: StageId,
    /// Its number among the tiles of that stage, where there are several.
    pub branch: Option<usize>,
    pub earlier: Option<BasicId>,
    /// The first tile hangs from the initial lambda, and has none.
    pub edge: Option<Leaf>,
    pub is_x_special: bool,
    /// How many times it has been unfolded at.
    pub primes: usize,
}

/// One position of an associated play.
#[derive(Clone, Copy)]
pub struct Visit {
    /// Its node is one of t.
    pub position: Position,
    /// The initial lambda is in no piece.
    pub piece: Option<Piece>,
    pub parent: PosId,
    /// The position of the game on t that it descends from, through all unfoldings.
    pub original: PosId,
}

#[derive(Clone)]
pub struct Associated {
    pub equation: EquationId,
    pub choices: Vec<usize>,
    pub visits: IdVec<PosId, Visit>,
}

#[derive(Clone, Default)]
pub struct BasicTree {
    /// A tile comes after those that are earlier in its plays.
    pub tiles: IdVec<BasicId, Basic>,
    pub plays: Vec<Associated>,
}

impl BasicTree {
    /// The tree of simple tiles. Plays share a tile only as far as they also share the edges.
    pub fn of(
        candidate: &Candidate,
        classes: &Tiles,
        meter: &mut Meter,
    ) -> Result<BasicTree, Limit> {
        let (mut tree, mut ids) = (BasicTree::default(), FxHashMap::default());
        for (equation, sides) in candidate.problem.equations.entries() {
            let board = Board::new(candidate, equation);
            let (mut partitioner, mut plays) = (
                Partitioner::new(board, &sides.left, classes),
                Plays::recorded(candidate, equation),
            );
            while plays.next(meter)?.is_some() {
                let (record, mut path) = (&plays.record, IdVec::<StageId, BasicId>::default());
                meter.spend(64 * record.len())?;
                partitioner.take(record, plays.shared, meter)?;
                for (stage, it) in partitioner.partition.stages.entries() {
                    let (earlier, root) = (path.last().copied(), it.interval.tile);
                    let edge = it.below.map(|(k, lambda)| Leaf {
                        piece: Piece { tile: path[k], index: 0 },
                        lambda,
                    });
                    let new = || {
                        tree.tiles.add(Basic {
                            pieces: vec![(root, None)],
                            stage,
                            earlier,
                            edge,
                            branch: None,
                            is_x_special: false,
                            primes: 0,
                        })
                    };
                    let id = *ids.entry((earlier, root, edge)).or_insert_with(new);
                    tree.tiles[id].is_x_special |= it.interval.kind != Kind::Ri;
                    path.add(id);
                }
                let visit = |(j, &position): (PosId, &Position)| {
                    let piece = (j.index() > 0)
                        .then(|| Piece { tile: path[partitioner.copy(j)], index: 0 });
                    Visit {
                        position,
                        piece,
                        parent: board.parent(record, j).unwrap_or_default(),
                        original: j,
                    }
                };
                tree.plays.push(Associated {
                    equation,
                    choices: plays.choices.clone(),
                    visits: record.entries().map(visit).collect(),
                });
            }
        }
        let mut peers: FxHashMap<StageId, Vec<BasicId>> = FxHashMap::default();
        tree.tiles.entries().for_each(|(id, tile)| peers.entry(tile.stage).or_default().push(id));
        for (&id, number) in
            peers.values().filter(|all| all.len() > 1).flat_map(|all| all.iter().zip(1..))
        {
            tree.tiles[id].branch = Some(number);
        }
        Ok(tree)
    }

    /// The simple tile of t that a piece is a copy of.
    pub fn head(&self, piece: Piece) -> NodeId {
        self.tiles[piece.tile].pieces[piece.index].0
    }

    /// The leaf that a piece hangs from, within its basic tile or by an edge.
    pub fn above(&self, Piece { tile, index }: Piece) -> Option<Leaf> {
        let within = self.tiles[tile].pieces[index]
            .1
            .map(|(index, lambda)| Leaf { piece: Piece { tile, index }, lambda });
        within.or(self.tiles[tile].edge)
    }

    /// The leaves of a tile's π-path (Definition 8.15), from the tile up.
    pub fn path(&self, tile: BasicId) -> impl Iterator<Item = Leaf> {
        std::iter::successors(self.tiles[tile].edge, |leaf| self.above(leaf.piece))
    }

    /// The leaf that binds the head of a tile: the nearest copy of its binder.
    fn binder(&self, tile: BasicId, term: &Tree) -> Option<Leaf> {
        let Label::Var(y) = term.label(self.tiles[tile].pieces[0].0) else { return None };
        self.path(tile).find(|leaf| leaf.lambda == term.variable(y).binder)
    }

    pub fn size(&self) -> usize {
        self.tiles.iter().map(|tile| tile.pieces.len()).sum()
    }

    /// Each τk with a τm that it is unfoldable at: the greatest level first, then nearest the root.
    /// A tile counts as embedded if the same variable heads one above it.
    pub fn unfoldable(
        &self,
        candidate: &Candidate,
        meter: &mut Meter,
    ) -> Result<Vec<(BasicId, BasicId)>, Limit> {
        let (term, tiles) = (&*candidate.tree, &self.tiles);
        meter
            .spend(tiles.iter().map(|tile| 4 * (tile.stage.number() + tile.pieces.len())).sum())?;
        let binders: IdVec<BasicId, _> = tiles.ids().map(|tile| self.binder(tile, term)).collect();
        let chain = |tile| {
            std::iter::successors(Some(tile), |&tile| binders[tile].map(|leaf| leaf.piece.tile))
        };
        let families: IdVec<BasicId, _> =
            tiles.ids().map(|tile| chain(tile).last().unwrap_or(tile)).collect();
        let earlier = |tile| std::iter::successors(Some(tile), |&tile| tiles[tile].earlier);
        let label = |tile: BasicId| term.label(tiles[tile].pieces[0].0);

        // Condition (3).
        let mut is_barred = IdVec::filled(false, tiles.len());
        for special in tiles.ids().filter(|&tile| tiles[tile].is_x_special) {
            earlier(special)
                .filter(|&k| families[k] == families[special])
                .for_each(|k: BasicId| is_barred[k] = true);
        }
        // Condition (1).
        let is_top_or_embedded = |k: BasicId| {
            let mut beneath_binder = self.path(k).take_while(|&leaf| Some(leaf) != binders[k]);
            matches!(label(families[k]), Label::Var(_))
                && candidate.is_own(tiles[k].pieces[0].0)
                && (binders[k].is_none()
                    || beneath_binder.any(|leaf| term.label(self.head(leaf.piece)) == label(k)))
        };
        // Condition (2).
        let is_first = |k, m| {
            earlier(m)
                .skip(1)
                .take_while(|&other| other != k)
                .all(|other| binders[other].is_none_or(|leaf| leaf.piece.tile != k))
        };
        let pairs = tiles.ids().filter_map(|m| Some((binders[m]?.piece.tile, m)));
        let mut pairs: Vec<_> = pairs
            .filter(|&(k, m)| !is_barred[k] && is_top_or_embedded(k) && is_first(k, m))
            .collect();
        pairs.sort_by_cached_key(|&(k, m)| {
            (std::cmp::Reverse(chain(k).count()), tiles[k].stage, k, m)
        });
        Ok(pairs)
    }

    /// The tiles and edges of the unfolding of τk at τm (Definition 9.6), without plays. With it comes
    /// the leaf of τk that τm is below.
    pub fn unfolded(&self, k: BasicId, m: BasicId) -> Option<(BasicTree, Leaf)> {
        let (exit, added) =
            (self.path(m).find(|leaf| leaf.piece.tile == k)?, self.tiles[k].pieces.len());
        let mut tiles = self.tiles.clone();
        let shifted = |&(head, above): &(NodeId, Option<(usize, NodeId)>)| {
            (
                head,
                Some(above.map_or((exit.piece.index, exit.lambda), |(index, lambda)| {
                    (index + added, lambda)
                })),
            )
        };
        tiles[m].pieces = self.tiles[k]
            .pieces
            .iter()
            .copied()
            .chain(self.tiles[m].pieces.iter().map(shifted))
            .collect();
        tiles[m].primes += 1;
        let mut next = BasicTree { tiles, plays: Vec::new() };
        // From the top down, so that "below τm" goes by the edges that are revised so far.
        for (id, tile) in self.tiles.entries() {
            let follows_m = || {
                tile.earlier
                    .is_some_and(|l| l == m || next.path(l).any(|leaf| leaf.piece.tile == m))
            };
            let revised = |Leaf { piece, lambda }| match piece.tile {
                tile if tile == m => {
                    Leaf { piece: Piece { index: piece.index + added, ..piece }, lambda }
                }
                tile if tile == k && follows_m() => {
                    Leaf { piece: Piece { tile: m, ..piece }, lambda }
                }
                _ => Leaf { piece, lambda },
            };
            next.tiles[id].edge = tile.edge.map(revised);
        }
        Some((next, exit))
    }

    /// The tiles in preorder of the stages.
    pub fn preorder(&self) -> Vec<BasicId> {
        let mut later = IdVec::<BasicId, Vec<_>>::filled(Vec::new(), self.tiles.len());
        let mut pending = Vec::new();
        for (id, tile) in self.tiles.entries().rev() {
            tile.earlier.map_or(&mut pending, |earlier| &mut later[earlier]).push(id);
        }
        std::iter::from_fn(|| pending.pop().inspect(|&id| pending.extend(&later[id]))).collect()
    }
}
