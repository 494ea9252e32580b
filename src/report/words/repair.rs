//! The suspects of a candidate that fails, and its repairs.

use serde_json::{Value, json};

use super::error::quote;
use crate::base::Index;
use crate::diagnose::{Diagnosis, EditKind, Gain, Repair, RepairEdit, Repairs};
use crate::problem::{Candidate, EquationId, Problem};
use crate::report::text::{Charset, Ink, Line, count, difference, removed, text};
use crate::syntax::Excerpt;
use crate::term::{NodeId, Spelling};

/// A long list is only counted.
pub fn equations(problem: &Problem, all: &[EquationId]) -> Line {
    if all.len() > 4 {
        format!("{} equations", all.len()).into()
    } else {
        problem.equation_names(all)
    }
}

fn change(candidate: &Candidate, result: &Candidate, change: &RepairEdit) -> Line {
    let (old, new) = (candidate.node_label(change.node, 24), result.node_label(change.result, 24));
    let at = format!(" at node {}", change.node.number());
    match change.kind {
        EditKind::Head => text![new, at, ", in place of ", old],
        EditKind::Insert => text!["insert ", new, " above ", old, at],
        EditKind::Swap(i, j) => {
            text![format!("swap arguments {} and {} of ", i + 1, j + 1), old, at]
        }
        EditKind::Keep(i) => text!["drop ", old, at, format!(", keeping its argument {}", i + 1)],
        EditKind::Refill => text!["a subterm from the solver", at, ", in place of that of ", old],
    }
}

pub fn edits(candidate: &Candidate, repair: &Repair) -> Line {
    Line::join(repair.changes.iter().map(|it| change(candidate, &repair.result, it)), "; ")
}

pub fn gain(problem: &Problem, gain: &Gain) -> Line {
    match gain {
        Gain::Solves => "it then solves".into(),
        Gain::Holds(all) => text![
            equations(problem, all),
            if all.len() == 1 { " then holds" } else { " then hold" }
        ],
        Gain::Fewer(before, left) => format!(
            "{} of the {before} lost plays {} then won",
            before - left,
            if before - left == 1 { "is" } else { "are" }
        )
        .into(),
    }
}

pub fn heading(repairs: &Repairs) -> Line {
    let none = match repairs.exhausted {
        Some(edits) => format!("no {edits} small edits repair it"),
        None => "the search for a repair gave up".into(),
    };
    match repairs.found.first().map(|repair| &repair.gain) {
        Some(Gain::Solves) => Ink::Strong.on("repairs, each confirmed by the game:"),
        Some(_) => Ink::Strong.on(format!("{none}, but these help:")),
        None if repairs.has_long_plays => {
            "the plays are too long to search for a repair; try a smaller case".into()
        }
        None => format!("{none}; try `_` for the wrong part, then solve").into(),
    }
}

/// The edits, and the difference that they make to the text.
pub fn lines(candidate: &Candidate, repair: &Repair, width: usize) -> [Line; 2] {
    let gain =
        (repair.gain != Gain::Solves).then(|| text![": ", gain(&candidate.problem, &repair.gain)]);
    // Where the user's text could not be kept, its types and `let`s would show as changes.
    let terms = [candidate, &repair.result];
    let is_small = terms.iter().all(|term| term.tree.len() < 2000);
    let given = is_small.then(|| terms.map(|term| term.spelled(Spelling::Given)));
    let texts = [terms.map(Candidate::source)].into_iter().chain(given);
    let [old, new] = texts.min_by_key(|[old, new]| removed(old, new)).unwrap_or_default();
    [text![edits(candidate, repair), gain], difference(&old, &new, width)]
}

/// Why a head is suspect, and where it is written.
pub fn suspect(
    diagnosis: &Diagnosis,
    node: NodeId,
    width: usize,
    charset: Charset,
) -> (Line, Vec<Line>) {
    let candidate = &diagnosis.candidate;
    let place = candidate.tree.origin(node).and_then(|span| candidate.sources.excerpt(span));
    let plays = diagnosis.spectrum.as_ref().map(|all| {
        let (passing, plays) = (all.passing[node], all.plays);
        if passing.lost == 0 {
            return ", which the lost plays do not reach yet".into();
        }
        let won = if plays.won > 0 {
            format!(" and {} of {} won", passing.won, plays.won)
        } else {
            String::new()
        };
        Line::from(format!(", in {} of {}{won}", passing.lost, count(plays.lost, "lost play")))
    });
    let in_file = |place: &&Excerpt| candidate.sources.names().next() == Some(&place.file);
    let at = place
        .as_ref()
        .filter(in_file)
        .map(|place| Ink::Dim.on(format!(", at {}:{}", place.line, place.column)));
    let quoted = place
        .iter()
        .flat_map(|place| quote(&place.narrowed(width.saturating_sub(10)), charset))
        .collect();
    (
        text![candidate.node_label(node, 24), format!(" at node {}", node.number()), plays, at],
        quoted,
    )
}

/// Adds the keys for the repairs, those that only help, and the suspects.
pub fn json(diagnosis: &Diagnosis, object: &mut Value) {
    let (candidate, found) =
        (&diagnosis.candidate, diagnosis.repairs.iter().flat_map(|repairs| &repairs.found));
    let repair = |repair: &Repair| {
        let nodes: Vec<_> = repair.changes.iter().map(|change| change.node.number()).collect();
        let mut value = json!({ "node": nodes.first(), "edit": edits(candidate, repair).source(), "term": repair.result.text(), "nodes": nodes });
        match &repair.gain {
            Gain::Solves => {}
            Gain::Holds(all) => value["then_holds"] = all.iter().map(|id| id.number()).collect(),
            Gain::Fewer(_, left) => value["lost_plays"] = (*left).into(),
        }
        value
    };
    object["repairs"] = found.clone().filter(|it| it.gain == Gain::Solves).map(repair).collect();
    if let Some(repairs) = &diagnosis.repairs {
        object["partial_repairs"] =
            found.filter(|it| it.gain != Gain::Solves).map(repair).collect();
        object["suspects"] = repairs.suspects.iter().map(|node| node.number()).collect();
    }
}
