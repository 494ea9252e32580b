//! Types, and η-long terms as the trees of Section 4. Knows nothing of files or of the game.

mod folds;
mod free;
mod names;
mod normalise;
mod print;
mod raw;
mod rewrite;
mod shape;
pub mod sharing;
mod sign;
mod signature;
mod tree;
mod types;

pub use names::Naming;
pub use normalise::{Agreement, Normaliser};
pub use print::{Context, Piece, Speller, Spelling};
pub use raw::{Raw, RawId, RawTerms};
pub use rewrite::Edit;
pub use shape::{Address, ConstId, Label, Mark, NodeId, Shape, VarId};
pub use sign::{Fixity, Grouping, LambdaForm, Level, Scheme, Sign, Style};
pub use signature::{Role, Signature, forbidden_variable};
pub use tree::{Builder, Tree};
pub use types::{Name, TypeId, Types};
