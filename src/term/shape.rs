//! The nodes of a term tree, without names: all that the game needs.
//!
//! Lambda nodes, dummy ones included, alternate with nodes that are labelled with a head. A shape
//! grows at its holes and can be cut back, which is how the solver builds terms.

use super::{TypeId, Types};
use crate::base::{IdVec, Index, index};

index!(
    /// The node beneath a lambda always has the next id.
    NodeId
);
index!(
    /// A bound variable of one tree.
    VarId
);

index!(ConstId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Lambda,
    Var(VarId),
    Const(ConstId),
    Hole,
}

/// A lambda and the head beneath it, which a move reads together.
#[derive(Clone, Copy, Debug)]
struct Pair {
    head: Label,
    depth: u32,
    /// Of the variable that is the head, if one is.
    address: Address,
    binders: u32,
    /// The range of the head's successors.
    first: u32,
    arity: u32,
}

/// What the moves do not read of a lambda.
#[derive(Clone, Copy, Debug)]
struct Lambda {
    parent: NodeId,
    ty: TypeId,
    first_binder: VarId,
}

/// Where a table has the entry for a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Address {
    /// The depth of its binder.
    pub depth: u32,
    /// Its place among the binder's variables.
    pub index: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    pub binder: NodeId,
    pub address: Address,
    pub ty: TypeId,
}

#[derive(Clone, Debug, Default)]
pub struct Shape {
    /// Pair n has the nodes 2n and 2n + 1.
    pairs: Vec<Pair>,
    lambdas: Vec<Lambda>,
    successors: Vec<NodeId>,
    variables: IdVec<VarId, Variable>,
}

/// The extent of a shape at some time, to which it can be cut back.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pairs: usize,
    successors: usize,
    variables: usize,
}

impl Shape {
    pub fn root(&self) -> NodeId {
        NodeId::new(0)
    }

