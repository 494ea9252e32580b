//! All the plays of one (dis)equation, from left to right. Each shares its prefix with the last.

use super::play::{branch, run};
use super::{Board, Ending, Move, PosId, Record};
use crate::base::heap::{self, Link};
use crate::base::{Index, Limit, Meter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    /// The record is the whole of the current play.
    Positions,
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
    keep: Keep,
    open: Vec<Open>,
    collect_at: usize,
}

impl<'a> Plays<'a> {
    pub fn new(board: Board<'a>, keep: Keep) -> Self {
        let (record, choices, wishes, open) = Default::default();
        // A play that passes each node once or twice has nothing to gain from a collection.
        let collect_at = heap::NURSERY + 2 * board.term.len();
        Plays { board, record, choices, length: 0, shared: 0, wishes, keep, open, collect_at }
    }

    /// Leaves out the plays to the left of the one with these choices.
    pub fn from(self, choices: Vec<usize>) -> Self {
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
        self.wishes = Default::default();
        (self.length, self.shared) = (fork.length, self.record.len());
        self.branch(fork);
        true
    }

    /// Makes some more moves of the current play. Returns its ending, if they come to that.
    pub(super) fn go_on(&mut self, meter: &mut Meter) -> Result<Option<Ending>, Limit> {
        let before = self.record.len();
        let next = run(&self.board, &mut self.record, heap::NURSERY / 2);
        self.length += (self.record.len() - before) as u64;
        meter.spend(1 + self.record.len() - before)?;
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
            Keep::Positions if self.length > u64::from(meter.max_positions()) => {
                return Err(Limit::Positions(meter.max_positions()));
            }
            Keep::Positions => self.record.try_reserve(heap::NURSERY).map_err(|_| Limit::Memory)?,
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
