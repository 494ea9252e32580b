//! What the drawings of the term tree share.

use std::collections::BTreeMap;

use crate::base::Index;
use crate::game::{Play, Rule};
use crate::report::text::Line;
use crate::term::NodeId;

/// The C4 moves of a play, from node to node, each with the first positions that it leads to.
pub fn jumps(play: &Play) -> impl Iterator<Item = ((NodeId, NodeId), Line)> {
    let mut jumps: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (j, p) in play.record.entries().filter(|(_, p)| p.rule() == Some(Rule::C4)) {
        let positions = jumps.entry((play[j.previous()].node, p.node)).or_default();
        positions.extend((positions.len() < 10).then_some(j.number()));
    }
    jumps
        .into_iter()
        .map(|(jump, positions)| (jump, Line::list(positions.into_iter().map(Line::from), ",", 16)))
}
