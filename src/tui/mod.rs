//! The debugger: state (`app`, `session`), actions (`action`, `keys`), `update`, and `draw`.
//! Only `runtime` and `terminal` touch the terminal, and long work goes through `jobs`.

mod action;
mod app;
mod breakpoints;
mod commands;
mod draw;
mod editing;
mod entries;
mod input;
mod jobs;
mod keys;
mod navigate;
mod paint;
mod prompt;
mod runtime;
mod session;
mod share;
mod tasks;
mod terminal;
mod update;
mod views;
mod watch;

pub use app::Start;
pub use runtime::run;

#[cfg(test)]
mod tests;
