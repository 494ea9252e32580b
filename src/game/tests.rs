use super::*;
use crate::base::{Index, Limit, Limits};
use crate::problem::EquationId;
use crate::report::{Charset, Columns, trace};
use crate::testing::*;

/// Checks the nodes and rules that the paper prints, and keeps the states and tables as a snapshot.
fn pin(name: &str, play: &Play, nodes: &str, rules: &str) {
    let played: Vec<_> = play.record.iter().map(|p| p.node.number().to_string()).collect();
    assert_eq!(played.join(" "), nodes);
    let played: Vec<_> =
        play.record.iter().filter_map(Position::rule).map(|rule| rule.to_string()).collect();
    assert_eq!(played.join(" "), rules);
    assert_eq!(play.ending, Some(Ending::Exists));
    let table = trace::Table::new(play, trace::CELL);
    let lines = Columns::table(
        &trace::TITLES,
        play.record.ids().map(|j| table.row(play, j)),
        Charset::Unicode,
    );
    insta::assert_snapshot!(name, lines.map(|line| line.plain() + "\n").collect::<String>());
}

#[test]
fn example_4_5_has_13_positions() {
    let play = play(&candidate("third-order", "good"), 1, &[1]);
    pin(
        "example_4_5",
        &play,
        "1 2 3 4 5 6 7 8 9 10 11 12 12",
        "A3 C4 A3 C4 A2 B1 A3 C2 A3 C4 A3 C1",
    );
}

#[test]
fn figure_5_has_18_positions() {
    let nodes = "1 2 3 4 5 6 7 8 11 12 13 14 15 16 17 18 19 20";
    let rules = "A3 C4 A2 B1 A3 C4 A3 C4 A3 C4 A3 C4 A3 C4 A3 C4 A1";
    pin("figure_5", &play(&candidate("fourth-order", "good"), 1, &[]), nodes, rules);
}

#[test]
fn figure_8_has_34_positions() {
    let nodes =
        "1 2 3 4 5 6 7 8 3 4 5 6 7 8 11 12 13 14 15 16 15 16 17 18 13 14 15 16 15 16 17 18 19 20";
    let rules = format!("A3 C4 A2 B1 A3 C4 A3 C4 A2 B1 {}A1", "A3 C4 ".repeat(11));
    pin("figure_8", &play(&candidate("fourth-order", "good"), 2, &[]), nodes, &rules);
}

#[test]
fn figure_7_has_44_positions() {
    let nodes = "1 2 3 4 5 6 17 18 19 20 3 4 5 6 7 8 13 14 15 16 5 6 17 18 19 20 3 4 5 6 7 8 9 10 17 18 19 20 3 4 5 6 11 12";
    let jumps = |count| "A3 C4 ".repeat(count);
    let rules = [3, 4, 2, 5, 3].map(jumps).join("A2 B1 ") + "A1";
    pin("figure_7", &play(&candidate("fifth-order", "good"), 1, &[]), nodes, &rules);
}

#[test]
fn parents_are_those_of_example_5_14() {
    let play = play(&candidate("fifth-order", "good"), 1, &[]);
    let children = |i| {
        play.record
            .ids()
            .filter(|&j| play.parent(j) == Some(position(i)))
            .map(|j| j.number())
            .collect::<Vec<_>>()
    };
    assert_eq!(children(1), [2, 4, 12, 28, 40]);
    assert_eq!(children(3), [6, 22, 34]);
    assert_eq!(children(4), [5, 17, 21]);
    assert_eq!((children(8), children(23)), (vec![9], vec![24, 26]));
    assert_eq!((play.parent(position(1)), play.parent(position(44))), (None, None));
}

#[test]
fn c3_puts_a_forbidden_constant_into_the_left_term_and_not_into_xi() {
    let play = play(&candidate("disequation", "good"), 1, &[]);
    let third = trace::json(&play, position(3));
    assert_eq!(
        (&third["rule"], &third["left"][0], &third["right"]),
        (&"C3".into(), &"p c_u".into(), &"g c_u".into())
    );
    assert_eq!(
        trace::json(&play, position(4))["xi"],
        serde_json::json!({ "p": { "node": 3, "position": 2 } })
    );
}

