//! Quantifiers, `=` and lists may be used at several types. Each type gets a constant of its own.

use rustc_hash::FxHashMap;

use super::infer::{Inference, Leeway, Ty};
use crate::base::{Limit, Span};
use crate::syntax::{Expr, ExprId, Syntax};
use crate::term::{ConstId, Name, RawId, Scheme};

/// An occurrence whose constant is not known until the types are.
pub struct Use {
    pub name: Name,
    pub scheme: Scheme,
    pub ty: Ty,
    /// The place that is kept for its constant.
    pub raw: RawId,
    pub expr: ExprId,
    pub span: Span,
    /// What its open types may become, to make it a constant that there is already.
    pub leeway: Leeway,
}

#[derive(Default)]
pub struct Overloads {
    pub uses: Vec<Use>,
    pub instances: FxHashMap<Name, Vec<(ConstId, Ty)>>,
}

/// The most general type of a use.
pub fn instantiate(scheme: Scheme, inference: &mut Inference) -> Ty {
    let (a, result) = (inference.global(), inference.global());
    let (first, rest) = match scheme {
        Scheme::Nil => return result,
        Scheme::Equality => (a, inference.arrow(a, result)),
        Scheme::Cons => (a, inference.arrow(result, result)),
        Scheme::Quantifier => (inference.arrow(a, result), result),
    };
    inference.arrow(first, rest)
}

impl Overloads {
    /// Where the two sides of an equation start alike, their signs are meant at the same type.
    /// That types the `x` of `∀x. ?P x`. The uses of this equation are those from `first` on.
    pub fn align(
        &self,
        first: usize,
        (syntax, sides): (&Syntax, (ExprId, ExprId)),
        is_rigid: impl Fn(&Name) -> bool,
        inference: &mut Inference,
    ) {
        let types: FxHashMap<_, _> = self.uses[first..].iter().map(|it| (it.expr, it.ty)).collect();
        let mut pending = Vec::from_iter((!types.is_empty()).then_some(sides));
        let bare = |mut expr: ExprId| {
            while let Expr::Typed(inner, _) | Expr::Lambda(_, inner) = syntax.exprs[expr] {
                expr = inner;
            }
            expr
        };
        while let Some((left, right)) = pending.pop() {
            let parts = |expr| match &syntax.exprs[bare(expr)] {
                Expr::Apply(head, arguments) => (bare(*head), &arguments[..]),
                _ => (bare(expr), &[][..]),
            };
            let ((left, these), (right, those)) = (parts(left), parts(right));
            if let (Expr::Name(one), Expr::Name(other)) =
                (&syntax.exprs[left], &syntax.exprs[right])
                && one == other
                && is_rigid(one)
            {
                // Where the types differ, so do the constants, and the game will say so.
                if let (Some(&one), Some(&other)) = (types.get(&left), types.get(&right)) {
                    let _ = inference.unify(one, other);
                }
                pending.extend(these.iter().copied().zip(those.iter().copied()));
            }
        }
    }

    /// The uses, in the order in which they are to be settled: those that are known best go first.
    pub fn take_uses(&mut self, inference: &mut Inference) -> Result<Vec<Use>, Limit> {
        let mut ranked = Vec::new();
        for it in std::mem::take(&mut self.uses) {
            ranked.push(((inference.is_open(it.ty)?, it.leeway, it.scheme == Scheme::Nil), it));
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        Ok(ranked.into_iter().map(|(_, it)| it).collect())
    }

    /// The constant that a use is, if one of those so far can be given its type.
    pub fn find(&self, it: &Use, inference: &mut Inference) -> Result<Option<ConstId>, Limit> {
        for leeway in [Leeway::BaseTypes, it.leeway] {
            for &(constant, ty) in self.instances.get(&it.name).into_iter().flatten() {
                if inference.fits(it.ty, ty, leeway)? && inference.unify(it.ty, ty).is_ok() {
                    return Ok(Some(constant));
                }
            }
        }
        Ok(None)
    }
}
