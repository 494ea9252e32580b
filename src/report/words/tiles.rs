//! The classes of the simple tiles, and the tree of tiles.

use serde_json::{Value, json};

use super::partition::{edge, tau};
use crate::base::{IdVec, Index};
use crate::problem::Candidate;
use crate::report::text::{Charset, Columns, Ink, Line, Outline, UNLIMITED, count, node, text};
use crate::term::NodeId;
use crate::tiles::{CopyId, Directions, TileCopy, TileTree, Tiles};

/// The numbers of the leaves of `tile` that `holds` accepts.
fn leaves(candidate: &Candidate, tile: NodeId, holds: impl Fn(NodeId) -> bool) -> Vec<usize> {
    (1..)
        .zip(candidate.tree.successors(tile))
        .filter(|&(_, &leaf)| holds(leaf))
        .map(|(j, _)| j)
        .collect()
}

fn numbered(numbers: Vec<usize>, class: &str) -> Option<Line> {
    let list = Line::list(numbers.iter().map(|&j| j.into()), ",", 16);
    (!numbers.is_empty()).then(|| text![list, "-", class])
}

pub fn nodes(nodes: impl IntoIterator<Item = NodeId>, width: usize) -> Line {
    Line::list(nodes.into_iter().map(node), " ", width)
}

/// The classes that the term alone decides, then those in `directed`.
pub fn classes(
    candidate: &Candidate,
    tiles: &Tiles,
    tile: NodeId,
    directed: impl Fn(NodeId) -> bool,
) -> Line {
    let classes = [
        tiles.is_top(tile).then(|| "top".into()),
        tiles.is_constant(tile).then(|| "constant".into()),
        tiles.level(tile).map(|level| format!("level {level}").into()),
        tiles.is_embedded(tile).then(|| "embedded".into()),
        match tiles.is_end(&candidate.tree, tile) {
            true => Some("end".into()),
            false => numbered(leaves(candidate, tile, |leaf| tiles.ends_at(leaf)), "end"),
        },
        numbered(leaves(candidate, tile, directed), "directed"),
    ];
    Line::join(classes.into_iter().flatten(), ", ")
}

/// Why a tile is special (Definition 9.1): the name in JSON, and the words.
fn reasons(copy: &TileCopy) -> impl Iterator<Item = (&'static str, &'static str)> {
    let all = [
        (copy.nri, ("nri", "nri")),
        (copy.last, ("final", "play ends")),
        (copy.separates, ("separator", "separates plays")),
    ];
    all.into_iter().filter_map(|(holds, reason)| holds.then_some(reason))
}

pub const TREE_TITLES: [&str; 5] = ["stage", "tile", "edge", "plays", "special"];

pub fn tree_row(candidate: &Candidate, tree: &TileTree, (id, depth): (CopyId, usize)) -> Vec<Line> {
    let copy = &tree.copies[id];
    let branches = copy.earlier.is_some_and(|earlier| tree.copies[earlier].later.len() > 1);
    let guides = "│ ".repeat(depth.saturating_sub(usize::from(branches)).min(12))
        + if branches { "├ " } else { "" };
    vec![
        text![
            Ink::Dim.on(guides),
            (if copy.is_special() { Ink::Strong } else { Ink::Plain }).on(tau(copy.stage))
        ],
        text![node(copy.tile), " ", candidate.tile_label(copy.tile, 28)],
        copy.below.map(|below| edge(candidate, below)).into(),
        copy.plays.into(),
        Line::join(reasons(copy).map(|(_, words)| Ink::Accent.on(words)), ", "),
    ]
}

pub struct Survey<'a> {
    candidate: &'a Candidate,
    tiles: &'a Tiles,
    directions: &'a Directions,
    tree: &'a TileTree,
    dependents: IdVec<NodeId, Vec<NodeId>>,
}

impl<'a> Survey<'a> {
    pub fn new(
        candidate: &'a Candidate,
        tiles: &'a Tiles,
        directions: &'a Directions,
        tree: &'a TileTree,
    ) -> Self {
        let mut dependents: IdVec<NodeId, Vec<NodeId>> =
            IdVec::filled(Vec::new(), candidate.tree.len());
        for tile in candidate.tree.heads() {
            tiles.binders(tile).for_each(|binder| dependents[binder].push(tile));
        }
        Survey { candidate, tiles, directions, tree, dependents }
    }

    pub fn text(&self, charset: Charset) -> impl Iterator<Item = Line> {
        let Survey { candidate, tiles, directions, tree, .. } = *self;
        let outline = Outline::of(&candidate.tree);
        let row = move |at: NodeId| {
            let label =
                text![outline.guides(&candidate.tree, at, 0, 12), candidate.node_label(at, 24)];
            let mut row = vec![Ink::Dim.on(at.number()), label];
            if !candidate.tree.is_lambda(at) {
                let visited = directions.is_visited(at);
                let classes = classes(candidate, tiles, at, |leaf| {
                    visited && directions.is_directed(at, leaf)
                });
                let classes = text![classes, (!visited).then(|| ", avoided".into())];
                row.extend([
                    classes,
                    node(tiles.family(at)),
                    nodes(self.dependents[at].iter().copied(), 40),
                ]);
            }
            row
        };
        let titles = ["", "term", "classes", "family", "dependents"];
        let term = Columns::table(&titles, candidate.tree.nodes().map(row), charset);
        let special = tree.copies.iter().filter(|copy| copy.is_special()).count();
        let (plays, all) = (count(tree.plays, "play"), count(tree.copies.len(), "tile"));
        let title =
            Ink::Strong.on(format!("The tree of tiles over {plays}: {all}, {special} special"));
        let rows = tree.preorder().into_iter().map(|copy| tree_row(candidate, tree, copy));
        term.chain([Line::default(), title]).chain(Columns::table(&TREE_TITLES, rows, charset))
    }

    pub fn json(&self) -> impl Iterator<Item = Value> {
        let Survey { candidate, tiles, directions, tree, .. } = *self;
        let numbers = |nodes: &[NodeId]| nodes.iter().map(|node| node.number()).collect::<Vec<_>>();
        let simple = candidate.tree.heads().map(move |tile| {
            json!({
                "in": "term",
                "tile": tile.number(),
                "label": candidate.tile_label(tile, UNLIMITED).source(),
                "leaves": numbers(candidate.tree.successors(tile)),
                "top": tiles.is_top(tile),
                "constant": tiles.is_constant(tile),
                "embedded": tiles.is_embedded(tile),
                "end": tiles.is_end(&candidate.tree, tile),
                "j_end": leaves(candidate, tile, |leaf| tiles.ends_at(leaf)),
                "j_directed": leaves(candidate, tile, |leaf| directions.is_directed(tile, leaf)),
                "avoided": !directions.is_visited(tile),
                "level": tiles.level(tile),
                "family": tiles.family(tile).number(),
                "dependents": numbers(&self.dependents[tile]),
            })
        });
        simple.chain(tree.copies.entries().map(|(id, copy)| {
            json!({
                "in": "tree",
                "id": id.number(),
                "after": copy.earlier.map(CopyId::number),
                "stage": copy.stage.number(),
                "tile": copy.tile.number(),
                "below": copy.below.map(|(k, leaf)| json!({ "stage": k.number(), "leaf": leaf.number() })),
                "plays": copy.plays,
                "special": reasons(copy).map(|(name, _)| name).collect::<Vec<_>>(),
            })
        }))
    }
}
