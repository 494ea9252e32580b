//! The pane of the current move: the state, a sentence, and what comes next.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use crate::base::Index;
use crate::game::{Ending, Fork, Standing};
use crate::problem::Relation;
use crate::report::{Ink, Line, explain, text};
use crate::tui::action::Action;
use crate::tui::app::App;

fn fork(app: &App) -> Option<Fork> {
    app.session
        .play()
        .fork_from(app.session.at)
        .map(|(_, fork)| fork)
        .filter(|fork| fork.at == app.session.at)
}

/// The state and the sentence, then how play ends if it does.
fn story(app: &App, width: usize) -> Vec<Line> {
    let (session, play, at) = (&app.session, app.session.play(), app.session.at);
    let noun = play.problem().equation_name(play.equation);
    let standing = session.verdict.as_ref().map(|verdict| verdict.standings[play.equation]);
    let consequence =
        match (play.ending.filter(|_| at == play.last()), play.sides().relation, standing) {
            (Some(Ending::Hole(hole)), ..) => {
                let wanted = play.right_term(play[at].right, width / 2);
                Some(text![
                    Ink::Open.on(format!("Play waits at the hole ({})", hole.number())),
                    ", with the right term ",
                    wanted,
                    "."
                ])
            }
            (Some(Ending::Forall), Relation::Equal, _) => {
                Some(Ink::Bad.on(format!("So {noun} fails.")))
            }
            (Some(Ending::Forall), Relation::Unequal, _) => {
                Some(Ink::Good.on(format!("So {noun} holds.")))
            }
            (Some(_), Relation::Equal, Some(Standing::Holds)) => {
                Some(Ink::Good.on(format!("She wins none, so {noun} holds.")))
            }
            (Some(_), Relation::Unequal, Some(Standing::Fails)) => {
                Some(Ink::Bad.on(format!("She wins none, so {noun} fails.")))
            }
            _ => None,
        };
    let sentence = app.look.charset.line(explain::sentence(play, at)).wrap(width, 0);
    let consequence =
        consequence.into_iter().flat_map(|line| app.look.charset.line(line).wrap(width, 0));
    [play.state_text(at, width)].into_iter().chain(sentence).chain(consequence).collect()
}

/// The rows that the pane wants, borders included. Most moves want the same, so the panes stay put.
pub fn height(app: &App, width: u16, available: u16) -> u16 {
    let branches = fork(app).map_or(0, |fork| 1 + fork.branches.min(9));
    let wanted = story(app, usize::from(width).saturating_sub(4)).len() + branches;
    (2 + wanted.clamp(if available > 30 { 7 } else { 4 }, 20) as u16)
        .min(available.saturating_sub(8).max(6))
}

pub fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (play, at) = (app.session.play(), app.session.at);
    let title = match play[at].rule() {
        Some(rule) => text![Ink::Accent.on(rule), " ", explain::rule_name(rule)],
        None => "Start".into(),
    };
    let inside = canvas.frame(area, text![title, " · ", explain::place(play, at)], false);
    let (width, height) = (usize::from(inside.width).saturating_sub(2), usize::from(inside.height));
    let mut lines = story(app, width);
    let fork = fork(app);
    if let Some(fork) = fork {
        lines.truncate(height.saturating_sub(1 + fork.branches.min(3)).max(1));
        lines.push(Ink::Strong.on(format!(
            "The refuter now picks a branch: {}",
            if fork.branches > 9 {
                format!(":branch 1 to {}", fork.branches)
            } else {
                format!("keys 1-{}", fork.branches)
            }
        )));
    }
    let first = lines.len();
    lines.into_iter().enumerate().for_each(|(row, line)| canvas.put(inside, row, text![" ", line]));

    let Some(fork) = fork else { return };
    let arguments = play.sides().right.successors(play[at].right.next());
    for (row, branch) in (first..).zip(super::window(
        &mut 0,
        fork.taken,
        fork.branches,
        height.saturating_sub(first) as u16,
    )) {
        let ending =
            app.session.endings().and_then(|all| all[play.equation].best(arguments[branch]));
        let outcome = ending.map_or("…".into(), |ending| ending.judged(play.sides().relation));
        let cursor = if branch == fork.taken { "▶" } else { " " };
        let wanted = play.right_term(arguments[branch], width.saturating_sub(18));
        canvas.put(
            inside,
            row,
            text![
                " ",
                cursor,
                Ink::Accent.on(format!(" {} ", branch + 1)),
                outcome.pad(13),
                wanted
            ],
        );
        canvas.target(canvas.row(inside, row), Action::Branch(branch));
    }
}
