//! Errors that point at their place.

use super::{Excerpt, Sources};
use crate::base::{Limit, Span};

/// An error whose place is still a span.
#[derive(Clone, Debug)]
pub struct Fault(Box<Parts<Span>>);

/// Why a problem or a candidate could not be loaded, or a warning about one that could.
#[derive(Clone, Debug)]
pub struct Error(pub(crate) Box<Parts<Excerpt>>);

#[derive(Clone, Debug)]
pub(crate) struct Parts<Place> {
    pub message: String,
    pub place: Option<Place>,
    pub help: Option<String>,
    pub limit: Option<Limit>,
    /// The warnings that came before an error, and may name its cause.
    pub warnings: Vec<Error>,
}

impl Fault {
    pub fn new(message: impl Into<String>) -> Fault {
        let (message, warnings) = (message.into(), Vec::new());
        Fault(Box::new(Parts { message, place: None, help: None, limit: None, warnings }))
    }

    /// Gives the fault a place, unless it has a more exact one.
    pub fn at(mut self, span: Span) -> Fault {
        self.0.place.get_or_insert(span);
        self
    }

    pub fn place(&self) -> Option<Span> {
        self.0.place
    }

    pub fn help(mut self, help: impl Into<String>) -> Fault {
        self.0.help = Some(help.into());
        self
    }

    /// A user's word in backticks, cut short if it is long.
    pub fn quote(word: &str) -> String {
        match word.char_indices().nth(40) {
            Some((end, _)) => format!("`{}...`", &word[..end]),
            None => format!("`{word}`"),
        }
    }

    pub fn locate(self, sources: &Sources) -> Error {
        let Parts { message, place, help, limit, warnings } = *self.0;
        Error(Box::new(Parts {
            message,
            place: place.and_then(|s| sources.excerpt(s)),
            help,
            limit,
            warnings,
        }))
    }

    /// The first few of some warnings, in the order of their places, and a count of the rest.
    pub fn locate_all(mut warnings: Vec<Fault>, sources: &Sources) -> Vec<Error> {
        const SHOWN: usize = 10;
        warnings.sort_by_key(|warning| warning.0.place.map(|span| span.start));
        let more = warnings.len().saturating_sub(SHOWN);
        warnings.truncate(SHOWN);
        let rest = format!("and {more} more, which show once these are mended");
        warnings.extend((more > 0).then(|| Fault::new(rest)));
        warnings.into_iter().map(|warning| warning.locate(sources)).collect()
    }
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Fault {
        let mut fault = Fault::new(limit.to_string());
        fault.0.limit = Some(limit);
        fault
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Error {
        Fault::from(limit).locate(&Sources::default())
    }
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Error {
        Fault::new(message).locate(&Sources::default())
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Error {
        self.0.help = Some(help.into());
        self
    }

    pub(crate) fn after(mut self, warnings: Vec<Error>) -> Error {
        self.0.warnings = warnings;
        self
    }

    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it, where that is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The line and the column, both counted from 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        self.0.place.as_ref().map(|place| (place.line, place.column))
    }

    /// The limit that was reached, if the input is too large and not wrong.
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match &self.0.place {
            Some(place) => write!(f, "{place}: {}", self.0.message),
            None => f.write_str(&self.0.message),
        }
    }
}

impl std::error::Error for Error {}
