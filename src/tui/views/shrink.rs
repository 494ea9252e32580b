//! The steps that shrink a solution.

use super::frame::content::Content;
use super::frame::step;
use super::frame::view::{Context, Opener, Reply, View};
use crate::report::{Ink, Line, shrink, text};
use crate::transform::Shrinking;
use crate::tui::action::Action;
use crate::tui::session::{Command, Place, Scope};

pub const VIEW: Opener = Opener {
    name: "shrink",
    key: None,
    arguments: "[unfold]",
    help: "Shrink this solution, step by step",
    scope: Scope::Candidate,
    open,
};

fn open(context: &Context, how: &str) -> Reply {
    let (candidate, unfold) = (context.session.candidate().clone(), !how.is_empty());
    if unfold && how.trim_start_matches('-') != "unfold" {
        return Reply::close([Action::refuse(":shrink [unfold]: expected `unfold` or nothing")]);
    }
    Reply::later("shrinking", move |limits| {
        let refusal = Action::refuse(
            "Only a solution can be shrunk; d says why this is not known to be one.",
        );
        Ok(Shrinking::of(&candidate, unfold, limits).map_or(Reply::stay([refusal]), Reply::show))
    })
}

impl View for Shrinking {
    fn content<'a>(&'a self, context: &'a Context, selected: usize) -> Content<'a> {
        let (steps, width) = (&self.steps, 2 * context.width() - 16);
        let last = if steps.is_empty() {
            "no transformation applies"
        } else {
            "the smallest solution on the way"
        };
        let row = move |index| match steps.get(index) {
            Some(step) => shrink::row(index, step),
            None => vec![
                Line::default(),
                Ink::Strong.on("result"),
                Line::default(),
                self.result.size().into(),
                last.into(),
            ],
        };
        let (detail, enter) = match steps.get(selected) {
            Some(step) => {
                let (tile, site) =
                    (step.renumber(step.change.tile()), step.renumber(step.change.site()));
                let before = text!["before  ", step.before().show(Some(tile), width)];
                let after = text!["after   ", step.after().show(Some(site), width)];
                let enter = if step.refused.is_some() {
                    "open the lost play"
                } else {
                    "play the term after"
                };
                (vec![before, after, text!["why     ", shrink::why(step)]], enter)
            }
            None => {
                let start = text!["start   ", self.start.show(None, width)];
                (vec![start, text!["result  ", self.result.show(None, width)]], "play the result")
            }
        };
        let title = text!["Shrink · ", shrink::summary(self)];
        Content::table(title, (&shrink::TITLES, steps.len() + 1), row, enter).with_detail(detail, 6)
    }

    fn enter(&self, context: &Context, item: usize) -> Reply {
        match self.steps.get(item) {
            Some(chosen) => step::take(chosen, context),
            None => Reply::close([Action::Do(Command::Show(Place::start(
                &self.result,
                Default::default(),
            )))]),
        }
    }
}
