//! Says what the names are that a report shows and the user never wrote.

use std::collections::BTreeSet;

use crate::base::Limits;
use crate::problem::{Candidate, empty_types};
use crate::report::text::{Ink, Line, text};
use crate::term::forbidden_variable;

/// One sentence for each kind of such names that `lines` have.
pub fn unwritten<'a>(term: &Candidate, lines: impl IntoIterator<Item = &'a Line>) -> Vec<Line> {
    let (problem, tree) = (&*term.problem, &*term.tree);
    let written: BTreeSet<&str> =
        tree.variables().filter(|&v| tree.is_written(v)).map(|v| &**tree.name(v)).collect();
    let is_written = |name: &str| problem.syntax.names.contains(name) || written.contains(name);
    let (mut bound, mut passed, mut added, mut dummy) =
        (BTreeSet::new(), BTreeSet::new(), BTreeSet::new(), None);
    for part in lines.into_iter().flat_map(|line| &line.0) {
        let name = &*part.text;
        match part.ink {
            _ if name.is_empty() => {}
            Ink::Forbidden if is_written(forbidden_variable(name).trim_end_matches('\'')) => {
                _ = bound.insert(name)
            }
            Ink::Forbidden => _ = passed.insert(name),
            Ink::Variable if !is_written(name) && !problem.signature.uses(name) => {
                _ = added.insert(name)
            }
            Ink::Constant
                if name == &*problem.signature[problem.dummy].name && !is_written(name) =>
            {
                dummy = Some(name)
            }
            _ => {}
        }
    }
    let sentence = |names: BTreeSet<&str>, ink: Ink, [one, many]: [&str; 2]| {
        let what = if names.len() == 1 { one } else { many };
        (!names.is_empty())
            .then(|| text![Line::list(names.iter().map(|name| ink.on(name)), ", ", 40), what])
    };
    let sentences = [
        sentence(
            bound,
            Ink::Forbidden,
            [
                " stands for a variable that the equation binds; no candidate can name it",
                " stand for variables that the equation binds; no candidate can name them",
            ],
        ),
        sentence(
            passed,
            Ink::Forbidden,
            [
                " stands for any argument of a function that the equation compares",
                " stand for any arguments of a function that the equation compares",
            ],
        ),
        sentence(
            added,
            Ink::Variable,
            [" is a variable that η-expansion adds", " are variables that η-expansion adds"],
        ),
        dummy.map(|name| {
            text![Ink::Constant.on(name), " is the dummy constant, which stands at any base type"]
        }),
    ];
    sentences.into_iter().flatten().collect()
}

/// The warning for a solution that has the dummy where no term could stand.
pub fn rests_on_dummy(solution: &Candidate) -> Option<Line> {
    let problem = &*solution.problem;
    let dummy = Ink::Constant.on(&problem.signature[problem.dummy].name);
    let Ok(types) = empty_types(solution, &Limits::default()) else {
        return Some(text![
            "It may rest on the dummy ",
            dummy,
            ": the search for a closed term in its place reached a limit."
        ]);
    };
    let listed = Line::list(types.iter().map(|ty| Line::from(&**ty)), ", ", 60);
    (!types.is_empty()).then(|| {
        let which = if types.len() == 1 { " at the type " } else { " at the types " };
        text![
            "It rests on the dummy ",
            dummy,
            which,
            listed,
            ", of which there is no closed term, nor one from the variables in scope."
        ]
    })
}

/// The same for JSON.
pub fn empty_types_json(solution: &Candidate) -> Option<serde_json::Value> {
    let types = empty_types(solution, &Limits::default()).ok().filter(|types| !types.is_empty())?;
    Some(types.iter().map(|ty| &**ty).collect())
}
