//! Looks for a plain solution, whatever its size: one that applies what is in scope, and has few
//! lambdas that η-reduction would not remove. At high orders that is nearly always what is wanted.

use super::draft::{Draft, Duty, Undo, Waiter};
use crate::base::{Index, Limit, deeper};
use crate::problem::{Candidate, EquationId};
use crate::term::{Label, NodeId, VarId};

/// A variable that is bound for its own sake costs as much as this many heads.
const LAMBDA: usize = 2;

struct Round<'a, 'b> {
    draft: &'a mut Draft<'b>,
    /// The holes that were there from the start, whose variables are free of charge.
    given: NodeId,
    /// The variables that are only there to be handed on.
    passed: Vec<VarId>,
    was_cut: bool,
}

pub fn find(draft: &mut Draft, equations: &[EquationId]) -> Result<Option<Candidate>, Limit> {
    let Ok(waiting) = draft.begin(equations)? else { return Ok(None) };
    let given = NodeId::new(draft.shape.len());
    for budget in 0.. {
        let mut round = Round { draft, given, passed: Vec::new(), was_cut: false };
        if round.walk(&waiting, budget)? {
            return Ok(Some(draft.candidate()));
        }
        if !round.was_cut {
            break;
        }
    }
    Ok(None)
}

impl Round<'_, '_> {
    fn walk(&mut self, waiting: &[Waiter], budget: usize) -> Result<bool, Limit> {
        let Some(&waiter) = waiting.iter().find(|waiter| waiter.duty == Duty::Match) else {
            return Ok(true);
        };
        let (hole, signature) = (waiter.hole, &self.draft.problem.signature);
        let binders: Vec<_> = self.draft.shape.binders(hole.previous()).collect();
        for head in self.draft.heads(waiter) {
            let takes = self.draft.shape.argument_types(head, signature);
            let fits = |&(&variable, &ty): &(&VarId, &_)| {
                self.draft.shape.variable(variable).ty == ty && head != Label::Var(variable)
            };
            let most = binders.iter().rev().zip(takes.iter().rev()).take_while(fits).count();
            let is_passed = matches!(head, Label::Var(variable) if self.passed.contains(&variable));
            // The last `count` arguments are the hole's last variables.
            for count in (0..=most).rev().filter(|_| !is_passed) {
                let own = if hole < self.given { 0 } else { binders.len() - count };
                let Some(rest) = budget.checked_sub(1 + LAMBDA * own) else {
                    self.was_cut = true;
                    break;
                };
                let (passed, before) = (&binders[binders.len() - count..], self.passed.len());
                let undo = self.draft.fill((hole, head));
                let undos = self.hand_on(hole, passed)?;
                self.passed.extend(passed);
                if let Some(next) = self.draft.resume(waiting, hole)?
                    && deeper(|| self.walk(&next, rest))?
                {
                    return Ok(true);
                }
                self.passed.truncate(before);
                undos.into_iter().rev().chain([undo]).for_each(|undo| self.draft.undo(undo));
            }
        }
        Ok(false)
    }

    /// Makes the last arguments of a head these variables, η-expanded.
    fn hand_on(&mut self, head: NodeId, variables: &[VarId]) -> Result<Vec<Undo>, Limit> {
        let (mut undos, mut pending) = (Vec::new(), vec![(head, variables.to_vec())]);
        while let Some((head, variables)) = pending.pop() {
            self.draft.spend(4 * (1 + variables.len()))?;
            let first = self.draft.shape.arity(head) - variables.len();
            for (index, variable) in (first..).zip(variables) {
                let lambda = self.draft.shape.successor(head, index);
                undos.push(self.draft.fill((lambda.next(), Label::Var(variable))));
                pending.push((lambda.next(), self.draft.shape.binders(lambda).collect()));
            }
        }
        Ok(undos)
    }
}
