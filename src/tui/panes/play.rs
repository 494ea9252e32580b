//! The list of the play's positions.

use ratatui::layout::Rect;

use super::pane::{Focus, Pane, digits};
use crate::base::Index;
use crate::game::PosId;
use crate::report::partition::tau;
use crate::report::{self, Ink, Line, text};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Scroll};
use crate::tui::session::{Command, Cursor, Motion, Session, Way};

#[derive(Default)]
pub struct PlayPane(Scroll);

fn title(cursor: &Cursor) -> Line {
    let ending = match (
        cursor.play().ending,
        cursor.recording.stopped.is_some() || cursor.recording.out_of_reach.is_some(),
    ) {
        (Some(ending), _) => ending.text(),
        (None, true) => Ink::Open.on("too long: only the start is recorded"),
        (None, false) => Ink::Dim.on("not all recorded yet"),
    };
    let forks = &cursor.play().forks;
    let choices = Line::list(forks.iter().map(|fork| (fork.taken + 1).into()), ",", 16);
    text!["Play · ", ending, (!forks.is_empty()).then(|| text![" · choices ", choices])]
}

/// The margin at a position: an arc joins each position of the chain to its parent.
fn arc(chain: &[PosId], j: PosId) -> &'static str {
    match (chain.contains(&j), chain.last() < Some(&j), Some(&j) < chain.first()) {
        (true, true, true) => "├─",
        (true, false, true) => "╭─",
        (true, true, false) => "╰",
        (false, true, true) => "│",
        _ => " ",
    }
}

impl Pane for PlayPane {
    fn act(&mut self, action: Action, _: &Session) -> Option<Action> {
        Some(match action {
            Action::Move(rows) => Action::Do(Command::Slide(rows)),
            Action::Enter => Action::step(Way::Forward),
            other => other,
        })
    }

    fn draw(&mut self, session: &Session, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let (cursor, play) = (&session.cursor, session.play());
        let inside = canvas.frame(area, title(cursor), focus.is_here());
        let rows = self.0.showing(cursor.at.index(), play.record.len(), inside.height);
        canvas.overflow(inside, &rows, play.record.len());
        let (number, node) = (digits(play.record.len()), digits(play.candidate.tree.len()) + 2);
        // Only as much of the chain of parents as shows, and one more.
        let mut chain = vec![cursor.at];
        while let Some(parent) =
            chain.last().filter(|j| j.index() >= rows.start).and_then(|&j| play.parent(j))
        {
            chain.push(parent);
        }
        for (row, j) in rows.map(PosId::new).enumerate() {
            let mark = text![
                Ink::Accent.on(arc(&chain, j)),
                Ink::Open.on(if j == cursor.at { "▶" } else { "" })
            ]
            .pad(2);
            let parent = Line::from(
                play.parent(j).map(|parent| Ink::Dim.on(format!("↖{}", parent.number()))),
            );
            let rule = play[j].rule().map_or("  ".into(), |rule| Ink::Accent.on(rule));
            let start = text![
                mark,
                format!("{:>number$} ", j.number()),
                report::node(play[j].node).pad(node),
                " ",
                rule,
                " "
            ];
            let stage = cursor.partition().and_then(|partition| partition.stage_at(j));
            let stage = Line::from(stage.map(|k| Ink::Dim.on(tau(k))))
                .pad(cursor.partition().map_or(0, |all| digits(all.stages.len()) + 2));
            let stage = text![canvas.look.charset.line(parent).pad(number + 2), stage];
            let state = play.state_text(
                j,
                usize::from(inside.width).saturating_sub(start.width() + stage.width() + 1),
            );
            canvas.spread(inside, row, text![start, state], stage);
            canvas.target(canvas.row(inside, row), Action::jump(Motion::To(j)));
            if j == cursor.at && focus.is_here() {
                canvas.highlight(canvas.row(inside, row));
            }
        }
    }
}
