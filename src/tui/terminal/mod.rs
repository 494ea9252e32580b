//! The terminal and the file system as the debugger meets them. Nothing here knows of the game.

#[cfg(unix)]
mod decoder;
mod guard;
mod input;
mod paint;
mod signals;
mod watch;

pub use guard::{Guard, enter, write};
pub use input::read;
#[cfg(test)]
pub use paint::style;
pub use paint::{EFFECTS, Screen, changes};
pub use signals::{Signal, listen, suspend};
pub use watch::watch;
