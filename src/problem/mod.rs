//! From syntax to a problem: types, normal forms, and matching as interpolation.

mod candidate;
mod elaborate;
mod hints;
mod infer;
mod load;
mod measures;
mod unknowns;

use std::sync::Arc;

pub use candidate::Candidate;
pub use measures::{Bound, Listing, Measures, replaced_lambdas};

use crate::base::{IdVec, Index, Limits, index};
pub use crate::syntax::Relation;
use crate::syntax::{Error, Sources, Syntax};
use crate::term::{ConstId, Label, NodeId, Role, Shape, Signature, Tree, TypeId, VarId};

index!(
    /// An equation or a disequation.
    EquationId
);

/// `x v1 … vn ≈ u`, with both sides of base type and under a dummy lambda.
#[derive(Debug)]
pub struct Equation {
    pub left: Tree,
    pub right: Tree,
    pub relation: Relation,
    /// The constants that both sides were applied to, to bring them to base type.
    pub fresh: Vec<ConstId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Each left side is the one unknown applied to closed terms (Definition 2.3).
    Interpolation,
    /// `v ≈ u` in `X1 … Xn` is played as `x (λX1 … Xn. v) ≈ u` against `λz. z t1 … tn`.
    General,
}

#[derive(Debug)]
pub struct Problem {
    pub signature: Signature,
    pub unknowns: Vec<ConstId>,
    pub form: Form,
    /// The type of the term that is played.
    pub ty: TypeId,
    pub equations: IdVec<EquationId, Equation>,
    pub dummy: ConstId,
    pub syntax: Syntax,
    pub sources: Sources,
}

/// What a file holds.
#[derive(Clone, Debug)]
pub struct Document {
    pub problem: Arc<Problem>,
    pub candidates: Vec<Candidate>,
    pub warnings: Vec<Error>,
}

impl Equation {
    /// The branches, counted from 0, that lead the refuter to a lambda of the right side.
    pub fn choices_to(&self, lambda: NodeId) -> Vec<usize> {
        let right = &self.right;
        let forks = right.ancestors(lambda).step_by(2).filter(|&lambda| right.is_branch(lambda));
        let mut choices: Vec<_> = forks.map(|lambda| right.leaf_number(lambda) - 1).collect();
        choices.reverse();
        choices
    }

    /// Says which of the choices, if any, names a branch that the right side does not have.
    pub fn impossible_choice(&self, choices: &[usize]) -> Option<String> {
        let mut head = self.right.body(self.right.root());
        for (&branch, number) in choices.iter().zip(1..) {
            while let &[only] = self.right.successors(head) {
                head = only.next();
            }
            match (self.right.successors(head).get(branch), self.right.arity(head)) {
                (Some(lambda), _) => head = lambda.next(),
                (None, 0) => break,
                (None, all) => {
                    return Some(format!(
                        "choice {number} asks for branch {}, but that move has only {all}",
                        branch + 1
                    ));
                }
            }
        }
        None
    }
}

impl Problem {
    /// The greatest order of an unknown.
    pub fn order(&self) -> u32 {
        let order = |&unknown| self.signature.types.order(self.signature[unknown].ty);
        self.unknowns.iter().map(order).max().unwrap_or(1)
    }

    /// Whether the search for a solution is sure to run out (`docs/solver.md`).
    pub fn has_finite_search(&self) -> bool {
        self.order() <= if self.form == Form::General { 2 } else { 3 }
    }

    /// Whether a node of a term belongs to the user's terms, and not to the encoding.
    pub fn is_own(&self, node: NodeId) -> bool {
        node.index() >= self.scaffold()
    }

    /// The variables that may be used beneath `lambda`, from the innermost lambda out.
    pub fn scope(&self, shape: &Shape, lambda: NodeId) -> impl Iterator<Item = VarId> {
        let binders = shape.ancestors(lambda).step_by(2).filter(|&node| self.is_own(node));
        binders.flat_map(|binder| shape.binders(binder))
    }

    /// Every head that may stand beneath `lambda`: variables, then constants, then the dummy.
    pub fn heads(&self, shape: &Shape, lambda: NodeId) -> Vec<Label> {
        let signature = &self.signature;
        let fits = |ty| signature.types.base(ty) == signature.types.base(shape.ty(lambda));
        let variables =
            self.scope(shape, lambda).filter(|&variable| fits(shape.variable(variable).ty));
        let constants = signature.with_role(Role::Constant).filter(|&c| fits(signature[c].ty));
        variables.map(Label::Var).chain(constants.chain([self.dummy]).map(Label::Const)).collect()
    }

    /// How many nodes at the top of a term belong to the encoding: `λz` and `z`, or none.
    fn scaffold(&self) -> usize {
        if self.form == Form::General { 2 } else { 0 }
    }

    /// The node of a left side at which the user's own term starts.
    pub fn written_left(&self) -> NodeId {
        NodeId::new(1 + self.scaffold())
    }

    /// The forbidden constant for a variable that is bound in `right`.
    pub fn forbidden_name(&self, right: &Tree, variable: VarId) -> String {
        self.signature.unused(format!("c_{}", right.name(variable)))
    }

    pub fn equation(&self, number: usize) -> Result<EquationId, Error> {
        match self.equations.len() {
            count if (1..=count).contains(&number) => Ok(EquationId::new(number - 1)),
            count => {
                Err(Error::new(format!("there is no equation {number}: the problem has {count}")))
            }
        }
    }
}

impl Document {
    pub fn named(&self, name: &str) -> Option<&Candidate> {
        self.candidates.iter().find(|candidate| candidate.name.as_deref() == Some(name))
    }

    /// A name that no candidate has: `stem`, then `stem2` and so on, past the number `last`.
    pub fn unused_name(&self, stem: &str, last: &mut usize) -> String {
        loop {
            *last += 1;
            let name = if *last == 1 { stem.to_string() } else { format!("{stem}{last}") };
            if self.named(&name).is_none() {
                return name;
            }
        }
    }

    /// The candidate of this name, or else the one that `text` spells. Errors call the text `origin`.
    pub fn candidate(&self, text: &str, origin: &str, limits: &Limits) -> Result<Candidate, Error> {
        if let Some(candidate) = self.named(text.trim()) {
            return Ok(candidate.clone());
        }
        Candidate::parse(&self.problem, text, origin, limits).map_err(|error| {
            let names = self.candidates.iter().filter_map(|candidate| candidate.name.as_deref());
            hints::no_such_candidate(text.trim(), names.collect(), &self.problem).unwrap_or(error)
        })
    }
}

#[cfg(test)]
mod tests;
