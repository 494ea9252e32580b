use super::outcome::Judge;
use super::*;
use crate::base::{Index, Limit, Limits};
use crate::problem::{Candidate, EquationId};
use crate::report::{Charset, Columns, trace};
use crate::term::{Agreement, Edit, Label, Normaliser, sharing};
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
fn a_mismatch_replays_to_the_position_that_it_names() {
    for (_, document) in problems(200) {
        let near = &document.candidates[1];
        for (equation, outcome) in Verdict::of(near, &Limits::default()).outcomes.entries() {
            let Outcome::Different(mismatch, last) = outcome else { continue };
            let last = last.unwrap();
            let play = Play::whole(near, equation, &mismatch.choices, &Limits::default()).unwrap();
            assert_eq!(
                (play.ending, play.record.len() as u64),
                (Some(Ending::Forall), last.number)
            );
            assert_eq!(
                (play[play.last()].node, play.choices()),
                (last.node, mismatch.choices.clone())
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
    let mut plays = Plays::new(Board::new(&candidate, EquationId::new(0)));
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

fn with_a_hole(term: &Candidate, seed: usize) -> Candidate {
    let heads: Vec<_> = term.tree.heads().collect();
    term.edited(heads[seed % heads.len()], &Edit::Head(Label::Hole, Vec::new()))
}

/// The outcome by summaries of functions up to `order`, and by the moves alone.
fn both_ways(candidate: &Candidate, equation: EquationId, order: u32) -> [Outcome; 2] {
    let (board, meter) = (Board::new(candidate, equation), &mut Limits::default().meter());
    let mut summaries = Summaries::new(board, &candidate.problem.signature.types, order);
    let summarised = Judge::new(candidate, equation).summarised(&mut summaries, meter).unwrap();
    let (mut plays, mut played) = (Plays::new(board), Outcome::Equal);
    while let Some(ending) = plays.next(meter).unwrap() {
        if let Some((mismatch, last)) = Mismatch::of(&plays) {
            return [summarised, Outcome::Different(mismatch, Some(last))];
        } else if let (Ending::Hole(hole), Outcome::Equal) = (ending, &played) {
            played = Outcome::Waiting { choices: plays.choices.clone(), hole };
        }
    }
    [summarised, played]
}

#[test]
fn summaries_end_at_the_very_position_at_which_the_game_does() {
    let (mut rules, mut waiting) = (std::collections::BTreeSet::new(), 0);
    for (seed, (problem, document)) in problems(700).enumerate() {
        let open = with_a_hole(&document.candidates[1], seed);
        for candidate in document.candidates.iter().chain([&open]) {
            for (equation, order) in
                document.problem.equations.ids().flat_map(|e| [1, 2, 3, 5, 9].map(|n| (e, n)))
            {
                let [summarised, played] = both_ways(candidate, equation, order);
                assert_eq!(summarised, played, "order {order}\n{}", problem.text());
                match played {
                    Outcome::Different(_, last) => drop(rules.insert(last.unwrap().rule)),
                    Outcome::Waiting { .. } => waiting += 1,
                    _ => {}
                }
            }
        }
    }
    assert_eq!(Vec::from_iter(rules), [Rule::A1, Rule::A2, Rule::C1, Rule::C2, Rule::C3]);
    assert!(waiting > 1000, "only {waiting} wait at a hole");
}

#[test]
fn summaries_count_the_moves_of_iterated_functions() {
    for text in [
        workloads::identities(10),
        workloads::negations(9),
        workloads::rotations(8),
        workloads::conjunctions(3),
    ] {
        for (name, order) in [("good", 2), ("good", 3), ("bad", 2), ("bad", 3), ("bad", 4)] {
            let [summarised, played] =
                both_ways(&candidate(&text, name), EquationId::new(0), order);
            assert_eq!(summarised, played, "{text}");
            assert_eq!(played == Outcome::Equal, name == "good");
        }
    }
}

#[test]
fn a_play_that_repeats_itself_is_judged_in_few_steps() {
    let limits = Limits::default().at_most(2_000_000);
    let verdict = |text: &str, name| Verdict::of(&candidate(text, name), &limits);
    for text in [workloads::identities(1000), workloads::negations(60), workloads::rotations(60)] {
        assert_eq!(verdict(&text, "good").standing(), Standing::Holds);
        assert_eq!(verdict(&text, "bad").standing(), Standing::Fails);
    }
    assert_eq!(verdict(&workloads::squarings(6), "good").standing(), Standing::Holds);
    let length = |n| match &verdict(&workloads::identities(n), "bad").outcomes[EquationId::new(0)] {
        Outcome::Different(_, Some(last)) => last.number,
        other => panic!("{other:?}"),
    };
    assert_eq!((length(60), length(62)), ((1 << 63) - 4, u64::MAX));
    assert_eq!(verdict(&workloads::doubled_doubling(3), "good").standing(), Standing::Holds);
}

#[test]
fn an_iteration_over_a_few_values_is_judged_with_sharing() {
    let text = workloads::conjunctions(30);
    assert_eq!(standing(&candidate(&text, "good")), Standing::Holds);
    assert_eq!(standing(&candidate(&workloads::doubled_doubling(6), "good")), Standing::Holds);
}

#[test]
fn a_failure_that_only_the_normaliser_reaches_has_no_final_position() {
    let (limits, first) = (Limits::default().at_most(300_000), EquationId::new(0));
    let outcome =
        |n| Outcome::of(&candidate(&workloads::successors(n), "bad"), first, &mut limits.meter());
    let (Outcome::Different(near, Some(_)), Outcome::Different(far, None)) =
        (outcome(4), outcome(11))
    else {
        panic!("{:?}", [4, 11].map(outcome))
    };
    assert_eq!(near, far);
    let good = candidate(&workloads::successors(11), "good");
    assert_eq!(Outcome::of(&good, first, &mut limits.meter()), Outcome::Equal);
}

#[test]
fn a_play_that_is_sure_to_pass_a_limit_is_not_played_to_it() {
    let (long, first) = (candidate(&workloads::successors(60), "good"), EquationId::new(0));
    let limits = Limits { max_positions: 1_000_000, ..Limits::default() };
    let mut play = Play::start(&long, first, &[]);
    assert_eq!(play.finish(&limits), Err(Limit::Positions(1_000_000)));
    assert!(play.record.len() < 200_000, "{} were recorded", play.record.len());
    // The moves alone would come to the limit on tables.
    let limits = Limits::default().at_most(90_000_000);
    assert_eq!(Verdict::of(&long, &limits).limit(), Some(Limit::Steps(90_000_000)));
}

#[test]
fn summaries_tell_the_length_of_a_play_and_never_pass_more_moves_than_it_has() {
    let mut bounded = 0;
    let terms = problems(200).enumerate().flat_map(|(seed, (_, document))| {
        [document.candidates[1].clone(), with_a_hole(&document.candidates[1], seed)]
    });
    for play in terms.flat_map(|term| some_plays(&term)) {
        let length = play.record.len() as u64;
        assert_eq!(play.foresee(&Limits::default()), Length::Exactly(length));
        for (order, steps) in [(2, 20), (9, 40), (2, u64::MAX), (9, u64::MAX)] {
            let mut summaries =
                Summaries::new(play.board(), &play.problem().signature.types, order);
            let (mut choices, meter) =
                (play.choices().into_iter(), &mut Limits::default().at_most(steps).meter());
            match summaries.length(|_| choices.next().unwrap(), meter) {
                Ok(told) => assert_eq!(told, length),
                Err(_) => bounded += usize::from(summaries.passed() > 4),
            }
            assert!(summaries.passed() <= length);
        }
    }
    assert!(bounded > 100, "only {bounded} are cut short");
}

#[test]
fn the_normaliser_finds_the_mismatch_that_the_game_does_with_sharing_or_without() {
    for (problem, document) in problems(300) {
        let near = &document.candidates[1];
        for (equation, sides) in document.problem.equations.entries() {
            let (judge, (terms, left)) = (Judge::new(near, equation), near.left_side(equation));
            let played = match &both_ways(near, equation, 1)[1] {
                Outcome::Different(mismatch, _) => Some(mismatch.clone()),
                _ => None,
            };
            let meter = &mut Limits::default().meter();
            let shared =
                sharing::normal_form((&terms, &near.problem.signature), left, meter).unwrap();
            for (terms, left) in [(terms, left), shared] {
                let told =
                    match Normaliser::new(&Limits::default()).agreement(&terms, left, &sides.right)
                    {
                        Agreement::Whole => None,
                        Agreement::Differs(right, head) => Some(judge.mismatch(right, head)),
                        unknown => panic!("{unknown:?}"),
                    };
                assert_eq!(told, played, "{}", problem.text());
            }
        }
    }
}

#[test]
fn a_large_normal_form_is_judged_as_by_every_move() {
    assert_eq!(standing(&candidate(&workloads::thousands(10), "good")), Standing::Holds);
    let tree = workloads::full_tree(12);
    let (last, hole) = (r"\g n l. n (@ n l) (@ n (n l l))", r"\g n l. n (@ n l) (n _ (@ n l))");
    let half = "g (".repeat(11) + r"\n l. l" + &")".repeat(11);
    for term in ["good", &last.replace('@', &half), &hole.replace('@', &half)] {
        let (candidate, equation) = (candidate(&tree, term), EquationId::new(0));
        let mut meter = Limits::default().meter();
        assert_eq!(
            Outcome::of(&candidate, equation, &mut meter),
            both_ways(&candidate, equation, 1)[1]
        );
        assert!(meter.spent() < 200_000, "{}", meter.spent());
    }
}
