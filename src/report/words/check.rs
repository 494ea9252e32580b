//! A candidate's verdict, and its diagnosis.

use serde_json::{Value, json};

use super::{explain, legend};
use crate::base::Index;
use crate::diagnose::{Diagnosis, Failure, Finder, Mend, Repair};
use crate::game::{Outcome, PosId, Standing, Verdict};
use crate::problem::{Candidate, EquationId};
use crate::report::text::{Charset, Ink, Line, Printer, count, position, text};
use crate::syntax::Excerpt;
use crate::term::Spelling;

/// So many (dis)equations that do not hold are described.
const DESCRIBED: usize = 10;

/// What a row of a diagnosis leads to in the debugger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    /// A position of the play that decides this (dis)equation; without one, its last.
    Position(EquationId, Option<PosId>),
    Repair(usize),
}

pub type Row = (Line, Option<Lead>);

impl Standing {
    pub fn mark(self) -> Line {
        match self {
            Standing::Holds => Ink::Good.on("✓"),
            Standing::Undecided => Ink::Open.on("?"),
            Standing::Fails => Ink::Bad.on("✗"),
        }
    }

    pub fn of_candidate(self) -> Line {
        match self {
            Standing::Holds => Ink::Good.on("✓ solves"),
            Standing::Undecided => Ink::Open.on("? undecided"),
            Standing::Fails => Ink::Bad.on("✗ fails"),
        }
    }

    fn known(self) -> Option<bool> {
        (self != Standing::Undecided).then_some(self == Standing::Holds)
    }
}

/// The verdict in one line.
pub fn summary(candidate: &Candidate, verdict: &Verdict) -> Line {
    let standing = verdict.standing();
    let which: Vec<_> =
        verdict.standings.ids().filter(|&e| verdict.standings[e] == standing).collect();
    let numbers = Line::list(which.iter().map(|e| e.number().into()), ", ", 40);
    let which = match which[..] {
        _ if standing == Standing::Holds => None,
        [only] => Some(text![" on ", candidate.problem.equation_name(only)]),
        _ => Some(text![" on equations ", numbers]),
    };
    text![Ink::Strong.on(candidate.label()), " ", standing.of_candidate(), which]
}

