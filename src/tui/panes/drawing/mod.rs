//! The term drawn as a tree: `picture` places the nodes, `route` the arrow of a jump, and `figure` draws them.

mod figure;
mod picture;
mod route;

pub use figure::Figure;
