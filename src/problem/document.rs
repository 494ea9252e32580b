//! What a file holds: a problem, its candidates, and the warnings about it.

use std::sync::Arc;

use super::candidate::Candidate;
use super::elaborate::hints;
use super::load;
use super::problem::Problem;
use crate::base::Limits;
use crate::syntax::{self, Error, Fault, File, Includes, Notation, Sources};

#[derive(Clone, Debug)]
pub struct Document {
    pub problem: Arc<Problem>,
    pub candidates: Vec<Candidate>,
    pub warnings: Vec<Error>,
    /// The notation that was asked for from outside the file.
    pub notation: Option<&'static Notation>,
}

impl Document {
    pub fn load(file: &File, includes: Includes, limits: &Limits) -> Result<Document, Error> {
        let (mut sources, mut warnings) = (Sources::default(), Vec::new());
        let loaded = syntax::parse(file, includes, &mut sources, &mut warnings)
            .and_then(|syntax| load::load(syntax, &sources, &mut warnings, limits));
        let warnings = Fault::locate_all(warnings, &sources);
        match loaded {
            Ok((problem, candidates)) => {
                Ok(Document { problem, candidates, warnings, notation: file.notation })
            }
            Err(fault) => {
                let mut error = fault.locate(&sources).after(warnings);
                if error.0.place.is_none() {
                    error.0.message = format!("{}: {}", file.name, error.0.message);
                }
                Err(error)
            }
        }
    }

    pub fn named(&self, name: &str) -> Option<&Candidate> {
        self.candidates.iter().find(|candidate| candidate.name.as_deref() == Some(name))
    }

    /// A name that no candidate has: `stem`, then `stem2` and so on, past the number `last`.
    pub fn unused_name(&self, stem: &str, last: &mut usize) -> String {
        loop {
            *last += 1;
            let name = if *last == 1 { stem.to_string() } else { format!("{stem}{last}") };
            if self.named(&name).is_none() {
                return name;
            }
        }
    }

    /// The candidate of this name, or else the one that `text` spells. Errors call the text `origin`.
    pub fn candidate(&self, text: &str, origin: &str, limits: &Limits) -> Result<Candidate, Error> {
        if text.trim().is_empty() {
            return Err(Error::new(format!(
                "{origin} is empty: give a term, or the name of a candidate"
            )));
        }
        if let Some(candidate) = self.named(text.trim()) {
            return Ok(candidate.clone());
        }
        Candidate::parse(&self.problem, text, origin, limits).map_err(|error| {
            let names = self.candidates.iter().filter_map(|candidate| candidate.name.as_deref());
            hints::no_such_candidate(text.trim(), names.collect(), &self.problem.signature)
                .unwrap_or(error)
        })
    }
}
