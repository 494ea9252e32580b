//! Who wins the game (Definition 4.8).

use super::{Atom, Board, Ending, Keep, Plays, Rule, State};
use crate::base::{IdVec, Index, Limit, Limits, Meter};
use crate::problem::{Candidate, EquationId, Relation};
use crate::term::NodeId;

/// A play that the refuter wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    /// Counted from 0.
    pub choices: Vec<usize>,
    /// The number of the last position.
    pub length: u64,
    pub node: NodeId,
    pub rule: Rule,
    /// The lambda of the right side whose body was wanted.
    pub right: NodeId,
    pub expected: Atom,
    pub found: Atom,
    /// The node of the left side that `found` labels, unless the term brought it.
    pub in_left: Option<NodeId>,
}

/// How the plays of one (dis)equation end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The refuter loses every play: the two sides are equal.
    Equal,
    /// The leftmost play that she wins: the two sides differ.
    Different(Refutation),
    /// She wins none so far. This is the leftmost play that waits at a hole.
    Waiting {
        choices: Vec<usize>,
        hole: NodeId,
    },
    Stopped(Limit),
}

/// Ordered so that the standing of a whole is the greatest among its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    Holds,
    Undecided,
    Fails,
}

impl Outcome {
    pub fn of(board: Board, meter: &mut Meter) -> Outcome {
        let mut plays = Plays::new(board, Keep::LiveTables);
        let mut outcome = Outcome::Equal;
        loop {
            match plays.next(meter) {
                Err(limit) => return Outcome::Stopped(limit),
                Ok(None) => return outcome,
                Ok(Some(Ending::Hole(hole))) if outcome == Outcome::Equal => {
                    outcome = Outcome::Waiting { choices: plays.choices.clone(), hole };
                }
                Ok(Some(_)) => {
                    if let Some(refutation) = Refutation::of(&plays) {
                        return Outcome::Different(refutation);
                    }
                }
            }
        }
    }

    pub fn standing(&self, relation: Relation) -> Standing {
        match (self, relation) {
            (Outcome::Equal, Relation::Equal) | (Outcome::Different(_), Relation::Unequal) => {
                Standing::Holds
            }
            (Outcome::Equal | Outcome::Different(_), _) => Standing::Fails,
            (Outcome::Waiting { .. } | Outcome::Stopped(_), _) => Standing::Undecided,
        }
    }

    /// The choices of the play that shows this outcome best.
    pub fn choices(&self) -> &[usize] {
        match self {
            Outcome::Different(Refutation { choices, .. }) | Outcome::Waiting { choices, .. } => {
                choices
            }
            Outcome::Equal | Outcome::Stopped(_) => &[],
        }
    }
}

impl Refutation {
    /// The current play, if the refuter has won it.
    pub fn of(plays: &Plays) -> Option<Refutation> {
        let (board, last) = (plays.board, plays.last());
        let p = Some(plays.record[last]).filter(|p| p.state() == State::Forall)?;
        Some(Refutation {
            choices: plays.choices.clone(),
            length: plays.length,
            node: p.node,
            rule: p.rule()?,
            right: p.right,
            expected: board.expected(&p),
            found: board.found(&plays.record, last)?,
            in_left: plays.record[last.previous()].value().map(|lambda| board.left.body(lambda)),
        })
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
        let play = |equation| Outcome::of(Board::new(candidate, equation), meter);
        let outcomes: IdVec<_, _> = equations.ids().map(play).collect();
        let standings =
            outcomes.entries().map(|(e, o)| o.standing(equations[e].relation)).collect();
        Verdict { outcomes, standings }
    }

    /// As if the problem had just this (dis)equation, and the others held.
    pub fn of_one(candidate: &Candidate, equation: EquationId, limits: &Limits) -> Verdict {
        let (all, outcome) = (
            &candidate.problem.equations,
            Outcome::of(Board::new(candidate, equation), &mut limits.meter()),
        );
        let (mut outcomes, mut standings) =
            (IdVec::filled(Outcome::Equal, all.len()), IdVec::filled(Standing::Holds, all.len()));
        (standings[equation], outcomes[equation]) =
            (outcome.standing(all[equation].relation), outcome);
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
