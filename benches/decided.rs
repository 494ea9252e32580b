//! The share of random problems that are decided within a second: `cargo bench --bench decided`.
//! Arguments give another first seed, another number of problems, and one order only.
#![allow(clippy::unwrap_used, missing_docs)]

#[path = "../src/testing/random.rs"]
#[allow(dead_code)]
mod random;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use random::Planted;
use refuter::{Limits, Problem, Search, SolveOptions};

fn main() {
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<u64>().ok());
    let (first, count) = (numbers.next().unwrap_or(0), numbers.next().unwrap_or(300));
    let (limits, mut options) = (Limits::default(), SolveOptions::default());
    options.timeout = Duration::from_secs(1);
    for order in numbers.next().map_or(4..=6, |order| order..=order) {
        let (mut solved, mut refuted, mut left, mut times) = (0, 0, Vec::new(), Vec::new());
        for seed in first..first + count {
            let text = Planted::mismatched(seed, order as u32).text();
            let start = Instant::now();
            let problem = Problem::load("random.hom", &text, &limits).unwrap();
            let blank = problem.candidate("_", &limits).unwrap();
            match blank.solve(&options, &limits, |_| ControlFlow::Continue(())) {
                Search::Solved => solved += 1,
                Search::Unsolvable => refuted += 1,
                _ => left.push(seed),
            }
            times.push(start.elapsed());
        }
        times.sort();
        let share = 100.0 * f64::from(solved + refuted) / count as f64;
        let [median, longest] = [times[times.len() / 2], times[times.len() - 1]];
        println!(
            "order {order}: {share:.1}% decided ({solved} solved, {refuted} refuted); median {median:.1?}, longest {longest:.1?}"
        );
        println!("  seeds left unknown: {left:?}");
    }
}
