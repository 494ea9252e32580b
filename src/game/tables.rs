//! The look-up tables θ and ξ (Definition 4.2), read from the positions that made their entries.
//!
//! θ has a frame for each binding lambda above the node, and ξ one for each above the left term,
//! so the frame for a variable is at a depth that the trees alone decide.

use super::{Atom, Board, PosId, Position, Record, Rule, State};
use crate::base::Index;
use crate::base::heap::{self, Link};
use crate::term::{Address, Label, NodeId, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeftTerm {
    /// The term at this node of the left side.
    Term(NodeId),
    Forbidden(VarId),
}

/// `θ(y) = l ξ i`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ThetaEntry {
    pub term: LeftTerm,
    pub xi: Link,
    pub position: PosId,
}

/// `ξ(z) = t' θ i`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub variable: VarId,
    pub node: NodeId,
    pub theta: Link,
    pub position: PosId,
}

/// What a head of a left term stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum XiEntry {
    /// `ξ(z) = t' θ i`
    Subtree { node: NodeId, theta: Link, position: PosId },
    /// A constant, or a variable that C3 replaced by one. The paper's ξ has no entry for it.
    Constant(Atom),
}

/// A table with the entries that position `m` makes, if its lambda `binds` any variable.
#[inline(always)]
pub(super) fn extended(table: Link, m: PosId, binds: bool) -> Link {
    if binds {
        return Link::to(m);
    }
    // This keeps the test a branch, which the processor runs ahead of. As a conditional move it
    // would hold up every look-up.
    std::hint::cold_path();
    table
}

#[inline(always)]
fn theta_links(record: &Record) -> impl Fn(Link) -> (Link, Link) {
    |link| (record[link.id()].theta, record[link.id()].skip)
}

#[inline(always)]
fn xi_links(record: &Record) -> impl Fn(Link) -> (Link, Link) {
    |link| (record[link.id()].xi, record[link.id()].skip)
}

