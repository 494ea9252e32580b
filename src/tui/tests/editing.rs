//! Mending, transforming and solving a candidate.

use super::*;
use crate::tui::action::Effect;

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
fn an_edit_keeps_the_place_and_is_undone_and_redone() {
    let app = sample("fourth-order")
        .keys("tt:6\n:node 8\n=")
        .shows("Edit (8) u")
        .shows("x         ✓ solves")
        .keys("\n");
    let app = app
        .shows("bad_leaf (edited) ✓ solves · equation 1/2 · position 6/18")
        .shows("Now it solves");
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
    start().keys("j:replace \\v. x\n").shows("bad_leaf (edited) ✓ solves");
    start().keys(":refill\n").shows("bad_leaf (edited) ✓").keys(":try _\n").shows("(unnamed) ?");
    start().keys(":node 20\n:refill\n").shows("unsolvable");
}

#[test]
fn a_failing_candidate_opens_on_a_play_that_it_loses_with_its_suspects_marked() {
    sample("induction").keys("t").shows("∀ the refuter wins · choices 1,1,2").shows("p ✗?");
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
