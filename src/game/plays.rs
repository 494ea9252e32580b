//! All the plays of one (dis)equation, from left to right. Each shares its prefix with the last.

use super::play::run;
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
    keep: Keep,
    open: Vec<Open>,
    collect_at: usize,
}

impl<'a> Plays<'a> {
    pub fn new(board: Board<'a>, keep: Keep) -> Self {
        let (record, choices, open) = (Record::default(), Vec::new(), Vec::new());
        Plays { board, record, choices, length: 0, keep, open, collect_at: heap::NURSERY }
    }

    pub fn last(&self) -> PosId {
        self.record.end().previous()
    }

    /// Plays the next play to its end.
    pub fn next(&mut self, meter: &mut Meter) -> Result<Option<Ending>, Limit> {
        if self.length == 0 {
            self.record.add(self.board.first_position());
            self.length = 1;
        } else if let Some(fork) = self.open.pop() {
            self.record.truncate(fork.at.id::<PosId>().number());
            self.choices.truncate(fork.choices);
            self.length = fork.length;
            self.branch(fork);
        } else {
            return Ok(None);
        }
        loop {
            let before = self.record.len();
            let next = run(&self.board, &mut self.record, heap::NURSERY / 2);
            self.length += (self.record.len() - before) as u64;
            meter.spend(1 + self.record.len() - before)?;
            match next {
                Some(Move::End(ending)) => return Ok(Some(ending)),
                Some(Move::To(_, branches)) => {
                    let (at, choices) = (Link::to(self.last()), self.choices.len());
                    self.branch(Open { at, next: 0, branches, length: self.length, choices });
                }
                None => {}
            }
            self.make_room(meter)?;
        }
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
