//! One play, position by position: as a table like Figure 5, and as JSON.

use serde_json::{Map, Value, json};

use crate::base::Index;
use crate::base::heap::Link;
use crate::game::{LeftTerm, Play, PosId, State};
use crate::report::text::{Ink, Line, UNLIMITED, node, text};
use crate::term::{NodeId, Spelling};

pub const TITLES: [&str; 6] = ["", "node", "state", "θ", "ξ", "rule"];
/// Where a page or a window sets a limit, a cell is cut past this width.
pub const CELL: usize = 100;

/// Like the paper, the table has short names for the arguments `v1 … vn` that are functions.
pub struct Table {
    abbreviations: Vec<(NodeId, String)>,
    /// The width past which a cell is cut.
    cell: usize,
}

/// A row or the titles for reading as text, where the rule must not be lost at the far end.
pub fn rule_first<T>(mut cells: Vec<T>) -> Vec<T> {
    cells[1..].rotate_right(1);
    cells
}

impl Table {
    pub fn new(play: &Play, cell: usize) -> Table {
        let (left, problem) = (&play.sides().left, play.problem());
        let arguments = left.successors(left.body(left.root()));
        let abbreviation = |(&argument, number): (&NodeId, usize)| {
            let mut name =
                if arguments.len() == 1 { "v".to_string() } else { format!("v{number}") };
            while problem.syntax.names.contains(&*name)
                || play.candidate.tree.variables().any(|y| **play.candidate.tree.name(y) == name)
            {
                name.push('\'');
            }
            (left.arity(argument) > 0).then_some((argument, name))
        };
        Table {
            abbreviations: arguments.iter().zip(1..).take(20).filter_map(abbreviation).collect(),
            cell,
        }
    }

    /// The term, the equation and the abbreviations, each as a left and a right part.
    pub fn legend(&self, play: &Play) -> Vec<Line> {
        let definition = |(argument, name): &(NodeId, String)| {
            text![
                Ink::Variable.on(name),
                " = ",
                play.left_term((LeftTerm::Term(*argument), Link::EMPTY), 2 * self.cell)
            ]
        };
        let given = [
            text!["t = ", play.candidate.show(None, 2 * self.cell)],
            play.problem().equation_text(play.sides(), Spelling::Long, 2 * self.cell),
        ];
        given.into_iter().chain(self.abbreviations.iter().map(definition)).collect()
    }

    fn left(&self, play: &Play, term: (LeftTerm, Link), width: usize) -> Line {
        match self.abbreviations.iter().find(|(argument, _)| LeftTerm::Term(*argument) == term.0) {
            Some((_, name)) => Ink::Variable.on(name),
            None => play.left_term(term, width),
        }
    }

    pub fn row(&self, play: &Play, j: PosId) -> Vec<Line> {
        let (board, p, m) = (play.board(), play[j], j.previous());
        let mut theta = play.theta_name(p.theta);
        if play.theta_frame(p.theta) == Some(m) {
            let entry = |(index, y)| {
                let entry = board.theta_entry(&play.record, m, index);
                let term = self.left(play, (entry.term, entry.xi), self.cell / 2);
                let term = if term.0.len() > 1 { text!["(", term, ")"] } else { term };
                text![
                    term,
                    " ",
                    play.xi_name(entry.xi),
                    format!(" {}/", m.number()),
                    play.candidate.printer().variable(y)
                ]
            };
            let entries = board.term.binders(play[m].node).enumerate().map(entry);
            theta = text![
                play.theta_name(play[m].theta),
                "{",
                Line::list(entries, ", ", self.cell),
                "}"
            ];
        }
        let mut xi = play.xi_name(p.xi);
        if let (true, State::Value(lambda)) = (p.xi == Link::to(m), play[m].state()) {
            let entry = |(z, &leaf)| {
                text![
                    node(leaf),
                    play.theta_name(play[m].theta),
                    format!(" {}/", m.number()),
                    play.left_printer().variable(z)
                ]
            };
            let entries =
                board.left.binders(lambda).zip(board.term.successors(play[m].node)).map(entry);
            xi = text![play.xi_name(play[m].xi), "{", Line::list(entries, ", ", self.cell), "}"];
        }
        let equals = |name, value| {
            text![format!("{name}{}", j.number()), (j != m).then(|| text![" = ", value])]
        };
        vec![
            Ink::Dim.on(j.number()),
            node(p.node),
            play.state_with(j, self.cell, |term, width| self.left(play, term, width)),
            equals("θ", theta),
            equals("ξ", xi),
            p.rule().map(|rule| Ink::Accent.on(rule)).into(),
        ]
    }
}

fn state_name(state: State) -> &'static str {
    match state {
        State::Arguments(_) | State::ForbiddenArguments => "argument",
        State::Value(_) | State::Body(_) | State::Forbidden(_) => "value",
        State::Empty => "empty",
        State::Exists => "exists",
        State::Forall => "forall",
    }
}

pub fn left_terms(play: &Play, j: PosId) -> Vec<String> {
    play.board()
        .left_terms(&play.record, j)
        .map(|term| play.played_term(term, Spelling::Plain, UNLIMITED).source())
        .collect()
}

pub fn right_term(play: &Play, j: PosId) -> Option<String> {
    let printer = play.problem().right_printer(play.sides()).spelling(Spelling::Plain);
    (!play[j].is_final()).then(|| printer.term(play[j].right.next(), UNLIMITED).source())
}

pub fn json(play: &Play, j: PosId) -> Value {
    let (board, p) = (play.board(), play[j]);
    let oldest_first =
        |entries: Vec<(String, Value)>| entries.into_iter().rev().collect::<Map<_, _>>();
    let theta = board.theta(&play.record, p.theta).map(|(y, entry)| {
        let term = play.played_term((entry.term, entry.xi), Spelling::Plain, UNLIMITED).source();
        (
            play.candidate.tree.name(y).to_string(),
            json!({ "term": term, "position": entry.position.number() }),
        )
    });
    let xi = board.xi(&play.record, p.xi).map(|entry| {
        let value = json!({ "node": entry.node.number(), "position": entry.position.number() });
        (play.sides().left.name(entry.variable).to_string(), value)
    });
    json!({
        "position": j.number(),
        "node": p.node.number(),
        "rule": p.rule().map(|rule| rule.to_string()),
        "state": state_name(p.state()),
        "left": left_terms(play, j),
        "right": right_term(play, j),
        "parent": play.parent(j).map(PosId::number),
        "theta": oldest_first(theta.collect()),
        "xi": oldest_first(xi.collect()),
    })
}
