//! Where a jump within the current play leads.

use super::cursor::Cursor;
use super::event::refusal;
use super::message::Message;
use super::place::Place;
use crate::base::Index;
use crate::game::{Play, PosId};
use crate::report::{Line, count};
use crate::tiles::StageId;
use crate::tui::jobs::Jobs;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Forward,
    Back,
}

impl Way {
    /// The neighbour of `index` among `count` things in a ring.
    pub fn turn(self, index: usize, count: usize) -> usize {
        (index + if self == Way::Forward { 1 } else { count - 1 }) % count
    }

    pub fn times(self, rows: usize) -> isize {
        rows as isize * if self == Way::Forward { 1 } else { -1 }
    }

    /// The nearest position this way from `at` that is `wanted`.
    pub fn find(self, play: &Play, at: PosId, wanted: impl Fn(PosId) -> bool) -> Option<PosId> {
        match self {
            Way::Forward => at.next().up_to(play.record.end()).find(|&j| wanted(j)),
            Way::Back => PosId::new(0).up_to(at).rfind(|&j| wanted(j)),
        }
    }

    pub fn end(self) -> PosId {
        PosId::new(if self == Way::Forward { Place::END } else { 0 })
    }
}

/// Which play on a tile (Definition 6.9) is run to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// The first on the tile that play is at, or is about to enter from a lambda.
    Over,
    /// The next to end of those that began before this position.
    Out,
}

impl Reach {
    /// A play on a tile ends at a leaf, and began at that position's parent.
    pub fn target(self, play: &Play, at: PosId) -> Result<PosId, Line> {
        let entry = match play[at].at_lambda() {
            true => at.next(),
            false => {
                PosId::new(0).up_to(at).rfind(|&j| play[j].at_lambda()).unwrap_or_default().next()
            }
        };
        // Play may stay at the tile for some moves by C3 before it leaves.
        let left = entry
            .up_to(play.record.end())
            .find(|&j| play[j].at_lambda())
            .unwrap_or(play.record.end());
        let begun = if self == Reach::Over { entry..left } else { PosId::new(0)..entry };
        let ends =
            |j| play[j].at_lambda() && play.parent(j).is_some_and(|parent| begun.contains(&parent));
        Way::Forward.find(play, at, ends).ok_or_else(|| match (self, play.ending) {
            (_, None) => "That end is not in the part of the play that is recorded.".into(),
            (Reach::Over, _) => {
                "This visit to the tile is never answered at one of its leaves.".into()
            }
            (Reach::Out, _) => "No earlier visit to a tile is answered from here on.".into(),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    To(PosId),
    /// So many positions on, or as far as there are any.
    By(isize),
    End(Way),
    ToStage(StageId),
    /// To the start of the next or the previous stage.
    Stage(Way),
    /// To the next or the previous change of the right term.
    Change(Way),
    Parent,
}

impl Motion {
    /// The position that it leads to, or why there is none.
    pub fn target(self, cursor: &Cursor, jobs: &Jobs<Message>) -> Result<PosId, Line> {
        let (play, at) = (cursor.play(), cursor.at);
        let stages = || {
            let partition =
                cursor.partition().ok_or_else(|| refusal(cursor.why_no_partition(jobs)));
            partition.map(|partition| &partition.stages)
        };
        match self {
            Motion::To(at) => Ok(at),
            Motion::By(by) => Ok(PosId::new(at.index().saturating_add_signed(by).min(Place::END))),
            Motion::End(way) => Ok(way.end()),
            Motion::ToStage(k) => match stages()?.get(k.index()) {
                Some(stage) => Ok(stage.interval.from),
                None => Err(refusal(format!("The play has {}.", count(stages()?.len(), "stage")))),
            },
            Motion::Stage(Way::Forward) => {
                let next =
                    stages()?.get(stages()?.partition_point(|stage| stage.interval.from <= at));
                Ok(next.ok_or("This is the last stage.")?.interval.from)
            }
            Motion::Stage(Way::Back) => {
                let earlier = stages()?
                    .split_at(stages()?.partition_point(|stage| stage.interval.from < at))
                    .0;
                Ok(earlier.last().ok_or("There is no earlier stage.")?.interval.from)
            }
            // The right term only ever moves down its tree, so its changes can be found by bisection.
            Motion::Change(way) => {
                let (change, none) = match way {
                    Way::Forward => (
                        play.record.partition_point(|p| p.right <= play[at].right),
                        cursor.recording.not_found("The right term does not change again."),
                    ),
                    Way::Back => (
                        play.record.partition_point(|p| p.right < play[at.previous()].right),
                        "The right term has not changed before.".into(),
                    ),
                };
                (1..play.record.len()).contains(&change).then(|| PosId::new(change)).ok_or(none)
            }
            Motion::Parent => {
                Ok(play.parent(at).ok_or("The first and the final position have no parent.")?)
            }
        }
    }
}
