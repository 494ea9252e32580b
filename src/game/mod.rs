//! The tree-checking game of Section 4. It works on trees, and does not know names.

mod board;
mod closure;
mod endings;
mod mismatch;
mod moves;
mod outcome;
mod play;
mod plays;
mod position;
mod rounds;
mod run;
mod summary;
mod tables;
mod verdict;

pub use board::{Atom, Board, Ending};
pub use closure::{Closure, Side, Subterm};
pub use endings::Endings;
pub use mismatch::{FinalPosition, Mismatch};
pub use moves::Move;
pub use outcome::Outcome;
pub use play::{Fork, Play};
pub use plays::{Length, Plays};
pub use position::{PosId, Position, Record, Rule, State};
pub use rounds::Rounds;
pub use summary::Summaries;
pub use tables::{Binding, LeftTerm, ThetaEntry, XiEntry};
pub use verdict::{Standing, Verdict};

#[cfg(test)]
mod tests;
