//! The steps that shrink a solution, and why a transformation does or does not apply.

use serde_json::{Value, json};

use crate::base::Index;
use crate::problem::Candidate;
use crate::report::text::{Charset, Columns, Ink, Line, count, node, position, text};
use crate::term::NodeId;
use crate::tiles::Detour;
use crate::transform::{Change, Obstacle, Shrinking, Step};

pub const TITLES: [&str; 5] = ["", "rule", "tile", "size", "why"];

/// The tile, with the number that it has just before the step. A composite one shows its last leaf.
fn tile(step: &Step) -> Line {
    let (root, term) = (step.change.tile(), &step.base);
    let deeper = step.change.leaf().filter(|&leaf| term.tree.parent(leaf) != Some(root));
    let deeper = deeper.map(|leaf| text![" down to ", node(step.renumber(leaf))]);
    text![node(step.renumber(root)), " ", term.tile_label(root, 24), deeper]
}

pub fn why(step: &Step) -> Line {
    let tree = &step.base.tree;
    let applies = match step.change {
        Change::T1 { .. } => "no play enters it".into(),
        Change::T2 { tile, leaf } if tree.parent(leaf) == Some(tile) => {
            format!("{0}-end and {0}-directed", tree.leaf_number(leaf)).into()
        }
        Change::T2 { leaf, .. } => {
            text!["basic tile, end and directed at its leaf ", node(step.renumber(leaf))]
        }
        Change::Unfold { at, .. } => {
            text!["unfoldable at its first dependent ", step.base.node_text(at)]
        }
    };
    let refused = step.refused.as_ref().and_then(|verdict| verdict.obstacle()).map(|id| {
        let name = step.base.problem.equation_name(id);
        text![", but ", Ink::Bad.on("refused"), format!(": {name} would fail")]
    });
    text![applies, refused]
}

pub fn row(index: usize, step: &Step) -> Vec<Line> {
    let size = if step.refused.is_some() { Ink::Bad.on("✗") } else { step.size_after.into() };
    vec![Ink::Dim.on(index + 1), Ink::Accent.on(step.change.rule()), tile(step), size, why(step)]
}

pub fn detour(term: &Candidate, Detour { equation, at, .. }: Detour, leaf: NodeId) -> Line {
    text![
        "the visit ",
        position(at),
        " in ",
        term.problem.equation_name(equation),
        " has no ri play to ",
        term.node_text(leaf)
    ]
}

pub fn obstacle(term: &Candidate, obstacle: Obstacle) -> Line {
    let j = |leaf: NodeId| term.tree.leaf_number(leaf);
    let (rule, why) = match obstacle {
        Obstacle::Visited => ("T1", "some play enters the tile".into()),
        Obstacle::Atom => ("T1", "it is a constant of base type already".into()),
        Obstacle::NoLeaves => ("T2", "it has no leaves".into()),
        Obstacle::NotEnd(leaf) => (
            "T2",
            text![
                format!("not {}-end: ", j(leaf)),
                term.node_text(leaf),
                " binds a variable that is used"
            ],
        ),
        Obstacle::NotDirected(leaf, visit) => (
            "T2",
            text![
                format!("not {}-directed: ", j(leaf)),
                visit.map(|visit| detour(term, visit, leaf))
            ],
        ),
        Obstacle::NeitherTopNorEmbedded => (
            "unfold",
            "it is neither a top nor an embedded tile (Definition 9.5, condition 1)".into(),
        ),
        Obstacle::NoDependent => {
            ("unfold", "no play comes to a dependent of it (Definition 9.5, condition 2)".into())
        }
        Obstacle::XSpecial(tile) => (
            "unfold",
            text![
                term.node_text(tile),
                " of its family is x-special (Definition 9.5, condition 3)"
            ],
        ),
        Obstacle::Encoding => ("any", "this node only holds the unknowns' terms together".into()),
    };
    text![Ink::Dim.on(format!("no {rule}: ")), why]
}

pub fn summary(shrinking: &Shrinking) -> Line {
    let refused = shrinking.steps.iter().filter(|step| step.refused.is_some()).count();
    let steps = count(shrinking.steps.len() - refused, "step");
    let ended = match (shrinking.stopped, shrinking.gave_up) {
        (Some(limit), _) => format!("; stopped early: {limit}"),
        (None, true) => "; unfolding stopped at its own bound".into(),
        (None, false) => String::new(),
    };
    let refused = (refused > 0).then(|| text![format!(", {refused} refused")]);
    text![
        format!("size {} → {}, {steps}", shrinking.start.size(), shrinking.result.size()),
        refused,
        ended
    ]
}

pub fn text(shrinking: &Shrinking, charset: Charset) -> Vec<Line> {
    let rows = shrinking.steps.iter().enumerate().map(|(index, step)| row(index, step));
    let mut lines = vec![text![
        Ink::Strong.on(shrinking.start.label()),
        " = ",
        shrinking.start.show(None, 200)
    ]];
    match shrinking.steps.is_empty() {
        true => lines.push("No transformation applies.".into()),
        false => lines.extend(Columns::table(&TITLES, rows, charset)),
    }
    lines.push(summary(shrinking));
    lines
}

pub fn json(shrinking: &Shrinking) -> Value {
    let step = |step: &Step| {
        let number = |node| step.renumber(node).number();
        let mut value = json!({
            "rule": step.change.rule(),
            "node": number(step.change.tile()),
            "leaf": step.change.leaf().map(number),
            "size": step.size_after,
            "refused": step.refused.is_some(),
        });
        if let Change::Unfold { at, .. } = step.change {
            value["at"] = at.number().into();
        }
        if step.refused.is_some() {
            value["term"] = step.after().text().into();
        }
        value
    };
    json!({
        "term": shrinking.result.text(),
        "size": shrinking.result.size(),
        "size_before": shrinking.start.size(),
        "steps": shrinking.steps.iter().map(step).collect::<Vec<_>>(),
        "limit": shrinking.stopped.map(|limit| limit.to_string()),
    })
}