impl Board<'_> {
    /// Readies a position at a lambda to be a frame of θ.
    #[inline(always)]
    pub(super) fn arguments(&self, record: &Record, mut p: Position) -> Position {
        if self.term.binds(p.node) {
            p.skip = heap::skip(p.theta, self.term.depth(p.node), theta_links(record));
        }
        p
    }

    /// Readies a position whose left term is at `lambda` to be a frame of ξ.
    #[inline(always)]
    pub(super) fn value(&self, record: &Record, mut p: Position, lambda: NodeId) -> Position {
        if self.left.binds(lambda) {
            p.skip = heap::skip(p.xi, self.left.depth(lambda), xi_links(record));
        }
        p
    }

    /// `θ(y)`, where `y` labels `node` and `theta` is the table for that.
    #[inline(always)]
    pub fn look_up_theta(&self, record: &Record, theta: Link, node: NodeId) -> ThetaEntry {
        let y = self.term.address(node);
        // The initial lambda is played once, so its frame needs no search.
        let frame = match y.depth == self.term.depth(self.term.root()) {
            true => self.start,
            false => heap::descend(theta, self.term.depth(node), y.depth, theta_links(record)).id(),
        };
        self.theta_entry(record, frame, y.index as usize)
    }

    /// `θ(y)`, in a table of `depth` frames.
    pub fn theta_at(&self, record: &Record, theta: Link, depth: u32, y: Address) -> ThetaEntry {
        let frame = heap::descend(theta, depth, y.depth, theta_links(record)).id();
        self.theta_entry(record, frame, y.index as usize)
    }

    /// The entry that `position` made for variable `index` of its lambda.
    #[inline(always)]
    pub fn theta_entry(&self, record: &Record, position: PosId, index: usize) -> ThetaEntry {
        let frame = &record[position];
        let term = match frame.state() {
            State::Arguments(head) => LeftTerm::Term(self.left.successor(head, index)),
            _ => LeftTerm::Forbidden(self.right.binder(frame.right, index)),
        };
        ThetaEntry { term, xi: frame.xi, position }
    }

    /// The frame at depth `wanted` in a table `xi` of `depth` frames.
    #[inline(always)]
    pub fn xi_frame(&self, record: &Record, xi: Link, depth: u32, wanted: u32) -> PosId {
        heap::descend(xi, depth, wanted, xi_links(record)).id()
    }

    /// `ξ(z)`, in a table of `depth` frames.
    #[inline(always)]
    pub fn look_up_xi(&self, record: &Record, xi: Link, depth: u32, z: Address) -> XiEntry {
        self.xi_entry(record, self.xi_frame(record, xi, depth, z.depth), z.index as usize)
    }

    /// The entry that `position` made for variable `index` of its left term.
    #[inline(always)]
    fn xi_entry(&self, record: &Record, position: PosId, index: usize) -> XiEntry {
        let frame = &record[position];
        match frame.state() {
            State::Body(_) => {
                XiEntry::Constant(Atom::Forbidden(self.right.binder(frame.right, index)))
            }
            _ => {
                let node = self.term.successor(frame.node, index);
                XiEntry::Subtree { node, theta: frame.theta, position }
            }
        }
    }

    /// What the head `w` of a left term stands for, where `xi` is the table for `w`.
    #[inline(always)]
    pub fn head_of(&self, record: &Record, xi: Link, w: NodeId) -> XiEntry {
        match self.left.label(w) {
            Label::Var(_) => self.look_up_xi(record, xi, self.left.depth(w), self.left.address(w)),
            Label::Const(a) => XiEntry::Constant(Atom::Constant(a)),
            Label::Lambda | Label::Hole => unreachable!("a left side is a term without holes"),
        }
    }

    /// The θ that the move from position `m`, at a lambda, makes.
    pub fn theta_after(&self, record: &Record, m: PosId) -> Link {
        extended(record[m].theta, m, self.term.binds(record[m].node))
    }

    /// The ξ that the move from position `m`, whose left term is at `lambda`, makes.
    #[inline(always)]
    pub fn xi_after(&self, record: &Record, m: PosId, lambda: NodeId) -> Link {
        extended(record[m].xi, m, self.left.binds(lambda))
    }

    /// The entries of a θ, newest first.
    pub fn theta(&self, record: &Record, theta: Link) -> impl Iterator<Item = (VarId, ThetaEntry)> {
        let frames = std::iter::successors(theta.frame(), |&frame| record[frame].theta.frame());
        frames.flat_map(move |frame: PosId| {
            let entry = move |(index, y)| (y, self.theta_entry(record, frame, index));
            self.term.binders(record[frame].node).enumerate().rev().map(entry)
        })
    }

    /// The entries of a ξ, newest first.
    pub fn xi(&self, record: &Record, xi: Link) -> impl Iterator<Item = Binding> {
        let frames = std::iter::successors(xi.frame(), |&frame| record[frame].xi.frame());
        let binding = |frame: PosId| match record[frame].state() {
            State::Value(lambda) => Some((frame, lambda)),
            _ => None,
        };
        frames.filter_map(binding).flat_map(move |(frame, lambda)| {
            let Position { node, theta, .. } = record[frame];
            let entry = move |(index, variable)| Binding {
                variable,
                node: self.term.successor(node, index),
                theta,
                position: frame,
            };
            self.left.binders(lambda).enumerate().rev().map(entry)
        })
    }

    /// The left terms of the state at `m`, each with the table for its free variables.
    pub fn left_terms(&self, record: &Record, m: PosId) -> impl Iterator<Item = (LeftTerm, Link)> {
        let p = record[m];
        let count = match p.state() {
            State::Arguments(_) | State::ForbiddenArguments => self.term.arity(p.node),
            State::Value(_) | State::Body(_) | State::Forbidden(_) => 1,
            State::Empty | State::Exists | State::Forall => 0,
        };
        (0..count).map(move |index| match p.state() {
            State::Value(lambda) => (LeftTerm::Term(lambda), p.xi),
            State::Body(l) => (LeftTerm::Term(self.left.body(l)), self.xi_after(record, m, l)),
            State::Forbidden(c) => (LeftTerm::Forbidden(c), p.xi),
            _ => (self.theta_entry(record, m, index).term, p.xi),
        })
    }

    /// The parent of position `j` (Definition 5.11), in a record of one whole play.
    pub fn parent(&self, record: &Record, j: PosId) -> Option<PosId> {
        let p = &record[j];
        match (p.rule()?, p.state()) {
            (_, State::Exists | State::Forall) => None,
            (Rule::A3, _) => Some(self.look_up_theta(record, p.theta, p.node).position),
            (Rule::C4, State::Arguments(w)) => match self.head_of(record, p.xi, w) {
                XiEntry::Subtree { position, .. } => Some(position),
                XiEntry::Constant(_) => None,
            },
            _ => Some(j.previous()),
        }
    }

    /// The constant that the move to position `j` compared with the right term, if it compared one.
    pub fn found(&self, record: &Record, j: PosId) -> Option<Atom> {
        let p = &record[j];
        match (p.rule()?, record[j.previous()].state(), self.term.label(p.node)) {
            (Rule::A1 | Rule::A2, _, Label::Const(a)) => Some(Atom::Constant(a)),
            (_, State::Forbidden(c), _) => Some(Atom::Forbidden(c)),
            (_, State::Value(l) | State::Body(l), _) => {
                match self.head_of(record, p.xi, self.left.body(l)) {
                    XiEntry::Constant(a) => Some(a),
                    XiEntry::Subtree { .. } => None,
                }
            }
            _ => None,
        }
    }
}
