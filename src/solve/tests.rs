use std::collections::BTreeSet;

use std::time::Duration;

use super::*;
use crate::base::Index;
use crate::problem::Document;
use crate::report;
use crate::term::Label;
use crate::testing::random::{Planted, Recipe, Term, Type};
use crate::testing::*;
use crate::tiles::{Directions, Tiles};

/// A conclusion, as far as the tests compare it.
#[derive(Debug, PartialEq)]
enum End {
    Smallest,
    Complete,
    /// With the conflict, which is minimal.
    Unsolvable(Vec<usize>),
    Stopped(Limit, usize),
}

fn run(start: &Candidate, options: SolveOptions) -> (Vec<Candidate>, Conclusion) {
    let mut found = Vec::new();
    let conclusion = solve(start, &options, &Limits::default(), &mut |solution| {
        found.push(solution);
        ControlFlow::Continue(())
    });
    (found, conclusion)
}

/// With no time limit, so that the result does not depend on the machine.
fn patient() -> SolveOptions {
    SolveOptions { timeout: Duration::MAX, ..SolveOptions::default() }
}

fn search(start: &Candidate, all: bool, max_size: Option<usize>) -> (Vec<Candidate>, End) {
    let (found, conclusion) = run(start, SolveOptions { all, max_size, ..patient() });
    let end = match conclusion {
        Conclusion::Smallest | Conclusion::Found => End::Smallest,
        Conclusion::Complete => End::Complete,
        Conclusion::Unsolvable(why) => {
            assert!(why.is_minimal || start.problem.order() > 4);
            End::Unsolvable(why.conflict.iter().map(|id| id.number()).collect())
        }
        Conclusion::Stopped { limit, below, .. } => End::Stopped(limit, below),
    };
    (found, end)
}

fn texts(problem: &str, start: &str, all: bool) -> (Vec<String>, End) {
    let (found, conclusion) = search(&candidate(problem, start), all, None);
    (found.iter().map(Candidate::text).collect(), conclusion)
}

#[test]
fn finds_a_smallest_solution_of_each_sample() {
    let sizes = [
        ("fourth-order", 2),
        ("third-order", 2),
        ("fifth-order", 4),
        ("disequation", 2),
        ("addition", 4),
        ("induction", 2),
        ("factors", 4),
    ];
    for (sample, size) in sizes {
        let (found, conclusion) = search(&candidate(sample, "_"), false, None);
        assert_eq!(
            (found.iter().map(Candidate::size).collect::<Vec<_>>(), conclusion),
            (vec![size], End::Smallest),
            "{sample}"
        );
    }
}

#[test]
fn names_a_minimal_conflict() {
    let conflict = |problem: &str| texts(problem, "_", false).1;
    assert_eq!(conflict("swap"), End::Unsolvable(vec![1, 2]));
    assert_eq!(conflict("x a = a; x b = b; x a != a"), End::Unsolvable(vec![1, 3]));
    assert_eq!(conflict("f ?X = f a; f ?X = g a"), End::Unsolvable(vec![2]));
    assert_eq!(conflict("predecessor"), End::Unsolvable(vec![2, 3]));
    let many: String =
        (0..2000).map(|n| format!("x c{n} = f c{}\n", n + usize::from(n == 777))).collect();
    assert!(
        matches!(conflict(&many), End::Unsolvable(two) if two.len() == 2 && two.contains(&778))
    );
}

#[test]
fn explains_each_kind_of_refutation() {
    let problems = [
        ("predecessor", "_"),
        ("swap", "_"),
        (r"k (\u. k (\w. g (?A u) (?B w))) = k (\v. k (\r. g v (p v r)))", "_"),
        (r"\u. ?B (f u) = \u. p u", "_"),
        ("numerals church; x 1 = a; x 2 = a; x 3 != a", "_"),
        ("addition", r"\m n s z. s _"),
        (r"x (\p. p (\u. p (\w. u))) = a; x (\p. p (\u. p (\w. p (\y. u)))) = b", "_"),
        ("f ?X = g a", "_"),
    ];
    let explained = |(problem, start): (&str, &str)| {
        let start = candidate(problem, start);
        let (_, conclusion) = run(&start, SolveOptions { why: true, ..patient() });
        let lines =
            report::solve::conclusion(&start, &conclusion, 0, report::solve::Argument::Whole);
        lines.iter().fold(format!("== {problem}"), |text, line| text + "\n" + &line.plain())
    };
    insta::assert_snapshot!(problems.map(explained).join("\n\n"));
}

