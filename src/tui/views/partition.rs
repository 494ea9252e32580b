//! The p-partition of the current play, with the story of each stage.

use super::content::Content;
use super::view::{Context, Next, Opener, Reply, View};
use crate::base::Index;
use crate::report::{count, partition};
use crate::tiles::StageId;
use crate::tui::action::Action;
use crate::tui::session::{Command, Motion, Scope};

pub const VIEW: Opener = Opener {
    name: "partition",
    key: Some('p'),
    arguments: "",
    help: "The p-partition of this play",
    scope: Scope::Nothing,
    open: |_, _| Reply::show(Stages).after([Action::Do(Command::Complete)]),
};

const BRANCH: Action = Action::open("b-partition");

struct Stages;

impl View for Stages {
    fn content<'a>(&'a self, Context { session, .. }: &'a Context, selected: usize) -> Content<'a> {
        let play = session.play();
        let Some(stages) = session.cursor.partition().map(|partition| &partition.stages) else {
            return Content::text(
                "p-partition",
                vec![session.cursor.why_no_partition(&session.jobs).into()],
            );
        };
        let row = move |index| {
            partition::row(play, StageId::new(index), &stages[StageId::new(index)], 28)
        };
        let story =
            stages.get(selected).map(|stage| partition::story(play, StageId::new(selected), stage));
        let title = format!("p-partition · {}", count(stages.len(), "stage"));
        Content::table(title, (&partition::TITLES, stages.len()), row, "go to the stage")
            .with_detail(story.unwrap_or_default(), 7)
            .offering(true, BRANCH, "its b-partition")
    }

    fn start(&self, context: &Context) -> usize {
        context.session.cursor.stage().unwrap_or_default().index()
    }

    fn enter(&self, _: &Context, item: usize) -> Reply {
        Reply::close([Action::jump(Motion::ToStage(StageId::new(item)))])
    }

    fn act(&mut self, action: &Action, context: &Context, item: Option<usize>) -> Option<Reply> {
        match action {
            Action::Do(Command::Step(_)) => Some(Reply::new(Next::Restart, [action.clone()])),
            Action::Do(Command::Jump(Motion::Stage(way))) => {
                Some(Reply::new(Next::Shift(way.times(1)), []))
            }
            _ if *action == BRANCH => {
                let stage = context.session.cursor.partition()?.stages.get(item?)?;
                Some(Reply::close([Action::jump(Motion::To(stage.interval.to)), BRANCH]))
            }
            _ => None,
        }
    }
}
