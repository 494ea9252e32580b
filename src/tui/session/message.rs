//! What the session's jobs come back with.

use super::recording::{Recording, Stages};
use super::workspace::Loaded;
use crate::base::{IdVec, Limit};
use crate::diagnose::Diagnosis;
use crate::game::{Endings, PosId, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::report::Line;
use crate::syntax::Error;

pub enum Message {
    Recorded(Recording),
    Partitioned(Result<Stages, Limit>),
    Judged(Verdict),
    /// The same, for a user who waits to be taken to the failure.
    Failure(Verdict),
    /// It comes twice: first without its repairs.
    Diagnosed(Box<Diagnosis>),
    Ended(Result<IdVec<EquationId, Endings>, Limit>),
    /// Where a search of the play leads, and what to say of that.
    Found(Option<PosId>, Option<Line>),
    Read(Result<Candidate, Error>),
    Loaded(Loaded),
    Exported(Line),
}
