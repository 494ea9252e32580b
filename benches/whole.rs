//! The whole binary, beside Coq and ELPI where they are installed: `cargo bench --bench whole`.
//! Peak memory needs GNU time at /usr/bin/time.
#![allow(clippy::unwrap_used, missing_docs)]

#[cfg(unix)]
#[path = "../tests/support/terminal.rs"]
mod terminal;
#[path = "../src/testing/workloads.rs"]
#[allow(dead_code)]
mod workloads;

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const BINARY: &str = env!("CARGO_BIN_EXE_refuter");

/// Prints the best time of three runs, and the peak memory.
fn measure(label: &str, command: &[&str], status: i32, folder: &Path) {
    let timed = Path::new("/usr/bin/time").exists();
    let command = [if timed { &["/usr/bin/time", "-f", "%M"][..] } else { &[] }, command].concat();
    let (mut best, mut memory) = (Duration::MAX, String::new());
    for _ in 0..3 {
        let start = Instant::now();
        let run = Command::new(command[0])
            .args(&command[1..])
            .current_dir(folder)
            .stdout(Stdio::null())
            .output();
        let Some(output) = run.ok().filter(|output| output.status.code() != Some(127)) else {
            return println!("{label:52} not installed");
        };
        best = best.min(start.elapsed());
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{label}: {errors}");
        let peak = errors.lines().last().and_then(|line| line.parse::<u64>().ok());
        memory = peak.map_or(String::new(), |kilobytes| format!("{:6} MB", kilobytes / 1024));
    }
    println!("{label:52} {:8.3} s {memory}", best.as_secs_f64());
}

fn coq(label: &str, text: &str, folder: &Path) {
    std::fs::write(folder.join("peer.v"), format!("Parameter o : Set. Parameter a : o.\n{text}\n"))
        .unwrap();
    // The virtual machine reads deep terms back on the stack.
    measure(
        &format!("  Coq, {label}"),
        &["sh", "-c", "ulimit -s $(ulimit -H -s); exec coqc peer.v"],
        0,
        folder,
    );
}

fn doubling_peers(n: usize, folder: &Path) {
    let term = workloads::nested("s (", "i", ")", n);
    for strategy in ["cbv", "vm_compute"] {
        let text = format!(
            "Eval {strategy} in (fun (s : (o -> o) -> o -> o) (i : o -> o) => {term} a) (fun g y => g (g y)) (fun w => w)."
        );
        coq(&format!("Eval {strategy}"), &text, folder);
    }
    let text =
        format!("type a int.\nmain :- T = (s\\ i\\ {term} a), T (g\\ y\\ g (g y)) (w\\ w) = a.\n");
    std::fs::write(folder.join("peer.elpi"), text).unwrap();
    measure("  ELPI", &["elpi", "-test", "peer.elpi"], 0, folder);
}

/// Two large terms are compared by a cast, which is Coq's quickest use of `vm_compute`: it builds neither.
fn conversion_peer(definitions: &str, [left, right]: [&str; 2], folder: &Path) {
    let text = format!(
        "{definitions}\nDefinition l := {left}. Definition r := {right}. Check (eq_refl l <: l = r)."
    );
    coq("vm_compute", &text, folder);
}

fn numeral_peer(folder: &Path) {
    let [ten, n] = [10, 1000].map(|n| workloads::nested("s (", "z", ")", n));
    let definitions = format!(
        "Definition N := (o -> o) -> o -> o. Definition times (m n : N) : N := fun s => m (n s).\n\
         Definition ten : N := fun s z => {ten}. Definition n : N := fun s z => {n}."
    );
    let sides = ["times (times ten ten) (times ten n)", "times n (times ten (times ten ten))"];
    conversion_peer(&definitions, sides, folder);
}

fn tree_peer(depth: usize, folder: &Path) {
    let definitions = "Definition T := (o -> o -> o) -> o -> o.\n\
        Definition grow (t : T) : T := fun node leaf => node (t node leaf) (t node leaf).\n\
        Definition sprout (t : T) : T := fun node leaf => t node (node leaf leaf).";
    let [left, right] =
        ["grow (", "sprout ("].map(|f| workloads::nested(f, "fun node leaf => leaf", ")", depth));
    conversion_peer(definitions, [&left, &right], folder);
}

