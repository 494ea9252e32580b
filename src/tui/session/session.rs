//! The session itself: it keeps its parts in step as commands and messages come.

use std::sync::Arc;

use super::breakpoints::Breakpoints;
use super::command::Command;
use super::cursor::Cursor;
use super::event::{Event, Scope, refusal};
use super::message::Message;
use super::motion::{Motion, Way};
use super::place::Place;
use super::recording::Recording;
use super::study::Study;
use super::trail::Trail;
use super::workspace::{FileState, Loaded, Workspace};
use crate::base::{Index, Limits};
use crate::files::Origin;
use crate::game::{self, Play, PosId, Standing, Verdict};
use crate::problem::{Candidate, Document, EquationId};
use crate::report::{self, Line, count, explain, text};
use crate::samples::SAMPLES;
use crate::term::NodeId;
use crate::tui::jobs::{Jobs, Slot};

/// Where the debugger opens.
pub struct Start {
    /// Without one, the document is the first sample, and the samples are offered.
    pub origin: Option<Origin>,
    pub document: Document,
    pub candidate: Option<Candidate>,
    pub equation: Option<EquationId>,
    pub choices: Vec<usize>,
    pub at: usize,
}

impl Start {
    /// At the start of the file's first candidate.
    pub fn of(origin: Origin, document: Document) -> Start {
        Start {
            origin: Some(origin),
            document,
            candidate: None,
            equation: None,
            choices: Vec::new(),
            at: 1,
        }
    }
}

/// Others get it only to read.
pub struct Session {
    pub file: Workspace,
    pub study: Study,
    pub cursor: Cursor,
    pub trail: Trail,
    pub breakpoints: Breakpoints,
    pub jobs: Jobs<Message>,
    events: Vec<Event>,
}

/// An error is a notice that says why nothing happened.
type Outcome = Result<(), Line>;

impl Session {
    pub fn new(start: Start, limits: &Limits) -> Session {
        let Start { origin, document, candidate, equation, choices, at } = start;
        let given = candidate.or_else(|| document.candidates.first().cloned());
        let candidate = given.clone().unwrap_or_else(|| Candidate::blank(&document.problem));
        let opening = Place::opening(&candidate, equation, limits);
        let equation = opening.equation;
        let impossible = document.problem.equations[equation].impossible_choice(&choices);
        let (picks, place) = (
            choices.len(),
            if choices.is_empty() { opening } else { Place { choices, ..opening } },
        );

        let mut jobs = Jobs::new(limits);
        let mut file = Workspace::new(origin.unwrap_or(Origin::Sample(&SAMPLES[0])), document);
        file.scratch = Some(candidate.clone()).filter(|candidate| candidate.name.is_none());
        let study = Study::begin(&candidate, &mut jobs);
        let cursor = Cursor::begin(&place, &study.tiles, &mut jobs);
        let (trail, breakpoints) = Default::default();
        let events = vec![Event::Replaced(Scope::Candidate), Event::Watch];
        let mut session = Session { file, study, cursor, trail, breakpoints, jobs, events };

        let missing = session.go_exactly(PosId::new((at - 1).min(Place::END))).err();
        session.events.extend(given.is_none().then_some(Event::Hole));
        let blank = given
            .is_none()
            .then(|| "The file has no candidate, so this one starts as a hole.".into());
        let surplus = session.play().surplus_choices(picks).map(refusal);
        let impossible =
            impossible.map(|why| refusal(format!("--choices: {why}, so its last is taken.")));
        session.events.extend(
            impossible
                .or(surplus)
                .or(session.file.first_warning())
                .or(blank)
                .or(missing)
                .map(Event::Notice),
        );
        session
    }

    pub fn play(&self) -> &Play {
        self.cursor.play()
    }

