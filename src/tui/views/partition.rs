//! The p-partition of the current play, with the story of each stage.

use super::frame::content::Content;
use super::frame::view::{Context, Next, Opener, Reply, View};
use crate::base::Index;
use crate::report::{Charset, Columns, count, partition};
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

const BRANCH: Action = Action::open(super::branch::VIEW.name);

const COMPARE: Action = Action::open(super::compare::VIEW.name);

const NEAR: usize = 128;

struct Stages;

impl View for Stages {
    fn content<'a>(&'a self, context: &'a Context, selected: usize) -> Content<'a> {
        let (session, play) = (context.session, context.session.play());
        let Some(stages) = session.cursor.partition().map(|partition| &partition.stages) else {
            return Content::text(
                "p-partition",
                vec![session.cursor.why_no_partition(&session.jobs).into()],
            );
        };
        let label = if context.width() > 110 { 28 } else { 16 };
        let with_room = move |index, room| {
            partition::row(play, StageId::new(index), &stages[StageId::new(index)], (label, room))
        };
        // The repeats get what the other columns leave, in any of the rows that may show.
        let near = selected.saturating_sub(NEAR)..stages.len().min(selected + NEAR);
        let others =
            near.map(|index| with_room(index, 0)).chain([Columns::heading(&partition::TITLES)]);
        let others: Vec<_> = others.map(|row| row[..row.len() - 1].to_vec()).collect();
        let room =
            context.width().saturating_sub(Columns::fit(&others, context.charset).width() + 2);
        // In ASCII each π takes another column.
        let room = if context.charset == Charset::Ascii { room * 7 / 8 } else { room };
        let row = move |index| with_room(index, room);
        let story =
            stages.get(selected).map(|stage| partition::story(play, StageId::new(selected), stage));
        let title = format!("p-partition · {}", count(stages.len(), "stage"));
        Content::table(title, (&partition::TITLES, stages.len()), row, "go to the stage")
            .with_detail(story.unwrap_or_default(), 7)
            .offering(
                stages
                    .get(selected)
                    .is_some_and(|stage| !stage.repeats.is_empty() || !stage.objections.is_empty()),
                COMPARE,
                "compare",
            )
            .offering(true, BRANCH, "its b-partition")
    }

    fn start(&self, context: &Context) -> usize {
        context.session.cursor.stage().unwrap_or_default().index()
    }

    fn stage(&self, row: usize) -> Option<StageId> {
        Some(StageId::new(row))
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
            _ if *action == COMPARE => {
                let stage = context.session.cursor.partition()?.stages.get(item?)?;
                // The longest repeat, but an empty one tells less than why the stage ended.
                let repeats = stage.repeats.iter().map(|it| (it.length, it.at, it.earlier));
                let objection =
                    stage.objections.last().map(|it| (0, stage.interval.to, it.earlier));
                let (_, j, earlier) =
                    repeats.chain(objection).max_by_key(|&(length, ..)| length)?;
                Some(Reply::close([Action::Open(
                    super::compare::VIEW.name,
                    format!("{} {}", j.number(), earlier.number()),
                )]))
            }
            _ => None,
        }
    }
}
