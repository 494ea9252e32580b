//! What the game is played on, and how a play can end.

use super::position::PosId;
use crate::base::Index;
use crate::problem::{Candidate, Equation, EquationId};
use crate::term::{ConstId, Label, NodeId, Shape, VarId};

/// The term t, and the sides of one (dis)equation `x v1 … vn ≈ u`.
#[derive(Clone, Copy)]
pub struct Board<'a> {
    pub term: &'a Shape,
    pub left: &'a Shape,
    pub right: &'a Shape,
    /// Where the record has the first position.
    pub start: PosId,
}

impl Board<'_> {
    pub fn new<'a>(candidate: &'a Candidate, equation: EquationId) -> Board<'a> {
        let Equation { left, right, .. } = &candidate.problem.equations[equation];
        Board { term: &candidate.tree, left, right, start: PosId::new(0) }
    }

    /// More moves than these are mostly repetition, since the trees are too small to account for them.
    pub fn ordinary_moves(&self) -> u64 {
        (1 << 16) + 16 * self.size()
    }

    pub(super) fn size(&self) -> u64 {
        (self.term.len() + self.left.len() + self.right.len()) as u64
    }
}

/// A constant, as the moves compare them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Constant(ConstId),
    /// The forbidden constant for a variable bound on the right.
    Forbidden(VarId),
}

impl Atom {
    /// For a head of the right side, or one that is to be compared with that.
    #[inline(always)]
    pub(super) fn of(head: Label) -> Atom {
        match head {
            Label::Var(x) => Atom::Forbidden(x),
            Label::Const(a) => Atom::Constant(a),
            Label::Lambda | Label::Hole => unreachable!("a hole is compared with nothing"),
        }
    }
}

/// Why a play has no further position, from the refuter's worst case to her best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    /// The refuter has lost.
    Exists,
    /// Play waits above this hole.
    Hole(NodeId),
    /// The refuter has won.
    Forall,
}
