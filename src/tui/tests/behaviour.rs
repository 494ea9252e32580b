use super::*;
use crate::base::Index;
use crate::testing::workloads;
use crate::tui::action::Effect;

/// The position after each group of keys.
fn positions(mut app: User, groups: &[&str]) -> Vec<usize> {
    let mut positions = Vec::new();
    for group in groups {
        app = app.keys(group);
        positions.push(app.session().cursor.at.number());
    }
    positions
}

fn figure_8() -> User {
    sample("fourth-order").keys("e")
}

#[test]
fn steps_and_jumps_stay_within_the_play() {
    assert_eq!(
        positions(figure_8(), &["h", "ls ", "S", "G", "l", "g", ":12\n", ":99\n"]),
        [1, 4, 3, 34, 34, 1, 12, 34]
    );
}

#[test]
fn jumps_between_stages_changes_and_visits() {
    assert_eq!(
        positions(figure_8(), &["]", "]]]", "l[", "[", ":stage 8\n", "pk\n", "pkB⎋"]),
        [2, 8, 8, 6, 24, 20, 19]
    );
    assert_eq!(positions(figure_8(), &["n", "n", "n", "GN", "N", "N"]), [5, 11, 11, 11, 5, 5]);
    assert_eq!(positions(figure_8(), &[":node 15\nv", "v", "V", "G:node 3\n\n"]), [19, 21, 19, 3]);
}

#[test]
fn goes_to_the_parent_and_back_from_any_jump() {
    assert_eq!(positions(figure_8(), &[":9\nu", "u", "⌫", "⌫", "t", "⌫"]), [2, 1, 2, 9, 1, 9]);
}

#[test]
fn continues_to_a_node_a_rule_or_a_binding_in_both_directions() {
    assert_eq!(positions(figure_8(), &["jjjbc", "c", "C", "bc"]), [4, 10, 4, 34]);
    assert_eq!(positions(figure_8(), &[":break B1\nc", "c", "GC"]), [5, 11, 11]);
    assert_eq!(
        positions(figure_8(), &[":break s\nc", "c", ":clear\n:break y₃\nC", "C"]),
        [20, 22, 19, 17]
    );
}

#[test]
fn a_new_choice_after_a_rewind_takes_that_play() {
    let app =
        sample("third-order").keys("G").shows("position 13/13").keys("g2").shows("position 7/10");
    app.keys("h").shows("▶ 2 ").keys("3").shows("only 2 branches").keys("1").shows("position 7/13");
}

#[test]
fn a_table_entry_opens_in_place_and_leads_to_its_maker() {
    let app = sample("fifth-order")
        .keys(":31\n\t\nz")
        .shows("y3 ↦ (9) z1 a")
        .keys("jjj\n")
        .shows("││x1 ↦");
    assert_eq!(positions(app, &["m"]), [16]);
}

#[test]
fn the_view_of_all_plays_opens_one() {
    sample("branching").keys("ajj\n").shows("choices 2,1");
}

#[test]
fn opens_on_the_first_failing_equation_and_goes_to_the_failure() {
    sample("fourth-order")
        .keys("T")
        .shows("equation 2/2")
        .keys("ef")
        .shows("equation 2/2 · position 4/4");
    sample("third-order").keys("T2f").shows("position 11/11").shows("So equation 1 fails.");
    sample("disequation").keys("Tf").shows("so disequation 2 fails");
    sample("fourth-order").keys("ttdGkk\n").shows("bad_leaf ✗");
}

#[test]
fn a_repair_is_tried_with_a_key_and_undone() {
    sample("fourth-order").keys("ttr").shows("✓ solves").keys("U").shows("bad_leaf ✗");
    sample("fourth-order").keys("ttdjj\n").shows("Repaired: x at node");
}

#[test]
fn a_solution_is_built_from_a_hole_alone() {
    let (app, _folder) =
        file("x (\\y1 y2. y1 y2) = f a\nx (\\y3 y4. y3 (y3 y4)) = f (f a)", &Limits::default());
    let app = app
        .keys("")
        .shows("Hole at (2)")
        .shows("equation 2 needs f (f a)")
        .keys("Gkkk\n")
        .shows("That pick loses")
        .keys("U");
    let app = app
        .shows("Hole at (2)")
        .keys("\njj\n\n")
        .shows("Hole at (8)")
        .keys("\n")
        .shows("This is a solution");
    assert_eq!(app.session().candidate().text(), r"\z. z (\z1. f z1) a");
}

