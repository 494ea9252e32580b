//! Makes a refutation tell its cause: as few equations as will do, and a variable that would escape.

use std::time::Instant;

use super::decide::{Decider, Decision, Proof};
use super::draft::{Draft, Duty, NEVER, Waiter};
use super::outcome::{Escape, Reason, Unsolvability};
use super::pace::Pace;
use super::search::{self, Least, Search};
use crate::base::{Index, Limit, Limits};
use crate::game::Atom;
use crate::problem::{Candidate, EquationId};
use crate::term::{Label, Role};

/// The work that finds a solution of most small sets of equations.
const GLANCE: u64 = 30_000;
/// The size within which a glance looks for a variable that would escape.
const SHALLOW: usize = 16;
/// Each set gets at least this much: about 50 ms.
const LEAST_ALLOWANCE: u64 = 2_500_000;
/// For a proof, which the user has asked for.
const PROOF_ALLOWANCE: u64 = 200_000_000;

pub struct Inquiry<'a> {
    pub start: &'a Candidate,
    pub deadline: Option<Instant>,
    pub limits: &'a Limits,
}

impl Inquiry<'_> {
    fn pace(&self, allowance: u64) -> Pace {
        Pace::new(self.deadline, &self.limits.watch, allowance)
    }

    /// Why some equations have no solution together, or that they have one. `None` if that cannot be
    /// told with so much work. Any method may be the quick one, so each gets a short turn first.
    fn judge(&self, equations: &[EquationId], allowance: u64) -> Option<Option<Reason>> {
        let search = |allowance| {
            Some(
                search::smallest(self.start, equations, NEVER, &mut self.pace(allowance))
                    .0
                    .ok()?
                    .err(),
            )
        };
        let read = |decision: Result<Decision, Limit>| match decision.ok()? {
            Decision::Refuted(_, precision) => Some(Some(Reason::NoGoalIsMet(precision))),
            Decision::Smallest(_) => Some(None),
            Decision::Pass => None,
        };
        let decider = || Decider::new(self.start, equations);
        let exactly = |allowance| read(decider().exactly(&mut self.pace(allowance), |_, _| {}));
        let roughly = |allowance| read(decider().roughly(&mut self.pace(allowance), |_| {}));
        let all = |allowance| {
            exactly(allowance).or_else(|| search(allowance)).or_else(|| roughly(allowance))
        };
        search(GLANCE).or_else(|| all(8 * GLANCE)).or_else(|| all(allowance))
    }

    /// The argument for a conflict, with the precision that showed it or else with any that does.
    fn proof(&self, reason: Reason, conflict: &[EquationId]) -> Option<Proof> {
        let decider = || Decider::new(self.start, conflict);
        let precision = |decision| {
            if let Ok(Decision::Refuted(_, precision)) = decision { Some(precision) } else { None }
        };
        let exactly =
            |allowance| precision(decider().exactly(&mut self.pace(allowance), |_, _| {}));
        let roughly = || precision(decider().roughly(&mut self.pace(PROOF_ALLOWANCE), |_| {}));
        let precision = match reason {
            Reason::NoGoalIsMet(precision) => precision,
            Reason::RanOut => {
                exactly(LEAST_ALLOWANCE).or_else(roughly).or_else(|| exactly(PROOF_ALLOWANCE))?
            }
            Reason::AlreadyFails(_) => return None,
        };
        decider().proof(precision, &mut self.pace(u64::MAX)).ok()?
    }

    /// `conflict` has no solution, which took `work` to show.
    pub fn refutation(
        &self,
        mut reason: Reason,
        mut conflict: Vec<EquationId>,
        work: u64,
        why: bool,
    ) -> Unsolvability {
        let (allowance, mut is_minimal) = (LEAST_ALLOWANCE.max(work), true);
        // Whole runs of equations are left out first, so that a few among thousands are soon found.
        let mut run = conflict.len();
        while run > 1 {
            run = run.div_ceil(2);
            let mut end = conflict.len();
            while end > 0 {
                let from = end.saturating_sub(run);
                let rest = [&conflict[..from], &conflict[end..]].concat();
                if self.pace(u64::MAX).look().is_err() {
                    (run, is_minimal) = (1, false);
                    break;
                }
                match if rest.is_empty() { Some(None) } else { self.judge(&rest, allowance) } {
                    Some(Some(cause)) => (conflict, reason) = (rest, cause),
                    None if run == 1 => is_minimal = false,
                    Some(None) | None => {}
                }
                end = from;
            }
        }
        let proof = why.then(|| self.proof(reason, &conflict)).flatten();
        let escape = self.escape(&conflict).ok().flatten();
        Unsolvability { reason, conflict, is_minimal, escape, proof }
    }

    /// Follows a play that no term wins down its right side, by the constants that a term could
    /// supply, as far as a head that no term may mention.
    fn escape(&self, conflict: &[EquationId]) -> Result<Option<Escape>, Limit> {
        // A search that need not end would dive for as long as it may, at a cost that grows with depth.
        let (allowance, budget) = if self.start.problem.has_finite_search() {
            (LEAST_ALLOWANCE, NEVER - 1)
        } else {
            (GLANCE, SHALLOW)
        };
        let mut pace = self.pace(allowance);
        let mut search = Search::new(Draft::new(self.start, &mut pace));
        let Ok(mut waiting) = search.draft.begin(conflict)? else { return Ok(None) };
        let (problem, mut hole) = (&*self.start.problem, None);
        loop {
            let mut is_stuck = |waiter: Waiter| {
                Ok::<_, Limit>(matches!(search.least(vec![waiter], budget)?, Least::AtLeast(NEVER)))
            };
            let mut stuck = None;
            for &waiter in waiting.iter().filter(|waiter| waiter.duty == Duty::Match) {
                if stuck.is_none() && is_stuck(waiter)? {
                    stuck = Some(waiter);
                }
            }
            let Some(waiter @ Waiter { equation, .. }) = stuck else { return Ok(None) };
            let (hole, right) =
                (*hole.get_or_insert(waiter.hole), &problem.equations[equation].right);
            let variable = match right.label(search.draft.record[waiter.at].right.next()) {
                Label::Const(constant) if problem.signature[constant].role == Role::Constant => {
                    search.draft.fill((waiter.hole, Label::Const(constant)));
                    waiting = search.draft.resume(&[waiter], waiter.hole)?.unwrap_or_default();
                    continue;
                }
                Label::Const(constant) => Atom::Constant(constant),
                Label::Var(variable) => Atom::Forbidden(variable),
                Label::Lambda | Label::Hole => return Ok(None),
            };
            // A variable that the term could reach, but not with these arguments, is not the cause.
            let mut is_at_hand = false;
            for head in search.draft.heads(waiter) {
                let undo = search.draft.fill((waiter.hole, head));
                is_at_hand |=
                    search.draft.resume(&[waiter], waiter.hole)?.is_some() && problem.order() > 2;
                search.draft.undo(undo);
            }
            return Ok((!is_at_hand).then_some(Escape { equation, hole, variable }));
        }
    }
}
