//! Loads any bytes as a file, and puts what loads through the game and all that builds on it.
#![no_main]

use std::ops::ControlFlow;
use std::time::Duration;

use refuter::{Limits, Problem, Search, SolveOptions, Verdict};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut limits, mut options) = (Limits::default(), SolveOptions::default());
    (limits.max_steps, limits.max_positions) = (100_000, 5_000);
    (options.timeout, options.max_size) = (Duration::ZERO, Some(3));
    // Without an ending, the contents decide between `.hom` and THF.
    let Ok(problem) = Problem::load("input", bytes, &limits) else { return };

    let mut solvable = false;
    for candidate in problem.candidates().take(3) {
        let verdict = candidate.check(&limits);
        // The printed term must read back as the same candidate.
        match problem.candidate(&format!("({candidate})").replace("({", "{").replace("})", "}"), &limits) {
            Ok(again) => assert_eq!(again.check(&limits), verdict),
            Err(error) => assert!(error.limit().is_some(), "{candidate}: {error}"),
        }
        if let Ok(play) = candidate.play(1, &[], &limits) {
            assert!(play.position(play.length() / 2 + 1).is_some());
            if let Ok(stages) = play.partition(&limits) {
                assert_eq!(stages.iter().map(|stage| stage.interval.clone().count()).sum::<usize>(), play.length() - 1);
            }
        }
        if let Ok(small) = candidate.shrink(true, &limits) {
            assert!(matches!(small.check(&limits), Verdict::Solves) && small.size() <= candidate.size());
        }
        solvable |= verdict == Verdict::Solves;
    }
    if let Ok(blank) = problem.candidate("(_)", &limits) {
        let search = blank.solve(&options, &limits, |_| ControlFlow::Continue(()));
        assert!(!(solvable && search == Search::Unsolvable));
    }
});
