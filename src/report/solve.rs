//! How a search ends.

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::{Ink, Line, count, text};
use crate::base::{Index, Limits};
use crate::diagnose::Hole;
use crate::game::Atom;
use crate::problem::{Candidate, EquationId};
use crate::solve::{Conclusion, Reason};
use crate::syntax::Language;
use crate::term::{ConstId, Label, Role};

pub fn status(conclusion: Conclusion, found: usize) -> &'static str {
    match conclusion {
        Conclusion::Unsolvable(_) => "unsolvable",
        Conclusion::Stopped { .. } if found == 0 => "unknown",
        _ => "solved",
    }
}

pub fn reason(start: &Candidate, reason: Reason) -> Vec<Line> {
    let problem = &*start.problem;
    let equation = |id| problem.equation_name(id);
    match reason {
        Reason::AlreadyFails(id) => vec![
            format!("Whatever fills the holes, {} fails before play reaches one.", equation(id))
                .into(),
        ],
        Reason::OutOfReach(constant) => {
            let name =
                problem.atom(&problem.equations[EquationId::new(0)], Atom::Constant(constant));
            vec![text![
                "A right side needs the bound variable behind ",
                name,
                ", which nothing in reach supplies and no solution may mention."
            ]]
        }
        Reason::RanOut => {
            let finite = problem.has_finite_search().then(|| {
                text![format!(", as it must at order {} if there is none", problem.order())]
            });
            let mut lines = vec![text![
                "The search ran out",
                finite,
                ": each head at each hole loses a play, or makes a tile that T2 removes."
            ]];
            // Where every head loses at once, the whole argument fits a line.
            let hole =
                start.tree.holes().next().and_then(|hole| {
                    Hole::of(start, hole, &Limits::default().at_most(100_000)).ok()
                });
            let losses = hole.filter(|hole| hole.heads <= 8).and_then(|hole| {
                let loss = |pick: &crate::diagnose::Pick| {
                    Some(text![start.printer().head(pick.head), " fails ", equation(pick.loses?)])
                };
                Some(text![
                    "At node ",
                    hole.node.number(),
                    ", ",
                    Line::join(hole.picks.iter().map(loss).collect::<Option<Vec<_>>>()?, "; "),
                    "."
                ])
            });
            lines.extend(losses);
            lines
        }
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
    (!signature.style.numerals && syntax.language == Language::Hom).then(|| {
        text![Ink::Constant.on(digits), " is read as a plain constant. The line `numerals church` reads digits as Church numerals."]
    })
}

/// The status, and what is known beyond the `found` solutions.
pub fn conclusion(start: &Candidate, conclusion: Conclusion, found: usize) -> Vec<Line> {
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
                .chain(reason(start, why))
                .chain(inferred_types(start))
                .chain(plain_digits(start))
                .chain(caveat)
                .collect()
        }
        Conclusion::Stopped { limit, below } => {
            let other = if found == 0 { "" } else { " other" };
            let certain = below.checked_sub(1).map(|size| {
                text![
                    format!("There is certainly no{other} solution up to size {size}"),
                    within,
                    "."
                ]
            });
            let status = match found {
                0 => text![Ink::Open.on("unknown"), format!(": {limit}.")],
                _ => text![
                    Ink::Good.on("solved"),
                    ": ",
                    solutions,
                    format!(", and the list may be incomplete: {limit}.")
                ],
            };
            [status].into_iter().chain(certain).collect()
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
pub fn ending_json(start: &Candidate, conclusion: Conclusion) -> Value {
    let mut json = match conclusion {
        Conclusion::Smallest => json!({ "complete": false }),
        Conclusion::Complete => json!({ "complete": true }),
        Conclusion::Unsolvable(why) => {
            json!({ "complete": true, "reason": Line::join(reason(start, why).into_iter().chain(plain_digits(start)), " ").plain() })
        }
        Conclusion::Stopped { limit, below } => {
            json!({ "complete": false, "limit": limit.to_string(), "searched_size": below.checked_sub(1) })
        }
    };
    if !start.is_blank() {
        json["within"] = start.text().into();
    }
    json
}
