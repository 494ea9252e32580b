//! What the left side of a (dis)equation comes to with a candidate put in, as far as can be told.

use rustc_hash::FxHashSet;

use crate::base::{IdVec, Index, Limits, Meter};
use crate::game::{Board, Rounds, Summaries};
use crate::problem::{Candidate, EquationId};
use crate::term::{Builder, Label, Naming, NodeId, Normaliser, Signature, Tree};

const NAMING: Naming = Naming { stem: "u", tuple: false };

/// A prefix of the normal form, in preorder.
pub struct ComesTo {
    pub tree: Tree,
    /// Where it was cut off, leaving holes.
    pub cut: Option<NodeId>,
}

impl ComesTo {
    /// Of about so many nodes. It gets so many steps, unless summaries need fewer.
    pub fn of(
        candidate: &Candidate,
        equation: EquationId,
        (steps, nodes): (u64, usize),
        limits: &Limits,
    ) -> ComesTo {
        let (board, signature) = (Board::new(candidate, equation), &candidate.problem.signature);
        let normalised =
            |steps| ComesTo::normalised(candidate, equation, &limits.at_most(steps), nodes);
        let (mut best, mut rounds) =
            (normalised(2 * board.ordinary_moves()), Rounds::new(board, &signature.types, 0));
        while let Some(round) = rounds.due(u64::MAX).filter(|_| !best.is_enough(nodes)) {
            rounds.attempt(&limits.meter(), |summaries, meter| {
                best.keep_further(ComesTo::summarised(summaries, signature, nodes, meter));
                best.is_enough(nodes).then_some(())
            });
            if !best.is_enough(nodes) && 16 * round.steps < steps {
                best.keep_further(normalised(16 * round.steps));
            }
        }
        if !best.is_enough(nodes) {
            best.keep_further(normalised(steps));
        }
        let wanted = &candidate.problem.equations[equation].right;
        ComesTo { tree: named_alike(&best.tree, wanted, signature), ..best }
    }

    fn is_enough(&self, nodes: usize) -> bool {
        self.cut.is_none() || self.tree.len() >= nodes
    }

    fn keep_further(&mut self, other: ComesTo) {
        let reach = |it: &ComesTo| it.cut.map_or(usize::MAX, NodeId::index);
        if reach(&other) > reach(self) {
            *self = other;
        }
    }

    fn normalised(
        candidate: &Candidate,
        equation: EquationId,
        limits: &Limits,
        nodes: usize,
    ) -> ComesTo {
        let (signature, left) =
            (&candidate.problem.signature, &candidate.problem.equations[equation].left);
        let (terms, term) = candidate.left_side(equation);
        let whole = (term, left.ty(left.root()));
        let (tree, cut) =
            Normaliser::with_room(limits, nodes).prefix((&terms, signature), whole, NAMING);
        ComesTo { tree, cut }
    }

    fn summarised(
        summaries: &mut Summaries,
        signature: &Signature,
        nodes: usize,
        meter: &mut Meter,
    ) -> ComesTo {
        let (mut builder, mut cut) = (Builder::default(), None);
        // The lambdas above the present one that bind, by their depth.
        let (mut binders, mut pending) = (Vec::new(), vec![(summaries.shape().root(), None)]);
        while let Some((lambda, slot)) = pending.pop() {
            let copy = builder.add_lambda(slot, summaries.shape().ty(lambda), &signature.types);
            if cut.is_some() || copy.index() >= nodes || summaries.head(lambda, meter).is_err() {
                cut = cut.or(Some(copy.next()));
                continue;
            }
            let shape = summaries.shape();
            if shape.binds(lambda) {
                binders.truncate(shape.depth(lambda) as usize - 1);
                binders.push(copy);
            }
            let (arguments, address) = (shape.successors(lambda.next()), shape.address(lambda));
            let head = match shape.head(lambda) {
                Label::Var(_) => Label::Var(
                    builder
                        .shape()
                        .binder(binders[address.depth as usize - 1], address.index as usize),
                ),
                other => other,
            };
            builder.fill(copy.next(), head, arguments.len(), None);
            pending.extend(
                arguments
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(index, &leaf)| (leaf, Some((copy.next(), index)))),
            );
        }
        ComesTo { tree: builder.finish(signature, NAMING), cut }
    }
}

/// `actual`, with the names that `wanted` has for the binders that the two share.
fn named_alike(actual: &Tree, wanted: &Tree, signature: &Signature) -> Tree {
    let mut twins = IdVec::filled(None, actual.variables().len());
    let mut pending = vec![(actual.root(), wanted.root())];
    while let Some((this, that)) = pending.pop() {
        actual.binders(this).zip(wanted.binders(that)).for_each(|(x, y)| twins[x] = Some(y));
        let agree = match (actual.head(this), wanted.head(that)) {
            (Label::Var(x), Label::Var(y)) => twins[x] == Some(y),
            (one, other) => one == other,
        };
        let below = actual.successors(this.next()).iter().zip(wanted.successors(that.next()));
        pending.extend(below.filter(|_| agree).map(|(&this, &that)| (this, that)));
    }
    let taken: FxHashSet<_> = wanted.variables().map(|y| wanted.name(y)).collect();
    let own = |x| Some(actual.name(x)).filter(|name| !taken.contains(name));
    actual.renamed(signature, NAMING, |x| twins[x].map(|y| wanted.name(y)).or(own(x)).cloned())
}
