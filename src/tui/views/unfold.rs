//! The proof of Theorem 9.11 on this solution, a step to a row, with the tree after each.

use super::frame::content::Content;
use super::frame::view::{Context, Opener, Reply, View};
use crate::report::{Ink, Line, count, text, unfold};
use crate::transform::UnfoldingRun;
use crate::tui::action::Action;
use crate::tui::session::{Command, Place, Scope};

pub const VIEW: Opener = Opener {
    name: "unfold",
    key: None,
    arguments: "",
    help: "Unfold the tree of tiles, and extract a term (Section 9)",
    scope: Scope::Candidate,
    open,
};

fn open(context: &Context, _: &str) -> Reply {
    let candidate = context.session.candidate().clone();
    Reply::later("unfolding", move |limits| {
        let refusal = Action::refuse(
            "Only a solution can be unfolded; d says why this is not known to be one.",
        );
        Ok(UnfoldingRun::of(&candidate, limits)?.map_or(Reply::stay([refusal]), Reply::show))
    })
}

impl View for UnfoldingRun {
    fn content<'a>(&'a self, context: &'a Context, selected: usize) -> Content<'a> {
        let (term, room, steps) =
            (&self.candidate, (context.width(), context.charset), self.steps.len());
        let row = move |index: usize| match index
            .checked_sub(1)
            .map(|index| (index, self.steps.get(index)))
        {
            None => vec![Line::default(), "The tree of tiles".into()],
            Some((_, Some(step))) => vec![
                Ink::Dim.on(index),
                unfold::heading(self, step),
                step.breach.as_ref().map(|_| Ink::Bad.on("✗ refused")).into(),
            ],
            Some((at, None)) if at == steps => vec![
                Line::default(),
                "The extraction".into(),
                format!("size {}", self.extraction.size()).into(),
            ],
            Some(_) => vec![
                Line::default(),
                "After T1 and T2".into(),
                format!("size {}", self.result().0.size()).into(),
            ],
        };
        let [extraction, result] = unfold::ending(self, 8 * room.0);
        let (detail, enter) = match selected
            .checked_sub(1)
            .map(|index| (index, self.steps.get(index)))
        {
            None => (
                [unfold::opening(self)]
                    .into_iter()
                    .chain(unfold::exclusions(self))
                    .chain(unfold::drawing(term, &self.start, &[], room))
                    .collect(),
                "close",
            ),
            Some((_, Some(step))) => {
                let marked: Vec<_> = step.revised.iter().copied().chain([step.m]).collect();
                let lines = [
                    unfold::account(self, step, room.0),
                    unfold::drawing(term, &step.tree, &marked, room),
                ]
                .concat();
                (
                    lines,
                    if step.breach.is_some() { "go to the position" } else { "select the tile" },
                )
            }
            Some((at, None)) => (if at == steps { extraction } else { result }, "play it"),
        };
        Content::table(text!["Unfolding · ", count(steps, "step")], (&[], steps + 3), row, enter)
            .with_detail(detail, u16::MAX)
    }

    fn enter(&self, _: &Context, item: usize) -> Reply {
        let show = |place| Action::Do(Command::Show(place));
        Reply::close(item.checked_sub(1).map(|index| {
            match self.steps.get(index).map(|step| (step, &step.breach)) {
                Some((_, Some(it))) => show(Place {
                    choices: it.choices.clone(),
                    at: it.old.1.original,
                    ..Place::start(&self.candidate, it.equation)
                }),
                Some((step, None)) => Action::SelectNode(self.start.tiles[step.k].pieces[0].0),
                None => show(Place::start(
                    if index == self.steps.len() { &self.extraction } else { self.result().0 },
                    Default::default(),
                )),
            }
        }))
    }
}
