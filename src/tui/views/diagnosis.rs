//! Why the candidate fails, its suspects and its repairs. The session works them out, and the view
//! grows as they come.

use super::frame::content::{Content, Rows};
use super::frame::view::{Context, Opener, Reply, View};
use crate::diagnose::{Diagnosis, Extent, Gain};
use crate::game::Standing;
use crate::report::check::{self, Lead};
use crate::report::{repair, text};
use crate::tui::action::Action;
use crate::tui::jobs::Slot;
use crate::tui::session::{Command, Place, Scope};

pub const VIEW: Opener = Opener {
    name: "diagnosis",
    key: Some('d'),
    arguments: "",
    help: "Diagnosis: why it fails, and repairs",
    scope: Scope::Candidate,
    open,
};

pub const REPAIR: Opener =
    Opener { name: "repair", key: Some('r'), help: "Try a repair", open: first_repair, ..VIEW };

const NOTHING_FAILS: &str = "The candidate is a solution: nothing fails.";

struct Why;

fn open(context: &Context, _: &str) -> Reply {
    match context.session.study.standing() {
        Some(Standing::Holds) => Reply::close([Action::tell(NOTHING_FAILS)]),
        _ => Reply::show(Why).after([Action::Do(Command::Diagnose)]),
    }
}

fn first_repair(context: &Context, _: &str) -> Reply {
    let (verdict, place) = (context.verdict(), context.session.cursor.place());
    if let Some(diagnosis) =
        context.session.study.diagnosis.as_ref().filter(|known| known.repairs.is_some())
    {
        return take(diagnosis, 0, place);
    }
    Reply::later("looking for a repair", move |limits| {
        let diagnosis = Diagnosis::with_repairs(
            &place.candidate,
            verdict(limits),
            Extent::PastTheDifference,
            limits,
        );
        Ok(take(&diagnosis, 0, place))
    })
}

fn take(diagnosis: &Diagnosis, index: usize, place: Place) -> Reply {
    let Some(found) = diagnosis.repairs.as_ref().and_then(|repairs| repairs.found.get(index))
    else {
        return Reply::close([match diagnosis.verdict.standing() {
            Standing::Holds => Action::tell(NOTHING_FAILS),
            _ => Action::refuse("No edit was found that repairs this candidate; = edits a node."),
        }]);
    };
    let edits = repair::edits(&diagnosis.candidate, found);
    let notice = match &found.gain {
        Gain::Solves => text!["Repaired: ", edits, ". U undoes, :write saves."],
        gain => {
            text![edits, ": ", repair::gain(&found.result.problem, gain), ". r goes on, U undoes."]
        }
    };
    let select = found.changes.first().map(|change| Action::SelectNode(change.result));
    let show = Action::Do(Command::Show(Place { candidate: found.result.clone(), ..place }));
    Reply::close([show].into_iter().chain(select).chain([Action::Tell(notice)]))
}

fn lead<'a>(context: &Context<'a>, item: usize) -> Option<(&'a Diagnosis, Lead)> {
    let diagnosis = context.session.study.diagnosis.as_ref()?;
    Some((diagnosis, rows(diagnosis, context).into_iter().filter_map(|(_, lead)| lead).nth(item)?))
}

/// What can be acted on comes first, since the failures alone may fill a window.
fn rows(diagnosis: &Diagnosis, context: &Context) -> Vec<check::Row> {
    let room = (context.width(), context.charset);
    [check::mending(diagnosis, room), check::failures(diagnosis, room), check::trails(diagnosis)]
        .concat()
}

impl View for Why {
    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        let is_at_work = [Slot::Verdict, Slot::Diagnosis]
            .into_iter()
            .any(|slot| context.session.jobs.is_running(slot));
        let Some(diagnosis) = &context.session.study.diagnosis else {
            return Content::text(
                "Diagnosis",
                vec![if is_at_work { "It is on its way." } else { "Cancelled." }.into()],
            );
        };
        let enter = |lead| match lead {
            Lead::Repair(_) => "try it",
            Lead::Node(_) => "edit it",
            Lead::Position(..) | Lead::Loss(..) => "go there",
        };
        let waiting = (is_at_work && diagnosis.repairs.is_none())
            .then(|| ("looking for repairs…".into(), None));
        let rows = waiting.into_iter().chain(
            rows(diagnosis, context).into_iter().map(|(line, lead)| (line, lead.map(enter))),
        );
        let can_repair =
            diagnosis.repairs.as_ref().is_some_and(|repairs| !repairs.found.is_empty());
        let title = text!["Diagnosis · ", check::summary(&diagnosis.candidate, &diagnosis.verdict)];
        Content::new(title, Rows::Prose(rows.collect())).offering(
            can_repair,
            Action::open(REPAIR.name),
            "repair",
        )
    }

    fn enter(&self, context: &Context, item: usize) -> Reply {
        let Some((diagnosis, lead)) = lead(context, item) else { return Reply::close([]) };
        let end = |equation| Place::end(&diagnosis.candidate, equation, &diagnosis.verdict);
        let place = match lead {
            Lead::Repair(index) => return take(diagnosis, index, context.session.cursor.place()),
            Lead::Node(node) => {
                return Reply::close([
                    Action::SelectNode(node),
                    Action::open(super::head::VIEW.name),
                ]);
            }
            Lead::Position(equation, at) => {
                Place { at: at.unwrap_or(end(equation).at), ..end(equation) }
            }
            Lead::Loss(equation, right) => Place {
                choices: diagnosis.candidate.problem.equations[equation].choices_to(right),
                ..end(equation)
            },
        };
        Reply::close([Action::Do(Command::Show(place))])
    }

    fn act(&mut self, action: &Action, context: &Context, item: Option<usize>) -> Option<Reply> {
        match lead(context, item.filter(|_| *action == Action::open(REPAIR.name))?)? {
            (diagnosis, Lead::Repair(index)) => {
                Some(take(diagnosis, index, context.session.cursor.place()))
            }
            _ => None,
        }
    }
}
