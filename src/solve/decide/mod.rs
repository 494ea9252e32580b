//! Decides up to order 4, and refutes above it, by goals of which there are finitely many.
//! `docs/solver.md` has the argument.
//!
//! `root` turns the equations into questions, `ways` answers one, `goals` stores what the answers ask
//! of arguments, and `proposals` puts them together. `fixpoint` refutes by them, and `cheapest` solves.

mod cheapest;
mod fixpoint;
mod goals;
mod proof;
mod proposals;
mod root;
mod terms;
mod ways;

use std::rc::Rc;

use cheapest::{Best, Cheapest};
use fixpoint::Fixpoint;
pub use proof::{Because, Claim, ClaimId, Demand, Proof, Sketch};
pub use proposals::{Pick, Precision};
use proposals::{Proposal, Proposals};
use root::Root;
pub use terms::{Head, Slot};

use super::draft::Draft;
use super::pace::Pace;
use crate::base::Limit;
use crate::problem::{Candidate, EquationId};

/// The work of a first turn, where pieces of work take turns.
const FIRST_TURN: u64 = 20_000;
const FINEST: Precision = Precision { rows: 8, depth: 32 };

pub enum Decision {
    /// These equations have no solution together, as this precision shows.
    Refuted(Vec<EquationId>, Precision),
    Smallest(Candidate),
    /// The method does not apply, or has nothing more to try.
    Pass,
}

/// How far deciding has got.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reached {
    /// These equations have a solution together, which adds at least so much to the holes.
    pub solved: Option<(Vec<EquationId>, usize)>,
    /// The problem is not refuted with any of these.
    pub passed: Vec<Precision>,
}

/// All that is known with one precision.
struct Tables<'a> {
    proposals: Proposals<'a>,
    fixpoint: Fixpoint,
    cheapest: Cheapest,
    spent: u64,
    held: usize,
}

impl<'a> Tables<'a> {
    fn new(start: &'a Candidate, precision: Precision) -> Result<Self, Limit> {
        let (proposals, (fixpoint, cheapest)) =
            (Proposals::new(Root::new(start)?, precision), Default::default());
        Ok(Tables { proposals, fixpoint, cheapest, spent: 0, held: 0 })
    }

    fn ask(&mut self, equations: &[EquationId], pace: &mut Pace) -> Result<Rc<Proposal>, Limit> {
        let start = self.proposals.start(equations, pace)?;
        self.fixpoint.restart(start.clone());
        Ok(start)
    }

    fn refuted(&self) -> Decision {
        Decision::Refuted(self.fixpoint.conflict(&self.proposals), self.proposals.precision)
    }
}

/// It keeps its tables until it is dropped, since freeing them may take a while.
pub struct Decider<'a> {
    start: &'a Candidate,
    equations: &'a [EquationId],
    tables: Vec<Tables<'a>>,
}

impl<'a> Decider<'a> {
    pub fn new(start: &'a Candidate, equations: &'a [EquationId]) -> Self {
        Decider { start, equations, tables: Vec::new() }
    }

    /// Solves a few equations, and adds one that the solution fails, until it fails none or they
    /// have none. `report` learns of each set that is solved, and of the size that it takes.
    pub fn exactly(
        &mut self,
        pace: &mut Pace,
        report: impl Fn(&[EquationId], usize),
    ) -> Result<Decision, Limit> {
        let order = self.start.problem.order();
        if order > 4 {
            return Ok(Decision::Pass);
        }
        let tables = self.tables.push_mut(Tables::new(self.start, Precision::EXACT)?);
        let (mut some, mut size) = (Vec::new(), 0);
        loop {
            let mut best = Best::of(tables.ask(&some, pace)?, size);
            // Refuting is slow where there is a solution, and finding is endless where there is none.
            let mut turn = FIRST_TURN;
            while best.item.is_none() {
                if tables.fixpoint.run(&mut tables.proposals, pace.work() + turn, pace)?
                    == Some(false)
                {
                    return Ok(tables.refuted());
                }
                tables.cheapest.run(&mut best, &mut tables.proposals, pace.work() + turn, pace)?;
                turn = turn.saturating_mul(2);
            }
            size = best.size;

            let mut draft = Draft::new(self.start, pace);
            best.item.iter().try_for_each(|item| {
                tables.cheapest.build(item, &mut tables.proposals, &mut draft)
            })?;
            let term = draft.candidate();
            let Err(failing) = Draft::new(&term, pace).begin(self.equations)? else {
                return Ok(Decision::Smallest(term));
            };
            report(&some, size);
            let (left, _) = tables.proposals.root.sides(failing, &mut tables.proposals.terms)?;
            match some.binary_search(&failing) {
                _ if !tables.proposals.root.is_plain(left, &tables.proposals.terms) => {
                    return Ok(Decision::Pass);
                }
                Err(at) => some.insert(at, failing),
                Ok(_) => unreachable!("a term that meets the goal of an equation solves it"),
            }
        }
    }

