//! The nodes and the positions that have a name or a rule.

use super::frame::content::Content;
use super::frame::view::{Context, Opener, Reply, View};
use crate::base::{IdVec, Index};
use crate::game::{Play, PosId, State};
use crate::report::{self, Ink, Printer, count, explain, text};
use crate::syntax::plain_name;
use crate::term::{NodeId, Tree};
use crate::tui::action::Action;
use crate::tui::session::{Motion, Scope};

pub const VIEW: Opener = Opener {
    name: "find",
    key: Some('/'),
    arguments: "NAME|RULE",
    help: "Search the nodes and the positions",
    scope: Scope::Play,
    open,
};

struct Found {
    word: String,
    nodes: Vec<NodeId>,
    positions: Vec<PosId>,
}

/// The nodes that have or bind a name of which `wanted` holds.
fn labelled(play: &Play, tree: &Tree, wanted: &dyn Fn(&str) -> bool) -> IdVec<NodeId, bool> {
    let printer = Printer::new(play.problem(), tree);
    let has_name = |node| match tree.is_lambda(node) {
        true => tree.binders(node).any(|variable| wanted(tree.name(variable))),
        false => wanted(printer.head(tree.label(node)).plain().trim_matches(['(', ')'])),
    };
    tree.nodes().map(has_name).collect()
}

/// A position has a name if its node has, if the move to it binds it or meets it at the head of a
/// left term, or if it heads a new right term.
fn search(play: &Play, word: &str, wanted: &dyn Fn(&str) -> bool) -> Found {
    let [term, left, right] = [&*play.candidate.tree, &play.sides().left, &play.sides().right]
        .map(|tree| labelled(play, tree, wanted));
    let rule = crate::game::Rule::ALL.into_iter().find(|rule| rule.to_string() == word);
    let matches = |&j: &PosId| {
        let p = play[j];
        let is_new = j.index() == 0 || play[j.previous()].right != p.right;
        term[p.node]
            || rule.is_some() && p.rule() == rule
            || is_new && right[p.right.next()]
            || j.index() > 0
                && match play[j.previous()].state() {
                    State::Value(lambda) => left[lambda] || left[lambda.next()],
                    State::Body(lambda) => left[lambda.next()],
                    _ => play[j.previous()].at_lambda() && term[play[j.previous()].node],
                }
    };
    Found {
        word: word.into(),
        nodes: term.ids().filter(|&node| term[node]).collect(),
        positions: play.record.ids().filter(matches).collect(),
    }
}

fn open(context: &Context, word: &str) -> Reply {
    if word.is_empty() {
        return Reply::close([Action::Prompt("find ".into())]);
    }
    let (recording, word) = (context.session.cursor.recording.clone(), word.to_string());
    Reply::later("searching", move |_| {
        let (play, name) = (&recording.play, plain_name(word.trim_start_matches(['λ', '\\'])));
        let (whole, part) = (
            || search(play, &word, &|other| other == name),
            || search(play, &word, &|other| other.contains(&name)),
        );
        let any = |found: &Found| !found.nodes.is_empty() || !found.positions.is_empty();
        let found = Some(whole()).filter(any).or_else(|| Some(part()).filter(any));
        Ok(found.map_or(
            Reply::stay([Action::tell(format!("No node or position has `{word}`."))]),
            Reply::show,
        ))
    })
}

impl View for Found {
    fn content<'a>(&'a self, context: &'a Context, selected: usize) -> Content<'a> {
        let (play, room) = (context.session.play(), context.width() / 2);
        let row = move |index: usize| match index
            .checked_sub(self.nodes.len())
            .map(|index| self.positions[index])
        {
            None => {
                let node = self.nodes[index];
                vec![
                    Ink::Dim.on("node"),
                    "".into(),
                    play.candidate.node_text(node),
                    play.candidate.printer().term(node, room),
                ]
            }
            Some(j) => {
                let rule = play[j].rule().map(|rule| Ink::Accent.on(rule));
                vec![
                    report::position(j),
                    rule.into(),
                    play.candidate.node_text(play[j].node),
                    play.state_text(j, room),
                ]
            }
        };
        let sentence =
            selected.checked_sub(self.nodes.len()).and_then(|index| self.positions.get(index));
        let sentence = sentence.map(|&j| explain::sentence(play, j, explain::Detail::Brief));
        let counts = format!(
            " · {} · {}",
            count(self.nodes.len(), "node"),
            count(self.positions.len(), "position")
        );
        let title = text![
            "Find ",
            Ink::Variable.on(&self.word),
            counts,
            play.ending.is_none().then(|| " so far".into())
        ];
        Content::table(title, (&[], self.nodes.len() + self.positions.len()), row, "go there")
            .with_detail(Vec::from_iter(sentence), 3)
    }

    /// The next position, so that searching again goes on.
    fn start(&self, context: &Context) -> usize {
        let next = self.positions.partition_point(|&j| j <= context.session.cursor.at);
        if next < self.positions.len() { self.nodes.len() + next } else { 0 }
    }

    fn act(&mut self, action: &Action, context: &Context, _: Option<usize>) -> Option<Reply> {
        (*action == Action::open(VIEW.name)).then(|| open(context, ""))
    }

    fn enter(&self, _: &Context, item: usize) -> Reply {
        Reply::close([match item.checked_sub(self.nodes.len()) {
            None => Action::SelectNode(self.nodes[item]),
            Some(index) => Action::jump(Motion::To(self.positions[index])),
        }])
    }
}
