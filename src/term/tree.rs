//! A finished term: well named, in η-long normal form, with its nodes in preorder.

use std::sync::OnceLock;

use super::folds::{self, Fold};
use super::names::{self, Wish};
use super::{Label, Name, Naming, NodeId, Shape, Signature, TypeId, Types, VarId};
use crate::base::{IdVec, Index, Span};

#[derive(Debug)]
pub struct Tree {
    shape: Shape,
    /// For each lambda and its body, which are the nodes 2n and 2n + 1.
    ends: Vec<NodeId>,
    names: IdVec<VarId, Wish>,
    /// Found when the term is first shown.
    folds: OnceLock<Vec<Fold>>,
    /// Likewise by pairs. An empty span is none.
    origins: Vec<Span>,
}

impl Tree {
    /// The first node after the subtree at `node`.
    pub fn end(&self, node: NodeId) -> NodeId {
        self.ends[node.index() / 2]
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
        &self.names[variable].name
    }

    /// Whether a user wrote this binder, or else η-expansion or the solver made it.
    pub fn is_written(&self, variable: VarId) -> bool {
        self.names[variable].is_written
    }

    /// The same term, with the names that `wish` gives where they are free to take.
    pub fn renamed(
        &self,
        signature: &Signature,
        naming: Naming,
        mut wish: impl FnMut(VarId) -> Option<Name>,
    ) -> Tree {
        let wish = |v| wish(v).map(|name| Wish { name, is_written: self.is_written(v) });
        let (shape, wishes) = (self.shape.clone(), self.variables().map(wish).collect());
        Builder { shape, wishes, origins: self.origins.clone() }.finish(signature, naming)
    }

    pub fn fold(&self, node: NodeId, signature: &Signature) -> Fold {
        self.folds.get_or_init(|| folds::of(&self.shape, signature))[node.index() / 2]
    }

    /// The n for which the subterm at `head` is `sⁿ z`, if there is one.
    pub fn iterations(&self, head: NodeId, (s, z): (Label, Label), of: &Signature) -> Option<u32> {
        let count = if self.label(head) == s { self.fold(head, of).run } else { 0 };
        let last = head.plus(2 * count as usize);
        (self.label(last) == z && self.arity(last) == 0).then_some(count)
    }

    /// Where the head at or directly beneath this node was written, if it was.
    pub fn origin(&self, node: NodeId) -> Option<Span> {
        Some(self.origins[node.index() / 2]).filter(|span| span.start < span.end)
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

    /// How many variables are in scope at each node, if each lambda `binds` so many.
    pub fn in_scope(&self, binds: impl Fn(NodeId) -> usize) -> IdVec<NodeId, usize> {
        let mut counts: IdVec<NodeId, usize> = IdVec::default();
        for node in self.nodes() {
            let above = self.parent(node).map_or(0, |parent| counts[parent]);
            counts.add(above + if self.is_lambda(node) { binds(node) } else { 0 });
        }
        counts
    }

    /// The de Bruijn index that a variable has at a node.
    pub fn de_bruijn(&self, variable: VarId, at: NodeId, in_scope: &IdVec<NodeId, usize>) -> u32 {
        let variable = self.variable(variable);
        let outer = self.parent(variable.binder).map_or(0, |above| in_scope[above]);
        // A variable that η-reduction has removed is in a part that is not used.
        ((in_scope[at] - outer) as u32).saturating_sub(1 + variable.address.index)
    }

    /// For two closed terms of one type. Variables are numbered in preorder, so the labels settle it.
    pub fn is_alpha_equal(&self, other: &Tree) -> bool {
        self.labels().eq(other.labels())
    }

    /// For each of these types in turn, the first argument of `head` that has it and is not yet taken.
    pub fn arguments_for(&self, head: NodeId, types: &[TypeId]) -> Vec<Option<NodeId>> {
        let mut unused = self.successors(head).to_vec();
        let take =
            |&ty| Some(unused.remove(unused.iter().position(|&argument| self.ty(argument) == ty)?));
        types.iter().map(take).collect()
    }

    /// The pairs of a head's arguments that have the same type.
    pub fn swaps(&self, head: NodeId) -> impl Iterator<Item = (usize, usize)> {
        let pairs = (0..self.arity(head)).flat_map(|j| (0..j).map(move |i| (i, j)));
        let ty = move |index| self.ty(self.successor(head, index));
        pairs.filter(move |&(i, j)| ty(i) == ty(j))
    }

    /// The labels in preorder.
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
#[derive(Clone, Default)]
pub struct Builder {
    shape: Shape,
    wishes: IdVec<VarId, Option<Wish>>,
    origins: Vec<Span>,
}

impl Builder {
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline(always)]
    pub fn add_lambda(
        &mut self,
        slot: Option<(NodeId, usize)>,
        ty: TypeId,
        types: &Types,
    ) -> NodeId {
        let lambda = self.shape.add_lambda(slot, ty, types);
        self.wishes.extend(self.shape.binders(lambda).map(|_| None));
        self.origins.push(Span::default());
        lambda
    }

    #[inline(always)]
    pub fn fill(&mut self, hole: NodeId, label: Label, arity: usize, origin: Option<Span>) {
        self.shape.fill(hole, label, arity);
        self.origins[hole.index() / 2] = origin.unwrap_or_default();
    }

    /// Asks for a variable to be called `name`. The first wish counts.
    pub fn wish(&mut self, variable: VarId, name: &Name) {
        self.wishes[variable].get_or_insert_with(|| Wish { name: name.clone(), is_written: true });
    }

    /// Asks for a variable to be called as `old` is in `tree`.
    pub fn keep_name(&mut self, variable: VarId, tree: &Tree, old: VarId) {
        self.wishes[variable] = Some(tree.names[old].clone());
    }

    pub fn finish(self, signature: &Signature, naming: Naming) -> Tree {
        let Builder { shape, wishes, origins } = self;
        let mut ends = vec![NodeId::default(); shape.len() / 2];
        for pair in (0..ends.len()).rev() {
            let head = NodeId::new(2 * pair + 1);
            ends[pair] =
                shape.successors(head).last().map_or(head.next(), |last| ends[last.index() / 2]);
        }
        let names =
            names::choose((&shape, &|node| ends[node.index() / 2]), &wishes, signature, naming);
        Tree { shape, ends, names, folds: OnceLock::new(), origins }
    }
}
