//! The heads for a hole that play waits at.

use super::content::Content;
use super::view::{Context, Opener, Reply, View};
use crate::base::{Index, Limit, Limits};
use crate::diagnose::{Hole, Need};
use crate::game::{Ending, Outcome, Play, Standing, Verdict};
use crate::problem::{Namer, Problem, Relation};
use crate::report::{self, Ink, Line, count, text};
use crate::term::{Label, VarId};
use crate::tui::action::Action;
use crate::tui::session::{Command, Place, Scope, Way};

pub const VIEW: Opener = Opener {
    name: "hole",
    key: Some('_'),
    arguments: "",
    help: "Pick a head for the hole that play waits at",
    scope: Scope::Candidate,
    open,
};

fn open(context: &Context, _: &str) -> Reply {
    let (place, verdict) = (context.session.cursor.place(), context.verdict());
    let waiting = context.session.play().ending;
    Reply::later("trying heads", move |limits| list(place, waiting, || verdict(limits), limits))
}

/// Goes to where play waits, in the play of `place` if that has this ending.
fn list(
    place: Place,
    ending: Option<Ending>,
    verdict: impl FnOnce() -> Verdict,
    limits: &Limits,
) -> Result<Reply, Limit> {
    let elsewhere = |verdict: Verdict| {
        verdict.outcomes.entries().find_map(|(equation, outcome)| match outcome {
            Outcome::Waiting { hole, .. } => {
                Some((Place::end(&place.candidate, equation, &verdict), *hole))
            }
            _ => None,
        })
    };
    let waiting = match ending {
        Some(Ending::Hole(hole)) => Some((Place { at: Way::Forward.end(), ..place.clone() }, hole)),
        _ => elsewhere(verdict()),
    };
    let Some((place, hole)) = waiting else {
        return Ok(Reply::stay([Action::tell("No play waits at a hole; :try _ starts from one.")]));
    };
    Ok(Reply::show(Hole::of(&place.candidate, hole, limits)?)
        .after([Action::Do(Command::Show(place))]))
}

fn need(problem: &Problem, need: &Need, width: usize) -> Line {
    let equation = &problem.equations[need.equation];
    let verb = if equation.relation == Relation::Equal { " needs " } else { " must avoid " };
    text![
        problem.equation_name(need.equation),
        verb,
        problem.right_term(equation, need.right, width)
    ]
}

/// The value that a variable has where the play ends.
fn value(play: &Play, y: VarId, width: usize) -> Option<Line> {
    let board = play.board();
    let (_, entry) = board
        .theta(&play.record, board.theta_after(&play.record, play.last()))
        .find(|&(other, _)| other == y)?;
    Some(play.left_term((entry.term, entry.xi), width))
}

impl View for Hole {
    fn content<'a>(&'a self, context: &'a Context, selected: usize) -> Content<'a> {
        let (play, width) = (context.session.play(), context.width());
        let (term, problem) = (&play.candidate, play.problem());
        let waits_here = play.ending == Some(Ending::Hole(self.node));
        let row = move |index: usize| {
            let pick = &self.picks[index];
            let text = |ty| problem.signature.types.text(ty, width);
            let (ty, value) = match pick.head {
                Label::Var(y) => (
                    text(term.tree.variable(y).ty),
                    value(play, y, width / 4).filter(|_| waits_here),
                ),
                Label::Const(constant) if constant != problem.dummy => {
                    (text(problem.signature[constant].ty), None)
                }
                _ => ("dummy".into(), None),
            };
            let outcome = match (pick.standing, pick.loses) {
                (_, Some(equation)) => {
                    Ink::Bad.on(format!("✗ loses {}", problem.equation_name(equation)))
                }
                (Standing::Holds, _) => pick.standing.of_candidate(),
                _ => Ink::Open.on("? play goes on"),
            };
            vec![
                term.printer().head(pick.head),
                outcome,
                Line::from(ty).clip(width / 3),
                value.into(),
            ]
        };
        let mut detail = vec![text!["now   ", term.show(Some(self.node), width - 6)]];
        detail.extend(
            self.picks
                .get(selected)
                .map(|pick| text!["gives ", pick.result.show(Some(self.node), width - 6)]),
        );
        let scope =
            problem.scope(&term.tree, self.node.previous()).map(|y| term.printer().variable(y));
        detail.push(text!["scope ", Line::list(scope, " ", width - 6)]);
        detail.extend(self.needs.iter().map(|wanted| need(problem, wanted, width / 2)));
        let cut = (self.heads > self.picks.len())
            .then(|| text![format!(" · the first {} of {} heads", self.picks.len(), self.heads)]);
        let title = text![
            "Hole at ",
            report::node(self.node),
            format!(" · {} waiting", count(self.waiting, "play")),
            cut
        ];
        Content::table(
            title,
            (&["head", "outcome", "type", "value in this play"], self.picks.len()),
            row,
            "pick",
        )
        .with_detail(detail, 8)
        .offering(context.session.trail.can_undo(term), Action::Do(Command::Undo), "undo")
    }

    /// Plays the result on, to its next hole or to its verdict.
    fn enter(&self, Context { session, .. }: &Context, item: usize) -> Reply {
        let (place, result) = (session.cursor.place(), self.picks[item].result.clone());
        let namer = Namer::new(&result.problem, &session.file.document.candidates);
        Reply::later("trying heads", move |limits| {
            let place =
                Place { candidate: namer.filled(&place.candidate, &result, limits), ..place };
            let (verdict, show) =
                (Verdict::of(&place.candidate, limits), |place| Action::Do(Command::Show(place)));
            Ok(match (verdict.standing(), place.obstacle(&verdict)) {
                (Standing::Fails, Some(lost)) => {
                    Reply::close([show(lost), Action::refuse("That pick loses. U undoes it.")])
                }
                (Standing::Holds, _) => Reply::close([
                    show(place),
                    Action::tell("This is a solution. :write saves it, U undoes the last pick."),
                ]),
                _ => Reply::close([show(place), Action::open(VIEW.name)]),
            })
        })
    }

    fn act(&mut self, action: &Action, _: &Context, _: Option<usize>) -> Option<Reply> {
        match action {
            Action::Do(Command::Return) => Some(Reply::close([Action::Do(Command::Undo)])),
            // A held key that ran into a hole must not close the list that it opened.
            Action::Do(Command::Step(Way::Forward)) => Some(Reply::stay([])),
            _ => None,
        }
    }
}
