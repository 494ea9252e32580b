//! A position of a play of a candidate: all that `:share` and the way back from a jump need.

use std::sync::Arc;

use crate::base::{Index, Limits};
use crate::game::{PosId, Standing, Verdict};
use crate::problem::{Candidate, EquationId};

/// So many moves are made before the screen is drawn, to choose where a candidate opens.
const GLANCE: u64 = 500_000;

#[derive(Clone)]
pub struct Place {
    pub candidate: Candidate,
    pub equation: EquationId,
    pub choices: Vec<usize>,
    pub at: PosId,
}

impl Place {
    /// Past the last position of any play.
    pub const END: usize = u32::MAX as usize;

    pub fn start(candidate: &Candidate, equation: EquationId) -> Place {
        Place { candidate: candidate.clone(), equation, choices: Vec::new(), at: PosId::new(0) }
    }

    /// The end of the play that decides a (dis)equation.
    pub fn end(candidate: &Candidate, equation: EquationId, verdict: &Verdict) -> Place {
        let choices = verdict.outcomes[equation].choices().to_vec();
        Place { choices, at: PosId::new(Place::END), ..Place::start(candidate, equation) }
    }

    /// The start of the play that the candidate loses, if that can be told without a wait: in
    /// `equation`, or else in the first that fails.
    pub fn opening(candidate: &Candidate, equation: Option<EquationId>, limits: &Limits) -> Place {
        let limits = limits.at_most(GLANCE);
        let verdict = equation.map_or_else(
            || Verdict::of(candidate, &limits),
            |only| Verdict::of_one(candidate, only, &limits),
        );
        let is_known = verdict.limit().is_none() || verdict.standing() == Standing::Fails;
        match verdict.obstacle().filter(|_| is_known) {
            Some(equation) => {
                Place { at: PosId::new(0), ..Place::end(candidate, equation, &verdict) }
            }
            None => Place::start(candidate, equation.unwrap_or_default()),
        }
    }

    /// The end of the play that shows why the candidate does not solve: in this equation if it will do.
    pub fn obstacle(&self, verdict: &Verdict) -> Option<Place> {
        let will_do = verdict.standings[self.equation] == verdict.standing();
        let equation =
            verdict.obstacle().map(|first| if will_do { self.equation } else { first })?;
        Some(Place::end(&self.candidate, equation, verdict))
    }

    pub fn is_of(&self, candidate: &Candidate) -> bool {
        Arc::ptr_eq(&self.candidate.tree, &candidate.tree)
    }

    /// Where the choices run out, the first branch is taken.
    pub fn is_in_play_of(&self, other: &Place) -> bool {
        let given =
            |choices: &[usize]| choices.iter().rposition(|&d| d > 0).map_or(0, |last| last + 1);
        self.is_of(&other.candidate)
            && self.equation == other.equation
            && self.choices[..given(&self.choices)] == other.choices[..given(&other.choices)]
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Place) -> bool {
        self.is_in_play_of(other) && self.at == other.at
    }
}
