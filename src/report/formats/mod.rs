//! Other languages: `.hom` and THF, LaTeX and DOT.

pub mod convert;
pub mod dot;
mod drawing;
pub mod latex;
pub(super) mod math;
pub mod tikz;

pub use drawing::Arcs;
