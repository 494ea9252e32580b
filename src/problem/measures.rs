//! The measures of Section 3, and the size bounds of Fact 7.10 and Theorem 9.11.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::problem::{Equation, Problem};
use crate::base::{IdVec, Index};
use crate::term::{Label, NodeId, Piece, Speller, Spelling, Tree, TypeId, VarId};

/// The measures of the interpolation problem that is played.
pub struct Measures {
    pub order: u32,
    /// α (Definition 3.6).
    pub arity: usize,
    /// δ (Definition 3.8).
    pub right_size: usize,
    /// The branches of the right terms, which bound the number p of plays.
    pub branches: usize,
}

pub struct Bound {
    /// The bound with the measures put in.
    pub expression: String,
    /// Its value, where that fits.
    pub value: Option<u128>,
}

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

impl Measures {
    pub fn of(problem: &Problem) -> Measures {
        let (types, mut pending) = (&problem.signature.types, vec![problem.ty]);
        let (mut right_size, mut branches, mut arity) = (0, 0, 0);
        for Equation { right, .. } in problem.equations.iter() {
            for head in right.heads() {
                *(if right.arity(head) > 0 { &mut right_size } else { &mut branches }) += 1;
                arity = arity.max(right.arity(head));
                pending.push(right.ty(head.previous()));
            }
        }
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            if seen.insert(ty) {
                arity = arity.max(types.arguments(ty).len());
                pending.extend(types.arguments(ty));
            }
        }
        Measures { order: types.order(problem.ty), arity, right_size, branches }
    }

    /// Fact 7.10: up to order 3, a smallest solution has at most δ + 2p − 1 tiles with leaves.
    pub fn third_order_bound(&self) -> Option<Bound> {
        let (delta, p) = (self.right_size, self.branches);
        let expression = format!("{delta} + 2*{p} - 1");
        (self.order <= 3).then(|| Bound { expression, value: Some((delta + 2 * p - 1) as u128) })
    }

    /// Theorem 9.11: at order 2n + 1 or less, a branch of a smallest solution has at most
    /// g(n) × (p² × δ × N(n) + p − 1) tiles with leaves.
    pub fn general_bound(&self) -> Bound {
        let (alpha, delta, p) =
            (self.arity as u128, self.right_size as u128, self.branches as u128);
        let (mut g, mut g_text) = (Some(1u128), "1".to_string());
        for level in 1..self.order / 2 {
            g = g.and_then(|g| (alpha + 1).checked_pow(g.try_into().ok()?));
            g_text = match g {
                Some(g) => g.to_string(),
                None if level > 12 => format!("g({})", self.order / 2),
                None => format!("{}^{g_text}", alpha + 1),
            };
        }
        let value = || {
            let sum = match alpha {
                0 | 1 => alpha * g?,
                _ => (alpha.checked_pow((g? + 1).try_into().ok()?)? - alpha) / (alpha - 1),
            };
            (p * p * p * delta).checked_mul(sum)
        };
        let value = if delta == 0 { Some(0) } else { value() };
        Bound {
            expression: format!(
                "{g_text} * ({p}^2 * {delta} * {p} * sum({alpha}^i, i = 1..{g_text}) + {p} - 1)"
            ),
            value: value.and_then(|product| g?.checked_mul(product.checked_add(p - 1)?)),
        }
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
