//! An incomplete term, and the plays that wait at its holes.

use super::pace::Pace;
use crate::base::{IdVec, Index, Limit};
use crate::game::{Board, Ending, Move, PosId, Record};
use crate::problem::{Candidate, EquationId, Problem, Relation};
use crate::term::{Edit, Label, Mark, NodeId, Shape};

/// The size of a solution that does not exist.
pub const NEVER: usize = u32::MAX as usize;
/// The positions that the plays may hold at one time.
const MOST_POSITIONS: usize = 1 << 23;
/// The moves between two looks at the clock.
const MOVES_AT_ONCE: usize = 1 << 12;

/// A play whose next move is into a hole.
#[derive(Clone, Copy, Debug)]
pub struct Waiter {
    pub equation: EquationId,
    pub at: PosId,
    pub hole: NodeId,
    pub duty: Duty,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    /// It is a play of an equation: the refuter must lose it.
    Match,
    /// It is a play of a disequation: the refuter must win it, or another of them.
    Differ,
    /// The refuter has already won another play of its disequation.
    None,
}

pub type Fill = (NodeId, Label);

/// How to take a fill back.
#[derive(Clone, Copy)]
pub struct Undo(NodeId, Mark, usize);

pub struct Draft<'a> {
    start: &'a Candidate,
    pub problem: &'a Problem,
    pub shape: Shape,
    /// The positions of all plays. They only ever point back, so the record is cut back with the term.
    pub record: Record,
    starts: IdVec<EquationId, PosId>,
    pub pace: &'a mut Pace,
    branches: Vec<(PosId, usize)>,
}

impl<'a> Draft<'a> {
    pub fn new(start: &'a Candidate, pace: &'a mut Pace) -> Self {
        Draft {
            start,
            problem: &start.problem,
            shape: Shape::clone(&start.tree),
            record: Record::default(),
            starts: IdVec::filled(PosId::default(), start.problem.equations.len()),
            pace,
            branches: Vec::new(),
        }
    }

    pub fn board(&self, equation: EquationId) -> Board<'_> {
        let sides = &self.problem.equations[equation];
        Board {
            term: &self.shape,
            left: &sides.left,
            right: &sides.right,
            start: self.starts[equation],
        }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Limit> {
        self.pace.spend(work)
    }

    /// Runs the plays of some (dis)equations up to their first holes, unless one already fails.
    pub fn begin(
        &mut self,
        equations: &[EquationId],
    ) -> Result<Result<Vec<Waiter>, EquationId>, Limit> {
        let mut waiting = Vec::new();
        for &equation in equations {
            let (sides, at) = (&self.problem.equations[equation], self.record.end());
            self.starts[equation] = at;
            self.record.add(self.board(equation).first_position());
            let duty = if sides.relation == Relation::Equal { Duty::Match } else { Duty::Differ };
            let hole = self.shape.root();
            match self.resume(&[Waiter { equation, at, hole, duty }], hole)? {
                Some(more) => waiting.extend(more),
                None => return Ok(Err(equation)),
            }
        }
        Ok(Ok(waiting))
    }

    /// The size that a head adds: 1 if its tile has leaves.
    pub fn cost(&self, head: Label) -> usize {
        usize::from(!self.shape.argument_types(head, &self.problem.signature).is_empty())
    }

    /// Puts a head in a hole, over new holes.
    pub fn fill(&mut self, (hole, head): Fill) -> Undo {
        let undo = Undo(hole, self.shape.mark(), self.record.len());
        let types = self.shape.argument_types(head, &self.problem.signature);
        self.shape.fill(hole, head, types.len());
        for (index, &ty) in types.iter().enumerate() {
            self.shape.add_lambda(Some((hole, index)), ty, &self.problem.signature.types);
        }
        undo
    }

    pub fn undo(&mut self, Undo(hole, mark, positions): Undo) {
        self.shape.unfill(hole, mark);
        self.record.truncate(positions);
    }

    /// Makes the fills of a solution, which are listed last first.
    pub fn replay(&mut self, fills: &[Fill]) -> Vec<Undo> {
        fills.iter().rev().map(|&fill| self.fill(fill)).collect()
    }

