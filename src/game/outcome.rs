//! How the plays of one (dis)equation end: by the moves, or by a way past them (`docs/theory.md`).

use super::summary::{Stretch, Summaries};
use super::{Atom, Board, Ending, FinalPosition, Mismatch, Plays, Rounds, Rule};
use crate::base::{Index, Limit, Meter};
use crate::problem::{Candidate, EquationId};
use crate::term::{Agreement, Label, NodeId, Normaliser, sharing};

/// How the plays of one (dis)equation end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The refuter loses every play: the two sides are equal.
    Equal,
    /// The leftmost play that she wins: the two sides differ. It has no final position if only the
    /// normaliser got so far.
    Different(Mismatch, Option<FinalPosition>),
    /// She wins none so far. This is the leftmost play that waits at a hole.
    Waiting {
        choices: Vec<usize>,
        hole: NodeId,
    },
    Stopped(Limit),
}

impl Outcome {
    pub fn of(candidate: &Candidate, equation: EquationId, meter: &mut Meter) -> Outcome {
        let (mut judge, board) = (Judge::new(candidate, equation), Board::new(candidate, equation));
        // Where small terms come to a large one, most moves only pass η-expansions.
        if board.right.len() >= 4096 + 4 * (board.term.len() + board.left.len()) {
            judge.known = judge
                .normalised([board.right.len() as u64 / 32, 2 * board.ordinary_moves()], meter);
        }
        match (judge.played(meter), judge.known) {
            (Ok(outcome), _) => outcome,
            (Err(limit), Agreement::Differs(right, head)) if limit != Limit::Cancelled => {
                Outcome::Different(judge.mismatch(right, head), None)
            }
            (Err(limit), _) => Outcome::Stopped(limit),
        }
    }

    /// Whether some play has more positions than these, or may have.
    pub fn is_longer_than(&self, positions: u64) -> bool {
        match self {
            Outcome::Different(_, last) => last.is_none_or(|last| last.number > positions),
            other => matches!(other, Outcome::Stopped(_)),
        }
    }

    /// The choices of the play that shows this outcome best.
    pub fn choices(&self) -> &[usize] {
        match self {
            Outcome::Different(Mismatch { choices, .. }, _) | Outcome::Waiting { choices, .. } => {
                choices
            }
            Outcome::Equal | Outcome::Stopped(_) => &[],
        }
    }
}

/// The three ways to an outcome, which agree by Theorem 4.9.
pub(super) struct Judge<'a> {
    candidate: &'a Candidate,
    equation: EquationId,
    /// The plays that the normaliser has passed are not played.
    known: Agreement,
}

impl<'a> Judge<'a> {
    pub fn new(candidate: &'a Candidate, equation: EquationId) -> Self {
        Judge { candidate, equation, known: Agreement::Before(NodeId::default()) }
    }

    /// Makes the moves. Whenever a round is due, the normaliser and summaries try to get ahead of them.
    fn played(&mut self, meter: &mut Meter) -> Result<Outcome, Limit> {
        let (problem, board) = (&self.candidate.problem, Board::new(self.candidate, self.equation));
        let Some(first) = self.known.first_in_doubt() else { return Ok(Outcome::Equal) };
        let mut plays =
            Plays::new(board).starting_at(problem.equations[self.equation].choices_to(first));
        // Of a play that is known to be lost, only the end is wanted, and only if it can be shown.
        let is_lost = matches!(self.known, Agreement::Differs(..));
        let most = if is_lost { meter.max_positions().into() } else { meter.left() };
        let mut rounds = Rounds::new(board, &problem.signature.types, most);
        let (start, mut outcome) = (meter.spent(), Outcome::Equal);
        while plays.begin() {
            let ending = loop {
                let (went, moves) = match plays.go_on(meter) {
                    Ok(Some(ending)) => break ending,
                    Err(Limit::Tables) => (Err(Limit::Tables), u64::MAX),
                    other => (Ok(other?), meter.spent() - start),
                };
                while let Some(round) = rounds.due(moves) {
                    // Each way gets about the same time, unless the limit has been raised.
                    let steps =
                        (4 * round.steps).max(if round.is_last { meter.left() / 128 } else { 0 });
                    if !is_lost
                        && let known @ (Agreement::Whole | Agreement::Differs(..)) =
                            self.normalised([steps / 8, steps], meter)
                    {
                        self.known = known;
                        return self.played(meter);
                    }
                    let summarise = |summaries: &mut Summaries, meter: &mut Meter| {
                        self.summarised(summaries, meter).ok()
                    };
                    if let Some(outcome) = rounds.attempt(meter, summarise) {
                        return Ok(outcome);
                    }
                }
                went?;
                if rounds.are_over() && rounds.passed.max(moves) > most {
                    return Err(if is_lost {
                        Limit::Positions(meter.max_positions())
                    } else {
                        meter.exhaust()
                    });
                }
            };
            match (ending, Mismatch::of(&plays)) {
                (_, Some((mismatch, last))) => return Ok(Outcome::Different(mismatch, Some(last))),
                (Ending::Hole(hole), _) if outcome == Outcome::Equal => {
                    outcome = Outcome::Waiting { choices: plays.choices.clone(), hole };
                }
                _ => {}
            }
        }
        Ok(outcome)
    }

