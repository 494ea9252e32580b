//! How a search ends.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::proof;
use crate::base::{Index, Limit};
use crate::problem::{Candidate, Problem};
use crate::report::text::{Ink, Line, count, series, text};
use crate::solve::decide::{Precision, Reached};
use crate::solve::{Conclusion, Escape, Reason, Unsolvability};
use crate::syntax::{Habit, Language};
use crate::term::{ConstId, Label, Role, forbidden_variable};

/// How much of the argument behind `unsolvable` is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    Cause,
    Whole,
}

pub fn status(conclusion: &Conclusion, found: usize) -> &'static str {
    match conclusion {
        Conclusion::Unsolvable(_) => "unsolvable",
        Conclusion::Stopped { .. } if found == 0 => "unknown",
        _ => "solved",
    }
}

/// The name of the variable that would escape, as the equation has it.
fn escaping(problem: &Problem, escape: &Escape) -> String {
    let name = problem.atom(&problem.equations[escape.equation], escape.variable).plain();
    let written = forbidden_variable(&name);
    if problem.syntax.names.contains(written) { written.into() } else { name }
}

fn cause(start: &Candidate, refutation: &Unsolvability) -> Vec<Line> {
    let (problem, Unsolvability { conflict, is_minimal, .. }) = (&*start.problem, refutation);
    let named = problem.equation_names(conflict);
    let mut lines = vec![match (refutation.reason, conflict.len(), is_minimal) {
        (Reason::AlreadyFails(_), ..) => {
            text!["Whatever fills the holes, ", named, " fails before play reaches one."]
        }
        (_, 1, _) => text![
            "No term meets ",
            named,
            (problem.equations.len() > 1).then(|| ", even on its own".into()),
            "."
        ],
        (_, 2, true) => text!["No term meets ", named, " together, though each has a solution."],
        (.., true) => text![
            "No term meets ",
            named,
            " together, though without any one of them there is a solution."
        ],
        (.., false) => {
            text!["No term meets ", named, " together. Fewer of them may conflict already."]
        }
    }];
    if let Some(escape) = &refutation.escape {
        let (hole, variable) = (proof::hole_name(start, escape.hole), escaping(problem, escape));
        let [which, does] = match forbidden_variable(&variable) == variable {
            true => [", which ", " binds"],
            false => [", an argument of the functions that ", " compares"],
        };
        lines.push(text![
            "The term for ",
            hole,
            " is stuck: it would have to mention ",
            Ink::Variable.on(variable),
            which,
            problem.equation_name(escape.equation),
            does,
            "."
        ]);
    }
    lines
}

fn argument(start: &Candidate, refutation: &Unsolvability) -> Vec<Line> {
    match (&refutation.proof, refutation.reason) {
        (_, Reason::AlreadyFails(_)) => Vec::new(),
        (Some(proof), _) => proof::lines(start, proof),
        (None, Reason::RanOut) => vec![text![
            "The search ran out: each head at each hole loses a play, or makes a tile that T2 removes. ",
            "A proof by goals was not found within the limits."
        ]],
        (None, Reason::NoGoalIsMet(_)) => {
            vec!["The proof could not be written out within the limits.".into()]
        }
    }
}

/// How far the attempt to refute has got.
fn reached(problem: &Problem, Reached { solved, passed }: &Reached) -> Line {
    let is_finest = |one: &&Precision| {
        !passed
            .iter()
            .any(|other| other != *one && other.rows >= one.rows && other.depth >= one.depth)
    };
    let finest = passed
        .iter()
        .filter(is_finest)
        .map(|one| text![format!("{} rows at a time to depth {}", one.rows, one.depth)]);
    let rough = (!passed.is_empty())
        .then(|| text!["Goals of ", series(finest.collect(), "or"), " do not refute it."]);
    let exact = solved
        .as_ref()
        .filter(|(some, _)| !some.is_empty())
        .map(|(some, _)| text!["There is a term that meets ", problem.equation_names(some), "."]);
    match (exact, rough) {
        (None, None) => "The attempt to refute it did not get through its first round.".into(),
        (exact, rough) => Line::join(exact.into_iter().chain(rough), " "),
    }
}

/// At another type there may be a solution, so a type that the user did not write is shown.
fn inferred_types(start: &Candidate) -> Option<Line> {
    let (problem, printer) = (&start.problem, start.printer());
    let typed = problem.syntax.declarations.iter().filter(|declaration| declaration.ty.is_some());
    let typed: FxHashSet<_> = typed.map(|declaration| &declaration.word.name).collect();
    let signature = &problem.signature;
    let mut inferred =
        problem.unknowns.iter().filter(|&&x| !typed.contains(&signature[x].name)).peekable();
    inferred.peek()?;
    let show = |&x: &ConstId| {
        text![printer.head(Label::Const(x)), " : ", signature.types.text(signature[x].ty, 100)]
    };
    Some(text!["That is with the inferred ", Line::list(inferred.map(show), ", ", 200), "."])
}

/// Digits are constants like any other, which is seldom what a problem without a solution means.
fn plain_digits(start: &Candidate) -> Option<Line> {
    let (signature, syntax) = (&start.problem.signature, &start.problem.syntax);
    let mut constants = signature.with_role(Role::Constant).map(|c| &signature[c].name);
    let digits = constants.find(|name| name.bytes().all(|byte| byte.is_ascii_digit()))?;
    (!signature.style.numerals && syntax.language == Language::Hom && !syntax.lexicon.notation.has(Habit::Arithmetic)).then(|| {
        text![Ink::Constant.on(digits), " is read as a plain constant. The line `numerals church` reads digits as Church numerals."]
    })
}

