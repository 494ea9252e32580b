//! The views that open over the play, a file each, in the `frame` that they share.

mod branch;
mod compare;
mod diagnosis;
mod edit;
mod family;
mod find;
mod frame;
mod head;
mod help;
mod message;
mod partition;
mod plays;
mod print;
mod samples;
mod share;
mod shrink;
mod solve;
mod tile;
mod tile_tree;
mod unfold;

pub use frame::sheet::Sheet;
pub use frame::view::{Context, Listing, Next, Opener, Reply, Tag};
pub use message::error;

/// The names of the views that other parts open.
pub mod name {
    pub const DIAGNOSIS: &str = super::diagnosis::VIEW.name;
    pub const HEAD: &str = super::head::VIEW.name;
    pub const HELP: &str = super::help::VIEW.name;
    pub const HOLE: &str = super::head::HOLE.name;
    pub const PARTITION: &str = super::partition::VIEW.name;
    pub const PLAYS: &str = super::plays::VIEW.name;
    pub const SAMPLES: &str = super::samples::VIEW.name;
    pub const TILE: &str = super::tile::VIEW.name;
}

/// In the order of the help. Each is a command, and has a key if it names one.
pub const ALL: &[Opener] = &[
    help::VIEW,
    shrink::VIEW,
    solve::VIEW,
    share::VIEW,
    samples::VIEW,
    print::VIEW,
    diagnosis::VIEW,
    diagnosis::REPAIR,
    head::VIEW,
    head::HOLE,
    edit::REPLACE,
    edit::REFILL,
    partition::VIEW,
    branch::VIEW,
    plays::VIEW,
    tile::VIEW,
    tile_tree::VIEW,
    family::BACKTRACE,
    family::CHILDREN,
    find::VIEW,
    compare::VIEW,
    unfold::VIEW,
];
