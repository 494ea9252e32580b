//! What all the plays say of a candidate: where they are lost, and which heads each passes.

use rustc_hash::FxHashSet;

use crate::base::{IdVec, Index, Limit, Meter};
use crate::game::{Ending, FinalPosition, Mismatch, Plays, Standing};
use crate::problem::{Candidate, Equation, EquationId, Problem, Relation};
use crate::term::NodeId;

/// A play of an equation that the refuter wins.
#[derive(Clone)]
pub struct Loss {
    pub equation: EquationId,
    pub mismatch: Mismatch,
    pub last: FinalPosition,
}

/// So many plays that the candidate loses, and so many that it wins.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    pub lost: usize,
    pub won: usize,
}

#[derive(Clone)]
pub struct Spectrum {
    pub losses: Vec<Loss>,
    pub standings: IdVec<EquationId, Standing>,
    /// A disequation that fails counts as one lost play, and one that holds as none.
    pub plays: Tally,
    /// The plays that pass each node.
    pub passing: IdVec<NodeId, Tally>,
    /// The plays that wait at a hole, each with that and its right term.
    pub waiting: Vec<(EquationId, NodeId, NodeId)>,
}

impl Spectrum {
    pub fn of(candidate: &Candidate, meter: &mut Meter) -> Result<Spectrum, Limit> {
        let (losses, standings, plays, waiting) = Default::default();
        let passing = IdVec::filled(Tally::default(), candidate.tree.len());
        let mut spectrum = Spectrum { losses, standings, plays, passing, waiting };
        candidate
            .problem
            .equations
            .ids()
            .try_for_each(|equation| spectrum.add(candidate, equation, meter))?;
        Ok(spectrum)
    }

    fn add(
        &mut self,
        candidate: &Candidate,
        equation: EquationId,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        let is_equation = candidate.problem.equations[equation].relation == Relation::Equal;
        let (mut plays, mut passed, mut best) =
            (Plays::recorded(candidate, equation), FxHashSet::default(), Ending::Exists);
        while let Some(ending) = plays.next(meter)? {
            meter.spend(plays.record.len())?;
            passed.extend(plays.record.iter().map(|p| p.node));
            best = best.max(ending);
            match ending {
                Ending::Hole(hole) => {
                    self.waiting.push((equation, hole, plays.record[plays.last()].right))
                }
                _ if is_equation => self.count(&passed, ending == Ending::Forall),
                _ => {}
            }
            if is_equation {
                self.losses.extend(Mismatch::of(&plays).map(|(mismatch, last)| Loss {
                    equation,
                    mismatch,
                    last,
                }));
                passed.clear();
            }
        }
        let standing = Standing::after(best, candidate.problem.equations[equation].relation);
        if !is_equation && standing == Standing::Fails {
            self.count(&passed, true);
        }
        self.standings.add(standing);
        Ok(())
    }

    fn count(&mut self, passed: &FxHashSet<NodeId>, is_lost: bool) {
        let add =
            |tally: &mut Tally| *(if is_lost { &mut tally.lost } else { &mut tally.won }) += 1;
        add(&mut self.plays);
        passed.iter().for_each(|&node| add(&mut self.passing[node]));
    }

    /// Ochiai's measure, squared: high if the lost plays pass a node and the won ones do not.
    pub fn suspicion(&self, node: NodeId) -> f64 {
        let Tally { lost, won } = self.passing[node];
        (lost * lost) as f64 / (self.plays.lost * (lost + won)).max(1) as f64
    }

    /// The share of the equations' right sides that plays get past, in percent.
    pub fn matched(&self, problem: &Problem) -> usize {
        let is_equation = |equation: &Equation| equation.relation == Relation::Equal;
        let all: usize =
            problem.equations.iter().filter(|it| is_equation(it)).map(|it| it.right.len()).sum();
        let lost = self.losses.iter().map(|loss| (loss.equation, loss.mismatch.right));
        let ends = lost.chain(self.waiting.iter().map(|&(equation, _, right)| (equation, right)));
        let beneath = |(equation, right): (EquationId, NodeId)| {
            Some(&problem.equations[equation])
                .filter(|it| is_equation(it))
                .map(|it| it.right.subtree(right).len())
        };
        100 * (all - ends.filter_map(beneath).sum::<usize>()) / all.max(1)
    }

    /// The (dis)equations of this standing.
    pub fn with(&self, standing: Standing) -> impl Iterator<Item = EquationId> {
        self.standings.ids().filter(move |&equation| self.standings[equation] == standing)
    }

    /// The heads that lost plays pass, the most suspect first. Of equals, the lower goes first.
    pub fn ranking(&self, candidate: &Candidate) -> Vec<NodeId> {
        let mut heads: Vec<_> = candidate
            .tree
            .heads()
            .filter(|&head| candidate.is_own(head) && self.passing[head].lost > 0)
            .collect();
        heads.sort_by(|&a, &b| {
            self.suspicion(b).total_cmp(&self.suspicion(a)).then(b.index().cmp(&a.index()))
        });
        heads
    }
}
