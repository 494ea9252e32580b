//! Everything in words: text, JSON, LaTeX, DOT and the file formats. Builds lines, and writes none.

pub mod check;
pub mod convert;
pub mod dot;
mod drawing;
pub mod error;
pub mod explain;
pub mod info;
pub mod latex;
pub mod legend;
mod look;
mod outline;
pub mod partition;
mod play;
mod proof;
pub mod shrink;
pub mod solve;
mod table;
mod terms;
mod text;
pub mod tiles;
pub mod trace;

pub use look::{Charset, Look};
pub use outline::Outline;
pub use table::Columns;
pub use terms::{Printer, UNLIMITED};
pub(crate) use text::text;
pub use text::{Ink, Line, Part, count};

use crate::base::Index;

/// A node, as the paper writes it.
pub fn node(node: crate::term::NodeId) -> Line {
    Ink::Plain.on(format!("({})", node.number()))
}

/// A position, as the paper writes it.
pub fn position(position: crate::game::PosId) -> Line {
    Ink::Plain.on(format!("π({})", position.number()))
}

pub fn interval(from: crate::game::PosId, to: crate::game::PosId) -> Line {
    Ink::Plain.on(format!("π({},{})", from.number(), to.number()))
}

/// The refuter's choices as `--choices` takes them.
pub fn choices(choices: &[usize]) -> String {
    choices.iter().map(|d| (d + 1).to_string()).collect::<Vec<_>>().join(",")
}

#[cfg(test)]
mod tests;
