//! What the user asks for that needs work first: the views, the edits and the search.

use std::ops::ControlFlow;
use std::time::Duration;

use super::app::{App, Mode};
use super::jobs::Slot;
use super::session::Place;
use super::views::{Sheet, View};
use crate::base::{Index, Limit, Limits};
use crate::diagnose::{Diagnosis, Hole};
use crate::game::{Ending, Outcome, Standing};
use crate::problem::{Candidate, Namer};
use crate::report::{self, Line, text};
use crate::solve::SolveOptions;
use crate::tiles::{TileTree, b_partition, plays_on};
use crate::transform::{Shrinking, TileReport};

/// So many plays on a tile are listed.
const TILE_PLAYS: usize = 1000;

impl App {
    /// Works on the current candidate, and opens the view that comes of it.
    fn open_later(
        &mut self,
        label: &'static str,
        work: impl FnOnce(&Candidate, &Limits) -> Result<View, Limit> + Send + 'static,
    ) {
        let (candidate, recording) =
            (self.session.candidate().clone(), self.session.recording.clone());
        self.jobs.start(
            (Slot::Task, label),
            move |limits| work(&candidate, limits),
            move |app, view| match view {
                Ok(view) if view.is_about_play() && !app.session.shows(&recording.play) => {}
                Ok(view) => app.open(view),
                Err(limit) => app.refuse(format!("Stopped: {limit}.")),
            },
        );
    }

    pub fn open_partition(&mut self) {
        let session = &self.session;
        if session.stages.is_none()
            && session.recording.stopped.is_none()
            && !self.jobs.is_running(Slot::Partition)
        {
            match session.play().ending {
                Some(_) => self.find_stages(),
                None if !self.jobs.is_running(Slot::Recording) => self.examine_play(),
                None => {}
            }
        }
        self.open(View::Partition);
        self.select_current_stage();
    }

    pub fn select_current_stage(&mut self) {
        if let Mode::View(Sheet { view: View::Partition, selected }) = &mut self.mode {
            *selected = self.session.stage().unwrap_or_default().index();
        }
    }

    pub fn open_branch_partition(&mut self) {
        let (recording, at) = (self.session.recording.clone(), self.session.at);
        if at.index() == 0 {
            return self.tell("The first position is at the root, so its b-partition has no tile.");
        }
        self.open_later("partitioning", move |_, _| {
            let play = &recording.play;
            Ok(View::Branch {
                at,
                intervals: b_partition(play, at),
                variations: report::partition::variations(play, at),
            })
        });
    }

    pub fn open_plays(&mut self) {
        if self.session.endings.is_none() && !self.jobs.is_running(Slot::Endings) {
            self.find_endings();
        }
        let selected = self.current_play_row();
        self.mode = Mode::View(Sheet { view: View::Plays, selected });
    }

    pub fn open_tile(&mut self) {
        let (recording, tiles) = (self.session.recording.clone(), self.session.tiles.clone());
        let tile =
            recording.play.candidate.tree.tile_of(self.selected).unwrap_or(self.selected.next());
        self.open_later("playing every play", move |candidate, limits| {
            let report = TileReport::of(candidate, &tiles, tile, limits)?;
            Ok(View::Tile {
                report,
                plays: plays_on(&recording.play, tile).take(TILE_PLAYS).collect(),
            })
        });
    }

    pub fn open_tile_tree(&mut self) {
        let tiles = self.session.tiles.clone();
        self.open_later("partitioning every play", move |candidate, limits| {
            let tree = TileTree::of(candidate, &tiles, &mut limits.meter())?;
            Ok(View::TileTree { rows: tree.preorder(), tree })
        });
    }

    pub fn diagnose(&mut self, then: impl FnOnce(&mut App, Box<Diagnosis>) + Send + 'static) {
        self.with_verdict(|app, verdict| {
            if verdict.standing() == Standing::Holds {
                return app.tell("The candidate is a solution: nothing fails.");
            }
            let candidate = app.session.candidate().clone();
            app.jobs.start(
                (Slot::Task, "diagnosing"),
                move |limits| Box::new(Diagnosis::of(&candidate, verdict, limits)),
                then,
            );
        });
    }

