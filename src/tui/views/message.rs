//! Views that are only text, and that no key opens.

use super::frame::content::Content;
use super::frame::view::{Context, Reply, Tag, View};
use crate::report::Line;
use crate::report::error::{Severity, lines};
use crate::syntax::Error;
use crate::tui::session::Scope;

/// A title, and the lines beneath it.
pub struct Message(pub Line, pub Vec<Line>);

impl View for Message {
    fn content<'a>(&'a self, _: &'a Context, _: usize) -> Content<'a> {
        Content::text(self.0.clone(), self.1.clone())
    }
}

impl View for Error {
    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        Content::text("Error", lines(self, Severity::Error, context.width(), context.charset))
    }
}

pub fn error(error: Error) -> (Tag, Reply) {
    (Tag { name: "error", scope: Scope::Candidate }, Reply::show(error))
}