#[test]
fn a_transformation_is_applied_and_undone_and_a_refused_one_opens_its_lost_play() {
    let app = sample("fourth-order")
        .keys(":node 6\ni\n")
        .shows("the size is 4")
        .keys("U")
        .shows("good ✓");
    assert_eq!(app.keys(":shrink\nG\n").session().candidate().text(), r"\z. z (\x. f x) a");
    sample("unfolding").keys(":shrink unfold\n\n").shows("q[∀]").shows("refused");
    sample("swap").keys(":shrink\n").shows("Only a solution can be shrunk");
}

#[test]
fn solve_fills_the_holes_and_can_be_cancelled() {
    assert!(
        sample("addition")
            .keys("T:solve\n")
            .shows("✓ solves")
            .session()
            .candidate()
            .text()
            .starts_with(r"\m n s z. m")
    );
    let mut app = sample("addition").keys("T:solve");
    app.press("\n⌃");
    let app = app.keys("").shows("Cancelled").shows("sketch ?");
    assert_eq!(app.keys("⌃").0.take_effects().last(), Some(&Effect::Quit));
}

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
fn share_gives_the_command_for_this_very_position() {
    let command = r"refuter samples third-order | refuter - --candidate '\y. f _ a' --equation 1 --choices 2 --at 4";
    assert_eq!(
        sample("third-order").keys(":try \\y. f _ a\n2l:share\n").0.take_effects().last(),
        Some(&Effect::Copy(command.into()))
    );
}

#[cfg(unix)]
#[test]
fn share_keeps_an_odd_file_name_as_one_harmless_word() {
    for name in ["/a b'$(c)`d`;\\e.hom", "/\u{1b}[2J\nλ.hom"] {
        let command = crate::share::share(
            &Origin::Path(name.into()),
            None,
            sample("swap").session().candidate(),
            Default::default(),
        );
        assert!(!command.contains(char::is_control));
        let shell = std::process::Command::new("sh")
            .args(["-c", &format!("refuter() {{ printf %s \"$1\"; }}; {command}")])
            .output();
        assert_eq!(shell.unwrap().stdout, name.as_bytes());
    }
}

#[test]
fn a_reload_keeps_the_place_and_a_broken_save_the_last_good_state() {
    let text = Sample::named("fourth-order").unwrap().text;
    let (app, folder) = file(text, &Limits::default());
    let save = |text: String| std::fs::write(folder.path().join("p.hom"), text).unwrap();
    let app = app.keys("tt:8\n");
    save(text.replace("= f a\n", "= f (a\n"));
    let app = app
        .keys(":reload\n")
        .shows("never closed")
        .keys("⎋l")
        .shows("file has an error")
        .shows("position 9/10");
    save(text.replace(r"(\u. u)", r"(\u. x)"));
    let app = app.keys(":reload\n").shows("bad_leaf ✓").shows("position 9/18");
    save("x a = a".into());
    app.keys("e:reload\n").shows("is gone").shows("equation 1/1");
}

