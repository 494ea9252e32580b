//! Finds solutions, or shows that there is none. `docs/solver.md` has the arguments.
//!
//! `search` and `plain` fill the holes of a `draft` by playing the game on it; the first splits them into
//! `groups` by a `survey`. `decide` works on goals, exactly or roughly. `race` runs these four side by
//! side, each at its `pace`. Then `conflict` looks into a "no", and `enumerate` lists solutions.

mod conflict;
pub mod decide;
mod draft;
mod enumerate;
mod groups;
mod outcome;
mod pace;
mod plain;
mod race;
mod search;
mod survey;

use std::ops::ControlFlow;
use std::time::Instant;

use conflict::Inquiry;
use decide::{Decider, Decision};
pub use outcome::{Conclusion, Escape, Reason, SolveOptions, Unsolvability};
use pace::Pace;
use race::Answer;

use crate::base::{Limit, Limits};
use crate::game::{Standing, Verdict};
use crate::problem::Candidate;

fn confirmed(solution: Candidate, limits: &Limits) -> Result<Candidate, Limit> {
    let verdict = Verdict::of(&solution, limits);
    match (verdict.standing(), verdict.limit()) {
        (Standing::Holds, _) => Ok(solution),
        (_, Some(limit)) => Err(limit),
        (_, None) => unreachable!("the draft and the verdict play by the same moves"),
    }
}

/// A way to fill the holes, or that there is none, within so much work and on this thread alone.
pub fn within(start: &Candidate, work: u64, limits: &Limits) -> Result<Option<Candidate>, Limit> {
    let (equations, pace) = (Vec::from_iter(start.problem.equations.ids()), || {
        Pace::new(None, &limits.watch, work / 2)
    });
    let found = match search::smallest(start, &equations, usize::MAX, &mut pace()).0 {
        Ok(answer) => answer.ok(),
        Err(limit) => match Decider::new(start, &equations).exactly(&mut pace(), |_, _| {})? {
            Decision::Smallest(term) => Some(term),
            Decision::Refuted(..) => None,
            Decision::Pass => return Err(limit),
        },
    };
    found.map(|term| confirmed(term, limits)).transpose()
}

/// Fills the holes of `start`. Each solution is confirmed by the game, and then given to `found`.
pub fn solve(
    start: &Candidate,
    options: &SolveOptions,
    limits: &Limits,
    found: &mut dyn FnMut(Candidate) -> ControlFlow<()>,
) -> Conclusion {
    let deadline = Instant::now().checked_add(options.timeout);
    let race::Finish { answer, work, mut below, reached, best } =
        race::run(start, options, deadline, limits);
    let mut has_given = false;
    let mut give = |solution| {
        let solution = confirmed(solution, limits)?;
        has_given = true;
        found(solution).break_value().map_or(Ok(()), |()| Err(Limit::Cancelled))
    };
    let ended = match answer {
        Answer::Refuted(reason, conflict) => {
            let inquiry = Inquiry { start, deadline, limits };
            Ok(Conclusion::Unsolvable(Box::new(inquiry.refutation(
                reason,
                conflict,
                work,
                options.why,
            ))))
        }
        Answer::Smallest(smallest) if options.all => {
            let mut pace = Pace::new(deadline, &limits.watch, u64::MAX);
            let sizes = smallest.size()..=options.max_size.unwrap_or(usize::MAX);
            let ended;
            (ended, below) = enumerate::all(start, sizes, &mut pace, &mut give);
            ended.map(|()| Conclusion::Complete)
        }
        Answer::Smallest(solution) => give(solution).map(|()| Conclusion::Smallest),
        Answer::Any(solution) => give(solution).map(|()| Conclusion::Found),
        Answer::Stopped(limit) => Err(limit),
    };
    ended.unwrap_or_else(|limit| {
        let best = best
            .filter(|_| !has_given && limit != Limit::Size)
            .and_then(|best| confirmed(best, limits).ok());
        Conclusion::Stopped { limit, below, reached, best }
    })
}

#[cfg(test)]
mod tests;