/// The status, and what is known beyond the `found` solutions.
pub fn conclusion(
    start: &Candidate,
    conclusion: &Conclusion,
    found: usize,
    wanted: Argument,
) -> Vec<Line> {
    let (printer, problem) = (start.printer(), &start.problem);
    let unknowns =
        Line::list(problem.unknowns.iter().map(|&x| printer.head(Label::Const(x))), ", ", 40);
    let solutions = text![count(found, "solution"), " for ", unknowns.clone()];
    // With a candidate, each claim is about the ways to fill its holes only.
    let within = if start.is_blank() { "" } else { " that fits the candidate" };
    match conclusion {
        Conclusion::Smallest => vec![text![
            Ink::Good.on("solved"),
            ": this is a smallest solution for ",
            unknowns,
            within,
            ", confirmed by the game."
        ]],
        Conclusion::Found => vec![text![
            Ink::Good.on("solved"),
            ": this is a solution for ",
            unknowns,
            within,
            ", confirmed by the game. There may be a smaller."
        ]],
        Conclusion::Complete => {
            let scope = if start.is_blank() { "" } else { " for this candidate" };
            let claim = text![solutions, ", and the list is complete", scope];
            vec![text![Ink::Good.on("solved"), ": ", claim, "."]]
        }
        Conclusion::Unsolvable(_) if start.tree.holes().next().is_none() => {
            vec![text![
                Ink::Bad.on("unsolvable"),
                ": this candidate fails and has no hole to fill. Without it, `solve` starts afresh."
            ]]
        }
        Conclusion::Unsolvable(why) => {
            let claim = if start.is_blank() {
                "no λ-term solves this problem."
            } else {
                "no way to fill this candidate's holes solves the problem."
            };
            let caveat =
                "This is about λ-terms only. It does not say that the conjecture is false.";
            let caveat = (start.problem.syntax.language == Language::Thf).then(|| caveat.into());
            [text![Ink::Bad.on("unsolvable"), ": ", claim]]
                .into_iter()
                .chain(cause(start, why))
                .chain(inferred_types(start))
                .chain(plain_digits(start))
                .chain(caveat)
                .chain(match (wanted, why.reason) {
                    (Argument::Whole, _) | (_, Reason::AlreadyFails(_)) => argument(start, why),
                    (Argument::Cause, _) => vec!["--why prints the argument.".into()],
                })
                .collect()
        }
        Conclusion::Stopped { limit, below, reached: so_far, best } => {
            let other = if found == 0 { "" } else { " other" };
            let certain = below.checked_sub(1).map(|size| {
                text![
                    format!("There is certainly no{other} solution up to size {size}"),
                    within,
                    "."
                ]
            });
            let why = match limit {
                Limit::Cancelled => "it was cut short".to_string(),
                _ => limit.to_string(),
            };
            let status = match found {
                0 => text![Ink::Open.on("unknown"), format!(": {why}.")],
                _ => text![
                    Ink::Good.on("solved"),
                    ": ",
                    solutions,
                    format!(", and the list may be incomplete: {why}.")
                ],
            };
            let rest = match best {
                Some(best) => vec![format!("The solution above, of size {}, is perhaps not the smallest. --any takes it at once.", best.size()).into()],
                None if found > 0 => Vec::new(),
                None if *limit == Limit::Size => plain_digits(start).into_iter().collect(),
                None => [reached(problem, so_far)].into_iter().chain(plain_digits(start)).collect(),
            };
            [status].into_iter().chain(certain).chain(rest).collect()
        }
    }
}

/// What the dummy is doing in a solution, or in a list of them.
pub fn dummy(start: &Candidate, is_list: bool) -> Line {
    let name = start.printer().head(Label::Const(start.problem.dummy));
    let once = is_list.then(|| " Solutions that differ only there are listed once.".into());
    text![name, " is the dummy constant, which stands where no play of an equation goes.", once]
}

pub fn solution_json(solution: &Candidate) -> Value {
    let mut json = json!({ "term": solution.text(), "size": solution.size() });
    if let Some(types) = super::legend::empty_types_json(solution) {
        json["empty_types"] = types;
    }
    json
}

/// The keys that follow `status` and `solutions`.
pub fn ending_json(start: &Candidate, conclusion: &Conclusion, wanted: Argument) -> Value {
    let problem = &*start.problem;
    let mut json = json!({ "complete": matches!(conclusion, Conclusion::Complete | Conclusion::Unsolvable(_)) });
    match conclusion {
        Conclusion::Smallest | Conclusion::Found | Conclusion::Complete => {}
        Conclusion::Unsolvable(why) => {
            json["reason"] =
                Line::join(cause(start, why).into_iter().chain(plain_digits(start)), " ")
                    .plain()
                    .into();
            json["conflict"] = why.conflict.iter().map(|id| id.number()).collect();
            json["conflict_is_minimal"] = why.is_minimal.then_some(true).into();
            if let Some(escape) = &why.escape {
                json["stuck"] = json!({ "at": proof::hole_name(start, escape.hole).plain(), "variable": escaping(problem, escape) });
            }
            if wanted == Argument::Whole {
                json["why"] = argument(start, why).iter().map(Line::plain).collect();
            }
        }
        Conclusion::Stopped { limit, below, best, .. } => {
            json["limit"] = limit.to_string().into();
            json["searched_size"] = below.checked_sub(1).into();
            if let Some(best) = best {
                json["found"] = solution_json(best);
            }
        }
    }
    if !start.is_blank() {
        json["within"] = start.text().into();
    }
    json
}
