//! One recorded play.

use super::summary::Summaries;
use super::{Board, Ending, Move, PosId, Position, Record};
use crate::base::{Index, Limit, Limits};
use crate::problem::{Candidate, Equation, EquationId, Problem};
use crate::term::{Shape, Types};

/// A move with two or more branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fork {
    /// The position that the move is from.
    pub at: PosId,
    pub branches: usize,
    /// Counted from 0.
    pub taken: usize,
}

/// The branch that is taken at a fork: the one wished for, or the last if there are not so many, or
/// else the first.
pub(super) fn branch(wish: Option<usize>, branches: usize) -> usize {
    wish.map_or(0, |d| d.min(branches - 1))
}

/// The length of the play with these choices, if summaries tell it quickly. `u64::MAX` stands for that
/// or more.
pub(super) fn foresee(
    board: Board,
    types: &Types,
    choices: &[usize],
    limits: &Limits,
) -> Option<u64> {
    Summaries::attempt(
        board,
        types,
        board.ordinary_moves(),
        &mut limits.meter(),
        |summaries, meter| {
            let mut wishes = choices.iter().copied();
            summaries.length(|branches| branch(wishes.next(), branches), meter).ok()
        },
    )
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

#[derive(Clone)]
pub struct Play {
    pub candidate: Candidate,
    pub equation: EquationId,
    /// The branches that the refuter takes at the first forks.
    wishes: Vec<usize>,
    pub record: Record,
    pub forks: Vec<Fork>,
    /// `None` while there is more to record.
    pub ending: Option<Ending>,
}

impl Play {
    /// A play of which only the first position is recorded.
    pub fn start(candidate: &Candidate, equation: EquationId, choices: &[usize]) -> Play {
        Play {
            record: [Board::new(candidate, equation).first_position()].into_iter().collect(),
            candidate: candidate.clone(),
            equation,
            wishes: choices.to_vec(),
            forks: Vec::new(),
            ending: None,
        }
    }

    /// Records all of a play, unless it is soon seen to be too long for that.
    pub fn whole(
        candidate: &Candidate,
        equation: EquationId,
        choices: &[usize],
        limits: &Limits,
    ) -> Result<Play, Limit> {
        let mut play = Play::start(candidate, equation, choices);
        play.extend(play.board().ordinary_moves() as usize, limits)?;
        if play.ending.is_none() && play.foresee(limits) > Some(limits.max_positions.into()) {
            return Err(Limit::Positions(limits.max_positions));
        }
        play.extend(usize::MAX, limits)?;
        Ok(play)
    }

    /// Records on until the play ends or has `length` positions.
    pub fn extend(&mut self, length: usize, limits: &Limits) -> Result<(), Limit> {
        let board = Board::new(&self.candidate, self.equation);
        let most = length.min(limits.max_positions as usize);
        while self.ending.is_none() {
            limits.watch.report(self.record.len() as u64)?;
            let room = most.saturating_sub(self.record.len()).min(1 << 16);
            self.record.try_reserve(room + 1).map_err(|_| Limit::Memory)?;
            let last = self.record.end().previous();
            let next = match room {
                0 => Some(board.step(&self.record, last, self.record[last], 0)),
                _ => run(&board, &mut self.record, room),
            };
            match next {
                Some(Move::End(ending)) => self.ending = Some(ending),
                _ if room == 0 && most == length => break,
                _ if room == 0 => return Err(Limit::Positions(limits.max_positions)),
                Some(Move::To(_, branches)) => {
                    let taken = branch(self.wishes.get(self.forks.len()).copied(), branches);
                    self.forks.push(Fork { at: self.record.end().previous(), branches, taken });
                    board.take(&mut self.record, taken);
                }
                None => {}
            }
        }
        Ok(())
    }

    /// The length that the whole play will have, if that can be told quickly.
    pub fn foresee(&self, limits: &Limits) -> Option<u64> {
        foresee(self.board(), &self.problem().signature.types, &self.wishes, limits)
    }

    pub fn board(&self) -> Board<'_> {
        Board::new(&self.candidate, self.equation)
    }

    pub fn problem(&self) -> &Problem {
        &self.candidate.problem
    }

    pub fn sides(&self) -> &Equation {
        &self.candidate.problem.equations[self.equation]
    }

    pub fn last(&self) -> PosId {
        self.record.end().previous()
    }

    pub fn parent(&self, j: PosId) -> Option<PosId> {
        self.board().parent(&self.record, j)
    }

    /// The refuter's choices: those made so far, then those still wished for.
    pub fn choices(&self) -> Vec<usize> {
        let to_come = self.wishes.iter().skip(self.forks.len()).filter(|_| self.ending.is_none());
        self.forks.iter().map(|fork| fork.taken).chain(to_come.copied()).collect()
    }

    /// The first fork at or after position `at`, and how many come before it.
    pub fn fork_from(&self, at: PosId) -> Option<(usize, Fork)> {
        let index = self.forks.partition_point(|fork| fork.at < at);
        Some((index, *self.forks.get(index)?))
    }
}

impl std::ops::Index<PosId> for Play {
    type Output = Position;

    fn index(&self, id: PosId) -> &Position {
        &self.record[id]
    }
}
