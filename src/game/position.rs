//! Positions `t q θ ξ` (Definition 4.3), in 24 bytes each.
//!
//! A position is also the frame for the entries that the move from it makes. At a lambda it
//! holds the left terms and the ξ of its entries for θ; at a variable it holds the node and the θ
//! of its entries for ξ. So a table is a link to its newest frame, and is never copied.

use crate::base::heap::{Frame, Link};
use crate::base::{IdVec, Index, index};
use crate::term::{NodeId, VarId};

index!(
    /// A position's place in a record.
    PosId
);

pub type Record = IdVec<PosId, Position>;

/// A move of Figure 3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Rule {
    /// From a lambda down to a constant of base type.
    A1,
    /// From a lambda down to a constant with arguments.
    A2,
    /// From a lambda down to a variable, which θ gives its value.
    A3,
    /// From a constant into the argument that the refuter picks.
    B1,
    /// The value is a constant of base type.
    C1,
    /// The value is a forbidden constant with arguments.
    C2,
    /// The value is a constant applied to left terms.
    C3,
    /// The value has a variable at its head, and ξ says where to jump.
    C4,
}

impl Rule {
    pub(crate) const ALL: [Rule; 8] =
        [Rule::A1, Rule::A2, Rule::A3, Rule::B1, Rule::C1, Rule::C2, Rule::C3, Rule::C4];
}

impl std::fmt::Display for Rule {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(&format!("{self:?}"))
    }
}

/// A state without its right term. The nodes are those of the equation's left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// `q[(l1, …, lk), r]`, where the `li` are the arguments of this head.
    Arguments(NodeId),
    /// `q[(c1, …, ck), r]`, with the forbidden constants for the binders just above r.
    ForbiddenArguments,
    /// `q[l, r]`, where l is the term at this lambda.
    Value(NodeId),
    /// `q[w{c/y}, r]` after C3: the body of this lambda, with the forbidden constants for the
    /// binders just above r in place of its own variables.
    Body(NodeId),
    /// `q[c, r]`, where c is the forbidden constant for this variable of the right side.
    Forbidden(VarId),
    /// `q[-, r]`
    Empty,
    /// `q[∃]`
    Exists,
    /// `q[∀]`
    Forall,
}

#[derive(Clone, Copy, Debug)]
pub struct Position {
    pub node: NodeId,
    /// The lambda of the right side whose body is the right term. Its variables, and those bound
    /// above it, stand for their forbidden constants.
    pub right: NodeId,
    pub theta: Link,
    pub xi: Link,
    /// A short cut down the table that this position is a frame of.
    pub(super) skip: Link,
    pub(super) packed: Packed,
}

/// The rule in 4 bits, the kind of state in 4, and its index in 24, which `MAX_NODES` fits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Packed(u32);

const _: () = assert!(size_of::<Position>() == 24 && crate::base::MAX_NODES < 1 << 24);

impl Packed {
    #[inline(always)]
    pub fn new(rule: Option<Rule>, state: State) -> Self {
        let (kind, index) = match state {
            State::Arguments(head) => (0, head.index()),
            State::ForbiddenArguments => (1, 0),
            State::Value(lambda) => (2, lambda.index()),
            State::Body(lambda) => (3, lambda.index()),
            State::Forbidden(variable) => (4, variable.index()),
            State::Empty => (5, 0),
            State::Exists => (6, 0),
            State::Forall => (7, 0),
        };
        Packed((index as u32) << 8 | rule.map_or(15, |rule| rule as u32) << 4 | kind)
    }
}

impl Position {
    #[inline(always)]
    pub fn state(&self) -> State {
        let index = (self.packed.0 >> 8) as usize;
        match self.packed.0 & 7 {
            0 => State::Arguments(NodeId::new(index)),
            1 => State::ForbiddenArguments,
            2 => State::Value(NodeId::new(index)),
            3 => State::Body(NodeId::new(index)),
            4 => State::Forbidden(VarId::new(index)),
            5 => State::Empty,
            6 => State::Exists,
            _ => State::Forall,
        }
    }

    /// The move that produced this position. The first position has none.
    pub fn rule(&self) -> Option<Rule> {
        Rule::ALL.get((self.packed.0 >> 4 & 15) as usize).copied()
    }

    pub fn at_lambda(&self) -> bool {
        self.packed.0 & 6 == 0
    }

    /// The lambda of a state `Value` or `Body`.
    #[inline(always)]
    pub fn value(&self) -> Option<NodeId> {
        (self.packed.0 & 6 == 2).then(|| NodeId::new((self.packed.0 >> 8) as usize))
    }

    pub fn is_final(&self) -> bool {
        matches!(self.state(), State::Exists | State::Forall)
    }
}

impl Frame for Position {
    fn links(&mut self) -> [&mut Link; 3] {
        [&mut self.theta, &mut self.xi, &mut self.skip]
    }
}
