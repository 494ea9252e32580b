//! The help: keys, commands, the eight rules and a glossary.

use super::frame::content::Content;
use super::frame::view::{Context, Next, Opener, Reply, View};
use crate::game::Rule;
use crate::report::{Charset, Ink, Line, explain, text};
use crate::tui::action::Action;
use crate::tui::session::{Command, Scope, Way};

pub const VIEW: Opener = Opener {
    name: "help",
    key: Some('?'),
    arguments: "",
    help: "Help",
    scope: Scope::Nothing,
    open: |_, _| Reply::show(Page::Keys),
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Page {
    Keys,
    Commands,
    Rules,
    Glossary,
}

const PAGES: [Page; 4] = [Page::Keys, Page::Commands, Page::Rules, Page::Glossary];

const GAME: &str = "The question is whether a term t, applied to the arguments of an equation, comes to its \
    right side. The refuter ∀ tries to show that it does not. She walks the tree of t, one move at a time, \
    and checks one branch of the right side. t satisfies an equation when she loses every play of it, and a \
    disequation when she wins some play. A play that she wins ends in the state q[∀], and one that she \
    loses in q[∃].";

fn rule(rule: Rule) -> &'static str {
    match rule {
        Rule::A1 => {
            "From a lambda, whose variables enter θ, down to a constant without arguments. Play ends: ∀ loses if the right term is that constant, and wins if not."
        }
        Rule::A2 => {
            "The same, down to a constant f with arguments. ∀ wins unless f heads the right term."
        }
        Rule::A3 => {
            "The same, down to a variable. θ gives its value, a left term, and the ξ that belongs to that."
        }
        Rule::B1 => {
            "From a constant f, ∀ picks an argument. Play goes down that branch of t and of the right term. Variables that the argument binds become forbidden constants."
        }
        Rule::C1 => {
            "At a variable. The variables that its value binds enter ξ, each for a subtree beneath the node. The value's body is a constant without arguments, and play ends as in A1."
        }
        Rule::C2 => {
            "The value is a bare forbidden constant with arguments. ∀ wins unless it heads the right term; else she picks an argument as in B1."
        }
        Rule::C3 => {
            "A constant heads the value's body. ∀ wins unless it heads the right term; else she picks an argument of both, and play stays at the node."
        }
        Rule::C4 => {
            "A variable heads the value's body. ξ gives its subtree and the θ that belongs to that. Play jumps there, taking the variable's arguments along."
        }
    }
}

