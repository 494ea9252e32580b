//! The wording of each result, for people and as JSON.

pub mod check;
pub mod compare;
pub mod error;
pub mod explain;
pub mod info;
pub mod laws;
pub mod legend;
pub mod partition;
mod proof;
pub mod repair;
pub mod shrink;
pub mod solve;
pub mod tiles;
pub mod trace;
pub mod unfold;
