//! The views that open over the play, a file each. `view` says what one is, `content` what it can
//! show, `page` fits that to the window, and `sheet` scrolls and draws whichever is open.

mod branch;
mod compare;
mod content;
mod diagnosis;
mod edit;
mod family;
mod find;
mod head;
mod help;
mod message;
mod page;
mod partition;
mod plays;
mod print;
mod samples;
mod share;
mod sheet;
mod shrink;
mod solve;
mod step;
mod tile;
mod tile_tree;
mod unfold;
mod view;

pub use message::error;
pub use sheet::Sheet;
pub use view::{Context, Listing, Next, Opener, Reply, Tag};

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
