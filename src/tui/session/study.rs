//! What is known so far of the candidate as a whole.

use std::sync::Arc;

use super::message::Message;
use crate::base::{IdVec, Limit};
use crate::game::{Board, Endings, Standing, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::report::Outline;
use crate::tiles::Tiles;
use crate::tui::jobs::{Jobs, Slot};

pub struct Study {
    pub candidate: Candidate,
    pub tiles: Arc<Tiles>,
    pub outline: Outline,
    pub verdict: Option<Verdict>,
    pub endings: Option<Result<IdVec<EquationId, Endings>, Limit>>,
}

impl Study {
    pub fn begin(candidate: &Candidate, jobs: &mut Jobs<Message>) -> Study {
        jobs.cancel(Slot::Endings);
        let judged = candidate.clone();
        jobs.start(Slot::Verdict, "checking", move |limits| {
            Message::Judged(Verdict::of(&judged, limits))
        });
        Study {
            candidate: candidate.clone(),
            tiles: Arc::new(Tiles::of(&candidate.tree)),
            outline: Outline::of(&candidate.tree),
            verdict: None,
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

    pub fn standing(&self) -> Option<Standing> {
        self.verdict.as_ref().map(Verdict::standing)
    }

    pub fn endings(&self) -> Option<&IdVec<EquationId, Endings>> {
        self.endings.as_ref()?.as_ref().ok()
    }
}
