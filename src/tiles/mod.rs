//! Tiles and partitions (Sections 6 to 9). Reads recorded plays, and changes no term.

mod classes;
mod compare;
mod correspond;
mod directed;
mod intervals;
mod ledger;
mod partition;
mod partitioner;
mod repeats;
mod tree;

pub use classes::Tiles;
pub use compare::{Comparison, Parting, with_repeats};
pub use directed::{Detour, Directions};
pub use intervals::{
    Interval, Kind, Variation, b_partition, plays_above, plays_on, plays_through, vary,
};
pub use partition::{End, Partition, Stage, StageId};
pub use partitioner::Partitioner;
pub use repeats::{Objection, Repeat, Unlike};
pub use tree::{CopyId, TileCopy, TileTree};

#[cfg(test)]
mod tests;
