//! The tree-checking game of Section 4. It works on trees, and does not know names.

mod board;
mod closure;
mod endings;
mod moves;
mod outcome;
mod play;
mod plays;
mod position;
mod summary;
mod tables;
mod verdict;

pub use board::{Atom, Board, Ending};
pub use closure::{Closure, Side, Subterm};
pub use endings::Endings;
pub use moves::Move;
pub use outcome::{Outcome, Refutation};
pub use play::{Fork, Play};
pub use plays::Plays;
pub use position::{PosId, Position, Record, Rule, State};
pub use summary::Summaries;
pub use tables::{Binding, LeftTerm, ThetaEntry, XiEntry};
pub use verdict::{Standing, Verdict};

#[cfg(test)]
mod tests;
