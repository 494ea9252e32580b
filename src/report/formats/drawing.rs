//! What the drawings of the term tree share.

use std::collections::BTreeMap;

use crate::base::Index;
use crate::game::{Play, Rule};
use crate::report::text::Line;
use crate::term::NodeId;

/// What is drawn over the tree.
#[derive(Clone, Copy)]
pub struct Arcs {
    pub jumps: bool,
    pub binders: bool,
}

impl Arcs {
    pub const ALL: Arcs = Arcs { jumps: true, binders: true };
}

/// The C4 moves of a play, from node to node, each with the first positions that it leads to and a
/// count of the others.
pub fn jumps(play: &Play) -> impl Iterator<Item = ((NodeId, NodeId), Line)> {
    let mut jumps: BTreeMap<_, (Vec<usize>, usize)> = BTreeMap::new();
    for (j, p) in play.record.entries().filter(|(_, p)| p.rule() == Some(Rule::C4)) {
        let (first, count) = jumps.entry((play[j.previous()].node, p.node)).or_default();
        first.extend((*count < 10).then_some(j.number()));
        *count += 1;
    }
    jumps.into_iter().map(|(jump, (first, count))| {
        (jump, Line::some(first.into_iter().map(Line::from), count, ",", 18))
    })
}
