//! The current move: the state, what happened, and what comes next.

use ratatui::layout::Rect;

use super::pane::{Focus, Pane};
use crate::base::Index;
use crate::game::{Ending, Fork, Standing};
use crate::problem::Relation;
use crate::report::{Charset, Ink, Line, explain, text};
use crate::tui::action::Action;
use crate::tui::canvas::{Canvas, Scroll};
use crate::tui::session::{Command, Session};

#[derive(Default)]
pub struct MovePane {
    scroll: Scroll,
    /// Whether the last frame could not show all of it.
    overflows: bool,
}

/// What the end of the play means for the (dis)equation.
fn consequence(session: &Session, width: usize) -> Option<Line> {
    let (cursor, play) = (&session.cursor, session.play());
    let noun = play.problem().equation_name(play.equation);
    let standing = session.study.verdict.as_ref().map(|verdict| verdict.standings[play.equation]);
    Some(match (cursor.ending()?, play.sides().relation, standing) {
        (Ending::Hole(hole), ..) => {
            let waits = Ink::Open.on(format!("Play waits at the hole ({})", hole.number()));
            text![
                waits,
                ", with the right term ",
                play.right_term(cursor.position().right, width / 2),
                "."
            ]
        }
        (Ending::Forall, Relation::Equal, _) => Ink::Bad.on(format!("So {noun} fails.")),
        (Ending::Forall, Relation::Unequal, _) => Ink::Good.on(format!("So {noun} holds.")),
        (_, Relation::Equal, Some(Standing::Holds)) => {
            Ink::Good.on(format!("She wins none, so {noun} holds."))
        }
        (_, Relation::Unequal, Some(Standing::Fails)) => {
            Ink::Bad.on(format!("She wins none, so {noun} fails."))
        }
        (_, Relation::Equal, Some(Standing::Fails)) => {
            Ink::Bad.on("But she wins another play: f goes there.")
        }
        _ => return None,
    })
}

/// All that comes before the list of branches.
fn story(session: &Session, width: usize, charset: Charset) -> Vec<Line> {
    let (play, at) = (session.play(), session.cursor.at);
    let choice = session.cursor.fork().map(|Fork { branches, .. }| {
        let how = if branches > 9 {
            String::from("↑ ↓ or :branch N")
        } else {
            format!("↑ ↓ or 1-{branches}")
        };
        Ink::Strong.on(format!("The refuter now picks a branch: {how}"))
    });
    let prose = [explain::sentence(play, at, explain::Detail::Whole)]
        .into_iter()
        .chain(consequence(session, width))
        .chain(choice);
    let twin = session.cursor.partition().and_then(|partition| partition.repeat_at(at)?.twin(at));
    let prose = prose.chain(twin.map(|twin| {
        Ink::Accent.on(format!("This repeats π({}): :twin goes there, ~ compares.", twin.number()))
    }));
    [play.state_text(at, width)]
        .into_iter()
        .chain(prose.flat_map(|line| charset.line(line).wrap(width, 0)))
        .collect()
}

fn branch(session: &Session, fork: Fork, branch: usize, width: usize) -> Line {
    let play = session.play();
    let argument = play.sides().right.successor(play[fork.at].right.next(), branch);
    let ending = session.study.endings().and_then(|all| all[play.equation].best(argument));
    let outcome = ending.map_or("…".into(), |ending| ending.judged(play.sides().relation));
    let mark = if branch == fork.taken { "▶" } else { " " };
    text![
        mark,
        Ink::Accent.on(format!(" {} ", branch + 1)),
        outcome.pad(13),
        play.right_term(argument, width.saturating_sub(18))
    ]
}

impl MovePane {
    /// The rows that the pane wants, borders included. Most moves want the same, so the panes stay put.
    pub fn height(session: &Session, (width, available): (u16, u16), charset: Charset) -> u16 {
        let branches = session.cursor.fork().map_or(0, |fork| fork.branches.min(9));
        let wanted = story(session, usize::from(width).saturating_sub(4), charset).len() + branches;
        (2 + wanted.clamp(if available > 30 { 7 } else { 6 }, 20) as u16)
            .min(available.saturating_sub(8).max(6))
    }

    pub fn overflows(&self) -> bool {
        self.overflows
    }
}

impl Pane for MovePane {
    fn follow(&mut self, _: &Session) {
        self.scroll = Scroll::default();
    }

    fn act(&mut self, action: Action, _: &Session) -> Option<Action> {
        let Action::Move(rows) = action else { return Some(action) };
        self.scroll.shift(rows);
        None
    }

    fn draw(&mut self, session: &Session, canvas: &mut Canvas, area: Rect, focus: Focus) {
        let (play, at, fork) = (session.play(), session.cursor.at, session.cursor.fork());
        let title = play[at].rule().map_or("Start".into(), |rule| {
            text![Ink::Accent.on(rule), " ", explain::rule_name(rule)]
        });
        let inside =
            canvas.frame(area, text![title, " · ", explain::place(play, at)], focus.is_here());
        let width = usize::from(inside.width).saturating_sub(2);
        let story = story(session, width, canvas.look.charset);
        let count = story.len() + fork.map_or(0, |fork| fork.branches);
        // The marked branch and the next are kept in sight.
        let shown = match fork.filter(|_| !focus.is_here()) {
            Some(fork) => {
                self.scroll = Scroll::default();
                self.scroll.shift(
                    (story.len() + fork.branches.min(fork.taken + 2))
                        .saturating_sub(inside.height.into()) as isize,
                );
                self.scroll.window(count, inside.height)
            }
            None => self.scroll.window(count, inside.height),
        };
        canvas.overflow(inside, &shown, count);
        self.overflows = shown.len() < count;
        for (row, index) in shown.enumerate() {
            match index.checked_sub(story.len()).zip(fork) {
                None => canvas.put(inside, row, text![" ", story[index].clone()]),
                Some((number, fork)) => {
                    canvas.put(inside, row, text![" ", branch(session, fork, number, width)]);
                    canvas.target(canvas.row(inside, row), Action::Do(Command::Branch(number)));
                }
            }
        }
    }
}
