//! The candidate's tree, a node to a row. Its selected node is the one that other keys act on.

use ratatui::layout::Rect;

use super::pane::{Focus, Pane, digits};
use crate::base::Index;
use crate::report::partition::tau;
use crate::report::{Ink, Line, text};
use crate::term::NodeId;
use crate::tui::action::{Action, moved};
use crate::tui::canvas::{Canvas, Scroll};
use crate::tui::session::{Breakpoint, Command, Session};

#[derive(Default)]
pub struct TermPane {
    selected: NodeId,
    scroll: Scroll,
}

impl TermPane {
    pub fn selected(&self) -> NodeId {
        self.selected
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
    // The latest of the tile's stages that has begun, or else its first.
    let stages = cursor.stages.as_ref().and_then(|stages| stages.as_ref().ok()?.of_tile.get(&node));
    let stage = stages.map(|all| {
        let k = all[all.partition_point(|&k| Some(k) <= cursor.stage()).saturating_sub(1)];
        (if Some(k) == cursor.stage() { Ink::Strong } else { Ink::Dim }).on(tau(k))
    });
    text![stage, kin]
}

impl Pane for TermPane {
    fn follow(&mut self, session: &Session) {
        self.selected = session.cursor.position().node;
    }

    fn act(&mut self, action: Action, session: &Session) -> Option<Action> {
        let (node, count) = (self.selected, session.candidate().tree.len());
        match action {
            Action::Move(rows) => self.selected = NodeId::new(moved(node.index(), rows, count)),
            Action::SelectNode(other) => self.selected = other,
            Action::Select(row) if row != node.index() => {
                self.selected = NodeId::new(row.min(count - 1))
            }
            Action::Select(_) | Action::Enter => {
                let is_waiting =
                    session.cursor.waits_at_hole() && node == session.cursor.position().node;
                return Some(if is_waiting {
                    Action::open("hole")
                } else {
                    Action::Do(Command::Reach(node))
                });
            }
            Action::Visit(way) => return Some(Action::Do(Command::Visit(node, way))),
            Action::Break => return Some(Action::Do(Command::Toggle(Breakpoint::Node(node)))),
            other => return Some(other),
        }
        None
    }

    fn draw(&mut self, session: &Session, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let (cursor, play, outline) = (&session.cursor, session.play(), &session.study.outline);
        let (tree, here, from) =
            (&*play.candidate.tree, play[cursor.at].node, play[cursor.at.previous()].node);
        let rows =
            self.scroll.showing(self.selected.index(), tree.len(), area.height.saturating_sub(2));
        let (width, digits) = (usize::from(area.width).saturating_sub(2), digits(rows.end));
        // A deep tree is shifted left, so that the selected node keeps room for its label.
        let levels = (width.saturating_sub(digits + 12) / 2).max(2);
        let hidden =
            (outline.indent(self.selected) + 1).saturating_sub(levels).next_multiple_of(levels / 2);
        let shifted = (hidden > 0).then(|| Ink::Dim.on(format!(" · {hidden} levels in")));
        let inside = canvas.frame(area, text!["Term", shifted], focus.is_here());
        canvas.overflow(inside, &rows, tree.len());

        for (row, node) in rows.map(NodeId::new).enumerate() {
            let visited =
                cursor.recording.first_visits.get(&node).is_some_and(|&first| first <= cursor.at);
            let mark = match () {
                () if node == here => Ink::Open.on("▶"),
                () if node == from => Ink::Open.on("↷"),
                () if visited => Ink::Plain.on("·"),
                () => " ".into(),
            };
            let stop = if session.breakpoints.has(&Breakpoint::Node(node)) {
                Ink::Bad.on("●")
            } else {
                " ".into()
            };
            let number = (if visited { Ink::Plain } else { Ink::Dim })
                .on(format!("{:>digits$} ", node.number()));
            let label = text![
                mark,
                stop,
                number,
                outline.guides(tree, node, hidden, levels),
                play.candidate.node_label(node, width)
            ];
            canvas.spread(inside, row, label, margin(session, node));
            canvas.target(canvas.row(inside, row), Action::Select(node.index()));
            if node == self.selected && (focus.is_here() || node != here) {
                canvas.highlight(Rect {
                    width: inside.width.saturating_sub(1),
                    ..canvas.row(inside, row)
                });
            }
        }
    }
}
