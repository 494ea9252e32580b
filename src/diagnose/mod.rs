//! Why a candidate fails, what would repair it, what its holes need, and what its parts come to.

mod evaluate;
mod failure;
mod holes;
mod repair;

pub use evaluate::Evaluation;
pub use failure::{Diagnosis, Failure, Finder};
pub use holes::{Hole, Need};
pub use repair::{Mend, Repair, Repairs};

#[cfg(test)]
mod tests;
