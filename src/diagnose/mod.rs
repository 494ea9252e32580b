//! Why a candidate fails, what would repair it, what its holes need, and what its parts come to.

mod comes_to;
mod diagnosis;
mod edited;
mod edits;
mod evaluate;
mod failure;
mod heads;
mod repair;
mod spectrum;

pub use diagnosis::{Diagnosis, Extent};
pub use edited::{EditKind, RepairEdit};
pub use evaluate::Evaluation;
pub use failure::{Failure, FoundIn};
pub use heads::{HeadOptions, Need, Pick, Solvability};
pub use repair::{Gain, Repair, Repairs};
pub use spectrum::Loss;

#[cfg(test)]
mod tests;
