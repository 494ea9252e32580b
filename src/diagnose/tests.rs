use super::*;
use crate::base::{Index, Limits};
use crate::game::{Standing, Verdict};
use crate::problem::Candidate;
use crate::problem::NormalForm;
use crate::report::{Charset, check, repair};
use crate::term::{Label, Naming, NodeId, Normaliser, RawTerms, Signature, Tree, VarId};
use crate::testing::*;

fn diagnose(candidate: &Candidate) -> Diagnosis {
    let limits = Limits::default().at_most(3_000_000);
    let mut diagnosis = Diagnosis::of(
        candidate,
        Verdict::of(candidate, &limits),
        Extent::PastTheDifference,
        &limits,
    );
    diagnosis.find_repairs(&limits);
    diagnosis
}

fn text(candidate: &Candidate) -> String {
    let (diagnosis, room) = (diagnose(candidate), (100, Charset::Unicode));
    let rows = [
        check::failures(&diagnosis, room),
        check::mending(&diagnosis, room),
        check::trails(&diagnosis),
    ];
    rows.concat().into_iter().map(|(line, _)| line.plain() + "\n").collect()
}

fn repairs(candidate: &Candidate) -> Vec<String> {
    diagnose(candidate)
        .repairs
        .unwrap()
        .found
        .iter()
        .map(|it| repair::edits(candidate, it).plain())
        .collect()
}

#[test]
fn each_kind_of_failure_is_explained() {
    let kinds = [
        ("A1: a base constant of the candidate", candidate("fourth-order", "bad_second")),
        ("A2: a constant of the candidate", candidate("x a = f a; const g : o -> o", r"\z. g z")),
        ("C1: a constant of an argument", candidate("disequation", "bad_constant")),
        ("C1: the wrong forbidden constant", candidate("third-order", "bad_variable")),
        ("C2: a forbidden function", candidate(r"x = m (\p q. p (q a))", r"m (\p q. q (p a))")),
        ("C3: a function of an argument", candidate(r"x (\y. g y) = f a", r"\z. z a")),
        ("a disequation", candidate("disequation", "bad_disequation")),
        ("general matching", candidate("induction", "bad_greedy")),
        ("two unknowns", candidate("factors", "bad_three")),
        ("a hole", candidate("addition", "sketch")),
    ];
    insta::assert_snapshot!(
        kinds.map(|(kind, candidate)| format!("== {kind}\n{}", text(&candidate))).join("\n")
    );
}

#[test]
fn the_source_of_the_constant_is_found_in_the_candidate_the_argument_or_a_let() {
    let place = |text| {
        let failure = &diagnose(&candidate(text, "bad")).failures[0];
        failure.place.as_ref().map(|place| (failure.found_in.unwrap(), place.line, place.column))
    };
    assert_eq!(place("x b = a\ncandidate bad = \\z. b"), Some((FoundIn::Candidate, 2, 21)));
    assert_eq!(place("x b = a\ncandidate bad = \\z. z"), Some((FoundIn::Argument, 1, 3)));
    assert_eq!(
        place("let k = \\y. b\nx k = a\ncandidate bad = \\z. z a"),
        Some((FoundIn::Argument, 1, 13))
    );
}

#[test]
fn repairs_change_a_head_swap_arguments_or_drop_or_insert_a_tile() {
    assert_eq!(repairs(&candidate("x a = f (g a)", r"\z. f z")), ["insert g above z at node 4"]);
    assert!(
        repairs(&candidate("fourth-order", "bad_leaf"))
            .contains(&"x at node 8, in place of u".into())
    );
    assert_eq!(
        repairs(&candidate("x = f a b", "f b a")),
        ["swap arguments 1 and 2 of f at node 2"]
    );
    assert_eq!(
        repairs(&candidate("x = f (g a)", "g (f (g a))")),
        ["drop g at node 2, keeping its argument 1"]
    );
}

