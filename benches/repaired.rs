//! `refuter check` on planted solutions with one, two and three wrong heads:
//! `cargo bench --bench repaired -- [FIRST_SEED [COUNT]]`.
#![allow(clippy::unwrap_used, missing_docs)]

#[path = "../src/testing/random.rs"]
#[allow(dead_code)]
mod random;

use std::process::Command;
use std::time::{Duration, Instant};

use random::Planted;

fn main() {
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<u64>().ok());
    let (first, count) = (numbers.next().unwrap_or(0), numbers.next().unwrap_or(200));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("faulty.hom");
    for faults in 1..=3 {
        let (mut times, mut repaired, mut edits) = (Vec::new(), 0, [0; 5]);
        for seed in first..first + count {
            let (order, size) = (3 + seed as u32 % 4, 8 + seed as usize / 4 % 13);
            std::fs::write(&path, Planted::faulty(seed, (order, size), faults).text()).unwrap();
            let (start, mut check) = (Instant::now(), Command::new(env!("CARGO_BIN_EXE_refuter")));
            let output = check
                .arg("check")
                .arg(&path)
                .args(["--candidate", "near", "--format", "json"])
                .output();
            let answer: serde_json::Value =
                serde_json::from_slice(&output.unwrap().stdout).unwrap();
            times.push(start.elapsed());
            match answer["repairs"][0]["nodes"]
                .as_array()
                .filter(|_| start.elapsed() < Duration::from_secs(2))
            {
                Some(nodes) => {
                    (repaired, edits[nodes.len()]) = (repaired + 1, edits[nodes.len()] + 1)
                }
                None => {
                    println!("  seed {seed}: order {order}, size {size}, {:.2?}", start.elapsed())
                }
            }
        }
        times.sort();
        let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
        println!(
            "{faults} wrong: {repaired} of {count} within 2 s, by 1 to 4 edits {:?}; median {median:.2?}, slowest {slowest:.2?}",
            &edits[1..]
        );
    }
}
