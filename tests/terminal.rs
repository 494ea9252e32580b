//! The real binary on a pseudo-terminal.
#![cfg(unix)]
#![allow(clippy::unwrap_used)]

#[path = "support/terminal.rs"]
mod terminal;

use std::process::Command;
use std::time::Duration;

use terminal::Terminal;

const BINARY: &str = env!("CARGO_BIN_EXE_refuter");
const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/samples/fourth-order.hom");

fn debugger(arguments: &[&str], environment: &[(&str, &str)]) -> Terminal {
    let mut terminal = Terminal::open(&[&[BINARY], arguments].concat(), environment, (80, 24));
    terminal.wait_for("q quit");
    terminal
}

fn signal(terminal: &Terminal, name: &str) {
    let command = format!("kill -{name} {}", terminal.pid());
    assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
}

#[test]
fn steps_through_a_play_and_restores_the_terminal() {
    let mut terminal = debugger(&[SAMPLE, "--equation", "2", "--at", "8"], &[]);
    assert!(terminal.is_raw() && terminal.screen().alternate_screen());
    assert_eq!(terminal.screen().mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    terminal.send("\x1b[C").wait_for("position 9/34 · stage 4/9").wait_for("which ξ binds to (3)");
    assert_eq!(terminal.send("q").end(), 0);
    assert!(terminal.is_restored());
}

#[test]
fn a_term_that_was_not_written_is_printed_on_quitting() {
    debugger(&[SAMPLE], &[])
        .send(":try \\y. b\r")
        .wait_for("(unnamed)")
        .send("q")
        .wait_for("candidate tried = \\y. b");
}

#[test]
fn offers_the_samples_without_a_file() {
    debugger(&[], &[])
        .wait_for("Samples")
        .send("j\r")
        .wait_for("third-order.hom")
        .wait_for("position 1/13");
}

#[test]
fn every_way_out_restores_the_terminal() {
    for (name, status) in [("TERM", 143), ("INT", 130), ("HUP", 129), ("QUIT", 131)] {
        let mut terminal = debugger(&[SAMPLE, "--mouse"], &[]);
        signal(&terminal, name);
        assert_eq!((terminal.end(), terminal.is_restored()), (status, true), "{name}");
    }
    let mut terminal = debugger(&[SAMPLE], &[]);
    terminal.wait_for("solves").settle();
    assert_eq!((terminal.send("\x03\x03").end(), terminal.is_restored()), (0, true));
    let mut terminal = Terminal::open(&[BINARY, SAMPLE, "--candidate", "nobody"], &[], (80, 24));
    assert_eq!((terminal.end(), terminal.is_restored()), (2, true));
}

/// The shell ignores SIGHUP and stays, so the debugger gets no signal.
#[test]
fn a_hang_up_without_a_signal_ends_the_process() {
    let folder = tempfile::tempdir().unwrap();
    let status = folder.path().join("status");
    let script = format!("trap '' HUP; {BINARY} {SAMPLE}; echo $? > {}", status.display());
    let mut terminal = Terminal::open(&["sh", "-c", &script], &[], (80, 24));
    terminal.wait_for("q quit");
    terminal.hang_up();
    assert_eq!(std::fs::read_to_string(status).unwrap(), "129\n");
}

#[test]
fn writes_nothing_and_never_wakes_while_idle() {
    let mut terminal = debugger(&[SAMPLE], &[]);
    terminal.wait_for("stage 0/9").wait_for("solves").settle();
    let switches = |pid: u32| -> Vec<String> {
        let threads =
            std::fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten();
        let statuses =
            threads.map(|thread| std::fs::read_to_string(thread.path().join("status")).unwrap());
        statuses
            .map(|status| status.lines().filter(|line| line.contains("ctxt_switches")).collect())
            .collect()
    };
    let before = (terminal.bytes.len(), switches(terminal.pid()));
    terminal.read(Duration::from_millis(500));
    assert_eq!((terminal.bytes.len(), switches(terminal.pid())), before);
}

#[test]
fn held_keys_do_not_queue_up_frames() {
    let mut terminal = debugger(&[SAMPLE, "--equation", "2"], &[]);
    let before = terminal.bytes.len();
    terminal.send(&("lh".repeat(400) + "llll")).wait_for("position 5/34").settle();
    // A frame for each key would be over 400 KB.
    assert!(terminal.bytes.len() - before < 100_000, "{} bytes", terminal.bytes.len() - before);
}

#[test]
fn uses_16_colours_or_none_and_keeps_its_highlight() {
    for (environment, colored) in
        [(("TERM", "xterm"), true), (("NO_COLOR", "1"), false), (("TERM", "vt100"), false)]
    {
        let terminal = debugger(&[SAMPLE], &[environment]);
        let cells = || {
            (0..24)
                .flat_map(|row| (0..80).map(move |column| (row, column)))
                .filter_map(|(r, c)| terminal.screen().cell(r, c))
        };
        assert_eq!(cells().any(|cell| cell.fgcolor() != vt100::Color::Default), colored);
        assert!(
            cells().any(|cell| cell.inverse())
                && cells().all(|cell| cell.bgcolor() == vt100::Color::Default)
        );
        assert!(!String::from_utf8_lossy(&terminal.bytes).contains("38;"));
    }
}

#[test]
fn is_pure_ascii_in_a_locale_that_is_not_utf8() {
    let mut terminal = debugger(&[SAMPLE], &[("LC_ALL", "C")]);
    terminal.send("lllp").wait_for("pi(8,9)").send("?\t\t\t").wait_for("theta");
    assert!(terminal.bytes.is_ascii());
}

#[test]
fn survives_tiny_windows() {
    let mut terminal = Terminal::open(&[BINARY, SAMPLE], &[], (1, 1));
    terminal.wait_until("the alternate screen", vt100::Screen::alternate_screen);
    for size in [(2, 1), (1, 30), (200, 2), (9, 9), (80, 24)] {
        terminal.resize(size).send("l").settle();
    }
    terminal.wait_for("position 6/18").wait_for("q quit");
}

#[test]
fn ctrl_z_gives_the_shell_a_sane_terminal_and_fg_redraws() {
    let mut terminal = Terminal::open(&["sh", "-i"], &[("PS1", "ready> ")], (80, 24));
    terminal.wait_for("ready>").send(&format!("{BINARY} {SAMPLE}\r")).wait_for("q quit");
    terminal
        .send("l\x1a")
        .wait_until("the shell's screen", |screen| screen.contents().contains("Stopped"));
    assert!(!terminal.screen().alternate_screen() && !terminal.screen().hide_cursor());
    terminal.send("fg\r").wait_for("position 2/18").send("l").wait_for("position 3/18");
}

#[test]
fn keys_work_when_the_problem_is_piped_in() {
    let script = format!("{BINARY} samples fourth-order | {BINARY} - --at 3");
    Terminal::open(&["sh", "-c", &script], &[], (80, 24))
        .wait_for("position 3/18")
        .send("l")
        .wait_for("position 4/18");
}

#[test]
fn share_copies_by_osc_52_and_shows_the_text() {
    let mut terminal = debugger(&[], &[]);
    terminal
        .send("\r:share\r")
        .wait_for("refuter samples fourth-order | refuter - --candidate good");
    // "refuter samples" in base 64.
    assert!(String::from_utf8_lossy(&terminal.bytes).contains("\x1b]52;c;cmVmdXRlciBzYW1wbGVz"));
}

#[test]
fn the_mouse_picks_a_node_a_position_and_a_stage() {
    let mut terminal = debugger(&[SAMPLE, "--mouse"], &[]);
    terminal.wait_for("τ9");
    let click = |column: u16, row: u16| format!("\x1b[<0;{column};{row}M\x1b[<0;{column};{row}m");
    terminal.send(&click(10, 15).repeat(2)).wait_for("position 10/18");
    terminal.send(&click(8, 23)).wait_for("position 4/18");
    terminal.send(&click(40, 15)).wait_for("position 2/18");
    terminal.send("\x1b[<65;40;16M").wait_for("position 5/18");
}

#[test]
fn reloads_after_each_kind_of_save() {
    let folder = tempfile::tempdir().unwrap();
    let (path, spare) = (folder.path().join("p.hom"), folder.path().join("spare"));
    let text = |term| format!("x a = f a\ncandidate c = {term}\n");
    std::fs::write(&path, text("f")).unwrap();
    let mut terminal = debugger(&[path.to_str().unwrap(), "--at", "2"], &[]);
    terminal.wait_for("solves");
    for (term, shown) in
        [("\\z. z", "fails"), ("f", "solves"), ("(", "never closed"), ("\\z. a", "position 2/2")]
    {
        std::fs::write(&spare, text(term)).unwrap();
        std::fs::rename(&spare, &path).unwrap();
        terminal.wait_for(shown);
    }
    std::fs::write(&path, text("f")).unwrap();
    terminal.wait_for("solves").wait_for("position 2/5");
}

#[test]
fn a_long_search_shows_progress_and_can_be_cancelled() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let problem = "numerals church; x 1 = 900; x 2 = 1400; x 3 = 1900; candidate c = \\n. n";
    std::io::Write::write_all(&mut file, problem.as_bytes()).unwrap();
    let path = file.path().to_str().unwrap();
    let mut terminal = debugger(&[path], &[]);
    terminal.send(":solve\r").wait_for("solving at size").send("l").wait_for("position 2/");
    terminal.send("\x03").wait_for("Cancelled");
    Terminal::open(&[BINARY, "solve", path, "--timeout", "60"], &[], (80, 24))
        .wait_for("searching at size");
}

#[test]
fn scrolls_past_65535_rows() {
    let term = format!("\\s i. {}i{} a", "s (".repeat(14), ")".repeat(14));
    let script = format!(
        "printf %s 'x (\\g y. g (g y)) (\\w. w) = a' | {BINARY} - --candidate '{term}' --at 70000"
    );
    let mut terminal = Terminal::open(&["sh", "-c", &script], &[], (80, 24));
    terminal.wait_for("▶  70000 (").send("G").wait_for("▶ 131068 (");
}
