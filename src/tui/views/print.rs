//! What the current subterm, the selected node or a table entry comes to.

use std::sync::Arc;

use super::frame::content::{Content, Rows};
use super::frame::view::{Context, Opener, Reply, View};
use crate::base::Index;
use crate::diagnose::Evaluation;
use crate::game::{Closure, Play, Side};
use crate::report::{self, Ink, Line, Printer, UNLIMITED, text};
use crate::syntax::plain_name;
use crate::term::Role;
use crate::tui::action::Action;
use crate::tui::session::{Cursor, Recording, Scope};

pub const VIEW: Opener = Opener {
    name: "print",
    key: None,
    arguments: "[NODE|VARIABLE]",
    help: "What the subterm, node or table entry comes to",
    scope: Scope::Play,
    open,
};

/// So many nodes are worked out at first, and four times as many each time the user asks.
const FIRST: usize = 1000;
const MOST: usize = 64 * FIRST;

#[derive(Clone)]
struct Question {
    recording: Arc<Recording>,
    title: Line,
    function: Closure,
    arguments: Vec<Closure>,
    nodes: usize,
}

struct Answer {
    question: Question,
    term: Line,
    free: Vec<Line>,
    is_cut: bool,
}

/// The node or the variable that the user has named.
fn named(cursor: &Cursor, name: &str) -> Option<(Line, Closure)> {
    let (play, p, name) = (cursor.play(), cursor.position(), plain_name(name));
    if let Ok(node) = play.candidate.node_numbered(&name) {
        return Some((
            play.candidate.node_text(node),
            Closure::seen_from(&play.record, cursor.at, node),
        ));
    }
    let board = play.board();
    let in_theta =
        board.theta(&play.record, p.theta).find(|(y, _)| **play.candidate.tree.name(*y) == name);
    let in_xi = || {
        board.xi(&play.record, p.xi).find(|entry| **play.sides().left.name(entry.variable) == name)
    };
    let closure = in_theta.map(|(_, entry)| Closure::left((entry.term, entry.xi)));
    Some((
        Ink::Variable.on(&name),
        closure
            .or_else(|| in_xi().map(|entry| Closure::at(Side::Term, entry.node, entry.theta)))?,
    ))
}

fn open(context: &Context, name: &str) -> Reply {
    let (cursor, play): (_, &Play) = (&context.session.cursor, context.session.play());
    let (subject, function, arguments) =
        match if name.is_empty() { context.subject.clone() } else { named(cursor, name) } {
            Some((subject, closure)) => (subject, closure, Vec::new()),
            None if name.is_empty() => {
                let board = play.board();
                let (function, arguments) = board.meaning(&play.record, cursor.at);
                ("The current subterm".into(), function, arguments.collect())
            }
            None => {
                return Reply::close([Action::refuse(
                    "No node has that number, and neither θ nor ξ has that variable here.",
                )]);
            }
        };
    let title = text![subject, " at ", report::position(cursor.at), " comes to"];
    ask(Question { recording: cursor.recording.clone(), title, function, arguments, nodes: FIRST })
}

fn ask(question: Question) -> Reply {
    Reply::later("reducing", move |limits| {
        let (play, term) = (&question.recording.play, (question.function, &question.arguments[..]));
        let Evaluation { signature, tree, cut } =
            Evaluation::of(play, term, question.nodes, limits)?;
        let term = Printer::over(&signature, &tree).cut_at(cut).term(tree.root(), UNLIMITED);
        let free = signature
            .with_role(Role::Unknown)
            .filter(|c| c.index() >= play.problem().signature.count());
        let free = free.map(|c| Ink::Variable.on(&signature[c].name)).collect();
        Ok(Reply::show(Answer { question, term, free, is_cut: cut.is_some() }))
    })
}

impl View for Answer {
    fn content<'a>(&'a self, _: &'a Context, _: usize) -> Content<'a> {
        let cut = self.is_cut.then(|| match self.question.nodes {
            MOST => (
                Ink::Dim.on(format!("Cut at {MOST} nodes. `refuter eval` prints a term whole.")),
                None,
            ),
            nodes => (
                Ink::Dim.on(format!("Cut at {nodes} nodes or at the limit on steps: show more")),
                Some("more"),
            ),
        });
        let free = (!self.free.is_empty()).then(|| {
            (
                text![
                    Ink::Dim.on("Not in θ here, and so left free: "),
                    Line::join(self.free.clone(), ", ")
                ],
                None,
            )
        });
        Content::new(
            self.question.title.clone(),
            Rows::Prose(cut.into_iter().chain([(self.term.clone(), None)]).chain(free).collect()),
        )
    }

    fn enter(&self, _: &Context, _: usize) -> Reply {
        ask(Question { nodes: 4 * self.question.nodes, ..self.question.clone() })
    }
}
