//! The debugger. Each part below imports only from those before it:
//!
//! - `terminal`: raw mode, signals, input, painting and watching files. It knows nothing of the game.
//! - `jobs`, `session`: the file, the candidate, the play and the cursor. No keys and no screen.
//! - `action`, `canvas`: what a part can ask for, and what it draws on.
//! - `views`, then `keys`, `commands` and `prompt`, then `panes`: each reads the session and answers
//!   with actions.
//! - `layout`, `app` and `runtime`: where the parts go, who gets a key, and the event loop.

mod action;
mod app;
mod canvas;
mod commands;
mod jobs;
mod keys;
mod layout;
mod panes;
mod prompt;
mod runtime;
mod session;
mod shell_path;
mod terminal;
mod views;

pub use runtime::run;
pub use session::Start;

#[cfg(test)]
mod tests;
