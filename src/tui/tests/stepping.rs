//! Moving through a play.

use super::*;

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