#[test]
fn a_repair_is_a_difference_in_the_users_own_text() {
    let lean = "notation lean\nconst (+) (*) : nat → nat → nat\n?P n =?= ∀ m, m + n = n + m * 2";
    let twice = "let twice h y = h (h y); x f = f^3 a; x g = g^3 a";
    let negated = "notation rocq\n?P (x : nat) = ~ (forall y : nat, le y x)";
    let cases = [
        (lean, "fun k : nat => ∀ m : nat, m + k = k + m + 2", "m + k = k + m [+ → *] 2"),
        (lean, "fun k : nat => ∀ m : nat, m + (k + 2) = k + m * 2", "m + [(k + 2) → k] ="),
        (lean, "fun k : nat => ∀ m : nat, k + m = k + m * 2", "nat, [k → m] + [m → k] ="),
        (twice, r"\(z : o -> o). twice z a", r"\(z : o -> o). twice z [a → (z a)]"),
        // These texts cannot be kept, and that shows as no change.
        (twice, r"\(z : o -> o). twice (twice z) a", r"\z. [z^4 → z^3] a"),
        (negated, "fun v : nat => forall y : nat, le y v", "fun v => [ → ~(] forall y, le"),
    ];
    for (problem, term, part) in cases {
        let candidate = candidate(problem, term);
        let found = diagnose(&candidate).repairs.unwrap().found;
        let shown: Vec<_> =
            found.iter().map(|it| repair::lines(&candidate, it, 100)[1].plain()).collect();
        assert!(shown.iter().any(|line| line.contains(part)), "{term}: {shown:?}");
        assert!(shown.iter().all(|line| !line.contains("[: nat") && !line.contains("[(z")));
    }
}

#[test]
fn every_repair_is_a_solution_and_a_changed_leaf_always_has_one() {
    let mut offered = 0;
    for (problem, document) in problems(350) {
        let Some(Repairs { found, .. }) = diagnose(&document.candidates[1]).repairs else {
            continue;
        };
        assert!(found.first().is_some_and(|it| it.gain == Gain::Solves), "{}", problem.text());
        for repair in found {
            let reread =
                document.candidate(&repair.result.text(), "repair", &Limits::default()).unwrap();
            assert_eq!(standing(&reread), Standing::Holds, "{}", problem.text());
            offered += 1;
        }
    }
    assert!(offered > 100);
}

#[test]
fn a_large_result_is_shortened_around_the_difference() {
    let wrong = workloads::deep(3000).replacen("(a)", "(b)", 1) + "const a";
    let text = text(&candidate(&wrong, "good"));
    assert!(text.contains("f³⁰⁰⁰ [a]") && text.contains("f³⁰⁰⁰ [b]"), "{text}");
    let mixed = self::text(&candidate(&wrong.replace("f (f (", "f (g ("), "good"));
    assert!(mixed.contains("wanted    f ([g (f (g"), "{mixed}");
    assert!(text.lines().chain(mixed.lines()).all(|line| line.chars().count() < 260));
}

#[test]
fn a_result_too_large_to_build_is_cut_off_after_the_difference() {
    let text = format!(
        "const f : o -> o -> o\n{}",
        workloads::doubling(40).replace(r"(\w. w) = a", r"(\w. f b w) = f a a")
    );
    assert!(self::text(&candidate(&text, "good")).contains("comes to  f [b] (f b (f b"));
}

#[test]
fn a_hole_lists_its_needs_and_which_picks_lose() {
    let blank = candidate("fourth-order", "_");
    let hole = HeadOptions::of(&blank, node(2), &Limits::default()).unwrap();
    assert_eq!(hole.needs.iter().map(|need| need.equation.number()).collect::<Vec<_>>(), [1, 2]);
    let picks = hole
        .picks
        .iter()
        .map(|pick| (pick.result.text(), pick.here.as_ref().map(|loss| loss.equation.number())));
    let expected = [
        (r"\z. z (\z1. _) _", None),
        (r"\z. f _", None),
        (r"\z. a", Some(1)),
        (r"\z. b", Some(1)),
        (r"\z. d", Some(1)),
    ];
    assert_eq!(picks.collect::<Vec<_>>(), expected.map(|(term, loses)| (term.to_string(), loses)));
}

/// The heads of a subtree in preorder. A variable that is bound within it goes by its number there.
fn heads(
    tree: &Tree,
    top: NodeId,
    signature: &Signature,
    free: impl Fn(VarId) -> String,
) -> Vec<String> {
    let bound: Vec<_> = tree
        .subtree(top)
        .filter(|&node| tree.is_lambda(node))
        .flat_map(|node| tree.binders(node))
        .collect();
    let head = |node| match tree.label(node) {
        Label::Var(v) => Some(
            bound.iter().position(|&other| other == v).map_or_else(|| free(v), |n| n.to_string()),
        ),
        Label::Const(c) => Some(signature[c].name.to_string()),
        Label::Hole | Label::Lambda => None,
    };
    tree.subtree(top).filter_map(head).collect()
}

