//! What the session tells whoever shows it.

use crate::report::{Ink, Line, text};
use crate::syntax::Error;
use crate::term::NodeId;

/// How much of the session something depends on, from the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scope {
    Nothing,
    Candidate,
    Play,
}

pub enum Event {
    Notice(Line),
    Error(Error),
    /// The cursor was put at a position.
    Moved,
    /// This node matters, though play cannot be shown there.
    Pointed(NodeId),
    /// All that depends on this much is out of date.
    Replaced(Scope),
    /// The file loads again.
    Mended,
    /// Play cannot go on until a hole is filled.
    Hole,
    /// The files must be watched afresh, since a folder may be new or an include added.
    Watch,
}

/// A notice that says why nothing happened.
pub fn refusal(why: impl Into<Line>) -> Line {
    text![Ink::Bad.on("! "), why.into()]
}
