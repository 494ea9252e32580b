//! Keys, the prompt, and a debugger that stays in reach.

use super::*;
use crate::testing::workloads;

#[test]
fn the_prompt_completes_and_remembers() {
    let app = sample("fourth-order")
        .keys(":tr\tbad\t\t")
        .shows(":try bad_second")
        .keys("\n")
        .shows("bad_second ✗");
    app.keys("t:5\n:↑↑")
        .shows(":try bad_second")
        .keys("⎋:s\n")
        .shows(":stage K: expected a number")
        .keys(":try \\z. c\n")
        .shows("unknown name `c`");
}

#[test]
fn the_first_screen_does_not_wait_for_a_long_play() {
    let (mut app, _folder) = file(&workloads::doubling(12), &Limits::default());
    app.press("G");
    app.shows("position 4096/4096+ · stage ?/?")
        .keys("")
        .shows("position 32764/32764 · stage 26/26");
}

#[test]
fn a_play_too_long_to_record_shows_the_part_that_it_has() {
    let (app, _folder) =
        file(&workloads::doubling(12), &Limits { max_positions: 5000, ..Limits::default() });
    app.keys("")
        .shows("5000 recorded positions")
        .keys("G")
        .shows("position 5000/5000+")
        .shows("only the start is recorded");
}

#[test]
fn a_key_release_is_not_a_second_press() {
    let mut app = figure_8();
    app.0.press(KeyEvent { kind: crossterm::event::KeyEventKind::Release, ..key('l') });
    assert_eq!(app.session().cursor.at.number(), 1);
}

#[test]
fn the_shortest_start_of_each_released_command_still_means_it() {
    let starts = "st stage,n node,bra branch,eq equation,bre break,c clear,t try,w write,shr shrink,so solve,\
        sha share,ex export,r reload,sa samples,h help,q quit";
    for (start, name) in starts.split(',').filter_map(|pair| pair.split_once(' ')) {
        for length in start.len()..=name.len() {
            assert_eq!(crate::tui::commands::named(&name[..length]).unwrap().name, name);
        }
    }
}

#[test]
fn the_palette_finds_an_action_by_its_words_and_shows_its_key() {
    figure_8().keys(":right").shows(" n         :next-change").keys("↓↓\n").shows("position 5/34");
    figure_8().keys(":file\n").shows("There is no command :file");
}

#[test]
fn every_line_of_a_long_detail_a_long_move_and_a_long_text_can_be_reached() {
    let equations: String = (1..=30).map(|n| format!("x a{n} = f a{n}\n")).collect();
    let (app, _folder) = file(&equations, &Limits::default());
    app.keys("")
        .shows("lines 1–6 of 32")
        .shows("Tab read on")
        .keys("\tG")
        .shows("equation 30 needs");
    let leaves: String = (1..=30).map(|n| format!(" a{n}")).collect();
    let (app, _folder) =
        file(&format!("x b = f{leaves}\ncandidate c = \\y. f{leaves}"), &Limits::default());
    app.keys("l")
        .shows("↓")
        .shows("Shift-Tab read on")
        .keys(&format!("⇤{}", "j".repeat(40)))
        .shows(" 30 ∃ she loses");
    sample_with("fourth-order", UNICODE, (60, 10)).keys("ttdG").shows("wins this play");
}

/// No input makes the program panic, so this test runs itself on a terminal to do so.
#[cfg(unix)]
#[test]
fn a_panic_on_any_thread_restores_the_terminal() {
    if std::env::var_os("REFUTER_TEST_PANIC").is_some() {
        let _guard = crate::tui::terminal::Guard::take(true).unwrap();
        let _ = std::thread::spawn(|| panic!("on purpose")).join();
        return;
    }
    let (program, name) =
        (std::env::current_exe().unwrap(), "a_panic_on_any_thread_restores_the_terminal");
    let command = [program.to_str().unwrap(), name, "--nocapture"];
    let mut terminal = terminal::Terminal::open(
        &command,
        &[("REFUTER_TEST_PANIC", "1"), ("RUST_BACKTRACE", "0")],
        (80, 24),
    );
    assert_eq!((terminal.wait_for("on purpose").end(), terminal.is_restored()), (101, true));
    assert!(String::from_utf8_lossy(&terminal.bytes).contains("\x1b[?1049h"));
}

#[test]
fn a_play_that_is_out_of_reach_has_its_verdict_and_is_recorded_only_as_far_as_asked() {
    let text = workloads::identities(40).replace("candidate good", "# candidate good");
    let (app, _folder) = file(&text, &Limits::default().at_most(500_000));
    app.keys("")
        .shows("✗ fails")
        .shows("position 1/1000000+")
        .keys("f")
        .shows("It fails at (164) b, but position 8796093022204 is out of reach.")
        .keys("G")
        .shows("at position 8796093022204, is out of reach")
        .keys(":1000005\n")
        .shows("position 1000005/2000010+");
}

#[test]
fn a_search_in_part_of_a_play_says_nothing_of_the_rest() {
    let text = workloads::identities(40).replace("candidate good", "# candidate good");
    let (app, _folder) = file(&text, &Limits::default().at_most(500_000));
    let so_far = "Not in the 1000000 positions that are recorded so far.";
    app.keys("lllf")
        .shows("position 4/")
        .keys("v")
        .shows(so_far)
        .keys("n")
        .shows(so_far)
        .keys("fbc")
        .shows(so_far)
        .keys(":99999999999999999999\n")
        .shows("is out of reach");
}

#[test]
fn a_name_that_is_typed_in_the_list_of_heads_is_not_taken_for_keys() {
    let text = "const one\nx a = f two\ncandidate mine = \\z. f one\ncandidate other = \\z. z";
    let (app, _folder) = file(text, &Limits::default());
    app.keys("f=two\n").shows("mine (edited) ✓ solves");
}
