//! A tree with a node to a row, as both players' panes show theirs.

use ratatui::layout::Rect;

use super::pane::{Focus, digits};
use crate::base::Index;
use crate::report::{Ink, Line, Outline, text};
use crate::term::{Label, NodeId, Tree};
use crate::tui::action::{Action, moved};
use crate::tui::canvas::{Canvas, Scroll};

/// What a pane says of one node.
pub struct Row {
    /// Where play is, or has been.
    pub mark: Line,
    /// A breakpoint, or the like. The selected variable's binder is marked where there is none.
    pub flag: Option<Line>,
    pub number: Option<Ink>,
    pub label: Line,
    pub margin: Line,
}

#[derive(Default)]
pub struct Rows {
    pub selected: NodeId,
    scroll: Scroll,
}

impl Rows {
    /// Moves the selection among the nodes from `first` on, if the action does that.
    pub fn select(&mut self, action: &Action, tree: &Tree, first: NodeId) -> bool {
        let row = match *action {
            Action::Move(rows) => moved(self.selected.index(), rows, tree.len()),
            Action::Select(row) if row != self.selected.index() => row.min(tree.len() - 1),
            _ => return false,
        };
        self.selected = NodeId::new(row).max(first);
        true
    }

    /// The lambda that binds the selected node, if that is a variable.
    pub fn binder(&self, tree: &Tree) -> Option<NodeId> {
        if let Label::Var(variable) = tree.label(self.selected) {
            Some(tree.variable(variable).binder)
        } else {
            None
        }
    }

    /// `here` is the node whose selection need not show unless the pane has the focus.
    pub fn draw(
        &mut self,
        (canvas, area, focus): (&mut Canvas, Rect, Focus),
        title: Line,
        (tree, outline, first, here): (&Tree, &Outline, NodeId, NodeId),
        row: impl Fn(NodeId, usize) -> Row,
    ) {
        let count = tree.len() - first.index();
        let shown = self.scroll.showing(
            self.selected.index().saturating_sub(first.index()),
            count,
            area.height.saturating_sub(2),
        );
        let nodes = first.plus(shown.start)..first.plus(shown.end);
        let (width, digits) =
            (usize::from(area.width).saturating_sub(2), digits(nodes.end.index()));
        // A deep tree is shifted left, so that the selected node keeps room for its label.
        let levels = (width.saturating_sub(digits + 12) / 2).max(2);
        let hidden =
            (outline.indent(self.selected) + 1).saturating_sub(levels).next_multiple_of(levels / 2);
        let binder = self.binder(tree).filter(|&binder| binder >= first);
        let note = match binder
            .filter(|binder| !nodes.contains(binder) && row(*binder, 0).number.is_some())
        {
            _ if hidden > 0 => Some(Ink::Dim.on(format!(" · {hidden} levels in"))),
            Some(above) => Some(Ink::Dim.on(format!(" · bound at ({})", above.number()))),
            None => None,
        };
        let inside = canvas.frame(area, text![title, note], focus.is_here());
        canvas.overflow(inside, &shown, count);

        for (line, node) in nodes.start.up_to(nodes.end).enumerate() {
            let Row { mark, flag, number, label, margin } = row(node, width);
            let flag = flag
                .unwrap_or_else(|| Ink::Accent.on(if binder == Some(node) { "◇" } else { " " }));
            let number = number.map(|ink| ink.on(format!("{:>digits$} ", node.number())));
            canvas.spread(
                inside,
                line,
                text![mark, flag, number, outline.guides(tree, node, hidden, levels), label],
                margin,
            );
            canvas.target(canvas.row(inside, line), Action::Select(node.index()));
            if node == self.selected && (focus.is_here() || node != here) {
                canvas.highlight(Rect {
                    width: inside.width.saturating_sub(1),
                    ..canvas.row(inside, line)
                });
            }
        }
    }
}
