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
pub mod name;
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