    pub fn try_repair(&mut self, diagnosis: &Diagnosis, index: usize) {
        let Some(repair) = diagnosis.repairs.as_ref().and_then(|repairs| repairs.found.get(index))
        else {
            return self.refuse("No small edit was found that repairs this candidate.");
        };
        self.visit(Place::start(&repair.result, self.session.play().equation));
        self.selected = repair.node;
        self.tell(text![
            "Repaired: ",
            report::check::mend(&diagnosis.candidate, repair),
            ". U undoes, :write saves."
        ]);
    }

    /// Goes to where play waits at a hole, and lists the heads for it.
    pub fn pick_head(&mut self) {
        let list = |app: &mut App, hole| {
            app.open_later("trying heads", move |term, limits| {
                Hole::of(term, hole, limits).map(View::Hole)
            })
        };
        if let Some(Ending::Hole(hole)) = self.session.play().ending {
            self.go(self.session.play().last());
            return list(self, hole);
        }
        self.with_verdict(move |app, verdict| {
            let waiting =
                verdict.outcomes.entries().find_map(|(equation, outcome)| match outcome {
                    Outcome::Waiting { choices, hole } => {
                        Some((Place::end(app.session.candidate(), equation, choices), *hole))
                    }
                    _ => None,
                });
            let Some((place, hole)) = waiting else {
                return app.tell("No play waits at a hole; :try _ starts from one.");
            };
            app.visit(place);
            list(app, hole);
        });
    }

    /// Plays a candidate in which a hole was filled, on to its next hole or to its verdict.
    pub fn take_pick(&mut self, result: &Candidate) {
        let namer = Namer::new(&result.problem, &self.document.candidates);
        let candidate = namer.filled(self.session.candidate(), result, &self.jobs.limits);
        self.visit(Place { candidate, ..self.session.place() });
        self.with_verdict(|app, verdict| match (verdict.standing(), app.obstacle(&verdict)) {
            (Standing::Fails, Some(place)) => {
                app.show(place);
                app.refuse("That pick loses. U undoes it.");
            }
            (Standing::Holds, _) => {
                app.tell("This is a solution. :write saves it, U undoes the last pick.")
            }
            _ => app.pick_head(),
        });
    }

    pub fn shrink(&mut self, unfold: bool) {
        let candidate = self.session.candidate().clone();
        let work = move |limits: &Limits| Shrinking::of(&candidate, unfold, limits);
        self.jobs.start((Slot::Task, "shrinking"), work, |app, shrinking| match shrinking {
            Ok(shrinking) => app.open(View::Steps(Box::new(shrinking))),
            Err(_) => {
                app.refuse("Only a solution can be shrunk; d says why this is not known to be one.")
            }
        });
    }

    /// Runs until it has an answer or is cancelled.
    pub fn solve(&mut self) {
        let current = self.session.candidate();
        let start = if current.tree.holes().next().is_some() {
            current.clone()
        } else {
            Candidate::blank(&current.problem)
        };
        let what = if start.is_blank() { "A smallest solution" } else { "Smallest way to fill it" };
        let namer = Namer::new(&start.problem, &self.document.candidates);
        let work = move |limits: &Limits| {
            let (options, mut found) = (
                SolveOptions { timeout: Duration::MAX, why: true, ..SolveOptions::default() },
                None,
            );
            let conclusion = crate::solve::solve(&start, &options, limits, &mut |solution| {
                found = Some(namer.filled(&start, &solution, limits));
                ControlFlow::Continue(())
            });
            found.ok_or_else(|| {
                report::solve::conclusion(
                    &namer.named(&start),
                    &conclusion,
                    0,
                    report::solve::Argument::Whole,
                )
            })
        };
        self.jobs.start(
            (Slot::Task, "solving at size"),
            work,
            move |app, found: Result<Candidate, Vec<Line>>| match found {
                Ok(solution) => {
                    app.visit_candidate(&solution);
                    app.tell(format!(
                        "{what}, of size {}. :write saves it, U goes back.",
                        solution.size()
                    ));
                }
                Err(lines) => app.open(View::Message("Solve", lines)),
            },
        );
    }
}