    /// By the normaliser, after sharing has had its go. The terms are η-reduced, so neither has the moves
    /// that pass η-expansions.
    fn normalised(&self, [with_sharing, without]: [u64; 2], meter: &Meter) -> Agreement {
        let (problem, (terms, left)) =
            (&self.candidate.problem, self.candidate.left_side(self.equation));
        let mut own = meter.share(with_sharing.min(sharing::MOST_STEPS)).meter();
        let (terms, left) = sharing::normal_form((&terms, &problem.signature), left, &mut own)
            .unwrap_or((terms, left));
        Normaliser::new(&meter.share(without)).agreement(
            &terms,
            left,
            &problem.equations[self.equation].right,
        )
    }

    /// Compares the normal form with the right side, in the order of the plays.
    pub fn summarised(
        &self,
        summaries: &mut Summaries,
        meter: &mut Meter,
    ) -> Result<Outcome, Limit> {
        let sides = &self.candidate.problem.equations[self.equation];
        let (wanted, mut outcome) = (&sides.right, Outcome::Equal);
        let is_in_doubt =
            |right| self.known.first_in_doubt().is_some_and(|first| first < wanted.end(right));
        let mut pending = vec![(summaries.shape().root(), wanted.root(), Stretch::START)];
        while let Some((lambda, right, before)) = pending.pop() {
            let (stretch, agree) = summaries.compare(lambda, right, meter)?;
            let (actual, stretch) = (summaries.shape(), before.then(stretch));
            let (arguments, node) =
                (actual.successors(lambda.next()), stretch.node.unwrap_or_default());
            if agree {
                let pairs = arguments.iter().zip(wanted.successors(right.next()));
                let pairs = pairs.filter(|&(_, &right)| is_in_doubt(right));
                pending.extend(pairs.rev().map(|(&lambda, &right)| (lambda, right, stretch)));
            } else if actual.head(lambda) != Label::Hole {
                let rule = match (
                    stretch.in_left,
                    self.candidate.tree.label(node),
                    arguments.is_empty(),
                ) {
                    (None, Label::Const(_), true) => Rule::A1,
                    (None, Label::Const(_), false) => Rule::A2,
                    (_, _, true) => Rule::C1,
                    (None, _, false) => Rule::C2,
                    (Some(_), _, false) => Rule::C3,
                };
                let head = match actual.head(lambda) {
                    Label::Var(_) => Label::Var(wanted.variable_at(right, actual.address(lambda))),
                    constant => constant,
                };
                let last =
                    FinalPosition { number: stretch.moves, node, rule, in_left: stretch.in_left };
                return Ok(Outcome::Different(self.mismatch(right, head), Some(last)));
            } else if outcome == Outcome::Equal {
                outcome = Outcome::Waiting { choices: sides.choices_to(right), hole: node };
            }
        }
        Ok(outcome)
    }

    /// `head` is what the left side has beneath `right`. A variable is one of the right side.
    pub fn mismatch(&self, right: NodeId, head: Label) -> Mismatch {
        let sides = &self.candidate.problem.equations[self.equation];
        let [expected, found] = [sides.right.head(right), head].map(Atom::of);
        Mismatch { choices: sides.choices_to(right), right, expected, found }
    }
}
