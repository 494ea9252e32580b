//! The library's public surface. It wraps the inner types, which stay free to change.
//!
//! As in the paper and on the command line, equations, nodes, positions, stages and branches are
//! all counted from 1.

use std::ops::ControlFlow;
use std::time::Duration;

use crate::base::Index;
use crate::diagnose::{self, Diagnosis, Extent, Gain};
use crate::game::{self, Outcome, PosId, Standing};
use crate::problem::{self, Document};
use crate::report::trace;
use crate::solve::Conclusion;
use crate::syntax::File;
use crate::term::Spelling;
use crate::tiles::{Kind, Partitioner, Tiles};
use crate::transform::{Refusal, Shrinking};
use crate::{Error, Limit, Limits, Rule, SolveOptions};

/// A matching problem, and the candidates of its file.
#[derive(Clone, Debug)]
pub struct Problem(Document);

/// A term, or a term for each unknown, that is put forward as a solution. It may have holes.
/// It displays in the file syntax.
#[derive(Clone, Debug)]
pub struct Candidate(problem::Candidate);

/// One recorded play. Any of its positions is reached in constant time.
#[derive(Clone)]
pub struct Play(game::Play);

/// The result of the game (Definition 4.8).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The candidate is a solution.
    Solves,
    /// It is not.
    #[non_exhaustive]
    Fails {
        /// The first (dis)equation that fails.
        equation: usize,
        /// The leftmost play that the refuter wins. Empty for a disequation.
        choices: Vec<usize>,
    },
    /// Nothing fails so far, but play reaches a hole.
    ReachesHole,
    /// Nothing fails so far, but a limit was reached.
    Stopped(Limit),
}

/// A position of a play.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The node of the term tree, in preorder.
    pub node: usize,
    /// The move that produced the position. The first has none.
    pub rule: Option<Rule>,
    /// The left terms of the state, in the file syntax.
    pub left: Vec<String>,
    /// The right term. A final state has none.
    pub right: Option<String>,
    /// The position whose child this one is (Definition 5.11).
    pub parent: Option<usize>,
}

/// A stage of a p-partition (Definition 8.13).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stage {
    /// The root node of the stage's tile.
    pub tile: usize,
    /// The positions of the stage.
    pub interval: std::ops::RangeInclusive<usize>,
    /// Whether the right term stays the same, and play does not end (Definition 5.4).
    pub ri: bool,
    /// The stage and the leaf from which the tile hangs.
    pub below: Option<(usize, usize)>,
}

/// How a search for solutions ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Search {
    /// A smallest solution was found, or with [`SolveOptions::any`] some solution.
    Solved,
    /// Every solution was found, and there is at least one.
    Complete,
    /// There is no solution.
    Unsolvable,
    /// The search was cut short.
    #[non_exhaustive]
    Stopped {
        /// What stopped it.
        limit: Limit,
        /// Every solution with a smaller size than this was found.
        below: usize,
    },
}

/// (Dis)equations that no term meets together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Their numbers, in order.
    pub equations: Vec<usize>,
    /// Whether without any one of them the rest are known to have a solution.
    pub is_minimal: bool,
}

/// A solution that is a few small edits away from a candidate that fails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Repair {
    /// The solution, which the game has confirmed.
    pub result: Candidate,
    /// The nodes of the failing candidate that were edited.
    pub nodes: Vec<usize>,
}

/// The normal form of a term.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NormalForm {
    /// η-long, in the file syntax.
    pub term: String,
    /// Its type, likewise.
    pub ty: String,
    /// The names that the file does not have, which were read as constants.
    pub new_names: Vec<String>,
}

impl Problem {
    /// Reads a `.hom` or TPTP THF file, which errors call `name`. A THF `include` is an error, since
    /// the library opens no file.
    pub fn load(name: &str, contents: impl AsRef<[u8]>, limits: &Limits) -> Result<Problem, Error> {
        let file = File::new(name, contents.as_ref());
        Document::load(
            &file,
            &|_, _| Err("the library does not open included files".into()),
            limits,
        )
        .map(Problem)
    }

    /// The candidates of the file, in order.
    pub fn candidates(&self) -> impl Iterator<Item = Candidate> {
        self.0.candidates.iter().cloned().map(Candidate)
    }

    /// The candidate of this name, or else the one that the text spells. `_` is a hole for each unknown.
    pub fn candidate(&self, name_or_term: &str, limits: &Limits) -> Result<Candidate, Error> {
        self.0.candidate(name_or_term, "candidate", limits).map(Candidate)
    }

    /// Normalises a term that is written with the file's names. The unknowns stay as they are.
    pub fn eval(&self, term: &str, limits: &Limits) -> Result<NormalForm, Error> {
        problem::NormalForm::of(&self.0.problem, None, (term, "term"), limits).map(NormalForm::of)
    }
}

impl Candidate {
    /// Its name in the file, if it comes from there.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// The number of its simple tiles that have leaves (Definition 7.9).
    pub fn size(&self) -> usize {
        self.0.size()
    }

    /// The result of the whole game. Moves that only repeat earlier ones are not made.
    pub fn check(&self, limits: &Limits) -> Verdict {
        Verdict::of(&game::Verdict::of(&self.0, limits))
    }

    /// Normalises a term that is written with the file's names, with this candidate for the unknowns.
    pub fn eval(&self, term: &str, limits: &Limits) -> Result<NormalForm, Error> {
        problem::NormalForm::of(&self.0.problem, Some(&self.0), (term, "term"), limits)
            .map(NormalForm::of)
    }

