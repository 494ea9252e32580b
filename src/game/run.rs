//! Recording moves: those between two forks, and the one at a fork.

use super::{Board, Move, PosId, Record};
use crate::base::Index;
use crate::term::Shape;

/// The branch that is taken at a fork: the one wished for, or the last if there are not so many, or
/// else the first.
pub(super) fn branch(wish: Option<usize>, branches: usize) -> usize {
    wish.map_or(0, |d| d.min(branches - 1))
}

/// Plays on from the last position of `record`, for at most `moves` moves, and stops before a
/// fork. Returns what comes next, unless the moves ran out.
pub(super) fn run(board: &Board, record: &mut Record, moves: usize) -> Option<Move> {
    run_on(board.term, board.left, board.right, record, moves)
}

/// As parameters, the trees are known not to change while the record grows, so their addresses stay
/// in registers.
#[inline(never)]
fn run_on(
    term: &Shape,
    left: &Shape,
    right: &Shape,
    record: &mut Record,
    moves: usize,
) -> Option<Move> {
    let board = Board { term, left, right, start: PosId::new(0) };
    let mut m = record.end().previous();
    let mut p = record[m];
    for _ in 0..moves {
        match board.step(record, m, p, 0) {
            Move::To(next, 1) => (p, m) = (next, record.add(next)),
            other => return Some(other),
        }
    }
    None
}

impl Board<'_> {
    /// Records the move from the last position, on branch `d`.
    pub(super) fn take(&self, record: &mut Record, d: usize) {
        let m = record.end().previous();
        if let Move::To(next, _) = self.step(record, m, record[m], d) {
            record.add(next);
        }
    }
}
