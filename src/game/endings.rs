//! How every play of a (dis)equation ends. A play is a branch of the right side, so the endings
//! can be kept at its lambdas.

use super::{Board, Ending, Plays};
use crate::base::{IdVec, Limit, Meter};
use crate::term::NodeId;

pub struct Endings {
    /// The ending that is best for the refuter, among the plays that come to each lambda.
    best: IdVec<NodeId, Option<Ending>>,
    /// For each play, from left to right: its last right term, and its length.
    pub plays: Vec<(NodeId, u64)>,
}

impl Endings {
    pub fn of(board: Board, meter: &mut Meter) -> Result<Endings, Limit> {
        let mut endings =
            Endings { best: IdVec::filled(None, board.right.len()), plays: Vec::new() };
        let mut plays = Plays::new(board);
        while let Some(ending) = plays.next(meter)? {
            let right = plays.record[plays.last()].right;
            endings.plays.push((right, plays.length));
            for above in board.right.ancestors(right) {
                if endings.best[above] >= Some(ending) {
                    break;
                }
                endings.best[above] = Some(ending);
            }
        }
        Ok(endings)
    }

    pub fn best(&self, right: NodeId) -> Option<Ending> {
        self.best[right]
    }
}
