//! The equation with the current left and right terms marked. With room, also the position as a
//! λ-term, and the candidate.

use ratatui::layout::Rect;

use crate::base::Index;
use crate::game::State;
use crate::problem::Problem;
use crate::report::{Ink, Printer, text};
use crate::term::NodeId;
use crate::tui::canvas::Canvas;
use crate::tui::session::Session;

pub fn equation(session: &Session, canvas: &mut Canvas, area: Rect) {
    let (play, width) = (session.play(), usize::from(area.width).saturating_sub(2));
    let (p, sides, top) = (play[session.cursor.at], play.sides(), play.problem().written_left());
    let before = play[session.cursor.at.previous()];
    let subtree = |node: NodeId| node.max(top)..sides.left.end(node);
    let marked = match if p.is_final() { before.state() } else { p.state() } {
        State::Arguments(head) => {
            sides.left.successors(head).first().map(|&first| first.max(top)..sides.left.end(head))
        }
        State::Value(lambda) => Some(subtree(lambda)),
        State::Body(lambda) => Some(subtree(lambda.next())),
        _ => None,
    };
    let left = |room| match marked.clone() {
        Some(focus) => play.left_printer().marked_all(top, focus, room),
        None => play.left_printer().term(top, room),
    };
    let right = |room| {
        Printer::new(play.problem(), &sides.right).marked(sides.right.root(), p.right.next(), room)
    };
    let room = width.saturating_sub(4);
    let left = left((room / 2).max(room.saturating_sub(right(room).width())));
    let right = right(room.saturating_sub(left.width()));
    canvas.put(area, 0, text![" ", left, " ", Problem::sign(sides), " ", right]);
    let focus = Some(p.node).filter(|&node| play.candidate.is_own(node));
    canvas.put(
        area,
        2,
        text![Ink::Dim.on(" t = "), play.candidate.show(focus, width.saturating_sub(4))],
    );
    canvas.put(
        area,
        1,
        text![Ink::Dim.on(" now "), play.meaning(session.cursor.at, width.saturating_sub(4))],
    );
}