/// The time from each key to the first byte of its frame, all over doubling 20.
#[cfg(unix)]
fn keys(folder: &Path) {
    let path = folder.join("keys.hom");
    std::fs::write(&path, workloads::doubling(20)).unwrap();
    let start = Instant::now();
    let mut terminal = terminal::Terminal::open(&[BINARY, path.to_str().unwrap()], &[], (80, 24));
    terminal.wait_for("position 1/");
    println!(
        "{:52} {:8.3} s",
        "debugger, doubling 20: first screen",
        start.elapsed().as_secs_f64()
    );
    terminal.wait_for("stage 0/42");
    println!("{:52} {:8.3} s", "  play and partition ready", start.elapsed().as_secs_f64());

    let (mut times, mut steps) = (Vec::new(), Vec::new());
    for position in [2, 4_000_000, 8_388_500] {
        terminal.send(&format!(":{position}\r")).settle();
        for key in "llllllllllllllllhu\x7f][nNvVkkvcCGg\x7f\x7fpjp\t\r\t\t\taaBB??zz".chars() {
            let (start, before) = (Instant::now(), terminal.bytes.len());
            if terminal.send(&key.to_string()).read(Duration::from_secs(1)) {
                times.push((start.elapsed(), key));
            }
            while terminal.read(Duration::from_millis(60)) {}
            steps.extend((key == 'l').then(|| terminal.bytes.len() - before));
        }
    }
    times.sort();
    steps.sort();
    let (median, (slowest, key)) = (times[times.len() / 2].0, times[times.len() - 1]);
    println!("  {} keys: median {median:.1?}, slowest {slowest:.1?} ({key:?})", times.len());
    println!(
        "  bytes for a step: median {}, most {}",
        steps[steps.len() / 2],
        steps[steps.len() - 1]
    );
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let refuter = |label: &str, command: &str, text: String, status| {
        std::fs::write(folder.join("p.hom"), text).unwrap();
        measure(
            &format!("{command}, {label}"),
            &[&[BINARY][..], &command.split(' ').collect::<Vec<_>>(), &["p.hom"]].concat(),
            status,
            folder,
        );
    };
    for n in [20, 24] {
        refuter(&format!("doubling {n}"), "check", workloads::doubling(n), 0);
        doubling_peers(n, folder);
    }
    for (command, status) in [("check --candidate good", 0), ("check --candidate bad", 1)] {
        refuter("doubling 1000", command, workloads::identities(1000), status);
        refuter("2^60 negations", command, workloads::negations(60), status);
        refuter("2^60 rotations", command, workloads::rotations(60), status);
        refuter("2^60 conjunctions", command, workloads::conjunctions(60), status);
        refuter("2^16 successors", command, workloads::successors(16), status);
    }
    refuter("2^64 negations, by squaring", "check", workloads::squarings(6), 0);
    refuter("doubling 2^256", "check", workloads::doubled_doubling(8), 0);
    let doubled = workloads::nested("s (", "\\w. w", ")", 1000);
    refuter(
        "doubling 1000 on the right",
        "info",
        format!("let s g y = g (g y)\nx a = {doubled} a"),
        0,
    );
    refuter("the numeral of a million", "check", workloads::thousands(1000), 0);
    numeral_peer(folder);
    refuter("the full tree of depth 20", "check", workloads::full_tree(20), 0);
    tree_peer(20, folder);
    for n in [13, 16, 19] {
        refuter(&format!("doubling {n}"), "partition", workloads::doubling(n), 0);
    }
    for scale in [1, 10] {
        refuter(&format!("{} deep", 9000 * scale), "check", workloads::deep(9000 * scale), 0);
        refuter(&format!("{} binders", 3000 * scale), "check", workloads::binders(3000 * scale), 0);
        refuter(&format!("{} plays", 10_000 * scale), "check", workloads::wide(10_000 * scale), 0);
        let file =
            "x (\\y. g y y) = g (f a) (f a)\n".repeat(5000 * scale) + "candidate c = \\z. z (f a)";
        refuter(&format!("{} equations", 5000 * scale), "check", file, 0);
    }
    for (plays, command) in
        [2000, 20_000].into_iter().flat_map(|plays| [(plays, "tiles"), (plays, "shrink")])
    {
        refuter(&format!("a comb of {plays} plays"), command, workloads::comb(plays), 0);
    }
    refuter("10000 tiles", "shrink", workloads::padded(10_000), 0);
    refuter("refused: tower of numerals", "check", workloads::tower(6, "f"), 3);
    refuter("refused: tower over the identity", "check", workloads::tower(6, "\\y. y"), 3);
    refuter("refused: doubling types", "check", workloads::doubling_types(60), 3);
    refuter("refused: a million parentheses", "check", workloads::parentheses(1_000_000), 3);
    refuter("refused: 2^60 successors", "check --candidate good", workloads::successors(60), 3);
    refuter("refused: 2^60 successors", "partition", workloads::successors(60), 3);
    for n in [60, 20, 4] {
        refuter(
            &format!("refused: 2^{n} conjunctions"),
            "partition",
            workloads::conjunctions(n),
            3,
        );
    }
    let numeral = workloads::nested("s (", r"\n f y. f (n f y)", ")", 60);
    let on_the_right = format!(r"let s g y = g (g y); x a = {numeral} (\f y. y) (\w. w) a");
    refuter("refused: 2^60 successors on the right", "info", on_the_right, 3);
    refuter("refused: doubling 40", "tiles", workloads::doubling(40), 3);
    refuter("refused: doubling 40", "partition", workloads::doubling(40), 3);
    if cfg!(unix) {
        std::fs::write(folder.join("p.hom"), workloads::doubling(40)).unwrap();
        measure(
            "trace | head, doubling 40",
            &["sh", "-c", "\"$0\" trace p.hom | head", BINARY],
            0,
            folder,
        );
    }
    #[cfg(unix)]
    keys(folder);
}
