//! Which binders a subterm depends on.

use super::{Label, NodeId, Tree, VarId};
use crate::base::IdVec;

impl Tree {
    /// The variables that occur beneath `top` and are bound above it, in order.
    pub fn free_variables(&self, top: NodeId) -> Vec<VarId> {
        let free = |node| match self.label(node) {
            Label::Var(variable) if self.variable(variable).binder < top => Some(variable),
            _ => None,
        };
        let mut variables: Vec<_> = self.subtree(top).filter_map(free).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// For each node, the lowest lambda strictly above it that binds a variable of its subtree.
    pub fn lowest_binders(&self) -> IdVec<NodeId, Option<NodeId>> {
        let occurrence = |node| match self.label(node) {
            Label::Var(variable) => Some((self.variable(variable).binder, node)),
            _ => None,
        };
        let mut occurrences: Vec<_> = self.heads().filter_map(occurrence).collect();
        occurrences.sort_unstable();

        // Lower binders claim their nodes first. `above` jumps over claimed nodes, and is
        // shortened as it is followed, which keeps the whole pass close to linear.
        let mut lowest = IdVec::filled(None, self.len());
        let mut above: IdVec<NodeId, NodeId> =
            self.nodes().map(|node| self.parent(node).unwrap_or(node)).collect();
        for (binder, mut node) in occurrences.into_iter().rev() {
            while node > binder {
                lowest[node] = lowest[node].or(Some(binder));
                node = std::mem::replace(&mut above[node], binder);
            }
        }
        lowest
    }
}
