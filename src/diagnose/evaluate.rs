//! What a subterm of a position comes to. Only as much of the tables is read as the answer needs.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::base::{IdVec, Index, Limit, Limits};
use crate::game::{Atom, Closure, Play, Side, Subterm};
use crate::term::{
    ConstId, Label, Naming, NodeId, Normaliser, Raw, RawId, RawTerms, Role, Signature, Tree,
    TypeId, VarId,
};

/// A normal form, over the problem's constants, the forbidden ones and any free variables.
pub struct Evaluation {
    pub signature: Signature,
    pub tree: Tree,
    /// Where it was cut off, leaving holes.
    pub cut: Option<NodeId>,
}

/// Writes closures out as one shared term, from the top down.
struct Unfolder<'a> {
    play: &'a Play,
    signature: Signature,
    terms: RawTerms,
    known: FxHashMap<Closure, RawId>,
    /// Variables of t that no table has.
    free: FxHashMap<VarId, ConstId>,
    /// Holes that wait for a node of a subterm.
    pending: VecDeque<(RawId, Subterm, NodeId)>,
    in_scope: [IdVec<NodeId, usize>; 2],
}

fn tree(play: &Play, side: Side) -> &Tree {
    if side == Side::Term { &play.candidate.tree } else { &play.sides().left }
}

impl Unfolder<'_> {
    fn later(&mut self, within: Subterm, node: NodeId) -> RawId {
        let place = self.terms.add(Raw::Hole, None);
        self.pending.push_back((place, within, node));
        place
    }

    fn closure(&mut self, closure: Closure) -> RawId {
        if let Some(&known) = self.known.get(&closure) {
            return known;
        }
        let (problem, right) = (&self.play.candidate.problem, &self.play.sides().right);
        let term = match closure {
            Closure::Subterm(within) => self.later(within, within.top),
            Closure::Atom(Atom::Constant(c)) => self.terms.add(Raw::Const(c), None),
            Closure::Atom(Atom::Forbidden(x)) => {
                let c = self.signature.add(
                    problem.forbidden_name(right, x).into(),
                    right.variable(x).ty,
                    Role::Fresh,
                );
                self.terms.add(Raw::Const(c), None)
            }
        };
        *self.known.entry(closure).or_insert(term)
    }

    fn head(&mut self, within: Subterm, head: NodeId) -> RawId {
        let (play, tree) = (self.play, tree(self.play, within.side));
        let raw = match tree.label(head) {
            Label::Var(v) if tree.variable(v).binder >= within.top => {
                Raw::Var(tree.de_bruijn(v, head, &self.in_scope[within.side as usize]))
            }
            Label::Var(v) => match play.board().value_of(&play.record, within, v) {
                Some(value) => return self.closure(value),
                None => {
                    let named = || {
                        self.signature.add(tree.name(v).clone(), tree.variable(v).ty, Role::Unknown)
                    };
                    Raw::Const(*self.free.entry(v).or_insert_with(named))
                }
            },
            Label::Const(c) => Raw::Const(c),
            Label::Hole | Label::Lambda => Raw::Hole,
        };
        self.terms.add(raw, None)
    }

    fn unfold(&mut self, nodes: usize) {
        for _ in 0..nodes {
            let Some((place, within, node)) = self.pending.pop_front() else { return };
            let tree = tree(self.play, within.side);
            let head = if tree.is_lambda(node) { tree.body(node) } else { node };
            let function = self.head(within, head);
            let arguments: Vec<_> =
                tree.successors(head).iter().map(|&leaf| self.later(within, leaf)).collect();
            let mut term = self.terms.apply(function, arguments);
            for variable in tree.binders(head.previous()).rev().filter(|_| node != head) {
                term = self.terms.add(Raw::Lambda(Some(tree.name(variable).clone()), term), None);
            }
            // The term may itself be a hole that waits, so it is linked to and not copied.
            let itself = self.terms.add(Raw::Var(0), None);
            let identity = self.terms.add(Raw::Lambda(None, itself), None);
            self.terms.replace(place, Raw::Apply(identity, term));
        }
    }

    /// The type of a closure, once it has so many arguments.
    fn ty(&mut self, closure: Closure, arguments: usize) -> TypeId {
        let (ty, arguments) = match closure {
            Closure::Atom(Atom::Constant(c)) => (self.signature[c].ty, arguments),
            Closure::Atom(Atom::Forbidden(x)) => {
                (self.play.sides().right.variable(x).ty, arguments)
            }
            Closure::Subterm(Subterm { side, top, .. }) => match tree(self.play, side) {
                tree if tree.is_lambda(top) => (tree.ty(top), arguments),
                tree => (tree.ty(top.previous()), usize::MAX),
            },
        };
        let types = &mut self.signature.types;
        types.function(
            types.arguments(ty).iter().skip(arguments).copied().collect(),
            types.base(ty).clone(),
        )
    }
}

impl Evaluation {
    /// The first `nodes` nodes of the normal form of a function with its arguments.
    pub fn of(
        play: &Play,
        (function, arguments): (Closure, &[Closure]),
        nodes: usize,
        limits: &Limits,
    ) -> Result<Evaluation, Limit> {
        let (terms, known, free, pending) = Default::default();
        let in_scope = [Side::Term, Side::Left]
            .map(|side| tree(play, side))
            .map(|tree| tree.in_scope(|lambda| tree.arity(lambda)));
        let signature = play.candidate.problem.signature.clone();
        let mut unfolder = Unfolder { play, signature, terms, known, free, pending, in_scope };
        let ty = unfolder.ty(function, arguments.len());
        let (function, arguments) = (
            unfolder.closure(function),
            arguments.iter().map(|&a| unfolder.closure(a)).collect::<Vec<_>>(),
        );
        let term = unfolder.terms.apply(function, arguments);
        for round in 0..6 {
            unfolder.unfold(nodes << (2 * round));
            let normaliser = Normaliser::with_room(limits, nodes);
            let (tree, cut) = normaliser.prefix(
                (&unfolder.terms, &unfolder.signature),
                (term, ty),
                Naming { stem: "u", tuple: false },
            );
            limits.watch.report(0)?;
            // A hole before the cut may be a part that has not been unfolded yet.
            if unfolder.pending.is_empty()
                || tree.holes().all(|hole| cut.is_some_and(|cut| cut <= hole))
            {
                return Ok(Evaluation { signature: unfolder.signature, tree, cut });
            }
        }
        Err(Limit::Tables)
    }
}
