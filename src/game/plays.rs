//! All the plays of one (dis)equation, from left to right. Each shares its prefix with the last.

use super::run::{branch, run};
use super::{Board, Ending, Move, PosId, Record, Rounds, Summaries};
use crate::base::heap::{self, Link};
use crate::base::{Index, Limit, Limits, Meter};
use crate::problem::{Candidate, EquationId};
use crate::term::Types;

#[derive(Clone, Copy)]
enum Keep<'a> {
    /// The record is the whole of the current play. The types serve to foresee its length.
    Positions(&'a Types),
    /// The record has only the frames of the tables that play can still reach.
    LiveTables,
}

/// A fork with branches that are still to be played.
struct Open {
    at: Link,
    next: usize,
    branches: usize,
    length: u64,
    choices: usize,
}

pub struct Plays<'a> {
    pub board: Board<'a>,
    pub record: Record,
    /// The branches that the current play took, counted from 0.
    pub choices: Vec<usize>,
    /// The number of positions in the current play.
    pub length: u64,
    /// How many positions of the record are those of the play before.
    pub shared: usize,
    /// The branches that the first play has yet to take.
    wishes: std::vec::IntoIter<usize>,
    keep: Keep<'a>,
    /// Whether the length of the current play has been looked into.
    is_foreseen: bool,
    open: Vec<Open>,
    collect_at: usize,
}

impl<'a> Plays<'a> {
    /// Keeps every position of the current play.
    pub fn recorded(candidate: &'a Candidate, equation: EquationId) -> Self {
        let keep = Keep::Positions(&candidate.problem.signature.types);
        Plays { keep, ..Plays::new(Board::new(candidate, equation)) }
    }

    /// Keeps only the tables that are still in use.
    pub fn new(board: Board<'a>) -> Self {
        let (record, choices, wishes, open) = Default::default();
        // A play that passes each node once or twice has nothing to gain from a collection.
        let collect_at = heap::NURSERY + 2 * board.term.len();
        Plays {
            board,
            record,
            choices,
            length: 0,
            shared: 0,
            wishes,
            keep: Keep::LiveTables,
            is_foreseen: false,
            open,
            collect_at,
        }
    }

    /// Leaves out the plays to the left of the one with these choices.
    pub fn starting_at(self, choices: Vec<usize>) -> Self {
        Plays { wishes: choices.into_iter(), ..self }
    }

    pub fn last(&self) -> PosId {
        self.record.end().previous()
    }

    /// Plays the next play to its end.
    pub fn next(&mut self, meter: &mut Meter) -> Result<Option<Ending>, Limit> {
        if !self.begin() {
            return Ok(None);
        }
        loop {
            if let Some(ending) = self.go_on(meter)? {
                return Ok(Some(ending));
            }
        }
    }

    /// Goes to where the next play leaves the last, if there is a next.
    pub(super) fn begin(&mut self) -> bool {
        if self.length == 0 {
            self.record.add(self.board.first_position());
            self.length = 1;
            return true;
        }
        let Some(fork) = self.open.pop() else { return false };
        self.record.truncate(fork.at.id::<PosId>().number());
        self.choices.truncate(fork.choices);
        (self.wishes, self.is_foreseen) = Default::default();
        (self.length, self.shared) = (fork.length, self.record.len());
        self.branch(fork);
        true
    }

    /// Makes some more moves of the current play. Returns its ending, if they come to that.
    pub(super) fn go_on(&mut self, meter: &mut Meter) -> Result<Option<Ending>, Limit> {
        let before = self.record.len();
        let next = run(&self.board, &mut self.record, heap::NURSERY / 2);
        self.length += (self.record.len() - before) as u64;
        // A position that is kept takes fresh memory, and will be read again.
        let cost = if matches!(self.keep, Keep::Positions(_)) { 6 } else { 1 };
        meter.spend(1 + cost * (self.record.len() - before))?;
        match next {
            Some(Move::End(ending)) => return Ok(Some(ending)),
            Some(Move::To(_, branches)) => {
                let (at, choices) = (Link::to(self.last()), self.choices.len());
                let next = branch(self.wishes.next(), branches);
                self.branch(Open { at, next, branches, length: self.length, choices });
            }
            None => {}
        }
        self.make_room(meter)?;
        Ok(None)
    }

    fn branch(&mut self, fork: Open) {
        self.board.take(&mut self.record, fork.next);
        self.choices.push(fork.next);
        self.length += 1;
        if fork.next + 1 < fork.branches {
            self.open.push(Open { next: fork.next + 1, ..fork });
        }
    }

    fn make_room(&mut self, meter: &Meter) -> Result<(), Limit> {
        match self.keep {
            Keep::Positions(types) => {
                let mut length = Length::AtLeast(self.length);
                // Foresight starts from the first position, so it waits until that costs little beside the rest.
                let (own, shared) = (self.length - self.shared as u64, self.shared as u64);
                if !self.is_foreseen && own > shared.max(self.board.ordinary_moves()) {
                    self.is_foreseen = true;
                    length =
                        Length::foresee(self.board, types, &self.choices, &meter.share(u64::MAX));
                }
                if length.exceeds(meter.max_positions()) {
                    return Err(Limit::Positions(meter.max_positions()));
                }
                self.record.try_reserve(heap::NURSERY).map_err(|_| Limit::Memory)?;
            }
            Keep::LiveTables if self.record.len() >= self.collect_at => {
                // The last but one stays, since it says which constant a final move met.
                let mut held =
                    [self.board.start, self.last().previous(), self.last()].map(Link::to);
                let forks = self.open.iter_mut().map(|fork| &mut fork.at);
                let mut roots: Vec<&mut Link> = forks.chain(&mut held).collect();
                self.collect_at = heap::collect(&mut self.record, &mut roots)?;
            }
            Keep::LiveTables => {}
        }
        Ok(())
    }
}

/// A number of positions. `u64::MAX` stands for that many or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    Exactly(u64),
    AtLeast(u64),
}

impl Length {
    /// Of the play with these choices, by summaries or by moves that keep only the tables in use. It
    /// stops at a length that is too long to record.
    pub(super) fn foresee(
        board: Board,
        types: &Types,
        choices: &[usize],
        limits: &Limits,
    ) -> Length {
        let (mut meter, most) = (limits.meter(), limits.max_positions.into());
        let (mut plays, mut rounds) =
            (Plays::new(board).starting_at(choices.to_vec()), Rounds::new(board, types, most));
        let measure = |summaries: &mut Summaries, meter: &mut Meter| {
            let mut wishes = choices.iter().copied();
            summaries.length(|branches| branch(wishes.next(), branches), meter).ok()
        };
        plays.begin();
        let mut is_stuck = false;
        while plays.length.max(rounds.passed) <= most && !(is_stuck && rounds.are_over()) {
            if is_stuck || rounds.due(plays.length).is_some() {
                if let Some(length) = rounds.attempt(&meter, measure) {
                    return Length::Exactly(length);
                }
                continue;
            }
            match plays.go_on(&mut meter) {
                Ok(Some(_)) => return Length::Exactly(plays.length),
                other => is_stuck = other.is_err(),
            }
        }
        Length::AtLeast(plays.length.max(rounds.passed))
    }

    pub fn exceeds(self, positions: u32) -> bool {
        let (Length::Exactly(length) | Length::AtLeast(length)) = self;
        length > positions.into()
    }
}
