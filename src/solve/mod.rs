//! Builds solutions by playing the game on incomplete terms. `docs/solver.md` has the arguments.

mod draft;
mod enumerate;
mod goals;
mod search;
mod survey;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use draft::Draft;
use search::{Least, NEVER, Search};

use crate::base::{Limit, Limits};
use crate::game::{Standing, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::term::ConstId;

/// What to look for, and for how long.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// List every solution by size, and not only a smallest one.
    pub all: bool,
    /// The size of the largest solution to try.
    pub max_size: Option<usize>,
    /// When to give up.
    pub timeout: Duration,
}

impl Default for SolveOptions {
    fn default() -> Self {
        SolveOptions { all: false, max_size: None, timeout: Duration::from_secs(10) }
    }
}

/// Why there is no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The part of the term that was given already fails this (dis)equation.
    AlreadyFails(EquationId),
    /// A right side holds this constant, which neither its left side nor a solution can supply.
    OutOfReach(ConstId),
    /// Every way to fill the holes loses a play, or has a tile that T2 removes.
    RanOut,
}

/// How a search ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conclusion {
    /// A smallest solution was found, and no other was asked for.
    Smallest,
    /// Every solution was listed.
    Complete,
    Unsolvable(Reason),
    /// Every solution with a size under `below` was listed.
    Stopped {
        limit: Limit,
        below: usize,
    },
}

/// Fills the holes of `start`. Each solution is confirmed by the game, and then given to `found`.
pub fn solve(
    start: &Candidate,
    options: &SolveOptions,
    limits: &Limits,
    found: &mut dyn FnMut(Candidate) -> ControlFlow<()>,
) -> Conclusion {
    let given = start.size();
    let deadline = Instant::now().checked_add(options.timeout);
    let mut search = Search::new(Draft::new(start, deadline, limits, given));
    let mut confirmed = |solution: Candidate| {
        let verdict = Verdict::of(&solution, limits);
        match (verdict.standing(), verdict.limit()) {
            (Standing::Holds, _) if found(solution).is_continue() => Ok(()),
            (Standing::Holds, _) => Err(Limit::Cancelled),
            (_, Some(limit)) => Err(limit),
            (_, None) => unreachable!("the search and the verdict play by the same moves"),
        }
    };
    let mut run = || {
        let waiting = match search.draft.begin()? {
            Ok(waiting) => waiting,
            Err(equation) => return Ok(Conclusion::Unsolvable(Reason::AlreadyFails(equation))),
        };
        if let Some(constant) = search.out_of_reach(&waiting) {
            return Ok(Conclusion::Unsolvable(Reason::OutOfReach(constant)));
        }
        let most =
            options.max_size.map_or(Some(NEVER - 1), |most| most.min(NEVER - 1).checked_sub(given));
        let most = most.ok_or(Limit::Size)?;
        match search.smallest(&waiting, most)? {
            Least::AtLeast(NEVER) => Ok(Conclusion::Unsolvable(Reason::RanOut)),
            Least::AtLeast(_) => Err(Limit::Size),
            Least::Found(size, _) if options.all => {
                enumerate::all(&mut search, &waiting, size..=most, &mut confirmed)
                    .map(|()| Conclusion::Complete)
            }
            Least::Found(_, fills) => {
                search.draft.replay(&fills);
                confirmed(search.draft.candidate()).map(|()| Conclusion::Smallest)
            }
        }
    };
    run().unwrap_or_else(|limit| Conclusion::Stopped { limit, below: search.draft.certain_below })
}

#[cfg(test)]
mod tests;
