//! Types, and η-long terms as the trees of Section 4. Knows nothing of files or of the game.

mod free;
mod names;
mod normalise;
mod print;
mod raw;
mod rewrite;
mod shape;
mod signature;
mod tree;
mod types;

pub use names::Naming;
pub use normalise::Normaliser;
pub use print::Piece;
pub use raw::{Raw, RawId, RawTerms};
pub use rewrite::Edit;
pub use shape::{Address, Label, Mark, NodeId, Shape, VarId};
pub use signature::{ConstId, Role, Signature};
pub use tree::{Builder, Tree};
pub use types::{TypeId, Types};

pub type Name = std::sync::Arc<str>;
