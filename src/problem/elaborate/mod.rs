//! From syntax to typed terms: which names are the unknowns, what type each has, and what may be a slip.

pub mod doubts;
mod elaborator;
pub mod hints;
mod infer;
mod overloads;
pub mod unknowns;

pub use elaborator::{Context, Elaborator};
pub use infer::Ty;
