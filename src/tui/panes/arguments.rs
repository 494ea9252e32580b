//! The other player: the left side of the equation, with the current left term marked.

use ratatui::layout::Rect;

use super::pane::{Focus, Pane};
use super::rows::{Row, Rows};
use crate::base::Index;
use crate::game::State;
use crate::report::{self, Ink, text};
use crate::term::{Label, NodeId};
use crate::tui::action::Action;
use crate::tui::canvas::Canvas;
use crate::tui::session::{Cursor, Session};

#[derive(Default)]
pub struct ArgumentsPane(Rows);

/// The node that has control, or else the last that had it, if the state tells that.
fn current(cursor: &Cursor) -> Option<(NodeId, bool)> {
    let (play, p) = (cursor.play(), cursor.position());
    let (node, has_control) = match (p.state(), play[cursor.at.previous()].state()) {
        (State::Value(lambda), _) => (lambda, true),
        (State::Body(lambda), _) => (lambda.next(), true),
        (State::Exists | State::Forall, State::Value(lambda) | State::Body(lambda)) => {
            (lambda.next(), true)
        }
        (State::Arguments(head), _) => (head, false),
        _ => return None,
    };
    Some((node.max(play.problem().written_left()), has_control))
}

impl Pane for ArgumentsPane {
    fn follow(&mut self, session: &Session) {
        self.0.selected = current(&session.cursor)
            .map_or(session.play().problem().written_left(), |(node, _)| node);
    }

    fn act(&mut self, action: Action, session: &Session) -> Option<Action> {
        let is_mine = self.0.select(
            &action,
            &session.play().sides().left,
            session.play().problem().written_left(),
        );
        (!is_mine).then_some(action)
    }

    fn draw(&mut self, session: &Session, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let (cursor, play, current) = (&session.cursor, session.play(), current(&session.cursor));
        let (tree, first, printer) =
            (&play.sides().left, play.problem().written_left(), play.left_printer());
        let in_state = |node| match current {
            Some((top, true)) => tree.contains(top, node),
            Some((head, false)) => tree.contains(head, node) && node != head,
            None => false,
        };
        // What a variable stands for is known only beneath the lambdas that play has passed.
        let board = play.board();
        let entries: Vec<_> = board.xi(&play.record, cursor.position().xi).take(1000).collect();
        let row = |node: NodeId, width| {
            let entry = entries.iter().find(|entry| tree.label(node) == Label::Var(entry.variable));
            let stands_for =
                entry.map(|entry| Ink::Dim.on(format!("⇒{} ", report::node(entry.node).plain())));
            let mark = match current {
                Some((at, has_control)) if at == node => {
                    Ink::Open.on(if has_control { "▶" } else { "↷" })
                }
                _ => " ".into(),
            };
            let margin = text![stands_for, Ink::Accent.on(if in_state(node) { "┃" } else { " " })];
            Row { mark, flag: None, number: None, label: printer.label(node, width), margin }
        };
        let turn = if matches!(current, Some((_, true))) {
            Ink::Open.on("their turn")
        } else {
            Ink::Dim.on("term's turn")
        };
        let here = current.map_or(first, |(node, _)| node);
        self.0.draw(
            (canvas, area, focus),
            text!["Arguments · ", turn],
            (tree, cursor.left_outline(), first, here),
            row,
        );
    }
}
