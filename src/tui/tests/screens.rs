use super::*;
use crate::samples::SAMPLES;
use crate::testing::workloads;
use crate::tui::terminal::changes;

#[test]
fn screens_at_80_by_24() {
    let screens = [
        ("step", sample("fourth-order").keys("e:9\n")),
        ("arguments", sample("fourth-order").keys(":8\nA")),
        ("figure", sample("fourth-order").keys(":9\nz")),
        ("palette", sample("fourth-order").keys(":stage")),
        ("backtrace", sample("fifth-order").keys(":31\nw")),
        ("edit", sample("fourth-order").keys("ttf=")),
        ("compare", sample("fifth-order").keys(":21\n~")),
        ("compare_end", sample("fifth-order").keys(":25\n~G")),
        ("unfold", sample("fourth-order").keys(":unfold\nj")),
        ("fork", sample("third-order").keys(":6\n")),
        ("failure", sample("fourth-order").keys("ttf")),
        ("general", sample("factors").keys(":5\n")),
        ("open_entries", sample("fifth-order").keys(":31\n\t\nj\nz")),
        ("partition", sample("fifth-order").keys(":20\np")),
        ("b_partition", sample("fifth-order").keys(":31\nB")),
        ("tile_tree", sample("third-order").keys("x")),
        ("plays", sample("branching").keys("ta")),
        ("diagnosis", sample("induction").keys("td")),
        ("hole", sample("addition").keys("T_")),
        ("tile", sample("fourth-order").keys("ji")),
        ("shrink", sample("unfolding").keys(":shrink unfold\n")),
        ("unsolvable", sample("swap").keys(":solve\n⎋")),
        ("help", sample("swap").keys("?\t")),
        ("samples", sample("swap").keys(":samples\nj")),
    ];
    for (name, mut app) in screens {
        insta::assert_snapshot!(name, app.screen());
    }
}

#[test]
fn screens_of_other_sizes_and_in_ascii() {
    insta::assert_snapshot!(
        "wide",
        sample_with("fifth-order", UNICODE, (160, 45)).keys(":31\n").screen()
    );
    insta::assert_snapshot!(
        "narrow",
        sample_with("fifth-order", UNICODE, (50, 16)).keys(":31\n").screen()
    );
    let look = Look { charset: Charset::Ascii, color: false };
    insta::assert_snapshot!(
        "ascii",
        sample_with("fourth-order", look, (80, 24)).keys("e:9\n").screen()
    );
}

#[test]
fn a_deep_tree_keeps_the_current_label_in_sight() {
    let (app, _folder) = file(&workloads::binders(400), &Limits::default());
    let mut app = app.keys(":node 1602\n").shows("levels in");
    let screen = app.screen();
    app.keys("z").shows(" 1602 k");
    assert!(screen.lines().any(|line| line.contains("1602     k")), "{screen}");
}

#[test]
fn a_step_writes_under_2_kb_and_no_change_writes_nothing() {
    for name in ["fourth-order", "fifth-order", "third-order", "induction"] {
        let mut app = sample(name);
        for _ in 0..45 {
            let before = app.0.draw();
            app = app.keys("l");
            let bytes = changes(Some(&before), &app.0.draw()).len();
            assert!(bytes < 2048, "{bytes} bytes for\n{}", app.screen());
        }
        assert_eq!(changes(Some(&app.0.draw()), &app.0.draw()), "");
    }
}

#[test]
fn the_changes_bring_a_terminal_to_the_screen_even_with_wide_characters() {
    let (mut app, _folder) = file(
        "x (\\漢 y. 漢 (漢 y)) = 字 (字 a)\ncandidate c = \\z. z (\\語. 字 語) a",
        &Limits::default(),
    );
    let blank = || vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
    let (mut terminal, mut before) = (blank(), None);
    for c in "llllllp⎋llli⎋G".chars() {
        app = app.keys(&c.to_string());
        terminal.process(changes(before.as_ref(), &app.0.draw()).as_bytes());
        let mut fresh = blank();
        fresh.process(changes(None, &app.0.draw()).as_bytes());
        let rows = |parser: &vt100::Parser| {
            parser.screen().rows(0, 80).map(|row| row.trim_end().to_string()).collect::<Vec<_>>()
        };
        assert_eq!(rows(&terminal), rows(&fresh));
        before = Some(app.0.draw());
    }
}

/// Jobs are sometimes left waiting, as on a slow machine.
#[test]
fn random_keys_clicks_and_sizes_never_panic() {
    use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
    let commands = [
        ":try _\n",
        ":shrink unfold\n",
        ":share\n",
        ":break C3\n",
        ":stage 3\n",
        ":7\n",
        ":node 9\n",
        ":try \t\t\n",
        ":↑\n",
        ":try (\n",
        ":samples\n",
        ":equation 2\n",
        ":branch 2\n",
        ":solve\n",
        ":",
        ":print\n",
        ":print 3\n",
        "/z\n",
        ":children\n",
        ":unfold\n",
        ":twin\n",
        ":compare 3\n",
        ":compare 9 2\n",
        ":tile 7\n",
    ];
    let singles: Vec<char> =
        "llllhgG][nNvVu⌫bcCeEtTfdr_UpBaix\t\tjjkk\n\n\nmzzAoOw=R~↓↑?⎋⌃123".chars().collect();
    for seed in 0..40 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (mut size, charset) =
            ((80, 24), if seed % 3 == 0 { Charset::Ascii } else { Charset::Unicode });
        let mut app = sample_with(
            SAMPLES[seed as usize % SAMPLES.len()].name,
            Look { charset, color: true },
            size,
        );
        for _ in 0..150 {
            match rng.u8(..12) {
                0 => {
                    size = if rng.bool() {
                        (rng.u16(1..20), rng.u16(1..10))
                    } else {
                        (rng.u16(1..170), rng.u16(1..50))
                    };
                    app.0.resize(size);
                }
                1 => app.press(commands[rng.usize(..commands.len())]),
                2 => {
                    let kind = if rng.bool() {
                        MouseEventKind::Down(MouseButton::Left)
                    } else {
                        MouseEventKind::ScrollDown
                    };
                    let (column, row) = (rng.u16(..size.0), rng.u16(..size.1));
                    app.0.click(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE });
                }
                _ => app.0.press(key(singles[rng.usize(..singles.len())])),
            }
            if rng.u8(..4) > 0 {
                app.work();
            }
            let screen = app.screen();
            assert!(screen.is_ascii() || charset == Charset::Unicode, "{screen}");
            assert!(
                size.0 < 40 || screen.contains("position ") && screen.contains("stage "),
                "{screen}"
            );
        }
    }
}
