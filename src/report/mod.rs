//! All that the product says, as values. Nothing here writes anywhere.
//!
//! `text` is the toolkit, `words` words each result with it, and `formats` writes other languages.

mod formats;
mod text;
mod words;

pub use formats::{Arcs, convert, dot, latex, tikz};
pub(crate) use text::text;
pub use text::{
    Charset, Columns, Ink, Line, Look, Outline, Part, Printer, UNLIMITED, choices, count,
    difference, interval, node, position,
};
pub use words::{
    check, compare, error, explain, info, laws, legend, partition, repair, shrink, solve, tiles,
    trace, unfold,
};

#[cfg(test)]
mod tests;