#[test]
fn a_position_has_the_normal_form_of_the_left_side_at_its_branch() {
    let (limits, mut checked, mut reread) = (Limits::default(), 0, 0);
    for seed in 0..150 {
        let text = crate::testing::general::problem(seed, 2 + seed as u32 % 4, seed % 3 == 0);
        let Ok(document) = crate::testing::try_load("p.hom", text) else { continue };
        let (term, problem) = (&document.candidates[0], &*document.problem);
        for play in crate::testing::some_plays(term) {
            // The whole side, by the normaliser alone.
            let (sides, mut terms) = (play.sides(), RawTerms::default());
            let t = terms.add_tree(&term.tree, |_| None);
            let x = sides.left.head(sides.left.root());
            let left = terms.add_tree(&sides.left, |label| (label == x).then_some(t));
            let (typed, naming) =
                ((left, sides.left.ty(sides.left.root())), Naming { stem: "u", tuple: false });
            let whole =
                Normaliser::new(&limits).tree((&terms, &problem.signature), typed, naming).unwrap();

            for j in play.record.ids().take(60) {
                let (mut top, mut twins) = (whole.body(whole.root()), Vec::new());
                let path: Vec<_> = sides.right.ancestors(play[j].right).step_by(2).collect();
                for &lambda in path.iter().rev().skip(1) {
                    let own = whole.successor(top, sides.right.leaf_number(lambda) - 1);
                    twins.extend(whole.binders(own).zip(sides.right.binders(lambda)));
                    top = whole.body(own);
                }
                let forbidden = |v| {
                    problem.forbidden_name(
                        &sides.right,
                        twins.iter().find(|twin| twin.0 == v).unwrap().1,
                    )
                };
                let expected = heads(&whole, top, &problem.signature, forbidden);

                let board = play.board();
                let (function, arguments) = board.meaning(&play.record, j);
                let found = Evaluation::of(
                    &play,
                    (function, &arguments.collect::<Vec<_>>()),
                    100_000,
                    &limits,
                )
                .unwrap();
                assert_eq!(
                    heads(&found.tree, found.tree.root(), &found.signature, |_| unreachable!()),
                    expected,
                    "seed {seed}"
                );
                checked += 1;

                // What the screen shows reads back as the same, where it has only names of the file.
                let shown = play.current_term(j, 100_000).source();
                if twins.is_empty() && sides.fresh.is_empty() {
                    let read =
                        NormalForm::of(problem, Some(term), (&shown, "shown"), &limits).unwrap();
                    assert_eq!(
                        heads(&read.tree, read.tree.root(), &read.signature, |_| unreachable!()),
                        expected,
                        "{shown}"
                    );
                    reread += 1;
                }
            }
        }
    }
    assert!(checked > 2000 && reread > 500, "{checked} {reread}");
}

#[test]
fn several_faults_take_no_more_edits_than_there_are_faults() {
    for (seed, faults) in (0..60).map(|seed| (seed, 1 + seed as usize % 3)) {
        let document =
            load(&random::Planted::faulty(seed, (3 + seed as u32 % 4, 8), faults).text());
        let found = diagnose(&document.candidates[1]).repairs.unwrap().found;
        assert!(found[0].gain == Gain::Solves && found[0].changes.len() <= faults, "seed {seed}");
        let reread = document.candidate(&found[0].result.source(), "repair", &Limits::default());
        assert_eq!(standing(&reread.unwrap()), Standing::Holds);
    }
}

/// Jumping back must not pass over a repair: each single change of a head is tried here.
#[test]
fn no_repair_of_one_head_is_missed() {
    let mut repairable = 0;
    for seed in 0..300 {
        let Ok(document) = try_load("p.hom", general::problem(seed, 2 + seed as u32 % 4, true))
        else {
            continue;
        };
        let term = &document.candidates[0];
        let heads = |node: NodeId| {
            term.problem
                .heads(&term.tree, node.previous())
                .into_iter()
                .map(move |head| term.with_head(node, head))
        };
        let mut changed = term.tree.heads().filter(|&node| term.is_own(node)).flat_map(heads);
        if standing(term) == Standing::Fails
            && changed.any(|other| standing(&other) == Standing::Holds)
        {
            let found = diagnose(term).repairs.unwrap().found;
            assert!(found[0].gain == Gain::Solves && found[0].changes.len() == 1, "seed {seed}");
            repairable += 1;
        }
    }
    assert!(repairable > 5, "{repairable}");
}