/// Everything beneath the summary, with terms cut to about `width`.
pub fn rows(diagnosis: &Diagnosis, width: usize, charset: Charset) -> Vec<Row> {
    let Diagnosis { candidate, verdict, .. } = diagnosis;
    let (problem, mut rows) = (&*candidate.problem, Vec::new());
    let worst = verdict.standing();
    let failing = verdict.standings.entries().filter(|(_, standing)| **standing == worst);
    let failing: Vec<_> = failing.filter(|(_, standing)| **standing != Standing::Holds).collect();
    for &(id, _) in failing.iter().take(DESCRIBED) {
        let equation = &problem.equations[id];
        let heading = Ink::Strong.on(format!("{}: ", problem.equation_name(id)));
        let shown =
            problem.equation_text(equation, Spelling::Given, width.saturating_sub(heading.width()));
        rows.push((text![heading, shown], Some(Lead::Position(id, None))));
        let detail = match (&verdict.outcomes[id], diagnosis.failure(id)) {
            (_, Some(failure)) => {
                // Several equations often fail at one place, which is then quoted once.
                let is_new = |place: &&Excerpt| {
                    diagnosis
                        .failures
                        .iter()
                        .take_while(|f| f.equation < id)
                        .all(|f| f.place.as_ref() != Some(place))
                };
                let quoted =
                    failure.place.iter().filter(is_new).flat_map(|place| {
                        quote(&place.narrowed(width.saturating_sub(10)), charset)
                    });
                rows.extend(
                    describe(candidate, failure, width)
                        .into_iter()
                        .chain(quoted)
                        .map(|line| (text!["  ", line], None)),
                );
                continue;
            }
            (Outcome::Waiting { hole, .. }, _) => {
                let place =
                    candidate.tree.origin(*hole).and_then(|span| candidate.sources.excerpt(span));
                text![
                    "play reaches the hole at node ",
                    hole.number(),
                    place.map(|place| text![format!(", {place}")])
                ]
            }
            (Outcome::Stopped(limit), _) => limit.to_string().into(),
            _ => {
                let printer = Printer::new(problem, &equation.right).spelling(Spelling::Short);
                let term = || printer.term(equation.right.root(), width.saturating_sub(22));
                let both = problem.numeral(equation, &equation.right).unwrap_or_else(term);
                text!["both sides come to ", both]
            }
        };
        rows.push((text!["  ", detail], None));
    }
    let described = rows.len();
    if failing.len() > DESCRIBED {
        rows.push((format!("and {} more", failing.len() - DESCRIBED).into(), None));
    }
    if let Some(repairs) = &diagnosis.repairs {
        let heading = match (repairs.found.is_empty(), repairs.exhaustive) {
            (false, _) => Ink::Strong.on("repairs, each confirmed by the game:"),
            (true, true) => {
                "no small edit repairs it; try `_` for the wrong part, then solve".into()
            }
            (true, false) => {
                "the search for a repair gave up; try `_` for the wrong part, then solve".into()
            }
        };
        rows.push((heading, None));
        for (index, repair) in repairs.found.iter().enumerate() {
            rows.push((text!["  ", mend(candidate, repair)], Some(Lead::Repair(index))));
            rows.push((
                text![
                    "    ",
                    repair.result.show_as(
                        Spelling::Short,
                        Some(repair.node),
                        width.saturating_sub(4)
                    )
                ],
                None,
            ));
        }
    }
    for failure in &diagnosis.failures {
        let Some(play) = &failure.play else { continue };
        rows.push((
            Ink::Strong
                .on(format!("how play gets there in equation {}:", failure.equation.number())),
            None,
        ));
        for j in failure.trail() {
            let rule = play[j].rule().map(|rule| Ink::Accent.on(rule));
            let line = text![
                "  ",
                position(j),
                " ",
                rule,
                " ",
                explain::sentence(play, j, explain::Length::Brief)
            ];
            rows.push((line, Some(Lead::Position(failure.equation, Some(j)))));
        }
    }
    let notes = legend::unwritten(candidate, rows.iter().map(|(line, _)| line));
    rows.splice(
        described..described,
        notes.into_iter().map(|note| (text!["  (", note, ")"], None)),
    );
    if verdict.standing() == Standing::Holds {
        rows.extend(legend::rests_on_dummy(candidate).map(|line| (line, None)));
    }
    rows
}

fn describe(candidate: &Candidate, failure: &Failure, width: usize) -> [Line; 4] {
    let (problem, refutation) = (&*candidate.problem, &failure.refutation);
    let (equation, room) = (&problem.equations[failure.equation], width.saturating_sub(12));
    let side = |tree, cut, focus| {
        let printer = Printer::new(problem, tree).spelling(Spelling::Short).cut_at(cut);
        problem.numeral(equation, tree).unwrap_or_else(|| printer.marked(tree.root(), focus, room))
    };
    let (expected, found) =
        (problem.atom(equation, refutation.expected), problem.atom(equation, refutation.found));
    let choices = Line::from(crate::report::text::choices(&refutation.choices)).clip(30);
    let choices = (!refutation.choices.is_empty()).then(|| text![" with choices ", choices]);
    let ending =
        format!(" at position {}, node {}, by ", refutation.length, refutation.node.number());
    let origin = match failure.finder {
        Finder::Candidate => " from the candidate".into(),
        Finder::Argument => " from the equation's left side".into(),
        Finder::Variable => {
            text![", by way of the candidate's ", candidate.node_label(refutation.node, 24)]
        }
    };
    let place = failure.place.as_ref().map(|place| text![format!(", {place}")]);
    [
        text!["comes to  ", side(&failure.actual, failure.cut, failure.difference)],
        text!["wanted    ", side(&equation.right, None, refutation.right.next())],
        text!["the refuter wins", choices, ending, Ink::Accent.on(refutation.rule)],
        text!["expected ", expected, ", found ", found, origin, place],
    ]
}

