//! The library, as a program outside the crate sees it.
#![allow(clippy::unwrap_used)]

use std::time::Duration;

use refuter::{Limit, Limits, Problem, Verdict};

const FILE: &str = r"
    x (\y1 y2. y1 y2) = f a
    x (\y3 y4. y3 (y3 y4)) = f (f a)
    candidate mine = \z. z (\u. f a) a
";

fn load(text: &str) -> Problem {
    Problem::load("test.hom", text, &Limits::default()).unwrap()
}

#[test]
fn a_repair_solves_and_a_solution_has_none() {
    let limits = Limits::default();
    let repairs = load(FILE).candidate("mine", &limits).unwrap().repairs(&limits);
    let (result, nodes) = (&repairs[0].result, &repairs[0].nodes);
    assert_eq!((result.to_string().as_str(), &nodes[..]), (r"\z. z (\u. f u) a", &[6][..]));
    assert_eq!(result.check(&limits), Verdict::Solves);
    assert!(result.repairs(&limits).is_empty());
}

#[test]
fn a_term_is_evaluated_with_a_candidate_or_without() {
    let (problem, limits) = (load(FILE), Limits::default());
    let term = r"\k. k (x (\g y. g (g y))) new";
    let form = problem.candidate("mine", &limits).unwrap().eval(term, &limits).unwrap();
    assert_eq!((&*form.term, &*form.ty), (r"\k. k (f a) new", "(o -> o -> o) -> o"));
    assert_eq!(form.new_names, ["new"]);
    assert_eq!(problem.eval(r"(\h. h (\g y. y)) x", &limits).unwrap().term, r"x (\g y. y)");
    assert!(problem.eval("f", &limits).unwrap().term.starts_with('\\'), "it is η-long");
    assert!(problem.eval("f f", &limits).is_err());
}

#[test]
fn a_conflict_names_the_equations_that_have_no_solution_together() {
    let limits = Limits::default();
    let conflict = |text, seconds| {
        let blank = load(text).candidate("_", &limits).unwrap();
        let found = blank.conflict(Duration::from_secs(seconds), &limits);
        found.map(|conflict| conflict.map(|it| (it.equations, it.is_minimal)))
    };
    assert_eq!(conflict("x a = f a; x b != c; x c = g c", 60), Ok(Some((vec![1, 3], true))));
    assert_eq!(conflict(FILE, 60), Ok(None));
    assert_eq!(conflict(include_str!("../samples/predecessor.hom"), 0), Err(Limit::Time));
}
