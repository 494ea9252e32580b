//! The solver on 200 seeded random problems with a planted solution: `cargo bench --bench planted`.
//! An argument gives another first seed.
#![allow(clippy::unwrap_used, missing_docs)]

#[path = "../src/testing/random.rs"]
#[allow(dead_code)]
mod random;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use random::{Planted, Recipe};
use refuter::{Limits, Problem, Search, SolveOptions};

fn main() {
    let first: u64 = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(0);
    let (limits, mut options, mut times) = (Limits::default(), SolveOptions::default(), Vec::new());
    options.timeout = Duration::from_secs(1);
    let mut sizes = Vec::new();
    for seed in first..first + 200 {
        let (order, size) = (2 + seed as u32 % 6, 1 + seed as usize / 6 % 20);
        let text = Planted::random(
            seed,
            Recipe { order, size, constants: 6, equations: 3, disequations: 0 },
        )
        .text();
        let start = Instant::now();
        let blank =
            Problem::load("planted.hom", &text, &limits).unwrap().candidate("_", &limits).unwrap();
        let search = blank.solve(&options, &limits, |solution| {
            sizes.push(solution.size());
            ControlFlow::Continue(())
        });
        match search {
            Search::Solved => times.push(start.elapsed()),
            Search::Stopped { below, .. } => {
                println!("seed {seed}: order {order}, planted size {size}, none below {below}")
            }
            other => unreachable!("seed {seed} has a solution, but the search says {other:?}"),
        }
    }
    times.sort();
    sizes.sort();
    println!(
        "{} of 200 solved within a second; median {:.2?}, slowest {:.2?}",
        times.len(),
        times[times.len() / 2],
        times[times.len() - 1]
    );
    println!(
        "smallest sizes: median {}, largest {}",
        sizes[sizes.len() / 2],
        sizes[sizes.len() - 1]
    );
}
