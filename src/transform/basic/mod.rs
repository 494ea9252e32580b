//! Section 9 as it is written: the tree of basic tiles, its unfolding, and the term that it gives.

mod companion;
mod extract;
mod run;
mod tree;

pub use companion::{Breach, Clause};
pub use run::{Unfolding, UnfoldingRun};
pub use tree::{BasicId, BasicTree, Leaf};
