//! The equations as questions about the holes of a candidate: each hole is a slot, applied to the
//! variables in its scope.

use std::rc::Rc;

use super::goals::{Column, Scope};
use super::terms::{Head, Slot, TermId, Terms};
use crate::base::{IdVec, Index, Limit, Limits};
use crate::problem::{Candidate, EquationId};
use crate::term::{
    ConstId, Label, Naming, NodeId, Normaliser, Raw, RawId, RawTerms, Role, Signature, Tree, VarId,
};

/// Larger problems are left to the search, whose memory does not grow with them.
const MOST_NODES: usize = 100_000;
const MOST_STEPS: u64 = 2_000_000;

pub struct Root<'a> {
    pub start: &'a Candidate,
    /// Each hole, with the variables in its scope from the outermost in.
    pub holes: Vec<(NodeId, Vec<VarId>)>,
    pub orders: Rc<[Vec<u32>]>,
    /// The problem's, and after its constants one for each hole.
    signature: Signature,
    raw: RawTerms,
    term: RawId,
}

impl<'a> Root<'a> {
    pub fn new(start: &'a Candidate) -> Result<Self, Limit> {
        let (problem, tree) = (&*start.problem, &*start.tree);
        let (mut signature, mut raw, mut room) =
            (problem.signature.clone(), RawTerms::default(), MOST_NODES);
        let (mut holes, mut orders, mut applied) = (Vec::new(), Vec::new(), Vec::new());
        for hole in tree.holes() {
            let mut scope: Vec<_> = problem.scope(tree, hole.previous()).collect();
            scope.sort_unstable();
            room = room
                .checked_sub(1 + scope.len() + tree.depth(hole) as usize)
                .ok_or(Limit::Nodes)?;
            let types: Vec<_> = scope.iter().map(|&variable| tree.variable(variable).ty).collect();
            orders.push(types.iter().map(|&ty| signature.types.order(ty)).collect());
            let ty = signature
                .types
                .function(types, signature.types.base(tree.ty(hole.previous())).clone());
            let head = raw.add(Raw::Const(signature.add("".into(), ty, Role::Unknown)), None);
            let variables: Vec<_> =
                (0..scope.len() as u32).rev().map(|index| raw.add(Raw::Var(index), None)).collect();
            applied.push(raw.apply(head, variables));
            holes.push((hole, scope));
        }
        // The holes are met from the last to the first.
        let term = raw.add_tree(tree, |label| applied.pop_if(|_| label == Label::Hole));
        Ok(Root { start, holes, orders: orders.into(), signature, raw, term })
    }

    pub fn scope(&self, slot: Slot) -> Scope {
        let ((hole, variables), tree) = (&self.holes[slot.0], &self.start.tree);
        let column =
            |&variable: &VarId| Column { given: Some(variable), ty: tree.variable(variable).ty };
        let base = self.signature.types.base(tree.ty(hole.previous())).clone();
        Scope { base, columns: variables.iter().map(column).collect() }
    }

    /// The left side with the candidate put in and its slots in place, and the right side.
    pub fn sides(
        &mut self,
        equation: EquationId,
        terms: &mut Terms,
    ) -> Result<(TermId, TermId), Limit> {
        let (sides, term, signature) =
            (&self.start.problem.equations[equation], self.term, &self.signature);
        if sides.left.len() + sides.right.len() > MOST_NODES {
            return Err(Limit::Nodes);
        }
        let is_x = |label| matches!(label, Label::Const(c) if matches!(signature[c].role, Role::Unknown | Role::Encoding));
        let left = self.raw.add_tree(&sides.left, |label| is_x(label).then_some(term));
        let mut normaliser =
            Normaliser::with_room(&Limits::default().at_most(MOST_STEPS), MOST_NODES);
        let (ty, naming) = (sides.left.ty(sides.left.root()), Naming { stem: "y", tuple: false });
        let left = normaliser.tree((&self.raw, signature), (left, ty), naming)?;
        terms.work += 200 + 16 * left.len();
        Ok((self.convert(&left, terms), self.convert(&sides.right, terms)))
    }

    fn head(&self, constant: ConstId) -> Head {
        match constant.index().checked_sub(self.start.problem.signature.count()) {
            Some(slot) => Head::Slot(Slot(slot)),
            None if constant == self.start.problem.dummy => Head::Junk,
            None => Head::Const(constant),
        }
    }

    fn convert(&self, tree: &Tree, terms: &mut Terms) -> TermId {
        let (in_scope, mut made) =
            (tree.in_scope(|lambda| tree.arity(lambda)), IdVec::filled(terms.any, tree.len()));
        for node in tree.heads().collect::<Vec<_>>().into_iter().rev() {
            let head = match tree.label(node) {
                Label::Var(variable) => Head::Var(tree.de_bruijn(variable, node, &in_scope)),
                Label::Const(constant) => self.head(constant),
                Label::Hole | Label::Lambda => Head::Any,
            };
            let arguments: Vec<_> =
                tree.successors(node).iter().map(|&lambda| made[lambda]).collect();
            made[node.previous()] =
                terms.make(tree.arity(node.previous()) as u32, head, &arguments);
        }
        made[tree.root()]
    }

    /// Whether no slot has a slot within an argument of order 3 or more, where no guess can stand for it.
    pub fn is_plain(&self, left: TermId, terms: &Terms) -> bool {
        terms.subterms(left).all(|part| match terms[part].head {
            Head::Slot(slot) => {
                let mut arguments = terms[part].arguments.iter().zip(&self.orders[slot.0]);
                arguments.all(|(&argument, &order)| order <= 2 || !terms.has_slot(argument))
            }
            _ => true,
        })
    }
}
