//! The sets L and R of Section 3, and the lambdas whose variables become forbidden constants.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::problem::{Equation, Problem};
use crate::base::{IdVec, Index};
use crate::term::{Label, NodeId, Piece, Speller, Spelling, Tree, TypeId, VarId};

/// The members of L or R, in the order in which they occur, as far as they fit a page or two.
pub struct Listing {
    pub terms: Vec<String>,
    pub complete: bool,
    seen: FxHashSet<String>,
    room: usize,
}

impl Listing {
    fn of(fill: impl FnOnce(&mut Listing) -> ControlFlow<()>) -> Listing {
        let mut listing = Listing {
            terms: Vec::new(),
            complete: false,
            seen: FxHashSet::default(),
            room: 1 << 20,
        };
        listing.complete = fill(&mut listing).is_continue();
        listing
    }

    fn add(&mut self, term: String) -> ControlFlow<()> {
        let Some(room) = self.room.checked_sub(term.len()) else { return ControlFlow::Break(()) };
        self.room = room;
        if self.seen.insert(term.clone()) {
            self.terms.push(term);
        }
        ControlFlow::Continue(())
    }
}

impl Problem {
    /// R, the ground closures of the right terms (Definitions 3.4 and 3.6).
    pub fn right_subterms(&self) -> Listing {
        Listing::of(|listing| {
            self.equations.iter().try_for_each(|Equation { right, .. }| {
                let constant = |variable| Some(self.forbidden_name(right, variable));
                right.heads().try_for_each(|head| listing.add(self.instance(right, head, constant)))
            })
        })
    }

    /// L, the forbidden constants and the subterms of the left terms (Definitions 3.5 and 3.6).
    pub fn left_subterms(&self) -> Listing {
        Listing::of(|listing| self.equations.iter().try_for_each(|e| self.list_left(e, listing)))
    }

    fn list_left(
        &self,
        Equation { left, right, .. }: &Equation,
        listing: &mut Listing,
    ) -> ControlFlow<()> {
        let mut forbidden: FxHashMap<TypeId, Vec<String>> = FxHashMap::default();
        for variable in right.variables() {
            let name = self.forbidden_name(right, variable);
            listing.add(name.clone())?;
            forbidden.entry(right.variable(variable).ty).or_default().push(name);
        }
        let constants =
            |v: VarId| forbidden.get(&left.variable(v).ty).map_or(&[][..], Vec::as_slice);
        let replaced = replaced_lambdas(left);
        let mut node = NodeId::new(2);
        while node.index() < left.len() {
            if left.is_lambda(node) && (replaced[node] || left.arity(node) == 0) {
                let possible = left.binders(node).all(|variable| !constants(variable).is_empty());
                node = if possible { node.next() } else { left.end(node) };
                continue;
            }
            let free = left.free_variables(node).into_iter();
            let mut picks: std::collections::BTreeMap<VarId, usize> =
                free.filter(|&v| replaced[left.variable(v).binder]).map(|v| (v, 0)).collect();
            loop {
                listing.add(
                    self.instance(left, node, |v| Some(constants(v)[*picks.get(&v)?].clone())),
                )?;
                // Count through the ways to pick a constant for each variable.
                let carry = |(&v, pick): (&VarId, &mut usize)| {
                    *pick = (*pick + 1) % constants(v).len();
                    *pick == 0
                };
                if picks.iter_mut().rev().all(carry) {
                    break;
                }
            }
            node = node.next();
        }
        ControlFlow::Continue(())
    }

    /// The subterm at `top`, with `constant` giving the names to put for its free variables.
    fn instance(
        &self,
        tree: &Tree,
        top: NodeId,
        constant: impl Fn(VarId) -> Option<String>,
    ) -> String {
        let (mut text, speller) =
            (String::new(), Speller::new(tree, &self.signature, Spelling::Plain));
        let _ = speller.pieces(top, top, |_, piece| {
            let replacement = match piece {
                Piece::Head(Label::Var(v)) if tree.variable(v).binder < top => constant(v),
                _ => None,
            };
            text += &replacement.map_or_else(|| speller.spell(piece), Into::into);
            ControlFlow::Continue(())
        });
        text
    }
}

/// The lambdas of a left side whose variables C3 replaces by forbidden constants: those directly
/// beneath a constant, or beneath a variable that is so replaced.
pub fn replaced_lambdas(left: &Tree) -> IdVec<NodeId, bool> {
    let mut replaced = IdVec::filled(false, left.len());
    for head in left.heads().skip(1) {
        let rigid = match left.label(head) {
            Label::Var(variable) => replaced[left.variable(variable).binder],
            _ => true,
        };
        left.successors(head).iter().for_each(|&lambda| replaced[lambda] = rigid);
    }
    replaced
}