    /// Up to five repairs, those with the fewest edits first. There are none unless the candidate
    /// fails. The search takes at most about a second, so there may be repairs that it misses.
    pub fn repairs(&self, limits: &Limits) -> Vec<Repair> {
        let verdict = game::Verdict::of(&self.0, limits);
        let diagnosis =
            Diagnosis::with_repairs(&self.0, verdict, Extent::PastTheDifference, limits);
        let found = diagnosis.repairs.into_iter().flat_map(|repairs| repairs.found);
        let repair = |it: diagnose::Repair| Repair {
            nodes: it.changes.iter().map(|change| change.node.number()).collect(),
            result: Candidate(it.result),
        };
        found.filter(|it| it.gain == Gain::Solves).map(repair).collect()
    }

    /// Records one play. The refuter takes `choices` at her first choices, and then branch 1.
    pub fn play(&self, equation: usize, choices: &[usize], limits: &Limits) -> Result<Play, Error> {
        let equation = self.0.problem.equation(equation)?;
        let choices: Option<Vec<_>> = choices.iter().map(|branch| branch.checked_sub(1)).collect();
        let choices = choices.ok_or_else(|| Error::new("branches are counted from 1"))?;
        match self.0.problem.equations[equation].impossible_choice(&choices) {
            Some(complaint) => Err(Error::new(complaint)),
            None => Ok(Play(game::Play::whole(&self.0, equation, &choices, limits)?)),
        }
    }

    /// Makes a solution smaller by T1 and T2, and by unfolding if asked to. Gives the verdict
    /// instead if this is no solution, or if a limit is reached.
    pub fn shrink(&self, unfold: bool, limits: &Limits) -> Result<Candidate, Verdict> {
        match Shrinking::of(&self.0, unfold, limits) {
            Ok(Shrinking { stopped: Some(limit), .. }) => Err(Verdict::Stopped(limit)),
            Ok(shrinking) => Ok(Candidate(shrinking.result)),
            Err(Refusal(verdict)) => Err(Verdict::of(&verdict)),
        }
    }

    /// Fills the holes. `found` gets each solution, smallest first, and may stop the search.
    pub fn solve(
        &self,
        options: &SolveOptions,
        limits: &Limits,
        mut found: impl FnMut(Candidate) -> ControlFlow<()>,
    ) -> Search {
        match crate::solve::solve(&self.0, options, limits, &mut |solution| {
            found(Candidate(solution))
        }) {
            Conclusion::Smallest | Conclusion::Found => Search::Solved,
            Conclusion::Complete => Search::Complete,
            Conclusion::Unsolvable(_) => Search::Unsolvable,
            Conclusion::Stopped { limit, below, .. } => Search::Stopped { limit, below },
        }
    }

    /// Why [`Candidate::solve`] ends with [`Search::Unsolvable`], or `None` if the holes can be filled.
    pub fn conflict(&self, timeout: Duration, limits: &Limits) -> Result<Option<Conflict>, Limit> {
        let options = SolveOptions { any: true, timeout, ..SolveOptions::default() };
        match crate::solve::solve(&self.0, &options, limits, &mut |_| ControlFlow::Continue(())) {
            Conclusion::Unsolvable(refutation) => Ok(Some(Conflict {
                equations: refutation.conflict.iter().map(|equation| equation.number()).collect(),
                is_minimal: refutation.is_minimal,
            })),
            Conclusion::Stopped { limit, .. } => Err(limit),
            Conclusion::Smallest | Conclusion::Found | Conclusion::Complete => Ok(None),
        }
    }
}

impl NormalForm {
    fn of(form: problem::NormalForm) -> NormalForm {
        let new_names = form.new_names.iter().map(|name| name.to_string()).collect();
        NormalForm { term: form.text(Spelling::Plain), ty: form.ty(), new_names }
    }
}

impl std::fmt::Display for Candidate {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0.text())
    }
}

impl Verdict {
    fn of(verdict: &game::Verdict) -> Verdict {
        match (verdict.obstacle(), verdict.standing()) {
            (None, _) => Verdict::Solves,
            (Some(equation), Standing::Fails) => {
                let choices = Outcome::choices(&verdict.outcomes[equation])
                    .iter()
                    .map(|branch| branch + 1)
                    .collect();
                Verdict::Fails { equation: equation.number(), choices }
            }
            (Some(_), _) => verdict.limit().map_or(Verdict::ReachesHole, Verdict::Stopped),
        }
    }
}

impl Play {
    /// The number of positions.
    pub fn length(&self) -> usize {
        self.0.record.len()
    }

    /// Whether the refuter wins. `None` if play stops at a hole.
    pub fn refuter_wins(&self) -> Option<bool> {
        let last = self.0[self.0.last()];
        last.is_final().then(|| last.state() == game::State::Forall)
    }

    /// The position with this number, if the play is so long.
    pub fn position(&self, number: usize) -> Option<Position> {
        let (play, j) =
            (&self.0, (1..=self.length()).contains(&number).then(|| PosId::new(number - 1))?);
        Some(Position {
            node: play[j].node.number(),
            rule: play[j].rule(),
            left: trace::left_terms(play, j),
            right: trace::right_term(play, j),
            parent: play.parent(j).map(PosId::number),
        })
    }

    /// The p-partition.
    pub fn partition(&self, limits: &Limits) -> Result<Vec<Stage>, Limit> {
        let partition =
            Partitioner::of(&self.0, &Tiles::of(&self.0.candidate.tree), &mut limits.meter())?;
        let stage = |stage: &crate::tiles::Stage| Stage {
            tile: stage.interval.tile.number(),
            interval: stage.interval.from.number()..=stage.interval.to.number(),
            ri: stage.interval.kind == Kind::Ri,
            below: stage.below.map(|(stage, leaf)| (stage.number(), leaf.number())),
        };
        Ok(partition.stages.iter().map(stage).collect())
    }
}

impl std::fmt::Debug for Play {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Play").field("length", &self.length()).finish_non_exhaustive()
    }
}
