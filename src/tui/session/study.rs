//! What is known so far of the candidate as a whole.

use std::sync::Arc;

use super::message::Message;
use super::place::Place;
use crate::base::{IdVec, Limit};
use crate::diagnose::{Diagnosis, Extent};
use crate::game::{Board, Endings, Standing, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::report::Outline;
use crate::term::NodeId;
use crate::tiles::Tiles;
use crate::tui::jobs::{Jobs, Slot};

/// A failure within so many moves is diagnosed without being asked, to mark its suspects.
const SOON: u64 = 100_000;

pub struct Study {
    pub candidate: Candidate,
    pub tiles: Arc<Tiles>,
    pub outline: Outline,
    pub verdict: Option<Verdict>,
    pub diagnosis: Option<Diagnosis>,
    pub endings: Option<Result<IdVec<EquationId, Endings>, Limit>>,
}

impl Study {
    pub fn begin(candidate: &Candidate, jobs: &mut Jobs<Message>) -> Study {
        jobs.cancel(Slot::Endings);
        jobs.cancel(Slot::Diagnosis);
        let judged = candidate.clone();
        jobs.start(Slot::Verdict, "checking", move |limits| {
            Message::Judged(Verdict::of(&judged, limits))
        });
        Study {
            candidate: candidate.clone(),
            tiles: Arc::new(Tiles::of(&candidate.tree)),
            outline: Outline::of(&candidate.tree),
            verdict: None,
            diagnosis: None,
            endings: None,
        }
    }

    /// Sets the other plays going, unless they are known or on their way.
    pub fn complete(&self, jobs: &mut Jobs<Message>) {
        if self.endings.is_some() || jobs.is_running(Slot::Endings) {
            return;
        }
        let candidate = self.candidate.clone();
        jobs.start(Slot::Endings, "playing every play", move |limits| {
            let mut meter = limits.meter();
            let endings = |equation| Endings::of(Board::new(&candidate, equation), &mut meter);
            Message::Ended(candidate.problem.equations.ids().map(endings).collect())
        });
    }

    pub fn fails_soon(&self) -> bool {
        let mut outcomes = self.verdict.iter().flat_map(|verdict| verdict.outcomes.iter());
        self.standing() == Some(Standing::Fails)
            && !outcomes.any(|outcome| outcome.is_longer_than(SOON))
    }

    /// Sets the next part of the diagnosis going, unless it is known or on its way.
    pub fn diagnose(&self, jobs: &mut Jobs<Message>) {
        let (candidate, verdict) = (self.candidate.clone(), self.verdict.clone());
        match self.diagnosis.clone() {
            _ if jobs.is_running(Slot::Diagnosis) => {}
            None => jobs.start(Slot::Diagnosis, "diagnosing", move |limits| {
                let verdict = verdict.unwrap_or_else(|| Verdict::of(&candidate, limits));
                Message::Diagnosed(Box::new(Diagnosis::of(
                    &candidate,
                    verdict,
                    Extent::PastTheDifference,
                    limits,
                )))
            }),
            Some(mut known) if known.repairs.is_none() && known.verdict.failing().is_some() => {
                jobs.start(Slot::Diagnosis, "looking for repairs", move |limits| {
                    known.find_repairs(limits);
                    Message::Diagnosed(Box::new(known))
                });
            }
            Some(_) => {}
        }
    }

    pub fn is_suspect(&self, node: NodeId) -> bool {
        self.diagnosis
            .iter()
            .flat_map(|known| &known.repairs)
            .flat_map(|repairs| &repairs.suspects)
            .any(|&suspect| suspect == node)
    }

    /// The start of a (dis)equation's play that decides it, as far as that is known.
    pub fn start(&self, equation: EquationId) -> Place {
        let choices =
            self.verdict.as_ref().map(|verdict| verdict.outcomes[equation].choices().to_vec());
        Place { choices: choices.unwrap_or_default(), ..Place::start(&self.candidate, equation) }
    }

    pub fn standing(&self) -> Option<Standing> {
        self.verdict.as_ref().map(Verdict::standing)
    }

    pub fn endings(&self) -> Option<&IdVec<EquationId, Endings>> {
        self.endings.as_ref()?.as_ref().ok()
    }
}