#[test]
fn write_appends_and_export_never_overwrites() {
    let text = "# kept\r\nx a = f a";
    let (app, folder) = file(text, &Limits::default());
    let app = app
        .keys("⎋:try f\n:write\n")
        .shows("tried ✓")
        .keys(":write tried\n")
        .shows("is taken")
        .keys(":w\n")
        .shows("Nothing to write")
        .keys(":write tried2\n");
    let expected = format!("{text}\r\ncandidate tried = f\r\ncandidate tried2 = f\r\n");
    assert_eq!(std::fs::read_to_string(folder.path().join("p.hom")).unwrap(), expected);

    let path = folder.path().join("tree.dot");
    let app = app.keys(&format!(":export tiles {}\n", path.display())).shows("Wrote");
    app.keys(&format!(":export trace {}\n", path.with_extension("svg").display()))
        .shows("no .svg form")
        .keys(&format!(":export tiles '{}'\n", path.display()))
        .shows("exists already");
    assert!(std::fs::read_to_string(path).unwrap().starts_with("digraph"));
    assert_eq!(std::fs::read_to_string(folder.path().join("p.hom")).unwrap(), expected);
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
fn paths_read_as_in_a_shell() {
    let path = |word| crate::tui::shell::path(word, |name| (name == "HOME").then(|| "/h".into()));
    for (word, meant) in [
        ("~/a.tex", "/h/a.tex"),
        ("'~/a b'.tex", "~/a b.tex"),
        ("\"$HOME/x y\"", "/h/x y"),
        ("${HOME}x'$y'", "/hx$y"),
    ] {
        assert_eq!(path(word), Ok(meant.into()));
    }
    assert!(["a b", "'a", "$NOBODY/a", "~root/a"].into_iter().all(|word| path(word).is_err()));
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
fn steps_over_a_tile_out_of_one_and_by_a_count() {
    assert_eq!(
        positions(sample("fourth-order"), &["o", "o", "o", "lO", ":+3\n", ":-10\n", ":+99\n"]),
        [3, 5, 7, 9, 12, 2, 18]
    );
    assert_eq!(positions(figure_8(), &[":break right\nc", "c", "C"]), [5, 11, 5]);
}

#[test]
fn a_search_lists_nodes_and_positions_and_goes_on_from_the_cursor() {
    assert_eq!(positions(figure_8(), &["/f\n\n", "/f\n\n", "/B1\n\n"]), [1 + 3, 5, 11]);
    figure_8()
        .keys("/x\n")
        .shows("Find x · 2 nodes")
        .keys("/zz\n")
        .shows("No node or position has `zz`");
}

#[test]
fn the_backtrace_and_the_children_lead_to_positions() {
    assert_eq!(positions(figure_8(), &[":9\nwj\n", ":children\nj\n"]), [2, 9]);
}

#[test]
fn the_arrows_move_the_branch_marker_and_the_letters_the_selection() {
    sample("third-order")
        .keys(":6\n↓")
        .shows("▶ 2 ")
        .shows("position 6/10")
        .keys("j")
        .shows("▶ 2 ")
        .keys("↑l")
        .shows("position 7/13");
}

#[test]
fn print_reduces_the_subterm_a_node_or_an_entry() {
    let app = figure_8()
        .keys(":8\n:print\n")
        .shows("The current subterm at π(8) comes to")
        .shows("│  f a ");
    let app = app.keys(":print 3\n").shows("λx. f x ").keys(":print 18\n").shows("left free: y");
    app.keys("⎋\t:print\n").shows("x at π(8) comes to").keys(":print y9\n").shows("No node has");
    let (app, _folder) = file(
        "numerals church; x 2 = a; candidate c = \\n. 5 n f a; const f : o -> o; const g : o -> o -> o",
        &Limits::default(),
    );
    app.keys(":try \\n. 5 n (\\y. g y y) a\n:print\n")
        .shows("Cut at 1000 nodes")
        .keys("\n")
        .shows("Cut at 4000 nodes");
}

#[test]
fn an_edit_keeps_the_place_and_is_undone_and_redone() {
    let app = sample("fourth-order")
        .keys("tt:6\n:node 8\n=")
        .shows("Edit (8) u")
        .shows("x         ✓ solves")
        .keys("\n");
    let app = app.shows("✓ solves · eq 1/2 · position 6/18").shows("Now it solves");
    assert_eq!(
        app.session().candidate().source(),
        r"\z. z (\x. f (z (\u. x) b)) (z (\y. z (\s. s) y) a)"
    );
    app.keys("U")
        .shows("bad_leaf ✗")
        .keys("R")
        .shows("✓ solves")
        .keys("R")
        .shows("nothing to redo");
}

#[test]
fn a_subterm_is_replaced_by_a_head_a_hole_a_term_or_the_solver() {
    let start = || sample("fourth-order").keys("tt:node 6\n");
    start().keys(":head x\n").shows("✓ solves").keys(":head q\n").shows("No head `q` fits");
    start().keys(":head _\n").shows("? undecided").keys("_").shows("a solution lies beneath");
    start()
        .keys(":replace z (\\v. v) x\n")
        .shows("✓ solves")
        .keys(":replace f\n")
        .shows("expected a term of type `o`");
    start().keys("j:replace \\v. x\n").shows("✓ solves");
    start().keys(":refill\n").shows("✓ solves");
    start().keys(":node 20\n:refill\n").shows("unsolvable");
}

#[test]
fn a_failing_candidate_opens_on_a_play_that_it_loses_with_its_suspects_marked() {
    sample("induction").keys("t").shows("∀ the refuter wins · choices 1,1,2").shows("p ✗?");
}

#[test]
fn a_repeat_names_its_twin_and_leads_there_and_back() {
    let app = sample("fifth-order").keys(":24\n").shows("This repeats π(8)");
    assert_eq!(
        positions(app, &[":twin\n", "l:twin\n", ":5\n:twin\n", ":2\n:twin\n"]),
        [8, 25, 13, 2]
    );
}

#[test]
fn any_two_positions_are_compared_up_to_the_first_pair_that_fails() {
    sample("fifth-order")
        .keys(":compare 3 27\n")
        .shows("vary with that tile")
        .shows("are similar except for (2)")
        .shows("b-partitions");
    sample("fifth-order")
        .keys(":compare 2 4\n")
        .shows("they are at (2) and (4)")
        .keys(":compare 99\n")
        .shows("expected positions");
}

#[test]
fn the_tile_view_leads_to_a_visit_that_is_not_directed_and_takes_a_composite_tile() {
    sample("fourth-order")
        .keys(":5\n:node 2\ni")
        .shows("the visit π(2) in equation 1")
        .shows("equivalent    (6) (12) (14)")
        .keys("\n")
        .shows("position 2/18");
    sample("fifth-order")
        .keys(":node 4\n:tile 9\n")
        .shows("not basic")
        .keys(":node 18\n:tile 19\n")
        .shows("π-path of τ4");
    let (app, _folder) =
        file("x (\\y. y (\\w. w)) = a; candidate c = \\z. z (\\p. p a)", &Limits::default());
    app.keys(":tile 5\n")
        .shows("made of       (2) (4)")
        .shows("end at that leaf, directed to it")
        .shows("π(2,5), ri");
}

#[test]
fn a_refused_unfolding_leads_to_where_its_companion_fails() {
    sample("unfolding")
        .keys(":unfold\nj")
        .shows("✗ refused")
        .shows("stops corresponding")
        .keys("\n")
        .shows("good ✓");
}

#[test]
fn the_list_of_heads_has_a_swap_that_helps_and_points_away_from_an_innocent_node() {
    let (app, _folder) =
        file("x a = f (g a) (g b); candidate c = \\z. f (g b) (g z)", &Limits::default());
    let app = app
        .keys("f=")
        .shows("best edits found are at (2) f")
        .keys("⎋:node 2\n=")
        .shows("▶ f swap 1,2  ✓ solves");
    app.keys("\n:w\n")
        .shows("Added")
        .keys("U")
        .shows("c ✗ fails")
        .keys(":node 4\n:replace\n")
        .shows(":replace g b");
}

#[test]
fn a_repeat_is_listed_whole_or_counted_and_a_stage_says_what_was_tried() {
    let text = Sample::named("fifth-order").unwrap().text;
    let (app, _folder) = file(text, &Limits::default());
    app.keys("p").shows("π(22,31) ~ π(6,15)");
    sample_with("fifth-order", UNICODE, (70, 24)).keys("p").shows("1 repeat ");
    let text = r"const k : (o -> o) -> o
const b : o
unknown x : ((o -> o) -> o) -> o
x (\y. y (y b)) = k (\u1. k (\u2. b))
candidate good = \z1. z1 (\z2. k (\z3. z1 (\z4. z2)))
candidate bad_variable = \z1. z1 (\z2. k (\z3. z1 (\z4. z3)))";
    let (app, _folder) = file(text, &Limits::default());
    let app = app
        .keys(":stage 4\np")
        .shows("once before, but that gives no")
        .shows("· with π(5) it varies with (2)");
    app.keys("~").shows("Compare π(11) with π(5)").shows("are not similar");
}
