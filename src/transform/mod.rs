//! T1, T2 and unfolding (Sections 7 and 9). No result is trusted until the game confirms it.

mod basic;
mod change;
mod options;
mod shrink;
mod unfoldable;

pub use basic::{BasicId, BasicTree, Breach, Clause, Leaf, Unfolding, UnfoldingRun};
pub use change::{Change, Step};
pub use options::{Obstacle, TileReport};
pub use shrink::{Refusal, Shrinking};

#[cfg(test)]
mod tests;