#[test]
fn a_limit_gives_the_size_that_is_certain_and_no_verdict() {
    let (found, end) = search(&candidate("addition", "_"), false, Some(3));
    assert_eq!((found.len(), end), (0, End::Stopped(Limit::Size, 4)));
    let hasty = SolveOptions { timeout: Duration::ZERO, ..SolveOptions::default() };
    let (_, conclusion) = run(&candidate("predecessor", "_"), hasty);
    assert!(matches!(conclusion, Conclusion::Stopped { limit: Limit::Time, .. }));
}

#[test]
fn any_solution_is_found_among_those_with_few_lambdas() {
    let blocks = r"unknown T : (((o -> o) -> o -> o) -> o -> o) -> (((o -> o) -> o -> o) -> (o -> o) -> o -> o) -> ((o -> o) -> o -> o) -> o -> o
        \p q r t. T (\k. k (\z. z)) (\k s z. p (k (\y. q (s (r y))) (t z))) (\s. s) = \p q r t z. p^6 (q^6 (r^6 (t^6 z)))";
    let start = candidate(&blocks.replace("        ", ""), r"\start wrap stop. _");
    let (found, conclusion) = run(&start, SolveOptions { any: true, ..patient() });
    assert!(matches!(conclusion, Conclusion::Found));
    assert!(
        found[0].source().ends_with("start (wrap (wrap (wrap (wrap (wrap (wrap stop))))))"),
        "{}",
        found[0].source()
    );
}

#[test]
fn the_answer_does_not_depend_on_which_method_finishes_first() {
    let start = candidate("numerals church; x 1 = 5; x 2 = 8; x 3 = 11", "_");
    let answers: BTreeSet<_> = (0..6).map(|_| run(&start, patient()).0[0].text()).collect();
    assert_eq!(answers.len(), 1);
}

#[test]
fn fills_the_holes_of_a_candidate_and_keeps_the_rest() {
    assert_eq!(
        texts("addition", r"\m n s z. n s _", false).0,
        [r"\m n s z. n (\z1. s z1) (m (\z2. s z2) z)"]
    );
    assert_eq!(
        texts("fourth-order", r"\z. z (\x. f (z (\u. _) _)) a", false).0,
        [r"\z. z (\x. f (z (\u. x) d)) a"]
    );
    assert_eq!(texts("x a = f a; x b = f a", r"\z. f _", false).0, [r"\z. f a"]);
    assert_eq!(
        texts(r"x (\y. g y) = g a; x (\y. f y) = f a", r"\z. z (z _)", false).1,
        End::Unsolvable(vec![1])
    );
}

#[test]
fn lists_all_solutions_and_knows_when_the_list_is_complete() {
    let counted = |problem| {
        let (found, conclusion) = texts(problem, "_", true);
        (found.len(), conclusion)
    };
    assert_eq!(counted("x c c = g c c"), (9, End::Complete));
    assert_eq!(counted("k (?F c) = k (g c c)"), (4, End::Complete));
    assert_eq!(counted("factors"), (3, End::Complete));
    // The tiles that T2 would remove make this list endless.
    let (found, conclusion) = search(&candidate(r"x (\y. y) = a", "_"), true, Some(3));
    assert_eq!(found.iter().map(Candidate::size).collect::<Vec<_>>(), [0, 1, 2, 3]);
    assert_eq!(conclusion, End::Stopped(Limit::Size, 4));
}

#[test]
fn a_planted_problem_is_solved_within_its_planted_size() {
    for (problem, document) in
        problems(300).filter(|(_, document)| document.candidates[0].size() <= 7)
    {
        let size = document.candidates[0].size();
        let (found, conclusion) = search(&Candidate::blank(&document.problem), false, Some(size));
        assert_eq!(conclusion, End::Smallest, "{}", problem.text());
        let reread = document.candidate(&found[0].text(), "solution", &Limits::default()).unwrap();
        assert_eq!(standing(&reread), Standing::Holds);
    }
}

#[test]
fn every_problem_up_to_order_3_is_decided() {
    let mut unsolvable = 0;
    for seed in 0..300 {
        let recipe = Recipe {
            order: 2 + seed as u32 % 2,
            size: seed as usize % 7,
            constants: 6,
            equations: 3,
            disequations: seed as usize % 3,
        };
        let document = load(&Planted::random(seed, recipe).crossed().text());
        match search(&Candidate::blank(&document.problem), false, None).1 {
            End::Unsolvable(_) => unsolvable += 1,
            conclusion => assert_eq!(conclusion, End::Smallest),
        }
    }
    assert!((50..280).contains(&unsolvable), "{unsolvable} are unsolvable");
}

