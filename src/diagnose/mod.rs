//! Why a candidate fails, what would repair it, what its holes need, and what its parts come to.

mod comes_to;
mod copy;
mod diagnosis;
mod edits;
mod evaluate;
mod failure;
mod heads;
mod repair;
mod spectrum;

pub use copy::{Change, Mend};
pub use diagnosis::{Diagnosis, Extent};
pub use evaluate::Evaluation;
pub use failure::{Failure, Finder};
pub use heads::{Beneath, Heads, Need, Pick};
pub use repair::{Gain, Repair, Repairs};
pub use spectrum::Loss;

#[cfg(test)]
mod tests;
