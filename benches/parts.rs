//! The library's operations, one at a time: `cargo bench --bench parts`.
#![allow(clippy::unwrap_used, missing_docs)]

#[path = "../src/testing/workloads.rs"]
#[allow(dead_code)]
mod workloads;

use std::ops::ControlFlow;

use divan::Bencher;
use refuter::{Candidate, Limits, Problem, Search, SolveOptions, Verdict};

fn main() {
    divan::Divan::default().sample_count(10).config_with_args().main();
}

fn good(text: &str) -> Candidate {
    Problem::load("bench.hom", text, &Limits::default()).unwrap().candidates().next().unwrap()
}

#[divan::bench(args = [9_000, 90_000])]
fn load_deep(bencher: Bencher, depth: usize) {
    let text = workloads::deep(depth);
    bencher.bench(|| good(&text));
}

fn check(bencher: Bencher, text: &str) {
    let term = good(text);
    bencher.bench(|| assert_eq!(term.check(&Limits::default()), Verdict::Solves));
}

#[divan::bench(args = [16, 20])]
fn check_doubling(bencher: Bencher, n: usize) {
    check(bencher, &workloads::doubling(n));
}

#[divan::bench(args = [10_000, 100_000])]
fn check_wide(bencher: Bencher, plays: usize) {
    check(bencher, &workloads::wide(plays));
}

#[divan::bench(args = [3_000, 30_000])]
fn check_binders(bencher: Bencher, count: usize) {
    check(bencher, &workloads::binders(count));
}

#[divan::bench]
fn record_doubling_20(bencher: Bencher) {
    let term = good(&workloads::doubling(20));
    bencher.bench(|| term.play(1, &[], &Limits::default()).unwrap());
}

/// The floor for recording: as many pushes of 24 bytes, and nothing else.
#[divan::bench]
fn record_doubling_20_floor() -> Vec<[u32; 6]> {
    let mut record = Vec::new();
    for position in 0..(1 << 23) - 4 {
        record.push([divan::black_box(position); 6]);
    }
    record
}

#[divan::bench(args = [13, 16, 19])]
fn partition_doubling(bencher: Bencher, n: usize) {
    let play = good(&workloads::doubling(n)).play(1, &[], &Limits::default()).unwrap();
    bencher.bench(|| assert_eq!(play.partition(&Limits::default()).unwrap().len(), 2 * n + 2));
}

#[divan::bench(args = [1_000, 10_000])]
fn shrink_padded(bencher: Bencher, tiles: usize) {
    let term = good(&workloads::padded(tiles));
    bencher.bench(|| assert_eq!(term.shrink(false, &Limits::default()).unwrap().size(), 2));
}

const NUMERALS: &str = r"let n0 = \s z. z; let n1 = \s z. s z; let n2 = \s z. s (s z)
let plus m n s z = m s (n s z); let times m n s = m (n s); let n3 = plus n1 n2; let n4 = times n2 n2
";

fn problem(name: &str) -> String {
    let church = |arity: usize, examples: &str| {
        format!(
            "{NUMERALS}unknown x : {}(o -> o) -> o -> o\n{examples}",
            "((o -> o) -> o -> o) -> ".repeat(arity)
        )
    };
    match name {
        "product-plus" => {
            church(2, "x n2 n3 = times n2 n4; x n3 n1 = times n2 n3; x n0 n2 = n0; x n1 n1 = n2")
        }
        "if-zero" => church(
            3,
            "x n0 n2 n3 = n2; x n1 n2 n3 = n3; x n3 n4 n1 = n1; x n0 n1 n4 = n1; x n2 n0 n2 = n2",
        ),
        "thousand" => {
            church(0, "let ten = times n2 (plus n2 n3); times x ten = times ten (times ten ten)")
        }
        _ => std::fs::read_to_string(format!("{}/samples/{name}.hom", env!("CARGO_MANIFEST_DIR")))
            .unwrap(),
    }
}

#[divan::bench(args = [
    "third-order", "fourth-order", "fifth-order", "disequation", "induction", "factors", "addition",
    "product-plus", "if-zero", "thousand",
])]
fn solve(bencher: Bencher, name: &str) {
    let (text, limits) = (problem(name), Limits::default());
    bencher.bench(|| {
        let blank =
            Problem::load("bench.hom", &text, &limits).unwrap().candidate("_", &limits).unwrap();
        assert_eq!(
            blank.solve(&SolveOptions::default(), &limits, |_| ControlFlow::Continue(())),
            Search::Solved
        );
    });
}
