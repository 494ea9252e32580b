//! Why the candidate fails, and its repairs.

use super::content::{Content, Rows};
use super::view::{Context, Opener, Reply, View};
use crate::diagnose::Diagnosis;
use crate::game::Standing;
use crate::problem::EquationId;
use crate::report::check::{self, Lead};
use crate::report::text;
use crate::tui::action::Action;
use crate::tui::session::{Command, Place, Scope};

pub const VIEW: Opener = Opener {
    name: "diagnosis",
    key: Some('d'),
    arguments: "",
    help: "Diagnosis: why it fails, and repairs",
    scope: Scope::Candidate,
    open: |context, _| diagnose(context, |diagnosis, _| Reply::show(diagnosis)),
};

pub const REPAIR: Opener = Opener {
    name: "repair",
    key: Some('r'),
    help: "Try a repair",
    open: |context, _| diagnose(context, |diagnosis, equation| repair(&diagnosis, 0, equation)),
    ..VIEW
};

fn diagnose(context: &Context, then: fn(Diagnosis, EquationId) -> Reply) -> Reply {
    let (verdict, Place { candidate, equation, .. }) =
        (context.verdict(), context.session.cursor.place());
    Reply::later("diagnosing", move |limits| {
        let verdict = verdict(limits);
        Ok(match verdict.standing() {
            Standing::Holds => {
                Reply::stay([Action::tell("The candidate is a solution: nothing fails.")])
            }
            _ => then(Diagnosis::of(&candidate, verdict, limits), equation),
        })
    })
}

fn repair(diagnosis: &Diagnosis, index: usize, equation: EquationId) -> Reply {
    let Some(repair) = diagnosis.repairs.as_ref().and_then(|repairs| repairs.found.get(index))
    else {
        return Reply::close([Action::refuse(
            "No small edit was found that repairs this candidate.",
        )]);
    };
    Reply::close([
        Action::Do(Command::Show(Place::start(&repair.result, equation))),
        Action::SelectNode(repair.node),
        Action::tell(text![
            "Repaired: ",
            check::mend(&diagnosis.candidate, repair),
            ". U undoes, :write saves."
        ]),
    ])
}

fn lead(diagnosis: &Diagnosis, context: &Context, item: usize) -> Option<Lead> {
    check::rows(diagnosis, context.width(), context.charset)
        .into_iter()
        .filter_map(|(_, lead)| lead)
        .nth(item)
}

impl View for Diagnosis {
    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        let enter = |lead| if let Lead::Repair(_) = lead { "try it" } else { "go there" };
        let rows = check::rows(self, context.width(), context.charset)
            .into_iter()
            .map(|(line, lead)| (line, lead.map(enter)));
        let can_repair = self.repairs.as_ref().is_some_and(|repairs| !repairs.found.is_empty());
        let title = text!["Diagnosis · ", check::summary(&self.candidate, &self.verdict)];
        Content::new(title, Rows::Prose(rows.collect())).offering(
            can_repair,
            Action::open(REPAIR.name),
            "repair",
        )
    }

    fn enter(&self, context: &Context, item: usize) -> Reply {
        match lead(self, context, item) {
            Some(Lead::Repair(index)) => repair(self, index, context.session.play().equation),
            Some(Lead::Position(equation, at)) => {
                let end = Place::end(&self.candidate, equation, &self.verdict);
                Reply::close([Action::Do(Command::Show(Place { at: at.unwrap_or(end.at), ..end }))])
            }
            None => Reply::close([]),
        }
    }

    fn act(&mut self, action: &Action, context: &Context, item: Option<usize>) -> Option<Reply> {
        (*action == Action::open(REPAIR.name)).then(|| {
            let index = match item.and_then(|item| lead(self, context, item)) {
                Some(Lead::Repair(index)) => index,
                _ => 0,
            };
            repair(self, index, context.session.play().equation)
        })
    }
}
