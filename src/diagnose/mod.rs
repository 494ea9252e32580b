//! Why a candidate fails, what would repair it, and what its holes need.

mod failure;
mod holes;
mod repair;

pub use failure::{Diagnosis, Failure, Finder};
pub use holes::{Hole, Need};
pub use repair::{Mend, Repair, Repairs};

#[cfg(test)]
mod tests;