    pub fn candidate(&self) -> &Candidate {
        &self.study.candidate
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// Cancels all the work in hand, and returns whether there was any.
    pub fn interrupt(&mut self) -> bool {
        self.cursor.awaited = None;
        self.jobs.cancel_all()
    }

    pub fn run(&mut self, command: Command) {
        let refused = self.attempt(command).err();
        self.events.extend(refused.map(Event::Notice));
    }

    fn attempt(&mut self, command: Command) -> Outcome {
        let at = self.cursor.at;
        match command {
            Command::Step(way) => self.step(way)?,
            Command::Slide(by) => {
                self.go(PosId::new(at.index().saturating_add_signed(by)).min(self.play().last()))
            }
            Command::Jump(motion) => {
                let target = motion.target(&self.cursor, &self.jobs)?;
                self.trail.leave(self.cursor.place());
                self.go_exactly(target).or_else(|why| {
                    if matches!(motion, Motion::End(_) | Motion::By(_)) { Ok(()) } else { Err(why) }
                })?;
            }
            Command::Visit(node, way) => {
                self.search(move |recording @ Recording { play, .. }| {
                    let none =
                        |when| text!["No ", when, " position is at ", report::node(node), "."];
                    way.find(play, at, |j| play[j].node == node).ok_or_else(|| match way {
                        Way::Forward => recording.not_found(none("later")),
                        Way::Back => none("earlier"),
                    })
                })
            }
            Command::Seek(node) => self.seek(node),
            Command::Leave(reach) => {
                self.search(move |recording| reach.target(&recording.play, at))
            }
            Command::Continue(way) => self.continue_to_breakpoint(way),
            Command::Branch(branch) => self.jump(self.cursor.branch(branch)?),
            Command::Aim(way) => {
                let fork = self.cursor.fork().ok_or("The refuter has no choice here.")?;
                self.show(Place { at, ..self.cursor.branch(way.turn(fork.taken, fork.branches))? });
            }
            Command::Twin => {
                let at = self.cursor.cross()?;
                self.jump(Place { at, ..self.cursor.place() });
            }
            Command::Equation(way) => match self.file.document.problem.equations.len() {
                1 => self.tell("This is the only equation."),
                all => {
                    let next = EquationId::new(way.turn(self.play().equation.index(), all));
                    self.jump(self.study.start(next));
                }
            },
            Command::Candidate(way) => self.next_candidate(way),
            Command::Show(place) => self.jump(place),
            Command::Failure => match (self.study.verdict.clone(), self.candidate().clone()) {
                (Some(verdict), _) => self.go_to_failure(verdict),
                (None, candidate) => self.jobs.start(Slot::Task, "checking", move |limits| {
                    Message::Failure(Verdict::of(&candidate, limits))
                }),
            },
            Command::Return => {
                let place = self.trail.back().ok_or("There is no jump to return from.")?;
                self.show(place);
            }
            Command::Undo => {
                let place =
                    self.trail.undo(&self.cursor.place()).ok_or("There is nothing to undo.")?;
                self.show(place);
                self.events.extend(self.cursor.waits_at_hole().then_some(Event::Hole));
            }
            Command::Redo => {
                let place =
                    self.trail.redo(self.cursor.place()).ok_or("There is nothing to redo.")?;
                self.show(place);
            }
            Command::Diagnose => self.study.diagnose(&mut self.jobs),
            Command::Toggle(breakpoint) => {
                self.breakpoints.toggle(breakpoint);
                self.tell(self.breakpoints.text());
            }
            Command::ClearBreakpoints => {
                self.breakpoints = Breakpoints::default();
                self.tell(self.breakpoints.text());
            }
            Command::Complete => {
                self.cursor.complete(&mut self.jobs);
                self.study.complete(&mut self.jobs);
            }

            Command::Try(text) => {
                let document = self.file.document.clone();
                self.jobs.start(Slot::Task, "reading", move |limits| {
                    Message::Read(document.candidate(&text, ":try", limits))
                });
            }
            Command::Write(name) => self.write(name),
            Command::Export(what, path) => {
                let (recording, tiles) = (self.cursor.recording.clone(), self.study.tiles.clone());
                self.jobs.start(Slot::Export, "writing", move |limits| {
                    let written = what.write(path, (&recording.play, at, &tiles), limits);
                    Message::Exported(
                        written.map_or_else(|why| refusal(why.to_string()), Line::from),
                    )
                });
            }
            Command::Reload if self.file.paths().is_empty() => {
                return Err(refusal("Only a file on disk can be loaded again."));
            }
            Command::Reload => {
                let load = self.file.loader();
                self.events.push(Event::Watch);
                self.jobs.start(Slot::Reload, "loading", |limits| Message::Loaded(load(limits)));
            }
            Command::Sample(sample) => {
                let (origin, limits) = (Origin::Sample(sample), self.jobs.limits.clone());
                let document =
                    origin.load(None, &limits).map_err(|why| refusal(why.to_string()))?;
                self.interrupt();
                *self = Session::new(Start::of(origin, document), &limits);
            }
        }
        Ok(())
    }

    pub fn receive(&mut self, message: Message) {
        match message {
            Message::Recorded(recording) => {
                self.cursor.extend(recording, &mut self.jobs);
                self.cursor.awaited.into_iter().for_each(|at| self.go(at));
                if let Some(limit) = self.cursor.recording.stopped {
                    self.tell(format!("Only part of the play is here: {limit}."));
                }
            }
            Message::Partitioned(stages) => self.cursor.stages = Some(stages),
            Message::Judged(verdict) => {
                self.study.verdict = Some(verdict);
                self.study.complete(&mut self.jobs);
                if self.study.fails_soon() {
                    self.study.diagnose(&mut self.jobs);
                }
            }
            Message::Diagnosed(diagnosis) => {
                self.study.diagnosis = Some(*diagnosis);
                self.study.diagnose(&mut self.jobs);
            }
            Message::Failure(verdict) => self.go_to_failure(verdict),
            Message::Ended(endings) => self.study.endings = Some(endings),
            Message::Found(at, notice) => {
                at.into_iter().for_each(|at| self.jump(Place { at, ..self.cursor.place() }));
                self.events.extend(notice.map(Event::Notice));
            }
            Message::Read(Ok(candidate)) => {
                self.jump(Place::opening(&candidate, None, &self.jobs.limits))
            }
            Message::Read(Err(error)) => self.events.push(Event::Error(error)),
            Message::Loaded(loaded) => self.adopt(loaded),
            Message::Exported(notice) => self.tell(notice),
        }
    }

    fn tell(&mut self, notice: impl Into<Line>) {
        self.events.push(Event::Notice(notice.into()));
    }

    fn go(&mut self, at: PosId) {
        self.cursor.go(at, &mut self.jobs);
        let falls_short = self.cursor.place().at < at;
        self.events.extend(self.cursor.reach().filter(|_| falls_short).map(Event::Notice));
        self.events.push(Event::Moved);
    }

    /// Goes as near as it can to a position that the user has named, and says so if there is none.
    fn go_exactly(&mut self, at: PosId) -> Outcome {
        self.go(at);
        match self.cursor.place().at == at {
            true => Ok(()),
            false if self.cursor.reach().is_some() => Ok(()),
            false => Err(refusal(format!(
                "There are only {}.",
                count(self.play().record.len(), "position")
            ))),
        }
    }

    /// Goes to a place, keeping all that is known of the same candidate or the same play.
    fn show(&mut self, place: Place) {
        if !place.is_of(self.candidate()) {
            self.study = Study::begin(&place.candidate, &mut self.jobs);
            self.breakpoints.forget_nodes();
            if place.candidate.name.is_none() {
                self.file.scratch = Some(place.candidate.clone());
            }
            self.events.push(Event::Replaced(Scope::Candidate));
        }
        if !place.is_in_play_of(&self.cursor.place()) {
            self.jobs.cancel(Slot::Task);
            let cursor = Cursor::begin(&place, &self.study.tiles, &mut self.jobs);
            let old = std::mem::replace(&mut self.cursor, cursor);
            if old.play().record.len() > 1 << 16 {
                self.jobs.discard(old);
            }
            self.events.push(Event::Replaced(Scope::Play));
        }
        self.go(place.at);
    }

    /// The same, with a way back.
    fn jump(&mut self, place: Place) {
        if !place.is_of(self.candidate()) {
            self.trail.forget_undone();
        }
        self.trail.leave(self.cursor.place());
        self.show(place);
    }

    fn step(&mut self, way: Way) -> Outcome {
        let (play, at) = (self.play(), self.cursor.at);
        match (way, explain::ending(play), self.cursor.recording.stopped) {
            (Way::Back, ..) if at.index() == 0 => return Err("This is the first position.".into()),
            (Way::Back, ..) => self.go(at.previous()),
            _ if at < play.last() => self.go(at.next()),
            _ if self.cursor.waits_at_hole() => self.events.push(Event::Hole),
            (_, Some(ending), _) => return Err(ending),
            (_, _, Some(limit)) => return Err(refusal(format!("The play goes on, but {limit}."))),
            _ => {
                self.cursor.complete(&mut self.jobs);
                self.go(at.next());
            }
        }
        Ok(())
    }

    /// Looks through the play on a worker.
    fn search(&mut self, find: impl FnOnce(&Recording) -> Result<PosId, Line> + Send + 'static) {
        let recording = self.cursor.recording.clone();
        self.jobs.start(Slot::Task, "searching", move |_| match find(&recording) {
            Ok(at) => Message::Found(Some(at), None),
            Err(why) => Message::Found(None, Some(why)),
        });
    }

    fn seek(&mut self, node: NodeId) {
        let at = self.cursor.at;
        self.search(move |recording @ Recording { play, first_visits, .. }| {
            let next = Way::Forward.find(play, at, |j| play[j].node == node);
            let never =
                || recording.not_found(text!["This play never comes to ", report::node(node), "."]);
            next.or(first_visits.get(&node).copied()).ok_or_else(never)
        });
    }

    fn continue_to_breakpoint(&mut self, way: Way) {
        let (recording, at, breakpoints) =
            (self.cursor.recording.clone(), self.cursor.at, self.breakpoints.clone());
        self.jobs.start(Slot::Task, "searching", move |_| {
            let found = way.find(&recording.play, at, breakpoints.stops(&recording.play));
            let notice = match (found, way) {
                (Some(_), _) => "Stopped at a breakpoint.".into(),
                _ if breakpoints.is_empty() => {
                    "There is no breakpoint; b or :break sets one.".into()
                }
                (None, Way::Forward) => recording.not_found("No breakpoint on the way."),
                (None, Way::Back) => "No breakpoint on the way.".into(),
            };
            Message::Found(Some(found.unwrap_or(way.end())), Some(notice))
        });
    }

    fn next_candidate(&mut self, way: Way) {
        let (all, tree) = (self.file.candidates(), &self.candidate().tree);
        let index = all.iter().position(|other| Arc::ptr_eq(&other.tree, tree)).unwrap_or(0);
        match all.len() {
            0 | 1 => self.tell("This is the only candidate; :try TERM plays another."),
            count => {
                self.jump(Place::opening(all[way.turn(index, count)], None, &self.jobs.limits))
            }
        }
    }

    fn go_to_failure(&mut self, verdict: Verdict) {
        match (self.cursor.place().obstacle(&verdict), verdict.limit()) {
            (None, _) => self.tell("The candidate is a solution: nothing fails."),
            (Some(_), Some(limit)) if verdict.standing() == Standing::Undecided => {
                self.tell(refusal(format!("There is no verdict: {limit}.")))
            }
            (Some(place), _) => match &verdict.outcomes[place.equation] {
                outcome @ game::Outcome::Different(_, last)
                    if outcome.is_longer_than(self.jobs.limits.max_positions.into()) =>
                {
                    let notice = last.map_or(
                        "It fails at the end of this play, which is out of reach.".into(),
                        |last| {
                            let (node, end) = (
                                place.candidate.node_text(last.node),
                                report::check::final_position(last.number),
                            );
                            text!["It fails at ", node, ", but ", end, " is out of reach."]
                        },
                    );
                    if !place.is_in_play_of(&self.cursor.place()) {
                        self.jump(Place { at: PosId::new(0), ..place });
                    }
                    self.events.extend(last.map(|last| Event::Pointed(last.node)));
                    self.tell(notice);
                }
                _ => self.jump(place),
            },
        }
        self.study.verdict = Some(verdict);
    }

    fn write(&mut self, name: Option<String>) {
        match self.file.write(&self.study.candidate, name, &self.jobs.limits) {
            Ok(name) => {
                self.carry_on(self.file.document.named(&name).cloned());
                self.tell(format!("Added candidate {name} to {}.", self.file.origin.name()));
            }
            Err(event) => self.events.push(event),
        }
    }

    /// Takes a new version of the file.
    fn adopt(&mut self, Loaded { result, includes }: Loaded) {
        if std::mem::replace(&mut self.file.includes, includes) != self.file.includes {
            self.events.push(Event::Watch);
        }
        let (document, scratch) = match result {
            Ok(loaded) => loaded,
            Err(error) => {
                self.file.state = FileState::Broken;
                self.events.push(Event::Error(error));
                return self.tell(refusal("The file has an error, so the last good state stays."));
            }
        };
        if std::mem::replace(&mut self.file.state, FileState::Good) == FileState::Broken {
            self.events.push(Event::Mended);
        }
        if document.problem.sources.texts().eq(self.file.document.problem.sources.texts()) {
            return;
        }
        let kept = self
            .candidate()
            .name
            .as_ref()
            .map_or(scratch.as_ref(), |name| document.named(name))
            .cloned();
        let gone = "Reloaded; the candidate that was shown is gone or no longer fits.";
        let notice = if kept.is_some() { "Reloaded." } else { gone };
        (self.file.document, self.file.scratch, self.trail) = (document, scratch, Trail::default());
        self.carry_on(kept);
        self.tell(self.file.first_warning().unwrap_or(notice.into()));
    }

    /// Keeps the place in a new document, as far as it still exists there.
    fn carry_on(&mut self, candidate: Option<Candidate>) {
        let (Document { problem, candidates, .. }, place) =
            (&self.file.document, self.cursor.place());
        let candidate =
            candidate.or(candidates.first().cloned()).unwrap_or_else(|| Candidate::blank(problem));
        let breakpoints =
            (candidate.tree.len() == place.candidate.tree.len()).then(|| self.breakpoints.clone());
        let equation = place.equation.min(problem.equations.end().previous());
        self.show(Place { candidate, equation, ..place });
        breakpoints.into_iter().for_each(|kept| self.breakpoints = kept);
    }
}
