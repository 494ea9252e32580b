//! A problem as it is played: interpolation equations over one signature.

use crate::base::{IdVec, Index, index};
use crate::syntax::{Error, Relation, Sources, Syntax};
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

    /// The unknown that a head of a left side is, if it is one.
    pub fn unknown_at(&self, left: &Tree, head: NodeId) -> Option<ConstId> {
        match left.label(head) {
            Label::Const(constant) if self.signature[constant].role == Role::Unknown => {
                Some(constant)
            }
            Label::Var(variable) if left.variable(variable).binder < self.written_left() => {
                self.unknowns.get(left.variable(variable).address.index as usize).copied()
            }
            _ => None,
        }
    }

    /// The forbidden constant for a variable that is bound in `right`.
    pub fn forbidden_name(&self, right: &Tree, variable: VarId) -> String {
        self.signature.forbidden(right.name(variable))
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
