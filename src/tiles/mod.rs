//! Tiles and partitions (Sections 6 to 9). Reads recorded plays, and changes no term.

mod branch;
mod classes;
mod correspond;
mod directed;
mod partition;
mod repeats;
mod tree;

pub use branch::{Interval, Kind, Variation, b_partition, plays_on, vary};
pub use classes::Tiles;
pub use directed::Directions;
pub use partition::{End, Partition, Stage, StageId};
pub use repeats::Repeat;
pub use tree::{CopyId, TileCopy, TileTree};

#[cfg(test)]
mod tests;
