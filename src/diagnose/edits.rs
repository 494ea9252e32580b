//! Finds the fewest edits with which some (dis)equations hold.
//!
//! The plays run on a copy that has only the heads that they have come to. At each new head, the
//! search keeps it or spends an edit, so an edit is refuted as soon as any play loses by it. A head
//! that none of the lost plays has passed is not worth an edit, and the search jumps back over it.

use super::edited::{Choice, EditKind, EditedTerm, RepairEdit, Source};
use crate::base::{Index, Limit, Meter, deeper};
use crate::game::{Board, Ending, Move, PosId, Record};
use crate::problem::{Candidate, EquationId, Relation};
use crate::term::{Label, NodeId, Role};

/// So many repairs are gathered, for the best of them to be chosen.
const GATHERED: usize = 16;

/// Heads of the copy. Several may share a bit, which only makes a jump shorter.
type Blame = u128;

fn bit(node: NodeId) -> Blame {
    1 << (node.index() / 2 % 128)
}

/// A play whose next move is into a hole.
#[derive(Clone, Copy)]
struct Waiter {
    equation: EquationId,
    start: PosId,
    at: PosId,
    hole: NodeId,
    passed: Blame,
}

/// The (dis)equations that must hold, but for the branches beneath some lambdas of right sides.
pub struct Aim<'a> {
    pub equations: &'a [EquationId],
    pub excused: &'a [(EquationId, NodeId)],
}

pub type Found = (Candidate, Vec<RepairEdit>);

/// Why the search ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ended {
    /// Every way was tried.
    Complete,
    /// It has found enough, or has spent its steps.
    Enough,
    /// The plays are too long to hold.
    LongPlays,
}

impl From<Limit> for Ended {
    fn from(_: Limit) -> Ended {
        Ended::Enough
    }
}

struct Search<'a> {
    old: &'a Candidate,
    excused: &'a [(EquationId, NodeId)],
    copy: EditedTerm<'a>,
    record: Record,
    changes: Vec<RepairEdit>,
    found: Vec<Found>,
    meter: &'a mut Meter,
    /// Once there is a repair, others are looked for only until this much is spent.
    enough: u64,
    /// The positions that the plays may hold at one time.
    most_positions: usize,
}

/// The results with the fewest edits, up to `most`.
pub fn fewest(old: &Candidate, aim: Aim, most: usize, meter: &mut Meter) -> (Vec<Found>, Ended) {
    let ordinary = |&equation: &EquationId| Board::new(old, equation).ordinary_moves() as usize;
    let (record, changes, found) = Default::default();
    let mut search = Search {
        old,
        excused: aim.excused,
        copy: EditedTerm::new(old),
        record,
        changes,
        found,
        meter,
        enough: u64::MAX,
        most_positions: (2 * aim.equations.iter().map(ordinary).sum::<usize>()).min(1 << 22),
    };
    let first = |&equation: &EquationId| {
        let start = search.record.add(Board::new(old, equation).first_position());
        Waiter { equation, start, at: start, hole: NodeId::new(1), passed: 0 }
    };
    let waiting: Vec<_> = aim.equations.iter().map(first).collect();
    for edits in 1..=most {
        let ended = search.explore(&waiting, edits);
        if ended.is_err() || !search.found.is_empty() {
            return (search.found, ended.err().unwrap_or(Ended::Complete));
        }
    }
    (Vec::new(), Ended::Complete)
}

