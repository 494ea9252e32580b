//! A play that the refuter wins: where the two sides differ, and the position at which she shows it.

use super::{Atom, Plays, Rule, State};
use crate::base::Index;
use crate::term::NodeId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    /// Counted from 0.
    pub choices: Vec<usize>,
    /// The lambda of the right side whose body was wanted.
    pub right: NodeId,
    pub expected: Atom,
    pub found: Atom,
}

/// A position in `q[∀]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FinalPosition {
    /// Counted from 1. `u64::MAX` stands for that or more.
    pub number: u64,
    pub node: NodeId,
    pub rule: Rule,
    /// The node of the left side that has the constant which play found, unless the term brought it.
    pub in_left: Option<NodeId>,
}

impl Mismatch {
    /// Of the current play, if the refuter has won it.
    pub fn of(plays: &Plays) -> Option<(Mismatch, FinalPosition)> {
        let (board, last) = (plays.board, plays.last());
        let p = Some(plays.record[last]).filter(|p| p.state() == State::Forall)?;
        let (expected, found) = (board.expected(&p), board.found(&plays.record, last)?);
        let in_left = plays.record[last.previous()].value().map(|lambda| board.left.body(lambda));
        Some((
            Mismatch { choices: plays.choices.clone(), right: p.right, expected, found },
            FinalPosition { number: plays.length, node: p.node, rule: p.rule()?, in_left },
        ))
    }
}
