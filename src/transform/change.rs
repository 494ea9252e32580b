//! The three transformations, as changes to a term.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::{IdVec, Index};
use crate::game::Verdict;
use crate::problem::Candidate;
use crate::term::{Edit, Label, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// The subtree becomes the dummy constant.
    T1 { tile: NodeId },
    /// The basic tile from `tile` down to `leaf` gives way to the subtree beneath `leaf`.
    T2 { tile: NodeId, leaf: NodeId },
    /// The basic tile from `tile` down to `leaf` is copied to directly above `at`, with the
    /// subtrees beneath its other leaves. The copy then binds `at` and all beneath it.
    Unfold { tile: NodeId, leaf: NodeId, at: NodeId },
}

impl Change {
    pub fn tile(self) -> NodeId {
        let (Change::T1 { tile } | Change::T2 { tile, .. } | Change::Unfold { tile, .. }) = self;
        tile
    }

    pub fn leaf(self) -> Option<NodeId> {
        match self {
            Change::T1 { .. } => None,
            Change::T2 { leaf, .. } | Change::Unfold { leaf, .. } => Some(leaf),
        }
    }

    /// The node at which the result differs.
    pub fn site(self) -> NodeId {
        if let Change::Unfold { at, .. } = self { at } else { self.tile() }
    }

    pub fn rule(self) -> &'static str {
        match self {
            Change::T1 { .. } => "T1",
            Change::T2 { .. } => "T2",
            Change::Unfold { .. } => "unfold",
        }
    }

    pub fn apply(self, term: &Candidate) -> Candidate {
        let Change::Unfold { tile, leaf, at } = self else {
            return remove(term, |node| (node == self.tile()).then_some(self)).0;
        };
        // The copying comes to `at`, goes on from `tile`, and takes `at` up again beneath `leaf`.
        let mut detours = vec![(leaf.next(), at), (at, tile)];
        term.rewrite(&term.tree, |node, _| {
            Edit::Copy(detours.pop_if(|(from, _)| *from == node).map_or(node, |(_, to)| to))
        })
    }
}

/// Makes every removal that `wanted` gives and that an earlier one has not made moot, from the root
/// down. Each comes back with the number that its tile has once the earlier ones are made.
fn remove(
    term: &Candidate,
    wanted: impl Fn(NodeId) -> Option<Change>,
) -> (Candidate, Vec<(Change, NodeId)>) {
    let mut made = Vec::new();
    let result = term.rewrite(&term.tree, |mut node, new| {
        loop {
            let Some(change) = wanted(node) else { return Edit::Copy(node) };
            made.push((change, new));
            match change.leaf() {
                Some(leaf) => node = leaf.next(),
                None => return Edit::Head(Label::Const(term.problem.dummy), Vec::new()),
            }
        }
    });
    (result, made)
}

/// One change in a sequence. Its terms are rebuilt on demand, since thousands of steps may share
/// one large term.
#[derive(Clone)]
pub struct Step {
    /// The term that the batch started from. `change` names its nodes.
    pub base: Candidate,
    pub change: Change,
    /// The number that the tile has in the term just before this step.
    node: NodeId,
    pub size_after: usize,
    /// The verdict on a result that is no solution. The step is then not taken.
    pub refused: Option<Arc<Verdict>>,
    batch: Arc<[Change]>,
    index: usize,
}

impl Step {
    pub fn single(base: &Candidate, change: Change, result: &Candidate) -> Step {
        let (base, batch, size_after) = (base.clone(), [change].into(), result.size());
        Step { base, change, node: change.tile(), size_after, refused: None, batch, index: 0 }
    }

    /// Takes a batch of independent removals at once.
    pub fn batch(
        base: &Candidate,
        wanted: impl Fn(NodeId) -> Option<Change>,
    ) -> (Candidate, Vec<Step>) {
        let (tree, (result, made)) = (&*base.tree, remove(base, wanted));
        let mut tiles_before: IdVec<NodeId, usize> = IdVec::filled(0, tree.len() + 1);
        for node in tree.nodes() {
            let counts = !tree.is_lambda(node) && tree.arity(node) > 0;
            tiles_before[node.next()] = tiles_before[node] + usize::from(counts);
        }
        let size = |top| tiles_before[tree.end(top)] - tiles_before[top];
        let batch: Arc<[Change]> = made.iter().map(|&(change, _)| change).collect();
        let mut size_after = base.size();
        let step = |(index, (change, node)): (usize, (Change, NodeId))| {
            size_after -= size(change.tile()) - change.leaf().map_or(0, size);
            Step {
                base: base.clone(),
                change,
                node,
                size_after,
                refused: None,
                batch: batch.clone(),
                index,
            }
        };
        (result, made.into_iter().enumerate().map(step).collect())
    }

    /// What a node of the tile's subtree in `base` is numbered in the term just before this step.
    pub fn renumber(&self, node: NodeId) -> NodeId {
        self.node.plus(node.index() - self.change.tile().index())
    }

    pub fn before(&self) -> Candidate {
        self.taking(self.index)
    }

    pub fn after(&self) -> Candidate {
        if self.batch.len() == 1 {
            self.change.apply(&self.base)
        } else {
            self.taking(self.index + 1)
        }
    }

    fn taking(&self, count: usize) -> Candidate {
        let changes: FxHashMap<_, _> = self.batch[..count].iter().map(|&c| (c.tile(), c)).collect();
        remove(&self.base, |node| changes.get(&node).copied()).0
    }
}
