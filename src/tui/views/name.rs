//! The names of the views that other parts open.

pub const DIAGNOSIS: &str = super::diagnosis::VIEW.name;
pub const HEAD: &str = super::head::VIEW.name;
pub const HELP: &str = super::help::VIEW.name;
pub const HOLE: &str = super::head::HOLE.name;
pub const PARTITION: &str = super::partition::VIEW.name;
pub const PLAYS: &str = super::plays::VIEW.name;
pub const SAMPLES: &str = super::samples::VIEW.name;
pub const TILE: &str = super::tile::VIEW.name;
