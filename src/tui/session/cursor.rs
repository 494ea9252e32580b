//! The current play, what is known of it so far, and the position in it.

use std::sync::{Arc, OnceLock};

use super::event::refusal;
use super::message::Message;
use super::place::Place;
use super::recording::{Recording, Stages};
use crate::base::{Index, Limit};
use crate::game::{Ending, Fork, Length, Play, PosId, Position};
use crate::report::{self, Line, Outline, text};
use crate::tiles::{Partition, Repeat, StageId, Tiles};
use crate::tui::jobs::{Jobs, Slot};

/// So much of a play is recorded before the screen is drawn. A worker records the rest.
const AT_ONCE: usize = 1 << 12;
/// A longer play is partitioned only on request, since that doubles its memory.
const PARTITIONED: usize = 20_000_000;

pub struct Cursor {
    pub recording: Arc<Recording>,
    pub at: PosId,
    /// The position to go to once it is recorded.
    pub awaited: Option<PosId>,
    pub stages: Option<Result<Stages, Limit>>,
    tiles: Arc<Tiles>,
    /// The repeat that `:twin` last went back through, seen from its earlier side.
    crossed: Option<Repeat>,
    left_outline: OnceLock<Outline>,
}

impl Cursor {
    /// At the first position of a place's play.
    pub fn begin(place: &Place, tiles: &Arc<Tiles>, jobs: &mut Jobs<Message>) -> Cursor {
        jobs.cancel(Slot::Partition);
        jobs.cancel(Slot::Recording);
        let play = Play::start(&place.candidate, place.equation, &place.choices);
        let recording = Arc::new(Recording::of(play, AT_ONCE, &jobs.limits));
        let cursor = Cursor {
            recording,
            at: PosId::new(0),
            awaited: None,
            stages: None,
            tiles: tiles.clone(),
            crossed: None,
            left_outline: OnceLock::new(),
        };
        cursor.complete(jobs);
        cursor
    }

    /// Sets the rest of the recording going, or else the partition, unless it is known or on its way.
    pub fn complete(&self, jobs: &mut Jobs<Message>) {
        let (recording, tiles) = (self.recording.clone(), self.tiles.clone());
        if self.stages.is_some() || Cursor::is_at_work(jobs) {
        } else if recording.play.ending.is_some() {
            jobs.start(Slot::Partition, "partitioning", move |limits| {
                Message::Partitioned(Stages::of(&recording.play, &tiles, limits))
            });
        } else if recording.out_of_reach.is_none() {
            self.record(PosId::new(0), jobs);
        }
    }

    fn record(&self, wanted: PosId, jobs: &mut Jobs<Message>) {
        let recording = self.recording.clone();
        if recording.stopped.is_none() && !Cursor::is_at_work(jobs) {
            jobs.start(Slot::Recording, "recording", move |limits| {
                Message::Recorded(recording.further(wanted, limits))
            });
        }
    }

    /// Says so if the end of the play is out of reach.
    pub fn reach(&self) -> Option<Line> {
        let end = match self.recording.out_of_reach? {
            Length::Exactly(length) => format!(", at {},", report::check::final_position(length)),
            Length::AtLeast(_) => String::new(),
        };
        Some(text!["The end of this play", end, " is out of reach."])
    }

    fn is_at_work(jobs: &Jobs<Message>) -> bool {
        jobs.is_running(Slot::Recording) || jobs.is_running(Slot::Partition)
    }

    pub fn extend(&mut self, recording: Recording, jobs: &mut Jobs<Message>) {
        self.recording = Arc::new(recording);
        if self.play().record.len() <= PARTITIONED {
            self.complete(jobs);
        }
    }

    /// Goes to a position, or as near as is recorded.
    pub fn go(&mut self, at: PosId, jobs: &mut Jobs<Message>) {
        let (last, most) = (self.play().last(), jobs.limits.max_positions as usize);
        if self.recording.out_of_reach.is_some() && last < at && at.index() < most {
            self.record(at, jobs);
        }
        self.awaited = (at > last && jobs.is_running(Slot::Recording)).then_some(at);
        self.at = at.min(last);
    }

    pub fn play(&self) -> &Play {
        &self.recording.play
    }

    pub fn left_outline(&self) -> &Outline {
        self.left_outline.get_or_init(|| Outline::of(&self.play().sides().left))
    }

    pub fn position(&self) -> Position {
        self.play()[self.at]
    }

    pub fn place(&self) -> Place {
        let (play, at) = (self.play(), self.awaited.unwrap_or(self.at));
        Place { choices: play.choices(), at, ..Place::start(&play.candidate, play.equation) }
    }

    /// How play ends, if it ends here.
    pub fn ending(&self) -> Option<Ending> {
        self.play().ending.filter(|_| self.at == self.play().last())
    }

    pub fn waits_at_hole(&self) -> bool {
        matches!(self.ending(), Some(Ending::Hole(_)))
    }

    /// The choice that the refuter makes in the next move.
    pub fn fork(&self) -> Option<Fork> {
        self.play().fork_from(self.at).map(|(_, fork)| fork).filter(|fork| fork.at == self.at)
    }

    /// The place just after the next fork, on this branch.
    pub fn branch(&self, branch: usize) -> Result<Place, Line> {
        let (index, fork) = self.play().fork_from(self.at).ok_or_else(|| {
            refusal(self.recording.not_found("The refuter has no choice from here on."))
        })?;
        if branch >= fork.branches {
            let from = report::position(fork.at);
            return Err(refusal(text![
                "The move from ",
                from,
                " has only ",
                fork.branches,
                " branches."
            ]));
        }
        let mut place = Place { at: fork.at.next(), ..self.place() };
        if branch != fork.taken {
            place.choices.truncate(index);
            place.choices.push(branch);
        }
        Ok(place)
    }

    pub fn partition(&self) -> Option<&Partition> {
        Some(&self.stages.as_ref()?.as_ref().ok()?.partition)
    }

    pub fn stage(&self) -> Option<StageId> {
        self.partition()?.stage_at(self.at)
    }

    /// The twin of this position: back where the last crossing came from, or else what it repeats, or
    /// else the first position that repeats it.
    pub fn cross(&mut self) -> Result<PosId, Line> {
        let (at, crossed) = (self.at, self.crossed.take());
        if let Some(twin) = crossed.and_then(|repeat| repeat.twin(at)) {
            return Ok(twin);
        }
        let partition = self.partition().ok_or_else(|| refusal("There is no partition yet."))?;
        let later = || {
            partition
                .stages
                .iter()
                .flat_map(|stage| &stage.repeats)
                .find_map(|repeat| repeat.reversed().twin(at))
        };
        let repeat = partition.repeat_at(at);
        let twin = repeat
            .and_then(|repeat| repeat.twin(at))
            .or_else(later)
            .ok_or("This position neither repeats another nor is repeated.")?;
        self.crossed = repeat.map(Repeat::reversed);
        Ok(twin)
    }

    pub fn why_no_partition(&self, jobs: &Jobs<Message>) -> String {
        match (&self.stages, &self.recording.stopped) {
            (Some(Err(limit)), _) | (_, Some(limit)) => format!("There is no partition: {limit}."),
            _ if self.recording.out_of_reach.is_some() => {
                "There is no partition: the play is too long to record.".into()
            }
            _ if Cursor::is_at_work(jobs) => "The partition is on its way.".into(),
            _ => "The partition has not been worked out; p does that.".into(),
        }
    }
}
