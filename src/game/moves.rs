//! The moves of Figure 3. Checking, recording, the debugger and the solver all play by these.
//!
//! `inline(always)` keeps the position in registers from one move to the next. Without it on every
//! rule, recording takes twice as long as filling its memory does.

use super::position::Packed;
use super::tables::{LeftTerm, ThetaEntry, XiEntry, extended};
use super::{Atom, Board, Ending, PosId, Position, Record, Rule, State};
use crate::base::heap::Link;
use crate::term::{Label, NodeId};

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
        if p.at_lambda() {
            return self.group_a(record, m, p);
        }
        if let Some(l) = p.value() {
            return self.group_c(record, m, p, l, d);
        }
        match p.state() {
            State::Empty => self.b1_or_c2(record, p, Rule::B1, d),
            State::Forbidden(c) => self.group_c_forbidden(record, p, Atom::Forbidden(c), d),
            State::Exists => Move::End(Ending::Exists),
            _ => Move::End(Ending::Forall),
        }
    }

    /// A. At `λy1 … yj` in `q[(l1, …, lj), r]`: θ gains `li ξ m / yi`, and play descends.
    #[inline(always)]
    fn group_a(&self, record: &Record, m: PosId, p: Position) -> Move {
        let theta = extended(p.theta, m, self.term.binds(p.node));
        let p = Position { node: self.term.body(p.node), theta, ..p };
        match self.term.label(p.node) {
            Label::Const(a) if self.term.arity(p.node) == 0 => {
                self.a1_or_c1(p, Rule::A1, Atom::Constant(a))
            }
            Label::Const(f) => self.a2(p, Atom::Constant(f)),
            Label::Var(_) => self.a3(record, p),
            Label::Hole | Label::Lambda => Move::End(Ending::Hole(p.node)),
        }
    }

    /// A1 and C1. Play has met `a : o`, and ends.
    #[inline(always)]
    fn a1_or_c1(&self, p: Position, rule: Rule, a: Atom) -> Move {
        only(p.reached(rule, if self.expected(&p) == a { State::Exists } else { State::Forall }))
    }

    /// A2. Play has met `f`, which must head the right term.
    #[inline(always)]
    fn a2(&self, p: Position, f: Atom) -> Move {
        only(p.reached(Rule::A2, if self.expected(&p) == f { State::Empty } else { State::Forall }))
    }

    /// A3. Play has met `y`. If `θ(y) = l ξ i`, it goes on in `q[l, r]` with that ξ.
    #[inline(always)]
    fn a3(&self, record: &Record, p: Position) -> Move {
        let ThetaEntry { term, xi, .. } = self.look_up_theta(record, p.theta, p.node);
        let p = Position { xi, ..p };
        only(match term {
            LeftTerm::Term(l) => self.value(record, p.reached(Rule::A3, State::Value(l)), l),
            LeftTerm::Forbidden(c) => p.reached(Rule::A3, State::Forbidden(c)),
        })
    }

    /// B1 and C2. The right term is `f s1 … sk`, and ∀ picks `d`: play goes to successor `d`, with
    /// the forbidden constants for what `sd` binds.
    #[inline(always)]
    fn b1_or_c2(&self, record: &Record, p: Position, rule: Rule, d: usize) -> Move {
        let (node, right) = (self.term.successor(p.node, d), self.argument(&p, d));
        let next = Position { node, right, ..p }.reached(rule, State::ForbiddenArguments);
        Move::To(self.arguments(record, next), self.term.arity(p.node))
    }

    /// C. At `y` in `q[λz1 … zj. w, r]`: ξ gains `t'i θ m / zi`, and the head of w decides.
    #[inline(always)]
    fn group_c(&self, record: &Record, m: PosId, p: Position, l: NodeId, d: usize) -> Move {
        let xi = extended(p.xi, m, self.left.binds(l));
        let (p, w) = (Position { xi, ..p }, self.left.body(l));
        match self.head_of(record, xi, w) {
            XiEntry::Constant(a) if self.left.arity(w) == 0 => self.a1_or_c1(p, Rule::C1, a),
            XiEntry::Constant(f) => self.c3(record, p, f, w, d),
            XiEntry::Subtree { node, theta, .. } => {
                self.c4(record, Position { node, theta, ..p }, w)
            }
        }
    }

    /// C, in `q[c, r]` with a bare forbidden constant: ξ stays as it is.
    #[inline(always)]
    fn group_c_forbidden(&self, record: &Record, p: Position, c: Atom, d: usize) -> Move {
        match self.term.arity(p.node) {
            0 => self.a1_or_c1(p, Rule::C1, c),
            _ if self.expected(&p) == c => self.b1_or_c2(record, p, Rule::C2, d),
            _ => only(p.reached(Rule::C2, State::Forall)),
        }
    }

    /// C3. w is `f w1 … wk`. If the right term is `f s1 … sk`, ∀ picks `d`, and play stays at its
    /// node with the bodies of `wd` and `sd`.
    #[inline(always)]
    fn c3(&self, record: &Record, p: Position, f: Atom, w: NodeId, d: usize) -> Move {
        if self.expected(&p) != f {
            return only(p.reached(Rule::C3, State::Forall));
        }
        let (right, wd) = (self.argument(&p, d), self.left.successor(w, d));
        let next = Position { right, ..p }.reached(Rule::C3, State::Body(wd));
        Move::To(self.value(record, next, wd), self.left.arity(w))
    }

    /// C4. w is `x l1 … lk`, and `ξ(x) = t' θ i`: play jumps to t' with that θ, in `q[(l1, …, lk), r]`.
    #[inline(always)]
    fn c4(&self, record: &Record, jumped: Position, w: NodeId) -> Move {
        only(self.arguments(record, jumped.reached(Rule::C4, State::Arguments(w))))
    }

    /// The head of the right term.
    #[inline(always)]
    pub fn expected(&self, p: &Position) -> Atom {
        Atom::of(self.right.head(p.right))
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
