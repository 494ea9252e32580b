//! A sentence for each move, with its actual terms.

use crate::base::Index;
use crate::game::{Play, PosId, Rule, State};
use crate::problem::Form;
use crate::report::text::{Ink, Line, count, node, position, text};

/// Terms in a sentence are cut to this width.
const TERM: usize = 36;

pub fn rule_name(rule: Rule) -> &'static str {
    match rule {
        Rule::A1 => "base constant",
        Rule::A2 => "constant",
        Rule::A3 => "look-up",
        Rule::B1 => "descent",
        Rule::C1 => "base value",
        Rule::C2 => "forbidden value",
        Rule::C3 => "constant value",
        Rule::C4 => "jump",
    }
}

/// The move that produced position `j`.
pub fn sentence(play: &Play, j: PosId) -> Line {
    let (board, term, p) = (play.board(), &play.candidate, play[j]);
    let (before, right) = (j.previous(), || play.right_term(p.right, TERM));
    let left = |m| {
        let terms = board.left_terms(&play.record, m).map(|term| play.left_term(term, TERM));
        Line::list(terms, ", ", TERM + 12)
    };
    let arguments = || match term.tree.arity(p.node) {
        0 => "no argument".into(),
        1 => text!["the argument ", left(j)],
        _ => text!["the arguments ", left(j)],
    };
    let (label, found) =
        (|m: PosId| term.node_label(play[m].node, 24), board.found(&play.record, j));
    let found = || Line::from(found.map(|atom| play.atom(atom)));
    let parent = || position(play.parent(j).unwrap_or_default());

    let Some(rule) = p.rule() else {
        return match term.problem.form {
            Form::Interpolation => text![
                "Play starts at the root with ",
                arguments(),
                ". The term must come to ",
                right(),
                "."
            ],
            Form::General => text![
                "Play starts with the left side ",
                left(j),
                ", which must come to ",
                right(),
                "."
            ],
        };
    };
    let met = || match rule {
        Rule::A1 | Rule::A2 => {
            text!["Beneath ", node(play[before].node), " is the constant ", found()]
        }
        _ if !term.is_own(p.node) => text!["The left side has come to ", left(before)],
        _ if rule == Rule::C3 => {
            text!["The value ", left(before), " has the constant ", found(), " at its head"]
        }
        _ => text!["The value of ", label(before), " is the constant ", found()],
    };
    let pick = || {
        let (sides, wanted) = (&play.sides().right, play[before].right.next());
        let picked = match sides.arity(wanted) {
            1 => "Play goes into its argument".into(),
            all => format!("The refuter picks argument {} of {all}", sides.leaf_number(p.right)),
        };
        let names = sides.binders(p.right).map(|x| play.atom(crate::game::Atom::Forbidden(x)));
        let names = (sides.arity(p.right) > 0)
            .then(|| text![", with ", Line::list(names, ", ", TERM), " for what it binds"]);
        text![picked, names, ": the right term is now ", right(), "."]
    };
    match (rule, p.state()) {
        (_, State::Exists) => {
            text![met(), ", just as wanted. ", Ink::Strong.on("The refuter loses this play.")]
        }
        (_, State::Forall) => {
            text![
                met(),
                ", but the right term is ",
                right(),
                ". ",
                Ink::Strong.on("The refuter wins this play.")
            ]
        }
        (Rule::A1 | Rule::A2, _) => {
            text![met(), ", which also heads the right term ", right(), "."]
        }
        (Rule::A3, _) if !term.is_own(p.node) => {
            text!["The left side is the first value. Its unknowns stand for the terms below."]
        }
        (Rule::A3, _) => {
            text![
                "Beneath ",
                node(play[before].node),
                " is the variable ",
                label(j),
                ", which θ has bound to ",
                left(j),
                " since ",
                parent(),
                "."
            ]
        }
        (Rule::B1, _) => text!["Both sides have ", label(before), " at the head. ", pick()],
        (Rule::C1 | Rule::C2 | Rule::C3, _) => text![met(), ", as has the right term. ", pick()],
        (Rule::C4, state) => {
            let head = match state {
                State::Arguments(w) => Some(play.left_printer().label(w, TERM)),
                _ => None,
            };
            let (to, from) = (node(p.node), node(play[before].node));
            text![
                "The head of ",
                left(before),
                " is ",
                head,
                ", which ξ binds to ",
                to,
                ", so play jumps there from ",
                from,
                " with ",
                arguments(),
                "."
            ]
        }
    }
}

/// Where position `j` is, and whose child it is.
pub fn place(play: &Play, j: PosId) -> Line {
    let parent = play.parent(j).map(|parent| text![", child of ", position(parent)]);
    text!["at ", play.candidate.node_text(play[j].node), parent]
}

/// How a whole play ends.
pub fn ending(play: &Play) -> Option<Line> {
    Some(text![play.ending?.text(), " after ", count(play.record.len(), "position"), "."])
}
