//! The nodes of a term tree, without names: all that the game needs.
//!
//! Lambda nodes, dummy ones included, alternate with nodes that are labelled with a head. A shape
//! grows at its holes and can be cut back, which is how the solver builds terms.

use super::{ConstId, TypeId, Types};
use crate::base::{IdVec, Index, index};

index!(
    /// The node beneath a lambda always has the next id.
    NodeId
);
index!(
    /// A bound variable of one tree.
    VarId
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Lambda,
    Var(VarId),
    Const(ConstId),
    Hole,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    label: Label,
    depth: u32,
    /// The range of a lambda's variables, or of a head's successors.
    first: u32,
    count: u32,
    parent: NodeId,
    /// The type of a lambda; a head has that of the lambda above it.
    ty: TypeId,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub binder: NodeId,
    /// Its place among the binder's variables.
    pub index: u32,
    /// The depth of the binder.
    pub depth: u32,
    pub ty: TypeId,
}

#[derive(Clone, Debug, Default)]
pub struct Shape {
    nodes: IdVec<NodeId, Node>,
    successors: Vec<NodeId>,
    variables: IdVec<VarId, Variable>,
}

/// The extent of a shape at some time, to which it can be cut back.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    nodes: usize,
    successors: usize,
    variables: usize,
}

impl Shape {
    pub fn root(&self) -> NodeId {
        NodeId::new(0)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        self.nodes.ids()
    }

    #[inline]
    pub fn label(&self, node: NodeId) -> Label {
        self.nodes[node].label
    }

    #[inline]
    pub fn is_lambda(&self, node: NodeId) -> bool {
        self.label(node) == Label::Lambda
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        (node != self.root()).then(|| self.nodes[node].parent)
    }

    /// The node and those above it, nearest first.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.parent(node))
    }

    /// How many lambdas from the root to this node, both included, bind a variable.
    #[inline]
    pub fn depth(&self, node: NodeId) -> u32 {
        self.nodes[node].depth
    }

    /// The same, without the node itself.
    pub fn depth_above(&self, node: NodeId) -> u32 {
        self.parent(node).map_or(0, |parent| self.depth(parent))
    }

    pub fn ty(&self, lambda: NodeId) -> TypeId {
        self.nodes[lambda].ty
    }

    #[inline]
    pub fn body(&self, lambda: NodeId) -> NodeId {
        lambda.next()
    }

    /// The label beneath a lambda.
    #[inline]
    pub fn head(&self, lambda: NodeId) -> Label {
        self.label(self.body(lambda))
    }

    /// The number of a lambda's variables, or of a head's successors.
    #[inline]
    pub fn arity(&self, node: NodeId) -> usize {
        self.nodes[node].count as usize
    }

    #[inline]
    pub fn binder(&self, lambda: NodeId, index: usize) -> VarId {
        VarId::new(self.nodes[lambda].first as usize + index)
    }

    pub fn binders(
        &self,
        lambda: NodeId,
    ) -> impl DoubleEndedIterator<Item = VarId> + ExactSizeIterator + Clone + use<> {
        let Node { first, count, .. } = self.nodes[lambda];
        (first as usize..(first + count) as usize).map(VarId::new)
    }

    #[inline]
    pub fn successor(&self, head: NodeId, index: usize) -> NodeId {
        self.successors[self.nodes[head].first as usize + index]
    }

    /// The lambdas directly beneath a head: the atomic leaves of its simple tile.
    pub fn successors(&self, head: NodeId) -> &[NodeId] {
        let Node { first, count, .. } = self.nodes[head];
        &self.successors[first as usize..(first + count) as usize]
    }

    #[inline]
    pub fn variable(&self, variable: VarId) -> &Variable {
        &self.variables[variable]
    }

    pub fn variables(&self) -> impl ExactSizeIterator<Item = VarId> + use<> {
        self.variables.ids()
    }

    /// Adds a lambda of type `ty` over a hole: as the root, or as a successor of a head.
    pub fn add_lambda(
        &mut self,
        slot: Option<(NodeId, usize)>,
        ty: TypeId,
        types: &Types,
    ) -> NodeId {
        let (lambda, arguments) = (self.nodes.end(), types.arguments(ty));
        let (mut parent, mut depth) = (lambda, u32::from(!arguments.is_empty()));
        if let Some((head, index)) = slot {
            self.successors[self.nodes[head].first as usize + index] = lambda;
            (parent, depth) = (head, depth + self.depth(head));
        }
        let (first, count) = (self.variables.len() as u32, arguments.len() as u32);
        let variable = |(index, &ty)| Variable { binder: lambda, index, depth, ty };
        self.variables.extend((0..).zip(arguments).map(variable));
        self.nodes.add(Node { label: Label::Lambda, depth, first, count, parent, ty });
        self.nodes.add(Node { label: Label::Hole, depth, first: 0, count: 0, parent: lambda, ty });
        lambda
    }

    /// Labels a hole. Each of its `arity` successors must then be added.
    pub fn fill(&mut self, hole: NodeId, label: Label, arity: usize) {
        let (first, count) = (self.successors.len() as u32, arity as u32);
        self.nodes[hole] = Node { label, first, count, ..self.nodes[hole] };
        self.successors.resize(self.successors.len() + arity, hole);
    }

    pub fn mark(&self) -> Mark {
        Mark {
            nodes: self.nodes.len(),
            successors: self.successors.len(),
            variables: self.variables.len(),
        }
    }

    /// Undoes the filling of `hole`, which came just after `mark` was taken.
    pub fn unfill(&mut self, hole: NodeId, mark: Mark) {
        self.nodes[hole] = Node { label: Label::Hole, first: 0, count: 0, ..self.nodes[hole] };
        self.nodes.truncate(mark.nodes);
        self.successors.truncate(mark.successors);
        self.variables.truncate(mark.variables);
    }
}
