//! What is asked of the solver, and how it ends.

use std::time::Duration;

use super::decide::{Precision, Proof, Reached};
use crate::base::Limit;
use crate::game::Atom;
use crate::problem::{Candidate, EquationId};
use crate::term::NodeId;

/// What to look for, and for how long.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SolveOptions {
    /// List every solution by size, and not only a smallest one.
    pub all: bool,
    /// Take the first solution that is found, whatever its size. It has no effect on a list.
    pub any: bool,
    /// The size of the largest solution to try.
    pub max_size: Option<usize>,
    /// When to give up.
    pub timeout: Duration,
    /// Work out the whole argument, if there is no solution.
    pub(crate) why: bool,
}

impl Default for SolveOptions {
    fn default() -> Self {
        let timeout = Duration::from_secs(10);
        SolveOptions { all: false, any: false, max_size: None, timeout, why: false }
    }
}

/// What shows that there is no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The part of the term that was given already fails this (dis)equation.
    AlreadyFails(EquationId),
    /// Every way to fill the holes loses a play, or has a tile that T2 removes.
    RanOut,
    /// Every goal that a solution would have to meet needs another of them.
    NoGoalIsMet(Precision),
}

/// A hole whose term would have to mention a variable that the equation binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Escape {
    pub equation: EquationId,
    pub hole: NodeId,
    pub variable: Atom,
}

#[derive(Clone, Debug)]
pub struct Unsolvability {
    pub reason: Reason,
    /// (Dis)equations that have no solution together.
    pub conflict: Vec<EquationId>,
    /// Without any one of them, the rest are known to have a solution.
    pub is_minimal: bool,
    pub escape: Option<Escape>,
    /// For the conflict, if it was asked for and found in time.
    pub proof: Option<Proof>,
}

#[derive(Clone, Debug)]
pub enum Conclusion {
    /// A smallest solution was found, and no other was asked for.
    Smallest,
    /// A solution was found, and its size did not matter.
    Found,
    /// Every solution was listed.
    Complete,
    Unsolvable(Box<Unsolvability>),
    /// Every solution with a size under `below` was listed.
    Stopped {
        limit: Limit,
        below: usize,
        reached: Reached,
        /// A solution that may not be a smallest.
        best: Option<Candidate>,
    },
}
