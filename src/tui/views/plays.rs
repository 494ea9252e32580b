//! The view of all plays: each equation, and beneath it the refuter's choices as a tree.

use super::Content;
use crate::base::Index;
use crate::problem::{Equation, EquationId};
use crate::report::{self, Ink, Line, text};
use crate::term::NodeId;
use crate::tui::app::App;
use crate::tui::jobs::Slot;
use crate::tui::session::Place;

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

impl App {
    /// The equation of a row, and the play unless the row is the equation's own.
    fn play_row(&self, mut row: usize) -> Option<(EquationId, Option<usize>)> {
        self.session.endings()?.entries().find_map(|(equation, endings)| {
            match row.checked_sub(1 + endings.plays.len()) {
                Some(rest) => {
                    row = rest;
                    None
                }
                None => Some((equation, row.checked_sub(1))),
            }
        })
    }

    pub fn current_play_row(&self) -> usize {
        let (play, Some(endings)) = (self.session.play(), self.session.endings()) else { return 0 };
        let before: usize =
            endings.iter().take(play.equation.index()).map(|endings| 1 + endings.plays.len()).sum();
        before
            + 1
            + endings[play.equation]
                .plays
                .partition_point(|&(right, _)| right < play[play.last()].right)
    }

    pub(super) fn plays_content(&self) -> Content<'_> {
        let (problem, width) = (&*self.document.problem, self.view_width());
        let Some(all) = self.session.endings() else {
            let why = match &self.session.endings {
                Some(Err(limit)) => format!("The plays cannot be listed: {limit}."),
                _ if self.jobs.is_running(Slot::Endings) => "The plays are on their way.".into(),
                _ => "Cancelled.".into(),
            };
            return Content::text("Plays", vec![why.into()]);
        };
        let row = move |row| {
            let Some((id, play)) = self.play_row(row) else { return Vec::new() };
            let (equation, plays) = (&problem.equations[id], &all[id].plays);
            let Some(index) = play else {
                let mark =
                    self.session.verdict.as_ref().map(|verdict| verdict.standings[id].mark());
                let name = Ink::Strong.on(format!(" {}: ", problem.equation_name(id)));
                return vec![text![
                    mark,
                    name,
                    problem.equation_text(
                        equation,
                        crate::term::Spelling::Long,
                        width.saturating_sub(18)
                    )
                ]];
            };
            let (right, length) = plays[index];
            let limbs = limbs(equation, index.checked_sub(1).map(|before| plays[before].0), right);
            let ending = all[id].best(right).map(|ending| ending.judged(equation.relation).pad(12));
            let wanted = problem.right_term(equation, right, width / 2);
            vec![text![
                "  ",
                limbs.pad(9),
                " ",
                ending,
                format!(" {:>13}, at ", report::count(length as usize, "position")),
                wanted
            ]]
        };
        let plays: usize = all.iter().map(|endings| endings.plays.len()).sum();
        let what = "Each play is one branch of a right side: the refuter's choices, how it ends, and its last right term.";
        let title = format!("All plays · {}", report::count(plays, "play"));
        Content::table(title, (&[], plays + all.len()), row, "open the play")
            .with_detail(vec![what.into()], 2)
    }

    pub(super) fn enter_play(&mut self, row: usize) {
        let (Some((equation, play)), Some(all)) = (self.play_row(row), self.session.endings())
        else {
            return;
        };
        let choices = self.document.problem.equations[equation]
            .choices_to(all[equation].plays[play.unwrap_or(0)].0);
        self.visit(Place { choices, ..Place::start(self.session.candidate(), equation) });
    }
}
