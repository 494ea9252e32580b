//! The b-partition for the current position.

use super::frame::content::Content;
use super::frame::view::{Context, Opener, Reply, View};
use crate::base::Index;
use crate::game::PosId;
use crate::report::{self, Line, partition, text};
use crate::tiles::{Interval, b_partition};
use crate::tui::action::Action;
use crate::tui::session::{Motion, Scope};

pub const VIEW: Opener = Opener {
    name: "b-partition",
    key: Some('B'),
    arguments: "",
    help: "The b-partition for this position",
    scope: Scope::Play,
    open,
};

struct Branch {
    at: PosId,
    intervals: Vec<Interval>,
    variations: Vec<Line>,
}

fn open(context: &Context, _: &str) -> Reply {
    let (recording, at) = (context.session.cursor.recording.clone(), context.session.cursor.at);
    if at.index() == 0 {
        return Reply::close([Action::tell(
            "The first position is at the root, so its b-partition has no tile.",
        )]);
    }
    Reply::later("partitioning", move |_| {
        let play = &recording.play;
        Ok(Reply::show(Branch {
            at,
            intervals: b_partition(play, at),
            variations: partition::variations(play, at),
        }))
    })
}

impl View for Branch {
    fn content<'a>(&'a self, context: &'a Context, _: usize) -> Content<'a> {
        let play = context.session.play();
        let end = play.candidate.node_text(play[self.at].node);
        let what = text!["After π(1), one play on each tile of the branch down to ", end, "."];
        let title = text!["b-partition for ", report::position(self.at)];
        let row = |index| partition::branch_row(play, &self.intervals[index], 28);
        Content::table(
            title,
            (&partition::BRANCH_TITLES, self.intervals.len()),
            row,
            "go to its start",
        )
        .with_detail([what].into_iter().chain(self.variations.iter().cloned()).collect(), 5)
    }

    fn start(&self, _: &Context) -> usize {
        self.intervals.len().saturating_sub(1)
    }

    fn enter(&self, _: &Context, item: usize) -> Reply {
        Reply::close([Action::jump(Motion::To(self.intervals[item].from))])
    }
}
