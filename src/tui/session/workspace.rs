//! The file that is open: loading it again, and adding to it.

use std::path::PathBuf;

use super::event::{Event, refusal};
use crate::base::Limits;
use crate::files::Origin;
use crate::problem::{Candidate, Document};
use crate::report::Line;
use crate::syntax::{Error, is_name};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileState {
    Good,
    /// The last save could not be loaded, so the session keeps the one before.
    Broken,
}

pub struct Workspace {
    pub origin: Origin,
    pub document: Document,
    pub state: FileState,
    /// The latest candidate that is not in the file.
    pub scratch: Option<Candidate>,
    /// The includes that the last loading looked for, whether or not it succeeded.
    pub includes: Vec<PathBuf>,
}

pub struct Loaded {
    /// With the scratch candidate, if that still fits.
    pub result: Result<(Document, Option<Candidate>), Error>,
    pub includes: Vec<PathBuf>,
}

impl Workspace {
    pub fn new(origin: Origin, document: Document) -> Workspace {
        let includes = document.problem.sources.names().skip(1).map(Into::into).collect();
        Workspace { origin, document, state: FileState::Good, scratch: None, includes }
    }

    /// The file's candidates, then the latest one that is not in it.
    pub fn candidates(&self) -> Vec<&Candidate> {
        self.document.candidates.iter().chain(&self.scratch).collect()
    }

    /// The files whose saving matters.
    pub fn paths(&self) -> Vec<PathBuf> {
        match &self.origin {
            Origin::Path(path) => [path].into_iter().chain(&self.includes).cloned().collect(),
            Origin::Stdin | Origin::Sample(_) => Vec::new(),
        }
    }

    pub fn first_warning(&self) -> Option<Line> {
        let warning = self.document.warnings.first()?;
        let (line, _) = warning.line_and_column().unwrap_or_default();
        Some(refusal(format!("line {line}: {}", warning.message())))
    }

    /// The work of loading the file again.
    pub fn loader(&self) -> impl FnOnce(&Limits) -> Loaded + use<> {
        let (origin, scratch, notation) =
            (self.origin.clone(), self.scratch.clone(), self.document.notation);
        move |limits| {
            let (document, includes) = origin.load_with_includes(notation, limits);
            let with_scratch = |document: Document| {
                let carry = |old: Candidate| {
                    let read = Candidate::parse(
                        &document.problem,
                        &old.source(),
                        "the tried term",
                        limits,
                    );
                    Some(Candidate { edit_of: old.edit_of, ..read.ok()? })
                };
                let scratch = scratch.and_then(carry);
                (document, scratch)
            };
            Loaded { result: document.map(with_scratch), includes }
        }
    }

    pub fn free_name(&self) -> String {
        self.document.unused_name("tried", &mut 0)
    }

    /// Adds a candidate to the file, and returns its name there. This is done at once, so that
    /// neither a key nor quitting can come between.
    pub fn write(
        &mut self,
        candidate: &Candidate,
        name: Option<String>,
        limits: &Limits,
    ) -> Result<String, Event> {
        let is_same = |other: &&Candidate| other.tree.is_alpha_equal(&candidate.tree);
        let own = candidate.name.as_deref().and_then(|name| self.document.named(name));
        if let (None, Some(same)) =
            (&name, own.or_else(|| self.document.candidates.iter().find(is_same)))
        {
            let notice = format!("Nothing to write: the file has this term as `{}`.", same.label());
            return Err(Event::Notice(notice.into()));
        }
        let name = name.unwrap_or_else(|| self.free_name());
        if !is_name(&name) {
            return Err(Event::Notice(refusal(
                ":write takes a name for the candidate: one word of letters, digits, _ and primes.",
            )));
        }
        if self.document.named(&name).is_some() {
            return Err(Event::Notice(refusal(format!("`{name}` is taken; give a new name."))));
        }
        let written = self.origin.append(&name, candidate, self.document.notation, limits);
        (self.document, self.scratch) = (written.map_err(Event::Error)?, None);
        Ok(name)
    }
}
