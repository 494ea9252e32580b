//! Repeats, tiles and unfoldings.

use super::*;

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