#[test]
fn an_application_of_higher_type_is_inserted_or_dropped() {
    let problem = r"\p q. T (\k. k (\z. z)) (\k s z. p (k (\y. q (s y)) z)) (\s. s) = \p q z. p (p (q (q z)))
unknown T : (((o -> o) -> o -> o) -> o -> o) -> (((o -> o) -> o -> o) -> (o -> o) -> o -> o) -> ((o -> o) -> o -> o) -> o -> o";
    let first = |term| {
        let term = candidate(problem, term);
        repair::lines(&term, &diagnose(&term).repairs.unwrap().found[0], 100)[1].plain()
    };
    assert_eq!(first(r"\s w e. s (w e)"), r"\s w e. s ([+w (] w e[+)])");
    assert_eq!(first(r"\s w e. s (w (w (w e)))"), r"\s w e. s ([-w (] w (w e)[-)])");
}

#[test]
fn with_no_repair_the_edits_that_help_say_what_they_achieve() {
    let text =
        text(&candidate("const g : o -> o; x a = f a b; x b = f b b; x b = g b", r"\z. f z z"));
    assert!(
        text.contains("but these help")
            && text.contains("b at node 6, in place of z: equation 1 then holds"),
        "{text}"
    );
}

#[test]
fn the_solver_refills_a_subterm_that_no_small_edits_mend() {
    let text = text(&candidate("x a = h (f (g (g a)) (f (g b) (g a))); const c", r"\z. h c"));
    assert!(text.contains("a subterm from the solver at node 4"), "{text}");
}

#[test]
fn a_head_is_not_blamed_for_a_fault_elsewhere() {
    let term = candidate(r"x (\y. y) = f (g a) b; const c", r"\z. f (z _) c");
    let heads = HeadOptions::of(&term, node(6), &Limits::default()).unwrap();
    assert_eq!(heads.elsewhere.unwrap().last.node, node(8));
    let is_blamed = |name| {
        heads
            .picks
            .iter()
            .find(|pick| term.printer().head(pick.head).plain() == name)
            .unwrap()
            .here
            .is_some()
    };
    assert_eq!(["g", "z", "a", "f"].map(is_blamed), [false, false, true, true]);

    let beneath = |problem| {
        let mut heads =
            HeadOptions::of(&candidate(problem, "_"), node(2), &Limits::default()).unwrap();
        heads.ask_solver(&Limits::default()).unwrap();
        heads.picks[0].beneath
    };
    assert_eq!(beneath(r"x (\y. y) = g a; x (\y. y) = g a"), Solvability::Solution);
    assert_eq!(beneath(r"x (\y. y) = g a; x (\y. y) = g b"), Solvability::Nothing);
}

#[test]
fn a_failure_too_long_to_record_is_still_explained_and_repaired() {
    let long = workloads::identities(100)
        .replace("= a", "= h c (k a)")
        .replace(r"\s f. s", r"\s f. (\e. h c (k e)) (s");
    let shown = text(&candidate(&long.replace("(a)\n", "a)\n").replace("(b)\n", "b)\n"), "bad"));
    for part in [
        "comes to  h c (k [b])",
        "wanted    h c (k [a])",
        "with choices 2 at a position past 2^64",
        "that position is out of reach",
        "a at node 410, in place of b",
    ] {
        assert!(shown.contains(part), "{part}: {shown}");
    }
    let shown = text(&candidate(&workloads::identities(28), "bad"));
    assert!(
        shown.contains("at position 2147483644") && shown.contains("--max-positions"),
        "{shown}"
    );
}

#[test]
fn what_an_equation_comes_to_keeps_its_binders_when_it_is_read_from_summaries() {
    let term = |inner| format!(r"m (\p. m (\q. h (m (\r. q)) ({inner})))");
    let doubled = "s (".repeat(70) + "i" + &")".repeat(70);
    let file = format!(r"x (\g y. g (g y)) (\w. w) = {}", term("q"));
    let shown = text(&candidate(&file, &format!(r"\s i. {}", term(&format!("{doubled} p")))));
    assert!(shown.contains("comes to  m (λp. m (λq. h (m (λr. q)) [p]))"), "{shown}");
}
