//! A candidate's verdict, and its diagnosis.

use serde_json::{Value, json};

use super::error::quote;
use super::{explain, legend, repair};
use crate::base::Index;
use crate::diagnose::{Diagnosis, Failure, FoundIn, Loss};
use crate::game::{FinalPosition, Mismatch, Outcome, PosId, Standing, Verdict};
use crate::problem::{Candidate, Equation, EquationId, Problem};
use crate::report::text::{Charset, Ink, Line, Printer, count, position, text};
use crate::syntax::Excerpt;
use crate::term::{NodeId, Spelling};

/// So many (dis)equations that do not hold are described.
const DESCRIBED: usize = 10;
/// So many further failures of one equation are listed.
const FURTHER: usize = 4;

/// What a row of a diagnosis leads to in the debugger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lead {
    /// A position of the play that decides this (dis)equation; without one, its last.
    Position(EquationId, Option<PosId>),
    /// The end of the play that comes to this lambda of the right side.
    Loss(EquationId, NodeId),
    Node(NodeId),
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
    let which: Vec<_> = verdict.with(standing).collect();
    let numbers = Line::list(which.iter().map(|e| e.number().into()), ", ", 40);
    let which = match which[..] {
        _ if standing == Standing::Holds => None,
        [only] => Some(text![" on ", candidate.problem.equation_name(only)]),
        _ => Some(text![" on equations ", numbers]),
    };
    text![Ink::Strong.on(candidate.label()), " ", standing.of_candidate(), which]
}

/// Each (dis)equation that does not hold, with terms cut to about `width`.
pub fn failures(diagnosis: &Diagnosis, (width, charset): (usize, Charset)) -> Vec<Row> {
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
                rows.extend(describe(diagnosis, failure, (width, charset)));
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
    if failing.len() > DESCRIBED {
        rows.push((
            format!(
                "and {} more; `check --equation N` explains any one",
                failing.len() - DESCRIBED
            )
            .into(),
            None,
        ));
    }
    let notes = legend::unwritten(candidate, rows.iter().map(|(line, _)| line));
    rows.extend(notes.into_iter().map(|note| (text!["  (", note, ")"], None)));
    if verdict.standing() == Standing::Holds {
        rows.extend(legend::rests_on_dummy(candidate).map(|line| (line, None)));
    }
    rows
}

/// The repairs and the suspects, once they are known.
pub fn mending(diagnosis: &Diagnosis, (width, charset): (usize, Charset)) -> Vec<Row> {
    let Some(repairs) = &diagnosis.repairs else { return Vec::new() };
    let mut rows = vec![(repair::heading(repairs), None)];
    for (index, found) in repairs.found.iter().enumerate() {
        let [edits, difference] =
            repair::lines(&diagnosis.candidate, found, width.saturating_sub(4));
        rows.extend([
            (text!["  ", edits], Some(Lead::Repair(index))),
            (text!["    ", difference], None),
        ]);
    }
    rows.extend((!repairs.suspects.is_empty()).then(|| (Ink::Strong.on("suspects:"), None)));
    for &suspect in &repairs.suspects {
        let (why, quoted) = repair::suspect(diagnosis, suspect, width, charset);
        rows.push((text!["  ", why], Some(Lead::Node(suspect))));
        let is_quoted = |failure: &Failure| {
            failure.last.is_some_and(|last| last.node == suspect) && failure.place.is_some()
        };
        let quoted = quoted.into_iter().filter(|_| !diagnosis.failures.iter().any(is_quoted));
        rows.extend(quoted.map(|line| (text!["  ", line], None)));
    }
    rows
}

/// The few moves that lead to each failure.
pub fn trails(diagnosis: &Diagnosis) -> Vec<Row> {
    let mut rows = Vec::new();
    for failure in diagnosis.failures.iter() {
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
                explain::sentence(play, j, explain::Detail::Brief)
            ];
            rows.push((line, Some(Lead::Position(failure.equation, Some(j)))));
        }
    }
    rows
}

