//! One recorded play.

use super::run::{branch, run};
use super::{Board, Ending, Length, Move, PosId, Position, Record};
use crate::base::{Index, Limit, Limits};
use crate::problem::{Candidate, Equation, EquationId, Problem};

/// A move with two or more branches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fork {
    /// The position that the move is from.
    pub at: PosId,
    pub branches: usize,
    /// Counted from 0.
    pub taken: usize,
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

    pub fn whole(
        candidate: &Candidate,
        equation: EquationId,
        choices: &[usize],
        limits: &Limits,
    ) -> Result<Play, Limit> {
        let mut play = Play::start(candidate, equation, choices);
        play.finish(limits)?;
        Ok(play)
    }

    /// Records the rest of the play, unless it is seen beforehand to be too long for that.
    pub fn finish(&mut self, limits: &Limits) -> Result<(), Limit> {
        self.extend(self.board().ordinary_moves() as usize, limits)?;
        if self.ending.is_none() && self.foresee(limits).exceeds(limits.max_positions) {
            return Err(Limit::Positions(limits.max_positions));
        }
        self.extend(usize::MAX, limits)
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

    /// What can be told of the whole play's length without the memory for it.
    pub fn foresee(&self, limits: &Limits) -> Length {
        Length::foresee(self.board(), &self.problem().signature.types, &self.wishes, limits)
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
