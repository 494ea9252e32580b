//! Where a term can be written shorter than it is played. One pass finds all such places.

use super::{Label, NodeId, Scheme, Shape, Signature};
use crate::base::{IdVec, Index};

#[derive(Clone, Copy, Debug, Default)]
pub struct Fold {
    /// How many of the lambda's variables η-reduction removes.
    pub eta: u32,
    /// The n of `h (h … (h t))`, with n times the lambda's head.
    pub run: u32,
    /// The body is a list that is known to its end.
    pub is_list: bool,
}

/// For each lambda and its body, which are the nodes 2n and 2n + 1. The shape is in preorder.
pub(super) fn of(shape: &Shape, signature: &Signature) -> Vec<Fold> {
    let mut uses = IdVec::filled(0u32, shape.variables().len());
    for node in shape.nodes() {
        if let Label::Var(variable) = shape.label(node) {
            uses[variable] += 1;
        }
    }
    let mut folds = vec![Fold::default(); shape.len() / 2];
    for lambda in shape.nodes().rev().skip(1).step_by(2) {
        let (head, arguments) = (shape.head(lambda), shape.successors(lambda.next()));
        let fold = |argument: NodeId| folds[argument.index() / 2];
        let expands = |&(variable, &argument): &(_, &NodeId)| {
            let arity = shape.arity(argument);
            (shape.head(argument), uses[variable]) == (Label::Var(variable), 1)
                && (fold(argument).eta as usize, shape.arity(argument.next())) == (arity, arity)
        };
        let eta = shape.binders(lambda).rev().zip(arguments.iter().rev()).take_while(expands);
        let run = match *arguments {
            [only] if shape.binds(only) => 0,
            [only] if shape.head(only) == head => 1 + fold(only).run,
            [_] => 1,
            _ => 0,
        };
        let is_list = match (signature.sign(head).and_then(|sign| sign.scheme), arguments) {
            (Some(Scheme::Nil), []) => true,
            (Some(Scheme::Cons), &[_, tail]) => !shape.binds(tail) && fold(tail).is_list,
            _ => false,
        };
        folds[lambda.index() / 2] = Fold { eta: eta.count() as u32, run, is_list };
    }
    folds
}
