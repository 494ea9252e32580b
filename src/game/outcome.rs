//! How the plays of one (dis)equation end: by the moves, or by a way past them (`docs/theory.md`).

use super::summary::{Stretch, Summaries};
use super::{Atom, Board, Ending, Plays, Rule, State};
use crate::base::{Index, Limit, Meter};
use crate::problem::{Candidate, EquationId};
use crate::term::{Label, NodeId, Normaliser, Shape};

/// A play that the refuter wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    /// Counted from 0.
    pub choices: Vec<usize>,
    /// The number of the last position. `u64::MAX` stands for that or more.
    pub length: u64,
    pub node: NodeId,
    pub rule: Rule,
    /// The lambda of the right side whose body was wanted.
    pub right: NodeId,
    pub expected: Atom,
    pub found: Atom,
    /// The node of the left side that `found` labels, unless the term brought it.
    pub in_left: Option<NodeId>,
}

/// How the plays of one (dis)equation end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The refuter loses every play: the two sides are equal.
    Equal,
    /// The leftmost play that she wins: the two sides differ.
    Different(Refutation),
    /// She wins none so far. This is the leftmost play that waits at a hole.
    Waiting {
        choices: Vec<usize>,
        hole: NodeId,
    },
    Stopped(Limit),
}

/// The choices of the first play that is not known to be won. Where small terms come to a large one,
/// most moves only pass η-expansions, which a normaliser does not have (Theorem 4.9).
fn first_in_doubt(
    candidate: &Candidate,
    equation: EquationId,
    meter: &mut Meter,
) -> Option<Vec<usize>> {
    let (sides, board) = (&candidate.problem.equations[equation], Board::new(candidate, equation));
    if board.right.len() < 4096 + 4 * (board.term.len() + board.left.len()) {
        return Some(Vec::new());
    }
    let (terms, left) = candidate.left_side(equation);
    let mut normaliser = Normaliser::new(&meter.share(2 * board.ordinary_moves()));
    let doubt = normaliser.agreement(&terms, left, &sides.right);
    meter.charge(normaliser.spent());
    doubt.map(|lambda| sides.choices_to(lambda))
}

impl Outcome {
    /// Plays, and each time the moves have grown fourfold gives summaries a share of the steps.
    pub fn of(candidate: &Candidate, equation: EquationId, meter: &mut Meter) -> Outcome {
        let board = Board::new(candidate, equation);
        let Some(choices) = first_in_doubt(candidate, equation, meter) else {
            return Outcome::Equal;
        };
        let (mut plays, mut outcome) = (Plays::new(board).starting_at(choices), Outcome::Equal);
        let (start, mut patience) = (meter.spent(), board.ordinary_moves());
        while plays.begin() {
            let ending = loop {
                match plays.go_on(meter) {
                    Err(limit) => return Outcome::Stopped(limit),
                    Ok(Some(ending)) => break ending,
                    Ok(None) if meter.spent() - start < patience => continue,
                    Ok(None) => {}
                }
                let summarise = |summaries: &mut Summaries, meter: &mut Meter| {
                    Outcome::summarised(candidate, equation, summaries, meter).ok()
                };
                let types = &candidate.problem.signature.types;
                if let Some(outcome) =
                    Summaries::attempt(board, types, patience / 2, meter, summarise)
                {
                    return outcome;
                }
                patience = if patience / 2 < Summaries::most_steps(board) {
                    4 * patience
                } else {
                    u64::MAX
                };
            };
            match (ending, Refutation::of(&plays)) {
                (_, Some(refutation)) => return Outcome::Different(refutation),
                (Ending::Hole(hole), _) if outcome == Outcome::Equal => {
                    outcome = Outcome::Waiting { choices: plays.choices.clone(), hole };
                }
                _ => {}
            }
        }
        outcome
    }

    /// Compares the normal form with the right side, in the order of the plays.
    pub(super) fn summarised(
        candidate: &Candidate,
        equation: EquationId,
        summaries: &mut Summaries,
        meter: &mut Meter,
    ) -> Result<Outcome, Limit> {
        let sides = &candidate.problem.equations[equation];
        let (wanted, mut outcome) = (&sides.right, Outcome::Equal);
        let mut pending = vec![(summaries.shape().root(), wanted.root(), Stretch::START)];
        while let Some((lambda, right, before)) = pending.pop() {
            let (stretch, agree) = summaries.compare(lambda, right, meter)?;
            let (actual, stretch) = (summaries.shape(), before.then(stretch));
            let (arguments, node) =
                (actual.successors(lambda.next()), stretch.node.unwrap_or_default());
            let atom = |tree: &Shape, lambda| match tree.head(lambda) {
                Label::Const(constant) => Atom::Constant(constant),
                _ => Atom::Forbidden(wanted.variable_at(right, tree.address(lambda))),
            };
            if agree {
                let pairs = arguments.iter().zip(wanted.successors(right.next()));
                pending.extend(pairs.rev().map(|(&lambda, &right)| (lambda, right, stretch)));
            } else if actual.head(lambda) != Label::Hole {
                let rule = match (stretch.in_left, candidate.tree.label(node), arguments.is_empty())
                {
                    (None, Label::Const(_), true) => Rule::A1,
                    (None, Label::Const(_), false) => Rule::A2,
                    (_, _, true) => Rule::C1,
                    (None, _, false) => Rule::C2,
                    (Some(_), _, false) => Rule::C3,
                };
                return Ok(Outcome::Different(Refutation {
                    choices: sides.choices_to(right),
                    length: stretch.moves,
                    node,
                    rule,
                    right,
                    expected: atom(wanted, right),
                    found: atom(actual, lambda),
                    in_left: stretch.in_left,
                }));
            } else if outcome == Outcome::Equal {
                outcome = Outcome::Waiting { choices: sides.choices_to(right), hole: node };
            }
        }
        Ok(outcome)
    }

    /// Whether some play is known to have more positions than these.
    pub fn is_longer_than(&self, positions: u64) -> bool {
        match self {
            Outcome::Different(refutation) => refutation.length > positions,
            other => matches!(other, Outcome::Stopped(_)),
        }
    }

    /// The choices of the play that shows this outcome best.
    pub fn choices(&self) -> &[usize] {
        match self {
            Outcome::Different(Refutation { choices, .. }) | Outcome::Waiting { choices, .. } => {
                choices
            }
            Outcome::Equal | Outcome::Stopped(_) => &[],
        }
    }
}

impl Refutation {
    /// The current play, if the refuter has won it.
    pub fn of(plays: &Plays) -> Option<Refutation> {
        let (board, last) = (plays.board, plays.last());
        let p = Some(plays.record[last]).filter(|p| p.state() == State::Forall)?;
        Some(Refutation {
            choices: plays.choices.clone(),
            length: plays.length,
            node: p.node,
            rule: p.rule()?,
            right: p.right,
            expected: board.expected(&p),
            found: board.found(&plays.record, last)?,
            in_left: plays.record[last.previous()].value().map(|lambda| board.left.body(lambda)),
        })
    }
}
