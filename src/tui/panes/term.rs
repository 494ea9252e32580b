//! The candidate's tree, a node to a row. Its selected node is the one that other keys act on.

use ratatui::layout::Rect;

use super::drawing::Figure;
use super::pane::{Focus, Pane};
use super::rows::{Row, Rows};
use crate::base::Index;
use crate::game::Closure;
use crate::report::partition::tau;
use crate::report::{Ink, Line, text};
use crate::term::NodeId;
use crate::tiles::StageId;
use crate::tui::action::Action;
use crate::tui::canvas::Canvas;
use crate::tui::session::{Breakpoint, Command, Session};
use crate::tui::views::name;

#[derive(Default)]
pub struct TermPane {
    rows: Rows,
    figure: Figure,
}

impl TermPane {
    pub fn selected(&self) -> NodeId {
        self.rows.selected
    }
}

/// The stage of a tile, and a bar for the current tile and its family.
fn margin(session: &Session, node: NodeId) -> Line {
    let (cursor, tree, tiles) = (&session.cursor, &session.candidate().tree, &session.study.tiles);
    let kin = match tree.tile_of(cursor.position().node).zip(tree.tile_of(node)) {
        Some((tile, other)) if tile == other => Ink::Accent.on("┃"),
        Some((tile, other)) if tiles.family(tile) == tiles.family(other) => Ink::Accent.on("│"),
        _ => " ".into(),
    };
    // Of more than two stages: the latest that has begun, or else the first, and a count.
    let stages = cursor.stages.as_ref().and_then(|stages| stages.as_ref().ok()?.of_tile.get(&node));
    let name =
        |k: &StageId| (if Some(*k) == cursor.stage() { Ink::Strong } else { Ink::Dim }).on(tau(*k));
    let stage = stages.map(|all| match all.len() {
        ..=2 => Line::join(all.iter().map(name), ","),
        count => text![
            name(&all[all.partition_point(|&k| Some(k) <= cursor.stage()).saturating_sub(1)]),
            Ink::Dim.on(format!("+{}", count - 1))
        ],
    });
    text![stage, kin]
}

impl Pane for TermPane {
    fn follow(&mut self, session: &Session) {
        self.rows.selected = session.cursor.position().node;
    }

    fn subject(&self, session: &Session) -> Option<(Line, Closure)> {
        let node = Some(self.selected()).filter(|&node| node != session.cursor.position().node)?;
        Some((
            session.candidate().node_text(node),
            Closure::seen_from(&session.play().record, session.cursor.at, node),
        ))
    }

    fn act(&mut self, action: Action, session: &Session) -> Option<Action> {
        let (node, tree) = (self.selected(), &session.candidate().tree);
        match action {
            _ if self.rows.select(&action, tree, tree.root()) => {}
            Action::SelectNode(other) => {
                self.rows.selected = other.min(NodeId::new(tree.len() - 1))
            }
            Action::Select(_) | Action::Enter => {
                let is_waiting =
                    session.cursor.waits_at_hole() && node == session.cursor.position().node;
                return Some(if is_waiting {
                    Action::open(name::HOLE)
                } else {
                    Action::Do(Command::Seek(node))
                });
            }
            Action::Visit(way) => return Some(Action::Do(Command::Visit(node, way))),
            Action::Break => return Some(Action::Do(Command::Toggle(Breakpoint::Node(node)))),
            other => return Some(other),
        }
        None
    }

    fn draw(&mut self, session: &Session, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let (cursor, play) = (&session.cursor, session.play());
        let (tree, here, from) =
            (&*play.candidate.tree, play[cursor.at].node, play[cursor.at.previous()].node);
        if focus == Focus::Zoomed {
            return self.figure.draw(
                session,
                (self.selected(), self.rows.binder(tree)),
                canvas,
                area,
            );
        }
        let row = |node, width| {
            let visited =
                cursor.recording.first_visits.get(&node).is_some_and(|&first| first <= cursor.at);
            let mark = match () {
                () if node == here => Ink::Open.on("▶"),
                () if node == from => Ink::Open.on("↷"),
                () if visited => Ink::Plain.on("·"),
                () => " ".into(),
            };
            Row {
                mark,
                flag: session.breakpoints.has(&Breakpoint::Node(node)).then(|| Ink::Bad.on("●")),
                number: Some(if visited { Ink::Plain } else { Ink::Dim }),
                label: text![
                    play.candidate.node_label(node, width),
                    session.study.is_suspect(node).then(|| Ink::Bad.on(" ✗?"))
                ],
                margin: margin(session, node),
            }
        };
        self.rows.draw(
            (canvas, area, focus),
            "Term".into(),
            (tree, &session.study.outline, tree.root(), here),
            row,
        );
    }
}
