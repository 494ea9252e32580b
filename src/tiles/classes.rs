//! What the term alone says of its simple tiles (Definitions 6.1 to 6.8, and 8.2).
//!
//! A simple tile is named by its root node. Its atomic leaves are that node's successors.

use crate::base::{IdVec, Index};
use crate::term::{Label, NodeId, Tree, VarId};

#[derive(Clone, Copy, Debug)]
struct Class {
    binder: Option<NodeId>,
    family: NodeId,
    level: Option<u32>,
    embedded: bool,
    /// Whether the lambda above the tile binds a variable that occurs.
    under_used_lambda: bool,
}

#[derive(Debug)]
pub struct Tiles(Vec<Class>);

impl Tiles {
    pub fn of(tree: &Tree) -> Tiles {
        let mut tiles = Tiles(Vec::with_capacity(tree.len() / 2));
        let mut outermost: IdVec<VarId, Option<NodeId>> =
            IdVec::filled(None, tree.variables().len());
        for tile in tree.heads() {
            let constant = Class {
                binder: None,
                family: tile,
                level: None,
                embedded: false,
                under_used_lambda: false,
            };
            tiles.0.push(constant);
            let Label::Var(variable) = tree.label(tile) else { continue };
            let lambda = tree.variable(variable).binder;
            let embedded = outermost[variable].is_some_and(|outer| tree.contains(outer, tile));
            if !embedded {
                outermost[variable] = Some(tile);
            }
            tiles.0[tile.index() / 2] = match tree.parent(lambda) {
                None => Class { level: Some(1), embedded, ..constant },
                Some(binder) => {
                    let Class { family, level, .. } = tiles.class(binder);
                    Class {
                        binder: Some(binder),
                        family,
                        level: level.map(|l| l + 1),
                        embedded,
                        ..constant
                    }
                }
            };
            tiles.0[lambda.index() / 2].under_used_lambda = true;
        }
        tiles
    }

    fn class(&self, node: NodeId) -> Class {
        self.0[node.index() / 2]
    }

    /// The tile of which this one is an immediate dependent (6.4).
    pub fn binder(&self, tile: NodeId) -> Option<NodeId> {
        self.class(tile).binder
    }

    /// The tiles of which this one is a dependent, nearest first.
    pub fn binders(&self, tile: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self.binder(tile), |&binder| self.binder(binder))
    }

    pub fn is_dependent(&self, tile: NodeId, of: NodeId) -> bool {
        self.binders(tile).any(|binder| binder == of)
    }

    /// The tile that the others in this one's family depend on (6.5).
    pub fn family(&self, tile: NodeId) -> NodeId {
        self.class(tile).family
    }

    /// Only a tile that is not a constant tile has a level (8.2).
    pub fn level(&self, tile: NodeId) -> Option<u32> {
        self.class(tile).level
    }

    pub fn is_top(&self, tile: NodeId) -> bool {
        self.level(tile) == Some(1)
    }

    pub fn is_constant(&self, tile: NodeId) -> bool {
        self.level(tile).is_none()
    }

    /// Whether an equivalent tile is above it (6.7).
    pub fn is_embedded(&self, tile: NodeId) -> bool {
        self.class(tile).embedded
    }

    /// Whether the simple tile that has this as its leaf j is j-end (6.8).
    pub fn ends_at(&self, leaf: NodeId) -> bool {
        !self.class(leaf).under_used_lambda
    }

    /// Whether the tile from `root` down to `leaf` is basic (6.2): its other heads are bound within it.
    pub fn is_basic(&self, tree: &Tree, root: NodeId, leaf: NodeId) -> bool {
        let mut heads = tree.ancestors(leaf).skip(1).step_by(2).take_while(|&head| head > root);
        heads.all(|head| self.binder(head).is_some_and(|binder| binder >= root))
    }

    pub fn is_end(&self, tree: &Tree, tile: NodeId) -> bool {
        tree.successors(tile).iter().all(|&leaf| self.ends_at(leaf))
    }

    pub fn dependents(&self, tree: &Tree, tile: NodeId) -> impl Iterator<Item = NodeId> {
        tree.subtree(tile).step_by(2).filter(move |&below| self.is_dependent(below, tile))
    }
}
