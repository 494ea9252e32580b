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
    terminal.send("\x1b[C").wait_for("position 9/34 · stage 4/9").wait_for("Its head is y3");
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
    terminal.send(&click(10, 16).repeat(2)).wait_for("position 10/18");
    terminal.send(&click(8, 23)).wait_for("position 4/18");
    terminal.send(&click(40, 17)).wait_for("position 2/18");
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
    terminal.wait_for("▶ 70000 (").send("G").wait_for("▶131068 (");
}

/// The debugger on a file in a folder of its own, which is also the home folder. `setup` is shell code.
fn in_folder(text: &[u8], setup: &str) -> (Terminal, tempfile::TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let home = folder.path().to_str().unwrap();
    std::fs::write(folder.path().join("p.hom"), text).unwrap();
    let script = format!("cd; file=p.hom; {setup} exec {BINARY} $file");
    let mut terminal = Terminal::open(&["sh", "-c", &script], &[("HOME", home)], (80, 24));
    terminal.wait_for("q quit");
    (terminal, folder)
}

fn listed(folder: &tempfile::TempDir) -> Vec<String> {
    let name = |entry: std::io::Result<std::fs::DirEntry>| {
        entry.unwrap().file_name().into_string().unwrap()
    };
    let mut names: Vec<_> = std::fs::read_dir(folder).unwrap().map(name).collect();
    names.sort();
    names
}

const SMALL: &str = "x a = f a\ncandidate c = f\n";

#[test]
fn a_write_that_fails_part_way_is_taken_back_and_its_error_stays() {
    // The limit is one block of 512 bytes.
    let text = format!("{SMALL}#{}\n\x1a", "-".repeat(470));
    let (mut terminal, folder) = in_folder(text.as_bytes(), "ulimit -f 1;");
    terminal
        .send(":try \\z. f (f z)\r")
        .wait_for("(unnamed)")
        .send(":w\r")
        .wait_for("cannot write to p.hom")
        .settle();
    assert!(terminal.screen().contents().contains("cannot write to p.hom"));
    assert_eq!(std::fs::read_to_string(folder.path().join("p.hom")).unwrap(), text);
}

#[test]
fn write_adds_only_what_is_new_and_before_a_ctrl_z() {
    let (mut terminal, folder) = in_folder(format!("{SMALL}\x1a").as_bytes(), "");
    terminal
        .send(":w\r")
        .wait_for("Nothing to write")
        .send(":try \\z. z\r")
        .wait_for("(unnamed)")
        .send(":w\r")
        .wait_for("Added");
    let text = std::fs::read_to_string(folder.path().join("p.hom")).unwrap();
    assert_eq!(text, format!("{SMALL}candidate tried = \\z. z\n\x1a"));
}

#[test]
fn an_export_that_is_cut_short_leaves_nothing() {
    let term = format!("\\s i. {}i{} a", "s (".repeat(17), ")".repeat(17));
    let text = format!("x (\\g y. g (g y)) (\\w. w) = a\ncandidate c = {term}");
    for way_out in ["q", "HUP"] {
        let (mut terminal, folder) = in_folder(text.as_bytes(), "");
        terminal.wait_for("1/1048572").send(":export trace\r").wait_for("writing");
        assert_eq!(listed(&folder).len(), 2);
        match way_out {
            "q" => _ = terminal.send("q"),
            name => signal(&terminal, name),
        }
        terminal.end();
        assert_eq!(listed(&folder), ["p.hom"]);
    }
}

#[test]
fn the_format_of_an_export_follows_its_name() {
    let (mut terminal, folder) = in_folder(SMALL.as_bytes(), "");
    terminal.send(":export tiles t.svg\r").wait_for("no .svg form");
    terminal.send(":export tiles ~/'U 1'.DOT\r").wait_for("Wrote DOT");
    assert_eq!(listed(&folder), ["U 1.DOT", "p.hom"]);
}

#[test]
fn reloading_outlives_its_folder_and_the_target_of_its_link() {
    let setup = "mkdir -p a/b; mv p.hom a/b; ln -s a/b/p.hom p.hom;";
    for setup in [setup.to_string(), format!("{setup} file=a/b/p.hom;")] {
        let (mut terminal, folder) = in_folder(SMALL.as_bytes(), &setup);
        for (term, verdict) in [("\\z. z", "fails"), ("f", "solves")] {
            std::fs::remove_dir_all(folder.path().join("a")).unwrap();
            terminal.wait_for("cannot read");
            std::fs::create_dir_all(folder.path().join("a/b")).unwrap();
            std::fs::write(
                folder.path().join("a/b/p.hom"),
                format!("x a = f a\ncandidate c = {term}"),
            )
            .unwrap();
            terminal.wait_for(verdict);
        }
    }
}

#[test]
fn a_new_include_that_is_broken_and_then_mended_is_reloaded() {
    let (mut terminal, folder) =
        in_folder(SMALL.as_bytes(), &format!("{BINARY} convert p.hom --to thf > p.p; file=p.p;"));
    let (main, included) = (folder.path().join("p.p"), folder.path().join("more.ax"));
    let text = std::fs::read_to_string(&main).unwrap();
    std::fs::write(&main, format!("include('more.ax').\n{text}")).unwrap();
    terminal.wait_for("cannot find");
    std::fs::write(&included, "thf(").unwrap();
    terminal.wait_for("more.ax:1");
    std::fs::write(&included, "thf(b_type, type, b: $i).").unwrap();
    terminal.wait_for("Reloaded");
}