#[test]
fn a_forbidden_function_is_played_by_c2_when_bare_and_by_c3_when_substituted() {
    let rules = |term| {
        let candidate =
            candidate(r"x (m (\p. p a)) = m (\q. q a); const m : ((o -> o) -> o) -> o", term);
        play(&candidate, 1, &[]).record.iter().filter_map(Position::rule).collect::<Vec<_>>()
    };
    assert_eq!(rules(r"\z. m (\r. r a)"), [Rule::A2, Rule::B1, Rule::A3, Rule::C2, Rule::A1]);
    assert_eq!(rules(r"\z. z"), [Rule::A3, Rule::C3, Rule::C3, Rule::C1]);
}

#[test]
fn theorem_4_9_the_game_agrees_with_normalisation() {
    let mut near_misses = 0;
    for (problem, document) in problems(700) {
        for (term, candidate) in
            [&problem.planted, &problem.near].into_iter().zip(&document.candidates)
        {
            let verdict = Verdict::of(candidate, &Limits::default());
            let holds: Vec<_> =
                verdict.standings.iter().map(|&standing| standing == Standing::Holds).collect();
            assert_eq!(Some(holds), problem.holds(term), "{}", problem.text());
            near_misses += usize::from(verdict.standing() == Standing::Fails);
        }
    }
    assert!(near_misses > 100, "only {near_misses} near misses fail");
}

#[test]
fn a_refutation_replays_to_the_position_that_it_names() {
    for (_, document) in problems(200) {
        let near = &document.candidates[1];
        for (equation, outcome) in Verdict::of(near, &Limits::default()).outcomes.entries() {
            let Outcome::Different(refutation) = outcome else { continue };
            let play =
                Play::whole(near, equation, &refutation.choices, &Limits::default()).unwrap();
            assert_eq!(
                (play.ending, play.record.len() as u64),
                (Some(Ending::Forall), refutation.length)
            );
            assert_eq!(
                (play[play.last()].node, play.choices()),
                (refutation.node, refutation.choices.clone())
            );
        }
    }
}

#[test]
fn a_verdict_keeps_only_the_live_tables_and_still_finds_the_right_branch() {
    let long = workloads::doubling(13)
        .replace("= a", "= f (f a a) (f a b)")
        .replace(r"\s i. s", r"\s i. (\e. f (f e e) (f e e)) (s");
    let candidate = candidate(&(long.trim_end().to_string() + ")"), "good");
    let mut plays = Plays::new(Board::new(&candidate, EquationId::new(0)), Keep::LiveTables);
    let mut endings = Vec::new();
    while let Some(ending) = plays.next(&mut Limits::default().meter()).unwrap() {
        assert!(plays.record.len() < 16_000 && plays.length == (1 << 16) - 4 + 4);
        endings.push(ending);
    }
    assert_eq!(endings, [Ending::Exists, Ending::Exists, Ending::Exists, Ending::Forall]);
}

#[test]
fn a_limit_is_no_verdict_and_leaves_the_recorded_part() {
    let candidate = candidate(&workloads::doubling(12), "good");
    let limits = Limits { max_steps: 1000, max_positions: 500, ..Limits::default() };
    let verdict = Verdict::of(&candidate, &limits);
    assert_eq!(
        (verdict.standing(), verdict.limit()),
        (Standing::Undecided, Some(Limit::Steps(1000)))
    );
    let mut play = Play::start(&candidate, EquationId::new(0), &[]);
    assert_eq!(
        (play.extend(usize::MAX, &limits), play.record.len()),
        (Err(Limit::Positions(500)), 500)
    );
    let exact = Limits { max_positions: (1 << 15) - 4, ..Limits::default() };
    assert_eq!((play.extend(usize::MAX, &exact), play.ending), (Ok(()), Some(Ending::Exists)));
}

#[test]
fn a_hole_is_undecided_only_where_it_is_the_only_obstacle() {
    let of = |term| standing(&candidate("third-order", term));
    assert_eq!(of(r"\y. f _ a"), Standing::Undecided);
    assert_eq!(of(r"\y. f _ d"), Standing::Fails);
    assert_eq!(
        standing(&candidate("fourth-order", r"\z. z (\x. f (z (\u. x) _)) a")),
        Standing::Holds
    );
    assert_eq!(standing(&candidate("x a != f a a", r"\z. f _ d")), Standing::Holds);
}

#[test]
fn large_terms_are_played_without_overflowing_the_stack() {
    for text in [
        workloads::deep(90_000),
        workloads::binders(30_000),
        workloads::wide(5000),
        workloads::parentheses(100_000),
    ] {
        assert_eq!(standing(&candidate(&text, "good")), Standing::Holds);
    }
}
