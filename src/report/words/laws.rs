//! Which of the paper's laws hold on a game.

use serde_json::{Value, json};

use crate::laws::{Evidence, Witness};
use crate::report::text::{Ink, Line, text};

pub const TITLES: [&str; 4] = ["law", "instances", "", "says"];

pub fn rows(evidence: &Evidence) -> impl Iterator<Item = Vec<Line>> {
    evidence.0.iter().map(|tally| {
        let outcome = match (tally.instances, tally.failures) {
            (0, _) => Ink::Dim.on("no instance"),
            (_, 0) => Ink::Good.on("✓"),
            (_, failures) => Ink::Bad.on(format!("✗ {failures} fail")),
        };
        vec![Ink::Strong.on(tally.law.0), tally.instances.into(), outcome, tally.statement.into()]
    })
}

/// `open` gives the command that opens a place.
pub fn failures(
    evidence: &Evidence,
    open: impl Fn(&Witness) -> String,
) -> impl Iterator<Item = Line> {
    evidence.0.iter().filter_map(move |tally| {
        Some(text![
            Ink::Bad.on(tally.law.0),
            " first fails here: ",
            open(tally.first_failure.as_ref()?)
        ])
    })
}

/// If testing was cut short, a law with no failure so far is not known to hold.
pub fn json(
    evidence: &Evidence,
    is_whole: bool,
    open: impl Fn(&Witness) -> String,
) -> impl Iterator<Item = Value> {
    evidence.0.iter().map(move |tally| {
        let holds =
            Some(tally.failures == 0).filter(|&holds| !holds || is_whole && tally.instances > 0);
        let mut value = json!({ "law": tally.law.0, "instances": tally.instances, "holds": holds });
        if let Some(place) = &tally.first_failure {
            (value["failures"], value["command"]) = (tally.failures.into(), open(place).into());
        }
        value
    })
}