    /// Tries ever finer precisions. More rows and more depth take turns, since either may be what
    /// refutes, and either may take very long. `report` learns of each that does not refute.
    pub fn roughly(
        &mut self,
        pace: &mut Pace,
        report: impl Fn(Precision),
    ) -> Result<Decision, Limit> {
        let (mut passed, mut next) = (Vec::new(), vec![Precision { rows: 2, depth: 0 }]);
        let running = &mut self.tables;
        loop {
            for precision in next.drain(..) {
                let mut tables = Tables::new(self.start, precision)?;
                match tables.ask(self.equations, pace) {
                    Ok(_) => running.push(tables),
                    Err(Limit::Memory) => {}
                    Err(limit) => return Err(limit),
                }
            }
            let Some(index) = (0..running.len()).min_by_key(|&index| running[index].spent) else {
                return Ok(Decision::Pass);
            };
            pace.set_aside(
                running.iter().map(|tables| tables.held).sum::<usize>() - running[index].held,
            );
            let (tables, before) = (&mut running[index], pace.work());
            let is_met = tables.fixpoint.run(
                &mut tables.proposals,
                before + FIRST_TURN.max(before / 64),
                pace,
            );
            (tables.spent, tables.held) = (tables.spent + pace.work() - before, pace.held());
            match is_met {
                Ok(None) => {}
                Ok(Some(false)) => return Ok(tables.refuted()),
                Ok(Some(true)) => {
                    let precision = *passed.push_mut(running.remove(index).proposals.precision);
                    report(precision);
                    next.extend(finer(precision, &passed));
                }
                Err(Limit::Memory) => drop(running.remove(index)),
                Err(limit) => return Err(limit),
            }
        }
    }

    /// The argument, if this precision refutes the equations.
    pub fn proof(&mut self, precision: Precision, pace: &mut Pace) -> Result<Option<Proof>, Limit> {
        let tables = self.tables.push_mut(Tables::new(self.start, precision)?);
        let start = tables.ask(self.equations, pace)?;
        let is_refuted = tables.fixpoint.run(&mut tables.proposals, u64::MAX, pace)? == Some(false);
        is_refuted
            .then(|| proof::of(&start, &tables.fixpoint, &mut tables.proposals, pace))
            .transpose()
    }
}

/// The precisions one step finer than this, once all that are one step coarser than they have passed.
/// Many rows are of little use without some depth.
fn finer(
    Precision { rows, depth }: Precision,
    passed: &[Precision],
) -> impl Iterator<Item = Precision> {
    let is_tried = |&Precision { rows, depth }: &Precision| {
        (2..=FINEST.rows.min(depth as usize + 2)).contains(&rows) && depth <= FINEST.depth
    };
    let is_due = move |&next: &Precision| {
        let shallower = next.depth.checked_sub(1).map(|depth| Precision { depth, ..next });
        let mut coarser = shallower
            .into_iter()
            .chain([Precision { rows: next.rows - 1, ..next }])
            .filter(is_tried);
        is_tried(&next) && coarser.all(|other| passed.contains(&other))
    };
    [Precision { rows, depth: depth + 1 }, Precision { rows: rows + 1, depth }]
        .into_iter()
        .filter(is_due)
}

#[cfg(test)]
mod tests;
