//! A finished term: well named, in η-long normal form, with its nodes in preorder.

use super::{Label, Name, Naming, NodeId, Shape, Signature, TypeId, Types, VarId, names};
use crate::base::{IdVec, Index, Span};

#[derive(Debug)]
pub struct Tree {
    shape: Shape,
    ends: IdVec<NodeId, NodeId>,
    names: IdVec<VarId, Name>,
    /// For each lambda and its body, which are the nodes 2n and 2n + 1.
    origins: Vec<Option<Span>>,
}

impl Tree {
    /// The first node after the subtree at `node`.
    pub fn end(&self, node: NodeId) -> NodeId {
        self.ends[node]
    }

    pub fn subtree(
        &self,
        node: NodeId,
    ) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (node.index()..self.end(node).index()).map(NodeId::new)
    }

    /// Whether `node` is `top` or beneath it.
    pub fn contains(&self, top: NodeId, node: NodeId) -> bool {
        top <= node && node < self.end(top)
    }

    /// The nodes that are not lambdas: the roots of the simple tiles.
    pub fn heads(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        self.nodes().skip(1).step_by(2)
    }

    pub fn name(&self, variable: VarId) -> &Name {
        &self.names[variable]
    }

    /// Where the head at or directly beneath this node was written, if it was.
    pub fn origin(&self, node: NodeId) -> Option<Span> {
        self.origins[node.index() / 2]
    }

    /// The number of simple tiles with atomic leaves in a subtree (Definition 7.9).
    pub fn size(&self, top: NodeId) -> usize {
        self.subtree(top).filter(|&node| !self.is_lambda(node) && self.arity(node) > 0).count()
    }

    /// The simple tile that a node belongs to. The initial lambda belongs to none.
    pub fn tile_of(&self, node: NodeId) -> Option<NodeId> {
        if self.is_lambda(node) { self.parent(node) } else { Some(node) }
    }

    /// The j of a tile's leaf j, counted from 1.
    pub fn leaf_number(&self, leaf: NodeId) -> usize {
        self.parent(leaf).map_or(0, |tile| self.successors(tile).partition_point(|&l| l <= leaf))
    }

    /// Whether a node is one of two or more lambdas beneath a head.
    pub fn is_branch(&self, node: NodeId) -> bool {
        self.is_lambda(node) && self.parent(node).is_some_and(|head| self.arity(head) > 1)
    }

    pub fn is_last_leaf(&self, lambda: NodeId) -> bool {
        self.parent(lambda).is_some_and(|head| self.end(head) == self.end(lambda))
    }

    pub fn holes(&self) -> impl Iterator<Item = NodeId> {
        self.heads().filter(|&node| self.label(node) == Label::Hole)
    }

    /// The labels in preorder. Two closed terms of one type agree on them when α-equivalent.
    pub fn labels(&self) -> impl Iterator<Item = Label> {
        self.heads().map(|node| self.label(node))
    }
}

impl std::ops::Deref for Tree {
    type Target = Shape;

    #[inline]
    fn deref(&self) -> &Shape {
        &self.shape
    }
}

/// A tree under construction. Its lambdas must be added in preorder.
#[derive(Default)]
pub struct Builder {
    shape: Shape,
    wishes: IdVec<VarId, Option<Name>>,
    origins: Vec<Option<Span>>,
}

impl Builder {
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    pub fn add_lambda(
        &mut self,
        slot: Option<(NodeId, usize)>,
        ty: TypeId,
        types: &Types,
    ) -> NodeId {
        let lambda = self.shape.add_lambda(slot, ty, types);
        self.wishes.resize(self.shape.variables().len(), None);
        self.origins.push(None);
        lambda
    }

    pub fn fill(&mut self, hole: NodeId, label: Label, arity: usize, origin: Option<Span>) {
        self.shape.fill(hole, label, arity);
        self.origins[hole.index() / 2] = origin;
    }

    /// Asks for a variable to be called `name`. The first wish counts.
    pub fn wish(&mut self, variable: VarId, name: &Name) {
        self.wishes[variable].get_or_insert_with(|| name.clone());
    }

    pub fn finish(self, signature: &Signature, naming: Naming) -> Tree {
        let Builder { shape, wishes, origins } = self;
        let mut ends: IdVec<NodeId, NodeId> = shape.nodes().map(NodeId::next).collect();
        for node in shape.nodes().rev() {
            if let Some(parent) = shape.parent(node) {
                ends[parent] = ends[parent].max(ends[node]);
            }
        }
        let mut tree = Tree { shape, ends, names: IdVec::default(), origins };
        tree.names = names::choose(&tree, &wishes, signature, naming);
        tree
    }
}
