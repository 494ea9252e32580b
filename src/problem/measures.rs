//! The measures of Section 3, and the size bounds of Fact 7.10 and Theorem 9.11.

use rustc_hash::FxHashSet;

use super::problem::{Equation, Problem};
use crate::base::Index;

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