const GLOSSARY: &[(&str, &str)] = &[
    ("position", "π(n): a node of t, a state, and the tables θ and ξ."),
    (
        "state",
        "q[(l1, l2), r] at a lambda has its arguments; q[l, r] at a variable has its value; q[-, r] is at a constant. r is the right term, the part of the right side still to be matched. q[∃] and q[∀] are final.",
    ),
    (
        "θ",
        "For each variable of t in scope: its left term, the ξ for that, and the position @n that bound it.",
    ),
    (
        "ξ",
        "For each variable of the left term: its node of t, the θ for that, and the position @n that bound it.",
    ),
    (
        "left term",
        "A part of the equation's arguments, which a variable of t can have as its value.",
    ),
    ("right term", "The part of the right side that is still to be matched."),
    (
        "∀, ∃",
        "The refuter, and the term that she plays against. Play ends in q[∀] if she wins, and else in q[∃].",
    ),
    ("dummy λ", "A lambda that binds nothing, above each argument of base type."),
    (
        "forbidden",
        "c_x stands for a variable x that the right side binds. No candidate can name it.",
    ),
    (
        "d, _",
        "The dummy constant, for a part that does not matter; a hole, for one that is still open.",
    ),
    ("parent", "The position that bound the variable just looked up, or else the one before."),
    (
        "tile",
        "A head with the lambdas directly beneath it, its leaves. The size of t counts the tiles with leaves.",
    ),
    (
        "dependent",
        "A tile whose head is bound in this one, or in a dependent of it. Together they are a family.",
    ),
    ("top", "A tile whose head the root binds. It has level 1, and each dependent one more."),
    ("constant", "A tile whose head is a constant, or a dependent of such a tile."),
    ("embedded", "A tile beneath another with the same head variable."),
    ("j-end", "Leaf j binds nothing that is used. An end tile is j-end for every j."),
    ("ri, nri", "An interval is ri if the right term stays the same, and nri if it changes."),
    ("j-directed", "Each visit to the tile comes to leaf j by an ri interval."),
    (
        "b-partition",
        "The play up to a position, cut into one interval for each tile on the branch down to it.",
    ),
    (
        "p-partition",
        "The whole play, cut into stages τ1, τ2, … Each adds one tile, and takes in any repeats of earlier intervals.",
    ),
    ("descend", "A position descends from itself, and from all that its parent descends from."),
    (
        "correspond",
        "Two intervals correspond (~) if, position by position, they have the same node and the same left terms.",
    ),
    (
        "vary",
        "Two visits to one lambda vary with the first tile on the branch that they leave by different plays from one visit.",
    ),
    (
        "similar",
        "Two θ are similar except for a tile if they agree on all variables but those that it and its dependents bind, and the tables within them are similar too.",
    ),
    (
        "repeat",
        "An interval within a stage that corresponds to an earlier one, its twin. It follows two visits that vary within the stage's family and have similar θ.",
    ),
    ("edge", "(3) λx @ τ1: a stage's tile hangs from that leaf of the tile of stage 1."),
    ("π-path", "The tiles that the edges lead through, from the first stage down to this one."),
    ("equivalent", "Simple tiles with the same variable at their heads."),
    (
        "j-play",
        "An interval from a visit to a tile to a child of that at leaf j. A j-dependent is a dependent beneath leaf j.",
    ),
    (
        "basic",
        "A tile, simple or composed of several, whose heads are all bound within it but the first.",
    ),
    ("avoided", "No play enters the tile."),
    ("companion", "The play σ on an unfolded tree that stands for a play π on the tree before."),
    (
        "extraction",
        "The term whose subterms are given by a tree's edges. It exists if tiles beneath one leaf are the same: the subterm property.",
    ),
    (
        "special",
        "A stage's tile that is nri, or ends a play (these two are x-special), or separates plays.",
    ),
    (
        "T1, T2",
        "T1 puts d for a subtree that no play enters. T2 removes a tile that is j-end and j-directed.",
    ),
    (
        "unfolding",
        "Copies a tile down to just above its first dependent, so that T2 may remove both.",
    ),
    ("▶ ↷ · ●", "In the term: play is here; it came from here; it has been here; a breakpoint."),
    (
        "✗?",
        "In the term: a suspect. A repair changes it, or else the lost plays pass it and the won plays do not.",
    ),
    ("◇", "In a tree: the lambda that binds the selected variable."),
    (
        "now",
        "The position as a λ-term: the heads matched so far, and in [ ] the current subterm, with θ and ξ put in. A move that binds is a β-step of it, and a look-up changes nothing.",
    ),
    ("⇒ (n)", "The node of t that the variable at the head of a left term stands for."),
    (
        "ξ3 @3",
        "Beside an entry: the table that was saved with it, and the position that made it. A table is named after the first position that has it.",
    ),
    ("↖n", "In the play: the parent. The arcs join the current position's chain of parents."),
    (
        "░ +n",
        "In the zoomed term: a tile; so many nodes are folded away until the selection comes near.",
    ),
    ("┃ │", "In the term: the current tile; the rest of its family."),
    ("+ ◆", "In θ and ξ: just added; just looked up."),
    ("[ ]", "In the equation: the current left and right terms."),
    ("─ ━ ◆", "In the timeline: an ri stage; an nri stage; play is here."),
];

/// A term, and beside it a definition that wraps within its own column.
fn entry(
    term: &str,
    column: usize,
    definition: Line,
    (width, charset): (usize, Charset),
) -> Vec<Line> {
    charset
        .line(text![charset.line(Ink::Accent.on(term)).pad(column - 1), " ", definition])
        .wrap(width, column)
}

impl View for Page {
    fn act(&mut self, action: &Action, _: &Context, _: Option<usize>) -> Option<Reply> {
        let (Action::NextPane(way) | Action::Do(Command::Step(way))) = action else { return None };
        *self = PAGES[way.turn(*self as usize, PAGES.len())];
        Some(Reply::new(Next::Restart, []))
    }

    fn shows_timeline(&self) -> bool {
        false
    }

    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        let (room, mut lines) = ((context.width(), context.charset), Vec::new());
        let entries = |all: Vec<(String, String)>, column| {
            all.into_iter().flat_map(move |(term, help)| entry(&term, column, help.into(), room))
        };
        match self {
            Page::Keys => {
                for (group, keys) in (context.listing)().keys {
                    lines.push(Ink::Strong.on(group));
                    lines.extend(entries(keys, 24));
                }
            }
            Page::Commands => lines.extend(entries((context.listing)().commands, 29)),
            Page::Rules => {
                lines.extend([GAME.into(), Line::default()]);
                let described =
                    |r: Rule| text![Ink::Strong.on(explain::rule_name(r)), ". ", rule(r)];
                lines.extend(
                    Rule::ALL
                        .into_iter()
                        .flat_map(|r| entry(&r.to_string(), 4, described(r), room)),
                );
            }
            Page::Glossary => lines.extend(
                GLOSSARY.iter().flat_map(|&(term, meaning)| entry(term, 13, meaning.into(), room)),
            ),
        }
        let tab = |page: &Page| {
            if page == self {
                Ink::Strong.on(format!("[{page:?}]"))
            } else {
                format!(" {page:?} ").into()
            }
        };
        Content::text(text!["Help: ", Line::join(PAGES.iter().map(tab), " ")], lines).offering(
            true,
            Action::NextPane(Way::Forward),
            "next page",
        )
    }
}
