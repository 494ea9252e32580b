//! The play on the screen, and what is known about it so far.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::app::App;
use super::jobs::Slot;
use crate::base::{IdVec, Index, Limit, Limits};
use crate::game::{Board, Endings, Play, PosId, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::report::Outline;
use crate::term::NodeId;
use crate::tiles::{Partition, StageId, Tiles};

/// So much of a play is recorded before the screen is drawn. A worker records the rest.
const AT_ONCE: usize = 1 << 12;
/// A longer play is partitioned only on request, since that doubles its memory.
const PARTITIONED: usize = 20_000_000;

/// All that `:share` and the way back from a jump need.
#[derive(Clone)]
pub struct Place {
    pub candidate: Candidate,
    pub equation: EquationId,
    pub choices: Vec<usize>,
    pub at: PosId,
}

impl Place {
    pub const END: usize = u32::MAX as usize;

    pub fn start(candidate: &Candidate, equation: EquationId) -> Place {
        Place { candidate: candidate.clone(), equation, choices: Vec::new(), at: PosId::new(0) }
    }

    pub fn end(candidate: &Candidate, equation: EquationId, choices: &[usize]) -> Place {
        Place {
            choices: choices.to_vec(),
            at: PosId::new(Place::END),
            ..Place::start(candidate, equation)
        }
    }
}

pub struct Recording {
    pub play: Play,
    pub first_visits: FxHashMap<NodeId, PosId>,
    /// The limit that the play ran into.
    pub stopped: Option<Limit>,
}

impl Recording {
    fn of(mut play: Play, length: usize, limits: &Limits) -> Recording {
        let stopped = play.extend(length, limits).err();
        let mut first_visits = FxHashMap::default();
        if stopped != Some(Limit::Cancelled) {
            for (j, p) in play.record.entries() {
                first_visits.entry(p.node).or_insert(j);
            }
        }
        Recording { play, first_visits, stopped }
    }
}

pub struct Stages {
    pub partition: Partition,
    /// The stages that each tile has, in order.
    pub of_tile: FxHashMap<NodeId, Vec<StageId>>,
}

pub struct Session {
    pub recording: Arc<Recording>,
    pub at: PosId,
    /// The position to go to once it is recorded.
    pub awaited: Option<PosId>,
    pub stages: Option<Result<Stages, Limit>>,
    pub tiles: Arc<Tiles>,
    pub outline: Outline,
    pub verdict: Option<Verdict>,
    pub endings: Option<Result<IdVec<EquationId, Endings>, Limit>>,
}

impl Session {
    /// At the first position, with nothing worked out yet.
    pub fn new(place: &Place, limits: &Limits) -> Session {
        let (tree, play) =
            (&place.candidate.tree, Play::start(&place.candidate, place.equation, &place.choices));
        Session {
            recording: Arc::new(Recording::of(play, AT_ONCE, limits)),
            at: PosId::new(0),
            awaited: None,
            stages: None,
            tiles: Arc::new(Tiles::of(tree)),
            outline: Outline::of(tree),
            verdict: None,
            endings: None,
        }
    }

    pub fn play(&self) -> &Play {
        &self.recording.play
    }

    pub fn candidate(&self) -> &Candidate {
        &self.play().candidate
    }

    pub fn place(&self) -> Place {
        let (play, at) = (self.play(), self.awaited.unwrap_or(self.at));
        Place {
            candidate: play.candidate.clone(),
            equation: play.equation,
            choices: play.choices(),
            at,
        }
    }

    /// Whether `play`, of the same candidate, is the one on the screen or a first part of it.
    pub fn shows(&self, play: &Play) -> bool {
        self.play().equation == play.equation
            && self.play().forks.starts_with(&play.forks)
            && self.play().last() >= play.last()
    }

    pub fn partition(&self) -> Option<&Partition> {
        Some(&self.stages.as_ref()?.as_ref().ok()?.partition)
    }

    pub fn stage(&self) -> Option<StageId> {
        self.partition()?.stage_at(self.at)
    }

    pub fn endings(&self) -> Option<&IdVec<EquationId, Endings>> {
        self.endings.as_ref()?.as_ref().ok()
    }
}

impl App {
    /// Shows a place, keeping all that is known of the same candidate or the same play.
    pub fn show(&mut self, place: Place) {
        let play = self.session.play();
        let same_candidate = Arc::ptr_eq(&play.candidate.tree, &place.candidate.tree);
        let padded = |choices: &[usize]| {
            choices.len() - choices.iter().rev().take_while(|&&d| d == 0).count()
        };
        let (old, new) = (play.choices(), &place.choices);
        if !same_candidate
            || play.equation != place.equation
            || old[..padded(&old)] != new[..padded(new)]
        {
            let limits = &self.jobs.limits;
            let old = if same_candidate {
                let play = Play::start(&place.candidate, place.equation, &place.choices);
                std::mem::replace(
                    &mut self.session.recording,
                    Arc::new(Recording::of(play, AT_ONCE, limits)),
                )
            } else {
                let old = std::mem::replace(&mut self.session, Session::new(&place, limits));
                self.examine_candidate();
                old.recording
            };
            if old.play.record.len() > 1 << 16 {
                self.jobs.discard(old);
            }
            self.examine_play();
        }
        self.go(place.at);
    }

    /// Goes to a position, or as near as is recorded.
    pub fn go(&mut self, at: PosId) {
        let last = self.session.play().last();
        self.session.awaited = (at > last && self.jobs.is_running(Slot::Recording)).then_some(at);
        self.session.at = at.min(last);
        self.selected = self.session.play()[self.session.at].node;
        self.tables = Default::default();
    }

    pub fn examine_candidate(&mut self) {
        let candidate = self.session.candidate().clone();
        self.breakpoints.retain(|breakpoint| breakpoint.outlives_candidate());
        if candidate.name.is_none() {
            self.scratch = Some(candidate.clone());
        }
        self.jobs.cancel(Slot::Endings);
        self.jobs.cancel(Slot::Task);
        self.jobs.start(
            (Slot::Verdict, "checking"),
            move |limits| Verdict::of(&candidate, limits),
            |app, verdict| {
                app.session.verdict = Some(verdict);
                app.find_endings();
            },
        );
    }

    pub fn find_endings(&mut self) {
        let candidate = self.session.candidate().clone();
        let work = move |limits: &Limits| {
            let mut meter = limits.meter();
            candidate
                .problem
                .equations
                .ids()
                .map(|e| Endings::of(Board::new(&candidate, e), &mut meter))
                .collect()
        };
        self.jobs.start((Slot::Endings, "playing every play"), work, |app, endings| {
            app.session.endings = Some(endings)
        });
    }

    pub fn examine_play(&mut self) {
        self.session.stages = None;
        self.jobs.cancel(Slot::Partition);
        self.jobs.cancel(Slot::Recording);
        if self.session.play().ending.is_some() {
            return self.find_stages();
        }
        let play = self.session.play().clone();
        self.jobs.start(
            (Slot::Recording, "recording"),
            |limits| Recording::of(play, usize::MAX, limits),
            |app, recording| {
                let partitioned = recording.play.record.len() <= PARTITIONED;
                app.session.recording = Arc::new(recording);
                if let Some(at) = app.session.awaited {
                    app.go(at);
                }
                match app.session.recording.stopped {
                    Some(limit) => app.tell(format!("Only part of the play is here: {limit}.")),
                    None if partitioned => app.find_stages(),
                    None => {}
                }
            },
        );
    }

    pub fn find_stages(&mut self) {
        let (recording, tiles) = (self.session.recording.clone(), self.session.tiles.clone());
        let work = move |limits: &Limits| {
            let partition = Partition::of(&recording.play, &tiles, limits)?;
            let mut of_tile: FxHashMap<NodeId, Vec<StageId>> = FxHashMap::default();
            partition
                .stages
                .entries()
                .for_each(|(k, stage)| of_tile.entry(stage.interval.tile).or_default().push(k));
            Ok(Stages { partition, of_tile })
        };
        self.jobs.start((Slot::Partition, "partitioning"), work, |app, stages| {
            app.session.stages = Some(stages);
            app.select_current_stage();
        });
    }
}
