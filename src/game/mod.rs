//! The tree-checking game of Section 4. Works on trees alone: it does not know names or types.

mod endings;
mod moves;
mod play;
mod plays;
mod position;
mod tables;
mod verdict;

pub use endings::Endings;
pub use moves::{Atom, Board, Move};
pub use play::{Ending, Fork, Play};
pub use plays::{Keep, Plays};
pub use position::{PosId, Position, Record, Rule, State};
pub use tables::{Binding, LeftTerm, ThetaEntry, XiEntry};
pub use verdict::{Outcome, Refutation, Standing, Verdict};

#[cfg(test)]
mod tests;