/// A line of source, and a line that points into it.
pub fn quote(place: &Excerpt, charset: Charset) -> [Line; 2] {
    let (text, marked) = (&place.text, &place.marked);
    let before = charset.line(text!["  ", &text[..marked.start]]);
    let inside = charset.line(Ink::Bad.on(&text[marked.clone()]));
    let pointer = text![" ".repeat(before.width()), Ink::Bad.on("^".repeat(inside.width().max(1)))];
    [text![before, inside, &text[marked.end..]], pointer]
}

pub fn mend(candidate: &Candidate, repair: &Repair) -> Line {
    let (at, old) =
        (format!(" at node {}", repair.node.number()), candidate.node_label(repair.node, 24));
    match repair.mend {
        Mend::Head(head) => text![candidate.printer().head(head), at, ", in place of ", old],
        Mend::Insert(head) => text!["insert ", candidate.printer().head(head), " above ", old, at],
        Mend::Swap(i, j) => text![format!("swap arguments {} and {} of ", i + 1, j + 1), old, at],
        Mend::Keep(i) => text!["drop ", old, at, format!(", keeping its argument {}", i + 1)],
    }
}

pub fn json(file: &str, diagnosis: &Diagnosis) -> Value {
    let Diagnosis { candidate, verdict, .. } = diagnosis;
    let problem = &*candidate.problem;
    let equation = |(id, outcome): (EquationId, &Outcome)| {
        let (sides, standing) = (&problem.equations[id], verdict.standings[id]);
        let mut value = json!({ "number": id.number(), "holds": standing.known() });
        match outcome {
            Outcome::Different(refutation) if standing == Standing::Fails => {
                value["failure"] = json!({
                    "choices": refutation.choices.iter().map(|d| d + 1).collect::<Vec<_>>(),
                    "position": refutation.length,
                    "node": refutation.node.number(),
                    "rule": refutation.rule.to_string(),
                    "expected": problem.atom(sides, refutation.expected).plain(),
                    "found": problem.atom(sides, refutation.found).plain(),
                });
            }
            Outcome::Waiting { hole, .. } => value["hole"] = hole.number().into(),
            Outcome::Stopped(limit) => value["limit"] = limit.to_string().into(),
            Outcome::Equal | Outcome::Different(_) => {}
        }
        if let Some(failure) = diagnosis.failure(id) {
            let within = if failure.finder == Finder::Argument { "argument" } else { "candidate" };
            let source = |place: &Excerpt| json!({ "in": within, "file": place.file, "line": place.line, "column": place.column });
            value["failure"]["source"] = failure.place.as_ref().map(source).into();
            value["failure"]["trail"] = failure.trail().into_iter().map(PosId::number).collect();
        }
        value
    };
    let repair = |repair: &Repair| json!({ "node": repair.node.number(), "edit": mend(candidate, repair).source(), "term": repair.result.text() });
    let mut json = json!({
        "file": file,
        "candidate": candidate.name.as_deref().map_or_else(|| candidate.text(), str::to_string),
        "solves": verdict.standing().known(),
        "equations": verdict.outcomes.entries().map(equation).collect::<Vec<_>>(),
        "repairs": diagnosis.repairs.iter().flat_map(|repairs| &repairs.found).map(repair).collect::<Vec<_>>(),
    });
    if let Some(types) =
        legend::empty_types_json(candidate).filter(|_| verdict.standing() == Standing::Holds)
    {
        json["empty_types"] = types;
    }
    json
}

/// The last line of `check`, when it has looked at several candidates.
pub fn tally(standings: &[Standing]) -> Line {
    let of = |standing| standings.iter().filter(|&&other| other == standing).count();
    let undecided =
        Some(of(Standing::Undecided)).filter(|&n| n > 0).map(|n| text![format!(", {n} undecided")]);
    text![
        count(standings.len(), "candidate"),
        format!(": {} solving, {} failing", of(Standing::Holds), of(Standing::Fails)),
        undecided
    ]
}
