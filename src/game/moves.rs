//! The moves of Figure 3. Checking, recording, the debugger and the solver all play by these.

use super::position::Packed;
use super::tables::{LeftTerm, XiEntry};
use super::{Ending, PosId, Position, Record, Rule, State};
use crate::base::heap::Link;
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

/// A constant, as the moves compare them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Constant(ConstId),
    /// The forbidden constant for a variable bound on the right.
    Forbidden(VarId),
}

pub enum Move {
    /// The next position, on one of so many branches.
    To(Position, usize),
    /// There is no next position.
    End(Ending),
}

impl Board<'_> {
    /// `t q[(v1, …, vn), u] θ1 ξ1` (Definition 4.3).
    pub fn first_position(&self) -> Position {
        Position {
            node: self.term.root(),
            right: self.right.root(),
            theta: Link::EMPTY,
            xi: Link::EMPTY,
            skip: Link::EMPTY,
            packed: Packed::new(None, State::Arguments(self.left.body(self.left.root()))),
        }
    }

    /// The move from position `m`, which is `p`. Where ∀ has a choice, she takes branch `d`,
    /// counted from 0.
    #[inline(always)]
    pub fn step(&self, record: &Record, m: PosId, p: Position, d: usize) -> Move {
        match p.state() {
            State::Arguments(_) | State::ForbiddenArguments => self.group_a(record, m, p),
            State::Empty => self.b1(record, p, d),
            State::Value(l) | State::Body(l) => self.group_c(record, m, p, l, d),
            State::Forbidden(c) => self.forbidden_value(record, p, c, d),
            State::Exists => Move::End(Ending::Exists),
            State::Forall => Move::End(Ending::Forall),
        }
    }

    /// A. At `λy1 … yj` in `q[(l1, …, lj), r]`: θ gains `li ξ m / yi`, and play descends.
    #[inline(always)]
    fn group_a(&self, record: &Record, m: PosId, p: Position) -> Move {
        let theta = if self.term.arity(p.node) > 0 { Link::to(m) } else { p.theta };
        let p = Position { node: self.term.body(p.node), theta, ..p };
        match self.term.label(p.node) {
            Label::Const(a) if self.term.arity(p.node) == 0 => {
                self.compare(p, Rule::A1, Atom::Constant(a))
            }
            Label::Const(f) if self.expected(&p) == Atom::Constant(f) => {
                only(p.reached(Rule::A2, State::Empty))
            }
            Label::Const(_) => only(p.reached(Rule::A2, State::Forall)),
            Label::Var(y) => {
                let entry = self.look_up_theta(record, theta, p.node, y);
                let p = Position { xi: entry.xi, ..p };
                only(match entry.term {
                    LeftTerm::Term(l) => {
                        self.value(record, p.reached(Rule::A3, State::Value(l)), l)
                    }
                    LeftTerm::Forbidden(c) => p.reached(Rule::A3, State::Forbidden(c)),
                })
            }
            Label::Hole | Label::Lambda => Move::End(Ending::Hole(p.node)),
        }
    }

    /// B1. At `f` in `q[-, f s1 … sk]`: ∀ picks an argument.
    #[inline(always)]
    fn b1(&self, record: &Record, p: Position, d: usize) -> Move {
        self.descend(record, p, Rule::B1, d)
    }

    /// C. At `y` in `q[λz1 … zj. w, r]`: ξ gains `t'i θ m / zi`, and the head of w decides.
    #[inline(always)]
    fn group_c(&self, record: &Record, m: PosId, p: Position, l: NodeId, d: usize) -> Move {
        let xi = if self.left.arity(l) > 0 { Link::to(m) } else { p.xi };
        let (p, w) = (Position { xi, ..p }, self.left.body(l));
        match self.head_of(record, xi, w) {
            XiEntry::Constant(a) if self.left.arity(w) == 0 => self.compare(p, Rule::C1, a),
            XiEntry::Constant(f) if self.expected(&p) == f => {
                let (right, wd) = (self.argument(&p, d), self.left.successor(w, d));
                let next = Position { right, ..p }.reached(Rule::C3, State::Body(wd));
                Move::To(self.value(record, next, wd), self.left.arity(w))
            }
            XiEntry::Constant(_) => only(p.reached(Rule::C3, State::Forall)),
            XiEntry::Subtree { node, theta, .. } => {
                let next = Position { node, theta, ..p }.reached(Rule::C4, State::Arguments(w));
                only(self.arguments(record, next))
            }
        }
    }

    /// C, where the value is a bare forbidden constant: ξ stays as it is.
    #[inline(always)]
    fn forbidden_value(&self, record: &Record, p: Position, c: VarId, d: usize) -> Move {
        if self.term.arity(p.node) == 0 {
            self.compare(p, Rule::C1, Atom::Forbidden(c))
        } else if self.expected(&p) == Atom::Forbidden(c) {
            self.descend(record, p, Rule::C2, d)
        } else {
            only(p.reached(Rule::C2, State::Forall))
        }
    }

    /// A1 and C1: play has met `a : o`, and ends.
    #[inline(always)]
    fn compare(&self, p: Position, rule: Rule, a: Atom) -> Move {
        only(p.reached(rule, if self.expected(&p) == a { State::Exists } else { State::Forall }))
    }

    /// B1 and C2: play goes to successor `d`, and the right term to its argument `d`.
    #[inline(always)]
    fn descend(&self, record: &Record, p: Position, rule: Rule, d: usize) -> Move {
        let (node, right) = (self.term.successor(p.node, d), self.argument(&p, d));
        let next = Position { node, right, ..p }.reached(rule, State::ForbiddenArguments);
        Move::To(self.arguments(record, next), self.term.arity(p.node))
    }

    /// The head of the right term.
    #[inline]
    pub fn expected(&self, p: &Position) -> Atom {
        match self.right.head(p.right) {
            Label::Var(x) => Atom::Forbidden(x),
            Label::Const(a) => Atom::Constant(a),
            Label::Lambda | Label::Hole => unreachable!("a right side is a term without holes"),
        }
    }

    /// `sd`, where the right term is `f s1 … sk`.
    #[inline]
    fn argument(&self, p: &Position, d: usize) -> NodeId {
        self.right.successor(self.right.body(p.right), d)
    }
}

impl Position {
    #[inline(always)]
    fn reached(self, rule: Rule, state: State) -> Position {
        Position { packed: Packed::new(Some(rule), state), skip: Link::EMPTY, ..self }
    }
}

#[inline(always)]
fn only(position: Position) -> Move {
    Move::To(position, 1)
}
