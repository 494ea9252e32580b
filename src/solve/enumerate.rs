//! Lists every solution, by size.
//!
//! Each head is tried in each hole that some play visits, those that T2 would remove included.
//! The search for a smallest solution is only asked whether a branch holds any.

use std::ops::RangeInclusive;

use super::draft::{Draft, Duty, NEVER, Waiter};
use super::pace::Pace;
use super::search::{Least, Search};
use crate::base::{Index, Limit, deeper};
use crate::problem::Candidate;

struct Round<'a, 'b> {
    search: &'a mut Search<'b>,
    found: &'a mut dyn FnMut(Candidate) -> Result<(), Limit>,
    /// The size of the solutions that this round lists.
    size: usize,
    /// The least larger size that a solution may have.
    next_size: usize,
}

/// No solution is smaller than `sizes` starts. Also returns the size below which all are listed.
pub fn all(
    start: &Candidate,
    sizes: RangeInclusive<usize>,
    pace: &mut Pace,
    found: &mut dyn FnMut(Candidate) -> Result<(), Limit>,
) -> (Result<(), Limit>, usize) {
    let (given, equations) = (start.size(), Vec::from_iter(start.problem.equations.ids()));
    let (mut search, mut size) = (Search::new(Draft::new(start, pace)), sizes.start() - given);
    let mut run = || {
        let waiting = search.draft.begin(&equations)?.unwrap_or_default();
        while size != NEVER {
            search.draft.pace.watch().report((given + size) as u64)?;
            if given + size > *sizes.end() {
                return Err(Limit::Size);
            }
            let mut round = Round { search: &mut search, found, size, next_size: NEVER };
            round.walk(&waiting, 0)?;
            size = round.next_size;
        }
        Ok(())
    };
    (run(), given + size)
}

impl Round<'_, '_> {
    fn walk(&mut self, waiting: &[Waiter], spent: usize) -> Result<(), Limit> {
        let needed = match self.size.checked_sub(spent) {
            Some(budget) => self.search.least(waiting.to_vec(), budget)?,
            None => Least::AtLeast(0),
        };
        if let Least::AtLeast(more) = needed {
            self.next_size = self.next_size.min(spent.saturating_add(more));
            return Ok(());
        }
        let draft = &mut self.search.draft;
        let Some(&waiter) =
            waiting.iter().find(|waiter| waiter.duty == Duty::Match).or(waiting.first())
        else {
            draft.spend(8 * draft.shape.len())?;
            return if spent == self.size { (self.found)(draft.candidate()) } else { Ok(()) };
        };
        let heads = match waiter.duty {
            Duty::Match => draft.heads(waiter),
            Duty::Differ | Duty::None => draft.problem.heads(&draft.shape, waiter.hole.previous()),
        };
        for head in heads {
            let draft = &mut self.search.draft;
            let (cost, undo) = (draft.cost(head), draft.fill((waiter.hole, head)));
            if let Some(next) = draft.resume(waiting, waiter.hole)? {
                deeper(|| self.walk(&next, spent + cost))?;
            }
            self.search.draft.undo(undo);
        }
        Ok(())
    }
}
