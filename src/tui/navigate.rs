//! Moving through a play, and from one play to another.

use std::sync::Arc;

use super::action::Way;
use super::app::{App, Mode, first_obstacle};
use super::jobs::Slot;
use super::session::{Place, Session};
use crate::base::Index;
use crate::game::{Ending, Play, PosId, Standing, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::report::{self, count, explain, text};

/// So many jumps can be returned from.
const TRAIL: usize = 1000;

impl Session {
    pub fn waits_at_hole(&self) -> bool {
        self.at == self.play().last() && matches!(self.play().ending, Some(Ending::Hole(_)))
    }
}

impl App {
    pub fn remember(&mut self) {
        if self.trail.len() == TRAIL {
            self.trail.remove(0);
        }
        self.trail.push(self.session.place());
        self.mode = Mode::Play;
    }

    pub fn jump(&mut self, at: PosId) {
        self.remember();
        self.go(at);
    }

    pub fn visit(&mut self, place: Place) {
        self.remember();
        self.show(place);
    }

    /// Opens a candidate at the start of the first equation that it fails.
    pub fn visit_candidate(&mut self, candidate: &Candidate) {
        self.visit(Place::start(candidate, first_obstacle(candidate, &self.jobs.limits)));
    }

    /// Goes to a position that the user has named, and says so if there is none.
    pub fn go_checked(&mut self, at: PosId) {
        self.go(at);
        if self.session.at != at && self.session.awaited.is_none() {
            self.refuse(format!(
                "There are only {}.",
                count(self.session.play().record.len(), "position")
            ));
        }
    }

    pub fn step(&mut self, way: Way) {
        let (play, at) = (self.session.play(), self.session.at);
        match way {
            Way::Back if at.index() == 0 => self.tell("This is the first position."),
            Way::Back => self.go(at.previous()),
            Way::Forward if self.session.waits_at_hole() => self.pick_head(),
            Way::Forward if at < play.last() || self.jobs.is_running(Slot::Recording) => {
                self.go(at.next())
            }
            Way::Forward => match (explain::ending(play), self.session.recording.stopped) {
                (Some(ending), _) => self.tell(ending),
                (None, Some(limit)) => self.refuse(format!("The play goes on, but {limit}.")),
                (None, None) => {
                    self.examine_play();
                    self.go(at.next());
                }
            },
        }
    }

    pub fn take_branch(&mut self, branch: usize) {
        let Some((index, fork)) = self.session.play().fork_from(self.session.at) else {
            return self.refuse("The refuter has no choice from here on.");
        };
        if branch >= fork.branches {
            return self.refuse(text![
                "The move from ",
                report::position(fork.at),
                " has only ",
                fork.branches,
                " branches."
            ]);
        }
        let mut place = Place { at: fork.at.next(), ..self.session.place() };
        if branch != fork.taken {
            place.choices.truncate(index);
            place.choices.push(branch);
        }
        self.visit(place);
    }

    pub fn next_stage(&mut self, way: Way) {
        let Some(partition) = self.session.partition() else { return self.explain_no_partition() };
        let (stages, at) = (&partition.stages, self.session.at);
        let stage = match way {
            Way::Forward => stages.get(stages.partition_point(|stage| stage.interval.from <= at)),
            Way::Back => {
                stages.split_at(stages.partition_point(|stage| stage.interval.from < at)).0.last()
            }
        };
        match (stage, way) {
            (Some(stage), _) => self.jump(stage.interval.from),
            (None, Way::Forward) => self.tell("This is the last stage."),
            (None, Way::Back) => self.tell("There is no earlier stage."),
        }
    }

    pub fn go_to_stage(&mut self, number: usize) {
        let Some(partition) = self.session.partition() else { return self.explain_no_partition() };
        match number.checked_sub(1).and_then(|index| partition.stages.get(index)) {
            Some(stage) => self.jump(stage.interval.from),
            None => {
                self.refuse(format!("The play has {}.", count(partition.stages.len(), "stage")))
            }
        }
    }

    fn explain_no_partition(&mut self) {
        let why = self.why_no_partition();
        self.refuse(why);
    }

    pub fn why_no_partition(&self) -> String {
        match (&self.session.stages, &self.session.recording.stopped) {
            (Some(Err(limit)), _) | (_, Some(limit)) => format!("There is no partition: {limit}."),
            _ if self.jobs.is_running(Slot::Recording) || self.jobs.is_running(Slot::Partition) => {
                "The partition is on its way.".into()
            }
            _ => "The partition has not been worked out; p does that.".into(),
        }
    }

    /// The right term only ever moves down its tree, so its changes can be found by bisection.
    pub fn next_change(&mut self, way: Way) {
        let (record, at) = (&self.session.play().record, self.session.at);
        let change = match way {
            Way::Forward => record.partition_point(|p| p.right <= record[at].right),
            Way::Back => record.partition_point(|p| p.right < record[at.previous()].right),
        };
        match (1..record.len()).contains(&change) {
            true => self.jump(PosId::new(change)),
            false if way == Way::Forward => self.tell("The right term does not change again."),
            false => self.tell("The right term has not changed before."),
        }
    }

    /// Looks, on a worker, for the nearest position that `wanted` accepts.
    pub fn find(
        &mut self,
        way: Way,
        wanted: impl Fn(&Play, PosId) -> bool + Send + 'static,
        then: impl FnOnce(&mut App, Option<PosId>) + Send + 'static,
    ) {
        let (recording, at) = (self.session.recording.clone(), self.session.at);
        let work = move |_: &_| {
            let wanted = |&j: &PosId| wanted(&recording.play, j);
            let found = match way {
                Way::Forward => at.next().up_to(recording.play.record.end()).find(wanted),
                Way::Back => PosId::new(0).up_to(at).rfind(wanted),
            };
            (found, recording)
        };
        self.jobs.start((Slot::Task, "searching"), work, |app, (found, searched)| {
            if app.session.shows(&searched.play) {
                then(app, found);
            }
        });
    }

    pub fn next_visit(&mut self, way: Way) {
        let node = self.selected;
        self.find(
            way,
            move |play, j| play[j].node == node,
            move |app, found| match found {
                Some(j) => app.jump(j),
                None => {
                    let when = if way == Way::Forward { "later" } else { "earlier" };
                    app.tell(text!["No ", when, " position is at ", report::node(node), "."]);
                }
            },
        );
    }

    /// The next visit to the selected node, or else the first.
    pub fn go_to_node(&mut self) {
        let node = self.selected;
        self.find(
            Way::Forward,
            move |play, j| play[j].node == node,
            move |app, found| match found
                .or_else(|| app.session.recording.first_visits.get(&node).copied())
            {
                Some(j) => app.jump(j),
                None => app.tell(text!["This play never comes to ", report::node(node), "."]),
            },
        );
    }

    pub fn go_to_parent(&mut self) {
        match self.session.play().parent(self.session.at) {
            Some(parent) => self.jump(parent),
            None => self.tell("The first and the final position have no parent."),
        }
    }

    pub fn go_back(&mut self) {
        match self.trail.pop() {
            Some(place) => self.show(place),
            None => self.tell("There is no jump to return from."),
        }
    }

    /// The latest place on the trail that has another candidate.
    fn before_edit(&self) -> Option<usize> {
        let tree = &self.session.candidate().tree;
        self.trail.iter().rposition(|place| !Arc::ptr_eq(&place.candidate.tree, tree))
    }

    pub fn can_undo(&self) -> bool {
        self.before_edit().is_some()
    }

    pub fn undo(&mut self) {
        match self.before_edit() {
            Some(index) => {
                self.trail.truncate(index + 1);
                self.go_back();
                if self.session.waits_at_hole() {
                    self.pick_head();
                }
            }
            None => self.tell("There is nothing to undo."),
        }
    }

    pub fn next_equation(&mut self, way: Way) {
        let (play, all) = (self.session.play(), self.document.problem.equations.len());
        match all {
            1 => self.tell("This is the only equation."),
            _ => self.visit(Place::start(
                &play.candidate,
                EquationId::new(way.turn(play.equation.index(), all)),
            )),
        }
    }

    pub fn next_candidate(&mut self, way: Way) {
        let (all, tree) = (self.candidates(), &self.session.candidate().tree);
        let index =
            all.iter().position(|candidate| Arc::ptr_eq(&candidate.tree, tree)).unwrap_or(0);
        match all.len() {
            0 | 1 => self.tell("This is the only candidate; :try TERM plays another."),
            count => self.visit_candidate(&all[way.turn(index, count)].clone()),
        }
    }

    /// Hands the verdict to `then`, after waiting for it if need be.
    pub fn with_verdict(&mut self, then: impl FnOnce(&mut App, Verdict) + Send + 'static) {
        let candidate = self.session.candidate().clone();
        match self.session.verdict.clone() {
            Some(verdict) => then(self, verdict),
            None => self.jobs.start(
                (Slot::Task, "checking"),
                move |limits| Verdict::of(&candidate, limits),
                |app, verdict| {
                    app.session.verdict = Some(verdict.clone());
                    then(app, verdict);
                },
            ),
        }
    }

    /// The end of the play that shows why the candidate does not solve: in the equation on the
    /// screen if that will do.
    pub fn obstacle(&self, verdict: &Verdict) -> Option<Place> {
        let (play, first) = (self.session.play(), verdict.obstacle()?);
        let equation = if verdict.standings[play.equation] == verdict.standing() {
            play.equation
        } else {
            first
        };
        Some(Place::end(&play.candidate, equation, verdict.outcomes[equation].choices()))
    }

    pub fn go_to_failure(&mut self) {
        self.with_verdict(|app, verdict| match (app.obstacle(&verdict), verdict.limit()) {
            (None, _) => app.tell("The candidate is a solution: nothing fails."),
            (Some(_), Some(limit)) if verdict.standing() == Standing::Undecided => {
                app.refuse(format!("There is no verdict: {limit}."))
            }
            (Some(place), _) => app.visit(place),
        });
    }
}
