//! The zoomed term: a tree from the top down, with its tiles shaded and the last jump as an arrow.

use std::ops::Range;

use ratatui::layout::Rect;

use super::picture::{Picture, Placed, Shown};
use super::route::route;
use crate::base::Index;
use crate::game::{PosId, Rule};
use crate::report::{self, Ink, Line, text};
use crate::term::NodeId;
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Scroll};
use crate::tui::session::{Breakpoint, Session};

/// The last jump is looked for among so many positions.
const RECENT: usize = 1000;

#[derive(Default)]
pub struct Figure {
    rows: Scroll,
    columns: Scroll,
}

/// The part of the picture that shows, and where.
struct Window<'a> {
    canvas: &'a mut Canvas,
    area: Rect,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Window<'_> {
    /// Returns the cells that it took.
    fn put(&mut self, (column, row): (usize, usize), line: Line) -> Rect {
        if !self.rows.contains(&row) || column >= self.columns.end {
            return Rect::default();
        }
        let line =
            self.canvas.look.charset.line(line).split(self.columns.start.saturating_sub(column)).1;
        let x = self.area.x + column.saturating_sub(self.columns.start) as u16;
        let area = Rect {
            x,
            width: line.width() as u16,
            ..self.canvas.row(self.area, row - self.rows.start)
        }
        .intersection(self.area);
        self.canvas.put(area, 0, line);
        area
    }

    fn tile(&mut self, head: Placed, leaves: &[Placed], ink: Ink) {
        let (Some(first), Some(last)) = (leaves.first(), leaves.last()) else { return };
        let (left, right) = (first.left().min(head.left()), last.right().max(head.right()));
        (0..3).for_each(|down| {
            _ = self.put((left, head.row + down), ink.on("░".repeat(right - left)))
        });
        let branch =
            |column| match (leaves.iter().any(|leaf| leaf.middle == column), column == head.middle)
            {
                _ if first.middle == last.middle => '│',
                _ if column == first.middle => '┌',
                _ if column == last.middle => '┐',
                (true, true) => '┼',
                (true, false) => '┬',
                (false, true) => '┴',
                (false, false) => '─',
            };
        self.put(
            (first.middle, head.row + 1),
            (first.middle..=last.middle).map(branch).collect::<String>().into(),
        );
    }
}

impl Figure {
    pub fn draw(
        &mut self,
        session: &Session,
        (selected, binder): (NodeId, Option<NodeId>),
        canvas: &mut Canvas,
        area: Rect,
    ) {
        let (cursor, play, charset) = (&session.cursor, session.play(), canvas.look.charset);
        let (tree, here) = (&*play.candidate.tree, cursor.position().node);
        let jump = PosId::new(0)
            .up_to(cursor.at.next())
            .rev()
            .take(RECENT)
            .find(|&j| play[j].rule() == Some(Rule::C4));
        let ends = jump.map(|j| [play[j.previous()].node, play[j].node]);
        let wanted: Vec<_> =
            [selected, here].into_iter().chain(ends.into_iter().flatten()).collect();

        // The marks take no room, so that the picture stays put as play moves.
        let label = |node: NodeId, shown| match shown {
            Shown::Leaves(count) => Ink::Dim.on(format!("+{count}")),
            _ => {
                let number = (if session.breakpoints.has(&Breakpoint::Node(node)) {
                    Ink::Bad
                } else {
                    Ink::Dim
                })
                .on(node.number());
                let fold = if let Shown::Folded(count) = shown {
                    Some(Ink::Accent.on(format!(" +{count}")))
                } else {
                    None
                };
                text![
                    " ",
                    number,
                    " ",
                    play.candidate.node_label(node, 16),
                    session.study.is_suspect(node).then(|| Ink::Bad.on(" ✗?")),
                    fold,
                    " "
                ]
            }
        };
        let width = area.width.saturating_sub(2);
        let picture =
            Picture::of(tree, &wanted, usize::from(width).saturating_sub(3), &|node, shown| {
                charset.line(label(node, shown)).width()
            });
        let Some(centre) = picture.find(selected) else { return };

        let jumped = jump.zip(ends).map(|(j, [from, to])| {
            text![
                " · last jump ",
                report::node(from),
                " to ",
                report::node(to),
                " at ",
                report::position(j)
            ]
        });
        let is_cut = picture.find(tree.root()).is_none();
        let inside = canvas.frame(
            area,
            text!["Term", jumped, is_cut.then(|| Ink::Dim.on(" · k goes on up"))],
            true,
        );
        // An arrow may pass beneath the last row.
        let rows = self.rows.showing(centre.row, picture.height() + 1, inside.height);
        let columns = self.columns.showing(centre.middle, picture.width + 3, width);
        canvas.overflow(inside, &rows, picture.height());
        let margin = (width - columns.len() as u16) / 2;
        let sides = [
            (columns.start > 0, inside.x, "←"),
            (columns.end < picture.width + 3, inside.right().saturating_sub(1), "→"),
        ];
        let columns = columns.start..columns.start + usize::from(width - margin);
        let mut window = Window {
            canvas,
            area: Rect { x: inside.x + margin, width: width - margin, ..inside },
            rows,
            columns,
        };

        for (head, leaves) in &picture.tiles {
            let (head, leaves) = (
                picture.nodes[*head],
                leaves.iter().map(|&leaf| picture.nodes[leaf]).collect::<Vec<_>>(),
            );
            window.tile(
                head,
                &leaves,
                if tree.tile_of(here) == Some(head.node) { Ink::Accent } else { Ink::Dim },
            );
        }
        if let Some([Some(from), Some(to)]) = ends.map(|ends| ends.map(|node| picture.find(node))) {
            for (cell, sign) in route(from, to, &picture.nodes, &picture.branches()) {
                window.put(cell, Ink::Open.on(sign));
            }
        }
        for placed in &picture.nodes {
            let cells = window.put((placed.left(), placed.row), label(placed.node, placed.shown));
            let mark = match placed.node {
                node if node == here => Some(Ink::Open.on("▶")),
                node if session.breakpoints.has(&Breakpoint::Node(node)) => Some(Ink::Bad.on("●")),
                node => (Some(node) == binder).then(|| Ink::Accent.on("◇")),
            };
            mark.into_iter().for_each(|mark| _ = window.put((placed.left(), placed.row), mark));
            window.canvas.target(cells, Action::Select(placed.node.index()));
            if placed.node == selected {
                window.canvas.highlight(cells);
            }
        }
        for (_, x, mark) in sides.into_iter().filter(|(more, ..)| *more) {
            canvas.put(
                Rect { x, width: 1, ..inside },
                usize::from(inside.height / 2),
                Ink::Accent.on(mark),
            );
        }
    }
}