    /// Plays on from a hole that has just been filled. Returns the plays that wait now, or `None` if
    /// a (dis)equation fails. Plays of one equation stand together, before and after.
    pub fn resume(
        &mut self,
        waiting: &[Waiter],
        hole: NodeId,
    ) -> Result<Option<Vec<Waiter>>, Limit> {
        self.spend(waiting.len())?;
        let mut next = Vec::with_capacity(waiting.len() + 2);
        for plays in waiting.chunk_by(|a, b| a.equation == b.equation) {
            let (first, duty, mut refuted) = (next.len(), plays[0].duty, false);
            for &waiter in plays {
                match waiter.hole == hole {
                    true => refuted |= self.play_on(waiter, &mut next)?,
                    false => next.push(waiter),
                }
                if refuted && duty == Duty::Match {
                    return Ok(None);
                }
            }
            if refuted {
                next[first..].iter_mut().for_each(|waiter| waiter.duty = Duty::None);
            } else if duty == Duty::Differ && next.len() == first {
                return Ok(None);
            }
        }
        Ok(Some(next))
    }

    /// Follows every branch to an end or a hole. Returns whether the refuter wins any.
    fn play_on(&mut self, waiter: Waiter, waiting: &mut Vec<Waiter>) -> Result<bool, Limit> {
        let (sides, start) =
            (&self.problem.equations[waiter.equation], self.starts[waiter.equation]);
        let (mut m, mut d, mut refuted) = (waiter.at, 0, false);
        self.branches.clear();
        loop {
            let board = Board { term: &self.shape, left: &sides.left, right: &sides.right, start };
            let (mut p, before) = (self.record[m], self.record.len());
            let ending = (0..MOVES_AT_ONCE).find_map(|_| match board.step(&self.record, m, p, d) {
                Move::To(next, branches) => {
                    if d + 1 < branches {
                        self.branches.push((m, d + 1));
                    }
                    (p, m, d) = (next, self.record.add(next), 0);
                    None
                }
                Move::End(ending) => Some(ending),
            });
            self.spend(1 + self.record.len() - before)?;
            match ending {
                _ if self.record.len() > MOST_POSITIONS => return Err(Limit::Memory),
                None => continue,
                Some(Ending::Hole(hole)) => waiting.push(Waiter { at: m, hole, ..waiter }),
                Some(Ending::Forall) if waiter.duty == Duty::Match => return Ok(true),
                Some(Ending::Forall) => refuted = true,
                Some(Ending::Exists) => {}
            }
            let Some(branch) = self.branches.pop() else { return Ok(refuted) };
            (m, d) = branch;
        }
    }

    /// The heads that could let a play of an equation go on: the variables in scope, and the one
    /// constant that it wants. Those without leaves come first.
    pub fn heads(&self, waiter: Waiter) -> Vec<Label> {
        let (board, signature) = (self.board(waiter.equation), &self.problem.signature);
        let base = signature.types.base(self.shape.ty(waiter.hole.previous()));
        let variables = board.theta(&self.record, board.theta_after(&self.record, waiter.at));
        let mut heads = Vec::with_capacity(16);
        variables.for_each(|(y, _)| {
            let variable = self.shape.variable(y);
            if self.start.is_own(variable.binder) && signature.types.base(variable.ty) == base {
                heads.push(Label::Var(y));
            }
        });
        heads.reverse();
        if let wanted @ Label::Const(constant) = board.right.head(self.record[waiter.at].right)
            && signature[constant].role == crate::term::Role::Constant
        {
            heads.push(wanted);
        }
        let with_leaves: Vec<_> = heads.extract_if(.., |head| self.cost(*head) > 0).collect();
        heads.extend(with_leaves);
        heads
    }

    /// The term as it stands, with the dummy constant in its holes.
    pub fn candidate(&self) -> Candidate {
        self.start.rewrite(&self.shape, |node, _| match self.shape.label(node) {
            Label::Hole => Edit::Head(Label::Const(self.problem.dummy), Vec::new()),
            _ => Edit::Copy(node),
        })
    }
}
