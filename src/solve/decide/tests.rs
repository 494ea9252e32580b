//! A wrong "no" is worse than none. `PROBLEMS=1000000 cargo test --release decide::` tries more.

use super::*;
use crate::base::{Index, Limits};
use crate::game::Standing;
use crate::problem::Document;
use crate::solve::draft::NEVER;
use crate::solve::search;
use crate::term::{Edit, Label};
use crate::testing::random::Planted;
use crate::testing::{general, load, standing};

/// Limits on work, not on time, so that the tests do not depend on the machine.
fn pace(allowance: u64) -> Pace {
    Pace::new(None, &Limits::default().watch, allowance)
}

fn seeds() -> std::ops::Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text: String| text.parse::<u64>().unwrap());
    let first = number("FIRST_SEED").unwrap_or(0);
    first..first + number("PROBLEMS").unwrap_or(400)
}

/// Nothing, or for every third seed the planted solution with holes in it.
fn start(document: &Document, seed: u64) -> Candidate {
    let (planted, mut rng) = (&document.candidates[0], fastrand::Rng::with_seed(seed));
    if !seed.is_multiple_of(3) {
        return Candidate::blank(&document.problem);
    }
    planted.rewrite(&planted.tree, |node, _| match planted.is_own(node) && rng.u8(..3) == 0 {
        true => Edit::Head(Label::Hole, Vec::new()),
        false => Edit::Copy(node),
    })
}

fn all(start: &Candidate) -> Vec<EquationId> {
    start.problem.equations.ids().collect()
}

#[test]
fn no_problem_with_a_planted_solution_is_refuted() {
    let (mut tried, mut passed) = (0, 0);
    for seed in seeds() {
        let text = general::problem(seed, 3 + (seed / 3 % 4) as u32, false);
        let document = load(&text);
        let start = start(&document, seed);
        // A disequation that the planted terms fail is left out.
        let verdict = crate::game::Verdict::of(&document.candidates[0], &Limits::default());
        let equations: Vec<_> =
            verdict.standings.ids().filter(|&e| verdict.standings[e] == Standing::Holds).collect();
        let precisions = std::cell::Cell::new(0);
        let rough = Decider::new(&start, &equations)
            .roughly(&mut pace(60_000), |_| precisions.set(precisions.get() + 1));
        let exact = Decider::new(&start, &equations).exactly(&mut pace(60_000), |_, _| {});
        for decision in [rough, exact] {
            assert!(
                !matches!(decision, Ok(Decision::Refuted(..))),
                "seed {seed}: {}\n{text}",
                start.text()
            );
        }
        (tried, passed) = (tried + 1, passed + usize::from(precisions.get() >= 3));
    }
    println!("{tried} problems; {passed} got through three precisions or more");
    assert!(passed > tried * 3 / 4);
}

#[test]
fn deciding_agrees_with_the_search_in_answer_and_size() {
    let (mut solved, mut refuted, mut tried) = (0, 0, 0);
    for seed in seeds() {
        let order = 2 + (seed / 3 % 5) as u32;
        let text = if seed % 7 == 1 && order > 2 {
            Planted::mismatched(seed, order).text()
        } else {
            general::problem(seed, order, seed % 4 > 0)
        };
        let start = start(&load(&text), seed);
        let (equations, context) = (all(&start), format!("seed {seed}: {}\n{text}", start.text()));
        let searched = |equations: &[EquationId]| {
            let found = search::smallest(&start, equations, NEVER, &mut pace(60_000)).0;
            found.ok().map(|found| found.ok().map(|term| term.size()))
        };
        let expected = searched(&equations);
        let exact = Decider::new(&start, &equations).exactly(&mut pace(300_000), |_, _| {});
        let rough = Decider::new(&start, &equations).roughly(&mut pace(40_000), |_| {});
        let is_solved = matches!(exact, Ok(Decision::Smallest(_)));
        for decision in [exact, rough] {
            match decision {
                Ok(Decision::Smallest(term)) => {
                    assert_eq!(standing(&term), Standing::Holds, "{context}");
                    assert!(expected.is_none_or(|size| size == Some(term.size())), "{context}");
                    solved += usize::from(expected.is_some());
                }
                Ok(Decision::Refuted(conflict, _)) => {
                    assert!(!is_solved && expected.flatten().is_none(), "{context}");
                    assert!(
                        conflict == equations || searched(&conflict).flatten().is_none(),
                        "{conflict:?} {context}"
                    );
                    refuted += usize::from(expected.is_some());
                }
                Ok(Decision::Pass) | Err(_) => {}
            }
        }
        tried += 1;
    }
    println!("{tried} problems; {solved} solutions and {refuted} refutations were compared");
    assert!(solved > tried / 4 && refuted > tried / 10);
}

const NUMERALS: &str = "numerals church\n";

fn exactly(text: &str) -> Option<Result<usize, Vec<usize>>> {
    let start = Candidate::blank(&load(text).problem);
    match Decider::new(&start, &all(&start)).exactly(&mut pace(50_000_000), |_, _| {}).unwrap() {
        Decision::Smallest(term) => Some(Ok(term.size())),
        Decision::Refuted(conflict, _) => {
            Some(Err(conflict.iter().map(|id| id.number()).collect()))
        }
        Decision::Pass => None,
    }
}

#[test]
fn order_4_is_decided() {
    let numerals = |equations: &str| exactly(&format!("{NUMERALS}{equations}"));
    assert_eq!(numerals("x 1 = 0; x 2 = 1"), Some(Err(vec![1, 2])));
    assert_eq!(numerals("x 1 = 9; x 2 = 14; x 3 = 19"), Some(Ok(10)));
    // An argument of order 3 holds an unknown.
    assert_eq!(numerals("unknown G; G (G 1) = 3"), None);
    // On these numerals every term that gives `a` is the same, so only the disequations decide.
    assert!(matches!(numerals("x 1 = a; x 2 = a; x 3 != a"), Some(Err(_))));
    assert_eq!(numerals("x 1 = a; x 2 = a; x 0 != a"), Some(Ok(1)));
}

#[test]
fn all_matching_of_order_3_is_decided() {
    let declared = "unknown F : (o -> o) -> o -> o; const g : o -> o\n";
    assert_eq!(exactly(&format!("{declared}F (F g) a = g^4 a; F g a != g^4 a")), Some(Ok(2)));
    assert!(matches!(exactly(&format!("{declared}\\h y. F (F h) y = \\h y. h^3 y")), Some(Err(_))));
}

/// `p` is guessed to be the identity, which it cannot be at its type.
#[test]
fn a_projection_to_another_base_type_is_not_removed() {
    let text = r"unknown F : B -> B -> A -> A -> (A -> B) -> B; unknown G : A -> B; unknown H, K : A
const g : B -> B -> B; const k : A -> B; const a, c : A
F (k a) (k c) a c k = g (k a) (k c)
\y z. F y z H K G != \y z. g y z
\y z q r p. F y z q r p = \y z q r p. g (p q) (p r)";
    assert_eq!(exactly(text), Some(Ok(3)));
}
