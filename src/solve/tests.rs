use std::collections::BTreeSet;

use super::*;
use crate::base::Index;
use crate::problem::Document;
use crate::term::Label;
use crate::testing::random::{Planted, Recipe, Term, Type};
use crate::testing::*;
use crate::tiles::{Directions, Tiles};

/// With no time limit, so that the result does not depend on the machine.
fn search(start: &Candidate, all: bool, max_size: Option<usize>) -> (Vec<Candidate>, Conclusion) {
    let (options, mut found) = (SolveOptions { all, max_size, timeout: Duration::MAX }, Vec::new());
    let conclusion = solve(start, &options, &Limits::default(), &mut |solution| {
        found.push(solution);
        ControlFlow::Continue(())
    });
    (found, conclusion)
}

fn texts(problem: &str, start: &str, all: bool) -> (Vec<String>, Conclusion) {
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
            (vec![size], Conclusion::Smallest),
            "{sample}"
        );
    }
}

#[test]
fn says_why_there_is_no_solution() {
    let reason = |problem, start| texts(problem, start, false).1;
    assert_eq!(reason("swap", "_"), Conclusion::Unsolvable(Reason::RanOut));
    assert_eq!(reason(r"k (\u. ?B) = k (\v. p v)", "_"), Conclusion::Unsolvable(Reason::RanOut));
    assert_eq!(reason("x a = a; x a != a", "_"), Conclusion::Unsolvable(Reason::RanOut));
    assert_eq!(
        reason("f ?X = g a", "_"),
        Conclusion::Unsolvable(Reason::AlreadyFails(EquationId::new(0)))
    );
    assert!(matches!(
        reason(r"\u. ?B = \u. p u", "_"),
        Conclusion::Unsolvable(Reason::OutOfReach(_))
    ));
}

#[test]
fn a_limit_gives_the_size_that_is_certain_and_no_verdict() {
    let (found, conclusion) = search(&candidate("addition", "_"), false, Some(3));
    assert_eq!(
        (found.len(), conclusion),
        (0, Conclusion::Stopped { limit: Limit::Size, below: 4 })
    );
    let predecessor = r"let n0 = \s z. z; let n1 = \s z. s z; let n2 = \s z. s (s z)
        unknown x : ((o -> o) -> o -> o) -> (o -> o) -> o -> o; x n0 = n0; x n1 = n0; x n2 = n1"
        .replace("\n ", "\n")
        .replace("       ", "");
    let options = SolveOptions { timeout: Duration::ZERO, ..SolveOptions::default() };
    let conclusion =
        solve(&candidate(&predecessor, "_"), &options, &Limits::default(), &mut |_| {
            ControlFlow::Continue(())
        });
    assert!(matches!(conclusion, Conclusion::Stopped { limit: Limit::Time, .. }));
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
        Conclusion::Unsolvable(Reason::AlreadyFails(EquationId::new(0)))
    );
}

#[test]
fn lists_all_solutions_and_knows_when_the_list_is_complete() {
    let counted = |problem| {
        let (found, conclusion) = texts(problem, "_", true);
        (found.len(), conclusion)
    };
    assert_eq!(counted("x c c = g c c"), (9, Conclusion::Complete));
    assert_eq!(counted("k (?F c) = k (g c c)"), (4, Conclusion::Complete));
    assert_eq!(counted("factors"), (3, Conclusion::Complete));
    // The tiles that T2 would remove make this list endless.
    let (found, conclusion) = search(&candidate(r"x (\y. y) = a", "_"), true, Some(3));
    assert_eq!(found.iter().map(Candidate::size).collect::<Vec<_>>(), [0, 1, 2, 3]);
    assert_eq!(conclusion, Conclusion::Stopped { limit: Limit::Size, below: 4 });
}

#[test]
fn a_planted_problem_is_solved_within_its_planted_size() {
    for (problem, document) in
        problems(300).filter(|(_, document)| document.candidates[0].size() <= 7)
    {
        let size = document.candidates[0].size();
        let (found, conclusion) = search(&Candidate::blank(&document.problem), false, Some(size));
        assert_eq!(conclusion, Conclusion::Smallest, "{}", problem.text());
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
            Conclusion::Unsolvable(_) => unsolvable += 1,
            conclusion => assert_eq!(conclusion, Conclusion::Smallest),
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
    if !matches!(search(&blank, true, Some(most - 1)).1, Conclusion::Stopped { .. }) {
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
