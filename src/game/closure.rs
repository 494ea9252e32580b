//! What a position stands for: subterms of t and of the left side, closed by their tables.

use super::board::{Atom, Board};
use super::position::{PosId, Record, Rule, State};
use super::tables::{LeftTerm, ThetaEntry, XiEntry};
use crate::base::Index;
use crate::base::heap::Link;
use crate::term::{NodeId, Shape, VarId};

/// The two players' trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// t, whose variables are in θ.
    Term,
    /// The left side of the equation, whose variables are in ξ.
    Left,
}

/// A subtree, and a table for the variables that are bound above `scope`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Subterm {
    pub side: Side,
    pub top: NodeId,
    table: Link,
    scope: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Closure {
    Subterm(Subterm),
    Atom(Atom),
}

impl Closure {
    pub fn at(side: Side, top: NodeId, table: Link) -> Closure {
        Closure::Subterm(Subterm { side, top, table, scope: top })
    }

    pub fn left((term, xi): (LeftTerm, Link)) -> Closure {
        match term {
            LeftTerm::Term(top) => Closure::at(Side::Left, top, xi),
            LeftTerm::Forbidden(c) => Closure::Atom(Atom::Forbidden(c)),
        }
    }

    /// Any node of t, as it is seen from position `j`. Variables that θ lacks there stay free.
    pub fn seen_from(record: &Record, j: PosId, top: NodeId) -> Closure {
        Closure::Subterm(Subterm {
            side: Side::Term,
            top,
            table: record[j].theta,
            scope: record[j].node,
        })
    }
}

impl Board<'_> {
    pub fn side(&self, side: Side) -> &Shape {
        if side == Side::Term { self.term } else { self.left }
    }

    /// What the table of a subterm has for one of its free variables.
    pub fn value_of(&self, record: &Record, within: Subterm, variable: VarId) -> Option<Closure> {
        let (Subterm { table, scope, .. }, tree) = (within, self.side(within.side));
        let (binder, address, depth) = (
            tree.variable(variable).binder,
            tree.variable(variable).address,
            tree.depth_above(scope),
        );
        let is_bound =
            within.top == scope || tree.ancestors(scope).skip(1).any(|above| above == binder);
        is_bound.then(|| match within.side {
            Side::Term => {
                let ThetaEntry { term, xi, .. } = self.theta_at(record, table, depth, address);
                Closure::left((term, xi))
            }
            Side::Left => match self.look_up_xi(record, table, depth, address) {
                XiEntry::Subtree { node, theta, .. } => Closure::at(Side::Term, node, theta),
                XiEntry::Constant(atom) => Closure::Atom(atom),
            },
        })
    }

    /// The term that position `j` compares with its right term: a function, and its arguments. Each
    /// move but those of the refuter is a step of its head reduction.
    pub fn meaning(&self, record: &Record, j: PosId) -> (Closure, impl Iterator<Item = Closure>) {
        let (p, before) = (record[j], record[j.previous()]);
        let own = Closure::at(Side::Term, p.node, p.theta);
        let children = if p.at_lambda() { &[] } else { self.term.successors(p.node) };
        let (function, children) = match (p.state(), p.rule(), before.state()) {
            (State::Value(l), ..) => (Closure::at(Side::Left, l, p.xi), children),
            (State::Forbidden(c), ..) => (Closure::Atom(Atom::Forbidden(c)), children),
            (State::Body(l), ..) => {
                (Closure::at(Side::Left, l.next(), self.xi_after(record, j, l)), &[][..])
            }
            (State::Arguments(_) | State::ForbiddenArguments, ..)
            | (_, Some(Rule::A1 | Rule::A2), _) => (own, &[][..]),
            // Play has ended at the head of a value.
            (.., State::Value(l) | State::Body(l)) => {
                (Closure::at(Side::Left, l.next(), p.xi), &[][..])
            }
            (.., State::Forbidden(c)) => (Closure::Atom(Atom::Forbidden(c)), children),
            _ => (own, &[][..]),
        };
        let given = self.left_terms(record, j).filter(move |_| p.at_lambda()).map(Closure::left);
        (
            function,
            given.chain(children.iter().map(move |&child| Closure::at(Side::Term, child, p.theta))),
        )
    }
}
