//! The paper's names for nodes, positions and choices.

use super::line::{Ink, Line};
use crate::base::Index;
use crate::game::PosId;
use crate::term::NodeId;

/// A node, as the paper writes it.
pub fn node(node: NodeId) -> Line {
    Ink::Plain.on(format!("({})", node.number()))
}

/// A position, as the paper writes it.
pub fn position(position: PosId) -> Line {
    Ink::Plain.on(format!("π({})", position.number()))
}

pub fn interval(from: PosId, to: PosId) -> Line {
    Ink::Plain.on(format!("π({},{})", from.number(), to.number()))
}

/// The refuter's choices as `--choices` takes them.
pub fn choices(choices: &[usize]) -> String {
    choices.iter().map(|d| (d + 1).to_string()).collect::<Vec<_>>().join(",")
}
