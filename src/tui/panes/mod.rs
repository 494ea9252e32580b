//! The parts of the main screen, a file each, and none knows of another. They share `pane` and `rows`.

mod arguments;
mod drawing;
mod equation;
mod footer;
mod header;
mod moves;
mod pane;
mod play;
mod rows;
mod status;
mod table;
mod term;
mod timeline;

pub use arguments::ArgumentsPane;
pub use equation::equation;
pub use footer::{footer, offers};
pub use header::header;
pub use moves::MovePane;
pub use pane::{Focus, Pane};
pub use play::PlayPane;
pub use status::{notice, progress};
pub use table::{Kind, TablePane};
pub use term::TermPane;
pub use timeline::Timeline;
