//! Lays a tree out from the top down, as in Figure 1. What is far from the nodes that matter is
//! folded, until the picture is narrow enough. The work does not grow with the tree.

use rustc_hash::FxHashSet;

use crate::base::Index;
use crate::term::{NodeId, Tree};

/// So many tiles are laid out above the selected node, and at most so many beneath a node that matters.
const LEVELS: usize = 24;
/// Of a wider tile, so many leaves are laid out.
const LEAVES: usize = 12;
/// Between two subtrees, with room for an arrow to turn.
const GAP: usize = 2;
/// A tile takes a row for its head, one for its branches and one for its leaves.
const STOREY: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shown {
    Node,
    /// A head, without so many nodes beneath it.
    Folded(usize),
    /// In the place of so many leaves.
    Leaves(usize),
}

#[derive(Clone, Copy)]
pub struct Placed {
    pub node: NodeId,
    pub shown: Shown,
    /// The columns of its middle, and of its label.
    pub middle: usize,
    pub width: usize,
    pub row: usize,
}

impl Placed {
    pub fn left(&self) -> usize {
        self.middle - (self.width.max(1) - 1) / 2
    }

    pub fn right(&self) -> usize {
        self.left() + self.width
    }
}

#[derive(Default)]
pub struct Picture {
    pub nodes: Vec<Placed>,
    /// Each tile that is open, as the places in `nodes` of its head and its leaves.
    pub tiles: Vec<(usize, Vec<usize>)>,
    pub width: usize,
}

struct Layout<'a> {
    tree: &'a Tree,
    /// The nodes that must show, the selected one first.
    wanted: &'a [NodeId],
    width_of: &'a dyn Fn(NodeId, Shown) -> usize,
    /// The layout is given up at this column.
    most: usize,
    picture: Picture,
}

impl Layout<'_> {
    fn put(&mut self, (node, shown): (NodeId, Shown), middle: usize, row: usize) -> usize {
        self.picture.nodes.push(Placed {
            node,
            shown,
            middle,
            width: (self.width_of)(node, shown),
            row,
        });
        self.picture.nodes.len() - 1
    }

    /// Lays a lambda's subtree out from column `left` on. Returns the lambda's place, and the next
    /// free column. So many more tiles may `open` that hold no wanted node.
    fn lambda(
        &mut self,
        lambda: NodeId,
        (left, row): (usize, usize),
        open: usize,
        depth: usize,
    ) -> Option<(usize, usize)> {
        let (tree, head, first) = (self.tree, lambda.next(), self.picture.nodes.len());
        let leaves = tree.successors(head);
        let wanted = self.wanted.iter().find(|&&node| node > head && tree.contains(head, node));
        let opens =
            !leaves.is_empty() && (wanted.is_some() && row < 2 * LEVELS * STOREY || open > 0);
        let (mut places, mut right) = (Vec::new(), left);
        if opens {
            let centre = wanted.map_or(0, |&node| leaves.partition_point(|&leaf| leaf <= node) - 1);
            let from = centre.saturating_sub(LEAVES / 2).min(leaves.len().saturating_sub(LEAVES));
            let to = leaves.len().min(from + LEAVES);
            let open = if wanted.is_some() { depth } else { open - 1 };
            for index in from.saturating_sub(1)..leaves.len().min(to + 1) {
                let (place, end) = match (from..to).contains(&index) {
                    true => self.lambda(leaves[index], (right, row + STOREY), open, depth)?,
                    false => {
                        let shown =
                            Shown::Leaves(if index < from { from } else { leaves.len() - to });
                        let width = (self.width_of)(leaves[index], shown);
                        (
                            self.put((leaves[index], shown), right + width / 2, row + STOREY),
                            right + width + 1,
                        )
                    }
                };
                places.push(place);
                right = end + GAP;
            }
            right -= GAP;
        }

        let hidden = tree.end(head).index() - head.number();
        let shown = if opens || hidden == 0 { Shown::Node } else { Shown::Folded(hidden) };
        let width = (self.width_of)(lambda, Shown::Node).max((self.width_of)(head, shown)).max(1);
        let middle_of =
            |place: Option<&usize>| place.map_or(left, |&place| self.picture.nodes[place].middle);
        let middle = middle_of(places.first()).midpoint(middle_of(places.last()));
        // A label that is wider than what is beneath it pushes that along.
        let shift = (left + (width - 1) / 2).saturating_sub(middle);
        self.picture.nodes[first..].iter_mut().for_each(|placed| placed.middle += shift);
        let (middle, right) = (middle + shift, (right + shift).max(middle + shift + width / 2 + 1));
        let tile = self.put((head, shown), middle, row + 1);
        self.picture.tiles.extend(opens.then_some((tile, places)));
        (right <= self.most).then(|| (self.put((lambda, Shown::Node), middle, row), right))
    }
}

impl Picture {
    /// The fullest picture that is at most `columns` wide, or else the one that is folded most.
    pub fn of(
        tree: &Tree,
        wanted: &[NodeId],
        columns: usize,
        width_of: &dyn Fn(NodeId, Shown) -> usize,
    ) -> Picture {
        let above = tree.ancestors(wanted[0]).filter(|&node| tree.is_lambda(node));
        let top = above.take(LEVELS).last().unwrap_or_default();
        let attempt = |depth, wanted, most| {
            let mut layout = Layout { tree, wanted, width_of, most, picture: Picture::default() };
            let (_, width) = layout.lambda(top, (GAP, 0), depth, depth)?;
            Some(Picture { width, ..layout.picture })
        };
        let depths = [LEVELS, 12, 8, 6, 5, 4, 3, 2, 1, 0].into_iter();
        let fitting = depths.filter_map(|depth| attempt(depth, wanted, columns)).next();
        fitting.or_else(|| attempt(0, wanted, usize::MAX)).unwrap_or_default()
    }

    pub fn find(&self, node: NodeId) -> Option<Placed> {
        self.nodes
            .iter()
            .find(|placed| placed.node == node && !matches!(placed.shown, Shown::Leaves(_)))
            .copied()
    }

    /// The cells of the lines from heads to leaves.
    pub fn branches(&self) -> FxHashSet<(usize, usize)> {
        let cells = |(head, leaves): &(usize, Vec<usize>)| {
            let [first, last] = [leaves.first(), leaves.last()]
                .map(|leaf| self.nodes[*leaf.unwrap_or(head)].middle);
            (first..=last).zip(std::iter::repeat(self.nodes[*head].row + 1))
        };
        self.tiles.iter().flat_map(cells).collect()
    }

    pub fn height(&self) -> usize {
        self.nodes.iter().map(|placed| placed.row + 1).max().unwrap_or(0)
    }
}
