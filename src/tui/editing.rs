//! The edit loop: reloading the file, trying a term, and writing to disk.

use std::path::PathBuf;

use super::action::Export;
use super::app::{App, Effect, FileState, Mode, Start};
use super::jobs::Slot;
use super::session::Place;
use super::views::{Sheet, View};
use crate::base::{Index, Limits};
use crate::files::{self, Origin};
use crate::problem::{Candidate, Document};
use crate::report::{Charset, dot, latex, trace};
use crate::samples::Sample;
use crate::syntax::{Error, is_name};
use crate::tiles::Partition;

impl App {
    pub fn try_term(&mut self, text: String) {
        let document = self.document.clone();
        self.jobs.start(
            (Slot::Task, "reading"),
            move |limits| document.candidate(&text, ":try", limits),
            |app, read| match read {
                Ok(candidate) => app.visit_candidate(&candidate),
                Err(error) => app.open(View::Error(error)),
            },
        );
    }

    pub fn open_sample(&mut self, sample: &'static Sample) {
        let (origin, limits) = (Origin::Sample(sample), self.jobs.limits.clone());
        match origin.load(None, &limits) {
            Ok(document) => {
                self.jobs.running.iter().for_each(|job| job.watch.cancel());
                let start = Start::of(origin, document);
                *self = App {
                    history: std::mem::take(&mut self.history),
                    ..App::new(start, self.look, self.size, &limits)
                };
            }
            Err(error) => self.open(View::Error(error)),
        }
    }

    pub fn reload(&mut self) {
        if !matches!(self.origin, Origin::Path(_)) {
            return self.refuse("Only a file on disk can be loaded again.");
        }
        self.effects.push(Effect::Watch);
        let (origin, scratch) = (self.origin.clone(), self.scratch.clone());
        let notation = self.document.notation;
        let work = move |limits: &Limits| {
            let document = origin.load(notation, limits)?;
            let carried = scratch.map(|old| {
                Candidate::parse(&document.problem, &old.source(), "the tried term", limits)
            });
            Ok((document, carried.and_then(Result::ok)))
        };
        self.jobs.start(
            (Slot::Reload, "loading"),
            work,
            |app, loaded: Result<(Document, _), Error>| match loaded {
                Ok((document, scratch)) => app.adopt(document, scratch),
                Err(error) => {
                    app.file = FileState::Broken;
                    if !matches!(app.mode, Mode::Prompt(_)) {
                        app.open(View::Error(error));
                    }
                    app.refuse("The file has an error, so the last good state stays.");
                }
            },
        );
    }

    /// Takes a new version of the file, and keeps the place as far as it still exists.
    fn adopt(&mut self, document: Document, scratch: Option<Candidate>) {
        let was_broken = std::mem::replace(&mut self.file, FileState::Good) == FileState::Broken;
        let unchanged = document.problem.sources.texts().eq(self.document.problem.sources.texts());
        let is_stale = |view: &View| {
            if unchanged {
                was_broken && matches!(view, View::Error(_))
            } else {
                !view.survives_reload()
            }
        };
        if matches!(&self.mode, Mode::View(Sheet { view, .. }) if is_stale(view)) {
            self.mode = Mode::Play;
        }
        if unchanged {
            return self.notice = self.notice.take().filter(|_| !was_broken);
        }

        let place = self.session.place();
        let kept = match &place.candidate.name {
            Some(name) => document.named(name),
            None => scratch.as_ref(),
        };
        let notice = if kept.is_some() {
            "Reloaded."
        } else {
            "Reloaded; the candidate that was shown is gone or no longer fits."
        };
        let candidate = kept
            .or(document.candidates.first())
            .cloned()
            .unwrap_or_else(|| Candidate::blank(&document.problem));
        self.replace_document(document, scratch, Place { candidate, ..place });
        self.effects.push(Effect::Watch);
        self.tell(notice);
        self.warn();
    }

    fn replace_document(&mut self, document: Document, scratch: Option<Candidate>, place: Place) {
        let same_nodes = place.candidate.tree.len() == self.session.candidate().tree.len();
        let breakpoints = same_nodes.then(|| self.breakpoints.clone());
        let equation = place.equation.min(document.problem.equations.end().previous());
        (self.document, self.scratch, self.trail) = (document, scratch, Vec::new());
        self.show(Place { equation, ..place });
        self.breakpoints = breakpoints.unwrap_or_else(|| std::mem::take(&mut self.breakpoints));
    }

    pub fn write(&mut self, name: Option<String>) {
        let name = name.unwrap_or_else(|| self.document.unused_name("tried", &mut 0));
        if !is_name(&name) {
            return self.refuse("A name is one word of letters, digits, _ and primes.");
        }
        if self.document.named(&name).is_some() {
            return self.refuse(format!("`{name}` is taken; give a new name."));
        }
        // This is done at once, so that neither a key nor quitting can come between.
        match self.origin.append(
            &name,
            self.session.candidate(),
            self.document.notation,
            &self.jobs.limits,
        ) {
            Ok(document) => {
                let place = self.session.place();
                let candidate = document
                    .named(&name)
                    .cloned()
                    .unwrap_or_else(|| Candidate::blank(&document.problem));
                self.replace_document(document, None, Place { candidate, ..place });
                self.tell(format!("Added candidate {name} to {}.", self.origin.name()));
            }
            Err(error) => self.open(View::Error(error)),
        }
    }

    pub fn export(&mut self, what: Export, path: Option<PathBuf>) {
        let path = path.unwrap_or_else(|| format!("{what:?}.tex").to_lowercase().into());
        let as_dot = path.extension().is_some_and(|ending| ending == "dot" || ending == "gv");
        if as_dot && what != Export::Tiles {
            return self.refuse("Only tiles has a DOT form.");
        }
        if self.session.play().ending.is_none() {
            return self.refuse("The play is not recorded to its end.");
        }
        let (recording, tiles) = (self.session.recording.clone(), self.session.tiles.clone());
        let work = move |limits: &Limits| {
            let play = &recording.play;
            let write = |lines: &mut dyn Iterator<Item = String>| {
                files::create(
                    &path,
                    lines.zip(0..).map(|(line, count)| limits.watch.report(count).map(|()| line)),
                )
            };
            match what {
                Export::Trace => {
                    let table = trace::Table::new(play);
                    write(&mut latex::table(
                        &table.legend(play),
                        trace::TITLES.len(),
                        play.record.ids().map(|j| table.row(play, j)),
                    ))
                }
                Export::Partition => {
                    write(&mut latex::partition(play, &Partition::of(play, &tiles, limits)?.stages))
                }
                Export::Tiles if as_dot => {
                    write(&mut [dot::tree(play, Charset::Unicode)].into_iter())
                }
                Export::Tiles => write(&mut [latex::tree(play).map_err(Error::new)?].into_iter()),
            }?;
            Ok(path)
        };
        self.jobs.start(
            (Slot::Task, "writing"),
            work,
            move |app, written: Result<PathBuf, Error>| match written {
                Ok(path) => app.tell(format!(
                    "Wrote {} to {}.",
                    if as_dot { "DOT" } else { "LaTeX" },
                    path.display()
                )),
                Err(error) => app.refuse(error.to_string()),
            },
        );
    }
}