/// The last position of a play of this length.
pub fn final_position(length: u64) -> String {
    if length == u64::MAX { "a position past 2^64".into() } else { format!("position {length}") }
}

/// Says that a play of this length cannot be recorded to its end.
fn out_of_reach(length: u64, most: u32) -> Line {
    let hope = if length <= u32::MAX.into() { " (--max-positions raises that)" } else { "" };
    format!("that position is out of reach: at most {most} are recorded{hope}").into()
}

fn describe(
    diagnosis: &Diagnosis,
    failure: &Failure,
    (width, charset): (usize, Charset),
) -> Vec<Row> {
    let (candidate, id) = (&diagnosis.candidate, failure.equation);
    // Several equations often fail at one place, which is then quoted once.
    let earlier = || diagnosis.failures.iter().take_while(|other| other.equation < id);
    let quoted = |place: &Option<Excerpt>| {
        let place = place
            .as_ref()
            .filter(|_| earlier().all(|other| other.place != *place && other.gate != *place));
        place
            .map(|place| quote(&place.narrowed(width.saturating_sub(10)), charset))
            .into_iter()
            .flatten()
    };
    let gate =
        failure.gate.as_ref().zip(failure.last).map(|(place, FinalPosition { node, .. })| {
            text![
                "the candidate lets it through with ",
                candidate.node_label(node, 24),
                format!(" at node {}, {place}", node.number())
            ]
        });
    let lines = difference(candidate, failure, width)
        .into_iter()
        .chain(quoted(&failure.place))
        .chain(gate)
        .chain(quoted(&failure.gate))
        .chain(
            failure.beyond.zip(failure.last).map(|(most, last)| out_of_reach(last.number, most)),
        );
    let mut rows: Vec<_> = lines.map(|line| (text!["  ", line], None)).collect();

    let (equation, others) =
        (&candidate.problem.equations[id], diagnosis.other_losses(id).collect::<Vec<_>>());
    for Loss { mismatch, last, .. } in others.iter().take(FURTHER) {
        let [expected, found] =
            [mismatch.expected, mismatch.found].map(|atom| candidate.problem.atom(equation, atom));
        let choices = Line::from(crate::report::text::choices(&mismatch.choices)).clip(30);
        let line = text![
            "  also with choices ",
            choices,
            format!(", at node {}: expected ", last.node.number()),
            expected,
            ", found ",
            found
        ];
        rows.push((line, Some(Lead::Loss(id, mismatch.right))));
    }
    rows.extend((others.len() > FURTHER).then(|| {
        (
            format!(
                "  and {} more, which JSON and the debugger's `a` list",
                others.len() - FURTHER
            )
            .into(),
            None,
        )
    }));
    rows
}

fn difference(candidate: &Candidate, failure: &Failure, width: usize) -> [Line; 4] {
    let (problem, mismatch) = (&*candidate.problem, &failure.mismatch);
    let (equation, room) = (&problem.equations[failure.equation], width.saturating_sub(12));
    let side = |tree, cut, focus| {
        let printer = Printer::new(problem, tree).spelling(Spelling::Short).cut_at(cut);
        problem.numeral(equation, tree).unwrap_or_else(|| printer.marked(tree.root(), focus, room))
    };
    let (expected, found) =
        (problem.atom(equation, mismatch.expected), problem.atom(equation, mismatch.found));
    let choices = Line::from(crate::report::text::choices(&mismatch.choices)).clip(30);
    let choices = (!mismatch.choices.is_empty()).then(|| text![" with choices ", choices]);
    let ending = match failure.last {
        Some(FinalPosition { number, node, rule, .. }) => text![
            format!(" at {}, node {}, by ", final_position(number), node.number()),
            Ink::Accent.on(rule)
        ],
        None => " at a position that is out of reach".into(),
    };
    let origin = failure.found_in.zip(failure.last).map(|(found_in, last)| match found_in {
        FoundIn::Candidate => " from the candidate".into(),
        FoundIn::Argument => " from the equation's left side".into(),
        FoundIn::Variable => {
            text![", by way of the candidate's ", candidate.node_label(last.node, 24)]
        }
    });
    let place = failure.place.as_ref().map(|place| text![format!(", {place}")]);
    [
        text!["comes to  ", side(&failure.actual, failure.cut, failure.difference)],
        text!["wanted    ", side(&equation.right, None, mismatch.right.next())],
        text!["the refuter wins", choices, ending],
        text!["expected ", expected, ", found ", found, origin, place],
    ]
}

