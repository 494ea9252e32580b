//! Who wins the game (Definition 4.8).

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
    fn of(outcome: &Outcome, relation: Relation) -> Standing {
        match (outcome, relation) {
            (Outcome::Equal, Relation::Equal) | (Outcome::Different(_), Relation::Unequal) => {
                Standing::Holds
            }
            (Outcome::Equal | Outcome::Different(_), _) => Standing::Fails,
            (Outcome::Waiting { .. } | Outcome::Stopped(_), _) => Standing::Undecided,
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

    /// The first (dis)equation that fails, or else the first that is undecided.
    pub fn obstacle(&self) -> Option<EquationId> {
        let worst = Some(self.standing()).filter(|&worst| worst != Standing::Holds)?;
        self.standings.ids().find(|&equation| self.standings[equation] == worst)
    }

    /// The first (dis)equation that fails.
    pub fn failing(&self) -> Option<EquationId> {
        self.standings.ids().find(|&equation| self.standings[equation] == Standing::Fails)
    }

    /// The limit that stopped any of the games.
    pub fn limit(&self) -> Option<Limit> {
        self.outcomes.iter().find_map(|outcome| match outcome {
            Outcome::Stopped(limit) => Some(*limit),
            _ => None,
        })
    }
}
