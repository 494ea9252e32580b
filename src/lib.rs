//! Higher-order matching by the tree-checking game of Colin Stirling, *Decidability of
//! Higher-Order Matching*, LMCS 5(3:2), 2009.
//!
//! This is the library behind the `refuter` debugger. It loads a problem, checks or repairs a
//! candidate, records and partitions a play, shrinks a solution, and finds one or why there is none.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use refuter::{Limits, Problem, Rule, Search, SolveOptions, Verdict};
//!
//! let limits = Limits::default();
//! let file = r"
//!     const b : o
//!     x (\y1 y2. y1 y2) = f a
//!     x (\y3 y4. y3 (y3 y4)) = f (f a)
//!     candidate figure1 = \z. z (\x. f (z (\u. x) b)) (z (\y. z (\s. s) y) a)
//! ";
//! let problem = Problem::load("example.hom", file, &limits)?;
//! let term = problem.candidate("figure1", &limits)?;
//! assert_eq!(term.check(&limits), Verdict::Solves);
//!
//! // The play of Figure 8, and its p-partition, which is Figure 10.
//! let play = term.play(2, &[], &limits)?;
//! assert_eq!(play.length(), 34);
//! assert_eq!(play.position(9).and_then(|position| position.rule), Some(Rule::C4));
//! assert_eq!(play.partition(&limits)?[3].interval, 8..=15);
//!
//! let small = term.shrink(false, &limits).map(|term| term.to_string());
//! assert_eq!(small.as_deref(), Ok(r"\z. z (\x. f x) a"));
//!
//! let mut sizes = Vec::new();
//! let search = problem.candidate("_", &limits)?.solve(&SolveOptions::default(), &limits, |found| {
//!     sizes.push(found.size());
//!     ControlFlow::Continue(())
//! });
//! assert_eq!((search, sizes), (Search::Solved, vec![2]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// In the order in which data flows: a module imports only from those above it.
mod base;

mod term;

mod syntax;

mod problem;

mod game;

mod tiles;

mod solve;
mod transform;

mod diagnose;
mod laws;

mod report;

mod files;
mod samples;

mod share;

mod api;
mod tui;

mod cli;

#[cfg(test)]
mod testing;

pub use api::{
    Candidate, Conflict, NormalForm, Play, Position, Problem, Repair, Search, Stage, Verdict,
};
pub use base::{Limit, Limits};
pub use cli::run;
pub use game::Rule;
pub use solve::SolveOptions;
pub use syntax::Error;
