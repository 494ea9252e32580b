//! What is being debugged. A `Command` goes in, a finished job comes back as a `Message`, and
//! `Event`s come out. Nothing here knows of keys or of the screen.

mod breakpoints;
mod command;
mod cursor;
mod event;
mod export;
mod message;
mod motion;
mod place;
mod recording;
#[allow(clippy::module_inception)]
mod session;
mod study;
mod trail;
mod workspace;

pub use breakpoints::Breakpoint;
pub use command::Command;
pub use cursor::Cursor;
pub use event::{Event, Scope, refusal};
pub use export::Export;
pub use message::Message;
pub use motion::{Motion, Reach, Way};
pub use place::Place;
pub use recording::Recording;
pub use session::{Session, Start};
pub use workspace::FileState;

#[cfg(test)]
mod tests;