#[test]
fn alt_keys_edit_the_prompt_and_a_closed_one_is_in_the_history() {
    let mut terminal = debugger(&[SAMPLE], &[]);
    terminal
        .send(":try one two three\x1b\x7f\x1bbX\x1bf\x1b[1;3D\x1b\x1b[DY")
        .wait_for(":try Yone Xtwo");
    terminal.send("\x1bl").wait_for("position 2/18").send(":\x1b[A").wait_for(":try Yone Xtwo");
}

#[test]
fn a_pasted_term_of_several_lines_reads_as_in_a_file() {
    let paste = "\x1b[200~\\z. z # the argument\r  (\\x. f x) -- then\r  a\r\x1b[201~";
    debugger(&[SAMPLE], &[])
        .send(":try ")
        .send(paste)
        .wait_for("argument↵")
        .send("\r")
        .wait_for("(unnamed) ✓ solves");
}

#[test]
fn a_key_whose_bytes_come_apart_is_one_key() {
    let mut terminal = debugger(&[SAMPLE], &[]);
    for byte in "\x1b[C\x1bOC\x1b[Z".chars() {
        terminal.send(&byte.to_string());
        std::thread::sleep(Duration::from_millis(20));
    }
    terminal.wait_for("position 3/18").wait_for("Arguments");
}

/// This terminal gives some of these letters other widths than the buffer does.
#[test]
fn letters_of_doubtful_width_leave_no_debris() {
    let text = "x (\\ｶﾞ का. ｶﾞ (ｶﾞ का)) = लाभ (लाभ لا)\ncandidate c = \\z. z (\\हिन्दी. लाभ हिन्दी) لا";
    let (mut terminal, _folder) = in_folder(text.as_bytes(), "");
    let rows = |terminal: &mut Terminal| -> Vec<_> {
        terminal.settle().screen().rows(0, 80).map(|row| row.trim_end().to_string()).collect()
    };
    for keys in ["lll", "llp", "pllll"] {
        for key in keys.chars() {
            terminal.send(&key.to_string()).read(Duration::from_secs(1));
        }
        assert_eq!(rows(&mut terminal), rows(terminal.send("\x0c")));
    }
}

#[test]
fn a_stop_by_signal_restores_the_terminal_and_going_on_redraws() {
    let mut terminal = debugger(&[SAMPLE], &[]);
    signal(&terminal, "TSTP");
    terminal.wait_until("the shell's screen", |screen| !screen.alternate_screen());
    assert!(terminal.settle().is_restored());
    signal(&terminal, "CONT");
    terminal.wait_for("q quit").send("l").wait_for("position 2/18");
}

#[test]
fn without_an_alternate_screen_quitting_leaves_a_fresh_line() {
    let mut terminal = debugger(&[SAMPLE], &[]);
    terminal.send(":try \\y. b\r").wait_for("(unnamed)").send("q").end();
    let bytes = String::from_utf8_lossy(&terminal.bytes)
        .replace("\x1b[?1049h", "")
        .replace("\x1b[?1049l", "");
    let mut plain = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
    plain.process(bytes.as_bytes());
    let rows: Vec<_> = plain.screen().rows(0, 80).collect();
    assert!(rows[20].contains("q quit") && rows[21].starts_with("# The last term"), "{rows:#?}");
}

#[test]
fn the_shared_command_is_one_line_with_no_border() {
    let term = format!("\\z. {}a{}", "f (".repeat(30), ")".repeat(30));
    let mut terminal = debugger(&[SAMPLE, "--candidate", &term], &[]);
    terminal.send(":share\r").wait_for("--at 1").settle();
    let command = format!("refuter {SAMPLE} --candidate '{term}' --equation 1 --at 1");
    assert!(terminal.screen().contents().lines().any(|line| line.trim_end() == command));
}

#[test]
fn trace_and_partition_fit_the_terminal_and_lose_nothing() {
    let sample = SAMPLE.replace("fourth", "fifth");
    for (command, last) in [("trace", "after 44 positions"), ("partition", "τ10")] {
        let mut terminal = Terminal::open(&[BINARY, command, &sample], &[], (80, 200));
        terminal.wait_for(last).end();
        assert!((0..200).all(|row| !terminal.screen().row_wrapped(row)));
        let piped = Command::new(BINARY)
            .args([command, &sample])
            .env("LC_ALL", "C.UTF-8")
            .output()
            .unwrap()
            .stdout;
        let letters = |text: &str| text.chars().filter(|c| !c.is_whitespace()).count();
        assert_eq!(
            letters(terminal.screen().contents().split("θ2{l").next().unwrap()),
            letters(&String::from_utf8_lossy(&piped))
        );
    }
}

#[test]
fn a_list_of_all_solutions_stops_after_a_screenful() {
    let script = format!("printf 'x (\\\\y. y) = f a' | {BINARY} solve - --all");
    let mut terminal = Terminal::open(&["sh", "-c", &script], &[], (80, 24));
    terminal.wait_for("--count").end();
    assert!(terminal.bytes.len() < 10_000);
}

#[test]
fn a_long_command_says_that_it_is_working_and_takes_the_line_away() {
    let folder = tempfile::tempdir().unwrap();
    let gate = folder.path().join("gate");
    let script = format!(
        "(until [ -e {} ]; do sleep 0.05; done; echo 'x a = a; candidate c = \\y. y') | {BINARY} check -",
        gate.display()
    );
    let mut terminal = Terminal::open(&["sh", "-c", &script], &[], (80, 24));
    terminal.wait_for("working (");
    std::fs::write(gate, "").unwrap();
    assert_eq!(terminal.end(), 0);
    assert_eq!(terminal.screen().contents().trim(), "c ✓ solves");
}