impl Search<'_> {
    fn is_equation(&self, waiter: &Waiter) -> bool {
        self.old.problem.equations[waiter.equation].relation == Relation::Equal
    }

    /// Tries every way on with at most so many edits. Returns the heads that the failure of all of
    /// them depends on.
    fn explore(&mut self, waiting: &[Waiter], edits: usize) -> Result<Blame, Ended> {
        let Some(&first) =
            waiting.iter().find(|waiter| self.is_equation(waiter)).or(waiting.first())
        else {
            self.meter.spend(20 * self.old.tree.len())?;
            self.found.push(self.copy.finish(&self.changes));
            self.enough = self.enough.min(2 * self.meter.spent() + 200_000);
            return Ok(Blame::MAX);
        };
        if self.found.len() >= GATHERED || self.meter.spent() > self.enough {
            return Err(Ended::Enough);
        }
        let (hole, mut blame) = (first.hole, first.passed | bit(first.hole));
        if let Some(choice) = self.copy.keep(hole) {
            match self.attempt(hole, &choice, waiting, edits)? {
                elsewhere if elsewhere & bit(hole) == 0 => return Ok(elsewhere),
                here => blame |= here,
            }
        }
        if edits == 0 {
            return Ok(blame);
        }
        let (source, choices) = (self.copy.source(hole), self.copy.edits(hole, &self.heads(first)));
        self.meter.spend(self.copy.shape.depth(hole) as usize + 6 * choices.len())?;
        for (kind, choice) in choices {
            let before = self.changes.len();
            if let Source::Old(node, _) = source {
                self.changes.push(RepairEdit { kind, node, result: hole });
            }
            // With no edit left, a new argument must be one that no play enters, which is seldom worth having.
            let is_new = |source: &Source| *source == Source::New;
            if edits > 1
                || kind == EditKind::Head
                || !matches!(&choice, Choice::Fill(_, sources) if sources.iter().any(is_new))
            {
                blame |= self.attempt(hole, &choice, waiting, edits - 1)?;
            }
            self.changes.truncate(before);
        }
        Ok(blame)
    }

    /// The heads that might do at a hole. Of the constants, a play of an equation takes just one.
    fn heads(&self, waiter: Waiter) -> Vec<Label> {
        let problem = &self.old.problem;
        let wanted = problem.equations[waiter.equation].right.head(self.record[waiter.at].right);
        let mut heads = problem.heads(&self.copy.shape, waiter.hole.previous());
        heads.retain(|&head| match head {
            Label::Const(c) if self.is_equation(&waiter) => {
                head == wanted && problem.signature[c].role == Role::Constant
            }
            _ => true,
        });
        heads
    }

    fn attempt(
        &mut self,
        hole: NodeId,
        choice: &Choice,
        waiting: &[Waiter],
        edits: usize,
    ) -> Result<Blame, Ended> {
        self.meter.spend(8 + waiting.len())?;
        let (undo, positions) = (self.copy.make(hole, choice), self.record.len());
        let blame = match self.resume(waiting, hole)? {
            Ok(next) => deeper(|| self.explore(&next, edits))?,
            Err(blame) => blame,
        };
        self.copy.undo(undo);
        self.record.truncate(positions);
        Ok(blame)
    }

    /// Plays on from a hole. Returns the plays that wait now, or the heads that a failure depends on.
    fn resume(
        &mut self,
        waiting: &[Waiter],
        hole: NodeId,
    ) -> Result<Result<Vec<Waiter>, Blame>, Ended> {
        let mut next = Vec::with_capacity(waiting.len() + 2);
        for plays in waiting.chunk_by(|a, b| a.equation == b.equation) {
            let (first, mut won) = (next.len(), None);
            for &waiter in plays {
                match waiter.hole == hole {
                    true if won.is_none() => won = self.play_on(waiter, &mut next)?,
                    _ => next.push(waiter),
                }
            }
            match (won, self.is_equation(&plays[0])) {
                (Some(passed), true) => return Ok(Err(passed)),
                (Some(_), false) => next.truncate(first),
                (None, false) if next.len() == first => return Ok(Err(Blame::MAX)),
                (None, _) => {}
            }
        }
        Ok(Ok(next))
    }

    /// Follows each branch to an end or a hole, until the refuter wins one. Returns the heads of that.
    fn play_on(
        &mut self,
        waiter: Waiter,
        waiting: &mut Vec<Waiter>,
    ) -> Result<Option<Blame>, Ended> {
        let sides = &self.old.problem.equations[waiter.equation];
        let board = Board {
            term: &self.copy.shape,
            left: &sides.left,
            right: &sides.right,
            start: waiter.start,
        };
        let (mut forks, (mut at, mut branch, mut passed)) =
            (Vec::new(), (waiter.at, 0, waiter.passed));
        loop {
            self.meter.spend(1)?;
            let p = self.record[at];
            match board.step(&self.record, at, p, branch) {
                _ if self.record.len() > self.most_positions => return Err(Ended::LongPlays),
                _ if self.excused.contains(&(waiter.equation, p.right)) => {}
                Move::To(next, branches) => {
                    forks.extend((branch + 1 < branches).then_some((at, branch + 1, passed)));
                    // A lambda is there because of the head above it, and not because of its own.
                    passed |= if next.at_lambda() { 0 } else { bit(next.node) };
                    (at, branch) = (self.record.add(next), 0);
                    continue;
                }
                Move::End(Ending::Hole(hole)) => {
                    waiting.push(Waiter { at, hole, passed, ..waiter })
                }
                Move::End(Ending::Forall) => return Ok(Some(passed)),
                Move::End(Ending::Exists) => {}
            }
            let Some(fork) = forks.pop() else { return Ok(None) };
            (at, branch, passed) = fork;
        }
    }
}
