//! The guides that draw a term tree one node a row. Only a tile with two or more leaves indents.

use super::line::{Ink, Line};
use crate::base::IdVec;
use crate::term::{NodeId, Tree};

pub struct Outline {
    /// For each node, its indent and the nearest lambda at or above it that adds to that.
    rows: IdVec<NodeId, (u32, NodeId)>,
}

impl Outline {
    pub fn of(tree: &Tree) -> Outline {
        let mut rows: IdVec<NodeId, (u32, NodeId)> = IdVec::default();
        for node in tree.nodes() {
            rows.add(match tree.parent(node) {
                Some(head) if tree.is_branch(node) => (rows[head].0 + 1, node),
                Some(parent) => rows[parent],
                None => (0, node),
            });
        }
        Outline { rows }
    }

    pub fn indent(&self, node: NodeId) -> usize {
        self.rows[node].0 as usize
    }

    /// The guides for a row, without the `hidden` outermost, and at most `most` of them.
    pub fn guides(&self, tree: &Tree, node: NodeId, hidden: usize, most: usize) -> Line {
        let outer = |&lambda: &NodeId| Some(self.rows[tree.parent(lambda)?].1);
        let levels = self.indent(node).saturating_sub(hidden);
        let guide = |lambda: NodeId| {
            let is_last = tree.is_last_leaf(lambda);
            match (lambda == node, is_last) {
                (true, false) => "├ ",
                (true, true) => "└ ",
                (false, false) => "│ ",
                (false, true) => "  ",
            }
        };
        let lambdas = std::iter::successors(Some(self.rows[node].1), outer);
        let mut guides: Vec<_> = lambdas.take(levels.min(most)).map(guide).collect();
        if let Some(outermost) = guides.last_mut().filter(|_| levels > most) {
            *outermost = "… ";
        }
        Ink::Dim.on(guides.into_iter().rev().collect::<String>())
    }
}