type Spelled = (usize, Vec<(bool, usize)>);

fn spelled(term: &Candidate) -> Spelled {
    let label = |label| match label {
        Label::Var(variable) => (true, variable.index()),
        Label::Const(constant) => (false, constant.index()),
        Label::Lambda | Label::Hole => unreachable!(),
    };
    (term.size(), term.tree.labels().map(label).collect())
}

/// Whether all that no play visits is the dummy constant.
fn is_canonical(term: &Candidate) -> bool {
    let directions =
        Directions::of(term, &Tiles::of(&term.tree), &mut Limits::default().meter()).unwrap();
    term.tree.heads().all(|head| {
        directions.is_visited(head) || term.tree.label(head) == Label::Const(term.problem.dummy)
    })
}

/// Compares the search with `solutions`, which are all there are up to size `most`.
fn compare(document: &Document, solutions: Vec<Candidate>, most: usize, context: &str) -> bool {
    let expected: BTreeSet<_> =
        solutions.iter().filter(|term| is_canonical(term)).map(spelled).collect();
    let blank = Candidate::blank(&document.problem);
    let listed: Vec<_> = search(&blank, true, Some(most)).0.iter().map(spelled).collect();
    assert!(
        listed.is_sorted_by_key(|(size, _)| *size) && listed.len() == expected.len(),
        "{context}"
    );
    assert_eq!(listed.into_iter().collect::<BTreeSet<_>>(), expected, "{context}");
    assert_eq!(
        search(&blank, false, Some(most)).0.first().map(Candidate::size),
        solutions.iter().map(Candidate::size).min(),
        "{context}"
    );
    // A claim that nothing more is to be found must hold at the next size too.
    if !matches!(search(&blank, true, Some(most - 1)).1, End::Stopped(..)) {
        assert!(expected.iter().all(|(size, _)| *size < most), "{context}");
    }
    !expected.is_empty()
}

fn all_terms(ty: &Type, constants: &random::Scope, most: usize) -> Vec<Term> {
    let scope = [constants.clone(), vec![("d".into(), Type::default())]].concat();
    (0..=most).flat_map(|size| Term::all(ty, &scope, size)).collect()
}

#[test]
fn agrees_with_plain_enumeration_on_small_problems() {
    let mut solvable = 0;
    for seed in 0..96 {
        let (order, size) = (2 + seed as u32 % 4, 1 + seed as usize / 4 % 3);
        let (constants, most) = if order > 3 { (3, 2) } else { (2 + seed as usize % 3 / 2, 3) };
        let problem = Planted::random(
            seed,
            Recipe { order, size, constants, equations: 2, disequations: seed as usize / 12 % 2 },
        );
        let problem = if seed / 24 == 3 { problem.crossed() } else { problem };
        let document = load(&problem.text());
        let solves = |term: &&Term| problem.holds(term).unwrap().iter().all(|&holds| holds);
        let read =
            |term: &Term| document.candidate(&term.text("z"), "term", &Limits::default()).unwrap();
        let solutions = all_terms(&problem.ty, &problem.constants, most)
            .iter()
            .filter(solves)
            .map(read)
            .collect();
        solvable += usize::from(compare(&document, solutions, most, &problem.text()));
    }
    assert!((40..96).contains(&solvable), "{solvable} are solvable");
}

#[test]
fn agrees_with_plain_enumeration_on_general_problems() {
    let (constants, unary) = (random::constants(2), Type(vec![Type::default()]));
    let types = [Type(vec![unary.clone()]), unary];
    let sides = [
        "F G = g (g a)",
        "G (F (\\y. G y)) = g a",
        "F (\\y. F (\\w. G y)) = g a; G a != a",
        "G (G a) = a; F g != g a",
    ];
    for equations in sides {
        let text = format!(
            "const a : o; const g : o -> o; unknown F : {}; unknown G : o -> o\n{equations}",
            types[0].text()
        );
        let (document, mut solutions) = (load(&text), Vec::new());
        for (f, g) in all_terms(&types[0], &constants, 3)
            .iter()
            .flat_map(|f| all_terms(&types[1], &constants, 3).into_iter().map(move |g| (f, g)))
        {
            let pair = format!("{{ F := {}, G := {} }}", f.text("p"), g.text("q"));
            let pair = document.candidate(&pair, "pair", &Limits::default()).unwrap();
            solutions
                .extend((pair.size() <= 3 && standing(&pair) == Standing::Holds).then_some(pair));
        }
        assert!(compare(&document, solutions, 3, &text));
    }
}
