//! Who wins the game (Definition 4.8).

use super::board::Ending;
use super::outcome::Outcome;
use crate::base::{IdVec, Limit, Limits, Meter};
use crate::problem::{Candidate, EquationId, Relation};

/// Ordered so that the standing of a whole is the greatest among its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Holds,
    Undecided,
    Fails,
}

impl Standing {
    /// Of a (dis)equation, given the ending that is best for the refuter.
    pub fn after(best: Ending, relation: Relation) -> Standing {
        match (best, relation) {
            (Ending::Hole(_), _) => Standing::Undecided,
            (Ending::Exists, Relation::Equal) | (Ending::Forall, Relation::Unequal) => {
                Standing::Holds
            }
            _ => Standing::Fails,
        }
    }

    fn of(outcome: &Outcome, relation: Relation) -> Standing {
        match outcome {
            Outcome::Equal => Standing::after(Ending::Exists, relation),
            Outcome::Different(..) => Standing::after(Ending::Forall, relation),
            Outcome::Waiting { .. } | Outcome::Stopped(_) => Standing::Undecided,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Verdict {
    pub outcomes: IdVec<EquationId, Outcome>,
    pub standings: IdVec<EquationId, Standing>,
}

impl Verdict {
    pub fn of(candidate: &Candidate, limits: &Limits) -> Verdict {
        Verdict::metered(candidate, &mut limits.meter())
    }

    pub fn metered(candidate: &Candidate, meter: &mut Meter) -> Verdict {
        let equations = &candidate.problem.equations;
        let play = |equation| Outcome::of(candidate, equation, meter);
        let outcomes: IdVec<_, _> = equations.ids().map(play).collect();
        let standings =
            outcomes.entries().map(|(e, o)| Standing::of(o, equations[e].relation)).collect();
        Verdict { outcomes, standings }
    }

    /// As if the problem had just this (dis)equation, and the others held.
    pub fn of_one(candidate: &Candidate, equation: EquationId, limits: &Limits) -> Verdict {
        let (all, outcome) =
            (&candidate.problem.equations, Outcome::of(candidate, equation, &mut limits.meter()));
        let (mut outcomes, mut standings) =
            (IdVec::filled(Outcome::Equal, all.len()), IdVec::filled(Standing::Holds, all.len()));
        (standings[equation], outcomes[equation]) =
            (Standing::of(&outcome, all[equation].relation), outcome);
        Verdict { outcomes, standings }
    }

    /// The candidate solves the problem when this is `Holds` (Theorem 4.9).
    pub fn standing(&self) -> Standing {
        self.standings.iter().copied().max().unwrap_or(Standing::Holds)
    }

    /// The (dis)equations of this standing.
    pub fn with(&self, standing: Standing) -> impl Iterator<Item = EquationId> {
        self.standings.ids().filter(move |&equation| self.standings[equation] == standing)
    }

    /// The first (dis)equation that fails, or else the first that is undecided.
    pub fn obstacle(&self) -> Option<EquationId> {
        let worst = Some(self.standing()).filter(|&worst| worst != Standing::Holds)?;
        self.with(worst).next()
    }

    /// The first (dis)equation that fails.
    pub fn failing(&self) -> Option<EquationId> {
        self.with(Standing::Fails).next()
    }

    /// The limit that stopped any of the games.
    pub fn limit(&self) -> Option<Limit> {
        self.outcomes.iter().find_map(|outcome| match outcome {
            Outcome::Stopped(limit) => Some(*limit),
            _ => None,
        })
    }
}