    pub fn len(&self) -> usize {
        2 * self.pairs.len()
    }

    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        (0..self.len()).map(NodeId::new)
    }

    #[inline]
    fn pair(&self, node: NodeId) -> &Pair {
        &self.pairs[node.index() / 2]
    }

    #[inline]
    pub fn is_lambda(&self, node: NodeId) -> bool {
        node.index().is_multiple_of(2)
    }

    #[inline]
    pub fn label(&self, node: NodeId) -> Label {
        if self.is_lambda(node) { Label::Lambda } else { self.head(node) }
    }

    /// The label at a head, or beneath a lambda.
    #[inline]
    pub fn head(&self, node: NodeId) -> Label {
        self.pair(node).head
    }

    #[inline]
    pub fn body(&self, lambda: NodeId) -> NodeId {
        NodeId::new(lambda.index() | 1)
    }

    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        match self.is_lambda(node) {
            true => (node != self.root()).then(|| self.lambdas[node.index() / 2].parent),
            false => Some(node.previous()),
        }
    }

    /// The node and those above it, nearest first.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(node), |&node| self.parent(node))
    }

    /// How many lambdas from the root to this node, both included, bind a variable.
    #[inline]
    pub fn depth(&self, node: NodeId) -> u32 {
        self.pair(node).depth
    }

    /// The same, without the node itself.
    pub fn depth_above(&self, node: NodeId) -> u32 {
        self.parent(node).map_or(0, |parent| self.depth(parent))
    }

    pub fn ty(&self, lambda: NodeId) -> TypeId {
        self.lambdas[lambda.index() / 2].ty
    }

    /// The number of a lambda's variables, or of a head's successors.
    #[inline]
    pub fn arity(&self, node: NodeId) -> usize {
        (if self.is_lambda(node) { self.pair(node).binders } else { self.pair(node).arity })
            as usize
    }

    /// Whether a lambda is not a dummy.
    #[inline]
    pub fn binds(&self, lambda: NodeId) -> bool {
        self.pair(lambda).binders > 0
    }

    #[inline]
    pub fn binder(&self, lambda: NodeId, index: usize) -> VarId {
        self.lambdas[lambda.index() / 2].first_binder.plus(index)
    }

    pub fn binders(
        &self,
        lambda: NodeId,
    ) -> impl DoubleEndedIterator<Item = VarId> + ExactSizeIterator + Clone + use<> {
        let first = self.binder(lambda, 0).index();
        (first..first + self.pair(lambda).binders as usize).map(VarId::new)
    }

    #[inline]
    pub fn successor(&self, head: NodeId, index: usize) -> NodeId {
        self.successors[self.pair(head).first as usize + index]
    }

    /// The lambdas directly beneath a head: the atomic leaves of its simple tile.
    pub fn successors(&self, head: NodeId) -> &[NodeId] {
        let Pair { first, arity, .. } = *self.pair(head);
        &self.successors[first as usize..(first + arity) as usize]
    }

    #[inline]
    pub fn variable(&self, variable: VarId) -> &Variable {
        &self.variables[variable]
    }

    /// The address of the variable that labels a head.
    #[inline]
    pub fn address(&self, head: NodeId) -> Address {
        self.pair(head).address
    }

    /// The variable that has this address beneath a lambda.
    pub fn variable_at(&self, lambda: NodeId, address: Address) -> VarId {
        let is_binder = |&above: &NodeId| self.binds(above) && self.depth(above) == address.depth;
        let binder = self.ancestors(lambda).step_by(2).find(is_binder).unwrap_or(lambda);
        self.binder(binder, address.index as usize)
    }

    pub fn variables(&self) -> impl ExactSizeIterator<Item = VarId> + use<> {
        self.variables.ids()
    }

    /// Adds a lambda of type `ty` over a hole: as the root, or as a successor of a head.
    #[inline(always)]
    pub fn add_lambda(
        &mut self,
        slot: Option<(NodeId, usize)>,
        ty: TypeId,
        types: &Types,
    ) -> NodeId {
        let (lambda, arguments) = (NodeId::new(self.len()), types.arguments(ty));
        let (mut parent, mut depth) = (lambda, u32::from(!arguments.is_empty()));
        if let Some((head, index)) = slot {
            let place = self.pair(head).first as usize + index;
            self.successors[place] = lambda;
            (parent, depth) = (head, depth + self.depth(head));
        }
        self.lambdas.push(Lambda { parent, ty, first_binder: self.variables.end() });
        let variable =
            |(index, &ty)| Variable { binder: lambda, address: Address { depth, index }, ty };
        self.variables.extend((0..).zip(arguments).map(variable));
        let (address, binders) = (Address::default(), arguments.len() as u32);
        self.pairs.push(Pair { head: Label::Hole, depth, address, binders, first: 0, arity: 0 });
        lambda
    }

    /// Labels a hole. Each of its `arity` successors must then be added.
    #[inline(always)]
    pub fn fill(&mut self, hole: NodeId, head: Label, arity: usize) {
        let address =
            if let Label::Var(v) = head { self.variables[v].address } else { Address::default() };
        let (pair, first) = (&mut self.pairs[hole.index() / 2], self.successors.len() as u32);
        *pair = Pair { head, address, first, arity: arity as u32, ..*pair };
        self.successors.resize(self.successors.len() + arity, hole);
    }

    pub fn mark(&self) -> Mark {
        Mark {
            pairs: self.pairs.len(),
            successors: self.successors.len(),
            variables: self.variables.len(),
        }
    }

    /// Undoes the filling of `hole`, which came just after `mark` was taken.
    pub fn unfill(&mut self, hole: NodeId, mark: Mark) {
        self.pairs.truncate(mark.pairs);
        self.lambdas.truncate(mark.pairs);
        self.successors.truncate(mark.successors);
        self.variables.truncate(mark.variables);
        let pair = &mut self.pairs[hole.index() / 2];
        *pair = Pair { head: Label::Hole, first: 0, arity: 0, ..*pair };
    }
}