fn failure_json(
    problem: &Problem,
    sides: &Equation,
    mismatch: &Mismatch,
    last: Option<FinalPosition>,
) -> Value {
    json!({
        "choices": mismatch.choices.iter().map(|d| d + 1).collect::<Vec<_>>(),
        "position": last.map(|last| last.number).filter(|&number| number < u64::MAX),
        "node": last.map(|last| last.node.number()),
        "rule": last.map(|last| last.rule.to_string()),
        "expected": problem.atom(sides, mismatch.expected).plain(),
        "found": problem.atom(sides, mismatch.found).plain(),
    })
}

/// With `only`, the other (dis)equations have not been played.
pub fn json(file: &str, diagnosis: &Diagnosis, only: Option<EquationId>) -> Value {
    let Diagnosis { candidate, verdict, .. } = diagnosis;
    let problem = &*candidate.problem;
    let equation = |(id, outcome): (EquationId, &Outcome)| {
        let (sides, standing) = (&problem.equations[id], verdict.standings[id]);
        let mut value = json!({ "number": id.number(), "holds": standing.known() });
        match outcome {
            Outcome::Different(mismatch, last) if standing == Standing::Fails => {
                value["failure"] = failure_json(problem, sides, mismatch, *last);
            }
            Outcome::Waiting { hole, .. } => value["hole"] = hole.number().into(),
            Outcome::Stopped(limit) => value["limit"] = limit.to_string().into(),
            Outcome::Equal | Outcome::Different(..) => {}
        }
        if let Some(failure) = diagnosis.failure(id) {
            let within =
                if failure.found_in == Some(FoundIn::Argument) { "argument" } else { "candidate" };
            let source = |place: &Excerpt| json!({ "in": within, "file": place.file, "line": place.line, "column": place.column });
            value["failure"]["source"] = failure.place.as_ref().map(source).into();
            value["failure"]["trail"] = failure.trail().into_iter().map(PosId::number).collect();
            let other = |loss: &Loss| failure_json(problem, sides, &loss.mismatch, Some(loss.last));
            value["other_failures"] = diagnosis.other_losses(id).map(other).collect();
        }
        value
    };
    let mut json = json!({
        "file": file,
        "candidate": candidate.name.as_deref().map_or_else(|| candidate.text(), str::to_string),
        "solves": verdict.standing().known().filter(|&solves| !solves || only.is_none()),
        "equations": verdict.outcomes.entries().filter(|(id, _)| only.is_none_or(|only| only == *id)).map(equation).collect::<Vec<_>>(),
    });
    repair::json(diagnosis, &mut json);
    if let Some(types) =
        legend::empty_types_json(candidate).filter(|_| verdict.standing() == Standing::Holds)
    {
        json["empty_types"] = types;
    }
    json
}

/// The last line of `check`, when it has looked at several candidates.
pub fn tally(standings: &[Standing], good: &str) -> Line {
    let of = |standing| standings.iter().filter(|&&other| other == standing).count();
    let undecided =
        Some(of(Standing::Undecided)).filter(|&n| n > 0).map(|n| text![format!(", {n} undecided")]);
    text![
        count(standings.len(), "candidate"),
        format!(": {} {good}, {} failing", of(Standing::Holds), of(Standing::Fails)),
        undecided
    ]
}
