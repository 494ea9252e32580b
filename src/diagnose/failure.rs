//! What a failing (dis)equation really comes to, and how play gets there.

use super::comes_to::ComesTo;
use crate::base::{Index, Limits};
use crate::game::{Atom, FinalPosition, Mismatch, Play, PosId};
use crate::problem::{Candidate, EquationId};
use crate::syntax::Excerpt;
use crate::term::{NodeId, Role, Tree};

/// A longer play is not recorded just to explain it.
const LONGEST_PLAY: u64 = 2_000_000;

/// Where the constant that play met was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoundIn {
    Candidate,
    /// In the left side of the equation.
    Argument,
    /// It is a forbidden or a fresh constant, to which a variable of the candidate led.
    Variable,
}

pub struct Failure {
    pub equation: EquationId,
    pub mismatch: Mismatch,
    /// `None` if neither the moves nor summaries got so far.
    pub last: Option<FinalPosition>,
    /// The normal form of the left side with the candidate put in, to well past the difference.
    pub actual: Tree,
    /// The first head of `actual` that is not as wanted.
    pub difference: NodeId,
    /// Where `actual` was cut off, leaving holes.
    pub cut: Option<NodeId>,
    /// Known if `last` is.
    pub found_in: Option<FoundIn>,
    pub place: Option<Excerpt>,
    /// If the constant is from an argument, the variable of the candidate that let it through.
    pub gate: Option<Excerpt>,
    /// The play that the refuter wins, unless it is very long.
    pub play: Option<Play>,
    /// The most positions that may be recorded, if that play has more.
    pub beyond: Option<u32>,
}

impl Failure {
    /// What the equation comes to gets so many steps and nodes.
    pub(super) fn of(
        candidate: &Candidate,
        equation: EquationId,
        (mismatch, last): (Mismatch, Option<FinalPosition>),
        allowance: (u64, usize),
        limits: &Limits,
    ) -> Failure {
        let (signature, sides) =
            (&candidate.problem.signature, &candidate.problem.equations[equation]);
        let ComesTo { tree: actual, cut } = ComesTo::of(candidate, equation, allowance, limits);

        // The two sides agree on the path to the difference, unless it was cut off.
        let path: Vec<_> = sides.right.ancestors(mismatch.right).step_by(2).collect();
        let difference =
            path.iter().rev().skip(1).fold(actual.body(actual.root()), |head, &lambda| {
                let successor = actual.successors(head).get(sides.right.leaf_number(lambda) - 1);
                successor.map_or(head, |&lambda| actual.body(lambda))
            });

        let source = |FinalPosition { node, in_left, .. }| {
            let own = candidate.tree.origin(node);
            match (in_left, mismatch.found) {
                (_, Atom::Constant(c))
                    if signature[c].role == Role::Fresh && candidate.is_own(node) =>
                {
                    (Some(FoundIn::Variable), [own, None])
                }
                (Some(head), _) => (
                    Some(FoundIn::Argument),
                    [sides.left.origin(head), own.filter(|_| candidate.is_own(node))],
                ),
                (None, Atom::Constant(_)) => (Some(FoundIn::Candidate), [own, None]),
                (None, Atom::Forbidden(_)) => (Some(FoundIn::Variable), [own, None]),
            }
        };
        let (found_in, spans) = last.map(source).unwrap_or_default();
        let [place, gate] = spans.map(|span| candidate.sources.excerpt(span?));
        let record = |_| Play::whole(candidate, equation, &mismatch.choices, limits).ok();
        let play = last.filter(|last| last.number <= LONGEST_PLAY).and_then(record);
        let is_beyond = |last: FinalPosition| last.number > limits.max_positions.into();
        let beyond = last.is_some_and(is_beyond).then_some(limits.max_positions);
        Failure {
            equation,
            mismatch,
            last,
            actual,
            difference,
            cut,
            found_in,
            place,
            gate,
            play,
            beyond,
        }
    }

    /// The few positions that lead to the failure: where the right term last changed, where the
    /// last variable got its value, and the moves from its look-up on.
    pub fn trail(&self) -> Vec<PosId> {
        let Some(play) = &self.play else { return Vec::new() };
        let (last, before) = (play.last(), || PosId::new(0).up_to(play.last()));
        let wanted = before().rfind(|&j| play[j].right != play[last].right).map(PosId::next);
        let looked_up = before().rfind(|&j| play[j].rule() == Some(crate::game::Rule::A3));
        let looked_up = looked_up
            .filter(|j| last.index() - j.index() <= 2 || self.found_in != Some(FoundIn::Candidate));
        let bound = looked_up.and_then(|j| play.parent(j));
        let mut trail: Vec<_> = [wanted, bound, looked_up, Some(last.previous()), Some(last)]
            .into_iter()
            .flatten()
            .collect();
        trail.retain(|&j| j == last || j.index() > 0 && play.candidate.is_own(play[j].node));
        trail.sort_unstable();
        trail.dedup();
        trail
    }
}
