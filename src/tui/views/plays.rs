//! The view of all plays: each equation, and beneath it the refuter's choices as a tree.

use super::frame::content::Content;
use super::frame::view::{Context, Opener, Reply, View};
use crate::base::{IdVec, Index};
use crate::game::Endings;
use crate::problem::{Equation, EquationId};
use crate::report::{Ink, Line, count, text};
use crate::term::{NodeId, Spelling};
use crate::tui::action::Action;
use crate::tui::jobs::Slot;
use crate::tui::session::{Command, Place, Scope};

pub const VIEW: Opener = Opener {
    name: "plays",
    key: Some('a'),
    arguments: "",
    help: "All the plays",
    scope: Scope::Nothing,
    open: |_, _| Reply::show(Plays).after([Action::Do(Command::Complete)]),
};

const WHAT: &str = "Each play is one branch of a right side: the refuter's choices, how it ends, and its last right term.";
/// So many of a play's last choices are drawn.
const DRAWN: usize = 12;

/// The choices that a play does not share with the one before it start a new limb.
fn limbs(equation: &Equation, before: Option<NodeId>, last: NodeId) -> Line {
    let right = &equation.right;
    let forks =
        right.ancestors(last).step_by(2).take(4096).filter(|&lambda| right.is_branch(lambda));
    let limb = |lambda: NodeId| {
        let is_last = right.is_last_leaf(lambda);
        let number = right.leaf_number(lambda).to_string();
        match (before.is_some_and(|before| right.contains(lambda, before)), is_last) {
            (true, _) => Ink::Dim.on(format!(
                "{} {}",
                if is_last { " " } else { "│" },
                " ".repeat(number.len())
            )),
            (false, _) => text![Ink::Dim.on(if is_last { "└" } else { "├" }), number, " "],
        }
    };
    let mut limbs: Vec<_> = forks.take(DRAWN + 1).map(limb).collect();
    if limbs.len() > DRAWN {
        limbs[DRAWN] = Ink::Dim.on("…");
    }
    Line::join(limbs.into_iter().rev(), "")
}

/// The equation of a row, and the play unless the row is the equation's own.
fn locate(all: &IdVec<EquationId, Endings>, mut row: usize) -> Option<(EquationId, Option<usize>)> {
    for (equation, endings) in all.entries() {
        match row.checked_sub(1 + endings.plays.len()) {
            Some(rest) => row = rest,
            None => return Some((equation, row.checked_sub(1))),
        }
    }
    None
}

struct Plays;

impl View for Plays {
    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        let (study, problem, width) =
            (&context.session.study, context.session.play().problem(), context.width());
        let Some(all) = study.endings() else {
            let why = match &study.endings {
                Some(Err(limit)) => format!("The plays cannot be listed: {limit}."),
                _ if context.session.jobs.is_running(Slot::Endings) => {
                    "The plays are on their way.".into()
                }
                _ => "Cancelled.".into(),
            };
            return Content::text("Plays", vec![why.into()]);
        };
        let row = move |row| {
            let Some((id, play)) = locate(all, row) else { return Vec::new() };
            let (equation, plays) = (&problem.equations[id], &all[id].plays);
            let Some(index) = play else {
                let mark = study.verdict.as_ref().map(|verdict| verdict.standings[id].mark());
                let name = Ink::Strong.on(format!(" {}: ", problem.equation_name(id)));
                return vec![text![
                    mark,
                    name,
                    problem.equation_text(equation, Spelling::Long, width - 18)
                ]];
            };
            let (right, length) = plays[index];
            let limbs = limbs(equation, index.checked_sub(1).map(|before| plays[before].0), right);
            let ending = all[id].best(right).map(|ending| ending.judged(equation.relation).pad(12));
            let length = format!(" {:>13}, at ", count(length as usize, "position"));
            vec![text![
                "  ",
                limbs.pad(9),
                " ",
                ending,
                length,
                problem.right_term(equation, right, width / 2)
            ]]
        };
        let plays: usize = all.iter().map(|endings| endings.plays.len()).sum();
        let title = format!("All plays · {}", count(plays, "play"));
        Content::table(title, (&[], plays + all.len()), row, "open the play")
            .with_detail(vec![WHAT.into()], 2)
    }

    fn start(&self, Context { session, .. }: &Context) -> usize {
        let (play, Some(all)) = (session.play(), session.study.endings()) else { return 0 };
        let before: usize =
            all.iter().take(play.equation.index()).map(|endings| 1 + endings.plays.len()).sum();
        before
            + 1
            + all[play.equation]
                .plays
                .partition_point(|&(right, _)| right < play[play.last()].right)
    }

    fn enter(&self, Context { session, .. }: &Context, item: usize) -> Reply {
        let place = session.study.endings().and_then(|all| {
            let (equation, play) = locate(all, item)?;
            let choices = session.play().problem().equations[equation]
                .choices_to(all[equation].plays[play.unwrap_or(0)].0);
            Some(Place { choices, ..Place::start(session.candidate(), equation) })
        });
        Reply::close(place.map(|place| Action::Do(Command::Show(place))))
    }
}
